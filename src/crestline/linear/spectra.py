"""Parametric wave spectra. A class's fields are its keys in the config.

To add one, subclass `Spectrum` here and enter it in `SPECTRA`.
"""

import math
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import lru_cache
from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats
from crestline.core.checks import require_between, require_positive
from crestline.errors import SettingError
from crestline.linear.dispersion import GRAVITY, group_velocity, wavenumber
from crestline.linear.integration import gauss_rule, panel_edges


@runtime_checkable
class Spectrum(Protocol):
    """A one-sided variance spectrum of the surface elevation.

    Examples
    --------
    >>> from crestline.linear import Jonswap, Spectrum
    >>> spectrum: Spectrum = Jonswap(hs=8, tp=12)
    >>> print(f"{spectrum.peaks()[0]:.3f} rad/s")
    0.524 rad/s
    """

    def density(self, omega: ArrayLike, depth: float = math.inf) -> Floats:
        """S(ω) in m² s/rad, for ω in rad/s and a depth in m."""

    def peaks(self) -> tuple[float, ...]:
        """Where each wave system peaks, in rad/s. Integrals are split and refined there."""

    def notes(self) -> tuple[str, ...]:
        """The assumptions that results should state."""
        return ()

    def warnings(self) -> tuple[str, ...]:
        """Why the formula may not suit its parameters."""
        return ()


@dataclass(frozen=True, kw_only=True)
class PiersonMoskowitz(Spectrum):
    """(5/16) Hs² ωp⁴ ω⁻⁵ exp(−1.25 (ωp/ω)⁴), also known as Bretschneider's spectrum.

    Examples
    --------
    >>> from math import pi
    >>> from crestline.linear import PiersonMoskowitz
    >>> print(f"{PiersonMoskowitz(hs=4, tp=2 * pi).density(1.0):.3f} m² s/rad")  # 5 exp(−1.25)
    1.433 m² s/rad
    """

    hs: float
    """Hm0, in m."""
    tp: float
    """The peak period, in s."""

    def __post_init__(self) -> None:
        _require_sizes(hs=self.hs, tp=self.tp)

    def density(self, omega: ArrayLike, depth: float = math.inf) -> Floats:
        return _wave_system(omega, self.hs, self.tp)

    def peaks(self) -> tuple[float, ...]:
        return (math.tau / self.tp,)


@dataclass(frozen=True, kw_only=True)
class Jonswap(Spectrum):
    """Pierson–Moskowitz with an enhanced peak (Hasselmann et al. 1973), scaled to Hm0.

    Examples
    --------
    >>> from crestline.linear import Jonswap
    >>> spectrum = Jonswap(hs=8, tp=12, gamma=2)
    """

    hs: float
    """Hm0, in m."""
    tp: float
    """The peak period, in s."""
    gamma: float = 3.3
    """The peak enhancement factor."""
    sigma_a: float = 0.07
    """The relative width of the enhancement below the peak."""
    sigma_b: float = 0.09
    """The relative width of the enhancement above the peak."""

    def __post_init__(self) -> None:
        _require_sizes(hs=self.hs, tp=self.tp)
        require_between(1, 50, gamma=self.gamma)
        require_between(0.02, 0.5, sigma_a=self.sigma_a, sigma_b=self.sigma_b)

    def density(self, omega: ArrayLike, depth: float = math.inf) -> Floats:
        return (self.hs / 4) ** 2 * self._shape(omega, depth) / _area(self, depth)

    def peaks(self) -> tuple[float, ...]:
        return (math.tau / self.tp,)

    def _shape(self, omega: ArrayLike, depth: float) -> Floats:
        enhancement = _enhancement(omega, self.tp, self.gamma, self.sigma_a, self.sigma_b)
        return _wave_system(omega, 4.0, self.tp) * enhancement


