"""A frame's tails, from the pile's weighted blocks, with the strips loaded only where it matters.

Each block is loaded while its waves are high. Of its other steps, one in 16 is loaded, in short
runs from a random start, and stands for 16. So the moments and the tails in time are unbiased.
If those runs hold the largest load of too many blocks, every step is loaded instead.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice, product
from typing import Any

import numpy as np
from scipy import fft

from crestline.core.arrays import Bools, Complexes, Floats, Ints
from crestline.core.progress import with_progress
from crestline.errors import SettingError
from crestline.linear.field import DirectionalField, LinearField
from crestline.linear.kinematics import surface_velocity
from crestline.loads.frame import members
from crestline.loads.frame.directional import DirectionalSea
from crestline.loads.frame.sea import NODES, FrameSea
from crestline.loads.frame.spectra import linear_loads
from crestline.loads.frame.standing import QUANTITIES, Facing
from crestline.loads.linearised import Frequencies
from crestline.loads.settings import Storm
from crestline.loads.statistics.sampling import OF_A_STRUCTURE, weighted_blocks
from crestline.loads.statistics.tally import Tally
from crestline.second_order.field import RandomSea
from crestline.second_order.harmonics import Harmonics

_RUN, _STANDS_FOR = 12, 16
_HIGH = 2.5  # In standard deviations of the envelope, and held between these shares of its peak.
_OF_THE_PEAK = (0.68, 0.85)
_MOST_MISSED = 0.1
_NOTHING = 1e-7


class FrameBlocks:
    """The blocks of waves that a frame is sampled in."""

    def __init__(self, facing: Facing, grid: Harmonics, storm: Storm, *, linear: bool) -> None:
        self.facing, self._grid, self._storm, self._linear = facing, grid, storm, linear
        self._centre, self._half = _extent(facing)
        omega, k, _ = grid.waves
        sea = Frequencies(omega, grid.variance, omega**0)
        self._transfer = linear_loads(facing, sea, self._centre[0])[1].T[[0, 4]]
        shear, moment = (x / max(x.max(), 1e-300) for x in np.abs(self._transfer))
        self._guides = [surface_velocity(omega, k), shear + moment, omega**0]

    def case_at(self, peaks: Floats, quantity: str, size: float) -> members.Case:
        """That one of a resultant's `peaks` which is nearest to `size`, scaled to be just that."""
        peak, step, group, row = peaks
        size = float(peak.max()) if math.isnan(size) else size
        best = np.abs(peak - size).argmin()
        _, waves, _ = next(islice(self._blocks(), int(group[best]), None))
        amplitudes = waves.amplitudes[int(row[best])]
        grid = self._sea(waves).instant(amplitudes, waves.shape[-1], int(step[best]))
        case = members.load_case(self.facing, grid, NODES)
        found = case["case_load"][list(QUANTITIES).index(quantity)]
        return members.load_case(self.facing, grid, NODES, size / found if found else 1)

    def _sea(self, waves: LinearField) -> FrameSea | DirectionalSea:
        if not isinstance(waves, DirectionalField):
            return self._long_crested
        grid = replace(self._grid, heading=waves.heading)
        return DirectionalSea(self.facing, grid, linear=self._linear, origin=self._centre.tolist())

    @cached_property
    def _long_crested(self) -> FrameSea:
        return FrameSea(self.facing, self._grid, linear=self._linear, origin=self._centre[0])

    def _watched(self, waves: LinearField) -> Complexes:
        """The surface, the linear loads, and the velocities at a few places; each of unit σ."""
        variance, parts = self._grid.variance, np.ones((1, waves.k.size))
        if isinstance(waves, DirectionalField):
            k, parts = waves.k, np.array([np.cos(waves.heading), np.sin(waves.heading)])
        else:
            k = self._long_crested.k
        halves = self._half[: len(parts)]
        counts = 1 + np.ceil(2 * halves * np.average(k, weights=variance)).astype(int)
        lines = (np.linspace(-x, x, n) * (n > 1) for x, n in zip(halves, counts, strict=True))
        at_places = self._guides[0] * np.exp(-1j * k * (np.array([*product(*lines)]) @ parts))
        moving = np.vstack([at_places, self._transfer])
        watched = np.vstack([self._guides[2], *(moving * part for part in parts)])
        sizes = np.sqrt(np.abs(watched) ** 2 @ variance)
        return watched[sizes > 0] / sizes[sizes > 0, None]

    def _blocks(self) -> Iterator[tuple[int, LinearField, Floats]]:
        sea = RandomSea(self._grid, linear=True, anywhere=False)
        return weighted_blocks(sea, self._guides, self._storm, OF_A_STRUCTURE)


