"""Every combination of some heights, periods and currents, and results laid out over them."""

from __future__ import annotations

import json
import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from crestline.core.limits import require_at_most, require_few_levels
from crestline.core.variables import Table, coordinate, labelled, variable
from crestline.current.case import SOLVED, Case
from crestline.current.profiles import NO_CURRENT, PROFILES, Current
from crestline.current.wave import TOLERANCE, RegularWave, check_method, solve_wave
from crestline.errors import CrestlineError, SettingError

if TYPE_CHECKING:
    import xarray as xr

SWEPT = {"height": "wave_height", "period": "period", "current": "current"}
"""The dimension that each key sweeps. In CF, a plain `height` is a level."""
_MOST_CASES = 20_000
_MOST_PROFILES = 500_000
Index = tuple[int, ...]
CASES = {
    "wave_height": coordinate("", "wave height, crest to trough", "m"),
    "period": coordinate("", "wave period at a fixed point", "s"),
    "current": coordinate("", "current without the wave"),
    "depth": variable("", "water depth", "m"),
}
STATUS = {
    "status": variable("", "solved, blocked, critical_layer, breaking or unconverged"),
    "reason": variable("", "why the case has no result"),
}


@dataclass(frozen=True, kw_only=True)
class Sweep:
    """A list is a dimension of the results, even if it has one item. With no list, one case."""

    height: float | Sequence[float]
    period: float | Sequence[float]
    depth: float
    current: Current | Sequence[Current] = NO_CURRENT
    theory: str = "nonlinear"
    tolerance: float = TOLERANCE

    def __post_init__(self) -> None:
        self.check_size(levels=1)
        for key in self.listed:
            values = self.values(key)
            if not values:
                raise SettingError(key, "is an empty list; give one value or more")
            if twice := [value for value, count in Counter(values).items() if count > 1]:
                raise SettingError(key, f"{twice[0]} is given twice; keep one")
            if key != "current":
                object.__setattr__(self, key, monotonic(values))
        for _, case in self.cases():
            check_method(case, self.theory, self.tolerance)

    @classmethod
    def of(cls, waves: xr.Dataset) -> Self:
        """The cases of a result of `describe_waves`, or of a selection from one."""
        if "currents" not in waves.attrs or not {*SWEPT.values(), "status"} <= {*waves.variables}:
            raise CrestlineError("The dataset holds no regular waves; give a wave.nc")
        known = {
            label: PROFILES[keys.pop("profile")](**keys)
            for label, keys in json.loads(waves.attrs["currents"]).items()
        }
        labels = waves["current"].values.tolist()
        return cls(
            height=waves["wave_height"].values.tolist(),
            period=waves["period"].values.tolist(),
            depth=float(waves["depth"]),
            current=[known[label] for label in labels] if waves["current"].ndim else known[labels],
            theory=waves.attrs["theory"],
            tolerance=float(waves.attrs["tolerance"]),
        )

    @property
    def listed(self) -> tuple[str, ...]:
        return tuple(key for key in SWEPT if np.ndim(getattr(self, key)))

    def check_size(self, *, levels: int) -> None:
        counts = {key: len(self.values(key)) for key in SWEPT}
        cases, longest = math.prod(counts.values()), max(counts, key=counts.__getitem__)
        require_at_most(longest, cases, _MOST_CASES, "cases", "share the sweep among entries")
        require_few_levels(levels)
        mend = "give fewer levels, or a smaller sweep"
        require_at_most("z", cases * levels, _MOST_PROFILES, "levels over all cases", mend)

    def values(self, key: str) -> list[Any]:
        return np.ravel(getattr(self, key)).tolist()

    def cases(self) -> Iterator[tuple[Index, Case]]:
        """Each case, with its place along the keys that are `listed`."""
        lists, dims = {key: self.values(key) for key in SWEPT}, self.listed
        for index in np.ndindex(*(len(lists[key]) for key in dims)):
            at = dict(zip(dims, index, strict=True))
            yield index, Case(depth=self.depth, **{k: v[at.get(k, 0)] for k, v in lists.items()})

    def solve(self, case: Case) -> RegularWave:
        return solve_wave(**vars(case), theory=self.theory, tolerance=self.tolerance)

    def frame(self) -> xr.Dataset:
        """A dataset that holds just the cases."""
        currents = self.values("current")
        labels = [str(current) for current in currents]
        labels = [f"{t} ({n})" if labels.count(t) > 1 else t for n, t in enumerate(labels, 1)]
        table, found = dict(CASES), dict[str, Any](depth=float(self.depth))
        for key, name in SWEPT.items():
            values = np.array(labels) if key == "current" else np.array(self.values(key), float)
            found[name] = values if key in self.listed else values[0]
            table[name] = table[name].on(name if key in self.listed else "")
        known = json.dumps(dict(zip(labels, map(asdict, currents), strict=True)))
        return labelled(table, found, currents=known, theory=self.theory, tolerance=self.tolerance)


