"""How a sea's variance is shared among directions: by a formula, or as a buoy measured it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crestline.core.arrays import Floats
from crestline.core.checks import require_between
from crestline.errors import SettingError

USUAL_DIRECTION = 270.0
"""Waves from this bearing travel along +x."""

_OF_A_FORMULA, _OF_A_BUOY = (np.linspace(0, math.tau, n, endpoint=False) for n in (1440, 360))


@dataclass(frozen=True, kw_only=True)
class Spreading:
    """A spreading function about the mean direction, the same at every frequency.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState, Spreading
    >>> sea = SeaState(spectrum=Jonswap(hs=8, tp=12), depth=70, spreading=Spreading(cos2s=10))
    """

    cos2s: float | None = None
    """The s of cos^2s(θ/2), round the whole circle. Wind seas have about 10, and swell 25 to 75."""
    cosn: float | None = None
    """The n of cosⁿθ, within ±90°. Wind seas have 2 to 4."""

    def __post_init__(self) -> None:
        if (self.cos2s is None) == (self.cosn is None):
            raise SettingError("cos2s", "give exactly one of cos2s and cosn")
        require_between(1, 10_000, cos2s=self.cos2s)
        require_between(1, 5000, cosn=self.cosn)

    def __str__(self) -> str:
        return f"cos-2s with s = {self.cos2s:g}" if self.cos2s else f"cosⁿ with n = {self.cosn:g}"

    def _pattern(self) -> tuple[Floats, Floats]:
        """Even angles from the mean direction, in radians, and the share of each."""
        cos = np.cos(_OF_A_FORMULA)
        shape = ((1 + cos) / 2) ** self.cos2s if self.cos2s else cos.clip(0) ** (self.cosn or 0)
        return _OF_A_FORMULA, shape / shape.sum()


@dataclass(frozen=True, kw_only=True, repr=False)
class MeasuredSpreading:
    """The first two moments of direction at each frequency, as a buoy gives them.

    They are the means of cos θ, sin θ, cos 2θ and sin 2θ, where θ is the bearing that the waves
    come from. The distribution is the one of greatest entropy that has them (MEM2).

    Examples
    --------
    >>> from crestline.linear import Jonswap, MeasuredSpreading, SeaState
    >>> from_the_east = MeasuredSpreading(
    ...     frequency_hz=[0.05, 0.3], a1=[0, 0], b1=[0.9, 0.7], a2=[-0.7, -0.3], b2=[0, 0]
    ... )
    >>> sea = SeaState(spectrum=Jonswap(hs=3, tp=9), depth=70, spreading=from_the_east)
    >>> print(f"{sea.mean_direction:.0f}°")
    90°
    """

    frequency_hz: tuple[float, ...]
    """Rising. The distribution changes linearly between them, and is constant beyond their ends."""
    a1: tuple[float, ...]
    """The mean of cos θ."""
    b1: tuple[float, ...]
    """The mean of sin θ."""
    a2: tuple[float, ...]
    """The mean of cos 2θ."""
    b2: tuple[float, ...]
    """The mean of sin 2θ."""

    def __post_init__(self) -> None:
        for name in ("frequency_hz", "a1", "b1", "a2", "b2"):
            values = np.asarray(getattr(self, name), float).ravel()
            if not 0 < values.size == np.size(self.frequency_hz) or not np.isfinite(values).all():
                raise SettingError(name, "needs one finite value for each frequency")
            object.__setattr__(self, name, tuple(values.tolist()))
        if (np.diff(self.frequency_hz) <= 0).any():
            raise SettingError("frequency_hz", "must rise; sort the rows, and drop repeats")
        for a, b in (("a1", "b1"), ("a2", "b2")):
            if np.hypot(getattr(self, a), getattr(self, b)).max() > 1.02:
                raise SettingError(a, f"with {b}, it is longer than 1; give them as fractions")

    def __str__(self) -> str:
        return "the measured spreading, by MEM2"

    @cached_property
    def _patterns(self) -> tuple[Floats, Floats]:
        """Even bearings in radians, and their shares on (frequency, bearing)."""
        from crestline.linear.entropy import mem2

        c1, c2 = np.array([self.a1, self.a2]) + 1j * np.array([self.b1, self.b2])
        density = mem2(c1, c2, _OF_A_BUOY)
        return _OF_A_BUOY, density / density.sum(axis=1, keepdims=True)


def require_bearing(**bearings: float | None) -> None:
    require_between(-360, 360, **bearings)
