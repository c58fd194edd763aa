"""Realisations of a random sea, and the loads that they put on a frame."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from crestline.core.arrays import Complexes, Floats, Ints
from crestline.core.limits import require_at_most
from crestline.current.doppler import intrinsic_frequency
from crestline.errors import SettingError
from crestline.fields.grid import SURFACE, FlowGrid
from crestline.linear.dispersion import wavenumber
from crestline.linear.field import LinearField
from crestline.linear.gridded import SeaMesh
from crestline.linear.sea_state import SeaState
from crestline.linear.synthesis import Cycle, Padded, Shifted, Timing
from crestline.loads.frame.standing import Facing, StandingFrame
from crestline.second_order.field import RandomSea, SecondOrderField
from crestline.second_order.harmonics import Harmonics
from crestline.structures.pieces import Pieces

NODES = 2
TOLERANCE = 3e-3
RADIANS_OF_SHORTEST, RADIANS_OF_PEAK = 1.5, 0.4
_MOST_VERTICALS, _VERTICALS_AT_ONCE = 200, 256
_FINE_VALUES, _COARSE_VALUES = 2**16, 2**22
_MOST_LINES = 3e7


def pieces_for(standing: StandingFrame, sea_state: SeaState) -> Pieces:
    ends = [sea_state.band[1], np.clip(max(sea_state.spectrum.peaks()), *sea_state.band)]
    shortest, peak = wavenumber(ends, standing.depth)
    return standing.pieces(RADIANS_OF_SHORTEST / shortest, RADIANS_OF_PEAK / peak)


def drifting(facing: Facing, omega: Floats) -> tuple[Floats, Floats]:
    """The frequencies that the water itself feels, and 0 or 1 for each that the current lets by."""
    standing = facing.standing
    if not standing.exposure.doppler:
        return omega, np.ones(omega.size)
    along = standing.exposure.along_waves(standing.current, facing.direction)
    sigma = intrinsic_frequency(omega, along, standing.depth)
    if not (passes := np.isfinite(sigma)).any():
        raise SettingError("current", "blocks all of the waves; check its speed and direction")
    return np.where(passes, sigma, sigma[passes].max()), passes.astype(float)


class FrameSea:
    """Amplitudes are those of the free waves at x = `origin`, on (realisation, harmonic)."""

    def __init__(self, facing: Facing, grid: Harmonics, *, linear: bool, origin: float = 0) -> None:
        self.facing, self.grid, self.linear, self.origin = facing, grid, linear, origin
        self._sigma, self._passes = drifting(facing, grid.waves.omega)
        self.k = wavenumber(self._sigma, grid.depth)
        self.mesh = SeaMesh(
            low=facing.low,
            high=facing.high,
            wavenumber=float(self.k.max()) * (1 if linear else 2),
            depth=grid.depth,
            tolerance=TOLERANCE,
        )
        fix = "the structure spans too many waves; check its units, or lower the end of the band"
        require_at_most("structure", self.mesh.x.size, _MOST_VERTICALS, "verticals", fix)
        self._lines = (1 if linear else 2) * grid.highest + 1
        self._rows = 4 * (self.mesh.column.count + 2)

    def series(
        self, amplitudes: Complexes, steps: int, weights: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """One period of one realisation: its surface at the origin, and its loads.

        With `weights` on (row, piece, component), the loads are those sums of the pieces' own.
        """
        x, cycle = np.append(self.mesh.x, self.origin), Cycle(self.grid.step, steps)
        size = self._lines * x.size * self.mesh.column.count
        fix = "give a shorter duration, and further seeds for more"
        require_at_most("time_series.duration", size, _MOST_LINES, "values on its grid", fix)
        field, most = self._field(amplitudes[None], x), _COARSE_VALUES // (x.size * self._rows)
        surface, loads = np.empty(steps), np.empty((8 if weights is None else len(weights), steps))
        for part in cycle.parts(most):
            coarse = self.mesh.sampled(field.at(self._timed(part)), stretched=self.linear)
            surface[part.steps] = coarse[0, SURFACE, -1]
            loads[:, part.steps] = self._loads(coarse[:, :, :-1].transpose(3, 2, 0, 1), weights)
        return surface, loads

    def at_steps(self, amplitudes: Complexes, points: int, steps: Sequence[Ints]) -> list[Floats]:
        """The loads of each realisation at its own steps, of a period of so many `points`."""
        return [self._loads(coarse) for coarse in self._coarse(amplitudes, points, steps)]

    def instant(self, amplitudes: Complexes, points: int, step: int) -> FlowGrid:
        (coarse,) = self._coarse(amplitudes[None], points, [np.array([step])])
        return self.mesh.grid(coarse, stretched=self.linear)

    def _coarse(
        self, amplitudes: Complexes, points: int, steps: Sequence[Ints]
    ) -> Iterator[Floats]:
        turns = np.exp(-1j * math.tau / points * np.arange(points)).astype(np.complex64)
        x, harmonics = self.mesh.x, np.arange(self._lines)
        timing, count = (
            self._timed(Padded(self.grid.step, self._lines)),
            _VERTICALS_AT_ONCE // x.size,
        )
        for first in range(0, len(amplitudes), count):
            field = self._field(amplitudes[first : first + count], x).at(timing)
            lines = self.mesh.sampled(field, stretched=self.linear)
            lines = lines.reshape(self._rows, -1, x.size, self._lines)
            for i, own in enumerate(steps[first : first + count]):
                # As pairs of reals, the product of two rows is the real part of the waves' sum.
                phases = turns[np.outer(own, harmonics) % points].view(np.float32)
                block = np.ascontiguousarray(lines[:, i].swapaxes(0, 1), np.complex64)
                values = phases @ block.view(np.float32).reshape(-1, phases.shape[1]).T
                yield values.astype(float).reshape(own.size, x.size, 4, -1)

    def _loads(self, coarse: Floats, weights: Floats | None = None) -> Floats:
        count = max(_FINE_VALUES // self.mesh.values, 8)  # So that the grid stays in the cache.
        some = (coarse[first : first + count] for first in range(0, len(coarse), count))
        grids = (self.mesh.grid(part, stretched=self.linear) for part in some)
        if weights is None:
            return np.hstack([self.facing.loads(grid, NODES) for grid in grids])
        each = (self.facing.by_piece(grid, NODES)[..., :6] for grid in grids)
        return np.hstack([np.tensordot(weights, loads, ((1, 2), (1, 2))) for loads in each])

    def _field(self, amplitudes: Complexes, x: Floats) -> LinearField:
        """With a realisation for each vertical of each given one."""
        moved = self._passes * np.exp(-1j * np.outer(x - self.origin, self.k))
        spread, unset = (amplitudes[:, None] * moved).reshape(-1, self.k.size), Cycle(1.0, 0)
        if self.linear:
            return LinearField(self._sigma, spread, self.grid.depth, unset)
        return SecondOrderField(self._bound, spread, unset)

    def _timed(self, timing: Timing) -> Timing:
        return Shifted(timing, self.grid.waves.omega) if self.linear else timing

    @cached_property
    def _bound(self) -> RandomSea:
        return RandomSea(self.grid, self.mesh.column.levels, anywhere=False)
