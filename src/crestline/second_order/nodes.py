"""Frequencies, and the variance that each one carries, to stand for a spectrum."""

import numpy as np

from crestline.core.arrays import Floats
from crestline.errors import SettingError
from crestline.linear.dispersion import cosh_ratio, wavenumber
from crestline.linear.integration import gauss_rule
from crestline.linear.sea_state import SeaState

_ORDER = 4


def midpoints(sea_state: SeaState, count: int) -> tuple[Floats, Floats]:
    """The middles of equal steps across the band, each with S(ω) Δω."""
    low, high = sea_state.band
    step = (high - low) / count
    omega = low + step * (np.arange(count) + 0.5)
    variance = sea_state.density(omega) * step
    if not variance.any():
        raise SettingError("components", f"{count} midpoints all miss the spectrum; give more")
    return omega, variance


def gauss_nodes(sea_state: SeaState, z: Floats, count: int) -> tuple[Floats, Floats]:
    """At most `count` nodes of a composite Gauss rule whose weight function is the spectrum.

    Such a rule takes up the spectrum's peaks and roughness exactly, so that its error comes from
    the transfer functions alone. Its weights are positive, as variances must be.
    """
    edges = panels(sea_state, z, count // _ORDER)
    omega, width = gauss_rule(np.union1d(edges, sea_state.edges()))
    mass = sea_state.density(omega) * width
    matters = mass > 1e-60 * mass.sum()
    omega, mass = omega[matters], mass[matters]
    used, panel = np.unique(np.searchsorted(edges[1:-1], omega), return_inverse=True)
    start, length = edges[used], np.diff(edges)[used]
    x = (omega - start[panel]) / length[panel]
    total = np.bincount(panel, mass)

    # Stieltjes' recurrence gives each panel's Jacobi matrix, and that its rule (Golub–Welsch).
    jacobi = np.zeros((used.size, _ORDER, _ORDER))
    before, now, beta = np.zeros_like(x), np.sqrt(mass / total[panel]), np.zeros(used.size)
    for n in range(_ORDER):
        alpha = jacobi[:, n, n] = np.bincount(panel, x * now**2)
        if n + 1 < _ORDER:
            after = (x - alpha[panel]) * now - beta[panel] * before
            beta = jacobi[:, n + 1, n] = np.sqrt(np.bincount(panel, after**2))
            before, now = now, after / np.where(beta > 1e-12, beta, np.inf)[panel]
    roots, vectors = np.linalg.eigh(jacobi)
    shares = vectors[:, 0] ** 2
    real = shares > 1e-20  # A panel that the spectrum barely enters supports fewer nodes.
    return (start[:, None] + length[:, None] * roots)[real], (total[:, None] * shares)[real]


def panels(sea_state: SeaState, z: Floats, count: int) -> Floats:
    """Edges that crowd where the variance of some quantity is.

    The difference terms have a kink or a narrow ridge along ωi = ωj. Its error goes as
    ∫ S² (spacing)² dω, which is least when the nodes' density goes as S^(2/3).
    """
    edges = sea_state.edges()
    omega, width = gauss_rule(edges)
    density = sea_state.density(omega)
    k = wavenumber(omega, sea_state.depth)

    def shares(weight: Floats) -> Floats:
        nodes = (weight ** (2 / 3) * width).reshape(edges.size - 1, -1).sum(axis=1)
        return nodes / (nodes.sum() or 1.0)

    levels = [shares(density * (k * cosh_ratio(k, at, sea_state.depth)) ** 2) for at in z]
    blend = 0.3 * shares(density) + 0.4 * shares(density * k) + 0.2 * np.mean(levels, axis=0)
    # Where the spectrum is weak the transfer functions may be large, so no range goes without.
    blend += 0.05 * shares((density > 1e-12 * density.max()) * 1.0)
    blend += 0.05 * shares((density > 1e-6 * density.max()) * omega**-1.5)
    cumulative = np.append(0, blend.cumsum())
    inner = np.interp(np.arange(1, count) / count * cumulative[-1], cumulative, edges)
    return np.concatenate([edges[:1], inner, edges[-1:]])
