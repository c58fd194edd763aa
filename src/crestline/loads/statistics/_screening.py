"""Quick estimates of the storm's largest load in many sea states, to find those that may govern.

Each sea state is reduced to one wave of the expected largest size, whose phase is scanned. At a
level, its velocity has the Hermite transform of the second-order cumulants.
"""

import math
from typing import Any

import numpy as np
import xarray as xr
from numpy.polynomial.hermite_e import hermegauss, hermeval

from crestline.core.arrays import Complexes, Floats
from crestline.fields.field import Flow
from crestline.linear.field import LinearField
from crestline.linear.kinematics import velocity_transfer
from crestline.linear.synthesis import Instants
from crestline.loads.linearised import linearised_drag
from crestline.loads.morison import drag_force, morison
from crestline.loads.pile import StandingPile
from crestline.loads.settings import Storm
from crestline.loads.statistics.tails import hermite_terms
from crestline.second_order.many import SharedNodes
from crestline.structures.member import Member

_PHASES = np.linspace(0, math.tau, 72, endpoint=False)[:, None]
_SEAS_AT_ONCE = 512
_NODES, _WEIGHTS = hermegauss(80)
_CROSS_NODES, _CROSS_WEIGHTS = hermegauss(8)


def screen_level(
    level: xr.Dataset, member: Member, storm: Storm, heading: Floats | None = None
) -> tuple[Floats, Floats, Floats]:
    """Mean and standard deviation on (force, sea state), and the largest absolute total force.

    `heading` is each directional sea's mean, in radians. Its cross flow is taken as Gaussian, and
    as independent of the in-line flow.
    """
    current: Any = storm.current_speed * (1 if heading is None else np.cos(heading))
    (su, u), (sa, a) = (_shape(level.sel(quantity=name)) for name in ("velocity", "acceleration"))
    size = _largest(sa / np.maximum(su, 1e-300), storm)
    velocity = current + su * hermeval(size * np.cos(_PHASES), u, tensor=False)
    acceleration = sa * hermeval(size * np.sin(_PHASES), a, tensor=False)
    force = morison(Flow((velocity, 0.0, 0.0), (acceleration, 0.0, 0.0)), member)
    largest = np.abs(force.total[0]).max(axis=0)

    velocity = current + su * hermeval(_NODES[:, None], u, tensor=False)
    if heading is None:
        drag, weights = drag_force(velocity, member), _WEIGHTS / _WEIGHTS.sum()
        linear_mean, slope = (member.k_drag * x for x in linearised_drag(su, current))
    else:
        sv = np.nan_to_num(level["std"].sel(quantity="cross_velocity").values)
        across = storm.current_speed * np.sin(heading) + sv * _CROSS_NODES[:, None, None]
        drag = (
            morison(Flow((velocity, across, 0.0), (0.0, 0.0, 0.0)), member).drag[0]
            + 0 * across * velocity
        )
        drag, weights = (
            drag.reshape(-1, su.size),
            np.outer(_CROSS_WEIGHTS, _WEIGHTS).ravel() / math.tau,
        )
        linear_mean = weights @ drag
        slope = (weights * np.tile(_NODES, _CROSS_NODES.size)) @ drag / np.maximum(su, 1e-300)
    mean = weights @ drag
    std, inertia = np.sqrt(weights @ (drag - mean) ** 2), member.k_inertia * sa
    means = np.array([0 * mean, linear_mean, mean, mean])
    return means, np.array([inertia, slope * su, std, np.hypot(std, inertia)]), largest


def screen_pile(nodes: SharedNodes, pile: StandingPile, storm: Storm) -> Floats:
    """The largest absolute shear and moment, on (2, sea state), from first-order kinematics.

    They are those in the mean wave about the largest peak of the elevation, or of the velocity.
    """
    omega, found = nodes.omega, []
    for start in range(0, len(nodes.variance), _SEAS_AT_ONCE):
        variance, largest = nodes.variance[start : start + _SEAS_AT_ONCE], []
        for guide in (np.ones_like(omega), velocity_transfer(omega, 0.0, pile.depth)):
            std = np.sqrt(variance @ guide**2)
            size = _largest(np.sqrt(variance @ (guide * omega) ** 2) / std, storm)
            amplitudes = variance * guide * (size / std)[:, None] + 0j
            wave = _OneWave(omega, amplitudes, pile.depth, Instants(_PHASES[:, 0]), 1e-4)
            largest.append(np.abs(pile.loads(wave, 3)).max(axis=-1))
        found.append(np.maximum(*largest))
    return np.hstack(found)


class _OneWave(LinearField):
    """All frequencies go through the same phases together, so that they act as one wave."""

    def _series(
        self, x: float, transfer: Any, bound: Complexes | None, *, rate: bool = False
    ) -> Floats:
        size = (transfer * self.omega if rate else transfer) @ self.amplitudes.real.T
        return size[..., None] * (-np.sin(_PHASES) if rate else np.cos(_PHASES))[:, 0]

    def _diffraction(self, radius: float) -> Floats:
        return np.abs(super()._diffraction(radius))


def _shape(quantity: xr.Dataset) -> tuple[Floats, Floats]:
    """The standard deviation, and a Hermite transform; the plain Gaussian where none fits."""
    terms = hermite_terms(quantity["skewness"].values, quantity["excess_kurtosis"].values)
    gaussian = np.array([[0.0], [1.0], [0.0], [0.0]])
    return np.nan_to_num(quantity["std"].values), np.where(np.isnan(terms), gaussian, terms)


def _largest(omega: Floats, storm: Storm) -> Floats:
    """The expected largest of a storm's Rayleigh amplitudes, in standard deviations."""
    mode = np.sqrt(2 * np.log(np.maximum(omega / math.tau * storm.seconds, 2)))
    return mode + np.euler_gamma / mode
