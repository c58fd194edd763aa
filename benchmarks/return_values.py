"""How often the intervals of return values hold the truth, and how they fare on real archives.

python benchmarks/return_values.py [ARCHIVES]
"""

import logging
import sys
from typing import Any

import numpy as np
import xarray as xr
from _climates import STORMS_A_YEAR, real_archives, records_of, storm_profile, stormy
from scipy import stats
from scipy.optimize import brentq

from crestline.core.arrays import Floats
from crestline.extremes import Storms
from crestline.extremes.long_term.ensemble import estimate_of
from crestline.extremes.long_term.series import Exceedances, series_of

PERIOD = np.array([100.0])
CLIMATES = {
    "bounded, shape -0.3": stats.genpareto(-0.3, 4, 1.2),
    "bounded, shape -0.1": stats.genpareto(-0.1, 4, 1.2),
    "exponential": stats.expon(4, 1.2),
    "heavy, shape 0.1": stats.genpareto(0.1, 4, 0.8),
    "heavy, shape 0.25": stats.genpareto(0.25, 4, 0.5),
    "log-normal": stats.lognorm(0.35, scale=3.5),
}


def tz_of(hs: Floats) -> Floats:
    return 3.6 * np.sqrt(hs)


def storms_in(records: xr.Dataset, threshold: float | None = None) -> Exceedances:
    settings = Storms(threshold=threshold, draws=1000)
    return Exceedances.of(series_of(records, settings, None, None, None, 0.01))


def true_hmax(peaks: Any) -> float:
    """By integration over the storms' peaks, with Forristall's heights."""
    hazard = np.arange(0.01, 22, 0.02)
    hs = storm_profile(peaks.isf(np.exp(-hazard)))

    def storms_a_year(h: float) -> float:
        none = ((1 - np.exp(-((4 * h / hs) ** 2.126) / 8.42)) ** (3600 / tz_of(hs))).prod(axis=1)
        return STORMS_A_YEAR * 0.02 * np.exp(-hazard) @ (1 - none)

    return brentq(lambda h: storms_a_year(h) - 1 / PERIOD[0], 6, 100)


def simulated(name: str, peaks: Any, years: int, count: int) -> None:
    random = np.random.default_rng([years, *name.encode()])
    truth, found = peaks.isf(1 / (STORMS_A_YEAR * PERIOD[0])), []
    for _ in range(count):
        hs = stormy(years, peaks, random)
        storms = storms_in(records_of(hs, tz=tz_of(hs)))
        drawn = [storms.drawn_from_ensemble(quantity, PERIOD) for quantity in ("hs", "hmax")]
        found.append([estimate_of(x[0], 0.9) for x in (*drawn, storms.drawn("hs", PERIOD))])
    middle, low, high = (np.array(found) / np.c_[[truth, true_hmax(peaks), truth]]).T
    print(f"{name}, {years} years")
    for i, label in enumerate(("Hs", "Hmax", "Hs by the single tail")):
        print(
            f"    {label}: covered {np.mean((low[i] <= 1) & (high[i] >= 1)):.1%}, truth above "
            f"{np.mean(high[i] < 1):.1%}, median width {np.median(high[i] - low[i]):.0%}, median "
            f"error {np.median(middle[i]) - 1:+.0%}",
            flush=True,
        )


def held_out(name: str, records: xr.Dataset) -> None:
    """Fit one half, and count the storms of the other that pass its values."""
    half, periods = records.sizes["time"] // 2, np.array([1.0, 10.0])
    halves = records.isel(time=slice(half)), records.isel(time=slice(half, None))
    for which, (fitted, other) in (("first", halves), ("second", halves[::-1])):
        storms = storms_in(fitted)
        later = storms_in(other, storms.threshold)
        middle, _, high = estimate_of(storms.drawn_from_ensemble("hs", periods), 0.9)
        counts = (
            f"{period:g}-year {middle[i]:.2f} m passed {(later.peaks > middle[i]).sum()} times "
            f"({later.series.years / period:.1f} expected), its upper limit "
            f"{(later.peaks > high[i]).sum()}"
            for i, period in enumerate(periods)
        )
        print(f"{name}, {which} half: {'; '.join(counts)}", flush=True)


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    for archive in real_archives():
        held_out(*archive)
    for climate in CLIMATES.items():
        for length in (10, 25):
            simulated(*climate, length, int(sys.argv[1]) if sys.argv[1:] else 100)
