"""Environmental contours of Hs and period, with the seas outside them and along them."""

from typing import Any

import numpy as np
import xarray as xr

from crestline.climate.direct import SEPARATION, direct_iform
from crestline.climate.joint import FITS, TooFewSeas, radius
from crestline.climate.observed import Observed
from crestline.climate.outline import cut_at_steepness, design_seas, is_outside, with_points
from crestline.climate.settings import CONTOUR_PERIODS, JOINT_MODELS, METHODS, Contours
from crestline.climate.variables import CONTOURS
from crestline.core.arrays import Floats
from crestline.core.messages import add_messages, add_note, add_warning, inherit, messages_of
from crestline.core.variables import labelled
from crestline.errors import SettingError
from crestline.extremes.long_term.associated import STEEPEST_SEA
from crestline.extremes.long_term.faults import FAULTS, warn_of_coverage, warn_of_faults
from crestline.extremes.long_term.series import Exceedances, series_of
from crestline.extremes.long_term.storms import YEAR
from crestline.extremes.seas import BED_SLOPE
from crestline.extremes.settings import (
    FEWEST_YEARS,
    LONGEST_REACH,
    Storms,
    checked_return_periods,
    reach_warnings,
)
from crestline.linear.dispersion import GRAVITY
from crestline.records.common.ratios import OVER_HM0, OVER_TP
from crestline.records.readers.memory import Data

POINTS = 360
_HIGH_SEA = 1.0
_LOWER = 0.95
_MANY_LACKING = 0.1


def environmental_contours(
    records: Data,
    *,
    settings: Contours = Contours(),
    return_values: xr.Dataset | None = None,
    hs_definition: str | None = None,
) -> xr.Dataset:
    """The contours of Hs and period for some return periods, and design sea states along them.

    Parameters
    ----------
    records
        The result of :func:`~crestline.records.analyse`, or your own DataFrame or Dataset with
        times, Hs and a period.
    settings
        The method, and the return periods.
    return_values
        The result of :func:`~crestline.extremes.return_values` for the same records. It gives the
        years observed, and each contour is compared with it.
    hs_definition
        "hm0", "h13" or "h110". Your own table needs it, unless the name of its column says which.

    Returns
    -------
    xarray.Dataset
        As `contours.nc`: `hs` in m and `period` in s, on `return_period` and `point`. The
        attribute `period_name` says whether that is "tz" or "tp". If the data cannot support a
        contour, it is NaN and a warning says why.

    Notes
    -----
    Direct IFORM follows Derbanne and de Hauteclocque (2019), IFORM Winterstein et al. (1993), and
    ISORM Chai and Leira (2018).

    Examples
    --------
    >>> import pandas as pd
    >>> from crestline.climate import Contours, environmental_contours
    >>> table = pd.read_csv("archive/site.csv", index_col="time", parse_dates=True)
    >>> contours = environmental_contours(table, settings=Contours(return_periods=(1, 10)))
    >>> contours.hs.dims, contours.period_name
    (('return_period', 'point'), 'tp')
    """
    periods, exposure = settings.return_periods, None
    if return_values is not None:
        periods = periods or tuple(return_values["return_period"].values)
        hs_definition = hs_definition or return_values.attrs["hs_definition"]
        exposure = return_values.attrs.get("exposure_years")
    asked = np.array(checked_return_periods(periods or CONTOUR_PERIODS))
    seas = Observed.of(records, hs_definition)
    name, period = _period_of(seas, settings.period)
    known = (period > 0) & (seas.hs > 0)
    seconds, hs, period = seas.seconds[known], seas.hs[known], period[known]
    # Of the time observed, the share that the table's rows stand for.
    kept = seas.years / exposure if exposure else 1.0
    years = float(seas.interval[known].sum() / YEAR / (kept or 1))
    hours = settings.state_hours or (np.median(seas.interval) / 3600 if years else np.nan)

    outlines, marginal = np.full((asked.size, 2, POINTS), np.nan), np.full(asked.size, np.nan)
    if years >= FEWEST_YEARS and np.ptp(hs) and np.ptp(period):
        within = asked <= LONGEST_REACH * years
        if settings.method == "direct_iform":
            corners, marginal[within] = direct_iform(seconds, hs, period, years, asked[within])
            for i, own in enumerate(corners):
                outlines[i] = with_points(own, POINTS) if len(own) > 2 else np.nan
        else:
            shares = np.minimum(3600 * hours / (YEAR * asked[within] * min(kept, 1)), 0.4)
            outlines[within], marginal[within] = _modelled(hs, period, shares, settings)
    steepest = settings.max_steepness or STEEPEST_SEA
    limit = OVER_HM0[seas.definition] * steepest * GRAVITY / (2 * np.pi * OVER_TP[name] ** 2)
    values = _described(outlines, limit, (seconds, hs, period), settings.design_seas)
    values |= {
        "return_period": asked,
        "years_of_data": years,
        "marginal_hs": marginal,
        "design_hm0": values["design_hs"] / OVER_HM0[seas.definition],
        "design_tp": values["design_period"] / OVER_TP[name],
    }
    result = labelled(
        CONTOURS,
        values,
        title="Environmental contours",
        hs_definition=seas.definition,
        period_name=name,
        method=settings.method,
        max_steepness=steepest,
    )
    result["period"].attrs["long_name"] = f"{name.title()} along the contour"
    if settings.method != "direct_iform":
        result.attrs |= {"model": settings.model or "haselsteiner", "state_hours": hours}

    inherit(result, seas.records, local=False, notes=False)
    _note_method(result, seas, int(known.sum()))
    if lost := seas.high_seas_lacking(known):
        text = f"Records with no {name.title()} are left out, and with them {lost}."
        add_warning(result, "high_seas_omitted", f"{text} The contours may be far too low.")
    _warn_of_fit(result)
    _warn_of_seas_outside(result, _events(seconds[(hs > _HIGH_SEA) & (hs > limit * period**2)]))
    if return_values is not None:
        _compare(result, return_values)
    elif np.isfinite(drawn := values["top_hs"]).any():
        series = series_of(seas.records, Storms(), seas.definition, None, None, BED_SLOPE)
        warn_of_faults(result, Exceedances.of(series), asked[np.isfinite(drawn)][-1])
        warn_of_coverage(result, series)
    return result


