"""Marine growth, which makes a tube thicker and rougher."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from crestline.core.checks import require_between
from crestline.core.limits import require_at_most
from crestline.errors import SettingError
from crestline.structures.member import Member

_MOST_LAYERS = 50


@dataclass(frozen=True, kw_only=True)
class MarineGrowth:
    """A layer round a pile or a structure's members. It adds twice its thickness to the diameter.

    Examples
    --------
    >>> from crestline.loads import MarineGrowth, Pile
    >>> pile = Pile(marine_growth=(MarineGrowth(thickness=0.1, top=2, bottom=-40, cd=1.05),))
    """

    thickness: float
    """In m."""
    top: float | None = None
    """The level at which it ends, in m up from still water. By default it has no end."""
    bottom: float | None = None
    """The level at which it begins. By default, the bed."""
    cd: float | None = None
    """The drag coefficient of the rough surface. By default, the member's."""
    cm: float | None = None
    """The inertia coefficient of the rough surface. By default, the member's."""

    def __post_init__(self) -> None:
        # Narrow enough to catch millimetres and most centimetres.
        require_between(0, 1, thickness=self.thickness)
        require_between(0, math.inf, cd=self.cd, cm=self.cm)
        require_between(-11000, 1000, top=self.top, bottom=self.bottom)
        if self.span[0] >= self.span[1]:
            raise SettingError("top", f"{self.top:g} m is not above the bottom; z points up")

    @property
    def span(self) -> tuple[float, float]:
        """Its lowest and highest level, in m."""
        low = -math.inf if self.bottom is None else self.bottom
        return low, math.inf if self.top is None else self.top


@dataclass(frozen=True, kw_only=True)
class TaperedGrowth(MarineGrowth):
    """A layer with both ends, whose `thickness` is that at its top."""

    bottom_thickness: float


def thickness_at(layer: MarineGrowth, z: Any) -> Any:
    if isinstance(layer, TaperedGrowth):
        return np.interp(z, layer.span, (layer.bottom_thickness, layer.thickness))
    return layer.thickness


def check_layers(layers: Sequence[MarineGrowth]) -> None:
    require_at_most("marine_growth", len(layers), _MOST_LAYERS, "layers", "join some")
    for lower, upper in pairwise(sorted(layer.span for layer in layers)):
        if lower[1] > upper[0]:
            raise SettingError("marine_growth", "two layers overlap; give each top and bottom")


def grown(bare: Member, layer: MarineGrowth) -> Member:
    return Member(
        diameter=bare.diameter + 2 * layer.thickness,
        cd=bare.cd if layer.cd is None else layer.cd,
        cm=bare.cm if layer.cm is None else layer.cm,
        water_density=bare.water_density,
    )
