"""The settings of the Hmax fit and of return values: a campaign's `fit` and `storms`."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from numbers import Real

from crestline.core.arrays import Bools, Floats
from crestline.core.checks import (
    require_band,
    require_between,
    require_choice,
    require_positive,
    require_whole,
)
from crestline.errors import SettingError
from crestline.extremes.models import CREST_MODELS, HEIGHT_MODELS
from crestline.extremes.tails import TAILS
from crestline.records.common.ratios import HIGHEST_SEA

LONGEST_REACH = 25
"""A return period of more than this many times the years of data is refused."""
QUIET_REACH = 4
"""Beyond this many times, it has a warning."""
FEWEST_YEARS = 0.9
FEWEST_MAXIMA = 8
ANNUAL_PERIODS = (2.0, 10.0, 25.0, 50.0, 100.0)
QUANTILES = (0.05, 0.5, 0.9, 0.95, 0.99)


@dataclass(frozen=True, kw_only=True)
class HmaxFit:
    """When records can support a fit of Wen's formula, and how sure its intervals are.

    Examples
    --------
    >>> from crestline.extremes import HmaxFit
    >>> as_in_the_paper = HmaxFit(inverse_qp_range=(0.2, 0.7))
    """

    min_records: int = 100
    """With fewer usable records, a and b are not fitted."""
    min_inverse_qp_span: float = 0.15
    """Nor are they if the middle 90% of 1/Qp spans less. Estimation noise alone gives 0.1."""
    inverse_qp_range: tuple[float, float] | None = None
    """Fit and score only the records with 1/Qp in this range. The paper takes 0.2 to 0.7."""
    corrected_qp: bool = False
    """Use Qp less the bias of its estimator. Wen's published b is for the plain one."""
    confidence: float = 0.95
    """The level of all intervals."""

    def __post_init__(self) -> None:
        require_between(10, math.inf, min_records=self.min_records)
        require_between(0.001, 1, min_inverse_qp_span=self.min_inverse_qp_span)
        require_between(0.5, 0.999, confidence=self.confidence)
        require_band(inverse_qp_range=self.inverse_qp_range)


@dataclass(frozen=True, kw_only=True)
class Storms:
    """How storms are picked out, and how their peaks are extrapolated.

    Examples
    --------
    >>> from crestline.extremes import Storms
    >>> storms = Storms(threshold=4.5, separation_hours=72, tail="weibull")
    """

    threshold: float | None = None
    """The Hs in m that a storm exceeds, in the campaign's own definition."""
    threshold_quantile: float = 0.99
    """Without `threshold`, it is this quantile of Hs."""
    separation_hours: float = 48.0
    """Exceedances further apart than this belong to different storms."""
    tail: str = "generalised_pareto"
    """The distribution above the threshold: generalised_pareto, weibull or exponential."""
    height_model: str = "forristall"
    """Of single heights: rayleigh, forristall, naess, boccotti or battjes_groenendijk."""
    crest_model: str = "forristall_3d"
    """Of single crests: rayleigh, forristall_2d or forristall_3d."""
    confidence: float = 0.9
    """The level of the intervals."""
    draws: int = 2000
    """How many plausible tails are drawn for the intervals."""
    seed: int = 0
    """The seed of those draws."""
    exposure_years: float | None = None
    """The years for which the sea was observed, if the table was filtered, as by direction. By
    default they are the time with usable records."""

    def __post_init__(self) -> None:
        require_positive(threshold=self.threshold, separation_hours=self.separation_hours)
        require_between(0.5, 0.9999, threshold_quantile=self.threshold_quantile)
        require_between(0.5, 0.99, confidence=self.confidence)
        require_between(100, 20_000, draws=self.draws)
        require_between(0, math.inf, seed=self.seed)
        require_positive(exposure_years=self.exposure_years)
        require_choice("tail", self.tail, TAILS)
        require_choice("height_model", self.height_model, HEIGHT_MODELS)
        require_choice("crest_model", self.crest_model, CREST_MODELS)
        if self.threshold is not None and self.threshold_quantile != Storms.threshold_quantile:
            raise SettingError("threshold_quantile", "is given beside threshold; keep one")