def as_hm0_and_tp(contours: xr.Dataset) -> tuple[Floats, Floats]:
    """The points of the contours, as a spectrum takes them."""
    definition, name = contours.attrs["hs_definition"], contours.attrs["period_name"]
    return contours["hs"].values / OVER_HM0[definition], contours["period"].values / OVER_TP[name]


def seas_behind(contours: xr.Dataset, records: Data) -> tuple[Floats, Floats]:
    """The Hs and the period of the records, as the contours took them."""
    seas = Observed.of(records, contours.attrs["hs_definition"])
    name = contours.attrs["period_name"]
    period = _period_of(seas, name if seas.has(name) else None)[1]
    return seas.hs[period > 0], period[period > 0]


def _period_of(seas: Observed, wanted: str | None) -> tuple[str, Floats]:
    if wanted is not None and not seas.has(wanted):
        raise SettingError(
            "contours.period", f"the records have no measured {wanted}; leave it out"
        )
    counts = {name: np.isfinite(getattr(seas, name)).sum() for name in ("tz", "tp")}
    name = wanted or ("tz" if counts["tz"] >= (1 - _MANY_LACKING) * counts["tp"] else "tp")
    return (name, getattr(seas, name)) if seas.has(name) else ("tp", seas.likely_tp)


def _modelled(hs: Floats, period: Floats, shares: Floats, settings: Contours) -> tuple[Any, Any]:
    try:
        model = FITS[settings.model or "haselsteiner"](hs, period)
    except TooFewSeas:
        return np.nan, np.nan
    outlines = [model.contour(radius(settings.method, share), POINTS) for share in shares]
    return np.reshape(outlines, (-1, 2, POINTS)), model.hs_exceeded_by(shares)


def _described(
    outlines: Floats, limit: float, seas: tuple[Floats, Floats, Floats], count: int
) -> dict[str, Any]:
    seconds, hs, period = seas
    size = len(outlines)
    design, outside = np.full((size, 2, count), np.nan), np.full((size, 3), np.nan)
    for i in np.flatnonzero(np.isfinite(outlines).all(axis=(1, 2))):
        outlines[i] = cut = cut_at_steepness(outlines[i, 0], outlines[i, 1], limit)
        if np.isfinite(cut).all():
            design[i], out = design_seas(*cut, count), is_outside(hs, period, *cut)
            outside[i] = out.sum(), _events(seconds[out]), _events(seconds[out & (hs > _HIGH_SEA)])
    return {
        "hs": outlines[:, 0],
        "period": outlines[:, 1],
        "top_hs": outlines[:, 0].max(axis=1),
        "design_hs": design[:, 0],
        "design_period": design[:, 1],
        "records_outside": outside[:, 0],
        "events_outside": outside[:, 1],
        "high_events_outside": outside[:, 2],
    }


