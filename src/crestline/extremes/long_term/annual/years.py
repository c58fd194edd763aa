"""Each year's largest Hs, and how much of that year's storm season was observed."""

import numpy as np

from crestline.core.arrays import Floats, Ints
from crestline.core.netcdf import to_datetime, to_seconds

_STORMY = 0.95


def yearly_maxima(
    seconds: Floats, hs: Floats, interval: Floats, first_month: int = 1
) -> tuple[Ints, Floats, Floats]:
    """The years, named by their start; their largest Hs; and the observed share of their season.

    In that share, each month counts by how often the site's Hs is among its highest 5% then.
    """
    month = to_datetime(seconds).astype("M8[M]").astype(int) - (first_month - 1)
    years = np.arange(month.min() // 12, month.max() // 12 + 1)
    slot, size = month - 12 * years[0], 12 * years.size
    starts = (12 * years[0] + first_month - 1 + np.arange(size + 1)).astype("M8[M]")
    observed = np.bincount(slot, interval, size)
    stormy = np.bincount(slot % 12, interval * (hs >= np.quantile(hs, _STORMY)), 12)
    time = observed.reshape(-1, 12).sum(axis=0)
    # A month that was never observed may be as stormy as any.
    weight = np.where(time > 0, stormy / np.maximum(time, 1), 1 - _STORMY)
    share = np.minimum(observed / np.diff(to_seconds(starts)), 1).reshape(-1, 12)
    maxima = np.full(years.size, np.nan)
    np.fmax.at(maxima, slot // 12, hs)
    return 1970 + years, maxima, share @ weight / weight.sum()
