"""Several sources as one: the members of a zip, or the parts of a file."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from crestline.core.messages import Message
from crestline.errors import SettingError
from crestline.records.common.flags import given_flags
from crestline.records.sources.north import common_north
from crestline.records.sources.source import (
    Samples,
    SeriesSource,
    Source,
    SpectraSource,
    StatisticsSource,
    chunks_of,
    end_to_end,
)
from crestline.records.sources.stations import two_stations


def join(parts: Mapping[str, Source], *, one_clock: bool = False) -> Source | None:
    """One source from named parts, or None if they are not of one kind or contradict each other.

    Undated parts are joined only if they are known to share `one_clock`.
    """
    sources = list(parts.values())
    if len(sources) == 1:
        return sources[0]
    series = [source for source in sources if isinstance(source, SeriesSource)]
    spectra = [source for source in sources if isinstance(source, SpectraSource)]
    tables = [source for source in sources if isinstance(source, StatisticsSource)]
    if len({(source.format, type(source)) for source in sources}) > 1:
        return None
    if problem := two_stations({name: source.site for name, source in parts.items()}):
        raise SettingError("station", problem)
    joined: Source | None
    if series:
        joined = _join_series(series, one_clock)
    else:
        joined = _join_spectra(spectra) if spectra else _join_statistics(tables)
    if joined is None:
        return None
    notes = (m for source in (*sources, joined) for m in source.messages if m.level == "note")
    warnings = (
        replace(message, text=f"{name}: {message.text}")
        for name, source in parts.items()
        for message in source.messages
        if message.level == "warning"
    )
    damaged = sum(source.damaged_lines for source in sources)
    site = {key: name for source in sources for key, name in source.site.items()}
    messages = (*dict.fromkeys(notes), *warnings)
    north = common_north(source.north for source in sources)
    return replace(joined, messages=messages, damaged_lines=damaged, site=site, north=north)


def _join_series(sources: list[SeriesSource], one_clock: bool) -> SeriesSource | None:
    first = sources[0]
    if len({(s.dated, s.quantity) for s in sources}) > 1 or not (first.dated or one_clock):
        return None
    pieces = [piece for source in sources for piece in source.chunks(-math.inf, math.inf)]
    pieces.sort(key=lambda piece: piece.time[0])
    kept = [pieces[0]]
    for piece in pieces[1:]:
        shared = int(np.searchsorted(piece.time, kept[-1].time[-1], side="right"))
        if shared and not _repeats(kept, piece[:shared]):
            return None
        if shared < piece.time.size:
            kept.append(piece[shared:])
    text = "Files that are one record each are joined, and cut as a continuous series."
    notes = (Message("records_joined", text, "note"),) * first.whole
    return replace(first, chunks=chunks_of(end_to_end(kept)), whole=False, messages=notes)


def _repeats(kept: list[Samples], overlap: Samples) -> bool:
    """Whether the overlap is a copy of what is kept, or just a sample or two at a seam."""
    earlier = end_to_end([piece for piece in kept if piece.time[-1] >= overlap.time[0]])
    known = np.interp(overlap.time, earlier.time, earlier.value)
    return known.size <= 2 or bool(np.allclose(known, overlap.value, atol=1e-4, equal_nan=True))


def _join_spectra(sources: list[SpectraSource]) -> SpectraSource | None:
    first = sources[0]
    if any(not np.array_equal(source.frequency_hz, first.frequency_hz) for source in sources):
        return None
    times = np.concatenate([source.time for source in sources])
    time, rows, inverse = np.unique(times, return_index=True, return_inverse=True)
    density = np.concatenate([source.density for source in sources])
    if not np.array_equal(density[rows][inverse], density, equal_nan=True):
        return None
    flags = [source.flag for source in sources if source.flag is not None]
    flag = np.concatenate(flags)[rows] if len(flags) == len(sources) else None
    return replace(first, time=time, density=density[rows], flag=flag)


def _join_statistics(sources: list[StatisticsSource]) -> StatisticsSource:
    first, time = sources[0], np.concatenate([source.time for source in sources])
    rows = np.argsort(time, kind="stable")
    columns = {
        name: np.concatenate([s.columns.get(name, s.time * np.nan) for s in sources])[rows]
        for name in dict.fromkeys(name for source in sources for name in source.columns)
    }
    flags = [given_flags(source.flag, source.time.size) for source in sources]
    return replace(first, time=time[rows], columns=columns, flag=np.concatenate(flags)[rows])
