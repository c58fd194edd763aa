"""The keys of a design's `fatigue`."""

import math
from dataclasses import dataclass

import numpy as np

from crestline.core.arrays import Floats
from crestline.core.checks import require_band, require_between, require_positive
from crestline.core.limits import require_at_most
from crestline.errors import SettingError
from crestline.fatigue.curves import SNCurve
from crestline.loads.dynamics.settings import Cantilever
from crestline.structures.frame import Frame

_MOST_EXPONENTS, _MOST_LEVELS = 6, 20
_ON_THE_AXIS = 1e-3
_OF_A_PILE = ("z", "curve", "environment", "scf", "natural_period", "damping_ratio", "cantilever")


@dataclass(frozen=True, kw_only=True)
class Fatigue:
    """Damage-equivalent loads for any structure, and with a `wall_thickness` a pile's life."""

    cd: float = 0.8
    """The drag coefficient of every member, rough or smooth, in place of the storm's."""
    cm: float = 2.0
    """Likewise. It is near 2 in small waves, even on a rough member."""
    exponents: tuple[float, ...] = (3.0, 5.0)
    """The slopes m of the damage-equivalent loads."""
    equivalent_cycles: float = 1e7
    """How often a damage-equivalent range acts in the service life."""
    service_years: float = 25.0
    """The service life."""
    band_hz: tuple[float, float] = (0.04, 0.5)
    """The band of every sea. It must reach past the pile's natural frequency."""
    wall_thickness: float | tuple[float, ...] | None = None
    """That of a pile, in m: one for all levels, or one for each."""
    z: tuple[float, ...] | None = None
    """The levels of a pile's stresses, in m up from the structure's z = 0; by default the bed."""
    curve: str | SNCurve | None = None
    """D, E, F or T of DNV-RP-C203 (2016), or the keys of your own; by default D."""
    environment: str | None = None
    """For a named curve: air, free_corrosion, or by default seawater with cathodic protection."""
    scf: float | None = None
    """The stress concentration factor; by default 1."""
    design_fatigue_factor: float = 1.0
    """The life is divided by this."""
    natural_period: float | None = None
    """The pile's first, in s. Its moments are then amplified as one oscillator's."""
    damping_ratio: float | None = None
    """The share of critical damping that goes with it: 0.02 for 2%."""
    cantilever: Cantilever | None = None
    """In place of those two: the pile as a beam, with all of its modes."""

    def __post_init__(self) -> None:
        require_between(0, 20, cd=self.cd, cm=self.cm)
        if not (self.cd or self.cm):
            raise SettingError("cm", "with cd and cm both zero there is no load; give either")
        if not self.exponents or self.z == ():
            raise SettingError("exponents" if self.z != () else "z", "is empty; give a value")
        require_at_most("exponents", len(self.exponents), _MOST_EXPONENTS, "values", "give fewer")
        require_at_most("z", len(self.z or ()), _MOST_LEVELS, "levels", "give fewer")
        for exponent in self.exponents:
            require_between(1, 14, exponents=exponent)
        require_positive(equivalent_cycles=self.equivalent_cycles, service_years=self.service_years)
        require_between(1, 100, design_fatigue_factor=self.design_fatigue_factor)
        require_band(band_hz=self.band_hz)
        if not (0.01 <= self.band_hz[0] <= 0.06 and 0.35 <= self.band_hz[1] <= 1):
            raise SettingError("band_hz", "must begin at 0.01 to 0.06 Hz, and end at 0.35 to 1 Hz")
        if self.wall_thickness is None:
            for key in (key for key in _OF_A_PILE if getattr(self, key) is not None):
                raise SettingError(
                    "wall_thickness", f"is missing, and `{key}` needs it; give it in m"
                )
        else:
            self._check_pile()

    def _check_pile(self) -> None:
        if np.size(self.wall_thickness or ()) not in (1, len(self.z or [0])):
            raise SettingError(
                "wall_thickness", "give one above zero, or one for each level of `z`"
            )
        if len(set(self.z or ())) < len(self.z or ()):
            raise SettingError("z", "has a level twice; keep one")
        for thickness in np.ravel(self.wall_thickness or 0).tolist():
            require_between(0.002, 0.4, wall_thickness=thickness)
        if isinstance(self.curve, SNCurve) and self.environment:
            raise SettingError("environment", "is for a named curve; remove it")
        self.sn_curve._factor(1.0 if self.scf is None else self.scf, None)
        if self.cantilever and (self.natural_period or self.damping_ratio):
            raise SettingError("cantilever", "has its own periods and damping; remove the others")
        if (self.natural_period is None) != (self.damping_ratio is None):
            raise SettingError("damping_ratio", "goes with `natural_period`; give both, or neither")
        require_between(0.1, 30, natural_period=self.natural_period)
        require_between(0.002, 0.9, damping_ratio=self.damping_ratio)
        if self.cantilever:
            require_between(0.002, 0.9, damping_ratio=self.cantilever.damping_ratio)

    @property
    def sn_curve(self) -> SNCurve:
        if isinstance(self.curve, SNCurve):
            return self.curve
        return SNCurve.dnv(self.curve or "D", self.environment or "seawater")

    @property
    def band_rad_s(self) -> tuple[float, float]:
        return math.tau * self.band_hz[0], math.tau * self.band_hz[1]

    @property
    def slopes(self) -> list[float]:
        return sorted(set(self.exponents))


def pile_sections(frame: Frame, depth: float, fatigue: Fatigue) -> tuple[Floats, Floats, Floats]:
    """The rising levels of the stresses, with the bare diameter and the wall at each."""
    points = np.array([end for tube in frame.tubes for end in (tube.start, tube.end)])
    if np.ptp(points[:, :2], axis=0).max() > _ON_THE_AXIS:
        raise SettingError(
            "fatigue.wall_thickness",
            "is for a single vertical pile. A frame's stresses need a structural model, so remove "
            "it to get the damage-equivalent loads alone",
        )
    if fatigue.cantilever:
        try:
            fatigue.cantilever.check_length(depth)
        except SettingError as error:
            raise SettingError("fatigue.cantilever.length", error.problem) from None
    rows = []
    levels = fatigue.z or [max(-depth, points[:, 2].min())]
    for z, wall in sorted(
        zip(levels, np.resize(fatigue.wall_thickness or 0, len(levels)), strict=True)
    ):
        shares = [(x, (z - x.start[2]) / (x.end[2] - x.start[2])) for x in frame.tubes]
        sizes = [np.interp(at, *np.array(x.sections).T[:2]) for x, at in shares if 0 <= at <= 1]
        if not sizes or z < -depth:
            raise SettingError("fatigue.z", f"{z:g} m is not on the pile, or is below the bed")
        if not 2 * wall < min(sizes):
            raise SettingError("fatigue.wall_thickness", f"{wall:g} m is over the pile's radius")
        rows.append([z, min(sizes), wall])
    z, diameter, thickness = np.array(rows, float).T
    return z, diameter, thickness
