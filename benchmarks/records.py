"""CPU time per record of the records chain, beside the FFTs that no analysis can do without."""

from functools import partial

import numpy as np
from _timing import cpu_seconds

from crestline._stream import collected
from crestline.records import Crossing, Cutting, QualityLimits, Spectral, Surface
from crestline.records._campaign import cut_shard
from crestline.records._index import index_simulation
from crestline.records._quality import check_samples
from crestline.records._simulation import Simulation
from crestline.records._spectra import estimate_spectra
from crestline.records._waves import find_waves

SEGMENTS, SEGMENT = 23, 254


def measure(count: int) -> dict[str, float]:
    simulation = Simulation(records=count, sample_rate_hz=1 / 0.59, interval_minutes=45)
    index = index_simulation(simulation, Cutting())
    (windows,) = index.shards.values()
    samples = collected(partial(cut_shard, index, windows, simulation, Cutting()))
    segments = np.random.default_rng(0).normal(size=(50 * SEGMENTS, SEGMENT))
    stages = {
        "FFTs alone": lambda: [np.fft.rfft(segments).size for _ in range(count // 50)],
        "quality control": lambda: check_samples(samples, Surface(), QualityLimits()),
        "both wave tables": lambda: find_waves(samples, Surface(), Crossing(), lambda *_: None),
        "spectra, parameters": lambda: estimate_spectra(samples, Surface(), Spectral()),
    }
    return {name: 1000 * cpu_seconds(work, rounds=3) / count for name, work in stages.items()}


if __name__ == "__main__":
    few, many = measure(500), measure(5000)
    print("Simulated records of 3051 samples: ms a record for 500, for 5000, and over the FFTs")
    for name in many:
        ratio = many[name] / many["FFTs alone"]
        print(f"{name:20} {few[name]:7.3f} {many[name]:7.3f} {ratio:6.1f}")
