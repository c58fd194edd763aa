"""When return values are refused, and when they come with a warning. These are the rules."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.messages import add_note, add_warning
from crestline.extremes.formulas import forristall_mode
from crestline.extremes.long_term.ensemble import ENDS
from crestline.extremes.long_term.faults import warn_of_coverage
from crestline.extremes.long_term.series import Exceedances
from crestline.extremes.long_term.storms import FEWEST_STORMS, YEAR, Clusters, threshold_at
from crestline.extremes.models import MOST_URSELL, ursell
from crestline.extremes.seas import Seas
from crestline.extremes.settings import FEWEST_YEARS, LONGEST_REACH, Storms, reach_warnings
from crestline.records.common.ratios import TZ_OVER_TP

_QUIET_STORMS = 30
_MOST_ABOVE = 0.2
_WELL_BEYOND, _HARDLY = 2, 1.02
_HEAVIER = 1.05
_SHALLOW = 0.5
_SENSITIVE = 0.1
_OF_THE_ENSEMBLE = ["*_ensemble*", "share_height"]
# What rests on the one tail and threshold that the settings name.
_RESTING_ON = {
    name: [f"t*_{name}", f"curve_{name}", *(x + end for x in own for end in ENDS)]
    for name, own in {"hs": ("hs", "hm0", "tp"), "hmax": ("hmax", "wave_period")}.items()
}


def objection_to(chosen: Exceedances) -> str:
    years, storms = chosen.series.years, chosen.peaks.size
    if years < FEWEST_YEARS:
        return (
            f"the campaign has {years:.2g} years of usable data, too short to have seen every "
            "season. They need about a year at the very least."
        )
    if storms < FEWEST_STORMS:
        return (
            f"only {storms} storms pass the threshold, and {FEWEST_STORMS} are needed; "
            f"{_fix_for_few(chosen)}."
        )
    return ""


def _share_above(chosen: Exceedances) -> float:
    series = chosen.series
    return float(series.interval[series.seas.hs > chosen.threshold].sum() / (YEAR * series.years))


def _fix_for_few(chosen: Exceedances) -> str:
    """Storms are few above a high threshold, but also above a low one, where they run together."""
    return "raise it" if _share_above(chosen) > _MOST_ABOVE else "lower it"


def warn_of_threshold(result: xr.Dataset, chosen: Exceedances) -> None:
    if chosen.peaks.size and chosen.series.years and (share := _share_above(chosen)) > _MOST_ABOVE:
        usual = threshold_at(chosen.series.seas.hs, Storms.threshold_quantile)
        add_warning(
            result,
            "threshold_too_low",
            f"The threshold, {chosen.threshold:.3g} m, is too low to pick out storms: Hs is above "
            f"it for {share:.0%} of the time, so storms run together and no tail means anything. "
            f"Raise it under `storms`, to about {usual:.2g} m.",
        )


def add_cautions(result: xr.Dataset, chosen: Exceedances) -> None:
    _of_reach(result, chosen)
    warn_of_coverage(result, chosen.series)
    _of_largest(result)
    _of_heavy_tail(result)
    _of_depth(result, chosen.series.seas, chosen.storms)
    _of_consistency(result)


def warn_of_choices(result: xr.Dataset, trials: Mapping[str, Floats]) -> None:
    """`trials` are the values by each threshold and by each tail, on (trial, return period)."""
    for by, (name, label) in product(("threshold", "tail"), (("hs", "Hs"), ("hmax", "Hmax"))):
        low, high = (end.reduce(trials[f"{by}_{name}"]) for end in (np.fmin, np.fmax))
        if (sensitive := high > (1 + _SENSITIVE) * low).any():
            i, periods = np.flatnonzero(sensitive)[-1], result["return_period"].values
            add_warning(
                result,
                "sensitive_to_choice",
                f"The {min(periods[i], float(result['trial_period'])):.3g}-year {label} ranges "
                f"from {low[i]:.3g} to {high[i]:.3g} m with the choice of {by}. The interval of "
                "the single tail does not include that.",
                variables=_RESTING_ON[name],
                return_period=periods[sensitive],
            )


def _of_reach(result: xr.Dataset, chosen: Exceedances) -> None:
    years, count = float(result["years_of_data"]), int(result["n_storms"])
    periods, missing = result["return_period"].values, np.isnan(result["hs"].values)
    for code, which, text in reach_warnings(periods, years):
        add_warning(result, code, f"The return values {text}.", return_period=periods[which])
    if (rare := periods[missing & (periods <= LONGEST_REACH * years)]).size:
        add_warning(
            result,
            "storms_too_rare",
            f"The return values for {', '.join(f'{x:g}' for x in rare)} years are NaN: storms over "
            f"the threshold are rarer than that; {_fix_for_few(chosen)}.",
            return_period=rare,
        )
    if count < _QUIET_STORMS and _share_above(chosen) <= _MOST_ABOVE:
        add_warning(
            result,
            "few_storms",
            f"The tail rests on only {count} storms; {_QUIET_STORMS} are advised.",
        )


def _of_largest(result: xr.Dataset) -> None:
    periods, years = result["return_period"].values, float(result["years_of_data"])
    largest = float(result["storm_hs"].max())
    unwarned = periods >= _WELL_BEYOND * years
    for name, more in (("hs_ensemble", _OF_THE_ENSEMBLE), ("hs", [])):
        close = unwarned & (result[name].values < _HARDLY * largest)
        if close.any():
            i, by = np.flatnonzero(close)[-1], " by the single tail" * (name == "hs")
            add_warning(
                result,
                "near_largest_observed",
                f"The {periods[i]:g}-year Hs{by}, {result[name].values[i]:.2f} m, is little or no "
                f"higher than the {largest:.2f} m that was observed in only {years:.1f} years. "
                "A longer record may well exceed it.",
                variables=_RESTING_ON["hs"] + more,
                return_period=periods[close],
            )
        unwarned &= ~close


def _of_heavy_tail(result: xr.Dataset) -> None:
    """Two of the ensemble's three families are light, so it lags behind a truly heavy tail."""
    periods = result["return_period"].values
    for name, label in (("hs", "Hs"), ("hmax", "Hmax")):
        single, ensemble = result[name].values, result[f"{name}_ensemble"].values
        if (higher := single > _HEAVIER * ensemble).any():
            i = np.flatnonzero(higher)[-1]
            add_warning(
                result,
                "single_tail_higher",
                f"The single tail gives a {periods[i]:g}-year {label} of {single[i]:.3g} m, above "
                f"the {ensemble[i]:.3g} m that is estimated over all tails. Where the tail is "
                "heavy, that estimate tends to be low: take the larger.",
                variables=_OF_THE_ENSEMBLE,
                return_period=periods[higher],
            )


