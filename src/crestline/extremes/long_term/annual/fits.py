"""Distributions of annual maxima. Each gives the height with a yearly chance of being exceeded."""

import math

import numpy as np
from scipy.special import gammainccinv, gammaincinv, ndtri

from crestline.core.arrays import Floats


def gumbel(maxima: Floats, chance: Floats) -> Floats:
    """By maximum likelihood."""
    x, low, high = maxima - maxima.min(), 0.0, float(np.ptp(maxima))
    for _ in range(50):
        scale = (low + high) / 2
        weight = np.exp(-x / scale)
        is_short = scale < x.mean() - weight @ x / weight.sum()
        low, high = (scale, high) if is_short else (low, scale)
    return maxima.min() - scale * (np.log(weight.mean()) + np.log(-np.log1p(-chance)))


def pearson3(maxima: Floats, chance: Floats, skew_ratio: float | None = None) -> Floats:
    """By moments. `skew_ratio` fixes the skewness over the coefficient of variation."""
    n, mean, deviation = maxima.size, maxima.mean(), maxima.std(ddof=1)
    skewness = n / ((n - 1) * (n - 2)) * (((maxima - mean) / deviation) ** 3).sum()
    if skew_ratio is not None:
        skewness = skew_ratio * deviation / mean
    if abs(skewness) < 1e-4:
        return mean - deviation * ndtri(chance)
    shape, inverse = 4 / skewness**2, gammainccinv if skewness > 0 else gammaincinv
    return mean + deviation * skewness / 2 * (inverse(shape, chance) - shape)


def gev(maxima: Floats, chance: Floats) -> Floats:
    """By L-moments, since the likelihood of a few decades often has no sound peak."""
    x, n, i = np.sort(maxima), maxima.size, np.arange(maxima.size)
    b0, b1, b2 = x.mean(), (x * i).mean() / (n - 1), (x * i * (i - 1)).mean() / ((n - 1) * (n - 2))
    l2, l3 = 2 * b1 - b0, 6 * b2 - 6 * b1 + b0
    # Positive k is a bounded tail. The odd digit keeps it off zero.
    ks = np.linspace(5, -0.990001, 6000)
    k = float(np.interp(l3 / l2, 2 * (1 - 3**-ks) / (1 - 2**-ks) - 3, ks))
    scale = l2 * k / ((1 - 2**-k) * math.gamma(1 + k))
    return b0 + scale / k * (math.gamma(1 + k) - (-np.log1p(-chance)) ** k)
