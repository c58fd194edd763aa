"""The whole workflow, from simulated files to the report: time, memory, and how they grow.

It needs 8 GB of free space in the temporary folder, and an otherwise idle machine.
"""

import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import yaml
from _archives import (
    simulated_records,
    write_datawell_files,
    write_netcdf_archive,
    write_small_files,
)
from _mhkit import mhkit_seconds
from _timing import cpu_seconds, verdict

ROOT = Path(__file__).resolve().parents[1]
PAPER = 89_000
_SIMULATED = "campaigns: {simulated: {files: data, depth: 2000}}"
_USAGE = re.compile(r"^(\w+) took ([\d.]+) s of CPU time and (\d+) MiB", re.M)


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    jobs: int
    mib: dict[str, int]
    """The peak of each rule's hungriest job."""
    cpu_by_rule: Counter[str]


def run(folder: Path, *flags: str, config: str = _SIMULATED) -> Run:
    (folder / "config.yaml").write_text(config)
    before, began = resource.getrusage(resource.RUSAGE_CHILDREN), time.time()
    command = [sys.executable, "-m", "crestline", "run", "--cores", "2", *flags]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    seconds, after = time.time() - began, resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode:
        sys.exit(done.stderr[-3000:])
    logs = [log for log in folder.glob("results/logs/**/*.log") if log.stat().st_mtime > began]
    mib, cpu = {}, Counter()
    for rule, taken, peak in (_USAGE.search(log.read_text()).groups() for log in logs):
        mib[rule] = max(mib.get(rule, 0), int(peak))
        cpu[rule] += float(taken)
    total = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Run(seconds, total, len(logs), mib, cpu)


def run_archive(records: int, rows: np.ndarray, step: float, interval: float) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        write_netcdf_archive(Path(folder, "data"), records, rows, step, interval)
        return run(Path(folder))


