"""The section for a regular wave on a current. A sweep shows all cases, then the governing one."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.cells import number
from crestline.current.case import SOLVED
from crestline.current.sweep import case_name, swept_in
from crestline.loads.regular.loads import TOTALS
from crestline.plot import regular_waves as plot
from crestline.plot.units import load_unit
from crestline.report.answers import Basis, quantity, quantity_in
from crestline.report.section import Section, among, each
from crestline.report.sections import _frames as frames
from crestline.report.sections._load_basis import NO_GROWTH, still_water

_THEORIES = {
    "nonlinear": "a fully nonlinear regular wave",
    "fifth_order": "a fifth-order regular wave",
    "linear": "a linear regular wave with Wheeler's stretching",
    "linear_doppler": "a linear regular wave with Wheeler's stretching and the Doppler shift",
}


def section(name: str, results: Mapping[str, xr.Dataset], settings: Mapping[str, Any]) -> Section:
    shown = [dataset.load() for dataset in among(results, "wave", "loads", "shortcuts")]
    frame = among(results, "frame")
    wave, loads = results["wave"], results.get("loads")
    section = Section("Wave on a current", name, *shown, *frame)
    section.cite(wave.attrs["theory"])
    section.part("", wave)
    basis = _basis(wave)
    if frame:
        basis = replace(
            basis, water_level=still_water(float(wave["depth"]), settings["water_level"])
        )
        frames.in_waves(section, results, settings, basis)
        section.part(f"The wave from {float(frame[0]['direction'].min()):g}°", wave)
    _wave_answers(section, wave, basis, leads=not frame)
    if loads is not None:
        section.part("", wave, loads)
        _load_answers(section, loads, basis)
    at = {}
    if dims := swept_in(wave):
        section.part("Every case", *among(results, "wave", "loads"))
        _sweep(section, wave, loads)
        flags = wave["governs_velocity"] if loads is None else loads["governs_moment"]
        if not flags.any():
            return section
        at = dict(zip(dims, np.argwhere(flags.values)[0], strict=True))
    governs = "velocity" if loads is None else "moment"
    case = [dataset.isel(at) for dataset in shown]
    section.part(f"The case that governs the {governs}" if dims else "The wave", case[0])
    _wave(section, case[0])
    if loads is not None:
        section.part("Its loads", *case)
        section.cite("morison", "wheeler")
        _loads(section, *case[1:])
    return section


def _governing(dataset: xr.Dataset, name: str) -> str:
    case = dataset.attrs.get(f"governing_{name}")
    return f"largest of the sweep ({case})" if case else ""


def _basis(wave: xr.Dataset) -> Basis:
    currents = np.ravel(wave["current"].values).tolist()
    current = currents[0] if len(currents) == 1 else f"each of {len(currents)} profiles"
    theory = _THEORIES[wave.attrs["theory"]]
    return Basis(
        theory=theory,
        water_level=still_water(float(wave["depth"])),
        current=f"current: {current}",
        duration="one period",
        maximum="the largest magnitude" + ", in any solved case" * bool(swept_in(wave)),
    )


def _wave_answers(section: Section, wave: xr.Dataset, basis: Basis, *, leads: bool) -> None:
    solved, depth = int((wave["status"] == SOLVED).sum()), float(wave["depth"])
    water = f"{depth:g} m of water" if np.isfinite(depth) else "infinite depth"
    cases = f"{solved:,} of {wave['status'].size:,} cases solved"
    if leads:
        section.summarise(f"{cases if swept_in(wave) else case_name(wave)}, in {water}.")
    if not swept_in(wave):
        section.answer(
            "Wavelength",
            f"{number(wave['wavelength'], '.5g')} m",
            about=wave[["wavelength"]],
            numbers=[quantity_in(wave, "wavelength")],
            basis=basis,
            leads=leads,
        )
    if not solved:
        section.answer("Design values", "none")
        return
    for label, name, key, unit in (
        ("Crest", "crest", "crest", "m"),
        ("Largest velocity", "column_u", "velocity", "m/s"),
    ):
        largest = abs(wave[name]).max()
        section.answer(
            label,
            f"{number(largest)} {unit}",
            _governing(wave, key),
            about=wave[[name]],
            numbers=[quantity(key, largest, wave[name].attrs["units"])],
            basis=basis,
            leads=leads,
        )


def _load_answers(section: Section, loads: xr.Dataset, of_wave: Basis) -> None:
    theory = f"Morison's equation with the {loads.attrs['acceleration']} acceleration, in "
    basis = replace(of_wave, theory=theory + of_wave.theory, growth=NO_GROWTH)
    for name, (words, _) in TOTALS.items():
        largest, unit = plot.largest_load(loads, name)
        if largest.notnull().any():
            size = f"{number(largest.max())} {unit}"
            detail = _governing(loads, name) or "largest either way"
            peak = loads[f"{name}_peak"]
            exact = quantity(name, abs(peak.sel(force="total")).max(), peak.attrs["units"])
            section.answer(
                words.capitalize(),
                size,
                detail,
                about=loads[[peak.name]],
                numbers=[exact],
                basis=basis,
            )


def shortcut_table(section: Section, shortcuts: xr.Dataset, caption: str, name: str) -> None:
    errors = shortcuts[["u_crest_surface_error", "shear_peak_error", "moment_peak_error"]]
    rows = {words: errors.sel(shortcut=key) for key, words in plot.SHORTCUT_WORDS.items()}
    section.table(
        caption,
        ["Shortcut", "u in the crest", "Shear, max", "Shear, min", "Moment, max", "Moment, min"],
        (
            [words, *(number(100 * x, "+.1f") for x in np.hstack(list(row.values())))]
            for words, row in rows.items()
        ),
        name=name,
        about=rows.values(),
    )


def _wave(section: Section, wave: xr.Dataset) -> None:
    section.fact("Height, period, current", case_name(wave))
    length, crest, trough, speed, u = (
        number(wave[key], ".5g" if key == "wavelength" else ".4g")
        for key in ("wavelength", "crest", "trough", "celerity", "u_crest_surface")
    )
    section.fact("Wavelength", f"{length} m, travelling at {speed} m/s")
    section.fact("Surface", f"crest {crest} m, trough {trough} m; u in the crest {u} m/s")
    section.fact(
        "Solution",
        f"{wave.attrs['theory'].replace('_', ' ')}; estimated error "
        f"{float(wave['estimated_error']):.1e}, residual {float(wave['residual']):.1e}",
    )
    columns = {
        "Current alone (m/s)": wave["current_speed"],
        "u under the crest (m/s)": wave["u_crest"],
        "u under the trough (m/s)": wave["u_trough"],
        "Largest |w| (m/s)": abs(wave["w"]).max("phase").round(9),
        "Largest |∂u/∂t| (m/s²)": abs(wave["du_dt"]).max("phase").round(9),
    }
    levels, cells = each(wave, "z"), ([number(x, ".4g") for x in c] for c in columns.values())
    section.table(
        "Kinematics of wave and current together. A dash is air.",
        ["z (m)", *columns],
        zip((f"{z:g}" for z in levels), *cells, strict=True),
        name="kinematics",
        about=levels.values(),
    )
    section.figure("kinematics", plot.wave_kinematics(wave))


def _loads(section: Section, loads: xr.Dataset, shortcuts: xr.Dataset) -> None:
    diameter, cd, cm, foot = (f"{float(loads[k]):g}" for k in ("diameter", "cd", "cm", "pile_foot"))
    section.fact(
        "Pile",
        f"diameter {diameter} m, CD {cd}, CM {cm}, from z = {foot} m to the moving surface; "
        f"{loads.attrs['acceleration']} acceleration",
    )
    rows, about = [], []
    for (name, (words, _)), force in product(TOTALS.items(), ("total", "drag", "inertia")):
        scale, unit = load_unit(loads[f"{name}_peak"])
        about.append(row := loads[[f"{name}_peak", f"{name}_phase"]].sel(force=force))
        rows.append([f"{words}, {force} ({unit})"])
        for value, phase in zip(*row.values(), strict=True):
            rows[-1] += [number(value / scale, ".4g"), number(phase, ".1f")]
    section.table(
        "Peak loads, positive with the wave. A negative phase comes before the crest.",
        ["Load", "Max", "Phase of max (°)", "Min", "Phase of min (°)"],
        rows,
        name="peak_loads",
        about=about,
    )
    apparent = number(shortcuts["apparent_period"], ".4g")
    shortcut_table(
        section,
        shortcuts,
        "Errors of the shortcuts in %, against the nonlinear solution. Negative is too small in "
        f"size, and so unsafe. The apparent period is {apparent} s.",
        "shortcuts",
    )
    for reason in sorted(set(shortcuts["shortcut_reason"].values) - {""}):
        section.fact("Shortcuts left out", reason)
    section.figure("loads", plot.loads_over_a_period(loads, shortcuts), leads=True)
    section.figure("peak", plot.force_at_the_peak(loads))
    if loads["cd"]:
        section.figure("pile", plot.force_along_the_pile(loads, shortcuts))


def _sweep(section: Section, wave: xr.Dataset, loads: xr.Dataset | None) -> None:
    columns, status = plot.sweep_values(wave, loads), wave["status"]
    cases = (status[key].broadcast_like(status) for key in ("wave_height", "period", "current"))
    flat = (
        x.transpose(*status.dims).values.flat for x in (*cases, *columns.values(), wave["reason"])
    )
    rows = (
        [
            f"{height:g}",
            f"{period:g}",
            str(current),
            *(number(x, ".4g") for x in sizes),
            why[:1].upper() + why[1:],
        ]
        for height, period, current, *sizes, why in zip(*flat, strict=True)
    )
    both = wave if loads is None else wave.assign(loads[[f"{name}_peak" for name in TOTALS]])
    section.table(
        "The wave and its loads, case by case.",
        ["Height (m)", "Period (s)", "Current", *columns, "Why there is no result"],
        rows,
        name="sweep",
        remarks=True,
        about=(both.isel(dict(zip(status.dims, i, strict=True))) for i in np.ndindex(status.shape)),
    )
    if (status == SOLVED).any():
        section.figure("sweep", plot.wave_sweep(wave, loads))
