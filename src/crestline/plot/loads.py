"""Loads in a random sea: their tails, their profiles, a response, a series and a set's history."""

import math

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from crestline.core.arrays import Floats
from crestline.loads.morison import RESULTANTS
from crestline.loads.statistics.history import targets
from crestline.plot.style import GREY, Plot, blank, panels, plotted
from crestline.plot.timeline import label_times, zone_for
from crestline.plot.units import scaled_unit, storm_unit

LOADS = {"shear": "Base shear", "moment": "Overturning moment"}
MODELS = {"nonlinear": "nonlinear", "gaussian": "linearised Gaussian", "hermite": "Hermite"}
FORCES = {
    "inertia": "inertia",
    "drag_linearised": "linearised drag",
    "drag": "true drag",
    "total": "total",
}
RESPONSES = {
    "oscillator": "Oscillator's displacement",
    "cantilever_top": "Cantilever's top",
    "cantilever_shear": "Shear at the fixity",
    "cantilever_moment": "Moment at the fixity",
    "roll": "Roll",
    "pitch": "Pitch",
}
_AT_NODES = {"displacement": "m", "restoring_force": "N", "damping_force": "N"}
_WAVES_SHOWN = 12


@plotted
def load_tails(load: xr.Dataset) -> Plot:
    """Draw how often a load is exceeded, and the distribution of its largest value in a storm.

    Parameters
    ----------
    load
        A load's `pile.nc`, `frame.nc` or `morison.nc`. Select one `quantity` or one level `z`;
        otherwise it draws the moment, or the most loaded level.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        load = crestline.open_result("results/loads/leg/pile.nc")
        figure = crestline.plot.load_tails(load)
    """
    if "direction" in load.dims:
        load = load.sel(direction=float(load["envelope_direction"].sel(quantity="moment")))
    if "quantity" in load.dims:
        load = load.sel(quantity="moment")
    if "quantity" in load.coords:
        name, unit = (str(load[key].item()) for key in ("quantity", "quantity_unit"))
        words = LOADS.get(name, name.replace("_", " ").capitalize())
        subject = words
    else:
        load = most_loaded(load) if "z" in load.dims else load
        words, unit, subject = "Force", "N/m", f"The total force at z = {float(load['z']):g} m"
    caption = (
        f"{subject}. Left: the share of the time for which it is exceeded, with the waves "
        "(positive) and against them. Right: the probability that the storm's largest, either way, "
        "exceeds it. Shading is two standard errors of sampling."
    )
    if "direction" in load.coords:
        caption = (
            f"{subject}, in waves from {float(load['direction']):.4g}°. Left: the share of the "
            "time for which it is exceeded. Right: the probability that the storm's largest "
            "exceeds it. Shading is two standard errors of sampling."
        )
    scale, unit = storm_unit(load, unit)
    figure, (in_time, in_storm) = panels(caption, 1, 2, width_ratios=[3, 2])
    for tail, sign in (("positive", 1), ("negative", -1)):
        _curves(in_time, load.sel(tail=tail), "model_exceeded", "probability", sign / scale)
    _curves(in_storm, load.sel(tail="absolute"), "maximum_exceeded", "risk", 1 / scale)
    in_time.set(xlabel=f"{words} ({unit})", ylabel="Share of the time exceeded", ylim=(1e-7, 1))
    in_storm.set(xlabel=f"Largest in the storm ({unit})", ylabel="Probability exceeded")
    return figure.legend_below(3, in_storm)


def most_loaded(morison: xr.Dataset) -> xr.Dataset:
    """The level with the largest expected force."""
    expected = morison["maximum_mean"].sel(model="nonlinear", tail="absolute").fillna(0)
    return morison.isel(z=int(expected.values.argmax()))


def _curves(axes: Axes, load: xr.Dataset, name: str, along: str, factor: float) -> None:
    for (model, words), style in zip(MODELS.items(), ("C0-", "C1--", "C2-."), strict=True):
        if model == "nonlinear" or load[name].sel(model=model).notnull().any():
            axes.semilogy(factor * load[name].sel(model=model), load[along], style, label=words)
    middle, reach = factor * load[name].sel(model="nonlinear"), 2 * factor * load[f"{name}_error"]
    axes.fill_betweenx(load[along], middle - reach, middle + reach, color="C0", alpha=0.3, lw=0)


