"""Rainflow counting."""

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats
from crestline.core.checks import require_positive
from crestline.core.compiled import compiled
from crestline.core.variables import labelled, variable
from crestline.errors import SettingError

_UNIT = {"comment": "In the unit of the series."}
VARIABLES = {
    "range": variable("cycle", "from trough to peak", **_UNIT),
    "mean": variable("cycle", "half way between them", **_UNIT),
    "count": variable("cycle", "1 for a cycle, and 0.5 for a half", "1"),
}


def rainflow(series: ArrayLike) -> xr.Dataset:
    """Count the cycles of a series, with nothing binned or left out.

    Parameters
    ----------
    series
        Loads or stresses in the order of time, in any unit. NaN is a gap, and no cycle spans one.

    Returns
    -------
    xarray.Dataset
        `range`, `mean` and `count` along `cycle`. A range is from trough to peak, and so twice an
        amplitude. What is left unclosed counts as half cycles.

    Notes
    -----
    The four-point method. Its result is that of ASTM E1049.

    Examples
    --------
    >>> from crestline.fatigue import rainflow
    >>> cycles = rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2])
    >>> cycles["count"].groupby(cycles["range"]).sum().values.tolist()
    [0.5, 1.5, 0.5, 1.0, 0.5]
    """
    try:
        values: Floats = np.ma.asarray(series, dtype=float).filled(np.nan)
    except (TypeError, ValueError) as error:
        raise SettingError("series", f"is no list of numbers ({error})") from None
    if values.ndim != 1:
        raise SettingError("series", f"has the shape {values.shape}; give one series at a time")
    if not np.isfinite(cycles := cycles_of(values)).all():
        raise SettingError("series", "holds an infinite value; make it NaN if it is a gap")
    return labelled(VARIABLES, dict(zip(VARIABLES, cycles, strict=True)), title="Rainflow cycles")


def equivalent_load(cycles: xr.Dataset, *, exponent: float, equivalent_cycles: float) -> float:
    """The one range that does the same damage as some cycles, (Σ n S^m / Neq)^(1/m).

    Parameters
    ----------
    cycles
        The result of :func:`rainflow`.
    exponent
        The slope m of the S-N curve.
    equivalent_cycles
        How often the equivalent range acts, Neq. State both of these with the result.

    Returns
    -------
    float
        A range, in the unit of the series.

    Examples
    --------
    >>> from crestline.fatigue import equivalent_load, rainflow
    >>> equivalent_load(rainflow([0, 2, 0, 2, 0]), exponent=4, equivalent_cycles=32)
    1.0
    """
    require_positive(exponent=exponent, equivalent_cycles=equivalent_cycles)
    total = cycles["count"].values @ cycles["range"].values ** exponent
    return float((total / equivalent_cycles) ** (1 / exponent))


def cycles_of(series: Floats) -> Floats:
    """The rows of `VARIABLES`."""
    return _count(np.ascontiguousarray(series, float)).T


@compiled
def _count(series: Floats) -> Floats:
    """Indices are unsigned, which spares a test at each use."""
    found, stack = np.empty((series.size, 3)), np.empty(series.size + 1)
    zero, one, two, three = np.uint64(0), np.uint64(1), np.uint64(2), np.uint64(3)
    cycles, start, length = zero, zero, np.uint64(series.size)
    while start < length:
        # The turning points up to the next gap. This pass has no branch that is hard to predict.
        last, way, size, end = series[start], 2, zero, start
        while end < length:
            value = series[end]
            if value > last or value < last:
                stack[size], rises = last, int(value > last)
                size, way, last = size + np.uint64(rises != way), rises, value
            elif value != last:
                break
            end += one
        stack[size], start, top = last, end + one, zero
        for point in stack[: size + np.uint64(size > zero)]:
            while top >= three:
                a, b, c = stack[top - three], stack[top - two], stack[top - one]
                if abs(c - b) > min(abs(point - c), abs(b - a)):
                    break
                found[cycles, 0], found[cycles, 1], found[cycles, 2] = abs(c - b), (b + c) / 2, 1.0
                cycles, top = cycles + one, top - two
            stack[top], top = point, top + one
        for i in range(one, top):
            b, c = stack[i - one], stack[i]
            found[cycles, 0], found[cycles, 1], found[cycles, 2] = abs(c - b), (b + c) / 2, 0.5
            cycles += one
    return found[:cycles].copy()
