"""What Datawell's software makes of a Waverider's samples: `.spt` spectra, `.his` and `.hiw`."""

import re
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from crestline.core.arrays import Floats
from crestline.records.sources.file import NotWaveData, RawFile
from crestline.records.sources.north import to_true_north
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import Source
from crestline.records.sources.spectra import spectra_source
from crestline.records.sources.vendor import VendorTable
from crestline.tables.findings import Findings

_START = re.compile(r"(\d{4})-(\d\d)-(\d\d)[T _](\d\d)[h:_-]?(\d\d)(Z?)", re.I)
_HEADING_LINES = 12
_SPECTRUM_SECONDS = 1600.0
_OF_SPECTRA = (
    "The buoy averages eight segments of 200 s that do not overlap, over 0.025–0.58 Hz. Its "
    "stamp is the time of reception, so its samples are known only to a few minutes."
)
# Each column's place after the time, and the factor to our unit.
_HIS = {"tp": (0, 1), "direction": (1, 1), "peak_spread": (2, 1), "tm02": (3, 1), "hm0": (4, 0.01)}
_HIW = {"hmax": (1, 0.01), "h13": (5, 0.01), "tz": (8, 1)}


def time_in_name(file: RawFile, options: ReadOptions, found: Findings) -> float | None:
    from crestline.tables.times.stamps import Times
    from crestline.tables.times.utc import to_utc

    if not (named := _START.search(file.name)):
        return None
    year, month, day, hour, minute = map(int, named.groups()[:5])
    start = np.array([datetime(year, month, day, hour, minute, tzinfo=UTC).timestamp()])
    return float(to_utc(Times(start, dated=True, zoned=bool(named[6])), None, options, found)[0])


def read_spectrum(file: RawFile, options: ReadOptions) -> Source:
    """Its moments follow from the spread, skewness and kurtosis of Kuik et al. (1988)."""
    found = Findings(file.label)
    lines = [line.replace(",", " ").split() for line in file.head_lines]
    heading, rows = lines[:_HEADING_LINES], lines[_HEADING_LINES:]
    if not rows or {*map(len, heading)} != {1} or len(rows[0]) != 6:
        raise NotWaveData(file.label, "is no .spt of 12 lines of heading and rows of six numbers")
    is_cut = not file.text().endswith(b"\n") and not re.search(r"\.\d\d$", rows[-1][-1])
    if len(rows) < 64 or {*map(len, rows)} != {6} or is_cut:
        raise found.refusal("does not have a Waverider's 64 whole rows; copy it again")
    hm0_cm, tz, peak = np.array(heading[1:4], float).ravel()
    frequency, relative, direction, spread, skewness, kurtosis = np.array(rows, float).T
    turn, north = to_true_north("magnetic", options, found)
    sigma, way = np.radians(spread), np.exp(1j * np.radians(direction + turn))
    m1 = 1 - sigma**2 / 2
    m2 = (kurtosis * sigma**4 - 6 + 8 * m1) / 2
    n2 = -skewness * np.maximum((1 - m2) / 2, 0) ** 1.5

    stamp = time_in_name(file, options, found)
    if stamp is not None:
        text = "The time is from the file's name, and marks the reception of the spectrum."
        found.note("start_from_name", text)
    time = np.array([stamp or 0.0])
    columns = {"hm0": np.array([hm0_cm / 100]), "tm02": np.array([tz])}
    source = spectra_source(
        "datawell",
        found,
        lines=np.ones(1, int),
        time=time,
        frequency_hz=frequency,
        density=peak * relative[None],
        moments=np.array([m1 * way, (m2 + 1j * n2) * way**2])[:, None],
    )
    assert source.moments is not None
    table = VendorTable(
        name="Datawell .spt",
        time=time,
        lead=1800.0,
        seconds=_SPECTRUM_SECONDS,
        columns=columns,
        spectra=(source.frequency_hz, source.bandwidth_hz, source.density, source.moments),
        north=north,
        reasons=_OF_SPECTRA,
    )
    vendor = () if stamp is None else (lambda: table,)
    return replace(source, north=north, dated=stamp is not None, vendor=vendor)


def history(file: RawFile, options: ReadOptions) -> VendorTable:
    """A `.his` of spectral parameters, or a `.hiw` of single waves."""
    found, of_waves = Findings(file.label), file.suffix == ".hiw"
    time, values = _rows(file, 11 if of_waves else 15, options, found)
    layout = _HIW if of_waves else _HIS
    columns = {name: values[:, place] * factor for name, (place, factor) in layout.items()}
    if of_waves:
        reasons = "Datawell keeps the mean level where we remove a trend, so a few waves differ."
        return VendorTable(
            name="Datawell .hiw", time=time, seconds=None, columns=columns, reasons=reasons
        )
    turn, north = to_true_north("magnetic", options, found)
    return VendorTable(
        name="Datawell .his",
        time=time,
        lead=1800.0,
        seconds=_SPECTRUM_SECONDS,
        columns=columns | {"direction": columns["direction"] + turn},
        north=north,
        reasons=_OF_SPECTRA,
    )


def _rows(
    file: RawFile, width: int, options: ReadOptions, found: Findings
) -> tuple[Floats, Floats]:
    """The time and the next numbers of each line that has so many. Others are passed over."""
    from crestline.tables.times.stamps import Times
    from crestline.tables.times.utc import to_utc

    numbers = r",\s*(-?[\d.]+(?:E[-+]?\d+)?|NaN)%?" * width
    pattern = rf"(?mi)^\s*(\d{{4}}-\d\d-\d\d[T ]\d\d:\d\d(?::[\d.]+)?)(Z?){numbers}"
    rows = np.array(re.findall(pattern, file.text().decode()), str).reshape(-1, width + 2)
    if not rows.size:
        raise found.refusal("has no rows of a time, as 2024-03-25T12:00:00Z, and numbers")
    seconds = rows[:, 0].astype("M8[ms]").astype(float) / 1000
    times = Times(seconds, dated=True, zoned=rows[:, 1] != "")
    return to_utc(times, None, options, found), rows[:, 2:].astype(float)