@dataclass(frozen=True, kw_only=True)
class Tma(Jonswap):
    """JONSWAP times Kitaigorodskii's depth factor (Bouws et al. 1985), scaled to Hm0.

    Examples
    --------
    >>> from crestline.linear import SeaState, Tma
    >>> sea = SeaState(spectrum=Tma(hs=3, tp=9), depth=12)
    """

    def notes(self) -> tuple[str, ...]:
        return (
            "In the TMA spectrum, hs is Hm0 at the given depth, and tp is the peak period of "
            "the JONSWAP spectrum before the depth factor.",
        )

    def _shape(self, omega: ArrayLike, depth: float) -> Floats:
        w = np.maximum(omega, 1e-9)
        # The ratio of k⁻³ dk/dω to its value in deep water.
        factor = w**5 / (2 * GRAVITY**2 * wavenumber(w, depth) ** 3 * group_velocity(w, depth))
        return super()._shape(omega, depth) * factor


@dataclass(frozen=True, kw_only=True)
class JonswapGoda(Spectrum):
    """Goda's form of JONSWAP, whose factor βJ is fitted to the zero-crossing H1/3.

    Examples
    --------
    >>> from crestline.linear import JonswapGoda, SeaState
    >>> print(f"{SeaState(spectrum=JonswapGoda(hs=8, tp=12), depth=70).hm0:.1f} m")
    8.3 m
    """

    hs: float
    """H1/3, in m."""
    tp: float
    """The peak period, in s."""
    gamma: float = 3.3
    """The peak enhancement factor."""

    def __post_init__(self) -> None:
        _require_sizes(hs=self.hs, tp=self.tp)
        require_between(1, 20, gamma=self.gamma)

    def density(self, omega: ArrayLike, depth: float = math.inf) -> Floats:
        g = self.gamma
        beta = 0.06238 * (1.094 - 0.01915 * math.log(g)) / (0.230 + 0.0336 * g - 0.185 / (1.9 + g))
        enhancement = _enhancement(omega, self.tp, g)
        return beta * 16 / 5 * _wave_system(omega, self.hs, self.tp) * enhancement

    def peaks(self) -> tuple[float, ...]:
        return (math.tau / self.tp,)

    def notes(self) -> tuple[str, ...]:
        return ("In Goda's form of JONSWAP, hs is H1/3; Hm0 is about 4% larger.",)


@dataclass(frozen=True, kw_only=True)
class Torsethaugen(Spectrum):
    """Wind sea and swell, by the simplified model of Torsethaugen and Haver (2004).

    Examples
    --------
    >>> from crestline.linear import Torsethaugen
    >>> len(Torsethaugen(hs=4, tp=14).peaks())
    2
    """

    hs: float
    """Hm0 of both systems together, in m."""
    tp: float
    """The peak period of the primary system, in s."""

    def __post_init__(self) -> None:
        _require_sizes(hs=self.hs, tp=self.tp)
        require_between(0, 50, hs=self.hs)  # Beyond, a developed sea's Tp passes the model's 25 s.

    def density(self, omega: ArrayLike, depth: float = math.inf) -> Floats:
        primary_hs, gamma, secondary_hs, secondary_tp = self._systems()

        def primary(w: ArrayLike) -> Floats:
            return _wave_system(w, 4.0, self.tp, tail=4) * _enhancement(w, self.tp, gamma)

        scale = (primary_hs / 4) ** 2 / _integral(primary, self.tp)
        return scale * primary(omega) + _wave_system(omega, secondary_hs, secondary_tp, tail=4)

    def peaks(self) -> tuple[float, ...]:
        return (math.tau / self.tp, math.tau / self._systems()[3])

    def warnings(self) -> tuple[str, ...]:
        if 0.5 <= self.hs <= 11 and 3.5 <= self.tp <= 19:
            return ()
        return (
            f"Torsethaugen's spectrum was fitted to Hm0 of 0.5–11 m and Tp of 3.5–19 s; "
            f"hs = {self.hs:g} m with tp = {self.tp:g} s is an extrapolation.",
        )

    def _systems(self) -> tuple[float, float, float, float]:
        """The primary system's Hm0 and γ, then the secondary's Hm0 and Tp."""
        hs, tp = self.hs, self.tp
        developed = 6.6 * hs ** (1 / 3)
        if tp <= developed:
            epsilon = min((developed - tp) / (developed - 2 * math.sqrt(hs)), 1)
            share = 0.7 + 0.3 * math.exp(-((epsilon / 0.5) ** 2))
            gamma = 35 * (math.tau * share * hs / (GRAVITY * tp**2)) ** (6 / 7)
        else:
            epsilon = min((tp - developed) / (25 - developed), 1)
            share = 0.6 + 0.4 * math.exp(-((epsilon / 0.3) ** 2))
            gamma = 35 * (math.tau * hs / (GRAVITY * developed**2)) ** (6 / 7) * (1 + 6 * epsilon)
        rest = hs * math.sqrt(max(1 - share**2, 0))
        rest_tp = 6.6 * rest ** (1 / 3) if tp > developed and rest > 0 else developed + 2
        return share * hs, max(gamma, 1), rest, rest_tp


