"""Which north a source's directions count from, and the turn from there to true north."""

from collections.abc import Iterable
from typing import Literal

from crestline.records.sources.options import ReadOptions
from crestline.tables.findings import Findings

North = Literal["true", "magnetic", "unstated", "mixed", ""]
"""Empty where there are no directions."""


def to_true_north(stated: North, options: ReadOptions, found: Findings) -> tuple[float, North]:
    """The degrees to add to a file's directions, and the north that they then count from."""
    if options.declination is None:
        if stated == "magnetic":
            text = "Directions are from magnetic north. For true north, set `declination`."
            found.note("magnetic_north", text)
        elif stated == "unstated":
            found.note(
                "north_unstated",
                "The file does not say which north it uses. If it is magnetic, set `declination`; "
                "if it is true, set that to 0.",
            )
        return 0.0, stated
    if stated == "true":
        if options.declination:
            text = "Its directions are from true north already, so `declination` is not applied."
            found.note("declination_unused", text)
        return 0.0, stated
    text = f"Directions are turned by {options.declination:g}° to true north (declination)."
    found.note("declination", text)
    return options.declination, "true"


def common_north(norths: Iterable[North]) -> North:
    distinct = set(norths) - {""}
    if len(distinct) > 1:
        return "mixed" if distinct & {"magnetic", "mixed"} else "unstated"
    return distinct.pop() if distinct else ""
