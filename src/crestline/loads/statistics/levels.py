"""Statistics of the in-line Morison force per unit length, level by level."""

import math
from collections.abc import Sequence

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats
from crestline.core.messages import add_note, add_warning, inherit
from crestline.core.variables import LEVEL, OMEGA, coordinate, labelled, variable
from crestline.linear.sea_state import SeaState
from crestline.loads.linearised import Frequencies, linearised_drag, linearised_force
from crestline.loads.messages import describe_current, describe_headings
from crestline.loads.morison import drag_force
from crestline.loads.settings import Storm
from crestline.loads.statistics import _directional_level
from crestline.loads.statistics._directional_level import Level, directional_level
from crestline.loads.statistics.moments import force_moments, is_steady, moment_errors
from crestline.loads.statistics.sampling import (
    block_grid,
    describe_sampling,
    force_blocks,
    warn_of_grid,
)
from crestline.loads.statistics.tails import (
    Extremes,
    extreme_values,
    extreme_variables,
    gaussian_extremes,
    hermite_extremes,
    steady_extremes,
)
from crestline.loads.statistics.tally import Tally
from crestline.loads.validity import check_duration, check_member
from crestline.loads.variables import FORCE_SPECTRUM, MEMBER, STORM, settings_of
from crestline.second_order.distribution import distribution
from crestline.second_order.forms import rate_form, value_form
from crestline.second_order.scheme import Scheme
from crestline.second_order.solution import kinematics as kinematics_of
from crestline.second_order.solution import restore_transfer
from crestline.second_order.statistics import cumulants as cumulants_of
from crestline.structures.frame import Strips
from crestline.structures.member import Member

FORCES = ("inertia", "drag_linearised", "drag", "total")
_MOMENTS = {
    "mean": ("mean force per unit length", "N m-1"),
    "std": ("standard deviation of the force per unit length", "N m-1"),
    "skewness": ("skewness", "1"),
    "excess_kurtosis": ("excess kurtosis", "1"),
}
VARIABLES = {
    "force": coordinate("force", "term of Morison's equation", values=list(FORCES)),
    "z": LEVEL,
    "omega": OMEGA,
    **{name: variable("force z", *about) for name, about in _MOMENTS.items()},
    **{
        f"{name}_error": variable("force z", f"estimated numerical error of the {text}", unit)
        for name, (text, unit) in _MOMENTS.items()
    },
    **extreme_variables("z", units="N m-1"),
    "exceeded": variable(
        "force tail probability z",
        "force per unit length that is exceeded for a share of the time",
        "N m-1",
    ),
    "force_spectrum": FORCE_SPECTRUM,
    **_directional_level.VARIABLES,
    **STORM,
    **MEMBER,
}
_OFTEN_DRY = 1.645  # Standard deviations of the elevation: dry for 5% of the time.


def morison_statistics(
    sea_state: SeaState,
    member: Member,
    z: ArrayLike,
    *,
    storm: Storm = Storm(),
    scheme: Scheme = Scheme(),
) -> xr.Dataset:
    """The Morison force at fixed levels in a second-order sea: its moments, tails and maxima.

    Parameters
    ----------
    sea_state
        The spectrum, depth and band.
    member
        The cylinder and its coefficients.
    z
        Levels in m, up from still water, from −depth to 0. Each is taken as always wet.
    storm
        The duration, the current and the sampling.
    scheme
        How the spectrum is divided into frequencies.

    Returns
    -------
    xarray.Dataset
        As `morison.nc`, with forces in N/m: `mean`, `std`, `skewness` and `excess_kurtosis` by
        `force`; and the storm's `maximum_mode`, `maximum_mean` and `maximum_q90` by `model` and
        `tail`. Design with the model "nonlinear". The `_error` of a maximum is one standard error
        of sampling, and does not cover the theory. Those forces are in-line. If the waves do not
        all travel along the axis, the `cross_` and `resultant_` variables have the rest.

    Notes
    -----
    The force is Morison's, in the kinematics of Sharma and Dean (1981). The models
    "gaussian" (Borgman 1967) and "hermite" (Winterstein 1988) are there for comparison.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState
    >>> from crestline.loads import Member, morison_statistics
    >>> sea = SeaState(spectrum=Jonswap(hs=8, tp=12), depth=70)
    >>> forces = morison_statistics(sea, Member(diameter=1.0), [-10])
    >>> largest = forces.maximum_mean.sel(model="nonlinear", tail="absolute", z=-10)
    >>> print(f"{largest / 1000:.0f} kN/m")
    7 kN/m
    """
    storm.check_size(np.size(z))
    kinematics = kinematics_of(sea_state, z, scheme=scheme)
    return forces_from(sea_state, kinematics, cumulants_of(kinematics), member, storm)


