"""Sea states counted in classes of height, period, direction and month. −1 is no class."""

from typing import Any

import numpy as np

from crestline.core.arrays import Floats, Ints

STATISTICS = {"mean": "Mean", "p50": "Median", "p90": "90%", "p99": "99%", "max": "Highest"}
_QUANTILES = (0.5, 0.9, 0.99)


def class_of(values: Floats, step: float) -> Ints:
    """A class includes its lower edge, also where binary fractions put 0.3 just below 3 × 0.1."""
    return np.nan_to_num(np.floor((values.astype(float) / step).round(4)), nan=-1).astype(int)


def sector_of(direction: Floats, sectors: int) -> Ints:
    """The first is centred on north, and each includes its anticlockwise edge."""
    own = class_of(direction % 360 + 180 / sectors, 360 / sectors)
    return np.where(own < 0, -1, own % sectors)


def counted(classes: list[Ints], shape: list[int], weights: Floats | None = None) -> Any:
    """The number or the weight of the records in each cell, of those that have every class."""
    known = np.all([own >= 0 for own in classes], axis=0)
    cell = np.ravel_multi_index([own[known] for own in classes], shape)
    total = np.bincount(cell, None if weights is None else weights[known], int(np.prod(shape)))
    return total.reshape(shape)


def exceeded(time: Floats) -> Floats:
    """From the time in each class of the last axis, the share at or above its lower edge."""
    above = time[..., ::-1].cumsum(axis=-1)[..., ::-1]
    return above / np.where(above[..., :1] > 0, above[..., :1], np.nan)


def statistics_of(hs: Floats, time: Floats) -> Floats:
    """Those of `STATISTICS`, with each record weighted by the time that it stands for."""
    if not time.sum() > 0:
        return np.full(len(STATISTICS), np.nan)
    quantiles = np.quantile(hs, _QUANTILES, weights=time, method="inverted_cdf")
    return np.array([np.average(hs, weights=time), *quantiles, hs.max()])
