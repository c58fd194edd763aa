"""Which columns of a table hold the time, and what time each row has."""

import re
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from crestline._arrays import Floats
from crestline.records._read_options import ReadOptions
from crestline.records.readers._calendar import seconds_from_parts
from crestline.records.readers._file import Findings
from crestline.records.readers._names import is_counter, is_time, words_of
from crestline.records.readers._order import typical_step
from crestline.records.readers._stamps import Times, parse_stamps, to_utc
from crestline.records.readers._table import Column, Table
from crestline.records.readers._units import time_scale
from crestline.records.readers._zones import zone_named_in

_PARTS = {
    "year": "year yyyy yy yr y jahr ano annee",
    "month": "month mon mo mm monat mes mois",
    "day": "day dd dy d tag dia jour doy yday yearday",
    "hour": "hour hours hh hr h stunde",
    "minute": "minute minutes min mn mi mm minuto",
    "second": "second seconds sec secs ss s sekunde segundo",
    "milli": "msec ms millisec milisec millisecond milliseconds millis",
}
_DAY = 86400.0
# What a bare number is, by its size: range, seconds in a unit, epoch, largest step, and name.
_EPOCHS = (
    (3e8, 2.9e9, 1.0, 0.0, np.inf, "Unix seconds"),
    (2.9e9, 4.5e9, 1.0, -2_082_844_800.0, np.inf, "seconds since 1904, as LabVIEW counts"),
    (3e11, 2.9e12, 1e-3, 0.0, np.inf, "Unix milliseconds"),
    (3e14, 2.9e15, 1e-6, 0.0, np.inf, "Unix microseconds"),
    (3e17, 2.9e18, 1e-9, 0.0, np.inf, "Unix nanoseconds"),
    (2.5e4, 5e4, _DAY, -25_569 * _DAY, 2e-4, "a spreadsheet's serial days"),
    (5e4, 7e4, _DAY, -40_587 * _DAY, 2e-4, "modified Julian days"),
    (7.1e5, 7.6e5, _DAY, -719_529 * _DAY, 2e-4, "MATLAB's date numbers"),
    (2.43e6, 2.48e6, _DAY, -2_440_587.5 * _DAY, 2e-4, "Julian days"),
)


@dataclass(frozen=True)
class Clock:
    seconds: Floats
    dated: bool
    columns: tuple[Column, ...]


def find_clock(table: Table, options: ReadOptions, found: Findings) -> Clock | None:
    """The rows' times, or None if no column gives them."""
    if options.time_column == "none":
        return None
    chosen = None if options.column is None else table.column("column", options.column)
    columns = [column for column in table.columns if column is not chosen]
    result: _Found | None
    if options.time_column is not None:
        named = table.column("time_column", options.time_column)
        following = table.columns[named.position - 1 :]
        pair = _stamp_columns(table.columns)
        result = (
            _from_stamps(pair if named in pair else [named], columns, options, found)
            if named.kind != "number" or options.time_format
            else _from_unnamed_parts(following, options, found) or _from_number(named, options)
        )
    else:
        stamps = _stamp_columns(columns)
        if options.time_format and not stamps:
            stamps = [c for c in columns if is_time(c.name)][:1] or columns[:1]
        result = (
            _from_named_parts(columns)
            or (_from_stamps(stamps, columns, options, found) if stamps else None)
            or _from_unnamed_parts(columns, options, found)
            or _from_numbers(columns, options, found)
        )
    if result is None:
        return None
    times, used = result
    titles = ", ".join(column.title for column in used)
    found.note(f"Time is from column{'s' * (len(used) > 1)} {titles}.")
    about_time = [line for line in table.preamble if re.search("(?i)time|zone|tz|zeit", line)]
    headings = [f"{column.heading} {column.unit or ''}" for column in used]
    stated = zone_named_in(" ".join(headings)) or zone_named_in(" ".join(about_time))
    return Clock(to_utc(times, stated, options, found), times.dated, tuple(used))


_Found = tuple[Times, list[Column]]


def _stamp_columns(columns: list[Column]) -> list[Column]:
    """The column of dates with times, or the column of dates and that of times."""
    stamps = [column for column in columns if column.kind == "stamp"]
    stamps.sort(key=lambda column: not words_of(column.heading) & {"utc", "gmt"})

    def share(column: Column, pattern: str) -> float:
        return column.cells.drop_nulls().head(50).str.contains(pattern).to_numpy().mean()

    clocks = [column for column in stamps if share(column, r"^\s*\d\d?:") > 0.5]
    full = [c for c in stamps if c not in clocks and share(c, r":|[T _]\d\d\.?\d\d\.?\d\d") > 0.5]
    dates = [column for column in stamps if column not in clocks + full]
    # A spreadsheet's date is a time at midnight.
    dates += [c for c in full if clocks and share(c, r"[ T]00:00:00[.0]*$") == 1]
    if clocks and not dates and not full:
        dates = [c for c in columns if c.kind == "number" and _is_compact_date(c)]
    full = [column for column in full if column not in dates]
    return full[:1] or dates[:1] + clocks[:1]


