"""A source from spectra that a file lists by direction too, as wave models do."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from crestline.core.arrays import Floats, Ints
from crestline.linear.entropy import circular_moments
from crestline.records.sources.north import North, to_true_north
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import Gridded, SpectraSource
from crestline.records.sources.spectra import spectra_source
from crestline.records.sources.stations import is_station
from crestline.tables.findings import Findings

_VALUES_AT_ONCE = 2**21
_MOST_LISTED = 8


def gridded_source(
    format: str,
    found: Findings,
    options: ReadOptions,
    *,
    time: Floats,
    frequency_hz: Floats,
    coming_from: Floats,
    read: Callable[[Ints], Floats],
    north: North,
    wind: Floats | None = None,
) -> SpectraSource:
    """`read` gives rows by frequency and direction, in m²/Hz/degree and in the file's own order."""
    turn, north = to_true_north(north, options, found)
    grid, slots, given = _even_circle(coming_from + turn, found)

    def on_the_circle(rows: Ints) -> Floats:
        values = read(rows)[:, :, given]
        spectra = np.zeros((*values.shape[:2], grid.size))
        # A model's rounding leaves tiny negative densities. Larger ones are stand-ins.
        spectra[:, :, slots] = np.where(values > -1e-9, np.maximum(values, 0), np.nan)
        return spectra

    density = np.empty((time.size, frequency_hz.size))
    moments = np.empty((2, *density.shape), complex)
    step = max(1, _VALUES_AT_ONCE // (frequency_hz.size * grid.size))
    for first in range(0, time.size, step):
        spectra = on_the_circle(rows := np.arange(first, min(first + step, time.size)))
        density[rows] = spectra.sum(axis=2) * 360 / grid.size
        moments[:, rows] = circular_moments(spectra, np.radians(grid))
    found.row_word = "spectrum"
    source = spectra_source(
        format,
        found,
        lines=np.arange(time.size) + 1,
        time=time,
        frequency_hz=frequency_hz,
        density=density,
        moments=moments,
        gridded=Gridded(grid, on_the_circle),
        wind=wind,
    )
    return replace(source, north=north)


def chosen_place(names: Sequence[str], options: ReadOptions, found: Findings) -> int:
    """The position among a file's places of the one that `station` names, or of the only one."""
    wanted = None if options.station == "all" else options.station
    named = [i for i, name in enumerate(names) if wanted is not None and is_station(name, wanted)]
    if not named and isinstance(wanted, int) and 1 <= wanted <= len(names):
        named = [wanted - 1]
    if wanted is None and len(names) == 1:
        named = [0]
    if len(named) != 1:
        some = "; ".join(f"{i} ({name})" for i, name in enumerate(names[:_MOST_LISTED], 1))
        raise found.refusal(
            f"has spectra at {len(names):,} place{'s' * (len(names) > 1)}; set `station` to one of "
            f"{some}{'; ...' * (len(names) > _MOST_LISTED)}"
        )
    found.note("station", f"The place is {named[0] + 1} ({names[named[0]]}).")
    found.site["the spectra's place"] = names[named[0]]
    return named[0]


def _even_circle(degrees: Floats, found: Findings) -> tuple[Floats, Ints, Ints]:
    """An even grid round the circle; places on it; and which of the file's columns go there.

    Files round their directions, list them in any order, give 360° as well as 0°, or cover only
    a sector.
    """
    steps = np.diff(np.sort(degrees % 360))
    if not np.isfinite(degrees).all() or (steps := steps[steps > 0.01]).size < 3:
        raise found.refusal("has directions that are too few, missing or repeated")
    step = steps[steps < 1.5 * steps.min()].mean()
    count = round(360 / step)
    step = 360 / count
    first = np.angle(np.exp(1j * count * np.radians(degrees)).mean(), deg=True) / count
    places = (degrees - first) / step
    error = np.abs(places - np.rint(places)).max()
    slots, given = np.unique(np.rint(places).astype(int) % count, return_index=True)
    gaps = np.count_nonzero(np.diff(slots, append=slots[0] + count) > 1)
    if error > 0.1 or gaps > 1 or degrees.size > slots.size + 1:
        raise found.refusal(
            "has directions that are not evenly spaced parts of a circle; interpolate to such"
        )
    if gaps:
        found.note("sector_only", "The spectra cover only a sector, and are zero outside it.")
    plain = round(2 * first) / 2
    first = plain if abs(plain - first) < max(error * step / 2, 1e-4) else first
    shift = int(first < 0)
    return first + step * (np.arange(count) + shift), (slots - shift) % count, given
