"""A spectrum by frequency and direction, from its density and moments."""

import numpy as np

from crestline.core.arrays import Complexes, Floats
from crestline.linear.entropy import mem, mem2
from crestline.records.directional.settings import Directional

RECORDS_AT_ONCE = 128


def directions_of(settings: Directional) -> Floats:
    return np.arange(settings.directions) * 360 / settings.directions


def from_moments(density: Floats, moments: Complexes, settings: Directional) -> Floats:
    """In m²/Hz/degree, by record, frequency and direction. NaN in a record with no moments.

    A bin that lacks its moments is spread evenly, so that the variance is kept. One that lacks only
    c2 gets that of a wrapped normal distribution.
    """
    has_any = np.isfinite(moments[0]).any(axis=-1, keepdims=True)
    c1 = np.where(has_any, np.nan_to_num(moments[0]), np.nan)
    c2 = np.where(np.isfinite(moments).all(axis=0), moments[1], c1**2 * np.abs(c1) ** 2)
    method = mem if settings.method == "mem" else mem2
    spreading = method(c1, c2, np.radians(directions_of(settings)))
    spreading *= density[..., None] * np.pi / 180
    return spreading
