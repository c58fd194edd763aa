"""A campaign's index: its files, what was made of each, and the records that each shard owns."""

import base64
import hashlib
import json
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import numpy as np

from crestline.core.files import PathLike, write_text
from crestline.core.messages import Message
from crestline.errors import CrestlineError, FileError, SettingError
from crestline.records.common.settings import Cutting, utc_seconds
from crestline.records.planning.plan import (
    WINDOW,
    Runs,
    Windows,
    as_runs,
    break_seconds,
    one_window,
    plan_records,
    plan_shards,
)
from crestline.records.planning.scan import Entry, scan_files, scan_source
from crestline.records.planning.simulation import Simulation, simulated_runs, simulated_source
from crestline.records.sources.north import North, common_north
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import Source
from crestline.records.sources.stations import two_stations

SIMULATOR = "simulator"
_GENERAL_FORMATS = ("text", "netcdf", "matlab", "excel")
PROVIDED = ("spectra", "statistics")
"""The kinds of campaign that have no samples."""
_STORED_WINDOW = WINDOW.newbyteorder("<")
_KINDS = ("elevation", "pressure", *PROVIDED)


@dataclass(frozen=True)
class Index:
    kind: str
    """What the campaign is made of: elevation, pressure, spectra or statistics."""
    entries: list[Entry]
    """Every file that was offered, used or not."""
    shards: dict[str, Windows]
    held: Source | None = None
    """The data of the only entry, if they are in memory and in no file."""

    @cached_property
    def used(self) -> list[Entry]:
        return [entry for entry in self.entries if not entry.problem]

    @cached_property
    def simulated(self) -> bool:
        return any(entry.format == "simulated" for entry in self.entries)

    @cached_property
    def north(self) -> North:
        """What the campaign's directions count from. Empty if it has none."""
        return common_north(entry.north for entry in self.used)

    def overlapping(self, windows: Windows) -> list[Entry]:
        """The files that hold samples of these records."""
        begin, end = windows["begin"].min(), windows["end"].max()
        return [entry for entry in self.used if entry.span[0] < end and entry.span[1] >= begin]


def checksums(entries: Iterable[Entry]) -> dict[str, str]:
    sources = ({entry.path: entry.checksum} | entry.sidecars for entry in entries if entry.checksum)
    return {path: checksum for own in sources for path, checksum in own.items()}


def index_files(
    paths: Sequence[str],
    options: ReadOptions,
    cutting: Cutting,
    *,
    strict: bool = False,
    shard_samples: float = math.inf,
    cache: PathLike | None = None,
    version: str = "",
) -> Index:
    """Index a campaign's files. Unreadable ones are listed and skipped, unless `strict`."""
    pause = break_seconds(cutting.record_seconds)
    entries = scan_files(
        paths, options, pause, trim=cutting.trim_seconds, cache=cache, version=version
    )
    for entry in entries:
        if strict and entry.kind == "unreadable":
            raise FileError(entry.path, f"{entry.problem} (stopping, since `strict` is true)")
    return _indexed(entries, cutting, shard_samples)


def index_source(label: str, source: Source, cutting: Cutting, shard_samples: float) -> Index:
    """Index data that are in memory, as if they were one file named `label`."""
    entry = scan_source(label, source, break_seconds(cutting.record_seconds), cutting.trim_seconds)
    return replace(_indexed([entry], cutting, shard_samples), held=source)


def _indexed(entries: list[Entry], cutting: Cutting, shard_samples: float) -> Index:
    kind = _choose_kind(entries)
    if kind in PROVIDED and any(cutting.trim_seconds):
        raise SettingError("trim_seconds", f"is for samples, not {kind}; use `exclude` instead")
    _prefer_originals(entries)
    _check_stations([entry for entry in entries if not entry.problem])
    _place_undated([e for e in entries if not e.problem and not e.dated], cutting)
    return _planned(kind, entries, cutting, shard_samples)


def index_simulation(
    simulation: Simulation, cutting: Cutting, *, shard_samples: float = math.inf
) -> Index:
    source = simulated_source(simulation, cutting)
    entry = Entry(
        path=SIMULATOR,
        kind=source.quantity,
        format=source.format,
        whole=source.whole,
        messages=list(source.messages),
        runs=[list(run) for run in simulated_runs(simulation, cutting).tolist()],
    )
    return _planned(entry.kind, [entry], cutting, shard_samples)


def write_index(index: Index, path: PathLike) -> None:
    """Write JSON. A shard's digest changes exactly when its records or its files' bytes do."""
    shards = {}
    for name, windows in index.shards.items():
        entries = index.overlapping(windows)
        # The counts are estimates that depend on whole runs, so on other shards' files.
        digest = hashlib.sha256()
        for field in ("time", "begin", "end", "kind"):
            digest.update(windows[field].tobytes())
        files = [(e.path, e.checksum, e.sidecars, e.shift) for e in entries]
        digest.update(repr(files).encode(errors="backslashreplace"))
        shards[name] = {
            "files": list(checksums(entries)),
            "digest": digest.hexdigest(),
            "samples": round(windows["count"].sum()),
            # As numbers, these would take ten times the memory in every job that reads the index.
            "windows": base64.b64encode(windows.astype(_STORED_WINDOW).tobytes()).decode(),
        }
    entries_json = [e.to_json() | {"runs": _outline(e.runs)} for e in index.entries]
    write_text(path, json.dumps({"kind": index.kind, "entries": entries_json, "shards": shards}))


