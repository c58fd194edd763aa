"""The names and units of a text table's columns, from the lines above its data."""

import re

from crestline.records.readers._cells import BLANKS, COMMENT_MARKS, Kind, cell_of, kind_of, split
from crestline.records.readers._file import Findings
from crestline.records.readers._names import split_unit
from crestline.records.readers._units import known_unit, time_scale


def find_headings(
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
        worded = [cell for cell in cells if kind_of(cell) == "text"]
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
            return [cell_of(cells, part) for part in fields]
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
