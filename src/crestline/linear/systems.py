"""A sea of several wave systems, each with its own spectrum, direction and spreading."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats
from crestline.core.limits import require_at_most
from crestline.errors import SettingError
from crestline.linear.spectra import SPECTRA, Spectrum
from crestline.linear.spreading import USUAL_DIRECTION, Spreading, require_bearing

MOST_SYSTEMS = 8


@dataclass(frozen=True, kw_only=True)
class WaveSystem:
    """A wind sea or a swell.

    Examples
    --------
    >>> from crestline.linear import Jonswap, Spreading, WaveSystem
    >>> swell = WaveSystem(spectrum=Jonswap(hs=2, tp=15), spreading=Spreading(cos2s=50))
    """

    spectrum: Spectrum
    """One of the formulas."""
    direction: float = USUAL_DIRECTION
    """The bearing that it comes from, in degrees clockwise from north."""
    spreading: Spreading | None = None
    """Without one, it is long-crested."""

    def __post_init__(self) -> None:
        require_bearing(direction=self.direction)
        if type(self.spectrum) not in SPECTRA.values():
            raise SettingError("spectrum", f"must be a formula: one of {', '.join(SPECTRA)}")
        if not isinstance(self.spreading, Spreading | None):
            raise SettingError("spreading", "must be a formula; give cos2s or cosn")


@dataclass(frozen=True)
class WaveSystems(Spectrum):
    """The sum of some wave systems. It serves as a sea state's spectrum.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState, WaveSystem, WaveSystems
    >>> wind = WaveSystem(spectrum=Jonswap(hs=4, tp=8), direction=300)
    >>> swell = WaveSystem(spectrum=Jonswap(hs=3, tp=15), direction=220)
    >>> print(f"{SeaState(spectrum=WaveSystems([wind, swell]), depth=70).hm0:.1f} m")
    5.0 m
    """

    systems: tuple[WaveSystem, ...]
    """Either all have a spreading, or none has."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "systems", tuple(self.systems))
        if not self.systems:
            raise SettingError("systems", "is an empty list; give one system or more")
        require_at_most("systems", len(self.systems), MOST_SYSTEMS, "systems", "join some")
        spread = [system.spreading is not None for system in self.systems]
        if any(spread) and not all(spread):
            raise SettingError(
                "systems",
                f"system {spread.index(False) + 1} has no `spreading`, and others have; give all "
                "one, or none. A narrow swell has about {cos2s: 75}",
            )

    def density(self, omega: ArrayLike, depth: float = math.inf) -> Floats:
        return np.sum([system.spectrum.density(omega, depth) for system in self.systems], axis=0)

    def peaks(self) -> tuple[float, ...]:
        return tuple(peak for system in self.systems for peak in system.spectrum.peaks())

    def notes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(x for system in self.systems for x in system.spectrum.notes()))

    def warnings(self) -> tuple[str, ...]:
        return tuple(x for system in self.systems for x in system.spectrum.warnings())
