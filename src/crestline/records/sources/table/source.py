"""The way in for tables: as statistics if the user asks for them, and else as a series."""

import re
from functools import partial

import numpy as np

from crestline.records.sources.file import NotWaveData
from crestline.records.sources.gauge import gauge_for
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import Source, series_source
from crestline.records.sources.statistics.candidates import Candidate, has_hs, is_hs, no_hs
from crestline.records.sources.statistics.source import statistics_source
from crestline.records.sources.table.flags import flags_for, is_meds
from crestline.records.sources.table.series import numbers_of, raw_series
from crestline.records.sources.table.stated import stated_unit, units_beside, with_stand_in
from crestline.records.sources.table.stations import note_table_position, one_station
from crestline.tables.cells import Kind
from crestline.tables.names import is_flag, names_in
from crestline.tables.table import Column, Table
from crestline.tables.times.clock import Clock, find_clock

# MEDS's own value, which its flags judge, and then the buoy's, which is all there is since 2020.
_MEDS_NAMES = {
    "VCAR": "hs",
    "VWH$": "buoy hs",
    "VWH": "buoy hs",
    "VTP$": "buoy tp",
    "VTP": "buoy tp",
}
_COORDINATE = re.compile(r"(?i)lat(itude?)?|lo?ng?|longitude?|[xy]p?|easting|northing")
# MIKE puts the name of a point before that of each quantity, and an S after the swell's.
_OF_THE_SWELL = re.compile(r"Wave (Height|Period)(, T0[12])?, S\b")
_OF_A_POINT = re.compile(r".+: ((?:(?:Sign|Max)\. Wave Height|(?:Peak )?Wave Period)(?:, T0[12])?)")


def table_source(
    format: str, table: Table, options: ReadOptions, clock: Clock | None = None
) -> Source:
    """The source in a table. A format that knows the rows' times gives its own `clock`."""
    found, options = table.found, with_stand_in(table.preamble, options, table.found)
    table = table if clock else one_station(table, options)
    if holds_statistics(table, options):
        return _statistics(format, table, options)
    if options.hs_definition and options.column is None:
        _refuse_long_form(table)
    try:
        raw = raw_series(table, options, clock)
    except NotWaveData:
        if options.hs_definition:
            _refuse_hs_as_text(table, options)
            raise no_hs(found, (column.title for column in table.columns)) from None
        raise
    gauge = gauge_for(raw.samples, options, found, name=raw.column.heading, unit=raw.unit)
    samples = gauge.convert(raw.samples)
    if np.isnan(samples.value).all():
        raise found.refusal(f"has only missing values in column {raw.column.title}; check `column`")
    return series_source(
        format, samples, found, dated=raw.dated, quantity=gauge.quantity, compass=gauge.compass
    )


def holds_statistics(table: Table, options: ReadOptions) -> bool:
    return has_hs(_candidates(table, options), options)


def _refuse_long_form(table: Table) -> None:
    for column in (c for c in table.columns if c.kind == "text"):
        for cell in column.text.drop_nulls().unique(maintain_order=True).head(100):
            if is_hs(cell):
                raise table.found.refusal(
                    f"has a row for each variable, such as {cell!r} in column {column.title}; "
                    "give each variable a column of its own, or download the data as NetCDF"
                )


def _refuse_hs_as_text(table: Table, options: ReadOptions) -> None:
    for column in _candidates(table, options, ("text", "junk")):
        if has_hs([column], options):
            cell = table.columns[column.position - 1].text.drop_nulls()[0]
            raise table.found.refusal(
                f"has text such as {cell!r} in column {column.title}; leave only the number in "
                "each cell, and give the unit in the heading"
            ) from None


def _candidates(
    table: Table, options: ReadOptions, kinds: tuple[Kind, ...] = ("number", "missing")
) -> list[Candidate]:
    own_names = _MEDS_NAMES if is_meds(table) else {}

    def candidate(column: Column) -> Candidate:
        names = names_in(column.heading) if column.heading else (str(column.position),)
        if _OF_THE_SWELL.search(column.heading):
            names = (column.heading,)
        elif of_a_point := _OF_A_POINT.fullmatch(column.name):
            names += (of_a_point[1],)
        return Candidate(
            names=(*names, *filter(None, [own_names.get(column.name.upper())])),
            position=column.position,
            unit=column.unit,
            numbers=partial(numbers_of, column),
            flags=lambda of_rows: flags_for(table, column, options, of_rows=of_rows),
            length_unit=lambda: (
                stated_unit(table, options)
                if (units := units_beside(table, column)) is None
                else units.to_numpy()
            ),
        )

    return [candidate(c) for c in table.columns if c.kind in kinds and not is_flag(c.name)]


def _statistics(format: str, table: Table, options: ReadOptions) -> Source:
    clock, found = find_clock(table, options, sparse=True), table.found
    if clock is None or not clock.dated:
        raise found.refusal(
            "has statistics but no dates; set `time_column` and `time_format`. If it holds each "
            "year's largest height, name it under `annual_maxima` instead of `campaigns`"
        )
    found.untimed(table.lines[np.isnan(clock.seconds) & ~table.blank])
    _refuse_grid(table, clock)
    note_table_position(table, options)
    timing = {column.position for column in clock.columns}
    candidates = [c for c in _candidates(table, options) if c.position not in timing]
    return statistics_source(format, candidates, clock.seconds, table.lines, options, found)


def _refuse_grid(table: Table, clock: Clock) -> None:
    places = [c for c in table.columns if _COORDINATE.fullmatch(c.name)]
    order = np.argsort(clock.seconds, kind="stable")
    tied = np.diff(clock.seconds[order]) == 0
    for column in places if tied.mean() > 0.3 else ():
        if (np.abs(np.diff(column.numbers[order])[tied]) > 0).mean() > 0.2:
            raise table.found.refusal(
                f"holds several places at each time, told apart by column {column.title}; "
                "keep the rows of one place"
            )
