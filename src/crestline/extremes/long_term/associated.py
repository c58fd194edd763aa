"""The periods that go with an extreme sea and with its largest wave."""

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.extremes.seas import zero_crossing_period
from crestline.linear.dispersion import GRAVITY
from crestline.records.common.ratios import TZ_OVER_TP

_RANGE = (0.05, 0.5, 0.95)
_FEWEST_PEAKS = 5
# High waves in linear seas have a period a little under Tp, and scatter about it by 10%.
_WAVE_OVER_PEAK_PERIOD, _WAVE_PERIOD_SCATTER = 0.9, 0.1
_NORMAL_95 = 1.645
STEEPEST_SEA, _STEEPEST_WAVE = 1 / 15, 1 / 7


def filled_period(hs: Floats, period: Floats) -> Floats:
    """The periods, with those that are missing taken from the site's own power law in Hs.

    If too few are known for that, all are NaN.
    """
    known = np.isfinite(period)
    if known.all():
        return period
    if known.sum() < max(_FEWEST_PEAKS, known.size / 100):
        return np.full(period.size, np.nan)
    return np.where(known, period, _power_law(hs[known], period[known], hs)[1])


def associated_periods(
    peaks: xr.Dataset, definition: str, hs: Floats, hm0: Floats, hmax: Floats
) -> dict[str, Floats]:
    """The median and the 5–95% range of Tp and of the wave's period, from the storms' peaks."""
    tz = zero_crossing_period(peaks) / TZ_OVER_TP
    tp = np.where(peaks["tp"].notnull(), peaks["tp"], tz) if "tp" in peaks else tz
    sea = _power_law(peaks[definition].values, tp, hs)
    if "thmax" in peaks and peaks["thmax"].count() >= _FEWEST_PEAKS:
        wave = _power_law(peaks[definition].values, peaks["thmax"].values, hs)
    else:
        # The scatter of Tp between storms and that of a wave about Tp are independent.
        spread = np.hypot(np.log(sea / sea[1]), _NORMAL_95 * _WAVE_PERIOD_SCATTER)
        wave = _WAVE_OVER_PEAK_PERIOD * sea[1] * np.exp(np.c_[[-1, 0, 1]] * spread)
    rows: dict[str, Floats] = {}
    for name, values, length in (
        ("tp", sea, hm0 / STEEPEST_SEA),
        ("wave_period", wave, hmax / _STEEPEST_WAVE),
    ):
        low, middle, high = np.maximum(values, np.sqrt(2 * np.pi * length / GRAVITY))
        rows |= {name: middle, f"{name}_low": low, f"{name}_high": high}
    return rows


def _power_law(hs: Floats, period: Floats, at: Floats) -> Floats:
    """The low, middle and high period at other heights, by a line in the logarithms."""
    known = np.isfinite(period)
    if known.sum() < _FEWEST_PEAKS:
        return np.full((len(_RANGE), at.size), np.nan)
    x, y = np.log(hs[known]), np.log(period[known])
    # A period neither falls with height, nor outgrows a sea of constant steepness by much.
    slope = np.clip(np.cov(x, y, bias=True)[0, 1] / max(x.var(), 1e-12), 0, 0.7)
    return np.exp(np.quantile(y - slope * x, _RANGE)[:, None] + slope * np.log(at))