def _is_compact_date(column: Column) -> bool:
    return column.text.drop_nulls().head(20).str.contains(r"^(19|20)\d\d[01]\d[0-3]\d$").all()


def _from_stamps(
    used: list[Column], columns: list[Column], options: ReadOptions, found: Findings
) -> _Found:
    text = used[0].text
    if len(used) == 2:
        text = text.str.replace(r"[ T]00:00:00[.0]*$", "") + " " + used[1].text
    times = parse_stamps(text, options, found)
    numeric = [column for column in columns if column.kind == "number" and column not in used]
    if (np.diff(times.seconds[:2000]) == 0).sum() > 2:
        # The stamps are coarse, and another column may hold the rest of the time.
        for column in numeric:
            scale = {"milli": 1e-3, "second": 1.0}.get(_part_named(column, ()) or "")
            if scale and np.nanmax(column.numbers) * scale < (1 if scale < 1 else 60):
                times = replace(times, seconds=times.seconds + scale * column.numbers)
                used = [*used, column]
    if (np.diff(times.seconds[:2000]) == 0).sum() > 2 or not times.dated:
        for column in numeric:
            if column not in used and is_time(column.name) and _runs_one_way(column.numbers):
                return _with_elapsed(times, used, column, options)
    return times, used


def _with_elapsed(times: Times, used: list[Column], column: Column, options: ReadOptions) -> _Found:
    """Coarse stamps beside a column of seconds, from the start or from each burst's stamp."""
    fine = _from_number(column, options)[0]
    if fine.dated or not times.dated:
        return fine, [column]
    lag = times.seconds - fine.seconds
    moved = np.flatnonzero(np.abs(np.diff(times.seconds)) > 0)
    if not moved.size or (np.abs(fine.seconds[moved + 1]) < 2 * typical_step(fine.seconds)).all():
        return replace(times, seconds=times.seconds + fine.seconds), [*used, column]
    if np.nanmax(lag) - np.nanmin(lag) > 1.5 * typical_step(times.seconds):
        return times, used
    return replace(times, seconds=fine.seconds + np.nanmax(lag)), [*used, column]


def _part_named(column: Column, taken: tuple[str, ...]) -> str | None:
    word = column.name.lower().strip("# ")
    fitting = [p for p, names in _PARTS.items() if word in names.split() and p not in taken]
    return fitting[-1] if fitting and "hour" in taken else next(iter(fitting), None)


def _from_named_parts(columns: list[Column]) -> _Found | None:
    parts: dict[str, Column] = {}
    for column in columns:
        if column.kind == "number" and (part := _part_named(column, tuple(parts))):
            parts[part] = column
    if not {"hour", "minute"} <= parts.keys():
        return None
    numbers = {part: column.numbers for part, column in parts.items()}
    if {"year", "day"} <= parts.keys():
        return Times(seconds_from_parts(**numbers), dated=True), list(parts.values())
    clock = {k: v for k, v in numbers.items() if k not in ("year", "month", "day")}
    seconds = seconds_from_parts(year=np.array(1970.0), day=np.array(1.0), **clock)
    dates = [column for column in _stamp_columns(columns) if len(column.text.drop_nulls()[0]) < 12]
    if dates:
        return None if "second" not in parts else _on_dates(dates[0], seconds, parts)
    days = np.cumsum(np.diff(seconds, prepend=seconds[0]) < -_DAY / 2)
    return Times(seconds + _DAY * days, dated=False), list(parts.values())


def _on_dates(dates: Column, seconds: Floats, parts: dict[str, Column]) -> _Found:
    midnight = parse_stamps(dates.text, ReadOptions(), dates.found).seconds
    return Times(midnight + seconds, dated=True), [dates, *parts.values()]


