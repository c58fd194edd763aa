"""Second-order quantities as quadratic forms in independent standard normals (Kac and Siegert).

With c exp(iψ) = p (x + iy) and p² the variance at a node, a quantity is h·v + vᵀFv, v = [x, y].
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats
from crestline.second_order.transfer import Coefficients, Transfer

QUANTITIES = ("elevation", "velocity", "acceleration")
CROSS_QUANTITIES = ("cross_velocity", "cross_acceleration")
"""They follow the others, in a sea whose waves do not all travel along the axis."""
STATISTICS = ("std", "skewness", "excess_kurtosis", "second_order_mean", "second_order_share")


@dataclass(frozen=True, eq=False)
class Form:
    """`scale` (h·v + vᵀFv), with F kept as its two blocks.

    An even form (cosines) has h on x and F = [[A, 0], [0, B]]. An odd one (sines) has h on y and
    F = [[0, A], [B, 0]], with B = Aᵀ.
    """

    scale: float
    h: Floats
    a: Floats
    b: Floats
    odd: bool

    def cumulants(self) -> tuple[float, float, float, float]:
        """κ1 to κ4 in units of `scale`, by traces."""
        h, a, b = self.h, self.a, self.b
        ah, aa = a @ h, a @ a.T
        k2 = h @ h + 2 * (np.vdot(a, a) + np.vdot(b, b))
        if self.odd:  # The eigenvalues come in ± pairs.
            return 0.0, k2, 0.0, 48 * (ah @ ah + 2 * np.vdot(aa, aa))
        bb = b @ b.T
        k3 = 6 * h @ ah + 8 * (np.vdot(aa, a) + np.vdot(bb, b))
        k4 = 48 * (ah @ ah + np.vdot(aa, aa) + np.vdot(bb, bb))
        return np.trace(a) + np.trace(b), k2, k3, k4

    def diagonalised(self) -> tuple[Floats, Floats]:
        """α and λ, in units of `scale`, such that the form is Σ α w + λ w², w standard normal."""
        if self.odd:
            # The eigenvalues are plus and minus the singular values of A.
            squares, vectors = np.linalg.eigh(self.b @ self.a)
            singular = np.sqrt(np.maximum(squares, 0.0))
            return np.tile(self.h @ vectors / 2**0.5, 2), np.append(singular, -singular)
        values, vectors = np.linalg.eigh(self.a)
        alpha = np.append(self.h @ vectors, np.zeros_like(self.h))
        return alpha, np.append(values, np.linalg.eigvalsh(self.b))

    def cumulants_by_eigenvalues(self) -> tuple[float, float, float, float]:
        alpha, lam = self.diagonalised()
        return (
            lam.sum(),
            np.sum(alpha**2 + 2 * lam**2),
            np.sum(6 * alpha**2 * lam + 8 * lam**3),
            48 * np.sum(alpha**2 * lam**2 + lam**4),
        )


def value_form(terms: Coefficients, variance: Floats) -> Form:
    """The form of the quantity that has these coefficients."""
    a, b = terms.difference + terms.sum, terms.difference - terms.sum
    return _weighted(terms.first, a, b, variance, odd=False)


def rate_form(terms: Coefficients, omega: Floats, variance: Floats) -> Form:
    """The form of its time derivative at a fixed point."""
    a = (omega[:, None] - omega) * terms.difference - (omega[:, None] + omega) * terms.sum
    return _weighted(-omega * terms.first, a, a.T, variance, odd=True)


def statistics(
    transfer: Transfer, variance: Floats, z: Floats, *, eigenvalues: bool = False
) -> Floats:
    """An array on (STATISTICS, QUANTITIES, z). The elevation is the same at every level."""
    rows = [standardised(form, eigenvalues) for form in forms(transfer, variance, z)]
    return by_quantity(rows, z.size).transpose(2, 0, 1)


def error_sizes(values: Floats) -> Floats:
    """Errors count relative to the std, and absolutely for skewness and kurtosis up to one."""
    return np.concatenate([values[:1], np.maximum(np.abs(values[1:3]), 1.0)])


def by_quantity(rows: ArrayLike, levels: int) -> Floats:
    """From a row for each of `forms` to (quantity, z, …)."""
    elevation, flow = np.split(np.asarray(rows), [1])
    flow = flow.reshape(levels, -1, *flow.shape[1:]).swapaxes(0, 1)
    return np.concatenate([np.repeat(elevation, levels, axis=0)[None], flow])


def forms(transfer: Transfer, variance: Floats, z: Floats) -> Iterator[Form]:
    """The elevation, then the velocity and the acceleration of each level in turn."""
    yield value_form(transfer.elevation, variance)
    for level in z:
        velocity = transfer.velocity(float(level))
        yield value_form(velocity, variance)
        yield rate_form(velocity, transfer.omega, variance)


def _weighted(first: Floats, a: Floats, b: Floats, variance: Floats, *, odd: bool) -> Form:
    p = np.sqrt(variance)
    pp = np.outer(p, p)
    parts = [p * first, pp * a, pp * b]
    # Far down, fourth powers would underflow, and subnormal numbers make products crawl.
    scale = max(float(np.abs(part).max()) for part in parts)
    for part in parts:
        part /= scale or 1.0
        part[np.abs(part) < 1e-40] = 0.0
    return Form(scale, parts[0], parts[1], parts[2], odd)


def standardised(form: Form, eigenvalues: bool = False) -> list[float]:
    if form.scale == 0:
        return [0.0, np.nan, np.nan, 0.0, np.nan]
    k1, k2, k3, k4 = form.cumulants_by_eigenvalues() if eigenvalues else form.cumulants()
    share = max(1 - float(form.h @ form.h) / k2, 0.0)
    return [form.scale * k2**0.5, k3 / k2**1.5, k4 / k2**2, form.scale * k1, share]
