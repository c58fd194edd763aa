"""The settings of the records chain. Each field is also a key in the config."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal

from crestline.core.checks import require_band, require_between, require_choice, require_positive
from crestline.errors import SettingError


def utc_seconds(moment: datetime) -> float:
    """Seconds since 1970. A time with no zone is UTC, never the machine's zone."""
    return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()


@dataclass(frozen=True, kw_only=True)
class Cutting:
    """How series become records.

    Examples
    --------
    >>> from crestline.records import Cutting, analyse
    >>> records = analyse("data/buoy.csv", cutting=Cutting(record_minutes=20))
    """

    record_minutes: float = 30.0
    """Continuous series are cut at UTC multiples of this; shorter bursts stay whole."""
    start: datetime | None = None
    """When files with no dates, or a simulation, begin."""
    trim_seconds: tuple[float, float] = (0.0, 0.0)
    """How much to cut off the start and the end of each file, such as a flume's still water."""

    def __post_init__(self) -> None:
        require_between(0.1, 1440, record_minutes=self.record_minutes)
        for seconds in self.trim_seconds:
            require_between(0, math.inf, trim_seconds=seconds)
        if self.start and not 1700 < self.start.year < 2200:
            raise SettingError("start", f"{self.start} is out of range; give a year in 1701–2199")

    @property
    def record_seconds(self) -> float:
        """The length of a record, in s."""
        return self.record_minutes * 60


@dataclass(frozen=True, kw_only=True)
class Surface:
    """How a record's samples become the surface. A straight line is always removed.

    Examples
    --------
    >>> from crestline.records import Surface, analyse
    >>> records = analyse("data/buoy.csv", surface=Surface(high_pass_hz=0.03))
    """

    high_pass_hz: float | None = None
    """Motion below this frequency is removed, with no phase shift. By default none is."""
    low_pass_hz: float | None = None
    """Motion above this frequency, such as noise, is removed before waves are measured."""
    sensor_height: float | None = None
    """A pressure sensor's height above the bed, in m."""
    pressure_cutoff_hz: float | None = None
    """Correct pressure no higher than this, even where its attenuation and noise would allow."""

    def __post_init__(self) -> None:
        require_positive(
            high_pass_hz=self.high_pass_hz,
            low_pass_hz=self.low_pass_hz,
            pressure_cutoff_hz=self.pressure_cutoff_hz,
        )
        require_between(0, math.inf, sensor_height=self.sensor_height)


@dataclass(frozen=True, kw_only=True)
class Crossing:
    """How waves are measured between zero crossings.

    Examples
    --------
    >>> from crestline.records import Crossing, analyse
    >>> records = analyse("data/buoy.csv", crossing=Crossing(peaks="parabolic"))
    """

    peaks: Literal["sampled", "parabolic"] = "sampled"
    """Crests and troughs are the extreme samples, or the vertex of a parabola through three."""

    def __post_init__(self) -> None:
        require_choice("peaks", self.peaks, ("sampled", "parabolic"))


@dataclass(frozen=True, kw_only=True)
class Spectral:
    """How spectra are estimated and summed.

    Examples
    --------
    >>> from crestline.records import Spectral, analyse
    >>> records = analyse("data/buoy.csv", spectral=Spectral(band_hz=(0.03, 0.6)))
    """

    band_hz: tuple[float, float] = (0.04, 0.5)
    """The frequencies over which moments, Tp and Qp are taken."""
    segment_seconds: float = 150.0
    """The length of Welch's segments. Qp, and so Wen's b, depends on it."""
    spectrum_seconds: float | None = None
    """Only this first part of a record gives its spectrum. CDIP takes 1600 s of each half hour."""
    swell_hz: float = 0.1
    """Waves below this frequency count as swell, unless the files give wind and directions."""

    def __post_init__(self) -> None:
        require_band(band_hz=self.band_hz)
        require_positive(swell_hz=self.swell_hz)
        require_between(1, 86400, segment_seconds=self.segment_seconds)
        require_between(self.segment_seconds, math.inf, spectrum_seconds=self.spectrum_seconds)
        if (self.band_hz[1] - self.band_hz[0]) * self.segment_seconds < 3:
            raise SettingError(
                "band_hz",
                f"{list(self.band_hz)} holds fewer than three frequencies of "
                f"{self.segment_seconds:g} s segments; widen it, or raise segment_seconds",
            )


@dataclass(frozen=True, kw_only=True)
class QualityLimits:
    """The thresholds of quality control.

    Examples
    --------
    >>> from crestline.records import QualityLimits, analyse
    >>> records = analyse("data/buoy.csv", quality=QualityLimits(max_missing_share=0.001))
    """

    max_missing_share: float = 0.0
    """A record fails if more than this share is missing inside it. Smaller gaps are suspect."""
    min_coverage: float = 0.9
    """A record fails if it has less than this share of its samples; under 0.99 it is suspect."""
    max_timing_error: float = 0.5
    """A record fails if a time stamp is further than this many steps from an even clock."""
    max_flat_samples: int = 10
    """A record fails if more samples than this in a row are equal, for over a quarter of Tz.
    Low waves that stay within the gauge's resolution are not counted."""
    max_rate_factor: float = 2.0
    """A spike: the surface moves faster than this times (2πσ/Tz) √(2 ln N).
    The smooth front of a high wave is only suspect."""
    max_amplitude_madn: float = 8.0
    """A record fails if a sample lies further than this many robust σ from the median."""
    rogue_height: float = 2.0
    """A wave above this times 4σ is of high interest (flag 3), and stays in the statistics."""
    rogue_crest: float = 1.25
    """Likewise for a crest."""
    artefact_height: float = 3.0
    """A record fails if a wave is above this times 4σ, and the kurtosis is high too."""
    artefact_kurtosis: float = 5.0
    """That kurtosis; a Gaussian sea has 3."""
    min_waves: int = 20
    """A record fails if it has fewer waves."""
    max_outside_share: float = 0.2
    """A record is suspect if more of its variance than this lies outside the band."""
    min_period_ratio: float = 0.65
    """A record is suspect if Tz is under this times Tm02: noise is then splitting its waves."""
    max_drift_share: float = 0.25
    """A record fails if more of its variance than this lies below half the band's lower edge."""
    max_tail_share: float = 0.2
    """A pressure record is suspect if more of its m0 than this comes from the assumed tail."""
    max_level_jump: float = 1.0
    """A record fails if its mean level jumps by more than this many σ within a few waves."""
    min_calm_ratio: float = 0.2
    """A stretch of 12 waves is calm if its σ is under this times the sea's. A minute fails."""
    max_stuck_hours: float = 24.0
    """A provider's records fail if Hs keeps one value for longer. Coarse values are given more."""

    def __post_init__(self) -> None:
        for key, value in vars(self).items():
            if key.endswith(("_share", "_coverage")):
                require_between(0, 1, **{key: value})
            else:
                require_positive(**{key: value})
