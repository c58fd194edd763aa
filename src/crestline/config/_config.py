"""The whole config, and the checks that span its sections."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from crestline._checks import require_between, require_choice
from crestline.config._build import under
from crestline.config._campaign import Campaign
from crestline.config._load import Load
from crestline.config._sea_state import SeaStateEntry
from crestline.errors import SettingError
from crestline.second_order._scheme import check_levels

WORK_KEYS = ("studies", "campaigns", "sea_states", "loads")


@dataclass(frozen=True, kw_only=True)
class Config:
    """The work to do. Nothing runs that it does not name."""

    studies: tuple[str, ...] = ()
    """The papers to reproduce."""
    campaigns: dict[str, Campaign] = field(default_factory=dict)
    """Wave records to process, by name."""
    sea_states: dict[str, SeaStateEntry] = field(default_factory=dict)
    """Spectra, by name."""
    loads: dict[str, Load] = field(default_factory=dict)
    """Members in a sea state, by name."""
    shard_samples: float = 1e8
    """A year of a campaign is halved until no part, and so no job, holds more samples."""

    def __post_init__(self) -> None:
        require_between(1, math.inf, shard_samples=self.shard_samples)
        for name, sea_state in self.sea_states.items():
            with under(f"sea_states.{name}"):
                if sea_state.campaign is not None:
                    require_choice("campaign", sea_state.campaign, self.campaigns)
                self.depth_of(name)
        for name, load in self.loads.items():
            with under(f"loads.{name}"):
                require_choice("sea_state", load.sea_state, self.sea_states)
                check_levels(load.z, self.depth_of(load.sea_state))

    def depth_of(self, sea_state: str) -> float:
        """A sea state's own depth, or else its campaign's."""
        entry = self.sea_states[sea_state]
        depth = entry.depth
        if depth is None and entry.campaign is not None:
            depth = self.campaigns[entry.campaign].depth
        if depth is None:
            raise SettingError("depth", "is missing; give the water depth in m (.inf if deep)")
        return depth


def names_work(given: Mapping[str, Any]) -> bool:
    return any(given.get(key) for key in WORK_KEYS)
