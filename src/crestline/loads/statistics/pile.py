"""Base shear and overturning moment of a pile, up to the moving surface."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr
from numpy.polynomial.legendre import leggauss

from crestline.core.arrays import Floats
from crestline.core.messages import inherit
from crestline.core.variables import LEVEL, OMEGA, coordinate, labelled, variable
from crestline.errors import SettingError
from crestline.linear.description import describe_sea_state
from crestline.linear.field import LinearField
from crestline.linear.kinematics import surface_velocity
from crestline.linear.sea_state import SeaState
from crestline.linear.synthesis import Instants
from crestline.loads.linearised import Frequencies
from crestline.loads.messages import describe_current, describe_pile, describe_waves
from crestline.loads.morison import PILE_LOADS, RESULTANTS, force_on
from crestline.loads.pile import StandingPile
from crestline.loads.settings import Pile, Storm
from crestline.loads.statistics.models import load_statistics
from crestline.loads.statistics.sampling import (
    OF_A_STRUCTURE,
    describe_sampling,
    structure_grid,
    warn_of_grid,
    weighted_blocks,
)
from crestline.loads.statistics.spreading import (
    expected_largest,
    facing_the_sea,
    factor_variables,
    implied_factor,
    linear_factor,
)
from crestline.loads.statistics.tails import (
    extreme_variables,
)
from crestline.loads.statistics.tally import Tally
from crestline.loads.validity import check_duration, check_pile
from crestline.loads.variables import FORCE_SPECTRUM, MEMBER, STORM, settings_of
from crestline.second_order.field import RandomSea
from crestline.second_order.harmonics import Harmonics
from crestline.structures.frame import Strips
from crestline.structures.member import Member

_UNIT = {"comment": "In the unit that quantity_unit gives: N or N m."}
_MOMENTS = {
    "mean": ("mean", _UNIT),
    "std": ("standard deviation", _UNIT),
    "skewness": ("skewness", {"units": "1"}),
    "excess_kurtosis": ("excess kurtosis", {"units": "1"}),
}
_LINEAR = "of the linearised load, in linear waves up to still water"
_AT_PEAK = "strip, on average at the storm's largest shear with the waves"
VARIABLES = {
    "quantity": coordinate("quantity", "load at the bed", values=list(RESULTANTS)),
    "quantity_unit": coordinate("quantity", "its unit", values=list(RESULTANTS.values())),
    "z": LEVEL,
    "omega": OMEGA,
    **{name: variable("quantity", text, **unit) for name, (text, unit) in _MOMENTS.items()},
    **{
        f"{name}_error": variable(
            "quantity", f"standard error of the {text}, from sampling", **unit
        )
        for name, (text, unit) in _MOMENTS.items()
    },
    **extreme_variables("quantity", **_UNIT),
    "linear_std": variable("quantity", f"standard deviation {_LINEAR}", **_UNIT),
    "shear_spectrum": variable("omega", f"shear {_LINEAR}", "N2 s rad-1"),
    "moment_spectrum": variable("omega", f"moment {_LINEAR}", "N2 m2 s rad-1"),
    "force_spectrum": FORCE_SPECTRUM,
    "force_std": variable("z", f"standard deviation {_LINEAR}", "N m-1"),
    "profile_z": variable("strip", f"level of the {_AT_PEAK}", "m"),
    "profile_force": variable("strip", f"force on the {_AT_PEAK}", "N m-1"),
    "depth": variable("", "still-water depth", "m"),
    **factor_variables("quantity"),
    **STORM,
    **MEMBER,
}

_LEVELS_SHOWN = 61
_PROFILE, _CREST_PROFILE = ((1 + leggauss(count)[0][:, None, None]) / 2 for count in (20, 3))
# These leave an error of about 1e-4, where that of sampling is 1e-2.
_NODES, _TOLERANCE = 3, 1e-3


def pile_statistics(
    sea_state: SeaState, member: Member, *, pile: Pile = Pile(), storm: Storm = Storm()
) -> xr.Dataset:
    """The base shear and overturning moment of a vertical pile: moments, tails and maxima.

    Parameters
    ----------
    sea_state
        The spectrum, depth and band.
    member
        The pile's cross-section and coefficients.
    pile
        The wave theory, water level, marine growth, spreading and diffraction.
    storm
        The duration, the current and the sampling.

    Returns
    -------
    xarray.Dataset
        As `pile.nc`, along `quantity`: "shear" in N, and "moment" about the bed in N m. The storm's
        `maximum_mode`, `maximum_mean` and `maximum_q90` are by `model` and `tail`. Design with the
        model "nonlinear". Each `_error` is one standard error of sampling, and does not cover the
        theory. If the waves do not all travel along the axis, `quantity` also has "cross_shear",
        "cross_moment", "resultant_shear" and "resultant_moment".

    Notes
    -----
    Morison's force is summed from the bed to the moving surface. The waves are second-order
    (Sharma and Dean 1981), or linear with the stretching of Wheeler (1970).

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState
    >>> from crestline.loads import Member, pile_statistics
    >>> sea = SeaState(spectrum=Jonswap(hs=8, tp=12), depth=70)
    >>> loads = pile_statistics(sea, Member(diameter=1.2))
    >>> largest = loads.maximum_mean.sel(model="nonlinear", tail="absolute", quantity="moment")
    >>> print(f"{largest / 1e6:.0f} MN m")
    21 MN m
    """
    standing = StandingPile.of(sea_state, member, pile, storm.current_speed)
    sea = Frequencies.of(standing.sea_state)
    each = (standing.linear_loads(sea, axis) for axis in range(len(sea.parts)))
    mean, transfer = map(np.hstack, zip(*each, strict=True))
    std, rate = sea.std(transfer), sea.crossing_rate(transfer)
    if not std.any():
        raise SettingError("cm", "with cd and cm both zero, the pile has no load; give either")
    grid, grid_error = structure_grid(standing.sea_state, linear=standing.in_linear_waves)
    tallies, profile = _sample(standing, grid, storm, mean, std)

    z = np.linspace(0, -standing.depth, _LEVELS_SHOWN)
    force = np.vstack([standing.linear_force(sea, s) for s in standing.strips_at(z)])[:, 1:].T
    found = settings_of(member, storm) | load_statistics(tallies, mean, std, rate, storm.seconds)
    found |= {"z": z, "omega": sea.distinct, "depth": float(standing.depth)}
    found |= {"force_spectrum": sea.spectrum(force), "force_std": sea.std(force)}
    found["shear_spectrum"], found["moment_spectrum"] = sea.spectrum(transfer[:, :2]).T
    found["profile_z"], found["profile_force"] = profile
    if grid.headings is not None:
        found |= _of_spreading(standing, grid, storm, tallies, np.hypot(std[:2], std[2:]))

    title = "Base shear and overturning moment of a pile"
    dataset = labelled(VARIABLES, found, title=title, waves=pile.waves)
    inherit(dataset, description := describe_sea_state(standing.sea_state))
    describe_waves(dataset, standing)
    describe_pile(dataset, standing)
    describe_current(dataset, storm)
    check_pile(dataset, standing, storm)
    check_duration(dataset, storm, description)
    describe_sampling(dataset, storm, "quantity", modelled=list(PILE_LOADS)[: std.size])
    warn_of_grid(dataset, grid_error, "of the pile")
    return dataset


def _of_spreading(
    pile: StandingPile, grid: Harmonics, storm: Storm, tallies: list[Tally | None], std: Floats
) -> dict[str, Any]:
    def long_crested(factor: float) -> Floats:
        options = replace(
            pile.options, spreading_factor=max(factor * pile.options.spreading_factor, 0.5)
        )
        scaled = replace(pile, options=options, sea_state=facing_the_sea(pile.sea_state))
        plain, _ = _sample(scaled, replace(grid, headings=None), storm, 0 * std, std)
        return expected_largest(plain, storm.seconds)

    first = linear_factor(pile.sea_state)
    found = implied_factor(expected_largest(tallies[:2], storm.seconds), first, long_crested)
    factor, error = np.pad(found, [(0, 0), (0, len(tallies) - 2)], constant_values=np.nan)
    return {
        "quantity": list(PILE_LOADS),
        "quantity_unit": list(PILE_LOADS.values()),
        "axis": pile.sea_state._in_line,
        "linear_spreading_factor": first,
        "spreading_factor": factor,
        "spreading_factor_error": error,
    }


def _sample(
    pile: StandingPile, grid: Harmonics, storm: Storm, mean: Floats, std: Floats
) -> tuple[list[Tally | None], Floats]:
    """Those of the loads whose rough sizes are given, and of any resultants; and the mean
    `_profile` at the largest shear."""
    sea = RandomSea(grid, linear=pile.in_linear_waves, tolerance=_TOLERANCE)
    omega, k, _ = grid.waves
    # Drag in the crest follows the velocity there; inertia follows the linear moment and shear.
    shear, moment = np.abs(pile.linear_loads(Frequencies(omega, grid.variance, omega**0))[1].T)
    guides = [surface_velocity(omega, k), shear / shear.max() + moment / moment.max(), omega**0]

    sizes = zip(_with_resultants(list(mean)), _with_resultants(list(std)), strict=True)
    tallies = [
        Tally(x, scale, grid.period) if scale > 1e-9 * std[::2].max() else None
        for x, scale in sizes
    ]
    profiles = []
    for batch, waves, weights in weighted_blocks(sea, guides, storm, OF_A_STRUCTURE):
        loads = _with_resultants(pile.loads(waves, _NODES))
        for tally, load in zip(tallies, loads, strict=True):
            if tally:
                tally.add(batch, load, weights)
        peaks = loads[0].argmax(axis=1, keepdims=True) * grid.period / waves.shape[-1]
        profiles.append(_profile(pile, waves.at(Instants(peaks))))
    chance = next(filter(None, tallies)).chance_of_governing(storm.seconds)
    return tallies, np.concatenate(profiles, axis=-1) @ chance


def _with_resultants(loads: Sequence[Any]) -> list[Any]:
    return [*loads, *map(np.hypot, loads[:2], loads[2:])]


def _profile(pile: StandingPile, waves: LinearField) -> Floats:
    """Levels up the pile and their force, on (2, level, block), at one instant of each block."""
    elevation, depth, layer = waves.elevation(), pile.depth, pile.sea_state.hm0 / 2
    z = -layer * np.expm1(math.log1p(depth / layer) * (1 - _PROFILE))
    if pile.in_linear_waves:
        z = z + elevation * (1 + z / depth)
    else:
        z = np.concatenate([z + 0 * elevation, _CREST_PROFILE * np.maximum(elevation, 0)])
    field, force = pile.field(waves), np.zeros_like(z)
    for section, where in pile.frame.sections(pile.member, z):
        each = force_on(field, Strips.upright(section, z), diffraction=pile.options.diffraction)
        force += each.total[0] * (where & (z <= elevation))
    return np.array([z, force])[..., 0]
