"""The section for an estimate of coherence, beside its noise floor, eq. 18 and the theory."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.cells import number, with_interval
from crestline.plot import wind as plot
from crestline.plot.style import spread
from crestline.report.answers import Basis, quantity_in
from crestline.report.section import Section
from crestline.wind.coupling import PUBLISHED

_PROBES_IN_FIGURE = 3
_MOST_FIGURES = 4
_COLUMNS = {
    "height": ("Height (m)", "g"),
    "hs": ("Hs (m)", ".3g"),
    "peak_omega": ("ωp (rad/s)", ".3g"),
    "segments": ("Segments", ".0f"),
    "coherence": ("Coherence", ".2f"),
    "noise_level": ("Noise, 95%", ".2f"),
    "phase": ("Phase (°)", ".0f"),
    "coherence_eq17": ("Eq. 17", ".2f"),
    "wei2025_coherence": ("Eq. 18", ".2f"),
    "potential_flow_coherence": ("Theory", ".2f"),
}


def section(name: str, results: Mapping[str, xr.Dataset], settings: Mapping[str, Any]) -> Section:
    coherence, fit = results["coherence"].load(), results["fit"].load()
    section = Section("Coherence", name, coherence, fit)
    count, fitted = coherence.sizes["probe"], bool(fit["scale"].notnull())
    section.cite("welch", "wei2025")
    section.part("Fit of Wei et al.'s eq. 18", coherence, fit)
    if fitted:
        peak = with_interval(fit, "peak", ".2f")
        section.answer(
            "Peak coherence",
            peak,
            "of the fitted curve, at mid height",
            numbers=[quantity_in(fit, "peak")],
            basis=Basis(
                theory="eq. 18 of Wei et al. (2025)", uncertainty="a 95% interval of the fit"
            ),
        )
        fit_table(section, fit)
    else:
        section.answer("Peak coherence", "none", "eq. 18 could not be fitted", leads=False)
    section.part("Estimates", coherence)
    section.table(
        "At the frequency nearest the peak. The phase is the wind's lead over the elevation.",
        ["Run", *(heading for heading, _ in _COLUMNS.values())],
        (_row(coherence.isel(probe=i)) for i in range(count)),
        name="probes",
        about=(coherence.isel(probe=i) for i in range(count)),
    )
    shown = spread(count, _PROBES_IN_FIGURE * _MOST_FIGURES)
    for i, probes in enumerate(np.array_split(shown, -(-shown.size // _PROBES_IN_FIGURE)), 1):
        figure = plot.coherence(coherence.isel(probe=probes), fit if fitted else None)
        if shown.size < count:
            figure.caption += f" The figures show {shown.size} of the {count:,} probes."
        section.figure(f"coherence_{i}", figure)
    return section


def fit_table(section: Section, fit: xr.Dataset) -> None:
    section.table(
        "Eq. 18: scale (z/10)^height_exponent (Hs/10)^hs_exponent (x exp(−x))^shape, where "
        "x = ωp/ω and z is the height less Hs. A value with no interval is held, not fitted.",
        ["Parameter", "Fitted (95% interval)", "Wei et al."],
        ([name, with_interval(fit, name, ".3g"), f"{x:g}"] for name, x in PUBLISHED.items()),
        name="fit",
    )


def _row(probe: xr.Dataset) -> list[str]:
    at = probe.isel(bin=np.nanargmin(abs(probe["omega"] - probe["peak_omega"]).values))
    cells = (number(at.get(name, np.nan), style) for name, (_, style) in _COLUMNS.items())
    return [str(at["run"].item()), *cells]
