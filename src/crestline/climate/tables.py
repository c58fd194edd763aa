"""A site's tables: scatter diagrams, roses, months, weather windows, and extremes by class."""

import calendar
from typing import Any

import numpy as np
import xarray as xr

from crestline.climate.class_extremes import extremes_by_class
from crestline.climate.classes import class_of, counted, exceeded, sector_of, statistics_of
from crestline.climate.observed import Observed, month_of
from crestline.climate.settings import Climate, WeatherWindows
from crestline.climate.variables import CLIMATE
from crestline.climate.windows import hourly, weather_windows
from crestline.core.arrays import Floats, Ints
from crestline.core.limits import require_at_most
from crestline.core.messages import add_note, add_warning, inherit, messages_of
from crestline.core.netcdf import to_datetime
from crestline.core.variables import labelled
from crestline.errors import SettingError
from crestline.extremes.long_term.ensemble import TailEnsemble
from crestline.extremes.long_term.storms import FEWEST_STORMS
from crestline.records.common.ratios import TZ_OVER_TP
from crestline.records.readers.memory import Data

_MOST_CELLS = 20_000
_DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_FEWEST_YEARS = 5
_FEW_POINTS, _MANY_ZEROS = 4, 0.01
_THIN_MONTH, _FEW_STARTS, _MANY_LACKING = 0.5, 0.5, 0.1
_EXTREMES = [f"{by}_{x}*" for by in ("sector", "month") for x in ("hs", "hmax", "tp", "wave")]


def wave_climate(
    records: Data,
    *,
    settings: Climate = Climate(),
    return_values: xr.Dataset | None = None,
    hs_definition: str | None = None,
) -> xr.Dataset:
    """The tables of a site's wave climate.

    Parameters
    ----------
    records
        The result of :func:`~crestline.records.analyse`, or your own DataFrame or Dataset with
        times and Hs, and perhaps periods and a direction.
    settings
        The classes, and the weather windows to count.
    return_values
        The result of :func:`~crestline.extremes.return_values` for the same records. With it,
        the extremes are also given by sector and month.
    hs_definition
        "hm0", "h13" or "h110". Your own table needs it, unless the name of its column says which.

    Returns
    -------
    xarray.Dataset
        As `climate.nc`. `scatter` counts records on `hs_bin` (m) and `tp_bin` (s), which are lower
        edges. Shares, from 0 to 1, are of the time. `waiting` is in hours. Tables that need a
        period or a direction are left out if the records have none.

    Examples
    --------
    >>> import pandas as pd
    >>> from crestline.climate import wave_climate
    >>> table = pd.read_csv("archive/site.csv", index_col="time", parse_dates=True)
    >>> climate = wave_climate(table)
    >>> int(climate.scatter.sum()) == len(table)
    True
    """
    if return_values is not None:
        hs_definition = hs_definition or return_values.attrs["hs_definition"]
    seas = Observed.of(records, hs_definition)
    values: dict[str, Any] = {"years_of_data": seas.years, "n_records": seas.hs.size}
    groups = {"month": (month_of(seas.seconds), 12)}
    if seas.has("direction"):
        groups["sector"] = sector_of(seas.direction, settings.sectors), settings.sectors
        values["sector"] = 360 / settings.sectors * np.arange(settings.sectors)
    if seas.hs.size:
        values |= _counts(seas, groups, settings) | _windows(seas, settings.windows)
    if return_values is not None and "curve_hs_ensemble" in return_values:
        values |= _extremes(seas, groups, return_values)
    result = labelled(CLIMATE, values, title="Wave climate", hs_definition=seas.definition)
    result.attrs |= {"hs_step": settings.hs_step, "period_step": settings.period_step}

    inherit(result, seas.records, local=False, notes=False)
    if not seas.hs.size:
        add_warning(result, "no_climate", "No record is usable, so there are no tables.")
        return result
    _note_columns(result, seas)
    if "sector" in result:
        _warn_of_steps(result, seas.direction, settings.sectors)
    _warn_of_time(result, seas, settings.windows)
    if return_values is not None and "month_hs" in result:
        result.attrs["confidence"] = return_values.attrs["confidence"]
        _note_extremes(result, return_values)
    return result