def _of_consistency(result: xr.Dataset) -> None:
    """Hs and Hmax have tails of their own, which few storms can send different ways."""
    log_n = np.log(3600 / (TZ_OVER_TP * result["tp"].values))
    in_an_hour = result["hm0"].values * forristall_mode(log_n)
    low = result["hmax"].values < in_an_hour
    if low.any() and result.attrs["height_model"] != "battjes_groenendijk":
        i = np.flatnonzero(low)[-1]
        add_warning(
            result,
            "tails_disagree",
            f"The {result['return_period'].values[i]:g}-year Hmax, "
            f"{result['hmax'].values[i]:.3g} m, is below the {in_an_hour[i]:.3g} m that one hour "
            "of that period's Hs would most probably bring. "
            "The two tails disagree: design with no less than the larger.",
            variables=["hmax*"],
            return_period=result["return_period"].values[low],
        )


def _of_depth(result: xr.Dataset, seas: Seas, storms: Clusters) -> None:
    if seas.depth is None:
        add_note(
            result, "deep_water_crests", "No depth is given, so the crests are those of deep water."
        )
        return
    depth, highest = float(np.median(seas.depth)), float(result["hmax"].fillna(0).max())
    if highest > _SHALLOW * depth:
        add_warning(
            result,
            "depth_limited",
            f"Hmax reaches {highest / depth:.2f} of the depth, where waves begin to break. No tail "
            "is capped by the depth; height_model: battjes_groenendijk limits only single waves.",
            return_period=result["return_period"].values[result["hmax"] > _SHALLOW * depth],
        )
    if ursell(seas[storms.peak]).max() > MOST_URSELL:
        add_warning(
            result,
            "shallow_for_crests",
            "Some storms are too shallow for Forristall's crests (Ursell over 1).",
            variables=["*crest*"],
        )
