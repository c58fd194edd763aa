"""How the sea meets a structure. Regular waves and random seas take the same settings."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from crestline.core.checks import require_between
from crestline.core.limits import require_at_most
from crestline.current.profiles import NO_CURRENT, Current
from crestline.errors import SettingError
from crestline.linear.spreading import USUAL_DIRECTION

_MOST_DIRECTIONS, _MOST_CASES = 360, 5000
ONE_DIRECTION = "shifts only waves of one direction; remove it, or the sea's spreading"


@dataclass(frozen=True, kw_only=True)
class Exposure:
    """Bearings are in degrees, clockwise from north."""

    direction: float | tuple[float, ...] | None = None
    """With a `structure`: the bearing that the waves come from. A list gives the envelope. By
    default it is a random sea's own, or else 270."""
    water_level: float = 0.0
    """With a `structure`: tide and surge, in m. Members and growth stay where they are."""
    current_towards: float | None = None
    """With a `structure`: the bearing that the current goes to; by default, with the waves."""
    blockage: float = 1.0
    """With a `structure`: multiplies the current, which the structure slows."""
    kinematics_factor: float = 1.0
    """With a `structure`: multiplies the waves' horizontal flow, to allow for short crests."""
    doppler: bool | None = None
    """With a `structure`: whether the current changes the length of linear waves. By default it
    does not. It always changes that of a nonlinear regular wave."""

    def __post_init__(self) -> None:
        if not self.directions:
            raise SettingError("direction", "is an empty list; give one bearing or more")
        require_at_most("direction", len(self.directions), _MOST_DIRECTIONS, "values", "give fewer")
        for direction in self.directions:
            require_between(-360, 360, direction=direction)
        if twice := [d for d, n in Counter(d % 360 for d in self.directions).items() if n > 1]:
            raise SettingError("direction", f"{twice[0]:g} is given twice; keep one")
        require_between(-360, 360, current_towards=self.current_towards)
        require_between(-30, 30, water_level=self.water_level)
        require_between(0.3, 1, blockage=self.blockage)
        require_between(0.5, 1, kinematics_factor=self.kinematics_factor)

    @property
    def directions(self) -> list[float]:
        """In rising order."""
        given = USUAL_DIRECTION if self.direction is None else self.direction
        return sorted(np.ravel(given).astype(float).tolist())

    @property
    def is_listed(self) -> bool:
        return self.direction is not None and bool(np.ndim(self.direction))

    def water_depth(self, depth: float) -> float:
        if math.isinf(depth):
            raise SettingError("structure", "needs a bed to stand on; give a finite depth")
        if not depth + self.water_level > 0:
            raise SettingError("water_level", f"drains the {depth:g} m of water; raise it")
        return depth + self.water_level

    def current_shares(self, direction: float) -> tuple[float, float]:
        """The parts of the current that go with waves from this bearing, and to their left."""
        if self.current_towards is None:
            return 1.0, 0.0
        angle = math.radians(direction + 180 - self.current_towards)
        return round(math.cos(angle), 14) + 0.0, round(math.sin(angle), 14) + 0.0

    def along_waves(self, current: Current, direction: float) -> Current:
        """The part of a current that runs along waves from this bearing."""
        share = self.current_shares(direction)[0]
        return current._scaled(share) if share else NO_CURRENT


def check_cases(waves: int, exposure: Exposure) -> None:
    count, fix = waves * len(exposure.directions), "give fewer directions, or a smaller sweep"
    require_at_most("direction", count, _MOST_CASES, "cases over all directions", fix)
