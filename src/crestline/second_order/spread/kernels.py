"""The pair coefficients as Fourier series in the angle between the two waves.

They depend on the headings only through that angle. So a sum over both headings is a convolution,
and its modes serve every spectrum and every spreading on the same frequencies.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss

from crestline.core.arrays import Floats
from crestline.linear.dispersion import cosh_ratio
from crestline.second_order.transfer import bound_wave, free_waves

SIGNS = (1, -1)
_VALUES_AT_ONCE = 2**14
_SHRINKS = 4


class Modes(NamedTuple):
    """Each is on (sum or difference, mode, omega, omega)."""

    plain: Floats
    squared: Floats


class AngularKernels:
    def __init__(self, omega: Floats, depth: float, modes: int) -> None:
        self.waves, self._depth = free_waves(omega, depth), depth
        angle, width = _angles(modes, self.waves.k)
        self._to_modes = np.cos(np.outer(np.arange(modes + 1), angle)) * width / math.pi
        self._pairs = i, j = np.triu_indices(omega.size)
        take, parts = (
            self.waves.take,
            np.array_split(np.arange(i.size), 1 + i.size * angle.size // _VALUES_AT_ONCE),
        )
        self._bound = [
            [
                bound_wave(take(i[some, None]), take(j[some, None]), sign, depth, angle)
                for some in parts
            ]
            for sign in SIGNS
        ]

    def elevation(self) -> Modes:
        return self._modes([[wave.elevation for wave in row] for row in self._bound], 1)

    def potential(self, z: float) -> Modes:
        """That of a difference changes its sign with the order of the pair."""
        rows = [[x.potential * cosh_ratio(x.k, z, self._depth) for x in row] for row in self._bound]
        return self._modes(rows, -1)

    def _modes(self, rows: list[list[Any]], mirror: int) -> Modes:
        (i, j), size = self._pairs, self.waves.omega.size
        place, signs = np.zeros((size, size), int), np.ones((size, size))
        place[i, j] = place[j, i] = np.arange(i.size)
        signs[j, i] = mirror
        plain, squared = (
            np.array(
                [np.hstack([self._to_modes @ (x**power).T for x in row]) for row in rows]
            ).take(place, -1)
            for power in (1, 2)
        )
        plain[1] *= signs
        return Modes(plain, squared)


def _angles(modes: int, k: Floats) -> tuple[Floats, Floats]:
    """Gauss's rule from 0 to π. Neighbouring frequencies have a narrow peak at 0."""
    even = np.linspace(0, math.pi, math.ceil(modes / 5) + 2)
    narrowest = max(float((np.diff(k) / k[1:]).min(initial=1)), 1e-5)
    count = max(math.ceil(math.log(even[1] / narrowest, _SHRINKS)), 1)
    shrinking = np.append(0, even[1] * float(_SHRINKS) ** np.arange(-count, 0))
    rules = []
    for edges, order in ((np.append(shrinking, even[1] / 2), 5), ([even[1] / 2, *even[1:]], 10)):
        (x, w), half = leggauss(order), np.diff(edges)[:, None] / 2
        rules.append([(np.array(edges)[:-1, None] + half * (1 + x)).ravel(), (half * w).ravel()])
    angle, width = np.hstack(rules)
    return angle, width
