"""The loads of regular waves on a frame, by phase and by direction."""

from collections import Counter
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.messages import add_note, add_warning
from crestline.core.variables import coordinate, labelled, variable
from crestline.current.case import SOLVED, Case, NoWaveError
from crestline.current.description import COORDS, PHASES, describe_linear_wave
from crestline.current.gridded import GriddedWave
from crestline.current.profiles import NO_CURRENT
from crestline.current.sweep import CASES, STATUS, Sweep, case_name, fill
from crestline.current.wave import LINEAR, SHIFTED, RegularWave
from crestline.linear.dispersion import wavenumber
from crestline.loads.frame import members
from crestline.loads.frame.messages import describe_frame
from crestline.loads.frame.settings import Exposure, check_cases
from crestline.loads.frame.standing import QUANTITIES, Facing, StandingFrame
from crestline.loads.frame.validity import check_in_waves
from crestline.loads.frame.variables import (
    DIRECTION,
    SETTINGS,
    first_largest,
    settings_of,
    with_directions,
)
from crestline.structures.frame import Frame

_SEARCHED = np.arange(-180, 180, 0.5)
_NODES, _PIECE_RADIANS = 4, 0.12
_BY_CASE = {
    **members.QUANTITY,
    "phase": COORDS["phase"],
    "extreme": coordinate("extreme", "largest and smallest", values=["max", "min"]),
    **STATUS,
    "wavelength": variable("", "wavelength", "m"),
    "crest": variable("", "crest above the raised still water", "m"),
    "load": variable(
        "quantity phase", "load, with the crest at x = y = 0 at phase 0", **members.UNIT
    ),
    "peak": variable("quantity extreme", "peak load", **members.UNIT),
    "peak_phase": variable("quantity extreme", "its phase", "degree"),
}
VARIABLES = {
    **CASES,
    **DIRECTION,
    **_BY_CASE,
    "envelope": variable("quantity", "largest size in any case and direction", **members.UNIT),
    "envelope_direction": variable("quantity", "bearing that those waves come from", "degree"),
    "envelope_phase": variable("quantity", "phase at which it acts", "degree"),
    "envelope_wave": variable("quantity", "height, period and current of that wave"),
    **members.VARIABLES,
    **SETTINGS,
}


def regular_frame_loads(
    structure: Frame,
    sweep: Sweep,
    exposure: Exposure,
    *,
    water_density: float = 1025.0,
    convective: bool = False,
    alone: bool = False,
) -> xr.Dataset:
    """`sweep` has the depth below the structure's z = 0, and the whole current.

    A result that stands `alone` has no wave.nc beside it, and so takes the waves' warnings itself.
    """
    check_cases(sum(1 for _ in sweep.cases()), exposure)
    base = StandingFrame(
        structure=structure,
        bed_depth=sweep.depth,
        exposure=exposure,
        current=NO_CURRENT,
        water_density=water_density,
    )
    k = float(wavenumber(2 * np.pi / min(sweep.values("period")), base.depth))
    pieces = base.pieces(_PIECE_RADIANS / k, 3 * _PIECE_RADIANS / k)

    @lru_cache(maxsize=4)
    def solved(case: Case) -> tuple[RegularWave, GriddedWave]:
        wave = sweep.solve(case)
        return wave, GriddedWave(wave, convective=convective)

    def met(case: Case, direction: float) -> tuple[RegularWave, GriddedWave, Facing]:
        along = exposure.along_waves(case.current, direction)
        facing = Facing(replace(base, current=case.current), pieces, direction)
        return *solved(replace(case, depth=base.depth, current=along)), facing

    rows: dict[tuple[int, ...], dict[str, Any]] = {}
    cases = {
        (*index, *[place] * exposure.is_listed): (case, direction)
        for index, case in sweep.cases()
        for place, direction in enumerate(exposure.directions)
    }
    for index, (case, direction) in cases.items():
        try:
            rows[index] = _by_phase(*met(case, direction))
        except NoWaveError as error:
            rows[index], failure = {"status": error.status, "reason": error.problem}, error
    if all(row["status"] != SOLVED for row in rows.values()):
        raise failure

    dataset = sweep.frame()
    dataset.update(labelled(VARIABLES, settings_of(base)))
    dataset = with_directions(dataset, exposure)
    fill(dataset, _BY_CASE, rows, also=("direction",) * exposure.is_listed)
    found, governing = _envelope(dataset), []
    for name in members.CASES:
        place = list(QUANTITIES).index(name)
        _, gridded, facing = met(*cases[found["index"][place]])
        grid = gridded.grid(facing.low, facing.high, np.array([found["envelope_phase"][place]]))
        governing.append(members.load_case(facing, grid, _NODES))
    found["envelope_direction"] = [cases[index][1] for index in found.pop("index")]
    dataset.update(labelled(VARIABLES, found | members.together(facing, governing)))
    dataset.attrs["title"] = "Morison loads on a frame in regular waves"
    dataset.attrs["acceleration"] = "local and convective" if convective else "local"
    describe_frame(dataset, base)
    _describe_waves(dataset, sweep, exposure, list(rows.values()))
    if alone:
        _doubt_waves(dataset, sweep, list(rows.values()))
    check_in_waves(dataset, base, pieces)
    return dataset


