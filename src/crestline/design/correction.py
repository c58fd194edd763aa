"""The ratio of the sampled loads to the wave groups', carried from a few seas to all.

The group leaves out the random waves around it, but its error changes slowly. The logarithm of the
ratio is a Gaussian process in a sea's height and steepness: a plane, with small departures from it.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import xarray as xr

from crestline.core.arrays import Bools, Floats
from crestline.design.groups import CRESTS, GroupTable, SeaLoads
from crestline.design.samples import listed_seas
from crestline.design.site import SiteSeas
from crestline.errors import SettingError
from crestline.loads.statistics.tails import RISKS

# Standard deviations of the logarithm: overall; per unit of log Hm0 and of log Tp/√Hm0; of the
# departures, with their reach in those two; and between water levels.
_OVERALL, _SLOPES = 1.0, np.array([0.15, 0.3])
_DEPARTURE, _REACH, _BY_LEVEL = 0.015, np.array([0.4, 0.25]), 0.01
# A direction that hardly excites a load says little of its ratio.
_OF_WEAK_LOADS, _LEAST_SHARE = 0.15, 0.3
_BEYOND = np.array([0.2, 0.1, np.inf])
_USED = RISKS >= 0.01


@dataclass(frozen=True, eq=False)
class GroupCorrection:
    """The arrays have a row for each sampled sea, and then the quantities."""

    table: GroupTable
    places: Floats
    """log Hm0, log Tp/√Hm0 and the water level."""
    logs: Floats
    """Of the ratio at each of `CRESTS`. NaN where a direction leaves no load."""
    error: Floats
    """Its standard error, from sampling."""
    share: Floats
    """The load, over the one that the same sea gives from its worst direction."""

    @classmethod
    def of(cls, table: GroupTable, groups: xr.Dataset, samples: xr.Dataset) -> Self:
        seas, rows = listed_seas(groups), []
        for number, sea in enumerate(seas):
            both = SiteSeas.lasting(3, [sea.hm0] * 2, sea.tp, [sea.direction, np.nan])
            own, worst = table.loads(both, sea.level).sizes
            tails = (
                samples[x].sel(sampled_sea=number).values[:, _USED]
                for x in ("largest", "largest_error")
            )
            crests = np.sqrt(np.log(both.waves[0] / -np.log1p(-RISKS[_USED])) / 8)
            fits = [_line(crests, *one) for one in zip(*tails, strict=True)]
            rows.append(
                np.column_stack(
                    [
                        np.array(fits) - np.pad(np.log(own), [(0, 0), (0, 1)]),
                        own[:, 0] / worst[:, 0],
                    ]
                )
            )
        level, hm0, tp, _ = np.array(seas).T
        values = np.array(rows)
        return cls(table, _places(hm0, tp, level), values[..., :2], values[..., 2], values[..., 3])

    def of_only(self, which: Bools) -> Self:
        return type(self)(
            self.table, self.places[which], self.logs[which], self.error[which], self.share[which]
        )

    def loads(self, seas: SiteSeas, level: float) -> SeaLoads:
        loads = self.table.loads(seas, level)
        return loads._replace(sizes=loads.sizes * np.exp(self.at(seas, level)[0]))

    def at(self, seas: SiteSeas, level: float) -> tuple[Floats, Floats]:
        """The ratio's logarithm on (sea, quantity, crest), and its uncertainty on the first two."""
        # The plane is not carried far beyond the seas that it was fitted to.
        low, high = self.places.min(axis=0) - _BEYOND, self.places.max(axis=0) + _BEYOND
        places = _places(seas.hm0, seas.tp, level).clip(low, high)
        logs, errors = (
            np.zeros((len(places), *self.logs.shape[1:])),
            np.zeros((len(places), self.logs.shape[1])),
        )
        between, within = self._covariance(places), self._covariance(self.places)
        own = _OVERALL**2 + _DEPARTURE**2 + _BY_LEVEL**2 + (self._scaled(places) ** 2).sum(axis=1)
        for quantity in np.flatnonzero(~self.table.is_nil):
            share = np.where(np.isfinite(self.error[:, quantity]), self.share[:, quantity], 0)
            if not share.any():
                if (self.error[:, quantity] == np.inf).any():
                    raise SettingError(
                        "sample_blocks", "too few reach the storms' largest loads; give more"
                    )
                continue
            used = (share := share / share.max()) > _LEAST_SHARE
            noise = self.error[used, quantity] ** 2 + (_OF_WEAK_LOADS * (1 - share[used])) ** 2
            weights = np.linalg.solve(within[used][:, used] + np.diag(noise), between[:, used].T).T
            logs[:, quantity] = weights @ self.logs[used, quantity]
            errors[:, quantity] = np.sqrt((own - np.vecdot(weights, between[:, used])).clip(0))
        return logs, errors

    def _scaled(self, places: Floats) -> Floats:
        return (places - self.places.mean(axis=0))[:, :2] * _SLOPES

    def _covariance(self, places: Floats) -> Floats:
        apart = places[:, None] - self.places
        near = _DEPARTURE**2 * np.exp(-((apart[..., :2] / _REACH) ** 2).sum(axis=2))
        plane = _OVERALL**2 + self._scaled(places) @ self._scaled(self.places).T
        return plane + near + _BY_LEVEL**2 * (apart[..., 2] == 0)


def _places(hm0: Floats, tp: Floats, level: Floats | float) -> Floats:
    return np.column_stack(np.broadcast_arrays(np.log(hm0), np.log(tp / np.sqrt(hm0)), level))


def _line(crests: Floats, sizes: Floats, errors: Floats) -> list[float]:
    """The logarithms at `CRESTS` of the power law through a sampled tail, and their error."""
    if (known := (sizes > 0) & (errors > 0)).sum() < 4:
        return [np.nan, np.nan, np.inf if np.isnan(sizes).any() else np.nan]
    # The levels share their blocks, so more of them do not make the error smaller.
    error = float(np.median(errors[known] / sizes[known]))
    line = np.polyfit(np.log(crests[known]), np.log(sizes[known]), 1)
    return [*np.polyval(line, np.log(CRESTS)), error]
