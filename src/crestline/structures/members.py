"""Members as the user gives them, and the checks that make them a frame."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from crestline.core.checks import require_between, suggestion
from crestline.core.limits import require_at_most
from crestline.errors import SettingError
from crestline.structures.frame import Point, Station, Tube

MOST_MEMBERS = 20_000
_DIAMETERS = (0.001, 30)
_FARTHEST = 2000
_SAME_DECIMALS = 4


@dataclass(frozen=True, kw_only=True)
class FrameMember:
    """A straight tube between two joints."""

    start: str | tuple[float, float, float]
    """Its x, y and z in m, or the name of one of the `joints`."""
    end: str | tuple[float, float, float]
    """Likewise."""
    diameter: float | tuple[float, ...]
    """The outer one, in m. Two values give a taper from the start to the end."""
    cd: float | None = None
    """Its own drag coefficient."""
    cm: float | None = None
    """Its own inertia coefficient."""
    factor: float = 1.0
    """Multiplies its drag and inertia, as for anodes or for shielded conductors."""
    name: str | None = None
    """What the results call it. By default its number, from 1."""

    def tube(self, number: int, joints: Mapping[str, Point], cd: float, cm: float) -> Tube:
        """`cd` and `cm` are the structure's."""
        diameters = np.ravel(self.diameter).tolist()
        if len(diameters) not in (1, 2):
            raise SettingError("diameter", "should be one value, or two for a taper")
        cd, cm = cd if self.cd is None else self.cd, cm if self.cm is None else self.cm
        ends = {"start": self.start, "end": self.end}
        for key, end in ends.items():
            if isinstance(end, str) and end not in joints:
                hint = suggestion(end, joints) if joints else "Give its position under `joints`."
                raise SettingError(key, f"there is no joint {end!r}. {hint}")
        return checked_tube(
            [Station(share, diameters[-share], cd, cm, cd, cm) for share in (0, 1)],
            *(joints[end] if isinstance(end, str) else end for end in ends.values()),
            name=self.name or str(number),
            joints=tuple(end if isinstance(end, str) else "" for end in ends.values()),
            factor=self.factor,
        )


def checked_tube(stations: Sequence[Station], start: Point, end: Point, **others: object) -> Tube:
    for station in stations:
        if not _DIAMETERS[0] <= station.diameter <= _DIAMETERS[1]:
            raise SettingError(
                "diameter",
                f"{station.diameter:g} is impossible; give it in m, from {_DIAMETERS[0]} to "
                f"{_DIAMETERS[1]}",
            )
        require_between(0, 20, cd=station.cd, cm=station.cm)
        require_between(0, 20, cd=station.rough_cd, cm=station.rough_cm)
    for key, point in (("start", start), ("end", end)):
        require_near(key, point)
    tube = Tube.through(stations, start=start, end=end, **others)
    require_between(0, 20, factor=tube.factor)
    if tube.length < 10**-_SAME_DECIMALS:
        raise SettingError("end", "is at its start, so it has no length; correct or remove it")
    return tube


def require_near(key: str, point: Point) -> None:
    if not all(abs(x) <= _FARTHEST for x in point):
        raise SettingError(
            key,
            f"{list(point)} is not within {_FARTHEST:,} m of the origin; give metres, with x and y "
            "from the structure's centre and z from still water",
        )


def joined(tubes: Iterable[tuple[str, Tube]]) -> tuple[Tube, ...]:
    """Check the tubes as a whole, and name their joints. Each comes with words that locate it."""
    where, listed = zip(*tubes, strict=True)
    require_at_most("", len(listed), MOST_MEMBERS, "members", "leave out the smallest")
    names: dict[str, str] = {}
    spans: dict[frozenset[Point], str] = {}
    for place, tube in zip(where, listed, strict=True):
        if tube.name in names:
            raise SettingError("", f"{place} has the name of {names[tube.name]}; rename one")
        if (span := frozenset(map(_rounded, (tube.start, tube.end)))) in spans:
            raise SettingError(
                "",
                f"{place} has the same ends as {spans[span]}, and would be loaded twice. Remove "
                "one; for a bundle, use `factor`",
            )
        names[tube.name] = spans[span] = place
    points = np.array([(tube.start, tube.end) for tube in listed])
    if points[..., 2].min() >= 0:
        raise SettingError(
            "", "no member goes below z = 0. z counts up from still water, and not from the bed"
        )
    size = float(np.linalg.norm(np.ptp(points.reshape(-1, 3), axis=0)))
    for place, tube in zip(where, listed, strict=True):
        if (widest := max(x.diameter for x in tube.sections)) > size:
            raise SettingError(
                "", f"{place} is {widest:g} m thick, more than the whole structure; give it in m"
            )
    return _with_joints(listed)


def turned(point: Point, rotation: float) -> Point:
    """Clockwise, as seen from above."""
    cos, sin = (round(f(math.radians(rotation)), 15) for f in (math.cos, math.sin))
    return point[0] * cos + point[1] * sin, point[1] * cos - point[0] * sin, point[2]


def _with_joints(tubes: Sequence[Tube]) -> tuple[Tube, ...]:
    """An end with no name takes that of a joint at its place, or else the next number."""
    ends = [end for x in tubes for end in zip(x.joints, (x.start, x.end), strict=True)]
    known = {_rounded(point): (name, point) for name, point in reversed(ends) if name}
    taken = {name for name, _ in ends}
    numbers = (name for n in range(1, 2 * len(ends) + 1) if (name := str(n)) not in taken)
    for place, (name, point) in enumerate(ends):
        if not name:
            if _rounded(point) not in known:
                known[_rounded(point)] = next(numbers), point
            ends[place] = known[_rounded(point)]
    return tuple(
        replace(tube, start=first[1], end=last[1], joints=(first[0], last[0]))
        for tube, first, last in zip(tubes, ends[::2], ends[1::2], strict=True)
    )


def _rounded(point: Point) -> Point:
    x, y, z = (round(value, _SAME_DECIMALS) + 0.0 for value in point)
    return x, y, z
