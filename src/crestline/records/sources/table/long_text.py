"""Long text files, read quickly and a block at a time.

The general reader still decides everything, on an excerpt: stretches from all through the file, and
every line that is not plain. A recipe for the compiled parser is taken only if it gives the same
times and values on that excerpt. A file that this does not suit is left to the general reader.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import BinaryIO

import numpy as np

from crestline.core.arrays import Bools, Floats, Ints
from crestline.errors import FileError
from crestline.records.common.flags import QARTOD
from crestline.records.sources.channels import Channel, KeepingChannels
from crestline.records.sources.file import RawFile, only_our_errors
from crestline.records.sources.gauge import gauge_for, has_fills
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import Samples, SeriesSource, end_to_end, series_source
from crestline.records.sources.table.series import RawSeries, raw_series
from crestline.records.sources.table.source import holds_statistics
from crestline.records.sources.table.stated import with_stand_in
from crestline.records.sources.table.stations import one_station
from crestline.tables import plain_rows as plain
from crestline.tables.characters import to_utf8
from crestline.tables.delimited import read_table
from crestline.tables.findings import Findings
from crestline.tables.layout import Layout, find_layout
from crestline.tables.names import is_flag, likeliest
from crestline.tables.table import Column, Table

_BLOCK_BYTES = 1 << 20
_HEAD_BYTES = 1 << 18
_STRETCHES, _STRETCH_BYTES = 12, 1 << 13
_EXCERPT_LINES = 3000
_MOST_ODD_LINES = 4000
_NEIGHBOURS = np.arange(-2, 3)
_MOST_ROWS_HELD = 1 << 22
_PROBE_ROWS = 1 << 17
_FEWEST_TO_AGREE = 100
_SAME_TIME, _DAY = 2e-6, 86400
_DATE_ORDERS = ((0, 1, 2), (2, 1, 0), (2, 0, 1))


class _Unsuited(Exception):
    """The file needs the general reader."""


@dataclass(frozen=True)
class _Method:
    """A recipe, the shape of the lines that it suits, and what makes their times UTC."""

    recipe: plain.Recipe
    shape: int
    offset: float

    def read(self, block: bytes) -> tuple[Samples, Bools, Ints]:
        """The samples on the plain lines; which lines those are; and where all lines end."""
        rows = plain.parse_rows(block, self.recipe)
        suits = rows.shape == self.shape
        kept = slice(None) if suits.all() else suits
        flag = None
        if plain.FLAG in self.recipe.roles:
            if not np.isin(rows.flag[kept], QARTOD).all():
                raise _Unsuited
            flag = rows.flag[kept].astype(np.int8)
        return Samples(rows.time[kept] + self.offset, rows.value[kept], flag), suits, rows.end

    def other_column(self, block: bytes, recipe: plain.Recipe) -> Floats:
        """Another column's values on the same lines. NaN where its cell is not plain."""
        rows, own = plain.parse_rows(block, recipe), plain.parse_rows(block, self.recipe)
        return np.where(rows.shape == self.shape, rows.value, np.nan)[own.shape == self.shape]


@dataclass(frozen=True)
class _Surveyed:
    start: int
    size: int
    last_time: float
    held: Samples | None
    has_fills: bool


def read_long_text(file: RawFile, options: ReadOptions) -> SeriesSource | None:
    """The file's series, or None if it needs the general reader, which also words any refusal."""
    if isinstance(options, KeepingChannels):  # The compiled parser reads one column only.
        return None
    try:
        with file.stream() as stream:
            return _read(file, stream, options)
    except (_Unsuited, FileError):
        return None


