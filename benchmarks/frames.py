"""Loads on a jacket, beside HydroDyn: time, error, and how time and memory grow.

It needs `hydrodyn_driver` on the PATH, from conda-forge's openfast=5.0, and the OC4 jacket's file.
"""

import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from unittest.mock import patch

from _timing import cpu_seconds, verdict

from crestline._workflow.resources import usage
from crestline.config.structure import Structure
from crestline.linear import Jonswap, SeaState
from crestline.loads import Storm, TimeSeries
from crestline.loads.frame import sea
from crestline.loads.frame.series import simulate_frame_loads
from crestline.loads.frame.statistics import frame_statistics
from crestline.structures.shapes import Jacket

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))
from frames import JACKET, frame_of, gap, in_harmonics, sea_s, standing  # noqa: E402
from openfast import hydrodyn_loads, write_frame, write_sea  # noqa: E402

DATA = Path(os.environ.get("CRESTLINE_FIELD_DATA", ROOT / "../shared/data"))
OC4 = DATA / "frames/oc4-jacket/OC4Jacket_HydroDyn_v5.0.dat"
STORM = SeaState(spectrum=Jonswap(hs=6, tp=10), depth=50)
# The coarsest settings that keep HydroDyn's error near 0.4% of the peak.
GRID = {"X_HalfWidth": 8, "Y_HalfWidth": 8, "NX": 4, "NY": 2, "NZ": 15}


def beside_hydrodyn() -> None:
    frame, waves = Structure(file=str(OC4)).read()[0], (600, *sea_s(), 2400)
    for words, linear in (("Linear", True), ("Second order", False)):

        def work(linear: bool = linear) -> object:
            return in_harmonics(
                standing(Structure(file=str(OC4)).read()[0], 50), *waves, linear=linear
            )

        loads, ours = work(), cpu_seconds(work, rounds=3)
        with patch.multiple(sea, NODES=8, TOLERANCE=1e-5):
            converged = work()
        with tempfile.TemporaryDirectory() as name:
            write_frame((folder := Path(name)) / "frame.dat", frame, division=1)
            write_sea(folder, 50, *waves, linear=linear, **GRID)
            before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
            subprocess.run(
                ["hydrodyn_driver", "driver.inp"], cwd=folder, check=True, capture_output=True
            )
            peer = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
            theirs = hydrodyn_loads(folder, 50)
        print(
            f"{words}, 600 s on the OC4 jacket: {ours:.2f} s with an error of "
            f"{gap(loads, converged):.2%}; HydroDyn {peer:.1f} s with "
            f"{gap(theirs, converged):.2%}. {peer / ours:.0f} times; "
            + verdict(peer > 50 * ours, "50 times")
        )


def _series(bays: int, seconds: float, linear: bool) -> str:
    """In a process of its own, so that the memory is this work's."""
    shape = {"base_width": 16, "top_width": 8, "leg_diameter": 1.2, "brace_diameter": 0.6}
    frame = Structure(
        jacket=Jacket(bottom=-50, bays=bays, horizontal_diameter=0.5, **shape)
    ).read()[0]
    for duration in (60, seconds):
        began, length = time.process_time(), TimeSeries(duration=duration)
        simulate_frame_loads(standing(frame, 50), STORM, 270, Storm(), length, linear=linear)
    took, memory = time.process_time() - began, usage().rpartition("and ")[2]
    waves = "linear" if linear else "second order"
    return f"{len(frame.tubes):,} members, {seconds:,} s, {waves}: {took:.1f} s, {memory}"


def growth() -> None:
    cases = [(7, 2700, True), (7, 10_800, True), (7, 10_800, False)]
    for case in [*cases, (63, 2700, True), (126, 2700, True)]:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            print(pool.submit(_series, *case).result())


def tails() -> None:
    storm = SeaState(spectrum=Jonswap(hs=6, tp=10, gamma=3.3), depth=30, band_rad_s=(0.3456, 1.885))
    stood = standing(frame_of(JACKET), current=1.0)
    for words, linear in (("linear", True), ("second order", False)):
        began = time.process_time()
        found = frame_statistics(stood, storm, Storm(), linear=linear)
        fx, my = found.maximum_mode.sel(
            model="nonlinear", tail="positive", quantity=["fx", "my"]
        ).values
        print(
            f"Tails of 24 members, {words}: {time.process_time() - began:.0f} s, loaded for "
            f"{float(found.loaded_share):.0%} of the time; "
            f"modes {fx / 1e3:.0f} kN, {my / 1e6:.2f} MN m"
        )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (beside_hydrodyn, growth, tails)}
    if not (shutil.which("hydrodyn_driver") and OC4.exists()):
        print("Not timed beside HydroDyn: its driver or the OC4 jacket's file is missing")
        del parts["beside_hydrodyn"]
    for name in sys.argv[1:] or parts:
        parts[name]()
