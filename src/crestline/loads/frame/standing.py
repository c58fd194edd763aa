"""A frame in the water, and its loads in a gridded flow from one direction."""

import math
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from typing import Self

import numpy as np
from numpy.polynomial.legendre import leggauss

from crestline.core.arrays import Floats, Ints
from crestline.core.limits import require_at_most
from crestline.current.profiles import NO_CURRENT, Current
from crestline.errors import SettingError
from crestline.fields.grid import SLOPE, SURFACE, FlowGrid, NodeFlow
from crestline.linear.sea_state import SeaState
from crestline.loads.frame._kernel import add_loads
from crestline.loads.frame.settings import ONE_DIRECTION, Exposure
from crestline.structures.frame import Frame
from crestline.structures.pieces import Pieces, pieces_of

QUANTITIES = {
    **dict.fromkeys(["fx", "fy", "fz"], "N"),
    **dict.fromkeys(["mx", "my", "mz"], "N m"),
    "shear": "N",
    "moment": "N m",
}
"""With their units. The last two are the horizontal resultants."""

_STEPS_OVER_DEPTH = 4096
_MOST_PIECES = 500_000


@dataclass(frozen=True, kw_only=True, eq=False)
class StandingFrame:
    structure: Frame
    bed_depth: float
    """Below the structure's own z = 0."""
    exposure: Exposure
    current: Current
    water_density: float = 1025.0

    @property
    def depth(self) -> float:
        return self.exposure.water_depth(self.bed_depth)

    @property
    def has_current(self) -> bool:
        return self.current != NO_CURRENT

    @cached_property
    def frame(self) -> Frame:
        return replace(self.structure, bed=-self.bed_depth)

    def in_sea(self, sea_state: SeaState) -> tuple[Self, SeaState]:
        """With the sea's own direction if it has none, and that sea in the raised water."""
        sea, exposure = replace(sea_state, depth=self.depth, axis=None), self.exposure
        if exposure.doppler and sea._headings is not None:
            raise SettingError("doppler", ONE_DIRECTION)
        if exposure.direction is None:
            exposure = replace(exposure, direction=sea_state.mean_direction % 360)
        return replace(self, exposure=exposure), sea

    def pieces(self, near_surface: float, at_most: float) -> Pieces:
        """Of these lengths in m. They lengthen with depth, where only longer waves reach."""
        length = sum(tube.length for tube in self.frame.tubes)
        fix = "check that the structure and the waves are at one scale, and in m"
        require_at_most("structure", round(length / at_most), _MOST_PIECES, "pieces", fix)
        pieces = pieces_of(
            self.frame,
            self.exposure.water_level,
            lambda below: np.minimum(near_surface + below / 4, at_most),
        )
        if not pieces.length.size:
            raise SettingError(
                "structure",
                f"lies wholly below the bed at {-self.bed_depth:g} m; check `depth`",
            )
        return pieces

    def current_speed(self, z: Floats) -> Floats:
        """Before blockage, at levels up from the raised still water."""
        return self.current._at(np.clip(z, -self.depth, 0), self.depth, 1.0, 1.0)[0]


class Facing:
    """Some pieces of a standing frame, in the axes of waves from one direction."""

    def __init__(self, standing: StandingFrame, pieces: Pieces, direction: float) -> None:
        self.standing, self.pieces, self.direction = standing, pieces, direction
        heading, rho = math.radians(270 - direction), standing.water_density
        cos, sin = round(math.cos(heading), 15), round(math.sin(heading), 15)
        self.to_compass = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
        """Multiplies row vectors, from the right."""
        self.start = pieces.start @ self.to_compass.T - [0, 0, standing.exposure.water_level]
        self.axis = pieces.axis @ self.to_compass.T
        self.drag, self.inertia = rho / 2 * pieces.cd, rho * math.pi / 4 * pieces.cm
        shares = standing.exposure.current_shares(direction)
        self.current_shares = standing.exposure.blockage * np.array(shares)
        x = self.start[:, 0], self.start[:, 0] + self.axis[:, 0] * pieces.length
        self.low, self.high = float(np.min(x)), float(np.max(x))
        sizes = pieces.diameter, self.drag, self.inertia
        lines = (part for x in sizes for part in (x[:, 0], np.diff(x)[:, 0] / pieces.length))
        self._rows = np.column_stack([self.start, self.axis, pieces.length, *lines])
        self._column = lru_cache(maxsize=1)(self._over_depth)

    def part(self, some: slice) -> "Facing":
        return Facing(self.standing, Pieces._make(x[some] for x in self.pieces), self.direction)

    def nodes(self, count: int) -> Floats:
        """Gauss's points on each piece in turn, on (node, axis)."""
        along = self.pieces.length[:, None, None] * _rule(count)[0, :, None] * self.axis[:, None]
        return (self.start[:, None] + along).reshape(-1, 3)

    def loads(self, grid: FlowGrid | NodeFlow, nodes: int) -> Floats:
        """On (quantity, time)."""
        together = np.zeros(len(self._rows), int)
        return with_resultants(self._summed(grid, nodes, together)[:, 0, :6].T)

    def by_piece(self, grid: FlowGrid | NodeFlow, nodes: int) -> Floats:
        """On (time, piece, 8), as `add_loads` gives them."""
        return self._summed(grid, nodes, np.arange(len(self._rows)))

    def _summed(self, grid: FlowGrid | NodeFlow, nodes: int, groups: Ints) -> Floats:
        if isinstance(grid, FlowGrid):
            surface, overshoot = grid.table[:, :, 0, SURFACE], 0.05  # That of a cubic.
            sheet, start, spacing = grid.sheet, grid.start, grid.spacing
            column = self._column(grid.layer, grid.table.shape[-1] + SLOPE)
        else:
            surface, overshoot = grid.table[:, 0, :, grid.table.shape[-1] // 4 * 3], 0.4
            sheet, start, spacing = np.arange(len(surface)), np.zeros(len(surface)), 0.0
            column = self._column(grid.layer, 3)
        low, high = surface.min(axis=1).astype(float), surface.max(axis=1)
        margin = overshoot * (high - low) + 1e-12
        depth, factor = self.standing.depth, self.standing.exposure.kinematics_factor
        scalars = spacing, depth, grid.stretched, factor, *self.current_shares
        total = np.zeros((sheet.size, groups[-1] + 1, 8))
        add_loads(
            *(total, groups, self._rows, _rule(nodes), grid.table, sheet, start),
            np.column_stack([low - margin, high + margin]),
            column,
            tuple(map(float, scalars)),
        )
        for part in (slice(0, 3), slice(3, 6)):
            total[..., part] = total[..., part] @ self.to_compass
        return total

    def _over_depth(self, layer: float, levels: int) -> Floats:
        z = np.linspace(-self.standing.depth, 0, _STEPS_OVER_DEPTH + 1)
        place = np.log1p(-z / layer)
        return np.column_stack([(levels - 1) * place / place[0], self.standing.current_speed(z)])


@cache
def _rule(nodes: int) -> Floats:
    return (np.array(leggauss(nodes)) + np.array([[1], [0]])) / 2


def with_resultants(components: Floats) -> Floats:
    """From the six components on the first axis to all of `QUANTITIES`."""
    fx, fy, _, mx, my, _ = components
    return np.array([*components, np.hypot(fx, fy), np.hypot(mx, my)])
