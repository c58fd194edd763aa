"""What the studies share in saying how their cases may be changed."""

from crestline.config.config import Config
from crestline.errors import SettingError

SEA_KEYS = ("spectrum", "hs", "tp", "gamma", "depth", "band_rad_s")
MEMBER_KEYS = ("diameter", "cd", "cm", "water_density")


def require_one_sea(config: Config, name: str) -> None:
    """`name` is that of both the study and its sea state."""
    if config.sea_states[name].is_set:
        raise SettingError(
            f"sea_states.{name}", f"is a set, but the study {name} draws one sea; give no lists"
        )
