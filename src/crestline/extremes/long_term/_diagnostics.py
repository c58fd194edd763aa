"""What return values can be judged by: the storms as observed, and other thresholds and tails."""

from typing import Any

import numpy as np

from crestline.core.arrays import Floats
from crestline.core.netcdf import to_datetime
from crestline.extremes.long_term.ensemble import ENDS, estimate_of
from crestline.extremes.long_term.series import Exceedances
from crestline.extremes.long_term.storms import FEWEST_STORMS, threshold_at
from crestline.extremes.long_term.variables import CURVE
from crestline.extremes.tails import TAILS

# The trial thresholds are exceeded this many times as often as the chosen one.
_TRIAL_SHARES = np.array([4, 3, 2, 1.5, 0.7, 0.5, 0.35, 0.25])


def observed_storms(chosen: Exceedances) -> dict[str, Any]:
    """The storms as observed, and the fitted curves to hold against them."""
    storms, records = chosen.storms, chosen.series.records
    found = {"storm": to_datetime(chosen.series.seconds[storms.peak]), "storm_hs": chosen.peaks}
    if chosen.series.has_periods:
        found["storm_hmax_mode"] = chosen.maxima("hmax").mode
    curves = ["hs", "hmax", "crest"]
    for name, measured in (("hmax", "hmax"), ("crest", "crest_max")):
        if measured in records:
            seen, spans = records[measured].fillna(0).values, np.c_[storms.begin, storms.end]
            largest = np.array([seen[begin:end].max() for begin, end in spans])
            found[f"storm_{name}"] = np.where(largest > 0, largest, np.nan)
            curves.append(f"{name}_recorded")
    return found | {f"curve_{name}": chosen.best(name, CURVE) for name in curves}


def ensemble_curves(chosen: Exceedances) -> dict[str, Floats]:
    """The ensemble's return curve of Hs, and where it puts the storm of each rank."""
    ensemble, settings, years = chosen.ensemble("hs"), chosen.series.settings, chosen.series.years
    order = np.argsort(-chosen.peaks)
    # In a Poisson process, the k-th highest storm has an expected count above it that is gamma(k).
    counts = np.random.default_rng(settings.seed).exponential(size=(order.size, ensemble.draws))
    drawn = {
        "curve_hs_ensemble": ensemble.return_values(CURVE),
        "storm_expected": ensemble.return_values(years / counts.cumsum(axis=0))[order.argsort()],
    }
    return {
        name + end: row
        for name, values in drawn.items()
        for end, row in zip(ENDS, estimate_of(values, settings.confidence), strict=True)
    }


def sensitivity(chosen: Exceedances, periods: Floats) -> dict[str, Any]:
    """How the answers move with the threshold and with the tail, on (trial, period)."""
    trials = _trials(chosen)
    fits = [trial.tail("hs", trial.series.settings.tail).tail.shape for trial in trials]
    low, high = np.transpose([np.quantile(fit[1:], chosen.series.limits) for fit in fits])
    found = {
        "threshold": [trial.threshold for trial in trials],
        "threshold_storms": [float(trial.peaks.size) for trial in trials],
        "threshold_mean_excess": [(trial.peaks - trial.threshold).mean() for trial in trials],
        "threshold_shape": [fit[0] for fit in fits],
        "threshold_shape_low": low,
        "threshold_shape_high": high,
    }
    for name in ("hs", "hmax"):
        found[f"threshold_{name}"] = np.array([trial.best(name, periods) for trial in trials])
        found[f"tail_{name}"] = np.array([chosen.best(name, periods, kind) for kind in TAILS])
    return found


def _trials(chosen: Exceedances) -> list[Exceedances]:
    """Rising thresholds that have storms enough, with the chosen one among them."""
    hs = chosen.series.seas.hs
    shares = np.minimum((hs > chosen.threshold).mean() * _TRIAL_SHARES, 0.5)
    thresholds = sorted({chosen.threshold, *(threshold_at(hs, 1 - share) for share in shares)})
    trials = [
        chosen if u == chosen.threshold else Exceedances(chosen.series, u) for u in thresholds
    ]
    return [trial for trial in trials if trial.peaks.size >= FEWEST_STORMS]
