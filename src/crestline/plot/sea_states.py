"""A sea state's spectrum, and the sea states of a set."""

import xarray as xr

from crestline.plot.style import GREY, Plot, panels, plotted


@plotted
def spectrum(sea_state: xr.Dataset) -> Plot:
    """Draw a sea state's spectrum (m² s/rad), with the band that loads use.

    Parameters
    ----------
    sea_state
        A sea state's `spectrum.nc`, or the result of `describe_sea_state`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        sea_state = crestline.open_result("results/sea_states/storm/spectrum.nc")
        figure = crestline.plot.spectrum(sea_state)
    """
    caption = "The spectrum. Loads use only the shaded band, and do not rescale it."
    figure, axes = panels(caption, height=2.4)
    omega, density = sea_state["omega"].values, sea_state["density"].values
    low, high = float(sea_state["band_low"]), float(sea_state["band_high"])
    axes.plot(omega, density, color=GREY, lw=1)
    axes.fill_between(omega, density, where=(omega >= low) & (omega <= high), alpha=0.6, lw=0)
    for edge in (low, high):
        axes.axvline(edge, color="k", ls="--", lw=0.8)
    axes.set(xlabel="Angular frequency (rad/s)", ylabel="Density (m² s/rad)")
    axes.set(xlim=(0, 1.2 * high), ylim=(0, None))
    return figure


@plotted
def sea_state_set(sea_states: xr.Dataset) -> Plot:
    """Draw Hm0 (m) against Tp (s) for each sea state of a set.

    Parameters
    ----------
    sea_states
        The `set.nc` of a set of sea states.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        sea_states = crestline.open_result("results/sea_states/contour/set.nc")
        figure = crestline.plot.sea_state_set(sea_states)
    """
    figure, axes = panels("The height and period of each sea state.", height=2.4)
    hm0, few = sea_states["hm0"], sea_states.sizes["sea_state"] < 500
    axes.plot(sea_states["tp"], hm0, "o", ms=4 if few else 2, mew=0, alpha=0.6, rasterized=not few)
    axes.set(xlabel="Tp (s)", ylabel="Hm0 (m)", ylim=(0, 1.1 * float(hm0.max())))
    return figure
