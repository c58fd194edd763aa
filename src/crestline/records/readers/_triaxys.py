"""A TRIAXYS buoy's `.DIRSPEC` and `.NONDIRSPEC`, a spectrum each. wavespectra parses them."""

import re

import numpy as np

from crestline.records.readers._lending import for_wavespectra
from crestline.records.sources.file import NotWaveData, RawFile
from crestline.records.sources.gridded import gridded_source
from crestline.records.sources.north import coming_from
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import Source
from crestline.records.sources.spectra import spectra_source
from crestline.tables.findings import Findings

_SPECTRUM = re.compile(r"TYPE\s*=\s*(NON-)?DIRECTIONAL SPECTRUM")


def recognises(file: RawFile) -> bool:
    """The buoy's other reports, such as its series of heave, are tables of text."""
    lines = file.head_lines[:6]
    return bool(lines) and lines[0].startswith("TRIAXYS BUOY") and any(map(_SPECTRUM.match, lines))


def read(file: RawFile, options: ReadOptions) -> Source:
    found = Findings(file.label)
    if not recognises(file):
        raise NotWaveData(file.label, "is no TRIAXYS .DIRSPEC or .NONDIRSPEC; check `format`")
    from crestline.tables.times.stamps import Times
    from crestline.tables.times.utc import to_utc

    text = re.sub(rb"(?m)^[ \t]*\n", b"", file.text())
    date = re.search(rb"DATE\s*=\s*\d{4}-\d\d-\d\d[^(\n]*(?:\((.+)\))?", text)
    count = re.search(rb"NUMBER OF FREQUENCIES\s*=\s*(\d+)", text)
    if not date or not count:
        raise found.refusal("lacks its DATE, as 2024-03-25 12:00, or its NUMBER OF FREQUENCIES")
    rows = re.findall(rb"(?m)^[ \t]*[-\d].*", text)
    if len(rows) != int(count[1]) or len(rows[-1].split()[-1]) < len(rows[0].split()[-1]):
        raise found.refusal(f"does not have its {int(count[1])} whole rows; copy it again")
    with for_wavespectra(text) as path:
        from wavespectra import read_triaxys

        # Rounding may give it one frequency more than the file has.
        efth = read_triaxys(str(path))["efth"].isel(freq=slice(len(rows)))
    stamp = efth["time"].values.astype("M8[s]").astype(float)
    zone = date[1].decode() if date[1] else None
    time = to_utc(Times(stamp, dated=True, zoned=zone == "UTC"), zone, options, found)
    frequency_hz = efth["freq"].values.round(8)
    if "dir" not in efth.dims:
        lines = np.ones(1, int)
        return spectra_source(
            "triaxys", found, lines=lines, time=time, frequency_hz=frequency_hz, density=efth.values
        )
    if options.direction_convention is None:
        found.note(
            "direction_assumed",
            "Directions are taken as where waves come from; set `direction_convention` if that "
            "is wrong.",
        )
    return gridded_source(
        "triaxys",
        found,
        options,
        time=time,
        frequency_hz=frequency_hz,
        coming_from=coming_from(efth["dir"].values, options.direction_convention or "from"),
        read=efth.values.__getitem__,
        north="unstated",
    )