def _from_unnamed_parts(
    columns: list[Column], options: ReadOptions, found: Findings
) -> _Found | None:
    """Six leading columns that are a date, with the year first or third, and a clock."""
    used = columns[:6]
    if len(used) < 6 or any(column.kind != "number" for column in used):
        return None
    a, b, c, hour, minute, second = (column.numbers for column in used)
    typical = [np.nanmedian(part) for part in (a, b, c, hour, minute, second)]
    whole = all(np.mean(part[:500] % 1 > 0) < 0.1 for part in (a, b, c, hour, minute))
    years = [i for i in (0, 2) if 1900 <= typical[i] < 2200]
    if not whole or not years or not all(0 <= part < 61 for part in typical[3:]):
        return None
    clock = {"hour": hour, "minute": minute, "second": second}
    if len(columns) > 7 and (np.diff(second[:200]) == 0).sum() > 2:
        milli = columns[6].numbers
        if not (milli % 1 > 0).any() and np.nanmin(milli) >= 0 and 99 < np.nanmax(milli) <= 1000:
            clock["milli"], used = milli, columns[:7]
    if years[0] == 0:
        return Times(seconds_from_parts(year=a, month=b, day=c, **clock), True), used
    time = seconds_from_parts(year=np.array(1970.0), day=np.array(1.0), **clock)
    day, month, year = (
        pl.Series(part).cast(pl.Int64, strict=False).cast(str) for part in (a, b, c)
    )
    hours = pl.Series(hour).cast(pl.Int64, strict=False).cast(str)
    text = day + "/" + month + "/" + year + " " + hours + ":00"
    on_the_hour = parse_stamps(text, replace(options, time_format=None), found).seconds
    return Times(on_the_hour + time % 3600, dated=True), used


def _runs_one_way(numbers: Floats) -> bool:
    steps = np.diff(numbers[np.isfinite(numbers)])
    rises, falls = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    return bool(rises + falls > 0 and min(rises, falls) <= 0.1 * (rises + falls))


def _from_numbers(columns: list[Column], options: ReadOptions, found: Findings) -> _Found | None:
    numeric = [column for column in columns if column.kind == "number"]
    named = [c for c in numeric if is_time(c.name) or time_scale(c.unit or c.name or "?")]
    moving = [column for column in named if _runs_one_way(column.numbers)]
    named = moving or [c for c in named if is_time(c.name) and c.name != "T"]
    if named:
        # Of a date and an uptime, the date.
        return _from_number(max(named, key=lambda c: np.nanmedian(c.numbers) > 3e8), options)
    if len(numeric) < (2 if options.column is None else 1):
        return None
    steady = [column for column in numeric[:3] if _runs_one_way(column.numbers)]
    counters = [c for c in steady if typical_step(c.numbers) == 1 and not (c.numbers % 1 > 0).any()]
    counters = [c for c in counters if np.nanmedian(c.numbers) < 3e8 and not options.time_unit]
    if others := [c for c in steady if c not in counters and not is_counter(c.name)]:
        return _from_number(others[0], options)
    if counters and options.sample_rate_hz:
        count = counters[0].numbers
        found.note("Samples are numbered, and timed by `sample_rate_hz`.")
        return Times((count - np.nanmin(count)) / options.sample_rate_hz, False), counters[:1]
    if counters and not is_counter(counters[0].name):
        raise found.refusal(
            f"counts in ones in column {counters[0].title}, which may be seconds or samples; "
            "set `sample_rate_hz`"
        )
    return None


def _from_number(column: Column, options: ReadOptions) -> _Found:
    found, numbers = column.found, column.numbers
    size, step = abs(np.nanmedian(numbers[:10_000])), typical_step(numbers)
    scale = time_scale(options.time_unit or column.unit or column.name or "?")
    if scale and scale[1] is not None:
        stated = zone_named_in(options.time_unit or column.unit or "") or options.time_zone is None
        return Times(numbers * scale[0] + scale[1], True, zoned=bool(stated)), [column]
    if scale is None and 1.9e13 < size < 2.2e13:
        text = column.text.str.replace(r"^(\d{8})", "${1}T")
        return parse_stamps(text, options, found), [column]
    for low, high, unit, epoch, largest_step, name in _EPOCHS:
        if low < size < high and not step > largest_step and (scale is None or scale[0] == unit):
            found.note(f"Times are {name}.")
            return Times(numbers * unit + epoch, True, zoned=unit < _DAY), [column]
    if scale is None and (step > 2 or step < 2e-4 or column.unit):
        raise found.refusal(
            f"has times in column {column.title} that step by {step:g}, in no known unit; "
            "set `time_unit` to s, ms, min, h or days"
        )
    if scale is None:
        found.note("Times are taken as seconds; set `time_unit` if that is wrong.")
    return Times(numbers * (scale[0] if scale else 1.0), dated=False), [column]
