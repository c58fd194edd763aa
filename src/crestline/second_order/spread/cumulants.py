"""The cumulants of a directional sea's elevation, velocities and accelerations.

The variance, and all terms that have the first order in them, are double sums over frequency. They
are taken on fine nodes, as convolutions in the heading. Only tr F³ and tr F⁴ need matrices. They
are small, so coarser nodes will do.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy import fft

from crestline.core.arrays import Floats
from crestline.linear.dispersion import cosh_ratio
from crestline.linear.kinematics import surface_velocity
from crestline.second_order.forms import Form, by_quantity, standardised
from crestline.second_order.spread.kernels import SIGNS, AngularKernels, Modes
from crestline.second_order.spread.nodes import DirectionalNodes
from crestline.second_order.spread.terms import AXES, HeadingBasis, directional_forms
from crestline.second_order.transfer import bound_wave


def directional_statistics(
    fine: Sequence[DirectionalNodes],
    coarse: Sequence[DirectionalNodes],
    depth: float,
    z: Floats,
    size: int,
) -> Floats:
    """On (STATISTICS, quantity, sea, z). All seas have the same frequencies and headings."""
    if not fine[0].is_spread:
        each = (map(standardised, directional_forms(x, depth, z, size)) for x in fine)
        return np.stack([by_quantity(list(rows), z.size) for rows in each], axis=2).transpose(
            3, 0, 2, 1
        )

    kernels, rough = (AngularKernels(x[0].omega, depth, x[0].modes) for x in (fine, coarse))
    waves, bases = kernels.waves, [HeadingBasis(nodes, size) for nodes in coarse]
    modes, few = kernels.elevation(), rough.elevation().plain
    rows = [
        [np.add(_of_elevation(nodes, modes), _traces(basis.elevation(few)))]
        for nodes, basis in zip(fine, bases, strict=True)
    ]
    for level in z:
        modes, few = kernels.potential(level), rough.potential(level).plain
        first = surface_velocity(waves.omega, waves.k) * cosh_ratio(waves.k, level, depth)
        of_rate = (
            modes.squared
            * np.array([waves.omega[:, None] + x * waves.omega for x in SIGNS])[:, None] ** 2
        )
        for own, nodes, basis in zip(rows, fine, bases, strict=True):
            traces = map(_traces, basis.flow(few, rough.waves, level, depth))
            own += map(np.add, _of_flow(nodes, modes, of_rate, waves.k, first), traces)

    linear, second, k3, k4 = by_quantity(np.swapaxes(rows, 0, 1), z.size).transpose(3, 0, 2, 1)
    k2 = np.where(linear + second > 1e-150, linear + second, np.nan)
    mean, set_down = np.zeros_like(k2), bound_wave(waves, waves, -1, depth).elevation
    mean[0] = np.array([2 * set_down @ nodes.variance for nodes in fine])[:, None]
    return np.array([np.nan_to_num(k2**0.5), k3 / k2**1.5, k4 / k2**2, mean, second / k2])


def _traces(form: Form) -> list[float]:
    _, _, k3, k4 = replace(form, h=0 * form.h).cumulants()
    return [0.0, 0.0, k3 * form.scale**3, k4 * form.scale**4]


def _of_elevation(nodes: DirectionalNodes, modes: Modes) -> list[float]:
    """The first and the second order's variance, and their joint terms in κ3 and κ4."""
    w = nodes.variance[:, None] * nodes.shares
    pushed, square = (_convolved(x, w[None]).sum(axis=0)[0] for x in modes)
    return [w.sum(), 4 * np.vdot(w, square), 6 * np.vdot(w, pushed), 48 * np.vdot(w, pushed**2)]


def _of_flow(
    nodes: DirectionalNodes, modes: Modes, of_rate: Floats, k: Floats, first: Floats
) -> Iterator[list[float]]:
    """The same for the velocity and the acceleration, along each axis in turn.

    The kernels are P± (κi ± κj), where κ is the wave vector's part along the axis.
    """
    w, omega = nodes.variance[:, None] * nodes.shares, nodes.omega[:, None]
    signs = np.reshape(SIGNS, (2, 1, 1, 1))
    for axis in AXES:
        kappa, h = np.outer(k, axis(nodes.heading)), np.outer(first, axis(nodes.heading))
        waves = w * h * omega ** np.arange(3)[:, None, None]
        own, other = np.split(_convolved(modes.plain, np.vstack([waves, kappa * waves])), 2, axis=1)
        sums, differences = kappa * own + signs * other
        pushed = sums[0] + differences[0]
        of_rates = omega * (differences[1] - sums[1]) - differences[2] - sums[2]
        for squared, part, product, skew in (
            (modes.squared, h, pushed, 6),
            (of_rate, omega * h, of_rates, 0),
        ):
            spread = _convolved(squared, np.array([w, w * kappa]))
            square = kappa * spread[:, 0].sum(axis=0) + spread[0, 1] - spread[1, 1]
            sizes = part**2, 8 * kappa * square, skew * part * product, 48 * product**2
            yield [float(np.vdot(w, size)) for size in sizes]


def _convolved(modes: Floats, masses: Floats) -> Floats:
    """Σ K(ωi, ωj, θ − θ′) m(ωj, θ′), from (item, ω, θ) to (sign, item, ω, θ)."""
    columns = np.ascontiguousarray(fft.rfft(masses)[..., : modes.shape[1]].T).view(float)
    lines = (modes @ columns).view(complex).transpose(0, 3, 2, 1)
    return fft.irfft(lines, masses.shape[-1], norm="forward")
