"""NDBC's text files of every era: standard statistics, and spectral density with its directions."""

import re
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from crestline.core.arrays import Complexes, Floats, Ints
from crestline.errors import FileError
from crestline.records.common.coefficients import polar_moments
from crestline.records.sources.archives import gunzipped
from crestline.records.sources.file import RawFile, only_our_errors
from crestline.records.sources.join import join
from crestline.records.sources.north import to_true_north
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.sidecars import ndbc_directions
from crestline.records.sources.source import Source, StatisticsSource
from crestline.records.sources.spectra import spectra_source
from crestline.records.sources.stations import note_station
from crestline.records.sources.vendor import VendorFile, VendorTable
from crestline.tables.findings import Findings
from crestline.tables.layout import stated_layout
from crestline.tables.times.calendar import seconds_from_parts

_HEADING = re.compile(r"#?YY(?:YY)?\s+MM\s+DD\s+hh(\s+mm)?\s+(.*)")
# Directions and their spreads come under the very same heading as the density.
_DIRECTIONAL = re.compile(r"^\w{5}[dijk]\d{4}|\.sw(dir|r)\d?", re.I)
# As in 41010.txt, 41010h2019.txt, a month's 4101012024.txt, and a coastal fpsn7h2003.txt.
_STATION = re.compile(r"[1-7]\d{4}(?=[._]|[1-9a-chw]\d{4}(?!\d))|\w{5}(?=[hw]\d{4}\.)", re.I)
_MISSING = 999.0
_TIMES = (
    "NDBC's times are kept as they are, in UTC. They mark the end of a record, or the nearest "
    "hour or half hour, and not its start."
)
# The centres and the widths, in Hz.
_BANDS = np.array(
    [
        np.r_[
            0.02,
            0.0325 + 0.005 * np.arange(13),
            0.1 + 0.01 * np.arange(26),
            0.365 + 0.02 * np.arange(7),
        ],
        np.repeat([0.02, 0.005, 0.01, 0.02], [1, 13, 26, 7]),
    ]
).round(4)


def recognises(file: RawFile) -> bool:
    match = _HEADING.fullmatch(next(iter(file.head_lines), ""))
    return bool(match and re.match(r"0?\.\d|Sep_Freq|WVHT|WD|alpha|r[12]_", match[2]))


@dataclass(frozen=True)
class _Listing:
    """A file's value at each time and frequency."""

    lines: Ints
    time: Floats
    frequency: Floats
    values: Floats


def read(file: RawFile, options: ReadOptions) -> Source:
    if options.hs_definition and "WVHT" in file.head_lines[0]:
        return _statistics(file, replace(options, time_zone="UTC"))
    found = Findings(file.label)
    heading = _HEADING.fullmatch(next(iter(file.head_lines), ""))
    if heading is None:
        raise found.refusal("has no heading like `#YY MM DD hh mm .0200`; check `format`")
    live = heading[2].startswith("Sep_Freq")
    rows = [line for line in file.head_lines if line[0] != "#" and line != heading[0]][:50]
    whole_numbers = rows and not any("." in line for line in rows)
    if (
        not (live or re.match(r"0?\.\d", heading[2]))
        or _DIRECTIONAL.search(file.name)
        or whole_numbers
    ):
        raise VendorFile(
            file.label,
            "is NDBC's, but holds no spectral density; use the `w` file, or "
            + (
                "a standard one"
                if options.hs_definition
                else "a standard one with `hs_definition: hm0`"
            )
            + ". Files of directions are read with the density file in their folder",
            *[partial(_own_statistics, file, options)] * ("WVHT" in heading[2]),
        )
    listing = _listing(file, found)
    found.note(
        "format_convention",
        "Densities are in m²/Hz, with 999 for missing.",
    )
    found.note("ndbc_times", _TIMES)
    _with_station_noted(file, options, found)
    frequency, widths = listing.frequency, None
    nearest = np.abs(frequency[:, None] - _BANDS[0]).argmin(axis=1)
    if live and np.allclose(frequency, _BANDS[0, nearest], rtol=0, atol=6e-4):
        frequency, widths = _BANDS[:, nearest]
        found.note("ndbc_bands", "The rounded frequencies are taken as NDBC's 47 bands.")
    moments = _moments(file, listing, found)
    north = "" if moments is None else to_true_north("true", options, found)[1]
    source = spectra_source(
        "ndbc",
        found,
        lines=listing.lines,
        time=listing.time,
        frequency_hz=frequency,
        bandwidth_hz=widths,
        density=listing.values,
        moments=moments,
    )
    return replace(source, north=north)


