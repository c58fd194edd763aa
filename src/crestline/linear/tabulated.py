"""Spectra given as tables: a user's own, or a measured one."""

import math
import re
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats, Ints
from crestline.core.checks import require_choice
from crestline.core.files import PathLike
from crestline.errors import FileError, SettingError
from crestline.linear.spectra import Spectrum
from crestline.tables.cells import is_comment
from crestline.tables.small import Quantity, is_number, read_pairs, refuse_unit_elsewhere
from crestline.tables.table import Column
from crestline.tables.units import METRES

_UNIT_WORDS = {"hz": r"(?<![a-z])(hz|hertz)(?![a-z])", "rad_s": r"(?<![a-z])rad(ians?)?(?![a-z])"}
_WRONG_WORDS = r"(?<![a-z])(period|amplitude|cm|mm|ft)(?![a-z])"
_AREA = re.compile(r"(?<![a-z])(cm|mm|ft)[*^]*[2²]", re.I)
_OTHER_DENSITY = re.compile(
    r"(?i)(?<![a-z])(db|j ?/|in[*^]*2|deg(rees?)?(?![a-z]))|[(\[]c?m([*^]*2)?[)\]]\s*$"
)
"""Decibels, an energy, square inches, a density by direction, or a value for each band."""
_FREQUENCY = Quantity(
    "a frequency", ["f|freq|frequency|w|ω|omega|angular frequency|频率"], r"hz|hertz|rad ?/ ?s"
)
_DENSITY = Quantity(
    "a density",
    [r"[se]|szz|efth?|psd|spectrum|((spectral|variance|energy) )?density|energy|谱密度"],
    r"(c?m|ft)\W*[2²].*",
)
_LARGEST_HM0 = 50.0


@dataclass(frozen=True, kw_only=True, repr=False)
class TabulatedSpectrum(Spectrum):
    """Straight lines between a table's points, at any spacing, and zero beyond its ends.

    Build it with `from_hz` or `from_rad_s`, so that the unit is stated.

    Examples
    --------
    >>> from crestline.linear import TabulatedSpectrum
    >>> spectrum = TabulatedSpectrum.from_hz([0.05, 0.10, 0.15], [0, 20, 0])
    """

    omega_rad_s: tuple[float, ...]
    """Increasing frequencies, in rad/s."""
    density_per_rad_s: tuple[float, ...]
    """S(ω) at each, in m² s/rad."""

    def __post_init__(self) -> None:
        omega, density = _columns(self.omega_rad_s, self.density_per_rad_s)
        for bad, problem in [
            (~np.isfinite(omega + density), "is not finite; remove it or give its value"),
            (omega < 0, "has a negative frequency; give a one-sided spectrum"),
            (density < 0, "has a negative density; remove fill values"),
            (np.diff(omega, prepend=-1) <= 0, "is out of order; frequencies must increase"),
        ]:
            if bad.any():
                raise SettingError("spectrum", f"row {bad.argmax() + 1} of the table {problem}")
        hm0 = 4 * math.sqrt(np.trapezoid(density, omega))
        if not 0 < hm0 <= _LARGEST_HM0:
            raise SettingError(
                "spectrum",
                f"the table has Hm0 = {hm0:.3g} m, which is no sea; give the variance density "
                "in m² per unit of frequency, without fill values",
            )

    @classmethod
    def from_rad_s(cls, omega: ArrayLike, density: ArrayLike) -> Self:
        """From frequencies in rad/s and S(ω) in m² s/rad."""
        omega, density = _columns(omega, density)
        return cls(omega_rad_s=tuple(omega.tolist()), density_per_rad_s=tuple(density.tolist()))

    @classmethod
    def from_hz(cls, frequency_hz: ArrayLike, density: ArrayLike) -> Self:
        """From frequencies in Hz and S(f) in m²/Hz."""
        frequency_hz, density = _columns(frequency_hz, density)
        return cls.from_rad_s(frequency_hz * math.tau, density / math.tau)

    def density(self, omega: ArrayLike, depth: float = math.inf) -> Floats:
        at = np.asarray(omega, dtype=float)
        return np.interp(at, self.omega_rad_s, self.density_per_rad_s, left=0, right=0)

    def peaks(self) -> tuple[float, ...]:
        # The row at zero frequency holds the mean level or a drift, and no wave.
        rows = zip(self.density_per_rad_s, self.omega_rad_s, strict=True)
        return (max(row for row in rows if row[1] > 0)[1],)

    def __repr__(self) -> str:
        omega = self.omega_rad_s
        return f"<TabulatedSpectrum: {len(omega)} rows, {omega[0]:g} to {omega[-1]:g} rad/s>"


