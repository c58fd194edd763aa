"""The N-year loads by the three methods, side by side."""

from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.variables import coordinate, labelled, variable
from crestline.design.brief import Brief
from crestline.design.correction import GroupCorrection
from crestline.design.governing import GoverningSea, LongTerm, contour_seas
from crestline.design.groups import GroupTable
from crestline.design.messages import describe_design
from crestline.design.regular import GOVERNING, RETURN_PERIOD
from crestline.design.samples import MOMENT, SEAS, SHEAR, listed_seas
from crestline.extremes.long_term.ensemble import estimate_of
from crestline.extremes.weibull import quantile
from crestline.loads.frame.members import QUANTITY, UNIT
from crestline.loads.frame.standing import QUANTITIES

METHODS = ("storms", "contour", "regular_wave")
_WELL_INSIDE = 4
_MOST_DRAWS = 1000
_LEAST_CHECKED_SHARE = 0.7
_BY_LOAD = "quantity return_period"
VARIABLES = {
    "method": coordinate("method", "method; storms is the recommended one", values=list(METHODS)),
    **QUANTITY,
    **RETURN_PERIOD,
    **{name: row.on(f"method {_BY_LOAD}") for name, row in GOVERNING.items()},
    "load_low": variable(f"method {_BY_LOAD}", "its lower confidence limit", **UNIT),
    "load_high": variable(f"method {_BY_LOAD}", "its upper confidence limit", **UNIT),
    "counted_load": variable(_BY_LOAD, "by the storms with no tail, well inside the data", **UNIT),
    "matching_quantile": variable(
        _BY_LOAD, "quantile on the contour that gives the storms' load", "1"
    ),
    "group_ratio": variable(
        _BY_LOAD, "sampled load over the wave group's, in the governing sea", "1"
    ),
    "group_ratio_error": variable(
        _BY_LOAD, "its relative uncertainty, which the interval has", "1"
    ),
    **SEAS,
    "check_error": variable(
        "sampled_sea quantity", "corrected load over the sampled one, less 1", "1"
    ),
    "check_error_noise": variable("sampled_sea quantity", "standard error of that sample", "1"),
    "storm_time": coordinate("storm", "time of the storm's peak, UTC", None, "time"),
    "storm_load": variable("quantity storm", "most probable largest load in each storm", **UNIT),
    "curve_period": coordinate("curve_period", "return period", "Julian_year"),
    "curve_load": variable("quantity curve_period", "the storms' resultants along a curve", **UNIT),
    "curve_load_low": variable("quantity curve_period", "its lower confidence limit", **UNIT),
    "curve_load_high": variable("quantity curve_period", "its upper confidence limit", **UNIT),
    "years_of_data": variable("", "time with usable records", "Julian_year"),
    "depth": variable("", "depth of the bed below the structure's z = 0", "m"),
}


def design_loads(
    brief: Brief,
    *,
    site: xr.Dataset,
    waves: xr.Dataset,
    contours: xr.Dataset,
    groups: xr.Dataset,
    samples: xr.Dataset,
    regular: xr.Dataset,
) -> xr.Dataset:
    """From the stages of a design. `samples` has all of its sampled seas."""
    periods, table = waves["return_period"].values, GroupTable.of(groups, brief)
    every, held_out = GroupCorrection.of(table, groups, samples), groups["held_out"].values == 1
    correction = every.of_only(~held_out)
    known = np.where(waves["hs_ensemble"].notnull(), periods, np.nan)
    curve = np.geomspace(
        min(0.5, periods[0]), max(np.nanmax(known), 2 * float(site["years_of_data"])), 12
    )
    term, rows = LongTerm(brief, site, correction.loads), []
    for quantity in range(len(QUANTITIES)):
        rows.append(row := _by_storms(term, correction, quantity, known, curve))
        # The seas that check the correction lie on the contours, whose own loads may use them.
        row |= _by_contours(replace(term, loads=every.loads), contours, quantity, row["storms"][0])
        row["regular_wave"] = np.array([regular[name].values[quantity] for name in GOVERNING])

    found = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    by_method = np.stack([found.pop(method) for method in METHODS]).transpose(2, 0, 1, 3)
    found |= dict(zip(GOVERNING, by_method, strict=True))
    # The storms' own power is too low where their directions or periods scatter the loads.
    top = waves.isel(return_period=int(np.nanargmax(known)))
    hm0, tp = (float(top[f"{x}_ensemble"]) for x in ("hm0", "tp"))
    growth = term.growth(GoverningSea(max(brief.levels), hm0, tp, np.nan))
    power = np.fmax(found.pop("power"), growth)[:, None]
    for end in ("_low", "_high"):
        heights = (waves[f"{x}_ensemble{end}"] / waves[f"{x}_ensemble"] for x in ("hs", "hmax"))
        scaled = (
            load * ratio.values**power
            for load, ratio in zip(by_method[0, 1:], heights, strict=True)
        )
        found[f"load{end}"] = np.stack([found[f"load{end}"], *scaled])
    # Each load has its own tail, so a component could come out above its resultant by chance.
    for name in ("load", "load_low", "load_high"):
        for parts, whole in ((slice(0, 2), SHEAR), (slice(3, 5), MOMENT)):
            found[name][:, parts] = np.minimum(found[name][:, parts], found[name][:, [whole]])
    for name in (name for name in found if "load" in name):
        found[name] = np.where(table.is_nil[:, None], 0 * found[name], found[name])
    for name in (name for name in found if "load" not in name):
        found[name] = np.where(table.is_nil[:, None], np.nan, found[name])
    found |= _checks(correction, every, groups) | {name: groups[name].values for name in SEAS}
    found |= {name: site[name].values for name in ("storm_time", "years_of_data")}
    found |= {
        "return_period": periods,
        "curve_period": curve,
        "depth": np.array(brief.depth, float),
    }
    result = labelled(VARIABLES, found, title="Design loads", confidence=site.attrs["confidence"])
    result.attrs |= {
        "waves": brief.model.waves,
        "crests": "short" if brief.model.spreading else "long",
    }
    describe_design(result, brief, site, waves, contours, samples, regular)
    return result


