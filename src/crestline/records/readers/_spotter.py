"""Sofar Spotter: the FLT files on its card, and the `displacement.csv` of Sofar's parser."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from crestline.core.arrays import Floats
from crestline.core.text import decode
from crestline.records.common.flags import FAILED, GOOD
from crestline.records.readers import _text
from crestline.records.readers._spotter_summaries import (
    card_spectra,
    has_spectra,
    is_dashboard,
    read_dashboard,
)
from crestline.records.sources.channels import Channel
from crestline.records.sources.file import NotWaveData, RawFile
from crestline.records.sources.gauge import gauge_for
from crestline.records.sources.horizontal import Axes
from crestline.records.sources.north import to_true_north
from crestline.records.sources.options import HorizontalColumns, ReadOptions
from crestline.records.sources.order import in_order
from crestline.records.sources.sidecars import spotter_logs
from crestline.records.sources.source import Samples, Source, series_source
from crestline.records.sources.vendor import VendorFile
from crestline.tables.findings import Findings
from crestline.tables.names import split_unit

_FLT = re.compile(r"millis([,;\t])GPS_Epoch_Time\(s\)\1outx\(mm\)\1outy\(mm\)\1outz\(mm\)")
_COLUMNS = {f"out{axis}(mm)": (axis, "mm") for axis in "xyz"}
_PARSED = re.compile(r"#\s*year\s*,\s*month\s*,\s*day\s*,\s*hour\s*,\s*min\s*,\s*sec\s*,\s*m\w*sec")
_OTHER_STREAM = re.compile(
    r"\d{4,}_(LOC|SPC|HDR|SYS|SST|GPS|GMN|PWR|BARO|HTU|SMD|SENS|MISC)"
    r"(_[A-Z]+)*\.(csv|log)",
    re.I,
)
_OTHER_HEADING = re.compile(r"GPS_Epoch_Time\(s\),(lat|dmx|ens_count)")

# The buoy's high-pass filters as second-order sections (b, a), by "iir weight type", and the
# firmware before 1.5.1, which is not corrected: both as in Sofar's spotter-sd-parser.
_FILTERS = {
    0: (
        ((0.8972684452, -1.7945369122, 0.8972684291), (1, -1.8514229621, 0.8578089736)),
        ((1, -1.9999999768, 1.0000000180), (1, -1.9318795385, 0.9385430645)),
    ),
    # Sofar lists two more poles and zeros, which cancel at the Nyquist frequency.
    1: (((0.9430391609, -1.8860783217, 0.9430391609), (1, -1.8828311523, 0.8893254984)),),
    2: (
        ((0.6012434213, -1.2024868427, 0.6012434213), (1, 1.1375322034, 0.4141775928)),
        ((1, 2, 1), (1, -1.8827396569, 0.8894088696)),
    ),
}
_OLD_FIRMWARE = ("1446ABC", "9BEADBE", "928D2AE", "2FDC90", "340B03F", "82755AE")
_RINGING_SAMPLES = 1024
"""The slowest pole has decayed to 1e-14 by then."""


def recognises(file: RawFile) -> bool:
    first = _heading(file)
    is_series = _FLT.match(first) or _PARSED.match(first)
    return bool(is_series or _is_other_stream(file) or is_dashboard(file))


def _heading(file: RawFile) -> str:
    return next(iter(file.head_lines), "").replace('"', "")


def _is_other_stream(file: RawFile) -> bool:
    return bool(_OTHER_STREAM.fullmatch(file.name) or _OTHER_HEADING.search(_heading(file)))


def read(file: RawFile, options: ReadOptions) -> Source:
    found, heading = Findings(file.label), _heading(file)
    if flt := _FLT.match(heading):
        return _read_card(file, heading.split(flt[1]), flt[1], options, found)
    if _PARSED.match(heading) and re.search(r"\bz\s*\(m\)", heading):
        return _read_parsed(file, heading, options, found)
    if is_dashboard(file):
        return (_text.read if options.hs_definition else read_dashboard)(file, options)
    if _PARSED.match(heading) or _is_other_stream(file):
        vendor = [partial(card_spectra, file)] * has_spectra(file)
        raise VendorFile(file.label, "is a Spotter's, but the waves are in its FLT files", *vendor)
    raise found.refusal("has no heading of a Spotter's FLT or displacement file; check `format`")


def _read_parsed(file: RawFile, heading: str, options: ReadOptions, found: Findings) -> Source:
    text = "Sofar's parser wrote this, and has made any phase correction."
    found.note("phase_shift_by_parser", text)
    own = replace(options, time_zone="UTC", declination=None)
    if re.search(r"\bx\s*\(m\)\s*,\s*y\s*\(m\)", heading):
        own = replace(own, horizontal_columns=HorizontalColumns(east="x", north="y"))
    source = _text.read(file, own)
    north = to_true_north("true", options, found)[1] if source.north else ""
    messages = (*found.messages, *(m for m in source.messages if m.code != "north_unstated"))
    return replace(source, format="spotter", messages=messages, north=north)


def _read_card(
    file: RawFile, names: list[str], separator: str, options: ReadOptions, found: Findings
) -> Source:
    if len(file.head_lines) < 2:
        raise NotWaveData(file.label, "is a Spotter FLT file with no samples, as after a restart")
    from crestline.records.sources.table.series import channels_of
    from crestline.tables.delimited import read_fixed

    known = [name for name in names if name.startswith(("millis", "GPS", "out"))]
    columns = [_COLUMNS.get(name) or split_unit(name) for name in known]
    # The rows have one field more than the heading: a flag.
    table = read_fixed(file.text(), separator, columns, found, remark=True, skip=1)
    time, heave = table.columns[1].numbers, table.columns[4].numbers
    time = np.where((time > 1e9) & (time < 4e9), time, np.nan)
    found.damage(
        "unreadable_line",
        table.lines[np.isnan(time + heave) & ~table.blank],
        "unreadable; left out",
    )
    if np.isnan(time + heave).all():
        raise found.refusal("has no whole line of samples; leave it out of `files`")
    starting = (table.columns[-1].text == "I").fill_null(False).to_numpy()
    flag = np.where(starting, FAILED, GOOD).astype(np.int8)
    channels = channels_of(table, timing=table.columns[:2])
    raw = Samples(np.where(np.isnan(heave), np.nan, time), heave, flag, channels)
    raw = in_order(raw, table.lines, found, dated=True)
    gauge = gauge_for(raw, options, found, unit="mm", axes=Axes("y", "x", north="true"))
    samples = gauge.convert(raw)
    if (weights := _filter_type(file, options, found)) is not None:
        samples = _phase_corrected(samples, weights)
    if options.provider_flags:
        found.note(
            "provider_flags",
            "Flag I, the filter's start-up, is bad; flag V is not held against a sample.",
        )
    else:
        samples = replace(samples, flag=None)
    return series_source("spotter", samples, found, compass=gauge.compass)


def _filter_type(file: RawFile, options: ReadOptions, found: Findings) -> int | None:
    """Which filter to run backwards, if any."""
    if options.spotter_phase_correction is False:
        found.note(
            "phase_shift_kept",
            "The filter's phase shift is left in, as set by `spotter_phase_correction`.",
        )
        return None
    log = _system_log(file)
    firmware = re.search(r"SHA[^:\n]*:\s*(\w+)", log)
    if options.spotter_phase_correction is None:
        if firmware and firmware[1].upper() in _OLD_FIRMWARE:
            found.note(
                "old_firmware", "The firmware is older than 1.5.1, so no phase correction is made."
            )
            return None
        if not firmware:
            found.note(
                "firmware_assumed",
                "No SYS file gives the firmware, so it is taken as 1.5.1 or later.",
            )
    stated = re.search(r"iir weight type[^:\n]*:\s*(\d+)", log)
    weights = int(stated[1]) if stated else 0
    if weights not in _FILTERS:
        raise found.refusal(
            f"was filtered with weights of type {weights}, which are unknown; "
            "set `spotter_phase_correction: false`"
        )
    found.note(
        "phase_shift_undone",
        f"The phase shift of filter {'ABC'[weights]} is undone, as Sofar's parser does.",
    )
    return weights


def _system_log(file: RawFile) -> str:
    """The start of the latest SYS file that names the firmware. Only a restart writes that."""
    for name in spotter_logs(file.name):
        if b"SHA" in (log := (file.neighbour(name) or b"")[:20_000]):
            return decode(log)
    return ""


def _phase_corrected(samples: Samples, weights: int) -> Samples:
    """Run the buoy's filter backwards in time, over each unbroken run by itself.

    Sofar's parser runs it across gaps too, which spreads the false excursions that follow a gap
    into the sound samples before it.
    """
    assert samples.flag is not None
    moves = samples.horizontal
    assert moves is not None
    breaks = (np.diff(samples.time) > 1.3) | (np.diff(samples.flag) != 0)

    def corrected(value: Floats) -> Floats:
        missing = np.isnan(value)
        runs = np.split(np.where(missing, 0.0, value), np.flatnonzero(breaks) + 1)
        return np.where(missing, np.nan, np.concatenate([_backwards(run, weights) for run in runs]))

    horizontal = Channel("m", lambda: np.column_stack([corrected(x) for x in moves.values.T]))
    return replace(samples, value=corrected(samples.value), horizontal=horizontal)


def _backwards(value: Floats, weights: int) -> Floats:
    length = 1 << (value.size + _RINGING_SAMPLES).bit_length()
    advance = np.exp(2j * np.pi * np.fft.rfftfreq(length))
    spectrum = np.fft.rfft(value, length)
    for b, a in _FILTERS[weights]:
        spectrum *= np.polyval(b[::-1], advance) / np.polyval(a[::-1], advance)
    return np.fft.irfft(spectrum, length)[: value.size]
