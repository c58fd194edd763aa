"""Numbers as people read them, which remember their values for a table's CSV file."""

import math
import re
from collections.abc import Sequence
from typing import Any, Self

import xarray as xr

_PLAIN_NUMBER = re.compile(r"[-+]\d+(\.\d+)?(e[-+]\d+)?|[-+]?\d{1,3}(,\d{3})+")


class Cell(str):
    """Text that stands for numbers: a value, and perhaps its `low` and `high` or its `error`."""

    value: float
    more: dict[str, float]

    def __new__(cls, text: str, value: Any = math.nan, **more: Any) -> Self:
        cell = super().__new__(cls, text)
        cell.value, cell.more = float(value), {key: float(x) for key, x in more.items()}
        return cell


def number(value: Any, style: str = ".3g") -> str:
    """A number for a table: a dash where there is none, and never "-0" or "1.2e+03"."""
    value = float(value)
    if math.isnan(value):
        return Cell("–")
    text = format(value, style)
    if style.endswith("g"):
        if 100 <= abs(float(text)) < 1e9 and ("e" in text or abs(float(text)) >= 1000):
            text = f"{float(text):,.0f}"
        elif style.startswith(".") and "e" not in text:
            text = format(value, f"#{style}").rstrip(".")  # 1.90 stands beside 2.81.
    return Cell(text if text.strip("+-0.%") else format(0.0, style.lstrip("+")), value)


def last_place(error: float) -> int:
    """The decimal place of an error's last sound digit: its first, or its second after 1 or 2."""
    digits, exponent = f"{error:.1e}".split("e")
    return (float(digits) < 3) - int(exponent)


def supported(style: str, error: float) -> str:
    """A fixed style, cut to the decimals that this uncertainty supports."""
    fixed = re.fullmatch(r"(.*)\.(\d+)([f%])", style)
    if not fixed or not 0 < error < math.inf:
        return style
    place = last_place(error * (100 if fixed[3] == "%" else 1))
    least = int(fixed[3] == "f")  # Whole metres could round a design height down by half of one.
    return f"{fixed[1]}.{min(int(fixed[2]), max(place, least))}{fixed[3]}"


def beside_error(value: Any, error: Any, size: Any = None) -> str:
    """A value, rounded as `with_error` rounds one of this `size` that has this error."""
    value, error, size = float(value), float(error), abs(float(value if size is None else size))
    if not (0 < error < math.inf and 0 < size < math.inf and math.isfinite(value)):
        return number(value, ".4g")
    # A small error does not make five digits worth reading.
    first = -math.floor(math.log10(error))
    place = max(min(last_place(error), 3 - math.floor(math.log10(size))), first)
    text = number(round(value, place), f",.{max(place, 0)}f") if place < 6 else number(value)
    return Cell(text, value)


def with_interval(dataset: xr.Dataset, name: str, style: str = ".3f") -> str:
    """A value, with the limits `name_low` and `name_high` if it has them.

    It has the decimals of `style`, or fewer if the interval is too wide for those.
    """
    values = [dataset[name + end] for end in ("", "_low", "_high")]
    style = supported(style, float(values[2] - values[1]) / 2)
    value, low, high = (number(x, style) for x in values)
    text = value if low == "–" else f"{value} ({low} to {high})"
    return Cell(text, values[0], low=values[1], high=values[2])


def with_error(value: Any, error: Any, style: str = "") -> str:
    """Both end on the last digit that the error supports."""
    value, error = float(value), float(error)
    if style := supported(style, error):
        texts = number(value, style), number(error, style.lstrip("+"))
    else:
        texts = beside_error(value, error), beside_error(error, error, value or error)
    return Cell(" ± ".join(texts), value, error=error)


def unrounded(
    header: Sequence[str], rows: Sequence[Sequence[str]]
) -> tuple[list[str], list[list[object]]]:
    """The table with numbers as numbers, and with a column for each limit and error."""
    names: list[str] = []
    columns: list[list[object]] = []
    for heading, *cells in zip(header, *rows, strict=True):
        names.append(heading)
        columns.append([_value(cell) for cell in cells])
        more = [cell.more if isinstance(cell, Cell) else {} for cell in cells]
        for key in dict.fromkeys(key for each in more for key in each):
            names.append(f"{heading}, {key}")
            columns.append([each.get(key, math.nan) for each in more])
    return names, [list(row) for row in zip(*columns, strict=True)]


def _value(cell: str) -> object:
    if isinstance(cell, Cell):
        return cell.value
    # As text, a negative number would be quoted against being read as a formula.
    return float(cell.replace(",", "")) if _PLAIN_NUMBER.fullmatch(cell) else cell
