"""Morison's equation with the drag linearised (Borgman 1967), for spectra.

All levels of a long-crested sea move together. So a shear or a moment integrates the transfer
function over depth and then squares it; it never integrates the spectrum.
"""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erf

from crestline.core.arrays import Complexes, Floats
from crestline.fields.field import WaveField
from crestline.linear.field import LinearField
from crestline.linear.quadrature import spectral_rule
from crestline.linear.sea_state import SeaState
from crestline.linear.synthesis import Unsummed
from crestline.loads.morison import flow_at
from crestline.structures.frame import UP, Strips


@dataclass(frozen=True, eq=False)
class Frequencies:
    """A sea state on a quadrature rule. Transfer functions have frequency on their first axis.

    In a directional sea, each frequency is repeated for each of its `headings`.
    """

    omega: Floats
    density: Floats
    width: Floats
    headings: Floats | None = None
    mean_heading: float = 0.0
    """In radians. A current goes this way."""

    @classmethod
    def of(cls, sea_state: SeaState, cuts: ArrayLike = (), modes: int = 2) -> Self:
        """`cuts` are further frequencies at which to split the rule, such as round a resonance.

        The squared transfer functions may have so many Fourier `modes` in the heading.
        """
        omega, density, width = spectral_rule(sea_state, cuts)
        if (headings := sea_state._headings) is None:
            return cls(omega, density, width)
        heading, shares = headings.rule(modes, 2 * modes + 1)
        density = (density[:, None] * headings.mixture(omega) @ shares).ravel()
        omega, width = (np.repeat(x, heading.size) for x in (omega, width))
        return cls(omega, density, width, heading, math.radians(sea_state._askew))

    @property
    def distinct(self) -> Floats:
        """The frequencies of `spectrum`."""
        return self.omega[:: self._repeats]

    @property
    def parts(self) -> Floats:
        """What each wave gives to the flow along the axis, and perhaps to that across it."""
        if self.headings is None:
            return np.ones((1, self.omega.size))
        return np.tile([np.cos(self.headings), np.sin(self.headings)], self.distinct.size).round(15)

    @property
    def _repeats(self) -> int:
        return 1 if self.headings is None else self.headings.size

    def covariance(self, transfer: Any) -> Floats:
        """Of the `parts` of a flow that is on (point, frequency), on (point, part, part)."""
        products = self.parts[:, None] * self.parts * (self.density * self.width)
        return np.tensordot(np.abs(transfer) ** 2, products, (1, 2))

    def field(self, depth: float) -> LinearField:
        """The field that gives transfer functions, on (point, frequency), in place of series."""
        unit = np.ones(self.omega.size, complex)
        return LinearField(self.omega, unit, depth, Unsummed(self.omega.size))

    def spectrum(self, transfer: Any) -> Floats:
        each = (np.abs(transfer).T ** 2 * self.density).T
        return each.reshape(self.distinct.size, self._repeats, *each.shape[1:]).sum(axis=1).clip(0)

    def std(self, transfer: Any) -> Floats:
        return np.sqrt(self.width[:: self._repeats] @ self.spectrum(transfer))

    def crossing_rate(self, transfer: Any) -> Floats:
        """Rice's rate of up-crossings of the mean, in Hz."""
        rate = self.std((transfer.T * self.omega).T)
        return rate / np.maximum(self.std(transfer), 1e-300) / math.tau


def linearised_drag(std: ArrayLike, current: float) -> tuple[Floats, Floats]:
    """The mean of v|v| and its best slope, 2 E|v|, for a Gaussian v = current + u.

    With no current the slope is √(8/π) σu.
    """
    sigma = np.asarray(std, dtype=float)
    r = np.clip(current / np.maximum(sigma, 1e-150), -30, 30)
    bell, odd = math.sqrt(2 / math.pi) * np.exp(-r * r / 2), erf(r / math.sqrt(2))
    mean = (sigma**2 + current**2) * odd + current * sigma * bell
    return mean, 2 * (sigma * bell + current * odd)


def fitted_drag(current: Floats, across: Floats, covariance: Floats) -> tuple[Floats, Floats]:
    """The mean of |v|v, and its best slopes, for v = `current` + `across` u with a Gaussian u.

    They are on (point, v), and on (point, v, u) as `across` is.
    """
    count = covariance.shape[-1]
    least = 1e-10 * (np.trace(covariance, axis1=1, axis2=2) + (current**2).sum(axis=1)) + 1e-200
    root = np.linalg.cholesky(covariance + least[:, None, None] * np.eye(count))
    normals, fit = _normals(count)
    v = current[..., None] + across @ root @ normals
    fits = (np.sqrt((v * v).sum(axis=1, keepdims=True)) * v) @ fit
    return fits[..., 0], fits[..., 1:] @ np.linalg.inv(root)


@cache
def _normals(count: int) -> tuple[Floats, Floats]:
    """The drag has a kink, for which even steps do better than Gauss's."""
    steps = np.linspace(-4.75, 4.75, 20 if count < 3 else 14)
    normals = np.reshape(np.meshgrid(*[steps] * count), (count, -1))
    chance = np.exp(-(normals**2).sum(axis=0) / 2)
    return normals, (chance / chance.sum() * np.vstack([chance**0, normals])).T


def linearised_force(
    field: WaveField,
    sea: Frequencies,
    strips: Strips,
    current: float,
    *,
    diffraction: bool = False,
    axis: int = 0,
) -> Complexes:
    """The force along x, or along y for `axis` 1, on (point, 1 + frequency): mean and transfer.

    `field` is the sea's own, perhaps scaled. The strips are upright. In long crests, the flow
    across them then has the one component that Borgman's slope is for.
    """
    if strips.axis != UP:
        raise ValueError("the drag is linearised only on vertical tubes")
    (u, _, _), (a, _, _) = flow_at(field, strips, diffraction=diffraction)
    if sea.headings is not None:
        stream = current * np.array([[math.cos(sea.mean_heading), math.sin(sea.mean_heading)]])
        fits = fitted_drag(stream.round(15), np.eye(2), sea.covariance(u))
        mean, slopes = (strips.section.k_drag * x[:, axis] for x in fits)
        inertia = strips.section.k_inertia * a * sea.parts[axis]
        return np.column_stack([mean, inertia + slopes @ sea.parts * u])
    mean, slope = (
        strips.section.k_drag * x[:, None] for x in linearised_drag(sea.std(u.T), current)
    )
    return np.hstack([mean, strips.section.k_inertia * a + slope * u])
