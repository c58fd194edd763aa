"""Realisations of a sea whose waves have many headings, and the loads that they put on a frame.

Such a flow varies in three dimensions, so the waves are summed at the frame's own nodes.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from crestline.core.arrays import Complexes, Floats, Ints
from crestline.core.limits import require_at_most
from crestline.fields.grid import NodeFlow
from crestline.linear.dispersion import GRAVITY, cosh_ratio
from crestline.linear.interpolation import column_for
from crestline.linear.kinematics import surface_velocity, upward_share
from crestline.linear.synthesis import Cycle
from crestline.loads.frame.sea import NODES, TOLERANCE
from crestline.loads.frame.standing import Facing, with_resultants
from crestline.second_order.harmonics import Harmonics, forced_lines, paired

_LINES_AT_ONCE, _VALUES_AT_ONCE, _IN_THE_CACHE = 2**23, 2**22, 2**19
_MOST_PAIRS = 1e11


class DirectionalSea:
    """As `FrameSea`, for harmonics that have their headings. `origin` is an x and a y."""

    def __init__(
        self, facing: Facing, grid: Harmonics, *, linear: bool, origin: Sequence[float] = (0, 0)
    ) -> None:
        assert grid.heading is not None
        self.facing, self.grid, self.linear, self.origin = facing, grid, linear, origin
        self._unit = np.array([np.cos(grid.heading), np.sin(grid.heading)]).round(15)
        shortest = float(grid.waves.k[-1]) * (1 if linear else 2)
        self._column = column_for(shortest, grid.depth, TOLERANCE)
        self._terms = self._column.count if linear else 1
        first, last = (grid.lowest, grid.highest) if linear else (0, 2 * grid.highest)
        self._harmonics = np.arange(first, last + 1)

    def series(self, amplitudes: Complexes, steps: int) -> tuple[Floats, Floats]:
        """One period of one realisation: its surface at the origin, and its loads."""
        pairs = (not self.linear) * amplitudes.size**2 * NODES * len(self.facing.start)
        fix = "give a shorter duration, and further seeds for more"
        require_at_most("time_series.duration", pairs, _MOST_PAIRS, "pairs over all nodes", fix)
        cycle, omega = Cycle(self.grid.step, steps), self.grid.step * self._harmonics
        loads = np.zeros((6, steps))

        def lines_at(points: Floats) -> Complexes:
            (lines,), (factors,) = self._lines(points, amplitudes[None])
            return ((lines[:, 0] + 1j * lines[:, 1]) * factors[:, None]).T

        for part in self._parts(1):
            lines = lines_at(part.nodes(NODES))
            lines = np.stack([lines, 1j * omega * lines])
            for times in cycle.parts(1 + _VALUES_AT_ONCE // lines[..., 0].size):
                values = times.series(omega, lines).transpose(2, 0, 1)
                flow = self._flow(np.ascontiguousarray(values, np.float32))
                loads[:, times.steps] += part.loads(flow, NODES)[:6]
        surface = lines_at(np.array([[*self.origin, 0.0]]))[3 * self._terms]
        return cycle.series(omega, surface), with_resultants(loads)

    def at_steps(self, amplitudes: Complexes, points: int, steps: Sequence[Ints]) -> list[Floats]:
        """The loads of each realisation at its own steps, of a period of so many `points`."""
        loads = [np.zeros((6, own.size)) for own in steps]
        turns = self._turns(points, np.arange(points))
        for part in self._parts(len(amplitudes)):
            lines, factors = self._lines(part.nodes(NODES), amplitudes)
            most = max(_IN_THE_CACHE // (2 * lines.shape[-1]), 32)
            for i, (own, total) in enumerate(zip(steps, loads, strict=True)):
                for some in (slice(first, first + most) for first in range(0, own.size, most)):
                    flow = self._summed(turns[own[some]], factors[i], lines[i % len(lines)])
                    total[:, some] += part.loads(flow, NODES)[:6]
        return [with_resultants(total) for total in loads]

    def instant(self, amplitudes: Complexes, points: int, step: int) -> NodeFlow:
        (lines,), (factors,) = self._lines(self.facing.nodes(NODES), amplitudes[None])
        return self._summed(self._turns(points, np.array([step])), factors, lines)

    def _parts(self, realisations: int) -> Iterator[Facing]:
        sets = 1 if self.linear else realisations
        most = 1 + _LINES_AT_ONCE // (sets * self._harmonics.size * NODES * 4 * self._terms)
        count = len(self.facing.start)
        size = math.ceil(count / math.ceil(count / most))
        return (self.facing.part(slice(first, first + size)) for first in range(0, count, size))

    def _turns(self, points: int, steps: Ints) -> Complexes:
        """The conjugate of exp(iωt) and of its rate, on (step, 2, line)."""
        turns = np.exp(-1j * math.tau / points * (np.outer(steps, self._harmonics) % points))
        both = [turns, -1j * self.grid.step * self._harmonics * turns]
        return np.stack(both, axis=1).astype(np.complex64)

    def _summed(self, turns: Complexes, factors: Complexes, lines: Floats) -> NodeFlow:
        # As pairs of reals, the product of two rows is the real part of the waves' sum.
        phases = (turns * factors.conj() if self.linear else turns).view(np.float32)
        values = phases.reshape(-1, phases.shape[-1]) @ lines.reshape(-1, lines.shape[-1])
        return self._flow(values.reshape(len(turns), 2, -1))

    def _flow(self, values: Floats) -> NodeFlow:
        table = values.reshape(len(values), 2, -1, 4 * self._terms)
        return NodeFlow(table, self._column.layer, self.linear)

    def _lines(self, points: Floats, amplitudes: Complexes) -> tuple[Floats, Complexes]:
        """On (realisation, line, real or imaginary, row), and factors on (realisation, line).

        Linear realisations share their lines, and differ by the factors.
        """
        grid, (omega, k, _) = self.grid, self.grid.waves
        phase = np.exp(-1j * (k * self._unit).T @ (points[:, :2] - self.origin).T)
        z = self._column.levels if self.linear else points[:, 2].clip(-grid.depth, 0)
        k, speed = k[:, None], surface_velocity(omega, k)[:, None]
        u = speed * cosh_ratio(k, z, grid.depth)
        w = u * upward_share(k, z, grid.depth)
        if self.linear:
            u, w = (x @ self._column.to_terms.T for x in (u, w))
            surface = np.broadcast_to(np.arange(self._terms) == 0, u.shape)
            rows = np.stack([*(self._unit[..., None] * u), 1j * w, surface], axis=1)
            free = phase[..., None] * rows.reshape(len(k), 1, -1)
            return _planar(free.reshape(1, len(k), -1)), amplitudes.astype(np.complex64)

        above = speed * points[:, 2].clip(0)
        u, w = u + above * omega[:, None] ** 2 / GRAVITY, w + above * k
        free = phase[..., None] * np.stack([*(self._unit[..., None] * u), 1j * w, u**0], axis=-1)
        lines = self._bound(z, phase.astype(np.complex64), amplitudes)
        for n, (row, sizes) in enumerate(zip(free, amplitudes.T, strict=True), grid.lowest):
            _add(lines[:, n], np.outer(sizes.astype(np.complex64), row.astype(np.complex64)))
        return lines, np.ones(lines.shape[:2], np.complex64)

    def _bound(self, z: Floats, phase: Complexes, amplitudes: Complexes) -> Floats:
        levels = self._column.count
        # From a line's rows, at the column's levels, to the u, v, w and surface of each node.
        to_nodes = np.zeros((1 + 3 * levels, z.size, 4), np.float32)
        to_nodes[0, :, 3] = 1
        for n in range(3):
            to_nodes[1 + n * levels :][:levels, :, n] = self._column.weights(z).T
        spread = to_nodes.reshape(len(to_nodes), -1)
        quarter = np.tile(np.array([1, 1, 1j, 1], np.complex64), z.size)
        phase = np.repeat(phase, 4, axis=1)
        first, conjugate = phase * quarter, phase.conj()
        lines = np.zeros((len(amplitudes), self._harmonics.size, 2, 4 * z.size), np.float32)
        forced = forced_lines(self.grid, self._column.levels, upward=True)
        for line, products in paired(self.grid, amplitudes, forced):
            table = first[line.one] * (phase if line.is_sum else conjugate)[line.other]
            coefficients = np.where(np.abs(line.coefficients) < 1e-20, 0, line.coefficients)
            table *= coefficients.T.astype(np.float32) @ spread
            _add(lines[:, line.harmonic], products.T.astype(np.complex64) @ table)
        return lines


def _add(planar: Floats, values: Complexes) -> None:
    planar[:, 0] += values.real
    planar[:, 1] += values.imag


def _planar(values: Complexes) -> Floats:
    planar = np.stack([values.real, values.imag], axis=-2)
    return np.where(np.abs(planar) < 1e-20, 0, planar).astype(np.float32)
