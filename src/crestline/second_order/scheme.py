"""How the second-order integrals are evaluated, and at which levels they can be."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats
from crestline.core.checks import require_between, require_choice, require_whole
from crestline.core.limits import require_few_levels
from crestline.errors import SettingError

MOST_NODES = 2048


@dataclass(frozen=True, kw_only=True)
class Scheme:
    """The discretisation of the spectrum.

    Examples
    --------
    >>> from crestline.second_order import Scheme
    >>> as_in_yangs_paper = Scheme(method="midpoint", components=300)
    """

    method: str = "converged"
    """`converged`, or Yang's `midpoint`: equal steps, a zero diagonal and eigenvalues."""
    tolerance: float | None = None
    """The error to reach. None is 1e-4, or 1e-3 in deep water."""
    components: int = 300
    """The number of midpoints. The converged method chooses its own number of nodes."""
    difference_sign: int = 1
    """−1 reverses the difference-frequency terms, which serves only to examine Yang's result."""

    def __post_init__(self) -> None:
        require_choice("method", self.method, ["converged", "midpoint"])
        require_between(1e-7, 0.1, tolerance=self.tolerance)
        require_between(2, MOST_NODES, components=self.components)
        require_whole(components=self.components)
        if self.method == "converged" and self.components != Scheme.components:
            raise SettingError(
                "components", "has no effect on the converged method; set method: midpoint"
            )
        if self.difference_sign not in (1, -1):
            raise SettingError(
                "difference_sign", f"{self.difference_sign!r} is no sign; give 1 or -1"
            )


def require_usual(scheme: Scheme) -> None:
    if scheme.method != "converged" or scheme.difference_sign != 1:
        raise SettingError(
            "scheme",
            "midpoints and reversed terms are for long crests along the axis; remove those keys, "
            "or the sea's `spreading`",
        )


def check_levels(z: ArrayLike, depth: float) -> Floats:
    """Refuse levels that are out of the water, and return the rest as a coordinate.

    CF wants a coordinate monotonic, so levels in mixed order are sorted from the surface down,
    and repeats are dropped.
    """
    try:
        levels = np.atleast_1d(np.asarray(z, dtype=float)) + 0.0  # A copy, with no −0.
    except (TypeError, ValueError) as error:
        raise SettingError("z", f"{z!r} is not a list of levels; give numbers, in m") from error
    require_few_levels(levels.size)
    if levels.ndim != 1 or levels.size == 0 or not np.isfinite(levels).all():
        raise SettingError("z", f"{levels.tolist()} is impossible; give one or more finite levels")
    if levels.max() > 0:
        raise SettingError(
            "z",
            f"{levels.max():g} m is above still water, and so dry part of the time; "
            "z points up, so give zero or a negative level",
        )
    if levels.min() < -depth:
        raise SettingError(
            "z",
            f"{levels.min():g} m is below the bed, as the depth is {depth:g} m; "
            f"give a level from {-depth:g} to 0",
        )
    return levels if (np.diff(levels) > 0).all() else np.unique(levels)[::-1]
