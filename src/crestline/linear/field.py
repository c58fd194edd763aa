"""The field of linear waves, from the bed up to still water."""

import copy
from collections.abc import Callable
from typing import Any, Self

import numpy as np

from crestline.core.arrays import Complexes, Floats
from crestline.fields.field import Flow, Probe
from crestline.linear.dispersion import GRAVITY, cosh_ratio, wavenumber
from crestline.linear.interpolation import along, column_for
from crestline.linear.kinematics import maccamy_fuchs, surface_velocity, upward_share
from crestline.linear.synthesis import Timing

TOLERANCE = 1e-7


class LinearField:
    """η = Σ Re(a exp i(ωt − kx)), with the amplitudes a on (…realisations, frequency).

    At fixed points on one vertical, the flow is exact. At others it is interpolated to `tolerance`,
    as a share of each wave's flow at still water.
    """

    def __init__(
        self,
        omega: Floats,
        amplitudes: Complexes,
        depth: float,
        times: Timing,
        tolerance: float = TOLERANCE,
    ) -> None:
        self.omega, self.amplitudes, self.depth, self.times = omega, amplitudes, depth, times
        self.k, self.tolerance = wavenumber(omega, depth), tolerance
        self._shortest = float(self.k.max())
        self._kept: dict[str, tuple[Any, Any]] = {}

    @property
    def shape(self) -> tuple[int, ...]:
        return (*self.amplitudes.shape[:-1], self.times.size)

    def at(self, times: Timing) -> Self:
        """The same waves at other times."""
        other = copy.copy(self)
        other.times, other._kept = times, {}
        return other

    def elevation(self, x: Any = 0.0, y: Any = 0.0) -> Floats:
        def surface(x: float) -> list[Floats]:
            return list(self._series(x, np.ones((1, self.k.size)), self._bound(x, None)))

        return along(x, self._shortest, lambda x: self._keep("surface", surface, x))[0]

    def flow(self, probe: Probe) -> Flow:
        def motion(x: float) -> list[Floats]:
            asked = x, probe.vertical, probe.radius
            if probe.z.size == len(probe.z):
                return self._keep("levels", self._motion, *asked, tuple(probe.z.ravel()))
            column = column_for(self._shortest, self.depth, self.tolerance)
            table = self._keep("table", self._motion, *asked, None)
            return column.evaluate(table, probe.z)

        return _as_flow(along(probe.x, self._shortest, motion))

    def slope(self, probe: Probe) -> Flow:
        def slopes(x: float, vertical: bool, radius: float) -> list[Floats]:
            u = surface_velocity(self.omega, self.k)[None]
            horizontal = self._with_rate(x, u * self.omega**2 / GRAVITY, None, radius)
            return horizontal + (self._with_rate(x, 1j * self.k * u) if vertical else [])

        def kept(x: float) -> list[Floats]:
            return self._keep("slope", slopes, x, probe.vertical, probe.radius)

        return _as_flow(along(probe.x, self._shortest, kept))

    def _motion(
        self, x: float, vertical: bool, radius: float, levels: tuple[float, ...] | None
    ) -> list[Floats]:
        """u and ∂u/∂t, and perhaps w and ∂w/∂t: at the levels, or else as a column's terms."""
        column = None if levels else column_for(self._shortest, self.depth, self.tolerance)
        z = column.levels if column else np.array(levels)
        u = surface_velocity(self.omega, self.k) * cosh_ratio(self.k, z[:, None], self.depth)
        found = []
        for upward in [False, True][: 1 + vertical]:
            first = 1j * u * upward_share(self.k, z[:, None], self.depth) if upward else u
            bound = self._bound(x, z, upward)
            if column:
                first = column.to_terms @ first
                bound = None if bound is None else np.tensordot(column.to_terms, bound, 1)
            found += self._with_rate(x, first, bound, 0.0 if upward else radius)
        return found

    def _with_rate(
        self, x: float, transfer: Any, bound: Complexes | None = None, radius: float = 0.0
    ) -> list[Floats]:
        diffracted = transfer * self._diffraction(radius) if radius else transfer
        return [self._series(x, transfer, bound), self._series(x, diffracted, bound, rate=True)]

    def _series(
        self, x: float, transfer: Any, bound: Complexes | None, *, rate: bool = False
    ) -> Floats:
        """On (row, *shape), for transfer functions on (row, frequency); or their rate of change."""
        rows = np.expand_dims(transfer, tuple(range(1, self.amplitudes.ndim)))
        omega, lines = self._joined(rows * self._amplitudes_at(x), bound)
        return self.times.series(omega, lines * (1j * omega) if rate else lines)

    def _amplitudes_at(self, x: float) -> Complexes:
        return self.amplitudes * np.exp(-1j * self.k * x) if x else self.amplitudes

    def _diffraction(self, radius: float) -> Any:
        return maccamy_fuchs(self.k * radius)

    def _bound(self, x: float, z: Floats | None, upward: bool = False) -> Complexes | None:
        """The bound waves' velocity at the levels z, or else their elevation. There are none."""
        return None

    def _joined(self, free: Complexes, bound: Complexes | None) -> tuple[Floats, Complexes]:
        """The frequencies and amplitudes of the free and the bound waves together."""
        return self.omega, free

    def _keep(self, name: str, work: Callable[..., Any], *arguments: Any) -> Any:
        """The last result of each kind is kept, as a tube asks for it again strip after strip."""
        if self._kept.get(name, [None])[0] != arguments:
            self._kept[name] = arguments, work(*arguments)
        return self._kept[name][1]


class DirectionalField(LinearField):
    """Waves that each have a heading, on the vertical at the origin. Its flow is horizontal.

    There, the surface and each part of the flow are those of a long-crested field.
    """

    def __init__(
        self, heading: Floats, surface: LinearField, along: LinearField, across: LinearField
    ) -> None:
        super().__init__(surface.omega, surface.amplitudes, surface.depth, surface.times)
        self.heading, self._parts = heading, (surface, along, across)

    def at(self, times: Timing) -> Self:
        return type(self)(self.heading, *(part.at(times) for part in self._parts))

    def elevation(self, x: Any = 0.0, y: Any = 0.0) -> Floats:
        assert not (np.any(x) or np.any(y))
        return self._parts[0].elevation()

    def flow(self, probe: Probe) -> Flow:
        return self._horizontal(LinearField.flow, probe)

    def slope(self, probe: Probe) -> Flow:
        return self._horizontal(LinearField.slope, probe)

    def _horizontal(self, of: Callable[[LinearField, Probe], Flow], probe: Probe) -> Flow:
        assert not (probe.vertical or np.any(probe.x) or np.any(probe.y))
        along, across = (of(part, probe) for part in self._parts[1:])
        return Flow(*((u[0], v[0], 0.0) for u, v in zip(along, across, strict=True)))


def _as_flow(series: list[Floats]) -> Flow:
    u, du_dt, w, dw_dt = [*series, 0.0, 0.0][:4]
    return Flow((u, 0.0, w), (du_dt, 0.0, dw_dt))
