"""Records as 2-D arrays, a block at a time, so that memory never depends on the campaign."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import xarray as xr

from crestline.core.arrays import Bools, Floats, Ints
from crestline.core.compiled import compiled
from crestline.core.progress import with_progress

# Small enough for a block and its temporaries to stay in the processor's cache.
_BLOCK_SAMPLES = 2**18
HORIZONTAL = ("north", "east")


@dataclass(frozen=True)
class Block:
    """Consecutive records with one time step, a row each."""

    values: Floats
    """Metres about `level`. NaN in gaps, and in the padding that ends every row."""
    length: Ints
    level: Floats
    time_step: float
    is_pressure: bool = False
    horizontal: Callable[[], tuple["Block", ...]] | None = None
    """Reads a buoy's displacements north and east, in the same records."""
    declination: Floats | None = None

    @cached_property
    def valid(self) -> Bools:
        return np.isfinite(self.values)

    @cached_property
    def count(self) -> Ints:
        return self.valid.view(np.uint8).sum(axis=1, dtype=np.uint32).astype(np.int64)

    @cached_property
    def detrended(self) -> Floats:
        """Each record less its least-squares line, with zeros where nothing was measured."""
        out = np.empty(self.values.shape)
        _detrend(self.values, np.arange(self.values.shape[1]) * 1.0, out)
        return out


@compiled
def _detrend(values: Floats, t: Floats, out: Floats) -> None:
    for row in range(len(values)):
        x, y = values[row], out[row]
        count = sum_t = sum_x = tt = tx = xx = 0.0
        for i in range(x.size):
            value: float = np.float64(x[i])
            known = abs(value) < np.inf
            value, time = value if known else 0.0, t[i] * known
            count, sum_t, sum_x = count + known, sum_t + time, sum_x + value
            tt, tx, xx = tt + time * time, tx + time * value, xx + value * value
        mean_t, mean_x = sum_t / max(count, 1), sum_x / max(count, 1)
        slope = (tx - sum_t * mean_x) / (tt - sum_t * mean_t) if count > 1 else 0.0
        level, power = mean_x - slope * mean_t, 0.0
        for i in range(x.size):
            value = x[i] - (level + slope * t[i])
            y[i] = value if abs(value) < np.inf else 0.0
            power += y[i] * y[i]
        # What is left of a constant or a ramp is rounding, and must not be counted as waves.
        if power <= 1e-12 * xx:
            y[:] = 0


def blocks_of(samples: xr.Dataset) -> Iterator[Block]:
    """Read the records that `cut_records` stored."""
    total = samples.sizes["time"]
    return with_progress(_blocks(samples), total, "records", lambda block: block.length.size)


def _blocks(samples: xr.Dataset) -> Iterator[Block]:
    length, level = samples["n_samples"].values, samples["mean_level"].values
    # A lone sample has no step, and yields nothing that depends on one.
    step = np.nan_to_num(samples["time_step"].values, nan=1.0)
    offset = np.concatenate([[0], np.cumsum(length, dtype=np.int64)])
    # The padding depends on a record's own length alone, and so does the rounding of its sums:
    # results are the same to the last bit, however the records are shared out.
    width = (length + 2) // 64 * 64 + 64
    changes = np.flatnonzero((np.diff(width) != 0) | (np.diff(step) != 0)) + 1
    turns = samples["declination"].values if "declination" in samples else None

    def block(name: str, begin: int, end: int) -> Block:
        values = np.empty((end - begin, width[begin]), np.float32)
        flat = samples.variables[name][offset[begin] : offset[end]].values
        lengths = length[begin:end]
        values[:, lengths.min() :] = np.nan
        if (lengths == lengths[0]).all():
            values[:, : lengths[0]] = flat.reshape(end - begin, lengths[0])
        else:
            values[np.arange(width[begin]) < lengths[:, None]] = flat
        is_pressure = samples.attrs["quantity"] == "pressure"
        return Block(values, lengths, level[begin:end], float(step[begin]), is_pressure)

    def horizontal(begin: int, end: int) -> tuple[Block, ...]:
        return tuple(block(way, begin, end) for way in HORIZONTAL)

    for first, last in zip([0, *changes], [*changes, length.size], strict=True):
        rows = max(1, _BLOCK_SAMPLES // width[first])
        for begin in range(first, last, rows):
            end = min(begin + rows, last)
            own = block("value", begin, end)
            if turns is not None:
                moves = partial(horizontal, begin, end)
                own = replace(own, horizontal=moves, declination=turns[begin:end])
            yield own


def record_block(samples: xr.Dataset, row: int) -> Block:
    """One stored record, as a block of its own."""
    length = samples["n_samples"].values
    begin = int(length[:row].sum(dtype=np.int64))
    return next(blocks_of(samples.isel(time=[row], sample=slice(begin, begin + length[row]))))


def ratio(top: Floats | Ints, bottom: Floats | Ints, *, otherwise: float = np.nan) -> Floats:
    """top / bottom where bottom is positive."""
    out = np.full(np.broadcast(top, bottom).shape, otherwise, dtype=float)
    return np.divide(top, bottom, out=out, where=bottom > 0)
