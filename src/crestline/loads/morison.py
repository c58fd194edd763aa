"""Morison's equation on strips, in any wave field, and its sum over a structure.

With ⊥ for the part of a vector across the tube, a metre of it takes kI a⊥ + kD |u⊥| u⊥.
"""

from collections.abc import Iterable
from functools import reduce
from operator import add
from typing import Any, NamedTuple

import numpy as np

from crestline.core.arrays import Floats
from crestline.fields.field import Flow, Probe, Vector, WaveField
from crestline.structures.frame import UP, Frame, Point, Strips
from crestline.structures.member import Member

RESULTANTS = {"shear": "N", "moment": "N m"}
"""A pile's in-line loads, with their units."""
CROSS_LOADS = {f"cross_{name}": unit for name, unit in RESULTANTS.items()}
"""Those to the left of the axis, in a directional sea."""
PILE_LOADS = RESULTANTS | CROSS_LOADS | {f"resultant_{n}": unit for n, unit in RESULTANTS.items()}


class Force(NamedTuple):
    """In N/m."""

    inertia: Vector
    drag: Vector

    @property
    def total(self) -> Vector:
        x, y, z = map(_sum, zip(*self, strict=True))
        return x, y, z


class Loads(NamedTuple):
    """In N, and in N m about the bed at x = y = 0. A pile's shear is `fx`, and its moment `my`."""

    fx: Any
    fy: Any
    fz: Any
    mx: Any
    my: Any
    mz: Any


def morison(flow: Flow, section: Member, axis: Point = UP) -> Force:
    u, a = (_across(vector, axis) for vector in flow)
    moving = [part for part in u if not _is_nil(part)]
    speed = np.abs(moving[0]) if len(moving) == 1 else np.sqrt(_sum(x * x for x in moving))
    return Force(_scaled(a, section.k_inertia), _scaled(u, section.k_drag * speed))


def flow_at(field: WaveField, strips: Strips, *, diffraction: bool = False) -> Flow:
    """`diffraction` corrects the inertia of vertical tubes, by MacCamy and Fuchs's solution."""
    upright = strips.axis == UP
    radius = strips.section.diameter / 2 if diffraction and upright else 0.0
    return field.flow(Probe(strips.x, strips.y, strips.z, not upright, radius))


def force_on(field: WaveField, strips: Strips, *, diffraction: bool = False) -> Force:
    return morison(flow_at(field, strips, diffraction=diffraction), strips.section, strips.axis)


def resultant(forces: Iterable[tuple[Strips, Vector]], bed: float) -> Loads:
    """The sum of forces per metre over their strips."""
    total: list[Any] = [0.0] * 6
    for strips, force in forces:
        f, r = _scaled(force, strips.length), (strips.x, strips.y, strips.z - bed)
        moment = [_sum([_times(r[j], f[k]), _times(-1, _times(r[k], f[j]))]) for j, k in _CYCLIC]
        for i, part in enumerate([*f, *moment]):
            if not _is_nil(part):
                total[i] = total[i] + part.sum(axis=-strips.z.ndim)
    return Loads(*total)


def integrate(
    field: WaveField, frame: Frame, cuts: Iterable[Any], nodes: int, *, diffraction: bool = False
) -> Loads:
    """The loads on a frame, up to the moving surface. `cuts` and `nodes` are `Frame.strips`'."""
    strips = frame.strips(field.elevation, cuts, nodes)
    return resultant(
        ((s, force_on(field, s, diffraction=diffraction).total) for s in strips), frame.bed
    )


def drag_force(velocity: Floats, section: Member) -> Floats:
    """The drag on an upright tube, in N/m, from the in-line velocity of waves and current."""
    return morison(Flow((velocity, 0.0, 0.0), (0.0, 0.0, 0.0)), section).drag[0]


_CYCLIC = ((1, 2), (2, 0), (0, 1))


def _across(vector: Vector, axis: Point) -> Vector:
    x, y, z = (
        _sum(map(_times, row, vector)) for row in (np.eye(3) - np.outer(axis, axis)).tolist()
    )
    return x, y, z


def _scaled(vector: Vector, factor: Any) -> Vector:
    x, y, z = (_times(factor, part) for part in vector)
    return x, y, z


def _times(factor: Any, value: Any) -> Any:
    if _is_nil(value) or (isinstance(factor, float | int) and factor == 0):
        return 0.0
    return value if isinstance(factor, float) and factor == 1 else factor * value


def _sum(values: Iterable[Any]) -> Any:
    return reduce(add, [value for value in values if not _is_nil(value)] or [0.0])


def _is_nil(value: Any) -> bool:
    return isinstance(value, float | int) and value == 0