def _listing(file: RawFile, found: Findings) -> _Listing:
    text = file.text().decode()
    lines = [(i, line.strip()) for i, line in enumerate(text.split("\n"), 1) if line.strip()]
    heading = _HEADING.fullmatch(lines[0][1]) if lines else None
    if heading is None:
        raise found.refusal("has no heading like `#YY MM DD hh mm .0200`; check `format`")
    rows = [(i, line) for i, line in lines[1:] if not line.startswith("#") and line != lines[0][1]]
    if not rows:
        raise found.refusal("has a heading but no spectra; leave it out of `files`")
    if any(_HEADING.fullmatch(line) and line != lines[0][1] for _, line in lines):
        raise found.refusal("changes its heading midway; split the file there")

    live, extra = not re.match(r"0?\.\d", heading[2]), heading[2].startswith("Sep_Freq")
    bands = re.findall(r"\(\S+\)", rows[0][1]) if live else heading[2].split()
    frequency = np.zeros(len(bands)) + _numbers(re.sub("[()]", "", " ".join(bands)), len(bands))
    if not frequency.size:
        raise found.refusal("lists no frequencies in its first row; check `format`")
    parts = 5 if heading[1] else 4
    values = np.full((len(rows), parts + extra + frequency.size), np.nan)
    for row, (_, line) in zip(values, rows, strict=True):
        if not live or re.findall(r"\(\S+\)", line) == bands:
            row[:] = _numbers(re.sub(r"\(\S+\)", "", line) if live else line, row.size)
    if not live and not text.endswith("\n") and not re.search(r"\.\d\d$", text):
        is_whole = "." not in rows[0][1] and len(rows[-1][1]) == len(rows[0][1])
        values[-1] = values[-1] if is_whole else np.nan
    numbers = np.array([i for i, _ in rows])
    found.damage(
        "unreadable_line",
        numbers[np.isnan(values[:, 0])],
        "the fields do not match the heading; left out",
    )
    names = ("year", "month", "day", "hour", "minute")[:parts]
    time = seconds_from_parts(**dict(zip(names, values.T, strict=False)))
    values = values[:, -frequency.size :]
    missing = (values == _MISSING) | (values == 9999)
    return _Listing(numbers, time, frequency, np.where(missing, np.nan, values))


def _moments(file: RawFile, density: _Listing, found: Findings) -> Complexes | None:
    """From the four files of directions beside it. A problem with them costs only directions."""
    parts, lacking = [], []
    for name in ndbc_directions(file.name):
        content = file.neighbour(name) or file.neighbour(f"{name}.gz")
        if content is None:
            lacking.append(name)
            continue
        try:
            with only_our_errors(name):
                other = RawFile(name, name, content)
                other = gunzipped(other) if content.startswith(b"\x1f\x8b") else other
                parts.append(_at_times_of(density, _listing(other, Findings(name)), name))
        except FileError as error:
            found.warn("directions_unread", f"No directions are read, as {name} {error.problem}.")
            return None
    if parts and lacking:
        text = f"No directions are read, as {', '.join(lacking)} is not beside it. Download that."
        found.warn("directions_unread", text)
    if lacking or not parts:
        return None
    found.note("ndbc_directions", "Directions are from NDBC's four files beside it.")
    # Historical files give r1 and r2 in hundredths, and real-time ones as fractions.
    r1, r2 = (r / 100 if (r > 1.5).any() else r for r in parts[2:])
    return polar_moments(parts[0], parts[1], r1, r2)


def _at_times_of(density: _Listing, other: _Listing, name: str) -> Floats:
    apart = np.abs(density.frequency[:, None] - other.frequency)
    if not (shared := apart.min(axis=1) < 6e-4).any():
        raise FileError(name, "has other frequencies than the density file")
    order = np.argsort(other.time, kind="stable")
    rows = order.take(other.time[order].searchsorted(density.time), mode="clip")
    known = (other.time[rows] == density.time)[:, None] & shared
    return np.where(known, other.values[rows][:, apart.argmin(axis=1)], np.nan)


def _own_statistics(file: RawFile, options: ReadOptions) -> VendorTable:
    source = _statistics(file, replace(options, time_zone="UTC", hs_definition="hm0"))
    assert isinstance(source, StatisticsSource)
    names = {"hs": "hm0", "tp": "tp", "tz": "tm02", "direction": "direction"}
    return VendorTable(
        name="NDBC",
        time=source.time,
        lead=1200.0,
        seconds=1200.0,
        columns={names[own]: values for own, values in source.columns.items() if own in names},
        north=source.north,
        site=source.site,
        reasons="NDBC sums over all its bands, and rounds. Real-time heights are given to 0.1 m.",
    )


def _statistics(file: RawFile, options: ReadOptions) -> Source:
    """Each stretch under its own heading, since files of several eras may have been joined."""
    from crestline.records.sources.table.source import table_source
    from crestline.tables.delimited import read_table

    text, parts = file.text(), {}
    headings = list(re.finditer(rb"(?m)^ *#?(YY(?:YY)?\s+MM\s+DD\s+hh.*)", text))
    for heading, end in zip(headings, [*(h.start() for h in headings[1:]), len(text)], strict=True):
        found, above = Findings(file.label), text.count(b"\n", 0, heading.start())
        found.note("ndbc_times", _TIMES)
        names = heading[1].decode().split()
        units = re.match(rb"\s*#(yr .*)", text[heading.end() :])
        stated = units[1].decode().split() if units else []
        stated = (
            stated if len(stated) == len(names) else ["m" if n == "WVHT" else "" for n in names]
        )
        layout = stated_layout(" ", [(n, u or None) for n, u in zip(names, stated, strict=True)])
        if names[-1] == "TIDE":  # In the year 2000, rows lack it until August.
            layout = replace(layout, kinds=(*layout.kinds[:-1], "missing"))
        body = text[heading.start() : end]
        table = read_table(body, replace(layout, first_line=1), found, offset=above)
        parts[f"From line {above + 1}"] = table_source(
            "ndbc", table, _with_station_noted(file, options, found)
        )
    if (joined := join(parts)) is None:
        raise FileError(file.label, "has no heading like `#YY MM DD hh mm`; check `format`")
    return joined


def _with_station_noted(file: RawFile, options: ReadOptions, found: Findings) -> ReadOptions:
    """The options, without a `station` that the file's name has answered."""
    if (named := _STATION.match(file.name)) is None:
        return options
    note_station(named[0], "the file's name", options, found)
    return replace(options, station=None)


def _numbers(line: str, count: int) -> list[float] | float:
    try:
        numbers = [np.nan if cell == "MM" else float(cell) for cell in line.split()]
    except ValueError:
        return np.nan
    return numbers if len(numbers) == count else np.nan
