"""One seeded realisation of the sea, its kinematics and its loads."""

import math

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from crestline.core.arrays import Complexes, Floats
from crestline.core.csv import write_simulated
from crestline.core.files import PathLike
from crestline.core.limits import require_at_most
from crestline.core.messages import add_note, inherit, mark_simulated
from crestline.core.netcdf import elapsed
from crestline.core.variables import ELAPSED, LEVEL, labelled, variable
from crestline.errors import SettingError
from crestline.linear.description import describe_sea_state
from crestline.linear.field import LinearField
from crestline.linear.sea_state import SeaState
from crestline.loads.messages import (
    describe_current,
    describe_headings,
    describe_pile,
    describe_waves,
)
from crestline.loads.morison import PILE_LOADS, RESULTANTS, flow_at, force_on
from crestline.loads.pile import StandingPile, raised
from crestline.loads.settings import Pile, Storm, TimeSeries
from crestline.loads.validity import at_least, check_member, check_pile, check_time_step
from crestline.loads.variables import MEMBER, STORM, settings_of
from crestline.second_order.field import RandomSea
from crestline.second_order.harmonics import Harmonics, harmonics, standard_normals
from crestline.second_order.scheme import check_levels
from crestline.second_order.solution import describe_theory
from crestline.structures.member import Member

_ITEM = 2**41  # Apart from the keys of the sampled tails.
_MOST_HARMONICS = 60_000
_MOST_OVER_LEVELS = 5e6
_LEFT = "to the left of the axis, in a directional sea"
VARIABLES = {
    **ELAPSED,
    "z": LEVEL,
    "elevation": variable("time", "elevation of the surface above still water", "m"),
    "velocity": variable("time z", "horizontal velocity of waves and current", "m s-1"),
    "acceleration": variable("time z", "horizontal acceleration at a fixed point", "m s-2"),
    "inline_force": variable("time z", "total Morison force per unit length", "N m-1"),
    "cross_velocity": variable("time z", f"velocity {_LEFT}", "m s-1"),
    "cross_acceleration": variable("time z", f"acceleration {_LEFT}", "m s-2"),
    "cross_force": variable("time z", f"force per unit length {_LEFT}", "N m-1"),
    **{name: variable("time", f"{name} at the bed", unit) for name, unit in RESULTANTS.items()},
    **{f"cross_{n}": variable("time", f"{n} {_LEFT}", unit) for n, unit in RESULTANTS.items()},
    **{f"f{a}": variable("time", f"force on a structure along {a}", "N") for a in "xyz"},
    **{f"m{a}": variable("time", f"its moment about {a}, at the bed", "N m") for a in "xyz"},
    "direction": variable("", "bearing that its waves come from", "degree"),
    "current_speed": STORM["current_speed"],
    **MEMBER,
}


def simulate_loads(
    sea_state: SeaState,
    member: Member,
    z: ArrayLike | None = None,
    *,
    pile: Pile | None = None,
    storm: Storm = Storm(),
    time_series: TimeSeries = TimeSeries(),
) -> xr.Dataset:
    """A simulated time series of a second-order sea, and of its loads.

    Parameters
    ----------
    sea_state
        The spectrum, depth and band.
    member
        The cylinder and its coefficients.
    z
        Levels in m, up from still water. Each is taken as always wet.
    pile
        Treat the member as a whole pile too, with these options.
    storm
        The seed, the current and the default duration. The waves depend only on the sea state, the
        seed and the duration, so that several members can share them.
    time_series
        The duration and the time step.

    Returns
    -------
    xarray.Dataset
        As `series.nc`, along `time`: `elevation` in m; at each level `velocity` in m/s,
        `acceleration` in m/s² and `inline_force` in N/m; and a pile's `shear` in N and `moment` in
        N m. If the waves do not all travel along the axis, `cross_` variables stand beside them.

    Notes
    -----
    Every pair of harmonics is summed, with the transfer functions of Sharma and Dean (1981).

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState
    >>> from crestline.loads import Member, TimeSeries, simulate_loads
    >>> sea = SeaState(spectrum=Jonswap(hs=8, tp=12), depth=70)
    >>> short = TimeSeries(duration=600)
    >>> series = simulate_loads(sea, Member(diameter=1.0), [-10], time_series=short)
    >>> series.inline_force.shape
    (2400, 1)
    """
    if pile is not None:
        sea_state = raised(sea_state, pile)
    levels = np.empty(0) if z is None else check_levels(z, sea_state.depth)
    standing = StandingPile(sea_state, member, pile or Pile(), storm.current_speed)
    steps, step = time_series.steps(storm), time_series.time_step
    time_series.size(storm, levels.size)
    grid, normals = realisation(sea_state, steps * step, storm.seed, levels.size)
    sea = RandomSea(grid, levels, linear=standing.in_linear_waves, anywhere=pile is not None)
    waves = sea.field(normals, steps)

    found = elapsed(step, steps) | {"elevation": waves.elevation()[0]}
    if levels.size:
        found |= _at_levels(standing, waves, levels)
    if pile is not None:
        found |= {name: x[0] for name, x in zip(PILE_LOADS, standing.loads(waves), strict=False)}
    found |= {name: x for name, x in settings_of(member, storm).items() if name in VARIABLES}
    title = "Time series of waves and loads"
    dataset = labelled(VARIABLES, found, title=title, seed=np.int32(storm.seed))

    inherit(dataset, description := describe_sea_state(sea_state))
    _add_notes(dataset, sea_state, None if pile is None else standing, storm)
    if pile is None:
        check_member(dataset, sea_state, member.diameter, at_least(steps * step, storm))
    else:
        check_pile(dataset, standing, at_least(steps * step, storm))
    check_time_step(dataset, step, description)
    return dataset


