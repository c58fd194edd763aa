"""A return value as the starting point of a load: its height, and the periods to run over."""

import math

import numpy as np
import xarray as xr

from crestline.core.messages import add_note, inherit, warnings_of
from crestline.errors import SettingError

_PERIODS_EACH_SIDE = 2


def design_row(values: xr.Dataset, return_period: float) -> xr.Dataset:
    """One period's return values. One that the campaign could not support is an error here."""
    row = values.sel(return_period=return_period)
    if any(row[name].isnull() for name in ("hm0", "hmax", "tp", "wave_period")):
        raise SettingError(
            "return_period",
            f"the campaign gives no value for {return_period:g} years. "
            + " ".join(warnings_of(row)),
        )
    return row


def periods_of(row: xr.Dataset, name: str) -> list[float]:
    """Periods from end to end of the range of `tp` or `wave_period`, with its median among them."""
    knots = [float(row[name + end]) for end in ("_low", "", "_high")]
    periods = np.interp(np.linspace(0, 2, 2 * _PERIODS_EACH_SIDE + 1), range(3), knots)
    return np.unique(periods.round(2)).tolist()


def credit_return_value(result: xr.Dataset, campaign: str, row: xr.Dataset, name: str) -> None:
    """Say where a height comes from, and pass on the doubts about it."""
    low, high = (float(row[name + end] / row[name]) - 1 for end in ("_low", "_high"))
    # Results of earlier releases have no ensemble.
    over_tails = float(row.get(f"{name}_ensemble", np.nan) / row[name]) - 1
    add_note(
        result,
        "from_return_value",
        f"The height is the {float(row['return_period']):g}-year value of the campaign {campaign}. "
        f"Its {row.confidence:.0%} interval, {low:+.0%} to {high:+.0%}, is not carried on."
        + f" It is by the single tail; the estimate over all tails differs by {over_tails:+.0%}."
        * math.isfinite(over_tails),
    )
    inherit(result, row[[name]], notes=False, campaign=campaign)
