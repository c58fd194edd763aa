"""An entry under `loads`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from crestline._checks import require_choice
from crestline.loads._member import Member
from crestline.second_order._scheme import Scheme, check_levels

if TYPE_CHECKING:
    from crestline.config._config import Config


@dataclass(frozen=True, kw_only=True)
class Load(Member):
    """A member in a random sea. The member's fields are its keys too."""

    sea_state: str
    """The name of an entry under `sea_states`."""
    z: tuple[float, ...]
    """The levels in m, up from still water, and so zero or negative."""
    scheme: Scheme = Scheme()
    """How the double integrals over frequency are summed."""

    def check_against(self, config: "Config") -> None:
        require_choice("sea_state", self.sea_state, config.sea_states)
        check_levels(self.z, config.sea_states[self.sea_state].depth_in(config))
