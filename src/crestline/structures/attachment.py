"""Something small on a structure, such as a boat landing."""

from dataclasses import dataclass

from crestline.core.checks import require_between
from crestline.errors import SettingError


@dataclass(frozen=True, kw_only=True)
class Attachment:
    """A body at a point. It meets the flow alike from every side, whenever that point is wet."""

    at: tuple[float, float, float]
    """Its x, y and z, in m."""
    area: float = 0.0
    """As the flow sees it, in m²."""
    volume: float = 0.0
    """In m³."""
    cd: float = 1.0
    """The drag coefficient."""
    cm: float = 2.0
    """The inertia coefficient."""
    name: str | None = None
    """What the results call it."""

    def __post_init__(self) -> None:
        require_between(0, 2000, area=self.area)
        require_between(0, 10_000, volume=self.volume)
        require_between(0, 20, cd=self.cd, cm=self.cm)
        if not (self.area or self.volume):
            raise SettingError("area", "is missing; give an area, a volume, or both")
