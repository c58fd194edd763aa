"""Yang's two figures, and the tail that linearised drag hides."""

import xarray as xr

from crestline.plot.loads import FORCES, load_tails
from crestline.plot.style import Plot, panels, plotted
from crestline.studies.claim import is_changed
from crestline.studies.yang import PUBLISHED


def figures(evidence: xr.Dataset, converged: xr.Dataset, **_: xr.Dataset) -> dict[str, Plot]:
    found = {force: moments(evidence.sel(force=force)) for force in evidence["force"].values}
    hidden = load_tails(converged.load().isel(z=0))
    return found | {"tails": hidden.led_by("Beyond the paper: the total force with the true drag.")}


@plotted
def moments(force: xr.Dataset) -> Plot:
    """`force` is the evidence of one force."""
    caption = (
        f"Skewness and excess kurtosis of {FORCES[force['force'].item()]} against the number of "
        "components, as in the paper's figure."
    )
    if not is_changed(force):
        caption += " The paper's scheme tends to the converged value, not to the published one."
    (figure, pair), n = panels(caption, 1, 2), force["components"].values
    for axes, moment in zip(pair, PUBLISHED, strict=True):
        own, wrong = (force[f"{moment}_{s}_sweep"].round(12) for s in ("midpoint", "reversed"))
        axes.plot(n, own, "o-", ms=3, label="the paper's scheme")
        axes.axhline(force[f"{moment}_converged"], color="k", lw=0.8, label="converged")
        axes.plot(n, wrong, "--", color="C2", label="sign reversed")
        if not is_changed(force):
            axes.plot(n[-1], force[f"{moment}_published"], "D", color="C1", label="published")
        axes.set(xlabel="Components N", ylabel=moment.replace("_", " ").capitalize())
    return figure.legend_below(4, axes)
