"""A sea on the harmonics of one period, and the bound waves that pairs of them force.

On harmonics of one fundamental, every pair's sum and difference is a harmonic too. So the double
sum is gathered line by line, with nothing left out, and one inverse FFT gives the series.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple, Self

import numpy as np

from crestline.core.arrays import Complexes, Floats
from crestline.linear.dispersion import cosh_ratio
from crestline.linear.headings import Headings
from crestline.linear.integration import gauss_rule
from crestline.linear.kinematics import upward_share
from crestline.linear.sea_state import SeaState
from crestline.second_order.transfer import (
    FreeWaves,
    difference_terms,
    free_waves,
    pair_terms,
    sum_terms,
)

_PAIRS_AT_ONCE = 16384


@dataclass(frozen=True, kw_only=True, eq=False)
class Harmonics:
    """A sea on the frequencies `step` × (`lowest`, `lowest` + 1, …), which repeats."""

    step: float
    lowest: int
    variance: Floats
    depth: float
    difference_sign: int = 1
    headings: Headings | None = None
    """Those of a sea whose waves do not all travel along the axis."""
    heading: Floats | None = None
    """That of each harmonic, once they are `drawn`."""

    def drawn(self, random: np.random.Generator) -> Self:
        """With one heading for each harmonic. Long crests along the axis take no random numbers."""
        if self.headings is None:
            return self
        return replace(self, heading=self.headings.draw(self.waves.omega, self.variance, random))

    @cached_property
    def waves(self) -> FreeWaves:
        return free_waves(self.step * np.arange(self.lowest, self.highest + 1), self.depth)

    @property
    def highest(self) -> int:
        return self.lowest + self.variance.size - 1

    @property
    def period(self) -> float:
        return math.tau / self.step


class Line(NamedTuple):
    """The pairs of waves that force one harmonic."""

    harmonic: int
    one: slice
    other: slice
    is_sum: bool
    coefficients: Floats
    """On (the elevation and then the velocity of each level, pair)."""


def harmonics(sea_state: SeaState, step: float, *, difference_sign: int = 1) -> Harmonics:
    """Each harmonic carries the variance of its own cell, so none is lost however rough S is."""
    low, high = sea_state.band
    lowest = max(round(low / step), 1)
    cuts = step * (np.arange(lowest, max(round(high / step), lowest)) + 0.5)
    omega, width = gauss_rule(np.union1d(sea_state.edges(), cuts))
    mass = sea_state.density(omega) * width
    return Harmonics(
        step=step,
        lowest=lowest,
        variance=np.bincount(np.searchsorted(cuts, omega), mass, cuts.size + 1).astype(float),
        depth=sea_state.depth,
        difference_sign=difference_sign,
        headings=sea_state._headings,
    )


def forced_lines(grid: Harmonics, z: Floats, *, upward: bool = False) -> Iterator[Line]:
    """Every second-order line, computed a few at a time so that memory stays small.

    The velocity is the horizontal one, or else the `upward` one over i. With headings, it is that
    along the axis at every level, then that across it, and then perhaps the `upward` one.
    """
    n = grid.variance.size
    differences = [(m, slice(m, n), slice(0, n - m)) for m in range(n)]
    sums = []
    for m in range(2 * n - 1):
        first, last = (m + 1) // 2, min(m, n - 1)
        backwards = slice(m - first, m - last - 1 if m > last else None, -1)
        sums.append((2 * grid.lowest + m, slice(first, last + 1), backwards))
    for is_sum, lines in ((False, differences), (True, sums)):
        ends = np.cumsum([one.stop - one.start for _, one, _ in lines]) // _PAIRS_AT_ONCE
        for _, group in groupby(zip(ends, lines, strict=True), key=lambda item: item[0]):
            yield from _evaluated(grid, z, [line for _, line in group], is_sum, upward)


def standard_normals(random: np.random.Generator, sets: int, count: int) -> Complexes:
    """Complex normals of unit mean square: random amplitudes as well as random phases."""
    return random.standard_normal((sets, 2 * count)).view(complex) / math.sqrt(2)


def _evaluated(
    grid: Harmonics, z: Floats, lines: list[tuple[int, slice, slice]], is_sum: bool, upward: bool
) -> Iterator[Line]:
    index = np.arange(grid.variance.size)
    i, j = (np.concatenate([index[line[side]] for line in lines]) for side in (1, 2))
    one, other = grid.waves.take(i), grid.waves.take(j)
    k: Floats
    if grid.headings is None:
        elevation, velocity = (sum_terms if is_sum else difference_terms)(one, other, grid.depth)
        k = one.k + other.k if is_sum else one.k - other.k
        flow = [velocity * cosh_ratio(k, z[:, None], grid.depth)]
    else:
        assert grid.heading is not None
        pairs = one, other, grid.heading[i], grid.heading[j], 1 if is_sum else -1, grid.depth
        elevation, velocity, k = pair_terms(*pairs, is_spread=grid.headings.is_spread)
        flow = list(velocity[: 2 + upward, None] * cosh_ratio(k, z[:, None], grid.depth))
    if upward:
        flow[-1] *= upward_share(k, z[:, None], grid.depth)
    table = np.vstack([elevation, *flow])
    # Each pair of unlike waves stands for both of its orders.
    table *= np.where(i == j, 1.0, 2.0) * (1 if is_sum else grid.difference_sign)
    table[np.abs(table) < 1e-150] = 0.0  # Subnormal numbers make products crawl.
    parts = np.split(table, np.cumsum([a.stop - a.start for _, a, _ in lines])[:-1], axis=1)
    for line, part in zip(lines, parts, strict=True):
        yield Line(*line, is_sum, np.ascontiguousarray(part))


def paired(
    grid: Harmonics, amplitudes: Complexes, lines: Iterable[Line]
) -> Iterator[tuple[Line, Complexes]]:
    """Each line with its pairs' products on (pair, realisation), without the ensemble's mean."""
    a = np.ascontiguousarray(amplitudes.T)
    conjugate = a.conj()
    for line in lines:
        products = a[line.one] * (a if line.is_sum else conjugate)[line.other]
        if line.harmonic == 0:
            products -= 2 * grid.variance[:, None]
        yield line, products


def gathered(grid: Harmonics, amplitudes: Complexes, lines: Iterable[Line]) -> Complexes:
    """The second-order amplitudes on (row, realisation, harmonic)."""
    total = np.empty(0, complex)
    for line, products in paired(grid, amplitudes, lines):
        if not total.size:
            total = np.zeros(
                (2 * grid.highest + 1, len(line.coefficients), len(amplitudes)), complex
            )
        total[line.harmonic] += (line.coefficients @ products.view(float)).view(complex)
    return np.ascontiguousarray(total.transpose(1, 2, 0))
