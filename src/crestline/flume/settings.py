"""What a flume is asked for: its size, and the waves and wind that enter it."""

import math
from dataclasses import dataclass
from functools import cached_property

from crestline.core.checks import require_between, require_choice
from crestline.errors import SettingError
from crestline.linear.dispersion import group_velocity, wavenumber
from crestline.linear.sea_state import SeaState
from crestline.wind.coupling import significant_height
from crestline.wind.settings import Wind

SAMPLE_INTERVAL = 0.1
"""In s, of the inlet's tables and of the gauges."""
RAMP = 15.0
"""In s. The waves and gusts grow from nothing over this time."""
MOST_GAIN = 1.5
"""Waves that need more are not resolved, and a stronger wavemaker would only break the rest."""

_PRESET_KEYS = ("cell_length", "cell_height", "gauge_distance", "duration")
SIZES = {
    "smoke": (4.0, 0.8, 60.0, 64.0),
    "reduced": (1.0, 0.75, 300.0, 500.0),
    "paper": (0.2, 0.1, 300.0, 500.0),
}
_FEWEST_CELLS_IN_A_WAVE = 12
_FEWEST_WAVES = 4


@dataclass(frozen=True, kw_only=True)
class Tank:
    """A flume's mesh and times."""

    size: str = "reduced"
    """`smoke`, `reduced` or `paper`. It sets the next four keys, where they are not given."""
    cell_length: float | None = None
    """In m, from the inlet to the gauge: by size 4, 1 or 0.2."""
    cell_height: float | None = None
    """In m, where the surface moves: by size 0.8, 0.75 or 0.1."""
    gauge_distance: float | None = None
    """From the inlet to the gauge and the wind's probes, in m: by size 60, 300 or 300."""
    duration: float | None = None
    """Of the series that is kept, in s: by size 64, 500 or 500."""
    start_up: float | None = None
    """The time in s that is solved before that. By default, until waves and wind have arrived."""
    beach_length: float | None = None
    """In m. By default two peak wavelengths."""
    longest_step: float = 0.05
    """The solver's time step in s, where a Courant number of 0.8 allows it."""
    surface_omega: float = 300.0
    """The ω of the k-ω model that is kept up at the surface, in 1/s. Less makes it rougher."""
    seed: int = 0
    """The waves depend on the seed and the duration alone, as those of `wind_waves` do."""

    def __post_init__(self) -> None:
        require_choice("size", self.size, SIZES)
        for key, value in zip(_PRESET_KEYS, SIZES[self.size], strict=True):
            if getattr(self, key) is None:
                object.__setattr__(self, key, value)
        require_between(0.02, 20, cell_length=self.cell_length)
        require_between(0.02, 2, cell_height=self.cell_height)
        require_between(10, 5000, gauge_distance=self.gauge_distance)
        require_between(10, 5000, beach_length=self.beach_length)
        require_between(13, math.inf, duration=self.duration)
        require_between(RAMP, 3600, start_up=self.start_up)
        require_between(0.001, SAMPLE_INTERVAL, longest_step=self.longest_step)
        require_between(1, 1e4, surface_omega=self.surface_omega)
        require_between(0, 2**31 - 1, seed=self.seed)

    def preset(self, key: str) -> float:
        """One of the keys that `size` fills in."""
        return float(getattr(self, key))


@dataclass(frozen=True, kw_only=True)
class InletWave:
    height: float
    period: float

    def __post_init__(self) -> None:
        require_between(0.01, 30, height=self.height)
        require_between(2, 30, period=self.period)


@dataclass(frozen=True, kw_only=True)
class Experiment:
    """One run of a flume."""

    tank: Tank
    depth: float
    waves: SeaState | InletWave | None = None
    wind: Wind | None = None
    heights: tuple[float, ...] = ()
    """Of the wind's probes, rising."""

    def __post_init__(self) -> None:
        if isinstance(self.waves, SeaState):
            self.waves._require_long_crests("a flume")
        if not 2 * self.reach + 2 * self.tank.preset("cell_height") <= self.depth <= 1000:
            raise SettingError(
                "sea_state" if isinstance(self.waves, SeaState) else "depth",
                f"a depth of {self.depth:g} m does not suit this flume; give one from "
                f"{2 * self.reach + 2 * self.tank.preset('cell_height'):.3g} to 1000 m",
            )
        if self.distance < 10 * self.tank.preset("cell_length"):
            raise SettingError("cell_length", "leaves under 10 cells up to the gauge; give less")
        if self.heights and self.heights[0] <= self.reach:
            raise SettingError(
                "heights",
                f"{self.heights[0]:g} m is within reach of the surface; "
                f"give heights above {self.reach:.3g} m",
            )
        if self.waves:
            self._check_waves()

    @property
    def distance(self) -> float:
        return self.tank.preset("gauge_distance")

    @property
    def samples(self) -> int:
        return math.ceil(self.tank.preset("duration") / SAMPLE_INTERVAL - 1e-6)

    @cached_property
    def reach(self) -> float:
        """How far the surface may move up or down, in m."""
        if isinstance(self.waves, SeaState):
            return significant_height(self.waves)
        return 0.75 * self.waves.height if self.waves else 1.0

    @cached_property
    def peak(self) -> float:
        """The frequency of a regular wave, or of a sea's highest peak, in rad/s."""
        if isinstance(self.waves, SeaState):
            omega = self.waves.edges()
            return float(omega[self.waves.density(omega).argmax()])
        return math.tau / self.waves.period if self.waves else math.nan

    @property
    def wavelength(self) -> float:
        return math.tau / float(wavenumber(self.peak, self.depth))

    @property
    def beach_length(self) -> float:
        return self.tank.beach_length or (2 * self.wavelength if self.waves else 50.0)

    @property
    def start_up(self) -> int:
        """In whole seconds."""
        times = [1.5 * self.distance / self.wind.wind_speed] if self.wind else []
        if isinstance(self.waves, SeaState):  # Slower waves hold a seventh of JONSWAP's variance.
            times.append(self.distance / float(group_velocity(1.5 * self.peak, self.depth)))
        elif self.waves:  # There and back, so that any reflection has arrived too.
            path = self.distance + 2 * self.beach_length
            times.append(path / float(group_velocity(self.peak, self.depth)))
        return math.ceil(self.tank.start_up or RAMP + max(times))

    @property
    def end(self) -> int:
        """The time at which the solver stops, in whole seconds."""
        return self.start_up + math.ceil(self.samples * SAMPLE_INTERVAL - 1e-6)

    def _check_waves(self) -> None:
        length, period = self.wavelength, math.tau / self.peak
        if self.tank.preset("cell_length") > (most := length / _FEWEST_CELLS_IN_A_WAVE):
            raise SettingError(
                "cell_length", f"cannot carry waves {length:.3g} m long; give under {most:.3g} m"
            )
        if self.distance < length / 2:
            raise SettingError(
                "gauge_distance", f"is under half a wavelength; give over {length / 2:.3g} m"
            )
        if self.tank.preset("duration") < (least := _FEWEST_WAVES * period):
            raise SettingError("duration", f"holds too few waves; give over {least:.3g} s")
        if isinstance(self.waves, InletWave):
            highest = 0.142 * length * math.tanh(math.tau * self.depth / length)  # Miche.
            if self.waves.height > highest:
                raise SettingError("height", f"such a wave breaks; give under {highest:.3g} m")
        elif self.waves and self.waves.band[1] > (top := 1 / SAMPLE_INTERVAL):
            raise SettingError(
                "sea_state", f"its band is too wide for the inlet; end it below {top:g} rad/s"
            )
