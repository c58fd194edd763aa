"""Cutting series into records: each planned window's samples, on an even clock."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats, Ints
from crestline.core.progress import with_progress
from crestline.core.stream import Sink
from crestline.core.variables import described
from crestline.errors import FileError
from crestline.records.common.blocks import HORIZONTAL
from crestline.records.common.flags import FAILED, GOOD, MISSING, NOT_EVALUATED
from crestline.records.common.variables import record_table
from crestline.records.planning.plan import EPSILON, SLOT, WHOLE, Windows
from crestline.records.planning.scan import Entry
from crestline.records.sources.source import Samples, SeriesSource, end_to_end

Opener = Callable[[Entry], SeriesSource]

# Two files may round one sample differently; beyond this many metres they disagree.
_SAME_VALUE = 2e-3
# A record is at most this many times longer than its samples; past that its clock is nonsense.
_SPARSEST = 1000
_RECORDS_PER_WRITE = 64


@dataclass(frozen=True)
class _CutRecord:
    values: Floats
    """Float32 about the mean level, NaN in gaps. The first and the last are never missing."""
    columns: dict[str, float]
    horizontal: Floats | None = None
    """At the same places and about their own means, with a row for north and one for east."""


def cut_records(
    windows: Windows,
    entries: Sequence[Entry],
    opener: Opener,
    record_seconds: float,
    sink: Sink,
    *,
    horizontal: bool = False,
) -> xr.Dataset:
    """Pour the records' samples into `sink`, end to end, and return a table of the records.

    With `horizontal`, every record gets displacements north and east, if only NaN.
    """
    attributes = described("sample less its record's mean level", "m")
    records = with_progress(
        _records(windows, entries, opener, record_seconds, horizontal), windows.size, "records cut"
    )
    rows, files = [], []
    while named := list(islice(records, _RECORDS_PER_WRITE)):
        batch = [record for _, record in named]
        files += [storable(path) for path, _ in named]
        sink("value", xr.Variable("sample", np.concatenate([r.values for r in batch]), attributes))
        if moves := [r.horizontal for r in batch if r.horizontal is not None]:
            for way, values in zip(HORIZONTAL, np.hstack(moves), strict=True):
                about = described(f"displacement to the {way}, less its record's mean", "m")
                sink(way, xr.Variable("sample", values, about))
        rows.append(np.array([list(record.columns.values()) for record in batch]))
        names = list(batch[0].columns)
    if not rows:
        raise FileError(entries[0].path, "changed while it was being read; run again")
    columns = dict(zip(names, np.concatenate(rows).T, strict=True))
    table = record_table(
        columns.pop("time"), columns | {"file": files}, title="Wave records, as cut"
    )
    table.attrs["quantity"] = entries[0].kind
    return table


def storable(path: str) -> str:
    """A path as valid UTF-8, which a file's name need not be."""
    return path.encode(errors="backslashreplace").decode()


class _Cursor:
    """Walks forward through one source, holding only what a record needs."""

    def __init__(self, entry: Entry, source: SeriesSource, begin: float, end: float) -> None:
        self.entry, self.declination = entry, source.declination
        self._chunks = source.chunks(begin - entry.shift - 1, end - entry.shift + 1)
        self._held: list[Samples] = []

    def take(self, begin: float, end: float) -> Iterator[Samples]:
        self._held = [chunk for chunk in self._held if chunk.time[-1] >= begin]
        while not self._held or self._held[-1].time[-1] < end:
            chunk = next(self._chunks, None)
            if chunk is None:
                break
            if chunk.time.size and chunk.time[-1] + self.entry.shift >= begin:
                time = chunk.time + self.entry.shift if self.entry.shift else chunk.time
                self._held.append(
                    Samples(time, chunk.value, chunk.flag, horizontal=chunk.horizontal)
                )
        for chunk in self._held:
            part = slice(*chunk.time.searchsorted([begin, end]))
            if part.stop > part.start:
                yield chunk[part]


def _records(
    windows: Windows,
    entries: Sequence[Entry],
    opener: Opener,
    record_seconds: float,
    horizontal: bool,
) -> Iterator[tuple[str, _CutRecord]]:
    """Each record, after the path of the file that gives most of its samples."""
    waiting = sorted(entries, key=lambda entry: (entry.span, entry.path), reverse=True)
    cursors: list[_Cursor] = []
    last = windows["end"].max()
    earliest = np.minimum.accumulate(windows["begin"][::-1])[::-1]
    for (time, begin, end, _, kind), floor in zip(windows.tolist(), earliest, strict=True):
        while waiting and waiting[-1].span[0] < end:
            entry = waiting.pop()
            cursors.append(_Cursor(entry, opener(entry), floor, last))
        cursors = [cursor for cursor in cursors if cursor.entry.span[1] >= floor]
        owners = [cursor for cursor in cursors if cursor.entry.whole == (kind == WHOLE)]
        if kind == WHOLE:
            # A whole file that overruns the next one's start keeps those samples to itself.
            owners = [c for c in owners if abs(c.entry.span[0] - begin) < 3 * EPSILON] or owners
        taken = [(cursor, list(cursor.take(begin, end))) for cursor in owners]
        if parts := [part for _, own in taken for part in own]:
            main, _ = max(taken, key=lambda file: sum(part.time.size for part in file[1]))
            record = _assemble(time, parts, record_seconds if kind == SLOT else None, horizontal)
            if horizontal:
                turns = (c.declination for c, own in taken if own and c.entry.north)
                record.columns["declination"] = next(turns, 0.0)
            yield main.entry.path, record


