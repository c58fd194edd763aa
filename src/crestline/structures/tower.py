"""A tower that stands on a pile, in the wind."""

import math
from dataclasses import dataclass

import numpy as np

from crestline.core.arrays import Floats, Ints
from crestline.core.checks import require_between, require_positive
from crestline.errors import SettingError

_STRIPS = 200


@dataclass(frozen=True, kw_only=True)
class Tower:
    """A rigid tower at y = 0, from the lowest height at which wind is given to the highest.

    Examples
    --------
    >>> from crestline.loads import Tower
    >>> tower = Tower(diameter=6, top_diameter=3.9, top_drag_area=1500)
    """

    diameter: float
    """At its foot, in m."""
    top_diameter: float | None = None
    """At its top, in m. By default it does not taper."""
    cd: float = 0.7
    """The drag coefficient in air."""
    top_drag_area: float = 0.0
    """Coefficient times area, in m², of what it carries: a deck's drag or a rotor's thrust."""
    air_density: float = 1.225
    """In kg/m³."""

    def __post_init__(self) -> None:
        require_positive(diameter=self.diameter, top_diameter=self.top_diameter, cd=self.cd)
        require_between(0, math.inf, top_drag_area=self.top_drag_area)
        require_between(0.5, 2, air_density=self.air_density)


def drag_areas(tower: Tower, heights: Floats, bed: float) -> Floats:
    """On (2, height): the shear, and the moment about the bed, for 1 Pa of the wind's pressure.

    The pressure is taken as linear between the heights.
    """
    fine = np.union1d(heights, np.linspace(heights[0], heights[-1], _STRIPS))
    ends = [tower.diameter, tower.top_diameter or tower.diameter]
    width = tower.cd * np.interp(fine, heights[[0, -1]], ends)
    shares = np.array([np.interp(fine, heights, unit) for unit in np.eye(heights.size)])
    areas = np.array([np.trapezoid(shares * width * arm, fine) for arm in (1, fine - bed)])
    areas[:, -1] += tower.top_drag_area * np.array([1, heights[-1] - bed])
    return areas


def tower_points(y: Floats, heights: Floats) -> Ints:
    """The points on the tower, from its foot up."""
    (on_axis,) = np.nonzero(y == 0)
    chosen = on_axis[np.unique(heights[on_axis], return_index=True)[1]]
    if chosen.size < 2:
        raise SettingError(
            "tower", "needs wind at its foot and its top; give two or more heights at y = 0"
        )
    return chosen


def check_site(depth: float, realisations: int) -> None:
    if depth == math.inf:
        raise SettingError("pile", "needs a bed to stand on; give the sea state a finite depth")
    require_between(2, 10_000, realisations=realisations)
