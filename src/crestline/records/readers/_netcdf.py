"""CF NetCDF: a series or bursts of elevation or pressure, in any group."""

import re
from typing import Any

import numpy as np

from crestline.core.arrays import Floats
from crestline.core.checks import suggestion
from crestline.records.sources.file import NotWaveData, RawFile
from crestline.records.sources.netcdf import dataset as nc
from crestline.records.sources.netcdf.flags import flag_tables, worst_flag
from crestline.records.sources.netcdf.gridded import is_gridded, read_gridded
from crestline.records.sources.netcdf.spectra import is_density, read_spectra
from crestline.records.sources.netcdf.station import with_station_noted
from crestline.records.sources.netcdf.statistics import read_statistics
from crestline.records.sources.netcdf.stream import Stream, stream_source
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import Samples, Source
from crestline.records.sources.statistics.candidates import no_hs
from crestline.tables.findings import Findings, note_unused
from crestline.tables.names import is_flag, is_result, is_time, likeliest
from crestline.tables.times.steps import typical_step
from crestline.tables.units import known_unit, time_scale

_SURFACE = re.compile(
    r"platform_heave(_up|_down)?$|(sea|water)_surface_(height|elevation)(?!_amplitude|_corr)"
)
_PRESSURES = {
    "sea_water_pressure": "absolute pressure",
    "sea_water_pressure_at_sea_floor": "absolute pressure",
    "sea_water_pressure_due_to_sea_water": "gauge pressure",
}
_SHORTEST_BURST = 64
_SHORTEST_BURST_SECONDS = 30

recognises = nc.is_netcdf


