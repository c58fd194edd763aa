"""Long series of Hs for the benchmarks: simulated ones, and the real archives if they are there."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from scipy.signal import lfilter

from crestline.core.arrays import Floats
from crestline.records import ReadOptions, analyse

DATA = Path(os.environ.get("CRESTLINE_FIELD_DATA", Path(__file__).parents[1] / "../shared/data"))
ARCHIVES = {
    "NDBC 44007": ("long-term/ec-benchmark/A.txt*", "hm0"),
    "Coffs Harbour": ("nsw-hmax/COFHOW*", "h13"),
    "Crowdy Head": ("nsw-hmax/CRHDOW*", "h13"),
    "Sydney": ("nsw-hmax/SYDDOW*", "h13"),
}
HOURS, STORMS_A_YEAR = 8766, 20
_HOURS_OF_A_STORM = np.arange(-24, 25)


def real_archives() -> Iterator[tuple[str, xr.Dataset]]:
    for name, (pattern, definition) in ARCHIVES.items():
        if files := list(DATA.glob(pattern)):
            yield name, analyse(files, reading=ReadOptions(hs_definition=definition))
        else:
            print(f"{name} is skipped: see docs/field-data.md")


def weather(years: float, random: np.random.Generator) -> Floats:
    """Hourly log-normal Hs with a season, storms of a day or two, and a buoy's sampling error."""
    hour = np.arange(int(years * HOURS))
    smooth = lfilter([1], np.poly(np.exp(-1 / np.array([30, 5]))), random.normal(size=hour.size))
    log = 0.42 * smooth / smooth.std() + 0.25 * np.cos(2 * np.pi * hour / HOURS)
    return 1.7 * np.exp(log + random.normal(0, 0.04, hour.size))


def storm_profile(peaks: Floats) -> Floats:
    return peaks[:, None] * (1 - np.abs(_HOURS_OF_A_STORM) / 36)


def stormy(years: float, peaks: Any, random: np.random.Generator) -> Floats:
    """Hourly Hs: triangular storms of two days, at random times in a calm."""
    hs, count = random.uniform(0.9, 1.1, int(years * HOURS)), random.poisson(STORMS_A_YEAR * years)
    centres = 50 + 100 * random.choice(hs.size // 100 - 1, count, replace=False)
    hs[centres[:, None] + _HOURS_OF_A_STORM] = storm_profile(peaks.rvs(count, random_state=random))
    return hs


def records_of(hs: Floats, **more: Floats) -> xr.Dataset:
    """Hourly records, of which those with no Hs are left out."""
    time = np.datetime64("1990", "ns") + np.arange(hs.size) * np.timedelta64(1, "h")
    columns = {"hm0": hs, "qc_flag": np.ones(hs.size)} | more
    table = xr.Dataset({name: ("time", x) for name, x in columns.items()}, {"time": time})
    return table.isel(time=np.isfinite(hs))
