"""A structure as tubes between joints, and the strips on which its load is summed."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.polynomial.legendre import leggauss

from crestline.core.arrays import Floats
from crestline.structures.attachment import Attachment
from crestline.structures.growth import MarineGrowth, grown
from crestline.structures.member import Member

Point = tuple[float, float, float]
UP: Point = (0.0, 0.0, 1.0)

_ABOVE_ANY_CREST = 1000.0
_LONGEST_RUN = 1.5  # In m. The surface is taken as straight over this much of a sloping tube.
_VALUES_AT_ONCE = 2**16


class Station(NamedTuple):
    """A tube's section at a share of its length. The rough coefficients hold under growth."""

    share: float
    diameter: float
    cd: float
    cm: float
    rough_cd: float
    rough_cm: float


@dataclass(frozen=True, kw_only=True)
class Tube:
    start: Point
    end: Point
    section: Member
    """At its start."""
    stations: tuple[Station, ...] = ()
    """From end to end, if the section changes. It does so linearly between them."""
    factor: float = 1.0
    """Multiplies its drag and inertia."""
    name: str = ""
    joints: tuple[str, str] = ("", "")

    @classmethod
    def through(cls, stations: Iterable[Station], **others: Any) -> Self:
        first, *later = stations
        section = Member(diameter=first.diameter, cd=first.cd, cm=first.cm)
        return cls(section=section, stations=(first, *later), **others)

    @property
    def sections(self) -> tuple[Station, ...]:
        size = self.section.diameter, *(self.section.cd, self.section.cm) * 2
        return self.stations or (Station(0, *size), Station(1, *size))

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def axis(self) -> Point:
        x, y, z = (np.subtract(self.end, self.start) / self.length).tolist()
        return x, y, z

    def at(self, distance: Any) -> Any:
        """x, y and z at this distance from the start. One that does not change is a number."""
        return tuple(
            p + e * distance if e else p for p, e in zip(self.start, self.axis, strict=True)
        )


class Strips(NamedTuple):
    """Points of one tube and section, each standing for a length of it, on (point, *shape)."""

    x: Any
    y: Any
    z: Floats
    length: Any
    axis: Point
    section: Member

    @classmethod
    def upright(cls, section: Member, z: Floats) -> Self:
        """A metre of a vertical tube at each of these levels."""
        return cls(0.0, 0.0, z, 1.0, UP, section)


@dataclass(frozen=True, kw_only=True)
class Frame:
    """Tubes with their growth. Nothing below the `bed` is loaded, and moments are about it."""

    tubes: tuple[Tube, ...]
    bed: float
    marine_growth: tuple[MarineGrowth, ...] = ()
    attachments: tuple[Attachment, ...] = ()

    @classmethod
    def pile(cls, section: Member, bed: float, growth: tuple[MarineGrowth, ...] = ()) -> Self:
        """One vertical tube at the origin, from the level `bed` up through the surface."""
        tube = Tube(start=(0.0, 0.0, bed), end=(0.0, 0.0, _ABOVE_ANY_CREST), section=section)
        return cls(tubes=(tube,), bed=bed, marine_growth=growth)

    def sections(self, bare: Member, z: Any) -> list[tuple[Member, Any]]:
        """A tube's sections, bare and with each layer of growth, and which levels z have each."""
        found, clean = [], np.ones(np.shape(z), bool)
        for layer in self.marine_growth:
            covered = clean & self._covers(layer, z)
            found.append((grown(bare, layer), covered))
            clean = clean & ~covered
        return [(section, where) for section, where in [*found, (bare, clean)] if where.any()]

    def layer_at(self, z: float) -> MarineGrowth | None:
        return next((x for x in self.marine_growth if self._covers(x, z)), None)

    def _covers(self, layer: MarineGrowth, z: Any) -> Any:
        bottom, top = layer.span
        return ((bottom < z) | (bottom <= self.bed)) & (z <= top)

    def section_at(self, bare: Member, z: float) -> Member:
        return self.sections(bare, z)[0][0]

    def strips(
        self, surface: Callable[[Any, Any], Any], cuts: Iterable[Any], nodes: int
    ) -> Iterator[Strips]:
        """Gauss's points on the part of each tube that lies below the `surface` at each time.

        Tubes are cut into pieces at the rising levels `cuts`, which may move in time as the
        surface does, and each piece has so many `nodes`. A few strips are in memory at once.
        Each tube has one section. For others, see `pieces_of`.
        """
        assert not self.attachments and not any(tube.stations for tube in self.tubes)
        levels, rule = list(cuts), leggauss(nodes)
        for tube in self.tubes:
            for part in self._parts(tube):
                yield from _strips(part, surface, levels, rule)

    def _parts(self, tube: Tube) -> Iterator[Tube]:
        """Short enough to have one section and one waterline, and each pointing upwards."""
        start, end = sorted([tube.start, tube.end], key=lambda point: point[2])
        whole = Tube(start=start, end=end, section=tube.section)
        steps = max(math.ceil(math.dist(start[:2], end[:2]) / _LONGEST_RUN), 1)
        ends = np.linspace(0, whole.length, steps + 1)
        if rise := whole.axis[2]:
            edges = np.append([layer.span for layer in self.marine_growth], self.bed)
            ends = np.union1d(ends, np.clip((edges - start[2]) / rise, 0, whole.length))
        for near, far in pairwise(ends.tolist()):
            if far - near > 1e-9 and (z := whole.at((near + far) / 2)[2]) >= self.bed:
                section = self.section_at(tube.section, z)
                yield Tube(start=whole.at(near), end=whole.at(far), section=section)


def _strips(
    tube: Tube, surface: Callable[[Any, Any], Any], cuts: list[Any], rule: tuple[Floats, Floats]
) -> Iterator[Strips]:
    first, last = _wet_span(tube, surface)
    rise = tube.axis[2]
    inner = (np.clip((z - tube.start[2]) / rise, first, last) for z in cuts if rise)
    pieces = ((a, b - a) for a, b in pairwise([first, *inner, last]) if (b - a).max() > 1e-9)
    shape = (-1, *[1] * last.ndim)
    place, share = ((1 + rule[0]) / 2).reshape(shape), (rule[1] / 2).reshape(shape)
    count = max(_VALUES_AT_ONCE // (last.size * place.size), 1)
    while some := list(islice(pieces, count)):
        distance = np.concatenate([start + place * length for start, length in some])
        x, y, z = tube.at(distance)
        lengths = np.concatenate([share * length for _, length in some])
        yield Strips(x, y, np.broadcast_to(z, distance.shape), lengths, tube.axis, tube.section)


def _wet_span(tube: Tube, surface: Callable[[Any, Any], Any]) -> tuple[Floats, Floats]:
    """The distances from the start between which the tube is under water."""
    start, end = (np.asarray(surface(x, y) - z, float) for x, y, z in (tube.start, tube.end))
    fall = start - end
    waterline = tube.length * np.clip(start / np.where(fall != 0, fall, 1e-300), 0, 1)
    return np.where(start < 0, waterline, 0.0), np.where(end < 0, waterline, tube.length)


def crowded_cuts(top: Any, bottom: float, layer: float, count: int) -> list[Any]:
    """Rising levels that part the water into `count` pieces, the thinnest of them at the `top`.

    They follow a top that moves. Under still water they are even in log(1 − z/`layer`).
    """
    span = math.log1p(-bottom / layer)
    down = np.expm1(span * np.arange(count - 1, -1, -1) / count) / math.expm1(span)
    return [top + share * (bottom - top) for share in down]
