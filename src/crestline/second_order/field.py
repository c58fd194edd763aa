"""The field of waves to second order, from the bed up to still water."""

import copy
from collections.abc import Iterable
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from crestline.core.arrays import Complexes, Floats
from crestline.linear.field import TOLERANCE, DirectionalField, LinearField
from crestline.linear.interpolation import column_for
from crestline.linear.synthesis import Cycle
from crestline.second_order.harmonics import Harmonics, Line, forced_lines, gathered

_MOST_KEPT = 2e7  # Coefficients of pairs. More are computed anew for each realisation.


class RandomSea:
    """Makes realisations of some harmonics, which share the work that depends on no amplitude.

    The bound waves are exact at `levels`, and interpolated elsewhere. Without `anywhere` they are
    known at those levels alone, which is far quicker for a few.
    """

    def __init__(
        self,
        grid: Harmonics,
        levels: ArrayLike = (),
        *,
        linear: bool = False,
        anywhere: bool = True,
        tolerance: float = TOLERANCE,
    ) -> None:
        self.grid, self.linear, self.tolerance = grid, linear, tolerance
        self.shortest = 2 * float(grid.waves.k[-1])
        self._column = column_for(self.shortest, grid.depth, tolerance) if anywhere else None
        self._z = np.append(levels, self._column.levels if self._column else [])
        self._lines: dict[bool, list[Line]] = {}

    def drawn(self, random: np.random.Generator) -> Self:
        """With new headings, if it has any."""
        if self.grid.headings is None:
            return self
        other = copy.copy(self)
        other.grid, other._lines = self.grid.drawn(random), {}
        return other

    def field(self, normals: Complexes, steps: int) -> LinearField:
        """One period in so many steps, from standard complex normals on (realisation, harmonic)."""
        grid, amplitudes = self.grid, normals * np.sqrt(2 * self.grid.variance)
        times = Cycle(grid.step, steps)

        def part(share: Floats | float = 1.0, rows: Complexes | None = None) -> LinearField:
            own = amplitudes * share
            if self.linear:
                return LinearField(grid.waves.omega, own, grid.depth, times, self.tolerance)
            return SecondOrderField(self, own, times, rows)

        if grid.headings is None:
            return part()
        assert grid.heading is not None
        bound: list[Complexes | None] = [None] * 3
        if not self.linear:
            surface, flow = np.split(gathered(grid, amplitudes, self.lines(False)), [1])
            bound = [surface, *(np.vstack([surface, half]) for half in np.split(flow, 2))]
        shares = [axis(grid.heading).round(15) for axis in (np.ones_like, np.cos, np.sin)]
        return DirectionalField(grid.heading, *map(part, shares, bound))

    def lines(self, upward: bool) -> Iterable[Line]:
        if self.grid.variance.size**2 * (self._z.size + 1) > _MOST_KEPT:
            return forced_lines(self.grid, self._z, upward=upward)
        if upward not in self._lines:
            self._lines[upward] = list(forced_lines(self.grid, self._z, upward=upward))
        return self._lines[upward]

    def at_levels(self, rows: Complexes, z: Floats) -> Complexes:
        """From the rows of the lines' velocities to those at z."""
        same = z[:, None] == self._z
        if same.any(axis=1).all():
            return rows[same.argmax(axis=1)]
        if self._column is None:
            raise ValueError("this sea is known only at the levels that it was made for")
        return np.tensordot(self._column.weights(z), rows[-self._column.count :], 1)


class SecondOrderField(LinearField):
    """The linear waves, and those that each pair of them forces.

    `rows` are those bound waves at the origin, if they are known already.
    """

    def __init__(
        self, sea: RandomSea, amplitudes: Complexes, times: Cycle, rows: Complexes | None = None
    ) -> None:
        super().__init__(sea.grid.waves.omega, amplitudes, sea.grid.depth, times, sea.tolerance)
        self._sea, self._shortest = sea, sea.shortest
        self._rows: dict[bool, tuple[float, Complexes]] = (
            {} if rows is None else {False: (0.0, rows)}
        )

    def _bound(self, x: float, z: Floats | None, upward: bool = False) -> Complexes:
        if self._rows.get(upward, [None])[0] != x:
            lines = self._sea.lines(upward)
            self._rows[upward] = x, gathered(self._sea.grid, self._amplitudes_at(x), lines)
        rows = self._rows[upward][1]
        if z is None:
            return rows[:1]
        return (1j if upward else 1) * self._sea.at_levels(rows[1:], z)

    def _joined(self, free: Complexes, bound: Complexes | None) -> tuple[Floats, Complexes]:
        if bound is None:
            return self.omega, free
        grid, lines = self._sea.grid, bound.copy()
        lines[..., grid.lowest : grid.highest + 1] += free
        return grid.step * np.arange(lines.shape[-1]), lines