class Sample(FrameBlocks):
    """`tallies` has one for each of `QUANTITIES`, or None where symmetry leaves no load.

    `peaks` has each block's largest of those, with its step, group and row, on (8, 4, block).
    """

    def __init__(self, facing: Facing, grid: Harmonics, storm: Storm, *, linear: bool) -> None:
        super().__init__(facing, grid, storm, linear=linear)
        self.loaded_share = 1.0
        if self._count(sparing=True) > _MOST_MISSED:
            self._count(sparing=False)

    def load_case(self, quantity: str, size: float) -> members.Case:
        return self.case_at(self.peaks[list(QUANTITIES).index(quantity)], quantity, size)

    def _count(self, *, sparing: bool) -> float:
        """Returns how likely it is that a storm's largest load was passed over."""
        random, total = np.random.default_rng([self._storm.seed, 1]), self._storm.sample_blocks
        peaks, in_runs, loaded = [], [], []
        blocks = with_progress(self._blocks(), total, "blocks", lambda block: block[2].size)
        for group, (batch, waves, weights) in enumerate(blocks):
            points = waves.shape[-1]
            shares = self._shares(waves, random) if sparing else None
            steps, counts = _with_neighbours(np.ones(waves.shape) if shares is None else shares)
            found = self._sea(waves).at_steps(waves.amplitudes, points, steps)
            loads = np.stack([_padded(x, counts.shape[1]) for x in found], axis=1)
            if not group:
                self.tallies = self._tallies(loads, weights[:, None] * counts)
            for tally, load in zip(self.tallies, loads, strict=True):
                if tally:
                    tally.add(batch, load, weights, counts, points)
            rows, at = np.arange(len(steps)), np.where(counts > 0, loads, -np.inf).argmax(axis=2)
            when = np.array([_padded(x, counts.shape[1]) for x in steps])[rows, at]
            largest = np.take_along_axis(loads, at[..., None], axis=2)[..., 0]
            peaks.append(np.stack(np.broadcast_arrays(largest, when, group, rows), axis=1))
            in_runs.append(counts[rows, at] > 1)
            loaded.append(np.mean([x.size for x in steps]) / points)
        self.peaks, self.loaded_share = np.concatenate(peaks, axis=2), min(np.mean(loaded), 1.0)
        each = zip(self.tallies, np.hstack(in_runs), strict=True)
        seconds = self._storm.seconds
        return _STANDS_FOR * max(x.chance_of_governing(seconds) @ low for x, low in each if x)

    def _shares(self, waves: LinearField, random: np.random.Generator) -> Floats:
        """How many steps each of a block's stands for. It is not loaded if that is none."""
        amplitudes, points = waves.amplitudes, waves.shape[-1]
        high = np.zeros((len(amplitudes), points), bool)
        for transfer in self._watched(waves):
            envelope = np.abs(fft.ifft(amplitudes * transfer, points, norm="forward"))
            peak = envelope.max(axis=1, keepdims=True)
            high |= envelope >= np.clip(_HIGH, *(share * peak for share in _OF_THE_PEAK))
        start = random.integers(_RUN * _STANDS_FOR, size=(len(amplitudes), 1))
        in_run = (np.arange(points) + start) % (_RUN * _STANDS_FOR) < _RUN
        return np.where(high, 1.0, _STANDS_FOR * in_run)

    def _tallies(self, loads: Floats, weights: Floats) -> list[Tally | None]:
        """The first blocks, whose planted waves are the largest that count, give the scales."""
        sizes, found = np.abs(loads).max(axis=(1, 2)), list[Tally | None]()
        if not sizes.any():
            raise SettingError("structure", "is never loaded; check its levels, `cd` and `cm`")
        for load, nil in zip(loads, is_nil(sizes, self._grid.depth), strict=True):
            mean = np.average(load, weights=weights)
            std = math.sqrt(np.average((load - mean) ** 2, weights=weights))
            scale = max(std, np.abs(load - mean).max() / 300)
            found.append(None if nil else Tally(mean, scale, self._grid.period))
        return found


def is_nil(sizes: Floats, depth: float) -> Bools:
    """Which of `QUANTITIES` are mere rounding, beside the largest force."""
    arms = [1 if unit == "N" else depth for unit in QUANTITIES.values()]
    return sizes <= _NOTHING * sizes[:3].max() * np.array(arms)


def group_peaks(facing: Facing, grid: Harmonics, crest: float, *, linear: bool) -> Floats:
    """The largest of each load in the most probable group about a first-order crest
    (Tromans et al. 1991), at eight phases. It can be a fifth low, so it is never the answer."""
    sea = FrameSea(facing, grid, linear=linear, origin=(facing.low + facing.high) / 2)
    variance, omega = grid.variance.sum(), grid.waves.omega
    period = math.tau / math.sqrt(np.average(omega**2, weights=grid.variance))
    turns = np.exp(1j * math.tau * np.arange(8) / 8)[:, None]
    points = math.ceil(30 * grid.period / period)
    steps = [np.arange(-15, 16) % points] * len(turns)
    loads = sea.at_steps(crest * grid.variance / variance * turns, points, steps)
    return np.abs(loads).max(axis=(0, 2))


def _extent(facing: Facing) -> tuple[Floats, Floats]:
    """The middle of its plan, and half of its length and width."""
    ends = np.vstack([facing.start, facing.start + facing.axis * facing.pieces.length[:, None]])
    low, high = ends[:, :2].min(axis=0), ends[:, :2].max(axis=0)
    return (low + high) / 2, (high - low) / 2


def _with_neighbours(shares: Floats) -> tuple[list[Ints], Floats]:
    """Each block's steps to load, and what each of those stands for, filled up with zeros."""
    points, wide = shares.shape[1], np.pad(shares, [(0, 0), (1, 1)])
    needed = wide > 0
    needed = needed | np.roll(needed, 1, axis=1) | np.roll(needed, -1, axis=1)
    counts = np.zeros((len(wide), needed.sum(axis=1).max()))
    for row, own, chosen in zip(counts, wide, needed, strict=True):
        row[: chosen.sum()] = own[chosen]
    return [(np.flatnonzero(chosen) - 1) % points for chosen in needed], counts


def _padded(values: Any, size: int) -> Any:
    """With its last value repeated."""
    return values[..., np.minimum(np.arange(size), values.shape[-1] - 1)]
