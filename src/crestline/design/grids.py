"""The heights, periods and directions on which a design tabulates, and interpolation in them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy.interpolate import CubicSpline

from crestline.core.arrays import Floats
from crestline.design.brief import Brief
from crestline.linear.spreading import Spreading


@dataclass(frozen=True, eq=False)
class SeaGrid:
    """Each height has its own periods, even in their logarithm, so that no sea is too steep."""

    heights: Floats
    periods: Floats
    """On (height, period)."""

    @classmethod
    def between(cls, heights: Floats, shortest: Floats, longest: float, count: int) -> Self:
        return cls(heights, np.geomspace(shortest, max(longest, 1.4 * shortest.max()), count).T)

    def __iter__(self) -> Iterator[tuple[float, float]]:
        return (
            (h, t)
            for h, row in zip(self.heights.tolist(), self.periods.tolist(), strict=True)
            for t in row
        )

    def interpolate(self, values: Any, height: Floats, period: Floats) -> Floats:
        """From a row for each of its seas to one for each of these, by splines in the logarithms.

        Values go on as a straight line beyond its heights, and stay as they are beyond its periods.
        """
        nodes, x, count = np.log(self.heights), np.log(height), self.periods.shape[1]
        spline, inside = (
            CubicSpline(nodes, np.eye(nodes.size), bc_type="natural"),
            x.clip(nodes[0], nodes[-1]),
        )
        up = spline(inside) + (x - inside)[:, None] * spline(inside, 1)
        low, high = (up @ np.log(self.periods[:, [0, -1]])).T
        place = ((np.log(period) - low) / np.maximum(high - low, 1e-9)).clip(0, 1)
        along = CubicSpline(np.linspace(0, 1, count), np.eye(count))(place)
        weights = (up[:, :, None] * along[:, None]).reshape(len(x), -1)
        return np.tensordot(weights, values, 1)


@dataclass(frozen=True)
class Compass:
    """Even bearings round the circle."""

    count: int
    given: tuple[float, ...] | None
    """The bearings that a sea with no direction may come from, if not all."""
    spreading: Spreading | None

    @classmethod
    def of(cls, brief: Brief, count: int) -> Self:
        is_given, exposure = brief.conditions.direction is not None, brief.conditions.exposures[0]
        return cls(count, tuple(exposure.directions) if is_given else None, brief.model.spreading)

    @cached_property
    def bearings(self) -> Floats:
        first = self.given[0] % (360 / self.count) if self.given else 0
        return first + 360 / self.count * np.arange(self.count)

    @property
    def allowed(self) -> Floats:
        return np.array(self.given) % 360 if self.given else self.bearings

    def spread(self, squares: Floats, axis: int) -> Floats:
        """From variances in long crests from each bearing to those in the spread sea."""
        if self.spreading is None:
            return squares
        shares = self.spreading._pattern()[1]
        moments = np.fft.rfft(shares)[: self.count // 2 + 1].real
        lines = np.fft.rfft(np.moveaxis(squares, axis, -1)) * moments
        return np.moveaxis(np.fft.irfft(lines, self.count), -1, axis).clip(0)

    def pick(self, values: Floats, direction: Floats, turn: float = 0) -> tuple[Floats, Floats]:
        """From (sea, bearing, item) to (sea, item), at each sea's direction or else at its worst.

        Also gives that direction. The table's bearings count from `turn`.
        """
        known = np.isfinite(direction)
        found, bearing = np.empty((2, len(values), values.shape[2]))
        found[known] = (self._spline(direction[known] - turn)[:, None] @ values[known])[:, 0]
        bearing[known] = direction[known, None]
        each = self._spline(self.allowed - turn) @ values[~known]
        found[~known] = each.max(axis=1)
        # Of bearings that symmetry makes equal, the first is named.
        bearing[~known] = self.allowed[(each >= found[~known, None] * (1 - 1e-6)).argmax(axis=1)]
        return found.clip(0), bearing

    @cached_property
    def _spline(self) -> CubicSpline:
        ends, ones = np.append(self.bearings, self.bearings[0] + 360), np.eye(self.count)
        return CubicSpline(ends, np.vstack([ones, ones[:1]]), bc_type="periodic")
