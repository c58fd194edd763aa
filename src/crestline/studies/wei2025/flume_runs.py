"""Which of a run's flumes are cases of the paper. Those that differ only in seed are pooled."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import xarray as xr

from crestline.flume.settings import SAMPLE_INTERVAL
from crestline.studies.wei2025.bands import Band, pooled_estimate

# Hs, ωp and the wind speed.
BASE = (6.0, 0.8, 12.8)
WAVES_ALONE = (3.0, 0.8, 0.0)
WIND_ALONE = (0.0, 0.0, 12.8)
HS_SWEEP = [(hs, 0.8, 12.8) for hs in (1.0, 2.0, 3.0, 4.0, 5.0, 6.0)]
PEAK_SWEEP = [(4.0, peak, 12.8) for peak in (0.4, 0.8, 1.2, 1.6)]
SPEED_SWEEP = [(6.0, 0.8, speed) for speed in (5.0, 10.0, 12.8, 15.0, 20.0)]
LEVELS = np.array([2.0, 4.0, 6.0, 8.0, 10.0])
NEAR_THE_PEAK = (0.875, 1.25)  # The paper's 0.7–1 rad/s, over its ωp.
_SHORTEST = 400.0
_SAME_IN_A_POOL = (
    *("cell_length", "cell_height", "gauge_distance", "depth", "height", "omega"),
    *("target_elevation_density", "target_wind_density", "mean_wind_speed", "period", "gain"),
)

Case = tuple[float, float, float]


@dataclass(frozen=True)
class Run:
    seeds: Mapping[str, xr.Dataset]
    """The series of one or more flumes, by name."""

    @property
    def series(self) -> xr.Dataset:
        """The first seed's, for what all of them share."""
        return next(iter(self.seeds.values()))

    @property
    def name(self) -> str:
        return " + ".join(self.seeds)

    @property
    def duration(self) -> float:
        """Of all seeds together, in s."""
        return SAMPLE_INTERVAL * self.series.sizes["time"] * len(self.seeds)

    def mean(self, name: str) -> xr.DataArray:
        """Over the seeds."""
        return xr.concat([series[name] for series in self.seeds.values()], "seed").mean("seed")

    def value(self, name: str) -> float:
        """A scalar of the series, or zero where they have none."""
        return float(self.mean(name)) if name in self.series else 0.0

    def has_level(self, z: float) -> bool:
        """Whether a probe stands at the paper's z, above Hs."""
        heights = np.asarray(self.series.coords.get("height", []))
        return bool((np.abs(heights - self.value("hs") - z) < 0.05).any())

    @cached_property
    def estimate(self) -> xr.Dataset:
        return pooled_estimate(list(self.seeds.values()))

    def band(self, z: float, ends: tuple[float, float] = NEAR_THE_PEAK) -> Band:
        """The coherence at the paper's z, between these multiples of ωp."""
        height, peak = self.value("hs") + z, self.value("peak_omega")
        at = self.estimate.sel(height=height, method="nearest")
        band = Band.of(at.sel(omega=slice(*(end * peak for end in ends))))
        mean_wind = self.mean("wind_mean_ratio").sel(height=height, method="nearest")
        return replace(band, mean_wind=float(mean_wind))

    def words(self) -> str:
        """What a reader must know of this run to weigh it."""
        cells = f"{self.value('cell_length'):g} × {self.value('cell_height'):g} m"
        facts = [f"{self.duration:.0f} s on cells of {cells}"]
        if "height_ratio" in self.series:
            how = "uncalibrated" if self.is_plain else "calibrated"
            facts.append(f"{how} waves at {self.value('height_ratio'):.0%} of their height")
        if "wind_std_ratio" in self.series:
            mean, std = (self.mean(f"wind_{name}_ratio").values for name in ("mean", "std"))
            facts.append(f"wind at {mean.min():.0%} to {mean.max():.0%} of its mean")
            facts.append(f"{std.min():.0%} to {std.max():.0%} of its σ")
        return f"{self.name} ({', '.join(facts)})"

    @property
    def is_plain(self) -> bool:
        return bool((self.series["gain"] == 1).all())


def runs_of(inputs: Mapping[str, xr.Dataset]) -> list[Run]:
    """The flumes among a study's inputs. The best come first: finest, calibrated, longest."""
    flumes = {key: series for key, series in inputs.items() if key.startswith("flume_")}
    pools: list[dict[str, xr.Dataset]] = []
    for key, series in flumes.items():
        pool = next((pool for pool in pools if _belongs(series, list(pool.values()))), None)
        if pool is None:
            pools.append(pool := {})
        pool[key.removeprefix("flume_")] = series.load()
    return sorted(
        map(Run, pools),
        key=lambda run: (
            run.value("cell_length") * run.value("cell_height"),
            not run.series.attrs.get("calibration"),
            -run.duration,
        ),
    )


def _belongs(series: xr.Dataset, pool: list[xr.Dataset]) -> bool:
    """A seed that the pool has already would repeat its waves and gusts, and add no evidence."""
    return all(series.attrs["seed"] != other.attrs["seed"] for other in pool) and all(
        np.array_equal(series.get(name, []), pool[0].get(name, [])) for name in _SAME_IN_A_POOL
    )


def matching(runs: list[Run], cases: Iterable[Case], *levels: float) -> list[Run]:
    """The best run of each case that has one, of about the paper's length and with these probes."""
    found = (next((run for run in runs if _is(run, case, levels)), None) for case in cases)
    return list(filter(None, found))


def on_one_mesh(runs: list[Run], cases: Sequence[Case], *levels: float) -> list[Run]:
    """`matching`, on the mesh that has most of a sweep. Two meshes would look like a trend."""
    meshes: dict[tuple[float, float], list[Run]] = {}
    for run in runs:
        meshes.setdefault((run.value("cell_length"), run.value("cell_height")), []).append(run)
    return max((matching(own, cases, *levels) for own in meshes.values()), key=len, default=[])


def trends(runs: list[Run]) -> dict[str, dict[float, Band]]:
    """The coherence near the peak in each of the paper's sweeps that has two points or more."""
    sweeps = {
        "Hs (m)": ("hs", HS_SWEEP),
        "ωp (rad/s)": ("peak_omega", PEAK_SWEEP),
        "Wind speed (m/s)": ("reference_wind_speed", SPEED_SWEEP),
    }
    base = matching(runs, [BASE], *LEVELS)
    found = {"z (m)": {z: run.band(z) for run in base for z in LEVELS.tolist()}} | {
        label: {round(run.value(name), 1): run.band(4) for run in on_one_mesh(runs, cases, 4)}
        for label, (name, cases) in sweeps.items()
    }
    return {label: bands for label, bands in found.items() if len(bands) > 1}


def _is(run: Run, case: Case, levels: Iterable[float]) -> bool:
    wanted = zip(
        ("hs", "peak_omega", "reference_wind_speed", "gauge_distance", "depth", "period"),
        (*case, 300, 50, 0),
        strict=True,
    )
    return (
        all(math.isclose(run.value(name), x, rel_tol=0.01) for name, x in wanted)
        and float(run.series["elapsed"][-1]) >= _SHORTEST
        and all(map(run.has_level, levels))
    )
