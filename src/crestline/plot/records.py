"""What a campaign recorded: its heights and periods and its spectra."""

import numpy as np
import xarray as xr
from matplotlib.colors import LogNorm

from crestline.core.arrays import Floats
from crestline.extremes.comparison.validation import hs_definition_of
from crestline.plot.style import MOST_DOTS, Plot, panels, plotted
from crestline.plot.timeline import Timeline, when, zone_for
from crestline.records.common.flags import is_usable
from crestline.records.common.ratios import HS_NAMES
from crestline.records.measured import choose_record

_VALUES_PER_READ = 2**19
_DECADES_SHOWN = 4


@plotted
def record_history(records: xr.Dataset, *, time_zone: str = "UTC") -> Plot:
    """Draw a campaign's wave heights (m) and periods (s) against time.

    Parameters
    ----------
    records
        A campaign's `records.nc`, or the records that `analyse` returns.
    time_zone
        The zone of the times that are shown, as in `Asia/Shanghai` or `+08:00`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        records = crestline.open_result("results/campaigns/buoy/records.nc")
        figure = crestline.plot.record_history(records)
    """
    timeline, usable, time = Timeline.of(records), is_usable(records), records.time.values
    as_dots = time.size <= MOST_DOTS
    caption = "Heights and periods of the usable records. " + (
        "Each stands at its start."
        if as_dots
        else f"Each bar spans the lowest to the highest value in {timeline.width_words}, so every "
        "peak shows." + " Hmax has only its highest." * ("hmax" in records)
    )
    hs, period = hs_definition_of(records), "tm02" if "tm02" in records else "tz"
    figure, (heights, periods) = panels(caption, 2, height=3.9, sharex=True, height_ratios=[3, 2])
    for axes, name, label, marker, colour in (
        (heights, "hmax", "Hmax", "^", "C1"),
        (heights, hs, HS_NAMES[hs], "o", "C0"),
        (periods, "tp", "Tp", "^", "C2"),
        (periods, period, period.title(), "o", "C3"),
    ):
        if name not in records or records[name].isnull().all():
            continue
        values = np.where(usable, records[name].values, np.nan)
        style = {"c": colour, "mew": 0, "label": label}
        if as_dots:
            axes.plot(
                time, values, marker, ms=5.5 if time.size < 100 else 3, clip_on=False, **style
            )
        elif name == "hmax":
            middles = timeline.edges[:-1] + np.diff(timeline.edges) / 2
            axes.plot(middles, timeline.reduce(np.fmax, values), marker, ms=3, **style)
        else:
            ends = (timeline.reduce(end, values).repeat(2) for end in (np.fmin, np.fmax))
            axes.fill_between(timeline.sides, *ends, color=colour, lw=0.3, alpha=0.75, label=label)
    if not usable.all():
        figure.caption += " Ticks along the foot mark rejected records, whose values are left out."
        lost = time[~usable] if as_dots else timeline.edges[np.unique(timeline.column[~usable])]
        foot, where = np.full(lost.size, 0.03), heights.get_xaxis_transform()
        heights.plot(lost, foot, "|k", ms=7, mew=0.8, transform=where, label="rejected")
    for axes, label in ((heights, "Height (m)"), (periods, "Period (s)")):
        axes.set(ylabel=label, ylim=(0, 1.06 * axes.get_ylim()[1]))
    if not periods.has_data():
        periods.set_yticks([])
        periods.text(0.5, 0.5, "No periods are given", ha="center", transform=periods.transAxes)
    figure.align_ylabels()
    timeline.label(periods, zone_for(records, time_zone))
    return figure.legend_below(5)


