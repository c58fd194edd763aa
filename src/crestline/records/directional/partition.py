"""Wave systems: the basins of a directional spectrum (Hanson and Phillips 2001)."""

from dataclasses import dataclass

import numpy as np

from crestline.core.arrays import Bools, Complexes, Floats, Ints
from crestline.core.compiled import compiled
from crestline.linear.dispersion import wavenumber

SYSTEMS = 5
WIND = ("wind_speed", "wind_direction", "model_depth")
"""The columns of the wind, as the table of records names them."""
_HIGH_SADDLE = 0.9
"""Two peaks are one system if the saddle between them is over this share of the lower."""
_BLUR_SHARE, _BLUR_DEGREES = 0.1, 8.0
"""The standard deviations of the smoothing: as a share of the frequency, and in direction."""
_WAVE_AGE, _FORCED_SHARE = 1.7, 1 / 3


@dataclass(frozen=True)
class Partition:
    """By record, system and frequency. One more system, the last, holds all smaller ones."""

    variance: Floats
    moment: Complexes
    """The variance times c1."""
    has_wind: Bools
    """In these records the first system is all the wind sea. The others are in order of size."""


def partition(
    efth: Floats,
    frequency_hz: Floats,
    width_hz: Floats,
    direction: Floats,
    wind: Floats | None = None,
    *,
    smooth: bool,
) -> Partition:
    """Split spectra per hertz and degree, on rising frequencies and an even circle of directions.

    `wind` has each record's speed at 10 m, the direction that it comes from, and the depth, which
    is deep if NaN. `smooth` finds the basins in a smoothed copy, as a measured spectrum needs.
    """
    is_known = np.isfinite(efth).all(axis=(1, 2))
    efth = np.ascontiguousarray(np.nan_to_num(efth), float)
    basins = np.empty(efth.shape, np.int32)
    _find_basins(_smoothed(efth, frequency_hz, width_hz) if smooth else efth, basins)

    wind = np.full((len(efth), 3), np.nan) if wind is None else wind
    has_wind = np.isfinite(wind[:, 0] + wind[:, 1])
    theta, omega = np.radians(direction), 2 * np.pi * frequency_hz
    push = _WAVE_AGE * wind[:, :1] * np.cos(theta - np.radians(wind[:, 1:2]))
    celerity = omega / wavenumber(omega, np.where(wind[:, 2:] > 0, wind[:, 2:], np.inf))
    sums = np.zeros((len(efth), SYSTEMS + 1, frequency_hz.size, 3))
    harmonics = np.array([np.cos(theta), np.sin(theta)])
    _sum_systems(efth, basins, width_hz * 360 / theta.size, harmonics, push, celerity, sums)
    sums[~is_known] = np.nan
    return Partition(sums[..., 0], sums[..., 1] + 1j * sums[..., 2], has_wind)


def _smoothed(efth: Floats, frequency: Floats, width: Floats) -> Floats:
    """Swell is narrow and a wind sea wide, so the smoothing grows with the frequency."""
    bands = np.exp(-0.5 * (np.log(frequency / frequency[:, None]) / _BLUR_SHARE) ** 2) * width
    steps = np.arange(count := efth.shape[2])
    apart = np.minimum(steps, count - steps)[steps - steps[:, None]] * 360 / count
    # Far weights are zero, and not merely so tiny that arithmetic on them is slow.
    around = np.exp(-0.5 * (apart / _BLUR_DEGREES) ** 2).round(9)
    return (bands / bands.sum(axis=1, keepdims=True)).round(9) @ (efth @ around)


@compiled
def _find_basins(height: Floats, basins: Ints) -> None:
    """Give each bin the flat index of the summit to which steepest ascent leads it."""
    _, bands, count = height.shape
    size = bands * count
    saddles, sides = np.empty(4 * size), np.empty((4 * size, 2), np.int32)
    for row in range(len(height)):
        h, up = height[row].ravel(), basins[row].ravel()
        for i in range(bands):
            for j in range(count):
                best = i * count + j
                around = ((j or count) - 1, j, j + 1 if j + 1 < count else 0)
                for band in range(max(i - 1, 0), min(i + 2, bands)):
                    for turn in around:
                        other = band * count + turn
                        if h[other] > h[best] or (h[other] == h[best] and other > best):
                            best = other
                up[i * count + j] = best
        for k in range(size):
            while up[k] != up[up[k]]:
                up[k] = up[up[k]]

        found = 0
        for i in range(bands):
            for j in range(count):
                k, after = i * count + j, i * count + (j + 1 if j + 1 < count else 0)
                for other in (after, after + count, k + count, (i + 1) * count + (j or count) - 1):
                    if other < size and up[other] != up[k]:
                        saddle = min(h[k], h[other])
                        if saddle > _HIGH_SADDLE * min(h[up[k]], h[up[other]]):
                            saddles[found], sides[found, 0], sides[found, 1] = saddle, k, other
                            found += 1
        for edge in np.argsort(-saddles[:found], kind="mergesort"):
            low, high = sides[edge, 0], sides[edge, 1]
            while up[low] != low:
                low = up[low]
            while up[high] != high:
                high = up[high]
            if h[low] > h[high]:
                low, high = high, low
            if saddles[edge] > _HIGH_SADDLE * h[low]:
                up[low] = high
        for k in range(size):
            while up[k] != up[up[k]]:
                up[k] = up[up[k]]


@compiled
def _sum_systems(
    efth: Floats,
    basins: Ints,
    area: Floats,
    harmonics: Floats,
    push: Floats,
    celerity: Floats,
    sums: Floats,
) -> None:
    """A basin is wind sea if enough of it is slower than the wind that pushes it."""
    _, bands, count = efth.shape
    total, forced = np.empty(bands * count), np.empty(bands * count)
    system = np.empty(bands * count, np.int64)
    for row in range(len(efth)):
        total[:], forced[:], system[:] = 0.0, 0.0, SYSTEMS
        for i in range(bands):
            for j in range(count):
                variance = efth[row, i, j] * area[i]
                total[basins[row, i, j]] += variance
                if push[row, j] > celerity[row, i]:
                    forced[basins[row, i, j]] += variance
        summits = np.flatnonzero(total)
        free = 0 if np.isnan(push[row, 0]) else 1
        for summit in summits[np.argsort(-total[summits], kind="mergesort")]:
            if forced[summit] > _FORCED_SHARE * total[summit]:
                system[summit] = 0
            else:
                system[summit], free = min(free, SYSTEMS), free + 1
        for i in range(bands):
            for j in range(count):
                variance, own = efth[row, i, j] * area[i], system[basins[row, i, j]]
                sums[row, own, i, 0] += variance
                sums[row, own, i, 1] += variance * harmonics[0, j]
                sums[row, own, i, 2] += variance * harmonics[1, j]
