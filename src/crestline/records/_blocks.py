"""Records as 2-D arrays, a block at a time, so that memory never depends on the campaign."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import xarray as xr

from crestline._arrays import Bools, Floats, Ints

# Small enough for a block and its temporaries to stay in the processor's cache.
_BLOCK_SAMPLES = 2**18


@dataclass(frozen=True)
class Block:
    """Consecutive records with one time step, a row each."""

    values: Floats
    """Metres about `level`. NaN in gaps, and in the padding that ends every row."""
    length: Ints
    level: Floats
    time_step: float
    is_pressure: bool = False

    @cached_property
    def valid(self) -> Bools:
        return np.isfinite(self.values)

    @cached_property
    def count(self) -> Ints:
        return np.count_nonzero(self.valid, axis=1)

    @cached_property
    def detrended(self) -> Floats:
        """Each record less its least-squares line, with zeros where nothing was measured."""
        count = np.maximum(self.count, 1)
        x = np.where(self.valid, self.values, 0).astype(float)
        t = self.valid * np.arange(x.shape[1], dtype=float)
        t -= (t.sum(axis=1) / count)[:, None]
        raw_power = row_dot(x, x)
        x -= (x.sum(axis=1) / count)[:, None]
        t *= self.valid
        t *= ratio(row_dot(t, x), row_dot(t, t), otherwise=0)[:, None]
        x -= t
        x *= self.valid
        # What is left of a constant or a ramp is rounding, and must not be counted as waves.
        x[row_dot(x, x) <= 1e-12 * raw_power] = 0
        return x


def blocks_of(samples: xr.Dataset) -> Iterator[Block]:
    """Read the records that `cut_records` stored."""
    length, level = samples["n_samples"].values, samples["mean_level"].values
    # A lone sample has no step, and yields nothing that depends on one.
    step = np.nan_to_num(samples["time_step"].values, nan=1.0)
    offset = np.concatenate([[0], np.cumsum(length, dtype=np.int64)])
    # The padding depends on a record's own length alone, and so does the rounding of its sums:
    # results are the same to the last bit, however the records are shared out.
    width = (length + 2) // 64 * 64 + 64
    changes = np.flatnonzero((np.diff(width) != 0) | (np.diff(step) != 0)) + 1
    stored = samples["value"].variable
    for first, last in zip([0, *changes], [*changes, length.size], strict=True):
        rows = max(1, _BLOCK_SAMPLES // width[first])
        for begin in range(first, last, rows):
            end = min(begin + rows, last)
            values = np.full((end - begin, width[begin]), np.nan, dtype=np.float32)
            filled = np.arange(width[begin]) < length[begin:end, None]
            values[filled] = stored[offset[begin] : offset[end]].values
            yield Block(
                values,
                length[begin:end],
                level[begin:end],
                float(step[begin]),
                samples.attrs["quantity"] == "pressure",
            )


def record_block(samples: xr.Dataset, row: int) -> Block:
    """One stored record, as a block of its own."""
    length = samples["n_samples"].values
    begin = int(length[:row].sum(dtype=np.int64))
    return next(blocks_of(samples.isel(time=[row], sample=slice(begin, begin + length[row]))))


def row_dot(a: Floats, b: Floats) -> Floats:
    return np.einsum("ij,ij->i", a, b)


def ratio(top: Floats | Ints, bottom: Floats | Ints, *, otherwise: float = np.nan) -> Floats:
    """top / bottom where bottom is positive."""
    out = np.full(np.broadcast(top, bottom).shape, otherwise, dtype=float)
    return np.divide(top, bottom, out=out, where=bottom > 0)
