"""The usual shortcuts: a current added to a wave that was solved without one.

The wave has the true period, or the apparent one that is seen when drifting with the current.
The current is read at a level z′ that follows the surface in one of three ways.
"""

import math

import numpy as np

from crestline.core.arrays import Floats
from crestline.current.case import BLOCKED, NoWaveError
from crestline.current.doppler import felt_current
from crestline.current.wave import RegularWave
from crestline.fields.wrappers import wheeler_level
from crestline.linear.dispersion import GRAVITY, wavenumber

SHORTCUTS = {
    "superposition": ("true", "none"),
    **{
        f"{period}_period_{stretching}": (period, stretching)
        for period in ("true", "apparent")
        for stretching in ("extension", "wheeler", "mean_position")
    },
}
"""The period and the stretching of each."""


def apparent_period(wave: RegularWave) -> float:
    """2π/σ, where 2π/T = σ + κ Um and σ² = gκ tanh κd.

    Um is the current weighted by cosh 2κ(z + d), as a small wave feels it to first order.
    """
    case = wave._case
    kappa = float(wavenumber(case.omega, case.depth)) * np.geomspace(1e-3, 1e3, 241)
    for _ in range(6):
        sigma = np.sqrt(GRAVITY * kappa * np.tanh(kappa * case.depth))
        excess = sigma + kappa * felt_current(case, wave._flow.k, kappa) - case.omega
        if not (roots := np.flatnonzero(excess > 0)).size:
            raise NoWaveError("current", "the mean current blocks a small wave", BLOCKED)
        at = max(roots[0], 1)
        kappa = np.linspace(kappa[at - 1], kappa[at], 33)
    return math.tau / float(sigma[at])


def added_current(
    stretching: str, wave: RegularWave, still: RegularWave, phase_deg: Floats, z: Floats, bed: float
) -> Floats:
    """The current of `wave`, as a shortcut adds it to the wave in `still` water at levels z."""
    if stretching == "none":
        level = z
    elif stretching == "extension":
        level = np.minimum(z, 0)
    elif stretching == "wheeler":
        # The bed stays put, to the last bit: a power law is 0.5% of its speed at one bit above it.
        level = np.where(z == bed, z, wheeler_level(z, still.elevation(phase_deg), -bed))
    else:
        level = _mean_position(still, phase_deg, z)
    return wave._case.speed(level, wave._flow.k)


def _mean_position(still: RegularWave, phase_deg: Floats, z: Floats) -> Floats:
    """The level, at most 0, about which linear theory has the water at z orbiting."""
    k, depth = still._flow.k, still._case.depth
    rise = still._case.height / 2 * np.cos(np.radians(phase_deg)) / -np.expm1(-2 * k * depth)
    level = np.minimum(z, 0)
    for _ in range(8):
        up, down = np.exp(k * level), np.exp(-k * (level + 2 * depth))
        miss = level + rise * (up - down) - z
        level = np.clip(level - miss / (1 + rise * k * (up + down)), -depth, 0)
    return level
