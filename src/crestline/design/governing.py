"""The seas that govern each N-year load, by the storms and on the contour."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import xarray as xr

from crestline.climate.contours import as_hm0_and_tp
from crestline.core.arrays import Floats
from crestline.design.brief import Brief
from crestline.design.groups import STEEPEST, SeaLoads
from crestline.design.long_term import StormLoads, worst_on_contour
from crestline.design.site import SiteSeas, storms_of
from crestline.extremes.long_term.storms import Clusters
from crestline.extremes.weibull import LargestOf

_NEAREST_STORMS = 10
_OVER_THE_MODE = (
    1.05  # The root of an N-year load, over that of the mode of the storm that gives it.
)
_OF_THE_TOP, _MOST_OVER_OBSERVED = 0.5, 1.6


class GoverningSea(NamedTuple):
    level: float
    hm0: float
    tp: float
    direction: float

    def lasting(self, hours: float) -> SiteSeas:
        return SiteSeas.lasting(hours, self.hm0, self.tp, self.direction)


def contour_seas(contours: xr.Dataset, period: float, hours: float) -> SiteSeas:
    """Those of the upper half. There are none if the data support no contour."""
    hm0, tp = as_hm0_and_tp(contours.sel(return_period=period))
    upper = (hm0 >= _OF_THE_TOP * hm0.max()) & (tp > 0)
    return SiteSeas.lasting(hours, hm0[upper], tp[upper])


def candidate_seas(site: xr.Dataset, waves: xr.Dataset) -> SiteSeas:
    """Two seas that span the heights and periods of those that may govern."""
    seas, _ = storms_of(site)
    high = seas[seas.hm0 > float(site["storm_threshold"])]
    highest = np.nanmax([seas.hm0.max(), *waves["hm0_ensemble"].values])
    longest = np.nanmax([np.quantile(high.tp, 0.995), *waves["tp_ensemble_high"].values])
    return SiteSeas.lasting(3, [0.8 * float(site["storm_threshold"]), highest], longest)


@dataclass(frozen=True, eq=False)
class LongTerm:
    """A site's loads, for one way of finding those of a sea at a water level."""

    brief: Brief
    site: xr.Dataset
    loads: Callable[[SiteSeas, float], SeaLoads]

    def in_storms(self, quantity: int, level: float) -> StormLoads:
        (seas, storms), site = self._storms, self.site
        threshold, years = float(site["storm_threshold"]), float(site["years_of_data"])
        return StormLoads(
            self._of_storms[level].sizes[:, quantity],
            seas.hm0,
            seas.waves,
            storms,
            threshold,
            years,
        )

    def storm_sea(
        self, storms: StormLoads, quantity: int, level: float, load: float
    ) -> GoverningSea:
        """The typical peak of the storms that come nearest to this load, scaled to give it."""
        seas, clusters = self._storms
        short = np.log(load / storms.modes) / storms.power - np.log(_OVER_THE_MODE)
        nearest = np.argsort(np.abs(short))[:_NEAREST_STORMS]
        spans = zip(clusters.begin[nearest], clusters.end[nearest], strict=True)
        peaks = [begin + storms.sizes[begin:end, 0].argmax() for begin, end in spans]
        hm0 = float(np.exp(np.mean(np.log(seas.hm0[peaks]) + short[nearest])))
        tp = float(np.exp(np.mean(np.log(seas.tp[peaks]) + short[nearest] / 2)))
        # A load that the groups hardly follow would be scaled to a sea that cannot occur.
        lowered = min(_MOST_OVER_OBSERVED * seas.hm0.max() / hm0, 1)
        hm0, tp = float(hm0 * lowered), float(tp * lowered**0.5)
        bearings = self._of_storms[level].direction[peaks, quantity]
        typical = bearings[np.cos(np.radians(bearings[:, None] - bearings)).sum(axis=1).argmax()]
        return possible(GoverningSea(level, hm0, tp, float(typical)))

    def matched(
        self, sea: GoverningSea, storms: StormLoads, quantity: int, load: float
    ) -> GoverningSea:
        """The lowest sea of this steepness and direction that loads as that storm's peak must.

        Where direction or period matters more than height, `storm_sea` alone can be far too high.
        """
        top = np.argsort(-storms.modes)[:_NEAREST_STORMS]
        peaks = np.maximum.reduceat(storms.sizes[:, 0], storms.storms.begin)
        wanted = load / _OVER_THE_MODE**storms.power * np.median((peaks / storms.modes)[top])
        heights = np.geomspace(storms.threshold, _MOST_OVER_OBSERVED * storms.hm0.max(), 40)
        sizes = np.maximum.accumulate(self._at_heights(sea, heights)[:, quantity])
        if not sizes[0] < wanted < sizes[-1]:
            return sea
        hm0 = float(np.interp(wanted, sizes, heights))
        return sea._replace(hm0=hm0, tp=sea.tp * (hm0 / sea.hm0) ** 0.5)

    def growth(self, sea: GoverningSea) -> Floats:
        """The power of the height that each load grows with, at one steepness."""
        low, high = np.log(self._at_heights(sea, sea.hm0 * np.exp([-0.2, 0])))
        return (high - low) / 0.2

    def _at_heights(self, sea: GoverningSea, heights: Floats) -> Floats:
        seas = SiteSeas.lasting(3, heights, sea.tp * np.sqrt(heights / sea.hm0), sea.direction)
        return self.loads(seas, sea.level).sizes[..., 0]

    def on_contour(self, seas: SiteSeas, quantity: int) -> tuple[GoverningSea, LargestOf]:
        """Over all water levels and directions."""
        each = [self.loads(seas, level) for level in self.brief.levels]
        sizes = np.vstack([own.sizes[:, quantity] for own in each])
        worst, largest = worst_on_contour(sizes, np.tile(seas.waves, len(each)))
        level, i = divmod(worst, seas.hm0.size)
        where = seas.hm0[i], seas.tp[i], each[level].direction[i, quantity]
        return possible(GoverningSea(self.brief.levels[level], *map(float, where))), largest

    @cached_property
    def _storms(self) -> tuple[SiteSeas, Clusters]:
        return storms_of(self.site)

    @cached_property
    def _of_storms(self) -> dict[float, SeaLoads]:
        return {level: self.loads(self._storms[0], level) for level in self.brief.levels}


def possible(sea: GoverningSea) -> GoverningSea:
    """No steeper than the table of groups goes."""
    return sea._replace(tp=max(sea.tp, STEEPEST * 1.1 * sea.hm0**0.5))
