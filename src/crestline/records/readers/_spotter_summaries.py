"""What a Spotter makes of its own samples: the dashboard's spectra, and the card's SPC files."""

import re
from dataclasses import replace

import numpy as np

from crestline.core.arrays import Floats
from crestline.records.sources.file import RawFile
from crestline.records.sources.north import to_true_north
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import Source
from crestline.records.sources.spectra import spectra_source
from crestline.records.sources.vendor import VendorTable
from crestline.tables.findings import Findings
from crestline.tables.layout import find_layout
from crestline.tables.units import speed_scale

_STATISTICS = {
    "hm0": "Significant Wave Height",
    "tp": "Peak Period",
    "tm01": "Mean Period",
    "direction": "Peak Direction",
    "peak_spread": "Peak Directional Spread",
    "mean_direction": "Mean Direction",
    "directional_spread": "Mean Directional Spread",
}
_SEGMENT_SECONDS, _LEADING_FIELDS, _FIELDS_IN_A_BIN, _FIRST_BIN = 102.4, 5, 12, 3


def is_dashboard(file: RawFile) -> bool:
    headings = (line.lower() for line in file.head_lines[:12])
    return any("variancedensity_0" in line and "epoch time" in line for line in headings)


def read_dashboard(file: RawFile, options: ReadOptions) -> Source:
    from crestline.tables.delimited import read_table

    found, text = Findings(file.label), file.text()
    if (layout := find_layout(text, options.decimal, found)) is None:
        raise found.refusal("has no table of numbers under its heading; download it again")
    table = read_table(text, layout, found, decimal=options.decimal)
    by_name = {column.heading.partition("(")[0].strip().lower(): column for column in table.columns}
    bins = sum(bool(re.fullmatch(r"variancedensity_\d+", name)) for name in by_name)

    def numbers(name: str) -> Floats:
        own = by_name.get(name.lower())
        return np.full(table.lines.size, np.nan) if own is None else own.numbers

    def block(name: str) -> Floats:
        return np.column_stack([numbers(f"{name}_{i}") for i in range(bins)])

    frequency, width, time = block("f"), block("df"), numbers("Epoch Time")
    listed = np.isfinite(frequency).all(axis=1)
    if not listed.any():
        raise found.refusal(
            "has no row with a spectrum; to read its statistics, set `hs_definition`"
        )
    if np.ptp(frequency[listed], axis=0).max() > 1e-4:
        raise found.refusal("changes its frequencies midway; split the file there")
    # Sofar's moments are of where the waves go, anticlockwise from east.
    moments = np.array([-block("b1") - 1j * block("a1"), -block("a2") + 1j * block("b2")])
    found.note("direction_turned", "Directions are turned to where the waves come from.")
    found.note("format_convention", "Sofar's times are kept as they are, in UTC.")
    north = to_true_north("true", options, found)[1]
    scale = speed_scale(by_name["wind speed"].unit or "") if "wind speed" in by_name else None
    wind = numbers("Wind Speed") * (scale or np.nan), numbers("Wind Direction"), time * np.nan
    if np.isfinite(wind[0]).any():
        found.note("wind_from_waves", "The wind is the buoy's own estimate, made from its waves.")
    rows = ~table.blank
    source = spectra_source(
        "spotter",
        found,
        lines=table.lines[rows],
        time=time[rows],
        frequency_hz=frequency[listed][0],
        bandwidth_hz=width[listed][0],
        density=block("varianceDensity")[rows],
        moments=moments[:, rows],
        wind=np.column_stack(wind)[rows],
    )
    own = VendorTable(
        name="Sofar dashboard",
        time=time,
        lead=1800.0,
        columns={name: numbers(heading) for name, heading in _STATISTICS.items()},
        north=north,
        reasons="Sofar sums over all its frequencies, from 0.03 Hz to over 0.6 Hz.",
    )
    return replace(source, north=north, vendor=(lambda: own,))


def has_spectra(file: RawFile) -> bool:
    """Whether it is a card's SPC file with a row."""
    return len(file.head_lines) > 1 and "ens_count,Sxx_re,Syy_re,Szz_re" in file.head_lines[0]


def card_spectra(file: RawFile) -> VendorTable:
    """A row has the cross-spectra of each bin in mm², from segments that overlap by half."""
    from crestline.records.directional.moments import buoy_moments

    rows = [line.rstrip(", ").split(",") for line in file.text().decode().split("\n")[1:]]
    bins = (max(map(len, rows)) - _LEADING_FIELDS) // _FIELDS_IN_A_BIN
    width = _LEADING_FIELDS + bins * _FIELDS_IN_A_BIN
    values = np.array([row[1:] for row in rows if len(row) == width], float)
    end, segments = values[:, 2], values[:, 3]
    fields = values[:, _LEADING_FIELDS - 1 :].reshape(len(values), bins, 2, 6)[:, _FIRST_BIN:]
    # Its imaginary parts have the opposite sign to ours.
    xx, yy, zz, xy, zx, zy = np.moveaxis(fields[:, :, 0] - 1j * fields[:, :, 1], -1, 0)
    cross = np.array([[zz, zy, zx], [zy.conj(), yy, xy.conj()], [zx.conj(), xy, xx]])
    frequency = np.arange(_FIRST_BIN, bins) / _SEGMENT_SECONDS
    widths, density = (
        np.full(frequency.size, 1 / _SEGMENT_SECONDS),
        zz.real * _SEGMENT_SECONDS / 1e6,
    )
    seconds = (segments + 1) * _SEGMENT_SECONDS / 2
    return VendorTable(
        name="Sofar SPC",
        time=end,
        lead=seconds,
        seconds=seconds,
        spectra=(frequency, widths, density, buoy_moments(cross)[0]),
        north="true",
        reasons="The buoy takes segments of 102.4 s; set `segment_seconds` to that for the closest "
        "match. In a low sea its densities below about 0.15 Hz are under those of its own samples, "
        "so its Hm0 and periods are lower than ours.",
    )
