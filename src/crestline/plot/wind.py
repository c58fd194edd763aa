"""Wind and waves together: their series, spectra and coherence, and their loads."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from crestline.plot.style import Plot, blank, panels, plotted
from crestline.wind.coupling import PUBLISHED, wei_coherence
from crestline.wind.estimate import stack_estimates

PARTS = {
    "waves": "waves on the pile",
    "wind": "wind on the tower",
    "total": "total, with coherence",
    "total_independent": "total, without",
}
LOAD_UNITS = {"shear": ("kN", 1e3), "moment": ("MN m", 1e6)}
_PERIODS_SHOWN = 20
_CURVES: dict[str, dict[str, Any]] = {
    "coherence": {"label": "estimate", "color": "C0", "marker": "o", "ms": 2.5, "lw": 1},
    "coherence_eq17": {"label": "eq. 17", "color": "C5", "lw": 0.8},
    "noise_level_eq17": {"label": "noise of eq. 17, 95%", "color": "0.6", "lw": 0.6},
    "wei2025_coherence": {"label": "eq. 18", "color": "C1"},
    "potential_flow_coherence": {"label": "potential flow", "color": "C2", "ls": "-."},
    "target_coherence": {"label": "synthesised", "color": "k", "ls": ":"},
}


@plotted
def joint_series(series: xr.Dataset) -> Plot:
    """Draw the start of a joint series of wind speed (m/s) and elevation (m).

    Parameters
    ----------
    series
        The `series.nc` of an entry under `wind_waves`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        series = crestline.open_result("results/wind_waves/site/series.nc")
        figure = crestline.plot.joint_series(series)
    """
    seconds = _PERIODS_SHOWN * 2 * np.pi / float(series["peak_omega"])
    part = series.isel(time=series["elapsed"].values <= seconds)
    caption = "The start of the wind and the waves."
    figure, (wind, waves) = panels(caption, 2, height=4.2, sharex=True)
    wind_speeds(wind, part, 0.8)
    wind.set(ylabel="Wind speed (m/s)")
    waves.plot(part["elapsed"], part["elevation"], "k", lw=1)
    waves.set(xlabel="Time (s)", ylabel="Elevation (m)")
    return figure.legend_below(3)


def wind_speeds(axes: Axes, series: xr.Dataset, width: float) -> None:
    speeds = series["wind_speed"].transpose(..., "time").values
    for height, speed in zip(series["height"].values, speeds, strict=True):
        axes.plot(series["elapsed"], speed, lw=width, label=f"{height:g} m")


@plotted
def joint_spectra(estimate: xr.Dataset) -> Plot:
    """Draw the spectra of synthesised waves and wind, beside their targets.

    Parameters
    ----------
    estimate
        The result of `estimate_coherence`, for series that carry their targets.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        series = crestline.open_result("results/wind_waves/site/series.nc")
        figure = crestline.plot.joint_spectra(crestline.wind.estimate_coherence(series))
    """
    caption = "The spectra, with targets dashed. The wind's is of the turbulence alone."
    figure, (waves, wind) = panels(caption, 1, 2)
    omega = estimate["omega"].values
    waves.plot(omega, estimate["elevation_density"])
    waves.plot(omega, estimate["target_elevation_density"], "k--", lw=1)
    top = 3.5 * float(estimate["peak_omega"])
    waves.set(xlim=(0, top), xlabel="ω (rad/s)", ylabel="Sη (m² s/rad)")
    for i, height in enumerate(estimate["height"].values):
        wind.loglog(omega, estimate["wind_density"][:, i], lw=0.9, label=f"{height:g} m")
        wind.loglog(omega, estimate["target_wind_density"][:, i], "k--", lw=0.8, zorder=3)
    wind.set(xlabel="ω (rad/s)", ylabel="Su (m²/s² per rad/s)")
    wind.legend(title="Height")
    return figure


@plotted
def coherence(estimate: xr.Dataset, fit: xr.Dataset | None = None) -> Plot:
    """Draw the coherence and phase of wind and waves, beside eq. 18 of Wei et al. (2025).

    Parameters
    ----------
    estimate
        A `coherence.nc`, or the result of `estimate_coherence`. Each probe gets a column.
    fit
        Its `fit.nc`, to draw the fitted curve too.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        estimate = crestline.open_result("results/coherences/mast/coherence.nc")
        figure = crestline.plot.coherence(estimate)
    """
    probes = estimate if "probe" in estimate.dims else stack_estimates([estimate], ["series"])
    caption = (
        "Coherence and phase where the waves have energy. Unrelated series fall in the grey band "
        "95% of the time, and the phase is drawn only above it. Eqs 17 and 18 are those of Wei et "
        "al. (2025); eq. 17 may leave the plot."
    )
    figure = blank(caption, 4.8)
    grid = figure.subplots(
        2, probes.sizes["probe"], sharex="col", sharey="row", squeeze=False, height_ratios=[2.2, 1]
    )
    legend: dict[str, Any] = {}
    for i, (top, bottom) in enumerate(grid.T):
        whole = probes.isel(probe=i)
        probe = whole.where(whole["energetic"] == 1)
        omega, level = probe["omega"].values, float(whole["noise_level"])
        top.axhspan(0, level, color="0.88", zorder=0, label="noise, 95%")
        for key, style in _CURVES.items():
            if key in probe and probe[key].notnull().any():
                top.plot(omega, np.abs(probe[key]), **style)
        if fit is not None:
            hs, peak = float(whole["hs"]), float(whole["peak_omega"])
            parameters = {key: float(fit[key]) for key in PUBLISHED}
            curve = wei_coherence(omega, float(whole["height"]) - hs, hs, peak, **parameters)
            top.plot(omega, curve, "--", color="C3", label="fit")
        run = str(whole["run"].item())
        run = run if len(run) <= 22 else f"…{run[-21:]}"
        top.set(title=f"{run}, {float(whole['height']):g} m", ylim=(0, 1.02))
        # Wrapped at −90°, so that neither phase nor antiphase lies on the edge.
        phase = (probe["phase"].where(probe["coherence"] > level) + 90) % 360 - 90
        bottom.plot(omega, phase, "o", ms=2.5)
        bottom.set(xlabel="ω (rad/s)", ylim=(-95, 275), yticks=[-90, 0, 90, 180, 270])
        handles, labels = top.get_legend_handles_labels()
        legend |= dict(zip(labels, handles, strict=True))
    grid[0, 0].set(ylabel="Coherence")
    grid[1, 0].set(ylabel="Wind's lead (°)")
    figure.legend(list(legend.values()), list(legend), loc="outside lower center", ncols=4)
    return figure


@plotted
def joint_loads(loads: xr.Dataset) -> Plot:
    """Draw the shear and moment from wind and waves, around the largest moment.

    Parameters
    ----------
    loads
        The `loads.nc` of an entry under `wind_waves`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        loads = crestline.open_result("results/wind_waves/site/loads.nc")
        figure = crestline.plot.joint_loads(loads)
    """
    caption = (
        "The loads around the largest moment of the first realisation. Where the two totals lie "
        "together, coherence does not matter."
    )
    time = loads["elapsed"].values
    worst = time[loads["moment"].sel(part="total").values.argmax()]
    near = loads.isel(time=np.abs(time - worst) <= 40)
    figure, rows = panels(caption, 2, height=4.6, sharex=True)
    for axes, (load, (unit, size)) in zip(rows, LOAD_UNITS.items(), strict=True):
        for (part, words), style in zip(PARTS.items(), ["C0", "C2", "k", "C1--"], strict=True):
            axes.plot(near["elapsed"], near[load].sel(part=part) / size, style, lw=1.1, label=words)
        axes.set(ylabel=f"{load.capitalize()} ({unit})")
    axes.set(xlabel="Time (s)")
    return figure.legend_below(4, axes)
