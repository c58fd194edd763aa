"""Return values against the observed storms, and the diagnostics of their threshold."""

import numpy as np
import xarray as xr
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from crestline.errors import CrestlineError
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
        axes.vlines(asked, known[f"{name}_low"], known[f"{name}_high"], color="C1")
        axes.plot(asked, known[name], "sC1", label="return value")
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
