"""One seeded realisation of a random sea, and its loads on a frame."""

import numpy as np
import xarray as xr

from crestline.core.messages import inherit
from crestline.core.netcdf import elapsed
from crestline.core.variables import labelled
from crestline.linear.description import describe_sea_state
from crestline.linear.sea_state import SeaState
from crestline.loads.frame.directional import DirectionalSea
from crestline.loads.frame.messages import describe_frame, describe_sea
from crestline.loads.frame.sea import FrameSea, pieces_for
from crestline.loads.frame.standing import QUANTITIES, Facing, StandingFrame
from crestline.loads.frame.validity import check_in_sea
from crestline.loads.series import VARIABLES, describe_realisation, realisation
from crestline.loads.settings import Storm, TimeSeries
from crestline.loads.validity import at_least, check_time_step


def simulate_frame_loads(
    standing: StandingFrame,
    sea_state: SeaState,
    direction: float,
    storm: Storm = Storm(),
    time_series: TimeSeries = TimeSeries(),
    *,
    linear: bool,
) -> xr.Dataset:
    """At x = y = 0, the waves are those that a pile gets with the same seed and duration."""
    standing, sea_state = standing.in_sea(sea_state)
    steps, step = time_series.steps(storm), time_series.time_step
    grid, normals = realisation(sea_state, steps * step, storm.seed, 0)
    pieces = pieces_for(standing, sea_state)
    kind = FrameSea if grid.headings is None else DirectionalSea
    sea = kind(Facing(standing, pieces, direction), grid, linear=linear)
    surface, loads = sea.series(normals[0] * np.sqrt(2 * grid.variance), steps)

    found = elapsed(step, steps) | {"elevation": surface, "direction": float(direction)}
    found |= dict(zip(QUANTITIES, loads, strict=True))
    title = "Time series of waves and of their loads on a frame"
    dataset = labelled(VARIABLES, found, title=title, seed=np.int32(storm.seed))
    inherit(dataset, description := describe_sea_state(sea_state))
    describe_realisation(dataset, storm)
    describe_frame(dataset, standing)
    describe_sea(dataset, standing, sea_state, linear=linear)
    check_in_sea(dataset, standing, pieces, sea_state, at_least(steps * step, storm), linear=linear)
    check_time_step(dataset, step, description)
    return dataset
