"""Eq. 18's figures beside the noise floor and the theory, and the checks of the synthesis."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import xarray as xr

from crestline.plot.style import Plot, panels, plotted, spread
from crestline.plot.wind import coherence, joint_spectra
from crestline.studies.wei2025.bands import Band
from crestline.studies.wei2025.flume_runs import BASE, LEVELS, matching, runs_of, trends
from crestline.wind.coupling import wei_coherence
from crestline.wind.estimate import estimate_coherence, stack_estimates


def figures(evidence: xr.Dataset, series: xr.Dataset, **others: xr.Dataset) -> dict[str, Plot]:
    estimate = estimate_coherence(series.load().isel(height=spread(series.sizes["height"], 3)))
    hs, peak = float(series["hs"]), float(series["peak_omega"])
    found = {
        "spectra": joint_spectra(estimate),
        "equation_18": equation_18(evidence, hs, peak),
        "recovery": coherence(stack_estimates([estimate], ["base case"]), evidence).led_by(
            "Eq. 18 recovered from series that were given it: a check of crestline."
        ),
        "theory": theory(evidence, hs, peak),
    }
    caption = "As Figs. 5 and 7, but of the synthesis and not of a flume. Targets are dashed."
    found["spectra"].caption = caption
    runs = runs_of(others)
    for run in matching(runs, [BASE], *LEVELS):
        probes = run.estimate.sel(height=BASE[0] + LEVELS[::2], method="nearest")
        found["flume"] = coherence(stack_estimates([probes], [run.name]))
        found["flume"].led_by(f"As Figs. 8 and 13, from the flume {run.words()}.")
    if swept := trends(runs):
        found["flume_trends"] = flume_trends(swept)
    return found


@plotted
def flume_trends(swept: Mapping[str, Mapping[float, Band]]) -> Plot:
    caption = (
        "As Figs. 9 to 12: eq. 17 in the flume from 0.875 to 1.25 ωp, at z = 4 m unless z varies. "
        "The bars are 95% intervals of the sampling error, and leave out the error of the mesh."
    )
    figure, row = panels(caption, 1, len(swept), sharey=True)
    for axes, (label, bands) in zip(np.atleast_1d(row), swept.items(), strict=True):
        x, found = list(bands), pd.DataFrame(bands.values())
        bars = np.abs([found["value"] - found["low"], found["high"] - found["value"]])
        axes.errorbar(x, found["value"], bars, fmt="o", capsize=3, label="flume")
        axes.plot(x, found["equation_18"], "s-", ms=3, color="C1", label="eq. 18")
        axes.plot(x, found["theory"], "^", color="C2", label="potential flow")
        axes.set(xlabel=label, xticks=x)
    figure.axes[0].set(ylabel="Eq. 17", ylim=(0, None))
    return figure.legend_below(3, axes)


@plotted
def equation_18(evidence: xr.Dataset, hs: float, peak: float) -> Plot:
    caption = (
        f"The curves of Figs. 13 and 14: eq. 18 at ωp = {peak:.2g} rad/s. Independent series of "
        "500 s in 8 segments fall in the grey band 95% of the time; the dotted line is their mean."
    )
    omega = peak * np.linspace(0.25, 3.75, 200)
    families = {
        f"Hs = {hs:.3g} m": {f"z = {z:g} m": (z, hs) for z in LEVELS},
        "z = 4 m": {f"Hs = {each:.3g} m": (4, each) for each in hs * np.arange(6, 0, -1) / 6},
    }
    figure, pair = panels(caption, 1, 2, sharey=True)
    for axes, (title, curves) in zip(pair, families.items(), strict=True):
        axes.axhspan(0, float(evidence["noise_level"]), color="0.92", zorder=0)
        axes.axhline(float(evidence["noise_mean"]), color="k", ls=":", lw=1)
        for label, place in curves.items():
            axes.plot(omega, wei_coherence(omega, *place, peak), label=label)
        axes.set(title=title, xlabel="ω (rad/s)", ylim=(0, 0.75))
        axes.legend(loc="upper right")
    pair[0].set(ylabel="Coherence")
    return figure


@plotted
def theory(evidence: xr.Dataset, hs: float, peak: float) -> Plot:
    figure, axes = panels(
        f"As Fig. 12, at ωp = {peak:.2g} rad/s, Hs = {hs:.3g} m and z = 4 m. Potential flow "
        "depends on the wind speed, and changes sign where the wind overtakes the waves; eq. 18 "
        "does neither."
    )
    axes.plot(evidence["speed"], evidence["theory"], "o-", color="C2", label="potential flow")
    axes.axhline(float(wei_coherence(peak, 4, hs, peak)), color="C1", label="eq. 18")
    axes.axhline(0, color="k", lw=0.6)
    axes.set(xlabel="Wind speed at 10 m (m/s)", ylabel="Eq. 17, negative in antiphase")
    axes.legend(loc="lower right")
    return figure
