"""The records chain from end to end: a shard from its sources, or a few files in memory."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import TypeVar

import xarray as xr

from crestline.core.files import PathLike
from crestline.core.messages import mark_simulated
from crestline.core.stream import Sink, collected
from crestline.errors import FileError, SettingError
from crestline.records.analysis.spectra import estimate_spectra, provided_spectra
from crestline.records.analysis.statistics import provided_statistics
from crestline.records.analysis.waves import find_waves
from crestline.records.common.settings import Crossing, Cutting, QualityLimits, Spectral, Surface
from crestline.records.planning.cut import cut_records
from crestline.records.planning.index import PROVIDED, Index, index_files, index_source
from crestline.records.planning.paths import matching_files
from crestline.records.planning.plan import Windows
from crestline.records.planning.scan import Entry, trimmed
from crestline.records.planning.simulation import Simulation, simulated_source
from crestline.records.quality.checks import check_samples
from crestline.records.readers import open_source
from crestline.records.readers.memory import Data, label_of, open_data
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import SeriesSource, SpectraSource, StatisticsSource
from crestline.records.summary import summarise

_SAMPLES_IN_MEMORY = 2e7
_Source = TypeVar("_Source")


def analyse(
    files: PathLike | Iterable[PathLike] | Data,
    *,
    reading: ReadOptions = ReadOptions(),
    cutting: Cutting = Cutting(),
    surface: Surface = Surface(),
    crossing: Crossing = Crossing(),
    spectral: Spectral = Spectral(),
    quality: QualityLimits = QualityLimits(),
    exclude: Sequence[tuple[datetime, datetime]] = (),
    strict: bool = False,
) -> xr.Dataset:
    """The statistics and quality flags of each record, from files or from data in memory.

    Parameters
    ----------
    files
        A file, a folder or a glob, or a list of them. Or one pandas Series or DataFrame, or one
        xarray DataArray or Dataset, with times. It is checked as a file is, and is not changed.
    reading
        What the data do not state, such as the unit or the time zone. If nothing states them,
        metres and UTC are used, and the attribute `notes` says so.
    cutting
        How a long series is cut into records.
    surface
        Filters, and the position of a pressure sensor.
    crossing
        How crests and troughs are measured.
    spectral
        The frequency band, and the segments from which spectra are estimated.
    quality
        The limits of quality control.
    exclude
        Pairs of start and end. Records that touch these periods are rejected. Times with no zone
        are UTC.
    strict
        Stop at a file that cannot be read. By default it is skipped, with a warning.

    Returns
    -------
    xarray.Dataset
        As `records.nc`, along `time`: heights such as `hm0`, `h13` and `hmax` in m, periods such as
        `tp` and `tz` in s, and `qc_flag`. **Rejected records are included**: use only those with
        `qc_flag` up to 3.

    Notes
    -----
    Spectra are Welch's estimates. Flags have the codes of QARTOD (U.S. IOOS 2020).

    Examples
    --------
    One hour of a sine wave that is 2 m high, so that Hm0 is 2√2 m:

    >>> import numpy as np
    >>> import pandas as pd
    >>> from crestline.records import analyse
    >>> time = pd.date_range("2024-03-25", periods=7200, freq="500ms", tz="UTC")
    >>> heave = pd.Series(np.cos(np.arange(7200) * np.pi / 8), time, name="heave (m)")
    >>> analyse(heave).hm0.values.round(2)
    array([2.83, 2.83])
    """
    if isinstance(files, Data):
        source = open_data(files, reading)
        index = index_source(label_of(files), source, cutting, _SAMPLES_IN_MEMORY)
    else:
        names = _names_of(files)
        index = index_files(
            names, reading, cutting, strict=strict, shard_samples=_SAMPLES_IN_MEMORY
        )
    return analyse_index(index, reading, cutting, surface, crossing, spectral, quality, exclude)


def _names_of(files: PathLike | Iterable[PathLike]) -> list[str]:
    paths = files if isinstance(files, Iterable) and not isinstance(files, str) else [files]
    names: set[str] = set()
    for path in paths:
        if not isinstance(path, str | os.PathLike):
            raise SettingError(
                "files",
                f"is or holds a {type(path).__name__}; give paths, or one pandas or xarray object "
                "with times. For an array, give pandas.Series(values) and "
                "reading=ReadOptions(sample_rate_hz=...)",
            )
        names.update(matching_files(os.fspath(path)))
    if not names:
        raise SettingError("files", "is empty; give at least one file")
    return sorted(names)


def analyse_index(
    index: Index,
    reading: ReadOptions,
    cutting: Cutting,
    surface: Surface,
    crossing: Crossing,
    spectral: Spectral,
    quality: QualityLimits,
    exclude: Sequence[tuple[datetime, datetime]] = (),
) -> xr.Dataset:
    """Every stage in memory, a shard at a time."""

    def stages(windows: Windows) -> list[xr.Dataset]:
        if index.kind in PROVIDED:
            return [read_provided(index, reading, cutting, spectral)]
        samples = collected(partial(cut_shard, index, windows, reading, cutting))
        return [
            check_samples(samples, surface, quality),
            find_waves(samples, surface, crossing, lambda name, piece: None),
            estimate_spectra(samples, surface, spectral),
        ]

    shards = map(stages, index.shards.values())
    return collected(partial(summarise, index, shards, spectral, quality, exclude))


def cut_shard(
    index: Index, windows: Windows, origin: ReadOptions | Simulation, cutting: Cutting, sink: Sink
) -> xr.Dataset:
    """Cut one shard's records from the files that overlap it, or from the simulator."""

    def opener(entry: Entry) -> SeriesSource:
        if isinstance(origin, Simulation):
            return simulated_source(origin, cutting)
        return trimmed(_opened(index, entry, origin, SeriesSource), entry)

    entries, seconds = index.overlapping(windows), cutting.record_seconds
    table = cut_records(windows, entries, opener, seconds, sink, horizontal=bool(index.north))
    if index.simulated or index.held:
        table = table.drop_vars("file")
    if index.simulated:
        mark_simulated(table)
    return table


def read_provided(
    index: Index, reading: ReadOptions, cutting: Cutting, spectral: Spectral
) -> xr.Dataset:
    """The one shard of a campaign whose files hold spectra or statistics, and no samples."""
    if index.kind == "spectra":
        sources = (spectra_in(index, entry, reading) for entry in index.used)
        return provided_spectra(sources, spectral, directional=bool(index.north))
    tables = (_opened(index, entry, reading, StatisticsSource) for entry in index.used)
    return provided_statistics(tables, str(reading.hs_definition), cutting)


def spectra_in(index: Index, entry: Entry, reading: ReadOptions) -> SpectraSource:
    source = _opened(index, entry, reading, SpectraSource)
    return replace(source, time=source.time + entry.shift)


def _opened(index: Index, entry: Entry, reading: ReadOptions, kind: type[_Source]) -> _Source:
    source = index.held or open_source(entry.path, reading)
    if not isinstance(source, kind):
        raise FileError(entry.path, "changed while it was being read; run again")
    return source
