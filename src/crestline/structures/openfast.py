"""Members from the input file of OpenFAST's HydroDyn or SubDyn.

Each table is found by the name after its count. The length of a member's row tells the version.
"""

import math
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from crestline.core.arrays import Floats
from crestline.core.files import PathLike
from crestline.core.messages import Message
from crestline.errors import FileError, SettingError
from crestline.structures.frame import Point, Station, Tube
from crestline.structures.growth import MarineGrowth, TaperedGrowth
from crestline.structures.members import checked_tube

_COUNT = re.compile(r"\s*(\d+)[\s,]+(N\w+)", re.I)
_LOGICAL = re.compile(r"\.?(t|true|f|false)\.?", re.I)
# By the place of a member's PropPot: that of its MCoefMod, and that of its MSecGeom if it has one.
_LAYOUTS = {7: (6, None), 8: (6, None), 10: (8, 5)}


class Imported(NamedTuple):
    tubes: list[tuple[str, Tube]]
    """Each with words that locate it."""
    marine_growth: tuple[MarineGrowth, ...]
    messages: list[Message]
    has_coefficients: bool


class _Row(NamedTuple):
    line: int
    cells: list[str]


def is_openfast(lines: list[str]) -> bool:
    return any((match := _COUNT.match(line)) and match[2].lower() == "njoints" for line in lines)


def read_openfast(path: PathLike, lines: list[str], cd: float, cm: float) -> Imported:
    """`cd` and `cm` are for SubDyn, which has none."""
    file = _File(path, lines)
    return _hydrodyn(file) if file.has("NAxCoef", "NMGDepths") else _subdyn(file, cd, cm)


