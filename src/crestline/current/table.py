"""A measured current, from a text file."""

import re

from crestline.core.arrays import Floats
from crestline.core.files import PathLike
from crestline.current.profiles import TabulatedCurrent
from crestline.errors import FileError, SettingError
from crestline.tables.small import Quantity, read_pairs, refuse_unit_elsewhere
from crestline.tables.table import Column
from crestline.tables.units import FOREIGN_SPEEDS, METRES, known_unit, speed_scale

_DEPTH = (
    r"(water |bin |cell )?depth( below (the )?(surface|swl|msl))?|tiefe|profondeur|profundidad"
    r"|水深|深度"
)
_LEVEL = Quantity(
    "a level", ["z", f"level|height|elev[.]?|elevation|{_DEPTH}"], r"c?m|ft|met(er|re)s?"
)
_SPEED = Quantity(
    "a speed",
    [r"current|(current )?(speed|spd|vel[.]?|velocity)|流速", "[uv]"],
    r"[cm]?m ?/ ?s|c?m s-1|kn|kts?|knots?",
)
_STARTS_AS_A_ROW = re.compile(r'[\s,;"]*[-+.]*\d')


def read_current_table(path: PathLike, *, encoding: str | None = None) -> TabulatedCurrent:
    r"""Read a current profile from a text file with a column of levels and one of speeds.

    Parameters
    ----------
    path
        The file. Its headings say which column is which, and may give other units than m and m/s.
        Levels count up from still water, but a column headed `depth` may count downwards. Without
        headings there must be two columns, with the level first.
    encoding
        The text's encoding, if it is not recognised.

    Returns
    -------
    TabulatedCurrent

    Examples
    --------
    >>> from pathlib import Path
    >>> from crestline.current import read_current_table
    >>> _ = Path("adcp.csv").write_text("depth (m),speed (cm/s)\n0,120\n30,20\n")
    >>> sorted(read_current_table("adcp.csv").speed)
    [0.2, 1.2]
    """
    table = read_pairs(
        path, _LEVEL, _SPEED, lambda line: not _STARTS_AS_A_ROW.match(line), encoding
    )
    level, speed = table.columns
    metres, per_second = (
        METRES.get(known_unit(level.unit or "") or ""),
        speed_scale(speed.unit or ""),
    )
    unclear = [c for c, scale in ((level, metres), (speed, per_second)) if not scale]
    refuse_unit_elsewhere(table, unclear, "u (cm/s)", FOREIGN_SPEEDS)
    if re.search(r"(?i)above[ _](the )?(sea[ _]?)?(bed|bottom|floor)", level.heading):
        raise FileError(
            path, f"its {level.title} counts from the bed; subtract the water depth, and head it z"
        )
    z = _scaled(level, metres, "m or ft")
    if re.fullmatch(_DEPTH, level.name.replace("_", " "), re.I) and (z >= 0).all():
        z = 0.0 - z
    try:
        speeds = _scaled(speed, per_second, "m/s, cm/s or knots")
        return TabulatedCurrent(z=tuple(z.tolist()), speed=tuple(speeds.tolist()))
    except SettingError as error:
        raise FileError(path, str(error)) from None


def _scaled(column: Column, scale: float | None, usual: str) -> Floats:
    if scale is None and column.unit and column.unit.lower() != column.name.lower():
        raise column.found.refusal(f"gives {column.title} in {column.unit!r}; give it in {usual}")
    return column.numbers if scale in (None, 1) else (column.numbers * scale).round(12)
