"""From each sea's distribution of load peaks to the N-year load (Tromans and Vanderschuren 1995).

A load grows as some power of Hs. Its root of that power behaves as a height does, so the storms,
their tails and their intervals are those of `extremes.long_term`.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import brentq

from crestline.core.arrays import Floats
from crestline.design.groups import CRESTS
from crestline.extremes.long_term.ensemble import TailEnsemble
from crestline.extremes.long_term.storms import RATIO_CENTRES, Clusters, StormMaxima
from crestline.extremes.weibull import LargestOf, Weibull

_POWERS = (0.3, 2.5)
_LEAST_GROWTH = 0.01


def peaks_of(sizes: Floats) -> Weibull:
    """The distribution that passes these sizes, on (sea, crest), as often as `CRESTS` are."""
    growth = np.maximum(np.log(sizes[:, 1] / sizes[:, 0]), _LEAST_GROWTH)
    shape = 2 * np.log(CRESTS[1] / CRESTS[0]) / growth
    return Weibull(scale=sizes[:, 0] / (8 * CRESTS[0] ** 2) ** (1 / shape), shape=shape)


@dataclass(frozen=True, eq=False)
class StormLoads:
    """One load through all storms. The arrays have a row for each of their sea states."""

    sizes: Floats
    hm0: Floats
    waves: Floats
    storms: Clusters
    threshold: float
    """The Hm0 that a storm exceeds."""
    years: float

    @cached_property
    def power(self) -> float:
        """That of the storms' peak Hm0 with which their loads grow."""
        x, y = np.log(self.hm0[self.storms.peak]), np.log(self.sizes[self.storms.peak, 0])
        return float(np.clip(np.cov(x, y, bias=True)[0, 1] / max(x.var(), 1e-12), *_POWERS))

    @property
    def modes(self) -> Floats:
        """Each storm's most probable largest load."""
        return self._unit * self._maxima.mode**self.power

    def drawn(self, periods: Floats, draws: int, seed: int) -> Floats:
        """By period and draw, over the tails and thresholds of the storms' modes."""
        maxima = self._maxima
        tails, felt = (
            TailEnsemble.fit(maxima.mode, maxima.threshold, self.years, draws, seed),
            maxima.scatter > 1e-7,
        )
        return (
            self._unit
            * tails.scattered_values(periods, RATIO_CENTRES[felt], maxima.scatter[felt])
            ** self.power
        )

    def counted(self, period: float, weights: Any = 1.0) -> float:
        """With no tail: the load that the storms themselves are expected to pass so often."""
        largest = LargestOf(peaks_of(self._roots), self.waves)

        def excess(log_root: float) -> float:
            hazards = np.add.reduceat(largest.hazard(np.exp(log_root)), self.storms.begin)
            return float(np.sum(weights * -np.expm1(-hazards)) - self.years / period)

        low, high = (
            np.log(self._roots[self.storms.peak, 0].min() / 4),
            np.log(4 * self._roots.max()),
        )
        return (
            float(self._unit * np.exp(self.power * brentq(excess, low, high)))
            if excess(low) > 0
            else np.nan
        )

    @cached_property
    def _unit(self) -> float:
        return float(self.sizes.max())

    @cached_property
    def _roots(self) -> Floats:
        return np.maximum((self.sizes / self._unit) ** (1 / self.power), 1e-4)

    @cached_property
    def _maxima(self) -> StormMaxima:
        peaks = self.hm0[self.storms.peak]
        return StormMaxima.of(
            lambda some: peaks_of(self._roots[some]), self.waves, self.storms, peaks, self.threshold
        )


def worst_on_contour(sizes: Floats, waves: Floats) -> tuple[int, LargestOf]:
    """The sea with the largest median load, and the distribution of its largest."""
    worst = int(LargestOf(peaks_of(sizes), waves).at(-np.log(np.log(2))).argmax())
    return worst, LargestOf(peaks_of(sizes[[worst]]), waves[[worst]])
