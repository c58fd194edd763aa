"""A design's section: its basis on one page, and then its loads, air gap and fatigue in full."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.cells import number, with_interval
from crestline.design.samples import SEAS
from crestline.extremes.models import CREST_MODELS
from crestline.plot import designs as plot
from crestline.plot.loads import LOADS
from crestline.plot.return_values import return_curves
from crestline.report.answers import Basis, quantity_in
from crestline.report.section import Section, among, each
from crestline.report.sections._design_basis import basis_of, in_unit, load_table, show_basis
from crestline.report.sections._fatigue import show_fatigue


def section(name: str, results: Mapping[str, xr.Dataset], settings: Mapping[str, Any]) -> Section:
    design = results["design"].load()
    section = Section("Design", name, design, *among(results, "fatigue"))
    section.summarise(
        f"The structure {settings['structure']}, at the site of {settings['campaign']}."
    )
    section.cite(
        "morison",
        "storms",
        "new_wave",
        "wheeler" if design.waves == "linear" else "second_order",
        settings["spectrum"],
        results["contours"].attrs["method"],
    )
    basis = basis_of(results, settings)
    show_basis(section, results, settings, basis)

    section.part("The N-year loads", design)
    _answers(section, design, basis)
    section.figure("loads", plot.loads_by_return_period(design), leads=True)
    load_table(section, design, design["quantity"].values.tolist(), "all_loads")
    _governing(section, design)
    section.fact(
        "For a structural program",
        "member_loads.csv and joint_loads.csv have the unfactored loads at each largest shear and "
        "moment. They leave out weight, buoyancy and wind.",
    )
    section.part("The correction of the wave groups", design)
    _correction(section, design)
    section.part("Extreme waves and air gap", design)
    _air_gap(section, design, basis, results["return_values"].attrs["crest_model"])
    section.figure("return_values", return_curves(results["return_values"]))
    if "fatigue" in results:
        show_fatigue(section, results["fatigue"].load())
    return section


def _answers(section: Section, design: xr.Dataset, basis: Basis) -> None:
    storms = design.sel({"method": "storms"}).dropna("return_period", how="all", subset=["load"])
    for period, loads in list(each(storms, "return_period").items())[::-1]:
        for name, words in LOADS.items():
            row = loads.sel(quantity=name)
            scaled, unit = in_unit(design, row)
            section.answer(
                f"{period:g}-year {words.lower()}",
                f"{with_interval(scaled, 'load', '.3g')} {unit}",
                f"by the storms; waves from {float(row['governing_direction']):.0f}°",
                about=row[["load"]],
                numbers=[
                    quantity_in(
                        row,
                        "load",
                        name=name,
                        unit=str(row["quantity_unit"].item()),
                        return_period=period,
                    )
                ],
                basis=basis,
                leads=period == float(storms["return_period"][-1]),
            )


def _governing(section: Section, design: xr.Dataset) -> None:
    rows = []
    for period, loads in each(design.sel(quantity=list(LOADS)), "return_period").items():
        for name, load in each(loads, "quantity").items():
            for method, row in each(load, "method").items():
                sizes = (number(row[f"governing_{x}"]) for x in ("height", "period", "water_level"))
                matching = number(row["matching_quantile"], ".3f") if method == "contour" else ""
                bearing = number(row["governing_direction"], ".0f")
                rows.append(
                    [f"{period:g}", LOADS[name], plot.METHODS[method], *sizes, bearing, matching]
                )
    section.table(
        "What governs. A random sea has its Hm0 and Tp. The matching quantile is the one that "
        "would make the contour give the storms' load.",
        [
            "Years",
            "Load",
            "Method",
            "Height (m)",
            "Period (s)",
            "Water level (m)",
            "From (°)",
            "Matching quantile",
        ],
        rows,
        name="governing",
    )


def _correction(section: Section, design: xr.Dataset) -> None:
    ratios, errors = (
        design["group_ratio"].sel(quantity=list(LOADS)),
        design["check_error"].sel(quantity=list(LOADS)),
    )
    noise = design["check_error_noise"].sel(quantity=list(LOADS)).median()
    section.fact(
        "Sampled load over the group's",
        f"{number(ratios.min(), '.2f')} to {number(ratios.max(), '.2f')}, for shear and moment",
    )
    section.fact(
        "Error in other seas",
        f"{number(abs(errors).max(), '.1%')} at most, in {int(design['held_out'].sum())} seas that "
        f"are no part of the correction. Their own sampling error is about {number(noise, '.1%')}",
    )
    rows = [
        [
            "check" if sea["held_out"] else "correction",
            *(number(sea[name]) for name in list(SEAS)[:4]),
            *(number(100 * sea["check_error"].sel(quantity=name), "+.1f") for name in LOADS),
        ]
        for sea in (design.isel(sampled_sea=i) for i in range(design.sizes["sampled_sea"]))
    ]
    section.table(
        "The seas that were sampled with the true tails.",
        [
            "Used for",
            "Water level (m)",
            "Hm0 (m)",
            "Tp (s)",
            "From (°)",
            "Error of the shear (%)",
            "Of the moment (%)",
        ],
        rows,
        name="sampled_seas",
    )


def _air_gap(section: Section, design: xr.Dataset, basis: Basis, model: str) -> None:
    names = [name for name in ("crest", "air_gap") if name in design]
    crests = each(design[[x + end for x in names for end in ("", "_low", "_high")]], "crest_period")
    basis = Basis(
        theory=f"crests at one point, by the model {CREST_MODELS[model].label}",
        water_level=basis.water_level,
        uncertainty=f"the {design.confidence:.0%} interval covers the storms and their tail",
    )
    for period, row in crests.items() if "air_gap" in design else ():
        if np.isfinite(row["air_gap"]) and period >= 100:
            section.answer(
                f"{period:,.0f}-year air gap",
                f"{with_interval(row, 'air_gap', '.1f')} m",
                about=row,
                numbers=[quantity_in(row, "air_gap", return_period=period)],
                basis=basis,
                leads=period != 1000,
            )
    section.table(
        "The crest above the highest still water" + ", and the air gap." * ("air_gap" in design),
        ["Years", *(f"{name.replace('_', ' ').capitalize()} (m)" for name in names)],
        (
            [f"{period:g}", *(with_interval(row, name, ".2f") for name in names)]
            for period, row in crests.items()
        ),
        name="air_gap",
        about=crests.values(),
    )
    section.figure("air_gap", plot.crest_and_deck(design))
