"""A random sea as a `FlowGrid`.

The waves are summed only on a few verticals and levels, at Chebyshev's points. Two products with
fixed matrices then carry each instant to the finer, even grid.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebpts2
from scipy.linalg import block_diag

from crestline.core.arrays import Floats
from crestline.fields.field import Probe
from crestline.fields.grid import SLOPE, SURFACE, FlowGrid, even_levels
from crestline.linear.field import LinearField
from crestline.linear.interpolation import WaterColumn, chebyshev_weights, column_for


@dataclass(frozen=True, kw_only=True)
class SeaMesh:
    low: float
    high: float
    """The range of x that it covers."""
    wavenumber: float
    """That of the shortest wave."""
    depth: float
    tolerance: float
    """The error in the shortest wave's flow. That of the whole sea is far smaller."""

    @cached_property
    def column(self) -> WaterColumn:
        return column_for(self.wavenumber, self.depth, self.tolerance)

    @cached_property
    def x(self) -> Floats:
        reach = self.wavenumber * self._width / 4
        errors = (n * math.log(reach) - math.lgamma(n + 1) for n in count(2))
        size = next(n for n, log in enumerate(errors, 2) if log < math.log(self.tolerance / 2))
        return self.low + self._width * (1 + chebpts2(size)) / 2

    def sampled(self, field: LinearField, *, stretched: bool) -> Any:
        """A field whose realisations are the verticals, on (4, level + 2, vertical, time)."""
        probe = Probe(0.0, 0.0, self.column.levels[:, None, None])
        (u, _, w), (du, _, dw) = field.flow(probe)
        rows = np.zeros((4, len(u) + 2, *u.shape[1:]), u.dtype)
        for row, values in zip(rows, (u, w, du, dw), strict=True):
            row[:SLOPE] = values
        if not stretched:
            (u, _, w), (du, _, dw) = field.slope(probe)
            rows[:, SLOPE] = u[0], w[0], du[0], dw[0]
        rows[0, SURFACE] = field.elevation()
        return rows

    def grid(self, coarse: Floats, *, stretched: bool) -> FlowGrid:
        """From those values, on (time, vertical, 4, level + 2)."""
        across, down = self._refining
        times, verticals = coarse.shape[:2]
        deep = coarse.reshape(-1, coarse.shape[-1]) @ down
        table = across @ deep.reshape(times, verticals, -1)
        return FlowGrid(
            table.reshape(times, len(across), 4, -1),
            np.arange(times),
            np.full(times, self.low),
            self._width / (len(across) - 1),
            self.depth,
            self.column.layer,
            stretched,
        )

    @property
    def values(self) -> int:
        """How many an instant of the even grid holds."""
        across, down = self._refining
        return 4 * len(across) * down.shape[1]

    @property
    def _width(self) -> float:
        return max(self.high - self.low, 1e-6 / self.wavenumber)

    @cached_property
    def _refining(self) -> tuple[Floats, Floats]:
        # A cubic through points that are this many radians apart errs by the tolerance.
        radians = (self.tolerance / 0.024) ** 0.25
        column = self.column
        spans = self._width, column.layer * math.log1p(self.depth / column.layer)
        across, down = (max(math.ceil(self.wavenumber * x / radians) + 1, 4) for x in spans)
        levels = even_levels(self.depth, column.layer, down)
        return (
            chebyshev_weights(np.linspace(-1, 1, across), self.x.size),
            np.ascontiguousarray(block_diag(column.weights(levels), 1, 1).T),
        )
