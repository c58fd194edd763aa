"""A structure at its site, with all that its loads depend on but the waves' heights and periods."""

from dataclasses import dataclass, replace

from crestline.current.profiles import Current
from crestline.design.settings import Conditions, DesignMethods, SeaModel
from crestline.linear.sea_state import SeaState
from crestline.loads.frame.sea import pieces_for
from crestline.loads.frame.standing import Facing, StandingFrame
from crestline.loads.settings import Storm
from crestline.structures.frame import Frame


@dataclass(frozen=True, kw_only=True, eq=False)
class Brief:
    structure: Frame
    depth: float
    current: Current
    conditions: Conditions = Conditions()
    model: SeaModel = SeaModel()
    methods: DesignMethods = DesignMethods()
    water_density: float = 1025.0

    @property
    def levels(self) -> list[float]:
        return [exposure.water_level for exposure in self.conditions.exposures]

    @property
    def is_linear(self) -> bool:
        return self.model.waves == "linear"

    def storm(self, item: int = 0) -> Storm:
        """Each `item` has its own random waves."""
        seed = (self.methods.seed * 1009 + item) % 2**31
        return Storm(sample_blocks=self.methods.sample_blocks, seed=seed)

    def standing(self, level: float) -> StandingFrame:
        return StandingFrame(
            structure=self.structure,
            bed_depth=self.depth,
            exposure=replace(self.conditions.exposures[0], water_level=float(level)),
            current=self.current,
            water_density=self.water_density,
        )

    def sea(self, hm0: float, tp: float, level: float) -> SeaState:
        spectrum, depth = self.model.of(hm0, tp), self.depth + float(level)
        return SeaState(spectrum=spectrum, depth=depth, spreading=self.model.spreading)

    def facing(self, sea: SeaState, level: float, direction: float) -> Facing:
        standing = self.standing(level)
        return Facing(standing, pieces_for(standing, sea), float(direction))
