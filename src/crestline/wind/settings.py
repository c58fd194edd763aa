"""The wind, where it is wanted, and how it is synthesised."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats
from crestline.core.checks import require_between, require_choice, require_positive, require_whole
from crestline.errors import SettingError

FEWEST_SEGMENTS = 4
_MOST_STEPS = 2e7
_MOST_POINTS = 2000


@dataclass(frozen=True, kw_only=True)
class Wind:
    """Turbulent wind that blows with the waves. Heights are in m above still water.

    Examples
    --------
    >>> from crestline.wind import Wind
    >>> print(f"{Wind(wind_speed=12.8).mean(100):.1f} m/s")  # 12.8 × 10^0.12
    16.9 m/s
    """

    wind_speed: float
    """The mean at 10 m, in m/s. For `npd`, the mean over an hour."""
    wind_spectrum: str = "kaimal"
    """`kaimal`, or `npd`, which is also known as Frøya."""
    shear_exponent: float | None = None
    """The mean profile's power law. By default 0.12, or for `npd` its own logarithmic profile."""
    roughness_length: float = 0.01
    """In m. It sets the strength of Kaimal's turbulence."""
    vertical_decay: float = 10.0
    """Davenport's coefficient for the coherence of the wind at two heights."""
    lateral_decay: float = 16.0
    """The same, across the wind."""

    def __post_init__(self) -> None:
        require_between(0.1, 100, wind_speed=self.wind_speed)
        require_choice("wind_spectrum", self.wind_spectrum, ["kaimal", "npd"])
        require_between(0, 1, shear_exponent=self.shear_exponent)
        require_between(1e-6, 1, roughness_length=self.roughness_length)
        require_between(
            0.1, 100, vertical_decay=self.vertical_decay, lateral_decay=self.lateral_decay
        )

    def mean(self, heights: ArrayLike) -> Floats:
        """The mean speed in m/s."""
        h, u = np.asarray(heights, dtype=float), self.wind_speed
        if self.wind_spectrum == "npd" and self.shear_exponent is None:
            return u * (1 + 0.0573 * math.sqrt(1 + 0.15 * u) * np.log(h / 10))
        return u * (h / 10) ** (0.12 if self.shear_exponent is None else self.shear_exponent)

    def density(self, omega: ArrayLike, heights: ArrayLike) -> Floats:
        """The one-sided spectrum of the along-wind speed in m²/s² per rad/s, broadcast."""
        f, h = np.asarray(omega) / math.tau, np.asarray(heights, dtype=float)
        if self.wind_spectrum == "npd":
            n, u = 0.468, self.wind_speed / 10
            reduced = 172 * f * (h / 10) ** (2 / 3) * u**-0.75
            return 320 * u**2 * (h / 10) ** 0.45 / (1 + reduced**n) ** (5 / (3 * n)) / math.tau
        v = self.mean(h)
        friction = 0.4 * v / np.log(h / self.roughness_length)
        return 200 * friction**2 * h / v / (1 + 50 * f * h / v) ** (5 / 3) / math.tau

    def decay_times(self, y: Floats, heights: Floats) -> Floats:
        """τ in s for each pair of points, whose coherence is exp(−ω τ) (Davenport)."""
        v = self.mean(heights)
        across, up = self.lateral_decay * y, self.vertical_decay * heights
        distance = np.hypot(across[:, None] - across, up[:, None] - up)
        return distance / (math.pi * (v[:, None] + v))

    def check_heights(self, key: str, heights: Floats) -> None:
        """Refuse heights at which the profile or the spectrum has no meaning."""
        least = 10 * self.roughness_length
        for h in heights:
            if not (least <= h <= 1000 and self.mean(h) > 0):
                raise SettingError(
                    key,
                    f"a height of {h:g} m is outside the wind's profile; give heights above still "
                    f"water, from ten roughness lengths ({least:g} m) to 1000 m",
                )


@dataclass(frozen=True, kw_only=True)
class Synthesis:
    """One realisation of wind and waves together.

    Examples
    --------
    >>> from crestline.wind import Synthesis
    >>> Synthesis(duration=3600, time_step=0.25, seed=1).steps
    14400
    """

    duration: float = 600.0
    """In s. Nothing repeats within it."""
    time_step: float = 0.1
    """In s."""
    seed: int = 0
    """The waves depend on the seed and the duration alone, whatever the wind."""
    coherence: str = "wei2025"
    """Between wind and waves: the fit `wei2025`, `potential_flow`, or `none`."""

    def __post_init__(self) -> None:
        require_positive(duration=self.duration, time_step=self.time_step)
        require_between(0, 2**31 - 1, seed=self.seed)
        require_whole(seed=self.seed)
        require_choice("coherence", self.coherence, ["wei2025", "potential_flow", "none"])
        if not 128 <= (count := self.duration / self.time_step) <= _MOST_STEPS:
            raise SettingError(
                "time_step",
                f"{self.time_step:g} s gives {count:,.0f} samples; "
                f"give a step and a duration that make from 128 to {_MOST_STEPS:,.0f}",
            )

    @property
    def steps(self) -> int:
        """The number of samples."""
        return math.ceil(self.duration / self.time_step - 1e-6)


def positions(heights: ArrayLike | None, points: ArrayLike | None) -> tuple[Floats, Floats]:
    """y and height of each point. Heights are sorted; points keep their order."""
    if (heights is None) == (points is None):
        raise SettingError("heights", "give exactly one of heights and points")
    if points is None:
        key, h = "heights", np.sort(np.asarray(heights, dtype=float).ravel())
        y = np.zeros_like(h)
        if (np.diff(h) == 0).any():
            raise SettingError(key, "one is given twice; give each once")
    else:
        key, pairs = "points", np.asarray(points, dtype=float)
        if pairs.ndim != 2 or pairs.shape[1] != 2 or not np.isfinite(pairs).all():
            raise SettingError(key, "should be a list of pairs of numbers, [y, height], in m")
        y, h = pairs.T.copy()
    if not 1 <= h.size <= _MOST_POINTS:
        raise SettingError(key, f"{h.size} are given; give from 1 to {_MOST_POINTS}")
    return y, h


def hub_index(y: Floats, heights: Floats, hub_height: float | None) -> int:
    """The point at this height, or else the greatest, that is nearest to y = 0."""
    wanted = heights.max() if hub_height is None else hub_height
    (found,) = np.nonzero(np.isclose(heights, wanted))
    if not found.size:
        raise SettingError("hub_height", f"no wind is synthesised at {wanted:g} m; add that height")
    return int(found[np.abs(y[found]).argmin()])
