"""The attributes that results carry: CF descriptions, and messages to the user.

Messages live in a dataset's attributes, one to a line, so that they stay with the numbers that
they touch. A warning says that a number may mislead; a note states an assumption.
"""

from __future__ import annotations

import logging
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import xarray as xr

_log = logging.getLogger("crestline")


def described(
    long_name: str, units: str | None = None, standard_name: str | None = None, **more: Any
) -> dict[str, Any]:
    """A variable's CF attributes. Units are spelled for UDUNITS: "m s-1", "N m-1", "1"."""
    given = {"long_name": long_name, "units": units, "standard_name": standard_name, **more}
    return {name: value for name, value in given.items() if value is not None}


def level_attributes() -> dict[str, Any]:
    """The attributes of the coordinate `z`."""
    return described("level above still water", "m", "height", positive="up", axis="Z")


def add_warning(dataset: xr.Dataset, text: str) -> None:
    """Store a warning with the dataset, and log it."""
    if _append(dataset, "warnings", text):
        _log.warning(text)


def add_note(dataset: xr.Dataset, text: str) -> None:
    """Store an assumption with the dataset."""
    _append(dataset, "notes", text)


def warnings_of(dataset: xr.Dataset) -> list[str]:
    return str(dataset.attrs.get("warnings", "")).splitlines()


def notes_of(dataset: xr.Dataset) -> list[str]:
    return str(dataset.attrs.get("notes", "")).splitlines()


def mark_simulated(dataset: xr.Dataset) -> None:
    dataset.attrs["simulated"] = "true"


def is_simulated(dataset: xr.Dataset) -> bool:
    return dataset.attrs.get("simulated") == "true"


def inherit(dataset: xr.Dataset, *parents: xr.Dataset) -> None:
    """Pass on what holds for all that is derived from `parents`: warnings, notes, "simulated"."""
    for parent in parents:
        for text in warnings_of(parent):
            _append(dataset, "warnings", text)
        for text in notes_of(parent):
            _append(dataset, "notes", text)
        if is_simulated(parent):
            mark_simulated(dataset)


def _append(dataset: xr.Dataset, attribute: str, text: str) -> bool:
    line = " ".join(text.splitlines())
    lines = str(dataset.attrs.get(attribute, "")).splitlines()
    if line in lines:
        return False
    dataset.attrs[attribute] = "\n".join([*lines, line])
    return True
