"""The linear dispersion relation, and the decay of a wave's motion with depth."""

import numpy as np
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats

GRAVITY = 9.81
_BOTTOMLESS = 1e100  # Stands in for infinite depth, where k = 0 would give 0 × ∞.


def wavenumber(omega: ArrayLike, depth: ArrayLike) -> Floats:
    """The wavenumber of a linear wave in still water.

    Parameters
    ----------
    omega
        The angular frequency, in rad/s.
    depth
        The water depth in m, or `inf`. It is broadcast with `omega`.

    Returns
    -------
    numpy.ndarray
        The root k of the dispersion relation ω² = g k tanh kd, in rad/m, with g = 9.81 m/s².

    Examples
    --------
    >>> from math import inf, pi
    >>> from crestline.linear import wavenumber
    >>> print(f"{2 * pi / wavenumber(2 * pi / 8, inf):.2f} m")  # g T² / 2π
    99.92 m
    """
    deep = np.asarray(omega, dtype=float) ** 2 / GRAVITY
    # Past kd = 40, tanh kd is 1 to the last bit, which also covers infinite depth.
    x = np.clip(np.where(deep > 0, deep, 1.0) * np.asarray(depth, dtype=float), 1e-300, 40.0)
    kd = x / np.sqrt(np.tanh(x))  # Eckart's estimate, within 5%; Newton squares the error.
    for _ in range(5):
        t = np.tanh(kd)
        kd = kd - (kd * t - x) / (t + kd * (1 - t * t))
    return deep / np.tanh(kd)


def cosh_ratio(k: ArrayLike, z: ArrayLike, depth: ArrayLike) -> Floats:
    """cosh k(z+d) / cosh kd, with decaying exponentials because kd can pass 700."""
    k, z, d = np.abs(k), np.asarray(z), np.asarray(depth)
    d = np.minimum(d, _BOTTOMLESS)
    return np.exp(k * z) * (1 + np.exp(-2 * k * (z + d))) / (1 + np.exp(-2 * k * d))


def group_velocity(omega: ArrayLike, depth: ArrayLike) -> Floats:
    """dω/dk in m/s, for ω above zero."""
    k = wavenumber(omega, depth)
    kd = np.minimum(k * np.asarray(depth), 40.0)
    return np.asarray(omega) / k * (0.5 + kd / np.sinh(2 * kd))
