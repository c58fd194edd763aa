"""Wei et al. (2025): the coherence of random wind and waves that travel together."""

import math

from crestline.config.config import Config
from crestline.studies.editing import require_one_sea

TITLE = "Wei et al. (2025): coherence of random wind and waves"
CITATION = (
    "Wei Cheng-xun, Zhang Zhi-hao, Yu Song-ze, Wang Wen-jing and Li Sheng-hui (2025). Numerical "
    "studies on coherence of combined propagation of random wind and waves (in Chinese), "
    "1211–1225. doi:10.3969/j.issn.1007-7294.2025.08.004."
)

WIND_SPEED = 12.8
# The paper's base case, but for the duration: its 500 s would leave the checks to chance.
# Its probes stand 2 to 10 m above Hs.
CASE = {
    "sea_states": {
        "wei2025": {
            "spectrum": "jonswap_goda",
            "hs": 6.0,
            "tp": math.tau / 0.8,
            "depth": 50,
            "band_rad_s": [0.3, 3.0],
        }
    },
    "wind_waves": {
        "wei2025": {
            "sea_state": "wei2025",
            "wind_speed": WIND_SPEED,
            "heights": [8, 10, 12, 14, 16],
            "duration": 18000,
            "time_step": 0.5,
        }
    },
}
EDITABLE = {
    "sea_states.wei2025": ("hs", "tp", "gamma", "depth", "band_rad_s"),
    "wind_waves.wei2025": ("wind_speed", "heights", "duration", "time_step", "seed"),
}
INPUTS = {
    "spectrum": "sea_states/wei2025/spectrum.nc",
    "series": "wind_waves/wei2025/series.nc",
}
WITH_FLUMES = True


def check_case(config: Config) -> None:
    require_one_sea(config, "wei2025")
