"""One wave on one current, and the ways in which there can be no such wave."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats
from crestline.core.checks import require_between
from crestline.current.profiles import Current
from crestline.errors import SettingError

SOLVED = "solved"
BLOCKED, CRITICAL, BREAKING, UNCONVERGED = "blocked", "critical_layer", "breaking", "unconverged"


class NoWaveError(SettingError):
    """No steady wave has this height and period on this current, or none could be resolved.

    Parameters
    ----------
    key, problem
        As for :class:`~crestline.errors.SettingError`.
    status
        "blocked", "critical_layer", "breaking" or "unconverged".
    limit
        The surface current in m/s that just blocks the wave, or the breaking height in m, or NaN.

    Examples
    --------
    >>> from math import inf
    >>> from crestline.current import NoWaveError, UniformCurrent, solve_wave
    >>> try:
    ...     solve_wave(height=1, period=8, depth=inf, current=UniformCurrent(speed=-4))
    ... except NoWaveError as error:
    ...     print(error.status, f"{abs(error.limit):.2f} m/s")  # g T / 8π
    blocked 3.12 m/s
    """

    def __init__(
        self, key: str, problem: str, status: str = UNCONVERGED, limit: float = math.nan
    ) -> None:
        super().__init__(key, problem)
        self.status = status
        self.limit = limit


@dataclass(frozen=True, kw_only=True)
class Case:
    height: float
    period: float
    depth: float
    current: Current

    def __post_init__(self) -> None:
        require_between(1e-6, 1000, height=self.height)
        require_between(0.05, 3600, period=self.period)
        if not self.depth >= 1e-3:
            raise SettingError(
                "depth", f"{self.depth:g} is impossible; give the depth in m, or .inf if deep"
            )
        if not isinstance(self.current, Current):
            raise SettingError(
                "current", f"{self.current!r} is no profile; give one such as UniformCurrent"
            )
        self.current._check_depth(self.depth)

    @property
    def omega(self) -> float:
        """The absolute frequency, seen at a fixed point, in rad/s."""
        return math.tau / self.period

    def speed_and_shear(self, z: ArrayLike, k: Floats | float) -> tuple[Floats, Floats]:
        """U and dU/dz without the wave. Only Wang and Li's profile depends on k."""
        return self.current._at(np.asarray(z, dtype=float), self.depth, k, self.omega / k)

    def speed(self, z: ArrayLike, k: Floats | float) -> Floats:
        return self.speed_and_shear(z, k)[0]