def _counts(
    seas: Observed, groups: dict[str, tuple[Ints, int]], settings: Climate
) -> dict[str, Any]:
    height = class_of(seas.hs, settings.hs_step)
    heights = int(height.max()) + 1
    # A single record has no interval.
    time = seas.interval if seas.interval.any() else np.ones(seas.hs.size)
    values: dict[str, Any] = {
        "hs_bin": (settings.hs_step * np.arange(heights)).round(9),
        "statistics": statistics_of(seas.hs, time),
        "exceedance": exceeded(counted([height], [heights], time)),
    }
    for by, (group, size) in groups.items():
        by_height = counted([group, height], [size, heights], time)
        values[f"{by}_count"] = counted([group], [size])
        values[f"{by}_exceedance"] = exceeded(by_height)
        values[f"{by}_statistics"] = [
            statistics_of(seas.hs[group == own], time[group == own]) for own in range(size)
        ]
        if by == "sector":
            values["rose"] = by_height / by_height.sum()
    for name, axis, source in (
        ("scatter", "tp_bin", "tp" if seas.has("tp") else "likely_tp"),
        ("scatter_tz", "tz_bin", "tz"),
    ):
        if not seas.has(source):
            continue
        period = class_of(getattr(seas, source), settings.period_step)
        shape, fix = [heights, int(period.max()) + 1], "give a wider hs_step or period_step"
        require_at_most("climate", shape[0] * shape[1], _MOST_CELLS, "cells of a diagram", fix)
        spent = counted([height, period], shape, time)
        values[axis] = (settings.period_step * np.arange(shape[1])).round(9)
        values |= {name: counted([height, period], shape), f"{name}_share": spent / spent.sum()}
        for by, (group, size) in groups.items():
            values[f"{by}_{name}"] = counted([group, height, period], [size, *shape])
    return values


def _windows(seas: Observed, settings: WeatherWindows) -> dict[str, Any]:
    limits, durations = np.unique(np.array(settings.hs, float)), np.unique(settings.hours)
    seconds, hs = hourly(seas.seconds, seas.hs, settings.bridge_hours)
    starts, good, waiting = weather_windows(hs, month_of(seconds), limits, durations)
    values: dict[str, Any] = {"window_hs": limits, "window_hours": durations}
    for name, table in (
        ("window_starts", starts[0].T),
        ("window_good", np.moveaxis(good, 2, 0)),
        ("window_share", np.moveaxis(good / np.where(starts > 0, starts, np.nan), 2, 0)),
        ("waiting", np.moveaxis(waiting, 2, 0)),
    ):
        values |= {name: table[12], f"month_{name}": table[:12]}
    return values


def _extremes(
    seas: Observed, groups: dict[str, tuple[Ints, int]], values: xr.Dataset
) -> dict[str, Any]:
    times, storms = to_datetime(seas.seconds), values["storm"].values
    rows = np.searchsorted(times, storms - np.timedelta64(1, "ms")).clip(max=max(times.size - 1, 0))
    if not times.size or not np.allclose(seas.hs[rows], values["storm_hs"]):
        raise SettingError(
            "return_values", "are of other records or another Hs; give these records'"
        )
    ensemble = TailEnsemble.fit(
        values["storm_hs"].values,
        float(values["storm_threshold"]),
        float(values["years_of_data"]),
        int(values.attrs["draws"]),
        int(values.attrs["seed"]),
    )
    peaks = seas.records.sel(time=times[rows], method="nearest")
    found = {"return_period": values["return_period"].values}
    for by, (group, size) in groups.items():
        # A sector is watched whenever the gauge works, and not only while waves come from it.
        time = np.ones(size)
        if by == "month" and "exposure_years" not in values.attrs:
            time = counted([group], [size], seas.interval) / _DAYS
        own = extremes_by_class(values, peaks, ensemble, group[rows], time)
        found |= {f"{by}_{name}": table for name, table in own.items()}
    return found


def _note_columns(result: xr.Dataset, seas: Observed) -> None:
    if "scatter" not in result:
        add_note(
            result, "no_scatter", "The records have no period, so there is no scatter diagram."
        )
    elif not seas.has("tp"):
        text = f"Tp is not measured. In `scatter` it is Tz over {TZ_OVER_TP}, as in JONSWAP."
        add_note(result, "tp_derived", text, variables=["*scatter", "scatter_share"])
    if "sector" not in result:
        if unread := [m.text for m in messages_of(seas.records) if m.code == "direction_unread"]:
            add_warning(result, "no_sectors", f"There are no sectors. {unread[0]}")
        else:
            text = "The records have no direction, so there are no sectors."
            add_note(result, "no_sectors", text)
    elif seas.records.attrs.get("north") == "magnetic":
        text = "The sectors count from magnetic north. For true north, set `declination`."
        add_warning(result, "magnetic_sectors", text, variables=["sector*", "rose"])
    for name, what, column, variables in (
        (
            "scatter",
            "Tp",
            seas.tp if seas.has("tp") else seas.likely_tp,
            ["*scatter", "scatter_share"],
        ),
        ("scatter_tz", "Tz", seas.tz, ["*scatter_tz*"]),
        ("sector_count", "direction", seas.direction, ["sector*", "rose"]),
    ):
        if name in result and (lacking := seas.hs.size - int(result[name].sum())):
            text = f"The tables by {what} omit the {lacking:,} records that have none"
            if lost := seas.high_seas_lacking(np.isfinite(column)):
                text += f", and with them {lost}."
                add_warning(result, "high_seas_omitted", text, variables=variables)
            else:
                say = add_warning if lacking > _MANY_LACKING * seas.hs.size else add_note
                say(result, "column_incomplete", f"{text}.", variables=variables)


