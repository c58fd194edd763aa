"""Storms as the independent events, after Tromans and Vanderschuren (1995)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from crestline.core.arrays import Floats, Ints
from crestline.extremes.tails import Tail, fit_tail, with_likely_estimates
from crestline.extremes.weibull import LargestOf, Weibull

YEAR = 365.25 * 86400
FEWEST_STORMS = 10

# A storm's largest wave over its most probable value, as edges of bins.
_RATIOS = np.exp(np.linspace(-0.4, 1.0, 71))
RATIO_CENTRES = np.sqrt(_RATIOS[1:] * _RATIOS[:-1])


def intervals_of(seconds: Floats) -> Floats:
    """The time that each record stands for: until the next, but not across a gap in the series."""
    if seconds.size < 2:
        return np.zeros(seconds.size)
    step = np.diff(seconds, append=2 * seconds[-1] - seconds[-2])
    # Judged locally, since archives change from 3-hourly to hourly; and by the upper quartile,
    # since steps may alternate, or every other record be lost, without hiding a storm.
    nearby = pd.Series(step).rolling(25, center=True, min_periods=1)
    is_gap = step > 1.5 * nearby.quantile(0.75, interpolation="lower").to_numpy()
    return np.where(is_gap, nearby.quantile(0.5, interpolation="lower").to_numpy(), step)


def threshold_at(hs: Floats, quantile: float) -> float:
    """A quantile of Hs, moved half way between two values that occur.

    On a printed value of a table that gives tenths, every excess would be half a step too large.
    """
    level = np.quantile(hs, quantile, method="lower")
    above = hs[hs > level]
    return float((level + above.min()) / 2 if above.size else level)


@dataclass(frozen=True)
class Clusters:
    """The storms of a series, by the positions of their records."""

    peak: Ints
    begin: Ints
    end: Ints
    """A storm takes in half the separation before its first exceedance and after its last."""


def find_storms(seconds: Floats, hs: Floats, threshold: float, separation: float) -> Clusters:
    above = np.flatnonzero(hs > threshold)
    groups = np.split(above, np.flatnonzero(np.diff(seconds[above]) > separation) + 1)
    groups = groups if above.size else []
    first, last = (seconds[[group[i] for group in groups]] for i in (0, -1))
    return Clusters(
        peak=np.array([group[hs[group].argmax()] for group in groups], dtype=int),
        begin=np.searchsorted(seconds, first - separation / 2),
        end=np.searchsorted(seconds, last + separation / 2, side="right"),
    )


@dataclass(frozen=True)
class PeakTail:
    """The peaks above a threshold: the best fit first, and then plausible ones."""

    threshold: float
    per_year: Floats
    tail: Tail

    @classmethod
    def fit(
        cls, peaks: Floats, threshold: float, years: float, kind: str, draws: int, seed: int
    ) -> "PeakTail":
        excess, random = peaks[peaks > threshold] - threshold, np.random.default_rng(seed)
        # Storms come as a Poisson process, so their rate is uncertain too.
        count = np.append(excess.size, random.gamma(excess.size + 0.5, size=draws))
        return cls(threshold, count / years, fit_tail(kind, excess, draws, random))

    def best(self) -> "PeakTail":
        tail = Tail(self.tail.family, self.tail.scale[:1], self.tail.shape[:1])
        return PeakTail(self.threshold, self.per_year[:1], tail)

    def return_values(self, periods: Floats) -> Floats:
        """By period and fit: the peak that is exceeded once in that many years on average."""
        return self.threshold + self.tail.exceeded_by(1 / np.outer(periods, self.per_year))


@dataclass(frozen=True)
class StormMaxima:
    """Each storm's most probable largest wave, and the scatter of the true one about it."""

    mode: Floats
    threshold: float
    """Storms too low in Hs to be listed would have had modes below this."""
    scatter: Floats
    """The probability of each bin of `_RATIOS`."""

    @classmethod
    def of(
        cls,
        single: Callable[[slice], Weibull],
        waves: Floats,
        storms: Clusters,
        peak: Floats,
        hs_threshold: float,
    ) -> "StormMaxima":
        """Multiply the sea states' distributions through each storm.

        `single` gives those of some records' single waves, `waves` is by record, and `peak` is each
        storm's highest Hs.
        """
        modes, exceedances = [], []
        for begin, end in zip(storms.begin, storms.end, strict=True):
            largest = LargestOf(single(slice(begin, end)), waves[begin:end])
            heights = largest.at(0.0).max() * np.linspace(0.999, 1.5, 26)
            log_hazard = np.log(np.maximum(largest.hazard(heights[:, None]).sum(axis=1), 1e-300))
            modes.append(np.interp(0, -log_hazard, heights))
            exceedances.append(-np.expm1(-largest.hazard(modes[-1] * _RATIOS[:, None]).sum(axis=1)))
        mode = np.array(modes)
        # Storms were chosen by Hs, so the list is complete only above the mode that a long storm
        # with its peak at the threshold would have.
        weakest = np.argsort(peak)[: mode.size // 3 + 1]
        threshold = float(np.quantile((mode * hs_threshold / peak)[weakest], 0.98))
        if (mode > threshold).sum() < FEWEST_STORMS:
            threshold = 0.999 * float(np.sort(mode)[-FEWEST_STORMS:][0])
        scatter = -np.diff(np.array(exceedances)[mode > threshold].mean(axis=0))
        return cls(mode, threshold, scatter / scatter.sum())

    def return_values(self, periods: Floats, years: float, fit: PeakTail) -> Floats:
        """By period and fit of the modes' tail: the height that one storm exceeds in that time."""
        draws = fit.per_year.size - 1
        tail = with_likely_estimates(fit.tail, int((self.mode > self.threshold).sum()))
        per_year = np.append(fit.per_year, np.full(tail.scale.size - draws - 1, fit.per_year[0]))
        ratio = RATIO_CENTRES[:, None, None]
        below = np.sort(self.mode[self.mode <= self.threshold])

        def storms_a_year(height: Floats) -> Floats:
            mode = height / ratio
            # Below the tail's threshold, the storms are counted as they were observed.
            counted = (below.size - np.searchsorted(below, mode)) / years
            rate = per_year * tail.exceedance(mode - self.threshold) + counted
            return np.tensordot(self.scatter, rate, 1)

        values = level_passed(storms_a_year, periods, self.mode, per_year.size)
        values[:, 0] -= values[:, draws + 1 :].mean(axis=1) - values[:, 0]
        return values[:, : draws + 1]


def level_passed(
    storms_a_year: Callable[[Floats], Floats], periods: Floats, peaks: Floats, fits: int
) -> Floats:
    """By period and fit: the level at which a falling rate is once in that period, or NaN."""
    target = 1 / periods[:, None]
    low = np.full((periods.size, fits), 0.5 * peaks.min())
    high, reachable = low + 30 * peaks.max(), storms_a_year(low) > target
    for _ in range(18):
        middle = np.sqrt(low * high)
        exceeded = storms_a_year(middle) > target
        low, high = np.where(exceeded, middle, low), np.where(exceeded, high, middle)
    return np.where(reachable, np.sqrt(low * high), np.nan)
