"""Whether a sea, a wind and a time axis go together. The config asks this before any job."""

import math

from crestline.core.arrays import Floats
from crestline.errors import SettingError
from crestline.linear.sea_state import SeaState
from crestline.wind.coupling import require_above_waves, significant_height
from crestline.wind.settings import Synthesis, Wind

_FEWEST_WAVES = 8
_MOST_VALUES = 5e7


def check_field(
    sea_state: SeaState, wind: Wind, heights: Floats, synthesis: Synthesis, key: str
) -> None:
    """Refuse heights, given under `key`, or a time axis that cannot hold this sea."""
    sea_state._require_long_crests("a series of wind and waves")
    wind.check_heights(key, heights)
    if synthesis.coherence == "wei2025":
        require_above_waves(key, heights, significant_height(sea_state))
    low, high = sea_state.band
    if synthesis.time_step >= math.pi / high:
        raise SettingError(
            "time_step",
            f"{synthesis.time_step:g} s cannot hold the sea's band, which ends at {high:.3g} "
            f"rad/s; give a step under {math.pi / high:.3g} s",
        )
    if synthesis.duration < (least := _FEWEST_WAVES * math.tau / (high - low)):
        raise SettingError(
            "duration",
            f"{synthesis.duration:g} s puts too few frequencies into the sea's band; "
            f"give more than {least:.3g} s",
        )
    if (values := synthesis.steps * heights.size) > _MOST_VALUES:
        raise SettingError(
            "duration",
            f"it makes {values:,} wind speeds, and {_MOST_VALUES:,.0f} is the most; "
            "give a shorter one, and further seeds for more",
        )
