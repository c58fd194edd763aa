"""A NetCDF series of any length, read a slice at a time."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from crestline.core.arrays import Floats
from crestline.records.sources.channels import Channel
from crestline.records.sources.file import RawFile, only_our_errors
from crestline.records.sources.gauge import gauge_for
from crestline.records.sources.horizontal import Axes
from crestline.records.sources.netcdf.dataset import opened
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.order import in_order
from crestline.records.sources.source import PIECE_SAMPLES, Samples, SeriesSource, series_source
from crestline.tables.findings import Findings

_CHECKED_ROWS = 1 << 25
"""Up to this many times are all checked on opening; beyond it, as they are read."""
_PROBE_ROWS = 1 << 15


@dataclass(frozen=True, kw_only=True)
class Stream:
    """Where a series lies in a file. A row is one sample, or one burst."""

    rows: int
    row_samples: int = 1
    starts: Callable[[Any, slice], Floats]
    """The times at which these rows of an open dataset start."""
    samples: Callable[[Any, slice], Samples]
    """Their samples, in the file's own unit."""
    channels: Mapping[str, str | None]
    """The unit of each series that lies beside them, by its name."""
    channel: Callable[[Any, str, slice], Floats]
    """The named one's values at the samples of these rows."""
    steady: bool = False
    """True if the times are computed, and so known to rise."""
    dated: bool = True
    name: str = ""
    unit: str | None = None
    sign: int | None = None
    axes: Axes | None = None


def stream_source(
    format: str, file: RawFile, dataset: Any, stream: Stream, options: ReadOptions, found: Findings
) -> SeriesSource:
    """A source that reads slices if the file is large and in order, and else holds it all."""

    def channel(name: str, rows: slice) -> Floats:
        with only_our_errors(file.label), opened(file) as again:
            return stream.channel(again, name, rows)

    def samples(dataset: Any, rows: slice) -> Samples:
        channels = {n: Channel(u, partial(channel, n, rows)) for n, u in stream.channels.items()}
        return replace(stream.samples(dataset, rows), channels=channels)

    found.row_word = "sample"
    if stream.rows * stream.row_samples == 0:
        raise found.refusal("holds no samples; leave it out of `files`")
    sliced = stream.rows * stream.row_samples > PIECE_SAMPLES and _rises(dataset, stream)
    rows = slice(0, stream.rows)
    if sliced:
        # The middle, since an instrument is often on deck at first.
        rows = slice(stream.rows // 2, stream.rows // 2 + 1 + _PROBE_ROWS // stream.row_samples)
    raw = samples(dataset, rows)
    numbers = np.arange(raw.time.size) + rows.start * stream.row_samples + 1
    found.damage(
        "unreadable_time", numbers[np.isnan(raw.time) & np.isfinite(raw.value)], "no time; left out"
    )
    raw = in_order(raw, numbers, found, dated=stream.dated, rate_hz=options.sample_rate_hz)
    gauge = gauge_for(
        raw, options, found, name=stream.name, unit=stream.unit, sign=stream.sign, axes=stream.axes
    )
    source = series_source(
        format,
        gauge.convert(raw),
        found,
        dated=stream.dated,
        quantity=gauge.quantity,
        compass=gauge.compass,
    )

    def chunks(start: float, stop: float) -> Iterator[Samples]:
        with opened(file) as dataset:
            first, end = _bracket(dataset, stream, start)[0], _bracket(dataset, stream, stop)[1]
        step, latest = max(1, PIECE_SAMPLES // stream.row_samples), -np.inf
        # The same pieces for any window, since what counts as a fill value depends on the piece.
        for row in range(first - first % step, end, step):
            with opened(file) as dataset:
                piece = samples(dataset, slice(row, min(row + step, stream.rows)))
            piece = gauge.convert(piece).between(start, stop)
            if not piece.time.size:
                continue
            if piece.time[0] <= latest or (piece.time[1:] <= piece.time[:-1]).any():
                raise found.refusal(
                    f"has times that repeat or go back after sample {row * stream.row_samples}, "
                    "and is too large to sort; sort it, or split it into smaller files"
                )
            latest = piece.time[-1]
            yield piece

    return replace(source, chunks=chunks) if sliced else source


def _rises(dataset: Any, stream: Stream) -> bool:
    if stream.steady:
        return True
    if stream.rows <= _CHECKED_ROWS:
        firsts, length = range(0, stream.rows, PIECE_SAMPLES), PIECE_SAMPLES + 1
        blocks = (stream.starts(dataset, slice(i, min(i + length, stream.rows))) for i in firsts)
        return all((block[1:] > block[:-1]).all() for block in blocks)
    probes = np.linspace(0, stream.rows - 8, 32).astype(int)
    time = np.concatenate([stream.starts(dataset, slice(i, i + 8)) for i in probes])
    return bool((np.diff(time[np.isfinite(time)]) > 0).all())


def _bracket(dataset: Any, stream: Stream, time: float) -> tuple[int, int]:
    """Rows close before and after this time, by bisection."""
    if np.isinf(time):
        return (0, 0) if time < 0 else (stream.rows, stream.rows)
    low, high = 0, stream.rows
    while high - low > max(1, _PROBE_ROWS // stream.row_samples):
        middle = (low + high) // 2
        probe = stream.starts(dataset, slice(middle, middle + 1))[0]
        if np.isnan(probe):
            break
        low, high = (middle, high) if probe <= time else (low, middle)
    return low, high
