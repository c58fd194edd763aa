"""Structures that a few sizes describe."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from crestline.core.checks import require_between, require_choice, require_positive
from crestline.errors import SettingError
from crestline.structures.frame import Point
from crestline.structures.members import FrameMember


@dataclass(frozen=True, kw_only=True)
class _Standing:
    bottom: float
    """The level of its foot, in m up from still water, and so negative."""
    top: float = 20.0
    """The level of its top, in m."""

    def __post_init__(self) -> None:
        if not self.bottom < min(self.top, 0):
            raise SettingError(
                "bottom",
                f"{self.bottom:g} m must be below still water and below the top; z points up",
            )


@dataclass(frozen=True, kw_only=True)
class Monopile(_Standing):
    """One vertical tube at x = y = 0."""

    diameter: float | tuple[float, ...]
    """In m. Two values give a taper from the bottom to the top."""

    def members(self) -> list[FrameMember]:
        ends = (0, 0, self.bottom), (0, 0, self.top)
        return [FrameMember(start=ends[0], end=ends[1], diameter=self.diameter, name="pile")]


@dataclass(frozen=True, kw_only=True)
class Jacket(_Standing):
    """Straight legs round x = y = 0, with an X of braces on each face of each bay."""

    base_width: float
    """The distance between neighbouring legs at the bottom, in m."""
    top_width: float | None = None
    """That at the top. By default the legs are vertical."""
    leg_diameter: float
    """In m."""
    brace_diameter: float
    """In m."""
    horizontal_diameter: float | None = None
    """That of level members between the bays, in m. By default there are none."""
    bays: int = 3
    """How many there are, all of one height."""
    legs: int = 4
    """3 or 4. One face looks east."""

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(base_width=self.base_width, top_width=self.top_width)
        require_between(1, 200, bays=self.bays)
        require_choice("legs", str(self.legs), ["3", "4"])

    def members(self) -> list[FrameMember]:
        found = []

        def add(name: str, start: Point, end: Point, diameter: float) -> None:
            found.append(FrameMember(start=start, end=end, diameter=diameter, name=name))

        levels = [self._corners(share) for share in np.linspace(0, 1, self.bays + 1).tolist()]
        for bay, (low, high) in enumerate(pairwise(levels), 1):
            for leg, letter in enumerate("ABCD"[: self.legs]):
                other = (leg + 1) % self.legs
                face = letter + "ABCD"[other]
                add(f"leg {letter}{bay}", low[leg], high[leg], self.leg_diameter)
                add(f"brace {face}{bay}", low[leg], high[other], self.brace_diameter)
                add(f"brace {face[::-1]}{bay}", low[other], high[leg], self.brace_diameter)
                if self.horizontal_diameter is not None and bay > 1:
                    add(f"horizontal {face}{bay}", low[leg], low[other], self.horizontal_diameter)
        return found

    def _corners(self, share: float) -> list[Point]:
        width = self.base_width + share * ((self.top_width or self.base_width) - self.base_width)
        radius, z = width / 2 / math.sin(math.pi / self.legs), self.bottom
        angles = (math.pi * (2 * leg + 1) / self.legs for leg in range(self.legs))
        z += share * (self.top - self.bottom)
        return [(round(radius * math.cos(a), 9), round(radius * math.sin(a), 9), z) for a in angles]
