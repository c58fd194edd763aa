"""Currents as they are without the wave. Speeds are in m/s, and positive with the wave."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from crestline.core.arrays import Floats
from crestline.core.checks import require_between
from crestline.core.limits import require_at_most
from crestline.errors import SettingError

_MOST_ROWS = 10_000
# Beyond any tidal race, so that most speeds in cm/s are caught.
_FASTEST = 15.0


class Current(ABC):
    """The base of all current profiles. Use one of its subclasses.

    Examples
    --------
    >>> from crestline.current import Current, UniformCurrent
    >>> isinstance(UniformCurrent(speed=1.0), Current)
    True
    """

    @abstractmethod
    def _at(
        self, z: Floats, depth: float, k: Floats | float, c: Floats | float
    ) -> tuple[Floats, Floats]:
        """U and dU/dz, under a wave with this wavenumber and celerity."""

    @abstractmethod
    def _scaled(self, factor: float) -> Self:
        """The same shape at another strength."""

    def _check_depth(self, depth: float) -> None:
        if math.isinf(depth):
            raise SettingError(
                "depth", f"is infinite, but the current ({self}) needs a bed; give the depth in m"
            )


@dataclass(frozen=True, kw_only=True)
class UniformCurrent(Current):
    """The same speed at every level.

    Examples
    --------
    >>> from crestline.current import UniformCurrent
    >>> against_the_wave = UniformCurrent(speed=-1.0)
    """

    profile: str = field(default="uniform", init=False, repr=False)
    speed: float
    """In m/s."""

    def __post_init__(self) -> None:
        require_between(-_FASTEST, _FASTEST, speed=self.speed)

    def __str__(self) -> str:
        return f"uniform {self.speed:g} m/s" if self.speed else "no current"

    def _at(
        self, z: Floats, depth: float, k: Floats | float, c: Floats | float
    ) -> tuple[Floats, Floats]:
        return np.full(z.shape, float(self.speed)), np.zeros(z.shape)

    def _scaled(self, factor: float) -> Self:
        return replace(self, speed=factor * self.speed)

    def _check_depth(self, depth: float) -> None:
        pass


@dataclass(frozen=True, kw_only=True)
class LinearCurrent(Current):
    """A straight line from the bed to still water: constant vorticity.

    Examples
    --------
    >>> from crestline.current import LinearCurrent
    >>> current = LinearCurrent(surface=1.5, bed=0.3)
    """

    profile: str = field(default="linear", init=False, repr=False)
    surface: float
    """The speed at still water, in m/s."""
    bed: float = 0.0
    """The speed at the bed, in m/s."""

    def __post_init__(self) -> None:
        require_between(-_FASTEST, _FASTEST, surface=self.surface, bed=self.bed)

    def __str__(self) -> str:
        return f"linear {self.surface:g} to {self.bed:g} m/s"

    def _at(
        self, z: Floats, depth: float, k: Floats | float, c: Floats | float
    ) -> tuple[Floats, Floats]:
        shear = (self.surface - self.bed) / depth
        return self.surface + shear * z, np.full(z.shape, shear)

    def _scaled(self, factor: float) -> Self:
        return replace(self, surface=factor * self.surface, bed=factor * self.bed)


@dataclass(frozen=True, kw_only=True)
class PowerLawCurrent(Current):
    """U = surface (1 + z/depth)^exponent, the usual profile of a tidal current.

    Examples
    --------
    >>> from crestline.current import PowerLawCurrent
    >>> current = PowerLawCurrent(surface=1.2, exponent=1 / 7)
    """

    profile: str = field(default="power_law", init=False, repr=False)
    surface: float
    """The speed at still water, in m/s."""
    exponent: float = 1 / 7
    """The exponent itself, up to 1: 0.1 for a one-tenth law."""

    def __post_init__(self) -> None:
        require_between(-_FASTEST, _FASTEST, surface=self.surface)
        require_between(0.01, 1, exponent=self.exponent)

    def __str__(self) -> str:
        return f"power law {self.surface:g} m/s, exponent {self.exponent:.3g}"

    def _at(
        self, z: Floats, depth: float, k: Floats | float, c: Floats | float
    ) -> tuple[Floats, Floats]:
        share = np.maximum(1 + z / depth, 0)
        speed = self.surface * share**self.exponent
        # The shear is infinite on the bed, where it only multiplies a w of zero.
        return speed, self.exponent * speed / (depth * np.maximum(share, 1e-15))

    def _scaled(self, factor: float) -> Self:
        return replace(self, surface=factor * self.surface)


@dataclass(frozen=True, kw_only=True)
class TabulatedCurrent(Current):
    """Straight lines between measured speeds. The end values hold beyond the table's ends.

    Examples
    --------
    >>> from crestline.current import TabulatedCurrent
    >>> current = TabulatedCurrent(z=(0, -5, -30), speed=(1.2, 0.9, 0.2))
    """

    profile: str = field(default="table", init=False, repr=False)
    z: tuple[float, ...]
    """The levels in m, up from still water and so zero or negative, in any order."""
    speed: tuple[float, ...]
    """The speed at each, in m/s."""

    def __post_init__(self) -> None:
        z: Floats = np.ma.asarray(self.z, dtype=float).filled(np.nan)
        speed: Floats = np.ma.asarray(self.speed, dtype=float).filled(np.nan)
        if z.ndim != 1 or z.shape != speed.shape or z.size < 2:
            raise SettingError(
                "speed",
                f"there are {speed.size} speeds for {z.size} levels; give one each, and two "
                "levels or more",
            )
        require_at_most("z", z.size, _MOST_ROWS, "rows", "average them over depth")
        if (bad := z[~(np.isfinite(z) & (z <= 0))]).size:
            raise SettingError(
                "z",
                f"{bad[0]:g} is no level under water. z points up from still water, so give "
                "-5 for a depth of 5 m",
            )
        for value in speed.tolist():
            require_between(-_FASTEST, _FASTEST, speed=value)
        order = np.argsort(z)
        if (twice := z[order][1:][np.diff(z[order]) < 1e-6]).size:
            raise SettingError("z", f"{twice[0]:g} m is given twice; keep one")
        object.__setattr__(self, "z", tuple(z[order].tolist()))
        object.__setattr__(self, "speed", tuple(speed[order].tolist()))

    def __str__(self) -> str:
        return f"table of {len(self.z)} levels, {self.speed[-1]:g} m/s at the top"

    def _at(
        self, z: Floats, depth: float, k: Floats | float, c: Floats | float
    ) -> tuple[Floats, Floats]:
        slopes = np.concatenate([[0], np.diff(self.speed) / np.diff(self.z), [0]])
        # On a row, the shear is that of the side with water: below it, except on the bed.
        rows = np.searchsorted(self.z, np.maximum(z, np.nextafter(-depth, 0)))
        return np.interp(z, self.z, self.speed), slopes[rows]

    def _scaled(self, factor: float) -> Self:
        return replace(self, speed=tuple(factor * speed for speed in self.speed))

    def _check_depth(self, depth: float) -> None:
        if self.z[0] < -depth:
            raise SettingError(
                "current",
                f"the table's level {self.z[0]:g} m is below the bed at {-depth:g} m; "
                "correct the depth, or end the table at the bed",
            )


@dataclass(frozen=True, kw_only=True)
class WangLiCurrent(Current):
    """Wang and Li's model in infinite depth: a current that decays with the wave's own k.

    U = 2c b e^kz / (1 + b e^kz), with b = surface / (2c − surface). Its vorticity, as a function
    of the stream function, is what stays fixed when the wave is added.

    Examples
    --------
    >>> from crestline.current import WangLiCurrent
    >>> current = WangLiCurrent(surface=1.5)
    """

    profile: str = field(default="wang_li", init=False, repr=False)
    surface: float
    """The speed at still water, in m/s."""

    def __post_init__(self) -> None:
        require_between(-_FASTEST, _FASTEST, surface=self.surface)

    def __str__(self) -> str:
        return f"Wang and Li {self.surface:g} m/s"

    def _at(
        self, z: Floats, depth: float, k: Floats | float, c: Floats | float
    ) -> tuple[Floats, Floats]:
        # A current as fast as the wave is refused later; until then it must not divide by zero.
        e = self.surface / np.maximum(2 * c - self.surface, c) * np.exp(k * z)
        speed = 2 * c * e / (1 + e)
        return speed, k * speed / (1 + e)

    def _scaled(self, factor: float) -> Self:
        return replace(self, surface=factor * self.surface)

    def _check_depth(self, depth: float) -> None:
        if math.isfinite(depth):
            raise SettingError(
                "depth",
                f"is {depth:g} m, but Wang and Li's model has no bed; give .inf, with pile_foot "
                "for the loads, or take another profile",
            )


PROFILES: dict[str, type[Current]] = {
    kind.profile: kind
    for kind in (UniformCurrent, LinearCurrent, PowerLawCurrent, TabulatedCurrent, WangLiCurrent)
}
NO_CURRENT = UniformCurrent(speed=0.0)


def kinks_of(current: Current) -> Floats:
    """The levels at which the shear jumps."""
    return np.array(current.z if isinstance(current, TabulatedCurrent) else ())
