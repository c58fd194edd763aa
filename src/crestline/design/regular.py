"""The loads in the regular wave of the N-year Hmax, over its periods, phases and directions."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.messages import Message, add_messages, add_note, add_warning, messages_of
from crestline.core.progress import with_progress
from crestline.core.variables import coordinate, labelled, variable
from crestline.current.case import SOLVED, NoWaveError
from crestline.current.sweep import Sweep
from crestline.current.wave import LINEAR, SHIFTED
from crestline.design.brief import Brief
from crestline.design.grids import Compass
from crestline.design.groups import BEARINGS
from crestline.extremes.long_term.design import periods_of
from crestline.loads.frame.members import QUANTITY, UNIT
from crestline.loads.frame.regular import regular_frame_loads
from crestline.loads.frame.standing import QUANTITIES
from crestline.loads.frame.variables import first_largest
from crestline.loads.statistics.spreading import linear_factor

_BY_LOAD = "quantity return_period"
GOVERNING = {
    "load": variable(_BY_LOAD, "largest size of the load of waves and current, unfactored", **UNIT),
    "governing_water_level": variable(_BY_LOAD, "still water that gives it", "m"),
    "governing_height": variable(_BY_LOAD, "Hm0 of that sea, or height of that regular wave", "m"),
    "governing_period": variable(_BY_LOAD, "Tp of that sea, or period of that regular wave", "s"),
    "governing_direction": variable(_BY_LOAD, "bearing that those waves come from", "degree"),
}
RETURN_PERIOD = {"return_period": coordinate("return_period", "return period", "Julian_year")}
VARIABLES = {**QUANTITY, **RETURN_PERIOD, **GOVERNING}


def regular_design_loads(brief: Brief, waves: xr.Dataset) -> xr.Dataset:
    """`waves` are the site's return values. A wave that would break has no load."""
    periods, directions = waves["return_period"].values, Compass.of(brief, BEARINGS).allowed
    values = np.full((len(GOVERNING), len(QUANTITIES), periods.size), np.nan)
    messages, failed = dict[str, dict[float, Message]](), {}
    cases = list(product(np.flatnonzero(waves["hmax_ensemble"].notnull()), brief.levels))
    for i, level in with_progress(cases, len(cases), "regular waves"):
        row = waves.isel(return_period=i)
        height, lengths = float(row["hmax_ensemble"]), periods_of(row, "wave_period_ensemble")
        try:
            frame = in_regular_waves(brief, level, height, lengths, np.unique(directions).tolist())
        except NoWaveError as error:
            failed[periods[i]] = error.problem
            continue
        if (unsolved := frame["status"].values != SOLVED).any():
            failed[periods[i]] = str(frame["reason"].values[unsolved][0])
        for m in messages_of(frame):
            if m.code == "wave_theory" or (m.level == "warning" and m.code != "cases_unsolved"):
                messages.setdefault(m.code, {})[float(periods[i])] = m
        for quantity, name in enumerate(QUANTITIES):
            sizes = abs(frame["peak"].sel(quantity=name)).transpose("period", "direction", ...)
            worst: Any = sizes[np.unravel_index(first_largest(sizes.values), sizes.shape)]
            if not values[0, quantity, i] >= worst:
                values[:, quantity, i] = worst, level, height, worst["period"], worst["direction"]

    found = dict(zip(GOVERNING, values, strict=True)) | {"return_period": periods}
    result = labelled(VARIABLES, found, title="Loads in the regular design waves")
    add_messages(result, map(_once, messages.values()))
    for period, problem in failed.items():
        reason = problem.partition(". ")[0]  # The rest advises a user who chose the wave.
        add_warning(
            result,
            "design_wave_unsolved",
            f"The {period:g}-year regular wave cannot exist in some or all of its cases: {reason}. "
            "Its load is that of the others, if any, and so may be too low.",
            method="regular_wave",
            return_period=period,
        )
    if brief.model.spreading:
        text = f"The regular wave's horizontal flow is multiplied by {_factor(brief):.3f}"
        add_note(result, "regular_spreading", f"{text}, the seas' spreading factor at first order.")
    return result


def in_regular_waves(
    brief: Brief, level: float, height: float, period: Sequence[float], direction: Sequence[float]
) -> xr.Dataset:
    exposure = brief.standing(level).exposure
    factor = max(exposure.kinematics_factor * _factor(brief), 0.5)
    exposure = replace(exposure, direction=tuple(direction), kinematics_factor=factor)
    theory = (
        SHIFTED if brief.methods.theory == LINEAR and exposure.doppler else brief.methods.theory
    )
    sweep = Sweep(
        height=height, period=period, depth=brief.depth, current=brief.current, theory=theory
    )
    return regular_frame_loads(
        brief.structure, sweep, exposure, water_density=brief.water_density, alone=True
    )


def _once(by_period: dict[float, Message]) -> Message:
    """One message for all the return periods that have it, in the words of the longest."""
    message = by_period[longest := max(by_period)]
    wave = (
        f"the regular wave of {longest:g} years" if message.level == "warning" else "regular waves"
    )
    scope: dict[str, Any] = {"method": ["regular_wave"], "return_period": list(by_period)}
    return replace(message, text=f"For {wave}: {message.text}", coordinates=scope, variables=())


def _factor(brief: Brief) -> float:
    return linear_factor(brief.sea(1, 10, 0)) if brief.model.spreading else 1.0
