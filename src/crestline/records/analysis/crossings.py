"""Zero-crossing waves, up and down, for a block of records at once."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from crestline.core.arrays import Bools, Floats, Ints
from crestline.core.checks import require_choice, require_positive
from crestline.core.compiled import compiled
from crestline.errors import SettingError
from crestline.records.common.settings import Crossing


@dataclass(frozen=True)
class CrossingWaves:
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
) -> CrossingWaves:
    """The complete waves between crossings of the level zero.

    No mean or trend is removed, and there is no quality control. :func:`analyse` does both.

    Parameters
    ----------
    elevation
        The surface in m: one record, or a 2-D array with a record in each row. NaN is a gap, and
        no wave spans a gap.
    sample_rate_hz
        The sampling rate, in Hz.
    direction
        Whether a wave begins at an up-crossing or at a down-crossing.
    peaks
        Crests and troughs are the extreme samples, or the vertex of a parabola through three.

    Returns
    -------
    CrossingWaves
        Arrays with a value for each wave: `height` and `crest` in m, `period` and `start` in s,
        and the row number `record`.

    Examples
    --------
    >>> from crestline.records import zero_crossing_waves
    >>> waves = zero_crossing_waves([-1, 1, 2, -1, -1, 1, 1, -3, -1, 1], sample_rate_hz=1)
    >>> waves.height, waves.period
    (array([3., 4.]), array([4., 4.]))
    """
    require_positive(sample_rate_hz=sample_rate_hz)
    require_choice("direction", direction, ("up", "down"))
    x: Floats = np.atleast_2d(np.ma.filled(np.ma.asarray(elevation, dtype=float), np.nan))
    if x.ndim != 2:
        raise SettingError("elevation", f"has {x.ndim} dimensions; give one or two")
    valid = np.isfinite(x)
    both = find_crossings(np.where(valid, x, 0), valid, 1 / sample_rate_hz, Crossing(peaks=peaks))
    return both[direction]


def find_crossings(
    surface: Floats, valid: Bools, time_step: float, crossing: Crossing
) -> dict[str, CrossingWaves]:
    """The "up" and "down" waves of records, a row each."""
    most = surface.size // 2 + 1
    record, fields = np.empty((2, most), np.int64), np.empty((2, 4, most))
    x, known = np.ascontiguousarray(surface, float), np.ascontiguousarray(valid)
    counts = _waves(x, known, float(time_step), crossing.peaks == "parabolic", record, fields)
    return {
        direction: CrossingWaves(record[way, :count], *fields[way, :, :count])
        for way, (direction, count) in enumerate(zip(("up", "down"), counts, strict=True))
    }


@compiled
def _waves(
    surface: Floats, valid: Bools, time_step: float, parabolic: bool, record: Ints, fields: Floats
) -> Ints:
    """Fill in the fields of `CrossingWaves`, up and down, and return how many there are of each.

    A wave is two neighbouring half-waves, so both directions come from one pass over the samples.
    """
    size, counts = surface.shape[1], np.zeros(2, np.int64)
    # A half-wave's side is +1 above the level, −1 below, and 0 in a gap.
    sides, first = np.zeros(size + 1, np.int8), np.zeros(size + 1, np.uint32)
    side, side_before = sides[1:], sides[:-1]
    running, goes_on, extreme, time = np.zeros((4, size + 1))
    one = np.uint64(1)  # Unsigned indices save a test for negative ones.
    for row in range(len(surface)):
        x, known = surface[row], valid[row]
        on_level = False
        for i in range(size):
            side[i] = np.int8(known[i] & (x[i] > 0)) - np.int8(known[i] & (x[i] < 0))
            on_level |= known[i] & (x[i] == 0)
        # A sample exactly on the level stays on the side that it came from. Counting it as a side
        # of its own would add waves to quantised data.
        for i in range(size if on_level else 0):
            if known[i] and x[i] == 0:
                side[i] = side_before[i]

        # No branches here: where a half-wave ends is too random for the processor to predict.
        for i in range(size):
            running[i] = abs(x[i]) if abs(x[i]) < np.inf else 0.0
            goes_on[i] = side[i] == side_before[i]
        halves, largest = np.uint64(0), 0.0
        for i in range(size):
            first[halves] = i
            halves += np.uint64(side[i] != side_before[i])
            largest *= goes_on[i]
            largest = largest if largest > running[i] else running[i]
            running[i] = largest

        crossings = 0
        for half in range(np.int64(halves)):
            at = np.uint64(first[half])
            crossings = crossings + 1 if side[at] * side_before[at] < 0 else 0
            if crossings == 0:
                continue
            time[half] = (at - x[at] / (x[at] - x[at - one])) * time_step
            extreme[half] = running[at - one]  # Of the half-wave that ends here.
            if parabolic and crossings > 1:
                top = np.int64(first[half - 1])
                while running[top] < extreme[half]:
                    top += 1
                curvature = abs(x[top - 1] - 2 * x[top] + x[top + 1])
                if curvature > 0:
                    extreme[half] += (x[top + 1] - x[top - 1]) ** 2 / (8 * curvature)
            if crossings > 2:
                way, begun = np.uint64(side[at] < 0), np.uint64(half - 2)
                n = np.uint64(counts[way])
                record[way, n] = row
                fields[way, 0, n], fields[way, 1, n] = time[begun], time[half] - time[begun]
                fields[way, 2, n] = extreme[begun + one] + extreme[half]
                fields[way, 3, n] = extreme[begun + one + way]
                counts[way] += 1
    return counts
