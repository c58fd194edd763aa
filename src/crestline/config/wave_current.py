"""An entry under `wave_currents`."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from crestline.config.campaign import campaign_for, site_depth
from crestline.config.config import Config, ConfigEntry
from crestline.config.current import AnyCurrent, CurrentFile, profile_of
from crestline.config.keys import flat, keys_of
from crestline.config.structure import Structure, refuse_unused, unused_beside
from crestline.config.upstream import is_awaited
from crestline.core.checks import require_choice
from crestline.current.profiles import NO_CURRENT, Current
from crestline.current.solver import refuse_early
from crestline.current.sweep import Sweep
from crestline.current.wave import LINEAR, SHIFTED, TOLERANCE, check_levels
from crestline.errors import SettingError
from crestline.loads.frame.settings import Exposure, check_cases
from crestline.loads.settings import foot_of
from crestline.structures.member import Member


@dataclass(frozen=True, kw_only=True)
class WaveCurrent(ConfigEntry):
    """A regular wave on a current. A list of heights, periods or currents makes a sweep."""

    height: float | tuple[float, ...] | None = None
    """Crest to trough, in m."""
    period: float | tuple[float, ...] | None = None
    """As seen at a fixed point, in s."""
    campaign: str | None = None
    """Take the height from this campaign's Hmax, and sweep its range of periods unless given."""
    return_period: float | None = None
    """Which of that campaign's return periods, in years."""
    depth: float | None = None
    """The water depth in m, or .inf. By default the campaign's."""
    current: AnyCurrent | tuple[AnyCurrent, ...] = NO_CURRENT
    """A uniform speed in m/s, positive with the wave; or a `profile` (uniform, linear, power_law,
    table or wang_li) with its own keys."""
    z: tuple[float, ...] | None = None
    """The levels in m, up from still water. By default, eleven from there to the bed."""
    theory: str = "nonlinear"
    """Or `linear`: Airy's wave with Wheeler's stretching. Or `fifth_order`: Wang and Li's
    expansion, for their profile or none, in infinite depth."""
    tolerance: float = TOLERANCE
    """The solver refines until wavelength, surface and velocity change by less, relatively."""
    member: Member | None = flat(
        diameter="Of a vertical pile, in m. Without it there are no loads, and no shortcuts are "
        "compared."
    )
    pile_foot: float | None = None
    """The level in m where the pile ends, and about which moments are taken; by default the bed."""
    convective: bool = False
    """Whether inertia takes the convective acceleration too, and not only ∂u/∂t."""
    structure: str | None = None
    """Load this entry under `structures`, in place of a pile."""
    exposure: Exposure = flat()

    def __post_init__(self) -> None:
        require_choice("theory", self.theory, ["nonlinear", LINEAR, "fifth_order"])
        refuse_unused(self, self.structure)
        if self.structure is not None and self.theory == "fifth_order":
            raise SettingError(
                "theory",
                "fifth_order is for infinite depth, and a structure needs a bed; take nonlinear",
            )
        if self.member and self.theory == LINEAR:
            raise SettingError(
                "theory", "linear loads a `structure`, and no `diameter`; make the pile a monopile"
            )
        if self.exposure.doppler is False and self.theory != LINEAR:
            raise SettingError(
                "doppler", "cannot be false in a nonlinear wave, which is solved with its current"
            )

    @property
    def unused_keys(self) -> list[str]:
        return unused_beside(self.structure, ["diameter", "cd", "cm", "pile_foot"], [])

    @property
    def water_density(self) -> float:
        return self.given.get("water_density", Member.water_density)

    @property
    def method(self) -> dict[str, Any]:
        """The `theory` and `tolerance` of a sweep."""
        is_shifted = self.theory == LINEAR and self.exposure.doppler
        return {"theory": SHIFTED if is_shifted else self.theory, "tolerance": self.tolerance}

    def solved_sweep(self, height: Any, period: Any, depth: float, current: Any) -> Sweep:
        """For a structure it is at the water level, on the current along the first direction."""
        if self.structure is not None:
            depth, first = self.exposure.water_depth(depth), self.exposure.directions[0]
            if isinstance(current, tuple):
                # They must stay different currents, even where all of them run across the wave.
                share = self.exposure.current_shares(first)[0] or 1e-12
                current = tuple(one._scaled(share) for one in current)
            else:
                current = self.exposure.along_waves(current, first)
        return Sweep(height=height, period=period, depth=depth, current=current, **self.method)

    def check_against(self, config: Config) -> None:
        if self.campaign is None:
            needed, barred = ["height", "period"], ["return_period"]
        else:
            needed, barred = ["return_period"], ["height"]
            campaign_for(config, self.campaign, self.return_period)
        for key in (key for key in needed if getattr(self, key) is None):
            raise SettingError(key, "is missing, and has no default; add it")
        for key in (key for key in barred if getattr(self, key) is not None):
            raise SettingError(key, "give either `height`, or `campaign` with `return_period`")
        depth = self.depth_in(config)
        is_known = not any(map(is_awaited, self.files))
        if self.structure is not None:
            config.entry(Structure, "structure", self.structure)
            self.exposure.water_depth(depth)
            check_cases(self.count, self.exposure)
        # A return value is not known yet; lists stand in, so that the rest is checked now.
        sweep = self.solved_sweep(
            (1.0,) if self.height is None else self.height,
            (10.0,) if self.period is None else self.period,
            depth,
            self.profiles() if is_known else NO_CURRENT,
        )
        if self.z is not None:
            sweep.check_size(levels=len(self.z))
            check_levels(np.array(self.z), sweep.depth, may_be_empty=False)
        if self.member:
            foot_of(self.pile_foot, depth)
        elif self.structure is not None:
            Member(diameter=1, water_density=self.water_density)
        elif keys := self.changed(*keys_of(Member), "pile_foot", "convective"):
            raise SettingError("diameter", f"is missing, though {keys[0]} is given; add it")
        if is_known and not sweep.listed:
            refuse_early(next(sweep.cases())[1])

    def depth_in(self, config: Config) -> float:
        return site_depth(config, self.depth, self.campaign)

    @property
    def count(self) -> int:
        """The number of cases."""
        swept = (self.height, self.period, self.current)
        return math.prod(len(values) for values in swept if isinstance(values, tuple))

    @property
    def files(self) -> list[str]:
        """The tables that the currents are read from."""
        currents = self.current if isinstance(self.current, tuple) else (self.current,)
        return [current.file for current in currents if isinstance(current, CurrentFile)]

    def profiles(self) -> Current | tuple[Current, ...]:
        """`current`, with its files read."""
        if isinstance(self.current, tuple):
            return tuple(map(profile_of, self.current))
        return profile_of(self.current)
