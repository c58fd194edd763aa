"""What an answer holds beside its words: its numbers with their units, and what it rests on."""

import math
from dataclasses import dataclass
from typing import Any

import xarray as xr


@dataclass(frozen=True, kw_only=True)
class Basis:
    """Each is a phrase that can stand alone. One that does not apply is empty."""

    theory: str = ""
    water_level: str = ""
    current: str = ""
    growth: str = ""
    duration: str = ""
    maximum: str = ""
    """What kind of largest value it is."""
    uncertainty: str = ""
    """What its interval or error covers."""


def quantity(name: str, value: Any, unit: str, **more: Any) -> dict[str, Any]:
    """A number for programs. `more` has its limits or error, and where it holds, such as `z`."""
    more = {key: x for key, given in more.items() if (x := _finite(given)) is not None}
    return {"quantity": name, "value": _finite(value), "unit": unit, **more}


def quantity_in(
    row: xr.Dataset, variable: str, *, name: str = "", unit: str = "", **more: Any
) -> dict[str, Any]:
    """A variable of a selection, with the limits or the error that stand beside it."""
    ends = {"low": "low", "high": "high", "standard_error": "error"}
    more |= {
        key: row[f"{variable}_{end}"] for key, end in ends.items() if f"{variable}_{end}" in row
    }
    return quantity(name or variable, row[variable], unit or row[variable].attrs["units"], **more)


def _finite(value: Any) -> float | None:
    """JSON has no NaN."""
    return float(value) if math.isfinite(value) else None
