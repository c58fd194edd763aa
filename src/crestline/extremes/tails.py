"""Distributions of excesses over a threshold: the most likely one, and those that are plausible."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from crestline.core.arrays import Floats, Ints

_GRID, _COARSE_GRID = 61, 37
_ZOOMS = 6


@dataclass(frozen=True)
class Family:
    """The hazard −ln P(X > x) as a function of x/scale and a shape, with its slope and inverse."""

    hazard: Callable[[Floats, Floats], Floats]
    log_slope: Callable[[Floats, Floats], Floats]
    inverse: Callable[[Floats, Floats], Floats]
    shapes: tuple[float, float]


def _log_pareto(x: Floats, shape: Floats) -> Floats:
    return np.log(np.maximum(1 + shape * x, 1e-300))


def _weibull(shapes: tuple[float, float]) -> Family:
    return Family(
        hazard=lambda x, k: x**k,
        log_slope=lambda x, k: np.log(k) + (k - 1) * np.log(x),
        inverse=lambda y, k: y ** (1 / k),
        shapes=shapes,
    )


TAILS = {
    # Below −0.6 the likelihood would end the tail at the largest storm, and from 0.5 the variance
    # is infinite. The odd digit keeps a shape of exactly zero off the grid.
    "generalised_pareto": Family(
        hazard=lambda x, xi: _log_pareto(x, xi) / xi,
        log_slope=lambda x, xi: -_log_pareto(x, xi),
        inverse=lambda y, xi: np.expm1(xi * y) / xi,
        shapes=(-0.6, 0.5000001),
    ),
    "weibull": _weibull((0.4, 3.0)),
    "exponential": _weibull((1.0, 1.0)),
}


@dataclass(frozen=True)
class Tail:
    """Several fits. Arguments broadcast against the parameters, so the fits are the last axis."""

    family: Family
    scale: Floats
    shape: Floats

    def exceedance(self, excess: Floats) -> Floats:
        return np.exp(-self.family.hazard(np.maximum(excess, 0) / self.scale, self.shape))

    def exceeded_by(self, share: Floats) -> Floats:
        """The excess that this share of the storms passes. NaN for a share above one."""
        hazard = -np.log(np.where(share <= 1, share, np.nan))
        return self.scale * self.family.inverse(hazard, self.shape)


def fit_tail(kind: str, excess: Floats, draws: int, random: np.random.Generator) -> Tail:
    """The maximum-likelihood fit first, and then `draws` in proportion to their likelihood.

    The draws are even in the shape and in the logarithm of the scale. Their spread gives
    intervals that hold their level, where resampling the storms falls short on the high side:
    no resample has a storm above the largest that was seen.
    """
    family = TAILS[kind]
    _, wide, *_, (shape, log_scale, table) = _likelihoods(family, excess, _GRID, _ZOOMS)
    i, j = np.unravel_index(table.argmax(), table.shape)
    shape, log_scale = np.column_stack([(shape[i], log_scale[j]), _drawn(*wide, draws, random)])
    return Tail(family, np.exp(log_scale), shape)


def plausible_tails(
    kind: str, excess: Floats, draws: int, random: np.random.Generator
) -> tuple[Tail, float]:
    """Draws as those of `fit_tail`, with no best fit; and Akaike's criterion of the family."""
    family = TAILS[kind]
    _, wide = _likelihoods(family, excess, _COARSE_GRID, 2)
    shape, log_scale = _drawn(*wide, draws, random)
    parameters = len(set(family.shapes))
    return Tail(family, np.exp(log_scale), shape), 2 * (parameters - float(wide[2].max()))


def likeliest_pareto(excess: Floats, shapes: tuple[float, float]) -> Tail:
    """The maximum-likelihood Pareto tail alone, quickly, with its shape held within a range.

    For a given shape over scale, the likeliest shape has a closed form, so one search is enough.
    """
    # 1 + slope × the largest excess is exp(t), which keeps every excess inside the tail.
    low, high = -12.0, 8.0001
    for _ in range(_ZOOMS):
        t = np.linspace(low, high, _COARSE_GRID)
        slope = np.expm1(t) / excess.max()
        mean_log = np.log1p(slope[:, None] * excess).mean(axis=1)
        shape = mean_log.clip(*shapes)
        best = (np.log(slope / shape) - (1 + 1 / shape) * mean_log).argmax()
        low, high = t[max(best - 1, 0)], t[min(best + 1, t.size - 1)]
    return Tail(TAILS["generalised_pareto"], (shape / slope)[[best]], shape[[best]])


def _likelihoods(
    family: Family, excess: Floats, size: int, zooms: int
) -> Iterator[tuple[Floats, Floats, Floats]]:
    """Ever closer grids of the shape and the scale's logarithm, with the log-likelihood on them."""
    shapes, log_scales = family.shapes, (np.log(excess.mean()) - 3, np.log(excess.mean()) + 2)
    for zoom in range(zooms):
        shape, log_scale = np.linspace(*shapes, size), np.linspace(*log_scales, size)
        x, (distinct, row) = excess[:, None] / np.exp(log_scale), np.unique_inverse(shape)
        table = np.array([_log_density(family, x, s).sum(axis=0) for s in distinct])[row]
        table -= excess.size * log_scale
        yield shape, log_scale, table
        # First close in on all that is plausible, and then on the peak.
        rows, columns = np.nonzero(table - table.max() > -12 / 100**zoom)
        shapes, log_scales = _around(shape, rows), _around(log_scale, columns)


def with_likely_estimates(tail: Tail, count: int) -> Tail:
    """The fits, and four more whose mean and covariance are those of estimates of the first.

    The mean of any result over those four, less its value for the first, is the bias that maximum
    likelihood gives it from `count` excesses, to order 1/n. A Pareto tail comes out too short,
    which is the unsafe side. The parameters' bias is from Giles, Feng and Godwin (2016); their
    formula fails as the shape nears −1/3, so it is held from −0.2. Other tails get no bias.
    """
    offsets = np.zeros((2, 4))
    if tail.family is TAILS["generalised_pareto"]:
        xi, n = max(tail.shape[0], -0.2), max(count, 30)
        bias = np.c_[[3 + 5 * xi + 4 * xi**2, -(1 + xi) * (3 + xi)]] / (n * (1 + 3 * xi))
        spread = np.linalg.cholesky(2 * (1 + xi) / n * np.array([[2, -1], [-1, 1 + xi]]))
        offsets = bias + np.hstack([spread, -spread])
    scale, shape = tail.scale[0] * (1 + offsets[0]), tail.shape[0] + offsets[1]
    return Tail(tail.family, np.append(tail.scale, scale), np.append(tail.shape, shape))


def _log_density(family: Family, x: Floats, shape: Floats) -> Floats:
    return family.log_slope(x, shape) - family.hazard(x, shape)


def _around(axis: Floats, kept: Ints) -> tuple[float, float]:
    return axis[max(kept.min() - 2, 0)], axis[min(kept.max() + 2, axis.size - 1)]


def _drawn(
    shape: Floats, log_scale: Floats, table: Floats, draws: int, random: np.random.Generator
) -> Floats:
    weight = np.exp(table - table.max())
    cell = random.choice(weight.size, draws, p=weight.ravel() / weight.sum())
    i, j = np.unravel_index(cell, weight.shape)
    return np.array([shape[i], log_scale[j]])
