"""How often the warnings about storms are given: for sound archives, and with faults put in.

python benchmarks/storm_warnings.py [ARCHIVES]
"""

import logging
import sys
from collections.abc import Callable
from functools import partial

import numpy as np
import xarray as xr
from _climates import HOURS, real_archives, records_of, stormy, weather
from scipy.stats import genpareto

from crestline.core.arrays import Floats
from crestline.core.messages import messages_of
from crestline.extremes import Storms
from crestline.extremes.long_term.faults import warn_of_faults
from crestline.extremes.long_term.series import Exceedances, series_of

Random = np.random.Generator
KINDS = {
    "gaps": {"gaps_in_storms"},
    "ceiling": {"ceiling"},
    "sudden": {"lone_peak", "sudden_peak"},
    "one storm": {"one_storm_governs"},
    "populations": {"two_populations"},
}


def codes_of(hs: Floats) -> set[str]:
    series = series_of(records_of(hs), Storms(draws=300), None, None, None, 0.01)
    warn_of_faults(result := xr.Dataset(), Exceedances.of(series), 50)
    return {message.code for message in messages_of(result)}


def level(hs: Floats) -> float:
    """One that about one storm in two years passes."""
    weekly = np.nan_to_num(hs[: hs.size // 168 * 168]).reshape(-1, 168).max(axis=1)
    return np.sort(weekly)[-max(round(np.isfinite(hs).sum() / HOURS / 2), 4) - 1]


def outages(hs: Floats, random: Random) -> Floats:
    """Gaps that have nothing to do with the sea: 2% of the records singly, and 10 spells a year."""
    hs = np.where(random.random(hs.size) < 0.02, np.nan, hs)
    for start in random.integers(hs.size, size=10 * hs.size // HOURS):
        hs[start : start + int(random.lognormal(3, 1.5))] = np.nan
    return hs


def failing(hs: Floats, random: Random, chance: float) -> Floats:
    hs, end = hs.copy(), 0
    for hour in np.flatnonzero(hs > level(hs)):
        if hour >= end:
            end = hour + random.integers(24, 96)
            hs[hour:end] = np.nan if random.random() < chance else hs[hour:end]
    return hs


def saturated(hs: Floats, random: Random, noise: float) -> Floats:
    return np.minimum(hs, level(hs) * random.normal(1, noise, hs.size)).round(2)


def spiked(hs: Floats, random: Random, shape: Floats) -> Floats:
    hs, start = hs.copy(), random.choice(np.flatnonzero(np.isfinite(hs[:-100])))
    own = slice(start, start + shape.size)
    hs[own] = np.fmax(hs[own], 1.6 * np.nanmax(hs) * shape)
    return hs


def typhoons(hs: Floats, random: Random) -> Floats:
    """One in two years, in late summer, from the 99th percentile up to well above the others."""
    hs, years = hs.copy(), hs.size // HOURS
    usual, scale = np.nanquantile(hs, 0.99), 0.7 * level(hs)
    for year in random.integers(years, size=random.poisson(years / 2)):
        own = year * HOURS + random.integers(4800, 6400) + np.arange(49)
        peak = usual + random.exponential(scale)
        hs[own] = np.maximum(hs[own], peak * np.bartlett(49))
    return hs


FAULTS: dict[str, tuple[str, Callable[[Floats, Random], Floats]]] = {
    "fails in every high storm": ("gaps", partial(failing, chance=1)),
    "fails in half of them": ("gaps", partial(failing, chance=0.5)),
    "high values deleted": ("gaps", lambda hs, _: np.where(hs > level(hs), np.nan, hs)),
    "clipped": ("ceiling", partial(saturated, noise=0)),
    "saturated, with 1% noise": ("ceiling", partial(saturated, noise=0.01)),
    "false peak of 3 hours": ("sudden", partial(spiked, shape=np.array([0.8, 1, 0.8]))),
    "false storm of 2 days": ("one storm", partial(spiked, shape=np.bartlett(49))),
    "typhoons": ("populations", typhoons),
}


def report(title: str, archives: list[Floats], random: Random, repeats: int = 1) -> None:
    found = [codes_of(hs) for hs in archives]
    wrong = (f"{kind} {sum(bool(x & own) for x in found)}" for kind, own in KINDS.items())
    print(f"{title}, {len(archives)} as they are: {', '.join(wrong)}", flush=True)
    for name, (kind, spoil) in FAULTS.items() if repeats else ():
        told = [bool(codes_of(spoil(hs, random)) & KINDS[kind]) for hs in archives * repeats]
        print(f"    {name}: found in {np.mean(told):.0%} of {len(told)}", flush=True)


def on_the_hour(records: xr.Dataset) -> Floats:
    hour = (records.time.values - records.time.values[0].astype("M8[Y]")) // np.timedelta64(1, "h")
    hs = np.full(hour[-1] + 1, np.nan)
    hs[hour] = records[records.hs_definition].where(records["qc_flag"] <= 3)
    return hs


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    count, random = int(sys.argv[1]) if sys.argv[1:] else 100, np.random.default_rng(0)
    for years in (10, 25):
        sound = [outages(weather(years, random), random).round(2) for _ in range(count)]
        report(f"Simulated weather, {years} years", sound, random)
        coarse = [np.where(np.arange(hs.size) % 3, np.nan, hs).round(1) for hs in sound]
        report("The same every 3 h, in tenths", coarse, random, 0)
        for shape in (-0.3, 0.15):
            sound = [stormy(years, genpareto(shape, 4, 1.2), random) for _ in range(count)]
            report(f"Storms with a tail of shape {shape}", sound, random, 0)
    real = [on_the_hour(records) for _, records in real_archives()]
    if real:
        report("Real archives", real, random, 5)
        report("Their halves", [x for hs in real for x in np.array_split(hs, 2)], random, 0)
