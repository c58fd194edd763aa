"""The force at one level in a directional sea, where the drag acts on the velocity vector.

Its moments then depend on the joint distribution of both velocities, and so are sampled too.
"""

import math
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.variables import variable
from crestline.linear.kinematics import velocity_transfer
from crestline.linear.sea_state import SeaState
from crestline.loads.linearised import Frequencies, fitted_drag
from crestline.loads.settings import Storm
from crestline.loads.statistics.models import MOMENTS
from crestline.loads.statistics.moments import is_steady
from crestline.loads.statistics.sampling import block_grid, force_blocks
from crestline.loads.statistics.spreading import (
    expected_largest,
    facing_the_sea,
    factor_variables,
    implied_factor,
)
from crestline.loads.statistics.tails import Extremes, steady_extremes
from crestline.loads.statistics.tally import Tally
from crestline.second_order.distribution import distribution
from crestline.second_order.spread.solution import restore_forms
from crestline.structures.member import Member

_OTHERS = {"cross": "force to the left of the axis", "resultant": "horizontal resultant force"}
_OF_EACH = {
    "mean": "mean",
    "std": "standard deviation",
    "maximum_mean": "expected largest size in the storm",
    "maximum_q90": "90% quantile of the largest size in the storm",
}
VARIABLES = factor_variables("z", "z")
for other, words in _OTHERS.items():
    for name, text in _OF_EACH.items():
        VARIABLES[f"{other}_{name}"] = variable("z", f"{words}: {text}", "N m-1")
        VARIABLES[f"{other}_{name}_error"] = variable("z", "its standard error", "N m-1")


class Level(NamedTuple):
    """The first three have the force on their first axis."""

    moments: Floats
    errors: Floats
    exceeded: Floats
    """For all forces but the total."""
    total: tuple[Extremes, Extremes]
    """Its design values, and their errors."""
    grid_error: float
    more: dict[str, float]


def directional_level(
    sea_state: SeaState, kinematics: xr.Dataset, level: xr.Dataset, member: Member, storm: Storm
) -> Level:
    z, heading, sea = float(level["z"]), sea_state._askew, Frequencies.of(sea_state)
    std, angle = level["std"].values, math.radians(heading)
    (linear,) = sea.covariance(velocity_transfer(sea.omega, [z], sea_state.depth).T)
    correlation = linear[0, 1] / (np.sqrt(np.diag(linear).clip(0)).prod() + 1e-300)
    covariance = np.outer(std[1::2], std[1::2]) * np.where(np.eye(2), 1, correlation.clip(-1, 1))
    current = storm.current_speed * np.array([[math.cos(angle), math.sin(angle)]]).round(15)
    (mean,), (slopes,) = (
        member.k_drag * x for x in fitted_drag(current, np.eye(2), covariance[None])
    )
    drag = np.sqrt(np.diag(slopes @ covariance @ slopes.T).clip(0))
    total = np.hypot(drag, member.k_inertia * std[2::2])

    grid, grid_error = block_grid(sea_state, z)
    sizes = [
        (mean[0], drag[0]),
        *zip(mean, total, strict=True),
        np.hypot.reduce([mean, total], axis=1),
    ]
    is_nil = [is_steady(centre, scale) or scale < 1e-9 * total.max() for centre, scale in sizes]
    tallies = [
        None if nil else Tally(size[0], size[1], grid.period)
        for size, nil in zip(sizes, is_nil, strict=True)
    ]
    for batch, force, weights in force_blocks(grid, member, z, storm, heading):
        x, y, _ = force.total
        for tally, load in zip(tallies, (force.drag[0], x, y, np.hypot(x, y)), strict=True):
            if tally:
                tally.add(batch, load[0], weights)
    sampled = [_summary(x, centre, storm) for x, (centre, _) in zip(tallies, sizes, strict=True)]

    def long_crested(factor: float) -> Floats:
        facing = facing_the_sea(sea_state)._askew
        tally = Tally(mean[0] if facing == heading else -mean[0], total.max(), grid.period)
        for batch, force, weights in force_blocks(
            replace(grid, headings=None), member, z, storm, facing, factor
        ):
            tally.add(batch, force.total[0][0], weights)
        return expected_largest([tally], storm.seconds)

    first, factor = float(level["linear_spreading_factor"]), np.full((2, 1), np.nan)
    if tallies[1]:
        largest = expected_largest(tallies[1:2], storm.seconds)
        factor = implied_factor(largest, np.nan_to_num(first, nan=1), long_crested)
    more = dict(zip(("spreading_factor", "spreading_factor_error"), factor[:, 0], strict=True))
    for other, (moments, extremes) in zip(_OTHERS, sampled[2:], strict=True):
        for end, row, part in zip(("", "_error"), moments, extremes, strict=True):
            values = *row[:2], part["maximum_mean"][-1], part["maximum_q90"][-1]
            more |= {f"{other}_{n}{end}": x for n, x in zip(_OF_EACH, values, strict=True)}

    u, a = map(distribution, islice(restore_forms(kinematics, np.array([z])), 1, 3))
    inertia, rows = member.k_inertia * std[2], []
    for end, centre in (("", mean[0]), ("_error", 0.0)):
        of_u, of_a = np.array([level[name + end].values[1:3] for name in MOMENTS[1:]]).T
        linearised = [centre, drag[0] * of_u[0] / (std[1] or 1), *of_u[1:]]
        rows.append([[0.0, member.k_inertia * of_a[0], *of_a[1:]], linearised])
    both = np.concatenate([rows, np.stack([moments for moments, _ in sampled[:2]], 1)], axis=1)
    both[:, both[0, :, 1] == 0, 2:] = np.nan
    exceeded = [a.exceeded(inertia * a.x), u.exceeded(mean[0] + drag[0] * u.x)]
    exceeded.append(sampled[0][1][0]["model_exceeded"])
    more["linear_spreading_factor"] = first
    return Level(both[0], both[1], np.array(exceeded), sampled[1][1], grid_error, more)


def _summary(
    tally: Tally | None, mean: float, storm: Storm
) -> tuple[Floats, tuple[Extremes, Extremes]]:
    if tally is None:
        return np.array([[mean, 0, 0, 0], [0] * 4]), (steady_extremes(mean), steady_extremes(0.0))
    return np.array(tally.moments()), tally.extremes(storm.seconds)
