"""A slender cylinder across the flow."""

import math
from dataclasses import dataclass

from crestline.core.checks import require_between, require_positive


@dataclass(frozen=True, kw_only=True)
class Member:
    """A fixed circular cylinder, whose force per unit length is kI a + kD u|u|.

    Examples
    --------
    >>> from crestline.loads import Member
    >>> Member(diameter=2.0, cd=1.0).k_drag
    1025.0
    """

    diameter: float
    """In m."""
    cd: float = 1.0
    """The drag coefficient."""
    cm: float = 2.0
    """The inertia coefficient: one plus the added-mass coefficient."""
    water_density: float = 1025.0
    """In kg/m³."""

    def __post_init__(self) -> None:
        require_positive(diameter=self.diameter)
        require_between(0, math.inf, cd=self.cd, cm=self.cm)
        # Narrow enough to catch t/m³, which would make every force a thousand times too small.
        require_between(500, 2000, water_density=self.water_density)

    @property
    def k_inertia(self) -> float:
        """kI = ρ CM π D² / 4, in kg/m."""
        return self.water_density * self.cm * math.pi * self.diameter**2 / 4

    @property
    def k_drag(self) -> float:
        """kD = ρ CD D / 2, in kg/m²."""
        return self.water_density * self.cd * self.diameter / 2
