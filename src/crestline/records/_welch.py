"""Welch's spectral estimate, for a block of records at once."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from crestline._arrays import Bools, Floats, Ints
from crestline.records._blocks import ratio


@dataclass(frozen=True)
class Estimate:
    frequency_hz: Floats
    density: Floats
    """One-sided, in m²/Hz, a row per record. NaN where no segment is free of gaps."""
    dof: Floats


def welch(
    surface: Floats, valid: Bools, length: Ints, time_step: float, segment_seconds: float
) -> Estimate:
    """Average the periodograms of half-overlapping Hann segments that hold no gap.

    Segments keep their own means, so slow drift shows in the lowest two bins and can be tested
    for. A record shorter than a segment is one segment, padded to the same frequencies.
    """
    size = max(round(segment_seconds / time_step), 4)
    frequency = np.fft.rfftfreq(size, time_step)
    density = np.full((len(surface), frequency.size), np.nan)
    dof = np.full(len(surface), np.nan)
    if surface.shape[1] >= size:
        density, dof = _averaged(surface, valid, size, size)
    for i in np.flatnonzero((length < size) & (length >= 4)):
        row = (slice(i, i + 1), slice(length[i]))
        density[row[0]], dof[row[0]] = _averaged(surface[row], valid[row], length[i], size)
    density *= 2 * time_step
    density[:, 0] /= 2
    if size % 2 == 0:
        density[:, -1] /= 2
    return Estimate(frequency, density, dof)


def _averaged(surface: Floats, valid: Bools, size: int, padded: int) -> tuple[Floats, Floats]:
    hop = size - size // 2
    window = np.sin(np.pi * np.arange(size) / size) ** 2
    window /= np.sqrt(window @ window)
    whole = np.asarray(sliding_window_view(valid, size, axis=1)[:, ::hop].all(axis=2))
    segments = sliding_window_view(surface, size, axis=1)[:, ::hop] * window
    segments[~whole] = 0
    parts = np.fft.rfft(segments, padded).view(float)
    squares = np.einsum("rsf,rsf->rf", parts, parts)

    # Overlapping neighbours are correlated, and count for less than two (Welch 1967).
    count = whole.sum(axis=1)
    neighbours = (whole[:, 1:] & whole[:, :-1]).sum(axis=1)
    correlation = (window[hop:] @ window[:-hop]) ** 2
    dof = ratio(2 * count**2, count + 2 * correlation * neighbours)
    return ratio(squares[:, ::2] + squares[:, 1::2], count[:, None]), dof
