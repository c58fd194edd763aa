"""The parameters of eq. 18 of Wei et al. (2025), fitted to series, with intervals.

An estimate's square has the mean γ² + (1 − γ²)²/K from K segments, and that is what is fitted,
so the noise floor is not taken for coherence. Neighbouring frequencies and heights share their
noise, so the intervals come from a jackknife over blocks of time, not from the residuals.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import xarray as xr
from scipy.optimize import least_squares
from scipy.special import stdtrit

from crestline.core.arrays import Bools, Floats
from crestline.core.messages import add_note, add_warning, inherit
from crestline.core.variables import labelled, variable
from crestline.errors import SettingError
from crestline.wind._segments import Segments, segments_of
from crestline.wind.coupling import PUBLISHED
from crestline.wind.estimate import sea_of
from crestline.wind.record import record_of

PARAMETERS = {
    "peak": "coherence at the peak frequency, at the middle z and Hs of the data",
    "scale": "factor of eq. 18",
    "height_exponent": "exponent of z / 10 m",
    "hs_exponent": "exponent of Hs / 10 m",
    "shape": "exponent of the ratio of frequencies",
}
_ENDS = {"": "", "_low": ", lower 95% limit", "_high": ", upper 95% limit"}
VARIABLES = {
    name + end: variable("", words + limit, "1")
    for name, words in PARAMETERS.items()
    for end, limit in _ENDS.items()
}
_MOST_BLOCKS = 20
_LEAST_SPREAD = 0.05  # Of a logarithm, for its exponent to be fitted.
_REWEIGHTINGS = 3
_NOT_FITTED = np.full((3, len(PARAMETERS)), np.nan), np.full(2, np.nan)


@dataclass(frozen=True)
class _Run:
    parts: Segments
    z: Floats
    hs: float
    peak: float

    def terms(self) -> Floats:
        """What each parameter multiplies in ln γ, for each frequency and probe."""
        x = self.peak / self.parts.omega[:, None]
        columns = np.broadcast_arrays(
            1.0, np.log(self.z / 10), math.log(self.hs / 10), np.log(x) - x + 1
        )
        return np.stack(columns, axis=-1).reshape(-1, 4)

    def squares(self, without: int, blocks: int) -> Floats:
        """The squared coherence and K, with one block of the segments left out."""
        count = len(self.parts.elevation)
        kept = np.arange(count) * blocks // count != without
        s_eta, s_u, cross = self.parts.spectra(kept)
        square = (np.abs(cross) ** 2 / (s_eta[:, None] * s_u)).ravel()
        return np.array([square, np.full_like(square, self.parts.independent(kept))])


def fit_coherence(
    series: xr.Dataset | Sequence[xr.Dataset], *, segments: int | None = None
) -> xr.Dataset:
    """Fit eq. 18 of Wei et al. (2025) to the coherence of wind and waves in one or more runs.

    Parameters
    ----------
    series
        One run as for :func:`estimate_coherence`, or a list of runs.
    segments
        The number of half-overlapping segments in a run.

    Returns
    -------
    xarray.Dataset
        As `fit.nc`: `scale`, `height_exponent`, `hs_exponent`, `shape` and `peak`, which have no
        units. `_low` and `_high` are 95% limits that cover sampling. An exponent that the runs
        cannot determine keeps the paper's value, and has no limits. If the coherence is no more
        than noise, every parameter is NaN, with a warning.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState
    >>> from crestline.wind import Synthesis, Wind, fit_coherence, simulate_wind_waves
    >>> sea = SeaState(spectrum=Jonswap(hs=5, tp=9), depth=30)
    >>> long = Synthesis(duration=36000, time_step=0.5)
    >>> series = simulate_wind_waves(sea, Wind(wind_speed=12.8), [8, 11], synthesis=long)
    >>> fit = fit_coherence(series)
    >>> bool(fit.shape_low < 4.7 < fit.shape_high)  # The value that the simulation was given.
    True
    """
    given = [series] if isinstance(series, xr.Dataset) else list(series)
    if not given:
        raise SettingError("series", "is empty; give at least one run")
    every = [_run(one, segments) for one in given]
    runs = [run for run in every if run.z.size]
    limits, middle = _estimates(runs) if runs else _NOT_FITTED
    found = dict(zip(VARIABLES, limits.T.flat, strict=True))
    fit = labelled(VARIABLES, found, title="Fit of the coherence of wind and waves")
    inherit(fit, *given)
    for one, run in zip(given, every, strict=True):
        if run.z.size < one["height"].size:
            text = f"Eq. 18 has no value up to Hs = {run.hs:.3g} m: such probes are not fitted."
            add_warning(fit, "probes_below_hs", text)
    if runs:
        _qualify(fit, *middle)
    return fit


def _qualify(fit: xr.Dataset, z: float, hs: float) -> None:
    if fit["peak"].isnull():
        add_warning(
            fit,
            "coherence_in_noise",
            "The coherence cannot be told from the noise of the estimate, so eq. 18 is not "
            "fitted. Give longer series, or more of them.",
        )
        return
    add_note(
        fit,
        "fit_method",
        "Eq. 18 is fitted to the ordinary coherence, with its noise floor allowed for, where the "
        f"waves have 1% of their peak density. `peak` is for z = {z:.3g} m and Hs = {hs:.3g} m. "
        "The intervals are of sampling error, and take the form of eq. 18 as right.",
    )
    for name in (name for name in PUBLISHED if fit[f"{name}_low"].isnull()):
        text = f"The runs cannot tell {name}, so it is held at the paper's value."
        add_note(fit, "parameter_held", text)


def _run(series: xr.Dataset, segments: int | None) -> _Run:
    record = record_of(series)
    parts = segments_of(record, segments)
    hs, peak = sea_of(series, record, parts)
    bins, dry = parts.energetic(), record.heights > hs
    parts = replace(
        parts,
        omega=parts.omega[bins],
        elevation=parts.elevation[:, bins],
        wind=parts.wind[:, bins][..., dry],
    )
    return _Run(parts, record.heights[dry] - hs, hs, peak)


def _estimates(runs: list[_Run]) -> tuple[Floats, Floats]:
    """The values, lower and upper limits of the parameters; and the z and Hs that `peak` is for."""
    blocks = min(_MOST_BLOCKS, *(len(run.parts.elevation) for run in runs))
    # The first sample leaves nothing out.
    samples = [np.hstack([run.squares(i, blocks) for run in runs]) for i in range(-1, blocks)]
    excess = np.array([(square - 1 / k).mean() for square, k in samples])
    if excess[0] <= stdtrit(blocks - 1, 0.975) * _jackknife_error(excess[1:]):
        return _NOT_FITTED
    terms = np.vstack([run.terms() for run in runs])
    middle = terms.mean(axis=0) * [0, 1, 1, 0]
    terms = terms - middle
    free = _free(terms)
    start = np.array([math.log(excess[0]) / 2, *list(PUBLISHED.values())[1:]])
    best = _solve(terms, samples[0], start, free)
    each = np.array([best, *(_solve(terms, sample, best, free) for sample in samples[1:])])
    log_scale = each[:, 0] - each @ middle + each[:, 3]
    table = np.column_stack([each[:, 0], log_scale, each[:, 1:]])
    half = stdtrit(blocks - 1, 0.975) * _jackknife_error(table[1:])
    half[2:][~free[1:]] = math.nan
    limits = table[0] + np.outer([0, -1, 1], half)
    limits[0] = table[0]
    limits[:, :2] = np.exp(np.minimum(limits[:, :2], 700))
    return limits, 10 * np.exp(middle[1:3])


def _free(terms: Floats) -> Bools:
    """The parameters whose term varies in a way that those before it do not."""
    free = np.array([True, False, False, False])
    for i in (3, 1, 2):
        known = terms[:, free]
        rest = terms[:, i] - known @ np.linalg.lstsq(known, terms[:, i])[0]
        free[i] = rest.std() > (1e-3 if i == 3 else _LEAST_SPREAD)
    return free


def _solve(terms: Floats, sample: Floats, start: Floats, free: Bools) -> Floats:
    square, k = sample
    held = terms[:, ~free] @ start[~free]

    def model(values: Floats) -> Floats:
        return np.exp(2 * np.minimum(held + terms[:, free] @ values, -1e-3))

    def residuals(values: Floats, spread: Floats) -> Floats:
        g = model(values)
        return (g + (1 - g) ** 2 / k - square) / spread

    found = start.copy()
    for _ in range(_REWEIGHTINGS):
        g = np.minimum(model(found[free]), 0.9)
        spread = (1 - g) * np.sqrt(2 * g / k + 1 / k**2)
        found[free] = least_squares(residuals, found[free], args=(spread,)).x
    return found


def _jackknife_error(replicates: Floats) -> Floats:
    return math.sqrt(len(replicates) - 1) * replicates.std(axis=0)
