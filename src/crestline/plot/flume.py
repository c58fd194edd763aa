"""What arrived at a flume's gauge, beside what was asked for."""

import numpy as np
import xarray as xr

from crestline.flume.diagnostics import smoothed
from crestline.plot.style import Plot, panels, plotted, spread
from crestline.plot.wind import wind_speeds

_MOST_PROBES = 3
_SHOWN_SECONDS = 120


@plotted
def flume_waves(series: xr.Dataset) -> Plot:
    """Draw the wave height (m) along a flume, beside its target.

    Parameters
    ----------
    series
        A flume's `series.nc`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        series = crestline.open_result("results/flumes/base/series.nc")
        figure = crestline.plot.flume_waves(series)
    """
    is_regular, target = "period" in series, float(series["target_height"])
    caption = "The waves from the inlet to the gauge, and " + (
        "the mean current in the surface's cells, most of which is the solver's error."
        if is_regular
        else "their spectrum at the gauge. Each spectrum is smoothed over 10% of the frequency."
    )
    figure, (left, right) = panels(caption, 1, 2)
    left.plot(series["x"], series["wave_height"], "o-", label="flume")
    left.axhline(target, color="k", ls="--", label="target")
    left.set(xlabel="Distance from the inlet (m)", ylabel="Height (m)" if is_regular else "Hm0 (m)")
    left.set_ylim(0, 1.15 * max(target, float(series["wave_height"].max())))
    left.legend(loc="lower left")
    if is_regular:
        right.plot(series["x"], series["surface_drift"], "o-")
        right.set(xlabel="Distance from the inlet (m)", ylabel="Surface current (m/s)")
        return figure
    omega, wanted = series["omega"].values, series["target_elevation_density"].values
    at = float(series["peak_omega"]) * np.linspace(0.4, 3, 150)
    right.plot(at, smoothed(omega, series["elevation_density"].values, at), label="gauge")
    right.plot(at, smoothed(omega, wanted, at), "k--", label="target")
    if (series["gain"] != 1).any():
        made = series["gain"].values ** 2 * wanted
        right.plot(at, smoothed(omega, made, at), color="C1", lw=0.8, label="wavemaker")
    right.set(xlabel="ω (rad/s)", ylabel="Spectrum of the elevation (m² s/rad)")
    right.legend(loc="upper right")
    return figure


@plotted
def flume_wind(series: xr.Dataset) -> Plot:
    """Draw the wind's spectra at a flume's gauge, beside their targets.

    Parameters
    ----------
    series
        A flume's `series.nc`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        series = crestline.open_result("results/flumes/base/series.nc")
        figure = crestline.plot.flume_wind(series)
    """
    caption = "The wind's spectra at the gauge, smoothed over 10% of ω. Targets are dashed."
    (figure, axes), omega = panels(caption), series["omega"].values
    at = omega[np.unique(np.geomspace(1, np.searchsorted(omega, 5), 100).astype(int)) - 1]
    for i, place in enumerate(spread(series.sizes["height"], _MOST_PROBES)):
        probe = series.isel(height=place)
        found = smoothed(omega, probe["wind_density"].values, at)
        axes.loglog(at, found, color=f"C{i}", label=f"{float(probe['height']):g} m")
        axes.loglog(omega, probe["target_wind_density"], "--", color=f"C{i}", lw=0.8)
    top = float(series["target_wind_density"].max())
    axes.set(xlabel="ω (rad/s)", ylabel="Spectrum of the wind speed (m²/s/rad)")
    axes.set(xlim=(at[0], at[-1]), ylim=(top * 1e-5, top * 10))
    axes.legend(loc="upper right")
    return figure


@plotted
def flume_series(series: xr.Dataset) -> Plot:
    """Draw the start of the elevation (m) and the wind (m/s) at a flume's gauge.

    Parameters
    ----------
    series
        A flume's `series.nc`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        series = crestline.open_result("results/flumes/base/series.nc")
        figure = crestline.plot.flume_series(series)
    """
    part, windy = series.isel(time=series["elapsed"] <= _SHOWN_SECONDS), "wind_speed" in series
    caption = "The start of the series at the gauge."
    figure, grid = panels(caption, 1 + windy, sharex=True, squeeze=False)
    grid[-1, 0].plot(part["elapsed"], part["elevation"], color="k", lw=1)
    grid[-1, 0].set(xlabel="Time after the start-up (s)", ylabel="Elevation (m)")
    if windy:
        wind_speeds(grid[0, 0], part.isel(height=spread(part.sizes["height"], _MOST_PROBES)), 1)
        grid[0, 0].set(ylabel="Wind (m/s)")
        figure.legend_below(_MOST_PROBES)
    return figure
