"""Regular waves over one period, as a dataset: one case, or a sweep."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats
from crestline.core.messages import add_note, add_warning
from crestline.core.variables import LEVEL, coordinate, variable
from crestline.current.case import SOLVED, NoWaveError
from crestline.current.profiles import NO_CURRENT, Current, TabulatedCurrent
from crestline.current.sweep import (
    CASES,
    STATUS,
    Sweep,
    cases_where,
    fill,
    governs,
    monotonic,
    name_governing,
)
from crestline.current.wave import LINEAR, SHIFTED, TOLERANCE, RegularWave, check_levels
from crestline.linear.dispersion import GRAVITY

PHASES = np.arange(-180.0, 180.0, 2.0)
UNDER = {"crest": 0.0, "trough": 180.0}
# Closer towards the surface and the bed, where the motion changes fastest.
COLUMN = np.sin(np.linspace(0, np.pi / 2, 61)) ** 2
COORDS = {
    "phase": coordinate("phase", "360 t/T, with the crest passing at 0", "degree", values=PHASES),
    "under": coordinate("under", "part of the wave", values=list(UNDER)),
    "column": coordinate("column", "share of the way up to the moving surface", "1", values=COLUMN),
}

_EXPANSION_ERROR, _LINEAR_ERROR = 0.05, 0.1
_BY_CASE = {
    **COORDS,
    "z": LEVEL,
    **STATUS,
    "wavelength": variable("", "wavelength", "m"),
    "celerity": variable("", "speed of the crest over the ground", "m s-1"),
    "crest": variable("", "crest above still water", "m"),
    "trough": variable("", "trough above still water", "m"),
    "u_crest_surface": variable("", "horizontal velocity in the crest itself", "m s-1"),
    "u_trough_surface": variable("", "horizontal velocity in the trough itself", "m s-1"),
    "residual": variable("", "range of the surface's pressure head, over the height", "1"),
    "estimated_error": variable("", "relative error of wavelength, surface and velocity", "1"),
    "current_speed": variable("z", "current without the wave", "m s-1"),
    "u_crest": variable("z", "horizontal velocity under the crest", "m s-1"),
    "u_trough": variable("z", "horizontal velocity under the trough", "m s-1"),
    "elevation": variable("phase", "surface above still water", "m"),
    "u": variable("phase z", "horizontal velocity of wave and current", "m s-1"),
    "w": variable("phase z", "upward velocity", "m s-1"),
    "du_dt": variable("phase z", "local horizontal acceleration", "m s-2"),
    "dw_dt": variable("phase z", "local upward acceleration", "m s-2"),
    "u_convective": variable("phase z", "convective horizontal acceleration", "m s-2"),
    "w_convective": variable("phase z", "convective upward acceleration", "m s-2"),
    "column_z": variable("under column", "level of the column's points", "m"),
    "column_u": variable("under column", "horizontal velocity up the column", "m s-1"),
    "column_current": variable("under column", "current without the wave there", "m s-1"),
}
VARIABLES = {**CASES, **_BY_CASE, **governs("crest", "velocity")}


def describe_waves(
    *,
    height: float | Sequence[float],
    period: float | Sequence[float],
    depth: float,
    current: Current | Sequence[Current] = NO_CURRENT,
    z: float | Sequence[float] | None = None,
    theory: str = "nonlinear",
    tolerance: float = TOLERANCE,
) -> xr.Dataset:
    """The surface and kinematics of regular waves over one period, as a dataset.

    A list of heights, periods or currents adds a dimension, and every combination is solved.

    Parameters
    ----------
    height
        From crest to trough, in m.
    period
        As seen at a fixed point, in s.
    depth
        The water depth in m, or `inf`.
    current
        The current without the wave. Positive speeds go with the wave.
    z
        The levels of the kinematics, in m up from still water.
    theory, tolerance
        As for :func:`solve_wave`, which gives the method.

    Returns
    -------
    xarray.Dataset
        As `wave.nc`: `wavelength`, `crest` and `elevation` in m, `u` and `w` in m/s, and the
        accelerations in m/s². In a list, a case that fails has NaN, with its `status` and `reason`.

    Raises
    ------
    NoWaveError
        If a single case fails.

    Examples
    --------
    >>> from crestline.current import describe_waves
    >>> waves = describe_waves(height=6, period=[8, 10], depth=30, z=[0, -5])
    >>> waves.u.dims
    ('period', 'phase', 'z')
    """
    sweep = Sweep(
        height=height,
        period=period,
        depth=depth,
        current=current,
        theory=theory,
        tolerance=tolerance,
    )
    levels = _levels(z, sweep)
    rows: dict[tuple[int, ...], dict[str, Any]] = {}
    for index, case in sweep.cases():
        try:
            rows[index] = _describe(sweep.solve(case), levels)
        except NoWaveError as error:
            if not sweep.listed:
                raise
            rows[index] = {"status": error.status, "reason": error.problem}

    waves = sweep.frame().assign_coords(z=("z", levels, LEVEL.attrs))
    waves.attrs["title"] = "Regular waves on a current"
    fill(waves, _BY_CASE, rows)
    name_governing(waves, "crest", waves["crest"])
    name_governing(waves, "velocity", abs(waves["column_u"]).max(["under", "column"]))
    _add_messages(waves, sweep, list(rows.values()))
    return waves


def column_levels(
    wave: RegularWave, bottom: float, phase_deg: ArrayLike = tuple(UNDER.values())
) -> tuple[Floats, Floats]:
    """Phases as a column, by default crest and trough, and levels from `bottom` to the surface."""
    phase = np.asarray(phase_deg)[:, None]
    return phase, bottom + COLUMN * (wave.elevation(phase) - bottom)


def _levels(z: float | Sequence[float] | None, sweep: Sweep) -> Floats:
    if z is None:
        half_wavelength = GRAVITY * max(sweep.values("period")) ** 2 / (4 * math.pi)
        reach = sweep.depth if math.isfinite(sweep.depth) else float(f"{half_wavelength:.1g}")
        return np.linspace(0, -reach, 11)
    levels = np.ravel(np.asarray(z, dtype=float))
    sweep.check_size(levels=levels.size)
    check_levels(levels, sweep.depth, may_be_empty=False)
    return np.array(monotonic(levels.tolist()))


def _describe(wave: RegularWave, z: Floats) -> dict[str, Any]:
    depth = wave._case.depth
    phase, column = column_levels(wave, -depth if math.isfinite(depth) else -wave.wavelength / 2)
    u_column, u_levels = wave.kinematics(phase, column).u, wave.kinematics(phase, z).u
    return {
        **vars(wave),
        **vars(wave.kinematics(PHASES[:, None], z)),
        "status": SOLVED,
        "u_crest_surface": u_column[0, -1],
        "u_trough_surface": u_column[1, -1],
        "current_speed": wave.current_speed(z),
        "u_crest": u_levels[0],
        "u_trough": u_levels[1],
        "elevation": wave.elevation(PHASES),
        "column_z": column,
        "column_u": u_column,
        "column_current": wave.current_speed(column),
        "is_steep": wave._is_steep,
    }


def describe_linear_wave(waves: xr.Dataset, error: float) -> None:
    text = (
        "The wave is linear, with Wheeler's stretching. Its crest is up to "
        f"{error:.0%} lower than that of the nonlinear wave."
    )
    (add_warning if error > _LINEAR_ERROR else add_note)(waves, "linear_wave", text)


def _add_messages(waves: xr.Dataset, sweep: Sweep, rows: list[dict[str, Any]]) -> None:
    if failed := Counter(row["status"] for row in rows if row["status"] != SOLVED):
        kinds = ", ".join(f"{count} {status.replace('_', ' ')}" for status, count in failed.items())
        add_warning(
            waves,
            "cases_unsolved",
            f"{failed.total()} of {len(rows)} cases have no result ({kinds}); `reason` says why. "
            "The governing case is chosen among the rest, and a breaking wave may load more.",
        )
    is_steep = np.reshape([row.get("is_steep", False) for row in rows], waves["status"].shape)
    if steep := int(is_steep.sum()):
        which = f"In {steep} of {len(rows)} cases the" if sweep.listed else "The"
        add_warning(
            waves,
            "near_breaking",
            f"{which} wave is above about 90% of its breaking height. A real wave so steep is "
            "unsteady, and may break on the structure.",
            **cases_where(waves["status"].copy(data=is_steep)),
        )
    error = max(row.get("estimated_error", 0) for row in rows)
    if sweep.theory == "fifth_order":
        text = (
            f"The fifth-order expansion differs from the nonlinear solution by up to {error:.1%}."
        )
        (add_warning if error > _EXPANSION_ERROR else add_note)(waves, "expansion_error", text)
    if sweep.theory in (LINEAR, SHIFTED):
        describe_linear_wave(waves, error)
    if (waves["z"] > waves["trough"]).any():
        add_note(
            waves,
            "dry_levels",
            "Velocities and accelerations are NaN while their level is out of the water, "
            "as is the current alone above still water.",
        )
    for table in sweep.values("current"):
        if isinstance(table, TabulatedCurrent) and (table.z[0] > -sweep.depth or table.z[-1] < 0):
            add_note(
                waves,
                "current_table_ends",
                f"A current's table spans z = {table.z[0]:g} to {table.z[-1]:g} m. Its end values "
                "are held beyond that, down to the bed and up to still water.",
            )
