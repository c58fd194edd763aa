"""A source from spectra as a file lists them."""

import numpy as np

from crestline.core.arrays import Complexes, Floats, Ints
from crestline.records.common.coefficients import NO_MOMENT
from crestline.records.sources.source import Gridded, SpectraSource
from crestline.tables.findings import Findings

_LARGEST_MOMENT = 1.5
"""None is over 1, but for rounding. Anything so large is a stand-in."""
_MOST_WIND = (90, 360, 11_000)


def spectra_source(
    format: str,
    found: Findings,
    *,
    lines: Ints,
    time: Floats,
    frequency_hz: Floats,
    density: Floats,
    bandwidth_hz: Floats | None = None,
    flag: Ints | None = None,
    moments: Complexes | None = None,
    gridded: Gridded | None = None,
    wind: Floats | None = None,
) -> SpectraSource:
    """Sort by time and frequency. `lines` numbers the spectra for messages."""
    bins = np.argsort(frequency_hz)
    frequency_hz = frequency_hz[bins]
    if bins.size < 3 or not (frequency_hz[0] >= 0 and (np.diff(frequency_hz) > 0).all()):
        raise found.refusal("has frequencies that are too few, missing or repeated")
    found.untimed(lines[np.isnan(time)])
    timed = np.flatnonzero(np.isfinite(time))
    if not timed.size:
        raise found.refusal("holds no spectrum with a time; leave it out of `files`")
    rows = timed[np.unique(time[timed], return_index=True)[1]]
    found.damage(
        "repeated_time",
        lines[np.setdiff1d(timed, rows)],
        "a second spectrum for one time; left out",
    )
    if bandwidth_hz is None or not (bandwidth_hz > 0).all():
        widths = _widths(frequency_hz, found)
    else:
        widths = bandwidth_hz[bins]
    density = density[rows][:, bins]
    if moments is not None:
        moments = moments[:, rows][:, :, bins]
        moments = np.where(np.abs(moments) < _LARGEST_MOMENT, moments, NO_MOMENT)
    if (given := gridded) is not None:
        gridded = Gridded(given.direction, lambda wanted: given.read(rows[wanted])[:, bins])
    if wind is not None:
        wind = np.where((wind >= 0) & (wind <= _MOST_WIND), wind, np.nan)[rows]
    return SpectraSource(
        format=format,
        time=time[rows],
        frequency_hz=frequency_hz,
        bandwidth_hz=widths,
        density=np.where((density >= 0) & (density < 1e15), density, np.nan),
        flag=None if flag is None else flag[rows],
        moments=moments,
        gridded=gridded,
        wind=wind,
        messages=tuple(found.messages),
        damaged_lines=len(found.damaged),
        site=found.site,
    )


def _widths(frequency: Floats, found: Findings) -> Floats:
    """Bands that touch and are centred on their frequencies, as a buoy's are, if such exist."""
    steps = np.diff(frequency)
    even = np.flatnonzero(np.isclose(steps[1:], steps[:-1], rtol=1e-4))
    if even.size:
        anchor = int(even[0]) + 1
        widths = np.full(frequency.size, steps[anchor])
        for i in range(anchor + 1, frequency.size):
            widths[i] = 2 * steps[i - 1] - widths[i - 1]
        for i in range(anchor - 1, -1, -1):
            widths[i] = 2 * steps[i] - widths[i + 1]
        changes = ~np.isclose(widths[1:], widths[:-1], rtol=1e-2)
        if widths.min() > 0.1 * steps.min() and changes.sum() <= min(4, frequency.size // 4):
            found.note("bands_centred", "Bands are taken to touch, each centred on its frequency.")
            return widths
    found.note("bands_half_way", "Bands are taken to reach half way to the next frequency.")
    return np.gradient(frequency)
