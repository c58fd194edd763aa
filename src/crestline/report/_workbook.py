"""All of the report's tables in one workbook. Numbers are numbers, and text is never a formula."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink

from crestline.config.config import COVER
from crestline.core.files import replacing

_LONGEST_NAME = 31
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WIDTHS = (9, 70)


class Sheet(NamedTuple):
    name: str
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]


def write_workbook(path: Path, report: Mapping[str, Any], sheets: Sequence[Sheet]) -> None:
    """The first sheet lists the others, so that each of those is a plain table with one header."""
    book, names = Workbook(write_only=True), _names(sheet.name for sheet in sheets)
    book.properties.creator = "crestline"
    contents = book.create_sheet("Contents")
    contents.column_dimensions["A"].width = _LONGEST_NAME + 2
    for key in (key for key in COVER if report.get(key)):
        contents.append([_cell(contents, key.title(), bold=True), _cell(contents, report[key])])
    contents.append([_cell(contents, text, bold=True) for text in ("Sheet", "Holds")])
    for name, sheet in zip(names, sheets, strict=True):
        link = _cell(contents, name)
        link.hyperlink = Hyperlink("", location=f"{quote_sheetname(name)}!A1")
        link.font = Font(color="005A8E", underline="single")
        contents.append([link, _cell(contents, sheet.caption)])
        _fill(book.create_sheet(name), sheet)
    with replacing(path) as partial:
        book.save(partial)


def _names(wanted: Iterable[str]) -> list[str]:
    """Excel wants them short, and different in more than letter case."""
    taken = {"contents": ""}
    for name in wanted:
        if len(name) > _LONGEST_NAME or name.casefold() in taken:
            end = f" ({len(taken)})"
            name = name[: _LONGEST_NAME - len(end)] + end
        taken[name.casefold()] = name
    return list(taken.values())[1:]


def _fill(page: Any, sheet: Sheet) -> None:
    page.freeze_panes = "A2"
    for place, cells in enumerate(zip(sheet.header, *sheet.rows[:100], strict=True), 1):
        longest = max(len(cell) for cell in cells if isinstance(cell, str))
        page.column_dimensions[get_column_letter(place)].width = sorted([*_WIDTHS, longest + 2])[1]
    page.append([_cell(page, heading, bold=True) for heading in sheet.header])
    for row in sheet.rows:
        page.append([_cell(page, value) for value in row])
    page.close()  # Each open sheet holds a file.


def _cell(page: Any, value: Any, *, bold: bool = False) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    if not isinstance(value, str):
        return value
    cell = WriteOnlyCell(page, _NOT_IN_XML.sub("\ufffd", value))
    cell.data_type = "s"
    if value.startswith(("=", "+", "-", "@")):
        cell.quotePrefix = True  # It stays text when the cell is edited too.
    if bold:
        cell.font = Font(bold=True)
    return cell
