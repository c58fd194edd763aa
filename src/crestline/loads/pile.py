"""A pile in a random sea: its frame, the flow that its options make of the waves, and its loads."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from crestline.core.arrays import Complexes, Floats
from crestline.fields.field import WaveField
from crestline.fields.wrappers import Extrapolated, Scaled, Wheeler, WithCurrent
from crestline.linear.dispersion import wavenumber
from crestline.linear.field import DirectionalField, LinearField
from crestline.linear.sea_state import SeaState
from crestline.linear.synthesis import Cycle, Stretch
from crestline.loads.linearised import Frequencies, linearised_force
from crestline.loads.morison import force_on, integrate, resultant
from crestline.loads.settings import Pile
from crestline.structures.frame import Frame, Strips, crowded_cuts
from crestline.structures.member import Member

NODES = 6
"""In each piece of the pile. They give its loads to 1e-7, or 1e-4 where the drag turns round."""
_PIECE = 0.9  # Each is exp(0.9) times as long as the one above.
_STEPS_AT_ONCE = 2**18


@dataclass(frozen=True, eq=False)
class StandingPile:
    sea_state: SeaState
    """In the depth that tide and surge give."""
    member: Member
    options: Pile
    current: float

    @classmethod
    def of(cls, sea_state: SeaState, member: Member, options: Pile, current: float) -> Self:
        return cls(raised(sea_state, options), member, options, current)

    @property
    def depth(self) -> float:
        return self.sea_state.depth

    @property
    def in_linear_waves(self) -> bool:
        return self.options.waves == "linear"

    @cached_property
    def frame(self) -> Frame:
        return Frame.pile(self.member, -self.depth, self.options.marine_growth)

    def field(self, waves: LinearField) -> WaveField:
        """The flow that loads the pile, up to the moving surface."""
        return self.below_still_water((Wheeler if self.in_linear_waves else Extrapolated)(waves))

    def below_still_water(self, waves: WaveField) -> WaveField:
        """The waves as they are, with the spreading factor and the current."""
        scaled = Scaled(waves, self.options.spreading_factor)
        return WithCurrent(scaled, lambda z: self.current, self.sea_state._askew)

    def loads(self, waves: LinearField, nodes: int = NODES) -> Sequence[Floats]:
        """The base shear and the moment about the bed, and then any `CROSS_LOADS`."""
        if isinstance(cycle := waves.times, Cycle) and cycle.size > _STEPS_AT_ONCE:
            firsts = range(0, cycle.size, _STEPS_AT_ONCE)
            stretches = (Stretch(cycle, n, min(_STEPS_AT_ONCE, cycle.size - n)) for n in firsts)
            return list(np.concatenate([self.loads(waves.at(x), nodes) for x in stretches], -1))
        # Extrapolated flow has a kink at still water, so no piece may span that.
        top = waves.elevation() if self.in_linear_waves else np.minimum(waves.elevation(), 0)
        cuts, diffraction = self._cuts(top), self.options.diffraction
        loads = integrate(self.field(waves), self.frame, cuts, nodes, diffraction=diffraction)
        return [loads.fx, loads.my, *[loads.fy, -loads.mx] * isinstance(waves, DirectionalField)]

    def stretched_loads(self, waves: LinearField) -> tuple[Floats, Floats]:
        """`loads` in linear waves with no growth, in little memory for any number of frequencies.

        Wheeler's stretching lengthens each strip, and its lever arm, by 1 + η/d and keeps its flow.
        """
        assert self.in_linear_waves and not self.options.marine_growth
        field, diffraction = self.below_still_water(waves), self.options.diffraction
        count = max(_STEPS_AT_ONCE // waves.times.size, 1)
        few = (
            Strips.upright(s.section, s.z[n : n + count])._replace(length=s.length[n : n + count])
            for s in self.frame.strips(lambda x, y: np.zeros(1), self._cuts(0.0), NODES)
            for n in range(0, len(s.z), count)
        )
        forces = ((s, force_on(field, s, diffraction=diffraction).total) for s in few)
        still, stretch = resultant(forces, self.frame.bed), 1 + waves.elevation() / self.depth
        return still.fx * stretch, still.my * stretch**2

    def strips_at(self, z: Floats) -> Iterator[Strips]:
        """A metre of the pile at each of these fixed levels, in their order."""
        for section, levels in groupby(z, lambda at: self.frame.section_at(self.member, at)):
            yield Strips.upright(section, np.array(list(levels))[:, None])

    def still_strips(self, cuts: ArrayLike = ()) -> Iterator[Strips]:
        """A fine rule from the bed to still water, which is also split at the `cuts`."""
        return self.frame.strips(lambda x, y: np.zeros(1), np.union1d(self._cuts(0.0), cuts), 8)

    def linear_force(self, sea: Frequencies, strips: Strips, axis: int = 0) -> Complexes:
        """`linearised_force`, with the pile's options."""
        field = Scaled(sea.field(self.depth), self.options.spreading_factor)
        return linearised_force(
            field, sea, strips, self.current, diffraction=self.options.diffraction, axis=axis
        )

    def linear_loads(self, sea: Frequencies, axis: int = 0) -> tuple[Floats, Complexes]:
        """The mean shear and moment up to still water, and their transfers on (omega, 2)."""
        forces = ((s, (self.linear_force(sea, s, axis), 0.0, 0.0)) for s in self.still_strips())
        loads = resultant(forces, self.frame.bed)
        both = np.stack([loads.fx, loads.my], axis=-1)
        return both[0].real, both[1:]

    def _cuts(self, top: Any) -> list[Any]:
        layer = 2 / float(wavenumber(self.sea_state.band[1], self.depth))
        count = math.ceil(math.log1p(self.depth / layer) / _PIECE)
        return crowded_cuts(top, -self.depth, layer, max(count, 2))


def raised(sea_state: SeaState, pile: Pile) -> SeaState:
    """The same sea in the depth that tide and surge give, which only TMA's shape follows."""
    return replace(sea_state, depth=pile.water_depth(sea_state.depth))
