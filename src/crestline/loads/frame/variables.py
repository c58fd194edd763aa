"""What the files of a frame's loads share."""

from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.variables import coordinate, labelled, variable
from crestline.loads.frame.settings import Exposure
from crestline.loads.frame.standing import StandingFrame
from crestline.loads.variables import MEMBER

DIRECTION = {"direction": coordinate("", "bearing that the waves come from", "degree")}
SETTINGS = {
    "depth": variable("", "depth of the bed below the structure's z = 0", "m"),
    "water_level": variable("", "still water above the structure's z = 0", "m"),
    "water_density": MEMBER["water_density"],
}


def settings_of(standing: StandingFrame) -> dict[str, Any]:
    values = standing.bed_depth, standing.exposure.water_level, standing.water_density
    return dict(zip(SETTINGS, map(float, values), strict=True))


def with_directions(dataset: xr.Dataset, exposure: Exposure) -> xr.Dataset:
    """A list of them is a dimension, even if it has one item."""
    table = {"direction": DIRECTION["direction"].on("direction" * exposure.is_listed)}
    values = exposure.directions if exposure.is_listed else exposure.directions[0]
    return dataset.assign_coords(labelled(table, {"direction": values}).coords)


def first_largest(values: Floats) -> int:
    """Its place in the flattened array. Of values that symmetry makes equal, it is the first."""
    return int(np.argmax(values >= np.nanmax(values) * (1 - 1e-9)))
