"""Rainflow counting beside pyLife, and a whole design on two cores:

python benchmarks/designs.py [ARCHIVE]

The archive is a table of hourly H1/3 and periods. By default it is Crowdy Head's, of 25 years.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from _timing import cpu_seconds, verdict

from crestline import open_result
from crestline.fatigue import rainflow
from crestline.linear import Jonswap
from crestline.linear.synthesis import series_of
from crestline.second_order.harmonics import standard_normals

SAMPLES, RATE = 1_000_000, 4
JACKET = {"bottom": -60, "top": 20, "base_width": 26, "top_width": 14, "bays": 7}
JACKET |= {"leg_diameter": 1.6, "brace_diameter": 0.8, "horizontal_diameter": 0.6}


def counting() -> None:
    from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder

    step = 2 * np.pi * RATE / SAMPLES
    omega = step * np.arange(1, SAMPLES // RATE // 2)
    sizes = np.sqrt(2 * Jonswap(hs=4, tp=10).density(omega) * step)
    series = series_of(
        sizes * standard_normals(np.random.default_rng(0), 1, omega.size)[0], SAMPLES
    )

    def peer() -> int:
        return len(
            FourPointDetector(recorder=LoopValueRecorder()).process(series).recorder.values_from
        )

    assert peer() == (rainflow(series)["count"] == 1).sum()
    ours, theirs = (cpu_seconds(work, rounds=9) for work in (lambda: rainflow(series), peer))
    print(
        f"rainflow of {SAMPLES:,} samples: {1e3 * ours:.1f} ms, and pyLife {1e3 * theirs:.1f} ms: "
        f"{theirs / ours:.1f} times as fast ({verdict(theirs > 2 * ours, '2')})"
    )


def whole_job(archive: Path) -> None:
    design = {"campaign": "site", "structure": "jacket", "water_level": 1.5, "deck_level": 18}
    design |= {"current": {"profile": "power_law", "surface": 1.0}, "fatigue": {}}
    config = {
        "campaigns": {
            "site": {"files": str(archive.resolve()), "hs_definition": "h13", "depth": 60}
        },
        "structures": {"jacket": {"jacket": JACKET, "cd": 0.7, "cm": 1.7}},
        "designs": {"design": design},
    }
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "config.yaml").write_text(json.dumps(config))
        start, command = (
            time.perf_counter(),
            [sys.executable, "-m", "crestline", "run", "--cores", "2"],
        )
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        seconds, results = time.perf_counter() - start, Path(folder, "results")
        logs = "".join(path.read_text() for path in results.glob("logs/**/*.log"))
        cpu, memory = np.array(re.findall(r"took ([\d.]+) s of CPU time and (\d+)", logs), float).T
        found = open_result(results / "designs/design/design.nc")
        members = open_result(results / "structures/jacket/structure.nc").sizes["member"]
    errors = abs(found["check_error"]).max("sampled_sea").to_series().dropna()
    print(
        f"{float(found['years_of_data']):.0f} years and {members} members: {seconds:.0f} s "
        f"({verdict(seconds < 300, '300 s')}), {cpu.sum():.0f} s of CPU, and {memory.max():.0f} MiB"
    )
    print("largest errors in other seas:", ", ".join(f"{n} {x:.1%}" for n, x in errors.items()))


if __name__ == "__main__":
    counting()
    data = Path(os.environ.get("CRESTLINE_FIELD_DATA", "../shared/data"))
    whole_job(Path(sys.argv[1]) if sys.argv[1:] else next(data.glob("nsw-hmax/CRHDOW*")))
