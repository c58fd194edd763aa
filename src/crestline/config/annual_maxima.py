"""An entry under `annual_maxima`."""

import math
from dataclasses import dataclass
from typing import Literal

from crestline.config.config import Config, ConfigEntry, expand_home, require_file, require_short
from crestline.core.checks import require_between
from crestline.core.text import require_encoding
from crestline.errors import SettingError
from crestline.extremes.seas import BED_SLOPE
from crestline.extremes.settings import (
    ANNUAL_PERIODS,
    AnnualFit,
    check_bed_slope,
    checked_annual_periods,
    checked_maxima,
)


@dataclass(frozen=True, kw_only=True)
class AnnualMaxima(ConfigEntry):
    """Each year's largest Hs at a site, where the records behind them are not at hand."""

    hs_definition: Literal["hm0", "h13", "h110"]
    """Which Hs the heights are: Hm0, H1/3 or H1/10."""
    file: str | None = None
    """A table of text with a column of years and a column of heights."""
    encoding: str | None = None
    """That of the file, such as `gbk`, if its letters come out wrong."""
    heights: tuple[float, ...] = ()
    """In place of a file: the heights in m. Their years are numbered from 1."""
    return_periods: tuple[float, ...] = ANNUAL_PERIODS
    """The N-year value has a chance of 1/N of being exceeded in a year."""
    skew_ratio: float | None = None
    """Cs/Cv: fixes the skewness of Pearson III at this multiple of the coefficient of variation."""
    depth: float | None = None
    """The water depth in m, for H1%, H4%, H5% and H13%."""
    bed_slope: float = BED_SLOPE
    """The slope of the foreshore, for the depth-limited model of heights."""

    def __post_init__(self) -> None:
        expand_home(self, "file")
        if bool(self.heights) == bool(self.file):
            raise SettingError("file", "give either this or `heights`, and not both")
        if self.heights:
            self.read()
        if self.depth != math.inf:
            require_between(0.01, 11000, depth=self.depth)
        AnnualFit(skew_ratio=self.skew_ratio)
        check_bed_slope(self.bed_slope)
        checked_annual_periods(self.return_periods)
        require_encoding(self.encoding)

    def check_against(self, config: Config) -> None:
        require_short(return_periods=self.return_periods)
        if self.file:
            require_file("file", self.file)

    def read(self) -> dict[int, float]:
        if not self.file:
            return checked_maxima("heights", dict(enumerate(self.heights, 1)))
        from crestline.extremes.long_term.annual.table import read_maxima

        return checked_maxima("file", read_maxima(self.file, self.hs_definition, self.encoding))
