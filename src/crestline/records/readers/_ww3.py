"""WAVEWATCH III's spectra at points, in text.

wavespectra reads only files of one point, and not a longitude that touches the latitude.
"""

import re

import numpy as np

from crestline.core.arrays import Floats
from crestline.records.sources.file import RawFile
from crestline.records.sources.gridded import chosen_place, gridded_source
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import Source
from crestline.tables.findings import Findings
from crestline.tables.times.calendar import seconds_from_parts

_HEADING = re.compile(r"\s*'WAVEWATCH III SPECTRA'\s+(\d+)\s+(\d+)\s+(\d+).*")
_TIME = re.compile(r"(?m)^ *(\d{4})(\d\d)(\d\d) +(\d\d)(\d\d)(\d\d) *$")
_POINT = re.compile(r"(?m)^ *'([^'\n]*)'(.*)")
# Fields may touch. They are latitude, longitude, depth, and the wind's speed and direction.
_ABOUT = re.compile(r"\s*(-?\d*\.\d\d)\s*(-?\d*\.\d\d)\s*(-?\d*\.\d)\s*(-?\d*\.\d\d)\s*(-?\d*\.\d)")


def recognises(file: RawFile) -> bool:
    return bool(_HEADING.match(next(iter(file.head_lines), "")))


def read(file: RawFile, options: ReadOptions) -> Source:
    found, text = Findings(file.label, row_word="spectrum"), file.text().decode()
    if (heading := _HEADING.match(text)) is None:
        raise found.refusal("does not start with 'WAVEWATCH III SPECTRA'; check `format`")
    bands, directions, places = map(int, heading.groups())
    stamps = list(_TIME.finditer(text))
    if not stamps:
        raise found.refusal("has a heading but no spectra; leave it out of `files`")
    axes = _numbers(text[heading.end() : stamps[0].start()], bands + directions)
    ends = [*(stamp.start() for stamp in stamps[1:]), len(text)]
    names = [name.strip() for name, _ in _POINT.findall(text, stamps[0].end(), ends[0])]
    if axes is None or len(names) != places:
        raise found.refusal("does not list the frequencies, directions and points that it counts")
    place = chosen_place(names, options, found)

    spectra: list[Floats | None] = []
    wind = np.full((len(stamps), 3), np.nan)
    for row, (stamp, end) in enumerate(zip(stamps, ends, strict=True)):
        own = _POINT.split(text[stamp.end() : end])[1 + 3 * place :][:3]
        is_there = len(own) == 3 and own[0].strip() == names[place]
        spectra.append(_numbers(own[2], bands * directions) if is_there else None)
        if is_there and (about := _ABOUT.match(own[1])):
            wind[row] = float(about[4]), float(about[5]), float(about[3])
    lost = np.array([values is None for values in spectra])
    found.damage("unreadable_line", np.flatnonzero(lost) + 1, "cut short or unreadable; left out")
    if lost.all():
        raise found.refusal("has no whole spectrum; copy it again")
    # Frequency varies fastest, and densities are per radian.
    whole = np.array([values for values in spectra if values is not None])
    density = whole.reshape(-1, directions, bands).swapaxes(1, 2) * np.pi / 180
    parts = np.array([stamp.groups() for stamp in stamps], float)[~lost].T
    keys = ("year", "month", "day", "hour", "minute", "second")
    found.note("direction_turned", "Directions are turned to where the waves come from.")
    return gridded_source(
        "ww3",
        found,
        options,
        time=seconds_from_parts(**dict(zip(keys, parts, strict=True))),
        frequency_hz=axes[:bands],
        coming_from=np.degrees(axes[bands:]) + 180,
        read=density.__getitem__,
        north="true",
        wind=wind[~lost],
    )


def _numbers(text: str, count: int) -> Floats | None:
    """Fortran drops the E before an exponent of three digits. One with none is cut short."""
    cells = re.sub(r"(?<=\d)(?=[-+]\d{3}\b)", "E", text).split()
    if len(cells) != count or ("E" in cells[0] and not re.search(r"E[-+]\d\d", cells[-1])):
        return None
    try:
        return np.array(cells, float)
    except ValueError:
        return None