@dataclass(frozen=True, kw_only=True)
class OchiHubble(Spectrum):
    """Swell and wind sea (Ochi and Hubble 1976), from all six parameters or from `hs` alone.

    Examples
    --------
    >>> from crestline.linear import OchiHubble
    >>> most_probable = OchiHubble(hs=6)
    """

    hs: float | None = None
    """Hm0, in m, of the most probable spectrum of their North Atlantic family."""
    hs_swell: float | None = None
    """The swell's Hm0, in m."""
    tp_swell: float | None = None
    """The swell's peak period, in s."""
    shape_swell: float | None = None
    """The swell's λ: 1 is Pierson–Moskowitz, and more is narrower."""
    hs_wind: float | None = None
    """The wind sea's Hm0, in m."""
    tp_wind: float | None = None
    """The wind sea's peak period, in s."""
    shape_wind: float | None = None
    """The wind sea's λ."""

    def __post_init__(self) -> None:
        six = asdict(self)
        _require_sizes(**six)
        require_between(0, 30, hs=six.pop("hs"))
        require_between(0.2, 50, shape_swell=self.shape_swell, shape_wind=self.shape_wind)
        for key, value in six.items():
            if (value is None) == (self.hs is None):
                problem = "is missing" if value is None else "cannot be given with hs"
                raise SettingError(key, f"{problem}; give hs alone, or all of {', '.join(six)}")

    def density(self, omega: ArrayLike, depth: float = math.inf) -> Floats:
        parts = [_wave_system(omega, h, t, tail=4 * shape + 1) for h, t, shape in self._systems()]
        return parts[0] + parts[1]

    def peaks(self) -> tuple[float, ...]:
        return tuple(math.tau / tp for _, tp, _ in self._systems())

    def _systems(self) -> list[tuple[float, ...]]:
        """Hm0, Tp and λ of the swell, then of the wind sea."""
        if (hs := self.hs) is None:
            six = tuple(asdict(self).values())[1:]
            return [six[:3], six[3:]]
        unit = hs / math.hypot(0.84, 0.54)  # The published shares are rounded.
        return [
            (0.84 * unit, math.tau / 0.70 * math.exp(0.046 * hs), 3.0),
            (0.54 * unit, math.tau / 1.15 * math.exp(0.039 * hs), 1.54 * math.exp(-0.062 * hs)),
        ]


@dataclass(frozen=True, kw_only=True)
class ChinesePortCode(Spectrum):
    """0.74 ω⁻⁵ exp(−2.46 / (H1/3 ω²)), with the height to the first power.

    Examples
    --------
    >>> from crestline.linear import ChinesePortCode, SeaState
    >>> print(f"{SeaState(spectrum=ChinesePortCode(hs=1), depth=30).hm0:.3f} m")
    0.989 m
    """

    hs: float
    """H1/3, in m."""

    def __post_init__(self) -> None:
        _require_sizes(hs=self.hs)

    def density(self, omega: ArrayLike, depth: float = math.inf) -> Floats:
        w = np.maximum(omega, 1e-9)
        return 0.74 * w**-5 * np.exp(-2.46 / (self.hs * w**2))

    def peaks(self) -> tuple[float, ...]:
        return (math.sqrt(0.4 * 2.46 / self.hs),)

    def notes(self) -> tuple[str, ...]:
        return ("In the Chinese port code's spectrum, hs is H1/3; Hm0 is 0.989 times that.",)


