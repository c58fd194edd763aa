"""Complex amplitudes of wind and waves, drawn from their joint spectral matrix.

With spectra scaled to one, the matrix is [[R, c], [cᵀ, 1]]: R among the winds, and c between each
and the elevation. Take R = L Lᵀ and v = L⁻¹c. The matrix is valid when q = vᵀv ≤ 1, and then

    u = L (ξ + v (η − vᵀξ / (1 + √(1 − q))))

has it, for independent unit phasors ξ and η. This needs one Cholesky factor, holds at q = 1, where
the joint matrix has none, and leaves the waves and the turbulence as they are when c changes.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dtrtrs

from crestline._arrays import Complexes, Floats
from crestline.linear._description import sea_parameters
from crestline.linear._dispersion import cosh_ratio, wavenumber
from crestline.linear._sea_state import SeaState
from crestline.wind._checks import check_field
from crestline.wind._coupling import (
    potential_flow_ratio,
    significant_height,
    wei_coherence,
)
from crestline.wind._settings import Synthesis, Wind

_BLOCK_ELEMENTS = 2**17  # A block of matrices that stays in the processor's cache.
_NEGLIGIBLE = 30.0  # exp(−30) = 1e-13. Far smaller terms would be subnormal, and slow.
_LEAST_EIGENVALUE = 1e-10


@dataclass(frozen=True)
class Draw:
    """Amplitudes by harmonic, and then by point."""

    elevation: Complexes
    wind: Complexes
    independent_wind: Complexes
    """The same turbulence, with no regard to the waves."""
    coupling: Floats
    """The wind's part that follows the elevation, over the turbulence's amplitude."""
    excess: Floats
    """q of each harmonic, before any repair."""
    wind_repair: Floats
    """The largest change to R at each harmonic."""


class Field:
    """Wind at some points over a sea, on the harmonics of the duration."""

    def __init__(
        self, sea_state: SeaState, wind: Wind, y: Floats, heights: Floats, synthesis: Synthesis
    ) -> None:
        self.sea_state, self.wind, self.synthesis = sea_state, wind, synthesis
        self.y, self.heights = y, heights
        self.hs = significant_height(sea_state)
        check_field(sea_state, wind, heights, synthesis, "points" if y.any() else "heights")
        self.peak = math.tau / sea_parameters(sea_state)["tp"][0]
        self.spacing = math.tau / (synthesis.steps * synthesis.time_step)
        self.omega: Floats = self.spacing * np.arange(1, synthesis.steps // 2 + 1)
        self.wave_density = sea_state.density(self.omega)

    def draw(self, realisation: int = 0) -> Draw:
        # Coincident points would make R singular, so they share one series.
        (y, h), back = np.unique([self.y, self.heights], axis=1, return_inverse=True)
        seed, count, model = self.synthesis.seed, self.omega.size, self.synthesis.coherence
        eta = _phasors([seed, realisation, 0], (count,))
        xi = _phasors([seed, realisation, 1], (count, h.size))
        c: Floats = np.zeros(xi.shape)
        if model == "wei2025":
            c = wei_coherence(self.omega[:, None], h - self.hs, self.hs, self.peak)
            c[self.wave_density == 0] = 0
        alone, joint, q, repair = _correlate(self.omega, self.wind.decay_times(y, h), c, xi, eta)
        c /= np.sqrt(np.maximum(q, 1))[:, None]
        if model == "potential_flow":
            c = potential_flow_ratio(self.omega, h, self.sea_state, self.wind)
            joint += c * eta[:, None]
        size = np.sqrt(2 * self.spacing * self.wind.density(self.omega[:, None], h))
        back = back.ravel()
        waves = np.sqrt(2 * self.spacing * self.wave_density) * eta
        return Draw(waves, (size * joint)[:, back], (size * alone)[:, back], c[:, back], q, repair)

    def series(self, amplitudes: Complexes) -> Floats:
        """Σ Re(a exp(iωt)) at each time, with harmonics and times along the first axis."""
        steps = self.synthesis.steps
        lines = np.zeros((self.omega.size + 1, *amplitudes.shape[1:]), dtype=complex)
        lines[1:] = amplitudes / 2
        if steps % 2 == 0:
            lines[-1] *= math.sqrt(2)  # The Nyquist line has no mirror image, and half a bin.
        return np.fft.irfft(lines, steps, axis=0, norm="forward")

    def water_velocity(self, z: Floats) -> tuple[Floats, Complexes]:
        """Linear theory's horizontal and vertical velocity per unit elevation, at these levels."""
        w, depth = self.omega[:, None], self.sea_state.depth
        k = wavenumber(w, depth)
        horizontal = w * cosh_ratio(k, z, depth) / np.tanh(k * depth)
        return horizontal, 1j * horizontal * np.tanh(k * (z + depth))


