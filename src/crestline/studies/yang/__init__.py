"""Yang: skewness and kurtosis of the Morison force on a pipeline in the Bohai Sea."""

from crestline.config.config import Config
from crestline.config.keys import as_config
from crestline.errors import SettingError
from crestline.studies.editing import MEMBER_KEYS, SEA_KEYS, require_one_sea

TITLE = "Yang: higher moments of in-line Morison forces"
CITATION = (
    "Yang Yi, Tianjin University. Higher moments of in-line Morison wave forces "
    "(in Chinese; title translated)."
)

# Of linearised drag, and of inertia.
PUBLISHED = {"skewness": (0.4509, 0.0546), "excess_kurtosis": (0.3275, 0.1891)}
_PIPE = {"sea_state": "yang", "diameter": 0.3556, "cd": 1.0, "cm": 2.0, "z": [-10.0]}

# The paper does not state its band. At the pipe's level, little moves outside this one.
CASE: dict[str, dict[str, object]] = {
    "sea_states": {
        "yang": {"spectrum": "chinese_port_code", "hs": 3.2, "depth": 20, "band_rad_s": [0.2, 3.0]}
    },
    "loads": {
        "yang": _PIPE,
        "yang_midpoint": _PIPE | {"scheme": {"method": "midpoint", "components": 300}},
    },
}
EDITABLE = {
    "sea_states.yang": SEA_KEYS,
    "loads.yang": (*MEMBER_KEYS, "z"),
    "loads.yang_midpoint": (*MEMBER_KEYS, "z"),
}
INPUTS = {
    "spectrum": "sea_states/yang/spectrum.nc",
    "converged": "loads/yang/morison.nc",
    "midpoint": "loads/yang_midpoint/morison.nc",
}


def check_case(config: Config) -> None:
    require_one_sea(config, "yang")
    pipe, twin = (as_config(config.loads[name]) for name in CASE["loads"])
    if len(pipe.get("z", ())) != 1:
        raise SettingError("loads.yang.z", "the study yang draws one level; give one")
    for key in ("cd", "cm"):
        if not pipe[key]:
            raise SettingError(f"loads.yang.{key}", "the study yang needs both forces; give over 0")
    for key in EDITABLE["loads.yang"]:
        if pipe.get(key) != twin.get(key):
            raise SettingError(
                f"loads.yang_midpoint.{key}",
                f"differs from loads.yang.{key}, but the study yang compares the two; give both "
                "the same, as the config from `crestline study yang` does",
            )
