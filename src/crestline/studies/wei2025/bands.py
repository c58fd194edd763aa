"""Eq. 17 over a band of frequencies, without the bias of noise, and with its 95% interval.

Noise adds to the square of an estimated cross-spectrum. Over the noise's own variance, the sum of
such squares has a noncentral χ² distribution, whose inverse gives the interval. It covers the
sampling error alone, and not the errors of a flume's mesh or schemes.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import xarray as xr
from scipy.special import chdtr, chndtrinc

from crestline.core.arrays import Floats
from crestline.wind.estimate import estimate_coherence

PAPERS_SEGMENTS = 8
Z_95 = 1.96
_HOP = 500 / (PAPERS_SEGMENTS + 1)  # In s. Half a segment of the paper's runs.
_SERIES = ["elevation", "wind_speed"]
# The squared correlation of Hamming estimates that are 0, 1 and 2 bins apart.
_OVERLAP = np.array([1, 0.391, 0.018])


def pooled_estimate(runs: Sequence[xr.Dataset]) -> xr.Dataset:
    """The mean over all segments of these runs, which share their targets and their time step.

    By chance and by leakage, the windows weigh some waves more than others. `wave_share` is the
    segments' spectrum of the elevation over that of the whole runs, which repeat and so need none.
    """
    step = float(runs[0]["elapsed"][1] - runs[0]["elapsed"][0])
    hop = int(_HOP / step)
    # Joined with gaps of one hop, so that no segment spans two runs.
    whole = [run[_SERIES].isel(time=slice(run.sizes["time"] // hop * hop)) for run in runs]
    joined = xr.concat([x.drop_vars(["time", "elapsed"]).pad(time=(0, hop)) for x in whole], "time")
    joined = joined.isel(time=slice(-hop))
    joined["time"] = step * np.arange(joined.sizes["time"])
    series = runs[0].drop_dims("time").assign(joined)
    estimate = estimate_coherence(series, segments=joined.sizes["time"] // hop - 1)
    omega = estimate["omega"].values
    whole_runs = np.mean([_in_bins(run["elevation"].values, step, omega) for run in runs], axis=0)
    return estimate.assign(wave_share=estimate["elevation_density"] / whole_runs)


def _in_bins(elevation: Floats, step: float, omega: Floats) -> Floats:
    """The density of a whole run's variance in bins around these harmonics."""
    variance = 2 * np.abs(np.fft.rfft(elevation, norm="forward")) ** 2
    ends = math.tau / (step * elevation.size) * (np.arange(variance.size) + 0.5)
    edges = omega[0] * (np.arange(omega.size + 1) + 0.5)
    return np.maximum(np.diff(np.interp(edges, ends, variance.cumsum())) / omega[0], 1e-30)


@dataclass(frozen=True)
class Band:
    """Root mean squares over the band's frequencies, unless said."""

    value: float
    """Eq. 17."""
    low: float
    high: float
    error: float
    """The standard error of `value` where it is clear of the noise, and that of `in_phase`."""
    in_phase: float
    """The mean of eq. 17's part in phase with the elevation. It is negative in antiphase."""
    lead: float
    """Of the wind over the elevation, in degrees from −90 to 270."""
    ordinary: float
    """The ordinary coherence."""
    equation_18: float
    theory: float
    """Eq. 17 by potential flow, were the waves and gusts on target."""
    mean_wind: float = 1.0
    """At the probe, over its target."""

    @classmethod
    def of(cls, probe: xr.Dataset) -> "Band":
        """`probe` is a pooled estimate at one height, cut to the band."""
        eq17 = (probe["coherence_eq17"] / probe["wave_share"]).values
        ordinary = probe["coherence"].values
        # The level is that of Beta(1, K − 1), for K independent segments.
        spare = math.log(0.05) / math.log(1 - float(probe["noise_level"]) ** 2)
        unexplained = np.maximum(1 - ordinary**2, 1e-6) / spare
        noise = (eq17 / ordinary) ** 2 * unexplained
        count = _independent(noise)
        square, floor = float(np.mean(eq17**2)), float(noise.mean())
        unit = floor / (2 * count)
        low, high = (_noncentrality(square / unit, 2 * count, p) * unit for p in (0.975, 0.025))
        mean = np.mean(eq17 * np.exp(1j * np.radians(probe["phase"].values)))
        theory = probe["potential_flow_coherence"].values
        return cls(
            value=math.sqrt(max(square - floor, 0)),
            low=math.sqrt(low),
            high=math.sqrt(high),
            error=math.sqrt(unit),
            in_phase=float(mean.real),
            lead=float((np.angle(mean, deg=True) + 90) % 360 - 90),
            ordinary=math.sqrt(max(np.mean(ordinary**2 - unexplained), 0)),
            equation_18=math.sqrt(np.mean(probe["wei2025_coherence"].values ** 2)),
            theory=math.sqrt(np.mean(theory**2 / (1 - theory**2))),
        )

    def words(self) -> str:
        return f"{self.value:.2f} ({self.low:.2f} to {self.high:.2f})"


def difference(first: Band, second: Band) -> tuple[float, float, float]:
    """With the ends of its 95% interval, for independent estimates."""
    gap = first.value - second.value
    down = math.hypot(first.value - first.low, second.high - second.value)
    up = math.hypot(first.high - first.value, second.value - second.low)
    return gap, gap - down, gap + up


def _independent(noise: Floats) -> float:
    """How many independent bins of equal variance these neighbours are worth."""
    products = np.correlate(np.append(noise, [0, 0]), noise, "valid")
    return float(noise.sum() ** 2 / (2 * products @ _OVERLAP - products[0]))


def _noncentrality(found: float, dof: float, share: float) -> float:
    """That at which this share of the χ² distribution lies below what was found, or else zero."""
    if chdtr(dof, found) <= share:
        return 0.0
    if found > 1e4:  # SciPy's search ends there, and the root of the sum is normal by then.
        return (math.sqrt(found - dof) + math.copysign(Z_95, 0.5 - share)) ** 2
    return float(chndtrinc(found, dof, share))
