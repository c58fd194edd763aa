"""CDIP's NetCDF: displacements or spectra, in its own flat layout or an extract with groups."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from crestline.core.arrays import Floats, Ints
from crestline.records.common.coefficients import as_moments
from crestline.records.common.flags import FAILED, MISSING, NOT_EVALUATED, QARTOD, SUSPECT
from crestline.records.sources.file import RawFile
from crestline.records.sources.horizontal import Axes
from crestline.records.sources.netcdf import dataset as nc
from crestline.records.sources.netcdf.station import with_station_noted
from crestline.records.sources.netcdf.statistics import read_statistics
from crestline.records.sources.netcdf.stream import Stream, stream_source
from crestline.records.sources.north import to_true_north
from crestline.records.sources.options import ReadOptions, StatisticsColumns
from crestline.records.sources.source import Samples, Source, SpectraSource
from crestline.records.sources.spectra import spectra_source
from crestline.records.sources.vendor import VendorTable
from crestline.tables.findings import Findings, note_unused

_HEAVE = {"xyzZDisplacement": "xyz", "XYZ/z": "XYZ/"}
_DENSITY = {"waveEnergyDensity": "wave", "Wave/EnergyDensity": "Wave/"}
_HS = ("waveHs", "Wave/Hs")
_DECLINATION = {"metaDeclination", "Meta/Declination"}
_STATISTICS = {"hm0": "Hs", "tp": "Tp", "tm01": "Ta", "tm02": "Tz", "direction": "Dp"}
_MENDED = 1
"""The secondary flag for a mended transmission error. Higher ones are errors left, and GPS gaps."""


def recognises(file: RawFile) -> bool:
    if not nc.is_netcdf(file):
        return False
    with nc.opened(file) as dataset:
        return bool(nc.variables_in(dataset).keys() & {*_HEAVE, *_DENSITY})


def read(file: RawFile, options: ReadOptions) -> Source:
    found = Findings(file.label)
    with nc.opened(file) as dataset:
        variables = nc.variables_in(dataset)
        options = with_station_noted(dataset, options, found)
        # `hs_definition` alone may only say which Hs the return values are to give.
        if options.statistics_columns != StatisticsColumns() and (
            statistics := read_statistics(variables, options, found)
        ):
            return statistics
        held = [path for path in (*_HEAVE, *_DENSITY) if path in variables and variables[path].size]
        if not held:
            raise found.refusal("has no CDIP displacements or spectra; try `format: netcdf`")
        chosen = [path for path in held if options.column in (None, path, variables[path].name)]
        if not chosen:
            raise found.refusal(f"has no {options.column!r}; set `column` to one of {held}")
        why = "as `column` says" if options.column else "the most detailed that the file holds"
        found.note("variable_chosen", f"The variable is {chosen[0]!r}, {why}.")
        note_unused((repr(p) for p in (*held, *_HS) if p in variables and p != chosen[0]), found)
        for path in (path for path in _HS if path in variables and options.hs_definition):
            found.note(
                "provider_hs_unused",
                f"Hs is computed from {chosen[0]!r}. To read CDIP's own statistics instead, set "
                f"`statistics_columns: {{hs: {path}}}`.",
            )
        source: Source
        if chosen[0] in _DENSITY:
            source = _spectra(variables, chosen[0], options, found)
        else:
            stream = _displacements(variables, chosen[0], options, found)
            source = stream_source("cdip", file, dataset, stream, options, found)
        has_own = any(path in variables and variables[path].size for path in _HS)
        return replace(source, vendor=(partial(_own_statistics, file, options),) * has_own)


def _own_statistics(file: RawFile, options: ReadOptions) -> VendorTable:
    found = Findings(file.label)
    with nc.opened(file) as dataset:
        variables = nc.variables_in(dataset)
        prefix = next(path for path in _HS if path in variables).removesuffix("Hs")
        clock = variables.get(prefix + "Time", variables.get(prefix + "t"))
        scale, epoch = nc.clock_of(clock, found, options.time_unit)
        time = (epoch or 0.0) + scale * nc.floats(clock)
        flags = variables.get(prefix + "FlagPrimary") if options.provider_flags else None
        kept = np.ones(time.size, bool) if flags is None else _primary(flags) < FAILED
        columns = {
            name: nc.floats(variables[prefix + own])[kept]
            for name, own in _STATISTICS.items()
            if prefix + own in variables
        }
        spectra = None
        for path in variables.keys() & _DENSITY:
            own = _spectra(variables, path, options, found)
            rows = own.time.searchsorted(time[kept]).clip(max=own.time.size - 1)
            if own.moments is not None:
                spectra = (
                    own.frequency_hz,
                    own.bandwidth_hz,
                    own.density[rows],
                    own.moments[:, rows],
                )
    return VendorTable(
        name="CDIP",
        time=time[kept],
        seconds=1600.0,
        columns=columns,
        spectra=spectra,
        north="true",
        reasons="The buoy sums over 0.025–0.58 Hz, from eight segments of 200 s.",
    )


def _as_written(variable: Any) -> Floats:
    """A float32 1.28 is 1.27999997, which would put the clock out by a second in 18 months."""
    values = nc.floats(variable)
    return np.array([float(f"{value:.7g}") for value in values.ravel()]).reshape(values.shape)


def _displacements(
    variables: dict[str, Any], path: str, options: ReadOptions, found: Findings
) -> Stream:
    prefix, rows = _HEAVE[path], variables[path].size

    def scalar(name: str) -> float:
        present = prefix + name in variables
        return float(_as_written(variables[prefix + name]).ravel()[0]) if present else np.nan

    # The earliest buoys have no delay, and hold the fill value.
    delay = scalar("FilterDelay") if scalar("FilterDelay") > 0 else 0.0
    found.note("filter_delay", f"The buoy's filter delay of {delay:g} s is taken off the times.")
    listed = prefix + "t" in variables
    clock = variables.get(prefix + ("t" if listed else "StartTime"))
    rate = scalar("SampleRate") if scalar("SampleRate") > 0 else options.sample_rate_hz
    if clock is None or not (listed or rate):
        raise found.refusal(f"lacks {prefix}StartTime or {prefix}SampleRate; download those too")
    scale, epoch = nc.clock_of(clock, found, options.time_unit)
    origin = (epoch or 0.0) - delay + (0.0 if listed else scale * nc.floats(clock).ravel()[0])

    def starts(dataset: Any, part: slice) -> Floats:
        if listed:
            return origin + scale * nc.floats(dataset[prefix + "t"], part)
        return origin + np.arange(*part.indices(rows)) / (rate or np.nan)

    primary, secondary = (prefix + name for name in ("FlagPrimary", "FlagSecondary"))
    flagged, reasoned = primary in variables and options.provider_flags, secondary in variables
    if flagged:
        found.note(
            "provider_flags", "CDIP's flags are used; a mended transmission error is suspect."
        )

    def samples(dataset: Any, part: slice) -> Samples:
        flag = _primary(dataset[primary], part) if flagged else None
        if flag is not None and reasoned:
            reason = nc.floats(dataset[secondary], part)
            flag[(reason == _MENDED) & (flag < SUSPECT)] = SUSPECT
            flag[(reason > _MENDED) & (flag < MISSING)] = FAILED
        return Samples(starts(dataset, part), nc.floats(dataset[path], part), flag)

    paths = {
        axis: prefix + (axis if "/" in prefix else f"{axis.upper()}Displacement") for axis in "xyz"
    }
    units = {
        axis: nc.attribute(variables[own], "units") or "m"
        for axis, own in paths.items()
        if own in variables and variables[own].size == rows
    }
    axes = Axes("x", "y", is_westward=True, north="magnetic") if len(units) == 3 else None
    for path_of_declination in variables.keys() & _DECLINATION if axes else ():
        stated = nc.floats(variables[path_of_declination]).ravel()[0]
        if options.declination is None and abs(stated) <= 180:
            text = (
                f"CDIP turns its own directions by {stated:.4g}°. To do so too, set `declination`."
            )
            found.note("declination_stated", text)
    return Stream(
        axes=axes,
        rows=rows,
        starts=starts,
        samples=samples,
        channels=units,
        channel=lambda dataset, axis, part: nc.floats(dataset[paths[axis]], part),
        unit=units["z"],
        steady=not listed,
    )


def _primary(variable: Any, part: slice = slice(None)) -> Ints:
    codes = nc.floats(variable, part)
    return np.where(np.isin(codes, QARTOD), codes, NOT_EVALUATED).astype(np.int8)


def _spectra(
    variables: dict[str, Any], path: str, options: ReadOptions, found: Findings
) -> SpectraSource:
    def named(*names: str) -> Any:
        paths = (_DENSITY[path] + name for name in names)
        return next((variables[other] for other in paths if other in variables), None)

    clock, bands = named("Time", "t"), named("Frequency", "f")
    if clock is None or bands is None:
        raise found.refusal("lacks the spectra's times or frequencies; download those too")
    scale, epoch = nc.clock_of(clock, found, options.time_unit)
    flags, band_flags = named("FlagPrimary"), named("FrequencyFlagPrimary", "FreqFlagPrimary")
    kept = np.ones(bands.size, bool)
    if band_flags is not None and options.provider_flags:
        usable = _primary(band_flags) < FAILED
        if 3 <= usable.sum() < usable.size:
            kept = usable
            found.note("bands_left_out", "Bands that CDIP flags as bad are left out.")
    if flags is not None and options.provider_flags:
        found.note("provider_flags", "CDIP's primary flag of each spectrum is obeyed.")
    widths = named("Bandwidth")
    parts = [named(f"{name}Value", name) for name in ("A1", "B1", "A2", "B2")]
    moments = None
    if all(part is not None for part in parts):
        moments = as_moments(*(nc.floats(part)[:, kept] for part in parts))
    north = "" if moments is None else to_true_north("true", options, found)[1]
    source = spectra_source(
        "cdip",
        found,
        lines=np.arange(clock.size) + 1,
        time=(epoch or 0.0) + scale * nc.floats(clock),
        frequency_hz=_as_written(bands)[kept],
        bandwidth_hz=None if widths is None else _as_written(widths)[kept],
        density=nc.floats(variables[path])[:, kept],
        flag=_primary(flags) if flags is not None and options.provider_flags else None,
        moments=moments,
    )
    return replace(source, north=north)
