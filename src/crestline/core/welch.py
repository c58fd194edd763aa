"""Welch's (1967) estimate of spectra and cross-spectra, for many series at once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from crestline.core.arrays import Bools, Complexes, Floats, Ints
from crestline.core.compiled import compiled

_LONGEST_BY_MATRIX = 1024
_VALUES_IN_CACHE = 2**14


@dataclass(frozen=True)
class Segmenting:
    """How series, a row each, are cut into windowed segments that overlap by half."""

    window: Floats
    time_step: float
    padded: int
    """The length of a segment's transform."""

    @property
    def hop(self) -> int:
        return self.window.size - self.window.size // 2

    @property
    def frequency_hz(self) -> Floats:
        return np.fft.rfftfreq(self.padded, self.time_step)

    @property
    def scale(self) -> Floats:
        """From the square of a transform to a one-sided density per hertz."""
        sides = np.where(2 * np.arange(self.padded // 2 + 1) % self.padded == 0, 1, 2)
        return sides * self.time_step / (self.window @ self.window)

    def whole(self, valid: Bools) -> Bools:
        """Which segments have no gap, by row and segment."""
        return self._cut(valid).all(axis=-1)

    def transforms(self, series: Floats, whole: Bools) -> Complexes:
        """By row, segment and frequency, less the means. Zero where a segment is not whole."""
        pieces = self._cut(series)
        pieces = (pieces - pieces.mean(axis=-1, keepdims=True)) * self.window
        pieces[..., ~whole, :] = 0
        return np.fft.rfft(pieces, self.padded)

    def dof(self, used: Bools) -> Floats:
        """The equivalent degrees of freedom of a mean over these segments. NaN if there is none."""
        # Overlapping neighbours are correlated, and count for less than two.
        window, hop = self.window, self.hop
        correlation = (window[hop:] @ window[:-hop] / (window @ window)) ** 2
        count, neighbours = _count(used), (used[..., 1:] & used[..., :-1]).sum(axis=-1)
        return 2 * count**2 / (count + 2 * correlation * neighbours)

    def _cut(self, series: Floats | Bools) -> Any:
        return sliding_window_view(series, self.window.size, axis=-1)[..., :: self.hop, :]


def cross_spectrum(first: Complexes, second: Complexes) -> Complexes:
    """The mean over the first axis of scaled transforms. The phase is the lead of `second`."""
    return (first.conj() * second).mean(axis=0)


@dataclass(frozen=True)
class SpectralEstimate:
    frequency_hz: Floats
    density: Floats
    """One-sided, in m²/Hz, a row per record. NaN where no segment is free of gaps."""
    dof: Floats


def welch(
    surface: Floats, valid: Bools, length: Ints, time_step: float, segment_seconds: float
) -> SpectralEstimate:
    """Average the periodograms of half-overlapping Hann segments that hold no gap.

    Segments keep their own means, so slow drift shows in the lowest two bins and can be tested
    for. A record shorter than a segment is one segment, padded to the same frequencies.
    """
    size = max(round(segment_seconds / time_step), 4)
    usual = Segmenting(_hann(size), time_step, size)
    density = np.full((len(surface), size // 2 + 1), np.nan)
    dof = np.full(len(surface), np.nan)
    if surface.shape[1] >= size:
        density, dof = _averaged(surface, valid, usual)
    for i in np.flatnonzero((length < size) & (length >= 4)):
        row, short = (slice(i, i + 1), slice(length[i])), replace(usual, window=_hann(length[i]))
        density[row[0]], dof[row[0]] = _averaged(surface[row], valid[row], short)
    return SpectralEstimate(usual.frequency_hz, density, dof)


def welch_matrix(
    series: Sequence[Floats],
    valid: Bools,
    length: Ints,
    time_step: float,
    segment_seconds: float,
    bins: Bools,
) -> Complexes:
    """The cross-spectra of several series, from the segments that `welch` takes.

    They are by first series, second series, row, and each of `bins`, which are consecutive and
    above zero. The phase is the lead of the second.
    """
    size = max(round(segment_seconds / time_step), 4)
    usual = Segmenting(_hann(size), time_step, size)
    cross = np.full((len(series), len(series), len(valid), bins.sum()), complex(np.nan, np.nan))
    if valid.shape[1] >= size:
        cross = _crossed(series, valid, usual, bins)
    for i in np.flatnonzero((length < size) & (length >= 4)):
        row, short = (slice(i, i + 1), slice(length[i])), replace(usual, window=_hann(length[i]))
        cross[:, :, row[0]] = _crossed([own[row] for own in series], valid[row], short, bins)
    return cross


def _crossed(
    series: Sequence[Floats], valid: Bools, segmenting: Segmenting, bins: Bools
) -> Complexes:
    whole, size = segmenting.whole(valid), segmenting.padded
    count, pairs = len(series), (whole.shape[1] + 1) // 2
    rows = max(1, _VALUES_IN_CACHE // (pairs * size))
    buffer = np.empty((count, rows, pairs, size), complex)
    total = np.zeros((len(valid), count, count, 2, bins.sum()))
    series, lowest = [np.ascontiguousarray(own, float) for own in series], int(bins.argmax())
    for first in range(0, len(valid), rows):
        part = slice(first, first + rows)
        for own, packed in zip(series, buffer[:, : len(valid) - first], strict=True):
            _pair(own[part], whole[part], segmenting.window, segmenting.hop, packed.view(float))
            np.fft.fft(packed, out=packed)
        _add_products(buffer, lowest, total[part])
    total *= segmenting.scale[bins] / _count(whole)[:, None, None, None, None]
    return np.moveaxis(total[:, :, :, 0] + 1j * total[:, :, :, 1], 0, 2)


@compiled
def _add_products(packed: Complexes, lowest: int, total: Floats) -> None:
    """As in `_power_by_fft`, two segments share a transform, and bins k and −k part them."""
    count, _, pairs, size = packed.shape
    bins = total.shape[-1]
    parts = np.empty((count, 4, bins))
    for row in range(len(total)):
        for pair in range(pairs):
            for a in range(count):
                x, own = packed[a, row, pair], parts[a]
                for k in range(bins):
                    plus, minus = x[np.uint64(lowest + k)], x[np.uint64(size - lowest - k)]
                    own[0, k], own[1, k] = plus.real, plus.imag
                    own[2, k], own[3, k] = minus.real, -minus.imag
            for a in range(count):
                for b in range(a, count):
                    p, q, real, imag = parts[a], parts[b], total[row, a, b, 0], total[row, a, b, 1]
                    for k in range(bins):
                        real[k] += (p[0, k] * q[0, k] + p[1, k] * q[1, k]) / 2
                        real[k] += (p[2, k] * q[2, k] + p[3, k] * q[3, k]) / 2
                        imag[k] += (p[0, k] * q[1, k] - p[1, k] * q[0, k]) / 2
                        imag[k] += (p[2, k] * q[3, k] - p[3, k] * q[2, k]) / 2
        for a in range(count):
            for b in range(a):
                for k in range(bins):
                    total[row, a, b, 0, k] = total[row, b, a, 0, k]
                    total[row, a, b, 1, k] = -total[row, b, a, 1, k]


def _averaged(surface: Floats, valid: Bools, segmenting: Segmenting) -> tuple[Floats, Floats]:
    size, whole = segmenting.window.size, segmenting.whole(valid)
    surface = np.ascontiguousarray(surface, float)
    if size == segmenting.padded <= _LONGEST_BY_MATRIX and _is_slow_for_fft(size):
        squares = _power_by_matrix(surface, whole, size, segmenting.hop)
    else:
        squares = _power_by_fft(surface, whole, segmenting)
    return squares * segmenting.scale / _count(whole)[:, None], segmenting.dof(whole)


def _count(used: Bools) -> Floats:
    return np.where(used.any(axis=-1), used.sum(axis=-1), np.nan)


def _hann(size: int) -> Floats:
    window = np.sin(np.pi * np.arange(size) / size) ** 2
    return window / np.sqrt(window @ window)


def _is_slow_for_fft(size: int) -> bool:
    """Whether it has a large prime factor, as 254 = 2 × 127 has, for 150 s at 0.59 s."""
    for factor in (2, 3, 5, 7, 11, 13):
        while size % factor == 0:
            size //= factor
    return size > 1


def _power_by_fft(surface: Floats, whole: Bools, segmenting: Segmenting) -> Floats:
    """The summed squares of the segments' transforms.

    Two segments are the real and imaginary parts of one series. The sum of their squares in bin k
    is then the mean of that series' squares in bins k and −k.
    """
    size, pairs = segmenting.padded, (whole.shape[1] + 1) // 2
    rows = max(1, _VALUES_IN_CACHE // (pairs * size))
    buffer, total = np.empty((rows, pairs, size), complex), np.zeros((len(surface), 2 * size))
    for first in range(0, len(surface), rows):
        part, packed = slice(first, first + rows), buffer[: len(surface) - first]
        _pair(surface[part], whole[part], segmenting.window, segmenting.hop, packed.view(float))
        _add_squares(np.fft.fft(packed, out=packed).view(float), total[part])
    power, bins = total[:, ::2] + total[:, 1::2], np.arange(size // 2 + 1)
    # Row by row in memory, so that a record's sums round alike however many rows there are.
    return np.ascontiguousarray(power[:, bins] + power[:, -bins]) / 2


@compiled
def _pair(surface: Floats, whole: Bools, window: Floats, hop: int, packed: Floats) -> None:
    nothing, size = np.zeros(window.size), window.size
    for row in range(len(whole)):
        for pair in range(packed.shape[1]):
            s, x, out = 2 * pair, surface[row], packed[row, pair]
            real = x[s * hop :] if whole[row, s] else nothing
            has_second = s + 1 < whole.shape[1] and whole[row, s + 1]
            imaginary = x[(s + 1) * hop :] if has_second else nothing
            for i in range(size):
                out[2 * i], out[2 * i + 1] = real[i] * window[i], imaginary[i] * window[i]
            out[2 * size :] = 0


@compiled
def _add_squares(parts: Floats, total: Floats) -> None:
    for row in range(len(parts)):
        for pair in range(parts.shape[1]):
            values, sums = parts[row, pair], total[row]
            for i in range(values.size):
                sums[i] += values[i] * values[i]


def _power_by_matrix(surface: Floats, whole: Bools, size: int, hop: int) -> Floats:
    """The summed squares of the segments' transforms, to the single precision of the samples.

    The window is symmetric, so a segment's even part gives the cosines, and its odd part the
    sines. Every second sample changes its sign between bins k and size/2 − k, so an even size
    needs only half its bins. Each record is a product of its own, so its neighbours do not matter.
    """
    harmonics = _windowed_harmonics(size)
    folded = np.zeros((len(surface), 2, 2, whole.shape[1], harmonics.shape[2]), np.float32)
    _fold(surface, whole, size, hop, folded)
    low, mirrored = _summed_squares(folded @ harmonics)
    return np.hstack([low, mirrored[:, : size // 2 + 1 - low.shape[1]][:, ::-1]])


@lru_cache(maxsize=8)
def _windowed_harmonics(size: int) -> Floats:
    """Cosines and sines, for the samples 1, 3, 5, ... and 2, 4, 6, ..., by sample and bin."""
    n = np.arange(1, (size + 2) // 4 * 2 + 1).reshape(-1, 2).T[:, :, None]
    k = np.arange((size // 2 if size % 2 else size // 4) + 1)
    weight = _hann(size)[n] * np.where(2 * n == size, 0.5, 1)  # The middle is its own mirror.
    angle = 2 * np.pi * n * k / size
    return np.ascontiguousarray(weight * np.array([np.cos(angle), np.sin(angle)]), np.float32)


@compiled
def _fold(surface: Floats, whole: Bools, size: int, hop: int, folded: Floats) -> None:
    for row in range(len(whole)):
        for s in range(whole.shape[1]):
            x = surface[row, s * hop + 1 : s * hop + size]  # The window's first value is zero.
            for parity in range(2 if whole[row, s] else 0):
                even, odd = folded[row, 0, parity, s], folded[row, 1, parity, s]
                for j in range((size // 2 + 1 - parity) // 2):
                    n = 2 * j + parity
                    near, far = x[np.uint64(n)], x[np.uint64(size - 2 - n)]
                    even[j], odd[j] = near + far, near - far


@compiled
def _summed_squares(parts: Floats) -> Floats:
    """Of the sum of the two parities, and of their difference."""
    records, _, _, segments, bins = parts.shape
    total = np.zeros((2, records, bins))
    for row in range(records):
        low, mirrored = total[0, row], total[1, row]
        for kind in range(2):
            for s in range(segments):
                first, second = parts[row, kind, 0, s], parts[row, kind, 1, s]
                for k in range(bins):
                    low[k] += np.float64(first[k] + second[k]) ** 2
                    mirrored[k] += np.float64(first[k] - second[k]) ** 2
    return total
