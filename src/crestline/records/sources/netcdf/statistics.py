"""Wave statistics in NetCDF, as buoy networks and hindcasts publish them."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from crestline.core.arrays import Floats, Ints
from crestline.records.common.flags import MISSING, NOT_EVALUATED
from crestline.records.sources.flag_codes import worst
from crestline.records.sources.netcdf import dataset as nc
from crestline.records.sources.netcdf.flags import (
    explained,
    flag_tables,
    warn_of_unknown_codes,
    worst_flag,
)
from crestline.records.sources.netcdf.places import Place
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import StatisticsSource
from crestline.records.sources.statistics.candidates import Candidate, choose, has_hs
from crestline.records.sources.statistics.source import statistics_source
from crestline.tables.findings import Findings
from crestline.tables.names import is_flag

_OF_THE_ROW = ("TIME_QC", "POSITION_QC")


def read_statistics(
    variables: dict[str, Any], options: ReadOptions, found: Findings
) -> StatisticsSource | None:
    """The statistics, if the user has asked for them and the file has any."""
    # Until the place is known, any value will do to tell a variable that is not empty.
    owners = {
        Candidate(
            names=(path, variable.name, nc.attribute(variable, "standard_name")),
            position=position,
            unit=nc.unit_of(variable),
            numbers=partial(_some_values, variable),
            flags=lambda of_rows: None,
            about=" ".join(nc.attribute(variable, key) for key in ("long_name", "units")),
        ): variable
        for position, (path, variable) in enumerate(variables.items(), 1)
        if variable.ndim and not is_flag(variable.name)
    }
    if not has_hs(list(owners), options):
        return None
    hs = owners[choose("hs", list(owners), options, found)[0][0]]
    clock = _clock_of(hs, options, found)
    scale, epoch = nc.clock_of(clock, found, options.time_unit)
    if epoch is None:
        raise found.refusal("has statistics but no real dates; set `time_unit`")
    time = epoch + scale * nc.floats(clock)
    if millis := nc.second_clock(clock, found):
        time += nc.floats(variables[millis]) / 1000
    # A double of days holds a time to some microseconds.
    time, along = time.round(3), clock.dimensions[0]
    found.note("time_column", f"Time is from the variable {clock.name!r}.")
    place = Place(hs, along, options, found)

    def flags(variable: Any, of_rows: bool) -> Ints | None:
        tables = flag_tables(variable, along, options, found)
        codes = {path: place.codes(variables[path], variable) for path in tables}
        for path, table in tables.items():
            warn_of_unknown_codes(path, table, codes[path], options, found)
        own = worst_flag(tables, codes.__getitem__)
        return worst([own, _row_flags(variables, time.size, options, found) if of_rows else None])

    candidates = [
        replace(c, numbers=cache(partial(place.numbers, x)), flags=partial(flags, x))
        for c, x in owners.items()
        if along in x.dimensions and not nc.is_clock(x) and nc.path_of(x) != millis
    ]
    found.row_word = "row"
    return statistics_source("netcdf", candidates, time, np.arange(time.size) + 1, options, found)


def _some_values(variable: Any) -> Floats:
    return nc.floats(variable).ravel() if variable.size < 5_000_000 else np.ones(1)


def _row_flags(
    variables: dict[str, Any], rows: int, options: ReadOptions, found: Findings
) -> Ints | None:
    """Copernicus judges each row's time and position. A position that is not given is no fault."""
    own = (x for x in variables.values() if x.name.upper() in _OF_THE_ROW and x.shape == (rows,))
    flag = worst_flag(explained(own, options, found), lambda path: nc.floats(variables[path]))
    return None if flag is None else np.where(flag == MISSING, NOT_EVALUATED, flag).astype(np.int8)


def _clock_of(variable: Any, options: ReadOptions, found: Findings) -> Any:
    along = [
        other
        for other in variable.group().variables.values()
        if other.ndim == 1 and other.dimensions[0] in variable.dimensions
    ]
    if options.time_column is not None:
        clocks = [other for other in along if other.name == options.time_column]
    else:
        clocks = [
            x for x in along if nc.is_clock(x) or (options.time_unit and x.name.lower() == "time")
        ]
    if not clocks:
        raise found.refusal(
            f"has no time for {variable.name!r}, with units like 'hours since'; "
            "check `time_column` and `time_unit`"
        )
    # In a forecast from GRIB, `time` is the start of the run.
    return min(clocks, key=lambda x: (x.name != "valid_time", x.name not in variable.dimensions))