def _phasors(key: list[int], shape: tuple[int, ...]) -> Complexes:
    return np.exp(1j * math.tau * np.random.default_rng(key).random(shape))


def _correlate(
    omega: Floats, decay: Floats, c: Floats, xi: Complexes, eta: Complexes
) -> tuple[Complexes, Complexes, Floats, Floats]:
    """Unit winds without and with the coherence c; q; and the size of R's repair."""
    alone, joint = xi.copy(), xi.copy()
    q, repair = np.zeros(omega.size), np.zeros(omega.size)
    nearest = decay[decay > 0].min(initial=math.inf)
    # Where even the nearest points are incoherent, L is the identity.
    (needed,) = np.nonzero((omega * nearest < _NEGLIGIBLE) | c.any(axis=1))
    # An even grid has few distinct distances, and the exponential costs as much as the factor.
    times, pairs = np.unique(decay, return_inverse=True)
    size = max(_BLOCK_ELEMENTS // decay.size, 1)
    for start in range(0, needed.size, size):
        rows = needed[start : start + size]
        exponent = omega[rows, None] * times
        terms = np.exp(-exponent, where=exponent < _NEGLIGIBLE, out=np.zeros_like(exponent))
        lower, repair[rows] = _factor(terms.take(pairs.reshape(decay.shape), axis=1))
        alone[rows] = joint[rows] = _times(lower, xi[rows])
        if (coupled := c[rows].any(axis=1)).any():
            at = rows[coupled]
            each = zip(lower[coupled], c[at], strict=True)
            v = np.array([dtrtrs(matrix, wanted, lower=1)[0] for matrix, wanted in each])
            q[at] = (v * v).sum(axis=1)
            shrink = 1 / np.sqrt(np.maximum(q[at], 1))
            along = shrink * (v * xi[at]).sum(axis=1) / (1 + np.sqrt(np.maximum(1 - q[at], 0)))
            joint[at] += c[at] * (shrink * (eta[at] - along))[:, None]  # L v is c.
    return alone, joint, q, repair


def _times(matrices: Floats, vectors: Complexes) -> Complexes:
    parts = matrices @ np.stack([vectors.real, vectors.imag], axis=-1)
    return parts[..., 0] + 1j * parts[..., 1]


def _factor(matrices: Floats) -> tuple[Floats, Floats]:
    """Cholesky factors, and the largest change that each matrix needed to have one.

    Davenport's coherence can be indefinite, because each pair of points has its own mean speed.
    """
    try:
        return np.linalg.cholesky(matrices), np.zeros(len(matrices))
    except np.linalg.LinAlgError:
        if len(matrices) > 1:
            halves = [_factor(half) for half in np.array_split(matrices, 2)]
            return np.concatenate([h[0] for h in halves]), np.concatenate([h[1] for h in halves])
    values, vectors = np.linalg.eigh(matrices[0])
    mended = (vectors * np.maximum(values, _LEAST_EIGENVALUE)) @ vectors.T
    mended /= np.sqrt(np.outer(mended.diagonal(), mended.diagonal()))
    return np.linalg.cholesky(mended)[None], np.abs(mended - matrices).max(axis=(1, 2))