@plotted
def forces_over_depth(morison: xr.Dataset) -> Plot:
    """Draw the statistics of the force per metre against depth.

    Parameters
    ----------
    morison
        A load's `morison.nc`, or the result of `morison_statistics`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        morison = crestline.open_result("results/loads/leg/morison.nc")
        figure = crestline.plot.forces_over_depth(morison)
    """
    caption = (
        "The forces against depth. A Gaussian force would have zero skewness and excess kurtosis. "
        "Linearised drag has the shape of the velocity, and inertia that of the acceleration."
    )
    figure, (*row, last) = panels(caption, 1, 4, sharey=True)
    z, (scale, unit) = morison["z"].values, storm_unit(morison, "N/m")
    labels = {"std": f"σ ({unit})", "skewness": "Skewness", "excess_kurtosis": "Excess kurtosis"}
    for axes, (name, label) in zip(row, labels.items(), strict=True):
        axes.axvline(0, color=GREY, lw=0.8)
        for force, style in zip(FORCES, ("C5o-", "C4s-", "C3^-", "C0D-"), strict=True):
            values = morison[name].sel(force=force) / (scale if name == "std" else 1)
            axes.plot(values.round(9), z, style, label=FORCES[force] if axes is row[0] else None)
        axes.set_xlabel(label)
    expected = morison["maximum_mean"].sel(tail="absolute") / scale
    last.axvline(0, color=GREY, lw=0.8)
    last.plot(expected.sel(model="nonlinear"), z, "C0D-")
    last.plot(expected.sel(model="gaussian"), z, "C1x--", label="total, Gaussian")
    last.set_xlabel(f"Expected largest ({unit})")
    reach = max(-z.min(), 1e-3)
    row[0].set(ylabel="Level z (m)", ylim=(-1.1 * reach, 0.04 * reach))
    return figure.legend_below(5)


@plotted
def pile_profile(pile: xr.Dataset) -> Plot:
    """Draw the force along a pile at its largest shear, and the spectra of its loads.

    Parameters
    ----------
    pile
        A load's `pile.nc`, or the result of `pile_statistics`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        pile = crestline.open_result("results/loads/leg/pile.nc")
        figure = crestline.plot.pile_profile(pile)
    """
    caption = (
        "Left: the force against depth at the instant of the storm's largest shear with the waves, "
        "on average, up to the surface. Right: the spectra of the linearised loads."
    )
    figure = blank(caption, 3.8)
    profile, *spectra = figure.subplot_mosaic("ps;pm").values()
    scale, unit = scaled_unit(float(abs(pile["profile_force"]).max()), "N/m")
    profile.axhline(0, color=GREY, lw=0.8)
    profile.axvline(0, color=GREY, lw=0.8)
    profile.plot(pile["profile_force"] / scale, pile["profile_z"], "o-", ms=3, label="at the peak")
    profile.plot(pile["force_std"] / scale, pile["z"], "--", label="σ, linearised")
    profile.set(xlabel=f"Force ({unit})", ylabel="Level z (m)")
    profile.legend(loc="lower right")
    for axes, (name, base_unit) in zip(spectra, RESULTANTS.items(), strict=True):
        scale, unit = scaled_unit(4 * float(pile["linear_std"].sel(quantity=name)), base_unit)
        axes.plot(pile["omega"], pile[f"{name}_spectrum"] / scale**2)
        axes.set(ylabel=f"{name.capitalize()}\n(({unit})² s/rad)", ylim=(0, None))
    axes.set_xlabel("Angular frequency (rad/s)")
    return figure


@plotted
def response_spectra(response: xr.Dataset) -> Plot:
    """Draw the spectrum of each linear response.

    Parameters
    ----------
    response
        A load's `response.nc`, or the result of `response_statistics`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        response = crestline.open_result("results/loads/leg/response.nc")
        figure = crestline.plot.response_spectra(response)
    """
    caption = "The spectra of the response. A dashed line marks a natural frequency in the band."
    count = response.sizes["quantity"]
    columns = min(count, 2 if count == 4 else 3)
    lines = math.ceil(count / columns)
    figure = blank(caption, 0.4 + 2.2 * lines)
    for place, name in enumerate(response["quantity"].values, 1):
        row, axes = response.sel(quantity=name), figure.add_subplot(lines, columns, place)
        scale, unit = storm_unit(row, str(row["quantity_unit"].values))
        axes.plot(row["omega"], row["spectrum"] / scale**2)
        axes.set(xlabel="ω (rad/s)", ylabel=f"({unit})² s/rad", title=RESPONSES[name])
        axes.set(xlim=axes.get_xlim(), ylim=(0, None))
        axes.axvline(math.tau / float(row["natural_period"]), color=GREY, ls="--", lw=0.8)
    return figure


