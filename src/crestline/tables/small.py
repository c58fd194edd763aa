"""Small tables, in which every row counts, so that a damaged one is refused by its line number.

They may have only two rows, too few to tell a layout by. So the caller says which quantities it
expects, and the line that names them fixes the layout. Without one, a row is a pair of numbers.
"""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from crestline.core.files import PathLike
from crestline.errors import FileError
from crestline.tables._headings import find_headings, heading_cells, is_unit_row
from crestline.tables.cells import (
    BLANKS,
    COMMENT_MARKS,
    SHEET_ERROR,
    Kind,
    is_blank,
    is_comment,
    number_in,
    split,
)
from crestline.tables.characters import plain, text_in
from crestline.tables.findings import Findings
from crestline.tables.layout import stated_layout
from crestline.tables.names import UNIT_WORDS, Heading, is_flag, names_in, split_unit, words_of
from crestline.tables.table import Column, Table, table_of
from crestline.tables.units import foreign_unit_in

_MOST_BYTES = 100_000_000
_MOST_LINES = 1_000_000
_LONGEST_LINE = 10_000
_MOST_ABOVE = 1000
_SEPARATORS = ("\t", ";", "|", ",", BLANKS)
_CONTENT = re.compile(rf"(?:{SHEET_ERROR}(?=[,;\t]| +[-+.]?\d)|[^{COMMENT_MARKS}])*")
"""A line up to its comment, which a cell such as #N/A does not start."""
_RULER = re.compile(r"[\s|+=_-]{4,}|```\w*")
_RATIO = re.compile(r"[a-z]\s*/\s*([hd]|[a-z]_?(0|max|ref|p))", re.I)
_PAIR: tuple[Kind, ...] = ("number", "number")


class Quantity(NamedTuple):
    """What a column holds, and patterns for the names, best first, and the units that say so."""

    words: str
    names: Sequence[str]
    units: str = "(?!)"

    def rank(self, heading: str, unit: str | None = None) -> int | None:
        """How well the heading says so: 0 is best. None if it does not."""
        names = [re.sub(r"[\s_]+", " ", name) for name in names_in(heading)]
        for rank, pattern in enumerate(self.names):
            if any(re.fullmatch(pattern, name, re.I) for name in names):
                return rank
        ending = rf"(?:^|[\s_,])(?:{self.units})$"
        is_in_unit = re.search(ending, unit or split_unit(heading)[1] or heading, re.I)
        return len(self.names) if is_in_unit else None

    def column_in(self, table: Table) -> Column | None:
        ranks = {c: x for c in table.columns if (x := self.rank(c.heading, c.unit)) is not None}
        best = [column for column, rank in ranks.items() if rank == min(ranks.values())]
        if len(best) > 1:
            raise table.found.refusal(
                f"has several columns for {self.words} ({', '.join(c.title for c in best)}); "
                "keep one, or rename the others"
            )
        return next(iter(best), None)


def read_pairs(
    path: PathLike,
    first: Quantity,
    second: Quantity,
    is_title: Callable[[str], bool],
    encoding: str | None = None,
) -> Table:
    """Two columns of numbers: by their headings, or else the only two, in this order.

    `is_title` tells a line that may stand above the rows from a damaged row.
    """
    found, lines = Findings(str(path)), [plain(line) for line in lines_of(path, encoding)]
    table = _under_heading(lines, [first, second], 2, found, is_pairs=True)
    if table is None:
        table = _bare_pairs(lines, first, second, is_title, found)
        (is_first, is_second), (other_first, other_second) = (
            [q.rank(c.heading, c.unit) is not None for q in (first, second)] for c in table.columns
        )
        if (is_second or other_first) and not (is_first or other_second):
            table.columns.reverse()
    else:
        _refuse_flags(table)
        table.columns = [column for q in (first, second) if (column := q.column_in(table))]
        for row, cells in enumerate(zip(*(column.given for column in table.columns), strict=True)):
            if not all(map(is_number, cells)):
                raise _damaged(table.lines[row], lines[table.lines[row] - 1], first, second, found)
    for column in (c for c in table.columns if not c.unit and _RATIO.fullmatch(c.name)):
        raise found.refusal(f"has a ratio in column {column.title}; give the values with a unit")
    for line in table.lines[~np.isfinite(sum(c.numbers for c in table.columns))][:1]:
        raise found.refusal(f"line {line} is not finite; remove it or give its value")
    if {",", "."} <= set("".join(cell for column in table.columns for cell in column.given)):
        raise found.refusal("has both points and commas in its numbers; use one decimal mark")
    return table


def read_headed(
    path: PathLike, quantities: Sequence[Quantity], encoding: str | None = None
) -> Table | None:
    """The table under the line that names most of the quantities. Only whole lines are comments."""
    lines, found = lines_of(path, encoding), Findings(str(path))
    if table := _under_heading(lines, quantities, 1, found, is_pairs=False):
        _refuse_flags(table)
    return table