def _read(file: RawFile, stream: BinaryIO, options: ReadOptions) -> SeriesSource:
    found, head = Findings(file.label), stream.read(_HEAD_BYTES)
    if b"\0" in head or b"\r" in head.replace(b"\r\n", b"")[:-1]:
        raise _Unsuited
    top = to_utf8(head[: head.rfind(b"\n") + 1], options.encoding)
    if (layout := find_layout(top, options.decimal, found)) is None:
        raise _Unsuited
    options = with_stand_in(layout.preamble, options, found)
    start = sum(len(line) + 1 for line in head.split(b"\n", layout.first_line)[:-1])
    excerpt = _stretches(stream, start, file.size)
    method = _learn(excerpt, layout, options, Findings(file.label))[0]

    blocks, excerpt, lines = _survey(stream, start, file.size, method, options.missing_value)
    confirmed, series = _learn(excerpt, layout, options, found, lines + layout.first_line + 1)
    if confirmed != method:
        raise _Unsuited
    odd = series.samples[_unmatched(series.samples, method.read(excerpt)[0])]
    edges = np.array([-np.inf, *(block.last_time for block in blocks[:-1]), np.inf])

    def text_of(number: int) -> bytes:
        with only_our_errors(file.label), file.stream() as again:
            again.seek(blocks[number].start)
            return again.read(blocks[number].size)

    def channel(name: str, number: int) -> Floats:
        return method.other_column(text_of(number), recipes[name])

    def raw(number: int) -> Samples:
        samples = blocks[number].held or method.read(text_of(number))[0]
        named = series.samples.channels.items()
        channels = {name: Channel(own.unit, partial(channel, name, number)) for name, own in named}
        samples = replace(samples, channels=channels)
        extra = odd[(odd.time > edges[number]) & (odd.time <= edges[number + 1])]
        return end_to_end([samples, extra]).by_time() if extra.time.size else samples

    probes = np.unique(np.linspace(0, len(blocks) - 1, 8).astype(int))
    probe = end_to_end([raw(i)[: _PROBE_ROWS // probes.size] for i in probes])
    name, fills = series.column.heading, any(block.has_fills for block in blocks)
    gauge = gauge_for(probe, options, found, name=name, unit=series.unit, fills_elsewhere=fills)
    if np.isnan(gauge.metres(probe.value)).all():
        raise _Unsuited
    names = (gauge.axes.northward, gauge.axes.across) if gauge.axes else ()
    recipes = {name: _recipe_for(name, series, layout, method, excerpt) for name in names}

    def chunks(begin: float, end: float) -> Iterator[Samples]:
        for number in np.flatnonzero((edges[1:] >= begin) & (edges[:-1] < end)).tolist():
            # The whole block, so that what counts as a fill value does not depend on the window.
            samples = gauge.convert(raw(number))
            if (samples := samples.between(begin, end)).time.size:
                yield samples

    return series_source(
        "text", chunks, found, dated=series.dated, quantity=gauge.quantity, compass=gauge.compass
    )


def _stretches(stream: BinaryIO, start: int, size: int) -> bytes:
    """Whole lines from the start of the data to its end."""
    pieces = []
    for place in np.linspace(start, size - _STRETCH_BYTES, _STRETCHES).astype(int):
        stream.seek(place)
        piece = stream.read(_STRETCH_BYTES)
        pieces.append(piece[piece.find(b"\n") + 1 if place > start else 0 : piece.rfind(b"\n") + 1])
    return b"".join(pieces)


def _survey(
    stream: BinaryIO, start: int, size: int, method: _Method, missing_value: float | None
) -> tuple[list[_Surveyed], bytes, Ints]:
    """Parse the whole file. Return its blocks, the excerpt, and the numbers of its lines."""
    blocks: list[_Surveyed] = []
    pieces, numbers, done, odd, latest = [], [], 0, 0, None
    stretch = max(_NEIGHBOURS.size, _EXCERPT_LINES * _BLOCK_BYTES // size // 2)
    # With the day and the month swapped, each midnight would be a leap of a month.
    longest_gap = np.inf if method.recipe.date_order == _DATE_ORDERS[0] else 27 * _DAY
    stream.seek(start)
    while block := stream.read(_BLOCK_BYTES) + stream.readline(_BLOCK_BYTES):
        samples, suits, ends = method.read(block)
        if not block.endswith(b"\n"):  # Perhaps it was cut short: the general reader will tell.
            suits, ends = np.append(suits, False), np.append(ends, len(block))
        steps = np.diff(samples.time, prepend=samples.time[:1] - 1 if latest is None else latest)
        unsuited = np.flatnonzero(~suits)
        odd += unsuited.size
        cut_in_a_line = start + len(block) < size and not block.endswith(b"\n")
        if odd > _MOST_ODD_LINES or cut_in_a_line or ((steps <= 0) | (steps > longest_gap)).any():
            raise _Unsuited
        near = (unsuited[:, None] + _NEIGHBOURS).ravel()
        wanted = np.r_[:stretch, suits.size - stretch : suits.size, near]
        wanted = np.unique(np.clip(wanted, 0, suits.size - 1))
        starts = np.r_[0, ends][wanted]
        pieces += [block[a:b] for a, b in zip(starts.tolist(), ends[wanted].tolist(), strict=True)]
        numbers.append(done + wanted)
        done += suits.size
        if samples.time.size:
            latest = samples.time[-1]
            held = samples if done <= _MOST_ROWS_HELD else None
            blocks.append(
                _Surveyed(start, len(block), latest, held, has_fills(samples.value, missing_value))
            )
        start += len(block)
    return blocks, b"".join(pieces), np.concatenate(numbers)


def _learn(
    excerpt: bytes, layout: Layout, options: ReadOptions, found: Findings, lines: Ints | None = None
) -> tuple[_Method, RawSeries]:
    """Read an excerpt the general way, and find the method that gets the same from it."""
    text = to_utf8(excerpt, options.encoding)
    if text.count(b"\n") != excerpt.count(b"\n"):
        raise _Unsuited
    headless = replace(layout, first_line=0)
    table = read_table(text, headless, found, decimal=options.decimal, lines=lines)
    is_whole = one_station(table, options) is table
    if table.headings_within or holds_statistics(table, options) or not is_whole:
        raise _Unsuited
    series = raw_series(table, options)
    if series.clock is None or series.clock.has_summer_time:
        raise _Unsuited
    # A second gauge that is dead all through the excerpt may be alive elsewhere.
    rivals = [c for c in table.columns if c not in series.clock.columns]
    if options.column is None and len(likeliest([(c.name, c.unit) for c in rivals])) > 1:
        raise _Unsuited
    row = table.lines - 1 if lines is None else np.searchsorted(lines, table.lines)
    ended = row < excerpt.count(b"\n")
    row, time, value = row[ended], series.clock.seconds[ended], series.column.numbers[ended]
    # The lines above the data may give the start of a clock that counts from zero.
    start = series.samples.time[0] - np.nanmin(series.clock.seconds)
    fitting: dict[_Method, int] = {}
    for recipe in _recipes(table, layout, series, options):
        rows = plain.parse_rows(excerpt, recipe)
        shapes, counts = np.unique(rows.shape, return_counts=True)
        shape = int(shapes[counts.argmax()])
        suits = rows.shape[row] == shape
        if not shape or suits.sum() < max(counts.max(), _FEWEST_TO_AGREE):
            continue
        lag = time[suits] - rows.time[row[suits]]
        is_zone = abs(lag[0]) < _DAY or plain.ELAPSED in recipe.roles
        values = rows.value[row[suits]], value[suits]
        if is_zone and np.ptp(lag) < _SAME_TIME and np.allclose(*values, 1e-14, 0, equal_nan=True):
            fitting[_Method(recipe, shape, float(np.round(lag[0] + start, 5)))] = suits.sum()
    if not fitting:
        raise _Unsuited
    method = max(fitting, key=fitting.__getitem__)
    own = method.read(excerpt)[0]
    same = series.samples[~_unmatched(series.samples, own)]
    if same.time.size != own.time.size or not np.all(same.flag == own.flag):
        raise _Unsuited
    return method, series


def _recipes(
    table: Table, layout: Layout, series: RawSeries, options: ReadOptions
) -> Iterator[plain.Recipe]:
    """The ways in which the chosen columns might be read."""
    assert series.clock is not None
    flags = [c for c in table.columns if is_flag(c.name) and options.provider_flags]
    if len(flags) != (series.samples.flag is not None):
        raise _Unsuited
    timing = series.clock.columns
    marks = _decimal_mark(series.column), _decimal_mark(timing[-1])
    ways = [([plain.STAMP] * len(timing), order, 1.0) for order in _DATE_ORDERS]
    if len(timing) > 1:
        with_milli = [*[plain.STAMP] * (len(timing) - 1), plain.MILLI]
        ways += [(with_milli, order, 1.0) for order in _DATE_ORDERS]
    elif timing[0].kind == "number":
        ways = [([plain.ELAPSED], _DATE_ORDERS[0], unit) for unit in (1.0, 1e-3)]
    for clock_roles, order, unit in ways:
        roles = [plain.OTHER] * layout.widest
        given = [*clock_roles, plain.VALUE, *[plain.FLAG for _ in flags]]
        for column, role in zip([*timing, series.column, *flags], given, strict=True):
            for field in layout.fields[column.position - 1]:
                roles[field] = role
        yield plain.Recipe(layout.separator, tuple(roles), *marks, order, unit)


def _recipe_for(
    name: str, series: RawSeries, layout: Layout, method: _Method, excerpt: bytes
) -> plain.Recipe:
    """The method's recipe with this channel as its value, if that reads the excerpt rightly."""
    column = series.channel_columns[name]
    roles = [plain.OTHER if role == plain.VALUE else role for role in method.recipe.roles]
    for field in layout.fields[column.position - 1]:
        roles[field] = plain.VALUE
    mark = _decimal_mark(column) or method.recipe.decimal
    recipe = replace(method.recipe, roles=tuple(roles), decimal=mark)
    same = series.samples[~_unmatched(series.samples, method.read(excerpt)[0])]
    values = method.other_column(excerpt, recipe), same.channels[name].values
    if not np.allclose(*values, 1e-14, 0, equal_nan=True):
        raise _Unsuited
    return recipe


def _decimal_mark(column: Column) -> str:
    """Among whole numbers, a later point may mark thousands, so the general reader decides."""
    counts = {mark: column.text.str.contains(mark, literal=True).sum() for mark in ".,"}
    return max(counts, key=counts.__getitem__) if any(counts.values()) else ""


def _unmatched(samples: Samples, among: Samples) -> Bools:
    """Which samples have no sample at their time in `among`, which is sorted."""
    after = np.searchsorted(among.time, samples.time - 10 * _SAME_TIME)
    return np.abs(among.time.take(after, mode="clip") - samples.time) > 10 * _SAME_TIME
