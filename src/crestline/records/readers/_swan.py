"""SWAN's spectral files in text, by frequency and direction. wavespectra parses them."""

import re
import warnings
from dataclasses import replace

import numpy as np

from crestline.records.readers._lending import for_wavespectra
from crestline.records.sources.file import NotWaveData, RawFile
from crestline.records.sources.gridded import chosen_place, gridded_source
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import Source
from crestline.tables.findings import Findings

_BLOCK = re.compile(rb"(?m)^(?:FACTOR|ZERO|NODATA)")


def recognises(file: RawFile) -> bool:
    return bool(re.match(r"SWAN\s+1\b", next(iter(file.head_lines), "")))


def read(file: RawFile, options: ReadOptions) -> Source:
    found = Findings(file.label)
    text = re.sub(rb"(?m)^[ \t]*(?:\$.*)?\n", b"", file.text() + b"\n")
    heading = text[: first.start() if (first := _BLOCK.search(text)) else None].decode()
    _check(heading, found)
    from crestline.tables.times.stamps import Times
    from crestline.tables.times.utc import to_utc

    # A row that it cannot read becomes NaN, and is reported below.
    with for_wavespectra(text) as path, warnings.catch_warnings(action="ignore"):
        from wavespectra.core.swan import SwanSpecFile

        swan = SwanSpecFile(path)
        try:
            names = [f"{x:.10g}, {y:.10g}" for x, y in zip(swan.x, swan.y, strict=True)]
            place = chosen_place(names, options, found)
            spectra = np.array([at_one_time[place] for at_one_time in swan.readall()])
        finally:
            swan.close()
    blocks = _BLOCK.split(text)[1:]
    # A last line with no end may have lost digits, unless it is as long as the one before.
    *_, before, last = (b"\n" + file.text()).split(b"\n")
    is_cut = 0 < len(b"".join(blocks[-1:]).split()) <= spectra[:1].size or (
        last[:1] in b" -0123456789" and 0 < len(last) < len(before)
    )
    if not spectra.size or len(spectra) * len(names) != len(blocks) or is_cut:
        raise found.refusal("is cut short, or has a damaged spectrum; copy it again")
    lost = np.isnan(spectra).any(axis=(1, 2)) & ~np.isnan(spectra).all(axis=(1, 2))
    found.row_word = "spectrum"
    found.damage("unreadable_line", np.flatnonzero(lost) + 1, "has a row that cannot be read")
    if np.isnan(spectra).all():
        raise found.refusal("has no data at that place, which may be dry; check `station`")
    if swan.rfreq:
        found.note("format_convention", "Frequencies are relative to the model's current.")
    if swan.cdir:
        found.note("direction_turned", "Cartesian directions are read with x to the east.")
    time = np.arange(len(spectra), dtype=float)
    if dated := swan.times is not False:
        time = np.array(swan.times[: len(spectra)], "M8[s]").astype(float)
        time = to_utc(Times(time, dated=True), None, options, found)
    elif len(spectra) > 1:
        raise found.refusal("has several spectra for each place, but no times; split the file")
    source = gridded_source(
        "swan",
        found,
        options,
        time=time,
        frequency_hz=swan.freqs,
        coming_from=swan.dirs,
        read=spectra.__getitem__,
        north="unstated" if swan.cdir else "true",
    )
    return replace(source, dated=dated)


def _check(heading: str, found: Findings) -> None:
    """Refuse what wavespectra would misread."""
    if not re.search(r"(?m)^[AR]FREQ", heading):
        raise found.refusal("has no heading of a SWAN spectral file; check `format`")
    if not re.search(r"(?m)^[NC]DIR.*\n(?s:.*)^QUANT", heading):
        raise NotWaveData(found.label, "holds SWAN's 1D spectra; have SWAN write SPEC2D")
    if re.search(r"(?m)^ITER", heading):
        raise NotWaveData(found.label, "holds the iterations of a SWAN test; use SPECOUT")
    if not re.search(r"(?m)^(VaDens.*\n\s*m2/Hz/degr|EnDens.*\n\s*J/m2/Hz/degr)", heading):
        raise NotWaveData(found.label, "holds no variance or energy density; use SWAN's SPECOUT")
    if re.search(r"(?m)^TIME.*\n\s*[02-9]", heading):
        raise found.refusal("has times that are not in ISO notation; use time coding option 1")
    if "EnDens" in heading:
        found.note("format_convention", "Energy becomes variance with 1025 kg/m³ and 9.81 m/s².")
