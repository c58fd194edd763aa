"""Transfer functions of waves to second order (Sharma and Dean 1981).

With amplitudes c and phases ψ = ωt + ε, a quantity of long-crested waves is

    Σ ci first_i cos ψi + ΣΣ ci cj [sum_ij cos(ψi + ψj) + difference_ij cos(ψi − ψj)]

Nothing here depends on the spectrum, so many spectra on the same nodes can share one `Transfer`.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from crestline.core.arrays import Bools, Floats
from crestline.linear.dispersion import GRAVITY, cosh_ratio, group_velocity, wavenumber
from crestline.linear.kinematics import surface_velocity


class Coefficients(NamedTuple):
    first: Floats
    sum: Floats
    difference: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class Transfer:
    """The coefficients of elevation and horizontal velocity at a set of frequencies."""

    omega: Floats
    k: Floats
    depth: float
    elevation: Coefficients
    surface_velocity: Coefficients
    """At z = 0. Each term decays downwards with its own wavenumber."""

    def velocity(self, z: float) -> Coefficients:
        k, surface = self.k, self.surface_velocity
        return Coefficients(
            surface.first * cosh_ratio(k, z, self.depth),
            surface.sum * cosh_ratio(k[:, None] + k, z, self.depth),
            surface.difference * cosh_ratio(k[:, None] - k, z, self.depth),
        )


class FreeWaves(NamedTuple):
    """Free waves. Two of these, broadcast against each other, are pairs."""

    omega: Floats
    k: Floats
    cg: Floats

    def take(self, index: Any) -> "FreeWaves":
        return FreeWaves(self.omega[index], self.k[index], self.cg[index])


def free_waves(omega: Floats, depth: float) -> FreeWaves:
    return FreeWaves(omega, wavenumber(omega, depth), group_velocity(omega, depth))


def transfer_functions(
    omega: Floats, depth: float, *, zero_diagonal: bool = False, difference_sign: int = 1
) -> Transfer:
    """The difference terms of equal frequencies take their limit, unless `zero_diagonal`."""
    waves = free_waves(omega, depth)
    column = waves.take(np.s_[:, None])
    e_sum, u_sum = sum_terms(column, waves, depth)
    e_difference, u_difference = difference_terms(column, waves, depth)
    factor = difference_sign * np.where(_same(column, waves) & zero_diagonal, 0.0, 1.0)
    return Transfer(
        omega=omega,
        k=waves.k,
        depth=depth,
        elevation=Coefficients(np.ones_like(omega), e_sum, factor * e_difference),
        surface_velocity=Coefficients(
            surface_velocity(omega, waves.k), u_sum, factor * u_difference
        ),
    )


class BoundWave(NamedTuple):
    """The wave that a pair forces, for each square metre of their amplitudes."""

    elevation: Floats
    potential: Floats
    """Times the wave vector ki ± kj, this is the horizontal velocity at still water."""
    k: Floats
    """The length of that vector."""


def bound_wave(
    one: FreeWaves, other: FreeWaves, sign: int, depth: float, angle: Any = 0.0
) -> BoundWave:
    """At the sum or the difference frequency, by `sign`, of waves that are `angle` radians apart.

    A wave's difference with itself has no single limit. Here it takes that of a spread sea, in
    which it drives no flow.
    """
    (wi, ki, ri, Ri, Qi), (wj, kj, rj, Rj, Qj) = _symbols(one), _symbols(other)
    apart = ki * kj * (2 * np.sin(angle / 2) ** 2)
    k = np.sqrt(np.maximum((ki + sign * kj) ** 2 - 2 * sign * apart, 0))
    r, m = ri + sign * rj, (ki * kj - sign * Ri * Rj) - apart
    detuning = r**2 - k * np.tanh(k * min(depth, 1e100))
    t = ((rj * Qi + sign * ri * Qj) + 2 * r * m) / np.where(detuning == 0, np.inf, detuning)
    return BoundWave(
        (r * t - m) / (4 * ri * rj) + (Ri + Rj) / 4, GRAVITY**1.5 / (4 * wi * wj) * t, k
    )


def sum_terms(one: FreeWaves, other: FreeWaves, depth: float) -> tuple[Floats, Floats]:
    """The coefficients of long crests' elevation, and of their velocity at still water."""
    wave = bound_wave(one, other, 1, depth)
    return wave.elevation, wave.potential * wave.k


def difference_terms(one: FreeWaves, other: FreeWaves, depth: float) -> tuple[Floats, Floats]:
    """As `sum_terms`. Equal frequencies take the limit of a long wave group."""
    wave, same = bound_wave(one, other, -1, depth), _same(one, other)
    (w, k, _, R, Q), cg = _symbols(other), other.cg
    limit = (2 * k * w / cg + Q) / (1 - GRAVITY * depth / cg**2)
    return (
        np.where(same, ((limit - (k * k + R * R)) / R + 2 * R) / 4, wave.elevation),
        np.where(same, GRAVITY**2 / (4 * w * w * cg) * limit, wave.potential * (one.k - other.k)),
    )


class PairTerms(NamedTuple):
    elevation: Floats
    velocity: Floats
    """At still water: along the axis, across it, and upward over i, on the first axis."""
    k: Floats


def pair_terms(
    one: FreeWaves,
    other: FreeWaves,
    heading: Floats,
    other_heading: Floats,
    sign: int,
    depth: float,
    *,
    is_spread: bool,
) -> PairTerms:
    """For waves with these headings in radians. The upward velocity still lacks `upward_share`."""
    wave = bound_wave(one, other, sign, depth, heading - other_heading)
    vector = [
        one.k * axis(heading).round(15) + sign * other.k * axis(other_heading).round(15)
        for axis in (np.cos, np.sin)
    ]
    terms = PairTerms(wave.elevation, wave.potential * np.array([*vector, wave.k]), wave.k)
    if is_spread or sign > 0:
        return terms
    same = _same(one, other) & (np.cos(heading - other_heading) > 1 - 1e-15)
    elevation, speed = difference_terms(other, other, depth)
    parts = np.broadcast_arrays(np.cos(heading).round(15), np.sin(heading).round(15), 0 * wave.k)
    velocity = np.where(same, speed * np.array(parts), terms.velocity)
    return PairTerms(np.where(same, elevation, terms.elevation), velocity, wave.k)


def _symbols(waves: FreeWaves) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    R = waves.omega**2 / GRAVITY
    return waves.omega, waves.k, np.sqrt(R), R, waves.k**2 - R**2


def _same(one: FreeWaves, other: FreeWaves) -> Bools:
    # Closer than this, rounding spoils the 0/0 more than the limit errs.
    return np.abs(one.omega - other.omega) < 1e-8 * other.omega