def _assemble(
    start: float, parts: list[Samples], slot_seconds: float | None, horizontal: bool
) -> _CutRecord:
    merged = parts[0] if len(parts) == 1 else end_to_end(parts).by_time()
    time, value = merged.time, merged.value
    step, position, timing_error = _even_clock(time, max(parts, key=lambda p: p.time.size).time)
    conflicts = duplicates = 0
    grid = value
    if position is not None:
        grid, duplicates, conflicts = _place(value, position)

    # The level goes first, so that float32 holds the waves to a millionth of their own size.
    with np.errstate(over="ignore", invalid="ignore"):
        first, present, level = 0, grid.size, grid.mean()
        if np.isfinite(level):
            values = (grid - level).astype(np.float32)
        else:
            known = np.flatnonzero(finite := np.isfinite(grid))
            first, stop = (known[0], known[-1] + 1) if known.size else (0, 0)
            present, level = known.size, grid[known].mean() if known.size else np.nan
            values = np.where(finite, grid - level, np.nan)[first:stop].astype(np.float32)
    expected = slot_seconds / step if slot_seconds else grid.size
    columns = {
        "time": start,
        "first_sample_offset": time[0] - start + (first * step if first else 0.0),
        "time_step": step,
        "n_samples": values.size,
        "n_missing": values.size - present,
        "n_read": time.size,
        "n_duplicates": duplicates,
        "n_conflicts": conflicts,
        "coverage": min(present / expected, 1.0) if np.isfinite(expected) else 0.0,
        "timing_error": timing_error,
        "mean_level": level,
        "qc_provider": _worst(parts),
    }
    kept = slice(first, first + values.size)
    return _CutRecord(values, columns, _horizontal(merged, position, kept) if horizontal else None)


def _horizontal(merged: Samples, position: Ints | None, kept: slice) -> Floats:
    moves = np.full((2, kept.stop - kept.start), np.nan, np.float32)
    for own, given in zip(
        moves, merged.horizontal.values.T if merged.horizontal else (), strict=False
    ):
        grid = (given if position is None else _place(given, position)[0])[kept]
        known = grid[np.isfinite(grid)]
        own[:] = grid - (known.mean() if known.size else 0.0)
    return moves


def _even_clock(time: Floats, one_source: Floats) -> tuple[float, Ints | None, float]:
    """The step, each sample's place on an even clock, and the worst misfit in steps.

    The places are None where they are simply 0, 1, 2, ... The step is first judged from one
    source, since overlapping files would halve it.
    """
    steps = np.diff(time)
    if not steps.size or (longest := steps.max()) < EPSILON / 10:
        return np.nan, None, 0.0
    if longest - steps.min() < 1e-4 * steps[0]:
        return _tidy((time[-1] - time[0]) / steps.size, steps.size), None, 0.0

    own = np.diff(one_source)
    own = own[own >= EPSILON / 10]
    own = own if own.size else steps[steps >= EPSILON / 10]
    # Rounded stamps bias the median, so take the mean of the steps that are near it.
    typical = np.quantile(own, 0.5, method="lower")
    step = own[np.abs(own - typical) < 0.6 * typical].mean()
    elapsed = time - time[0]
    if elapsed[-1] / step > _SPARSEST * time.size:
        return _tidy(step, own.size), None, elapsed[-1] / step
    # Counting steps follows a drifting clock, but heavy jitter makes it miscount.
    counted = np.concatenate([[0], np.cumsum(np.rint(steps / step))]).astype(np.int64)
    fits = [(_misfit(elapsed, p), p) for p in (np.arange(time.size), counted) if p[-1]]
    misfit, position = min(fits, key=lambda fit: fit[0])
    return _tidy(elapsed[-1] / position[-1], position[-1]), position, misfit


def _misfit(elapsed: Floats, position: Ints) -> float:
    """The half-width of the stamps' scatter about an even clock, in steps, plus any doubling."""
    residual = elapsed * (position[-1] / elapsed[-1]) - position
    # One skipped or repeated sample scatters by under half a step, yet it is no jitter.
    jump = np.abs(np.diff(residual)).max()
    return float(max(np.ptp(residual) / 2, jump if jump > 0.75 else 0.0))


def _tidy(step: float, count: int) -> float:
    """The plain step or rate (0.59 s, 1.28 Hz) that is within a fifth of a sample at the end."""
    plain = min(float(f"{step:.3g}"), 1 / float(f"{1 / step:.3g}"), key=lambda s: abs(s - step))
    return plain if abs(plain / step - 1) < min(0.2 / count, 1e-3) else float(f"{step:.7g}")


def _place(value: Floats, position: Ints) -> tuple[Floats, int, int]:
    """Samples on their grid; how many fell on a taken place; and how many of those disagree."""
    starts = np.flatnonzero(np.diff(position, prepend=-1))
    high, low = np.fmax.reduceat(value, starts), np.fmin.reduceat(value, starts)
    grid = np.full(position[-1] + 1, np.nan)
    grid[position[starts]] = high
    with np.errstate(invalid="ignore"):
        return grid, value.size - starts.size, int(np.count_nonzero(high - low > _SAME_VALUE))


def _worst(parts: list[Samples]) -> int:
    """The provider's worst flag. What it calls missing is left to the test for gaps."""
    if not (flags := [part.flag for part in parts if part.flag is not None]):
        return NOT_EVALUATED
    flag = np.concatenate(flags)
    present = flag[flag != MISSING]
    return int(np.clip(present.max(), GOOD, FAILED)) if present.size else MISSING
