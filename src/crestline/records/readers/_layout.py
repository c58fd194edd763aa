"""The layout of delimited text, told from its first lines: separator, headings and columns."""

import csv
import re
from collections import Counter
from dataclasses import dataclass

from crestline.records.readers._cells import Kind, is_stamp, kind_of
from crestline.records.readers._file import Findings, NotWaveData
from crestline.records.readers._names import split_unit
from crestline.records.readers._units import known_unit, time_scale

BLANKS, NO_SEPARATOR = " ", "\x1f"
COMMENT_MARKS = "#%!"
_SAMPLE_BYTES = 1 << 18
_SAMPLE_LINES = 1000


@dataclass(frozen=True, kw_only=True)
class Layout:
    separator: str
    first_line: int
    """The number of lines before the data."""
    fields: tuple[range, ...]
    """Each column's fields: one, except where blanks or a comma split a time."""
    kinds: tuple[Kind, ...]
    names: tuple[str, ...]
    units: tuple[str | None, ...]
    preamble: tuple[str, ...] = ()
    """The lines above the data, other than the names and units."""
    heading: str = ""
    above: tuple[str, ...] = ()
    """All the lines above the data."""
    widest: int
    """The most fields that a sound line has."""


def split(line: str, separator: str) -> list[str]:
    if '"' in line or "'" in line:
        quote = '"' if '"' in line or not line.lstrip().startswith("'") else "'"
        line = line.replace("\t", " ").strip() if separator == BLANKS else line
        reader = csv.reader([line], delimiter=separator, quotechar=quote, skipinitialspace=True)
        return [cell.strip() for cell in next(reader)] or [""]
    return line.split() if separator == BLANKS else [cell.strip() for cell in line.split(separator)]


def is_blank(line: str) -> bool:
    return not line.strip(' \t,;|"')


