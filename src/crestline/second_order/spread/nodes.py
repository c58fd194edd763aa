"""Frequencies and headings, with the variance of each, to stand for a directional spectrum."""

import math
from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.interpolate import CubicSpline

from crestline.core.arrays import Floats
from crestline.linear.headings import Headings, hats
from crestline.linear.quadrature import spectral_rule
from crestline.linear.sea_state import SeaState
from crestline.linear.spreading import MeasuredSpreading

_MOST_MODES = 420


class DirectionalNodes(NamedTuple):
    omega: Floats
    variance: Floats
    heading: Floats
    """Even round the circle in a spread sea, and else the few of its long-crested systems."""
    shares: Floats
    """On (omega, heading). In a spread sea they integrate its `modes` exactly."""
    is_spread: bool

    @property
    def modes(self) -> int:
        return self.heading.size // 3 - 1


def modes_for(headings: Headings) -> int:
    """How many Fourier modes in the heading the narrowest pattern needs."""
    if not headings.is_spread:
        return 0
    sizes = np.abs(fft.rfft(headings.shares)).max(axis=0)
    return min(math.ceil(1.5 * np.flatnonzero(sizes > 2e-3)[-1]) + 8, _MOST_MODES)


def directional_nodes(
    sea_state: SeaState, omega: Floats, variance: Floats | None, modes: int, *, signed: bool = False
) -> DirectionalNodes:
    """A measured spreading is rough, so each node takes the mean of the waves about it. So it
    does for its variance, if that is not given. `signed` weights do that to a higher order."""
    headings = sea_state._headings
    assert headings is not None
    mass: Floats
    if variance is None or isinstance(sea_state.spreading, MeasuredSpreading):
        fine, density, width = spectral_rule(sea_state, omega)
        near = hats(fine, omega)
        if signed:
            near = CubicSpline(omega, np.eye(omega.size), bc_type="natural")(fine)
        mass = (near.T * (density * width)) @ headings.mixture(fine) + 1e-200
        variance = mass.sum(axis=1) if variance is None or signed else variance
    else:
        mass = headings.mixture(omega)
    mixture = mass / mass.sum(axis=1, keepdims=True)
    heading, shares = headings.rule(modes, 3 * (modes + 1))
    return DirectionalNodes(omega, variance, heading, mixture @ shares, headings.is_spread)