@dataclass(frozen=True, kw_only=True)
class AnnualFit:
    """Which of a campaign's years give annual maxima, and how these are fitted.

    Examples
    --------
    >>> from crestline.extremes import AnnualFit
    >>> from_july = AnnualFit(first_month=7, skew_ratio=3.5)
    """

    first_month: int = 1
    """The month in which a year starts, in UTC. Choose a calm one, so that no season is split."""
    min_coverage: float = 0.7
    """A year is left out if a smaller share of its storm season was observed, unless its maximum
    is above the other years' median even so."""
    skew_ratio: float | None = None
    """Cs/Cv: fixes the skewness of Pearson III at this multiple of the coefficient of variation."""

    def __post_init__(self) -> None:
        require_between(1, 12, first_month=self.first_month)
        require_whole(first_month=self.first_month)
        require_between(0, 1, min_coverage=self.min_coverage)
        require_between(0, 20, skew_ratio=self.skew_ratio)


def checked_maxima(key: str, maxima: Mapping[int, float]) -> dict[int, float]:
    """Annual maxima in the order of their years."""
    if not hasattr(maxima, "items"):
        raise SettingError(key, "has no years; give a height for each, as in {2001: 4.1, ...}")
    checked: dict[int, float] = {}
    for year, height in maxima.items():
        if not isinstance(year, Real) or year % 1 or year in checked:
            raise SettingError(key, f"{year!r} is no year, or is there twice; give each once")
        if not 0 < height <= HIGHEST_SEA:
            raise SettingError(
                key,
                f"the height of {year}, {height:g} m, is impossible; check its unit, and leave "
                "out a year that has no value",
            )
        checked[int(year)] = float(height)
    if len(checked) < FEWEST_MAXIMA:
        raise SettingError(
            key, f"has {len(checked)} years, and a fit needs {FEWEST_MAXIMA} or more"
        )
    if len(set(checked.values())) == 1:
        raise SettingError(key, "has the same height in every year; check the column of heights")
    return dict(sorted(checked.items()))


def ascending(key: str, values: tuple[float, ...], low: float, high: float) -> tuple[float, ...]:
    """Values for a coordinate: checked, each once, and in order."""
    for value in values:
        require_between(low, high, **{key: value})
    return tuple(sorted({float(value) for value in values}))


def checked_quantiles(quantiles: tuple[float, ...]) -> tuple[float, ...]:
    if not len(quantiles):
        raise SettingError("quantiles", "is empty; give probabilities, as in [0.5, 0.9]")
    return ascending("quantiles", quantiles, 1e-6, 1 - 1e-9)


def checked_return_periods(periods: tuple[float, ...], required: bool = False) -> tuple[float, ...]:
    if required and not periods:
        raise SettingError("return_periods", "is empty; give years, as in [1, 100]")
    return ascending("return_periods", periods, 0.1, 100_000)


def checked_annual_periods(periods: tuple[float, ...]) -> tuple[float, ...]:
    if any(period <= 1 for period in periods):
        raise SettingError(
            "return_periods", "annual maxima give no value for 1 year or less; start at 2"
        )
    return checked_return_periods(periods, required=True)


def reach_warnings(periods: Floats, years: float) -> Iterator[tuple[str, Bools, str]]:
    """For periods far beyond the data: a code, which they are, and the end of a sentence."""
    too_long = periods > LONGEST_REACH * years
    far = ~too_long & (periods > QUIET_REACH * years)
    for code, which, words in (
        ("beyond_reach", too_long, f"NaN: that is over {LONGEST_REACH}"),
        ("extrapolated", far, f"extrapolated to over {QUIET_REACH}"),
    ):
        if which.any():
            listed = ", ".join(f"{period:g}" for period in periods[which])
            yield code, which, f"for {listed} years are {words} times the {years:.1f} years of data"


def check_bed_slope(bed_slope: float) -> None:
    require_between(0, 0.2, bed_slope=bed_slope)