class _File:
    def __init__(self, path: PathLike, lines: list[str]) -> None:
        self.path, self.counts = path, dict[str, tuple[int, int]]()
        rows = (_Row(n, line.replace(",", " ").split()) for n, line in enumerate(lines, 1))
        self.rows = [row for row in rows if row.cells and row.cells[0][0] not in "!#%"]
        for place, row in enumerate(self.rows):
            if match := _COUNT.match(" ".join(row.cells[:2])):
                self.counts.setdefault(match[2].lower(), (place, int(match[1])))

    def has(self, *names: str) -> bool:
        return any(name.lower() in self.counts for name in names)

    def span(self, *names: str) -> slice:
        """The rows of the first of these tables that the file has."""
        if not self.has(*names):
            raise FileError(self.path, f"has no table {names[0]}; give the whole input file")
        place, count = next(self.counts[x.lower()] for x in names if self.has(x))
        return slice(place + 3, place + 3 + count)

    def table(self, *names: str) -> list[_Row]:
        span = self.span(*names)
        rows, after = self.rows[span], self.rows[span.stop : span.stop + 1]
        numbered = [bool(re.match(r"[-+.]*\d", row.cells[0])) for row in (*rows, *after)]
        has_more = any(numbered[len(rows) :]) and not _COUNT.match(" ".join(after[0].cells[:2]))
        if len(rows) < span.stop - span.start or not all(numbered[: len(rows)]) or has_more:
            line, count = self.rows[span.start - 3].line, span.stop - span.start
            raise FileError(
                self.path, f"line {line} counts {count} rows, but its table has another number"
            )
        return rows

    def by_id(self, what: str, *names: str) -> dict[str, _Row]:
        found: dict[str, _Row] = {}
        for row in self.table(*names):
            if found.setdefault(row.cells[0], row) is not row:
                raise self.refusal(row, f"gives {what} {row.cells[0]} a second time; renumber one")
        return found

    def numbers(self, row: _Row, first: int, count: int) -> list[float]:
        cells = row.cells[first : first + count]
        try:
            values = [float(cell.lower().replace("d", "e")) for cell in cells]
        except ValueError:
            values = []
        if len(values) < count or not all(map(math.isfinite, values)):
            raise self.refusal(
                row, f"should have numbers in columns {first + 1} to {first + count}"
            )
        return values

    def refusal(self, row: _Row, problem: str) -> FileError:
        return FileError(self.path, f"line {row.line} {problem}")

    def members(
        self, sections: dict[str, _Row], column: int
    ) -> Iterator[tuple[_Row, Point, Point, list[float]]]:
        """Each row, with its ends and its two diameters."""
        joints = self.by_id("joint", "NJoints")
        if not (rows := self.table("NMembers")):
            raise FileError(self.path, "has no members; give a file with some")
        for row in rows:
            if len(row.cells) < 5:
                raise self.refusal(row, "is too short for a member; complete it")
            self._require_tube(row)
            for what, known, ids in (("joint", joints, (1, 2)), ("section", sections, (3, 4))):
                for name in (row.cells[i] for i in ids if row.cells[i] not in known):
                    raise self.refusal(
                        row, f"(member {row.cells[0]}) names {what} {name}, which is not listed"
                    )
            (x0, y0, z0), (x1, y1, z1) = (self.numbers(joints[x], 1, 3) for x in row.cells[1:3])
            diameters = [self.numbers(sections[x], column, 1)[0] for x in row.cells[3:5]]
            yield row, (x0, y0, z0), (x1, y1, z1), diameters

    def tube(self, row: _Row, stations: list[Station], *ends: Point) -> tuple[str, Tube]:
        where = f"member {row.cells[0]} on line {row.line}"
        try:
            return where, checked_tube(
                stations, *ends, name=row.cells[0], joints=(*row.cells[1:3],)
            )
        except SettingError as error:
            raise FileError(self.path, f"{where}: {error}") from None

    def layout(self, row: _Row) -> tuple[int, int, int | None]:
        """The places of PropPot, MCoefMod and MSecGeom in a row of HydroDyn's."""
        flag = next((i for i, cell in enumerate(row.cells) if _LOGICAL.fullmatch(cell)), 0)
        if flag not in _LAYOUTS:
            raise self.refusal(row, "is no member of HydroDyn 2 to 5; check its columns")
        return flag, *_LAYOUTS[flag]

    def _require_tube(self, row: _Row) -> None:
        if self.has("NAxCoef", "NMGDepths"):
            flag, _, shape = self.layout(row)
            if "t" in row.cells[flag].lower():
                problem = "is left to potential flow (PropPot); crestline has Morison's loads only"
                raise self.refusal(row, f"(member {row.cells[0]}) {problem}")
            is_tube = shape is None or row.cells[shape] == "1"
        else:
            headings = [x.lower() for x in self.rows[self.span("NMembers").start - 2].cells]
            is_tube = "mtype" not in headings or row.cells[5:6] in (["1"], ["1c"], ["1C"])
        if not is_tube:
            problem = "is no circular tube, and cannot be loaded; replace it by one, or remove it"
            raise self.refusal(row, f"(member {row.cells[0]}) {problem}")


def _subdyn(file: _File, cd: float, cm: float) -> Imported:
    sections = file.by_id("section", "NPropSets", "NPropSetsBC", "NPropSetsCyl")
    tubes = [
        file.tube(row, [Station(s, diameters[s], cd, cm, cd, cm) for s in (0, 1)], start, end)
        for row, start, end, diameters in file.members(sections, 4)
    ]
    return Imported(tubes, (), [], False)


