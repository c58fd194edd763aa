"""The statistics of a structure's loads, from their samples and by the shortcuts beside them."""

from collections.abc import Sequence

import numpy as np

from crestline.core.arrays import Floats
from crestline.loads.statistics.tails import (
    extreme_values,
    gaussian_extremes,
    hermite_extremes,
    steady_extremes,
)
from crestline.loads.statistics.tally import Tally

MOMENTS = ("mean", "std", "skewness", "excess_kurtosis")


def load_statistics(
    tallies: Sequence[Tally | None], mean: Floats, std: Floats, rate: Floats, seconds: float
) -> dict[str, Floats]:
    """A load with no tally is zero. `mean`, `std` and `rate` are those of the linearised loads.

    Resultants come last, and have none of those.
    """
    nothing, moments, loads = steady_extremes(0), np.zeros((2, 4, len(tallies))), []
    unknown = {name: np.nan * x for name, x in nothing.items()}
    for i, tally in enumerate(tallies):
        models = [nothing] * 4
        if tally:
            moments[..., i] = tally.moments()
            values, errors = tally.extremes(seconds)
            models = [values, unknown, unknown, errors]
            if i < std.size and std[i] > 0:
                models[1] = gaussian_extremes(mean[i], std[i], rate[i], seconds)
                models[2] = hermite_extremes(moments[0, :, i], rate[i], seconds)
        if i >= std.size:  # A resultant is never negative.
            values, errors = ({n: x[[0, 0, 0]] for n, x in part.items()} for part in models[::3])
            for part in (*values.values(), *errors.values()):
                part[1] = np.nan
            models = [values, unknown, unknown, errors]
        loads.append(models)
    found = extreme_values(loads)
    found["linear_std"] = np.append(std, [np.nan] * (len(tallies) - std.size))
    for name, value, error in zip(MOMENTS, *moments, strict=True):
        found |= {name: value, f"{name}_error": error}
    return found
