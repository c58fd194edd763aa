"""Weather windows beside metocean-stats, contours beside virocon, and what both add to a run.

The series is 25 simulated years of hourly Hs. Set OMP_NUM_THREADS=1 for one core.
"""

import logging
import tempfile
import warnings
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import virocon
from _climates import HOURS, records_of, weather
from _timing import cpu_seconds, verdict
from metocean_stats.stats.general import weather_window_length

from crestline.climate.contours import POINTS
from crestline.climate.direct import direct_iform
from crestline.climate.joint import FITS, radius
from crestline.climate.observed import month_of
from crestline.climate.windows import hourly, weather_windows
from workflow import run

YEARS, PERIODS = 25, np.array([1.0, 10.0, 100.0])
PEERS = {"dnv": virocon.get_DNVGL_Hs_Tz, "haselsteiner": virocon.get_OMAE2020_Hs_Tz}
SITE = "campaigns: {site: {files: site.csv, hs_definition: hm0, return_periods: [1, 10, 100]%s}}"

random = np.random.default_rng(0)
HS = weather(YEARS, random).round(2)
TZ = ((2 + 3 * np.sqrt(HS)) * random.lognormal(0, 0.03 + 0.15 / (1 + HS))).round(2)
SERIES = records_of(HS)["hm0"].to_pandas()
SECONDS = (SERIES.index - pd.Timestamp(0)).total_seconds().to_numpy()


def windows(limits: list[float], durations: list[int]) -> None:
    """Ours gives every month too, which would take the peer twelve more calls."""

    def ours() -> np.ndarray:
        seconds, hs = hourly(SECONDS, HS, 6)
        return weather_windows(hs, month_of(seconds), np.array(limits), np.array(durations))[2]

    def theirs() -> list[float]:
        cases = product(limits, durations)
        return [24 * weather_window_length(SERIES, hs, hours, 1)[0] - hours for hs, hours in cases]

    np.testing.assert_allclose(ours()[..., -1, 0].ravel(), theirs(), rtol=0.005)
    own, peer = cpu_seconds(ours, rounds=5), cpu_seconds(theirs, rounds=2)
    print(
        f"Windows, {len(limits) * len(durations)} cases: {own:.3f} s, {peer / own:.0f} times as "
        f"fast as metocean-stats; {verdict(peer > 10 * own, '10')}"
    )


def contours() -> None:
    def ours(name: str) -> None:
        model = FITS[name](HS, TZ)
        for period in PERIODS:
            model.contour(radius("iform", 1 / (HOURS * period)), POINTS)

    def theirs(name: str) -> None:
        distributions, fits, _ = PEERS[name]()
        (model := virocon.GlobalHierarchicalModel(distributions)).fit(np.c_[HS, TZ], fits)
        for period in PERIODS:
            virocon.IFORMContour(model, 1 / (HOURS * period), n_points=POINTS)

    peer = {name: cpu_seconds(partial(theirs, name), rounds=3) for name in PEERS}
    cases = [(name, name, partial(ours, name)) for name in PEERS]
    direct = partial(direct_iform, SECONDS, HS, TZ, YEARS, PERIODS)
    for label, name, work in (*cases, *(("direct IFORM", name, direct) for name in PEERS)):
        own = cpu_seconds(work, rounds=3)
        print(
            f"Contours, {label}: {own:.3f} s, {peer[name] / own:.1f} times as fast as virocon's "
            f"{name}; {verdict(own <= peer[name], '1')}"
        )


def whole_run() -> None:
    direction = (200 + 60 * np.sin(SECONDS / 4e5) + random.normal(0, 20, HS.size)).round() % 360
    table = {"hm0": HS, "tz": TZ, "tp": (1.3 * TZ).round(2), "mwd": direction}
    done = []
    for more in ("", ", climate: {}, contours: {}"):
        with tempfile.TemporaryDirectory() as folder:
            pd.DataFrame(table, SERIES.index).to_csv(Path(folder, "site.csv"))
            done.append(run(Path(folder), config=SITE % more))
    added = done[1].cpu_seconds - done[0].cpu_seconds
    print(
        f"A run takes {done[0].cpu_seconds:.0f} s of CPU time, and the climate and contours add "
        f"{added:.0f} s ({done[1].seconds - done[0].seconds:.0f} s by the clock); "
        f"{verdict(added < 20, '20 s')}"
    )


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore")
    windows([1.5], [24])
    windows([1.5, 2.0], [24, 72])
    contours()
    whole_run()
