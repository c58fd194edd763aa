"""What a member meets besides the waves, and the settings of a pile and of a time series."""

import math
from dataclasses import dataclass, fields

from crestline.core.checks import require_between, require_choice, require_positive, require_whole
from crestline.core.limits import require_at_most
from crestline.errors import SettingError
from crestline.structures.growth import MarineGrowth as MarineGrowth
from crestline.structures.growth import check_layers
from crestline.structures.member import Member as Member

_MOST_STEPS = 2e7
_MOST_VALUES = 1e8
_MOST_BLOCKS = 3e7


@dataclass(frozen=True, kw_only=True)
class Storm:
    """How long the sea state lasts, the current in it, and how its extremes are sampled.

    Examples
    --------
    >>> from crestline.loads import Storm
    >>> storm = Storm(storm_hours=6, current_speed=0.5)
    """

    storm_hours: float = 3.0
    """The duration over which the largest load is taken; in a config, by default the sea's."""
    current_speed: float = 0.0
    """A steady current in m/s, the same at every level and positive with the waves."""
    seed: int = 0
    """The seed of all that is sampled."""
    sample_blocks: int = 4096
    """How many blocks of waves are sampled for a tail. Four times as many halve its error."""

    def __post_init__(self) -> None:
        require_between(0.01, 1000, storm_hours=self.storm_hours)
        require_between(-10, 10, current_speed=self.current_speed)
        require_between(0, 2**31 - 1, seed=self.seed)
        require_between(512, 2**20, sample_blocks=self.sample_blocks)
        require_whole(seed=self.seed, sample_blocks=self.sample_blocks)

    def check_size(self, levels: int) -> None:
        """Refuse to sample the tails at this many levels, if that would take many hours."""
        what, mend = "blocks over all levels", "give fewer blocks, or fewer levels"
        require_at_most("sample_blocks", levels * self.sample_blocks, _MOST_BLOCKS, what, mend)

    @property
    def seconds(self) -> float:
        """The duration, in s."""
        return 3600 * self.storm_hours


@dataclass(frozen=True, kw_only=True)
class Pile:
    """The member as a vertical pile, from the bed up through the surface.

    Examples
    --------
    >>> from crestline.loads import Pile
    >>> Pile(tide=1.5, surge=0.5).water_depth(30)
    32.0
    """

    waves: str = "second_order"
    """`second_order`, extrapolated above still water, or `linear` with Wheeler's stretching."""
    tide: float = 0.0
    """In m, added to the sea state's depth. Still water, z = 0, rises with it."""
    surge: float = 0.0
    """In m, added likewise."""
    marine_growth: tuple[MarineGrowth, ...] = ()
    """A layer, or a list of layers at different levels."""
    spreading_factor: float = 1.0
    """Multiplies the waves' velocity and acceleration, to allow for short crests."""
    diffraction: bool = False
    """Correct the size and phase of the inertia force by MacCamy and Fuchs's solution."""

    def __post_init__(self) -> None:
        require_choice("waves", self.waves, ["second_order", "linear"])
        require_between(-30, 30, tide=self.tide, surge=self.surge)
        require_between(0.5, 1, spreading_factor=self.spreading_factor)
        check_layers(self.marine_growth)

    def options(self) -> list[str]:
        """The keys that are not at their defaults."""
        return [f.name for f in fields(Pile) if getattr(self, f.name) != f.default]

    def water_depth(self, depth: float) -> float:
        """The depth with tide and surge."""
        if depth == math.inf:
            raise SettingError("pile", "needs a bed to stand on; give the sea state a finite depth")
        if not (raised := depth + self.tide + self.surge) > 0:
            raise SettingError("pile.tide", f"with the surge, it drains the {depth:g} m of water")
        return raised


@dataclass(frozen=True, kw_only=True)
class TimeSeries:
    """One realisation of the sea.

    Examples
    --------
    >>> from crestline.loads import TimeSeries
    >>> ten_minutes = TimeSeries(duration=600, time_step=0.1)
    """

    duration: float | None = None
    """Its length in s, within which nothing repeats. By default, the storm's."""
    time_step: float = 0.25
    """The time between samples, in s."""

    def __post_init__(self) -> None:
        require_positive(duration=self.duration, time_step=self.time_step)

    def steps(self, storm: Storm) -> int:
        """The number of samples."""
        count = (self.duration or storm.seconds) / self.time_step
        if not 16 <= count <= _MOST_STEPS:
            raise SettingError(
                "time_series.time_step",
                f"{self.time_step:g} s gives {count:,.0f} samples; "
                f"give a step and a duration that make from 16 to {_MOST_STEPS:,.0f}",
            )
        return math.ceil(count - 1e-6)

    def size(self, storm: Storm, levels: int) -> int:
        """How many values it holds: the elevation, and three series at each level."""
        count = self.steps(storm) * (1 + 3 * levels)
        mend = "give fewer levels, a longer time_step or a shorter duration"
        require_at_most("time_series", count, _MOST_VALUES, "values", mend)
        return count


def foot_of(pile_foot: float | None, depth: float) -> float:
    """The level at which the pile ends, and about which moments are taken."""
    if pile_foot is None and math.isinf(depth):
        raise SettingError(
            "pile_foot", "is missing, and the depth is infinite; give the foot's level, as -100"
        )
    if pile_foot is not None and not (-depth <= pile_foot < 0 and math.isfinite(pile_foot)):
        raise SettingError(
            "pile_foot",
            f"{pile_foot:g} m is not in the water; give a negative level, at or above the bed",
        )
    return -depth if pile_foot is None else pile_foot
