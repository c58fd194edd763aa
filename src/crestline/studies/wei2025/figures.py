"""Eq. 18's figures beside the noise floor and the theory, and the checks of the synthesis."""

import numpy as np
import xarray as xr

from crestline.plot.style import Plot, panels, plotted
from crestline.plot.wind import coherence, joint_spectra
from crestline.studies.wei2025.flume_claims import LEVELS
from crestline.studies.wei2025.flume_runs import BASE, matching, runs_of
from crestline.wind.coupling import wei_coherence
from crestline.wind.estimate import estimate_coherence, stack_estimates


def figures(evidence: xr.Dataset, series: xr.Dataset, **others: xr.Dataset) -> dict[str, Plot]:
    estimate = estimate_coherence(series.load().isel(height=[0, 2, 4]))
    found = {
        "spectra": joint_spectra(estimate),
        "equation_18": equation_18(evidence),
        "recovery": coherence(stack_estimates([estimate], ["base case"]), evidence).led_by(
            "Eq. 18 recovered from series that were given it: a check of crestline."
        ),
        "theory": theory(evidence),
    }
    caption = "As figs 5 and 7, but of the synthesis and not of a flume. Targets are dashed."
    found["spectra"].caption = caption
    flumes = {key: series for key, series in others.items() if key.startswith("flume_")}
    for run in matching(runs_of(flumes), [BASE], *LEVELS):
        probes = run.estimate.sel(height=BASE[0] + LEVELS[::2], method="nearest")
        found["flume"] = coherence(stack_estimates([probes], [run.name]))
        found["flume"].led_by(f"As figs 8 and 13, from the flume {run.words()}.")
    return found


@plotted
def equation_18(evidence: xr.Dataset) -> Plot:
    caption = (
        "The curves of figs 13 and 14: eq. 18 at ωp = 0.8 rad/s. Independent series of 500 s in 8 "
        "segments fall in the grey band 95% of the time, and the dotted line is their mean."
    )
    omega = np.linspace(0.2, 3, 200)
    families = {
        "Hs = 6 m": {f"z = {z:g} m": (z, 6) for z in LEVELS},
        "z = 4 m": {f"Hs = {hs} m": (4, hs) for hs in range(6, 0, -1)},
    }
    figure, pair = panels(caption, 1, 2, sharey=True)
    for axes, (title, curves) in zip(pair, families.items(), strict=True):
        axes.axhspan(0, float(evidence["noise_level"]), color="0.92", zorder=0)
        axes.axhline(float(evidence["noise_mean"]), color="k", ls=":", lw=1)
        for label, (z, hs) in curves.items():
            axes.plot(omega, wei_coherence(omega, z, hs, 0.8), label=label)
        axes.set(title=title, xlabel="ω (rad/s)", ylim=(0, 0.75))
        axes.legend(loc="upper right")
    pair[0].set(ylabel="Coherence")
    return figure


@plotted
def theory(evidence: xr.Dataset) -> Plot:
    figure, axes = panels(
        "As fig. 12, at ωp = 0.8 rad/s, Hs = 6 m and z = 4 m. Potential flow depends on the wind "
        "speed, and changes sign where the wind overtakes the waves; eq. 18 does neither."
    )
    axes.plot(evidence["speed"], evidence["theory"], "o-", color="C2", label="potential flow")
    axes.axhline(float(wei_coherence(0.8, 4, 6, 0.8)), color="C1", label="eq. 18")
    axes.axhline(0, color="k", lw=0.6)
    axes.set(xlabel="Wind speed at 10 m (m/s)", ylabel="Eq. 17, negative in antiphase")
    axes.legend(loc="lower right")
    return figure