def _refuse_flags(table: Table) -> None:
    for column in (c for c in table.columns if is_flag(c.name) and len(set(c.given)) > 1):
        raise table.found.refusal(
            f"has flags that differ in column {column.title}, and every row would be used; "
            "remove the bad rows, and then that column"
        )


def refuse_unit_elsewhere(
    table: Table, unclear: Sequence[Column], example: str, other_units: str = "(?!)"
) -> None:
    """Refuse the table if a column has no unit of its own, and metres may be wrong for it."""
    above = " ".join([*table.preamble, *(column.heading for column in unclear)])
    for where, words in (("heading", above), ("column of units", " ".join(table.listed_units))):
        if unclear and (unit := foreign_unit_in(words, other_units)):
            raise table.found.refusal(
                f"its {where} says {unit!r}; head each column with its unit, as in {example}"
            )


def is_number(cell: str) -> bool:
    """Whether it is a number in full, be that NaN."""
    return (
        not (cell.endswith(",") or math.isnan(number_in(cell)))
        or cell.lower().lstrip("+-") == "nan"
    )


def _content(line: str) -> str:
    return str(_CONTENT.findall(line)[0])


def lines_of(path: PathLike, encoding: str | None) -> list[str]:
    """All the lines, unless the file is too large to be a small table."""
    fix = "check that it is the right file, and thin it or split it"
    try:
        if (size := Path(path).stat().st_size) > _MOST_BYTES:
            raise FileError(
                path, f"its {size:,} bytes are over the limit of {_MOST_BYTES:,}; {fix}"
            )
        data = Path(path).read_bytes()
    except OSError as error:
        raise FileError(path, f"cannot be read ({error.strerror}); check the path") from error
    if data.startswith((b"PK\3\4", b"\x1f\x8b", b"\xd0\xcf\x11\xe0")):
        raise FileError(path, "is a workbook or is packed; save the table as CSV")
    text = text_in(data, encoding)
    if (count := max(text.count("\n"), text.count("\r"))) > _MOST_LINES:
        raise FileError(path, f"its {count:,} lines are over the limit of {_MOST_LINES:,}; {fix}")
    lines = text.splitlines()
    for number, line in enumerate(lines, start=1):
        if len(line) > _LONGEST_LINE:
            raise FileError(
                path,
                f"the {len(line):,} characters of line {number} are over the limit of "
                f"{_LONGEST_LINE:,}; give a table of text, with a row to a line",
            )
    return lines


def _under_heading(
    lines: list[str],
    quantities: Sequence[Quantity],
    fewest: int,
    found: Findings,
    *,
    is_pairs: bool,
) -> Table | None:
    """With `is_pairs`, only a table of more than two columns, whose rows may end in a comment."""

    def content(line: str) -> str:
        if is_pairs:
            return _content(line)
        return "" if line.lstrip().startswith("#") and is_comment(line) else line

    filled = {n: x for n, line in enumerate(lines, 1) if not is_blank(x := content(line))}
    filled = {n: line for n, line in filled.items() if not _RULER.fullmatch(line)}
    best: tuple[int, int, str, list[str]] = (fewest - 1, 0, "", [])
    for number, line in enumerate(lines[:_MOST_ABOVE], 1):
        if best[1] and number in filled and any(map(is_number, split(line, best[2]))):
            break
        below = next((filled[n] for n in range(number + 1, number + 9) if n in filled), "")
        for separator, names in _as_headings(line, below, is_sure=number in filled):
            named = (any(q.rank(name) is not None for name in names) for q in quantities)
            if (count := sum(named)) > best[0] or (
                count == best[0] and 0 < best[1] < number in filled
            ):
                best = count, number, separator, names
    _, start, separator, names = best
    if not start or (is_pairs and len(names) <= 2):
        return None

    headings: list[Heading] = [(name, split_unit(name)[1]) for name in names]
    rows: dict[int, list[str]] = {}
    for number, line in ((n, line) for n, line in filled.items() if n > start):
        cells = _cells(line, separator, len(names))
        if not rows and set(cells) <= {"", "-"}:  # Units, where there are none.
            continue
        if not rows and not any(map(is_number, cells)) and is_unit_row(cells):
            units = [split_unit(f"({cell.strip('()[] ')})")[1] for cell in cells]
            each = zip(headings, [*units, *[None] * len(names)], strict=False)
            headings = [(name, own or unit) for (name, own), unit in each]
        elif len(cells) != len(names):
            raise found.refusal(
                f"line {number} has {len(cells)} cells for {len(names)} columns; fix it"
            )
        elif cells != names:
            rows[number] = cells
    above = tuple(line for line in lines[: start - 1] if line.strip())
    of_units = [i for i, name in enumerate(names) if words_of(name) & UNIT_WORDS]
    listed = tuple(dict.fromkeys(row[i] for i in of_units for row in rows.values()))
    return replace(_table(separator, headings, rows, found), preamble=above, listed_units=listed)