def forces_from(
    sea_state: SeaState, kinematics: xr.Dataset, cumulants: xr.Dataset, member: Member, storm: Storm
) -> xr.Dataset:
    """`morison_statistics` from the stored stages of this sea state."""
    z, sea = cumulants["z"].values, Frequencies.of(sea_state)
    strips, waves = Strips.upright(member, z[:, None]), sea.field(sea_state.depth)
    linear = linearised_force(waves, sea, strips, storm.current_speed)[:, 1:].T
    analyse = _long_crested_level if sea_state._headings is None else directional_level
    levels = [analyse(sea_state, kinematics, cumulants.sel(z=at), member, storm) for at in z]

    loads, grid_errors = [], [level.grid_error for level in levels]
    for (moments, _, _, (values, errors), *_), rate in zip(
        levels, sea.crossing_rate(linear), strict=True
    ):
        models = [values] * 2
        if moments[-1, 1]:
            std = math.hypot(*moments[:2, 1])
            models[0] = gaussian_extremes(moments[1, 0], std, rate, storm.seconds)
            models[1] = hermite_extremes(moments[-1], rate, storm.seconds)
        loads.append([values, *models, errors])

    moments, moment_error, exceeded = (np.stack(x, -1) for x in list(zip(*levels, strict=True))[:3])
    found = {"z": z, "omega": sea.distinct} | settings_of(member, storm) | extreme_values(loads)
    for i, name in enumerate(_MOMENTS):
        found |= {name: moments[:, i], f"{name}_error": moment_error[:, i]}
    found["exceeded"] = np.concatenate([exceeded, found["model_exceeded"][:1]])
    found["force_spectrum"] = sea.spectrum(linear)
    if sea_state._headings is not None:
        found |= {name: [level.more[name] for level in levels] for name in levels[0].more}
        found["axis"] = sea_state._in_line
    dataset = labelled(VARIABLES, found, title="Statistics of the Morison force")
    inherit(dataset, cumulants)
    warn_of_grid(dataset, max(grid_errors), f"at z = {z[np.argmax(grid_errors)]:g} m")
    describe_headings(dataset, sea_state)
    _add_messages(dataset, member, storm, cumulants)
    check_member(dataset, sea_state, member.diameter, storm)
    return dataset


def sampled_force(
    sea_state: SeaState,
    member: Member,
    z: float,
    storm: Storm,
    size: Floats,
    difference_sign: int = 1,
) -> tuple[Extremes, Extremes, float]:
    """The total force's design values, their errors, and the error of the frequency grid.

    `size` is roughly its mean and standard deviation. Other levels have no say in the result.
    """
    grid, grid_error = block_grid(sea_state, z, difference_sign=difference_sign)
    tally = Tally(size[0], size[1], grid.period)
    for batch, force, weights in force_blocks(grid, member, z, storm, sea_state._askew):
        tally.add(batch, force.total[0][0], weights)
    return *tally.extremes(storm.seconds), grid_error


