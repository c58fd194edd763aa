"""A load over a set of sea states, and the one that governs.

Every sea state gets its cumulants and a quick estimate of the storm's largest load. The leading
ones are then analysed in full, and only that analysis decides between them.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats
from crestline.core.csv import write_csv
from crestline.core.files import PathLike
from crestline.core.limits import require_at_most
from crestline.core.messages import add_note, add_warning, inherit, is_simulated
from crestline.core.variables import labelled, variable
from crestline.errors import SettingError
from crestline.linear.set_description import VARIABLES as OF_SET
from crestline.linear.set_description import describe_one, describe_set, restore_set
from crestline.linear.sets import SeaStateSet
from crestline.loads.morison import RESULTANTS
from crestline.loads.pile import StandingPile
from crestline.loads.settings import Pile, Storm
from crestline.loads.statistics._screening import screen_level, screen_pile
from crestline.loads.statistics.levels import VARIABLES as OF_LEVELS
from crestline.loads.statistics.levels import sampled_force
from crestline.loads.statistics.moments import is_steady
from crestline.loads.statistics.pile import pile_statistics
from crestline.loads.statistics.spreading import linear_factor
from crestline.loads.validity import check_piles, check_set
from crestline.loads.variables import MEMBER, STORM, settings_of
from crestline.second_order.many import VARIABLES as OF_CUMULANTS
from crestline.second_order.many import SharedNodes, shared_cumulants
from crestline.second_order.scheme import check_levels
from crestline.structures.member import Member

_FEWEST_ANALYSED, _ALL_ANALYSED, _MOST_ANALYSED = 4, 10, 24
_MARGIN = 1.1
_NEAR_AXIS_DEGREES = 15
_MOST_ROWS = 2e7
_SHOWN = ["hm0", "tp", "steepness", "ursell", "suspect"]
_MAXIMUM = {
    "estimate": "quick estimate of the expected largest absolute {} in a storm",
    "mean": "expected largest absolute {} in a storm; NaN if not analysed in full",
    "mean_error": "standard error of the expected largest {}, from sampling",
}
VARIABLES = {
    **{name: OF_SET[name] for name in ("label", "time", *_SHOWN)},
    **STORM,
    **MEMBER,
    **OF_CUMULANTS,
    "force": OF_LEVELS["force"],
    "governing": variable("", "position of the governing sea state", "1"),
}
for name, text in (("mean", "mean"), ("std", "standard deviation")):
    text = f"{text} of the force per unit length, from four cumulants"
    VARIABLES[f"force_{name}"] = variable("force sea_state z", text, "N m-1")
for name, unit in {"force": "N m-1", **RESULTANTS}.items():
    along = "z" if name == "force" else ""
    for end, text in _MAXIMUM.items():
        VARIABLES[f"{name}_maximum_{end}"] = variable(f"sea_state {along}", text.format(name), unit)
    text = f"position of the sea state with the largest {name}"
    VARIABLES[f"{name}_governing"] = variable(along, text, "1")


def load_history(
    sea_states: SeaStateSet,
    member: Member,
    z: ArrayLike | None = None,
    *,
    pile: Pile | None = None,
    storm: Storm = Storm(),
    tolerance: float | None = None,
) -> xr.Dataset:
    """The load in each sea state of a set, and the sea state that governs.

    Parameters
    ----------
    sea_states
        Sea states that share a depth. Each is taken to last the whole storm.
    member
        The cylinder and its coefficients.
    z
        Levels in m, up from still water. Give levels, a pile, or both.
    pile
        Treat the member as a whole pile, with these options.
    storm
        The duration, the current and the sampling.
    tolerance
        The error to reach in the cumulants. By default it is 1e-3.

    Returns
    -------
    xarray.Dataset
        As `history.nc`, along `sea_state`: forces in N/m, shear in N and moment in N m. `governing`
        is the position of the sea state with the largest moment, or without a pile the largest
        force at any level. The `_maximum_estimate` variables serve only to rank the sea states.
        Design with `_maximum_mean`, which is computed for the leading ones.

    Notes
    -----
    The theory is that of :func:`morison_statistics` and :func:`pile_statistics`.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaStateSet
    >>> from crestline.loads import Member, Storm, load_history
    >>> spectra = [Jonswap(hs=4, tp=9), Jonswap(hs=8, tp=12)]
    >>> seas = SeaStateSet(spectra=spectra, labels=["gale", "storm"], depth=70)
    >>> history = load_history(seas, Member(diameter=1.0), [-10], storm=Storm(sample_blocks=512))
    >>> history.governing_label
    'storm'
    """
    return history_from(describe_set(sea_states), member, z, pile, storm, tolerance, sea_states)


def history_from(
    description: xr.Dataset,
    member: Member,
    z: ArrayLike | None,
    pile: Pile | None,
    storm: Storm,
    tolerance: float | None = None,
    sea_states: SeaStateSet | None = None,
) -> xr.Dataset:
    """`load_history` for a described set."""
    if z is None and pile is None:
        raise SettingError("z", "is missing; give levels, a pile, or both")
    sea_states = sea_states or restore_set(description)
    history = description[[name for name in _SHOWN if name in description]].drop_attrs(deep=False)
    history = history.assign(labelled(VARIABLES, settings_of(member, storm)))
    history.attrs["title"] = "Loads in a set of sea states"
    inherit(history, description)
    if z is not None:
        levels = check_levels(z, sea_states.depth)
        storm.check_size(levels.size)
        what, mend = "sea states over all levels", "give fewer levels, or a smaller set"
        require_at_most("z", len(sea_states) * levels.size, _MOST_ROWS, what, mend)
        history = _with_levels(history, sea_states, member, levels, storm, tolerance or 1e-3)
    if pile is not None:
        _add_pile(history, sea_states, member, pile, storm)

    deciding = history["force_maximum_mean" if pile is None else "moment_maximum_mean"]
    index = int(np.unravel_index(np.nanargmax(deciding.values), deciding.shape)[0])
    history.update(labelled(VARIABLES, {"governing": index}))
    history.attrs["governing_label"] = sea_states.labels[index]
    add_note(
        history,
        "governing_rule",
        f"Each sea state is taken to last {storm.storm_hours:g} h. The governing one has the "
        f"largest expected {'force at any level' if pile is None else 'moment on the pile'}.",
    )
    _warn_of_axis(history, sea_states)
    diameter = 0.0 if z is None and pile and pile.diffraction else member.diameter
    check_set(history, sea_states, description, diameter, storm)
    return history


def governing_sea_state(description: xr.Dataset, history: xr.Dataset) -> xr.Dataset:
    """The description of the governing sea state, with a warning of loads that others govern."""
    index = int(history["governing"])
    one = describe_one(description, index)
    label, count = one.attrs["label"], description.sizes["sea_state"]
    add_note(
        one,
        "governing_sea_state",
        f"This is the governing sea state, {label}, of a set of {count:,}.",
    )
    inherit(one, history, local=False, notes=False)
    others = []
    for name, (_, mean, error) in targets(history).items():
        best = int(np.nanargmax(mean))
        if not mean[best] - mean[index] <= 2 * np.hypot(error[best], error[index]):
            others.append(f"the {name} in {history['label'].values[best]}")
    if others:
        add_warning(
            one,
            "others_govern",
            f"The sea state {label} does not govern every load: history.nc has larger values of "
            f"{'; '.join(others)}.",
        )
    return one


def targets(history: xr.Dataset) -> dict[str, Floats]:
    """By the name of each load, its quick estimate, full value and error, on (3, sea state)."""

    def rows(source: xr.Dataset, name: str) -> Floats:
        return np.array([source[f"{name}_maximum_{end}"].values for end in _MAXIMUM])

    found = {name: rows(history, name) for name in RESULTANTS if f"{name}_governing" in history}
    for z in history["z"].values if "z" in history.coords else ():
        found[f"force at z = {z:g} m"] = rows(history.sel(z=z), "force")
    return found


def write_history_csv(history: xr.Dataset, path: PathLike) -> None:
    """A row for each sea state."""
    count = history.sizes["sea_state"]
    columns: dict[str, Any] = {
        "label": history["label"].values,
        "governing": np.where(np.arange(count) == int(history["governing"]), "true", "false"),
        "hm0 (m)": history["hm0"].values,
        "tp (s)": history["tp"].values,
    }
    for z in history["z"].values if "z" in history.coords else ():
        columns[f"force at z = {z:g} m: std (N/m)"] = history["force_std"].sel(z=z, force="total")
    for name, rows in targets(history).items():
        for end, row in zip(_MAXIMUM, rows, strict=True):
            columns[f"{name}: maximum_{end} ({RESULTANTS.get(name, 'N/m')})"] = row
    if is_simulated(history):
        columns["simulated"] = ["true"] * count
    write_csv(
        path, list(columns), zip(*(np.array(x).tolist() for x in columns.values()), strict=True)
    )


def _warn_of_axis(history: xr.Dataset, sea_states: SeaStateSet) -> None:
    if sea_states.axis is None:
        return
    off_axis = (abs((sea._askew + 90) % 180 - 90) for sea in sea_states)
    if any(angle > _NEAR_AXIS_DEGREES for angle in off_axis):
        add_warning(
            history,
            "governs_along_axis",
            "The governing sea state is chosen by the load along `axis`, and some seas run over "
            f"{_NEAR_AXIS_DEGREES}° off that. Another may have a larger cross load or resultant; "
            "leave out `axis` to find the sea state for the resultant.",
        )


def _with_levels(
    history: xr.Dataset,
    sea_states: SeaStateSet,
    member: Member,
    z: Floats,
    storm: Storm,
    tolerance: float,
) -> xr.Dataset:
    cumulants = shared_cumulants(sea_states, SharedNodes.of(sea_states, z), z, tolerance)
    history = history.assign(cumulants.data_vars)
    inherit(history, cumulants)
    is_directional = sea_states[0]._headings is not None
    heading = np.radians([sea._askew for sea in sea_states]) if is_directional else None
    screened = [screen_level(cumulants.sel(z=at), member, storm, heading) for at in z]
    mean, std, estimate = (np.stack(part, axis=-1) for part in zip(*screened, strict=True))
    history.update(labelled(VARIABLES, {"force_mean": mean, "force_std": std}))

    def analyse(level: int, index: int) -> Floats:
        size = np.array([mean[-1, index, level], std[-1, index, level]])
        if is_steady(*size):
            return np.array([abs(size[0]), 0.0])
        *both, _ = sampled_force(sea_states[index], member, z[level], storm, size)
        return np.array([part["maximum_mean"][-1] for part in both])

    analyses = [partial(analyse, level) for level in range(z.size)]
    names = [f"force at z = {at:g} m" for at in z]
    rows = _leading(history, names, estimate.T, analyses)
    _store(history, "force", np.moveaxis(rows, 0, -1))
    return history


def _add_pile(
    history: xr.Dataset, sea_states: SeaStateSet, member: Member, pile: Pile, storm: Storm
) -> None:
    nodes = SharedNodes.of(
        replace(sea_states, depth=pile.water_depth(sea_states.depth)), np.zeros(1)
    )
    highest = sea_states[int(history["hm0"].values.argmax())]
    # One rule serves all, so it must hold the shortest waves of any.
    widest = replace(highest, band_rad_s=(highest.band[0], float(nodes.edges[-1])))
    estimate = screen_pile(nodes, StandingPile.of(widest, member, pile, storm.current_speed), storm)
    if highest._headings is not None:
        estimate *= [linear_factor(sea) for sea in sea_states]

    results: dict[int, xr.Dataset] = {}

    def in_full(index: int) -> Floats:
        if index not in results:
            results[index] = pile_statistics(sea_states[index], member, pile=pile, storm=storm)
        chosen = results[index].sel(model="nonlinear", tail="absolute", quantity=list(RESULTANTS))
        return np.array([chosen["maximum_mean"].values, chosen["maximum_mean_error"].values])

    analyses = [lambda index: in_full(index)[:, 0], lambda index: in_full(index)[:, 1]]
    rows = _leading(history, list(RESULTANTS), estimate, analyses)
    for name, row in zip(RESULTANTS, rows, strict=True):
        _store(history, name, row)
    check_piles(history, results)


def _leading(
    history: xr.Dataset,
    names: list[str],
    estimates: Floats,
    analyses: Sequence[Callable[[int], Floats]],
) -> Floats:
    """On (load, `_MAXIMUM`, sea state). Sea states are analysed from the largest estimate down.

    That stops once the next could not win, even if it were underestimated worse than any so far.
    """
    rows = np.full((len(names), 3, estimates.shape[1]), np.nan)
    rows[:, 0] = estimates
    for name, (estimate, mean, error), analyse in zip(names, rows, analyses, strict=True):
        for place, index in enumerate(np.argsort(-estimate, kind="stable")):
            if place >= _FEWEST_ANALYSED and estimate.size > _ALL_ANALYSED:
                worst = np.nanmax(mean / np.maximum(estimate, 1e-300))
                if estimate[index] * worst * _MARGIN <= np.nanmax(mean):
                    break
            if place == _MOST_ANALYSED:
                add_warning(
                    history,
                    "many_candidates",
                    f"More than {_MOST_ANALYSED} sea states come close to the largest {name}. One "
                    "that was not analysed in full may give a few per cent more.",
                )
                break
            mean[index], error[index] = analyse(int(index))
            if np.isnan(mean[index]):
                raise SettingError(
                    "sample_blocks", f"too few reach the storm's largest {name}; give more"
                )
    for row, analyse in zip(rows, analyses, strict=True):
        # Whichever sea state governs one load is analysed for all, so that they can be compared.
        for index in set(np.nanargmax(rows[:, 1], axis=1).tolist()):
            if np.isnan(row[1, index]):
                row[1:, index] = analyse(index)
    return rows


def _store(history: xr.Dataset, name: str, rows: Floats) -> None:
    found = {f"{name}_maximum_{end}": row for end, row in zip(_MAXIMUM, rows, strict=True)}
    history.update(
        labelled(VARIABLES, found | {f"{name}_governing": np.nanargmax(rows[1], axis=0)})
    )
