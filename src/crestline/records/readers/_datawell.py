"""Datawell Waverider `.raw`: half an hour of status, heave, north and west, timed by its name."""

import re
from functools import partial

import numpy as np

from crestline.core.arrays import Floats
from crestline.records.common.flags import FAILED, GOOD, MISSING, SUSPECT
from crestline.records.readers._datawell_summaries import history, read_spectrum, time_in_name
from crestline.records.sources.channels import Channel
from crestline.records.sources.file import RawFile
from crestline.records.sources.gauge import gauge_for
from crestline.records.sources.horizontal import Axes
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import Samples, Source, series_source
from crestline.records.sources.vendor import VendorFile
from crestline.tables.findings import Findings
from crestline.tables.whole_numbers import whole_numbers

_RATE_HZ = 1.28
_HALF_HOUR_ROWS = 2304
_ROW = re.compile(r"[0-9](?:\s*,\s*-?\d+){3}")
_FIRST_ROWS = re.compile(rb"(?: *[0-9](?:, *-?\d+){3}\r?\n){10}")
_COLUMNS = (("status", None), ("heave", "cm"), ("north", "cm"), ("west", "cm"))
_AXES = Axes("north", "west", is_westward=True, north="magnetic")
_STATISTICS = (".his", ".hiw", ".spt", ".wvs")


def recognises(file: RawFile) -> bool:
    if file.suffix == ".raw" and _FIRST_ROWS.match(file.head):
        return True
    rows = [line for line in file.head_lines if _ROW.fullmatch(line)]
    if len(rows) <= 0.8 * len(file.head_lines) or re.search("[a-zA-Z]", file.head_lines[0]):
        return file.suffix in _STATISTICS
    padded = sum(line.startswith("0, ") for line in rows) > 0.8 * len(rows) and b",  " in file.head
    return padded or file.suffix == ".raw"


def read(file: RawFile, options: ReadOptions) -> Source:
    if file.suffix == ".spt":
        return read_spectrum(file, options)
    if file.suffix in _STATISTICS:
        vendor = [partial(history, file, options)] * (file.suffix in (".his", ".hiw"))
        problem = "holds Datawell's statistics; the samples are in .raw files"
        raise VendorFile(file.label, problem, *vendor)
    found = Findings(file.label)
    status, heave, channels = _columns(file, found)
    if options.sample_rate_hz is None and heave.size > 1.05 * _HALF_HOUR_ROWS:
        raise found.refusal(
            f"has {heave.size} rows, more than half an hour at {_RATE_HZ} Hz; set `sample_rate_hz`"
        )
    rate = options.sample_rate_hz or _RATE_HZ
    found.note("format_convention", f"The heave is read, at {rate:g} Hz.")
    if heave.size < 0.99 * 1800 * rate:
        found.warn(
            "rows_lost",
            f"It has {heave.size} rows, less than half an hour, and does not say which are lost.",
        )
    time = np.arange(heave.size) / rate
    if (start := time_in_name(file, options, found)) is not None:
        found.note("start_from_name", "The start is from the file's name.")
        time += start

    flag = None
    if options.provider_flags:
        found.note(
            "provider_flags",
            "Status 1, a mended transmission error, is suspect; a higher status is bad.",
        )
        flag = np.full(status.size, FAILED, np.int8)
        flag[status == 0], flag[status == 1], flag[np.isnan(status)] = GOOD, SUSPECT, MISSING
    # A longer file is several that were joined, and is cut like any series.
    whole = heave.size <= 1.05 * 1800 * rate
    raw = Samples(time, heave, flag, channels)
    gauge = gauge_for(raw, options, found, unit="cm", axes=_AXES)
    return series_source(
        "datawell",
        gauge.convert(raw),
        found,
        dated=start is not None,
        whole=whole,
        compass=gauge.compass,
    )


def _columns(file: RawFile, found: Findings) -> tuple[Floats, Floats, dict[str, Channel]]:
    """The status, the heave, and every channel."""
    if file.is_short and (rows := whole_numbers(file.head, len(_COLUMNS))):
        channels = {
            name: Channel(unit, partial(rows.column, position))
            for position, (name, unit) in enumerate(_COLUMNS)
        }
        return rows.column(0), rows.column(1), channels
    from crestline.records.sources.table.series import channels_of
    from crestline.tables.delimited import read_fixed

    table = read_fixed(file.text(), ",", _COLUMNS, found)
    status, heave = (column.numbers for column in table.columns[:2])
    found.damage(
        "unreadable_line",
        table.lines[np.isnan(status + heave)],
        "unreadable; taken as a missing sample",
    )
    if len(found.damaged) > heave.size / 2:
        raise found.refusal("is not rows of status, heave, north and west; check `format`")
    return status, heave, channels_of(table)
