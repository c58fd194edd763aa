"""An entry under `structures`, and the keys by which a load names one."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from crestline.config.config import Config, ConfigEntry, expand_home, require_file
from crestline.config.keys import keys_of
from crestline.config.upstream import is_awaited
from crestline.core.checks import require_between
from crestline.core.limits import require_at_most
from crestline.core.messages import Message
from crestline.core.text import require_encoding
from crestline.errors import FileError, SettingError
from crestline.loads.frame.settings import Exposure
from crestline.structures.attachment import Attachment
from crestline.structures.frame import Frame, Point, Tube
from crestline.structures.growth import MarineGrowth, check_layers
from crestline.structures.member import Member
from crestline.structures.members import MOST_MEMBERS, FrameMember, joined, require_near, turned
from crestline.structures.shapes import Jacket, Monopile

_SOURCES = ("members", "file", "monopile", "jacket")
_CHANGES_LOADS = re.compile(
    r"(?<![a-z])(c_?[da]|mg)(?![a-z])|^.c_?m|coef|drag|added.mass|growth|系数|海生物", re.I
)
_Located = list[tuple[str, Tube]]


@dataclass(frozen=True, kw_only=True)
class Structure(ConfigEntry):
    """Tubes between joints. x is east, y north, and z up from still water, all in m."""

    members: tuple[FrameMember, ...] = ()
    """Its members. They are added to those of a `file`, a `monopile` or a `jacket`."""
    file: str | None = None
    """A table of members, or an input file of HydroDyn or SubDyn."""
    encoding: str | None = None
    """That of the file, such as `gbk`, if its letters come out wrong."""
    monopile: Monopile | None = None
    """One vertical tube."""
    jacket: Jacket | None = None
    """A jacket of three or four legs."""
    joints: dict[str, tuple[float, float, float]] = field(default_factory=dict)
    """Points by name, which members may give as their ends."""
    cd: float | None = None
    """The drag coefficient of members that have none; by default 1. It replaces HydroDyn's."""
    cm: float | None = None
    """The inertia coefficient of members that have none; by default 2. It replaces HydroDyn's."""
    marine_growth: tuple[MarineGrowth, ...] | None = None
    """A layer, or a list of layers at different levels. It replaces HydroDyn's; `[]` is none."""
    attachments: tuple[Attachment, ...] = ()
    """Bodies at points, such as boat landings."""
    rotation: float = 0.0
    """Turns the structure about x = y = 0, in degrees clockwise as seen from above."""

    def __post_init__(self) -> None:
        expand_home(self, "file")
        require_encoding(self.encoding)
        require_between(0, 20, cd=self.cd, cm=self.cm)
        require_between(-360, 360, rotation=self.rotation)
        check_layers(self.marine_growth or ())
        require_at_most("attachments", len(self.attachments), MOST_MEMBERS, "items", "join some")
        for point in self.attachments:
            require_near("attachments.at", point.at)
        if not (given := [key for key in _SOURCES if getattr(self, key)]):
            raise SettingError("members", "is missing; give it, or a file, a monopile or a jacket")
        if len(whole := [key for key in given if key != "members"]) > 1:
            raise SettingError(whole[1], f"is given beside {whole[0]}; keep one")

    def check_against(self, config: Config) -> None:
        if self.file is not None:
            require_file("file", self.file)
        if self.file is None or not is_awaited(self.file):
            self.read()

    def read(self) -> tuple[Frame, list[Message]]:
        """The frame, which has no bed yet, and what there is to say of its file."""
        tubes, growth, messages = self._from_file() if self.file else ([], (), [])
        for key, shape in (("monopile", self.monopile), ("jacket", self.jacket)):
            for member in shape.members() if shape else ():
                tubes += self._tubes([(f"its {member.name}", member)], self.joints, key)
        known = {
            n: p for _, x in tubes for n, p in zip(x.joints, (x.start, x.end), strict=True) if n
        }
        for name in (n for n in self.joints if n in known and known[n] != self.joints[n]):
            raise SettingError(f"joints.{name}", "lies elsewhere in the file; rename or remove it")
        own = [(_called(n, x), x) for n, x in enumerate(self.members, 1)]
        taken = [int(tube.name) for _, tube in tubes if tube.name.isdecimal()]
        tubes += self._tubes(own, known | self.joints, "members", max(taken, default=0) + 1)
        try:
            checked = joined(tubes)
        except SettingError as error:
            key = next(key for key in reversed(_SOURCES) if getattr(self, key))
            raise SettingError(key, f"in {self.file}, " * bool(self.file) + error.problem) from None
        frame = Frame(
            tubes=tuple(
                replace(x, start=turned(x.start, self.rotation), end=turned(x.end, self.rotation))
                for x in checked
            ),
            bed=-math.inf,
            marine_growth=growth if self.marine_growth is None else self.marine_growth,
            attachments=tuple(replace(x, at=turned(x.at, self.rotation)) for x in self.attachments),
        )
        _require_own_names(frame)
        return frame, [*messages, *self._defaults_used()]

    @property
    def _coefficients(self) -> tuple[float, float]:
        return Member.cd if self.cd is None else self.cd, Member.cm if self.cm is None else self.cm

    def _tubes(
        self,
        members: Iterable[tuple[str, FrameMember]],
        joints: dict[str, Point],
        key: str,
        first: int = 1,
    ) -> _Located:
        found = []
        for number, (where, member) in enumerate(members, first):
            try:
                found.append((where, member.tube(number, joints, *self._coefficients)))
            except SettingError as error:
                of_file = f"in {self.file}, " * (key == "file")
                raise SettingError(key, f"{of_file}{where}: {error}") from None
        return found

    def _from_file(self) -> tuple[_Located, tuple[MarineGrowth, ...], list[Message]]:
        from crestline.structures.openfast import is_openfast, read_openfast
        from crestline.structures.table import read_members
        from crestline.tables.small import lines_of

        try:
            if not is_openfast(lines := lines_of(str(self.file), self.encoding)):
                rows, joints, unused = read_members(str(self.file), self.encoding)
                located = [(f"the member on line {line}", member) for line, member in rows]
                return self._tubes(located, self.joints | joints, "file"), (), _of_unused(unused)
            found = read_openfast(str(self.file), lines, *self._coefficients)
        except FileError as error:
            raise SettingError("file", str(error)) from None
        tubes = [
            (where, self._overridden(tube, bool(found.marine_growth)))
            for where, tube in found.tubes
        ]
        origin = (
            "are HydroDyn's, with CM = Ca + Cp" if found.has_coefficients else "are not SubDyn's"
        )
        text = f"The coefficients {origin}, unless `cd` and `cm` give them."
        return tubes, found.marine_growth, [*found.messages, Message("coefficients", text, "note")]

    def _overridden(self, tube: Tube, has_growth: bool) -> Tube:
        """A file with no growth often has zeros for its rough coefficients."""
        stations = []
        for station in tube.sections:
            changes: dict[str, Any] = {}
            for key in ("cd", "cm"):
                if (value := getattr(self, key)) is not None:
                    changes |= {key: value, f"rough_{key}": value}
                elif not has_growth:
                    changes[f"rough_{key}"] = getattr(station, key)
            stations.append(station._replace(**changes))
        ends = {"start": tube.start, "end": tube.end}
        return Tube.through(stations, **ends, name=tube.name, joints=tube.joints)

    def _defaults_used(self) -> Iterator[Message]:
        cd, cm = self._coefficients
        text = f"A member with no coefficients of its own has CD {cd:g} and CM {cm:g}."
        yield Message("coefficients", text, "note")
        if self.rotation:
            text = f"It is turned {self.rotation:g}° clockwise. All positions are the turned ones."
            yield Message("rotation", text, "note")


