"""A campaign as a long series of sea states, and its storms and tails above a threshold."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import xarray as xr

from crestline.core.arrays import Bools, Floats
from crestline.core.messages import add_warning
from crestline.core.netcdf import to_seconds
from crestline.errors import SettingError
from crestline.extremes.long_term.associated import filled_period
from crestline.extremes.long_term.ensemble import TailEnsemble
from crestline.extremes.long_term.storms import (
    RATIO_CENTRES,
    YEAR,
    Clusters,
    PeakTail,
    StormMaxima,
    find_storms,
    intervals_of,
    threshold_at,
)
from crestline.extremes.models import CREST_MODELS, HEIGHT_MODELS
from crestline.extremes.seas import Seas, seas_of, tz_from_others, zero_crossing_period
from crestline.extremes.settings import Storms
from crestline.records.common.flags import is_usable
from crestline.records.common.ratios import HS_NAMES


@dataclass(frozen=True)
class Series:
    """The usable records of a campaign."""

    records: xr.Dataset
    seas: Seas
    seconds: Floats
    interval: Floats
    settings: Storms

    @property
    def years(self) -> float:
        """The time for which the sea was observed."""
        return self.settings.exposure_years or float(self.interval.sum() / YEAR)

    @cached_property
    def has_periods(self) -> bool:
        """Without them the waves cannot be counted, and only Hs has return values."""
        return bool(np.isfinite(zero_crossing_period(self.records)).all())

    @property
    def limits(self) -> list[float]:
        """The quantiles of the draws that end an interval."""
        return [(1 - self.settings.confidence) / 2, (1 + self.settings.confidence) / 2]


@dataclass(frozen=True)
class Exceedances:
    """The storms above one threshold of Hs. They are found once, and each tail is fitted once.

    A quantity is `hs`, `hmax` or `crest`, or one of the last two with `_recorded`: a design counts
    the waves of the whole interval between records, but the gauge saw only a part of them.
    """

    series: Series
    threshold: float
    _maxima: dict[str, StormMaxima] = field(default_factory=dict)
    _tails: dict[tuple[str, str], PeakTail] = field(default_factory=dict)
    _ensembles: dict[str, TailEnsemble] = field(default_factory=dict)

    @classmethod
    def of(cls, series: Series) -> "Exceedances":
        """At the threshold that the series' settings ask for."""
        settings, hs = series.settings, series.seas.hs
        if settings.threshold is None and hs.size:
            return cls(series, threshold_at(hs, settings.threshold_quantile))
        return cls(series, settings.threshold or np.nan)

    @cached_property
    def storms(self) -> Clusters:
        series = self.series
        separation = 3600 * series.settings.separation_hours
        return find_storms(series.seconds, series.seas.hs, self.threshold, separation)

    @property
    def peaks(self) -> Floats:
        return self.series.seas.hs[self.storms.peak]

    def tail(self, quantity: str, kind: str) -> PeakTail:
        """That of the peaks of Hs, or of the storms' most probable maxima."""
        if (quantity, kind) not in self._tails:
            settings = self.series.settings
            self._tails[quantity, kind] = PeakTail.fit(
                *self._above(quantity), self.series.years, kind, settings.draws, settings.seed
            )
        return self._tails[quantity, kind]

    def ensemble(self, quantity: str) -> TailEnsemble:
        """The same by every family of tail, from this threshold and from higher ones."""
        if quantity not in self._ensembles:
            settings = self.series.settings
            self._ensembles[quantity] = TailEnsemble.fit(
                *self._above(quantity), self.series.years, settings.draws, settings.seed
            )
        return self._ensembles[quantity]

    def _above(self, quantity: str) -> tuple[Floats, float]:
        if quantity == "hs":
            return self.peaks, self.threshold
        return self.maxima(quantity).mode, self.maxima(quantity).threshold

    def drawn_from_ensemble(self, quantity: str, periods: Floats) -> Floats:
        """The return values by period and draw. NaN periods give NaN."""
        if np.isnan(periods).all() or (quantity != "hs" and not self.series.has_periods):
            return np.full((periods.size, 1), np.nan)
        if quantity == "hs":
            return self.ensemble("hs").return_values(periods)
        scatter = self.maxima(quantity).scatter
        felt = scatter > 1e-9
        return self.ensemble(quantity).scattered_values(periods, RATIO_CENTRES[felt], scatter[felt])

    def maxima(self, quantity: str) -> StormMaxima:
        if quantity not in self._maxima:
            series, (name, _, recorded) = self.series, quantity.partition("_")
            model = HEIGHT_MODELS[series.settings.height_model]
            if name == "crest":
                model = CREST_MODELS[series.settings.crest_model]
            waves = series.interval / zero_crossing_period(series.records)
            if recorded:
                waves = series.records["n_waves"].fillna(1).values.clip(min=1)
            self._maxima[quantity] = StormMaxima.of(
                lambda some: model(series.seas[some]),
                waves,
                self.storms,
                self.peaks,
                self.threshold,
            )
        return self._maxima[quantity]

    def drawn(self, quantity: str, periods: Floats) -> Floats:
        """The return values by period and fit: the best first, and then the plausible ones."""
        if quantity != "hs" and not self.series.has_periods:
            return np.full((periods.size, 2), np.nan)
        return self._values(quantity, periods, self.tail(quantity, self.series.settings.tail))

    def best(self, quantity: str, periods: Floats, kind: str | None = None) -> Floats:
        """The return values by the best fit alone, of the tail in use or of another `kind`."""
        if quantity != "hs" and not self.series.has_periods:
            return np.full(periods.size, np.nan)
        fit = self.tail(quantity, kind or self.series.settings.tail)
        return self._values(quantity, periods, fit.best())[:, 0]

    def _values(self, quantity: str, periods: Floats, fit: PeakTail) -> Floats:
        if quantity == "hs":
            return fit.return_values(periods)
        return self.maxima(quantity).return_values(periods, self.series.years, fit)