def paper_size() -> None:
    rows = simulated_records(0.59)
    small, large = (run_archive(count, rows, 0.59, 3600) for count in (PAPER // 10, PAPER))
    print(f"Hourly records of 3051 samples, in monthly NetCDF files: {PAPER // 10:,} and {PAPER:,}")
    print(f"  {'':18}{'CPU s':>16}{'peak MiB':>16}")
    for rule, cpu in large.cpu_by_rule.most_common():
        peaks = f"{small.mib[rule]:8}{large.mib[rule]:8}"
        print(f"  {rule:18}{small.cpu_by_rule[rule]:8.1f}{cpu:8.1f}{peaks}")
    most, times = max(large.mib.values()), large.seconds / small.seconds
    grown = {rule: large.mib[rule] / small.mib[rule] - 1 for rule in large.mib}
    worst = max(grown, key=grown.get)
    for text, met, target in (
        (f"{large.seconds:.0f} s on two cores, {large.jobs} jobs", large.seconds < 120, "120 s"),
        (f"{most} MiB in the hungriest job", most <= 1024, "1024"),
        (f"{times:.1f} times the time of a tenth", times <= 11, "11"),
        (f"{grown[worst]:+.0%} memory at most, in {worst}", grown[worst] < 0.05, "none, to 5%"),
    ):
        print(f"  {text}; {verdict(met, target)}")


def added_record() -> None:
    rows, year = simulated_records(0.5), 17_520
    few, many = (run_archive(count, rows, 0.5, 1800) for count in (year, 3 * year))
    ours, peer = (many.cpu_seconds - few.cpu_seconds) / (2 * year), mhkit_seconds(rows, 0.5, 300)
    print(
        f"A continuous 2 Hz series, from one year to three: {1e3 * ours:.2f} ms of CPU time for "
        f"each added record, {ours / peer:.2f} of MHKiT's {1e3 * peer:.2f} ms; "
        + verdict(ours < peer / 10, "a tenth")
    )


def datawell_files() -> None:
    rows, year, few = simulated_records(1 / 1.28), 17_520, 1752
    with tempfile.TemporaryDirectory() as small, tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_datawell_files(Path(small, "data"), range(few), rows)
        paths = write_datawell_files(folder / "data", range(year), rows)
        tenth, first = run(Path(small)), run(folder)
        peer = cpu_seconds(
            lambda: [np.loadtxt(path, int, delimiter=",") for path in paths[:500]], rounds=5
        )
        # The buoy's last file of the year arrives late. It costs more than the next year's first.
        late = paths[-1].rename(folder / "late")
        run(folder)
        late.rename(paths[-1])
        added = run(folder)
    ours, peer = (first.cpu_seconds - tenth.cpu_seconds) / (year - few), peer / 500
    print(
        f"Datawell files, from {few:,} to {year:,}: {1e3 * ours:.2f} ms of CPU time for each added "
        f"one, {ours / peer:.1f} times numpy.loadtxt's {1e3 * peer:.2f} ms; "
        + verdict(ours <= 4 * peer, "4 times")
    )
    for rule, cpu in (first.cpu_by_rule - tenth.cpu_by_rule).most_common(5):
        print(f"  {rule:18}{1e3 * cpu / (year - few):6.2f} ms")
    for what, done, most in (("The year", first, 90), ("One more file in it", added, 15)):
        goal = verdict(done.seconds <= most, f"{most} s")
        print(f"  {what}: {done.jobs} jobs in {done.seconds:.0f} s; {goal}")


def small_files() -> None:
    rows = simulated_records(0.5)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_small_files(folder / "data", range(10_000), rows, 0.5)
        plan, first, again = run(folder, "-n"), run(folder), run(folder, "-n")
        write_small_files(folder / "data", [10_000], rows, 0.5)
        added = run(folder)
    print(
        f"10,000 text files of one record: {first.jobs} jobs in {first.seconds:.0f} s. A dry run "
        f"takes {plan.seconds:.1f} s before, and {again.seconds:.1f} s after. One more file takes "
        f"{added.jobs} jobs and {added.seconds:.0f} s"
    )


def studies() -> None:
    with tempfile.TemporaryDirectory() as folder:
        config = (ROOT / "config.yaml").read_text()
        first, again = (run(Path(folder), config=config) for _ in range(2))
    print(
        f"The five studies: {first.jobs} jobs in {first.seconds:.0f} s, and {again.seconds:.1f} s "
        f"with nothing to do; {verdict(first.seconds < 30, '30 s')}"
    )


def tiny_campaign() -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_small_files(Path(folder, "data"), range(4), simulated_records(0.5), 0.5)
        done = run(Path(folder))
    goal = verdict(done.seconds < 10, "10 s")
    print(f"A campaign of four records: {done.jobs} jobs in {done.seconds:.0f} s; {goal}")


def long_statistics() -> None:
    data = Path(os.environ.get("CRESTLINE_FIELD_DATA", ROOT / "../shared/data")).resolve()
    if not data.is_dir():
        print("Thirty years of statistics: not timed, as CRESTLINE_FIELD_DATA names no folder")
        return
    site = yaml.safe_load((ROOT / "examples/design_heights.yaml").read_text())["campaigns"]
    site = site["coffs_harbour"] | {"files": str(data / "nsw-hmax/COFHOW*.zip")}
    with tempfile.TemporaryDirectory() as folder:
        seconds = run(Path(folder), config=yaml.safe_dump({"campaigns": {"site": site}})).seconds
    print(f"Thirty years of statistics: {seconds:.0f} s; {verdict(seconds < 60, '60 s')}")


if __name__ == "__main__":
    every = studies, tiny_campaign, long_statistics, paper_size, added_record
    every += datawell_files, small_files
    parts = {part.__name__: part for part in every}
    run_archive(200, simulated_records(0.59), 0.59, 3600)  # This compiles the loops, if need be.
    for name in sys.argv[1:] or parts:
        parts[name]()
