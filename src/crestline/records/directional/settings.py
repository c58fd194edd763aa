"""The settings of directional spectra. Each field is also a key in the config."""

from dataclasses import dataclass
from typing import Literal

from crestline.core.checks import require_between, require_choice, require_whole


@dataclass(frozen=True, kw_only=True)
class Directional:
    """How a spectrum by direction is made from its first two moments.

    Examples
    --------
    >>> from crestline.records import Directional
    >>> settings = Directional(method="mem", directions=72)
    """

    method: Literal["mem2", "mem"] = "mem2"
    """The method of maximum entropy. `mem` gives sharper peaks, and may split one in two."""
    directions: int = 36
    """How many directions to give, round the circle."""

    def __post_init__(self) -> None:
        require_choice("method", self.method, ("mem2", "mem"))
        require_whole(directions=self.directions)
        require_between(8, 360, directions=self.directions)
