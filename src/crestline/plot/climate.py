"""A site's wave climate: scatter diagrams, the rose, months, windows, and extremes by class."""

import calendar
import math
from typing import Any

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.colors import LogNorm
from matplotlib.ticker import MaxNLocator

from crestline.climate.classes import STATISTICS
from crestline.core.checks import require_choice
from crestline.core.messages import messages_of
from crestline.errors import CrestlineError
from crestline.plot.style import GREY, Plot, blank, panels, plotted, spread
from crestline.records.common.ratios import HS_NAMES

MONTHS = list(calendar.month_abbr)[1:]
_ROSE_CLASSES = 6
_MOST_PANELS = 4


def class_labels(climate: xr.Dataset, by: str) -> list[str]:
    return MONTHS if by == "month" else [f"{centre:.4g}°" for centre in climate["sector"].values]


def measured_scatter(climate: xr.Dataset) -> tuple[str, str]:
    """The variable and the period of the diagram to show. Tp may be derived, and Tz never is."""
    is_derived = any(note.code == "tp_derived" for note in messages_of(climate, "note"))
    return ("scatter_tz", "Tz") if is_derived and "scatter_tz" in climate else ("scatter", "Tp")


@plotted
def scatter_diagram(climate: xr.Dataset, *, by: str | None = None) -> Plot:
    """Draw the number of records in each class of Hs (m) and period (s).

    Parameters
    ----------
    climate
        A campaign's `climate.nc`, or the result of `wave_climate`.
    by
        "sector" or "month", for a small diagram of each.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        climate = crestline.open_result("results/campaigns/buoy/climate.nc")
        figure = crestline.plot.scatter_diagram(climate, by="month")
    """
    if by is not None:
        require_choice("by", by, ("sector", "month"))
    name, period = measured_scatter(climate)
    table, hs = climate[f"{by}_{name}" if by else name], HS_NAMES[climate.attrs["hs_definition"]]
    counts, titles = (table.values, class_labels(climate, by)) if by else (table.values[None], [""])
    y = climate.attrs["hs_step"] * np.arange(counts.shape[1] + 1)
    x = climate.attrs["period_step"] * np.arange(counts.shape[2] + 1)
    columns = min(len(titles), 4 if len(titles) <= 16 else 6)
    rows = math.ceil(len(titles) / columns)
    caption = f"The number of records in each class of {hs} and {period}"
    caption += {"sector": ", by the sector that the waves come from", "month": ", by month"}.get(
        by or "", ""
    )
    height = 0.6 + 1.5 * rows if by else 4.2
    options = {"sharex": True, "sharey": True, "squeeze": False}
    figure, grid = panels(f"{caption}.", rows, columns, height=height, **options)
    scale = LogNorm(1, max(counts.max(), 10))
    for axes, own, title in zip(grid.flat, counts, titles, strict=False):
        mesh = axes.pcolormesh(x, y, np.ma.masked_equal(own, 0), norm=scale, rasterized=True)
        axes.set_title(title)
    for axes in grid.flat[len(titles) :]:
        axes.set_visible(False)
    figure.colorbar(mesh, ax=grid, label="Records", aspect=30)
    figure.supxlabel(f"{period} (s)", size="medium")
    figure.supylabel(f"{hs} (m)", size="medium")
    return figure


@plotted
def wave_rose(climate: xr.Dataset) -> Plot:
    """Draw the share of the time for which waves come from each sector, by class of Hs (m).

    Parameters
    ----------
    climate
        A campaign's `climate.nc`, or the result of `wave_climate`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        climate = crestline.open_result("results/campaigns/buoy/climate.nc")
        figure = crestline.plot.wave_rose(climate)
    """
    if "rose" not in climate:
        raise CrestlineError("There is no rose to draw, as the records have no direction")
    caption = "Where the waves come from, in percent of all the time that has a direction."
    figure, hs = blank(caption, 4.2), HS_NAMES[climate.attrs["hs_definition"]]
    axes: Any = figure.add_subplot(projection="polar")
    # The last class takes the rare seas, which would be too thin to see.
    common = max(int((climate["exceedance"] > 0.005).sum()), 1)
    first = np.arange(0, common, math.ceil(common / _ROSE_CLASSES))
    shares, edges = (
        100 * np.add.reduceat(climate["rose"].values, first, axis=1),
        climate["hs_bin"].values[first],
    )
    theta, colours = (
        np.radians(climate["sector"].values),
        colormaps["cividis"].resampled(first.size),
    )
    for i, low in enumerate(edges):
        label = f"{low:g} to {edges[i + 1]:g}" if i + 1 < edges.size else f"{low:g} or more"
        width, bottom = 0.9 * 2 * np.pi / theta.size, shares[:, :i].sum(axis=1)
        axes.bar(theta, shares[:, i], width, bottom, color=colours(i), label=label)
    axes.set(theta_zero_location="N", theta_direction=-1)
    axes.set_thetagrids(range(0, 360, 45), ["N", "NE", "E", "SE", "S", "SW", "W", "NW"])
    axes.set_rlabel_position(np.degrees(theta[shares.sum(axis=1).argmin()]))
    axes.yaxis.set_major_locator(MaxNLocator(4))
    axes.yaxis.set_major_formatter("{x:g}%")
    axes.legend(title=f"{hs} (m)", loc="center left", bbox_to_anchor=(1.15, 0.5))
    return figure


