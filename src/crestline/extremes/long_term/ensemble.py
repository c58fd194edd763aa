"""Return values that include the choice of threshold and tail, for any positive storm peaks."""

from dataclasses import dataclass

import numpy as np

from crestline.core.arrays import Floats
from crestline.extremes.long_term.storms import FEWEST_STORMS, PeakTail, level_passed
from crestline.extremes.tails import Tail, plausible_tails

ENDS = ("", "_low", "_high")
"""The endings of the names of what `estimate_of` gives."""

# Each threshold keeps this share of the storms above the lowest.
_SHARES = (1, 0.7, 0.5, 0.35, 0.25)
_FEWEST_ABOVE = 20
# More than this many a year are ordinary weather, which says little of the tail.
_MOST_A_YEAR, _ALWAYS_ALLOWED = 12, 60
# Only Pareto's tail can be bounded or heavy, so it starts with the most weight.
_PRIOR = {"generalised_pareto": 0.6, "weibull": 0.2, "exponential": 0.2}
# Storms of a few decades cannot rule a family out far beyond them, so it keeps this much of that.
_KEPT = 0.5


@dataclass(frozen=True)
class TailEnsemble:
    """Equally likely tails, from several thresholds and families. The draws are the last axis."""

    peaks: Floats
    """Rising. Below a draw's threshold, storms are counted as they were observed."""
    years: float
    members: tuple[PeakTail, ...]
    """One for each threshold and family, with draws in proportion to its weight, and no best."""

    @classmethod
    def fit(
        cls, peaks: Floats, floor: float, years: float, draws: int = 2000, seed: int = 0
    ) -> "TailEnsemble":
        """`peaks` lists every storm above `floor`, at least ten, and perhaps some below it."""
        peaks, random = np.sort(peaks), np.random.default_rng(seed)
        thresholds = _thresholds(peaks, floor, years)
        members, prior = [], np.array(list(_PRIOR.values()))
        for threshold, own in zip(
            thresholds, _shared(draws, np.ones(len(thresholds))), strict=True
        ):
            excess = peaks[peaks > threshold] - threshold
            fits = [plausible_tails(kind, excess, own, random) for kind in _PRIOR]
            akaike = np.array([criterion for _, criterion in fits])
            support = prior * np.exp((akaike.min() - akaike) / 2)
            weight = _KEPT * prior + (1 - _KEPT) * support / support.sum()
            for (tail, _), count in zip(fits, _shared(own, weight), strict=True):
                per_year = random.gamma(excess.size + 0.5, size=count) / years
                kept = Tail(tail.family, tail.scale[:count], tail.shape[:count])
                members.append(PeakTail(threshold, per_year, kept))
        return cls(peaks, years, tuple(members))

    @property
    def draws(self) -> int:
        return sum(member.per_year.size for member in self.members)

    def storms_a_year(self, level: Floats) -> Floats:
        """How often a storm's peak exceeds a level. The last axis is the draws', or has size 1."""
        level = np.broadcast_to(level, (*np.shape(level)[:-1], self.draws))
        ends = np.cumsum([member.per_year.size for member in self.members])
        rates = []
        for member, own in zip(self.members, np.split(level, ends[:-1], axis=-1), strict=True):
            below = self.peaks[self.peaks <= member.threshold]
            rate = member.per_year * member.tail.exceedance(own - member.threshold)
            low = own < member.threshold
            rate[low] += (below.size - np.searchsorted(below, own[low])) / self.years
            rates.append(rate)
        return np.concatenate(rates, axis=-1)

    def return_values(self, periods: Floats) -> Floats:
        """By period and draw: the peak that is exceeded once in that many years on average.

        `periods` may have a second axis, of the draws. No value is below the lowest storm.
        """
        periods = np.broadcast_to(
            np.reshape(periods, (len(periods), -1)), (len(periods), self.draws)
        )
        ends = np.cumsum([member.per_year.size for member in self.members])
        values = []
        for member, own in zip(self.members, np.split(periods, ends[:-1], axis=-1), strict=True):
            falling = np.append(member.threshold, self.peaks[self.peaks <= member.threshold][::-1])
            rank = (1 / own - member.per_year) * self.years
            counted = np.interp(rank, np.arange(falling.size), falling)
            fitted = member.threshold + member.tail.exceeded_by(1 / (own * member.per_year))
            values.append(np.where(np.isnan(fitted), counted, fitted))
        # Interpolating in a single storm would give its height for a period of NaN too.
        return np.where(np.isnan(periods), np.nan, np.concatenate(values, axis=-1))

    def scattered_values(self, periods: Floats, ratios: Floats, chances: Floats) -> Floats:
        """The same where a storm's true largest value is its peak times one of these `ratios`."""

        def storms_a_year(level: Floats) -> Floats:
            return np.tensordot(chances, self.storms_a_year(level / ratios[:, None, None]), 1)

        return level_passed(storms_a_year, periods, self.peaks, self.draws)


def estimate_of(drawn: Floats, confidence: float) -> Floats:
    """The median of the draws, and the lower and upper limit, stacked. NaN draws count as low."""
    limits = [0.5, (1 - confidence) / 2, (1 + confidence) / 2]
    found = np.quantile(np.nan_to_num(drawn), limits, axis=-1)
    return np.where(np.isnan(drawn).mean(axis=-1) < 0.5, found, np.nan)


def _thresholds(peaks: Floats, floor: float, years: float) -> list[float]:
    """From the floor upwards, each half way between two peaks, as long as storms enough remain."""
    above = peaks[peaks > floor]
    if above.size < FEWEST_STORMS:
        raise ValueError(f"{above.size} peaks are above the floor, and {FEWEST_STORMS} are needed")
    most = min(above.size, max(_MOST_A_YEAR * years, _ALWAYS_ALLOWED))
    levels = np.append(floor, np.unique(above))
    edges = np.append(floor, (levels[1:-1] + levels[2:]) / 2)
    counts = above.size - np.searchsorted(above, edges)
    nearest = sorted({int(np.abs(counts - share * most).argmin()) for share in _SHARES})
    return [float(edges[i]) for i in nearest if counts[i] >= _FEWEST_ABOVE] or [floor]


def _shared(total: int, weights: Floats) -> list[int]:
    return (
        np.diff(np.rint(total * np.cumsum(weights) / weights.sum()), prepend=0).astype(int).tolist()
    )
