"""Linear structures that the waves set in motion."""

import math
from dataclasses import dataclass, fields

from crestline.core.checks import require_between, require_positive, require_whole
from crestline.errors import SettingError
from crestline.linear.dispersion import GRAVITY


def _require_damping(ratio: float) -> None:
    # Below 1, so that 2 for 2% is refused.
    require_between(1e-4, 0.9, damping_ratio=ratio)


@dataclass(frozen=True, kw_only=True)
class Oscillator:
    """A pile as one mass on a spring, which the whole base shear drives.

    Examples
    --------
    >>> from crestline.loads import Oscillator
    >>> Oscillator(mass=1e6, stiffness=4e6, damping_ratio=0.02).natural_omega
    2.0
    """

    mass: float
    """In kg, with the added mass. For a cantilever, Ni takes the deck and a third of the pile."""
    damping_ratio: float
    """The share of critical damping: 0.02 for 2%."""
    stiffness: float | None = None
    """In N/m: 3EI/L³ for a cantilever. Give this or the natural period."""
    natural_period: float | None = None
    """The undamped period, in s."""

    def __post_init__(self) -> None:
        require_positive(mass=self.mass, stiffness=self.stiffness)
        require_positive(natural_period=self.natural_period)
        _require_damping(self.damping_ratio)
        if (self.stiffness is None) == (self.natural_period is None):
            raise SettingError("stiffness", "give exactly one of stiffness and natural_period")

    @property
    def natural_omega(self) -> float:
        """The undamped frequency, in rad/s."""
        if self.natural_period:
            return math.tau / self.natural_period
        return math.sqrt((self.stiffness or 0) / self.mass)


@dataclass(frozen=True, kw_only=True)
class Cantilever:
    """A pile as a uniform beam with lumped masses, clamped at or below the bed.

    Examples
    --------
    >>> from crestline.loads import Cantilever
    >>> beam = Cantilever(
    ...     length=100, bending_stiffness=1e12, mass_per_length=8000, damping_ratio=0.02
    ... )
    """

    length: float
    """From the point of fixity to the top, in m."""
    bending_stiffness: float
    """EI, in N m²."""
    mass_per_length: float
    """In kg/m, with contents and growth. The added mass, (CM − 1) ρπD²/4, is added under water."""
    damping_ratio: float
    """The share of critical damping in every mode: 0.02 for 2%."""
    deck_mass: float = 0.0
    """At the top, in kg."""
    fixity_below_bed: float = 0.0
    """How far below the bed it is clamped, in m."""
    nodes: int = 20
    """The number of masses, evenly spaced up to the top, and so of modes."""

    def __post_init__(self) -> None:
        require_positive(length=self.length, bending_stiffness=self.bending_stiffness)
        require_positive(mass_per_length=self.mass_per_length)
        require_between(0, math.inf, deck_mass=self.deck_mass)
        require_between(0, math.inf, fixity_below_bed=self.fixity_below_bed)
        require_between(1, 100, nodes=self.nodes)
        require_whole(nodes=self.nodes)
        _require_damping(self.damping_ratio)

    def check_length(self, depth: float) -> None:
        """Refuse a beam that does not reach the surface in this depth, in m."""
        if self.length < (least := depth + self.fixity_below_bed) * (1 - 1e-9):
            raise SettingError(
                "response.cantilever.length",
                f"{self.length:g} m ends under water; from the point of fixity, give {least:g} m "
                "or more",
            )


@dataclass(frozen=True, kw_only=True)
class ShipMotion:
    """A ship's roll in beam seas, or its pitch in head seas, driven by the slope of the waves.

    Examples
    --------
    >>> from crestline.loads import ShipMotion
    >>> roll = ShipMotion(metacentric_height=1.0, radius_of_gyration=7, damping_ratio=0.1)
    """

    metacentric_height: float
    """In m: the transverse one for roll, the longitudinal one for pitch."""
    radius_of_gyration: float
    """In m, about the same axis, with the added inertia."""
    damping_ratio: float
    """The share of critical damping: 0.05 for 5%."""

    def __post_init__(self) -> None:
        require_positive(metacentric_height=self.metacentric_height)
        require_positive(radius_of_gyration=self.radius_of_gyration)
        _require_damping(self.damping_ratio)

    @property
    def natural_omega(self) -> float:
        """√(g h) / R, in rad/s."""
        return math.sqrt(GRAVITY * self.metacentric_height) / self.radius_of_gyration


@dataclass(frozen=True, kw_only=True)
class Response:
    """The structures whose response is wanted: one or more.

    Examples
    --------
    >>> from crestline.loads import Oscillator, Response
    >>> response = Response(oscillator=Oscillator(mass=1e6, natural_period=4, damping_ratio=0.02))
    """

    oscillator: Oscillator | None = None
    """The pile with one degree of freedom."""
    cantilever: Cantilever | None = None
    """The pile as a beam."""
    roll: ShipMotion | None = None
    """A ship's roll."""
    pitch: ShipMotion | None = None
    """A ship's pitch."""

    def __post_init__(self) -> None:
        names = [field.name for field in fields(Response)]
        if not any(getattr(self, name) for name in names):
            raise SettingError("", f"names no structure; give one or more of {', '.join(names)}")

    @property
    def needs_pile(self) -> bool:
        """Whether one of the structures is a pile, and so needs a member."""
        return bool(self.oscillator or self.cantilever)
