"""Return values of Hs, Hmax and crest from a long campaign, by storms."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.messages import add_note, add_warning, inherit
from crestline.core.variables import labelled
from crestline.extremes.long_term._diagnostics import ensemble_curves, observed_storms, sensitivity
from crestline.extremes.long_term.annual.values import fitted_maxima, note_annual_fits
from crestline.extremes.long_term.annual.years import yearly_maxima
from crestline.extremes.long_term.associated import associated_periods
from crestline.extremes.long_term.cautions import (
    add_cautions,
    objection_to,
    warn_of_choices,
    warn_of_threshold,
)
from crestline.extremes.long_term.ensemble import ENDS, estimate_of
from crestline.extremes.long_term.faults import warn_of_faults
from crestline.extremes.long_term.own_table import as_records
from crestline.extremes.long_term.series import Exceedances, Series, in_order, series_of
from crestline.extremes.long_term.shares import heights_by_share, note_shares
from crestline.extremes.long_term.storms import YEAR
from crestline.extremes.long_term.variables import VARIABLES
from crestline.extremes.seas import BED_SLOPE, Seas, seas_of
from crestline.extremes.settings import (
    FEWEST_YEARS,
    LONGEST_REACH,
    AnnualFit,
    Storms,
    check_bed_slope,
    checked_return_periods,
)
from crestline.records.common.ratios import HS_NAMES, OVER_HM0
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
    annual: AnnualFit = AnnualFit(),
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
        "hm0", "h13" or "h110". Your own table needs it, unless the name of its column says which.
    spectra
        The campaign's `spectra.nc`. Only the height models "naess" and "boccotti" need it.
    depth
        The water depth in m. Without it, deep water is assumed.
    bed_slope
        Rise over run, for the height model "battjes_groenendijk".
    annual
        Which years give annual maxima, and how these are fitted.

    Returns
    -------
    xarray.Dataset
        As `return_values.nc`, along `return_period`: `hs_ensemble`, `hmax_ensemble` and
        `crest_ensemble` in m, and `tp_ensemble` and `wave_period_ensemble` in s. The limits `_low`
        and `_high` of these heights cover the sampling of storms and the choice of threshold and
        tail. Without `_ensemble`, the names are of the one tail that `storms` names, and their
        limits cover only the sampling. `annual_value` is from annual maxima. If the data are too
        short for a return period, its values are NaN and a warning says why.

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
    periods = np.array(checked_return_periods(tuple(return_periods), required=True))
    check_bed_slope(bed_slope)
    records = in_order(as_records(records, hs_definition))
    series = series_of(records, storms, hs_definition, spectra, depth, bed_slope)
    chosen, definition = Exceedances.of(series), series.seas.hs_definition
    threshold, count = chosen.threshold, chosen.peaks.size

    objection = objection_to(chosen)
    reachable = periods <= (0 if objection else LONGEST_REACH * series.years)
    values: dict[str, Any] = {
        "return_period": periods,
        "years_of_data": series.years,
        "n_storms": count,
    }
    values |= {"storm_threshold": threshold}
    values |= _design_values(chosen, np.where(reachable, periods, np.nan))
    values |= _ensemble_values(chosen, np.where(np.isfinite(values["hs"]), periods, np.nan))
    trials = {}
    if not objection:
        trial = min(float(periods[-1]), LONGEST_REACH * series.years)
        tried = sensitivity(chosen, np.minimum(periods, trial))
        trials = {name: x for name, x in tried.items() if np.ndim(x) == 2}
        values |= observed_storms(chosen) | tried | {"trial_period": trial}
        values |= {name: x[:, -1] for name, x in trials.items()} | ensemble_curves(chosen)
        site = _typical_storm(chosen, spectra, depth)
        values["share_height"] = heights_by_share(values["hs_ensemble"], site)
        values |= _annual_values(series, annual, periods, site)
    keys = ("confidence", "tail", "height_model", "crest_model", "draws")
    # As text, a seed may be of any size.
    settings: dict[str, Any] = {key: getattr(storms, key) for key in keys} | {
        "seed": str(storms.seed)
    }
    if storms.exposure_years:
        settings["exposure_years"] = storms.exposure_years
    result = labelled(
        VARIABLES, values, title="Return values", hs_definition=definition, **settings
    )
    result["hs"].attrs["long_name"] += f" {HS_NAMES[definition]}"
    result["hs_ensemble"].attrs["long_name"] += f", as {HS_NAMES[definition]}"

    inherit(result, records, local=False, notes=False)
    warn_of_depth(result, records, depth)
    warn_of_threshold(result, chosen)
    if objection:
        add_warning(
            result, "no_return_values", f"No return values are given, and they are NaN: {objection}"
        )
        # A low ceiling is itself a reason why no storm passes the threshold.
        if series.years >= FEWEST_YEARS:
            warn_of_faults(result, chosen, periods[-1])
        return result
    add_note(
        result,
        "storms_used",
        f"Return values are from {count} storms with {HS_NAMES[definition]} above "
        f"{threshold:.2f} m, over {storms.separation_hours:g} h apart, in {series.years:.2f} years "
        f"{'as `exposure_years` states' if storms.exposure_years else 'of data'}. "
        "Each record stands for the whole time until the next.",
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
    warn_of_faults(result, chosen, trial)
    add_cautions(result, chosen)
    warn_of_choices(result, trials)
    note_annual_fits(result, annual.skew_ratio)
    note_shares(result, site)
    return result


def _design_values(chosen: Exceedances, periods: Floats) -> dict[str, Any]:
    """The values with their intervals, and the periods that go with them. NaN periods give NaN."""
    series = chosen.series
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
    rows |= _going_with(chosen, rows["hs"], rows["hmax"])
    return {name: np.where(known, value, np.nan) for name, value in rows.items()}


def _ensemble_values(chosen: Exceedances, periods: Floats) -> dict[str, Any]:
    """The same over all tails and thresholds."""
    rows: dict[str, Floats] = {}
    for name in ("hs", "hmax", "crest"):
        drawn = chosen.drawn_from_ensemble(name, periods)
        found = estimate_of(drawn, chosen.series.settings.confidence)
        rows |= {f"{name}_ensemble{end}": row for end, row in zip(ENDS, found, strict=True)}
    others = _going_with(chosen, rows["hs_ensemble"], rows["hmax_ensemble"])
    rows["hm0_ensemble"] = others["hm0"]
    for name in ("tp", "wave_period"):
        rows |= {f"{name}_ensemble{end}": others[name + end] for end in ENDS}
    return rows


def _going_with(chosen: Exceedances, hs: Floats, hmax: Floats) -> dict[str, Floats]:
    series, definition = chosen.series, chosen.series.seas.hs_definition
    hm0, peaks = hs / OVER_HM0[definition], series.records.isel(time=chosen.storms.peak)
    return {"hm0": hm0} | associated_periods(peaks, definition, hs, hm0, hmax)


def _typical_storm(chosen: Exceedances, spectra: xr.Dataset | None, depth: float | None) -> Seas:
    """One sea with the median depth and spectral shape of the storms' peaks."""
    peaks = chosen.series.records.isel(time=chosen.storms.peak)
    if spectra is not None:
        rows = spectra.indexes["time"].get_indexer(peaks.indexes["time"])
        spectra = spectra.isel(time=rows) if (rows >= 0).all() else None
    seas = seas_of(peaks, spectra, depth=depth, bed_slope=chosen.series.seas.bed_slope)
    known = {name: x[np.isfinite(x)] for name, x in vars(seas).items() if isinstance(x, np.ndarray)}
    medians: dict[str, Any] = {
        n: np.full(1, np.median(x) if x.size else np.nan) for n, x in known.items()
    }
    return replace(seas, **medians)


def _annual_values(series: Series, fit: AnnualFit, periods: Floats, site: Seas) -> dict[str, Any]:
    years, maxima, coverage = yearly_maxima(
        series.seconds, series.seas.hs, series.interval, fit.first_month
    )
    # In a filtered table, rows that are missing were mostly observed.
    coverage = np.minimum(coverage * series.years / (series.interval.sum() / YEAR), 1)
    used = np.isfinite(maxima) & (coverage.round(6) >= fit.min_coverage)
    if used.any():
        # A gap can only have hidden a higher sea, so a high maximum is worth keeping.
        used |= maxima > np.median(maxima[used])
    fits = fitted_maxima(maxima, used, periods, fit.skew_ratio, site)
    return {"year": years, "annual_coverage": coverage} | fits
