"""The variables of climate.nc and contours.nc."""

import numpy as np

from crestline.climate.classes import STATISTICS
from crestline.climate.windows import WAITS
from crestline.core.variables import coordinate, variable
from crestline.extremes.long_term.variables import VARIABLES as RETURN_VALUES

CONVENTIONS = ("each", "combined")
_SHARED = {name: RETURN_VALUES[name] for name in ("return_period", "years_of_data")}
_WINDOW = "window_hs window_hours"

CLIMATE = _SHARED | {
    "hs_bin": coordinate("hs_bin", "lower edge of the class of Hs", "m"),
    "tp_bin": coordinate("tp_bin", "lower edge of the class of Tp", "s"),
    "tz_bin": coordinate("tz_bin", "lower edge of the class of Tz", "s"),
    "sector": coordinate("sector", "centre of the sector that the waves come from", "degree"),
    "month": coordinate("month", "month of the year, in UTC", "1", values=np.arange(1, 13)),
    "statistic": coordinate("statistic", "statistic of Hs over time", values=list(STATISTICS)),
    "window_hs": coordinate("window_hs", "limit that Hs must stay below", "m"),
    "window_hours": coordinate("window_hours", "duration of the operation", "h"),
    "wait": coordinate("wait", "statistic of the wait", values=list(WAITS)),
    "convention": coordinate(
        "convention",
        "each: N years in the class; combined: N k/2 years for k classes, capped at the all-round",
        values=list(CONVENTIONS),
    ),
    "n_records": variable("", "number of usable records", "1"),
    "rose": variable("sector hs_bin", "share of all the time that has a direction", "1"),
    "window_starts": variable("window_hours", "hours at which a whole window is known", "1"),
    "month_window_starts": variable("month window_hours", "the same by month", "1"),
}
for name, label in (("", "Tp"), ("_tz", "Tz")):
    CLIMATE[f"scatter{name}_share"] = variable(
        f"hs_bin {label.lower()}_bin", f"share of the time, by Hs and {label}", "1"
    )
for by in ("", "sector", "month"):
    own, within = f"{by}_" * bool(by), f", within the {by}" * bool(by)
    CLIMATE |= {
        f"{own}scatter": variable(f"{by} hs_bin tp_bin", f"records by Hs and Tp{within}", "1"),
        f"{own}scatter_tz": variable(f"{by} hs_bin tz_bin", f"records by Hs and Tz{within}", "1"),
        f"{own}statistics": variable(f"{by} statistic", f"statistics of Hs{within}", "m"),
        f"{own}exceedance": variable(
            f"{by} hs_bin", f"share of the time with Hs at or above hs_bin{within}", "1"
        ),
    }
    if by != "sector":
        CLIMATE |= {
            f"{own}window_good": variable(f"{by} {_WINDOW}", f"starts that are good{within}", "1"),
            f"{own}window_share": variable(
                f"{by} {_WINDOW}", f"their share of the starts{within}", "1"
            ),
            f"{own}waiting": variable(
                f"{by} {_WINDOW} wait", f"time to the next good start{within}", "h"
            ),
        }
for by in ("sector", "month"):
    dims = f"{by} convention return_period"
    CLIMATE |= {
        f"{by}_count": variable(by, f"number of records in the {by}", "1"),
        f"{by}_storms": variable(by, f"number of storms that peak in the {by}", "1"),
        f"{by}_hs": variable(dims, "return value of Hs, over tails and thresholds", "m"),
        f"{by}_hs_low": variable(dims, "its lower limit", "m"),
        f"{by}_hs_high": variable(dims, "its upper limit", "m"),
        f"{by}_hmax": variable(dims, "return value of the height of a single wave", "m"),
    }
    for name in (x + end for x in ("tp", "wave_period") for end in ("", "_low", "_high")):
        CLIMATE[f"{by}_{name}"] = RETURN_VALUES[name].on(dims)

_POINTS, _SEAS = "return_period point", "return_period design_sea"
CONTOURS = _SHARED | {
    "hs": variable(_POINTS, "Hs along the contour", "m"),
    "period": variable(_POINTS, "period along the contour", "s"),
    "top_hs": variable("return_period", "highest Hs on the contour", "m"),
    "marginal_hs": variable("return_period", "return value of Hs alone, by the same fit", "m"),
    "records_outside": variable("return_period", "number of records outside the contour", "1"),
    "events_outside": variable("return_period", "the same, as events over 48 h apart", "1"),
    "high_events_outside": variable("return_period", "the same, of Hs above 1 m", "1"),
    "design_hs": variable(_SEAS, "Hs of the design sea state", "m"),
    "design_period": variable(_SEAS, "its period, as that of the contour", "s"),
    "design_hm0": variable(_SEAS, "its Hm0, for a spectrum", "m"),
    "design_tp": variable(_SEAS, "its Tp, for a spectrum", "s"),
}
