"""A campaign's usable sea states as plain arrays, with only the periods that were measured."""

from dataclasses import dataclass

import numpy as np
import xarray as xr

from crestline.core.arrays import Bools, Floats, Ints
from crestline.core.netcdf import to_datetime, to_seconds
from crestline.extremes.long_term.own_table import as_records
from crestline.extremes.long_term.series import definition_in, in_order, usable_intervals
from crestline.extremes.long_term.storms import YEAR
from crestline.extremes.seas import tz_from_others, zero_crossing_period
from crestline.records.common.flags import is_usable
from crestline.records.common.ratios import TZ_OVER_TP
from crestline.records.readers.memory import Data

_HIGH_QUANTILE, _MORE_OFTEN, _NEARLY = 0.998, 0.2, 0.97


@dataclass(frozen=True, kw_only=True)
class Observed:
    """Arrays have a value per usable record, and NaN where it has none."""

    records: xr.Dataset
    """All of them, for their messages."""
    definition: str
    seconds: Floats
    interval: Floats
    hs: Floats
    tz: Floats
    tp: Floats
    likely_tp: Floats
    """Tp as JONSWAP would have it for the record's other periods."""
    direction: Floats

    @classmethod
    def of(cls, table: Data, hs_definition: str | None) -> "Observed":
        records = in_order(as_records(table, hs_definition))
        definition = definition_in(records, hs_definition)
        usable = is_usable(records) & (records[definition].values >= 0)

        def column(name: str) -> Floats:
            return (
                records[name].values[usable] if name in records else np.full(usable.sum(), np.nan)
            )

        tz, others = zero_crossing_period(records)[usable], tz_from_others(records)[usable]
        # The reader of a table fills Tz from the other periods, by these same factors.
        is_derived = np.isclose(tz, others, rtol=1e-12, atol=0)
        return cls(
            records=records,
            definition=definition,
            seconds=to_seconds(records.time)[usable],
            interval=usable_intervals(records, definition, usable),
            hs=column(definition),
            tz=np.where(is_derived, np.nan, tz),
            tp=column("tp"),
            likely_tp=np.where(np.isnan(tz), others, tz) / TZ_OVER_TP,
            direction=column("direction"),
        )

    @property
    def years(self) -> float:
        return float(self.interval.sum() / YEAR)

    def has(self, name: str) -> bool:
        """Whether more than a stray few of the records have this column."""
        return bool(np.isfinite(getattr(self, name)).sum() > self.hs.size / 100)

    def high_seas_lacking(self, known: Bools) -> str:
        """In words, if the records that are not `known` take the highest seas with them."""
        if not known.any():
            return ""
        highest, kept = self.hs.max(), self.hs[known].max()
        lacking = ~known[self.hs >= np.quantile(self.hs, _HIGH_QUANTILE)]
        if kept < _NEARLY * highest:
            return f"the highest sea, {highest:.3g} m (the highest left is {kept:.3g} m)"
        if lacking.mean() > (~known).mean() + _MORE_OFTEN:
            return f"{lacking.mean():.0%} of the highest seas, but {(~known).mean():.0%} of all"
        return ""


def month_of(seconds: Floats) -> Ints:
    """From 0 for January, in UTC."""
    return to_datetime(seconds).astype("M8[M]").astype(int) % 12