def _require_own_names(frame: Frame) -> None:
    """The results list an attachment among both the members and the joints."""
    taken = {name for tube in frame.tubes for name in (tube.name, *tube.joints)}
    for number, point in enumerate(frame.attachments, 1):
        if (name := point.name or f"attachment {number}") in taken:
            raise SettingError(
                "attachments", f"{name!r} also names a member, a joint or an attachment; rename one"
            )
        taken.add(name)


def _of_unused(titles: list[str]) -> list[Message]:
    if not titles:
        return []
    found = [Message("unused_columns", f"Not used: {', '.join(titles[:20])}.", "note")]
    if loading := [title for title in titles if _CHANGES_LOADS.search(title)]:
        text = (
            f"These columns are not used, but may change the loads: {', '.join(loading[:20])}. "
            "Head coefficients cd and cm, with CM = 1 + Ca, and give growth as `marine_growth`."
        )
        found.append(Message("coefficients_unused", text))
    return found


def _called(number: int, member: FrameMember) -> str:
    return f"member {number}" + (f" ({member.name})" if member.name else "")


def unused_beside(
    structure: str | None, of_a_pile: Iterable[str], of_a_frame: Iterable[str]
) -> list[str]:
    """The keys of an entry that have no meaning, with a `structure` or without one."""
    return list(of_a_pile) if structure is not None else [*keys_of(Exposure), *of_a_frame]


def refuse_unused(entry: ConfigEntry, structure: str | None) -> None:
    for key in (key for key in entry.unused_keys if key in entry.given):
        if structure is None:
            fix = "give `current_speed`" if key == "current" else "remove this key"
            raise SettingError(key, f"is for a `structure`; name one, or {fix}")
        fixes = {
            "axis": "its loads are along x and y, and `direction` turns the sea",
            "current_speed": "write `current` in its place",
            "pile": "use `waves`, `water_level` and `kinematics_factor` beside the structure",
            **dict.fromkeys(["diameter", "cd", "cm"], f"give it under structures.{structure}"),
        }
        fix = fixes.get(key, "give it an entry of its own, with a `diameter`")
        raise SettingError(key, f"cannot go with a `structure`; {fix}")
