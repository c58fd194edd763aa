"""Members from a table, with a row for each."""

import math
import re
from collections.abc import Iterator
from typing import Any

from crestline.core.files import PathLike
from crestline.errors import FileError
from crestline.structures.members import MOST_MEMBERS, FrameMember
from crestline.tables.small import (
    Quantity,
    is_number,
    lines_of,
    read_headed,
    refuse_unit_elsewhere,
)
from crestline.tables.table import Column, Table
from crestline.tables.units import METRES, known_unit

_ENDS = {"1": "1|a|i|start|from|begin", "2": "2|b|j|end|to"}
_DIAMETER = r"(outer |outside )?(diameter|diam|dia)|o?d|外径|直径"


def _at(name: str, end: str) -> str:
    return rf"({name}) ?({_ENDS[end]})|({_ENDS[end]}) ({name})"


_LENGTHS = {
    **{f"{a}{n}": Quantity(f"{a}{n}", [_at(a, n)]) for n in _ENDS for a in "xyz"},
    "diameter": Quantity("the diameter", [f"{_DIAMETER}|{_at(_DIAMETER, '1')}"]),
    "diameter2": Quantity("the diameter at the end", [_at(_DIAMETER, "2")]),
}
_NUMBERS = {
    "cd": Quantity("cd", ["c ?d|drag( coefficient)?"]),
    "cm": Quantity("cm", ["c ?m|inertia( coefficient)?"]),
    "factor": Quantity("the factor", ["factor"]),
}
_NAMES = {
    "name": Quantity(
        "the name",
        [
            "(member ?)?(name|label)|(杆件|构件)?名称",
            r"member|(member ?)?(id|no\.?|number)|杆件|构件|(杆件|构件)?编号",
        ],
    ),
    "start": Quantity("the first joint", [f"start|from|{_at('joint|node', '1')}"]),
    "end": Quantity("the second joint", [f"end|to|{_at('joint|node', '2')}"]),
}
_THOUSANDS = re.compile(r"[-+]?[1-9](\d{0,2},|\.)\d{3}")
_HEADINGS = "x1, y1, z1, x2, y2, z2 and diameter, or start, end and diameter"


def read_members(
    path: PathLike, encoding: str | None = None
) -> tuple[list[tuple[int, FrameMember]], dict[str, Any], list[str]]:
    """Each member with its line; the joints that the table places; and the unused columns."""
    quantities = _LENGTHS | _NUMBERS | _NAMES
    table = read_headed(path, list(quantities.values()), encoding)
    found = {key: x.column_in(table) for key, x in quantities.items()} if table else {}
    columns = {key: column for key, column in found.items() if column is not None}
    places = [key for key in _LENGTHS if key[0] in "xyz"]
    is_placed = any(key in columns for key in places)
    needed = [*(places if is_placed else ["start", "end"]), "diameter"]
    if table is None or (missing := [key for key in needed if key not in columns]):
        lacks = f"has no column {missing[0]}" if table else "is no table of members"
        raise FileError(path, f"{lacks}; head its columns {_HEADINGS}, or give a HydroDyn file")
    if not 0 < table.lines.size <= MOST_MEMBERS:
        raise FileError(path, f"has {table.lines.size:,} members; give from 1 to {MOST_MEMBERS:,}")

    _refuse_rows_as_comments(table, lines_of(path, encoding), sum(x in _LENGTHS for x in needed))
    _refuse_other_meanings(table, columns)
    scales = _scales(table, {key: columns[key] for key in _LENGTHS if key in columns})
    values = {
        key: list(column.given if key in _NAMES else _numbers(table, column, scales.get(key, 1)))
        for key, column in columns.items()
    }
    members, joints = [], dict[str, Any]()
    for row, line in enumerate(table.lines.tolist()):
        given: dict[str, Any] = {k: x[row] for k, x in values.items() if x[row] not in ("", None)}
        for key in (key for key in needed if key not in given):
            raise FileError(path, f"line {line} has no {columns[key].title}; fill it in")
        for key, n in (("start", "1"), ("end", "2")) if is_placed else ():
            point = tuple(given.pop(f"{axis}{n}") for axis in "xyz")
            if key in given and math.dist(joints.setdefault(given[key], point), point) > 1e-3:
                raise FileError(
                    path, f"line {line} puts the joint {given[key]!r} at a second place; correct it"
                )
            given.setdefault(key, point)
        given["diameter"] = given["diameter"], given.pop("diameter2", given["diameter"])
        members.append((line, FrameMember(**given)))
    return members, joints, [c.title for c in table.columns if c not in columns.values()]


def _refuse_rows_as_comments(table: Table, lines: list[str], numbers: int) -> None:
    """A member is often called #1. Its row has at least so many `numbers`."""
    rows = set(table.lines.tolist())
    for number, line in enumerate(lines, 1):
        if number in rows or not line.lstrip().startswith("#") or line in table.preamble:
            continue
        marks = [mark for mark in "\t;|," if mark in lines[table.lines[0] - 1]]
        cells = line.split(marks[0]) if marks else line.replace("#", "").split()
        cells = [cell.strip('" ') for cell in cells]
        fits = len(cells) >= len(table.columns) and (marks or is_number(cells[-1]))
        if fits and sum(map(is_number, cells)) >= numbers:
            raise table.found.refusal(
                f"line {number} starts with #, and may be a comment or a member; remove that line, "
                "or its #"
            )


def _refuse_other_meanings(table: Table, columns: dict[str, Column]) -> None:
    diameter = columns["diameter"]
    if (
        re.search(r"(d|dia|diam|diameter)[ _]?i$", diameter.name, re.I)
        and "diameter2" not in columns
    ):
        raise table.found.refusal(
            f"has {diameter.title}, which may be the inner diameter; head the outer one OD, and "
            "remove any inner one"
        )
    for key in (key for key in _NUMBERS if key in columns):
        if (columns[key].unit or "").strip().lower() not in ("", "-", "1", key):
            raise table.found.refusal(
                f"has {columns[key].title}, which may not be the member's {key}; head it {key} if "
                "it is, or else remove it"
            )


def _scales(table: Table, columns: dict[str, Column]) -> dict[str, float]:
    scales = {}
    for key, column in columns.items():
        if scale := METRES.get(known_unit(column.unit or "") or ""):
            scales[key] = scale
        elif column.unit and column.unit.lower() != column.name.lower():
            raise table.found.refusal(f"gives {column.title} in {column.unit!r}; give m or mm")
    unclear = [column for key, column in columns.items() if key not in scales]
    refuse_unit_elsewhere(table, unclear, "diameter (mm)")
    for kind in ("xyz", "d"):
        alike = {key: column for key, column in columns.items() if key[0] in kind}
        bare = [column for key, column in alike.items() if key not in scales]
        if bare and any(scales.get(key, 1) != 1 for key in alike):
            raise table.found.refusal(
                f"gives no unit for {bare[0].title}, though for its like; add it"
            )
    return scales


def _numbers(table: Table, column: Column, scale: float) -> Iterator[float | None]:
    for line, cell, number in zip(table.lines, column.given, column.numbers.tolist(), strict=True):
        if cell.strip() in ("", "-"):
            yield None
        elif scale <= 0.01 and _THOUSANDS.fullmatch(cell.strip()):
            raise table.found.refusal(
                f"line {line} has {cell!r} for {column.title}, where the mark may be for decimals "
                "or thousands; write it in the form 1200, or 1.2"
            )
        elif is_number(cell) and math.isfinite(number):
            yield round(number * scale, 12)
        else:
            raise table.found.refusal(f"line {line} has {cell!r} for {column.title}; give a number")