def governing_sea(design: xr.Dataset) -> GoverningSea:
    """Of a selection of one load."""
    return GoverningSea(*(float(design[name]) for name in list(GOVERNING)[1:]))


def _by_storms(
    term: LongTerm, correction: GroupCorrection, quantity: int, periods: Floats, curve: Floats
) -> dict[str, Any]:
    site, seed, levels = term.site, term.brief.methods.seed, term.brief.levels
    confidence, draws = site.attrs["confidence"], min(int(site.attrs["draws"]), _MOST_DRAWS)
    each = [term.in_storms(quantity, level) for level in levels]
    drawn = np.array([storms.drawn(periods, draws, seed) for storms in each])
    medians = np.nan_to_num(estimate_of(drawn, confidence)[0])
    noise = np.random.default_rng([seed, quantity]).standard_normal(draws // 2 + 1)
    rows = np.full((10, periods.size), np.nan)
    for i in np.flatnonzero(medians.any(axis=0)):
        storms, load = each[worst := int(medians[:, i].argmax())], medians[:, i].max()
        sea = term.storm_sea(storms, quantity, levels[worst], load)
        sea = term.matched(sea, storms, quantity, load)
        logs, error = (x[0, quantity] for x in correction.at(sea.lasting(3), sea.level))
        both = drawn[worst, i] * np.exp(error * np.append(noise, -noise)[:draws])
        is_inside = _WELL_INSIDE * periods[i] <= storms.years
        counted = storms.counted(periods[i]) if is_inside else np.nan
        rows[:, i] = (
            load,
            *sea,
            *estimate_of(both, confidence)[1:],
            counted,
            np.exp(logs.mean()),
            error,
        )
    storms, along = each[int(medians.sum(axis=1).argmax())], np.full((3, curve.size), np.nan)
    if quantity in (SHEAR, MOMENT):
        along = estimate_of(storms.drawn(curve, draws, seed), confidence)
    names = "load_low", "load_high", "counted_load", "group_ratio", "group_ratio_error"
    found = dict(zip(names, rows[5:], strict=True)) | {"storms": rows[:5]}
    found |= {f"curve_load{end}": x for end, x in zip(("", "_low", "_high"), along, strict=True)}
    return found | {"storm_load": storms.modes, "power": np.array(storms.power)}


def _by_contours(
    term: LongTerm, contours: xr.Dataset, quantity: int, of_storms: Floats
) -> dict[str, Any]:
    methods, rows = term.brief.methods, np.full((6, of_storms.size), np.nan)
    for i, period in enumerate(contours["return_period"].values):
        if (seas := contour_seas(contours, period, methods.storm_hours)).hm0.size:
            sea, largest = term.on_contour(seas, quantity)
            (load,), (passed,) = (
                quantile(largest, methods.contour_quantile),
                largest.exceedance(of_storms[i]),
            )
            rows[:, i] = load, *sea, 1 - passed
    return {"contour": rows[:5], "matching_quantile": rows[5]}


def _checks(
    correction: GroupCorrection, every: GroupCorrection, groups: xr.Dataset
) -> dict[str, Floats]:
    """In the held-out seas, for the loads that their direction excites."""
    fitted = np.array([correction.at(x.lasting(3), x.level)[0][0] for x in listed_seas(groups)])
    counts = (
        (groups["held_out"].values[:, None] == 1)
        & (every.share > _LEAST_CHECKED_SHARE)
        & ~every.table.is_nil
    )
    return {
        "check_error": np.where(counts, np.expm1((fitted - every.logs).mean(axis=2)), np.nan),
        "check_error_noise": np.where(counts, every.error, np.nan),
    }
