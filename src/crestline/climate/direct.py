"""Direct IFORM: contours from the storms themselves, with no joint model.

After Derbanne and de Hauteclocque (2019).
"""

import numpy as np

from crestline.core.arrays import Floats, Ints
from crestline.extremes.long_term.storms import FEWEST_STORMS
from crestline.extremes.tails import likeliest_pareto

SEPARATION = 48 * 3600.0
_DIRECTIONS = 72
_TOP_SHARE = 0.1
_SHAPES = (-1.0, 0.5)


def local_peaks(seconds: Floats, values: Floats, blocks: Ints) -> Ints:
    """The records that are the highest within `SEPARATION` either way; of equals, the first.

    `blocks` are the first records of spans no longer than that, so each has one peak at most.
    """
    highest = np.repeat(np.maximum.reduceat(values, blocks), np.diff(blocks, append=values.size))
    rows = np.flatnonzero(values == highest)
    first = np.searchsorted(seconds, seconds[rows] - SEPARATION)
    last = np.searchsorted(seconds, seconds[rows] + SEPARATION, side="right")
    near = np.maximum.reduceat(np.append(values, -np.inf), np.c_[first, rows, last].ravel())
    before, after = np.where(first < rows, near[::3], -np.inf), near[1::3]
    return rows[(values[rows] > before) & (values[rows] >= after)]


def direct_iform(
    seconds: Floats, hs: Floats, period: Floats, years: float, return_periods: Floats
) -> tuple[list[Floats], Floats]:
    """Each contour's corners as rows of (Hs, period), and the return values of Hs alone.

    A contour has no corners if the storms are too few for it.
    """
    both = np.array([hs, period])
    centre, spread = np.median(both, axis=1), both.std(axis=1)
    scaled = (both - centre[:, None]) / spread[:, None]
    blocks = np.flatnonzero(np.diff(seconds // SEPARATION, prepend=-np.inf))
    theta = 2 * np.pi * np.arange(_DIRECTIONS) / _DIRECTIONS
    normals, levels = np.c_[np.cos(theta), np.sin(theta)], []
    for normal in normals:
        along = normal[0] * scaled[0] + normal[1] * scaled[1]
        peaks = along[local_peaks(seconds, along, blocks)]
        levels.append(_level(peaks, years, return_periods))
    # Neither a height nor a period is negative.
    normals = np.vstack([normals, -np.eye(2)])
    corners = [_corners(normals, np.append(own, centre / spread)) for own in np.transpose(levels)]
    return [np.maximum(centre + spread * x, 0) for x in corners], centre[0] + spread[0] * levels[0]


def _level(peaks: Floats, years: float, return_periods: Floats) -> Floats:
    threshold = np.quantile(peaks, 1 - _TOP_SHARE)
    if _TOP_SHARE * peaks.size < FEWEST_STORMS:
        return np.full(return_periods.size, np.nan)
    counted = np.quantile(peaks, np.clip(1 - years / (return_periods * peaks.size), 0, 1))
    excess = peaks[peaks > threshold] - threshold
    # In a table of tenths, the calmest seas may be all alike, and leave no tail to fit.
    if excess.size < FEWEST_STORMS / 2:
        return counted
    share = years / (return_periods * excess.size)
    fitted = threshold + likeliest_pareto(excess, _SHAPES).exceeded_by(share)
    return np.where(share <= 1, fitted, counted)


def _corners(normals: Floats, levels: Floats) -> Floats:
    """Of the polygon below all the levels, in order round it."""
    if np.isnan(levels).any():
        return np.empty((0, 2))
    corners = 10 * np.abs(levels).max() * np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]])
    for normal, level in zip(normals, levels, strict=True):
        over = corners @ normal - level
        following, next_over = np.roll(corners, -1, axis=0), np.roll(over, -1)
        crosses = (over > 0) != (next_over > 0)
        share = over / np.where(crosses, over - next_over, 1)
        both = np.stack([corners, corners + share[:, None] * (following - corners)], axis=1)
        corners = both[np.c_[over <= 0, crosses]]
    return corners
