"""The variables of return_values.nc, for a campaign and for a table of annual maxima."""

import numpy as np

from crestline.core.variables import coordinate, variable
from crestline.extremes.long_term.shares import PERCENTS, SHARE_MODELS
from crestline.extremes.tails import TAILS

CURVE = np.geomspace(0.25, 1000, 37)
ANNUAL_FITS = {"gumbel": "Gumbel", "pearson3": "Pearson III", "gev": "GEV"}
_YEARS = "Julian_year"  # UDUNITS's name for 365.25 days.
_HEIGHTS = {
    "hs": "significant wave height",
    "hmax": "height of a single wave",
    "crest": "crest above the mean level of its record",
}
_OVER_TAILS = {"": "median", "_low": "lower limit", "_high": "upper limit"}
_PERIODS = {"tp": "peak period of the sea", "wave_period": "period of the wave"}

ANNUAL = {
    "return_period": coordinate("return_period", "return period", _YEARS),
    "curve_period": coordinate("curve_period", "return period", _YEARS, values=CURVE),
    "year": coordinate("year", "year, named by its start", "1"),
    "annual_fit": coordinate(
        "annual_fit", "distribution of annual maxima", values=list(ANNUAL_FITS)
    ),
    "share": coordinate("share", "share of the waves that are higher", "%", values=list(PERCENTS)),
    "share_model": coordinate("share_model", "model of heights", values=list(SHARE_MODELS)),
    "annual_maximum": variable("year", "largest Hs of the year", "m"),
    "annual_used": variable("year", "1 if the year is in the fits", "1"),
    "annual_value": variable(
        "annual_fit return_period", "Hs with a yearly chance of 1/N of being exceeded", "m"
    ),
    "annual_curve": variable("annual_fit curve_period", "the same along a curve", "m"),
    "annual_share_height": variable(
        "share_model share annual_fit return_period",
        "height by share, in the sea annual_value",
        "m",
    ),
}
VARIABLES = ANNUAL | {
    "storm": coordinate("storm", "time of the storm's peak, UTC", None, "time"),
    "threshold": coordinate("threshold", "trial threshold of Hs", "m"),
    "tail_name": coordinate("tail_name", "distribution above the threshold", values=list(TAILS)),
    "years_of_data": variable("", "time with usable records", _YEARS),
    "n_storms": variable("", "number of storms", "1"),
    "storm_threshold": variable("", "Hs that a storm exceeds", "m"),
    "hm0": variable("return_period", "hs as Hm0, for a spectrum", "m"),
    "hm0_ensemble": variable("return_period", "hs_ensemble as Hm0, for a spectrum", "m"),
    "share_height": variable(
        "share_model share return_period", "height by share, in the sea hs_ensemble", "m"
    ),
    "annual_coverage": variable("year", "observed share of the year's storm season", "1"),
    "storm_hmax_mode": variable("storm", "most probable largest wave of the storm", "m"),
    "storm_hs": variable("storm", "peak Hs of the storm", "m"),
    "trial_period": variable("", "return period of the trials", _YEARS),
    "threshold_storms": variable("threshold", "number of storms", "1"),
    "threshold_mean_excess": variable("threshold", "mean excess of the peaks", "m"),
    "threshold_shape": variable("threshold", "shape of the tail of Hs", "1"),
    "threshold_shape_low": variable("threshold", "lower confidence limit of the shape", "1"),
    "threshold_shape_high": variable("threshold", "upper confidence limit of the shape", "1"),
}
for name, text in _HEIGHTS.items():
    VARIABLES |= {
        name: variable("return_period", f"return value of the {text}", "m"),
        f"{name}_low": variable("return_period", f"lower confidence limit of {name}", "m"),
        f"{name}_high": variable("return_period", f"upper confidence limit of {name}", "m"),
        f"curve_{name}": variable("curve_period", f"fitted return values of {name}", "m"),
    }
    for end, which in _OVER_TAILS.items():
        words = f"{name}, {which} over tails and thresholds"
        VARIABLES[f"{name}_ensemble{end}"] = variable("return_period", words, "m")
for end, which in _OVER_TAILS.items():
    words = f"Hs, {which} over tails and thresholds"
    VARIABLES[f"curve_hs_ensemble{end}"] = variable("curve_period", words, "m")
    words = f"peak that the tails expect at the storm's rank, {which}"
    VARIABLES[f"storm_expected{end}"] = variable("storm", words, "m")
for name, text in _PERIODS.items():
    for end, which in (("", ""), ("_low", ", 5% quantile"), ("_high", ", 95% quantile")):
        VARIABLES[name + end] = variable("return_period", f"associated {text}{which}", "s")
        words = f"{text} with the ensemble's height{which}"
        VARIABLES[f"{name}_ensemble{end}"] = variable("return_period", words, "s")
for name in ("hs", "hmax"):
    VARIABLES[f"threshold_{name}"] = variable("threshold", f"{name} at the trial period", "m")
    VARIABLES[f"tail_{name}"] = variable("tail_name", f"{name} at the trial period", "m")
for name in ("hmax", "crest"):
    VARIABLES[f"storm_{name}"] = variable("storm", f"largest recorded {name} of the storm", "m")
    text = f"fitted return values of {name}, as recorded"
    VARIABLES[f"curve_{name}_recorded"] = variable("curve_period", text, "m")
