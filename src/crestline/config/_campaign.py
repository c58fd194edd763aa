"""An entry under `campaigns`."""

import math
from dataclasses import dataclass
from datetime import datetime

from crestline._checks import require_between
from crestline.config._build import under
from crestline.errors import SettingError
from crestline.extremes._settings import HmaxFit
from crestline.records._read_options import ReadOptions
from crestline.records._settings import (
    Crossing,
    Cutting,
    QualityLimits,
    Spectral,
    Surface,
    utc_seconds,
)
from crestline.records._simulation import Simulation, check_schedule


@dataclass(frozen=True, kw_only=True)
class Campaign(ReadOptions, Cutting, Surface, Crossing, Spectral):
    """Wave records from one gauge. The stages' settings are its keys too."""

    files: tuple[str, ...] = ()
    """A file, a folder, a glob or a URL, or a list of them."""
    simulate: Simulation | None = None
    """Simulate the records instead."""
    depth: float | None = None
    """The water depth in m, for sea states that are taken from this campaign."""
    strict: bool = False
    """Stop at an unreadable file, instead of skipping and listing it."""
    exclude: tuple[tuple[datetime, datetime], ...] = ()
    """Periods, each [from, to], whose records are kept out of all statistics."""
    quality: QualityLimits = QualityLimits()
    """The thresholds of quality control."""
    fit: HmaxFit = HmaxFit()
    """The settings of the Hmax fit."""

    def __post_init__(self) -> None:
        for stage in (ReadOptions, Cutting, Surface, Crossing, Spectral):
            stage.__post_init__(self)
        if self.depth != math.inf:
            require_between(0.01, 11000, depth=self.depth)
        if bool(self.files) == (self.simulate is not None):
            raise SettingError("files", "give either this or `simulate`, and not both")
        if self.simulate:
            with under("simulate"):
                check_schedule(self.simulate, self)
            if self.sample_rate_hz is not None:
                raise SettingError("sample_rate_hz", "is for files; move it under `simulate`")
        if self.high_pass_hz and self.high_pass_hz >= self.band_hz[1]:
            raise SettingError(
                "high_pass_hz", f"{self.high_pass_hz:g} would remove the whole band; lower it"
            )
        for begin, end in self.exclude:
            if utc_seconds(begin) >= utc_seconds(end):
                raise SettingError("exclude", f"[{begin}, {end}] must end after it begins")
