"""A directional sea's quantities as the matrices of `forms`, on a few hundred variables.

In a spread sea, each frequency has a few trigonometric polynomials that are orthonormal under its
spreading, and the kernels are projected on them. They follow a spreading however narrow it is, and
hold the first order exactly. Long-crested systems need only their own headings.
"""

from collections.abc import Iterator

import numpy as np
from scipy import fft

from crestline.core.arrays import Floats
from crestline.linear.dispersion import cosh_ratio
from crestline.linear.kinematics import surface_velocity
from crestline.second_order.forms import Form, rate_form, value_form
from crestline.second_order.spread.kernels import SIGNS, AngularKernels
from crestline.second_order.spread.nodes import DirectionalNodes
from crestline.second_order.transfer import Coefficients, FreeWaves, free_waves, pair_terms

AXES = (np.cos, np.sin)
"""What a wave of some heading gives to the in-line flow, and to the cross flow."""


def directional_forms(
    nodes: DirectionalNodes, depth: float, z: Floats, size: int
) -> Iterator[Form]:
    """The elevation, and then at each level the velocity and acceleration along each of `AXES`.

    `size` is the number of polynomials.
    """
    if not nodes.is_spread:
        yield from _of_long_crests(nodes, depth, z)
        return
    kernels, basis = AngularKernels(nodes.omega, depth, nodes.modes), HeadingBasis(nodes, size)
    yield basis.elevation(kernels.elevation().plain)
    for level in z:
        yield from basis.flow(kernels.potential(level).plain, kernels.waves, level, depth)


class HeadingBasis:
    def __init__(self, nodes: DirectionalNodes, size: int) -> None:
        self._omega, self._variance = (np.repeat(x, size) for x in (nodes.omega, nodes.variance))
        shares = np.maximum(nodes.shares, 0) + 1e-14
        root = np.sqrt(shares / shares.sum(axis=1, keepdims=True))
        cos, sin = (axis(nodes.heading) for axis in AXES)
        found = root[:, None]
        for n in range(1, size):
            new = (root * (cos, sin)[n - 1] if n < 3 else found[:, n - 2] * cos)[:, None]
            for _ in range(2):
                new = new - new @ found.swapaxes(1, 2) @ found
            found = np.concatenate([found, new / np.linalg.norm(new, axis=2, keepdims=True)], 1)
        self._plain, *self._along = (
            fft.rfft(found * root[:, None] * part)[..., : nodes.modes + 1] for part in (1, cos, sin)
        )

    def elevation(self, modes: Floats) -> Form:
        pairs = (self._projected(self._plain, kernel) for kernel in modes)
        return value_form(Coefficients(self._plain[..., 0].real.ravel(), *pairs), self._variance)

    def flow(self, modes: Floats, waves: FreeWaves, z: float, depth: float) -> Iterator[Form]:
        first = surface_velocity(waves.omega, waves.k) * cosh_ratio(waves.k, z, depth)
        for along in self._along:
            halves = (self._projected(waves.k[:, None, None] * along, kernel) for kernel in modes)
            own = (first[:, None] * along[..., 0].real).ravel()
            terms = Coefficients(own, *(half + half.T for half in halves))
            yield value_form(terms, self._variance)
            yield rate_form(terms, self._omega, self._variance)

    def _projected(self, left: np.ndarray, modes: Floats) -> Floats:
        """Between these transformed functions and the plain ones, on (variable, variable)."""
        both_signs = np.where(np.arange(len(modes)), 2.0, 1.0)
        left, right = (
            np.ascontiguousarray(x).view(float) for x in (left * both_signs, self._plain)
        )
        kernel = np.repeat(modes.transpose(1, 2, 0), 2, axis=2)
        rows = [
            a @ (right * own[:, None]).reshape(-1, a.shape[1]).T
            for a, own in zip(left, kernel, strict=True)
        ]
        return np.concatenate(rows)


def _of_long_crests(nodes: DirectionalNodes, depth: float, z: Floats) -> Iterator[Form]:
    omega, heading = (x.ravel() for x in np.meshgrid(nodes.omega, nodes.heading, indexing="ij"))
    waves, variance = free_waves(omega, depth), (nodes.variance[:, None] * nodes.shares).ravel()
    ends = waves.take(np.s_[:, None]), waves, heading[:, None], heading
    pairs = [pair_terms(*ends, sign, depth, is_spread=False) for sign in SIGNS]
    yield value_form(Coefficients(omega**0, *(pair.elevation for pair in pairs)), variance)
    for level in z:
        first = surface_velocity(omega, waves.k) * cosh_ratio(waves.k, level, depth)
        for n, axis in enumerate(AXES):
            bound = (pair.velocity[n] * cosh_ratio(pair.k, level, depth) for pair in pairs)
            terms = Coefficients(first * axis(heading).round(15), *bound)
            yield value_form(terms, variance)
            yield rate_form(terms, omega, variance)
