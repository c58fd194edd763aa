"""An entry under `campaigns`."""

import math
from dataclasses import dataclass
from datetime import datetime

from crestline.climate.settings import Climate, Contours
from crestline.config.build import (
    under,
)
from crestline.config.config import Config, ConfigEntry, require_short
from crestline.config.keys import flat
from crestline.core.checks import require_between
from crestline.core.limits import require_at_most
from crestline.errors import SettingError
from crestline.extremes.seas import BED_SLOPE
from crestline.extremes.settings import (
    QUANTILES,
    AnnualFit,
    HmaxFit,
    Storms,
    check_bed_slope,
    checked_quantiles,
    checked_return_periods,
)
from crestline.records.common.settings import (
    Crossing,
    Cutting,
    QualityLimits,
    Spectral,
    Surface,
    utc_seconds,
)
from crestline.records.directional.settings import Directional
from crestline.records.planning.simulation import Simulation, check_schedule
from crestline.records.sources.options import ReadOptions

_MOST_IN_A_RECORD = 1e7
_MOST_SIMULATED = 1e10


@dataclass(frozen=True, kw_only=True)
class Campaign(ConfigEntry):
    """Wave records from one gauge, with the settings of each stage."""

    spectral: Spectral = flat()
    crossing: Crossing = flat()
    surface: Surface = flat()
    cutting: Cutting = flat()
    reading: ReadOptions = flat()
    files: tuple[str, ...] = ()
    """A file, a folder, a glob or a URL, or a list of them."""
    simulate: Simulation | None = None
    """Simulate the records instead."""
    depth: float | None = None
    """The water depth in m, for the models of heights and crests, and for sea states."""
    strict: bool = False
    """Stop at an unreadable file, instead of skipping and listing it."""
    min_good_fraction: float | None = None
    """Fail the run if a smaller share of the records is usable, from 0 to 1."""
    exclude: tuple[tuple[datetime, datetime], ...] = ()
    """Periods, each [from, to], whose records are kept out of all statistics."""
    quality: QualityLimits = QualityLimits()
    """The thresholds of quality control."""
    directional: Directional | None = None
    """Write spectra by direction, and their wave systems. `{}` takes the defaults."""
    fit: HmaxFit = HmaxFit()
    """The settings of the Hmax fit, and of the contest between the models."""
    bed_slope: float = BED_SLOPE
    """The slope of the foreshore, for the depth-limited model of heights."""
    quantiles: tuple[float, ...] = QUANTILES
    """The quantiles of Hmax and of the highest crest to give for each record."""
    return_periods: tuple[float, ...] = ()
    """The return periods to give values for, in years."""
    storms: Storms = Storms()
    """How return values are estimated."""
    annual: AnnualFit = AnnualFit()
    """How the annual maxima are taken and fitted, beside them."""
    climate: Climate | None = None
    """Make the tables of the wave climate. `{}` takes the defaults."""
    contours: Contours | None = None
    """Find environmental contours. `{}` takes the defaults."""

    def __post_init__(self) -> None:
        if self.depth != math.inf:
            require_between(0.01, 11000, depth=self.depth)
        require_between(0, 1, min_good_fraction=self.min_good_fraction)
        check_bed_slope(self.bed_slope)
        checked_quantiles(self.quantiles)
        checked_return_periods(self.return_periods)
        if bool(self.files) == (self.simulate is not None):
            raise SettingError("files", "give either this or `simulate`, and not both")
        if self.simulate:
            with under("simulate"):
                check_schedule(self.simulate, self.cutting)
            if self.reading.sample_rate_hz is not None:
                raise SettingError("sample_rate_hz", "is for files; move it under `simulate`")
            if any(self.cutting.trim_seconds):
                raise SettingError("trim_seconds", "is for files; remove it")
        band, high, low = self.spectral.band_hz, self.surface.high_pass_hz, self.surface.low_pass_hz
        if high and high >= band[1]:
            raise SettingError("high_pass_hz", f"{high:g} would remove the whole band; lower it")
        if low and low <= max(band[0], high or 0):
            raise SettingError("low_pass_hz", f"{low:g} would remove the whole band; raise it")
        for begin, end in self.exclude:
            if utc_seconds(begin) >= utc_seconds(end):
                raise SettingError("exclude", f"[{begin}, {end}] must end after it begins")

    def check_against(self, config: Config) -> None:
        require_short(quantiles=self.quantiles, return_periods=self.return_periods)
        # A design has return periods of its own, and takes its campaign's `storms`.
        in_a_design = any(config.campaigns.get(x.campaign) is self for x in config.designs.values())
        unused = {"storms": self.storms != Storms() and not in_a_design}
        for key, is_set in (unused | {"annual": self.annual != AnnualFit()}).items():
            if is_set and not self.return_periods:
                raise SettingError(
                    "return_periods", f"is missing beside `{key}`; give [1, 10, 100], say"
                )
        if self.simulate:
            samples = round(self.cutting.record_seconds * self.simulate.sample_rate_hz)
            fix = "give a lower sample_rate_hz, or shorter records"
            require_at_most("simulate", samples, _MOST_IN_A_RECORD, "samples a record", fix)
            total = samples * self.simulate.records
            require_at_most("simulate.records", total, _MOST_SIMULATED, "samples", "give fewer")


def campaign_for(config: Config, name: str, return_period: float | None = None) -> Campaign:
    """The campaign that another entry names, which must give the return period that it asks for."""
    campaign = config.entry(Campaign, "campaign", name)
    if return_period is not None and return_period not in campaign.return_periods:
        raise SettingError(
            "return_period", f"{return_period:g} is not in campaigns.{name}.return_periods; add it"
        )
    return campaign


def site_depth(config: Config, own: float | None, campaign: str | None) -> float:
    """An entry's own depth, or else its campaign's."""
    depth = campaign_for(config, campaign).depth if own is None and campaign is not None else own
    if depth is None:
        raise SettingError("depth", "is missing; give the water depth in m (.inf if deep)")
    return depth
