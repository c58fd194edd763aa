"""One series from a variable that has more dimensions than time: levels, versions or places."""

import math
import re
from typing import Any

import numpy as np

from crestline.core.arrays import Floats
from crestline.records.sources.netcdf import dataset as nc
from crestline.records.sources.options import ReadOptions
from crestline.tables.findings import Findings

_SPARE = re.compile(r"(?i)expver|depth?|deph|z|lev(el)?|height|altitude|sigma")
"""Dimensions along which one place may have its values now here, and now there."""
_MOST_SEARCHED = 20_000_000
_MOST_LISTED = 8


class Place:
    """The place that `station` names, or else the only one at which `main` has values."""

    def __init__(
        self, main: Any, along: str | tuple[str, ...], options: ReadOptions, found: Findings
    ) -> None:
        """With several dimensions to run `along`, all others count as places."""
        own = (along,) if isinstance(along, str) else along
        self._along, self._own, self._found = own[0], own, found
        self._fixed: dict[str, int] = {}
        self._slots: dict[str, Any] = {}
        sizes = {d: n for d, n in zip(main.dimensions, main.shape, strict=True) if d not in own}
        several = {dim: size for dim, size in sizes.items() if size > 1}
        places = {dim: size for dim, size in several.items() if not _SPARE.fullmatch(dim)}
        if len(own) > 1:
            places = several
        elif options.station is not None:
            places = places or several
        if places:
            index = self._chosen(main, places, options)
            self._fixed = dict(zip(places, map(int, index), strict=True))
            found.note("station", f"The place is {_name(main, places, index)}.")

    def index(self, variable: Any, chosen: dict[str, Any]) -> tuple[Any, ...]:
        """What selects the place from a variable, and the `chosen` parts of other dimensions."""
        parts = dict.fromkeys(self._own, slice(None)) | self._fixed | chosen
        return tuple(parts.get(dim, 0) for dim in variable.dimensions)

    def numbers(self, variable: Any) -> Floats:
        """Its value at each time, from the level or version that has one."""
        values = self._block(variable)
        known = np.isfinite(values)
        slot = self._slots[variable.name] = known.argmax(axis=1)
        chosen = values[np.arange(len(values)), slot]
        if (known & (values != chosen[:, None])).any():
            spare = [d for d in variable.dimensions if d != self._along and d not in self._fixed]
            raise self._found.refusal(
                f"has different values of {variable.name!r} along {', '.join(spare)}; set "
                f"`station` to a position from 1 to {values.shape[1]}, or cut out one"
            )
        return chosen

    def codes(self, flags: Any, variable: Any) -> Floats:
        """The flags of just those values that `numbers` takes from the variable."""
        values = self._block(flags)
        if values.shape[1] == 1:
            return values[:, 0]
        if variable.name not in self._slots:
            self.numbers(variable)
        return values[np.arange(len(values)), self._slots[variable.name]]

    def _block(self, variable: Any) -> Floats:
        kept = [dim for dim in variable.dimensions if dim not in self._fixed]
        values = nc.floats(
            variable, tuple(self._fixed.get(d, slice(None)) for d in variable.dimensions)
        )
        values = np.moveaxis(values, kept.index(self._along), 0)
        return values.reshape(len(values), -1)

    def _chosen(self, main: Any, places: dict[str, int], options: ReadOptions) -> tuple[Any, ...]:
        shape, wanted = tuple(places.values()), options.station
        count = math.prod(shape)
        possible = np.arange(count)
        if wanted is not None:
            labels = _labels(main, next(iter(places))) if len(places) == 1 else []
            named = [i for i, own in enumerate(labels) if str(wanted).casefold() == own.casefold()]
            if named or (isinstance(wanted, int) and 1 <= wanted <= count):
                return np.unravel_index(named[0] if named else int(wanted) - 1, shape)
        elif main.size <= _MOST_SEARCHED:
            others = tuple(i for i, dim in enumerate(main.dimensions) if dim not in places)
            possible = np.flatnonzero(np.isfinite(nc.floats(main)).any(axis=others))
            if possible.size <= 1:
                return np.unravel_index(possible.sum(), shape)
        some = (_name(main, places, np.unravel_index(i, shape)) for i in possible[:_MOST_LISTED])
        raise self._found.refusal(
            f"has {main.name!r} at {possible.size:,} places; cut out one, or set `station` to one "
            f"of {'; '.join(some)}{'; ...' * (possible.size > _MOST_LISTED)}"
        )


def _name(main: Any, places: dict[str, int], index: tuple[Any, ...]) -> str:
    """Its position, and what the file calls it."""
    labels = {dim: _labels(main, dim) for dim in places}
    known = [f"{dim} {labels[dim][i]}" for dim, i in zip(places, index, strict=True) if labels[dim]]
    position = np.ravel_multi_index(index, tuple(places.values())) + 1
    return f"{position} ({', '.join(known)})" if known else str(position)


def _labels(main: Any, dim: str) -> list[str]:
    import netCDF4

    variables = main.group().variables
    along = [v for v in variables.values() if v.dimensions[:1] == (dim,)]
    for variable in (v for v in along if v.dtype is str or v.dtype.kind == "S"):
        names = variable[:]
        names = netCDF4.chartostring(names) if names.ndim > 1 else names
        return [str(name).strip() for name in names]
    own = variables.get(dim)
    return [f"{x:.8g}" for x in nc.floats(own)] if own is not None and own.ndim == 1 else []
