"""Regular waves on a current, and their loads. All but `wave_sweep` take a single case."""

from collections.abc import Mapping, Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from crestline.core.cells import number
from crestline.current.shortcuts import SHORTCUTS
from crestline.current.sweep import swept_in
from crestline.errors import SettingError
from crestline.loads.regular.loads import TOTALS
from crestline.plot.style import GREY, Plot, panels, plotted
from crestline.plot.units import load_unit

_STRETCHING = {"extension": "extension", "wheeler": "Wheeler", "mean_position": "mean position"}
SHORTCUT_WORDS = {
    name: f"{period} period, {_STRETCHING[way]}" if way in _STRETCHING else "plain superposition"
    for name, (period, way) in SHORTCUTS.items()
}
_SWEPT_LABELS = {"wave_height": "Wave height (m)", "period": "Period (s)"}
_FORCE_WIDTHS = (("total", 2), ("drag", 1), ("inertia", 1))
_MOST_LINES = 14


def _require_one_case(**results: xr.Dataset) -> None:
    for name, result in results.items():
        if swept := [dim for dim in ("wave_height", "period", "current") if dim in result.dims]:
            choice = ", ".join(f"{dim}=0" for dim in swept)
            raise SettingError(name, f"is a sweep; choose one case, as in {name}.isel({choice})")


def over_a_period(axes: Axes, label: str) -> None:
    axes.axhline(0, color=GREY, lw=0.8)
    axes.set(xlabel="Phase (°), crest at 0", ylabel=label, xticks=range(-180, 181, 90))


@plotted
def wave_kinematics(wave: xr.Dataset) -> Plot:
    """Draw a regular wave's surface (m), and its velocity (m/s) under crest and trough.

    Parameters
    ----------
    wave
        A design wave's `wave.nc`. Of a sweep, select one case.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        wave = crestline.open_result("results/wave_currents/design/wave.nc")
        figure = crestline.plot.wave_kinematics(wave)
    """
    _require_one_case(wave=wave)
    caption = (
        "The surface at a fixed point, and the horizontal velocity under crest and trough, "
        "beside the current as it is without the wave."
    )
    figure, (surface, profile) = panels(caption, 1, 2)
    surface.plot(wave["phase"], wave["elevation"])
    over_a_period(surface, "Elevation (m)")
    profile.axvline(0, color=GREY, lw=0.8)
    for under in wave["under"].values:
        column = wave.sel(under=under)
        profile.plot(column["column_u"], column["column_z"], label=f"under the {under}")
    column = wave.sel(under="crest")
    profile.plot(column["column_current"], column["column_z"], "k--", lw=1, label="current alone")
    profile.set(xlabel="Horizontal velocity u (m/s)", ylabel="Level z (m)")
    return figure.legend_below(4)


@plotted
def loads_over_a_period(loads: xr.Dataset, shortcuts: xr.Dataset) -> Plot:
    """Draw a regular wave's base shear and overturning moment against phase.

    Parameters
    ----------
    loads
        A design wave's `loads.nc`. Of a sweep, select one case.
    shortcuts
        Its `shortcuts.nc`, for the same case.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        loads = crestline.open_result("results/wave_currents/design/loads.nc")
        shortcuts = crestline.open_result("results/wave_currents/design/shortcuts.nc")
        figure = crestline.plot.loads_over_a_period(loads, shortcuts)
    """
    _require_one_case(loads=loads, shortcuts=shortcuts)
    caption = (
        "Base shear and overturning moment over a period. Plain superposition adds the "
        "current to a wave computed without it, and is left out if there is no such wave."
    )
    figure, row = panels(caption, 1, 2)
    for axes, name in zip(row, TOTALS, strict=True):
        scale, unit = load_unit(loads[name])
        for force, width in _FORCE_WIDTHS:
            axes.plot(loads["phase"], loads[name].sel(force=force) / scale, lw=width, label=force)
        plain = shortcuts[name].sel(shortcut="superposition") / scale
        if plain.notnull().any():
            axes.plot(shortcuts["phase"], plain, "k--", lw=1, label="total by plain superposition")
        over_a_period(axes, f"{TOTALS[name][0].capitalize()} ({unit})")
    return figure.legend_below(4, axes)


@plotted
def force_along_the_pile(loads: xr.Dataset, shortcuts: xr.Dataset) -> Plot:
    """Draw the force per metre along a pile, under the crest and under the trough.

    Parameters
    ----------
    loads
        A design wave's `loads.nc`. Of a sweep, select one case.
    shortcuts
        Its `shortcuts.nc`, for the same case.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        loads = crestline.open_result("results/wave_currents/design/loads.nc")
        shortcuts = crestline.open_result("results/wave_currents/design/shortcuts.nc")
        figure = crestline.plot.force_along_the_pile(loads, shortcuts)
    """
    _require_one_case(loads=loads, shortcuts=shortcuts)
    caption = "The force along the pile as the crest and the trough pass. It is all drag then."
    figure, row = panels(caption, 1, 2, sharey=True)
    under_crest_and_trough(row, loads, shortcuts, ["superposition"])
    return figure.legend_below(4, row[0])


