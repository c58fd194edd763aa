"""Cumulants beside a time-domain simulation, and for 10,000 spectra. On one core:

OMP_NUM_THREADS=1 python benchmarks/cumulants.py [NDBC_SPECTRAL_FILE]
"""

import sys
import time
from dataclasses import replace
from functools import partial
from importlib.util import find_spec

import numpy as np
from _timing import cpu_seconds, verdict
from scipy import fft

from crestline import linear
from crestline.core.arrays import Floats
from crestline.fields.field import Probe
from crestline.records.measured import measured_spectra, read_spectral_file, usable_records
from crestline.second_order import cumulants, kinematics, set_cumulants
from crestline.second_order._refinement import refine
from crestline.second_order.field import RandomSea
from crestline.second_order.forms import statistics
from crestline.second_order.harmonics import harmonics, standard_normals
from crestline.second_order.nodes import gauss_nodes
from crestline.second_order.transfer import transfer_functions

TARGET = 0.005
SET_SIZE = 1000
CASES = {
    "Yang's case": (linear.ChinesePortCode(hs=3.2), 20, (0.2, 3.0), -10.0),
    "Hs 8 m in 70 m": (linear.PiersonMoskowitz(hs=8, tp=12), 70, (0.2, 2.0), -5.0),
}


def simulation(sea: linear.SeaState, z: Floats, exact: Floats) -> tuple[float, float, float]:
    """The CPU time until every 95% interval of skewness and kurtosis is within the target.

    It is tuned: short periodic blocks, the fewest harmonics whose own bias is under a fifth of
    the target, the coarsest step that keeps the sum frequencies, and matrix products.
    """
    for count in (24, 32, 48, 64, 96, 128, 192):
        grid = harmonics(sea, (sea.band[1] - sea.band[0]) / count)
        own = statistics(transfer_functions(grid.waves.omega, sea.depth), grid.variance, z)
        if np.abs(own - exact)[1:3].max() < TARGET / 5:
            break
    start, random, rows = time.process_time(), np.random.default_rng(0), []
    waves, probe = RandomSea(grid, z, anywhere=False), Probe(0.0, 0.0, z[:, None, None], False)
    points = fft.next_fast_len(4 * grid.highest + 1, True)
    while True:
        for _ in range(25):
            blocks = waves.field(standard_normals(random, 256, grid.variance.size), points)
            (u, _, _), (a, _, _) = blocks.flow(probe)
            row = []
            for x in (blocks.elevation(), u, a):
                square = x * x
                m2, m3, m4 = (
                    np.vdot(a, b) / x.size for a, b in ((x, x), (x, square), (square, square))
                )
                row.append([m3 / m2**1.5, m4 / m2**2 - 3])
            rows.append(row)
        if 1.96 * np.std(rows, axis=0).max() / len(rows) ** 0.5 < TARGET:
            miss = np.abs(np.mean(rows, axis=0).T - exact[1:3, :, 0]).max()
            return time.process_time() - start, len(rows) * 256 * grid.period / 3600, miss


def against_simulation(
    name: str, spectrum: linear.Spectrum, depth: float, band: tuple[float, float], level: float
) -> None:
    sea, z = linear.SeaState(spectrum=spectrum, depth=depth, band_rad_s=band), np.array([level])
    exact = refine(sea, z, 1e-6, 1).values

    def on(count: int) -> Floats:
        omega, variance = gauss_nodes(sea, z, count)
        return statistics(transfer_functions(omega, depth), variance, z)

    count = next(n for n in range(8, 512, 4) if np.abs(on(n) - exact)[1:3].max() < 1e-4)
    simulated, hours, miss = simulation(sea, z, exact)
    print(f"{name}: {hours:,.0f} simulated hours take {simulated:.2f} s, and miss by {miss:.4f}")
    for words, work in {
        f"one evaluation, on the {count} nodes that reach 1e-4": lambda: on(count),
        "refined until its own error estimate is 1e-4": lambda: refine(sea, z, 1e-4, 1),
        "the same through the public calls, with datasets": lambda: cumulants(kinematics(sea, z)),
    }.items():
        own = cpu_seconds(work, rounds=5, calls=10)
        print(f"  {words}: {1e3 * own:.2f} ms, {simulated / own:,.0f} times faster (target 1,000)")

    spectra = [replace(spectrum, hs=spectrum.hs * x) for x in np.linspace(0.8, 1.2, SET_SIZE)]
    seas = linear.SeaStateSet(spectra=spectra, labels=range(SET_SIZE), depth=depth, band_rad_s=band)
    own = cpu_seconds(lambda: set_cumulants(seas, z, tolerance=1e-4), rounds=5) / SET_SIZE
    error = float(set_cumulants(seas, z, tolerance=1e-4)["estimated_error"].max())
    print(
        f"  each of a set of {SET_SIZE:,} such seas, with an estimated error of {error:.0e}: "
        f"{1e3 * own:.2f} ms, {simulated / own:,.0f} times faster (target 1,000)"
    )


