"""Where a campaign's waves came from, and our statistics beside the vendor's."""

from itertools import pairwise

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm

from crestline.core.arrays import Floats
from crestline.core.cells import number
from crestline.errors import CrestlineError
from crestline.plot.style import GREY, MOST_DOTS, Plot, panels, plotted, spread
from crestline.plot.timeline import Timeline, when, zone_for
from crestline.records.common.flags import is_usable
from crestline.records.directional.spectra import along_time, directional_spectra
from crestline.records.directional.vendor import ANGLES, QUANTITIES, difference
from crestline.records.sources.north import NORTH_WORDS

_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_DECADES_SHOWN = 2.5
_VARIANCE_SHOWN = 0.97
_PERIODS = (1, 1.5, 2, 3, 4, 6, 10, 20)
_SECTORS = 36


def highest_with_direction(records: xr.Dataset) -> int | None:
    """The position of the highest usable record that has a direction."""
    known = is_usable(records) & np.isfinite(records["mean_direction"].values)
    return int(np.where(known, records["hm0"].values, -1).argmax()) if known.any() else None


@plotted
def polar_spectrum(spectra: xr.Dataset, *, time_zone: str = "UTC") -> Plot:
    """Draw one record's spectrum (m²/Hz/degree) by frequency and direction.

    Parameters
    ----------
    spectra
        One time of a campaign's `directional.nc`; or of its `spectra.nc`, whose moments then give
        the spectrum by MEM2; or the `spectrum.nc` of a short-crested sea state.
    time_zone
        The zone of the time that is shown, as in `Asia/Shanghai` or `+08:00`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        spectra = crestline.open_result("results/campaigns/buoy/directional.nc")
        figure = crestline.plot.polar_spectrum(spectra.isel(time=0))
    """
    if "directional_density" in spectra:
        return _of_sea_state(spectra)
    if spectra["time"].size != 1:
        raise CrestlineError("polar_spectrum draws one record; choose it, as in .isel(time=0)")
    spectra = along_time(spectra)
    if "dir" not in spectra.dims:
        spectra = directional_spectra(spectra)
    frequency, direction = spectra["freq"].values, spectra["dir"].values
    efth = np.nan_to_num(spectra["efth"].values.reshape(frequency.size, direction.size))
    if not efth.any():
        raise CrestlineError("that record has no directions; see its flags in records.nc")
    method = spectra.attrs["method"]
    origin = "as the files give it" if method == "provided" else f"estimated by {method.upper()}"
    caption = (
        f"The spectrum by direction, {origin}. Waves come from the side on which they are drawn, "
        f"with {NORTH_WORDS[spectra.attrs['north']]} at the top. Long waves are near the centre."
    )
    figure, hm0 = _polar(caption, frequency, spectra["bandwidth"].values, direction, efth)
    zone = zone_for(spectra, time_zone)
    figure.axes[0].set_title(f"{when(spectra['time'], zone)}, Hm0 {number(hm0)} m")
    return figure


def _of_sea_state(sea: xr.Dataset) -> Plot:
    caption = (
        "The spectrum by direction, in its band. Waves come from the side on which they are drawn, "
        "with north at the top. Long waves are near the centre."
    )
    omega = np.linspace(float(sea["band_low"]), float(sea["band_high"]), 200)
    efth = 2 * np.pi * sea["directional_density"].interp(omega=omega).fillna(0).values
    frequency = omega / (2 * np.pi)
    return _polar(caption, frequency, np.gradient(frequency), sea["bearing"].values, efth)[0]


