"""Wang and Li: a steep wave with and against a sheared current, and its loads on a pile."""

import math

from crestline.config.config import Config
from crestline.current.case import Case
from crestline.errors import SettingError
from crestline.studies.editing import MEMBER_KEYS

TITLE = "Wang and Li: nonlinear wave-current interaction"
CITATION = (
    "Wang Tao and Li Jiachun, 1997. Effect of nonlinear wave-current interaction on flow fields "
    "and hydrodynamic forces. Science in China A 40(6), 622–632 (read in its Chinese text)."
)

DIRECTIONS = {"following": 1.5, "opposing": -1.5}
SOLUTIONS = {
    "nonlinear": "nonlinear",
    "fifth_order": "fifth order",
    "superposition": "plain superposition",
}
RECOMMENDED = "apparent_period_wheeler"

# The paper states no depth, density, CD, CM or axis for the moment.
CASE = {
    "wave_currents": {
        "wang": {
            "height": 13,
            "period": 11,
            "depth": math.inf,
            "current": [{"profile": "wang_li", "surface": speed} for speed in DIRECTIONS.values()],
            "z": [0, -10, -30],
            "diameter": 1.0,
            "cd": 1.0,
            "cm": 2.0,
            "pile_foot": -100,
        }
    }
}
EDITABLE = {
    "wave_currents.wang": ("height", "period", "depth", "current", "z", *MEMBER_KEYS, "pile_foot")
}
INPUTS = {stage: f"wave_currents/wang/{stage}.nc" for stage in ("wave", "loads", "shortcuts")}
HINT = """
# The paper's profile needs deep water. For 40 m, take another, and leave out pile_foot:
#   depth: 40
#   current: [{profile: power_law, surface: 1.5}, {profile: power_law, surface: -1.5}]
"""


def check_case(config: Config) -> None:
    entry, at = config.wave_currents["wang"], "wave_currents.wang"
    for key in ("height", "period"):
        if isinstance(getattr(entry, key), tuple):
            raise SettingError(f"{at}.{key}", "the study wang draws one wave; give one value")
    if entry.member is None:
        raise SettingError(f"{at}.diameter", "is missing, and the study wang draws loads; add it")
    currents = entry.profiles()
    # At the surface, no profile depends on the wave.
    speeds = [
        Case(height=1, period=10, depth=entry.depth_in(config), current=each).speed(0, 0.04)
        for each in (currents if isinstance(currents, tuple) else ())
    ]
    if len(speeds) != 2 or not speeds[0] > 0 > speeds[1]:
        raise SettingError(
            f"{at}.current",
            "the study wang needs a following current and then an opposing one; give a list such "
            "as [1.5, -1.5]",
        )
