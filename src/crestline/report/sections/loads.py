"""A load's section: whichever of its history, pile, levels, response and time series it has."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.cells import beside_error, number, with_error
from crestline.loads.morison import CROSS_LOADS, PILE_LOADS, RESULTANTS
from crestline.loads.statistics.history import targets
from crestline.plot import loads as plot
from crestline.plot.units import scaled_unit, storm_unit
from crestline.report.answers import quantity_in
from crestline.report.section import Section, among, each, zone_of
from crestline.report.sections import _frames as frames
from crestline.report.sections._load_basis import at_levels, of_pile, of_response
from crestline.report.sections._maxima import MAXIMA, SHAPES, design_value, maxima_table, sampled
from crestline.report.sections._spreading import cross_table, factor_table


def section(name: str, results: Mapping[str, xr.Dataset], settings: Mapping[str, Any]) -> Section:
    if "frame" in results:
        section = frames.in_a_sea(name, results, settings)
        if "series" in results:
            section.part("Time series", results["series"])
            _show_series(section, results["series"].load())
        return section
    # A time series is always simulated, which must not brand a measured sea's other results.
    stems = ("history", "cumulants", "morison", "pile", "response")
    statistics = [dataset.load() for dataset in among(results, *stems)]
    section = Section("Load", name, *statistics)
    storm = next(dataset for dataset in statistics if "storm_hours" in dataset)
    hours, current = float(storm["storm_hours"]), float(storm["current_speed"])
    flow = f", with a current of {current:g} m/s" if current else ""
    section.summarise(f"{hours:g} h of the sea state {settings['sea_state']}{flow}.")
    if members := [dataset for dataset in statistics if "diameter" in dataset]:
        diameter, cd, cm = (f"{float(members[0][key]):g}" for key in ("diameter", "cd", "cm"))
        section.summarise(f"Diameter {diameter} m, CD {cd}, CM {cm}.")
        section.cite("morison", "linearised_drag")

    # A doubt about which sea state governs is a doubt about every load in it.
    choice, depth = among(results, "history"), float(results["sea_state"]["depth"])
    if "pile" in results:
        section.part("The whole pile", results["pile"], *choice)
        _show_pile(section, results["pile"], settings["pile"])
        section.cite("diffraction" if settings["pile"]["diffraction"] else None)
    if "morison" in results:
        section.part("Force per metre", results["cumulants"], results["morison"], *choice)
        _show_levels(section, results["cumulants"], results["morison"], depth)
    if "response" in results:
        section.part("Response", results["response"], *choice)
        _show_response(section, results["response"], depth, settings.get("pile", {}))
    if "history" in results:
        section.part("Every sea state of the set", results["history"])
        _show_history(section, results["history"], zone_of(settings))
    if "series" in results:
        section.part("Time series", results["series"])
        _show_series(section, results["series"].load())
    return section


def _show_pile(section: Section, pile: xr.Dataset, keys: Mapping[str, Any]) -> None:
    basis = of_pile(pile, float(pile["depth"]), keys)
    section.cite("wheeler" if pile.attrs["waves"] == "linear" else "second_order")
    loads, moments = {}, []
    for name, load in each(pile, "quantity").items():
        words = plot.LOADS.get(name, name.replace("_", " ").capitalize())
        scale, unit = storm_unit(load, PILE_LOADS[name])
        loads[label := f"{words} ({unit})"] = load, scale
        cells = [sampled(load, x, 1 if x in SHAPES else scale) for x in ("mean", "std", *SHAPES)]
        moments.append([label, *cells, number(load["linear_std"] / scale)])
        if name in RESULTANTS:
            design_value(section, words, load, name, basis)
            section.figure(f"{name}_tails", plot.load_tails(load), leads=name == "moment")
        elif name not in CROSS_LOADS:
            design_value(
                section,
                words,
                load,
                name,
                replace(basis, maximum="the expected largest horizontal resultant"),
            )
    section.fact("Pile", f"{basis.water_level}; {basis.theory}")
    caption = (
        "The storm's largest loads on the pile, either way, with their standard errors. The "
        "Gaussian model also stops at still water."
    )
    maxima_table(section, caption, "Load", loads, "largest_loads")
    section.table(
        "The statistics of the loads on the pile.",
        ["Load", "Mean", "σ", "Skewness", "Excess kurtosis", "σ, linearised"],
        moments,
        name="pile_statistics",
        about=(load[["mean", "std", *SHAPES, "linear_std"]] for load, _ in loads.values()),
    )
    in_line = {words: pile.sel(quantity=name) for name, words in plot.LOADS.items()}
    factor_table(section, "Load", in_line, "pile_spreading")
    section.figure("pile", plot.pile_profile(pile))


def _show_levels(
    section: Section, cumulants: xr.Dataset, morison: xr.Dataset, depth: float
) -> None:
    worst = plot.most_loaded(morison)
    where = f"z = {float(worst['z']):g} m"
    design_value(section, f"Force at {where}", worst, "force", at_levels(morison, depth))
    section.cite("second_order")
    section.fact(
        "Numerical error",
        f"{float(cumulants['estimated_error']):.1e} at most (estimated), with "
        f"{int(cumulants['nodes'])} frequencies by the {cumulants.attrs['method']} scheme",
    )
    elevation = cumulants.sel(quantity="elevation").isel(z=0)
    section.fact("Elevation", "σ {} m, skewness {}, excess kurtosis {}".format(*_cells(elevation)))
    (scale, unit), levels = storm_unit(morison, "N/m"), each(morison, "z")
    caption = f"The storm's largest total force either way, in {unit}, with its standard error."
    loads = {f"{z:g}": (level, scale) for z, level in levels.items()}
    maxima_table(section, caption, "z (m)", loads, "largest_forces")
    if "axis" in morison:
        by_label = {label: level for label, (level, _) in loads.items()}
        cross_table(section, by_label, scale, unit)
        factor_table(section, "z (m)", by_label, "spreading")

    rows = []
    for z, level in levels.items():
        for quantity in cumulants["quantity"].values[1:].tolist():
            words = f"{quantity.replace('_', ' ')} (m/s{'²' * quantity.endswith('acceleration')})"
            rows.append((words, cumulants.sel(quantity=quantity, z=z)))
        rows += [(f"{text} (N/m)", level.sel(force=force)) for force, text in plot.FORCES.items()]
    rare = "Size exceeded 10⁻⁴ of the time"
    section.table(
        "The waves' horizontal kinematics, and force per unit length.",
        ["z (m)", "Quantity", "Mean", "σ", "Skewness", "Excess kurtosis", rare],
        (_level_row(*row) for row in rows),
        name="levels",
        about=(row[["mean", "std", *SHAPES, "exceeded"]] for _, row in rows),
    )
    if len(levels) > 1:
        section.figure("forces", plot.forces_over_depth(morison))
    section.figure("tails", plot.load_tails(worst), leads=True)


def _cells(row: xr.Dataset) -> list[str]:
    """What is sampled has an error, and the rest is exact."""
    return [
        beside_error(row[name], row[f"{name}_error"])
        if f"{name}_error" in row and row[f"{name}_error"] > 0
        else number(row[name], ".4g" if name == "std" else ".4f")
        for name in ("std", *SHAPES)
    ]


def _level_row(words: str, row: xr.Dataset) -> list[str]:
    rare = number(row["exceeded"].sel(tail="absolute", probability=1e-4))
    return [f"{float(row['z']):g}", words, number(row["mean"]), *_cells(row), rare]


def _show_response(
    section: Section, response: xr.Dataset, depth: float, pile: Mapping[str, Any]
) -> None:
    rows, quantities = [], each(response, "quantity")
    for name, row in quantities.items():
        scale, unit = storm_unit(row, str(row["quantity_unit"].values))
        sizes = [number(row[size] / scale) for size in ("mean", "std", *MAXIMA)]
        periods = [number(row[period]) for period in ("natural_period", "tz")]
        rows.append([f"{plot.RESPONSES[name]} ({unit})", *periods, *sizes])
        detail = f"expected largest; 90% quantile {sizes[4]} {unit}"
        base = str(row["quantity_unit"].values)
        section.answer(
            plot.RESPONSES[name],
            f"{sizes[3]} {unit}",
            detail,
            about=row,
            numbers=[quantity_in(row, key, name=f"{name}_{key}", unit=base) for key in MAXIMA],
            basis=of_response(response, depth, pile, ship=name in ("roll", "pitch")),
        )
    section.table(
        "The linear response, and its largest value to one side.",
        [
            "Response",
            "Natural period (s)",
            "Tz (s)",
            "Mean",
            "σ",
            "Most probable",
            "Expected",
            "90%",
        ],
        rows,
        name="response",
        about=quantities.values(),
    )
    section.figure("response", plot.response_spectra(response))
    if "z" in response.coords:
        section.figure("cantilever", plot.cantilever_response(response))


def _show_history(section: Section, history: xr.Dataset, zone: str) -> None:
    loads, labels, index = targets(history), history["label"].values, int(history["governing"])
    hm0, tp = history["hm0"].values, history["tp"].values
    section.answer(
        "Governing sea state",
        str(labels[index]),
        f"Hm0 {number(hm0[index])} m, Tp {number(tp[index])} s, of a set of {labels.size:,}. "
        "The design values are for this one",
        numbers=[quantity_in(history.isel(sea_state=index), name) for name in ("hm0", "tp")],
    )
    rows, largest = [], {name: np.nanmax(mean) for name, (_, mean, _) in loads.items()}
    per_metre = max((size for name, size in largest.items() if name not in RESULTANTS), default=0)
    for name, (_, mean, error) in loads.items():
        best = int(np.nanargmax(mean))
        scale, unit = scaled_unit(
            mean[best] if name in RESULTANTS else per_metre, RESULTANTS.get(name, "N/m")
        )
        size = with_error(mean[best] / scale, error[best] / scale)
        sea = [str(labels[best]), number(hm0[best]), number(tp[best])]
        rows.append([f"{name} ({unit})", *sea, size, str(np.isfinite(mean).sum())])
    header = ["Load", "Governed by", "Hm0 (m)", "Tp (s)", "Expected largest", "Analysed in full"]
    section.table("The sea state that governs each load.", header, rows, name="governing")
    section.figure("history", plot.load_by_sea_state(history, time_zone=zone))


def _show_series(section: Section, series: xr.Dataset) -> None:
    words, load, unit = plot.main_load(series)
    time, peak = series["elapsed"].values, abs(load).argmax()
    section.fact(
        "Simulated series",
        f"{time.size:,} steps of {time[1]:g} s, seed {series.attrs['seed']}. {words} peaks at "
        f"{number(load[peak])} {unit}, at {time[peak]:g} s",
    )
    section.figure("series", plot.load_series(series))
