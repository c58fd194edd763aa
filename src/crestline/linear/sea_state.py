"""A spectrum at a site, cut to the band in which it is used."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crestline.core.arrays import Floats
from crestline.core.checks import require_band
from crestline.errors import SettingError
from crestline.linear.dispersion import GRAVITY
from crestline.linear.headings import Headings
from crestline.linear.integration import gauss_rule, panel_edges
from crestline.linear.spectra import Spectrum
from crestline.linear.spreading import (
    USUAL_DIRECTION,
    MeasuredSpreading,
    Spreading,
    require_bearing,
)
from crestline.linear.systems import WaveSystems
from crestline.linear.tabulated import TabulatedSpectrum

_LEAST_SHARE = 0.05
_INFRAGRAVITY_RAD_S = 0.2


@dataclass(frozen=True, kw_only=True)
class SeaState:
    """Random waves in water of constant depth. They are long-crested unless they have a spreading.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState
    >>> sea = SeaState(spectrum=Jonswap(hs=8, tp=12), depth=70)
    >>> print(f"{sea.band[1]:.3f} rad/s")  # √(2g/Hs)
    1.566 rad/s
    """

    spectrum: Spectrum
    """The spectrum before the cut. It is not rescaled to the band."""
    depth: float
    """The still-water depth in m, or `inf`."""
    band_rad_s: tuple[float, float] | None = None
    """The band as given. `band` is the one in use."""
    direction: float | None = None
    """The mean bearing that the waves come from, in degrees clockwise from north. By default it is
    270, or that of the wave systems or of the measured spreading. Another turns the whole sea."""
    spreading: Spreading | MeasuredSpreading | None = None
    """How the waves spread about that direction. Wave systems have their own."""
    axis: float | None = None
    """In-line quantities are positive the way that waves from this bearing travel, and cross
    quantities to the left of that. By default it is the mean direction."""

    def __post_init__(self) -> None:
        if not self.depth > 0:
            raise SettingError(
                "depth", f"{self.depth!r} is impossible; give a depth above zero, or .inf"
            )
        require_band(band_rad_s=self.band_rad_s)
        require_bearing(direction=self.direction, axis=self.axis)
        if not isinstance(self.spreading, Spreading | MeasuredSpreading | None):
            raise SettingError("spreading", "must be a Spreading, as in Spreading(cos2s=10)")
        if self.spreading and isinstance(self.spectrum, WaveSystems):
            raise SettingError("spreading", "is given beside wave systems; give each its own")
        if self.band_rad_s is not None:
            object.__setattr__(self, "band_rad_s", tuple(map(float, self.band_rad_s)))
        if not self.variance_share >= _LEAST_SHARE:
            which = "the band" if self.band_rad_s else "the default band (cut at √(2g/Hs))"
            raise SettingError(
                "band_rad_s",
                f"{which} from {self.band[0]:.3g} to {self.band[1]:.3g} rad/s holds only "
                f"{self.variance_share:.1%} of the variance of a spectrum that peaks at "
                f"{self.spectrum.peaks()[0]:.3g} rad/s; check the sea's height and period, "
                "and Hz against rad/s",
            )

    @cached_property
    def hm0(self) -> float:
        """4 √m0 of the spectrum before the cut, in m."""
        return 4 * math.sqrt(self._variances(self._all_edges)[1].sum())

    @cached_property
    def band(self) -> tuple[float, float]:
        """The band in use, in rad/s: the given one, or a default that ends at √(2g/Hs)."""
        if self.band_rad_s is not None:
            return self.band_rad_s
        high = math.sqrt(2 * GRAVITY / (getattr(self.spectrum, "hs", None) or self.hm0))
        if not isinstance(self.spectrum, TabulatedSpectrum):
            return min(self.spectrum.peaks()) / 3, high
        # A table may hold swell far below its peak, so only drift and infragravity waves go.
        omega, variance = self._variances(self._all_edges)
        median = float(omega[np.searchsorted(variance.cumsum(), variance.sum() / 2)])
        table = self.spectrum.omega_rad_s
        return max(table[0], min(median / 3, _INFRAGRAVITY_RAD_S)), min(table[-1], high)

    @cached_property
    def variance_share(self) -> float:
        """The share of the spectrum's variance that lies in the band."""
        if self.band[0] >= self.band[1] or self.hm0 == 0:
            return 0.0
        return min(float(self._variances(self.edges())[1].sum()) / (self.hm0 / 4) ** 2, 1.0)

    @property
    def mean_direction(self) -> float:
        """The bearing that the waves in the band come from, on average by variance."""
        return self._own_direction if self.direction is None else float(self.direction)

    @cached_property
    def _headings(self) -> Headings | None:
        """As seen from the axis. None if all waves travel along it."""
        if not (self.spreading or self._askew or isinstance(self.spectrum, WaveSystems)):
            return None
        headings = self._from_north.turned(self._own_direction + self._askew)
        is_in_line = not headings.is_spread and (np.cos(headings.angles) > 1 - 1e-15).all()
        return None if is_in_line else headings

    @property
    def _in_line(self) -> float:
        return (self.mean_direction if self.axis is None else float(self.axis)) % 360

    @property
    def _crests(self) -> str:
        return "short" if self._headings and self._headings.is_spread else "long"

    @property
    def _askew(self) -> float:
        """The mean heading, in degrees anticlockwise from the axis."""
        return 0.0 if self.axis is None else (self.axis - self.mean_direction) % 360

    @cached_property
    def _from_north(self) -> Headings:
        return Headings.of(self.spectrum, self.depth, self.spreading)

    @cached_property
    def _own_direction(self) -> float:
        if not (isinstance(self.spreading, MeasuredSpreading) or hasattr(self.spectrum, "systems")):
            return USUAL_DIRECTION
        omega, variance = self._variances(self.edges())
        each = variance @ self._from_north.mixture(omega) * self._from_north.moments(1)[:, 1]
        # Equal and opposite systems have no mean, and then the first gives the axis.
        first = each.sum() if abs(each.sum()) > 1e-6 * variance.sum() else each[0]
        return round(-math.degrees(np.angle(first)), 9) % 360

    def _require_long_crests(self, what: str) -> None:
        if self._headings is not None:
            raise SettingError("sea_state", long_crests_needed(what))

    def density(self, omega: Floats) -> Floats:
        """S(ω) in m² s/rad at this depth, and zero outside the band."""
        inside = (self.band[0] <= omega) & (omega <= self.band[1])
        return np.where(inside, self.spectrum.density(omega, self.depth), 0.0)

    def edges(self) -> Floats:
        """Frequencies from end to end of the band, between which the density is smooth."""
        return np.unique(np.clip(np.append(self._all_edges, self.band), *self.band))

    @cached_property
    def _all_edges(self) -> Floats:
        edges = panel_edges(self.spectrum.peaks())
        if isinstance(self.spectrum, TabulatedSpectrum):
            return np.union1d(edges, self.spectrum.omega_rad_s)
        return edges

    def _variances(self, edges: Floats) -> tuple[Floats, Floats]:
        omega, width = gauss_rule(edges)
        return omega, self.spectrum.density(omega, self.depth) * width


def long_crests_needed(what: str) -> str:
    return (
        f"has waves of several directions, and {what} takes only one; give it a sea state with no "
        "`spreading`, `axis` or crossing `systems`"
    )
