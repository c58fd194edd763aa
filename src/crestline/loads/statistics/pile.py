"""Base shear and overturning moment of a pile, up to the moving surface."""

import math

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
from crestline.loads.morison import RESULTANTS, force_on
from crestline.loads.pile import StandingPile
from crestline.loads.settings import Pile, Storm
from crestline.loads.statistics.sampling import (
    OF_A_STRUCTURE,
    describe_sampling,
    structure_grid,
    warn_of_grid,
    weighted_blocks,
)
from crestline.loads.statistics.tails import (
    extreme_values,
    extreme_variables,
    gaussian_extremes,
    hermite_extremes,
)
from crestline.loads.statistics.tally import Tally
from crestline.loads.validity import check_duration, check_pile
from crestline.loads.variables import FORCE_SPECTRUM, MEMBER, STORM, settings_of
from crestline.second_order.field import RandomSea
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
        theory.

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
    mean, transfer = standing.linear_loads(sea)
    std, rate = sea.std(transfer), sea.crossing_rate(transfer)
    if not std.all():
        raise SettingError("cm", "with cd and cm both zero, the pile has no load; give either")
    tallies, profile, grid_error = _sample(standing, storm, mean, std)

    moments, errors = np.stack([tally.moments() for tally in tallies], axis=-1)
    loads = []
    for i, tally in enumerate(tallies):
        values, their_errors = tally.extremes(storm.seconds)
        gaussian = gaussian_extremes(mean[i], std[i], rate[i], storm.seconds)
        hermite = hermite_extremes(moments[:, i], rate[i], storm.seconds)
        loads.append([values, gaussian, hermite, their_errors])
    z = np.linspace(0, -standing.depth, _LEVELS_SHOWN)
    force = np.vstack([standing.linear_force(sea, s) for s in standing.strips_at(z)])[:, 1:].T
    found = settings_of(member, storm) | extreme_values(loads)
    found |= {"z": z, "omega": sea.omega, "depth": float(standing.depth), "linear_std": std}
    found |= {"force_spectrum": sea.spectrum(force), "force_std": sea.std(force)}
    found["shear_spectrum"], found["moment_spectrum"] = sea.spectrum(transfer).T
    found["profile_z"], found["profile_force"] = profile
    for name, value, error in zip(_MOMENTS, moments, errors, strict=True):
        found |= {name: value, f"{name}_error": error}

    title = "Base shear and overturning moment of a pile"
    dataset = labelled(VARIABLES, found, title=title, waves=pile.waves)
    inherit(dataset, description := describe_sea_state(standing.sea_state))
    describe_waves(dataset, standing)
    describe_pile(dataset, standing)
    describe_current(dataset, storm)
    check_pile(dataset, standing, storm)
    check_duration(dataset, storm, description)
    describe_sampling(dataset, storm, "quantity")
    warn_of_grid(dataset, grid_error, "of the pile")
    return dataset


def _sample(
    pile: StandingPile, storm: Storm, mean: Floats, std: Floats
) -> tuple[list[Tally], Floats, float]:
    """Those of shear and moment; the mean `_profile` at the largest shear; the grid's error."""
    linear = pile.in_linear_waves
    grid, grid_error = structure_grid(pile.sea_state, linear=linear)
    sea, (omega, k, _) = RandomSea(grid, linear=linear, tolerance=_TOLERANCE), grid.waves
    # Drag in the crest follows the velocity there; inertia follows the linear moment and shear.
    shear, moment = np.abs(pile.linear_loads(Frequencies(omega, grid.variance, omega**0))[1].T)
    guides = [surface_velocity(omega, k), shear / shear.max() + moment / moment.max(), omega**0]

    tallies = [Tally(centre, scale, grid.period) for centre, scale in zip(mean, std, strict=True)]
    profiles = []
    for batch, waves, weights in weighted_blocks(sea, guides, storm, OF_A_STRUCTURE):
        loads = pile.loads(waves, _NODES)
        for tally, load in zip(tallies, loads, strict=True):
            tally.add(batch, load, weights)
        peaks = loads[0].argmax(axis=1, keepdims=True) * grid.period / waves.shape[-1]
        profiles.append(_profile(pile, waves.at(Instants(peaks))))
    profile = np.concatenate(profiles, axis=-1) @ tallies[0].chance_of_governing(storm.seconds)
    return tallies, profile, grid_error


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
