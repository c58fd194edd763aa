"""Morison loads on a vertical pile in regular waves on a current."""

from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.messages import add_note, inherit
from crestline.core.variables import LEVEL, Variable, coordinate, labelled, variable
from crestline.current.description import COORDS, PHASES, column_levels
from crestline.current.field import RegularField
from crestline.current.sweep import CASES, STATUS, Sweep, for_solved, governs, name_governing
from crestline.current.wave import RegularWave
from crestline.loads.regular.pile import ALL_PHASES, WettedPile
from crestline.loads.settings import foot_of
from crestline.loads.validity import check_waves
from crestline.loads.variables import MEMBER, settings_of
from crestline.structures.member import Member

TOTALS = {"shear": ("base shear", "N"), "moment": ("overturning moment", "N m")}
_FOOT = variable("", "level of the foot, about which moments are taken", "m")
ON_PILE = {**CASES, **STATUS, **MEMBER, "pile_foot": _FOOT}


def totals_by(dimension: str) -> dict[str, Variable]:
    """The variables of `WettedPile.totals`."""
    about = "largest with the wave, and against it"
    table = {**COORDS, "extreme": coordinate("extreme", about, values=["max", "min"])}
    for name, (words, units) in TOTALS.items():
        table[name] = variable(f"{dimension} phase", words, units)
        table[f"{name}_peak"] = variable(f"{dimension} extreme", f"peak {words}", units)
        table[f"{name}_phase"] = variable(
            f"{dimension} extreme", f"phase of peak {words}", "degree"
        )
    return table


_BY_CASE = {
    "force": coordinate("force", "term of Morison's equation", values=["inertia", "drag", "total"]),
    "z": LEVEL,
    **totals_by("force"),
    "force_per_length": variable("force phase z", "force per length", "N m-1"),
    "column_z": variable("under column", "level of the column's points", "m"),
    "column_force": variable("force under column", "force up the pile", "N m-1"),
    "peak_column_z": variable("extreme column", "levels at the peak moment", "m"),
    "peak_column_force": variable(
        "force extreme column", "force up the pile at the peak of the total moment", "N m-1"
    ),
}
VARIABLES = {**ON_PILE, **_BY_CASE, **governs(*TOTALS)}


def regular_wave_loads(
    waves: xr.Dataset, member: Member, *, pile_foot: float | None = None, convective: bool = False
) -> xr.Dataset:
    """The Morison loads of regular waves on a vertical pile, over one period.

    Parameters
    ----------
    waves
        The result of :func:`~crestline.current.describe_waves`.
    member
        The pile's cross-section and coefficients.
    pile_foot
        The pile's lower end, in m up from still water. By default it is the bed. The pile is loaded
        from there to the moving surface, and moments are about this level.
    convective
        Add the convective acceleration to ∂u/∂t in the inertia force.

    Returns
    -------
    xarray.Dataset
        As `loads.nc`, by `force` and `phase`: `force_per_length` in N/m, `shear` in N and `moment`
        in N m. `shear_peak` and `moment_peak` are their extremes.

    Examples
    --------
    >>> from crestline.current import describe_waves
    >>> from crestline.loads import Member, regular_wave_loads
    >>> waves = describe_waves(height=6, period=10, depth=30)
    >>> loads = regular_wave_loads(waves, Member(diameter=1.0))
    >>> print(f"{loads.shear_peak.sel(force='total', extreme='max') / 1000:.0f} kN")
    56 kN
    """
    sweep = Sweep.of(waves)
    pile = WettedPile(member, foot_of(pile_foot, sweep.depth), convective)
    z = np.atleast_1d(waves["z"].values)
    loads = for_solved(waves, _BY_CASE, lambda case: _loads(sweep.solve(case), pile, z))
    loads.attrs["title"] = "Morison loads on a pile in regular waves"
    for name in TOTALS:
        size = abs(loads[f"{name}_peak"].sel(force="total", drop=True)).max("extreme")
        name_governing(loads, name, size)
    describe_pile(loads, pile, waves)
    if not (member.cd and member.cm):
        add_note(
            loads,
            "zero_coefficient",
            "A force whose coefficient is zero has no peak, so its phase is NaN.",
        )
    if (z < pile.foot).any():
        add_note(loads, "below_foot", "The force per length is zero below the pile's foot.")
    return loads


def totals_on(pile: WettedPile, wave: RegularWave) -> dict[str, Any]:
    field = RegularField(wave, ALL_PHASES, pile.convective)
    return pile.totals(field, wave, wave._kinks(ALL_PHASES).T)


def describe_pile(dataset: xr.Dataset, pile: WettedPile, waves: xr.Dataset) -> None:
    settings = settings_of(pile.member, None) | {"pile_foot": float(pile.foot)}
    dataset.update(labelled(ON_PILE, settings))
    dataset.attrs["acceleration"] = "local and convective" if pile.convective else "local"
    inherit(dataset, waves)
    check_waves(dataset, pile.member.diameter / waves["wavelength"])


def _loads(wave: RegularWave, pile: WettedPile, z: Floats) -> dict[str, Any]:
    def forces(phases: Floats, levels: Floats) -> Floats:
        return pile.forces(RegularField(wave, phases.ravel(), pile.convective), levels)

    totals = totals_on(pile, wave)
    phase, column = column_levels(wave, pile.foot)
    worst, peak_column = column_levels(wave, pile.foot, np.nan_to_num(totals["moment_phase"][-1]))
    return totals | {
        "peak_column_z": peak_column,
        "peak_column_force": forces(worst, peak_column),
        "force_per_length": forces(PHASES, z[None]) * (z >= pile.foot),
        "column_z": column,
        "column_force": forces(phase, column),
    }