def read(file: RawFile, options: ReadOptions) -> Source:
    found = Findings(file.label)
    with nc.opened(file) as dataset:
        variables = nc.variables_in(dataset)
        places = max((x.size // max(x.shape) for x in variables.values() if x.size > 1), default=0)
        options = with_station_noted(dataset, options, found, places=places)
        if statistics := read_statistics(variables, options, found):
            return statistics
        variable, station = _choose(variables, options, found)
        if is_density(variable) and is_gridded(variable):
            return read_gridded(file, variable, options, found)
        if is_density(variable):
            return read_spectra(variable, options, found)
        stream = _stream(variable, station, variables, options, found)
        try:
            return stream_source("netcdf", file, dataset, stream, options, found)
        except NotWaveData:
            if options.hs_definition:
                raise no_hs(found, map(repr, variables)) from None
            raise


def _choose(
    variables: dict[str, Any], options: ReadOptions, found: Findings
) -> tuple[Any, int | None]:
    """The variable to read, and the position of the gauge in it if `column` is like `eta[2]`."""
    bounds = {nc.attribute(variable, "bounds") for variable in variables.values()}
    series = {
        path: variable
        for path, variable in variables.items()
        if variable.ndim
        and variable.name not in bounds
        and variable.name not in variable.dimensions
        and (variable.size != 1 or any(map(is_time, variable.dimensions)))
    }
    if isinstance(options.column, int):
        raise found.refusal(f"has named variables; set `column` to one of {', '.join(series)}")
    station = options.station if isinstance(options.station, int) else None
    if options.column is not None:
        name = options.column.lstrip("/")
        if match := re.fullmatch(r"(.+)\[(\d+)\]", name):
            name, station = match[1], int(match[2])
        paths = [name] if name in series else [p for p, v in series.items() if v.name == name]
        if not paths:
            hint = suggestion(name, series)
            raise found.refusal(f"has no variable {name!r}, which `column` names. {hint}")
    else:
        paths = _likeliest(series) or [p for p, variable in series.items() if is_density(variable)]
    if not paths and options.hs_definition:
        raise no_hs(found, map(repr, series))
    if not paths:
        raise NotWaveData(
            found.label,
            "has no variable that looks like an elevation or a pressure; if one of "
            f"{', '.join(list(series)[:20]) or 'them'} is, set `column`. For wave statistics, "
            "set `hs_definition` to hm0 or h13",
        )
    if len(paths) > 1:
        raise found.refusal(f"has several likely variables; set `column` to one of {paths}")
    why = "as `column` says" if options.column is not None else "the one likely variable"
    found.note("variable_chosen", f"The variable is {paths[0]!r}, {why}.")
    others = (p for p, x in series.items() if not (is_flag(x.name) or nc.is_clock(x)))
    note_unused((repr(p) for p in others if p != paths[0] and not is_time(p)), found)
    return series[paths[0]], station


def _likeliest(series: dict[str, Any]) -> list[str]:
    standard = {path: nc.attribute(variable, "standard_name") for path, variable in series.items()}
    if paths := [p for p, name in standard.items() if _SURFACE.match(name) and " " not in name]:
        return paths
    paths = [
        path
        for path, variable in series.items()
        if (not standard[path] or standard[path] in _PRESSURES)
        and known_unit(nc.attribute(variable, "units") or "m")
        and not any(map(is_result, (path, *variable.dimensions)))
    ]
    described = [
        (f"{series[path].name} {standard[path]}", nc.attribute(series[path], "units") or None)
        for path in paths
    ]
    return [paths[i] for i in likeliest(described)]


def _stream(
    variable: Any,
    station: int | None,
    variables: dict[str, Any],
    options: ReadOptions,
    found: Findings,
) -> Stream:
    sizes = dict(zip(variable.dimensions, variable.shape, strict=True))
    clock = _time_variable(variable, variables, options, found)
    long = [name for name, size in sizes.items() if size != 1] or list(sizes)[:1]
    along = max(long, key=lambda name: sizes[name]) if clock is None else clock.dimensions[0]
    if clock is not None and clock.ndim > 1:
        along = next((name for name in clock.dimensions if name in long), along)
    across = [name for name in long if name != along]
    fixed: dict[str, int] = {}
    if across and station is not None:
        if not 1 <= station <= sizes[across[-1]]:
            raise found.refusal(f"has {sizes[across[-1]]} gauges; set `column` to one of them")
        fixed[across.pop()] = station - 1
    if len(across) > 1 or (
        across and not _holds_bursts(variable, across[0], clock, options, found)
    ):
        raise found.refusal(
            f"has {sizes[across[-1]]} gauges along {across[-1]!r}; "
            f"set `column` to one of them, as in '{variable.name}[1]'"
        )
    within = across[0] if across else None
    width = sizes[within] if within else 1

    def block(dataset: Any, path: str, rows: slice, columns: slice = slice(None)) -> Floats:
        """A variable's values by row and by sample within the row."""
        part = dataset[path]
        index = {along: rows, within: columns}
        values = nc.floats(part, tuple(index.get(d, fixed.get(d, 0)) for d in part.dimensions))
        order = [name for name in part.dimensions if name in index]
        return values[:, None] if len(order) == 1 else values if order[0] == along else values.T

    clock_path = None if clock is None else nc.path_of(clock)
    millis = None if clock is None else nc.second_clock(clock, found)
    if clock is None:
        scale, epoch = 1 / _rate(variable, options, found), None
    else:
        found.note("time_column", f"Time is from the variable {clock.name!r}.")
        scale, epoch = nc.clock_of(clock, found, options.time_unit)
    offsets = None
    if within and (clock is None or within not in clock.dimensions):
        if clock is None:
            raise found.refusal("has bursts but no times for them; set `time_column`")
        if (offsets := _listed_offsets(variable, within)) is None:
            found.note("burst_start_assumed", "Each burst is taken to start at its time.")
            offsets = np.arange(width) / _rate(variable, options, found)

    def times(dataset: Any, rows: slice, columns: slice) -> Floats:
        if clock_path is None:
            return np.arange(rows.start, min(rows.stop, sizes[along]))[:, None] * scale
        time = block(dataset, clock_path, rows, columns)
        time *= scale
        time += epoch or 0.0
        return time + block(dataset, millis, rows, columns) / 1000 if millis else time

    path = nc.path_of(variable)
    flags = flag_tables(variable, along, options, found)

    def spread(dataset: Any, path: str, rows: slice) -> Floats:
        """A value for each sample, also of a variable that has just one for each burst."""
        values = block(dataset, path, rows)
        return np.broadcast_to(values, (len(values), width)).flatten()

    def samples(dataset: Any, rows: slice) -> Samples:
        value, time = block(dataset, path, rows), times(dataset, rows, slice(None))
        flag = worst_flag(flags, lambda name: spread(dataset, name, rows))
        return Samples((time if offsets is None else time + offsets).ravel(), value.ravel(), flag)

    siblings = {
        other.name: other
        for other in variables.values()
        if other.group() is variable.group() and other is not clock
        if along in other.dimensions and other.name != along
        if set(other.dimensions) <= set(variable.dimensions)
    }
    paths = {name: nc.path_of(other) for name, other in siblings.items()}
    standard = nc.attribute(variable, "standard_name")
    positive = nc.attribute(variable, "positive").lower() or standard.rpartition("_")[2]
    name = _PRESSURES.get(standard) or ("" if _SURFACE.match(standard) else variable.name)
    return Stream(
        rows=sizes[along],
        row_samples=width,
        starts=lambda dataset, rows: times(dataset, rows, slice(1))[:, 0],
        samples=samples,
        channels={name: nc.unit_of(other) for name, other in siblings.items()},
        channel=lambda dataset, name, rows: spread(dataset, paths[name], rows),
        dated=epoch is not None,
        name=name,
        unit=nc.unit_of(variable),
        # A pressure or depth that is "positive down" still grows under a crest.
        sign=None if re.search("pres|depth", name, re.I) else {"up": 1, "down": -1}.get(positive),
    )


def _holds_bursts(
    variable: Any, dimension: str, clock: Any, options: ReadOptions, found: Findings
) -> bool:
    """Whether a second dimension runs through a burst's samples, and not through gauges."""
    if _listed_offsets(variable, dimension) is not None:
        return True
    if clock is None or dimension in clock.dimensions:
        return clock is not None
    step = typical_step(nc.floats(clock, slice(100)).ravel())
    step *= nc.clock_of(clock, found, options.time_unit)[0]
    count = variable.shape[variable.dimensions.index(dimension)]
    return count >= _SHORTEST_BURST and not step < _SHORTEST_BURST_SECONDS


def _time_variable(
    variable: Any, variables: dict[str, Any], options: ReadOptions, found: Findings
) -> Any:
    if options.time_column == "none":
        return None
    own = set(variable.get_dims())
    fitting = {
        path: other
        for path, other in variables.items()
        if other.ndim and set(other.get_dims()) <= own and other is not variable
    }
    if options.time_column is not None:
        name = str(options.time_column)
        named = [other for path, other in fitting.items() if name in (path, other.name)]
        if not named:
            hint = suggestion(name, fitting)
            raise found.refusal(f"has no variable {name!r}, which `time_column` names. {hint}")
        return named[0]

    def merit(other: Any) -> tuple[bool, ...]:
        return (
            nc.is_clock(other),
            other.size == variable.size,
            other.name in other.dimensions,
            nc.attribute(other, "standard_name") == "time",
            is_time(other.name),
        )

    clocks = [other for other in fitting.values() if any(merit(other)[i] for i in (0, 3, 4))]
    return max(clocks, key=merit, default=None)


def _rate(variable: Any, options: ReadOptions, found: Findings) -> float:
    if options.sample_rate_hz:
        return options.sample_rate_hz
    for holder in (variable, variable.group()):
        for name in holder.ncattrs():
            key = re.fullmatch(r"sampl(?:e|ing)_?(rate|frequency|interval)(?:_hz)?", name.lower())
            number = re.fullmatch(r"(\d*\.?\d+)\s*(hz|s)?", nc.attribute(holder, name).lower())
            if key and number and float(number[1]) > 0:
                found.note("stated_rate", f"The sampling rate is from the attribute {name!r}.")
                is_step = number[2] == "s" or (key[1] == "interval" and number[2] is None)
                return 1 / float(number[1]) if is_step else float(number[1])
    raise found.refusal(f"gives no time for each sample of {variable.name!r}; set `sample_rate_hz`")


def _listed_offsets(variable: Any, within: str) -> Floats | None:
    """Each sample's seconds from the time of its burst, if the file lists them."""
    for other in variable.group().variables.values():
        scale = time_scale(nc.attribute(other, "units"))
        if other.dimensions == (within,) and scale and scale[1] is None:
            return nc.floats(other) * scale[0]
    return None