def _events(seconds: Floats) -> int:
    return int((np.diff(seconds, prepend=-np.inf) > SEPARATION).sum())


def method_of(contours: xr.Dataset) -> str:
    """In words, with what it counts."""
    attrs = contours.attrs
    if "model" not in attrs:
        return f"{METHODS[attrs['method']]}, which counts storms"
    return (
        f"{METHODS[attrs['method']]} on {JOINT_MODELS[attrs['model']]}, which counts sea states of "
        f"{attrs['state_hours']:.3g} h as independent"
    )


def _note_method(result: xr.Dataset, seas: Observed, count: int) -> None:
    name = result.attrs["period_name"]
    add_note(
        result,
        "contour_method",
        f"Contours are by {method_of(result)}. They have no interval. Seas with Hm0 over "
        f"1/{1 / result.attrs['max_steepness']:.3g} of the deep-water length at Tp are cut off.",
    )
    if count and not (name == "tp" and seas.has("tp")):
        text = f"The contours' Tp is Tz over {OVER_TP['tz']}, as in JONSWAP."
        add_note(result, "tp_derived", text)
    if count and count < (1 - _MANY_LACKING) * seas.hs.size:
        text = f"Only {count:,} of {seas.hs.size:,} records have {name.title()}, and are used."
        add_warning(result, "column_incomplete", text)


def _warn_of_fit(result: xr.Dataset) -> None:
    periods, years = result["return_period"].values, float(result["years_of_data"])
    missing, why = np.isnan(result["top_hs"].values), ""
    if not years:
        why = "no usable records have a period. If the table has one, name it in statistics_columns"
    elif years < FEWEST_YEARS:
        why = f"{years:.2g} years of data are too short to have seen every season"
    else:
        for code, which, text in reach_warnings(periods, years):
            add_warning(result, code, f"The contours {text}.", return_period=periods[which])
        if (missing := missing & (periods <= LONGEST_REACH * years)).any():
            why = "the seas are too few or too alike to fit, or are all steeper than the limit"
            if result.attrs["method"] == "direct_iform":
                why += ". Direct IFORM needs about two years of data; `method: iform` needs less"
    if why:
        add_warning(
            result, "no_contour", f"Contours are NaN: {why}.", return_period=periods[missing]
        )


def _warn_of_seas_outside(result: xr.Dataset, too_steep: int) -> None:
    periods, years = result["return_period"].values, float(result["years_of_data"])
    # A contour has storms outside it on every side, so this allows for many directions.
    events = result["high_events_outside"].values
    if (many := events > 10 + 20 * years / periods).any():
        i = np.flatnonzero(many)[-1]
        advice = (
            f"In {too_steep} of them the sea is steeper than `max_steepness`, where contours are "
            "cut off. Check those periods, and raise the key if they are real."
            if 2 * too_steep > events[i]
            else "Look at where they lie in the figure, and try another method."
        )
        add_warning(
            result,
            "contour_misses_data",
            f"{events[i]:.0f} events above {_HIGH_SEA:g} m lie outside the {periods[i]:g}-year "
            f"contour in {years:.1f} years. {advice}",
            return_period=periods[many],
        )


def _compare(result: xr.Dataset, values: xr.Dataset) -> None:
    add_messages(result, (m for m in messages_of(values, "warning") if m.code in FAULTS))
    if "hs_ensemble" not in values:
        return
    periods, top = result["return_period"].values, result["top_hs"].values
    hs = values["hs_ensemble"].reindex(return_period=periods).values
    if (low := top < _LOWER * hs).any():
        i = np.flatnonzero(low)[-1]
        add_warning(
            result,
            "contour_below_return_value",
            f"The {periods[i]:g}-year contour reaches an Hs of {top[i]:.3g} m, below the "
            f"{hs[i]:.3g} m that is estimated over all tails and thresholds. Check that sea too.",
            return_period=periods[low],
        )
