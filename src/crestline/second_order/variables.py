"""The variables of kinematics.nc and cumulants.nc."""

import numpy as np

from crestline.core.arrays import Bools, Floats
from crestline.core.variables import LEVEL, OMEGA, coordinate, variable
from crestline.linear.description import PARAMETERS
from crestline.second_order.exceedance import TAIL_COORDINATES
from crestline.second_order.forms import CROSS_QUANTITIES, QUANTITIES

ERRORS = ("std_error", "skewness_error", "excess_kurtosis_error")
FROM_SEA_STATE = (
    "hm0",
    "tp",
    "peak_wavelength",
    "steepness",
    "ursell",
    "depth",
    "band_low",
    "band_high",
)

# A CF variable has one unit. Those that have one per quantity carry none, and point to a label.
_MIXED = {"comment": "In the unit that quantity_unit gives: m, m s-1 or m s-2."}
_ERROR = "estimated numerical error of the"
_OF_U, _OF_E = "coefficient of the velocity at still water", "coefficient of the elevation"
_FACTOR = "σ of the in-line velocity, over that in long-crested waves"
AXIS = variable("", "in-line is the way that waves from this bearing travel", "degree")
WITH_CROSS = {
    "quantity": [*QUANTITIES, *CROSS_QUANTITIES],
    "quantity_unit": ["m", *["m s-1", "m s-2"] * 2],
}
"""The labels in a sea whose waves do not all travel along the axis."""
_SHARED = {
    "quantity": coordinate("quantity", "kinematic quantity", values=list(QUANTITIES)),
    "quantity_unit": coordinate("quantity", "unit of the quantity", values=["m", "m s-1", "m s-2"]),
    "z": LEVEL,
    "std_error": variable("quantity z", f"{_ERROR} standard deviation", **_MIXED),
    "skewness_error": variable("quantity z", f"{_ERROR} skewness", "1"),
    "excess_kurtosis_error": variable("quantity z", f"{_ERROR} excess kurtosis", "1"),
    **{name: PARAMETERS[name] for name in FROM_SEA_STATE},
    "tolerance": variable("", "numerical error aimed at", "1"),
    "estimated_error": variable("", "largest numerical error", "1"),
    "nodes": variable("", "number of frequencies", "1"),
    "std": variable("quantity z", "standard deviation", **_MIXED),
    "skewness": variable("quantity z", "skewness", "1"),
    "excess_kurtosis": variable("quantity z", "excess kurtosis", "1"),
    "second_order_mean": variable(
        "quantity z", "set-down or return flow, left out of the mean", **_MIXED
    ),
    "second_order_share": variable(
        "quantity z", "share of the variance that is of second order", "1"
    ),
    "axis": AXIS,
    "linear_spreading_factor": variable("z", f"{_FACTOR}, at first order", "1"),
    "velocity_spreading_factor": variable("z", f"{_FACTOR}, at second order", "1"),
}
KINEMATICS = {
    "omega": OMEGA,
    "omega_j": coordinate("omega_j", "angular frequency of the partner", "rad s-1"),
    "weight": variable("omega", "variance of the elevation at the node", "m2"),
    "heading": coordinate("heading", "way that waves travel, anticlockwise from in-line", "degree"),
    "heading_share": variable("omega heading", "share of the node's variance", "1"),
    "wavenumber": variable("omega", "wavenumber", "rad m-1"),
    "elevation_first": variable("omega", f"first-order {_OF_E}", "1"),
    "elevation_sum": variable("omega omega_j", f"sum-frequency {_OF_E}", "m-1"),
    "elevation_difference": variable("omega omega_j", f"difference-frequency {_OF_E}", "m-1"),
    "velocity_first": variable("omega z", "first-order velocity coefficient", "s-1"),
    "surface_velocity_first": variable("omega", f"first-order {_OF_U}", "s-1"),
    "surface_velocity_sum": variable("omega omega_j", f"sum-frequency {_OF_U}", "m-1 s-1"),
    "surface_velocity_difference": variable(
        "omega omega_j", f"difference-frequency {_OF_U}", "m-1 s-1"
    ),
    **_SHARED,
}
CUMULANTS = {
    "mean": variable("quantity z", "mean", **_MIXED),
    "exceeded": variable(
        "quantity tail probability z", "value that is exceeded for a share of the time", **_MIXED
    ),
    **TAIL_COORDINATES,
    **_SHARED,
}


def places(chosen: Bools, z: Floats) -> str:
    """Words for the true cells of an array on (quantity, z)."""
    words = ["the elevation"] if chosen[0].any() else []
    for label, row in zip(WITH_CROSS["quantity"][1:], chosen[1:], strict=False):
        name = label.replace("_", " ")
        if (levels := z[row]).size > 4:
            span = f"from z = {np.max(levels):g} to {np.min(levels):g} m"
            words.append(f"the {name} at {levels.size} levels {span}")
        elif levels.size:
            words.append(f"the {name} at z = {', '.join(f'{x:g}' for x in levels)} m")
    return " and ".join(words)
