"""A frame as short straight pieces, along which size and coefficients change linearly."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from crestline.core.arrays import Floats, Ints
from crestline.structures.frame import Frame, Tube
from crestline.structures.growth import thickness_at

_SHORTEST = 1e-9


class Pieces(NamedTuple):
    """Each array is on (piece, …). The last axis of `diameter`, `cd` and `cm` is the two ends.

    An attachment is a piece with no axis, a metre long and thick, with coefficients to match.
    """

    start: Floats
    axis: Floats
    length: Floats
    diameter: Floats
    cd: Floats
    cm: Floats
    member: Ints
    """Its place among the frame's tubes, and then its attachments."""
    distance: Floats
    """From the start of that member."""


def pieces_of(frame: Frame, still_water: float, longest: Callable[[Floats], Floats]) -> Pieces:
    """Those above the bed. `longest` gives their length, by the distance from still water."""
    rows = [
        (*row, number, near)
        for number, tube in enumerate(frame.tubes)
        for near, row in _cut(frame, tube, still_water, longest)
    ]
    for number, point in enumerate(frame.attachments, len(frame.tubes)):
        if point.at[2] >= frame.bed:
            drag, inertia = point.cd * point.area, point.cm * point.volume * 4 / math.pi
            rows.append((point.at, (0, 0, 0), 1, (1, 1), [drag] * 2, [inertia] * 2, number, 0))
    *sizes, member, distance = ([row[i] for row in rows] for i in range(len(Pieces._fields)))
    start, axis, length, diameter, cd, cm = (np.array(size, float) for size in sizes)
    return Pieces(
        start, axis, length, diameter, cd, cm, np.array(member), np.array(distance, float)
    )


def _cut(
    frame: Frame, tube: Tube, still_water: float, longest: Callable[[Floats], Floats]
) -> Iterator[tuple[float, tuple[object, ...]]]:
    start, axis, length = np.array(tube.start), np.array(tube.axis), tube.length
    share, *sizes = np.array(tube.sections).T
    breaks = share * length
    if axis[2]:
        levels = np.append([layer.span for layer in frame.marine_growth], [frame.bed, still_water])
        breaks = np.union1d(breaks, np.clip((levels - start[2]) / axis[2], 0, length))
    for near, far in pairwise(breaks):
        middle = start[2] + axis[2] * (near + far) / 2
        if far - near < _SHORTEST or middle < frame.bed:
            continue
        fine = np.linspace(near, far, 33)
        z = start[2] + axis[2] * (fine[1:] + fine[:-1]) / 2
        count = np.append(0, np.cumsum(np.diff(fine) / longest(np.abs(z - still_water))))
        ends = np.interp(np.linspace(0, count[-1], math.ceil(count[-1]) + 1), count, fine)
        diameter, cd, cm, rough_cd, rough_cm = (np.interp(ends, share * length, x) for x in sizes)
        if layer := frame.layer_at(middle):
            diameter += 2 * thickness_at(layer, start[2] + axis[2] * ends)
            cd = rough_cd if layer.cd is None else np.full(ends.size, layer.cd)
            cm = rough_cm if layer.cm is None else np.full(ends.size, layer.cm)
        cd, cm = tube.factor * cd, tube.factor * cm
        for i, (first, last) in enumerate(pairwise(ends.tolist())):
            both = slice(i, i + 2)
            yield (
                first,
                (start + first * axis, axis, last - first, diameter[both], cd[both], cm[both]),
            )
