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
    if np.isinf(values).any():
        raise SettingError("series", "holds an infinite value; make it NaN if it is a gap")
    return labelled(
        VARIABLES, dict(zip(VARIABLES, cycles_of(values), strict=True)), title="Rainflow cycles"
    )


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
    return _count(np.ascontiguousarray(series, float))


@compiled
def _count(series: Floats) -> Floats:
    found, stack = np.empty((3, series.size)), np.empty(series.size + 1)
    cycles = start = 0
    while start < series.size:
        # The turning points up to the next gap. This pass has no branch that is hard to predict.
        last, before, size, end = series[start], 0.0, 0, start
        while end < series.size and not np.isnan(series[end]):
            step = series[end] - last
            if step:
                stack[size] = last
                size += (before == 0) | ((step > 0) != (before > 0))
                last, before = series[end], step
            end += 1
        stack[size], start, top = last, end + 1, 0
        for point in stack[: size + (size > 0)]:
            while top >= 3:
                inner = abs(stack[top - 1] - stack[top - 2])
                if inner > abs(point - stack[top - 1]) or inner > abs(
                    stack[top - 2] - stack[top - 3]
                ):
                    break
                found[0, cycles], found[2, cycles] = inner, 1.0
                found[1, cycles] = (stack[top - 1] + stack[top - 2]) / 2
                cycles, top = cycles + 1, top - 2
            stack[top], top = point, top + 1
        for i in range(top - 1):
            found[0, cycles], found[2, cycles] = abs(stack[i + 1] - stack[i]), 0.5
            found[1, cycles], cycles = (stack[i + 1] + stack[i]) / 2, cycles + 1
    return found[:, :cycles].copy()
