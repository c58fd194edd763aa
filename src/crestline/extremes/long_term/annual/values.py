"""Return values from annual maxima."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Bools, Floats
from crestline.core.checks import require_choice
from crestline.core.messages import add_note, add_warning
from crestline.core.variables import labelled
from crestline.errors import SettingError
from crestline.extremes.long_term.annual.fits import gev, gumbel, pearson3
from crestline.extremes.long_term.shares import heights_by_share, note_shares
from crestline.extremes.long_term.variables import ANNUAL, CURVE
from crestline.extremes.seas import BED_SLOPE, Seas
from crestline.extremes.settings import (
    ANNUAL_PERIODS,
    FEWEST_MAXIMA,
    LONGEST_REACH,
    AnnualFit,
    check_bed_slope,
    checked_annual_periods,
    checked_maxima,
    reach_warnings,
)
from crestline.records.common.ratios import HS_NAMES

_ADVISED = 20
_OUTLIER = 1.6


def annual_return_values(
    maxima: Mapping[int, float],
    *,
    hs_definition: str,
    return_periods: Sequence[float] = ANNUAL_PERIODS,
    skew_ratio: float | None = None,
    depth: float | None = None,
    bed_slope: float = BED_SLOPE,
) -> xr.Dataset:
    """The Hs that has a chance of 1/N of being exceeded in a year, from each year's largest.

    Parameters
    ----------
    maxima
        Each year's largest Hs in m, by year: a dict or a pandas Series.
    hs_definition
        "hm0", "h13" or "h110".
    return_periods
        In years, each above 1.
    skew_ratio
        Fixes the skewness of Pearson III at this multiple of the coefficient of variation.
    depth
        The water depth in m, for the heights by share. Without it, deep water is assumed.
    bed_slope
        Rise over run, for the height model "battjes_groenendijk".

    Returns
    -------
    xarray.Dataset
        `annual_value` in m, by the Gumbel, Pearson III and GEV distributions, with no intervals.
        `annual_share_height` holds H1%, H4%, H5% and H13% of those seas.

    Examples
    --------
    >>> from crestline.extremes import annual_return_values
    >>> heights = [4.1, 5.3, 3.8, 4.6, 6.2, 4.4, 5.0, 3.9, 4.8, 5.6]
    >>> values = annual_return_values(dict(enumerate(heights, 2001)), hs_definition="h13")
    >>> values.annual_value.dims
    ('annual_fit', 'return_period')
    """
    require_choice("hs_definition", hs_definition, HS_NAMES)
    AnnualFit(skew_ratio=skew_ratio)
    check_bed_slope(bed_slope)
    if depth is not None and not depth > 0:
        raise SettingError("depth", f"{depth!r} is impossible; give a depth above zero")
    periods = np.array(checked_annual_periods(tuple(return_periods)))
    years, heights = map(np.array, zip(*checked_maxima("maxima", maxima).items(), strict=True))
    site = Seas(
        hs=np.ones(1),
        hs_definition=hs_definition,
        tm01=np.full(1, np.nan),
        depth=None if depth in (None, np.inf) else np.full(1, depth),
        bed_slope=bed_slope,
    )
    values = {"return_period": periods, "year": years}
    values |= fitted_maxima(heights, np.ones(years.size, bool), periods, skew_ratio, site)
    result = labelled(ANNUAL, values, title="Annual maxima", hs_definition=hs_definition)
    note_annual_fits(result, skew_ratio)
    note_shares(result, site)
    _warn_of_table(result)
    return result


def fitted_maxima(
    maxima: Floats, used: Bools, periods: Floats, skew_ratio: float | None, site: Seas
) -> dict[str, Any]:
    """The variables of the fits. They are NaN for too few years, and for periods out of reach."""
    x, every = maxima[used], np.append(periods, CURVE)
    values = np.full((3, every.size), np.nan)
    if x.size >= FEWEST_MAXIMA and np.ptp(x) > 0:
        chance = np.where((every > 1) & (every <= LONGEST_REACH * x.size), 1 / every, np.nan)
        values = np.array([gumbel(x, chance), pearson3(x, chance, skew_ratio), gev(x, chance)])
        values = np.where(values > 0, values, np.nan)
    asked = values[:, : periods.size]
    return {
        "annual_maximum": maxima,
        "annual_used": used.astype(np.int8),
        "annual_value": asked,
        "annual_curve": values[:, periods.size :],
        "annual_share_height": heights_by_share(asked, site),
    }


def note_annual_fits(result: xr.Dataset, skew_ratio: float | None) -> None:
    used = result["annual_used"].values > 0
    if used.sum() < FEWEST_MAXIMA:
        text = f"Annual maxima are not fitted: {FEWEST_MAXIMA} well observed years are needed."
        add_note(result, "no_annual_fit", text, variables=["annual*"])
        return
    skewness = "" if skew_ratio is None else f", with Cs = {skew_ratio:g} Cv"
    add_note(
        result,
        "annual_fits",
        f"The N-year value of {used.sum()} annual maxima has a chance of 1/N of being exceeded in "
        "a year. For small N that is lower than the value that storms exceed once in N years, and "
        f"N = 1 has none. Gumbel is fitted by likelihood, Pearson III by moments{skewness}, and "
        "the GEV by L-moments.",
        variables=["annual*"],
    )
    if not used.all():
        years = result["year"].values
        text = f"Years left out, as much of their storm season is missing: {_listed(years[~used])}."
        add_note(result, "years_left_out", text, variables=["annual*"])


def _warn_of_table(result: xr.Dataset) -> None:
    periods, count = result["return_period"].values, result.sizes["year"]
    for code, which, text in reach_warnings(periods, count):
        add_warning(result, code, f"The values {text}.", return_period=periods[which])
    if count < _ADVISED:
        text = f"The fits rest on only {count} annual maxima; {_ADVISED} are advised."
        add_warning(result, "few_years", text)
    maxima = result["annual_maximum"]
    second, first = np.sort(maxima)[-2:]
    if first > _OUTLIER * second:
        add_warning(
            result,
            "one_storm_governs",
            f"The maximum of {int(maxima.idxmax())}, {first:.3g} m, is far above the next, "
            f"{second:.3g} m. Check it against its source.",
        )


def _listed(values: Floats) -> str:
    return ", ".join(f"{value:g}" for value in values)
