"""A series in a table: choose the gauge's column, and time its rows."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import polars as pl

from crestline.core.arrays import Floats
from crestline.records.sources.channels import Channel
from crestline.records.sources.file import NotWaveData
from crestline.records.sources.gauge import without_fills
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.order import in_order, refuse_if_sparse
from crestline.records.sources.source import Samples
from crestline.records.sources.table.flags import flags_for
from crestline.records.sources.table.stated import (
    on_stated_day,
    stated_rate,
    stated_start,
    stated_unit,
    units_beside,
)
from crestline.tables.findings import Findings, note_unused
from crestline.tables.names import is_flag, is_result, likeliest, words_of
from crestline.tables.table import Column, Table
from crestline.tables.times.clock import Clock, find_clock
from crestline.tables.times.steps import typical_step
from crestline.tables.units import known_unit

_TELLING = {"eta", "elevation", "heave", "z", "pressure", "level", "displacement"}


@dataclass(frozen=True)
class RawSeries:
    """A table's series, in order and in its own unit, with where it came from."""

    samples: Samples
    dated: bool
    column: Column
    unit: str | None
    clock: Clock | None
    channel_columns: dict[str, Column]


def raw_series(table: Table, options: ReadOptions, clock: Clock | None = None) -> RawSeries:
    found = table.found
    # A position fits any file in the folder, so only a name vouches for this one.
    if not any(options.column in (column.heading, column.name) for column in table.columns):
        _refuse_results(table, found)
    clock = clock or find_clock(table, options)
    if clock and np.mean(np.diff(clock.seconds[:2000]) == 0) < 0.5:
        refuse_if_sparse(clock.seconds[np.isfinite(clock.seconds)], found)
    column = gauge_column(table, clock.columns if clock else (), options, found)
    value = numbers_of(column)
    flag = flags_for(table, column, options, of_rows=True)
    if clock is None:
        time = _counted_times(table, options, found)
        # With no time to vouch for a row, a word among its numbers marks it: a total, say.
        for other in table.columns:
            if other.kind == "number" and other is not column:
                found.damage(
                    "unreadable_line",
                    table.lines[other.unreadable()],
                    "not all numbers; taken as missing",
                )
        sound = ~np.isin(table.lines, list(found.damaged))
        value = np.where(sound, value, np.nan)
        time[len(sound) - int(np.argmax(sound[::-1])) :] = np.nan
    else:
        time = clock.seconds
        _check_timed_rows(table, clock, column, found)
    dated = clock is not None and clock.dated
    if not dated and (start := stated_start(table, options)) is not None:
        time, dated = time - np.nanmin(time) + start, True
    is_of_day = not dated and clock is not None and any(c.kind == "stamp" for c in clock.columns)
    if is_of_day and (on_day := on_stated_day(table, time, options)) is not None:
        time, dated = on_day, True
    if len(found.damaged) > max(5, 0.5 * np.count_nonzero(~table.blank)):
        first = next(message.text for message in found.messages if message.level == "warning")
        raise found.refusal(
            f"is mostly unreadable ({first.rstrip('.')}); check `column`, "
            "`time_column`, `time_format` and `decimal`"
        )
    rows = ~table.blank if clock and table.blank.any() else slice(None)
    raw = Samples(time, value, flag, channels_of(table, clock.columns if clock else ()))[rows]
    raw = in_order(raw, table.lines[rows], found, dated=dated, rate_hz=options.sample_rate_hz)
    unit = column.unit or _unit_of(table, column, options)
    return RawSeries(
        raw, dated, column, unit, clock, _by_name(table, clock.columns if clock else ())
    )


def channels_of(table: Table, timing: Collection[Column] = ()) -> dict[str, Channel]:
    """The columns of numbers, each by its name, or else its heading, or else its position."""
    return {
        name: Channel(column.unit, partial(getattr, column, "numbers"))
        for name, column in _by_name(table, timing).items()
    }


def _by_name(table: Table, timing: Collection[Column]) -> dict[str, Column]:
    columns = [c for c in table.columns if c.kind in ("number", "missing") and c not in timing]
    channels = {}
    for column in columns:
        name = column.name
        if sum(other.name == name for other in columns) > 1:
            name = "" if column.heading in channels else column.heading
        if name or column.kind == "number":
            channels[name or str(column.position)] = column
    return channels


def numbers_of(column: Column) -> Floats:
    unread = column.lines[column.unreadable()]
    column.found.damage("unreadable_value", unread, "the value is no number; taken as missing")
    return column.numbers


def _unit_of(table: Table, column: Column, options: ReadOptions) -> str | None:
    if (units := units_beside(table, column)) is None:
        return stated_unit(table, options)
    if len(distinct := {known_unit(unit) or unit for unit in units.unique()}) > 1:
        raise table.found.refusal(
            f"gives column {column.title} several units ({', '.join(sorted(distinct))}); "
            "save the rows of each in a file of their own"
        )
    return distinct.pop()