def read_spectrum_table(
    path: PathLike, *, frequency_unit: str, encoding: str | None = None
) -> TabulatedSpectrum:
    r"""Read a spectrum from a text file with a column of frequency and one of density.

    Parameters
    ----------
    path
        The file. Its headings say which column is which, and that of the density may give cm², mm²
        or ft². Without headings there must be two columns, with frequency first.
    frequency_unit
        "hz" for Hz and m²/Hz, or "rad_s" for rad/s and m² s/rad.
    encoding
        The text's encoding, if it is not recognised.

    Returns
    -------
    TabulatedSpectrum

    Examples
    --------
    >>> from pathlib import Path
    >>> from crestline.linear import SeaState, read_spectrum_table
    >>> _ = Path("spectrum.csv").write_text("0.05,0\n0.10,20\n0.15,0\n")  # m0 = 1 m²
    >>> spectrum = read_spectrum_table("spectrum.csv", frequency_unit="hz")
    >>> print(f"{SeaState(spectrum=spectrum, depth=50).hm0:.2f} m")
    4.00 m
    """
    require_choice("frequency_unit", str(frequency_unit), _UNIT_WORDS)
    table = read_pairs(path, _FREQUENCY, _DENSITY, _is_title, encoding)
    if not table.lines.size:
        raise FileError(path, "holds no numbers; give two columns, frequency and density")
    frequency, density = table.columns
    own = [f"{column.heading} {column.unit or ''}" for column in table.columns]
    area = _AREA.search(own[1])
    own[1] = _AREA.sub("", own[1])
    # Headings that give the unit overrule a title.
    has_unit = _is_about_units(own[0])
    _check_heading(path, (*([] if has_unit else table.preamble), *own), frequency_unit)
    _check_frequency(frequency, frequency_unit)
    spellings = density.heading, f"({density.unit})"
    if other := next(filter(None, map(_OTHER_DENSITY.search, spellings)), None):
        raise FileError(
            path,
            f"its heading says {other[0]!r}; give the variance density, in m²/Hz or m² s/rad",
        )
    is_stated = area or re.search(r"(?i)(?<![a-z])m[*^]*[2²]", own[1])
    refuse_unit_elsewhere(table, [] if is_stated else [density], "S (cm2/Hz)")
    build = TabulatedSpectrum.from_hz if frequency_unit == "hz" else TabulatedSpectrum.from_rad_s
    try:
        return build(
            frequency.numbers, density.numbers * (METRES[area[1].lower()] ** 2 if area else 1)
        )
    except SettingError as error:
        raise FileError(path, _by_line(error.problem, table.lines)) from error


def _check_frequency(column: Column, frequency_unit: str) -> None:
    unit = column.unit or ""
    if _is_about_units(f"{column.heading} {unit}"):
        return
    is_period = column.name == "T" or re.search(r"[(\[]s(ec)?[)\]]", column.heading)
    if is_period or re.fullmatch(r"(?i)[mk]hz|cp[mh]|1/(m|min|h)", unit):
        raise column.found.refusal(
            f"has {column.title} in place of a frequency in Hz or rad/s; convert both columns"
        )
    if frequency_unit == "hz" and re.fullmatch("(?i)ω|omega|angular.frequency", column.name):
        raise column.found.refusal(
            f"its heading says {column.name!r}, but frequency_unit is 'hz'; correct one of them"
        )


def _by_line(problem: str, lines: Ints) -> str:
    return re.sub(r"^row (\d+) of the table", lambda row: f"line {lines[int(row[1]) - 1]}", problem)


def _columns(frequency: ArrayLike, density: ArrayLike) -> tuple[Floats, Floats]:
    try:
        x: Floats = np.ma.asarray(frequency, dtype=float).filled(np.nan)
        y: Floats = np.ma.asarray(density, dtype=float).filled(np.nan)
    except (TypeError, ValueError) as error:
        raise SettingError("spectrum", f"the table must hold numbers only ({error})") from error
    if x.ndim != 1 or x.shape != y.shape or x.size < 3:
        raise SettingError(
            "spectrum",
            f"the table has {x.size} frequencies and {y.size} densities; "
            "give two columns of equal length, with three rows or more",
        )
    return x, y


def _is_title(line: str) -> bool:
    """Whether the line can be skipped with no risk of losing a damaged row."""
    return _is_about_units(line) or not any(map(is_number, re.split(r'[\s,;"]+', line)))


def _is_about_units(line: str) -> bool:
    return any(re.search(words, line, re.I) for words in (*_UNIT_WORDS.values(), _AREA.pattern))


def _check_heading(path: PathLike, above: tuple[str, ...], frequency_unit: str) -> None:
    heading = ""
    for line in above:
        if not is_comment(line):
            heading += f" {line}"
        elif _is_about_units(line):
            heading = line  # Of the comments, only the last that names a unit heads the columns.
    other = "rad_s" if frequency_unit == "hz" else "hz"
    if found := re.search(_UNIT_WORDS[other], heading, re.I):
        raise FileError(
            path,
            f"its heading says {found[0]!r}, but frequency_unit is {frequency_unit!r}; correct "
            "one of them. The columns must be Hz and m²/Hz, or rad/s and m² s/rad",
        )
    if found := re.search(_WRONG_WORDS, heading, re.I):
        raise FileError(
            path,
            f"its heading says {found[0]!r}; give frequency, and variance density in m² per "
            "unit of frequency, under a heading that says so",
        )
