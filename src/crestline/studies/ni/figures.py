"""Ni's forces against depth beside the measured ones, and what the cut-off does to them."""

import xarray as xr

from crestline.plot.style import GREY, Plot, panels, plotted
from crestline.studies.claim import is_changed
from crestline.studies.ni import TONNE_FORCE


def figures(evidence: xr.Dataset, spectrum: xr.Dataset, **_: xr.Dataset) -> dict[str, Plot]:
    return {"forces": forces(evidence, spectrum)}


@plotted
def forces(evidence: xr.Dataset, spectrum: xr.Dataset) -> Plot:
    caption = (
        "Left: the force exceeded 1% of the time. The paper's closed form flattens the profile. "
        "Right: at the surface, fs grows without bound with the end of the band; the line marks "
        "the case's."
    )
    z, tonnes = evidence["z"].values, evidence / TONNE_FORCE
    figure, (profile, growth) = panels(caption, 1, 2, height=3.6)
    profile.plot(tonnes["rare_integrated"], z, label="spectrum integrated")
    profile.plot(tonnes["rare_closed_form"], z, "--", color="C2", label="closed form")
    if not is_changed(evidence):
        profile.plot(tonnes["rare_published"], z, "D", color="C1", label="published")
        profile.plot(tonnes["rare_measured"], z, "ko", label="measured")
    profile.set(xlabel="Force (tf/m)", ylabel="Level z (m)", xlim=(0, None))
    profile.legend(loc="upper left")
    growth.plot(evidence["cut_off"], tonnes["fs_surface"], "o-")
    growth.axvline(float(spectrum["band_high"]), color=GREY, ls="--", lw=0.8)
    growth.set(xlabel="End of the band (rad/s)", ylabel="fs at z = 0 (tf/m)", ylim=(0, None))
    return figure