def _long_crested_level(
    sea_state: SeaState, kinematics: xr.Dataset, level: xr.Dataset, member: Member, storm: Storm
) -> Level:
    """Only the total force's tails need sampling."""
    moments, errors, exceeded = _exact(kinematics, level, member, storm.current_speed)
    total, grid_error = [steady_extremes(moments[-1, 0]), steady_extremes(0.0)], 0.0
    if moments[-1, 1]:
        z, sign = float(level["z"]), int(kinematics.attrs["difference_sign"])
        *total, grid_error = sampled_force(sea_state, member, z, storm, moments[-1, :2], sign)
    return Level(moments, errors, exceeded, (total[0], total[1]), grid_error, {})


def _exact(
    kinematics: xr.Dataset, level: xr.Dataset, member: Member, current: float
) -> Sequence[Floats]:
    transfer, variance = restore_transfer(kinematics), kinematics["weight"].values
    terms = transfer.velocity(float(level["z"]))
    rate = rate_form(terms, transfer.omega, variance)
    u, a = distribution(value_form(terms, variance), rate), distribution(rate)
    (of_u, of_a), (u_errors, a_errors) = (
        np.array([level[name + end].values[1:] for name in list(_MOMENTS)[1:]]).T
        for end in ("", "_error")
    )
    mean, slope = (member.k_drag * float(x) for x in linearised_drag(u.std, current))
    moved = [member.k_drag * float(x) for x in linearised_drag(u.std + u_errors[0], current)]
    std_error = moved[1] * (u.std + u_errors[0]) - slope * u.std
    k = member.k_inertia
    moments = [[0.0, k * of_a[0], *of_a[1:]], [mean, slope * of_u[0], *of_u[1:]]]
    errors = [
        [0.0, k * a_errors[0], *a_errors[1:]],
        [abs(moved[0] - mean), std_error, *u_errors[1:]],
    ]
    for factor in (0.0, k):
        inertia, its_errors = (np.nan_to_num([factor * x[0], x[2]]) for x in (of_a, a_errors))
        moments.append(list(force_moments(u, inertia[0], inertia[1], member, current)))
        errors.append(list(moment_errors(u, u_errors, inertia, its_errors, member, current)))
    exceeded = [
        a.exceeded(k * a.std * a.x),
        u.exceeded(mean + slope * u.std * u.x),
        u.exceeded(drag_force(current + u.std * u.x, member)),
    ]
    both = np.array([moments, errors])
    both[:, [is_steady(row[0], row[1]) for row in moments], 2:] = np.nan
    return *both, np.array(exceeded)


def _add_messages(dataset: xr.Dataset, member: Member, storm: Storm, sea: xr.Dataset) -> None:
    describe_current(dataset, storm)
    check_duration(dataset, storm, sea)
    describe_sampling(dataset, storm, "z")
    if sea.attrs["method"] == "midpoint":
        add_note(
            dataset,
            "midpoint_moments",
            "The midpoint scheme gives the moments; sampling has its own frequencies.",
        )
    z, surface = dataset["z"].values, float(sea["std"].sel(quantity="elevation")[0])
    if (emerging := z[z > -4 * surface]).size:
        say = add_warning if emerging.max() > -_OFTEN_DRY * surface else add_note
        say(
            dataset,
            "dry_in_troughs",
            f"Troughs uncover the levels from z = {emerging.min():g} m up, which are taken as "
            "always wet. That overstates the force against the waves, and perhaps its size.",
            z=emerging,
        )
    for key, value, force in (("cd", member.cd, "drag"), ("cm", member.cm, "inertia force")):
        if value == 0:
            add_note(
                dataset,
                "zero_coefficient",
                f"With {key} = 0 there is no {force}: skewness and kurtosis are NaN.",
            )
    if member.cd and member.cm and dataset["skewness"].isnull().any():
        add_note(
            dataset,
            "steady_force",
            "Skewness and kurtosis are NaN where a force is too steady to have them.",
        )