def _hydrodyn(file: _File) -> Imported:
    sections = file.by_id("section", "NPropSetsCyl", "NPropSets")
    by_depth = sorted(file.table("NCoefDpthCyl", "NCoefDpth"), key=lambda x: file.numbers(x, 0, 1))
    by_member = file.by_id("member", "NCoefMembersCyl", "NCoefMembers")
    place = file.span("NPropSetsRec", "NPropSetsCyl", "NPropSets").stop + 3
    tubes, used = [], []
    for row, start, end, diameters in file.members(sections, 1):
        model, shares = row.cells[file.layout(row)[1]], np.array([0.0, 1.0])
        if model == "1":
            used.append(simple := file.rows[place])
            values = np.tile(_coefficients(file, simple, 0, 1), 2)
        elif model == "2" and by_depth:
            used += by_depth
            levels = np.array([file.numbers(x, 0, 1)[0] for x in by_depth])
            if rise := end[2] - start[2]:
                shares = np.union1d(shares, np.clip((levels - start[2]) / rise, 0, 1))
            table = np.hstack([_coefficients(file, x, 1, 1) for x in by_depth])
            values = np.array([np.interp(start[2] + rise * shares, levels, x) for x in table])
        elif model == "3" and row.cells[0] in by_member:
            used.append(by_member[row.cells[0]])
            values = _coefficients(file, used[-1], 1, 2)
        else:
            problem = f"has MCoefMod {model}, for which the file lists no coefficients"
            raise file.refusal(row, f"(member {row.cells[0]}) {problem}")
        columns = zip(shares, np.interp(shares, [0, 1], diameters), *values, strict=True)
        tubes.append(file.tube(row, [Station(*map(float, x)) for x in columns], start, end))
    return Imported(tubes, _growth(file), list(_left_out(file, used)), True)


def _coefficients(file: _File, row: _Row, first: int, ends: int) -> Floats:
    """CD, CM, and both under growth, on (4, end). MCF in the place of Cp asks for diffraction."""
    plain = row._replace(cells=["1" if x.upper() == "MCF" else x for x in row.cells])
    cd, rough_cd, ca, rough_ca, cp, rough_cp = np.reshape(
        file.numbers(plain, first, 6 * ends), (6, -1)
    )
    return np.array([cd, ca + cp, rough_cd, rough_ca + rough_cp])


def _growth(file: _File) -> tuple[MarineGrowth, ...]:
    layers: list[MarineGrowth] = []
    if len(rows := file.table("NMGDepths")) == 1 and file.numbers(rows[0], 0, 2)[1]:
        raise file.refusal(rows[0], "is the only row of growth; add one for the layer's other end")
    for upper, lower in pairwise(rows):
        (top, thickness), (bottom, below) = (file.numbers(x, 0, 2) for x in (upper, lower))
        if bottom >= top:
            raise file.refusal(
                lower, "has growth that is not below the row above; list it downwards"
            )
        try:
            MarineGrowth(thickness=below, top=top, bottom=bottom)
            layer = TaperedGrowth(
                thickness=thickness, top=top, bottom=bottom, bottom_thickness=below
            )
        except SettingError as error:
            raise file.refusal(
                lower, f"or the one above it has impossible growth: {error}"
            ) from None
        layers += [layer] if thickness or below else []
    return tuple(layers)


def _left_out(file: _File, used: list[_Row]) -> Iterator[Message]:
    if any(any(file.numbers(row, 1, 3)) for row in file.table("NAxCoef")):
        yield Message(
            "axial_ignored",
            "The file's axial coefficients are not used: no force acts along members or on their "
            "ends. HydroDyn's own loads include those, above all in Fz.",
        )
    if any(cell.upper() == "MCF" for row in used for cell in row.cells):
        yield Message(
            "diffraction_neglected",
            "The file asks for MacCamy and Fuchs's diffraction (MCF), which a structure does not "
            "take. Cp is 1 for those members.",
        )
    for row in file.rows:
        if row.cells[1:2] == ["WtrDpth"] and re.fullmatch(r"[\d.]+", row.cells[0]):
            text = f"The file's own depth, {row.cells[0]} m, and its waves are not used."
            yield Message("depth_unused", text, "note")
        if row.cells[1:2] == ["MSL2SWL"] and re.match(r"[-+0.]*[1-9]", row.cells[0]):
            yield Message(
                "water_level_unused",
                f"The file's MSL2SWL, {row.cells[0]} m, is not used. Give it as `water_level` in "
                "each entry that loads this structure.",
            )
