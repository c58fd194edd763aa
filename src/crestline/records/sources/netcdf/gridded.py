"""Spectra by frequency and direction in NetCDF: WAVEWATCH III's, ERA5's, and others in CF."""

import re
from typing import Any

import numpy as np

from crestline.core.arrays import Floats, Ints
from crestline.records.sources.file import RawFile, only_our_errors
from crestline.records.sources.gridded import gridded_source
from crestline.records.sources.netcdf import dataset as nc
from crestline.records.sources.netcdf.places import Place
from crestline.records.sources.north import North, coming_from
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import SpectraSource
from crestline.tables.findings import Findings
from crestline.tables.units import hertz_in, speed_scale

_ERA5 = "d2fd"
_ERA5_SHAPE = (30, 24)
_DENSITY = re.compile(r"m2(?:s|/hz|hz-1)(?:/(rad|deg)[a-z]*|(rad|deg)[a-z]*-1)")
_AT_10_M = "(_at_10m_above_ground_level)?"
_WIND = (
    f"wind_speed{_AT_10_M}",
    f"wind_from_direction{_AT_10_M}",
    "sea_floor_depth_below_sea_surface|depth",
)
_NORTHS: tuple[North, ...] = ("true", "magnetic", "unstated", "mixed")


def is_gridded(variable: Any) -> bool:
    axes = _axis(variable, "freq"), _axis(variable, "dir")
    return all(axis is not None and axis.size > 1 for axis in axes)


def read_gridded(
    file: RawFile, variable: Any, options: ReadOptions, found: Findings
) -> SpectraSource:
    bands, angles = _axis(variable, "freq"), _axis(variable, "dir")
    clock = _clock(variable, found)
    scale, epoch = nc.clock_of(clock, found, options.time_unit)
    if epoch is None:
        raise found.refusal("has spectra but no real dates; set `time_unit`")
    own = (*clock.dimensions, bands.name, angles.name)
    place = Place(variable, own, options, found)
    if is_era5 := variable.name == _ERA5:
        frequency, directions = _era5_axes(bands, angles, found)
        per_degree = np.pi / 180
    else:
        frequency, per_degree = _units(variable, bands, found)
        directions = _directions(angles, options, found)
    path, order = nc.path_of(variable), [d for d in variable.dimensions if d in own]

    def read(rows: Ints) -> Floats:
        wanted, back = np.unique(rows, return_inverse=True)
        is_run = wanted[-1] - wanted[0] < 2 * wanted.size
        part = slice(wanted[0], wanted[-1] + 1) if is_run else wanted
        with only_our_errors(file.label), nc.opened(file) as again:
            index = place.index(again[path], dict.fromkeys(clock.dimensions, part))
            values = nc.floats(again[path], index).transpose([order.index(d) for d in own])
        values = values[rows - wanted[0] if is_run else back] if clock.ndim else values[None]
        if is_era5:
            # It holds logarithms, and leaves out zeros. Land and ice have nothing at all.
            is_sea = np.isfinite(values).any(axis=(1, 2), keepdims=True)
            values = np.where(is_sea, np.nan_to_num(10**values), np.nan)
        return values * per_degree

    found.note("spectrum_start_assumed", "Each spectrum's time is taken as its record's start.")
    stated = nc.attribute(variable.group(), "north")
    return gridded_source(
        "netcdf",
        found,
        options,
        time=(epoch + scale * nc.floats(clock)).ravel().round(3),
        frequency_hz=frequency,
        coming_from=directions,
        read=read,
        north=next((north for north in _NORTHS if north == stated), "true"),
        wind=_wind(variable, clock, place),
    )


def _axis(variable: Any, word: str) -> Any:
    siblings = variable.group().variables
    axes = (siblings[name] for name in variable.dimensions if name in siblings)
    return next(
        (x for x in axes if word in f"{x.name} {nc.attribute(x, 'standard_name')}".lower()), None
    )


