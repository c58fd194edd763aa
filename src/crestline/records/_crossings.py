"""Zero-crossing waves, up and down, for a block of records at once."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from crestline._arrays import Bools, Floats, Ints
from crestline._checks import require_choice, require_positive
from crestline.errors import SettingError
from crestline.records._settings import Crossing


@dataclass(frozen=True)
class Waves:
    """Complete waves in order of record and time. Lengths are in m, times in s."""

    record: Ints
    start: Floats
    """The first crossing's time after the record's first sample."""
    period: Floats
    height: Floats
    crest: Floats


def zero_crossing_waves(
    elevation: ArrayLike,
    sample_rate_hz: float,
    *,
    direction: Literal["up", "down"] = "up",
    peaks: Literal["sampled", "parabolic"] = "sampled",
) -> Waves:
    """The complete waves about level zero in one record, or in a 2-D array with a record per row.

    Nothing is detrended here. NaN is a gap, and no wave spans one.
    """
    require_positive(sample_rate_hz=sample_rate_hz)
    require_choice("direction", direction, ("up", "down"))
    x: Floats = np.atleast_2d(np.ma.filled(np.ma.asarray(elevation, dtype=float), np.nan))
    if x.ndim != 2:
        raise SettingError("elevation", f"has {x.ndim} dimensions; give one or two")
    x = np.pad(x, ((0, 0), (0, 1)), constant_values=np.nan)
    valid = np.isfinite(x)
    both = find_crossings(np.where(valid, x, 0), valid, 1 / sample_rate_hz, Crossing(peaks=peaks))
    return both[direction]


def find_crossings(
    surface: Floats, valid: Bools, time_step: float, crossing: Crossing
) -> dict[str, Waves]:
    """The "up" and "down" waves of records whose rows each end with an invalid sample.

    A wave is two neighbouring half-waves, so both directions come from one pass over the samples.
    """
    x = surface.ravel()
    side = _sides(x, valid.ravel())
    first = np.concatenate([[0], np.flatnonzero(side[1:] != side[:-1]) + 1])
    size = np.abs(x)
    extreme = np.maximum.reduceat(size, first)
    if crossing.peaks == "parabolic":
        extreme = _vertices(x, size, first, extreme)

    sign = side[first]
    before, after = x[first - 1], x[first]
    crosses = np.concatenate([[False], sign[1:] * sign[:-1] < 0])
    record, column = np.divmod(first, surface.shape[1])
    fraction = np.divide(after, after - before, out=np.zeros_like(after), where=crosses)
    time = (column - fraction) * time_step

    complete = crosses[:-2] & crosses[1:-1] & crosses[2:]
    waves = {}
    for direction, leading_sign, to_crest in (("up", 1, 0), ("down", -1, 1)):
        i = np.flatnonzero(complete & (sign[:-2] == leading_sign))
        waves[direction] = Waves(
            record=record[i],
            start=time[i],
            period=time[i + 2] - time[i],
            height=extreme[i] + extreme[i + 1],
            crest=extreme[i + to_crest],
        )
    return waves


def _sides(x: Floats, valid: Bools) -> Ints:
    """+1 above the level, −1 below, 0 where invalid."""
    side = (x > 0).view(np.int8) - (x < 0).view(np.int8)
    # A sample exactly on the level stays on the side that it came from. Counting it as a side of
    # its own would add waves to quantised data.
    level = valid & (side == 0)
    if level.any():
        side = side[np.maximum.accumulate(np.where(level, 0, np.arange(x.size)))]
    return side


def _vertices(x: Floats, size: Floats, first: Ints, extreme: Floats) -> Floats:
    """The size of the vertex of the parabola through each extreme sample and its neighbours."""
    at_extreme = np.flatnonzero(size == np.repeat(extreme, np.diff(first, append=x.size)))
    i = at_extreme[np.searchsorted(at_extreme, first)]
    left, right = x.take(i - 1, mode="clip"), x.take(i + 1, mode="clip")
    curvature = np.abs(left - 2 * x[i] + right)
    lift = np.divide((right - left) ** 2, 8 * curvature, out=0 * extreme, where=curvature > 0)
    return extreme + lift
