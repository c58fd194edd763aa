"""Linear theory's flow for each metre of elevation. Time and distance go as exp i(ωt − kx)."""

import numpy as np
from numpy.typing import ArrayLike

from crestline.core.arrays import Complexes, Floats
from crestline.linear.dispersion import GRAVITY, cosh_ratio, wavenumber


def surface_velocity(omega: Floats, k: Floats) -> Floats:
    """The horizontal velocity at still water: ω / tanh kd."""
    return GRAVITY * k / omega


def velocity_transfer(omega: Floats, z: ArrayLike, depth: float) -> Floats:
    """The horizontal velocity ω cosh k(z+d) / sinh kd, on (omega, …z)."""
    w = omega.reshape(-1, *[1] * np.ndim(z))
    k = wavenumber(w, depth)
    return surface_velocity(w, k) * cosh_ratio(k, z, depth)


def upward_share(k: Floats | float, z: ArrayLike, depth: float) -> Floats:
    """w / iu for any wave of the wavenumber k, free or bound: tanh k(z+d)."""
    return np.tanh(k * (np.asarray(z) + min(depth, 1e100)))


def maccamy_fuchs(ka: ArrayLike) -> Complexes:
    """The force on a cylinder of radius a (MacCamy and Fuchs 1954) over Morison's with CM = 2.

    Its negative angle is a lag.
    """
    from scipy.special import jvp, yvp  # The config loads this module, and must start quickly.

    x = np.maximum(ka, 1e-8)
    return 2 / (np.pi * x**2 * (yvp(1, x) + 1j * jvp(1, x)))