def _refuse_results(table: Table, found: Findings) -> None:
    headings = [column.heading for column in table.columns]
    names = [column.name for column in table.columns]
    wave_by_wave = {"H", "T"} <= set(names) and names.index("H") < names.index("T")
    by_frequency = any(
        (column.unit or "").lower() in ("hz", "rad/s") for column in table.columns[:1]
    )
    series = any(words_of(name) & _TELLING and not is_result(name) for name in names)
    if (any(map(is_result, names)) or wave_by_wave or by_frequency) and not series:
        raise NotWaveData(
            found.label,
            f"holds wave statistics or a spectrum ({', '.join(headings[:6])}), not a series "
            "of elevations. To use its statistics, set `hs_definition` to hm0, h13 or h110 (and "
            "`statistics_columns` for unusual names); if one column is a series, set `column`",
        )


def gauge_column(
    table: Table, timing: tuple[Column, ...], options: ReadOptions, found: Findings
) -> Column:
    """The column that `column` names, or else the one likely column that is not `timing`."""
    if options.column is not None:
        column = table.column("column", options.column)
    else:
        others = [c for c in table.columns if c not in timing and c.kind in ("number", "missing")]
        alive = [c for c in others if _varies(c, options)] or others
        likely = [alive[i] for i in likeliest([(c.name, c.unit) for c in alive])]
        # A dead gauge must not give way to whatever else the file holds.
        best = [others[i] for i in likeliest([(c.name, c.unit) for c in others])]
        if best and best[0].heading and not set(best) & set(likely):
            likely = best
        if len(likely) > 1:
            titles = ", ".join(column.title for column in likely[:12])
            raise found.refusal(f"has several likely columns; set `column` to one of {titles}")
        worded = [c for c in table.columns if c not in timing and c.kind in ("text", "junk")]
        for other in (worded[i] for i in likeliest([(c.name, c.unit) for c in worded])):
            cell = other.text.drop_nulls().first()
            named = other.unit or words_of(other.name) & _TELLING
            if re.match(r"\W?\d", str(cell)) and (named or not likely):
                raise found.refusal(
                    f"has cells like {cell!r} in column {other.title}; leave only a number in "
                    "each, or set `column`"
                )
        if not likely:
            titles = ", ".join(column.title for column in table.columns[:12])
            raise NotWaveData(
                found.label,
                f"has no column that looks like an elevation or a pressure among {titles}; "
                "if one is, set `column`",
            )
        column = likely[0]
    why = "as `column` says" if options.column is not None else "the one likely column"
    found.note("value_column", f"Values are from column {column.title}, {why}.")
    taken = (column, *timing)
    note_unused((c.title for c in table.columns if c not in taken and not is_flag(c.name)), found)
    return column


def _varies(column: Column, options: ReadOptions) -> bool:
    if column.cells.null_count() == len(column.cells):
        return False
    if column.cells.dtype == pl.String and len(column.cells) > 100_000:
        column = replace(column, given=column.cells.gather_every(len(column.cells) // 50_000))
    value = without_fills(column.numbers, options.missing_value)
    value = value[np.isfinite(value)]
    counts = value.size > 8 and (np.diff(value) == 1).mean() > 0.9
    return bool(value.size and value.min() < value.max() and not counts)


def _check_timed_rows(table: Table, clock: Clock, column: Column, found: Findings) -> None:
    untimed = np.isnan(clock.seconds)
    if untimed.all():
        example = clock.columns[0].text.drop_nulls().first()
        raise found.refusal(f"has times like {example!r}, which cannot be read; set `time_format`")
    found.untimed(table.lines[untimed & ~table.blank])
    timed, step = np.flatnonzero(~untimed), typical_step(clock.seconds[~untimed])
    blanks = np.flatnonzero(table.blank[timed[0] : timed[-1]]) + timed[0]
    after = np.searchsorted(timed, blanks)
    lost = np.abs(clock.seconds[timed[after]] - clock.seconds[timed[after - 1]]) > 1.5 * step
    found.damage("blank_line", table.lines[blanks[lost]], "blank, where a sample belongs")

    # Gauges listed in turn look like one gauge sampled faster.
    tied = np.diff(clock.seconds[:2000]) == 0
    for other in table.columns if tied.mean() > 0.3 else ():
        labels = other.cells.head(2000)
        if other is not column and other not in clock.columns and 1 < labels.n_unique() <= 32:
            changes = labels.ne_missing(labels.shift(1)).to_numpy()[1:]
            if changes[tied].mean() > 0.95 and labels.n_unique() <= 1 / (1.001 - tied.mean()) + 1.5:
                raise found.refusal(
                    f"lists several gauges at each time, told apart by column {other.title}; "
                    "call that column `station` and set the key `station`, or save each gauge "
                    "in its own column or file"
                )


def _counted_times(table: Table, options: ReadOptions, found: Findings) -> Floats:
    rate = options.sample_rate_hz or stated_rate(table)
    if rate is None:
        raise found.refusal(
            "has no column of times that could be found; set `sample_rate_hz`, or `time_column`"
        )
    found.note(
        "rate_without_times", f"There are no times; samples are taken as {rate:g} Hz with no break."
    )
    placed = np.ones(len(table.lines), bool)
    if table.blank.mean() > 0.45:
        placed = ~table.blank  # Double-spaced.
    found.damage(
        "blank_line", table.lines[table.blank & placed], "blank; taken as a missing sample"
    )
    return np.where(placed, (np.cumsum(placed) - 1) / rate, np.nan)
