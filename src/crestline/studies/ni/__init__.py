"""Ni: force spectra of a large pile in the Bohai Sea."""

from crestline.config.config import Config
from crestline.linear.dispersion import GRAVITY
from crestline.studies.editing import require_one_sea

TITLE = "Ni: force spectra in offshore engineering"
CITATION = (
    "Ni Haoqing, Institute of Water Conservancy and Hydroelectric Power Research. On the "
    "application of force spectra to the offshore engineering (in Chinese)."
)

TONNE_FORCE = 1000 * GRAVITY

# The paper leaves out the drag, and its tonnes-force are those of fresh water.
CASE = {
    "sea_states": {
        "ni": {
            "spectrum": "bohai",
            "h1_percent": 2.0,
            "mean_period": 4.0,
            "depth": 5.86,
            "band_rad_s": [0.5, 2.3],
        }
    },
    "loads": {
        "ni": {
            "sea_state": "ni",
            "diameter": 3.4,
            "cd": 0.0,
            "cm": 2.0,
            "water_density": 1000.0,
            "pile": {"waves": "linear"},
        }
    },
}
# The closed form is for this spectrum, and for inertia alone.
EDITABLE = {
    "sea_states.ni": ("h1_percent", "mean_period", "depth", "band_rad_s"),
    "loads.ni": ("diameter", "cm", "water_density"),
}
INPUTS = {"spectrum": "sea_states/ni/spectrum.nc", "pile": "loads/ni/pile.nc"}


def check_case(config: Config) -> None:
    require_one_sea(config, "ni")
