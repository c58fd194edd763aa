"""Return values by sector or month, whose rates add up to the all-round rate at every height.

Each class has an exponential tail of its own, but these only share out the all-round rate. So no
class can outgrow the whole, however few its storms are.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats, Ints
from crestline.extremes.long_term.associated import associated_periods
from crestline.extremes.long_term.ensemble import ENDS, TailEnsemble, estimate_of
from crestline.extremes.long_term.storms import FEWEST_STORMS
from crestline.records.common.ratios import OVER_HM0

# The return periods on which a class's storms are summed for its Hmax.
_CURVE = np.geomspace(0.01, 1e9, 221)
_HEIGHTS = 200
_LOG_WAVES = 8.0


@dataclass(frozen=True)
class SharedTail:
    """Storms a year and mean excesses, on (class, draw)."""

    ensemble: TailEnsemble
    per_year: Floats
    scale: Floats

    @classmethod
    def fit(
        cls, ensemble: TailEnsemble, excess: Floats, classes: Ints, time: Floats, seed: int
    ) -> "SharedTail":
        """`time` is for how long each class was observed, in any unit. Class −1 is unknown."""
        known, random = classes >= 0, np.random.default_rng(seed)
        count = np.bincount(classes[known], minlength=time.size)[:, None]
        total = np.bincount(classes[known], excess[known], time.size)[:, None]
        shape = (time.size, ensemble.draws)
        # One more storm, of the usual excess, keeps the scale of a rare class finite.
        scale = (total + excess.mean()) / random.gamma(count + 1, size=shape)
        weight = random.gamma(count, size=shape) / np.where(time > 0, time, np.inf)[:, None]
        return cls(ensemble, weight / weight.sum(axis=0) * excess.size / ensemble.years, scale)

    def return_values(self, own: int, periods: Floats) -> Floats:
        """By period and draw: the all-round height at which this class's share is once in it."""
        storms = np.maximum(periods[:, None] * self.per_year[own], 1)
        excess = self.scale[own] * np.log(storms)
        every = (self.per_year[:, None] * np.exp(-excess / self.scale[:, None])).sum(axis=0)
        return self.ensemble.return_values(1 / every)


def extremes_by_class(
    values: xr.Dataset, peaks: xr.Dataset, ensemble: TailEnsemble, classes: Ints, time: Floats
) -> dict[str, Any]:
    """On (class, convention, return period). `peaks` are the records of the storms of `values`."""
    periods, all_round = values["return_period"].values, values["hs_ensemble"].values
    excess = values["storm_hs"].values - float(values["storm_threshold"])
    count = np.bincount(classes[classes >= 0], minlength=time.size)
    names = [x + end for x in ("hs", "tp", "wave_period") for end in ENDS]
    found = {name: np.full((time.size, 2, periods.size), np.nan) for name in (*names, "hmax")}
    if count.max() < FEWEST_STORMS:
        return found | {"storms": count}
    shared = SharedTail.fit(ensemble, excess, classes, time, int(values.attrs["seed"]))
    asked, definition = np.outer([1, time.size / 2], periods), values.attrs["hs_definition"]
    whole = ensemble.return_values(periods)
    modes = values.get("storm_hmax_mode", values["storm_hs"] * np.nan).values
    over_hs = modes / values["storm_hs"].values
    # The same short cut, for all storms, shows how far it is from the full Hmax.
    correction = values["hmax_ensemble"].values / _hmax(
        ensemble.return_values(_CURVE), over_hs, periods
    )
    for own in np.flatnonzero(count >= FEWEST_STORMS).tolist():
        drawn = shared.return_values(own, asked.ravel()).reshape(2, periods.size, -1)
        hs = estimate_of(np.minimum(drawn, whole), values.attrs["confidence"])
        hs[0] = np.minimum(np.median(drawn, axis=-1), all_round)
        # Such a value would be below the threshold, where no storms were counted.
        hs[:, (asked * np.median(shared.per_year[own]) < 1) | np.isnan(all_round)] = np.nan
        hmax = _hmax(shared.return_values(own, _CURVE), over_hs[classes == own], asked)
        hmax = np.minimum(correction * hmax, values["hmax_ensemble"].values) + 0 * hs[0]
        rows = dict(zip(names[:3], hs, strict=True)) | {"hmax": hmax}
        heights = hs[0].ravel(), hs[0].ravel() / OVER_HM0[definition], hmax.ravel()
        rows |= associated_periods(peaks.isel(time=classes == own), definition, *heights)
        for name, row in rows.items():
            found[name][own] = row.reshape(asked.shape)
    return found | {"storms": count}


def _hmax(drawn: Floats, mode_over_hs: Floats, periods: Floats) -> Floats:
    """From the draws of Hs on `_CURVE`, with Tromans and Vanderschuren's scatter about a mode."""
    if np.isnan(mode_over_hs).any():
        return np.full(periods.shape, np.nan)
    hs = np.median(drawn, axis=1)
    storms = -np.diff(1 / _CURVE) * (np.diff(hs) > 0)
    modes = np.outer(np.quantile(mode_over_hs, np.arange(0.05, 1, 0.1)), (hs[1:] + hs[:-1]) / 2)
    heights = np.geomspace(modes.min(), 1.5 * modes.max(), _HEIGHTS)
    exceeds = -np.expm1(-np.exp(_LOG_WAVES * (1 - (heights[:, None, None] / modes) ** 2)))
    rate = np.maximum(exceeds.mean(axis=1) @ storms, 1e-300)
    return np.interp(np.log(periods), -np.log(rate), heights)
