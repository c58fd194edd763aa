"""Nortek AWAC `.wad`: bursts of pressure, and of distance to the surface at twice that rate."""

import re

import numpy as np

from crestline.core.arrays import Floats
from crestline.core.text import decode
from crestline.records.readers import _nortek_nmea
from crestline.records.sources.channels import Channel
from crestline.records.sources.file import NotWaveData, RawFile
from crestline.records.sources.gauge import gauge_for
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.order import in_order
from crestline.records.sources.sidecars import nortek_header
from crestline.records.sources.source import Samples, Source, series_source
from crestline.tables.findings import Findings
from crestline.tables.times.calendar import seconds_from_parts
from crestline.tables.times.steps import typical_step

_DATE = r"[01]\d [0-3]\d \d{4} [0-2]\d [0-5]\d [0-5]\d(?:\.\d+)?"
_MEASURED = r"(?:\s+-?\d+\.\d+){3}(?:\s+\d+){2}(?:\s+-?\d+\.\d+){3}(?:\s+\d+){3}"
_DATED_ROW = re.compile(_DATE + _MEASURED)
_COUNTED_ROW = re.compile(r"\d+\s+\d+" + _MEASURED)
_PARTS = ("month", "day", "year", "hour", "minute", "second")
_FIELDS = {"pressure": "dbar", "ast1": "m", "ast2": "m", "quality": None, "analog": None}
_FIELDS |= dict.fromkeys(("v1", "v2", "v3"), "m/s") | dict.fromkeys(("a1", "a2", "a3"), "counts")
_COMPANION = re.compile(r"\.(wap|was|wdr|wds|whd|whr|wpr|sen|ssl|stg|[av][1-3])")


def recognises(file: RawFile) -> bool:
    is_wad = _mostly(file, _DATED_ROW) or file.suffix == ".wad"
    return is_wad or _is_companion(file) or _nortek_nmea.recognises(file)


def _mostly(file: RawFile, row: re.Pattern[str]) -> bool:
    return sum(bool(row.fullmatch(line)) for line in file.head_lines) > len(file.head_lines) / 2


def _is_companion(file: RawFile) -> bool:
    return file.suffix == ".hdr" or bool(_COMPANION.fullmatch(file.suffix))


def read(file: RawFile, options: ReadOptions) -> Source:
    if _nortek_nmea.recognises(file):
        return _nortek_nmea.read(file, options)
    found, dated = Findings(file.label), _mostly(file, _DATED_ROW)
    if not dated and _is_companion(file):
        raise NotWaveData(file.label, "is a Nortek instrument's, but the waves are in its .wad")
    if not dated and not _mostly(file, _COUNTED_ROW):
        raise found.refusal(
            "has other columns than the .wad files that are known; look them up in its .hdr, "
            "and set `format: text` with `column` and `unit`"
        )
    if options.column not in (None, "ast", "pressure"):
        raise found.refusal("holds surface tracking and pressure; set `column` to ast or pressure")
    from crestline.records.sources.table.series import channels_of
    from crestline.tables.delimited import read_fixed
    from crestline.tables.times.stamps import Times
    from crestline.tables.times.utc import to_utc

    leading = _PARTS if dated else ("burst", "ensemble")
    table = read_fixed(file.text(), " ", [*(dict.fromkeys(leading) | _FIELDS).items()], found)
    channels = channels_of(table, timing=table.columns[: len(leading)])
    column = {c.heading: c.numbers for c in table.columns[: len(leading) + 3]}
    if dated:
        time = seconds_from_parts(**{part: column[part] for part in _PARTS})
    else:
        time = _counted_times(file, column["burst"], column["ensemble"], options, found)
    time = to_utc(Times(time, dated=True), None, options, found)
    found.untimed(table.lines[np.isnan(time) & ~table.blank])

    def ordered(name: str) -> Samples:
        return in_order(Samples(time, column[name], None, channels), table.lines, found, dated=True)

    if options.column == "pressure":
        raw = ordered("pressure")
        gauge = gauge_for(raw, options, found, name="gauge pressure", unit="dbar")
    else:
        # Ordering the rows' numbers keeps a row's two distances together.
        column["row"] = np.arange(time.size, dtype=float)
        rows = ordered("row")
        pairs = np.column_stack([column["ast1"], column["ast2"]])
        pairs = np.vstack([pairs, [np.nan, np.nan]])[np.nan_to_num(rows.value, nan=-1).astype(int)]
        half = np.nan_to_num(typical_step(rows.time), nan=1.0) / 2
        distance = np.where(pairs > 0, pairs, np.nan).ravel()
        if np.isnan(distance).all():
            raise found.refusal("has no surface tracking; set `column: pressure`")
        found.note(
            "format_convention", "The two surface-tracking distances in each row are read in turn."
        )
        times = np.maximum.accumulate((rows.time[:, None] + [0, half]).ravel())
        channels = {name: _at_twice_the_rate(own) for name, own in rows.channels.items()}
        raw = Samples(times, distance, None, channels | {"ast": Channel("m", distance.copy)})
        gauge = gauge_for(raw, options, found, unit="m", sign=1)
    found.note(
        "no_direction",
        "A .wad file has no heading of the instrument, so it gives no directions. Use the "
        "instrument's own spectra, in its NMEA telemetry.",
    )
    return series_source("nortek", gauge.convert(raw), found, quantity=gauge.quantity)


def _at_twice_the_rate(channel: Channel) -> Channel:
    """A row's value stands at the time of its first distance, and NaN at that of its second."""
    return Channel(channel.unit, lambda: (channel.values[:, None] * [1, np.nan]).ravel())


def _counted_times(
    file: RawFile, burst: Floats, ensemble: Floats, options: ReadOptions, found: Findings
) -> Floats:
    """Times for rows that are only numbered, from each burst's line in the `.whd` beside them."""
    name = nortek_header(file.name)
    header = decode(file.neighbour(name) or b"")
    rows = [match.split() for match in re.findall(rf"(?m)^\s*{_DATE}\s+\d+", header)]
    if not rows:
        raise found.refusal(f"numbers its bursts but has no times; put {name} beside it")
    if options.sample_rate_hz is None:
        raise found.refusal(
            "has no times within its bursts; set `sample_rate_hz` to the rows' rate"
        )
    *parts, numbers = np.array(rows, float).T
    starts = dict(
        zip(numbers, seconds_from_parts(**dict(zip(_PARTS, parts, strict=True))), strict=True)
    )
    if len(starts) < len(rows):
        raise found.refusal(f"has bursts that share a number in {name}; split both files")
    found.note("burst_start_from_header", "Each burst starts at its time in the .whd file.")
    bursts, which = np.unique(burst, return_inverse=True)
    start = np.array([starts.get(number, np.nan) for number in bursts])[which]
    return start + (ensemble - np.nanmin(ensemble)) / options.sample_rate_hz
