"""The factor on long-crested kinematics that gives the load of a directional sea."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from crestline.core.arrays import Floats
from crestline.core.variables import Variable, variable
from crestline.linear.kinematics import velocity_transfer
from crestline.linear.sea_state import SeaState
from crestline.loads.linearised import Frequencies
from crestline.loads.statistics.tally import Tally
from crestline.second_order.variables import AXIS

_HIGHEST_TRIED, _LOWEST_TRIED = 0.9, 0.5


def factor_variables(dimension: str, linear: str = "") -> dict[str, Variable]:
    """Only a sea whose waves do not all travel along the axis has them."""
    implied = "factor on long-crested kinematics that gives the same expected largest load"
    ratio = "σ of the in-line velocity, over that in long-crested waves, at first order"
    return {
        "axis": AXIS,
        "spreading_factor": variable(dimension, implied, "1"),
        "spreading_factor_error": variable(dimension, "its standard error, from sampling", "1"),
        "linear_spreading_factor": variable(linear, ratio, "1"),
    }


def linear_factor(sea_state: SeaState) -> float:
    """That of the velocity at still water."""
    sea = Frequencies.of(sea_state)
    u = velocity_transfer(sea.omega, 0.0, sea_state.depth)
    return float(sea.std(u * sea.parts[0]) / sea.std(u))


def facing_the_sea(sea_state: SeaState) -> SeaState:
    """With its axis reversed, if long crests along that would run against the sea's current."""
    if math.cos(math.radians(sea_state._askew)) >= 0:
        return sea_state
    return replace(sea_state, axis=(sea_state._in_line + 180) % 360)


def expected_largest(tallies: Sequence[Tally | None], seconds: float) -> Floats:
    """Each load's expected largest size and its error, on (2, load)."""
    each = (tally.extremes(seconds) if tally else None for tally in tallies)
    return np.array([[x["maximum_mean"][-1] for x in both] if both else [0, 0] for both in each]).T


def implied_factor(
    largest: Floats, guess: float, long_crested: Callable[[float], Floats]
) -> Floats:
    """The factors and their errors, on (2, load), as `expected_largest` gives the loads.

    `long_crested` gives those with a factor. They grow as a power of it, which two runs fix.
    """
    low = min(max(guess, _LOWEST_TRIED), _HIGHEST_TRIED)
    near, whole = long_crested(low), long_crested(1.0)
    with np.errstate(all="ignore"):  # A load that the waves do not change has no factor.
        power = np.log(near[0] / whole[0]) / math.log(low)
        factor = (largest[0] / whole[0]) ** (1 / power)
        error = factor / power * np.hypot(largest[1] / largest[0], near[1] / near[0])
    return np.where((power > 0.05) & np.isfinite(error), [factor, error], np.nan)
