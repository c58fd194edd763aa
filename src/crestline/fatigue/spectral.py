"""The damage of a Gaussian stress, from its spectrum. Each method is a mixture of Weibulls."""

import math

import numpy as np
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats
from crestline.core.checks import require_choice
from crestline.errors import SettingError
from crestline.fatigue.curves import SNCurve

METHODS = ("dirlik", "narrow_band")
ORDERS = np.array([0, 1, 2, 4])
_NARROW = 0.999


def spectral_damage(
    frequency_hz: ArrayLike,
    density: ArrayLike,
    curve: SNCurve,
    *,
    method: str = "dirlik",
    scf: float = 1.0,
    thickness: float | None = None,
) -> float:
    """The damage per second of a Gaussian stress. It is too low where drag matters.

    Parameters
    ----------
    frequency_hz
        Rising. Dirlik's result depends on where they end, so state that.
    density
        The one-sided spectrum, in MPa²/Hz.
    curve
        The S-N curve.
    method
        "dirlik", which can be a tenth low for a spectrum with two peaks; or "narrow_band", which is
        on the safe side.
    scf
        The stress concentration factor.
    thickness
        That of the wall, in m.

    Returns
    -------
    float
        Miner's sum, per second.

    Notes
    -----
    Dirlik (1985). The narrow band has a Rayleigh cycle for each up-crossing.

    Examples
    --------
    >>> from crestline.fatigue import SNCurve, spectral_damage
    >>> rate = spectral_damage([0.09, 0.1, 0.11], [0, 1e4, 0], SNCurve.dnv("D"))
    >>> print(f"{rate * 3.156e7:.3f} a year")
    0.041 a year
    """
    require_choice("method", method, METHODS)
    f, s = np.asarray(frequency_hz, float), np.asarray(density, float)
    if (
        f.ndim != 1
        or f.size < 2
        or f.shape != s.shape
        or not (np.diff(f, prepend=-1e-300) > 0).all()
    ):
        raise SettingError("frequency_hz", "must rise from zero or more, with a density for each")
    if not (np.isfinite(s) & (s >= 0)).all():
        raise SettingError("density", "has a negative or missing value; correct it")
    moments = np.trapezoid(s * f ** ORDERS[:, None], f) * curve._factor(scf, thickness) ** 2
    return float(damage_rates(moments, curve)[METHODS.index(method)])


def damage_rates(moments: Floats, curve: SNCurve) -> Floats:
    """Per second, by `METHODS` on the first axis, from the moments of `ORDERS` in Hz on that."""
    is_still = ~(moments > 1e-200).all(axis=0)
    m0, m1, m2, m4 = np.where(is_still, 1.0, moments)
    unit, irregularity = 2 * np.sqrt(m0), m2 / np.sqrt(m0) / np.sqrt(m4)
    rayleigh = curve._per_weibull_cycle(math.sqrt(2) * unit, 2)
    narrow = np.sqrt(m2 / m0) * rayleigh

    a = np.minimum(irregularity, _NARROW)
    x = np.maximum(m1 / np.sqrt(m0) / np.sqrt(m2), a) * a
    d1 = 2 * (x - a**2) / (1 + a**2)
    g = 1 - a - d1 + d1**2
    r = (a - x - d1**2) / g
    d2 = g / (1 - r)
    d3 = 1 - d1 - d2
    q = 1.25 * d1  # Dirlik's 1.25 (α − D3 − D2 R) / D1, whose bracket is just D1².
    mixture = d1 * curve._per_weibull_cycle(q * unit, 1) + d3 * rayleigh
    mixture += d2 * curve._per_weibull_cycle(math.sqrt(2) * np.abs(r) * unit, 2)
    dirlik = np.where(irregularity < _NARROW, np.sqrt(m4 / m2) * mixture, narrow)
    return np.where(is_still, 0.0, [dirlik, narrow])
