"""A table with a row for each year, and that year's largest Hs."""

import re

import numpy as np

from crestline.core.files import PathLike
from crestline.errors import FileError
from crestline.records.sources.statistics.candidates import definitions_named
from crestline.tables.names import names_in
from crestline.tables.small import Quantity, read_pairs, refuse_unit_elsewhere
from crestline.tables.units import METRES, known_unit

_YEAR = Quantity("a year", [r"years?|yr|yyyy|年份?|年度|año|ano|année|jahr"])
_HS = r"hs|hsig|hm0|h ?1/?3|h ?1/?10|swh|sig(nificant)? (wave )?height|有效波高"
_HEIGHT = Quantity(
    "a wave height",
    [
        rf"(annual )?(max(imum)? )?({_HS})( max)?",
        r"(annual )?(max(imum)? )?(wave )?height|h|.*波高",
    ],
)
_OTHER_HEIGHT = re.compile(r"(?i)h[ _]?max\b|\d ?%|h[ _]?mean|平均波高")


def read_maxima(path: PathLike, definition: str, encoding: str | None = None) -> dict[int, float]:
    """The heights in m, by year."""
    table = read_pairs(path, _YEAR, _HEIGHT, lambda line: not line[0].isdigit(), encoding)
    year, height = table.columns
    named = definitions_named(names_in(height.heading))
    if _OTHER_HEIGHT.match(height.name) or named not in ([], [definition]):
        raise FileError(
            path,
            f"has the column {height.title}, but `hs_definition` is {definition}. Give each "
            "year's largest significant height, and set the key to its definition",
        )
    refuse_unit_elsewhere(table, [] if height.unit else [height], "Hs (ft)")
    if (scale := METRES.get(known_unit(height.unit or "m") or "")) is None:
        raise FileError(path, f"gives {height.title} in {height.unit!r}; give it in m")
    maxima: dict[int, float] = {}
    for line, when, value in zip(table.lines, year.numbers, height.numbers, strict=True):
        if when % 1 or when < 1:
            raise FileError(
                path, f"line {line}: {when:g} is no year; give the year, then the height"
            )
        if when in maxima:
            raise FileError(path, f"line {line}: {when:g} is there twice; give one height a year")
        maxima[int(when)] = float(np.round(scale * value, 12))
    return maxima