def _as_headings(line: str, below: str, *, is_sure: bool) -> Iterator[tuple[str, list[str]]]:
    """The ways to read a line as headings. A comment is one only if it fits the row below."""
    line = line.strip(" ").lstrip(COMMENT_MARKS + " ")
    for separator in (mark for mark in _SEPARATORS if mark in line or mark == BLANKS):
        names = _cells(line, separator, 0)
        width = len(_cells(below, separator, len(names)))
        if separator == BLANKS and 0 < width < len(names):  # Blanks also part a name and its unit.
            names = (
                heading_cells(line, BLANKS, tuple(range(i, i + 1) for i in range(width))) or names
            )
        fits = len(names) == width
        if not any(map(is_number, names)) and (
            fits or (is_sure and separator != BLANKS) or not below
        ):
            yield separator, names


def _cells(line: str, separator: str, width: int) -> list[str]:
    """Without the empty cells that trail beyond the width."""
    if line.count('"') == 2 and line.strip()[0] == '"' == line.strip()[-1]:
        line = line.replace('"', "")  # A spreadsheet took the whole line for one cell.
    cells = split(line, separator)
    while len(cells) > max(width, 1) and not cells[-1]:
        cells.pop()
    return cells


def _bare_pairs(
    lines: list[str],
    first: Quantity,
    second: Quantity,
    is_title: Callable[[str], bool],
    found: Findings,
) -> Table:
    contents = {n: _content(line).strip() for n, line in enumerate(lines, 1)}
    contents = {n: x for n, x in contents.items() if not (is_blank(x) or _RULER.fullmatch(x))}
    rows = {n: row for n, content in contents.items() if (row := _pair_in(content))}
    start = min(rows, default=len(lines) + 1)
    titles = [n for n in contents if n < start]
    again = {contents[n] for n in titles}  # Files that were joined repeat their headings.
    damaged = [n for n in contents if n not in rows and n > start and contents[n] not in again]
    damaged += [n for n in titles if not is_title(contents[n])]
    if titles and _is_half_a_row([contents[n] for n in titles], first, second):
        damaged.append(titles[-1])
    if any(mark != "," and "," in "".join(cells) for mark, cells in rows.values()):
        # Among decimal commas, "-5,5" is one number, and no pair.
        damaged += [n for n in rows if is_number(contents[n])]
    if damaged:
        raise _damaged(min(damaged), contents[min(damaged)], first, second, found)

    above = [line for line in lines[: start - 1] if not (is_blank(line) or _RULER.fullmatch(line))]
    separator, fields = rows[start][0] if rows else BLANKS, (range(1), range(1, 2))
    bare = [line.rstrip(",;|\t ") for line in above]
    headings, used = find_headings(bare, separator, fields, _PAIR, found, numbered=False)
    if len(headings) != 2:
        headings, used = [("", None)] * 2, []
    table = _table(separator, headings, {n: cells for n, (_, cells) in rows.items()}, found)
    return replace(
        table, preamble=tuple(x for x, b in zip(above, bare, strict=True) if b not in used)
    )


def _damaged(
    number: int, line: str, first: Quantity, second: Quantity, found: Findings
) -> FileError:
    return found.refusal(
        f"line {number} ({line.strip()[:60]!r}) is not {first.words} and {second.words}; give a "
        "number for each, start comments with #, and put headings over more than two columns"
    )


def _splits(line: str) -> Iterator[tuple[str, list[str]]]:
    """The ways to part a line into two cells. Typed lines need not all have one separator."""
    # A spreadsheet that took the whole line for one cell has put it in quotes.
    for spelling, separator in product((line, line.replace('"', "")), (";", "|", ",", BLANKS)):
        if len(cells := split(spelling.rstrip(",;|"), separator)) == 2:
            yield separator, cells


def _pair_in(line: str) -> tuple[str, list[str]] | None:
    return next(
        ((mark, cells) for mark, cells in _splits(line) if all(map(is_number, cells))), None
    )


def _is_half_a_row(titles: list[str], *quantities: Quantity) -> bool:
    """Whether the last of these lines is like `surface 1.25`, and not like `Site 7`."""
    *earlier, last = titles
    headed = any(
        all(any(quantity.rank(cell) is not None for cell in cells) for quantity in quantities)
        for line in earlier
        for _, cells in _splits(line)
    )
    numbers = [cell for _, cells in _splits(last) for cell in cells if is_number(cell)]
    if re.search("[:=]", last):
        return False
    return any(headed or last.startswith("#") or re.search("[.,]", cell) for cell in numbers)


def _table(
    separator: str, headings: Sequence[Heading], rows: Mapping[int, list[str]], found: Findings
) -> Table:
    cells = ([row[i] for row in rows.values()] for i in range(len(headings)))
    return table_of(stated_layout(separator, headings), cells, np.array(list(rows), int), found)
