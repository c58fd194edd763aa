"""A campaign's time in a fixed number of columns, so that figures do not grow with it."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, Self

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

from crestline.core.arrays import Floats, Ints
from crestline.core.netcdf import to_datetime, to_seconds
from crestline.tables.zones import clock_of, zone_words

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MOST_COLUMNS = 400
_LONE_RECORD_SECONDS = 1800.0
_UNITS = (("days", 86400), ("hours", 3600), ("minutes", 60), ("seconds", 1))


@dataclass(frozen=True)
class Timeline:
    """Equal columns, each a whole number of the usual step from record to record."""

    start: float
    width: float
    column: Ints
    """That of each record. It never falls."""

    @classmethod
    def of(cls, records: xr.Dataset) -> Self:
        seconds = to_seconds(records["time"].values)
        steps = np.diff(seconds)
        step = float(np.median(steps[steps > 0])) if steps.any() else _LONE_RECORD_SECONDS
        width = step * ((seconds[-1] - seconds[0] + step) // (step * _MOST_COLUMNS) + 1)
        # Half a step allows for a clock that jitters.
        return cls(seconds[0], width, ((seconds - seconds[0] + step / 2) // width).astype(int))

    @property
    def size(self) -> int:
        return int(self.column[-1]) + 1

    @property
    def edges(self) -> Any:
        return to_datetime(self.start + self.width * np.arange(self.size + 1))

    @property
    def sides(self) -> Any:
        """Each column's start and end, for a line of steps."""
        return self.edges.repeat(2)[1:-1]

    @property
    def is_binned(self) -> bool:
        return bool((np.diff(self.column) == 0).any())

    @property
    def width_words(self) -> str:
        unit, size = next((u for u in _UNITS if self.width >= 2 * u[1]), _UNITS[-1])
        return f"{self.width / size:.3g} {unit}"

    def reduce(self, function: np.ufunc, values: Any) -> Floats:
        """`function` over each column's records; NaN where there is none."""
        firsts = np.flatnonzero(np.diff(self.column, prepend=-1))
        reduced = np.full(self.size, np.nan)
        reduced[self.column[firsts]] = function.reduceat(values, firsts)
        return reduced

    def label(self, axes: Axes, time_zone: str) -> None:
        axes.set_xlim(*self.edges[[0, -1]])
        label_times(axes, time_zone)


def label_times(axes: Axes, time_zone: str) -> None:
    """Tick an axis of UTC times by the clock of a zone."""
    clock = clock_of(time_zone)
    axes.xaxis.set_major_locator(ticks := AutoDateLocator(clock))
    axes.xaxis.set_major_formatter(ConciseDateFormatter(ticks, clock))
    axes.set_xlabel(f"Time ({zone_words(time_zone)})")


def is_undated(records: xr.Dataset) -> bool:
    return bool(records["time"].values[0].astype("M8[D]") == np.datetime64("1970-01-01"))


def zone_for(records: xr.Dataset, time_zone: str) -> str:
    """Records with no real dates count from midnight, in no zone."""
    return "UTC" if is_undated(records) else time_zone


def when(time: xr.DataArray, time_zone: str = "UTC") -> str:
    """A record's start, for people: to the minute, unless it has seconds.

    In any zone but UTC it has its offset, as an hour repeats when summer time ends.
    """
    seconds = round(float(to_seconds(np.ravel(time.values)[:1])[0]))
    local = (_EPOCH + timedelta(seconds=seconds)).astimezone(clock := clock_of(time_zone))
    text = local.isoformat(" ", "seconds" if local.second else "minutes")
    return text.removesuffix("+00:00") if clock == UTC else text
