"""Finding out what one file holds and when, and remembering it until the file changes."""

import json
import math
import time
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import starmap
from pathlib import Path
from typing import Any, Self

import numpy as np

from crestline.core.files import PathLike, file_state, sha256, write_text
from crestline.core.messages import Level, Message
from crestline.core.progress import with_progress
from crestline.errors import FileError
from crestline.records.planning.plan import EPSILON, as_runs, joined, runs_in
from crestline.records.readers import NotWaveData, open_source
from crestline.records.sources.north import North
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.sidecars import FORMATS_WITH_SIDECARS, sidecars
from crestline.records.sources.source import SeriesSource, Source, SpectraSource

_SLOWEST_STEP = 5.0
_SECONDS_BETWEEN_SAVES = 30
_DATES = (-8.5e9, 7.25e9)  # The years 1700 to 2200, in seconds since 1970.
_shared_message = lru_cache(maxsize=256)(Message)  # Thousands of files have the same few notes.


@dataclass(kw_only=True)
class Entry:
    """What is known of one file of a campaign."""

    path: str
    kind: str
    """elevation, pressure, spectra, statistics; or companion or unreadable, with a `problem`."""
    problem: str = ""
    problem_code: str = "file_unreadable"
    checksum: str = ""
    format: str = ""
    dated: bool = True
    whole: bool = False
    hs_is_named: bool = False
    north: North = ""
    runs: list[list[float]] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)
    damaged_lines: int = 0
    sidecars: dict[str, str] = field(default_factory=dict)
    """The checksums of the files beside it that its reader may use."""
    site: dict[str, str] = field(default_factory=dict)
    """What it says of its station."""
    shift: float = 0.0
    """Seconds to add to the file's own clock."""
    kept: list[float] | None = None
    """The times on that clock between which samples are used, if the file is trimmed."""

    @property
    def span(self) -> tuple[float, float]:
        return self.runs[0][0] + self.shift, self.runs[-1][1] + self.shift

    def said(self, level: Level) -> list[Message]:
        return [message for message in self.messages if message.level == level]

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {"messages": [[m.code, m.text, m.level] for m in self.messages]}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        entry = cls(**stored)
        entry.messages = list(starmap(_shared_message, stored["messages"]))
        return entry


def trimmed(source: SeriesSource, entry: Entry) -> SeriesSource:
    """The source without the samples that `trim_seconds` cuts off its file."""
    if (kept := entry.kept) is None:
        return source
    return replace(source, chunks=lambda *span: (c.between(*kept) for c in source.chunks(*span)))


def scan_file(
    path: str, options: ReadOptions, pause: float, trim: tuple[float, float] = (0, 0)
) -> Entry:
    """Read a file's times. A file that cannot be used gives an entry that says why."""
    try:
        entry = scan_source(path, open_source(path, options), pause, trim)
        entry.checksum = sha256(path)
    except FileError as error:
        kind = "companion" if isinstance(error, NotWaveData) else "unreadable"
        return Entry(path=path, kind=kind, problem=error.problem)
    except OSError as error:
        problem = f"cannot be read ({error.strerror}); check its permissions"
        return Entry(path=path, kind="unreadable", problem=problem)
    return entry


def scan_source(path: str, source: Source, pause: float, trim: tuple[float, float]) -> Entry:
    """What an opened source holds, and when. Messages name it by `path`."""
    entry = Entry(
        path=path,
        kind="",
        format=source.format,
        messages=list(source.messages),
        damaged_lines=source.damaged_lines,
        site=source.site,
        north=source.north,
    )
    if not isinstance(source, SeriesSource):
        entry.kind = "spectra" if isinstance(source, SpectraSource) else "statistics"
        entry.hs_is_named = not isinstance(source, SpectraSource) and source.hs_is_named
        entry.runs = [[float(source.time.min()), float(source.time.max()), source.time.size]]
    else:
        entry.kind, entry.dated, entry.whole = source.quantity, source.dated, source.whole
        pause = math.inf if source.whole else pause
        entry.runs = _runs_of(path, source, pause)
        if any(trim) and entry.runs:
            _trim(entry, source, pause, trim)
    _check_times(entry)
    return entry


def scan_files(
    paths: Iterable[str],
    options: ReadOptions,
    pause: float,
    *,
    trim: tuple[float, float] = (0, 0),
    cache: PathLike | None = None,
    version: str = "",
) -> list[Entry]:
    """Scan the files, but for those that `cache` knows in their present `file_state`."""
    settings = repr((options, pause, trim, version))
    known = _remembered(Path(cache), settings) if cache else {}
    entries: dict[str, Entry] = {}
    checksum, saved = lru_cache(maxsize=None)(sha256), time.monotonic()

    def save(others: dict[str, Any]) -> None:
        # A failure may pass (permissions, a lock), so it is not remembered.
        lasting = {key: e.to_json() for key, e in entries.items() if e.kind != "unreadable"}
        if cache:
            write_text(cache, json.dumps({"settings": settings, "entries": others | lasting}))

    beside = sidecars(paths)
    for path, others in with_progress(beside.items(), len(beside), "files indexed"):
        key = repr([file_state(name) for name in (path, *others)]) if cache else path
        if key in known:
            entries[key] = Entry.from_json(known.pop(key))
            continue
        entry = entries[key] = scan_file(path, options, pause, trim)
        if entry.format in FORMATS_WITH_SIDECARS:
            entry.sidecars = {name: checksum(name) for name in others}
        if time.monotonic() - saved > _SECONDS_BETWEEN_SAVES:
            save(known)  # So that a run that is killed has not scanned in vain.
            saved = time.monotonic()
    save({})
    return list(entries.values())


def _remembered(cache: Path, settings: str) -> dict[str, Any]:
    try:
        stored = json.loads(cache.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return {}
    return stored["entries"] if stored.get("settings") == settings else {}


def _runs_of(path: str, source: SeriesSource, pause: float) -> list[list[float]]:
    pieces = []
    for chunk in source.chunks(-math.inf, math.inf):
        if chunk.time.size:
            pieces.append(runs_in(chunk.time, pause))
        steps = np.diff(chunk.time[:1000])
        has_slow = steps.size >= 10 and steps.max() > _SLOWEST_STEP
        if has_slow and (step := np.median(steps)) > _SLOWEST_STEP:
            raise FileError(
                path,
                f"its rows are {step:g} s apart, too far to show single waves. If the times "
                "were misread, set time_column, time_format or sample_rate_hz",
            )
    runs = pieces[0] if len(pieces) == 1 else joined(np.concatenate([as_runs([]), *pieces]), pause)
    return [list(run) for run in runs.tolist()]


def _trim(entry: Entry, source: SeriesSource, pause: float, trim: tuple[float, float]) -> None:
    first, last = entry.span
    entry.kept = [first + trim[0] - EPSILON, last - trim[1] + EPSILON]
    entry.runs = _runs_of(entry.path, trimmed(source, entry), pause)
    if not entry.runs:
        raise FileError(
            entry.path, f"lasts {last - first:g} s, and trim_seconds leaves none of it; lower that"
        )
    text = f"The first {trim[0]:g} s and the last {trim[1]:g} s are not read (trim_seconds)."
    entry.messages.append(Message("trimmed", text, "note"))


def _check_times(entry: Entry) -> None:
    if not entry.runs:
        raise FileError(entry.path, "holds no samples; remove it, or copy it again")
    if entry.dated and not _DATES[0] < entry.span[0] <= entry.span[1] < _DATES[1]:
        raise FileError(
            entry.path, "has times outside the years 1700–2200; set time_column or time_format"
        )
