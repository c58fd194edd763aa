"""A design's N-year loads, its air gap, and its fatigue."""

import numpy as np
import xarray as xr

from crestline.plot.loads import LOADS
from crestline.plot.style import GREY, Plot, blank, panels, plotted
from crestline.plot.units import scaled_unit

METHODS = {"storms": "Storms", "contour": "Contour", "regular_wave": "Regular wave"}
_SHOWN_SHARE = 0.995


@plotted
def loads_by_return_period(design: xr.Dataset) -> Plot:
    """Draw a design's base shear and overturning moment against the return period.

    Parameters
    ----------
    design
        A design's `design.nc`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        design = crestline.open_result("results/designs/uls/design.nc")
        figure = crestline.plot.loads_by_return_period(design)
    """
    caption = (
        f"The loads by the three methods. Shading is the storms' {design.confidence:.0%} interval. "
        "Dots are each storm's most probable largest load. They lie below the line, since a "
        "storm's true largest often exceeds that."
    )
    figure, row = panels(caption, 1, 2, height=3.6)
    for axes, (name, words) in zip(row, LOADS.items(), strict=True):
        load = design.sel(quantity=name)
        scale, unit = scaled_unit(float(load["load"].max()), str(load["quantity_unit"].item()))
        along, periods = load["curve_period"].values, load["return_period"].values
        modes = np.sort(load["storm_load"].values)[::-1] / scale
        seen = float(design["years_of_data"]) / np.arange(1, modes.size + 1)
        shown = seen >= along[0]
        axes.fill_between(
            along, load["curve_load_low"] / scale, load["curve_load_high"] / scale, alpha=0.25, lw=0
        )
        axes.semilogx(along, load["curve_load"] / scale, "C0")
        axes.plot(seen[shown], modes[shown], ".", color=GREY, ms=4, label="Each storm")
        for (method, label), style in zip(METHODS.items(), ("C0o", "C1s", "C2^"), strict=True):
            axes.plot(periods, load["load"].sel({"method": method}) / scale, style, label=label)
        axes.set(xlabel="Return period (years)", ylabel=f"{words} ({unit})", ylim=(0, None))
    return figure.legend_below(4, axes)


@plotted
def crest_and_deck(design: xr.Dataset) -> Plot:
    """Draw the level of the N-year crest (m), and that of the deck.

    Parameters
    ----------
    design
        A design's `design.nc`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        design = crestline.open_result("results/designs/uls/design.nc")
        figure = crestline.plot.crest_and_deck(design)
    """
    caption = f"The crest on the highest still water, with its {design.confidence:.0%} interval."
    figure, axes = panels(caption, height=2.8)
    periods, raised = design["crest_period"], design["crest_level"] - design["crest"]
    axes.fill_between(
        periods, design["crest_low"] + raised, design["crest_high"] + raised, alpha=0.25, lw=0
    )
    axes.semilogx(periods, design["crest_level"], "o-", label="Crest")
    if "deck_level" in design:
        axes.axhline(float(design["deck_level"]), color="k", ls="--", label="Deck")
    axes.set(xlabel="Return period (years)", ylabel="Level z (m)", ylim=(0, None))
    return figure.legend_below(2)


@plotted
def damage_by_sea(fatigue: xr.Dataset) -> Plot:
    """Draw which sea states and directions do the fatigue damage, in per cent.

    Parameters
    ----------
    fatigue
        A design's `fatigue.nc`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        fatigue = crestline.open_result("results/designs/uls/fatigue.nc")
        figure = crestline.plot.damage_by_sea(fatigue)
    """
    has_sectors = "sector" in fatigue.coords
    caption = f"The share of the damage in each class of sea, for {fatigue.shares_of}."
    figure = blank(
        caption + " Right: by the direction that the waves come from." * has_sectors, 3.6
    )
    axes = figure.add_subplot(1, 1 + has_sectors, 1)
    share = 100 * fatigue["damage_share"].where(fatigue["time_share"] > 0)
    hs, tp = (
        np.append(x, 2 * x[-1] - x[-2] if x.size > 1 else 0.5)
        for x in (share["hs_bin"].values, share["tp_bin"].values)
    )
    figure.colorbar(axes.pcolormesh(tp, hs, share, cmap="YlGnBu", vmin=0), label="Damage (%)")
    longest = tp[1:][np.searchsorted(fatigue["time_share"].sum("hs_bin").cumsum(), _SHOWN_SHARE)]
    axes.set(xlabel="Tp (s)", ylabel="Hm0 (m)", xlim=(0, longest + 2))
    if has_sectors:
        axes, bearing = figure.add_subplot(1, 2, 2), fatigue["sector"].values
        for name, shift, colour in (("damage", -9, "C0"), ("time", 9, GREY)):
            axes.bar(
                bearing + shift,
                100 * fatigue[f"sector_{name}_share"],
                18,
                color=colour,
                label=name.title(),
            )
        axes.set(xlabel="Waves from (°)", ylabel="Share (%)", xticks=bearing[::2])
        axes.legend()
    return figure


@plotted
def damage_round_pile(fatigue: xr.Dataset) -> Plot:
    """Draw a pile's damage a year round its section, at each level.

    Parameters
    ----------
    fatigue
        The `fatigue.nc` of a design whose `fatigue` has a `wall_thickness`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        fatigue = crestline.open_result("results/designs/pile/fatigue.nc")
        figure = crestline.plot.damage_round_pile(fatigue)
    """
    figure, axes = panels(
        "The counted damage round the pile. Opposite points have the same.", height=3
    )
    bearings = np.append(fatigue["point"], 180)
    for z, row in zip(
        fatigue["z"].values, fatigue["damage"].sel(estimate="counted").values, strict=True
    ):
        axes.plot(bearings, np.append(row, row[0]), "o-", ms=3, label=f"z = {z:g} m")
    axes.set(
        xlabel="Bearing of the point (°)",
        ylabel="Damage a year",
        xticks=range(0, 181, 30),
        ylim=(0, None),
    )
    return figure.legend_below(5)