def summed_spectra(
    records: xr.Dataset, spectra: xr.Dataset, timeline: Timeline
) -> tuple[Floats, Floats]:
    """The sum and the count of the usable densities, by column and frequency."""
    usable, rows = is_usable(records), max(_VALUES_PER_READ // spectra.sizes["freq"], 1)
    total, count = np.zeros((2, timeline.size, spectra.sizes["freq"]))
    for begin in range(0, usable.size, rows):
        part = slice(begin, begin + rows)
        density, column = spectra.variables["efth"][part].values, timeline.column[part]
        known = np.isfinite(density) & usable[part, None]
        firsts = np.flatnonzero(np.diff(column, prepend=-1))
        total[column[firsts]] += np.add.reduceat(np.where(known, density, 0), firsts)
        count[column[firsts]] += np.add.reduceat(known, firsts, dtype=np.int32)
    return total, count


@plotted
def highest_spectrum(records: xr.Dataset, spectra: xr.Dataset, *, time_zone: str = "UTC") -> Plot:
    """Draw the spectrum (m²/Hz) of the highest sea, and the mean of all usable records.

    Parameters
    ----------
    records
        A campaign's `records.nc`, or the records that `analyse` returns.
    spectra
        The campaign's `spectra.nc`.
    time_zone
        The zone of the times that are shown, as in `Asia/Shanghai` or `+08:00`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        records = crestline.open_result("results/campaigns/buoy/records.nc")
        spectra = crestline.open_result("results/campaigns/buoy/spectra.nc")
        figure = crestline.plot.highest_spectrum(records, spectra)
    """
    highest, several = choose_record(records, None), bool(is_usable(records).sum() > 1)
    caption = (
        f"The spectrum of the highest sea{', and the mean of all usable records' * several}. "
        "Energy that is still high at either end means that the band cuts off waves."
    )
    start = when(records.time[highest], zone_for(records, time_zone))
    curves = {f"Highest sea, {start}": spectra["efth"][highest].values}
    if several:
        total, count = summed_spectra(records, spectra, Timeline.of(records))
        curves["Mean"] = total.sum(0) / np.where(count.any(0), count.sum(0), np.nan)
    figure, grid = panels(caption, 1, len(curves), height=2.6, squeeze=False)
    for axes, (title, density) in zip(grid[0], curves.items(), strict=True):
        known = np.isfinite(density)
        axes.plot(spectra["freq"].values[known], density[known])
        axes.set(title=title, xlabel="Frequency (Hz)", ylabel="Density (m²/Hz)", ylim=(0, None))
    return figure


@plotted
def spectra_over_time(records: xr.Dataset, spectra: xr.Dataset, *, time_zone: str = "UTC") -> Plot:
    """Draw a campaign's spectra (m²/Hz) as colours, by time and frequency.

    Parameters
    ----------
    records
        A campaign's `records.nc`, or the records that `analyse` returns.
    spectra
        The campaign's `spectra.nc`.
    time_zone
        The zone of the times that are shown, as in `Asia/Shanghai` or `+08:00`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        records = crestline.open_result("results/campaigns/buoy/records.nc")
        spectra = crestline.open_result("results/campaigns/buoy/spectra.nc")
        figure = crestline.plot.spectra_over_time(records, spectra)
    """
    timeline, frequency = Timeline.of(records), spectra["freq"].values
    caption = (
        "The spectra of the usable records over time"
        + (f", as means over {timeline.width_words}" if timeline.is_binned else "")
        + ". White is time with no usable record. Swell is at the foot, and wind sea above it."
    )
    total, count = summed_spectra(records, spectra, timeline)
    mean = total / np.where(count, count, np.nan)
    top = float(np.nanmax(mean))
    half = np.gradient(frequency) / 2 if frequency.size > 1 else frequency
    rims = np.r_[frequency[0] - half[0], frequency + np.append(np.diff(frequency) / 2, half[-1])]
    floor = top / 10**_DECADES_SHOWN
    figure, axes = panels(caption, height=3)
    axes.grid(False)
    shown = np.maximum(mean.T, floor)
    mesh = axes.pcolormesh(timeline.edges, rims, shown, norm=LogNorm(floor, top), rasterized=True)
    figure.colorbar(mesh, label="Density (m²/Hz)", extend="min", pad=0.015)
    axes.set_ylabel("Frequency (Hz)")
    timeline.label(axes, zone_for(records, time_zone))
    return figure
