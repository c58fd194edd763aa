"""Transfer functions of long-crested waves to second order (Sharma and Dean 1981).

With amplitudes c and phases ψ = ωt + ε, a quantity is

    Σ ci first_i cos ψi + ΣΣ ci cj [sum_ij cos(ψi + ψj) + difference_ij cos(ψi − ψj)]

Nothing here depends on the spectrum, so many spectra on the same nodes can share one `Transfer`.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from crestline._arrays import Floats
from crestline.linear._dispersion import GRAVITY, cosh_ratio, group_velocity, wavenumber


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


def transfer_functions(
    omega: Floats, depth: float, *, zero_diagonal: bool = False, difference_sign: int = 1
) -> Transfer:
    """The difference terms of equal frequencies take their limit, unless `zero_diagonal`."""
    g = GRAVITY
    k, R, cg = wavenumber(omega, depth), omega**2 / g, group_velocity(omega, depth)
    r, Q = np.sqrt(R), k**2 - R**2
    wi, ki, ri, Ri, Qi = (x[:, None] for x in (omega, k, r, R, Q))
    wj, kj, rj, Rj, Qj = omega, k, r, R, Q
    # Closer than this, rounding spoils the 0/0 more than the limit errs.
    same = np.abs(wi - wj) < 1e-8 * wj

    def free(wavenumbers: Floats) -> Floats:
        return np.abs(wavenumbers) * np.tanh(np.abs(wavenumbers) * min(depth, 1e100))

    d_plus = (ri + rj) * (ri * Qj + rj * Qi) + 2 * (ri + rj) ** 2 * (ki * kj - Ri * Rj)
    d_plus /= (ri + rj) ** 2 - free(ki + kj)
    d_minus = (ri - rj) * (rj * Qi - ri * Qj) + 2 * (ri - rj) ** 2 * (ki * kj + Ri * Rj)
    d_minus /= np.where(same, 1.0, (ri - rj) ** 2 - free(ki - kj))
    limit = (2 * k * omega / cg + k**2 - R**2) / (1 - g * depth / cg**2)
    d_minus = np.where(same, limit, d_minus)
    slowness = np.where(same, 1 / cg, (ki - kj) / np.where(same, 1.0, wi - wj))

    u_sum = g**2 / (4 * wi * wj) * (ki + kj) / (wi + wj) * d_plus
    u_difference = g**2 / (4 * wi * wj) * slowness * d_minus
    e_sum = ((d_plus - (ki * kj - Ri * Rj)) / (ri * rj) + Ri + Rj) / 4
    e_difference = ((d_minus - (ki * kj + Ri * Rj)) / (ri * rj) + Ri + Rj) / 4
    factor = difference_sign * np.where(same & zero_diagonal, 0.0, 1.0)
    return Transfer(
        omega=omega,
        k=k,
        depth=depth,
        elevation=Coefficients(np.ones_like(omega), e_sum, factor * e_difference),
        surface_velocity=Coefficients(g * k / omega, u_sum, factor * u_difference),
    )
