"""A storm's largest loads, as an answer and as a table."""

from collections.abc import Container, Mapping

import numpy as np
import xarray as xr

from crestline.core.cells import beside_error, number, with_error
from crestline.loads.morison import PILE_LOADS
from crestline.plot import loads as plot
from crestline.plot.units import storm_unit
from crestline.report.answers import Basis, quantity_in
from crestline.report.section import Section

SHAPES = ("skewness", "excess_kurtosis")
MAXIMA = {
    "maximum_mode": "Most probable",
    "maximum_mean": "Expected",
    "maximum_q90": "90% quantile",
}
_MAXIMA_HEADER = ["Model", *MAXIMA.values(), "Expected, over nonlinear"]


def design_value(
    section: Section, label: str, load: xr.Dataset, name: str, basis: Basis, where_from: str = ""
) -> None:
    (scale, unit), row = storm_unit(load, PILE_LOADS.get(name, "N/m")), _maxima(load)["nonlinear"]
    where = {"z": load["z"]} if name == "force" else {}
    numbers = [
        quantity_in(row, key, name=f"{name}_{key}", unit=PILE_LOADS.get(name, "N m-1"), **where)
        for key in MAXIMA
    ]
    mean, rare = (sampled(row, name, scale) for name in ("maximum_mean", "maximum_q90"))
    detail = f"expected largest; 90% quantile {rare} {unit}{where_from}"
    section.answer(label, f"{mean} {unit}", detail, about=row, numbers=numbers, basis=basis)
    section.cite("hermite")


def sampled(row: xr.Dataset, name: str, scale: float) -> str:
    return with_error(row[name] / scale, row[f"{name}_error"] / scale)


def _is_resultant(load: xr.Dataset) -> bool:
    return "linear_std" in load and bool(load["linear_std"].isnull())


def _maxima(load: xr.Dataset) -> dict[str, xr.Dataset]:
    """The storm's largest load either way, by each model. The errors are the nonlinear one's."""
    both = load[[*MAXIMA, *(f"{name}_error" for name in MAXIMA)]].sel(tail="absolute")
    return {model: both.sel(model=model) for model in plot.MODELS}


def maxima_table(
    section: Section,
    caption: str,
    heading: str,
    loads: Mapping[str, tuple[xr.Dataset, float]],
    name: str,
    models: Container[str] = plot.MODELS,
) -> None:
    """`loads` has each load with its scale, by the text that stands under `heading`."""
    rows, about = [], []
    for label, (load, scale) in loads.items():
        maxima = _maxima(load)
        true_row = maxima["nonlinear"] / scale
        true = float(maxima["nonlinear"]["maximum_mean"]) or np.nan
        for model, row in maxima.items():
            if model not in models or (model != "nonlinear" and _is_resultant(load)):
                continue
            if model == "nonlinear":
                cells = [*(sampled(row, key, scale) for key in MAXIMA), ""]
            else:
                cells = [beside_error(row[key] / scale, true_row[f"{key}_error"]) for key in MAXIMA]
                cells.append(number(row["maximum_mean"] / true, ".2f"))
            rows.append([label, plot.MODELS[model], *cells])
            about.append(row)
    section.table(caption, [heading, *_MAXIMA_HEADER], rows, name=name, about=about)
