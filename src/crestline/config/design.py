"""An entry under `designs`."""

from dataclasses import dataclass

from crestline.config.campaign import campaign_for, site_depth
from crestline.config.config import Config, ConfigEntry
from crestline.config.current import AnyCurrent, CurrentFile, profile_of
from crestline.config.keys import flat
from crestline.config.structure import Structure
from crestline.config.upstream import is_awaited
from crestline.core.checks import require_between
from crestline.current.profiles import NO_CURRENT
from crestline.design.fatigue.settings import Fatigue, pile_sections
from crestline.design.settings import Conditions, DesignMethods, LoadFactors, SeaModel, SteadyWind
from crestline.errors import SettingError
from crestline.structures.member import Member


@dataclass(frozen=True, kw_only=True)
class Design(ConfigEntry):
    """A structure at the site of a campaign: its N-year loads, its air gap and its fatigue."""

    campaign: str
    """The name of an entry under `campaigns`, with a year of sea states or more."""
    structure: str
    """The name of an entry under `structures`."""
    depth: float | None = None
    """The depth of the bed below the structure's z = 0, in m. By default the campaign's."""
    current: AnyCurrent = NO_CURRENT
    """A speed in m/s, or a `profile` as under `wave_currents`. It acts in every storm."""
    water_density: float = Member.water_density
    """In kg/m³."""
    deck_level: float | None = None
    """The underside of the deck, in m above the structure's z = 0. It gives the air gap."""
    wind: SteadyWind | None = None
    """Also give the load of a steady wind."""
    load_factors: LoadFactors | None = None
    """Also give the factored load."""
    fatigue: Fatigue | None = None
    """Also compute the fatigue. `{}` gives the damage-equivalent loads."""
    methods: DesignMethods = flat()
    model: SeaModel = flat()
    conditions: Conditions = flat()

    def __post_init__(self) -> None:
        require_between(1, 3000, depth=self.depth)
        require_between(0, 200, deck_level=self.deck_level)
        Member(diameter=1, water_density=self.water_density)
        self.model.check_doppler(self.conditions)
        if self.wind:
            periods = self.methods.return_periods
            if len(self.wind.speeds) not in (1, len(periods)) or len(set(periods)) < len(periods):
                raise SettingError(
                    "wind.wind_speed", "give one, or one for each of `return_periods`"
                )
            if min(area.z for area in self.wind.areas) <= self.conditions.exposures[-1].water_level:
                raise SettingError("wind.areas", "one has its centre under water; z points up")
        elif self.load_factors and self.load_factors.wind is not None:
            raise SettingError("load_factors.wind", "is given, but the design has no `wind`")

    def check_against(self, config: Config) -> None:
        campaign_for(config, self.campaign)
        structure, depth = (
            config.entry(Structure, "structure", self.structure),
            self.depth_in(config),
        )
        for exposure in self.conditions.exposures:
            raised = exposure.water_depth(depth)
            if not any(map(is_awaited, self.files)):
                profile_of(self.current)._check_depth(raised)
        if self.fatigue and self.fatigue.wall_thickness and not is_awaited(structure.file or ""):
            pile_sections(structure.read()[0], depth, self.fatigue)

    def depth_in(self, config: Config) -> float:
        return site_depth(config, self.depth, self.campaign)

    @property
    def files(self) -> list[str]:
        """The table that the current is read from, if any."""
        return [self.current.file] if isinstance(self.current, CurrentFile) else []
