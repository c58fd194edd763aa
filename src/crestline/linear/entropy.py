"""Distributions of direction from their first two moments, by maximum entropy.

A moment cn = an + i bn is the mean of exp(inθ). Nothing here depends on where θ counts from, or
on which way it turns, as long as the moments and the grid agree.
"""

import numpy as np
from numpy.typing import ArrayLike

from crestline.core.arrays import Bools, Complexes, Floats, Ints
from crestline.core.compiled import fused

_MARGIN = 1e-6
"""How far inside the realisable set moments are put, as a share of its size."""
_BLURS = (0.0, 0.15, 0.3, 0.45, 0.6, 1.0, 2.0, 4.0)
"""In steps of the grid: the smoothings that are tried in turn, until the grid can hold the peak."""
_RIDGE = 1e-13
_TOLERANCE = 1e-6
_MOST_STEPS = 100
_LEAST_PRIOR = 1e-12


def is_realisable(c1: ArrayLike, c2: ArrayLike) -> Bools:
    """Whether some distribution with a density has these moments. False for NaN."""
    first, second = np.asarray(c1, complex), np.asarray(c2, complex)
    return np.abs(second - first**2) < 1 - np.abs(first) ** 2


def made_realisable(c1: ArrayLike, c2: ArrayLike) -> tuple[Complexes, Complexes]:
    """The moments, with c2 moved as little as is needed. c1 changes only if it reaches 1."""
    first, second = np.asarray(c1, complex), np.asarray(c2, complex)
    first = first * ((1 - _MARGIN) / np.maximum(np.abs(first), 1 - _MARGIN))
    radius, offset = (1 - _MARGIN) * (1 - np.abs(first) ** 2), second - first**2
    return first, first**2 + offset * (radius / np.maximum(np.abs(offset), radius))


def circular_moments(spreading: Floats, theta: Floats) -> tuple[Complexes, Complexes]:
    """c1 and c2 of densities, in any unit, whose last axis is the even grid `theta` in radians."""
    total = spreading.sum(axis=-1)
    scale = 1 / np.where(total > 0, total, np.nan)
    first, second = (spreading @ np.exp(1j * n * theta) * scale for n in (1, 2))
    return first, second


def mem2(c1: ArrayLike, c2: ArrayLike, theta: Floats) -> Floats:
    """D per radian with the greatest Shannon entropy (Kobune and Hashimoto 1986; Kim et al. 1994).

    `theta` is an even grid round the whole circle, in radians, and becomes the last axis. Sums
    over it return the moments to 1e-6. A peak that is too narrow for the grid is widened, by about
    half a step, and keeps its direction. Moments that are not realisable are first made so, and
    NaN gives NaN.
    """
    return _with_moments(*made_realisable(c1, c2), theta, burg=False)


def mem(c1: ArrayLike, c2: ArrayLike, theta: Floats) -> Floats:
    """D per radian with the greatest Burg entropy (Lygre and Krogstad 1986). Otherwise as `mem2`.

    Its peaks can be far narrower than a bin, so it is integrated over each. That moves variance
    to the bins' centres, and the least change that restores the moments is then made.
    """
    return _with_moments(*made_realisable(c1, c2), theta, burg=True)


def _burg_shares(c1: Complexes, c2: Complexes, theta: Floats) -> Floats:
    """The moments of this distribution are cn = A pⁿ + (1 − A) qⁿ, so its integral is closed."""
    phi1 = (c1 - c2 * c1.conj()) / (1 - np.abs(c1) ** 2)
    phi2 = c2 - c1 * phi1
    gap = np.sqrt(phi1**2 + 4 * phi2)
    gap = np.where(np.abs(gap) < 1e-7, 1e-7, gap)  # A double root.
    p, q = (phi1 + gap) / 2, (phi1 - gap) / 2
    a, half = (c1 - q) / gap, np.pi / theta.size
    upper, lower = np.exp(-1j * (theta + half)), np.exp(-1j * (theta - half))
    of_p, of_q = (np.log((1 - root * upper) / (1 - root * lower)) for root in (p, q))
    return (half + (a * of_p + (1 - a) * of_q).imag) / np.pi


def _with_moments(c1: Complexes, c2: Complexes, theta: Floats, *, burg: bool) -> Floats:
    harmonics = np.array([f(n * theta) for n in (1, 2, 3, 4) for f in (np.cos, np.sin)])
    moments = np.column_stack([c1.ravel(), c2.ravel()])
    spreading = np.full((len(moments), theta.size), np.nan)
    rows = np.flatnonzero(np.isfinite(c1 + c2))
    for blur in _BLURS:
        if not rows.size:
            break
        # The moments of the same distribution, smoothed by a wrapped normal one.
        targets = moments[rows] * np.exp(-2 * (np.pi * blur / theta.size * np.array([1, 2])) ** 2)
        prior = np.ones((1, theta.size))
        if burg:
            prior = np.maximum(_burg_shares(targets[:, :1], targets[:, 1:], theta), _LEAST_PRIOR)
        rows = rows[~_newton(targets.view(float), rows, harmonics, np.log(prior), spreading)]
    return spreading.reshape(*c1.shape, theta.size)


