"""Damage summed over every record of a site."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from crestline.core.arrays import Floats
from crestline.core.progress import with_progress
from crestline.design.brief import Brief
from crestline.design.fatigue.rates import (
    REALISATIONS,
    Counted,
    Measures,
    by_counting,
    spectral_moments,
)
from crestline.design.grids import Compass, SeaGrid
from crestline.design.site import SiteSeas
from crestline.extremes.long_term.storms import YEAR
from crestline.linear.sea_state import SeaState
from crestline.second_order.harmonics import harmonics

_STEEPEST = 2.8  # The least Tp over √Hm0.
_HEIGHTS, _COUNTED_HEIGHTS, _COUNTED_PERIODS = 5, 4, 3
_MOST_PEAKS = 3.5
_SEAS_AT_ONCE = 4096
_TINY = 1e-30


class Yearly(NamedTuple):
    """Damage a year. The last axes are the turn, the row and the curve."""

    damage: Floats
    """By counting, by Dirlik and by the narrow band, on the first axis."""
    error: Floats
    """The standard error of the first, from the sampling of the drag's ratio."""
    drag_ratio: Floats
    by_record: Floats
    """The counted damage of each record by the first curve, on (record, turn, row)."""


@dataclass(frozen=True, eq=False)
class Lifetime:
    brief: Brief
    seas: SiteSeas
    band: tuple[float, float]
    compass: Compass
    measures: Measures

    def sea(self, hm0: float, tp: float) -> SeaState:
        return replace(self.brief.sea(min(hm0, 25), tp, 0), spreading=None, band_rad_s=self.band)

    def grid(self, periods: int, heights: int = _HEIGHTS, lowest: float = 0.02) -> SeaGrid:
        low, high = np.quantile(self.seas.hm0, [lowest, 1])
        sizes = np.geomspace(np.clip(low, high / 30, high / 2), high, heights)
        shortest = np.maximum(_STEEPEST * np.sqrt(sizes), 1.25 * math.tau / self.band[1])
        longest = min(float(np.quantile(self.seas.tp, 0.999)), 0.9 * math.tau / self.band[0])
        return SeaGrid.between(sizes, shortest, longest, periods)

    def moments(self, responses: Sequence[Counted], grid: SeaGrid, step: float) -> Floats:
        """On (order, sea, response, row), from frequencies this far apart."""
        rows = []
        for hm0, tp in with_progress(list(grid), grid.periods.size, "spectra"):
            waves = harmonics(self.sea(hm0, tp), step)
            rows.append([spectral_moments(x.transfer(waves), waves) for x in responses])
        return np.moveaxis(np.array(rows), 2, 0)

    def ratios(self, responses: Sequence[Counted], natural_omega: float) -> tuple[Floats, Floats]:
        """Those of `by_counting`, with the sea first and then the response."""
        rows = []
        for n, (hm0, tp) in enumerate(
            with_progress(list(self._counted), self._counted.periods.size, "seas counted")
        ):
            resonance = natural_omega if natural_omega < self.band[1] else 0
            high = min(max(_MOST_PEAKS * math.tau / tp, 1.3 * resonance), self.band[1])
            sea = replace(self.sea(hm0, tp), band_rad_s=(self.band[0], high))
            shortest = min(0.6 * tp, math.tau / max(resonance, 1e-9))
            random = np.random.default_rng([self.brief.methods.seed, n])
            rows.append([by_counting(x, sea, self.measures, shortest, random) for x in responses])
        drag, gaussian = (np.array([[x[i] for x in row] for row in rows]) for i in (0, 1))
        return drag, gaussian

    def yearly(
        self, grid: SeaGrid, moments: Floats, drag: Floats, gaussian: Floats, turns: Floats
    ) -> Yearly:
        """`moments` are on (order, sea, bearing, row), and the ratios have no axis of responses.

        The logarithm of the rate is interpolated to each record, for each of the `turns`.
        """
        rates = self.measures.spectral(self.compass.spread(moments, 2))
        largest = rates.max(axis=(0, 1, 2), keepdims=True)
        # Between bearings a rate is too sharp for a spline, so take the root that is a variance.
        powers = np.array([[c.m if c.log_a2 is None else c.m2] for c in self.measures.curves]) / 2
        logs = np.log(np.maximum(rates, _TINY * np.maximum(largest, 1e-200))) / powers
        seas, shape = self.seas, (turns.size, *rates.shape[2:4])
        share = seas.interval * YEAR / seas.interval.sum()
        spectral, counted, linear = (
            np.zeros((*shape, 2)),
            np.zeros((1 + REALISATIONS, *shape)),
            np.zeros(shape),
        )
        by_record = np.empty((share.size, *shape[:2]), np.float32)
        for some in (slice(n, n + _SEAS_AT_ONCE) for n in range(0, share.size, _SEAS_AT_ONCE)):
            own = seas[some]
            each = np.exp(grid.interpolate(logs, own.hm0, own.tp)).reshape(
                own.hm0.size, rates.shape[1], -1
            )
            within = own.hm0.clip(*self._counted.heights[[0, -1]])
            of_drag, of_counting = (
                np.exp(self._counted.interpolate(np.log(x), within, own.tp))
                for x in (drag, gaussian)
            )
            for i, turn in enumerate(turns):
                picked = self.compass.pick(each, own.direction, turn)[0].reshape(
                    -1, *rates.shape[2:]
                )
                picked = picked**powers * share[some, None, None, None]
                as_counted = picked[..., 0] * of_counting
                spectral[i] += picked.sum(axis=0)
                linear[i] += as_counted.sum(axis=0)
                counted[:, i] += np.einsum("sjrc,src->jrc", of_drag, as_counted)
                by_record[some, i] = of_drag[:, 0, :, 0] * as_counted[..., 0]
        error = counted[1:].std(axis=0) * (REALISATIONS - 1) ** 0.5
        damage = np.concatenate([counted[:1], np.moveaxis(spectral, -1, 0)])
        return Yearly(damage, error, counted[0] / np.maximum(linear, 1e-300), by_record)

    @cached_property
    def _counted(self) -> SeaGrid:
        return self.grid(_COUNTED_PERIODS, _COUNTED_HEIGHTS, lowest=0.3)
