"""The flow at points that move, from series at a few fixed places, by Chebyshev's polynomials."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebpts2, chebvander

from crestline.core.arrays import Floats
from crestline.core.compiled import compiled
from crestline.linear.dispersion import cosh_ratio

_DEEPEST = 11_000.0
_MOST_LEVELS = 48


@dataclass(frozen=True)
class WaterColumn:
    """Levels from the bed to still water, evenly spread in log(1 − z/`layer`) and so crowded."""

    depth: float
    layer: float
    count: int

    @cached_property
    def levels(self) -> Floats:
        return -self.layer * np.expm1(self._span * (1 - chebpts2(self.count)) / 2)

    @cached_property
    def to_terms(self) -> Floats:
        """The matrix from values at the levels to the terms of their polynomial."""
        return _to_terms(self.count)

    def weights(self, z: Floats) -> Floats:
        """What each level's value counts at z, on (z, level)."""
        return chebyshev_weights(self._place(z), self.count)

    def evaluate(self, tables: list[Floats], z: Floats) -> list[Floats]:
        """Series whose terms are on (term, *shape), at the levels z on (point, *shape)."""
        shape = (len(z), *tables[0].shape[1:])
        place = np.ascontiguousarray(np.broadcast_to(self._place(z), shape)).reshape(len(z), -1)
        flat = (np.ascontiguousarray(terms).reshape(self.count, -1) for terms in tables)
        return [_clenshaw(terms, place).reshape(shape) for terms in flat]

    @property
    def _span(self) -> float:
        return math.log1p(self.depth / self.layer)

    def _place(self, z: Floats) -> Floats:
        place = np.log(self.layer - z)
        place *= -2 / self._span
        return np.add(place, 1 + 2 * math.log(self.layer) / self._span, out=place)


@lru_cache(maxsize=64)
def column_for(wavenumber: float, depth: float, tolerance: float) -> WaterColumn:
    """The fewest levels that give the decay of every wave up to this wavenumber."""
    k = wavenumber * np.geomspace(1e-4, 1, 40)
    for count in range(6, _MOST_LEVELS + 1):
        column = WaterColumn(min(depth, _DEEPEST), 4 / wavenumber, count)
        terms = column.to_terms @ cosh_ratio(k, column.levels[:, None], depth)
        if np.abs(terms[-2:]).max() < tolerance:
            break
    return column


def along(x: Any, wavenumber: float, value_at: Callable[[float], list[Any]]) -> list[Any]:
    """Some series at the distances x, which may move, from their values at fixed ones."""
    low, high = float(np.min(x)), float(np.max(x))
    if low == high:
        return value_at(low)
    count = math.ceil(0.75 * wavenumber * (high - low)) + 8
    place = (2 * x - low - high) / (high - low)
    weights = np.moveaxis(chebyshev_weights(place, count), -1, 0)
    total: Any = 0.0
    for weight, node in zip(weights, chebpts2(count), strict=True):
        values = value_at((low + high + node * (high - low)) / 2)
        total = total + np.array([weight * value for value in values])
    return list(total)


def chebyshev_weights(place: Floats, count: int) -> Floats:
    """What the values at so many of Chebyshev's points count, at these places in [−1, 1]."""
    return chebvander(place, count - 1) @ _to_terms(count)


def _to_terms(count: int) -> Floats:
    return np.linalg.inv(chebvander(chebpts2(count), count - 1))


@compiled
def _clenshaw(terms: Floats, place: Floats) -> Floats:
    """Σ terms[n] Tn(place), a short stretch of time at once so that the terms stay in the cache."""
    found, size = np.empty_like(place), 256
    later, last = np.empty(size), np.empty(size)
    for start in range(0, place.shape[1], size):
        for point in range(len(place)):
            x, total = place[point, start : start + size], found[point, start : start + size]
            later[:] = last[:] = 0.0
            for n in range(len(terms) - 1, 0, -1):
                term = terms[n, start : start + size]
                for t in range(x.size):
                    later[t], last[t] = term[t] + 2 * x[t] * later[t] - last[t], later[t]
            term = terms[0, start : start + size]
            for t in range(x.size):
                total[t] = term[t] + x[t] * later[t] - last[t]
    return found
