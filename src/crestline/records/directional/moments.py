"""The first two circular moments of direction at each frequency, and what follows from them.

cn = an + i bn is the mean of exp(inθ), where θ is the direction that waves come from, clockwise
from north. Arrays of moments have c1 and c2 along their first axis.
"""

import numpy as np

from crestline.core.arrays import Complexes, Floats
from crestline.records.common.blocks import ratio
from crestline.records.common.variables import Columns


def buoy_moments(cross: Complexes) -> tuple[Complexes, Floats]:
    """c1 and c2, and the horizontal over the vertical amplitude (Longuet-Higgins et al. 1963).

    `cross` has the cross-spectra of up, north and east along its first two axes.
    """
    zz, nn, ee = (cross[i, i].real for i in range(3))
    level = nn + ee
    with np.errstate(invalid="ignore", divide="ignore"):
        c1 = (cross[0, 1].imag + 1j * cross[0, 2].imag) / np.sqrt(zz * level)
        c2 = (nn - ee + 2j * cross[1, 2].real) / level
    return np.array([c1, c2]), np.sqrt(ratio(level, zz))


def bulk_moment(moment: Complexes, variance: Floats) -> Complexes:
    """The mean over the last axis, weighted by each bin's variance. Bins with none are left out."""
    weight = np.where(np.isfinite(moment) & (variance > 0), variance, 0)
    return (np.nan_to_num(moment) * weight).sum(axis=-1) * ratio(np.ones(1), weight.sum(axis=-1))


def direction_of(c1: Complexes) -> Floats:
    """In degrees from 0 up to 360. Waves that come equally from all sides have none."""
    return np.where(np.abs(c1) > 1e-9, np.angle(c1, deg=True) % 360 % 360, np.nan)


def spread_of(c1: Complexes) -> Floats:
    """In degrees (Kuik et al. 1988)."""
    return np.degrees(np.sqrt(2 * np.maximum(1 - np.abs(c1), 0)))


def directional_parameters(c1: Complexes, density: Floats, width_hz: Floats) -> Columns:
    """Of spectra that are cut to the band, with a row per record."""
    at_peak = c1[np.arange(len(c1)), np.nan_to_num(density).argmax(axis=1)]
    mean = bulk_moment(c1, density * width_hz)
    at_peak = np.where(np.isnan(mean), np.nan, at_peak)
    return {
        "direction": direction_of(at_peak),
        "mean_direction": direction_of(mean),
        "directional_spread": spread_of(mean),
        "peak_spread": spread_of(at_peak),
    }
