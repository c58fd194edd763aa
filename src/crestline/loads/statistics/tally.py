"""Counting what weighted blocks of a load do, and the design values that follow."""

from collections.abc import Callable

import numpy as np

from crestline.core.arrays import Floats, Ints
from crestline.loads.statistics.sampling import BATCHES
from crestline.loads.statistics.tails import Extremes, extremes
from crestline.second_order.exceedance import Curve, three_tails

# Bins are even in asinh of the standardised load: 0.5% wide, out to 1500 standard deviations.
_BINS, _REACH = 3200, 8.0
_FEWEST_BLOCKS = 12


class Tally:
    """One load's histogram, crossings and block maxima. `centre` and `scale` may be rough."""

    def __init__(self, centre: float, scale: float, period: float) -> None:
        self._centre, self._scale, self._period = centre, scale, period
        self._time = np.zeros((BATCHES, _BINS))
        self._turns = np.zeros((BATCHES, _BINS))
        self._powers = np.zeros((BATCHES, 5))
        self._blocks: list[Floats] = []

    def add(
        self,
        batch: int,
        load: Floats,
        weights: Floats,
        counts: Floats | None = None,
        points: int = 0,
    ) -> None:
        """`load` is on (block, time), and periodic in time.

        If only some of a block's `points` steps are given, `counts` says how many each stands for.
        One that counts has its true neighbours beside it.
        """
        x = (load - self._centre) / self._scale
        counts, points = np.ones(x.shape) if counts is None else counts, points or x.shape[1]
        each = weights[:, None] * counts
        self._time[batch] += np.bincount(_bin(x).ravel(), each.ravel(), _BINS) / points
        square = x * x
        sums = [np.einsum("bt,bt->", each, a) for a in (x, square, x * square, square * square)]
        self._powers[batch] += np.array([each.sum(), *sums]) / points

        # A level is crossed upwards once for each peak above it, less each trough above it.
        # Parabolas find the peaks between the samples, so that no brief crossing is missed.
        rise = np.diff(x, prepend=x[:, -1:], append=x[:, :1])
        block, time = np.nonzero(np.diff(rise > 0) & (counts > 0))
        before, after = rise[block, time], rise[block, time + 1]
        turn = x[block, time] + (before + after) ** 2 / (8 * (before - after))
        signed = np.where(before > 0, 1.0, -1.0) * each[block, time]
        self._turns[batch] += np.bincount(_bin(turn), signed, _BINS)
        highest, lowest = x.max(axis=1), x.min(axis=1)
        np.maximum.at(highest, block, turn)
        np.minimum.at(lowest, block, turn)
        high, low = (self._centre + self._scale * end for end in (highest, lowest))
        rows = [high, -low, np.maximum(high, -low), weights, np.full(len(x), batch)]
        self._blocks.append(np.array(rows))

    def moments(self) -> tuple[Floats, Floats]:
        """Mean, standard deviation, skewness and excess kurtosis, and their standard errors."""

        def without(batch: int) -> Extremes:
            sums = self._powers[np.arange(BATCHES) != batch].sum(axis=0)
            m1, m2, m3, m4 = sums[1:] / sums[0]
            variance, third = m2 - m1**2, m3 - 3 * m1 * m2 + 2 * m1**3
            fourth = m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4
            size = [self._centre + self._scale * m1, self._scale * variance**0.5]
            return {"": np.array([*size, third / variance**1.5, fourth / variance**2 - 3])}

        values, errors = _jackknife(without)
        return values[""], errors[""]

    def extremes(self, seconds: float) -> tuple[Extremes, Extremes]:
        """The design values for a storm of this length, and their standard errors.

        A block's maximum counts once however many large waves its group has, and whichever way
        they push, so the storm's maximum needs no assumption that peaks are independent.
        """
        *maxima, weights, batches = np.concatenate(self._blocks, axis=1)
        orders = [np.argsort(row) for row in maxima]
        used = np.flatnonzero(self._time.any(axis=0) | self._turns.any(axis=0))
        bins = slice(used[0], used[-1] + 1)
        edges = np.sinh(np.linspace(-_REACH, _REACH, _BINS + 1))[used[0] : used[-1] + 2]
        x = self._centre + self._scale * edges

        def without(batch: int) -> Extremes:
            kept = np.arange(BATCHES) != batch
            total = self._powers[kept, 0].sum()
            time, turns = (h[kept, bins].sum(axis=0) / total for h in (self._time, self._turns))
            rate = np.where(edges > 0, _above(turns), -_below(turns)) / self._period
            clusters = []
            for row, order in zip(maxima, orders, strict=True):
                order = order[batches[order] != batch]
                share = (_above(weights[order])[1:] + weights[order] / 2) / total
                count = -np.log1p(-np.minimum(share, 1 - 1e-12)) * seconds / self._period
                clusters.append(Curve(row[order], count))
            exceedance = three_tails(x, _above(time), _below(time))
            return extremes(exceedance, three_tails(x, rate, rate), clusters)

        values, errors = _jackknife(without)
        reach = np.array([np.sort(row)[-_FEWEST_BLOCKS] for row in maxima])
        unseen = {name: (reach < value.T).T for name, value in values.items()}
        unseen["upcrossing_rate"] = unseen["model_exceeded"]
        unseen["maximum_mean"] = unseen["maximum_q90"]
        for name, mask in unseen.items():
            values[name][mask] = errors[name][mask] = np.nan
        return values, errors

    def chance_of_governing(self, seconds: float) -> Floats:
        """For each block, in the order added, how likely the storm's positive peak is like its."""
        highest, _, _, weights, _ = np.concatenate(self._blocks, axis=1)
        order = np.argsort(highest)
        share = _below(weights[order]) / weights.sum()
        return np.diff(share ** (seconds / self._period))[np.argsort(order)]


def _jackknife(without: Callable[[int], Extremes]) -> tuple[Extremes, Extremes]:
    whole, parts = without(-1), [without(batch) for batch in range(BATCHES)]
    spread = {name: np.std([part[name] for part in parts], axis=0) for name in whole}
    return whole, {name: x * (BATCHES - 1) ** 0.5 for name, x in spread.items()}


def _bin(x: Floats) -> Ints:
    place = (np.arcsinh(x, dtype=np.float32) + _REACH) * (_BINS / (2 * _REACH))
    return np.clip(place, 0, _BINS - 1).astype(np.intp)


def _above(mass: Floats) -> Floats:
    return np.append(mass[::-1].cumsum()[::-1], 0.0)


def _below(mass: Floats) -> Floats:
    return np.append(0.0, mass.cumsum())
