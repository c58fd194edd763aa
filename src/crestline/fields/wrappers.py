"""Fields made from other fields: carried up to the surface, scaled, or with a current."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from crestline.core.arrays import Floats
from crestline.fields.field import Flow, Probe, SlopedField, Vector, WaveField


@dataclass(frozen=True)
class _Wrapper:
    inner: WaveField

    @property
    def depth(self) -> float:
        return self.inner.depth

    @property
    def shape(self) -> tuple[int, ...]:
        return self.inner.shape

    def elevation(self, x: Any, y: Any) -> Floats:
        return self.inner.elevation(x, y)


@dataclass(frozen=True)
class Wheeler(_Wrapper):
    """Wheeler's (1970) stretching: the flow of each level rises and falls with the surface."""

    def flow(self, probe: Probe) -> Flow:
        z = wheeler_level(probe.z, self.elevation(probe.x, probe.y), self.depth)
        return self.inner.flow(probe._replace(z=z.clip(-self.depth, 0)))


@dataclass(frozen=True)
class Extrapolated(_Wrapper):
    """Above still water, the flow at z = 0 plus z times its slope: Taylor's series to 2nd order."""

    inner: SlopedField

    def flow(self, probe: Probe) -> Flow:
        if probe.z.max() <= 0:
            return self.inner.flow(probe)
        above = np.maximum(probe.z, 0)
        below = np.zeros((1,) * above.ndim) if probe.z.min() >= 0 else np.minimum(probe.z, 0)

        def raised(at: Vector, slope: Vector) -> Vector:
            return (
                at[0] + above * slope[0],
                at[1] + above * slope[1] if np.ndim(slope[1]) else at[1],
                at[2] + above * slope[2] if probe.vertical else 0,
            )

        return Flow(*map(raised, self.inner.flow(probe._replace(z=below)), self.inner.slope(probe)))


@dataclass(frozen=True)
class Scaled(_Wrapper):
    """The horizontal velocity and acceleration times a factor, as for short crests."""

    factor: float

    def flow(self, probe: Probe) -> Flow:
        flow = self.inner.flow(probe)
        if self.factor == 1:
            return flow
        return Flow(*((self.factor * x, self.factor * y, z) for x, y, z in flow))


@dataclass(frozen=True)
class WithCurrent(_Wrapper):
    """A steady current added to the velocity. It does not change the waves."""

    speed: Callable[[Floats], Any]
    """In m/s, as a function of z."""
    heading: float = 0.0
    """Where it goes, in degrees anticlockwise from +x."""

    def flow(self, probe: Probe) -> Flow:
        (u, v, w), acceleration = self.inner.flow(probe)
        speed, angle = self.speed(probe.z), math.radians(self.heading)
        cos, sin = round(math.cos(angle), 15), round(math.sin(angle), 15)
        return Flow((u + speed * cos, v + speed * sin if sin else v, w), acceleration)


def wheeler_level(z: Floats, elevation: Floats, depth: float) -> Floats:
    """The level, from the bed to still water, whose flow Wheeler's stretching brings to z."""
    return (z - elevation) * (depth / np.maximum(depth + elevation, 1e-9 * depth))
