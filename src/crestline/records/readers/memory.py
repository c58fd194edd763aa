"""A user's pandas or xarray object, read by the code that reads tables and NetCDF files."""

from __future__ import annotations

import warnings
from collections import Counter
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.forks import fork_safe
from crestline.errors import FileError
from crestline.records.sources.file import RawFile
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.resample import resampled
from crestline.records.sources.source import SeriesSource, Source
from crestline.tables.findings import Findings
from crestline.tables.names import Heading, is_time, split_unit
from crestline.tables.units import known_unit

Data: TypeAlias = pd.Series | pd.DataFrame | xr.DataArray | xr.Dataset

_UNNAMED = "elevation"
_LIMITS = ("valid_min", "valid_max", "valid_range")


def label_of(data: Data) -> str:
    """How messages name it."""
    return f"the {type(data).__name__}"


@fork_safe
def open_data(data: Data, options: ReadOptions) -> Source:
    """The samples, spectra or statistics in the object, which is left unchanged."""
    found = Findings(label_of(data), row_word="row")
    shape = tuple(data.sizes.values()) if isinstance(data, xr.Dataset) else data.shape
    if not (shape and all(shape)):
        raise found.refusal("is empty, or a single value; check how its rows were selected")
    if isinstance(data, xr.DataArray) and data.name in data.coords:
        raise found.refusal(f"has the name of its coordinate {data.name!r}; give it another")
    if isinstance(data, pd.Series | xr.DataArray):
        name = _UNNAMED if data.name is None else str(data.name)
        if options.column is None:
            options = replace(options, column=name.replace("/", "_"))
        data = data.to_frame(name) if isinstance(data, pd.Series) else data.to_dataset(name=name)
    read = _read_dataset if isinstance(data, xr.Dataset) else _read_frame
    # Statistics of empty columns are NaN, and the readers deal with them as such.
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        source = replace(read(data, options, found), format=found.label.removeprefix("the "))
    if isinstance(source, SeriesSource) and options.resample_hz:
        return resampled(source, options.resample_hz, found.label)
    return source


def _read_frame(frame: pd.DataFrame, options: ReadOptions, found: Findings) -> Source:
    from crestline.records.sources.table.source import table_source
    from crestline.tables.layout import stated_layout
    from crestline.tables.table import table_of

    if frame.columns.nlevels > 1:
        raise found.refusal("has several rows of headings; give each column one name")
    columns = [(str(name), column) for name, column in frame.items()]
    if options.column == columns[0][0].replace("/", "_"):
        options = replace(options, column=columns[0][0])
    # The index comes last, so that the columns keep their positions.
    columns += _index_columns(frame, options, found)
    columns, clock_position, options = _with_clock(columns, options, found)
    headings = [(name, split_unit(name)[1]) for name, _ in columns]
    # As in a file, one unit for several columns counts as a line above the table.
    units = frame.attrs.get("units")
    preamble: tuple[str, ...] = ()
    if isinstance(units, str) and frame.shape[1] > 1:
        preamble = (f"Units: {units}",)
    elif units is not None:
        for position, label in enumerate(frame.columns):
            if stated := units.get(label) if isinstance(units, dict) else units:
                headings[position] = _with_unit(headings[position], str(stated), options, found)
    for position, (name, column) in enumerate(columns):
        if column.dtype.kind == "m":
            headings[position] = (name, "s")
    if clock_position is not None:
        headings[clock_position] = (headings[clock_position][0], "seconds since 1970-01-01 UTC")
    kinds, cells = zip(*(_cells(column) for _, column in columns), strict=True)
    layout = replace(stated_layout("", headings), kinds=kinds, preamble=preamble)
    table = table_of(layout, cells, np.arange(len(frame)) + 1, found, options.decimal)
    return table_source("table", table, options)


def _index_columns(
    frame: pd.DataFrame, options: ReadOptions, found: Findings
) -> list[tuple[str, pd.Series]]:
    """The index as columns. Plain numbers with no name are never taken for seconds unasked."""
    levels = [frame.index.get_level_values(i) for i in range(frame.index.nlevels)]
    index = levels[0]
    if len(levels) > 1 or index.dtype.kind not in "iuf" or is_time(str(index.name)):
        return [("time" if x.name is None else str(x.name), pd.Series(x)) for x in levels]
    if options.time_column is not None or any(
        is_time(split_unit(str(name))[0]) or column.dtype.kind == "M"
        for name, column in frame.items()
    ):
        return [] if index.name is None else [(str(index.name), pd.Series(index))]
    if options.time_unit:
        return [("time", pd.Series(index))]
    if options.sample_rate_hz and index.dtype.kind in "iu":
        # Rows that were dropped leave gaps in the numbers, and must leave them in time too.
        found.note("numbered_samples", "The index numbers the samples, at `sample_rate_hz`.")
        return [("time (s)", pd.Series((index - index.min()) / options.sample_rate_hz))]
    if frame.shape[1] > 1 and isinstance(index, pd.RangeIndex):
        return []  # The times may be in parts, such as year, month and day.
    if index.name is not None and split_unit(str(index.name))[1]:
        return [(str(index.name), pd.Series(index))]
    raise found.refusal(
        "has an index of plain numbers, and no times. Give it a DatetimeIndex; or in "
        "`reading=ReadOptions(...)`, set `time_unit` if the numbers are times, or "
        "`sample_rate_hz` if they count samples"
    )


