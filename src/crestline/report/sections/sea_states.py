"""A sea state's section: its spectrum, its band, its parameters and its largest waves."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.cells import number
from crestline.extremes.models import CREST_MODELS, HEIGHT_MODELS
from crestline.plot import sea_states as plot
from crestline.plot.direction import polar_spectrum
from crestline.report.answers import Basis, quantity, quantity_in
from crestline.report.section import Section, among, each
from crestline.report.sections._load_basis import crest_level

# The same models as return values take by default.
_ANSWERED = (
    ("Largest wave", "hmax", "model", "forristall"),
    ("Highest crest", "crest", "crest_model", "forristall_3d"),
)


def section(name: str, results: Mapping[str, xr.Dataset], settings: Mapping[str, Any]) -> Section:
    sea = results["set" if "set" in results else "spectrum"].load()
    section = Section("Sea state", name, sea, *among(results, "extremes"))
    section.part("", sea)
    section.cite(settings.get("spectrum"))
    depth = number(sea["depth"])
    water = "deep water" if depth == "inf" else f"{depth} m of water"
    (_show_set if "set" in results else _show_spectrum)(section, sea, water)
    if "extremes" in results:
        section.part("Largest waves", sea, results["extremes"])
        _show_extremes(section, results["extremes"].load(), float(sea["depth"]))
    return section


def _show_spectrum(section: Section, spectrum: xr.Dataset, water: str) -> None:
    value = {str(key): number(x) for key, x in spectrum.data_vars.items() if x.ndim == 0}
    form = spectrum.attrs["spectrum"]
    if "record_time" in spectrum.attrs:
        form = f"record of {spectrum.attrs['record_time']}"
    section.answer(
        "Sea",
        f"Hm0 {value['hm0']} m, Tp {value['tp']} s",
        f"{form}, in {water}",
        about=spectrum[["hm0", "tp"]],
        numbers=[quantity_in(spectrum, name) for name in ("hm0", "tp")],
    )
    section.fact("Hm0", f"{value['hm0']} m, of which {value['hm0_band']} m in the band")
    section.fact("Periods", f"Tp {value['tp']} s, Tm01 {value['tm01']} s, Tm02 {value['tm02']} s")
    section.fact("Band", f"{value['band_low']}–{value['band_high']} rad/s")
    section.fact("Nonlinearity", f"Hm0/Lp {value['steepness']}, Ursell number {value['ursell']}")
    if "direction" in spectrum:
        words = f"from {float(spectrum['direction']):.0f}°"
        section.fact("Direction", f"{words}, with a spread of {value['directional_spread']}°")
    section.figure("spectrum", plot.spectrum(spectrum))
    if "directional_density" in spectrum:
        section.figure("polar_spectrum", polar_spectrum(spectrum))


def _show_set(section: Section, sea_states: xr.Dataset, water: str) -> None:
    heights, periods, ends = (
        " to ".join(dict.fromkeys([number(sea_states[name].min()), number(sea_states[name].max())]))
        for name in ("hm0", "tp", "band_high")
    )
    detail = f"a set of {sea_states.sizes['sea_state']:,} in {water}"
    section.answer(
        "Seas",
        f"Hm0 {heights} m, Tp {periods} s",
        detail,
        numbers=[quantity("highest_hm0", sea_states["hm0"].max(), "m")],
    )
    section.fact("Highest", str(sea_states["label"].values[sea_states["hm0"].values.argmax()]))
    section.fact("Upper end of the band", f"{ends} rad/s")
    section.figure("set", plot.sea_state_set(sea_states))


def _show_extremes(section: Section, extremes: xr.Dataset, depth: float) -> None:
    caption = (
        f"The largest wave and the highest crest in {float(extremes['storm_hours'].max()):g} h (m)"
    )
    maximum = "the expected largest"
    if "sea_state" in extremes.dims:
        maximum += ", in the sea state where it is greatest"
        caption += ", each in the sea state where it is greatest"
        extremes = extremes.max("sea_state", keep_attrs=True)
    basis = Basis(
        theory="Forristall's distributions, with short-crested crests",
        water_level=crest_level(depth),
        duration=f"{float(extremes['storm_hours']):g} h",
        maximum=maximum,
    )
    for label, name, dim, model in _ANSWERED:
        row = extremes.sel({dim: model})
        level = float(row["probability"].sel(probability=0.9, method="nearest"))
        section.answer(
            f"{label} in {float(row['storm_hours']):g} h",
            f"{number(row[f'{name}_mean'])} m",
            f"expected; {100 * level:g}% quantile "
            f"{number(row[f'{name}_quantile'].sel(probability=level))} m",
            about=row[[f"{name}_mean", f"{name}_quantile"]].sel(probability=level),
            numbers=[
                quantity_in(row, f"{name}_mean"),
                quantity_in(row.sel(probability=level), f"{name}_quantile", probability=level),
            ],
            basis=basis,
        )
    rows, about = [], []
    for name, dim, models in (
        ("hmax", "model", HEIGHT_MODELS),
        ("crest", "crest_model", CREST_MODELS),
    ):
        section.cite(*extremes[dim].values)
        shown = extremes[[f"{name}_mode", f"{name}_mean", f"{name}_quantile"]]
        for model, row in each(shown, dim).items():
            values = np.hstack(list(row.values()))
            rows.append([name.title(), models[model].label, *map(number, values)])
            about.append(row)
    quantiles = [f"{100 * p:g}%" for p in extremes["probability"].values]
    section.table(
        f"{caption}.",
        ["Height", "Model", "Mode", "Mean", *quantiles],
        rows,
        name="largest_waves",
        about=about,
    )