def realisation(
    sea_state: SeaState, seconds: float, seed: int, levels: int
) -> tuple[Harmonics, Complexes]:
    """The harmonics of a series, and their standard normals on (1, harmonic)."""
    _check_duration(sea_state, seconds, levels)
    grid = harmonics(sea_state, math.tau / seconds)
    normals = standard_normals(np.random.default_rng([seed, _ITEM]), 1, grid.highest + 1)
    return grid.drawn(np.random.default_rng([seed, _ITEM, 1])), normals[:, grid.lowest :]


def write_series_csv(series: xr.Dataset, path: PathLike) -> None:
    """A row for each time, and a column for each quantity and level."""
    columns = []
    for name, values in series.data_vars.items():
        if values.dims == ("time",):
            columns.append((f"{name} ({values.attrs['units']})", values.values))
        elif values.ndim:
            for z, at in zip(series["z"].values, values.values.T, strict=True):
                columns.append((f"{name} at z = {z:g} m ({values.attrs['units']})", at))
    write_simulated(path, series["elapsed"].values, columns)


def _at_levels(pile: StandingPile, waves: LinearField, z: Floats) -> dict[str, Floats]:
    field, rows = pile.below_still_water(waves), []
    axes = range(1 if pile.sea_state._headings is None else 2)
    for strips in pile.strips_at(z):
        strips = strips._replace(z=strips.z[..., None])
        flow = flow_at(field, strips)  # The stored flow is never diffracted.
        force = force_on(field, strips, diffraction=pile.options.diffraction).total
        rows.append([vector[axis] for axis in axes for vector in (*flow, force)])
    names = "velocity acceleration inline_force cross_velocity cross_acceleration cross_force"
    series = np.concatenate(rows, axis=1)[:, :, 0]
    return {"z": z} | {name: x.T for name, x in zip(names.split(), series, strict=False)}


def _check_duration(sea_state: SeaState, seconds: float, levels: int) -> None:
    low, high = sea_state.band
    if not 8 <= (count := (high - low) * seconds / math.tau) <= _MOST_HARMONICS:
        raise SettingError(
            "time_series.duration",
            f"{seconds:g} s puts {count:,.0f} frequencies into the band, and from 8 to "
            f"{_MOST_HARMONICS:,} can be paired; give from {8 * seconds / count:.3g} to "
            f"{_MOST_HARMONICS * seconds / count:,.0f} s, and further seeds for more",
        )
    what, mend = "frequencies over all levels", "give fewer levels, or a shorter duration"
    require_at_most("time_series", count * levels, _MOST_OVER_LEVELS, what, mend)


def describe_realisation(dataset: xr.Dataset, storm: Storm) -> None:
    mark_simulated(dataset)
    add_note(
        dataset,
        "one_realisation",
        f"This is one simulated realisation (seed {storm.seed}), with random amplitudes and "
        "phases. Its largest load is one draw from the distribution of the storm's maximum.",
    )


def _add_notes(
    dataset: xr.Dataset, sea_state: SeaState, pile: StandingPile | None, storm: Storm
) -> None:
    describe_realisation(dataset, storm)
    if "z" in dataset.coords:
        add_note(
            dataset,
            "always_wet",
            "The series at fixed levels are unstretched, and taken as always wet.",
        )
    if pile is None:
        describe_theory(dataset, sea_state)
        describe_headings(dataset, sea_state)
    else:
        describe_waves(dataset, pile)
        describe_pile(dataset, pile)
    describe_current(dataset, storm)
