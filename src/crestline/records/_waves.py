"""The wave-by-wave stage: every zero-crossing wave, and each record's statistics of them."""

from collections.abc import Iterable

import numpy as np
import xarray as xr

from crestline._arrays import Floats, Ints
from crestline._cf import described, inherit
from crestline._netcdf import to_seconds
from crestline._stream import Sink
from crestline.records._blocks import blocks_of, ratio
from crestline.records._crossings import Waves, find_crossings
from crestline.records._settings import Crossing, Surface
from crestline.records._surface import surface_of
from crestline.records._variables import Columns, record_table, stacked

COUNTS = {"up": "n_waves", "down": "n_waves_down"}
_FIELDS = {
    "height": ("crest-to-trough height of each {}-crossing wave", "m"),
    "period": ("period of each {}-crossing wave", "s"),
    "crest": ("crest of each {}-crossing wave above the record's trend", "m"),
    "start": ("start of each {}-crossing wave after its record's time", "s"),
}
_WAVES_PER_COPY = 2**21


def find_waves(samples: xr.Dataset, surface: Surface, crossing: Crossing, sink: Sink) -> xr.Dataset:
    """Pour every wave into `sink`, and return the statistics of each record."""
    offsets = samples["first_sample_offset"].values
    columns, done = [], 0
    for block in blocks_of(samples):
        both = find_crossings(surface_of(block, surface), block.valid, block.time_step, crossing)
        for direction, waves in both.items():
            fields = vars(waves) | {"start": waves.start + offsets[done + waves.record]}
            for name, (long_name, units) in _FIELDS.items():
                attributes = described(long_name.format(direction), units)
                values = fields[name].astype(np.float32)
                sink(f"{direction}_{name}", xr.Variable(f"{direction}_wave", values, attributes))
        up, down = (wave_statistics(both[way], block.length.size) for way in ("up", "down"))
        columns.append(up | {f"{name}_down": down[name] for name in ("hmax", "h13", "n_waves")})
        done += block.length.size
    table = record_table(to_seconds(samples.time), stacked(columns), title="Zero-crossing waves")
    inherit(table, samples)
    return _as_ragged(table)


def gather_waves(shards: Iterable[xr.Dataset], records: xr.Dataset, sink: Sink) -> xr.Dataset:
    """Join the shards' waves into one CF contiguous ragged array, with each record's flag."""
    for shard in shards:
        for name in (f"{direction}_{field}" for direction in COUNTS for field in _FIELDS):
            stored = shard[name].variable
            for begin in range(0, max(stored.size, 1), _WAVES_PER_COPY):
                sink(name, stored[begin : begin + _WAVES_PER_COPY])
    table = records[[*COUNTS.values(), "qc_flag"]].drop_attrs(deep=False)
    table.attrs["title"] = "Zero-crossing waves"
    inherit(table, records)
    return _as_ragged(table)


def waves_of(waves: xr.Dataset, record: int, direction: str = "up") -> slice:
    """Where one record's waves lie in the ragged array."""
    count = waves.variables[COUNTS[direction]].values
    begin = int(count[:record].sum(dtype=np.int64))
    return slice(begin, begin + int(count[record]))


def wave_statistics(waves: Waves, records: int) -> Columns:
    """Each record's statistics. H1/3 is the mean of the highest floor(N/3); NaN if none."""
    count = np.bincount(waves.record, minlength=records)
    place = np.arange(waves.record.size) - (np.cumsum(count) - count)[waves.record]

    def by_record(values: Floats) -> Floats:
        rows = np.zeros((records, max(count.max(), 1)))
        rows[waves.record, place] = values
        return rows

    heights = by_record(waves.height)
    order = np.argsort(-heights, axis=1, kind="stable")
    height_sums = np.take_along_axis(heights, order, axis=1).cumsum(axis=1)
    period_sums = np.take_along_axis(by_record(waves.period), order, axis=1).cumsum(axis=1)

    def mean_of_highest(sums: Floats, number: Ints) -> Floats:
        return ratio(sums[np.arange(records), number - 1], number)

    return {
        "n_waves": count,
        "hmax": mean_of_highest(height_sums, np.minimum(count, 1)),
        "h110": mean_of_highest(height_sums, count // 10),
        "h13": mean_of_highest(height_sums, count // 3),
        "hmean": mean_of_highest(height_sums, count),
        "thmax": mean_of_highest(period_sums, np.minimum(count, 1)),
        "t13": mean_of_highest(period_sums, count // 3),
        "tz": mean_of_highest(period_sums, count),
        "crest_max": np.where(count > 0, by_record(waves.crest).max(axis=1), np.nan),
    }


def _as_ragged(table: xr.Dataset) -> xr.Dataset:
    for direction, name in COUNTS.items():
        table[name].attrs = described(
            table[name].long_name, "1", sample_dimension=f"{direction}_wave"
        )
    return table
