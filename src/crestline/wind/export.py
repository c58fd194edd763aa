"""Series of wind and waves as a table, and as the files that OpenFAST reads."""

from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.csv import write_simulated
from crestline.core.files import PathLike, replacing
from crestline.wind.seastate import padding_problem, wave_tmax
from crestline.wind.settings import hub_index


def write_openfast(
    series: xr.Dataset, waves: PathLike, wind: PathLike, *, hub_height: float | None = None
) -> None:
    """Write simulated wind and waves as two input files for OpenFAST.

    Parameters
    ----------
    series
        The result of :func:`simulate_wind_waves`.
    waves
        The file to write for SeaState's WaveMod 5. SeaState needs the suffix `.Elev`.
    wind
        The file to write for InflowWind's WindType 2.
    hub_height
        The height whose wind is written, in m. By default it is the greatest.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState
    >>> from crestline.wind import Wind, simulate_wind_waves, write_openfast
    >>> sea = SeaState(spectrum=Jonswap(hs=5, tp=9), depth=30)
    >>> series = simulate_wind_waves(sea, Wind(wind_speed=12.8), [10, 14])
    >>> write_openfast(series, "waves.Elev", "wind.wnd", hub_height=14)
    """
    heights = series["height"].values
    hub = hub_index(lateral(series), heights, hub_height)
    step, steps = float(series["elapsed"][1]), series.sizes["time"]
    # SeaState reads times in single precision, and refuses a last one that is rounded down.
    is_short = float(np.float32(end := float(f"{steps * step:.10g}"))) < end
    time = step * np.arange(steps + 1 + is_short)
    # OpenFAST wants a row at WaveTMax too. The series are periodic, so that is the first again.
    elevation, speed = (
        np.resize(values, time.size)
        for values in (series["elevation"].values, wind_by_time(series)[:, hub])
    )
    problem = padding_problem(steps, step)
    # A header line must not start with a number.
    _write(
        waves,
        [time, elevation],
        "Simulated wave elevation, from crestline\n"
        f"Set WaveMod = 5, WaveTMax = {wave_tmax(steps, step)}, WaveDT = {step:.10g}\n"
        + (f"Warning: {problem}\n" if problem else "")
        + "Time (s), elevation (m)",
    )
    zero, shear = np.zeros_like(time), float(series["shear_exponent"][hub])
    _write(
        wind,
        [time, speed, zero, zero, zero, zero + round(shear, 6), zero, zero, zero],
        "Simulated uniform wind, from crestline\n"
        f"Set WindType = 2, RefHt_Uni = {heights[hub]:.10g}\n"
        "Time (s), speed (m/s), direction (deg), vertical speed (m/s), horizontal shear, "
        "power-law shear, linear vertical shear, gust (m/s), upflow (deg)",
    )


def lateral(series: xr.Dataset) -> Floats:
    """Each probe's distance across the wind."""
    return series["y"].values if "y" in series.coords else np.zeros(series["height"].size)


def wind_by_time(series: xr.Dataset) -> Floats:
    return series["wind_speed"].transpose("time", ...).values


def write_series_csv(series: xr.Dataset, path: PathLike) -> None:
    """A row for each time, and a column for each quantity and place."""
    places = [f"height = {h:g} m" for h in series["height"].values]
    if "y" in series.coords:
        each = enumerate(zip(lateral(series), places, strict=True), 1)
        places = [f"point {i}: y = {y:g} m and {place}" for i, (y, place) in each]
    columns = [("elevation (m)", series["elevation"].values)]
    for place, values in zip(places, wind_by_time(series).T, strict=True):
        columns.append((f"wind_speed at {place} (m s-1)", values))
    for name in ("velocity", "vertical_velocity") if "z" in series.coords else ():
        for z, values in zip(series["z"].values, series[name].values.T, strict=True):
            columns.append((f"{name} at z = {z:g} m (m s-1)", values))
    write_simulated(path, series["elapsed"].values, columns)


def _write(path: PathLike, columns: list[Any], header: str) -> None:
    with replacing(path) as partial:
        np.savetxt(partial, np.column_stack(columns), fmt="%.10g", header=header, comments="! ")
