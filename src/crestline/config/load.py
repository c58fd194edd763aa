"""An entry under `loads`."""

from dataclasses import dataclass, replace
from typing import Self

from crestline.config.config import Config, ConfigEntry
from crestline.config.current import AnyCurrent, CurrentFile, profile_of
from crestline.config.keys import flat, instance
from crestline.config.sea_state import SeaStateEntry
from crestline.config.structure import Structure, refuse_unused, unused_beside
from crestline.config.upstream import is_awaited
from crestline.core.checks import require_choice
from crestline.core.limits import require_few_levels
from crestline.current.profiles import NO_CURRENT
from crestline.errors import SettingError
from crestline.linear.spreading import require_bearing
from crestline.loads.dynamics.settings import Response
from crestline.loads.frame.settings import ONE_DIRECTION, Exposure
from crestline.loads.frame.standing import StandingFrame
from crestline.loads.settings import Pile, Storm, TimeSeries
from crestline.second_order.scheme import Scheme, check_levels, require_usual
from crestline.structures.frame import Frame
from crestline.structures.member import Member


@dataclass(frozen=True, kw_only=True)
class Load(ConfigEntry):
    """A member or a structure in a random sea."""

    member: Member | None = flat(diameter="In m. Only a ship's response can do without.")
    storm: Storm = flat()
    sea_state: str
    """The name of an entry under `sea_states`. For a set, the governing one is found and used."""
    z: tuple[float, ...] | None = None
    """The levels in m, up from still water, and so zero or negative. A pile needs none."""
    axis: float | None = None
    """In-line is the way that waves from this bearing travel; by default, with the sea."""
    scheme: Scheme = Scheme()
    """How the double integrals over frequency are summed at those levels."""
    pile: Pile | None = None
    """Also take the member as a whole pile, for its shear and moment. `{}` has the defaults."""
    time_series: TimeSeries | None = None
    """Also simulate one realisation. `{}` has the defaults."""
    response: Response | None = None
    """Also compute the linear response of these structures."""
    structure: str | None = None
    """Load this entry under `structures`, in place of a member."""
    waves: str = "second_order"
    """With a `structure`: `second_order`, or `linear` with Wheeler's stretching."""
    current: AnyCurrent = NO_CURRENT
    """With a `structure`: a speed in m/s, or a `profile` as under `wave_currents`."""
    exposure: Exposure = flat()

    def __post_init__(self) -> None:
        refuse_unused(self, self.structure)
        require_bearing(axis=self.axis)
        require_choice("waves", self.waves, ["second_order", "linear"])
        if self.exposure.doppler and self.waves != "linear":
            raise SettingError("doppler", "shifts only linear waves; add `waves: linear`")
        if self.member is None:  # Its other keys have no effect then, but must still be possible.
            instance(Member, {**self.given, "diameter": 1.0})
        if not self.has_forces and (self.time_series or not self.response):
            raise SettingError("z", "is missing; give levels, `pile: {}`, or a `structure`")
        needs_member = self.has_forces or (self.response and self.response.needs_pile)
        if needs_member and self.member is None and self.structure is None:
            raise SettingError("diameter", "is missing, and has no default; add it")
        require_few_levels(levels := len(self.z or ()))
        self.storm.check_size(levels)
        if self.time_series:
            self.time_series.size(self.storm, levels)

    @property
    def has_forces(self) -> bool:
        return self.z is not None or self.pile is not None or self.structure is not None

    @property
    def unused_keys(self) -> list[str]:
        of_a_pile = ["pile", "diameter", "cd", "cm", "current_speed", "z", "scheme", "response"]
        of_a_pile.append("axis")
        return unused_beside(self.structure, of_a_pile, ["waves", "current"])

    @property
    def files(self) -> list[str]:
        """The table that the current is read from, if any."""
        return [self.current.file] if isinstance(self.current, CurrentFile) else []

    def standing(self, structure: Frame, depth: float) -> StandingFrame:
        return StandingFrame(
            structure=structure,
            bed_depth=depth,
            exposure=self.exposure,
            current=profile_of(self.current),
            water_density=self.given.get("water_density", Member.water_density),
        )

    @property
    def series_values(self) -> int:
        """How many values its time series holds."""
        return self.time_series.size(self.storm, len(self.z or ())) if self.time_series else 0

    def with_defaults_from(self, config: Config) -> Self:
        if "storm_hours" in self.given:
            return self
        sea = config.entry(SeaStateEntry, "sea_state", self.sea_state)
        return replace(self, storm=replace(self.storm, storm_hours=sea.storm_hours))

    def check_against(self, config: Config) -> None:
        sea = config.entry(SeaStateEntry, "sea_state", self.sea_state)
        depth = sea.depth_in(config)
        if sea.is_set and not self.has_forces:
            raise SettingError(
                "sea_state", "is a set, in which levels `z` or a `pile` must decide which governs"
            )
        if self.z is not None and (sea.spreading or self.axis is not None):
            require_usual(self.scheme)
        if sea.spreading and self.exposure.doppler:
            raise SettingError("doppler", ONE_DIRECTION)
        if self.structure is not None:
            config.entry(Structure, "structure", self.structure)
            raised = self.exposure.water_depth(depth)
            if not any(map(is_awaited, self.files)):
                profile_of(self.current)._check_depth(raised)
        if self.z is not None:
            check_levels(self.z, depth)
        if self.pile or (self.response and self.response.needs_pile):
            depth = (self.pile or Pile()).water_depth(depth)
        if self.z is not None and self.time_series:
            check_levels(self.z, depth)
        if self.response and self.response.cantilever:
            self.response.cantilever.check_length(depth)