@plotted
def cantilever_response(response: xr.Dataset) -> Plot:
    """Draw a cantilever's displacement and forces, node by node.

    Parameters
    ----------
    response
        The `response.nc` of a load that has a `cantilever`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        response = crestline.open_result("results/loads/leg/response.nc")
        figure = crestline.plot.cantilever_response(response)
    """
    caption = "The cantilever, node by node: the standard deviation and the expected largest."
    figure, row = panels(caption, 1, 3, height=3.2, sharey=True)
    for axes, (name, base_unit) in zip(row, _AT_NODES.items(), strict=True):
        scale, unit = scaled_unit(np.max(response[f"{name}_maximum_mean"].values), base_unit)
        axes.axhline(0, color=GREY, lw=0.8)
        for end, label, style in (("maximum_mean", "expected largest", "o-"), ("std", "σ", "s--")):
            axes.plot(response[f"{name}_{end}"] / scale, response["z"], style, ms=3, label=label)
        axes.set_xlabel(f"{name.replace('_', ' ').capitalize()} ({unit})")
        axes.locator_params(axis="x", nbins=4)
    row[0].set_ylabel("Level z (m)")
    return figure.legend_below(2, row[0])


def main_load(series: xr.Dataset) -> tuple[str, Floats, str]:
    """The name, values and unit of the base shear, or else of the force where it is greatest."""
    if "shear" in series:
        words, unit, load = "Base shear", "N", series["shear"].values
    else:
        level = series.isel(z=int(abs(series["inline_force"]).max("time").values.argmax()))
        words, unit = f"Force at z = {float(level['z']):g} m", "N/m"
        load = level["inline_force"].values
    scale, unit = scaled_unit(abs(load).max(), unit)
    return words, load / scale, unit


@plotted
def load_series(series: xr.Dataset) -> Plot:
    """Draw a simulated elevation (m) and load around the largest load.

    Parameters
    ----------
    series
        A load's `series.nc`, or the result of `simulate_loads`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        series = crestline.open_result("results/loads/leg/series.nc")
        figure = crestline.plot.load_series(series)
    """
    words, load, unit = main_load(series)
    time, elevation, peak = series["elapsed"].values, series["elevation"].values, abs(load).argmax()
    waves = max(np.count_nonzero(np.diff(elevation > 0)) / 2, 1)
    reach = max(int(_WAVES_SHOWN / 2 * time.size / waves), 8)
    shown = slice(max(peak - reach, 0), peak + reach)
    caption = "One realisation, round its largest load."
    figure, (above, below) = panels(caption, 2, height=3.6, sharex=True)
    above.plot(time[shown], elevation[shown])
    below.plot(time[shown], load[shown], color="C1")
    for axes in (above, below):
        axes.axvline(time[peak], color=GREY, lw=0.8)
    above.set_ylabel("Elevation (m)")
    below.set(xlabel="Time (s)", ylabel=f"{words}\n({unit})")
    return figure


@plotted
def load_by_sea_state(history: xr.Dataset, *, time_zone: str = "UTC") -> Plot:
    """Draw the expected largest load in each sea state of a set, and mark the governing one.

    Parameters
    ----------
    history
        A load's `history.nc`, or the result of `load_history`.
    time_zone
        The zone of the times that are shown, as in `Asia/Shanghai` or `+08:00`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        history = crestline.open_result("results/loads/leg/history.nc")
        figure = crestline.plot.load_by_sea_state(history)
    """
    loads, index = targets(history), int(history["governing"])
    name = "moment" if "moment" in loads else max(loads, key=lambda x: np.nanmax(loads[x][1]))
    scale, unit = scaled_unit(loads[name][1, index], RESULTANTS.get(name, "N/m"))
    estimate, mean, _ = loads[name] / scale
    caption = (
        f"The expected largest {name} in each sea state. The quick estimate serves only to choose "
        "those that are analysed in full."
    )
    across = ("time", "Time") if "time" in history.coords else ("tp", "Tp (s)")
    figure, row = panels(caption, 1, 2, sharey=True, width_ratios=[2, 1])
    dots = {"ms": 4 if mean.size < 500 else 1.5, "mew": 0, "color": GREY, "rasterized": True}
    for axes, (along, words) in zip(row, (across, ("hm0", "Hm0 (m)")), strict=True):
        x = history[along].values
        axes.plot(x, estimate, "o", label="quick estimate", **dots)
        axes.plot(x, mean, "oC0", label="in full")
        axes.plot(x[index], mean[index], "*C1", ms=12, label="governing")
        axes.set_xlabel(words)
    if "time" in history.coords:
        label_times(row[0], zone_for(history, time_zone))
    row[0].set(ylabel=f"{name.capitalize()} ({unit})", ylim=(0, 1.1 * np.nanmax([estimate, mean])))
    figure.legend_below(3, axes).legends[0].get_lines()[0].set_markersize(4)
    return figure
