"""An entry under `loads`."""

from dataclasses import dataclass

from crestline.loads._member import Member
from crestline.second_order._scheme import Scheme


@dataclass(frozen=True, kw_only=True)
class Load(Member):
    """A member in a random sea. The member's fields are its keys too."""

    sea_state: str
    """The name of an entry under `sea_states`."""
    z: tuple[float, ...]
    """The levels in m, up from still water, and so zero or negative."""
    scheme: Scheme = Scheme()
    """How the double integrals over frequency are summed."""
