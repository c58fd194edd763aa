"""When return values are refused, and when they come with a warning. These are the rules."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.messages import add_note, add_warning
from crestline.extremes.formulas import forristall_mode
from crestline.extremes.long_term.storms import FEWEST_STORMS, Clusters
from crestline.extremes.models import MOST_URSELL, ursell
from crestline.extremes.seas import Seas
from crestline.extremes.settings import LONGEST_REACH
from crestline.records.common.ratios import TZ_OVER_TP
from crestline.records.summary import iso_times

_QUIET_REACH = 4
_FEWEST_YEARS = 0.9
_QUIET_STORMS = 30
_THIN_MONTH = 0.5
_LONE_PEAK = 1.6
_SHALLOW = 0.5
_SENSITIVE = 0.1
_RESTING_ON = {"hs": ["*hs*", "hm0", "tp*"], "hmax": ["*hmax*", "wave_period*"]}


def objection_to(years: float, storms: int) -> str:
    if years < _FEWEST_YEARS:
        return (
            f"the campaign has {years:.2g} years of usable data, too short to have seen every "
            "season. They need about a year at the very least."
        )
    if storms < FEWEST_STORMS:
        return f"only {storms} storms pass the threshold, and {FEWEST_STORMS} are needed; lower it."
    return ""


def add_cautions(
    result: xr.Dataset, records: xr.Dataset, seas: Seas, interval: Floats, storms: Clusters
) -> None:
    _of_reach(result)
    _of_data(result, records, seas, interval, storms)
    _of_depth(result, seas, storms)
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
                f"from {low[i]:.3g} to {high[i]:.3g} m with the choice of {by}. The interval does "
                "not include that.",
                variables=_RESTING_ON[name],
                return_period=periods[sensitive],
            )


def _of_reach(result: xr.Dataset) -> None:
    years, count = float(result["years_of_data"]), int(result["n_storms"])
    periods, missing = result["return_period"].values, np.isnan(result["hs"].values)
    too_long = periods > LONGEST_REACH * years
    for code, chosen, text in (
        (
            "beyond_reach",
            too_long,
            f"are NaN: that is over {LONGEST_REACH} times the {years:.1f} years of data",
        ),
        (
            "extrapolated",
            ~too_long & (periods > _QUIET_REACH * years),
            f"are extrapolated to over {_QUIET_REACH} times the {years:.1f} years of data",
        ),
        (
            "storms_too_rare",
            missing & ~too_long,
            "are NaN: storms over the threshold are rarer than that; lower it",
        ),
    ):
        if chosen.any():
            listed = ", ".join(f"{period:g}" for period in periods[chosen])
            add_warning(
                result,
                code,
                f"The return values for {listed} years {text}.",
                return_period=periods[chosen],
            )
    if count < _QUIET_STORMS:
        add_warning(
            result,
            "few_storms",
            f"The tail rests on only {count} storms; {_QUIET_STORMS} are advised.",
        )


def _of_data(
    result: xr.Dataset, records: xr.Dataset, seas: Seas, interval: Floats, storms: Clusters
) -> None:
    by_month = np.bincount(records.time.dt.month.values - 1, interval, minlength=12)
    if (thin := np.flatnonzero(by_month < _THIN_MONTH * by_month.mean()) + 1).size:
        add_warning(
            result,
            "thin_months",
            f"Months {', '.join(map(str, thin))} have under half their share of the data. If they "
            "are the stormy ones, the return values are too low; if the calm ones, too high.",
        )
    for peak in storms.peak[np.argsort(-seas.hs[storms.peak])[:5]]:
        beside = [i for i in (peak - 1, peak + 1) if 0 <= i < seas.hs.size]
        if seas.hs[peak] > _LONE_PEAK * seas.hs[beside].max():
            add_warning(
                result,
                "lone_peak",
                f"One of the five highest storms, {seas.hs[peak]:.3g} m at "
                f"{iso_times(records.time[peak])[0]}, is a single record far above both its "
                "neighbours. If it is a fault, list it under `exclude`.",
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
