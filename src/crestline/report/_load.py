"""A load's section: the statistics of the kinematics and of the forces, level by level."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from crestline.report._section import GREY, Section, number

_FORCES = {"inertia": "inertia", "drag_linearised": "linearised drag"}
_SHAPES = ("skewness", "excess_kurtosis")


def load_section(
    name: str, *, cumulants: xr.Dataset, morison: xr.Dataset, sea_state: str
) -> Section:
    section = Section("Load", name, morison)
    diameter, cd, cm = (f"{float(morison[key]):g}" for key in ("diameter", "cd", "cm"))
    top = morison.sel(z=morison["z"].max())
    sizes = [f"{text} {number(top['std'].sel(force=force))} N/m" for force, text in _FORCES.items()]
    section.summarise(f"Standard deviations at z = {float(top['z']):g} m: {', '.join(sizes)}.")
    section.fact("Member", f"diameter {diameter} m, CD {cd}, CM {cm}, in the sea state {sea_state}")
    section.fact(
        "Numerical error",
        f"{float(cumulants['estimated_error']):.1e} at most (estimated), with "
        f"{int(cumulants['nodes'])} frequencies by the {cumulants.attrs['method']} scheme",
    )
    elevation = cumulants.sel(quantity="elevation").isel(z=0)
    section.fact("Elevation", "σ {} m, skewness {}, excess kurtosis {}".format(*_cells(elevation)))

    header = ["z (m)", "", "σ", "Skewness", "Excess kurtosis"]
    rows = []
    for z in morison["z"].values:
        for quantity, units in (("velocity", "m/s"), ("acceleration", "m/s²")):
            cells = _cells(cumulants.sel(quantity=quantity, z=z))
            rows.append([f"{z:g}", f"{quantity} ({units})", *cells])
        for force, text in _FORCES.items():
            rows.append([f"{z:g}", f"{text} (N/m)", *_cells(morison.sel(force=force, z=z))])
    section.table("Horizontal kinematics, and force per unit length.", header, rows)

    caption = (
        "The forces against depth. A Gaussian force would have zero skewness and excess kurtosis. "
        "Linearised drag has the shape of the velocity, and inertia that of the acceleration."
    )
    with section.figure("forces", caption, height=3.2) as figure:
        _profiles(figure, morison)
    return section


def _cells(row: xr.Dataset) -> list[str]:
    return [number(row["std"], ".4g"), *(number(row[name], ".4f") for name in _SHAPES)]


def _profiles(figure: Figure, morison: xr.Dataset) -> None:
    panels = figure.subplots(1, 3, sharey=True)
    labels = ("Standard deviation (N/m)", "Skewness", "Excess kurtosis")
    z = morison["z"].values
    for axes, name, label in zip(panels, ("std", *_SHAPES), labels, strict=True):
        axes.axvline(0, color=GREY, lw=0.8)
        for (force, text), marker in zip(_FORCES.items(), "os", strict=True):
            axes.plot(np.round(morison[name].sel(force=force), 12), z, marker=marker, label=text)
        axes.set_xlabel(label)
    reach = max(-z.min(), 1e-3)
    panels[0].set(ylabel="Level z (m)", ylim=(-1.1 * reach, 0.04 * reach))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
