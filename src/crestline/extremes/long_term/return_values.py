"""Return values of Hs, Hmax and crest from a long campaign, by storms."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.messages import add_note, add_warning, inherit
from crestline.core.variables import labelled
from crestline.errors import SettingError
from crestline.extremes.long_term.associated import associated_periods
from crestline.extremes.long_term._cautions import (
    add_cautions,
    objection_to,
    warn_of_choices,
)
from crestline.extremes.long_term._diagnostics import observed_storms, sensitivity
from crestline.extremes.long_term.own_table import as_records
from crestline.extremes.long_term.series import Exceedances, in_order, series_of
from crestline.extremes.long_term.storms import threshold_at
from crestline.extremes.long_term.variables import VARIABLES
from crestline.extremes.seas import BED_SLOPE
from crestline.extremes.settings import (
    LONGEST_REACH,
    Storms,
    check_bed_slope,
    checked_return_periods,
)
from crestline.records.common.ratios import H13_OVER_HM0, HS_NAMES
from crestline.records.measured import warn_of_depth
from crestline.records.readers.memory import Data


def return_values(
    records: Data,
    *,
    return_periods: Sequence[float] = (1, 10, 50, 100),
    storms: Storms = Storms(),
    hs_definition: str | None = None,
    spectra: xr.Dataset | None = None,
    depth: float | None = None,
    bed_slope: float = BED_SLOPE,
) -> xr.Dataset:
    """The Hs, Hmax and crest that are exceeded on average once in each return period.

    Parameters
    ----------
    records
        The result of :func:`~crestline.records.analyse`, or your own DataFrame or Dataset with
        times, Hs and a period. Your own table is read and checked as a file is. A Dataset with
        `qc_flag`, and `hm0` or `h13` in m, counts as checked already.
    return_periods
        In years.
    storms
        How storms are selected, and how their peaks are extrapolated.
    hs_definition
        "hm0" or "h13". Your own table needs it, unless the name of its column says which it is.
    spectra
        The campaign's `spectra.nc`. Only the height models "naess" and "boccotti" need it.
    depth
        The water depth in m. Without it, deep water is assumed.
    bed_slope
        Rise over run, for the height model "battjes_groenendijk".

    Returns
    -------
    xarray.Dataset
        As `return_values.nc`, along `return_period`: `hs`, `hmax` and `crest` in m, and `tp` and
        `wave_period` in s. The limits `_low` and `_high` of a height cover the sampling of storms,
        but not the choice of threshold, tail or model. If the data are too short for a return
        period, its values are NaN and a warning says why.

    Notes
    -----
    Hs is from a tail fitted to the peaks of storms. Hmax and crests follow Tromans and
    Vanderschuren (1995).

    Examples
    --------
    >>> import pandas as pd
    >>> from crestline.extremes import return_values
    >>> table = pd.read_csv("archive/site.csv", index_col="time", parse_dates=True)
    >>> list(table)
    ['Hm0 (m)', 'Tp (s)']
    >>> design = return_values(table, return_periods=[1, 10], depth=80)
    >>> design.hmax.dims, design.hmax.units
    (('return_period',), 'm')
    """
    periods = np.array(checked_return_periods(tuple(return_periods)))
    if not periods.size:
        raise SettingError("return_periods", "is empty; give years, as in [1, 100]")
    check_bed_slope(bed_slope)
    records = in_order(as_records(records, hs_definition))
    series = series_of(records, storms, hs_definition, spectra, depth, bed_slope)
    hs, definition = series.seas.hs, series.seas.hs_definition
    threshold = storms.threshold or np.nan
    if storms.threshold is None and hs.size:
        threshold = threshold_at(hs, storms.threshold_quantile)
    chosen = Exceedances(series, threshold)
    count = chosen.peaks.size

    objection = objection_to(series.years, count)
    reachable = periods <= (0 if objection else LONGEST_REACH * series.years)
    values: dict[str, Any] = {
        "return_period": periods,
        "years_of_data": series.years,
        "n_storms": count,
    }
    values |= {"storm_threshold": threshold}
    values |= _design_values(chosen, np.where(reachable, periods, np.nan))
    trials = {}
    if not objection:
        trial = min(float(periods[-1]), LONGEST_REACH * series.years)
        tried = sensitivity(chosen, np.minimum(periods, trial))
        trials = {name: x for name, x in tried.items() if np.ndim(x) == 2}
        values |= observed_storms(chosen) | tried | {"trial_period": trial}
        values |= {name: x[:, -1] for name, x in trials.items()}
    keys = ("confidence", "tail", "height_model", "crest_model")
    settings = {key: getattr(storms, key) for key in keys}
    result = labelled(
        VARIABLES, values, title="Return values", hs_definition=definition, **settings
    )
    result["hs"].attrs["long_name"] += f" {HS_NAMES[definition]}"

    inherit(result, records, local=False, notes=False)
    warn_of_depth(result, records, depth)
    if objection:
        add_warning(
            result, "no_return_values", f"No return values are given, and they are NaN: {objection}"
        )
        return result
    add_note(
        result,
        "storms_used",
        f"Return values are from {count} storms with {HS_NAMES[definition]} above "
        f"{threshold:.2f} m, over {storms.separation_hours:g} h apart, in {series.years:.2f} years "
        "of data. Each record stands for the whole time until the next.",
    )
    if not series.has_periods:
        add_warning(
            result,
            "no_period",
            "Only Hs has return values. Hmax, crests and periods are NaN, because too few records "
            "or none have a wave period to count their waves by. If the table has a column of "
            "periods, name it in statistics_columns.",
            variables=["*hmax*", "*crest*", "tp*", "wave_period*"],
        )
    add_cautions(result, series.records, series.seas, series.interval, chosen.storms)
    warn_of_choices(result, trials)
    return result


def _design_values(chosen: Exceedances, periods: Floats) -> dict[str, Any]:
    """The values with their intervals, and the periods that go with them. NaN periods give NaN."""
    series, definition = chosen.series, chosen.series.seas.hs_definition
    values = {name: np.full((periods.size, 2), np.nan) for name in ("hs", "hmax", "crest")}
    if np.isfinite(periods).any():
        values = {name: chosen.drawn(name, periods) for name in values}
        # A drawn rate may be too low to reach the threshold in a short period: that is its floor.
        values["hs"][:, 1:] = np.nan_to_num(values["hs"][:, 1:], nan=chosen.threshold)
    known = np.isfinite(values["hs"][:, 0])
    rows: dict[str, Floats] = {}
    for name, drawn in values.items():
        low, high = np.quantile(np.nan_to_num(drawn[:, 1:]), series.limits, axis=1)
        if name != "hs" and not series.has_periods:
            low = high = drawn[:, 0]
        rows |= {name: drawn[:, 0], f"{name}_low": low, f"{name}_high": high}
    rows["hm0"] = rows["hs"] / (H13_OVER_HM0 if definition == "h13" else 1)
    peaks = series.records.isel(time=chosen.storms.peak)
    rows |= associated_periods(peaks, definition, rows["hs"], rows["hm0"], rows["hmax"])
    return {name: np.where(known, value, np.nan) for name, value in rows.items()}