def _warn_of_steps(result: xr.Dataset, direction: Floats, sectors: int) -> None:
    """Compass points fill sectors evenly, and about their centres, only in odd numbers."""
    points = np.unique(direction[np.isfinite(direction)].round(1) % 360)
    if points.size < 3:
        return
    count = round(360 / np.quantile(np.diff(points), 0.5, method="lower"))
    if points.size <= count < _FEW_POINTS * sectors and count % (2 * sectors) != sectors:
        fits = count if count <= 36 else "fewer"
        add_warning(
            result,
            "coarse_directions",
            f"The directions come in steps of {360 / count:.3g}°, which do not fit {sectors} "
            "sectors: these hold unequal numbers of steps, or lie off their centres. "
            f"Set `climate.sectors` to {fits}.",
            variables=["sector*", "rose"],
        )


def _warn_of_time(result: xr.Dataset, seas: Observed, windows: WeatherWindows) -> None:
    time = counted([month_of(seas.seconds)], [12], seas.interval)
    if (thin := np.flatnonzero(time < _THIN_MONTH * time.mean())).size:
        months = ", ".join(calendar.month_abbr[i + 1] for i in thin.tolist())
        add_warning(
            result,
            "uneven_seasons",
            f"Some months have under half their share of the data: {months}. "
            "The tables for the whole year are of the time observed, and so lean "
            "towards the other months.",
        )
    zeros = int((seas.records[seas.definition] == 0).sum() - (seas.hs == 0).sum())
    if zeros > _MANY_ZEROS * seas.hs.size:
        add_warning(
            result,
            "calms_omitted",
            f"{zeros:,} records with an Hs of 0 are left out as faults. If they are calms, the "
            "tables are too rough and the windows too few: give them a small height, such as "
            "0.01 m, and raise `quality.max_stuck_hours` above the longest calm.",
        )
    if seas.years < _FEWEST_YEARS:
        add_warning(
            result,
            "short_climate",
            f"The tables rest on {seas.years:.2g} years of data. Years differ much, so "
            f"{_FEWEST_YEARS} or more are advised.",
        )
    few = result["window_starts"].values < _FEW_STARTS * max(seas.interval.sum() / 3600, 1)
    if few.any():
        hours = result["window_hours"].values[few]
        add_warning(
            result,
            "windows_cut",
            f"For windows of {hours[0]} h or more, most of the time observed is too near a gap of "
            f"over {windows.bridge_hours} h to count. Use a longer or more complete series, or "
            "raise `climate.windows.bridge_hours`.",
            variables=["*window*", "*waiting"],
            window_hours=hours,
        )
    add_note(
        result,
        "windows_counted",
        f"Windows are counted on each hour's highest Hs, with gaps of up to {windows.bridge_hours} "
        "h filled. A wait that runs into a longer gap counts as at least that long, and a "
        "statistic is NaN if too many do.",
    )


def _warn_of_observed(result: xr.Dataset, by: str, years: float) -> None:
    """One storm may tower over its class, or be high in a class that it does not peak in."""
    highest = result[f"{by}_statistics"].sel(statistic="max")
    low = (result[f"{by}_hs"].sel(convention="each") < highest) & (
        result["return_period"] > 2 * years
    )
    if low.any():
        own, periods = (
            result[dim].values[low.any(set(low.dims) - {dim})] for dim in (by, "return_period")
        )
        listed = ", ".join(f"{x:g} ({float(highest.sel({by: x})):.3g} m)" for x in own)
        add_warning(
            result,
            "class_below_observed",
            f"A higher sea than the {by}'s own {periods[0]:g}-year Hs was observed in {years:.0f} "
            f"years, in {by} {listed}. Design for no less than what was observed.",
            variables=[name for name in _EXTREMES if name.startswith(by)],
            **{by: own, "return_period": periods},
        )


def _note_extremes(result: xr.Dataset, values: xr.Dataset) -> None:
    inherit(result, values[["hs_ensemble", "hmax_ensemble"]], notes=False, variables=_EXTREMES)
    add_note(
        result,
        "extremes_by_class",
        "Each storm belongs to the sector and the month of its peak. A class has no values if it "
        f"has under {FEWEST_STORMS} storms, or under one in the return period: lower "
        "`storms.threshold`, or use the all-round value.",
    )
    for by in (by for by in ("sector", "month") if f"{by}_hs" in result):
        _warn_of_observed(result, by, float(values["years_of_data"]))
    if "sector_storms" in result:
        total = values.sizes["storm"]
        if lacking := total - int(result["sector_storms"].sum()):
            say = add_warning if lacking > _MANY_LACKING * total else add_note
            text = (
                f"{lacking} of {total} storms have no direction at their peak. They are shared "
                "among the sectors as the others are."
            )
            say(result, "column_incomplete", text, variables=_EXTREMES[:4])