def read_index(path: PathLike) -> Index:
    stored = json.loads(Path(path).read_text(encoding="utf-8"))
    shards = {
        name: np.frombuffer(base64.b64decode(shard.pop("windows")), _STORED_WINDOW)
        for name, shard in stored["shards"].items()
    }
    return Index(stored["kind"], [Entry.from_json(entry) for entry in stored["entries"]], shards)


def _outline(runs: list[list[float]]) -> list[list[float]]:
    """Once the records are planned, a file's span and count are all that is needed."""
    return [[runs[0][0], runs[-1][1], sum(run[2] for run in runs)]] if runs else []


def _planned(kind: str, entries: list[Entry], cutting: Cutting, shard_samples: float) -> Index:
    def runs(whole: bool) -> Runs:
        return as_runs(
            (first + entry.shift, last + entry.shift, count)
            for entry in entries
            if not entry.problem and whole == entry.whole
            for first, last, count in entry.runs
        )

    if kind in PROVIDED:
        # Decades of these are smaller than a month of samples, so one shard holds them all.
        return Index(kind, entries, {"all": one_window(runs(whole=False))})
    windows = plan_records(runs(whole=False), runs(whole=True), cutting.record_seconds)
    return Index(kind, entries, plan_shards(windows, shard_samples))


def _choose_kind(entries: list[Entry]) -> str:
    """A campaign is of one kind, the most direct that it offers. Other files are set aside."""
    kind = next((kind for kind in _KINDS if any(e.kind == kind for e in entries)), None)
    if kind is None:
        raise _nothing_readable(entries)
    for entry in entries:
        if entry.kind in _KINDS and entry.kind != kind:
            entry.problem_code = "file_of_another_kind"
            entry.problem = (
                f"holds {entry.kind}, but this campaign's records are {kind}; "
                "give it a campaign of its own"
            )
    return kind


def _check_stations(entries: list[Entry]) -> None:
    if (problem := two_stations({entry.path: entry.site for entry in entries})) is None:
        return
    # Only their names tell NDBC's spectra apart, and released configs join several buoys' spectra.
    if any((entry.format, entry.kind) != ("ndbc", "spectra") for entry in entries):
        raise SettingError("station", problem)
    text = f"The spectra of several stations are joined: {problem}."
    entries[0].messages.append(Message("several_stations", text))


def _prefer_originals(entries: list[Entry]) -> None:
    """Set aside an export that lies beside the instrument's own file of the same period.

    Exports are often edited or filtered, so the two would conflict in every record.
    """
    dated = [entry for entry in entries if not entry.problem and entry.dated]
    originals = [entry for entry in dated if entry.format not in _GENERAL_FORMATS]
    begins, ends = np.array([entry.span for entry in originals]).reshape(-1, 2).T.copy()
    for entry in (entry for entry in dated if originals and entry.format in _GENERAL_FORMATS):
        first, last = entry.span
        if (covering := (begins <= first + 1) & (last - 1 <= ends)).any():
            original = originals[covering.argmax()]
            entry.problem_code = "file_covered_by_original"
            entry.problem = (
                f"its period is covered by the instrument's own {original.path}. "
                "If it is another gauge, give it a campaign of its own"
            )


def _nothing_readable(entries: list[Entry]) -> CrestlineError:
    failed = [entry for entry in entries if entry.kind == "unreadable"] or entries
    if len(entries) == 1:
        return FileError(failed[0].path, failed[0].problem)
    by_problem: dict[str, str] = {}
    for entry in failed:
        by_problem.setdefault(entry.problem, entry.path)
    causes = "".join(f"\n  {path}: {problem}" for problem, path in list(by_problem.items())[:5])
    return CrestlineError(f"none of the {len(entries)} files holds readable wave data.{causes}")


def _place_undated(entries: list[Entry], cutting: Cutting) -> None:
    """Give dates to files that have none, so that two which both start at zero both count."""
    originals: dict[str, Entry] = {}
    for entry in entries:
        original = originals.setdefault(entry.checksum, entry)
        if original is not entry:
            entry.kind, entry.problem = "companion", f"is a copy of {original.path}"
    entries = list(originals.values())
    if not entries:
        return

    start = utc_seconds(cutting.start) if cutting.start else 0.0
    spans = sorted(entry.span for entry in entries)
    one_clock = all(before[1] < after[0] for before, after in pairwise(spans))
    note = (
        "No dates in the file: the first sample is put at `start`."
        if cutting.start
        else "The dates are unknown: the first sample is put at 1970-01-01. Set `start` to date it."
    )
    next_start, length = start, cutting.record_seconds
    for entry in entries:
        entry.messages.append(Message("undated_file", note, "note"))
        if one_clock:
            entry.shift = start - spans[0][0]
        else:
            entry.shift = next_start - entry.span[0]
            next_start = (entry.span[1] // length + 2) * length
            text = (
                "These files' clocks overlap, so each is taken as a separate run, in the order "
                "of their names. Their times are labels, not dates."
            )
            entry.messages.append(Message("clocks_overlap", text, "note"))