def _clock(variable: Any, found: Findings) -> Any:
    """It has no dimension if the file is of one time."""
    clocks = [
        other
        for other in variable.group().variables.values()
        if nc.is_clock(other) and other.ndim <= 1 and {*other.dimensions} <= {*variable.dimensions}
    ]
    if not clocks:
        raise found.refusal(f"has no time for {variable.name!r}, with units like 'hours since'")
    return min(clocks, key=lambda x: (-x.ndim, x.name != "valid_time", x.name != "time"))


def _era5_axes(bands: Any, angles: Any, found: Findings) -> tuple[Floats, Floats]:
    """The file only numbers them. Their values are those of ECMWF's documentation of ERA5."""
    numbers = nc.floats(bands), nc.floats(angles)
    if not all(
        np.array_equal(own, np.arange(size) + 1)
        for own, size in zip(numbers, _ERA5_SHAPE, strict=True)
    ):
        raise found.refusal(
            "does not have ERA5's frequencies 1–30 and directions 1–24; download them all. "
            "ECMWF's other models are not read"
        )
    found.note(
        "format_convention",
        "ERA5's grid is assumed: 0.03453 Hz in steps of 10%, and towards 7.5° in steps of 15°.",
    )
    return 0.03453 * 1.1 ** (numbers[0] - 1), coming_from(15 * numbers[1] - 7.5, "towards")


def _units(variable: Any, bands: Any, found: Findings) -> tuple[Floats, float]:
    """The frequencies, and the factor that makes the density per degree."""
    unit = nc.attribute(variable, "units")
    per = _DENSITY.fullmatch(re.sub(r"[\s^*(){}.]", "", unit.lower()))
    if per is None or hertz_in(nc.attribute(bands, "units")) != 1:
        raise found.refusal(
            f"gives {variable.name!r} in {unit!r} and {bands.name!r} in "
            f"{nc.attribute(bands, 'units')!r}; give them in 'm2 s degree-1' or 'm2 s rad-1', "
            "and in 'Hz'"
        )
    if f"scale_{variable.name}" in variable.group().variables:
        raise found.refusal("has SWAN's scaled densities; have SWAN write its spectra as text")
    return nc.floats(bands), np.pi / 180 if "rad" in per.groups() else 1.0


def _directions(angles: Any, options: ReadOptions, found: Findings) -> Floats:
    standard, unit = (nc.attribute(angles, key).lower() for key in ("standard_name", "units"))
    stated = "towards" if "to_direction" in standard else "from" if "from_dir" in standard else None
    # wavespectra renames WAVEWATCH III's axis and turns it round, but leaves its attributes.
    is_renamed = angles.name == "dir" and nc.attribute(angles, "globwave_name") == "direction"
    if stated == "towards" and is_renamed and options.direction_convention is None:
        raise found.refusal(
            "says that 'dir' is where waves go, but seems saved by wavespectra, which turns it "
            "round and keeps that label. If so, set `direction_convention` to from; if not, to "
            "towards"
        )
    if (convention := options.direction_convention or stated) is None:
        raise found.refusal(
            f"does not say whether {angles.name!r} is where waves come from or go; set "
            "`direction_convention` to from, towards or cartesian"
        )
    if convention != "from":
        found.note("direction_turned", "Directions are turned to where the waves come from.")
    values = nc.floats(angles)
    return coming_from(np.degrees(values) if unit.startswith("rad") else values, convention)


def _wind(variable: Any, clock: Any, place: Place) -> Floats | None:
    """The wind's speed and direction, and the depth, by their standard names."""
    wind = np.full((clock.size, 3), np.nan)
    for column, pattern in enumerate(_WIND):
        for other in variable.group().variables.values():
            if re.fullmatch(pattern, nc.attribute(other, "standard_name")):
                unit = nc.attribute(other, "units")
                factor = (speed_scale(unit), unit.startswith("deg"), unit in ("m", "meter"))[column]
                values = nc.floats(other, place.index(other, {}))
                if factor and values.size in (1, clock.size):
                    wind[:, column] = factor * values.ravel()
    return wind if np.isfinite(wind[:, :2]).all(axis=1).any() else None