@plotted
def monthly_climate(climate: xr.Dataset) -> Plot:
    """Draw the statistics of Hs (m) by month, and how often each Hs is exceeded.

    Parameters
    ----------
    climate
        A campaign's `climate.nc`, or the result of `wave_climate`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        climate = crestline.open_result("results/campaigns/buoy/climate.nc")
        figure = crestline.plot.monthly_climate(climate)
    """
    hs = HS_NAMES[climate.attrs["hs_definition"]]
    caption = f"Left: {hs} through the year. Right: the share of the time at or above each {hs}."
    figure, (left, right) = panels(caption, 1, 2, height=3.6)
    for name, label in STATISTICS.items():
        left.plot(range(12), climate["month_statistics"].sel(statistic=name), "o-", label=label)
    left.set_xticks(range(12), [month[0] for month in MONTHS])
    left.set(xlabel="Month", ylabel=f"{hs} (m)", ylim=(0, None))
    by_month = 100 * climate["month_exceedance"].where(lambda share: share > 0)
    lines = right.plot(climate["hs_bin"], by_month.T, color=GREY, lw=0.6)
    lines[0].set_label("each month")
    right.plot(climate["hs_bin"], 100 * climate["exceedance"], "k", label="whole year")
    right.set(yscale="log", xlabel=f"{hs} (m)", ylabel="Time (%)")
    right.legend()
    return figure.legend_below(5, left)


@plotted
def weather_windows(climate: xr.Dataset) -> Plot:
    """Draw by month the chance that an operation can start at once, and the mean wait (days).

    Parameters
    ----------
    climate
        A campaign's `climate.nc`, or the result of `wave_climate`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        climate = crestline.open_result("results/campaigns/buoy/climate.nc")
        figure = crestline.plot.weather_windows(climate)
    """
    hs = HS_NAMES[climate.attrs["hs_definition"]]
    shown = climate.isel(
        {n: spread(climate.sizes[n], _MOST_PANELS) for n in ("window_hs", "window_hours")}
    )
    caption = (
        f"Weather windows by month: the share of the hours from which {hs} stays below a limit "
        "for long enough, and the mean wait for such an hour. A wait is left out where too many "
        "ran into gaps."
    )
    options = {"sharex": True, "sharey": "row", "squeeze": False}
    figure, grid = panels(caption, 2, shown.sizes["window_hours"], height=4.6, **options)
    for (top, bottom), hours in zip(grid.T, shown["window_hours"].values, strict=True):
        for limit in shown["window_hs"].values:
            own = shown.sel(window_hs=limit, window_hours=hours)
            top.plot(100 * own["month_window_share"], ".-", label=f"{hs} below {limit:g} m")
            bottom.plot(own["month_waiting"].sel(wait="mean") / 24, ".-")
        top.set(title=f"{hours} hours", ylim=(-2, 102))
        bottom.set_xticks(range(12), [month[0] for month in MONTHS])
    grid[0, 0].set_ylabel("Good starts (%)")
    grid[1, 0].set_yscale("symlog", linthresh=1)
    grid[1, 0].yaxis.set_major_formatter("{x:g}")
    grid[1, 0].set(ylabel="Mean wait (days)", ylim=(0, None))
    return figure.legend_below(_MOST_PANELS, grid[0, 0])


@plotted
def extremes_by_class(climate: xr.Dataset) -> Plot:
    """Draw the longest return period's Hs (m) by month and by sector, with both conventions.

    Parameters
    ----------
    climate
        The `climate.nc` of a campaign with `return_periods`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        climate = crestline.open_result("results/campaigns/buoy/climate.nc")
        figure = crestline.plot.extremes_by_class(climate)
    """
    kinds = [by for by in ("month", "sector") if has_extremes(climate, by)]
    if not kinds:
        raise CrestlineError("No month or sector has return values to draw; the notes say why")
    known = climate[f"{kinds[0]}_hs"].dropna("return_period", how="all")
    years, hs = float(known["return_period"][-1]), HS_NAMES[climate.attrs["hs_definition"]]
    caption = (
        f"The {years:g}-year {hs} of the storms that peak in each class, with its interval. A "
        "design that must hold in all classes together takes the combined value. A class with "
        "too few storms has only its highest observed sea."
    )
    figure, (row,) = panels(caption, 1, len(kinds), height=3.6, sharey=True, squeeze=False)
    for axes, by in zip(row, kinds, strict=True):
        own, labels = climate.sel(return_period=years), class_labels(climate, by)
        each, x = own.sel(convention="each"), np.arange(len(labels))
        axes.vlines(x, each[f"{by}_hs_low"], each[f"{by}_hs_high"], color="C0")
        axes.plot(x, each[f"{by}_hs"], "oC0", label=f"{years:g} years in each")
        axes.plot(x + 0.2, own[f"{by}_hs"].sel(convention="combined"), "sC1", label="combined")
        axes.plot(
            x - 0.2, own[f"{by}_statistics"].sel(statistic="max"), "kx", label="highest observed"
        )
        every = math.ceil(x.size / 12)
        axes.set_xticks(x[::every], labels[::every], rotation=45)
        axes.set_xlabel("Month" if by == "month" else "Sector that the waves come from")
    row[0].set(ylabel=f"{hs} (m)", ylim=(0, None))
    return figure.legend_below(3, row[0])


def has_extremes(climate: xr.Dataset, by: str) -> bool:
    return f"{by}_hs" in climate and bool(climate[f"{by}_hs"].notnull().any())