def _with_clock(
    columns: list[tuple[str, pd.Series]], options: ReadOptions, found: Findings
) -> tuple[list[tuple[str, pd.Series]], int | None, ReadOptions]:
    """With the column of dates, if there is one, as seconds in UTC and named in the options."""
    columns = [(name, _typed(name, column, found)) for name, column in columns]
    dates = [i for i, (_, column) in enumerate(columns) if column.dtype.kind == "M"]
    if options.time_column is not None:
        dates = [i for i in dates if options.time_column in (i + 1, columns[i][0])]
    if not dates:
        return columns, None, options
    name, column = columns[position := dates[-1]]
    if any(not columns[other][1].array.equals(column.array) for other in dates):
        names = ", ".join(repr(columns[other][0]) for other in dates)
        raise found.refusal(f"has several columns of times; set `time_column` to one of {names}")
    # Dates alone may have their hours in another column, which the table reader joins to text.
    if len(columns) > 2 and column.duplicated().any() and column.equals(column.dt.normalize()):
        return columns, None, options
    columns[position] = name, pd.Series(_utc_seconds(pd.DatetimeIndex(column), options, found))
    timed = replace(options, time_column=position + 1, time_format=None, time_unit=None)
    return columns, position, timed


def _typed(name: str, column: pd.Series, found: Findings) -> pd.Series:
    if isinstance(column.dtype, pd.PeriodDtype):
        return column.dt.start_time
    if column.dtype.kind == "c":
        raise found.refusal(f"has complex numbers in {name!r}; give real ones")
    return column.infer_objects()


def _with_unit(heading: Heading, stated: str, options: ReadOptions, found: Findings) -> Heading:
    name, named = heading
    if named and options.unit is None and known_unit(named) != known_unit(stated):
        problem = f"has the name {name!r}, but its attrs give the unit {stated!r}; set `unit`"
        raise found.refusal(problem)
    return name, stated


def _cells(column: pd.Series) -> tuple[Any, Any]:
    """A column's kind and cells, as the table reader takes them."""
    import polars as pl

    from crestline.tables.cells import kind_of

    if column.dtype.kind == "m":
        column = column.dt.total_seconds()
    if column.dtype.kind in "iuf":
        cells = pl.Series(column.to_numpy(np.float64, na_value=np.nan), nan_to_null=True)
        if column.dtype.kind != "f":
            cells = cells.cast(pl.Int64, strict=False)
        return "number" if column.notna().any() else "missing", cells
    text = [None if absent else str(x) for x, absent in zip(column, column.isna(), strict=True)]
    kinds = Counter(kind_of(cell) for cell in [x for x in text if x is not None][:1000])
    del kinds["missing"]
    return kinds.most_common(1)[0][0] if kinds else "missing", pl.Series(text, dtype=pl.String)


def _utc_seconds(times: pd.DatetimeIndex, options: ReadOptions, found: Findings) -> Floats:
    """Times with a zone keep it. Others are in `time_zone`, as a file's are."""
    from crestline.tables.times.stamps import Times
    from crestline.tables.times.utc import to_utc

    if zoned := times.tz is not None:
        found.note("time_zone", f"Times carry their own zone, {times.tz}.")
        times = times.tz_convert(None)
    seconds = (times.to_numpy() - np.datetime64(0, "s")) / np.timedelta64(1, "s")
    return to_utc(Times(seconds, dated=True, zoned=zoned), None, options, found)


def _read_dataset(dataset: xr.Dataset, options: ReadOptions, found: Findings) -> Source:
    from crestline.records.readers import _netcdf

    variables = {
        str(name).replace("/", "_"): _storable(variable, options, found)
        for name, variable in dataset.variables.items()
    }
    if any(variable.dtype.kind == "M" for variable in dataset.variables.values()):
        options = replace(options, time_unit=None)
    with TemporaryDirectory() as folder:
        path = Path(folder, "data.nc")
        try:
            plain = xr.Dataset(variables, attrs=_plain(dataset.attrs))
            plain.to_netcdf(path, engine="netcdf4")
        except (TypeError, ValueError, RuntimeError, NotImplementedError) as error:
            raise FileError(
                found.label,
                f"holds something other than numbers, text and times ({error}); select the "
                "variables of the waves",
            ) from error
        source = _netcdf.read(RawFile(found.label, path.name, path.read_bytes()), options)
    return replace(source, messages=(*found.messages, *source.messages))


def _storable(variable: xr.Variable, options: ReadOptions, found: Findings) -> xr.Variable:
    """The values as they are now, unpacked, with times as seconds."""
    attrs, packing = _plain(variable.attrs), variable.encoding
    if variable.dtype.kind == "M":
        times = pd.DatetimeIndex(variable.data if variable.ndim == 1 else variable.values.ravel())
        values = _utc_seconds(times, options, found).reshape(variable.shape)
        return xr.Variable(variable.dims, values, attrs | {"units": "seconds since 1970-01-01"})
    if variable.dtype.kind == "m":
        values = variable.values / np.timedelta64(1, "s")
        return xr.Variable(variable.dims, values, attrs | {"units": "s"})
    # xarray unpacks the values, but leaves their limits packed.
    for key in attrs.keys() & _LIMITS:
        if np.asarray(attrs[key]).dtype.kind in "iu" and variable.dtype.kind == "f":
            limit = attrs[key] * packing.get("scale_factor", 1) + packing.get("add_offset", 0)
            attrs[key] = np.asarray(limit, variable.dtype)
    return xr.Variable(variable.dims, variable.values, attrs)


def _plain(attrs: dict[Any, Any]) -> dict[str, Any]:
    """The attributes that NetCDF can hold: text and numbers, alone or in a list."""

    def is_storable(value: object) -> bool:
        items = np.array(value, object, ndmin=1)
        return all(isinstance(x, str) for x in items) or all(map(_is_number, items))

    return {str(key): value for key, value in attrs.items() if is_storable(value)}


def _is_number(value: object) -> bool:
    return isinstance(value, int | float | np.number) and not isinstance(value, bool)
