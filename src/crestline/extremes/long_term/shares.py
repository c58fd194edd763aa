"""H1%, H4%, H5% and H13%: the heights that these shares of a sea's waves exceed."""

from dataclasses import replace

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.messages import add_note, add_warning
from crestline.extremes.models import HEIGHT_MODELS, Model
from crestline.extremes.seas import Seas
from crestline.extremes.weibull import Weibull
from crestline.records.common.ratios import H13_OVER_HM0

PERCENTS = (1.0, 4.0, 5.0, 13.0)
_MOST_MEAN_OVER_DEPTH = 0.5


def glukhovskiy(mean: Floats, mean_over_depth: Floats) -> Weibull:
    """exp(−π (h/H̄)^(2/(1 − r)) / (4 (1 + r/√(2π)))), with r = H̄/d. At r = 0 it is Rayleigh's."""
    r = mean_over_depth
    return Weibull(mean * (4 / np.pi * (1 + r / np.sqrt(2 * np.pi))) ** ((1 - r) / 2), 2 / (1 - r))


def _glukhovskiy_of(seas: Seas) -> Weibull:
    """With the mean height that gives the sea's H1/3. NaN where the sea would break."""
    r = np.linspace(1e-9, _MOST_MEAN_OVER_DEPTH, 500)
    third, h13 = glukhovskiy(np.ones(r.size), r).highest_third(), H13_OVER_HM0 * seas.hs
    own = np.interp(
        h13 / (np.inf if seas.depth is None else seas.depth), r * third, r, right=np.nan
    )
    return glukhovskiy(h13 / np.interp(own, r, third), own)


SHARE_MODELS = {"glukhovskiy": Model("Glukhovskiy", _glukhovskiy_of), **HEIGHT_MODELS}


def heights_by_share(hs: Floats, site: Seas) -> Floats:
    """On (model, share, *hs.shape). `site` is one sea, which gives all but the height."""
    seas = replace(site[np.zeros(hs.size, int)], hs=hs.ravel())
    share = np.array(PERCENTS)[:, None] / 100
    heights = [
        np.full((share.size, hs.size), np.nan) if x.lacks(seas) else x(seas).exceeded_by(share)
        for x in SHARE_MODELS.values()
    ]
    return np.reshape(heights, (len(heights), share.size, *hs.shape))


def note_shares(result: xr.Dataset, site: Seas) -> None:
    if site.depth is None:
        text = "No depth is given, so the heights by share are those of deep water."
        add_note(result, "deep_water_shares", text, variables=["*share_height"])
    for name in (name for name in ("share_height", "annual_share_height") if name in result):
        missing = result[name].isnull()
        if (missing.sel(share_model="glukhovskiy") & ~missing.sel(share_model="rayleigh")).any():
            add_warning(
                result,
                "depth_limited",
                "Some seas are too high for the depth: their mean height would be over half of "
                "it. Glukhovskiy's heights are NaN there, and the other models' are too high.",
                variables=["*share_height"],
            )
            return