def in_order(records: xr.Dataset) -> xr.Dataset:
    """The records by time, with each time once: of those that share one, the highest usable."""
    time = records.time.values
    if (time[1:] > time[:-1]).all():
        return records
    hs = records[next(name for name in HS_NAMES if name in records)].fillna(0).values
    order = np.lexsort((-hs, ~is_usable(records), time))
    once = records.isel(time=order[np.unique(time[order], return_index=True)[1]]).copy()
    if repeated := time.size - once.sizes["time"]:
        add_warning(
            once,
            "repeated_times",
            f"{repeated:,} records repeat the time of another. Each time counts once, by its "
            "highest usable record. If they are from several gauges, take each by itself.",
        )
    return once


def definition_in(records: xr.Dataset, hs_definition: str | None) -> str:
    """The variable to take as Hs."""
    stated = records.attrs.get("hs_definition")
    definition = hs_definition or stated or "hm0"
    if definition not in HS_NAMES or definition not in records or stated not in (None, definition):
        raise SettingError("hs_definition", f"these records have no measured {definition!r}")
    return str(definition)


def usable_intervals(records: xr.Dataset, definition: str, usable: Bools) -> Floats:
    """The seconds that each usable record stands for."""
    # Rows with no waves in them, as between NDBC's hourly ones, say nothing of the schedule.
    reported = records[definition].notnull().values
    return intervals_of(to_seconds(records.time)[reported])[usable[reported]]


def series_of(
    records: xr.Dataset,
    settings: Storms,
    hs_definition: str | None,
    spectra: xr.Dataset | None,
    depth: float | None,
    bed_slope: float,
) -> Series:
    definition = definition_in(records, hs_definition)
    seconds = to_seconds(records.time)
    usable = is_usable(records) & (records[definition].values > 0)
    kept = records.isel(time=usable).assign_attrs(hs_definition=definition)
    # A height is not lost from a storm because its period is missing.
    period = zero_crossing_period(kept)
    period = np.where(np.isnan(period), tz_from_others(kept, ("tp", "tm01", "te")), period)
    kept["tz"] = ("time", filled_period(kept[definition].values, period))
    model = HEIGHT_MODELS[settings.height_model]
    needed = spectra if model.needs == "psi" else None
    seas = seas_of(kept, needed, depth=depth, bed_slope=bed_slope)
    if lacking := model.lacks(seas):
        raise SettingError("storms.height_model", f"{settings.height_model} needs {lacking}")
    if seas.psi is not None and seas.psi_curvature is not None:
        # Where the autocorrelation has no minimum, the narrow band's 1 is on the safe side.
        psi, curvature = (np.nan_to_num(v, nan=1.0) for v in (seas.psi, seas.psi_curvature))
        seas = replace(seas, psi=psi, psi_curvature=curvature)
    interval = usable_intervals(records, definition, usable)
    span = (np.ptp(seconds) if seconds.size else 0) / YEAR
    if (settings.exposure_years or 0) > 1.1 * span + 1:
        raise SettingError(
            "storms.exposure_years",
            f"is {settings.exposure_years:g}, but the records span only {span:.1f} years; give "
            "the time for which the sea was observed, as in the whole archive's `years_of_data`",
        )
    return Series(kept, seas, seconds[usable], interval, settings)
