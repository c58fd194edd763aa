"""A table's directions of waves, as where they come from in degrees clockwise from north.

Heights and periods are of use without them, so a doubt here gives a note and no direction.
"""

import re
from collections.abc import Sequence

import numpy as np

from crestline.core.arrays import Floats
from crestline.errors import FileError
from crestline.records.common.flags import FAILED
from crestline.records.sources.north import North, coming_from, common_north, to_true_north
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.statistics.candidates import Candidate, named
from crestline.tables.findings import Findings

# Names are in lower case, with all but letters and digits left out.
_DIR = "dir(ection)?"
_END = "(from|to|towards)?(true|tn|mag|magnetic)?(deg|degrees)?"
_PEAK = (
    rf"((wave)?(peak|dominant)(wave)?{_DIR}|{_DIR}(p|tp1?|peak)|pk?dir|(wave)?dp|pwd|vped|wpdi"
    rf"|dmdp|direcci[oó]ndepico|seasurfacewave(from|to)directionatvariancespectraldensitymaximum)"
)
_MEAN = (
    rf"((wave)?mean(wave)?{_DIR}|{_DIR}(m|mean)|mdir|dm|dmd|vmdr|thq|th1m|direcci[oó]nmedia"
    r"|seasurfacewave(mean)?(from|to)direction)"
)
# NDBC's MWD is the peak's, and ECMWF's the mean. WDIR alone is the wind's.
_EITHER = rf"(mwd|waves?(from|to)?{_DIR}|wvdir|wdir(buoy|hind(cast)?)|主?波向)"
_BARE = rf"({_DIR})"
_OF_ANOTHER_FLOW = re.compile(r"(?i)wind|wspd|gust|curr|speed|^(ws|u10|w10|ff)$|风|流")
_WIND_DIRECTION = rf"wind(from)?{_DIR}(10m?)?(deg)?|wdir|wd|d10|dd|dwi|风向"
_FROM = r"mwd|vmdr|vped|wpdi|wavedp|wdirbuoy.*"
_VARIES = "pdir|thq|pkdir"
"""MET Norway publishes these either way, and in SWAN it is a setting."""
_TRUE = r"mwd|vmdr|vped|wavedp|seasurfacewave.*|.*(true|deg(rees)?t|tn)(north)?"
_MAGNETIC = r".*(mag|magnetic|deg(rees)?mn?)(north)?"
_FEWEST_JUDGED = 20

# These are searched for in `_words`.
_OF_A_PART = re.compile(r"\b(swell|partition|std|sd|spread)")
_ORIGIN = re.compile(r"\b(to|from) (the )?(true |mag\w* |grid |geo\w* )?(north|t?n)\b|\d to \d")
_SAYS = {
    "from": re.compile(r"from"),
    "towards": re.compile(r"\b(to|going)\b|toward|todir|goingto|dir(ection)?to(?!ta|t\b)"),
}
_OTHER_SENSE = re.compile(
    r"cartesian|\bmath|ccw|(anti|counter) ?clock|\b(from|to) (the )?(e|east|x)\b"
)
_MAY_GO = re.compile(r"propagat|travel|oceanograph|heading")
_TEXT_MAY_GO = re.compile(
    rf"^(?!.*\bfrom\b).*(toward|going|\bto\W+dir|direction\W+to\b|{_MAY_GO.pattern})"
    rf"|{_OTHER_SENSE.pattern}"
)
"""In free text, "to" has many uses. So that only raises a doubt."""
_LETTERS: dict[str, North] = {"t": "true", "m": "magnetic"}


def directions_in(
    candidates: Sequence[Candidate], hs: Floats, options: ReadOptions, found: Findings
) -> tuple[dict[str, Floats], list[Candidate], North]:
    """`direction` and `mean_direction`, if there are any; their columns; and their north."""
    wanted = options.statistics_columns.direction
    taken = [x for x in vars(options.statistics_columns).values() if x is not None]
    left = [c for c in candidates if not any(x == c.position or x in c.names for x in taken)]
    if wanted is not None:
        chosen = {"direction": named("direction", wanted, candidates, found)}
    else:
        chosen = _chosen(left, options, found)
    columns: dict[str, Floats] = {}
    norths: list[North] = []
    for name, column in chosen.items():
        degrees = _degrees(column, options, found)
        if degrees is None or not np.isfinite(degrees).any():
            continue
        if (degrees := _coming_from(degrees, column, left, hs, options, found)) is None:
            break
        turn, north = to_true_north(_north_of(column, left), options, found)
        why = "by its name" if wanted is None else "as `statistics_columns.direction` says"
        found.note("statistics_columns", f"{name} is from {column.title}, {why}.")
        columns[name] = (degrees + turn) % 360
        norths.append(north)
    return columns, [chosen[name] for name in columns], common_north(norths)


def _chosen(
    candidates: Sequence[Candidate], options: ReadOptions, found: Findings
) -> dict[str, Candidate]:
    def matching(pattern: str) -> list[Candidate]:
        fitting = (c for c in candidates if c.is_named(pattern + _END) and not _is_other(c))
        whole = (c for c in fitting if not _OF_A_PART.search(_words(c)))
        return [c for c in whole if np.isfinite(_numbers(c, options)).any()]

    means, bare = matching(_MEAN), matching(_BARE)
    best = matching(_PEAK) or matching(_EITHER) or means
    if len(best) > 1 or (not best and bare and (len(bare) > 1 or any(map(_is_other, candidates)))):
        found.note(
            "direction_unread",
            f"It is not clear whether {' or '.join(c.title for c in best or bare)} is the "
            "direction of the waves, so none is read. Name it in `statistics_columns.direction`.",
        )
        return {}
    chosen = {"direction": best or bare, "mean_direction": means}
    return {name: columns[0] for name, columns in chosen.items() if len(columns) == 1}


