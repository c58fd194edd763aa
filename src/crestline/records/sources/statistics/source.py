"""From the columns of a table or of a NetCDF file to a source of statistics."""

from collections.abc import Sequence

import numpy as np

from crestline.core.arrays import Floats, Ints
from crestline.records.common.flags import FAILED, NOT_EVALUATED, SUSPECT
from crestline.records.common.ratios import OVER_HM0
from crestline.records.sources.flag_codes import worst
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.order import warn_of_leaps
from crestline.records.sources.source import StatisticsSource
from crestline.records.sources.statistics._directions import directions_in
from crestline.records.sources.statistics._values import (
    metres_in,
    possible_heights,
    seconds_in,
    unit_of,
)
from crestline.records.sources.statistics.candidates import (
    ANY_DEFINITE,
    STATISTICS,
    Candidate,
    choose,
    definitions_named,
    is_hs,
)
from crestline.tables.findings import Findings, note_unused

_HEIGHTS = ("hs", "hmax")
_MUCH_LACKING = 0.1


def statistics_source(
    format: str,
    candidates: Sequence[Candidate],
    time: Floats,
    lines: Ints,
    options: ReadOptions,
    found: Findings,
) -> StatisticsSource:
    """Choose the columns, convert them, obey their flags, and sort the rows."""
    chosen = {name: choose(name, candidates, options, found) for name in STATISTICS}
    if not chosen["hs"][0]:
        raise found.refusal("has Hs only in a column of its times; check `time_column`")
    hs, used, columns = chosen["hs"][0][0], [], {}
    flags = [hs.flags(True)]
    for name, (sources, why) in chosen.items():
        values = np.full(time.size, np.nan)
        for source in sources:
            own = _converted(name, source, hs, options, found)
            if source is not hs and (flag := source.flags(False)) is not None:
                own = np.where(flag >= FAILED, np.nan, own)
                doubted = np.isnan(values) & (flag == SUSPECT)
                flags.append(np.where(doubted, SUSPECT, NOT_EVALUATED).astype(np.int8))
            # An empty column must not stand in the way of one that has values.
            if (fills := np.isnan(values) & np.isfinite(own)).any():
                reason = "where it has no other value" if name in columns else why
                found.note("statistics_columns", f"{name} is from {source.title}, {reason}.")
                columns[name] = values = np.where(fills, own, values)
                used.append(source)
    if not (timed := np.flatnonzero(np.isfinite(time))).size:
        raise found.refusal("has no row with a time that can be read; set `time_format`")
    if "hs" not in columns or not (columns["hs"][timed] > 0).any():
        raise found.refusal(f"has no height above zero in {hs.title}")

    unused = [c for c in candidates if c not in used]
    directions, of_direction, north = directions_in(unused, columns["hs"], options, found)
    unused = [c for c in unused if c not in of_direction]
    note_unused((c.title for c in unused), found)
    _warn_of_choices(hs, columns, unused, options, found)
    warn_of_leaps(time[timed], lines[timed], found, dated=True)
    rows, flag = timed[np.argsort(time[timed], kind="stable")], worst(flags)
    return StatisticsSource(
        format=format,
        time=time[rows],
        columns={name: values[rows] for name, values in (columns | directions).items()},
        north=north,
        flag=None if flag is None else flag[rows],
        hs_is_named=hs.is_named(ANY_DEFINITE[str(options.hs_definition)]),
        messages=tuple(found.messages),
        damaged_lines=len(found.damaged),
        site=found.site,
    )


def _converted(
    name: str, column: Candidate, hs: Candidate, options: ReadOptions, found: Findings
) -> Floats:
    if name not in _HEIGHTS:
        return seconds_in(column, options, found)
    return possible_heights(name, metres_in(column, unit_of(hs), options, found), found)


def _warn_of_choices(
    hs: Candidate,
    columns: dict[str, Floats],
    unused: Sequence[Candidate],
    options: ReadOptions,
    found: Findings,
) -> None:
    own = str(options.hs_definition)
    if (stated := definitions_named(hs.names)) and own not in stated:
        low, high = sorted(OVER_HM0[key] for key in (own, stated[0]))
        found.warn(
            "hs_definition_doubted",
            f"`hs_definition` is {own}, but the name {hs.title} usually means {stated[0]}; "
            f"the two differ by {high / low - 1:.0%}.",
        )
    for rival in (c for c in unused if any(map(is_hs, c.names))):
        has_value = rival.numbers() > 0
        if (lost := has_value & np.isnan(columns["hs"])).sum() > _MUCH_LACKING * has_value.sum():
            other = [key for key in definitions_named(rival.names) if key != own]
            fix = f"`hs_definition` to {other[0]}" if other else "`statistics_columns.hs`"
            found.warn(
                "hs_in_other_column",
                f"{hs.title} has no value in {lost.sum():,} rows where {rival.title} has one. "
                f"To use that column, set {fix}.",
            )
    if columns.keys() <= set(_HEIGHTS):
        titles = ", ".join(c.title for c in unused[:20])
        advice = f" If one of {titles} is a period, name it under `statistics_columns`."
        found.warn(
            "no_period", f"No period is found, so only Hs can be used.{advice * bool(unused)}"
        )