def find_layout(text: bytes, decimal: str | None, found: Findings) -> Layout:
    lines = text[:_SAMPLE_BYTES].decode(errors="replace").split("\n", _SAMPLE_LINES)
    lines = [line[:20_000].replace("\0", "") for line in lines]
    if len(lines) > _SAMPLE_LINES or len(text) > _SAMPLE_BYTES:
        lines.pop()
    numeric = [line for line in lines if _is_numeric(line)]
    filled = [line for line in lines if not is_blank(line)]
    if not filled:
        raise found.refusal("is empty; copy it again, or leave it out of `files`")
    if not numeric and len(filled) <= 2 and re.search(r"\w[,;\t]\S", filled[0]):
        raise found.refusal("has a heading but no rows of numbers; leave it out of `files`")
    prose = sum(not _is_numeric(line) and len(line.split()) > 3 for line in filled)
    if not numeric or (len(numeric) < 20 and prose > 3 * len(numeric) + 2):
        raise NotWaveData(found.label, "is text with no table of numbers in it")
    # Past any numbers in a long preamble, but before any later change of columns.
    body = numeric[min(len(numeric) // 4, 40) :][:60]
    separator = _separator(body, lines[: lines.index(body[0])], decimal)
    rows = [split(line, separator) for line in body]
    width = Counter(map(len, rows)).most_common(1)[0][0]
    rows = [row for row in rows if len(row) == width]
    fields = _fields(rows[len(rows) // 2], separator)
    kinds = tuple(_usual_kind([_cell(row, part) for row in rows]) for part in fields)

    def fits(line: str) -> bool:
        row = split(line, separator)
        cells = [kind_of(_cell(row, part)) for part in fields]
        pairs = [pair for pair in zip(cells, kinds, strict=True) if pair[1] in ("number", "stamp")]
        return (
            line.lstrip()[:1] not in COMMENT_MARKS
            and all(cell in (kind, "missing") for cell, kind in pairs)
            and (len(row) >= width or all(cell == kind for cell, kind in pairs))
            and (any(cell == kind for cell, kind in pairs) or "nan" in line.lower())
        )

    first = next((i for i, line in enumerate(lines) if fits(line)), None)
    if first is None:
        raise NotWaveData(found.label, "is text with no table of numbers in it")
    if _numbers_the_columns(split(lines[first], separator), rows):
        lines[first], first = "", first + 1
    # Damaged lines at the top of the data are data still.
    while first and _is_damaged_row(lines[first - 1], separator):
        first -= 1
    above = [line for line in lines[:first] if not is_blank(line)]
    names, units, used = _headings(above, separator, fields, kinds, found)
    if len(names) > len(fields):
        fields += tuple(range(i, i + 1) for i in range(width, width + len(names) - len(fields)))
    return Layout(
        separator=separator,
        first_line=first,
        fields=fields,
        kinds=tuple(kinds[i] if i < len(kinds) else "missing" for i in range(len(fields))),
        names=tuple(names),
        units=tuple(units),
        preamble=tuple(line for line in above if line not in used),
        heading=used[0] if used else "",
        above=tuple(above),
        widest=fields[-1].stop,
    )


def _is_numeric(line: str) -> bool:
    """Whether a line could be data: it is no comment, and it has numbers among few words."""
    if line.lstrip()[:1] in COMMENT_MARKS or not re.search(r"\d", line):
        return False
    cells = [cell.strip(" \"'") for cell in re.split(r"[,;|\t]", line, maxsplit=12)[:12]]
    cells = cells if len(cells) > 1 else line.replace('"', "").split()[:12]
    count = Counter(map(kind_of, cells))
    numbers = count["number"] + count["stamp"] + count["junk"]
    return bool(numbers) and (numbers > count["text"] or (numbers > 1 and count["text"] < 6))


def _separator(body: list[str], above: list[str], decimal: str | None) -> str:
    bare = [re.sub(r'"[^"]*"', "q", line) for line in body]
    for mark in ";|\t":
        if sum(mark in line.strip(" ") for line in bare) > len(bare) / 2:
            if mark != "\t":
                return mark
            # Tabs may be padding beside commas or blanks.
            cells = [cell for line in body for cell in split(line, mark)]
            tidy = sum(kind_of(cell) == "junk" for cell in cells) < len(body) / 2
            if tidy and len({line.count(mark) for line in bare}) < 3:
                return mark
    if sum("," in line for line in bare) <= len(bare) / 2:
        return BLANKS

    def junk(mark: str) -> int:
        return sum(kind_of(cell) == "junk" for line in body for cell in split(line, mark))

    if junk(",") > junk(BLANKS) + len(body) / 2:
        return BLANKS
    if all(re.fullmatch(r"\s*[+-]?\d*(,\d+)?([eE][+-]?\d+)?\s*", line) for line in bare):
        heading = next((line for line in reversed(above) if re.search("[a-zA-Z]", line)), None)
        fraction = any(re.search(r",0\d|-0,|,\d+[eE]", line) for line in bare)
        if decimal == "," or (decimal is None and (fraction or "," not in (heading or ","))):
            return BLANKS
    return ","


def _fields(row: list[str], separator: str) -> tuple[range, ...]:
    fields, first = [], 0
    while first < len(row):
        ends = range(min(len(row), first + 7), first + 1, -1) if first < 20 else ()
        # In delimited text the date and the clock have a heading each, and are joined later.
        stamps = (e for e in ends if separator == BLANKS and _is_split_stamp(row[first:e]))
        end = next(stamps, first + 1)
        fields.append(range(first, end))
        first = end
    return tuple(fields)


def _is_split_stamp(cells: list[str]) -> bool:
    # Six digits or -0100 after a date are likelier a value than a clock or a zone.
    zone = re.fullmatch(r"[+-](0\d|1[0-4])[03]0", cells[-1])
    return is_stamp(" ".join(cells)) and (kind_of(cells[-1]) != "number" or bool(zone))


def _cell(row: list[str], part: range) -> str:
    return " ".join(row[part.start : part.stop])


def _usual_kind(cells: list[str]) -> Kind:
    kinds = Counter(kind for kind in map(kind_of, cells) if kind != "missing")
    return kinds.most_common(1)[0][0] if kinds else "missing"


def _numbers_the_columns(row: list[str], rows: list[list[str]]) -> bool:
    """Whether this is the heading 0,1,2 that pandas gives to unnamed columns."""
    row = row[1:] if row[:1] == [""] else row
    counting = len(row) > 1 and row == [str(i) for i in range(len(row))]
    return counting and sum(not r[-1].lstrip("-").isdigit() for r in rows) > len(rows) / 2


def _is_damaged_row(line: str, separator: str) -> bool:
    kinds = [kind_of(cell) for cell in split(line, separator)]
    return len(kinds) > 1 and "text" not in kinds and kinds[0] in ("number", "stamp")


def _headings(
    above: list[str],
    separator: str,
    fields: tuple[range, ...],
    kinds: tuple[Kind, ...],
    found: Findings,
) -> tuple[list[str], list[str | None], list[str]]:
    """The columns' names and units, and the lines that gave them."""
    count = max((i + 1 for i, kind in enumerate(kinds) if kind != "missing"), default=1)
    names: list[str] = []
    stated: list[str] = []
    used: list[str] = []
    for line in reversed(above[-5:]):
        cells = _heading_cells(line.strip(" ").lstrip(COMMENT_MARKS + "/"), separator, fields)
        worded = [cell for cell in cells if kind_of(cell) == "text" or cell == "mm"]
        if not worded or all(map(_is_processing, worded)):
            continue
        if not stated and _is_unit_row(cells) and len(cells) <= len(fields) + 1:
            stated, used = [cell.strip("()[] ") for cell in cells], [line]
            continue
        if separator == "," and len(cells) == len(worded) and 1 < len(cells) < count:
            raise found.refusal(
                f"has {len(cells)} headings but {count} fields in a row, as when commas both "
                "separate columns and mark decimals; save it with semicolons or decimal points"
            )
        if len(cells) >= count and not re.search(r"[:=]\s*\S", cells[0] * (count == 1)):
            names, used = cells, [line, *used]
            break
    while len(names) > len(fields) and not names[-1]:
        names.pop()
    names += [""] * (len(fields) - len(names))
    stated += [""] * (len(names) - len(stated))
    pairs = [split_unit(name) for name in names]
    units = [
        own or (None if re.fullmatch(r"[-?\s]*|TS|RN", below) else split_unit(f"({below})")[1])
        for (_, own), below in zip(pairs, stated, strict=False)
    ]
    return names, units, used


def _heading_cells(line: str, separator: str, fields: tuple[range, ...]) -> list[str]:
    if separator != BLANKS:
        return split(line, separator)
    if len(fields) == 1:
        return [line.strip(' "')]
    words = (
        split(line, BLANKS) if '"' in line else re.findall(r"\S+(?:\s+[(\[][^)\]]*[)\]])?", line)
    )
    if _is_unit_row(line.split()):
        words = line.split()
    with_units = re.findall(r"\S.*?[)\]]|\S.*", line)
    spaced = [re.split(rf"\s{{{n},}}|\t", line.strip()) for n in (2, 3, 4)]
    for cells in (words, *spaced, with_units, split(line, ",")):
        if len(cells) == len(fields):
            return cells
    for cells in (words, spaced[0]):
        if len(cells) == fields[-1].stop:
            return [_cell(cells, part) for part in fields]
    return []


def _is_processing(cell: str) -> bool:
    """The fourth line of a Campbell logger's heading."""
    return cell in ("Smp", "Avg", "Max", "Min", "Std", "Tot")


def _is_unit_row(cells: list[str]) -> bool:
    bare = [cell.strip("()[] ") for cell in cells]
    units = [cell for cell in bare if known_unit(cell) and cell != "in"]
    if all(re.fullmatch(r"|[(\[].*[)\]]", cell) for cell in cells):
        return True
    times = [cell for cell in bare if time_scale(cell)]
    named = any(split_unit(cell)[1] for cell in cells if not re.match(r"[(\[]", cell))
    return bool(units or "V" in bare) and not named and len(times) < 3
