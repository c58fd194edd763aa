"""The loads on a structure, in the section of a random sea or of a regular wave."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from crestline.config.build import build
from crestline.config.load import Load
from crestline.core.cells import number
from crestline.current.case import SOLVED
from crestline.current.sweep import case_name, swept_in
from crestline.loads.frame.standing import QUANTITIES
from crestline.plot import frames as plot
from crestline.plot.loads import LOADS, load_tails
from crestline.report.answers import Basis, quantity
from crestline.report.section import Section, each
from crestline.report.sections._load_basis import (
    SAMPLED,
    current_words,
    profile_words,
    still_water,
    wave_words,
)
from crestline.report.sections._maxima import SHAPES, design_value, maxima_table, sampled
from crestline.report.sections._spreading import factor_table
from crestline.structures.description import growth_words

_WORDS = {name: name.capitalize() for name in QUANTITIES} | LOADS
_LEVELS, _MEMBERS_SHOWN = 11, 12


def in_a_sea(name: str, results: Mapping[str, xr.Dataset], settings: Mapping[str, Any]) -> Section:
    frame, sea = results["frame"].load(), results["sea_state"]
    section, hours = Section("Load", name, frame), float(frame["storm_hours"])
    section.summarise(
        f"{hours:g} h of the sea state {settings['sea_state']}, on {settings['structure']}."
    )
    waves = frame.attrs["waves"]
    section.cite("morison", "linearised_drag", "wheeler" if waves == "linear" else waves)
    current = build(Load, {k: x for k, x in settings.items() if k != "report"}).current
    words = profile_words(current)
    theory = wave_words(frame, waves) + " and the Doppler shift" * bool(settings.get("doppler"))
    basis = Basis(
        theory=theory,
        duration=f"{hours:g} h",
        maximum="the expected largest horizontal resultant",
        uncertainty=SAMPLED,
    )
    basis = _basis(basis, results, settings, words)
    section.part("The whole structure", frame)
    worst = {q: _from_worst(frame, q) for q in QUANTITIES}
    for key, label in LOADS.items():
        where_from = f"; waves from {float(worst[key]['direction']):.4g}°"
        design_value(section, label, worst[key], key, basis, where_from)
    if "label" in sea.attrs:
        detail = f"Hm0 {number(sea['hm0'])} m, Tp {number(sea['tp'])} s; it gives these values"
        section.answer("Governing sea state", sea.attrs["label"], detail)

    loads, moments = {}, []
    for key, load in worst.items():
        scale, unit = plot.unit_of(frame, key)
        where_from = f", from {float(load['direction']):g}°" * ("direction" in frame.dims)
        loads[label := f"{_WORDS[key]} ({unit}){where_from}"] = load, scale
        cells = [sampled(load, x, 1 if x in SHAPES else scale) for x in ("mean", "std", *SHAPES)]
        moments.append([label, *cells, number(load["linear_std"] / scale)])
    caption = "The storm's largest size of each load, with its standard error."
    maxima_table(section, caption, "Load", loads, "largest_loads", ["nonlinear"])
    header = ["Load", "Mean", "σ", "Skewness", "Excess kurtosis", "σ, linearised"]
    section.table("The statistics of each load.", header, moments, name="frame_statistics")
    factor_table(section, "Load", {text: worst[key] for key, text in LOADS.items()}, "spreading")
    for key in LOADS:
        section.figure(f"{key}_tails", load_tails(worst[key]))
    section.figure("spectra", plot.frame_spectra(frame))
    _by_direction(section, frame, "The storm's expected largest size of each load.")
    _on_members(section, frame)
    return section


def in_waves(
    section: Section, results: Mapping[str, xr.Dataset], settings: Mapping[str, Any], of_wave: Basis
) -> None:
    frame = results["frame"].load()
    solved = f"{int((frame['status'] == SOLVED).sum()):,} of {frame['status'].size:,} cases solved"
    section.summarise(
        f"{solved if frame['status'].ndim else case_name(frame)}, on {settings['structure']}."
    )
    section.cite("morison", "wheeler")
    section.part("Loads on the structure", frame)
    currents = np.ravel(frame["current"].values).tolist()
    words = currents[0] if len(currents) == 1 else f"each of {len(currents)} profiles"
    theory = f"{of_wave.theory}, with the {frame.attrs['acceleration']} acceleration"
    basis = replace(of_wave, theory=theory, maximum="the largest horizontal resultant")
    basis, rows = _basis(basis, results, settings, words), []
    for key, row in each(
        frame[[n for n in frame if str(n).startswith("envelope")]], "quantity"
    ).items():
        (scale, unit), wave = plot.unit_of(frame, key), str(row["envelope_wave"].item())
        direction, phase = float(row["envelope_direction"]), float(row["envelope_phase"])
        size, is_nil = row["envelope"] / scale, row["envelope"] < 1e-9 * scale
        where = ["", "", ""] if is_nil else [f"{direction:g}", f"{phase:g}", wave]
        rows.append([f"{_WORDS[key]} ({unit})", number(size * ~is_nil, ".4g"), *where])
        if key in LOADS:
            section.answer(
                LOADS[key],
                f"{number(size)} {unit}",
                f"waves from {direction:g}°, at the phase {phase:g}°"
                + f", in {wave}" * bool(swept_in(frame)),
                about=row,
                numbers=[
                    quantity(
                        key, row["envelope"], QUANTITIES[key], direction=direction, phase=phase
                    )
                ],
                basis=basis,
            )
    section.table(
        "The envelope: the largest size of each load, and what governs it.",
        ["Load", "Largest", "Waves from (°)", "Phase (°)", "Wave"],
        rows,
        name="envelope",
    )
    section.figure("frame_by_phase", plot.frame_load_by_phase(frame))
    _by_direction(section, frame, "The largest size of each load.")
    _on_members(section, frame)


def _from_worst(frame: xr.Dataset, key: str) -> xr.Dataset:
    load = frame.sel(quantity=key)
    return (
        load.sel(direction=float(load["envelope_direction"])) if "direction" in load.dims else load
    )


def _basis(
    basis: Basis, results: Mapping[str, xr.Dataset], settings: Mapping[str, Any], current: str
) -> Basis:
    level, factor = settings["water_level"], settings["kinematics_factor"]
    count = results["frame"]["direction"].size
    return replace(
        basis,
        theory=f"Morison's equation in {basis.theory}"
        + f", with a kinematics factor of {factor:g}" * (factor != 1),
        water_level=still_water(float(results["frame"]["depth"]) + level, level),
        current=current_words(current, settings),
        growth=growth_words(results["structure"]),
        maximum=basis.maximum + f", from the worst of {count} directions" * (count > 1),
    )


def _by_direction(section: Section, frame: xr.Dataset, caption: str) -> None:
    if "direction" not in frame.dims:
        return
    units = {key: plot.unit_of(frame, key) for key in QUANTITIES}
    section.table(
        caption,
        ["Waves from (°)", *(f"{_WORDS[key]} ({unit})" for key, (_, unit) in units.items())],
        (
            [
                f"{float(sizes['direction']):g}",
                *(number((sizes.sel(quantity=k) / x).round(6)) for k, (x, _) in units.items()),
            ]
            for sizes in plot.largest_by_direction(frame).transpose("direction", ...)
        ),
        name="by_direction",
    )
    section.figure("frame_by_direction", plot.frame_load_by_direction(frame))


def _on_members(section: Section, frame: xr.Dataset) -> None:
    section.part("Loads on the members", frame)
    section.fact(
        "For a structural program",
        "member_loads.csv and joint_loads.csv have the loads at the largest shear and at the "
        "largest moment. They leave out weight and buoyancy.",
    )
    case, (scale, unit) = frame.sel(load_case="moment"), plot.unit_of(frame, "shear")
    section.figure("frame_by_member", plot.frame_load_by_member(frame), leads=True)
    shares = [plot.member_shares(case, key) for key in LOADS]
    names, forces = frame["member"].values.tolist(), (case["member_force"].values / 1e3).round(9)
    section.table(
        "The load on each member at the largest moment, in waves from "
        f"{float(case['case_direction']):.4g}°.",
        ["Member", "Fx (kN)", "Fy (kN)", "Fz (kN)", "Share of the shear (%)", "Of the moment (%)"],
        (
            [names[i], *map(number, forces[i]), *(number(100 * x[i], ".1f") for x in shares)]
            for i in np.argsort(-shares[1], kind="stable")
        ),
        name="by_member",
        most_rows=_MEMBERS_SHOWN,
    )
    section.figure("frame_by_level", plot.frame_load_by_level(frame))
    section.table(
        "The horizontal force on all that lies above each level, at the largest moment.",
        ["z (m)", f"Shear ({unit})"],
        (
            [number(z, ".2f"), number(x / scale)]
            for z, x in zip(*plot.shear_by_level(case, _LEVELS), strict=True)
        ),
        name="by_level",
    )