def _words(column: Candidate) -> str:
    """All its names, in lower case and with single blanks: `wave dir to` for waveDir_to."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", " ; ".join(column.names))
    return re.sub(r"(?:[^\w;]|_)+", " ", spaced.lower().replace("°", " deg "))


def _stated_sense(column: Candidate) -> tuple[str | None, bool]:
    """The convention that its names state, and whether they hint at one that they leave open."""
    words = _ORIGIN.sub(" ", _words(column))
    said = [sense for sense, pattern in _SAYS.items() if pattern.search(words)]
    if len(said) > 1 or _OTHER_SENSE.search(words) or (not said and _MAY_GO.search(words)):
        return None, True
    if not said and _TEXT_MAY_GO.search(_ORIGIN.sub(" ", column.about.lower())):
        return None, True
    return next(iter(said), "from" if column.is_named(_FROM) else None), False


def _is_other(column: Candidate) -> bool:
    return any(_OF_ANOTHER_FLOW.search(name) for name in column.names)


def _numbers(column: Candidate, options: ReadOptions) -> Floats:
    """Without stand-ins. Negative angles are real only in a column that runs from −180° to 180°."""
    try:
        raw = column.numbers()
    except FileError:  # It differs between the levels of a NetCDF file.
        return np.full(1, np.nan)
    raw = np.where((raw == options.missing_value) | (raw < -180) | (raw > 360), np.nan, raw)
    is_signed = np.unique(raw[raw < 0]).size > 2 and not (raw > 180).any()
    is_blank = not (np.abs(raw) > 1e-29).any()  # A buoy with no compass, or MIKE's stand-in.
    return np.where(((raw < 0) & ~np.bool_(is_signed)) | is_blank, np.nan, raw)


def _degrees(column: Candidate, options: ReadOptions, found: Findings) -> Floats | None:
    values, unit = _numbers(column, options), (column.unit or "").lower()
    if (flag := column.flags(False)) is not None:
        values = np.where(flag >= FAILED, np.nan, values)
    if unit.startswith("rad") or column.is_named(".*rad(ians?)?"):
        return np.degrees(np.where(np.abs(values) < 6.3, values, np.nan))
    small = np.isfinite(values).sum() >= _FEWEST_JUDGED and np.nanmax(np.abs(values)) < 6.3
    if (small and not unit) or unit in ("m", "cm", "s", "sec", "m/s", "dbar"):
        found.note(
            "direction_unread",
            f"{column.title} may not be in degrees, so no direction is read. State its unit in "
            "its heading, as (deg) or (rad).",
        )
        return None
    return values


def _coming_from(
    degrees: Floats,
    column: Candidate,
    others: Sequence[Candidate],
    hs: Floats,
    options: ReadOptions,
    found: Findings,
) -> Floats | None:
    stated, hinted = _stated_sense(column)
    convention = options.direction_convention or stated
    turned = coming_from(degrees, convention or "from")
    opposed = _opposes_wind(turned, others, hs, options)
    varies = column.names[0] != "p_dir" and (column.is_named(_VARIES) or column.unit == "degr")
    if convention is None and (opposed or varies or hinted):
        why = (
            "its description leaves that open" if hinted else "files with this name differ in that"
        )
        why = "it is opposite to the wind's" if opposed else why
        found.note(
            "direction_unread",
            f"{column.title} may be where the waves go, since {why}. No direction is read until "
            "you set `direction_convention` to from, towards or cartesian.",
        )
        return None
    if opposed and stated != convention:
        found.warn(
            "direction_opposes_wind",
            f"Read as '{convention}', {column.title} has the highest waves running against the "
            "wind. Check `direction_convention`.",
        )
    if convention is None:
        found.note(
            "direction_assumed",
            "Directions are taken as where waves come from; set `direction_convention` if that "
            "is wrong.",
        )
    elif convention != "from":
        found.note("direction_turned", "Directions are turned to where the waves come from.")
    return turned


def _opposes_wind(
    degrees: Floats, others: Sequence[Candidate], hs: Floats, options: ReadOptions
) -> bool:
    """Whether the highest quarter of the seas mostly run against the table's own wind."""
    wind = next((_numbers(c, options) for c in others if c.is_named(_WIND_DIRECTION)), np.nan)
    along = np.cos(np.radians(degrees - wind))
    known = np.isfinite(along + hs)
    if known.sum() < _FEWEST_JUDGED:
        return False
    return bool(along[known & (hs >= np.quantile(hs[known], 0.75))].mean() < -0.5)


def _north_of(column: Candidate, others: Sequence[Candidate]) -> North:
    # The comma of an unquoted `(deg, TN)` makes a column of its second half.
    rest = [c.names[0] for c in others if c.position == column.position + 1 and "(" in column.title]
    unit = re.sub(r"[\W_]", "", (column.unit or "".join(rest)).lower())
    if letter := re.search(r"\bdeg(?:rees)? ([tm])n?\b", _words(column)):
        return _LETTERS[letter[1]]
    if column.is_named(_MAGNETIC) or re.fullmatch(_MAGNETIC, unit):
        return "magnetic"
    return "true" if column.is_named(_TRUE) or re.fullmatch(_TRUE, unit) else "unstated"
