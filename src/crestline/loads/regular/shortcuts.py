"""What each shortcut of adding a current to a wave gets wrong, against the nonlinear solution."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.messages import add_note
from crestline.core.variables import coordinate, variable
from crestline.current.case import Case, NoWaveError
from crestline.current.description import column_levels
from crestline.current.field import RegularField
from crestline.current.profiles import NO_CURRENT, kinks_of
from crestline.current.shortcuts import SHORTCUTS, added_current, apparent_period
from crestline.current.sweep import Sweep, for_solved
from crestline.current.wave import RegularWave
from crestline.fields.wrappers import WithCurrent
from crestline.loads.morison import flow_at
from crestline.loads.regular.loads import ON_PILE, TOTALS, describe_pile, totals_by, totals_on
from crestline.loads.regular.pile import ALL_PHASES, WettedPile
from crestline.loads.settings import foot_of
from crestline.structures.frame import Strips
from crestline.structures.member import Member

_BY_SHORTCUT = {
    "shortcut": coordinate(
        "shortcut", "way of adding the current to the wave", values=list(SHORTCUTS)
    ),
    **totals_by("shortcut"),
    "shortcut_reason": variable("shortcut", "why the shortcut has no result"),
    "wavelength": variable("shortcut", "wavelength without the current", "m"),
    "u_crest_surface": variable("shortcut", "horizontal velocity in the crest", "m s-1"),
    "column_z": variable("shortcut under column", "level of the column's points", "m"),
    "column_u": variable("shortcut under column", "horizontal velocity up the pile", "m s-1"),
    "column_force": variable("shortcut under column", "total force up the pile", "N m-1"),
    "u_crest_surface_error": variable("shortcut", "relative error of the crest's u", "1"),
    **{
        f"{name}{end}": variable(dims, f"relative error of {what} {words}", "1")
        for name, (words, _) in TOTALS.items()
        for end, dims, what in [
            ("_peak_error", "shortcut extreme", "each peak of the"),
            ("_error", "shortcut", "the largest magnitude of the"),
        ]
    },
}
_BY_CASE = {**_BY_SHORTCUT, "apparent_period": variable("", "period in the current", "s")}
VARIABLES = {**ON_PILE, **_BY_CASE}


def shortcut_errors(
    waves: xr.Dataset, member: Member, *, pile_foot: float | None = None, convective: bool = False
) -> xr.Dataset:
    """How far the usual ways of adding a current to a wave are from solving the two together.

    Parameters
    ----------
    waves, member, pile_foot, convective
        As for :func:`regular_wave_loads`.

    Returns
    -------
    xarray.Dataset
        As `shortcuts.nc`, along `shortcut`: `shear` in N, `moment` in N m, `shear_error` and
        `moment_error`. An error is the shortcut's value over the nonlinear one, minus 1. Where it
        is negative, the shortcut is unsafe.

    Notes
    -----
    The shortcuts are plain superposition, and three ways to stretch the current, each with the true
    and with the apparent period. Wang and Li (1997) compare such approximations.

    Examples
    --------
    >>> from crestline.current import LinearCurrent, describe_waves
    >>> from crestline.loads import Member, shortcut_errors
    >>> waves = describe_waves(height=6, period=10, depth=30, current=LinearCurrent(surface=1.5))
    >>> errors = shortcut_errors(waves, Member(diameter=1.0))
    >>> errors.shear_error.dims
    ('shortcut',)
    """
    sweep = replace(Sweep.of(waves), theory="nonlinear")
    pile = WettedPile(member, foot_of(pile_foot, sweep.depth), convective)
    errors = for_solved(waves, _BY_CASE, lambda case: _compare(sweep, case, pile))
    errors.attrs |= {"title": "Shortcuts for waves on a current", "theory": sweep.theory}
    describe_pile(errors, pile, waves)
    if (errors["shortcut_reason"] != "").any():
        add_note(
            errors,
            "shortcuts_left_out",
            "Some shortcuts have no wave to start from; `shortcut_reason` says why.",
        )
    return errors


def _compare(sweep: Sweep, case: Case, pile: WettedPile) -> dict[str, Any]:
    wave = sweep.solve(case)
    exact = {name: values[-1] for name, values in totals_on(pile, wave).items()}
    u_crest = wave.kinematics(0, wave.crest).u
    rows: dict[str, dict[str, Any]] = {}
    periods = {"true": case.period, "apparent": math.nan}
    for kind in periods:
        ways = {name: way for name, (period, way) in SHORTCUTS.items() if period == kind}
        try:
            if kind == "apparent":
                periods[kind] = apparent_period(wave)
            still = sweep.solve(replace(case, period=periods[kind], current=NO_CURRENT))
        except NoWaveError as error:
            rows |= {name: {"shortcut_reason": error.problem} for name in ways}
        else:
            rows |= _superposed(ways, wave, still, pile)
    for row in (row for row in rows.values() if "wavelength" in row):
        row["u_crest_surface_error"] = _error(row["u_crest_surface"], u_crest)
        for name in TOTALS:
            own, right = row[f"{name}_peak"], exact[f"{name}_peak"]
            row[f"{name}_peak_error"] = _error(own, right)
            row[f"{name}_error"] = _error(np.abs(own).max(), np.abs(right).max())

    stacked: dict[str, Any] = {"apparent_period": periods["apparent"]}
    for name in _BY_SHORTCUT:
        missing = "" if name == "shortcut_reason" else math.nan
        if any(name in row for row in rows.values()):
            stacked[name] = np.broadcast_arrays(*(rows[s].get(name, missing) for s in SHORTCUTS))
    return stacked


def _superposed(
    ways: dict[str, str], wave: RegularWave, still: RegularWave, pile: WettedPile
) -> dict[str, dict[str, Any]]:
    # Wheeler's stretching needs a bed.
    bed = pile.foot if math.isinf(wave._case.depth) else -wave._case.depth

    def field(phases: Floats) -> WithCurrent:
        """All the ways at once, on a first axis, so that the wave's own flow is found only once."""

        def current(z: Floats) -> Floats:
            return np.array([added_current(x, wave, still, phases, z, bed) for x in ways.values()])

        return WithCurrent(RegularField(still, phases, pile.convective), current)

    kinks = np.append(kinks_of(wave._case.current), 0)[:, None] + 0 * ALL_PHASES
    totals = pile.totals(field(ALL_PHASES), still, kinks)
    under, column = column_levels(still, pile.foot)
    u = flow_at(field(under[:, 0]), Strips.upright(pile.member, column.T)).velocity[0]
    found = {name: values[-1] for name, values in totals.items()}
    found["column_force"] = pile.forces(field(under[:, 0]), column)[-1]
    found |= {"u_crest_surface": u[:, -1, 0], "column_u": u.swapaxes(1, 2)}
    shared = {"wavelength": still.wavelength, "column_z": column}
    return {way: {n: x[i] for n, x in found.items()} | shared for i, way in enumerate(ways)}


def _error(value: Floats, right: Floats) -> Floats:
    """NaN where the right value is zero, as on a pile with no drag and no inertia."""
    return value / np.where(right != 0, right, np.nan) - 1
