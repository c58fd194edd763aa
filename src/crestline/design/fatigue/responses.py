"""What is counted in a sea: a structure's six loads, or a pile's stresses at some levels."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from crestline.core.arrays import Complexes, Floats
from crestline.current.profiles import NO_CURRENT
from crestline.design.brief import Brief
from crestline.design.fatigue.settings import Fatigue, pile_sections
from crestline.linear.sea_state import SeaState
from crestline.linear.spectra import PiersonMoskowitz
from crestline.loads.dynamics.beam import Beam, amplification
from crestline.loads.frame.sea import FrameSea
from crestline.loads.frame.settings import Exposure
from crestline.loads.frame.spectra import linear_loads
from crestline.loads.frame.standing import Facing, StandingFrame
from crestline.loads.linearised import Frequencies
from crestline.loads.pile import StandingPile
from crestline.loads.settings import Pile
from crestline.second_order.harmonics import Harmonics
from crestline.structures.frame import Tube
from crestline.structures.member import Member

_NEAR_THE_SURFACE, _LONGEST_OF_A_PILE, _LONGEST_OF_A_FRAME = 1.5, 2.0, 8.0
_MODES = 4


def in_small_waves(brief: Brief, fatigue: Fatigue) -> StandingFrame:
    """With fatigue's own coefficients, at the datum's still water, and with no current."""
    own = dict.fromkeys(["cd", "rough_cd"], fatigue.cd) | dict.fromkeys(
        ["cm", "rough_cm"], fatigue.cm
    )
    frame = brief.structure
    tubes = (
        Tube.through(
            (x._replace(**own) for x in tube.sections),
            start=tube.start,
            end=tube.end,
            factor=tube.factor,
            name=tube.name,
        )
        for tube in frame.tubes
    )
    growth = tuple(replace(layer, cd=None, cm=None) for layer in frame.marine_growth)
    return StandingFrame(
        structure=replace(frame, tubes=tuple(tubes), marine_growth=growth),
        bed_depth=brief.depth,
        exposure=Exposure(kinematics_factor=brief.conditions.kinematics_factor),
        current=NO_CURRENT,
        water_density=brief.water_density,
    )


@dataclass(frozen=True, eq=False)
class FrameResponse:
    """The six loads, in waves from one direction."""

    facing: Facing

    @classmethod
    def all_round(cls, standing: StandingFrame, bearings: Floats) -> list["FrameResponse"]:
        pieces = standing.pieces(_NEAR_THE_SURFACE, _LONGEST_OF_A_FRAME)
        return [cls(Facing(standing, pieces, bearing)) for bearing in bearings]

    def transfer(self, grid: Harmonics) -> Complexes:
        """With the drag linearised, on (row, harmonic)."""
        turn = np.kron(np.eye(2), self.facing.to_compass)
        return (linear_loads(self.facing, _frequencies(grid))[1] @ turn).T

    def series(self, grid: Harmonics, amplitudes: Complexes, steps: int) -> Floats:
        """With the true drag, up to the moving surface, on (row, time)."""
        return FrameSea(self.facing, grid, linear=True).series(amplitudes, steps)[1][:6]


class PileResponse:
    """The nominal bending stress in MPa at each level, on the side that faces the waves.

    It is that of the loads above the level, and of the inertia of the modes that they excite.
    """

    def __init__(self, standing: StandingFrame, fatigue: Fatigue) -> None:
        self._fatigue, depth = fatigue, standing.depth
        self.z, self.diameter, self.thickness = pile_sections(standing.frame, depth, fatigue)
        self.facing = Facing(standing, standing.pieces(0.5, _LONGEST_OF_A_PILE), 270)
        inner = self.diameter - 2 * self.thickness
        self._per_moment = (32e-6 / math.pi * self.diameter / (self.diameter**4 - inner**4))[
            :, None
        ]
        self._beam = None
        if fatigue.cantilever:
            pieces = self.facing.pieces
            wet = pieces.length * (pieces.start[:, 2] < 0) * pieces.axis.any(axis=1)
            size = math.sqrt(np.average((pieces.diameter**2).mean(axis=1), weights=wet))
            member = Member(diameter=size, cm=fatigue.cm, water_density=standing.water_density)
            # Only the added mass is taken from this pile, which needs some sea to stand in.
            sea = SeaState(spectrum=PiersonMoskowitz(hs=2, tp=8), depth=depth)
            self._beam = Beam.of(fatigue.cantilever, StandingPile(sea, member, Pile(), 0.0))

    @property
    def natural_omega(self) -> float:
        """The first, or infinity for a rigid pile."""
        if self._beam:
            return float(self._beam.natural_omega[0])
        return math.tau / period if (period := self._fatigue.natural_period) else math.inf

    @property
    def damping_ratio(self) -> float:
        return (
            self._beam.cantilever.damping_ratio if self._beam else self._fatigue.damping_ratio or 1
        )

    def transfer(self, grid: Harmonics) -> Complexes:
        sea = _frequencies(grid)
        each = [linear_loads(piece, sea)[1] for piece in self._pieces]
        return self._stresses(np.tensordot(self._weights, each, ((1, 2), (0, 2))), sea.omega)

    def series(self, grid: Harmonics, amplitudes: Complexes, steps: int) -> Floats:
        sums = FrameSea(self.facing, grid, linear=True).series(amplitudes, steps, self._weights)[1]
        lines = np.fft.rfft(sums)
        return np.fft.irfft(self._stresses(lines, grid.step * np.arange(lines.shape[1])), steps)

    def _stresses(self, sums: Complexes, omega: Floats) -> Complexes:
        static, modal = np.split(sums, [self.z.size])
        if beam := self._beam:
            arms = np.maximum(beam.z[1:] - self.z[:, None], 0)
            growth = amplification(omega, beam.natural_omega[:_MODES, None], self.damping_ratio) - 1
            return self._per_moment * (
                static + (arms * beam.mass) @ beam.shapes[:, :_MODES] @ (growth * modal)
            )
        return (
            self._per_moment * static * amplification(omega, self.natural_omega, self.damping_ratio)
        )

    @cached_property
    def _pieces(self) -> list[Facing]:
        return [self.facing.part(slice(n, n + 1)) for n in range(len(self.facing.start))]

    @cached_property
    def _weights(self) -> Floats:
        """On (row, piece, component). The rows are the moments at the levels, and the modal forces.

        Each is the force times a function of the level, taken as straight over a piece.
        """
        shapes: list[Callable[[Floats], Any]] = [partial(_arm, level) for level in self.z]
        if beam := self._beam:
            shapes += [
                partial(np.interp, xp=beam.z, fp=np.append(0, x)) for x in beam.shapes.T[:_MODES]
            ]
        z = self.facing.nodes(2)[:, 2].reshape(-1, 2)
        values, rise = np.array([shape(z) for shape in shapes]), np.diff(z)[:, 0]
        slope = np.diff(values)[..., 0] / np.where(rise, rise, np.inf)
        weights = np.zeros((len(shapes), len(z), 6))
        weights[..., 0] = values[..., 0] - slope * (z[:, 0] + self.facing.standing.depth)
        weights[..., 4] = slope
        return weights


def _arm(level: float, z: Floats) -> Floats:
    return np.maximum(z - level, 0)


def _frequencies(grid: Harmonics) -> Frequencies:
    return Frequencies(grid.waves.omega, grid.variance, np.ones(grid.variance.size))
