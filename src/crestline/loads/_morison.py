"""Statistics of the in-line Morison force per unit length."""

import math
from typing import Any

import numpy as np
import xarray as xr

from crestline._arrays import Floats
from crestline._cf import add_note, add_warning, described, inherit, level_attributes
from crestline.errors import CrestlineError
from crestline.loads._member import Member

_MOST_DIAMETER_PER_WAVELENGTH = 0.2
_SHAPE = ("skewness", "excess_kurtosis", "skewness_error", "excess_kurtosis_error")
_ATTRIBUTES = {
    "mean": described("mean force per unit length", "N m-1"),
    "std": described("standard deviation of the force per unit length", "N m-1"),
    "skewness": described("skewness", "1"),
    "excess_kurtosis": described("excess kurtosis", "1"),
    "std_error": described("estimated numerical error of the standard deviation", "N m-1"),
    "skewness_error": described("estimated numerical error of the skewness", "1"),
    "excess_kurtosis_error": described("estimated numerical error of the excess kurtosis", "1"),
}


def morison_statistics(cumulants: xr.Dataset, member: Member) -> xr.Dataset:
    """The statistics of inertia, kI a, and of linearised drag, kD √(8/π) σu u, at each level."""
    if "quantity" not in cumulants.coords or not {*_ATTRIBUTES} <= {*cumulants.data_vars}:
        raise CrestlineError("The dataset holds no cumulants of kinematics; give a cumulants.nc")
    u, a = (cumulants.sel(quantity=name) for name in ("velocity", "acceleration"))
    drag_factor = member.k_drag * math.sqrt(8 / math.pi) * u["std"].values
    forces = {
        "inertia": _in_proportion(a, np.full_like(drag_factor, member.k_inertia)),
        "drag_linearised": _in_proportion(u, drag_factor),
    }
    forces["drag_linearised"]["std_error"] *= 2  # σu enters twice.

    variables: dict[str, Any] = {
        name: (("force", "z"), [force[name] for force in forces.values()], attributes)
        for name, attributes in _ATTRIBUTES.items()
    }
    for name, value, text, units in [
        ("diameter", member.diameter, "diameter of the member", "m"),
        ("cd", member.cd, "drag coefficient", "1"),
        ("cm", member.cm, "inertia coefficient", "1"),
        ("water_density", member.water_density, "density of the water", "kg m-3"),
    ]:
        variables[name] = ((), float(value), described(text, units))
    dataset = xr.Dataset(
        variables,
        coords={
            "force": ("force", list(forces), described("term of Morison's equation")),
            "z": ("z", cumulants["z"].values, level_attributes()),
        },
        attrs={"title": "Statistics of the Morison force"},
    )
    inherit(dataset, cumulants)
    _add_messages(dataset, member, float(cumulants["peak_wavelength"]))
    return dataset


def _in_proportion(quantity: xr.Dataset, factor: Floats) -> dict[str, Floats]:
    """The statistics of a quantity times a factor that is not negative."""
    sizes = {name: factor * quantity[name].values for name in ("mean", "std", "std_error")}
    return sizes | {name: np.where(factor > 0, quantity[name].values, np.nan) for name in _SHAPE}


def _add_messages(dataset: xr.Dataset, member: Member, wavelength: float) -> None:
    if member.cd:
        add_note(
            dataset,
            "Linearised drag has the skewness and kurtosis of the velocity. The true drag u|u| "
            "has far heavier tails, so take no extreme loads from it.",
        )
    for key, value, force in (("cd", member.cd, "drag"), ("cm", member.cm, "inertia force")):
        if value == 0:
            add_note(dataset, f"With {key} = 0 there is no {force}: skewness and kurtosis are NaN.")
    if (ratio := member.diameter / wavelength) > _MOST_DIAMETER_PER_WAVELENGTH:
        add_warning(
            dataset,
            f"The member is not slender: its diameter is {ratio:.2f} of the peak wavelength, "
            f"above {_MOST_DIAMETER_PER_WAVELENGTH}. Morison's equation leaves out diffraction.",
        )
