"""The directions in which a sea's waves travel, as seen from an in-line axis.

A heading θ is in radians, anticlockwise from that axis. So cos θ is the in-line part of a wave's
flow, and sin θ the part to the left.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from crestline.core.arrays import Complexes, Floats
from crestline.linear.spectra import Spectrum
from crestline.linear.spreading import USUAL_DIRECTION, MeasuredSpreading, Spreading
from crestline.linear.systems import WaveSystems

_DRAWS, _MOST_DRAWN = 256, 2**16


@dataclass(frozen=True, eq=False)
class Headings:
    """The distribution at each frequency is a mixture of a few patterns, such as wave systems."""

    angles: Floats
    shares: Floats
    """Both on (pattern, angle). A long-crested pattern has one angle, and others have even ones."""
    mixture: Callable[[Floats], Floats]
    """The share of each pattern at some ω, on (omega, pattern)."""

    @classmethod
    def of(
        cls, spectrum: Spectrum, depth: float, spreading: Spreading | MeasuredSpreading | None
    ) -> Self:
        """As seen from the axis of waves from the north. A formula is about the usual direction."""
        if isinstance(spreading, MeasuredSpreading):
            (bearings, shares), known = spreading._patterns, np.array(spreading.frequency_hz)
            angles = np.broadcast_to(-bearings, shares.shape)
            return cls(angles, shares, lambda omega: hats(omega / math.tau, known))
        parts = [(spectrum, USUAL_DIRECTION, spreading)]
        if isinstance(spectrum, WaveSystems):
            parts = [(x.spectrum, x.direction, x.spreading) for x in spectrum.systems]

        def mixture(omega: Floats) -> Floats:
            density = np.stack([part.density(omega, depth) for part, *_ in parts], -1) + 1e-300
            return density / density.sum(axis=-1, keepdims=True)

        angles, shares = np.stack([x._pattern() if x else [[0], [1.0]] for *_, x in parts], 1)
        return cls(angles - np.radians([[bearing] for _, bearing, _ in parts]), shares, mixture)

    @property
    def is_spread(self) -> bool:
        return self.angles.shape[1] > 1

    def turned(self, degrees: float) -> Self:
        """With every wave turned anticlockwise."""
        return replace(self, angles=self.angles + math.radians(degrees))

    def moments(self, highest: int) -> Complexes:
        """The mean of exp(inθ) in each pattern, on (pattern, n) from n = 0."""
        turns = np.exp(1j * np.outer(self.angles[0] - self.angles[0, 0], np.arange(highest + 1)))
        firsts = np.exp(1j * self.angles[:, :1] * np.arange(highest + 1))
        return np.asarray(self.shares @ turns * firsts, complex)

    def rule(self, modes: int, count: int) -> tuple[Floats, Floats]:
        """Even headings, and each pattern's weights that integrate so many Fourier modes exactly.

        Some weights may be negative. Long crests keep their own headings.
        """
        if not self.is_spread:
            return self.angles[:, 0], np.eye(len(self.angles))
        moments = self.moments(min(modes, self.angles.shape[1] // 2 - 1))
        return math.tau * np.arange(count) / count, np.fft.irfft(moments.conj(), count)

    def draw(self, omega: Floats, variance: Floats, random: np.random.Generator) -> Floats:
        """A heading for each harmonic.

        A few harmonics hold most of the variance, so one draw may have the wrong velocities. Of
        many draws, this is the one whose moments are nearest to the sea's.
        """
        mixture = self.mixture(omega)
        picks = random.random((min(_DRAWS, 1 + _MOST_DRAWN // omega.size), omega.size, 1))
        chance = (mixture.cumsum(axis=1)[:, :-1] < picks).sum(axis=2)
        steps, count = self.shares.ravel().cumsum(), self.shares.shape[1]
        place = np.searchsorted(steps, chance + random.random(chance.shape))
        drawn = self.angles.ravel()[place.clip(chance * count, (chance + 1) * count - 1)]
        drawn += self.is_spread * math.tau / count * (random.random(drawn.shape) - 0.5)

        weights = variance[:, None] * omega[:, None] ** np.array([0, 2, 4])
        weights /= weights.sum(axis=0)
        turn, wanted = np.exp(1j * drawn), mixture @ self.moments(2)
        misses = (turn - wanted[:, 1]) @ weights, 2 * (turn**2 - wanted[:, 2]) @ weights
        return drawn[(np.abs(np.hstack(misses)) ** 2).sum(axis=1).argmin()]


def hats(x: Floats, nodes: Floats) -> Floats:
    """What each of some rising nodes counts in a straight line through them, on (x, node)."""
    place = np.interp(x, nodes, np.arange(nodes.size))
    return np.maximum(1 - np.abs(place[:, None] - np.arange(nodes.size)), 0)
