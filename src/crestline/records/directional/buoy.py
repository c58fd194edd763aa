"""A buoy's moments from its three displacements, with the tests of the horizontal two."""

import numpy as np

from crestline.core.arrays import Bools, Complexes, Floats, Ints
from crestline.core.compiled import compiled
from crestline.core.welch import welch_matrix
from crestline.records.common.blocks import Block, ratio
from crestline.records.common.coefficients import NO_MOMENT
from crestline.records.common.flags import MISSING, flagged
from crestline.records.common.settings import Spectral
from crestline.records.common.variables import Columns
from crestline.records.directional.moments import buoy_moments
from crestline.records.sources.north import turned

_MOST_MISSING = 0.1
_LONGEST_STILL_SECONDS = 30.0
_LARGEST_STEP = 10.0
"""Times the root mean square of the horizontal steps. A Gaussian sea stays under 5."""
_USUAL_RATIO, _POSSIBLE_RATIO = (0.7, 3.0), (0.4, 8.0)
"""Of horizontal to vertical motion, which is coth kd: 1 in deep water, 3 for 15 s in 6 m."""
_LEAST_SHARE = 0.005
"""Of the horizontal variance, in one channel. Waves along the other with a spread of 4° give it."""
_USUAL_COHERENCE = 0.4
_OVER_NOISE = 1.5
"""Over the square root of the degrees of freedom. Unrelated noise gives a |c1| of 0.89 in that."""


def estimate_moments(
    block: Block, inside: Bools, dof: Floats, spectral: Spectral
) -> tuple[Complexes, Columns]:
    """The moments in the bins `inside` the band, and the tests. A record that fails has NaN.

    They come from the heave's own segments, less those in which a horizontal sample is missing.
    """
    assert block.horizontal is not None
    assert block.declination is not None
    north, east = block.horizontal()
    used = round((spectral.spectrum_seconds or 0) / block.time_step) or block.values.shape[1]
    valid = block.valid & north.valid & east.valid
    series = [own.detrended[:, :used] for own in (block, north, east)]
    length = np.minimum(block.length, used)
    cross = welch_matrix(
        series, valid[:, :used], length, block.time_step, spectral.segment_seconds, inside
    )
    moments, amplitudes = buoy_moments(cross)
    heave = np.nan_to_num(cross[0, 0].real)
    check, coherence, a2 = (
        ratio(np.nan_to_num(values * heave).sum(axis=1), heave.sum(axis=1))
        for values in (amplitudes, np.abs(moments[0]), moments[1].real)
    )
    share = (1 - np.abs(a2)) / 2
    missing = 1 - ratio(np.count_nonzero(valid, axis=1), block.count, otherwise=0)
    step, still = _steps(north.values, east.values)
    failed = (
        (missing > _MOST_MISSING)
        | (step > _LARGEST_STEP)
        | (still > np.minimum(_LONGEST_STILL_SECONDS / block.time_step, block.length / 2))
        | (share < _LEAST_SHARE)
        | ~_within(check, _POSSIBLE_RATIO)
        | ~(coherence >= np.minimum(_OVER_NOISE / np.sqrt(dof), _USUAL_COHERENCE))
    )
    suspect = (missing > 0) | ~_within(check, _USUAL_RATIO) | (coherence < _USUAL_COHERENCE)
    flag = np.where(missing == 1, MISSING, flagged(failed=failed, suspect=suspect))
    columns = {
        "direction_flag": flag,
        "check_ratio": check,
        "direction_coherence": coherence,
        "horizontal_missing": missing,
        "horizontal_step": step,
        "horizontal_still": still * block.time_step,
        "horizontal_share": share,
    }
    moments = turned(moments, block.declination[:, None])
    return np.where(failed[:, None], NO_MOMENT, moments), columns


def _within(values: Floats, limits: tuple[float, float]) -> Bools:
    return (values >= limits[0]) & (values <= limits[1])


@compiled
def _steps(north: Floats, east: Floats) -> tuple[Floats, Ints]:
    """The largest step over the rms step, and the most steps in a row with one channel still."""
    largest, longest = np.empty(len(north)), np.zeros(len(north), np.int64)
    for row in range(len(north)):
        n, e = north[row], east[row]
        top = total = count = 0.0
        still_n = still_e = most = 0
        for i in range(1, n.size):
            dn, de = n[i] - n[i - 1], e[i] - e[i - 1]
            square = dn * dn + de * de
            if square < np.inf:
                top, total, count = max(top, square), total + square, count + 1
            still_n, still_e = (still_n + 1) * (dn == 0), (still_e + 1) * (de == 0)
            most = max(most, still_n, still_e)
        largest[row], longest[row] = np.sqrt(top * count / total), most
    return largest, longest
