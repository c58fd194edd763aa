"""The keys of a design."""

from dataclasses import dataclass, fields
from typing import Any

from crestline.core.checks import require_between, require_choice, require_positive
from crestline.core.limits import require_at_most
from crestline.errors import SettingError
from crestline.extremes.settings import checked_return_periods
from crestline.linear.spectra import BY_HM0_AND_TP, SPECTRA, Jonswap, Spectrum
from crestline.linear.spreading import Spreading
from crestline.loads.frame.settings import ONE_DIRECTION, Exposure
from crestline.loads.settings import Storm

_MOST_PERIODS, _MOST_LEVELS, _MOST_AREAS = 10, 5, 200


@dataclass(frozen=True, kw_only=True)
class Conditions(Exposure):
    """How the sea meets the structure, at one water level or at several."""

    direction: float | tuple[float, ...] | None = None
    """The bearing that all waves come from, or a list of which the worst is taken. By default each
    sea has its own, or the worst of all if the archive has none."""
    water_level: float | tuple[float, ...] = 0.0  # type: ignore[assignment]
    """Tide and surge, in m. A list gives the envelope."""

    def __post_init__(self) -> None:
        if not self.exposures:
            raise SettingError("water_level", "is an empty list; give one level or more")
        require_at_most("water_level", len(self.exposures), _MOST_LEVELS, "values", "give fewer")

    @property
    def exposures(self) -> list[Exposure]:
        """One for each water level, from the lowest."""
        levels = self.water_level if isinstance(self.water_level, tuple) else [self.water_level]
        keys: Any = {key.name: getattr(self, key.name) for key in fields(Exposure)}
        return [Exposure(**keys | {"water_level": level}) for level in sorted(set(levels))]


@dataclass(frozen=True, kw_only=True)
class SeaModel:
    """How a height and a period become a sea."""

    spectrum: str = "jonswap"
    """jonswap, pierson_moskowitz, tma or torsethaugen."""
    gamma: float | None = None
    """The peak enhancement of jonswap and tma; by default 3.3."""
    spreading: Spreading | None = None
    """Makes the seas short-crested: `{cos2s: 10}` or `{cosn: 4}`."""
    waves: str = "second_order"
    """In random seas: `second_order`, or `linear` with Wheeler's stretching."""

    def __post_init__(self) -> None:
        require_choice("spectrum", self.spectrum, BY_HM0_AND_TP)
        require_choice("waves", self.waves, ["second_order", "linear"])
        if self.gamma is not None and not issubclass(SPECTRA[self.spectrum], Jonswap):
            raise SettingError("gamma", f"is no key of {self.spectrum}; remove it")
        self.of(1, 10)

    def of(self, hm0: float, tp: float) -> Spectrum:
        shape = {} if self.gamma is None else {"gamma": self.gamma}
        return SPECTRA[self.spectrum](hs=float(hm0), tp=float(tp), **shape)

    def check_doppler(self, conditions: Conditions) -> None:
        if conditions.doppler and self.waves != "linear":
            raise SettingError("doppler", "shifts only linear waves; add `waves: linear`")
        if conditions.doppler and self.spreading:
            raise SettingError("doppler", ONE_DIRECTION)


@dataclass(frozen=True, kw_only=True)
class DesignMethods:
    """What the three methods take."""

    return_periods: tuple[float, ...] = (1.0, 10.0, 100.0)
    """In years. The campaign needs none of its own."""
    storm_hours: float = 3.0
    """How long a sea on the contour lasts."""
    contour_quantile: float = 0.9
    """The quantile of the largest load in that sea which the contour method gives."""
    theory: str = "nonlinear"
    """That of the regular wave: `nonlinear`, or `linear` with Wheeler's stretching."""
    sample_blocks: int = 1024
    """How many blocks of waves are sampled in each sea that corrects the wave groups."""
    seed: int = 0
    """The seed of all that is sampled."""

    def __post_init__(self) -> None:
        periods = checked_return_periods(self.return_periods, required=True)
        require_at_most("return_periods", len(periods), _MOST_PERIODS, "values", "give fewer")
        require_between(0.25, 24, storm_hours=self.storm_hours)
        require_between(0.01, 0.995, contour_quantile=self.contour_quantile)
        require_choice("theory", self.theory, ["nonlinear", "linear"])
        Storm(sample_blocks=self.sample_blocks, seed=self.seed)

    @property
    def periods(self) -> tuple[float, ...]:
        """Rising, and each once."""
        return checked_return_periods(self.return_periods)


@dataclass(frozen=True, kw_only=True)
class WindArea:
    """A body above the water, such as the topsides."""

    area: float
    """What it shows to the wind from its worst side, in m²."""
    z: float
    """The level of its centre, in m above the structure's z = 0."""
    cd: float = 1.0
    """Its drag or shape coefficient."""

    def __post_init__(self) -> None:
        require_positive(area=self.area)
        require_between(0.1, 1000, z=self.z)
        require_between(0, 5, cd=self.cd)


@dataclass(frozen=True, kw_only=True)
class SteadyWind:
    """A steady wind, whose load is shown apart from that of the waves."""

    wind_speed: float | tuple[float, ...]
    """At 10 m above still water, in m/s: one for all return periods, or one for each in turn."""
    areas: tuple[WindArea, ...]
    """What it blows on."""
    shear_exponent: float = 0.12
    """The power law of its profile."""
    air_density: float = 1.225
    """In kg/m³."""

    def __post_init__(self) -> None:
        for speed in self.speeds:
            require_between(0.1, 100, wind_speed=speed)
        if not self.areas:
            raise SettingError("areas", "is empty; give some, as in {area: 300, z: 25}")
        require_at_most("areas", len(self.areas), _MOST_AREAS, "items", "join some")
        require_between(0, 1, shear_exponent=self.shear_exponent)
        require_between(0.8, 1.6, air_density=self.air_density)

    @property
    def speeds(self) -> tuple[float, ...]:
        return self.wind_speed if isinstance(self.wind_speed, tuple) else (self.wind_speed,)


@dataclass(frozen=True, kw_only=True)
class LoadFactors:
    """They give `factored_load`, and change no other value."""

    waves: float
    """On the load of waves and current."""
    wind: float | None = None
    """On the load of the wind; by default the same."""

    def __post_init__(self) -> None:
        require_between(0.5, 3, waves=self.waves, wind=self.wind)
