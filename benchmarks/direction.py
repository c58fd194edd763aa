"""CPU time of a buoy's moments, of MEM2 and of partitions, on simulated half hours.

The peers are roguewavespectrum and wavespectra, each through its quickest function on arrays.
roguewavespectrum needs over a minute to compile, which is not counted.
"""

from functools import partial

import numpy as np
import xarray as xr
from _timing import cpu_seconds, verdict

from crestline.core.stream import collected
from crestline.linear.entropy import circular_moments, mem2
from crestline.records import Crossing, Cutting, Directional, QualityLimits, Spectral, Surface
from crestline.records.analysis.spectra import estimate_spectra
from crestline.records.analysis.waves import find_waves
from crestline.records.campaign import cut_shard
from crestline.records.common.coefficients import COEFFICIENTS, as_moments
from crestline.records.directional.estimate import directions_of, from_moments
from crestline.records.directional.partition import SYSTEMS, partition
from crestline.records.planning.index import index_simulation
from crestline.records.planning.simulation import Simulation
from crestline.records.quality.checks import check_samples

RECORDS, SPECTRA, BANDS = 1000, 128, 64
DIRECTION = directions_of(Directional())


def buoy(rate: float) -> xr.Dataset:
    simulation = Simulation(records=RECORDS, sample_rate_hz=rate, direction=240)
    index = index_simulation(simulation, Cutting())
    (windows,) = index.shards.values()
    return collected(partial(cut_shard, index, windows, simulation, Cutting()))


def analysis(samples: xr.Dataset) -> xr.Dataset:
    check_samples(samples, Surface(), QualityLimits())
    find_waves(samples, Surface(), Crossing(), lambda *_: None)
    return estimate_spectra(samples, Surface(), Spectral())


def time_moments(rate: float) -> None:
    samples = buoy(rate)
    heave = samples.drop_vars(["north", "east", "declination"])
    alone, whole = (cpu_seconds(partial(analysis, x), rounds=7) / RECORDS for x in (heave, samples))
    ratio = (whole - alone) / alone
    print(
        f"{rate:4.3g} Hz: heave {1e3 * alone:.3f} ms, moments with their tests "
        f"{1e3 * (whole - alone):.3f} ms more: {ratio:.2f} times ({verdict(ratio <= 2, '2')})"
    )


def time_mem2(moments: np.ndarray) -> None:
    from roguewavespectrum._estimators.mem2 import mem2 as peer

    theta = np.radians(DIRECTION)
    parts = [np.ascontiguousarray(x) for c in moments for x in (c.real, c.imag)]
    runs = {
        "crestline": partial(mem2, *moments, theta),
        "roguewavespectrum, its own tolerance": partial(peer, theta, *parts),
        "roguewavespectrum, to 1e-4": partial(peer, theta, *parts, solver_config={"atol": 1e-4}),
    }
    seconds = {}
    for name, run in runs.items():
        error = np.abs(circular_moments(run(), theta) - moments).max(axis=0)
        seconds[name] = cpu_seconds(run, rounds=7) / SPECTRA
        print(
            f"MEM2, {name:37} {1e3 * seconds[name]:6.3f} ms; moments off by at most "
            f"{error.max():.1e}, and by over 1e-4 in {(error > 1e-4).mean():.1%} of the bins"
        )
    ours = seconds.pop("crestline")
    ratio = min(seconds.values()) / ours
    print(f"{ratio:.1f} times as fast as the quicker of those ({verdict(ratio >= 10, '10')})")


def time_partitions(efth: np.ndarray, frequency: np.ndarray) -> None:
    """The peer neither smooths nor sums its systems here, and we do both."""
    from wavespectra.partition.partition import np_ptm1, np_ptm3

    width, single = np.gradient(frequency), efth.astype(np.float32)
    ours = partial(partition, efth, frequency, width, DIRECTION, smooth=True)
    cases = {
        "no wind": (ours, lambda: [np_ptm3(x, x, frequency, DIRECTION, SYSTEMS) for x in single]),
        "with wind": (
            partial(ours, np.tile([15.0, 240, 60], (SPECTRA, 1))),
            lambda: [np_ptm1(x, x, frequency, DIRECTION, 15.0, 240.0, 60.0) for x in single],
        ),
    }
    for name, runs in cases.items():
        own, peer = (cpu_seconds(run, rounds=7) / SPECTRA for run in runs)
        print(
            f"Partitions, {name:9}: crestline {1e3 * own:.3f} ms, wavespectra {1e3 * peer:.3f} ms: "
            f"{peer / own:.1f} times as fast ({verdict(peer >= own, '1')})"
        )


if __name__ == "__main__":
    for rate in (1.28, 1 / 0.59, 2.5):
        time_moments(rate)
    shard = analysis(buoy(2.5)).isel(time=slice(SPECTRA), bin=slice(BANDS))
    moments = as_moments(*(shard[name].values.T for name in COEFFICIENTS))
    print(f"Spectra of {BANDS} frequencies by {DIRECTION.size} directions")
    efth = from_moments(shard["efth"].values.T, moments, Directional())
    time_partitions(efth, shard["frequency"].values[0])
    time_mem2(moments)