@dataclass(frozen=True, kw_only=True)
class Bohai(Spectrum):
    """The spectrum of the correlation σ² exp(−τ/T̄) cos(5.33 τ/T̄), from one of two heights.

    Examples
    --------
    >>> from crestline.linear import Bohai
    >>> spectrum = Bohai(mean_period=5, h1_percent=2.5)
    """

    mean_period: float
    """The mean wave period T̄, in s."""
    hs: float | None = None
    """Hm0, in m."""
    h1_percent: float | None = None
    """The height that 1% of the waves exceed, in m: σ² = 0.0276 H1%²."""

    def __post_init__(self) -> None:
        _require_sizes(**asdict(self))
        if (self.hs is None) == (self.h1_percent is None):
            raise SettingError("hs", "give exactly one of hs and h1_percent")

    def density(self, omega: ArrayLike, depth: float = math.inf) -> Floats:
        w = np.asarray(omega, dtype=float)
        variance = 0.0276 * self.h1_percent**2 if self.h1_percent else (self.hs or 0) ** 2 / 16
        alpha, beta = 1 / self.mean_period, 5.33 / self.mean_period
        lobes = 1 / (alpha**2 + (beta + w) ** 2) + 1 / (alpha**2 + (beta - w) ** 2)
        return np.where(w < 0, 0.0, variance * alpha / math.pi * lobes)

    def peaks(self) -> tuple[float, ...]:
        return (5.33 / self.mean_period,)

    def notes(self) -> tuple[str, ...]:
        return (
            "The Bohai spectrum falls as ω⁻² and does not vanish at ω = 0, so kinematics depend "
            "on both ends of the band, without a limit.",
        )


SPECTRA: dict[str, type] = {
    "pierson_moskowitz": PiersonMoskowitz,
    "jonswap": Jonswap,
    "jonswap_goda": JonswapGoda,
    "tma": Tma,
    "torsethaugen": Torsethaugen,
    "ochi_hubble": OchiHubble,
    "chinese_port_code": ChinesePortCode,
    "bohai": Bohai,
}
BY_HM0_AND_TP = ["jonswap", "pierson_moskowitz", "tma", "torsethaugen"]
"""Those that a height and a period of an archive define."""


def _require_sizes(**values: float | None) -> None:
    """Heights in m and periods in s, from a flume's to far beyond any sea's."""
    require_positive(**values)
    require_between(1e-6, 1000, **values)


def _wave_system(omega: ArrayLike, hm0: float, tp: float, *, tail: float = 5) -> Floats:
    """The spectrum ∝ x^−tail exp(−tail / 4x⁴), x = ω/ωp, that has exactly this Hm0."""
    x = np.maximum(np.asarray(omega, dtype=float) * tp / math.tau, 1e-9)
    shape = (tail - 1) / 4
    log_scale = math.log(4) + shape * math.log(tail / 4) - math.lgamma(shape)
    return (hm0 / 4) ** 2 * tp / math.tau * np.exp(log_scale - tail * (np.log(x) + x**-4 / 4))


def _enhancement(
    omega: ArrayLike, tp: float, gamma: float, below: float = 0.07, above: float = 0.09
) -> Floats:
    offset = np.asarray(omega, dtype=float) * tp / math.tau - 1
    return gamma ** np.exp(-0.5 * (offset / np.where(offset <= 0, below, above)) ** 2)


def _integral(shape: Callable[[Floats], Floats], tp: float) -> float:
    omega, width = gauss_rule(panel_edges([math.tau / tp]))
    return float(shape(omega) @ width)


@lru_cache(maxsize=64)
def _area(spectrum: Jonswap, depth: float) -> float:
    return _integral(lambda omega: spectrum._shape(omega, depth), spectrum.tp)