def _by_phase(wave: RegularWave, gridded: GriddedWave, facing: Facing) -> dict[str, Any]:
    loads = facing.loads(gridded.grid(facing.low, facing.high, _SEARCHED), _NODES)
    return {
        "status": SOLVED,
        "wavelength": wave.wavelength,
        "crest": wave.crest,
        "is_steep": wave._is_steep,
        "estimated_error": wave.estimated_error,
        "load": loads[:, np.searchsorted(_SEARCHED, PHASES)],
        "peak": np.column_stack([loads.max(axis=1), loads.min(axis=1)]),
        "peak_phase": _SEARCHED[np.column_stack([loads.argmax(axis=1), loads.argmin(axis=1)])],
    }


def _envelope(dataset: xr.Dataset) -> dict[str, Any]:
    found: dict[str, Any] = {
        x: [] for x in ("index", "envelope", "envelope_phase", "envelope_wave")
    }
    for name in QUANTITIES:
        peak, phase = (dataset[x].sel(quantity=name) for x in ("peak", "peak_phase"))
        at = np.unravel_index(first_largest(np.abs(peak.values)), peak.shape)
        found["index"].append(tuple(map(int, at[:-1])))
        found["envelope"].append(abs(float(peak[at])))
        found["envelope_phase"].append(float(phase[at]))
        found["envelope_wave"].append(case_name(peak[at]))
    return found


def _doubt_waves(dataset: xr.Dataset, sweep: Sweep, rows: list[dict[str, Any]]) -> None:
    if any(row.get("is_steep") for row in rows):
        text = "The wave is above about 90% of its breaking height, and may break on the structure."
        add_warning(dataset, "near_breaking", text)
    if sweep.theory in (LINEAR, SHIFTED):
        describe_linear_wave(dataset, max(row.get("estimated_error", 0) for row in rows))


def _describe_waves(
    dataset: xr.Dataset, sweep: Sweep, exposure: Exposure, rows: list[dict[str, Any]]
) -> None:
    texts = {
        LINEAR: "The wave is linear. Wheeler's stretching carries its flow and the current up to "
        "the surface. The current leaves its length alone.",
        SHIFTED: "The wave is linear. Wheeler's stretching carries its flow and the current up to "
        "the surface. The part of the current that runs along it changes its length.",
    }
    nonlinear = (
        "The wave is fully nonlinear, and is solved on the part of the current that runs along it. "
        "The part across it is added, stretched up to the surface."
    )
    add_note(dataset, "wave_theory", texts.get(sweep.theory, nonlinear))
    if exposure.current_towards is None or not exposure.is_listed:
        return  # Every wave is then one of wave.nc's, which has their warnings.
    add_note(
        dataset,
        "wave_by_direction",
        "Each direction has its own wave, as its part of the current differs. wave.nc holds that "
        f"from {exposure.directions[0]:g}°.",
    )
    if failed := Counter(row["status"] for row in rows if row["status"] != SOLVED):
        kinds = ", ".join(f"{count} {status.replace('_', ' ')}" for status, count in failed.items())
        add_warning(
            dataset,
            "cases_unsolved",
            f"Over all directions, {failed.total()} of {len(rows)} cases have no wave ({kinds}). "
            "The envelope is of the rest, and a breaking wave may load more.",
        )
    if any(row.get("is_steep") for row in rows):
        text = "From some directions, the wave is above about 90% of its breaking height."
        add_warning(dataset, "near_breaking", text)
