"""A spectrum at a site, cut to the band in which it is used."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crestline.core.arrays import Floats
from crestline.core.checks import require_band
from crestline.errors import SettingError
from crestline.linear.dispersion import GRAVITY
from crestline.linear.integration import gauss_rule, panel_edges
from crestline.linear.spectra import Spectrum
from crestline.linear.tabulated import TabulatedSpectrum

_LEAST_SHARE = 0.05
_INFRAGRAVITY_RAD_S = 0.2


@dataclass(frozen=True, kw_only=True)
class SeaState:
    """Long-crested random waves in water of constant depth.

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

    def __post_init__(self) -> None:
        if not self.depth > 0:
            raise SettingError(
                "depth", f"{self.depth!r} is impossible; give a depth above zero, or .inf"
            )
        require_band(band_rad_s=self.band_rad_s)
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
