"""Campaigns of statistics: a provider's table, in the shape of our own table of records."""

from collections.abc import Iterable

import numpy as np
import xarray as xr

from crestline.core.messages import add_note, add_warning
from crestline.core.variables import described
from crestline.records.analysis._provided import one_row_a_time
from crestline.records.common.flags import given_flags
from crestline.records.common.ratios import HS_NAMES, OVER_HM0, OVER_TP, TZ_OVER_TP
from crestline.records.common.settings import Cutting
from crestline.records.common.variables import Columns, record_table, stacked
from crestline.records.sources.source import StatisticsSource

_FEW_LACKING = 0.02
_FEWEST_BETWEEN, _LONGEST_BRIDGE_SECONDS = 24, 6 * 3600
_TWO_GAUGES_DIFFER = 0.12
"""In the median. Two gauges in one sea differ by about half as much, by sampling alone."""


def provided_statistics(
    sources: Iterable[StatisticsSource], hs_definition: str, cutting: Cutting
) -> xr.Dataset:
    """The tables' rows in order of time, with the waves in each record counted by Tz."""
    sources = list(sources)
    names = {name for source in sources for name in source.columns}

    def columns_of(source: StatisticsSource) -> Columns:
        size = source.time.size
        given = {name: source.columns.get(name, np.full(size, np.nan)) for name in names}
        return given | {"time": source.time, "qc_provider": given_flags(source.flag, size)}

    columns = stacked(map(columns_of, sources))
    columns[hs_definition] = columns.pop("hs")
    length = f"Each record is taken to last {cutting.record_minutes:g} minutes (record_minutes)."
    notes = [("record_length_assumed", length)]
    if hs_definition != "hm0":
        hs, factor = HS_NAMES[hs_definition], OVER_HM0[hs_definition]
        columns["hm0"] = columns[hs_definition] / factor
        text = f"Hs is {hs}. Hm0 is not measured: it is {hs} over {factor:.4g}."
        notes.append(("hm0_derived", text))
    tz = columns.setdefault("tz", np.full(columns["time"].size, np.nan))
    for other in ("tm01", "tp", "te"):
        lacking, factor = np.isnan(tz) & (columns["hm0"] > 0), TZ_OVER_TP / OVER_TP[other]
        # A few rows without Tz are better left out of a validation than counted another way.
        if other in names and lacking.sum() > _FEW_LACKING * (columns["hm0"] > 0).sum():
            lacking &= np.isfinite(columns[other])
            tz[lacking] = factor * columns[other][lacking]
            text = (
                f"There is no Tz in {lacking.sum():,} rows, so their waves are counted by "
                f"{factor:.3f} {other}, as in JONSWAP."
            )
            notes += [("tz_derived", text)] if lacking.any() else []
    columns["n_waves"] = cutting.record_seconds / columns["tz"]

    table = record_table(columns.pop("time"), columns, title="Provided wave statistics")
    for name in ("hm0", "h13", "h110", "hmax", "tz", "tp", "tm01", "te", "n_waves"):
        if name in table:
            given = name in names or name == hs_definition
            origin = "as the provider gives it" if given else "derived; see the notes"
            table[name].attrs = table[name].attrs | {"long_name": f"{name}, {origin}"}
    if "direction" in table:
        text = "direction that the waves come from, clockwise from north, from the provider's table"
        table["direction"].attrs = described(text, "degree", "sea_surface_wave_from_direction")
    table = one_row_a_time(table)
    table.attrs["hs_definition"] = hs_definition
    for code, text in notes:
        add_note(table, code, text)
    if (difference := _difference_between(sources)) > _TWO_GAUGES_DIFFER:
        add_warning(
            table,
            "several_stations",
            f"Rows of different files alternate in time, and their Hs differ by {difference:.0%} "
            "(median). If the files are of several stations, give each its own campaign.",
        )
    if np.isnan(tz).all():
        add_note(
            table,
            "no_period",
            "The table gives no wave period, so its waves cannot be counted: Tz, the number of "
            "waves, and the modelled Hmax and crests are NaN. If it has a column of periods, name "
            "it in statistics_columns.",
        )
    return table


def _difference_between(sources: list[StatisticsSource]) -> float:
    """How far a row's Hs lies from those of another file's rows just before and after it."""
    time, hs = np.concatenate([[s.time, s.columns["hs"]] for s in sources], axis=1)
    file = np.repeat(np.arange(len(sources)), [source.time.size for source in sources])
    rows = np.flatnonzero(hs > 0)
    rows = rows[np.argsort(time[rows], kind="stable")]
    before, own, after = rows[:-2], rows[1:-1], rows[2:]
    between = (file[before] == file[after]) & (file[own] != file[after])
    between &= (time[before] < time[own]) & (time[own] < time[after])
    between &= time[after] - time[before] <= _LONGEST_BRIDGE_SECONDS
    if between.sum() < _FEWEST_BETWEEN:
        return 0.0
    ratio = (2 * hs[own] / (hs[before] + hs[after]))[between]
    return float(np.median(np.maximum(ratio, 1 / ratio)) - 1)
