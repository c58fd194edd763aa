"""Weather windows, and the time spent waiting for one, from a series with gaps."""

import numpy as np

from crestline.core.arrays import Bools, Floats, Ints

WAITS = {"mean": "mean", "p50": "median", "p90": "90%"}
# The mean wait is unknown if a larger share of the waits outlasts all that were seen to end.
_MOST_UNENDED = 0.02


def hourly(seconds: Floats, hs: Floats, bridge: int) -> tuple[Floats, Floats]:
    """The start of each hour and its highest Hs, with gaps of up to `bridge` hours filled.

    A longer gap is kept as one hour of NaN, so that a stray date costs no memory.
    """
    hour = np.floor(seconds / 3600 + 1e-6)
    first = np.flatnonzero(np.diff(hour, prepend=-np.inf))
    hour, highest = hour[first], np.maximum.reduceat(hs, first)
    missing = np.append(np.diff(hour).astype(int) - 1, 0)
    length = 1 + np.where(missing > bridge, 1, missing)
    since = np.arange(length.sum()) - np.repeat(length.cumsum() - length, length)
    grid = np.repeat(hour, length) + since
    lost = np.repeat(missing > bridge, length) & (since > 0)
    # Rounding keeps a value that is filled in at the limit from falling just below it.
    return 3600 * grid, np.where(lost, np.nan, np.interp(grid, hour, highest).round(6))


def hours_ahead(holds: Bools) -> Ints:
    """For each hour, the number of hours in a row, from it on, in which something holds."""
    ends = np.append(np.flatnonzero(~holds), holds.size)
    return np.repeat(ends, np.diff(ends, prepend=-1))[:-1] - np.arange(holds.size)


def waits(counts: Bools, good: Bools) -> tuple[Ints, Ints, Bools]:
    """The starts to wait from, the hours to the next good start, and whether that was seen.

    If the starts stop counting first, the wait is known only to be at least that long.
    """
    wait = hours_ahead(counts & ~good)
    ended = np.append(good, False)[np.arange(wait.size) + wait]
    # The series is taken to end at its last good start, as is usual, unless that would hide a
    # wait that is longer than all the others.
    after = np.flatnonzero(good)[-1] + 1 if good.any() else 0
    kept = counts.copy()
    if counts[after:].sum() == wait[after:].max(initial=0) <= wait[ended].max(initial=0):
        kept[after:] = False
    return np.flatnonzero(kept), wait[kept], ended[kept]


def wait_statistics(wait: Ints, ended: Bools, group: Ints, groups: int) -> Floats:
    """Those of `WAITS` by Kaplan and Meier's estimate, for each group and, last, for all."""
    size = int(wait.max(initial=0)) + 1
    cell = (2 * group + ended) * size + wait
    table = np.bincount(cell, minlength=2 * groups * size).reshape(groups, 2, size)
    cut, ends = np.moveaxis(np.concatenate([table, table.sum(axis=0, keepdims=True)]), 1, 0)
    # A wait that is cut at an hour could not have been seen to end in that hour.
    at_risk = (cut + ends)[:, ::-1].cumsum(axis=1)[:, ::-1] - cut
    longer = (1 - ends / np.maximum(at_risk, 1)).cumprod(axis=1)
    left = longer[:, -1]
    mean = np.where(left <= _MOST_UNENDED, (longer * (at_risk > 0)).sum(axis=1), np.nan)
    quantiles = [
        np.where(left <= share, (longer <= share).argmax(axis=1), np.nan)
        for share in (0.5 + 1e-12, 0.1 + 1e-12)
    ]
    return np.stack([mean, *quantiles], axis=1)


def weather_windows(
    hs: Floats, month: Ints, limits: Floats, durations: Ints
) -> tuple[Floats, Floats, Floats]:
    """From hourly Hs: the starts that count, the good ones, and the statistics of the waits.

    They are on (limit, duration, month), with all months together as a thirteenth.
    """
    starts = np.zeros((2, limits.size, durations.size, 13), int)
    waiting = np.zeros((limits.size, durations.size, 13, len(WAITS)))
    known = hours_ahead(np.isfinite(hs))
    for i, limit in enumerate(limits):
        calm = hours_ahead(hs < limit)
        for j, duration in enumerate(durations):
            counts, good = known >= duration, calm >= duration
            starts[:, i, j, :12] = [np.bincount(month[x], minlength=12) for x in (counts, good)]
            origin, wait, ended = waits(counts, good)
            waiting[i, j] = wait_statistics(wait, ended, month[origin], 12)
    starts[..., 12] = starts.sum(axis=-1)
    return starts[0], starts[1], waiting
