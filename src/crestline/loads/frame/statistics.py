"""A frame's loads in a random sea: spectra, moments, tails and storm maxima."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.messages import add_note, inherit
from crestline.core.variables import OMEGA, labelled, variable
from crestline.linear.description import describe_sea_state
from crestline.linear.sea_state import SeaState
from crestline.loads.frame import members
from crestline.loads.frame.messages import describe_frame, describe_sea
from crestline.loads.frame.sampling import Sample
from crestline.loads.frame.sea import pieces_for
from crestline.loads.frame.spectra import linear_loads
from crestline.loads.frame.standing import QUANTITIES, Facing, StandingFrame
from crestline.loads.frame.validity import check_in_sea
from crestline.loads.frame.variables import (
    DIRECTION,
    SETTINGS,
    first_largest,
    settings_of,
    with_directions,
)
from crestline.loads.linearised import Frequencies
from crestline.loads.settings import Storm
from crestline.loads.statistics import pile
from crestline.loads.statistics.models import load_statistics
from crestline.loads.statistics.sampling import describe_sampling, structure_grid, warn_of_grid
from crestline.loads.statistics.spreading import (
    expected_largest,
    factor_variables,
    implied_factor,
    linear_factor,
)
from crestline.loads.validity import check_duration
from crestline.loads.variables import STORM
from crestline.second_order.harmonics import Harmonics

_BY_DIRECTION = {
    **{n: x for n, x in pile.VARIABLES.items() if "quantity" in x.dims or x.values is not None},
    **members.QUANTITY,
    "omega": OMEGA,
    "spectrum": variable(
        "quantity omega",
        "spectrum of the linearised load, in linear waves up to still water",
        comment="In the square of the unit that quantity_unit gives, times s/rad.",
    ),
    "loaded_share": variable("", "share of the sampled time at which the frame was loaded", "1"),
}
VARIABLES = {
    **DIRECTION,
    **_BY_DIRECTION,
    "envelope": variable("quantity", "expected largest size, from any direction", **members.UNIT),
    "envelope_direction": variable("quantity", "bearing that those waves come from", "degree"),
    **{name: x for name, x in factor_variables("quantity").items() if name != "axis"},
    **members.VARIABLES,
    **SETTINGS,
    "storm_hours": STORM["storm_hours"],
}


def frame_statistics(
    standing: StandingFrame, sea_state: SeaState, storm: Storm, *, linear: bool
) -> xr.Dataset:
    """`sea_state` has the depth of the structure's datum. Every direction gets the same waves."""
    standing, sea_state = standing.in_sea(sea_state)
    pieces, exposure = pieces_for(standing, sea_state), standing.exposure
    grid, grid_error = structure_grid(sea_state, linear=linear)
    width = np.hypot(*np.ptp(pieces.start[:, :2], axis=0))
    sea = Frequencies.of(sea_state, modes=math.ceil(grid.waves.k[-1] * width) + 8)
    rows, cases = [], []
    for direction in exposure.directions:
        facing = Facing(standing, pieces, direction)
        sample = Sample(facing, grid, storm, linear=linear)
        rows.append(row := _statistics(facing, sample, sea, storm))
        expected = dict(zip(QUANTITIES, row["maximum_mean"][0, -1], strict=True))
        cases.append([sample.load_case(name, expected[name]) for name in members.CASES])

    largest = np.array([row["maximum_mean"][0, -1] for row in rows]).T
    worst = [first_largest(np.nan_to_num(sizes, nan=np.inf)) for sizes in largest]
    found = {
        "envelope": largest.max(axis=1),
        "envelope_direction": np.take(exposure.directions, worst),
    }
    found |= members.together(facing, [cases[worst[-2]][0], cases[worst[-1]][1]])
    found |= settings_of(standing) | {
        "storm_hours": float(storm.storm_hours),
        "omega": sea.distinct,
    }
    if grid.headings is not None:
        facing, row = Facing(standing, pieces, exposure.directions[worst[-1]]), rows[worst[-1]]
        found |= _of_spreading(facing, grid, storm, linear_factor(sea_state), row, linear=linear)
    stacked = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    along = ("direction",) * exposure.is_listed
    dataset = labelled(VARIABLES, stacked if along else rows[0], along=along)
    dataset = with_directions(dataset, exposure).merge(labelled(VARIABLES, found), compat="equals")
    dataset.attrs = {"title": "Loads on a frame in a random sea"}
    dataset.attrs["waves"] = "linear" if linear else "second_order"

    inherit(dataset, description := describe_sea_state(sea_state))
    describe_frame(dataset, standing)
    describe_sea(dataset, standing, sea_state, linear=linear)
    add_note(
        dataset,
        "sampled_instant",
        "The loads on members are those of one sampled wave, whose peak is nearest to the storm's "
        "expected largest. They are scaled to give just that value.",
    )
    check_in_sea(dataset, standing, pieces, sea_state, storm, linear=linear)
    check_duration(dataset, storm, description)
    describe_sampling(dataset, storm, "quantity", modelled=list(QUANTITIES)[:6])
    warn_of_grid(dataset, grid_error, "of the frame")
    return dataset


def _statistics(facing: Facing, sample: Sample, sea: Frequencies, storm: Storm) -> dict[str, Any]:
    mean, transfer = linear_loads(facing, sea)
    turn = np.kron(np.eye(2), facing.to_compass)
    mean, transfer = mean @ turn, transfer @ turn
    transfer[:, [tally is None for tally in sample.tallies[:6]]] = 0
    std, rate = sea.std(transfer), sea.crossing_rate(transfer)
    found = load_statistics(sample.tallies, mean, std, rate, storm.seconds)
    spectrum = np.pad(sea.spectrum(transfer).T, [(0, 2), (0, 0)], constant_values=np.nan)
    return found | {"loaded_share": np.array(sample.loaded_share), "spectrum": spectrum}


def _of_spreading(
    facing: Facing,
    grid: Harmonics,
    storm: Storm,
    first: float,
    row: dict[str, Any],
    *,
    linear: bool,
) -> dict[str, Any]:
    """For the resultants, in waves from one direction."""
    standing, exposure = facing.standing, facing.standing.exposure
    rough = replace(storm, sample_blocks=max(storm.sample_blocks // 2, 512))

    def long_crested(factor: float) -> Floats:
        scaled = replace(exposure, kinematics_factor=max(factor * exposure.kinematics_factor, 0.5))
        same = Facing(replace(standing, exposure=scaled), facing.pieces, facing.direction)
        sample = Sample(same, replace(grid, headings=None), rough, linear=linear)
        return expected_largest(sample.tallies[6:], storm.seconds)

    largest = np.array([row["maximum_mean"][0, -1, 6:], row["maximum_mean_error"][-1, 6:]])
    found = implied_factor(largest, first, long_crested)
    factor, error = np.pad(found, [(0, 0), (6, 0)], constant_values=np.nan)
    return {
        "spreading_factor": factor,
        "spreading_factor_error": error,
        "linear_spreading_factor": first,
    }
