"""CPU time per simulated half hour at several rates, beside MHKiT and the FFTs alone."""

from functools import partial

import numpy as np
import xarray as xr
from _mhkit import mhkit_analysis, mhkit_seconds
from _timing import cpu_seconds, verdict

from crestline.core.stream import collected
from crestline.core.welch import welch
from crestline.records import Crossing, Cutting, QualityLimits, Spectral, Surface
from crestline.records.analysis.crossings import find_crossings
from crestline.records.analysis.spectra import estimate_spectra
from crestline.records.analysis.waves import find_waves
from crestline.records.campaign import cut_shard
from crestline.records.common.blocks import blocks_of
from crestline.records.common.parameters import in_band
from crestline.records.planning.index import index_simulation
from crestline.records.planning.simulation import Simulation
from crestline.records.quality.checks import check_samples
from crestline.records.summary import summarise

RECORDS = 2000
# The rates of Datawell's buoys, of Spotters and wave staffs, of radars, and of Wen's buoy.
TARGETS = {1.28: 100, 2: 100, 4: None, 1 / 0.59: 100}


def lesser_work(samples: xr.Dataset) -> tuple[list[np.ndarray], list[np.ndarray]]:
    """Welch spectra, Hm0 and up-crossing heights, by the functions that the workflow calls."""
    hm0, heights = [], []
    for block in blocks_of(samples):
        x = block.detrended
        estimate = welch(x, block.valid, block.length, block.time_step, 150)
        f = estimate.frequency_hz
        hm0.append(4 * np.sqrt(estimate.density @ (f[1] * in_band(f, f[1], (0, 1)))))
        waves = find_crossings(x, block.valid, block.time_step, Crossing())
        heights.append(waves["up"].height.copy())
    return hm0, heights


def ffts_alone(length: int) -> float:
    segments = np.random.default_rng(0).normal(size=(50 * 23, length))
    return cpu_seconds(partial(np.fft.rfft, segments), rounds=5, calls=10) / 50


def compare(rate: float, target: int | None) -> None:
    simulation = Simulation(records=RECORDS, sample_rate_hz=rate, interval_minutes=45)
    step, segment = 1 / rate, round(150 * rate)
    index = index_simulation(simulation, Cutting())
    (windows,) = index.shards.values()
    samples = collected(partial(cut_shard, index, windows, simulation, Cutting()))
    rows = samples["value"].values.reshape(RECORDS, -1)[:100].astype(float)

    def whole_analysis() -> xr.Dataset:
        stages = [
            check_samples(samples, Surface(), QualityLimits()),
            find_waves(samples, Surface(), Crossing(), lambda *_: None),
            estimate_spectra(samples, Surface(), Spectral()),
        ]
        return collected(partial(summarise, index, [stages], Spectral(), QualityLimits(), ()))

    # The two do the same work only if they get the same answers.
    their_hm0, their_heights = mhkit_analysis(rows, step, segment)
    np.testing.assert_allclose(np.concatenate(lesser_work(samples)[0])[:100], their_hm0, rtol=2e-3)
    np.testing.assert_allclose(
        whole_analysis()["hmean"][:100], [h.mean() for h in their_heights], rtol=0.03
    )

    peer = mhkit_seconds(rows, step, segment)
    lesser = cpu_seconds(partial(lesser_work, samples), rounds=5) / RECORDS
    whole = cpu_seconds(whole_analysis, rounds=5) / RECORDS
    print(f"{f'Simulated half hours at {rate:.3g} Hz':52}ms each   MHKiT over it")
    for name, seconds, least in (
        ("MHKiT: spectrum, Hm0, up-crossing heights", peer, None),
        ("crestline: the same", lesser, target),
        ("crestline: quality control, all waves and parameters", whole, target and 25),
        (f"NumPy's FFTs alone, 23 of {segment} samples", ffts_alone(segment), None),
    ):
        goal = verdict(peer / seconds >= least, f"{least} or more") if least else ""
        print(f"{name:52}{1000 * seconds:7.3f} {peer / seconds:8.0f}   {goal}")


if __name__ == "__main__":
    for rate, target in TARGETS.items():
        compare(rate, target)
