"""Frequency spectra in CF NetCDF, as NDBC and wavespectra write them."""

import re
from dataclasses import replace
from typing import Any, cast

import numpy as np

from crestline.records.common.coefficients import COEFFICIENTS, as_moments, polar_moments
from crestline.records.sources.netcdf import dataset as nc
from crestline.records.sources.netcdf.flags import explained, worst_flag
from crestline.records.sources.north import North, to_true_north, turned
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import SpectraSource
from crestline.records.sources.spectra import spectra_source
from crestline.tables.findings import Findings
from crestline.tables.units import hertz_in

_NDBC = ("mean_wave_dir", "principal_wave_dir", "wave_spectrum_r1", "wave_spectrum_r2")


def is_density(variable: Any) -> bool:
    standard = nc.attribute(variable, "standard_name")
    return standard.endswith("variance_spectral_density") or variable.name in (
        "efth",
        "d2fd",
        "spectral_wave_density",
    )


def read_spectra(variable: Any, options: ReadOptions, found: Findings) -> SpectraSource:
    siblings = variable.group().variables
    axes = [siblings[name] for name in variable.dimensions if name in siblings]
    clock = next((axis for axis in axes if " since " in nc.attribute(axis, "units")), None)
    bands = next((axis for axis in axes if axis is not clock and axis.size > 1), None)
    if clock is None or bands is None or variable.size != clock.size * bands.size:
        raise found.refusal(
            f"has {variable.name!r} by {', '.join(variable.dimensions)}, not by time and "
            "frequency alone; pick one station"
        )
    per_hz = hertz_in(nc.attribute(bands, "units"))
    density_unit = re.sub(
        r"[\s^*().]|(?<=m)et(er|re)s?", "", nc.attribute(variable, "units").lower()
    )
    shape = re.fullmatch(r"(?:m2|mm|m²)(?:/hz|/hertz|hz-1|s|second)(/rad|rad-1)?", density_unit)
    if per_hz is None or shape is None:
        raise found.refusal(
            f"does not say whether {variable.name!r} and {bands.name!r} are per Hz or per rad/s; "
            "give them the units 'm2 s' and 'Hz', or 'm2 s rad-1' and 'rad s-1'"
        )
    if per_hz != 1 and not shape[1]:
        # A radian has no dimension, so "m2 s" beside rad/s is written for either.
        raise found.refusal(
            f"has frequencies in rad/s but a density in {nc.attribute(variable, 'units')!r}; "
            "give it the units 'm2 s rad-1' if it is per rad/s"
        )
    order = [variable.dimensions.index(axis.name) for axis in (clock, bands)]
    density = np.moveaxis(nc.floats(variable), order, [0, 1]).reshape(clock.size, bands.size)
    scale, epoch = nc.clock_of(clock, found, options.time_unit)
    time_bounds, band_bounds = (
        siblings.get(nc.attribute(axis, "bounds")) for axis in (clock, bands)
    )
    if time_bounds is None:
        found.note("spectrum_start_assumed", "Each spectrum's time is taken as its record's start.")
    time = nc.floats(clock) if time_bounds is None else nc.floats(time_bounds).min(axis=1)
    names = nc.attribute(variable, "ancillary_variables").split()
    named = (siblings[name] for name in names if name in siblings)
    tables = explained((x for x in named if x.dimensions == clock.dimensions), options, found)
    found.row_word = "spectrum"
    moments, north = None, _north(siblings, variable)
    if north:
        parts = _NDBC if _NDBC[0] in siblings else COEFFICIENTS
        own = [
            np.moveaxis(nc.floats(siblings[n]), order, [0, 1]).reshape(density.shape) for n in parts
        ]
        turn, north = to_true_north(north, options, found)
        given = polar_moments(*own) if parts is _NDBC else as_moments(*own)
        moments = turned(given, turn)
    source = spectra_source(
        "netcdf",
        found,
        lines=np.arange(clock.size) + 1,
        time=(epoch or 0.0) + scale * time,
        frequency_hz=per_hz * nc.floats(bands),
        bandwidth_hz=None
        if band_bounds is None
        else per_hz * np.ptp(nc.floats(band_bounds), axis=1),
        density=density * (2 * np.pi if shape[1] else 1.0),
        flag=worst_flag(tables, lambda path: nc.floats(siblings[path.rpartition("/")[2]])),
        moments=moments,
    )
    return replace(source, north=north)


def _north(siblings: Any, density: Any) -> North:
    """Empty unless the file has moments whose convention is known: NDBC's, or our own."""

    def has(names: tuple[str, ...]) -> bool:
        return all(n in siblings and siblings[n].dimensions == density.dimensions for n in names)

    if has(_NDBC):
        return "true"
    is_ours = has(COEFFICIENTS) and nc.attribute(density.group(), "crestline_version")
    return cast(North, nc.attribute(density.group(), "north")) if is_ours else ""
