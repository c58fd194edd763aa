"""A structure, and its loads by direction, phase, level and member."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize

from crestline.core.arrays import Floats
from crestline.current.sweep import case_name, swept_in
from crestline.plot.loads import LOADS
from crestline.plot.style import GREY, Plot, panels, plotted
from crestline.plot.units import scaled_unit

_COMPONENTS = {"Force": (["fx", "fy", "fz"], "N"), "Moment": (["mx", "my", "mz"], "N m")}
# For each view, the vectors that point to the right and up on the paper.
_VIEWS = {
    "From the south": ([[1, 0, 0], [0, 0, 1]], "x, east (m)", "z (m)"),
    "From the east": ([[0, 1, 0], [0, 0, 1]], "y, north (m)", "z (m)"),
    "From above": ([[1, 0, 0], [0, 1, 0]], "x, east (m)", "y, north (m)"),
}
_OBLIQUE = [[0.94, 0.34, 0], [-0.09, 0.24, 0.97]]
_MOST_BARS = 12


@plotted
def structure_views(structure: xr.Dataset) -> Plot:
    """Draw a structure to scale (m), from two sides and from above.

    Parameters
    ----------
    structure
        A structure's `structure.nc`, or the `frame.nc` of a load on it.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        structure = crestline.open_result("results/structures/jacket/structure.nc")
        figure = crestline.plot.structure_views(structure)
    """
    caption = "The bare members, to scale. The blue line is z = 0, and a dot is an attachment."
    figure, row = panels(caption, 1, 3, height=4.4)
    for axes, (title, (view, across, up)) in zip(row, _VIEWS.items(), strict=True):
        _draw(axes, structure, view, facecolor="0.45", edgecolor="0.3")
        if up.startswith("z"):
            axes.axhline(0, color="C0", lw=1)
        axes.set(title=title, xlabel=across, ylabel=up)
    return figure


@plotted
def frame_load_by_direction(frame: xr.Dataset) -> Plot:
    """Draw a structure's largest shear and moment against the direction of the waves.

    Parameters
    ----------
    frame
        The `frame.nc` of a load or of a regular wave, with a list of directions.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        frame = crestline.open_result("results/wave_currents/design/frame.nc")
        figure = crestline.plot.frame_load_by_direction(frame)
    """
    caption = "The largest resultants, by the bearing that the waves come from."
    figure, row = panels(caption, 1, 2, height=2.8)
    for axes, (name, words) in zip(row, LOADS.items(), strict=True):
        sizes = largest_by_direction(frame).sel(quantity=name)
        scale, unit = unit_of(frame, name)
        axes.plot(sizes["direction"], sizes / scale, "o-", ms=4)
        axes.set(xlabel="Waves from (°)", ylabel=f"{words} ({unit})")
        axes.set_ylim(0, 1.1 * float(sizes.max()) / scale or 1)
    return figure


@plotted
def frame_load_by_phase(frame: xr.Dataset) -> Plot:
    """Draw the six components of a regular wave's load on a structure, over one period.

    Parameters
    ----------
    frame
        A regular wave's `frame.nc`. Of several cases, that with the largest moment is drawn.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        frame = crestline.open_result("results/wave_currents/design/frame.nc")
        figure = crestline.plot.frame_load_by_phase(frame)
    """
    peaks = frame["peak"].sel(quantity="moment", extreme="max", drop=True).fillna(0)
    case = frame.isel(
        dict(zip(peaks.dims, np.unravel_index(peaks.values.argmax(), peaks.shape), strict=True))
    )
    caption = (
        f"The loads over a period, in the wave of {case_name(case)}, from "
        f"{float(case['direction']):g}°. The crest passes x = y = 0 at the phase 0."
    )
    figure, row = panels(caption, 1, 2, height=3.2)
    for axes, (words, (names, _)), total in zip(row, _COMPONENTS.items(), LOADS, strict=True):
        scale, unit = unit_of(frame, total)
        axes.plot(
            case["phase"],
            case["load"].sel(quantity=total) / scale,
            color=GREY,
            lw=3,
            label="horizontal resultant",
        )
        for name in names:
            axes.plot(case["phase"], case["load"].sel(quantity=name) / scale, label=name[1])
        axes.set(xlabel="Phase (°)", ylabel=f"{words} ({unit})", xticks=range(-180, 181, 90))
    return figure.legend_below(4, row[0])


@plotted
def frame_load_by_level(frame: xr.Dataset) -> Plot:
    """Draw how a structure's shear builds up from the crest to the bed.

    Parameters
    ----------
    frame
        The `frame.nc` of a load or of a regular wave.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        frame = crestline.open_result("results/loads/storm/frame.nc")
        figure = crestline.plot.frame_load_by_level(frame)
    """
    caption = "The horizontal force on all that lies above each level, at the governing instants."
    figure, axes = panels(caption, height=3.4)
    scale, unit = unit_of(frame, "shear")
    for name, style in (("shear", "-"), ("moment", "--")):
        z, shear = shear_by_level(frame.sel(load_case=name), 200)
        axes.plot(shear / scale, z, style, label=f"at the largest {name}")
    axes.axhline(float(frame["water_level"]), color=GREY, lw=0.8)
    axes.set(xlabel=f"Shear ({unit})", ylabel="Level z (m)")
    return figure.legend_below(2)


@plotted
def frame_load_by_member(frame: xr.Dataset) -> Plot:
    """Draw which members carry a structure's largest moment.

    Parameters
    ----------
    frame
        The `frame.nc` of a load or of a regular wave.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        frame = crestline.open_result("results/loads/storm/frame.nc")
        figure = crestline.plot.frame_load_by_member(frame)
    """
    caption = (
        "The instant of the largest moment. Left: the force on each member, seen from the "
        "south-east. Right: the members with the largest shares of the moment."
    )
    figure, (drawn, bars) = panels(caption, 1, 2, height=4.4)
    case = frame.sel(load_case="moment")
    force = np.linalg.norm(case["member_force"].values, axis=1)
    scale, unit = scaled_unit(force.max(), "N")
    norm = Normalize(0, force.max() / scale or 1)
    tubes = _draw(
        drawn, frame, _OBLIQUE, force / scale, cmap="viridis_r", norm=norm, edgecolor="face"
    )
    drawn.set_axis_off()
    figure.colorbar(tubes, ax=drawn, label=f"Force ({unit})", shrink=0.7)
    share = member_shares(case, "moment")
    most = np.argsort(-share, kind="stable")[:_MOST_BARS][::-1]
    labels = [name[:24] for name in frame["member"].values[most]]
    bars.barh(np.arange(most.size), 100 * share[most], tick_label=labels, height=0.6)
    bars.set(xlabel="Share of the moment (%)", ylim=(most.size - _MOST_BARS - 0.5, most.size - 0.5))
    return figure


@plotted
def frame_spectra(frame: xr.Dataset) -> Plot:
    """Draw the spectra of the six components of a structure's linearised load.

    Parameters
    ----------
    frame
        A load's `frame.nc`. Of several directions, that with the largest moment is drawn.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        frame = crestline.open_result("results/loads/storm/frame.nc")
        figure = crestline.plot.frame_spectra(frame)
    """
    if "direction" in frame.dims:
        frame = frame.sel(direction=float(frame["envelope_direction"].sel(quantity="moment")))
    caption = f"Spectra of the linearised loads, in waves from {float(frame['direction']):g}°."
    figure, row = panels(caption, 1, 2, height=3)
    for axes, (words, (names, _)), total in zip(row, _COMPONENTS.items(), LOADS, strict=True):
        scale, unit = unit_of(frame, total)
        for name in names:
            axes.plot(
                frame["omega"], frame["spectrum"].sel(quantity=name) / scale**2, label=name[1]
            )
        axes.set(xlabel="ω (rad/s)", ylabel=f"{words} (({unit})² s/rad)")
    return figure.legend_below(3, row[0])


def unit_of(frame: xr.Dataset, quantity: str) -> tuple[float, str]:
    """One for all forces, and one for all moments."""
    unit = str(frame["quantity_unit"].sel(quantity=quantity).item())
    return scaled_unit(float(frame["envelope"].where(frame["quantity_unit"] == unit).max()), unit)


def largest_by_direction(frame: xr.Dataset) -> xr.DataArray:
    if "peak" in frame:
        return abs(frame["peak"]).max(["extreme", *swept_in(frame)])
    return frame["maximum_mean"].sel(model="nonlinear", tail="absolute", drop=True)


def member_shares(case: xr.Dataset, resultant: str) -> Floats:
    """Of the shear or the moment, along its own direction, so that they add up to one."""
    parts = case["member_force" if resultant == "shear" else "member_moment"].values[:, :2]
    total = parts.sum(axis=0)
    return parts @ total / max(total @ total, 1e-300)


def shear_by_level(case: xr.Dataset, count: int) -> tuple[Floats, Floats]:
    """So many levels from the highest load down to the bed, and the shear from above each."""
    ends = case["joint_position"].values[case["member_joint"].values[case["strip_member"].values]]
    length = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1, keepdims=True)
    distance, force = case["strip_distance"].values, case["strip_force"].values[..., :2]
    z = ends[:, :1, 2] + np.diff(ends[..., 2]) * distance / np.where(length, length, np.inf)
    wet, share = np.diff(distance)[:, 0] > 0, (np.arange(16) + 0.5) / 16
    mix = np.column_stack([1 - share, share])
    parts = (mix @ force[wet]) * np.diff(distance)[wet, None] / share.size
    levels = np.linspace(z[wet].max(initial=0) + 1e-6, -float(case["depth"]), count)
    bins = np.searchsorted(-levels, -(z[wet] @ mix.T).ravel()).clip(0, count - 1)
    above = [np.bincount(bins, part.ravel(), count).cumsum() for part in np.moveaxis(parts, -1, 0)]
    return levels, np.hypot(*above)


def _draw(
    axes: Axes, structure: xr.Dataset, view: Any, values: Floats | None = None, **style: Any
) -> PolyCollection:
    """Each tube as its outline, the farthest first."""
    ends = structure["joint_position"].values[structure["member_joint"].values]
    flat, radius = ends @ np.transpose(view), structure["member_diameter"].values[..., None] / 2
    along = flat[:, 1] - flat[:, 0]
    angle = np.arctan2(along[:, 1], along[:, 0])[:, None]
    # A tube that is seen end-on is a circle, and one that is seen from the side has flat ends.
    length = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    tilt = np.abs((ends[:, 1] - ends[:, 0]) @ np.cross(*view)) / np.where(length, length, np.inf)
    turn = np.linspace(np.pi / 2, 5 * np.pi / 2, 18).reshape(2, 9)
    rim = (tilt[:, None, None] * np.cos(turn) + 1j * np.sin(turn)) * np.exp(1j * angle)[..., None]
    outline = (flat[..., :1] + 1j * flat[..., 1:] + radius * rim).reshape(len(ends), -1)
    order = np.argsort(ends.mean(axis=1) @ np.cross(*view))
    corners = np.stack([outline.real, outline.imag], axis=-1)[order]
    tubes = PolyCollection(list(corners), linewidth=0.4, **style)
    tubes.set_array(None if values is None else values[order])
    axes.add_collection(tubes)
    axes.plot(*flat[length == 0, 0].T, "o", color="C1", ms=4)
    axes.set_aspect("equal", "datalim")
    axes.autoscale_view()
    return tubes