def under_crest_and_trough(
    row: Sequence[Axes], loads: xr.Dataset, shortcuts: xr.Dataset, names: Sequence[str]
) -> None:
    """The force along the pile beside that of the named shortcuts, on two axes."""
    scale, unit = load_unit(loads["column_force"])
    for axes, under in zip(row, ("crest", "trough"), strict=True):
        axes.axvline(0, color=GREY, lw=0.8)
        own = loads.sel(under=under, force="total")
        axes.plot(own["column_force"] / scale, own["column_z"], lw=2, label="with interaction")
        for name, style in zip(names, ("k--", "C1-.", "C2:"), strict=False):
            other = shortcuts.sel(under=under, shortcut=name)
            force = other["column_force"] / scale
            if force.notnull().any():
                axes.plot(force, other["column_z"], style, lw=1.2, label=SHORTCUT_WORDS[name])
        axes.set_xlabel(f"Force under the {under} ({unit})")
    row[0].set_ylabel("Level z (m)")


@plotted
def force_at_the_peak(loads: xr.Dataset) -> Plot:
    """Draw the force per metre along a pile, when the moment is largest and smallest.

    Parameters
    ----------
    loads
        A design wave's `loads.nc`. Of a sweep, select one case.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        loads = crestline.open_result("results/wave_currents/design/loads.nc")
        figure = crestline.plot.force_at_the_peak(loads)
    """
    _require_one_case(loads=loads)
    figure, row = panels("The force along the pile when the moment peaks.", 1, 2, sharey=True)
    scale, unit = load_unit(loads["peak_column_force"])
    for axes, extreme in zip(row, ("max", "min"), strict=True):
        at = loads.sel(extreme=extreme)
        axes.axvline(0, color=GREY, lw=0.8)
        for force, width in _FORCE_WIDTHS:
            values = at["peak_column_force"].sel(force=force) / scale
            axes.plot(values, at["peak_column_z"], lw=width, label=force)
        phase = number(at["moment_phase"].sel(force="total"), ".1f")
        axes.set_xlabel(f"Force at the {extreme} moment, phase {phase}° ({unit})")
    row[0].set_ylabel("Level z (m)")
    return figure.legend_below(4, axes)


def largest_load(loads: xr.Dataset, name: str) -> tuple[xr.DataArray, str]:
    """Each case's largest magnitude of a total load, and the unit that it is in."""
    peaks = loads[f"{name}_peak"].sel(force="total", drop=True)
    scale, unit = load_unit(peaks)
    return abs(peaks).max("extreme") / scale, unit


def sweep_values(wave: xr.Dataset, loads: xr.Dataset | None) -> dict[str, xr.DataArray]:
    """What the cases of a sweep are compared by, under its label."""
    values = {
        "Wavelength (m)": wave["wavelength"],
        "Crest (m)": wave["crest"],
        "u in the crest (m/s)": wave["u_crest_surface"],
    }
    if loads is not None:
        for name in TOTALS:
            largest, unit = largest_load(loads, name)
            values[f"Largest {name} ({unit})"] = largest
    return values


@plotted
def wave_sweep(wave: xr.Dataset, loads: xr.Dataset | None = None) -> Plot:
    """Draw the largest values in each case of a sweep of regular waves.

    Parameters
    ----------
    wave
        The sweep's `wave.nc`.
    loads
        Its `loads.nc`. Without it, the crest and its velocity are drawn.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        wave = crestline.open_result("results/wave_currents/sweep/wave.nc")
        loads = crestline.open_result("results/wave_currents/sweep/loads.nc")
        figure = crestline.plot.wave_sweep(wave, loads)
    """
    if not swept_in(wave):
        raise SettingError("wave", "is a single case, and no sweep; wave_kinematics draws it")
    caption = "The largest values in each case of the sweep. One with no result leaves a gap."
    columns = dict(list(sweep_values(wave, loads).items())[-2:])
    return (_bars if swept_in(wave) == ("current",) else _lines)(caption, columns)


def _bars(caption: str, columns: Mapping[str, xr.DataArray]) -> Plot:
    figure, row = panels(caption, 1, 2, sharey=True)
    for axes, (label, values) in zip(row, columns.items(), strict=True):
        axes.barh(range(values.size), values.values, 0.6, tick_label=values["current"].values)
        axes.set(xlabel=label, ylim=(values.size - 0.5, -0.5))
    figure.set_figheight(min(1 + 0.3 * values.size, 30))
    return figure


def _lines(caption: str, columns: Mapping[str, xr.DataArray]) -> Plot:
    """Each quantity along the longest numeric dimension, with a line for each of the rest."""
    figure, row = panels(caption, 1, 2)
    for axes, (label, values) in zip(row, columns.items(), strict=True):
        dims = [str(dim) for dim in values.dims]
        along = max(dims, key=lambda dim: (dim != "current", values.sizes[dim]))
        others = [dim for dim in dims if dim != along]
        while values.size > _MOST_LINES * values.sizes[along]:
            dim = others.pop(0)
            values, label = values.max(dim), f"{label},\nat the worst {dim.replace('_', ' ')}"
        values = values.transpose(*others, along)
        for count, index in enumerate(np.ndindex(values.shape[:-1])):
            line = values[index]
            words = ", ".join(_words(dim, line[dim].item()) for dim in others)
            style = "o-" if count < 7 else "s--"
            axes.plot(line[along].values, line.values, style, label=words)
        axes.set(xlabel=_SWEPT_LABELS[along], ylabel=label)
    if others:
        figure.legend_below(2, axes).set_figheight(3.2 + 0.1 * (count + 1))
    return figure


def _words(dim: str, value: float | str) -> str:
    return str(value) if dim == "current" else f"{value:g} {'m' if dim == 'wave_height' else 's'}"
