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
_DEFINITE = {
    "hm0": r"hm[0o]",
    "h13": r"h ?1/?3|1/3 ?大?波高|三分之一",
    "h110": r"h ?1/?10|1/10 ?大?波高|十分之一",
}
# With "annual", a "max wave height" is the year's largest. Alone, it is the usual name of Hmax.
_NO_HS = re.compile(
    r"(?i)(?<![a-z])(h ?(max|mean|rms)|individual|single|crest|wind(?! ?(sea|wave))|period|t[pz]"
    r"|level|tide|surge|direction|^mean|^average|^max(imum)?\.? (wave )?height)(?![a-z])"
    r"|\d ?[%％]|平均波高|^最大波高|周期|风速|[潮水]位"
)


def _height(definition: str) -> Quantity:
    """Of several significant heights, the one that is asked for."""
    names = (_DEFINITE[definition], _HS)
    return Quantity(
        "a wave height",
        [
            *(rf"(annual )?(max(imum)? )?({name})( max|波高)?" for name in names),
            r"(annual )?(max(imum)? )?(wave )?height|h|.*波高",
        ],
    )


def read_maxima(path: PathLike, definition: str, encoding: str | None = None) -> dict[int, float]:
    """The heights in m, by year."""
    table = read_pairs(
        path, _YEAR, _height(definition), lambda line: not line[0].isdigit(), encoding
    )
    year, height = table.columns
    words = height.heading.replace("_", " ").strip()
    named = {key for key, pattern in _DEFINITE.items() if re.search(pattern, words, re.I)}
    if _NO_HS.search(words) or {*named, *definitions_named(names_in(height.heading))} - {
        definition
    }:
        raise FileError(
            path,
            f"has the column {height.title}, but `hs_definition` is {definition}. Give each "
            "year's largest significant height under the heading Hs, and set the key to its "
            "definition",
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