def many_spectra(path: str | None) -> None:
    if path:
        file = read_spectral_file(path)
        spectra, kind = measured_spectra(file, np.resize(usable_records(file), 10_000)), "measured"
    else:
        random, f, kind = np.random.default_rng(0), np.arange(4, 51) / 100, "simulated"
        spectra = [
            linear.TabulatedSpectrum.from_rad_s(
                2 * np.pi * f,
                linear.PiersonMoskowitz(hs=tp**2 / 30, tp=tp).density(2 * np.pi * f)
                * random.gamma(16, 1 / 16, f.size),
            )
            for tp in random.uniform(5, 15, 10_000)
        ]
    for depth in (30, 300):
        start = time.process_time()
        seas = linear.SeaStateSet(spectra=spectra, labels=range(10_000), depth=depth)
        error = set_cumulants(seas, -np.linspace(1, 28, 10))["estimated_error"].values
        print(
            f"10,000 {kind} spectra, ten levels in {depth} m: {time.process_time() - start:.1f} s "
            f"(target 60 s), with an estimated error of {error.max():.1e} at most"
        )


def short_crests() -> None:
    """A row is the elevation, and the velocities and accelerations at one level."""
    rows = (
        (linear.Jonswap(hs=10, tp=13), 300, (0.2, 1.4), linear.Spreading(cos2s=10), -5),
        (linear.Jonswap(hs=6, tp=10), 30, (0.25, 1.8), linear.Spreading(cosn=2), -8),
        (linear.Jonswap(hs=1.5, tp=10, gamma=2), 10, (0.3, 2), linear.Spreading(cos2s=25), -5),
    )
    for spectrum, depth, band, spreading, z in rows:
        site = {"depth": depth, "band_rad_s": band, "spreading": spreading}
        sea = linear.SeaState(spectrum=spectrum, **site)
        row = cpu_seconds(lambda sea=sea, z=z: cumulants(kinematics(sea, [z])), rounds=3)
        spectra = [replace(spectrum, tp=spectrum.tp * x) for x in np.linspace(0.8, 1.1, 100)]
        seas = linear.SeaStateSet(spectra=spectra, labels=range(100), **site)
        further = cpu_seconds(partial(set_cumulants, seas, [z]), rounds=2) / len(seas)
        print(
            f"{spreading} in {depth} m: a row in {row:.2f} s ({verdict(row < 0.5, '0.5 s')}); "
            f"each of a set in {1e3 * further:.0f} ms"
        )
        if find_spec("linearwavetheory"):
            peer = cpu_seconds(partial(peers_skewness, sea), rounds=2)
            print(f"  linearwavetheory's skewness of the surface alone: {peer / row:.2f} of that")


def peers_skewness(sea: linear.SeaState) -> float:
    """On 40 frequencies and 36 directions."""
    from linearwavetheory.stokes_theory import surface_elevation_skewness

    omega, degrees = np.geomspace(*sea.band, 40), np.arange(0.0, 360, 10)
    shares = sea._headings.rule(17, degrees.size)[1][0].clip(0)
    density = np.outer(sea.density(omega), shares / 10)
    return surface_elevation_skewness(omega, degrees, density, sea.depth, None, False)


if __name__ == "__main__":
    short_crests()
    for name, case in CASES.items():
        against_simulation(name, *case)
    many_spectra(sys.argv[1] if sys.argv[1:] else None)
