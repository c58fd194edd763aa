"""Yang's two figures, and the tail that linearised drag hides."""

import xarray as xr

from crestline.plot.loads import FORCES, load_tails
from crestline.plot.style import Plot, panels, plotted
from crestline.studies.yang import PUBLISHED


def figures(evidence: xr.Dataset, converged: xr.Dataset, **_: xr.Dataset) -> dict[str, Plot]:
    found = {
        force: moments(evidence.sel(force=force)).led_by(f"Fig. {place}.")
        for place, force in enumerate(evidence["force"].values, 1)
    }
    hidden = load_tails(converged.load().isel(z=0))
    return found | {"tails": hidden.led_by("Linearised drag hides the tail of the total force.")}


@plotted
def moments(force: xr.Dataset) -> Plot:
    """`force` is the evidence of one force."""
    caption = (
        f"Skewness and excess kurtosis of {FORCES[force['force'].item()]} against the number of "
        "components. The paper's scheme tends to the converged value, not to the published one."
    )
    (figure, pair), n = panels(caption, 1, 2), force["components"].values
    for axes, moment in zip(pair, PUBLISHED, strict=True):
        own, wrong = (force[f"{moment}_{s}_sweep"].round(12) for s in ("midpoint", "reversed"))
        axes.plot(n, own, "o-", ms=3, label="the paper's scheme")
        axes.axhline(force[f"{moment}_converged"], color="k", lw=0.8, label="converged")
        axes.plot(n, wrong, "--", color="C2", label="sign reversed")
        axes.plot(n[-1], force[f"{moment}_published"], "D", color="C1", label="published")
        axes.set(xlabel="Components N", ylabel=moment.replace("_", " ").capitalize())
    return figure.legend_below(4, axes)