@fused
def _newton(
    targets: Floats, rows: Ints, harmonics: Floats, log_prior: Floats, out: Floats
) -> Bools:
    """Minimise the convex ln Σ prior exp(λ·(b − target)), and say in which rows that ended."""
    size, solved = harmonics.shape[1], np.zeros(rows.size, np.bool_)
    cos1, sin1, cos2, sin2 = harmonics[0], harmonics[1], harmonics[2], harmonics[3]
    cos3, sin3, cos4, sin4 = harmonics[4], harmonics[5], harmonics[6], harmonics[7]
    w = np.empty(size)
    for i, row in enumerate(rows):
        prior = log_prior[min(i, len(log_prior) - 1)]
        t1, t2, t3, t4 = targets[i, 0], targets[i, 1], targets[i, 2], targets[i, 3]
        l1 = l2 = l3 = l4 = d1 = d2 = d3 = d4 = 0.0
        best, floor = 1e300, prior.min()
        for _ in range(_MOST_STEPS):
            x1, x2, x3, x4 = l1 + d1, l2 + d2, l3 + d3, l4 + d4
            for j in range(size):
                w[j] = prior[j] + x1 * cos1[j] + x2 * sin1[j] + x3 * cos2[j] + x4 * sin2[j]
            top = w[0]
            for j in range(size):
                top = max(top, w[j])
            total = a1 = b1 = a2 = b2 = a3 = b3 = a4 = b4 = 0.0
            for j in range(size):
                # exp(x) as exp(x/256)²⁵⁶, which unlike the library's uses vector instructions.
                y = max(w[j] - top, -60.0) / 256
                e = 1 / 120 + y * (1 / 720 + y * (1 / 5040 + y / 40320))
                e = 1 + y * (1 + y * (1 / 2 + y * (1 / 6 + y * (1 / 24 + y * e))))
                for _ in range(8):
                    e *= e
                w[j], total = e, total + e
                a1, b1 = a1 + e * cos1[j], b1 + e * sin1[j]
                a2, b2 = a2 + e * cos2[j], b2 + e * sin2[j]
                a3, b3 = a3 + e * cos3[j], b3 + e * sin3[j]
                a4, b4 = a4 + e * cos4[j], b4 + e * sin4[j]
            value = np.log(total) + top - (x1 * t1 + x2 * t2 + x3 * t3 + x4 * t4)
            if value > best + 1e-10:
                d1, d2, d3, d4 = d1 / 2, d2 / 2, d3 / 2, d4 / 2
                continue
            if value < floor - 1e-6:  # Only moments that the grid cannot have lead so low.
                break
            l1, l2, l3, l4, best, s = x1, x2, x3, x4, value, 1 / total
            a1, b1, a2, b2 = a1 * s, b1 * s, a2 * s, b2 * s
            a3, b3, a4, b4 = a3 * s, b3 * s, a4 * s, b4 * s
            g1, g2, g3, g4 = t1 - a1, t2 - b1, t3 - a2, t4 - b2
            if max(abs(g1), abs(g2), abs(g3), abs(g4)) < _TOLERANCE:
                for j in range(size):
                    out[row, j] = w[j] * s * (size / (2 * np.pi))
                solved[i] = True
                break
            # The Hessian is the covariance of b, and the step follows from it by elimination.
            h11, h22 = (1 + a2) / 2 - a1 * a1 + _RIDGE, (1 - a2) / 2 - b1 * b1 + _RIDGE
            h33, h44 = (1 + a4) / 2 - a2 * a2 + _RIDGE, (1 - a4) / 2 - b2 * b2 + _RIDGE
            h12, h34 = b2 / 2 - a1 * b1, b4 / 2 - a2 * b2
            h13, h14 = (a1 + a3) / 2 - a1 * a2, (b1 + b3) / 2 - a1 * b2
            h23, h24 = (b3 - b1) / 2 - b1 * a2, (a1 - a3) / 2 - b1 * b2
            m2, m3, m4 = h12 / h11, h13 / h11, h14 / h11
            h22, h23, h24, g2 = h22 - m2 * h12, h23 - m2 * h13, h24 - m2 * h14, g2 - m2 * g1
            n3, n4 = h23 / h22, h24 / h22
            h33, h34 = h33 - m3 * h13 - n3 * h23, h34 - m3 * h14 - n3 * h24
            g3, p4 = g3 - m3 * g1 - n3 * g2, h34 / h33
            d4 = (g4 - m4 * g1 - n4 * g2 - p4 * g3) / (h44 - m4 * h14 - n4 * h24 - p4 * h34)
            d3 = g3 / h33 - p4 * d4
            d2 = g2 / h22 - n3 * d3 - n4 * d4
            d1 = g1 / h11 - m2 * d2 - m3 * d3 - m4 * d4
            # A longer step may land where all weight is in one bin, and the Hessian says nothing.
            reach = 4 + 2 * max(abs(l1), abs(l2), abs(l3), abs(l4))
            s = reach / max(abs(d1), abs(d2), abs(d3), abs(d4), reach)
            d1, d2, d3, d4 = d1 * s, d2 * s, d3 * s, d4 * s
    return solved
