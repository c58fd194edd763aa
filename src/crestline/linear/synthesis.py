"""From complex amplitudes to series: Σ Re(a exp(iωt)), with frequency and time on the last axis."""

from typing import Any, NamedTuple, Protocol

import numpy as np

from crestline.core.arrays import Complexes, Floats


def series_of(amplitudes: Complexes, steps: int, lowest: int = 1) -> Floats:
    """One period in so many steps, from the harmonics `lowest`, `lowest` + 1, … of that period.

    Coarse steps get the true values at their times, not those of a filtered sea.
    """
    end = lowest + amplitudes.shape[-1]
    finer = max(-(-2 * (end - 1) // steps), 1)
    lines = np.zeros((*amplitudes.shape[:-1], finer * steps // 2 + 1), complex)
    np.multiply(amplitudes, 0.5, out=lines[..., lowest:end])
    # The mean, and the Nyquist line of an even number of steps, have no mirror image.
    lines[..., 0] *= 2
    lines[..., -1] *= 2 - finer * steps % 2
    return np.fft.irfft(lines, finer * steps, norm="forward")[..., ::finer]


class Timing(Protocol):
    """When a field is wanted."""

    @property
    def size(self) -> int: ...

    def series(self, omega: Floats, amplitudes: Complexes) -> Any: ...


class Cycle(NamedTuple):
    """One whole period in `size` even steps, for consecutive harmonics of its frequency."""

    fundamental: float
    size: int

    def series(self, omega: Floats, amplitudes: Complexes) -> Floats:
        return series_of(amplitudes, self.size, round(omega[0] / self.fundamental))

    def parts(self, most: int) -> list["Stretch | Interleaved"]:
        """All of its steps, at most so many at once, in the way that is quickest to sum."""
        fewest = -(-self.size // most)
        if stride := next((n for n in range(fewest, 2 * fewest + 1) if not self.size % n), None):
            return [Interleaved(self, first, stride) for first in range(stride)]
        return [Stretch(self, n, min(most, self.size - n)) for n in range(0, self.size, most)]


class Interleaved(NamedTuple):
    """Every `stride`th step of a cycle, from its step `first`. They are a shorter cycle."""

    cycle: Cycle
    first: int
    stride: int

    @property
    def size(self) -> int:
        return self.cycle.size // self.stride

    @property
    def steps(self) -> slice:
        return slice(self.first, None, self.stride)

    def series(self, omega: Floats, amplitudes: Complexes) -> Floats:
        lowest = round(omega[0] / self.cycle.fundamental)
        if self.stride == 1:
            return series_of(amplitudes, self.size, lowest)
        harmonics = lowest + np.arange(omega.size)
        turn = np.exp(2j * np.pi / self.cycle.size * (harmonics * self.first % self.cycle.size))
        folded, done = np.zeros((*amplitudes.shape[:-1], self.size), complex), 0
        while done < omega.size:  # At these steps, harmonics that are `size` apart look alike.
            place = (lowest + done) % self.size
            some = slice(done, done := min(done + self.size - place, omega.size))
            folded[..., place : place + done - some.start] += amplitudes[..., some] * turn[some]
        half = folded[..., : self.size // 2 + 1]
        half[..., 1:] += folded[..., : -(self.size // 2) - 1 : -1].conj()
        half[..., 0] *= 2
        return np.fft.irfft(half, self.size, norm="forward") / 2


class Stretch(NamedTuple):
    """`size` steps of a cycle from its step `first`, by the chirp z-transform.

    Its memory grows with that size and with the harmonics, and not with the cycle's length.
    """

    cycle: Cycle
    first: int
    size: int

    @property
    def steps(self) -> slice:
        return slice(self.first, self.first + self.size)

    def series(self, omega: Floats, amplitudes: Complexes) -> Floats:
        from scipy.signal import ZoomFFT

        period, steps = self.cycle.size, np.arange(self.first, self.first + self.size)
        span = [-self.first, -self.first - self.size]
        transform = ZoomFFT(omega.size, span, self.size, fs=period)
        lowest = round(omega[0] / self.cycle.fundamental)
        turn = np.exp(2j * np.pi / period * (lowest * steps % period))
        rows = [(transform(row) * turn).real.copy() for row in amplitudes.reshape(-1, omega.size)]
        return np.reshape(rows, (*amplitudes.shape[:-1], self.size))


class Instants(NamedTuple):
    """Any times in s, for any frequencies. With a row for each realisation, each has its own."""

    seconds: Floats

    @property
    def size(self) -> int:
        return self.seconds.shape[-1]

    def series(self, omega: Floats, amplitudes: Complexes) -> Floats:
        turns = np.exp(1j * omega[:, None] * self.seconds[..., None, :])
        return (amplitudes[..., None, :] @ turns)[..., 0, :].real


class Shifted(NamedTuple):
    """Waves that pass at the frequencies `omega`, though a current makes the water feel others."""

    timing: Timing
    omega: Floats

    @property
    def size(self) -> int:
        return self.timing.size

    def series(self, omega: Floats, amplitudes: Complexes) -> Any:
        return self.timing.series(self.omega, amplitudes)


class Padded(NamedTuple):
    """No times at all: the complex amplitudes of the harmonics 0 to `size` − 1 of a frequency."""

    fundamental: float
    size: int

    def series(self, omega: Floats, amplitudes: Complexes) -> Complexes:
        if omega.size == self.size:
            return amplitudes
        lowest = round(omega[0] / self.fundamental)
        lines = np.zeros((*amplitudes.shape[:-1], self.size), complex)
        lines[..., lowest : lowest + omega.size] = amplitudes
        return lines


class Unsummed(NamedTuple):
    """No times at all: the field gives the complex amplitude of each of its `size` frequencies."""

    size: int

    def series(self, omega: Floats, amplitudes: Complexes) -> Complexes:
        return amplitudes
