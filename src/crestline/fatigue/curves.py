"""S-N curves, and Miner's sum on them. S is always a range of stress, in MPa."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from crestline.core.arrays import Floats
from crestline.core.checks import require_between, require_choice
from crestline.errors import SettingError

if TYPE_CHECKING:
    import xarray as xr

ENVIRONMENTS = ("air", "seawater", "free_corrosion")
# log a of the first slope in each of them; that of the second; k; and the reference thickness.
_DNV = {
    "D": ((12.164, 11.764, 11.687), 15.606, 0.20, 0.025),
    "E": ((12.010, 11.610, None), 15.350, 0.20, 0.025),
    "F": ((11.855, 11.455, 11.378), 15.091, 0.25, 0.025),
    "T": ((12.48, 12.18, None), 16.13, 0.25, 0.016),
}
EDITION = "DNV-RP-C203 (2016)"


@dataclass(frozen=True, kw_only=True)
class SNCurve:
    """N = a / S^m cycles of the range S in MPa, perhaps with a second slope for small ranges.

    It has no cut-off.

    Examples
    --------
    >>> from crestline.fatigue import SNCurve, rainflow
    >>> cycles = rainflow([0, 100, 0])
    >>> print(f"{SNCurve(log_a=12, m=3).damage(cycles):.1e}")
    1.0e-06
    """

    log_a: float
    """The logarithm to the base 10 of a."""
    m: float = 3.0
    """The slope."""
    log_a2: float | None = None
    """That of the second slope, if there is one. The two meet at the knee."""
    m2: float = 5.0
    """The second slope."""
    thickness_exponent: float = 0.0
    """The k of the factor (t / reference)^k on the stress in a thicker wall."""
    reference_thickness: float = 0.025
    """In m."""

    def __post_init__(self) -> None:
        require_between(0, 60, log_a=self.log_a, log_a2=self.log_a2)
        require_between(1, 20, m=self.m, m2=self.m2)
        require_between(0, 1, thickness_exponent=self.thickness_exponent)
        require_between(0.001, 0.5, reference_thickness=self.reference_thickness)
        if self.log_a2 is not None and self.m2 <= self.m:
            raise SettingError("m2", f"is for the small ranges, and must be above m = {self.m:g}")

    @classmethod
    def dnv(cls, name: str, environment: str = "air") -> Self:
        """The curve D, E, F or T of DNV-RP-C203, in its edition of 2016.

        `environment` is "air", "seawater" with cathodic protection, or "free_corrosion".
        """
        require_choice("curve", name.upper(), _DNV)
        require_choice("environment", environment, ENVIRONMENTS)
        firsts, second, k, reference = _DNV[name.upper()]
        if (first := firsts[ENVIRONMENTS.index(environment)]) is None:
            raise SettingError(
                "curve", "in free corrosion, only D and F are built in; give its `log_a`"
            )
        own = None if environment == "free_corrosion" else second
        return cls(log_a=first, log_a2=own, thickness_exponent=k, reference_thickness=reference)

    def damage(
        self, cycles: xr.Dataset, *, scf: float = 1.0, thickness: float | None = None
    ) -> float:
        """Miner's sum for the result of :func:`rainflow`, in MPa.

        `scf` is the stress concentration factor, and `thickness` the wall's in m.
        """
        each = self._per_cycle(self._factor(scf, thickness) * cycles["range"].values)
        return float(cycles["count"].values @ each)

    def _factor(self, scf: float, thickness: float | None) -> float:
        require_between(0.1, 50, scf=scf)
        require_between(0.001, 0.5, thickness=thickness)
        return scf * max((thickness or 0) / self.reference_thickness, 1) ** self.thickness_exponent

    def _per_cycle(self, ranges: Floats) -> Floats:
        first = ranges**self.m / 10**self.log_a
        return (
            first if self.log_a2 is None else np.minimum(first, ranges**self.m2 / 10**self.log_a2)
        )

    def _per_weibull_cycle(self, scale: Floats, shape: Any) -> Floats:
        """The mean damage of a cycle whose range has this Weibull distribution."""
        from scipy.special import gamma, gammainc, gammaincc  # The config loads this module.

        first = scale**self.m * gamma(1 + self.m / shape) / 10**self.log_a
        if self.log_a2 is None:
            return first
        knee = 10 ** ((self.log_a2 - self.log_a) / (self.m2 - self.m))
        z = (knee / np.maximum(scale, 1e-30)) ** shape
        second = scale**self.m2 * gamma(1 + self.m2 / shape) / 10**self.log_a2
        return first * gammaincc(1 + self.m / shape, z) + second * gammainc(1 + self.m2 / shape, z)
