"""The numbers that the first release gave, and how far later code may move them.

To hold any two runs of one config against each other:

python tests/release/baseline.py THEN/results NOW/results
"""

import re
import sys
from pathlib import Path

import numpy as np

from crestline import open_result

STORED = Path(__file__).with_name("baseline.npz")
CONFIG = STORED.with_suffix(".yaml")
MOST_STORED = 400

ROUNDING, OVER_DEPTH = 1e-6, 2e-3
# Shares of a variable's peak, by "section/file: variable". All else is held to rounding.
ALLOWED = {
    r"loads/pile.nc: (linear_std|(shear|moment)_spectrum)": OVER_DEPTH,
    r"loads/response.nc: ": OVER_DEPTH,
    r"loads/(series|history).nc: (shear|moment)": OVER_DEPTH,
    r"wind_waves/loads.nc: (shear|moment)": OVER_DEPTH,
    r"wave_currents/(loads|shortcuts).nc: (shear|moment|peak_column)": OVER_DEPTH,
}
SAMPLED = r"loads/(pile|history).nc: |wind_waves/loads.nc: .*_change"
PROFILE = "profile_z", "profile_force"


def numbers(results, most=None):
    """Every variable by "section/name/file: variable", thinned to about `most` values."""
    found = {}
    for path in sorted(results.glob("*/*/*.nc")):
        for name, variable in open_result(path).variables.items():
            values = variable.values.astype(str) if variable.dtype == object else variable.values
            if most and values.size > most:
                values = values.ravel()[:: values.size // most | 1]
            found[f"{path.relative_to(results).as_posix()}: {name}"] = values
    return found


def moved(then, now):
    """A line for each variable that is gone, or has moved further than it may."""
    for key, old in then.items():
        if key not in now:
            yield f"{key} is gone"
        elif (excess := _excess(key, old, now[key], then, now)) > 1:
            yield f"{key} moved {excess:.3g} times as far as it may"


def _excess(key, old, new, then, now):
    file, _, name = key.partition(": ")
    if name in PROFILE:
        return _profile_excess(*([run[f"{file}: {x}"] for x in PROFILE] for run in (then, now)))
    if old.shape != new.shape or old.dtype.kind != new.dtype.kind:
        return np.inf
    if old.dtype.kind != "f":
        return 0 if np.array_equal(old, new) else np.inf
    known = np.isfinite(old)
    if not np.array_equal(old[~known], new[~known], equal_nan=True):
        return np.inf
    return np.nan_to_num(np.abs(new - old) / _room(key, old, then), nan=np.inf)[known].max(
        initial=0
    )


def _room(key, old, then):
    kind = re.sub(r"/[^/]+/", "/", key)
    if kind == "wave_currents/wave.nc: residual":
        return 1e-13  # What rounding leaves of terms near one, which differs between processors.
    peak = max(np.abs(old[np.isfinite(old)]).max(initial=0), 1e-9)
    share = next((x for pattern, x in ALLOWED.items() if re.match(pattern, kind)), ROUNDING)
    if kind.startswith("wave_currents/") and share == OVER_DEPTH:
        # A relative error is the quotient of two loads, and a phase a share of the period.
        peak = 1 if kind.endswith("_error") else 360 if kind.endswith("_phase") else peak
    if re.match(SAMPLED, kind) or (kind.endswith("_error") and share == OVER_DEPTH):
        if kind.endswith("_error") and not kind.startswith("wave_currents/"):
            return 0.25 * peak  # From 32 batches, a standard error is known to 13%.
        if (error := then.get(f"{key}_error")) is not None:
            return np.fmax(error if error.size == old.size else np.nanmax(error), OVER_DEPTH * peak)
    return share * peak


def _profile_excess(old, new):
    """The strips are the integrator's own choice, so the two profiles are compared as curves."""
    (z, force), (new_z, new_force) = old, new
    inside = (z >= new_z.min()) & (z <= new_z.max())
    change = np.abs(np.interp(z, new_z, new_force) - force)[inside]
    return np.median(change) / (0.01 * np.abs(force).max())


if __name__ == "__main__":
    earlier, later = (numbers(Path(folder)) for folder in sys.argv[1:])
    lines = list(moved(earlier, later))
    print(*lines, f"{len(lines)} of {len(earlier)} variables moved", sep="\n")
    sys.exit(bool(lines))
