"""An entry under `wave_currents`."""

import math
from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field
from functools import partial
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import WrapValidator

from crestline.config.build import (
    Validator,
    as_mapping,
    build,
    mapping_of,
    one_of,
    refuse_unknown,
)
from crestline.config.campaign import campaign_for, site_depth
from crestline.config.config import Config, ConfigEntry, expand_home, require_file
from crestline.config.keys import Key, flat, instance, keys_of
from crestline.config.upstream import is_awaited
from crestline.core.checks import require_choice
from crestline.core.text import require_encoding
from crestline.current.profiles import NO_CURRENT, PROFILES, Current, UniformCurrent
from crestline.current.solver import refuse_early
from crestline.current.sweep import Sweep
from crestline.current.table import read_current_table
from crestline.current.wave import TOLERANCE, check_levels
from crestline.errors import SettingError
from crestline.loads.settings import foot_of
from crestline.structures.member import Member


@dataclass(frozen=True, kw_only=True)
class CurrentFile:
    """A measured current, with its table in a file."""

    profile: str = field(default="table", init=False)
    file: str
    """A table of text: the level z in m, zero or negative, and the speed in m/s."""
    encoding: str | None = None
    """That of the file, such as `gbk`, if its letters come out wrong."""

    def __post_init__(self) -> None:
        require_encoding(self.encoding)
        expand_home(self, "file")

    def read(self) -> Current:
        require_file("current.file", self.file)
        return read_current_table(self.file, encoding=self.encoding)


def _form_of(value: object) -> str:
    if not isinstance(value, Mapping):
        return "speed"
    if (name := value.get("profile")) is None:
        raise SettingError("profile", f"is missing; give one of {', '.join(PROFILES)}")
    require_choice("profile", str(name), PROFILES)
    if name == "table" and "file" not in value:
        refuse_unknown(as_mapping(value), [*keys_of(PROFILES[name]), "profile", "file"])
    return "file" if name == "table" and "file" in value else name


def _profile(kind: Any) -> Validator:
    name = Key(Literal[kind.profile], MISSING, kind, "The shape of the current over depth.")
    return mapping_of(kind.__name__, {**keys_of(kind), "profile": name}, partial(instance, kind))


def _uniform(speed: object, _: object) -> Current:
    try:
        return build(UniformCurrent, {"speed": speed})
    except SettingError as error:
        fix = "A current is a speed in m/s, or keys as in {profile: linear, surface: 1.5}"
        raise SettingError("", f"{error.problem}. {fix}") from None


_FORMS = {name: _profile(kind) for name, kind in (PROFILES | {"file": CurrentFile}).items()}
_SPEED = Annotated[float, WrapValidator(_uniform)]
AnyCurrent = Annotated[Current | CurrentFile, one_of({"speed": _SPEED, **_FORMS}, _form_of)]
"""For a key that takes a current in any of its forms."""


@dataclass(frozen=True, kw_only=True)
class WaveCurrent(ConfigEntry):
    """A regular wave on a current. A list of heights, periods or currents makes a sweep."""

    height: float | tuple[float, ...] | None = None
    """Crest to trough, in m."""
    period: float | tuple[float, ...] | None = None
    """As seen at a fixed point, in s."""
    campaign: str | None = None
    """Take the height from this campaign's Hmax, and sweep its range of periods unless given."""
    return_period: float | None = None
    """Which of that campaign's return periods, in years."""
    depth: float | None = None
    """The water depth in m, or .inf. By default the campaign's."""
    current: AnyCurrent | tuple[AnyCurrent, ...] = NO_CURRENT
    """A uniform speed in m/s, positive with the wave; or a `profile` (uniform, linear, power_law,
    table or wang_li) with its own keys."""
    z: tuple[float, ...] | None = None
    """The levels in m, up from still water. By default, eleven from there to the bed."""
    theory: str = "nonlinear"
    """Or `fifth_order`: Wang and Li's expansion, for their profile or none, in infinite depth."""
    tolerance: float = TOLERANCE
    """The solver refines until wavelength, surface and velocity change by less, relatively."""
    member: Member | None = flat(
        diameter="Of a vertical pile, in m. Without it there are no loads, and no shortcuts are "
        "compared."
    )
    pile_foot: float | None = None
    """The level in m where the pile ends, and about which moments are taken; by default the bed."""
    convective: bool = False
    """Whether inertia takes the convective acceleration too, and not only ∂u/∂t."""

    def check_against(self, config: Config) -> None:
        if self.campaign is None:
            needed, barred = ["height", "period"], ["return_period"]
        else:
            needed, barred = ["return_period"], ["height"]
            campaign_for(config, self.campaign, self.return_period)
        for key in (key for key in needed if getattr(self, key) is None):
            raise SettingError(key, "is missing, and has no default; add it")
        for key in (key for key in barred if getattr(self, key) is not None):
            raise SettingError(key, "give either `height`, or `campaign` with `return_period`")
        depth = self.depth_in(config)
        is_known = not any(map(is_awaited, self.files))
        sweep = Sweep(
            # A return value is not known yet; lists stand in, so that the rest is checked now.
            height=(1.0,) if self.height is None else self.height,
            period=(10.0,) if self.period is None else self.period,
            depth=depth,
            current=self.profiles() if is_known else NO_CURRENT,
            theory=self.theory,
            tolerance=self.tolerance,
        )
        if self.z is not None:
            sweep.check_size(levels=len(self.z))
            check_levels(np.array(self.z), depth, may_be_empty=False)
        if self.member:
            foot_of(self.pile_foot, depth)
        elif keys := self.changed(*keys_of(Member), "pile_foot", "convective"):
            raise SettingError("diameter", f"is missing, though {keys[0]} is given; add it")
        if is_known and not sweep.listed:
            refuse_early(next(sweep.cases())[1])

    def depth_in(self, config: Config) -> float:
        return site_depth(config, self.depth, self.campaign)

    @property
    def count(self) -> int:
        """The number of cases."""
        swept = (self.height, self.period, self.current)
        return math.prod(len(values) for values in swept if isinstance(values, tuple))

    @property
    def files(self) -> list[str]:
        """The tables that the currents are read from."""
        currents = self.current if isinstance(self.current, tuple) else (self.current,)
        return [current.file for current in currents if isinstance(current, CurrentFile)]

    def profiles(self) -> Current | tuple[Current, ...]:
        """`current`, with its files read."""
        if isinstance(self.current, tuple):
            return tuple(map(_read, self.current))
        return _read(self.current)


def _read(current: Current | CurrentFile) -> Current:
    return current.read() if isinstance(current, CurrentFile) else current
