"""Return values against the observed storms, and the diagnostics of their threshold."""

import numpy as np
import xarray as xr
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter

from crestline.errors import CrestlineError
from crestline.extremes.long_term.variables import ANNUAL_FITS
from crestline.plot.style import GREY, Plot, panels, plotted
from crestline.records.common.ratios import HS_NAMES


@plotted
def return_curves(values: xr.Dataset) -> Plot:
    """Draw return values (m) with their intervals, against the observed storms.

    The storms stand at the plotting positions of Gringorten (1963).

    Parameters
    ----------
    values
        A campaign's `return_values.nc`, or the result of `return_values`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        values = crestline.open_result("results/campaigns/buoy/return_values.nc")
        figure = crestline.plot.return_curves(values)
    """
    caption = (
        "Return values with their intervals, against the largest value observed in each storm. "
        "The curves are of the single tail. "
        "A gauge records only part of the time, so its maxima should follow the dashed curve; "
        "the solid one counts every wave."
    )
    known, years = values.dropna("return_period", subset=["hs"]), float(values["years_of_data"])
    if not known.sizes["return_period"]:
        raise CrestlineError("There are no return values to draw; the dataset's warnings say why")
    asked = known["return_period"].values
    curves = values.sel(curve_period=slice(None, max(2 * asked.max(), 1.3 * years)))
    period = curves["curve_period"].values
    labels = {"hs": HS_NAMES[values.attrs["hs_definition"]], "hmax": "Hmax", "crest": "Crest"}
    labels = {
        name: label for name, label in labels.items() if name == "hs" or known[name].notnull().any()
    }
    figure, (row,) = panels(caption, 1, len(labels), height=3.7, squeeze=False)
    for axes, (name, label) in zip(row, labels.items(), strict=True):
        axes.plot(period, curves[f"curve_{name}"], "C0", label="fit")
        if (recorded := f"curve_{name}_recorded") in curves:
            axes.plot(period, curves[recorded], "--C2", label="fit, as recorded")
        if f"storm_{name}" in values:
            ranked = np.sort(values[f"storm_{name}"].dropna("storm"))[::-1]
            # Gringorten's position, which suits tails like these.
            at = years / (np.arange(ranked.size) + 0.56)
            axes.plot(at[at > 0.25], ranked[at > 0.25], "k.", ms=3, label="observed storms")
        # Results of earlier releases have only the single tail.
        own = f"{name}_ensemble" if f"{name}_ensemble" in known else name
        axes.vlines(asked, known[f"{own}_low"], known[f"{own}_high"], color="C1")
        words = "return value" if own == name else "estimate over all tails"
        axes.plot(asked, known[own], "sC1", label=words)
        axes.set(xscale="log", xlabel="Return period (years)", ylabel=f"{label} (m)")
        if period.max() < 100 * period.min():
            axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axes.xaxis.set_minor_formatter(NullFormatter())
    return figure.legend_below(4, row[:2][-1])


@plotted
def threshold_diagnostics(values: xr.Dataset) -> Plot:
    """Draw how the mean excess, the tail's shape and the return values vary with the threshold.

    Parameters
    ----------
    values
        A campaign's `return_values.nc`, or the result of `return_values`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        values = crestline.open_result("results/campaigns/buoy/return_values.nc")
        figure = crestline.plot.threshold_diagnostics(values)
    """
    caption = (
        "Diagnostics of the threshold; the dashed line is the one in use. Above a good threshold "
        "the mean excess is a straight line, and the shape and the return values are steady."
    )
    hs, years = HS_NAMES[values.attrs["hs_definition"]], f"{float(values['trial_period']):.3g}-year"
    labels = {
        "mean_excess": "Mean excess (m)",
        "shape": "Shape of the tail",
        "hs": f"{years} {hs} (m)",
        "hmax": f"{years} Hmax (m)",
    }
    u, low, high = (values[f"threshold{end}"].values for end in ("", "_shape_low", "_shape_high"))
    figure, grid = panels(caption, 2, 2, height=4.2, sharex=True)
    grid[0, 1].fill_between(u, low, high, alpha=0.2, lw=0)
    for axes, (name, label) in zip(grid.flat, labels.items(), strict=True):
        axes.plot(u, values[f"threshold_{name}"], "o-")
        axes.axvline(float(values["storm_threshold"]), color=GREY, ls="--")
        axes.set_ylabel(label)
        axes.set_visible(bool(values[f"threshold_{name}"].notnull().any()) or name != "hmax")
    figure.supxlabel(f"Threshold of {hs} (m)", size="medium")
    return figure


@plotted
def storm_quantiles(values: xr.Dataset) -> Plot:
    """Draw each storm's peak Hs (m) against what the tails expect of a storm of its rank.

    Parameters
    ----------
    values
        A campaign's `return_values.nc`, or the result of `return_values`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        values = crestline.open_result("results/campaigns/buoy/return_values.nc")
        figure = crestline.plot.storm_quantiles(values)
    """
    hs = HS_NAMES[values.attrs["hs_definition"]]
    caption = (
        "Quantile plot of the storms' peaks against the ensemble of tails. They should follow the "
        f"line, mostly within the {values.attrs['confidence']:.0%} band. Peaks that flatten out "
        "suggest a ceiling or lost storms; peaks that bend up, a second kind of storm."
    )
    storms = values[[f"storm_{x}" for x in ("hs", "expected", "expected_low", "expected_high")]]
    observed, expected, low, high = storms.sortby("storm_expected").to_array().values
    figure, axes = panels(caption, height=3.8)
    axes.fill_between(expected, low, high, alpha=0.2, lw=0)
    axes.plot(expected, expected, "C0")
    axes.plot(expected, observed, "k.")
    axes.set(xlabel=f"Expected peak {hs} (m)", ylabel=f"Observed peak {hs} (m)")
    return figure


@plotted
def annual_maxima(values: xr.Dataset) -> Plot:
    """Draw each year's largest Hs (m), and the three distributions that are fitted to them.

    Parameters
    ----------
    values
        A `return_values.nc`, or the result of `return_values` or `annual_return_values`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        values = crestline.open_result("results/annual_maxima/port/return_values.nc")
        figure = crestline.plot.annual_maxima(values)
    """
    hs, used = HS_NAMES[values.attrs["hs_definition"]], values["annual_used"].values > 0
    caption = (
        f"Each year's largest {hs}, and the fits to them. The m-th highest of n years stands at a "
        "return period of (n + 1)/m. Where the curves part, the years cannot tell which is right."
    )
    figure, (left, right) = panels(caption, 1, 2, height=3.6, sharey=True)
    years, maxima = values["year"].values, values["annual_maximum"].values
    left.plot(years[used], maxima[used], "ko", label="annual maxima")
    if np.isfinite(maxima[~used]).any():
        left.plot(years[~used], maxima[~used], "x", color=GREY, label="left out")
    left.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    left.set(xlabel="Year", ylabel=f"{hs} (m)")
    longest = 1.3 * max(float(values["return_period"].max()), used.sum())
    curves = values["annual_curve"].sel(curve_period=slice(None, longest))
    for (fit, label), style in zip(ANNUAL_FITS.items(), ("-", "--", "-."), strict=True):
        right.plot(curves["curve_period"], curves.sel(annual_fit=fit), style, label=label)
    right.plot((used.sum() + 1) / np.arange(used.sum(), 0, -1), np.sort(maxima[used]), "ko")
    right.set(xscale="log", xlabel="Return period (years)")
    return figure.legend_below(5)