def monotonic(values: Sequence[float]) -> tuple[float, ...]:
    """The values as a CF coordinate: as given if they rise or fall, and otherwise sorted."""
    ordered = sorted({float(value) + 0.0 for value in values})
    return tuple(ordered[::-1] if list(values) == ordered[::-1] else ordered)


def fill(
    dataset: xr.Dataset,
    table: Table,
    rows: Mapping[Index, Mapping[str, Any]],
    also: tuple[str, ...] = (),
) -> None:
    """Add a table's variables over the dataset's cases, and `also` over these dimensions.

    What a case lacks is NaN, or empty text.
    """
    cases = (*swept_in(dataset), *also)
    dataset.update(labelled(table, {n: x.values for n, x in table.items() if x.values is not None}))
    for name, (dims, attributes, is_coordinate, _) in table.items():
        if is_coordinate:
            continue
        shape = [dataset.sizes[dim] for dim in (*cases, *dims)]
        is_text = not attributes.keys() & {"units", "comment"}
        values = np.full(shape, "", dtype=object) if is_text else np.full(shape, np.nan)
        for index, row in rows.items():
            if name in row:
                values[index] = row[name]
        dataset[name] = ((*cases, *dims), values.astype(str) if is_text else values, attributes)


def for_solved(waves: xr.Dataset, table: Table, work: Callable[[Case], Any]) -> xr.Dataset:
    """What `work` gives for each solved case of `waves`, beside each case's status."""
    sweep = Sweep.of(waves)
    order = {SWEPT[key]: sweep.values(key) for key in sweep.listed if key != "current"}
    dataset = (
        waves[["depth", "status", "reason"]].sel(order).transpose(*swept_in(waves)).copy(deep=True)
    )
    dataset.attrs = {key: waves.attrs[key] for key in ("currents", "theory", "tolerance")}
    if "z" in table:
        dataset.coords["z"] = ("z", np.atleast_1d(waves["z"].values), waves["z"].attrs)
    status = dataset["status"].values
    fill(dataset, table, {at: work(case) for at, case in sweep.cases() if status[at] == SOLVED})
    return dataset


def swept_in(dataset: xr.Dataset | xr.DataArray) -> tuple[str, ...]:
    return tuple(dim for dim in SWEPT.values() if dim in dataset.dims)


def cases_where(which: xr.DataArray) -> dict[str, Any]:
    """The swept values that occur in these cases, as the scope of a warning."""
    dims = swept_in(which)
    return {d: which[d].values[which.any([x for x in dims if x != d]).values] for d in dims}


def case_name(case: xr.Dataset | xr.DataArray) -> str:
    return (
        f"{float(case['wave_height']):g} m, {float(case['period']):g} s, {case['current'].item()}"
    )


def governs(*quantities: str) -> Table:
    """The variables that `name_governing` adds."""
    flags = {"flag_values": np.array([0, 1], dtype=np.int8), "flag_meanings": "no yes"}
    return {
        f"governs_{name}": variable("", f"whether this case has the largest {name}", **flags)
        for name in quantities
    }


def name_governing(dataset: xr.Dataset, quantity: str, size: xr.DataArray) -> None:
    """In a sweep, flag the case with the largest `size`, and name it in an attribute."""
    if not size.ndim:
        return
    flags = np.zeros(size.shape, dtype=np.int8)
    name = "none"
    if size.notnull().any():
        index = np.unravel_index(np.nanargmax(size.values), size.shape)
        flags[index], name = 1, case_name(size[index])
    dataset.attrs[f"governing_{quantity}"] = name
    dataset.update(
        labelled(governs(quantity), {f"governs_{quantity}": flags}, along=swept_in(size))
    )
