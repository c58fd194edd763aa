"""What a provider's moments, and its wind, add to the table of records."""

import numpy as np

from crestline.core.arrays import Bools, Complexes, Floats
from crestline.linear.entropy import is_realisable
from crestline.records.common.blocks import ratio
from crestline.records.common.coefficients import NO_MOMENT
from crestline.records.common.flags import MISSING, flagged
from crestline.records.common.variables import Columns
from crestline.records.directional.estimate import RECORDS_AT_ONCE, directions_of, from_moments
from crestline.records.directional.partition import WIND, partition
from crestline.records.directional.settings import Directional
from crestline.records.directional.split import part_columns
from crestline.records.sources.source import SpectraSource

_SUSPECT_SHARE, _FAILING_SHARE = 0.1, 0.5
_ROUNDING = 0.02
"""Providers round their moments, which moves those of a narrow peak out of the realisable set."""


def checked_moments(source: SpectraSource, inside: Bools) -> tuple[Complexes, Columns]:
    """Those in the band, with their flag. NaN where missing, and in a record that fails."""
    variance = np.nan_to_num(source.density * source.bandwidth_hz)[:, inside]
    moments = np.full((2, *variance.shape), NO_MOMENT)
    if source.moments is not None:
        moments = source.moments[:, :, inside]
    sound = is_realisable(*moments * (1 - _ROUNDING))
    share = ratio((variance * ~sound).sum(axis=1), variance.sum(axis=1))
    failed = share > _FAILING_SHARE
    flag = flagged(failed=failed, suspect=share > _SUSPECT_SHARE)
    flag = np.where((np.isfinite(moments[0]) & (variance > 0)).any(axis=1), flag, MISSING)
    columns = {"direction_flag": flag, "share_no_direction": share}
    return np.where(failed[:, None], NO_MOMENT, moments), columns


def split_by_wind(
    source: SpectraSource, inside: Bools, moments: Complexes, by_frequency: Columns
) -> Columns:
    """The wind, and in the records that have one, the wind sea and swell of their basins."""
    assert source.wind is not None
    frequency, width = source.frequency_hz[inside], source.bandwidth_hz[inside]
    columns = dict(zip(WIND, source.wind.T, strict=True))
    usable = np.isfinite(source.wind[:, :2]).all(axis=1) & np.isfinite(moments[0]).any(axis=1)
    windy, direction = np.flatnonzero(usable), directions_of(Directional())
    for first in range(0, windy.size, RECORDS_AT_ONCE):
        rows = windy[first : first + RECORDS_AT_ONCE]
        efth: Floats
        if source.gridded:
            direction, efth = source.gridded.direction, source.gridded.read(rows)[:, inside]
        else:
            efth = from_moments(source.density[rows][:, inside], moments[:, rows], Directional())
        parts = partition(
            efth, frequency, width, direction, source.wind[rows], smooth=not source.gridded
        )
        for name, systems in (("sea", slice(1)), ("swell", slice(1, None))):
            variance, moment = (x[:, systems].sum(axis=1) for x in (parts.variance, parts.moment))
            c1 = moment * ratio(np.ones(1), variance)
            for key, values in part_columns(name, frequency, variance, c1).items():
                columns.setdefault(key, by_frequency[key].copy())[rows] = values
    return columns