def _polar(
    caption: str, frequency: Floats, bandwidth: Floats, direction: Floats, efth: Floats
) -> tuple[Plot, float]:
    """Also gives Hm0."""
    figure, axes = panels(caption, height=4.6, subplot_kw={"projection": "polar"})
    half = np.gradient(frequency) / 2 if frequency.size > 1 else frequency / 2
    rims = np.r_[frequency[0] - half[0], frequency + np.append(np.diff(frequency) / 2, half[-1])]
    # Each sector is drawn in strips, so that its edges are round.
    strips = -(-180 // direction.size)
    sides = direction[0] - 180 / direction.size + np.linspace(0, 360, direction.size * strips + 1)
    top = float(efth.max())
    floor = top / 10**_DECADES_SHOWN
    shown = np.maximum(efth, floor).repeat(strips, axis=1)
    axes.grid(False)
    mesh = axes.pcolormesh(
        np.radians(sides), rims, shown, norm=LogNorm(floor, top), cmap="YlGnBu", rasterized=True
    )
    figure.colorbar(mesh, label="Density (m²/Hz/degree)", extend="min", shrink=0.85, pad=0.03)
    axes.set_anchor("C")
    variance = np.cumsum(efth.sum(axis=1) * bandwidth)
    reach = min(1.15 * rims[1:][variance.searchsorted(_VARIANCE_SHOWN * variance[-1])], rims[-1])
    axes.set(theta_zero_location="N", theta_direction=-1, ylim=(0, reach))
    axes.set_thetagrids(range(0, 360, 45), _COMPASS)
    rings = [1 / period for period in _PERIODS if 0.15 * reach < 1 / period < 0.92 * reach]
    rings = [f for f, inner in pairwise([*rings, 0]) if f - inner > 0.12 * reach]
    if len(rings) > 1:
        axes.set_yticks(rings, [f"{1 / f:.3g} s" for f in rings])
    else:
        axes.yaxis.set_major_formatter("{x:g} Hz")
    between = np.arange(22.5, 360, 45)
    axes.set_rlabel_position(
        between[np.interp(between, direction, efth.max(axis=0), period=360).argmin()]
    )
    axes.grid(True, color="0.45", lw=0.4)
    axes.set_axisbelow(False)
    return figure, 4 * np.sqrt(variance[-1] * 360 / direction.size)


@plotted
def direction_history(records: xr.Dataset, *, time_zone: str = "UTC") -> Plot:
    """Draw where a campaign's waves came from (degrees) against time.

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
        figure = crestline.plot.direction_history(records)
    """
    timeline, usable, time = Timeline.of(records), is_usable(records), records.time.values
    direction, as_dots = (
        np.where(usable, records["direction"].values, np.nan),
        time.size <= MOST_DOTS,
    )
    caption = (
        "Where the waves of the usable records came from, clockwise from "
        f"{NORTH_WORDS[records.attrs['north']]}. "
    )
    has_spread = "directional_spread" in records and as_dots
    if has_spread:
        caption += "The peak's direction jumps when another wave system becomes the highest."
    elif not as_dots:
        caption += f"Colour is the share of the records in each 10°, over {timeline.width_words}."
    figure, grid = panels(
        caption.strip(),
        1 + has_spread,
        height=3 + 0.9 * has_spread,
        sharex=True,
        squeeze=False,
        height_ratios=[5, 2][: 1 + has_spread],
    )
    angles, spreads = grid[0, 0], grid[-1, 0]
    if as_dots:
        first = "at the peak" if "peak_spread" in records else "the table's direction"
        for axes, name, label, marker, colour in (
            (angles, "direction", first, "^", "C1"),
            (angles, "mean_direction", "mean", "o", "C0"),
            (spreads, "peak_spread", None, "^", "C1"),
            (spreads, "directional_spread", None, "o", "C0"),
        ):
            if name in records:
                values, size = (
                    np.where(usable, records[name], np.nan),
                    5.5 if time.size < 100 else 3,
                )
                axes.plot(
                    time, values, marker, c=colour, ms=size, mew=0, label=label, clip_on=False
                )
        figure.legend_below(2, angles)
    else:
        _shares(figure, angles, timeline, direction)
    angles.set(ylabel="Coming from", ylim=(0, 360))
    angles.set_yticks(range(0, 361, 90), ["N 0°", "E 90°", "S 180°", "W 270°", "N 360°"])
    if has_spread:
        spreads.set(ylabel="Spread (°)", ylim=(0, 85))
        figure.align_ylabels()
    timeline.label(spreads, zone_for(records, time_zone))
    return figure


def _shares(figure: Plot, axes: Axes, timeline: Timeline, direction: Floats) -> None:
    known, rims = np.isfinite(direction), np.linspace(0, 360, _SECTORS + 1)
    bins = [np.arange(timeline.size + 1), rims]
    counts = np.histogram2d(timeline.column[known], direction[known], bins)[0]
    share = (
        100 * np.where(counts, counts, np.nan) / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    )
    axes.grid(False)
    mesh = axes.pcolormesh(
        timeline.edges,
        rims,
        share.T,
        vmin=0,
        vmax=np.nanquantile(share, 0.99),
        cmap="YlGnBu",
        rasterized=True,
    )
    figure.colorbar(mesh, label="Share of the records (%)", extend="max", pad=0.015)


@plotted
def beside_vendor(comparison: xr.Dataset) -> Plot:
    """Draw our statistics against the vendor's own, a panel for each, in m, s or degrees.

    Parameters
    ----------
    comparison
        A campaign's `vendor.nc`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        comparison = crestline.open_result("results/campaigns/buoy/vendor.nc")
        figure = crestline.plot.beside_vendor(comparison)
    """
    names = comparison["quantity"].values[comparison["count"].values.any(axis=0)].tolist()
    if not names:
        raise CrestlineError(
            "no row of the vendor's is of a usable record, so there is none to draw"
        )
    columns = len(names) if len(names) <= 4 else 3 if len(names) in (5, 6, 9) else 4
    rows = -(-len(names) // columns)
    caption = "Our value against the vendor's, a dot for each record. They agree on the grey line."
    if comparison.sizes["row"] > MOST_DOTS:
        caption += f" Up to {MOST_DOTS:,} records of each source are drawn."
    height = 0.4 + rows * min(8 / columns, 2.6)
    figure, grid = panels(caption, rows, columns, height=height, squeeze=False)
    dots = {}
    for axes, name in zip(grid.flat, names, strict=False):
        own, (label, unit) = comparison.sel(quantity=name), QUANTITIES[name]
        ours, theirs = own["ours"].values, own["vendor"].values
        if name in ANGLES:  # So that 359° lies beside 1°.
            middle = np.angle(np.nansum(np.exp(1j * np.radians(theirs))), deg=True) % 360
            theirs = middle + difference(name, theirs, middle)
            ours = theirs + difference(name, ours, theirs)
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_formatter(lambda x, _: f"{x % 360:.4g}")
        for i, source in enumerate(comparison["source"].values):
            kept = np.flatnonzero((own["row_source"].values == source) & np.isfinite(ours))
            if kept.size:
                kept = kept[spread(kept.size, MOST_DOTS)]
                style = {"c": f"C{i}", "ms": 3.5, "mew": 0, "alpha": 0.8}
                (dots[source],) = axes.plot(theirs[kept], ours[kept], "os^Dv"[i % 5], **style)
        ends = [*axes.get_xlim(), *axes.get_ylim()]
        ends = [min(ends), max(ends)]
        axes.plot(ends, ends, c=GREY, lw=0.8, zorder=1)
        axes.set(title=f"{label} ({unit})", xlim=ends, ylim=ends, xlabel="Vendor", aspect=1)
        axes.locator_params(nbins=4)
    for axes in grid[:, 0]:
        axes.set_ylabel("Ours")
    for axes in grid.flat[len(names) :]:
        axes.remove()
    figure.legend(dots.values(), dots, loc="outside lower center", ncols=4)
    return figure
