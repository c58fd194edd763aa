"""Joint models of Hs and period, and their IFORM and ISORM contours.

Hs has a Weibull distribution of some kind, and the period is log-normal given Hs.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, least_squares, minimize_scalar
from scipy.special import gamma, ndtr, ndtri

from crestline.core.arrays import Floats
from crestline.linear.dispersion import GRAVITY

Curve = Callable[[Floats], Floats]

_BIN, _FEWEST_IN_BIN = 0.5, 50
_FEWEST_BINS, _FEWEST_NARROW_BINS = 4, 8


class TooFewSeas(ValueError):
    """The records do not fill enough classes of Hs to show how the period depends on it."""


@dataclass(frozen=True)
class JointModel:
    """F(h) = (1 − exp(−((h − location)/scale)^shape))^power; and ln T's mean and deviation."""

    scale: float
    shape: float
    mean: Curve
    deviation: Curve
    location: float = 0.0
    power: float = 1.0

    def hs_exceeded_by(self, share: Floats) -> Floats:
        hazard = -np.log(-np.expm1(np.log1p(-share) / self.power))
        return self.location + self.scale * hazard ** (1 / self.shape)

    def contour(self, beta: float, points: int) -> tuple[Floats, Floats]:
        """Hs and period on a circle of this radius in normal space, from the top onwards."""
        theta = 2 * np.pi * np.arange(points) / points
        hs = np.maximum(self.hs_exceeded_by(ndtr(-beta * np.cos(theta)).clip(max=1 - 1e-16)), 0)
        # A fitted curve may have a pole at zero.
        at = np.maximum(hs, 1e-3)
        return hs, np.exp(self.mean(at) + self.deviation(at) * beta * np.sin(theta))


def radius(method: str, share: float) -> float:
    """β for this share of the sea states: beyond a tangent for "iform", outside for "isorm"."""
    return float(-ndtri(share) if method == "iform" else np.sqrt(-2 * np.log(share)))


def fit_dnv(hs: Floats, period: Floats) -> JointModel:
    """As DNV-RP-C205: a Weibull of three parameters, here by moments."""

    def moments(shape: float) -> tuple[float, float, float]:
        g1, g2, g3 = gamma(1 + np.arange(1, 4) / shape)
        return g1, np.sqrt(g2 - g1**2), (g3 - 3 * g1 * g2 + 2 * g1**3) / (g2 - g1**2) ** 1.5

    bins = _binned(hs, period)
    x = (hs - hs.mean()) / hs.std()
    skewness = np.clip((x * x * x).mean(), -0.8, 50)
    shape = brentq(lambda k: moments(k)[2] - skewness, 0.2, 50)
    mean, deviation, _ = moments(shape)
    scale = hs.std() / deviation
    return JointModel(
        scale,
        shape,
        _curve(lambda h, a, b, c: a + b * h**c, bins[0], bins[1], [1, 1, 0.5], -np.inf),
        _curve(
            lambda h, a, b, c: a + b * np.exp(c * h), bins[0], bins[2], [0.1, 0.1, -0.3], -np.inf
        ),
        location=hs.mean() - scale * mean,
    )


def fit_haselsteiner(hs: Floats, period: Floats) -> JointModel:
    """As Haselsteiner et al. (2020): an exponentiated Weibull, by least squares weighted by h²."""
    bins, h = _binned(hs, period), np.sort(hs)
    log_p, y, weight = np.log((np.arange(h.size) + 0.5) / h.size), np.log(h), h**2 / (h @ h)

    def line(log_power: float) -> tuple[float, float, float]:
        x = np.log(np.maximum(-np.log1p(-np.exp(log_p / np.exp(log_power))), 1e-300))
        centred = x - weight @ x
        slope = (weight * centred) @ y / (weight @ centred**2)
        error = weight @ (h - np.exp(weight @ y + slope * centred)) ** 2
        return np.exp(weight @ y - slope * (weight @ x)), 1 / slope, error

    best = minimize_scalar(lambda x: line(x)[2], bounds=(-2.5, 7), options={"xatol": 1e-4}).x
    return JointModel(
        *line(best)[:2],
        _curve(lambda h, a, b: np.log(a + b * np.sqrt(h / GRAVITY)), bins[0], bins[1], [3, 6], 0),
        _curve(lambda h, a, b, c: a + b / (1 + c * h), bins[0], bins[2], [0.1, 0.2, 0.5], 0),
        power=np.exp(best),
    )


FITS = {"dnv": fit_dnv, "haselsteiner": fit_haselsteiner}


def _binned(hs: Floats, period: Floats) -> Floats:
    """The Hs, and the mean and deviation of ln T, of each class of Hs that is well filled."""
    y = np.log(period)
    # A sheltered site needs narrower classes.
    for width in _BIN / 2 ** np.arange(6):
        own = (hs / width).astype(int)
        count = np.bincount(own)
        full = np.flatnonzero(count >= _FEWEST_IN_BIN)
        if full.size >= (_FEWEST_BINS if width == _BIN else _FEWEST_NARROW_BINS):
            h, mean, square = (np.bincount(own, x)[full] / count[full] for x in (hs, y, y * y))
            # The published fits take the centres, although a class's seas lie below its centre.
            at = width * (full + 0.5) if width == _BIN else h
            return np.array([at, mean, np.sqrt(np.maximum(square - mean**2, 0))])
    raise TooFewSeas


def _curve(
    form: Callable[..., Floats], h: Floats, y: Floats, start: list[float], last: float
) -> Curve:
    """By least squares. No parameter is negative, except that the last may go down to `last`."""
    lowest = [0] * (len(start) - 1) + [last]
    best = least_squares(lambda p: form(h, *p) - y, start, bounds=(lowest, np.inf)).x
    return lambda at: form(at, *best)
