"""Nortek's NMEA telemetry: `$PNORE` spectra, `$PNORF` moments and `$PNORW` statistics."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import reduce
from operator import xor

import numpy as np

from crestline.core.arrays import Floats
from crestline.records.sources.file import NotWaveData, RawFile
from crestline.records.sources.north import to_true_north, turned
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import Source
from crestline.records.sources.spectra import spectra_source
from crestline.records.sources.vendor import VendorTable
from crestline.tables.findings import Findings
from crestline.tables.times.calendar import seconds_from_parts

_SENTENCE = re.compile(r"\$(PNOR[EFW],[^*$]*)(?:\*([0-9A-Fa-f]{2}))?")
_COEFFICIENTS = ("A1", "B1", "A2", "B2")
_STATISTICS = {
    "hm0": 2,
    "tm02": 6,
    "tp": 7,
    "direction": 9,
    "peak_spread": 10,
    "mean_direction": 11,
}
"""Their places after the time."""
_MISSING_FROM = -9.0

_Burst = dict[str, Floats]
"""The numbers after the time, by the kind of sentence."""


def recognises(file: RawFile) -> bool:
    return sum("$PNOR" in line for line in file.head_lines) > len(file.head_lines) / 4


def read(file: RawFile, options: ReadOptions) -> Source:
    from crestline.tables.times.stamps import Times
    from crestline.tables.times.utc import to_utc

    found = Findings(file.label)
    by_stamp, lines = _bursts(file, found)
    if not lines:
        raise NotWaveData(file.label, "is Nortek's telemetry, but has no $PNORE wave spectra")
    bursts = [by_stamp[stamp] for stamp in lines]
    if len({tuple(burst["E"][1:4]) for burst in bursts}) > 1:
        raise found.refusal("changes its frequencies midway; split the file there")
    first, step, count = bursts[0]["E"][1:4]
    frequency = (first + step * np.arange(count)).round(8)
    density = np.array([burst["E"][4:] for burst in bursts])
    a1, b1, a2, b2 = (
        np.array([_on(frequency, burst.get(name)) for burst in bursts]) for name in _COEFFICIENTS
    )
    own = np.array([burst.get("W", np.full(12, np.nan))[:12] for burst in bursts])
    density /= _units_in_a_square_metre(4 * np.sqrt(np.nansum(density, axis=1) * step), own, found)

    pairs = np.array([re.findall(r"\d\d", stamp)[:6] for stamp in lines], float).T
    parts = dict(zip(("month", "day", "year", "hour", "minute", "second"), pairs, strict=True))
    time = to_utc(Times(seconds_from_parts(**parts), dated=True), None, options, found)
    found.note("format_convention", "Dates are MMDDYY, and −9 is missing.")
    turn, north = to_true_north("unstated", options, found) if np.isfinite(a1).any() else (0.0, "")
    columns = {name: own[:, place] for name, place in _STATISTICS.items()}
    columns |= {name: columns[name] + turn for name in ("direction", "mean_direction")}
    reasons = (
        "Nortek interpolates the peak between frequencies, and takes its own band, which ends "
        "where the directions do."
    )
    table = VendorTable(
        name="Nortek $PNORW", seconds=None, time=time, columns=columns, north=north, reasons=reasons
    )
    source = spectra_source(
        "nortek",
        found,
        lines=np.array(list(lines.values())),
        time=time,
        frequency_hz=frequency,
        bandwidth_hz=np.full(frequency.size, step),
        density=density,
        moments=turned(np.array([a1 + 1j * b1, a2 + 1j * b2]), turn) if north else None,
    )
    return replace(source, north=north, vendor=(lambda: table,) * bool(np.isfinite(own).any()))


def _bursts(file: RawFile, found: Findings) -> tuple[dict[str, _Burst], dict[str, int]]:
    """The sentences by their stamps, and the line of each stamp that has a spectrum."""
    bursts: dict[str, _Burst] = defaultdict(dict)
    lines: dict[str, int] = {}
    damaged = []
    text = file.text().decode()
    has_sums = bool(re.search(r"\$PNOR.*\*[0-9A-Fa-f]{2}", text))
    for number, line in enumerate(text.split("\n"), 1):
        for body, checksum in _SENTENCE.findall(line):
            cells = body.strip().split(",")
            kind = cells.pop(1) if cells[0] == "PNORF" and len(cells) > 1 else cells[0][-1]
            stamp, values = "".join(cells[1:3]), _numbers(cells[3:], kind)
            is_sound = not has_sums or f"{reduce(xor, body.encode()):02X}" == checksum.upper()
            if values is None or not is_sound or not re.fullmatch(r"\d{12}(\.\d*)?", stamp):
                damaged.append(number)
            elif kind not in bursts[stamp]:
                bursts[stamp][kind] = values
                lines |= {stamp: number} if kind == "E" else {}
    found.damage("unreadable_line", damaged, "cut short, or the checksum is wrong; left out")
    return bursts, lines


def _numbers(cells: list[str], kind: str) -> Floats | None:
    try:
        values = np.array([cell or "nan" for cell in cells], float)
    except ValueError:
        return None
    is_whole = (
        values.size >= 12 if kind == "W" else values.size > 4 and values[3] == values.size - 4
    )
    return np.where(values <= _MISSING_FROM, np.nan, values) if is_whole else None


def _on(frequency: Floats, sentence: Floats | None) -> Floats:
    """A coefficient at the spectrum's frequencies, of which it has only the lower ones."""
    if sentence is None:
        return np.full(frequency.size, np.nan)
    place = (frequency - sentence[1]) / sentence[2]
    row = np.rint(place).astype(int)
    known = (np.abs(place - row) < 0.01) & (row >= 0) & (row < sentence.size - 4)
    return np.where(known, sentence[4:].take(row, mode="clip"), np.nan)


def _units_in_a_square_metre(hm0: Floats, statistics: Floats, found: Findings) -> float:
    """Nortek's manual says cm²/Hz, where instruments send m²/Hz. Their own Hm0 decides."""
    ratios = hm0 / statistics[:, _STATISTICS["hm0"]]
    if not np.isfinite(ratios).any():
        found.note("metres_assumed", "With no $PNORW to confirm it, densities are taken as m²/Hz.")
        return 1.0
    return 1e4 if np.nanmedian(ratios) > 10 else 1.0
