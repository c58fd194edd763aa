"""The spectra that a record was meant to have, kept beside it."""

import math
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.variables import OMEGA, labelled, variable
from crestline.linear.description import DENSITY_UNITS, sea_parameters
from crestline.linear.sea_state import SeaState
from crestline.wind.coupling import potential_flow_ratio, significant_height
from crestline.wind.record import at_probes, place_of, record_of
from crestline.wind.settings import Wind

WIND_DENSITY_UNITS = "m2 s-1 rad-1"
TARGETS = {
    "omega": OMEGA,
    "target_elevation_density": variable(
        "omega", "target spectrum of the elevation", DENSITY_UNITS
    ),
    "hs": variable("", "target Hs", "m"),
    "peak_omega": variable("", "target peak frequency", "rad s-1"),
    "target_wind_density": variable(
        "omega height", "target spectrum of the turbulence", WIND_DENSITY_UNITS
    ),
    "mean_wind_speed": variable("height", "target mean speed", "m s-1"),
    "potential_flow_ratio": variable(
        "omega height", "wave-induced wind over turbulence by potential flow, in amplitude", "1"
    ),
}


def with_targets(series: xr.Dataset, sea_state: SeaState, wind: Wind) -> xr.Dataset:
    """Add the target spectra that eq. 17 of Wei et al. (2025) and potential flow need.

    Parameters
    ----------
    series
        Measured series, as for :func:`estimate_coherence`.
    sea_state
        The sea that the run was meant to have.
    wind
        The wind that the run was meant to have.

    Returns
    -------
    xarray.Dataset
        A copy, with `target_elevation_density` in m² s/rad and `target_wind_density` in m²/s² per
        rad/s.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState
    >>> from crestline.wind import Wind, simulate_wind_waves, with_targets
    >>> sea, wind = SeaState(spectrum=Jonswap(hs=5, tp=9), depth=30), Wind(wind_speed=12.8)
    >>> bare = simulate_wind_waves(sea, wind, [10])[["elevation", "wind_speed"]]
    >>> "target_wind_density" in with_targets(bare, sea, wind)
    True
    """
    record = record_of(series)
    wind.check_heights("heights", record.heights)
    count = record.elevation.size
    omega = math.tau / (count * record.step) * np.arange(1, count // 2 + 1)
    bare = series.drop_dims("omega", errors="ignore")
    targets = target_values(sea_state, wind, omega, record.heights)
    return bare.assign(labelled(at_probes(TARGETS, place_of(series)), targets).variables)


def target_values(
    sea_state: SeaState | None, wind: Wind | None, omega: Any, heights: Any
) -> dict[str, Any]:
    """The values of `TARGETS`: those of the sea, of the wind, and of the two together."""
    found = {"omega": omega}
    if sea_state:
        found["target_elevation_density"] = sea_state.density(omega)
        found["hs"] = float(significant_height(sea_state))
        found["peak_omega"] = math.tau / sea_parameters(sea_state)["tp"]
    if wind:
        found["target_wind_density"] = wind.density(omega[:, None], heights)
        found["mean_wind_speed"] = wind.mean(heights)
    if sea_state and wind:
        found["potential_flow_ratio"] = potential_flow_ratio(omega, heights, sea_state, wind)
    return found
