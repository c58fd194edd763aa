"""The loads in the most probable group about a crest (Tromans et al. 1991), as a table.

A sea's crests pass c once in exp(8c²/Hs²) waves, so its load passes that group's about as often.
The table is over the crest, the period and the direction. Sampling then corrects it.
"""

from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple, Self

import numpy as np
import xarray as xr

from crestline.core.arrays import Bools, Floats
from crestline.core.progress import with_progress
from crestline.core.variables import coordinate, labelled, variable
from crestline.design.brief import Brief
from crestline.design.grids import Compass, SeaGrid
from crestline.design.site import SiteSeas
from crestline.errors import SettingError
from crestline.loads.frame.members import QUANTITY, UNIT
from crestline.loads.frame.sampling import group_peaks, is_nil
from crestline.loads.frame.sea import pieces_for
from crestline.loads.frame.standing import Facing
from crestline.second_order.harmonics import harmonics

CRESTS = np.array([0.95, 1.15])
"""Over Hm0. They are passed about once in 3 h, and once in 100 h. A load is a power of the crest
through its values at these two."""
BEARINGS = 16
STEEPEST = 2.6
"""The least Tp over the root of the crest. Hm0 is then 1/11 of the deep-water length."""
_HEIGHTS, _PERIODS, _HARMONICS, _MOST_PEAKS = 5, 6, 56, 5
_FLOOR = 1e-4
_SEAS_AT_ONCE = 8192
VARIABLES = {
    **QUANTITY,
    "water_level": coordinate("water_level", "still water above the structure's z = 0", "m"),
    "group_crest": coordinate("group_crest", "first-order crest of the group", "m"),
    "group_tp": variable("group_crest group_period", "peak period of its spectrum", "s"),
    "direction": coordinate("direction", "bearing that its waves come from", "degree"),
    "group_load": variable(
        "water_level group_crest group_period direction quantity",
        "largest size of the load",
        **UNIT,
    ),
}


class SeaLoads(NamedTuple):
    """What some seas' loads pass as often as their crests pass `CRESTS`."""

    sizes: Floats
    """On (sea, quantity, crest)."""
    direction: Floats
    """On (sea, quantity): each sea's own, or else the worst."""


def tabulate_groups(brief: Brief, seas: SiteSeas) -> xr.Dataset:
    """For these seas, which are those that may govern."""
    crests = np.geomspace(CRESTS[0] * seas.hm0.min(), 1.1 * CRESTS[1] * seas.hm0.max(), _HEIGHTS)
    grid = SeaGrid.between(crests, STEEPEST * np.sqrt(crests), seas.tp.max(), _PERIODS)
    bearings, cells, rows = Compass.of(brief, BEARINGS).bearings, [*product(brief.levels, grid)], []
    for level, (crest, tp) in with_progress(cells, len(cells), "wave groups"):
        sea, standing = brief.sea(crest / CRESTS.mean(), tp, level), brief.standing(level)
        band = sea.band[0], min(sea.band[1], _MOST_PEAKS * 2 * np.pi / tp)
        sea = replace(sea, spreading=None, band_rad_s=band)
        waves, pieces = harmonics(sea, np.ptp(band) / _HARMONICS), pieces_for(standing, sea)
        for bearing in bearings:
            rows.append(
                group_peaks(Facing(standing, pieces, bearing), waves, crest, linear=brief.is_linear)
            )
    if not np.any(rows):
        raise SettingError("structure", "is never loaded; check its levels, `cd` and `cm`")
    found = {"water_level": brief.levels, "group_crest": crests, "group_tp": grid.periods}
    shape = len(brief.levels), _HEIGHTS, _PERIODS, BEARINGS, -1
    found |= {"direction": bearings, "group_load": np.reshape(rows, shape)}
    return labelled(VARIABLES, found, title="Loads in wave groups")


@dataclass(frozen=True, eq=False)
class GroupTable:
    grid: SeaGrid
    compass: Compass
    logs: dict[float, Floats]
    """By water level, the logarithms of the squared loads on (cell, bearing, quantity)."""
    floor: Floats
    is_nil: Bools
    """Which quantities symmetry leaves with no load from any allowed direction."""

    @classmethod
    def of(cls, groups: xr.Dataset, brief: Brief) -> Self:
        compass, loads = Compass.of(brief, BEARINGS), groups["group_load"].values
        squares = compass.spread(loads.reshape(len(loads), -1, *loads.shape[-2:]) ** 2, 2)
        cells = squares.reshape(-1, *squares.shape[2:])
        largest = np.sqrt(compass.pick(cells, np.full(len(cells), np.nan))[0].max(axis=0))
        floor = _FLOOR * np.maximum(loads.max(axis=(0, 1, 2, 3)), 1e-30)
        logs = dict(zip(brief.levels, np.log(np.maximum(squares, floor**2)), strict=True))
        grid = SeaGrid(groups["group_crest"].values, groups["group_tp"].values)
        return cls(grid, compass, logs, floor, is_nil(largest, brief.depth) | (largest < floor))

    def loads(self, seas: SiteSeas, level: float) -> SeaLoads:
        sizes, direction = np.empty((2, seas.hm0.size, self.floor.size, CRESTS.size))
        for some in (slice(n, n + _SEAS_AT_ONCE) for n in range(0, seas.hm0.size, _SEAS_AT_ONCE)):
            own = seas[some]
            for i, crest in enumerate(CRESTS):
                squares = np.exp(self.grid.interpolate(self.logs[level], crest * own.hm0, own.tp))
                sizes[some, :, i], direction[some, :, i] = self.compass.pick(squares, own.direction)
        return SeaLoads(np.maximum(np.sqrt(sizes), self.floor[:, None]), direction[..., 0])
