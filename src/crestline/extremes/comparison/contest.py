"""A fair comparison of the models of Hmax, on records that none of them was fitted to."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.messages import add_note, inherit, is_simulated
from crestline.core.variables import coordinate, labelled, variable
from crestline.extremes.comparison.intervals import (
    Estimate,
    block_edges,
    jackknife_of_sums,
    limited,
    mean_of,
    with_limits,
)
from crestline.extremes.comparison.validation import FITTED, scored_records
from crestline.extremes.distributions import available, note_left_out, slices_of
from crestline.extremes.formulas import WEN_A, WEN_B, wen
from crestline.extremes.models import CREST_MODELS, HEIGHT_MODELS, Model
from crestline.extremes.seas import BED_SLOPE, Seas, seas_of
from crestline.extremes.settings import HmaxFit, check_bed_slope
from crestline.extremes.weibull import (
    Gumbel,
    LargestOf,
    Maximum,
    mean,
    quantile,
    ranked_probability_score,
)
from crestline.records.common.flags import is_usable

LABELS = {name: model.label for name, model in HEIGHT_MODELS.items()} | {
    "wen": "Wen, published",
    FITTED: "Wen, refitted",
}
VARIABLES = {
    "model": coordinate("model", "model of Hmax"),
    "wave_height": coordinate("wave_height", "wave height", "m"),
    "crest_model": coordinate("crest_model", "model of crests", values=list(CREST_MODELS)),
    "n_records": variable("", "number of records scored", "1"),
    **limited("bias", "model", "mean of the predicted mean less the measured Hmax/Hs"),
    **limited("rmse", "model", "root-mean-square error in Hmax/Hs"),
    **limited("coverage", "model", "share inside the 90% interval"),
    **limited("crps", "model", "continuous ranked probability score of Hmax/Hs"),
    "observed_count": variable("wave_height", "records with a higher wave", "1"),
    "predicted_count": variable("model wave_height", "expected records with a higher wave", "1"),
    "predicted_count_std": variable("model wave_height", "standard deviation of that count", "1"),
    "mean_ratio": variable("", "mean Hmax/Hs", "1"),
    **limited("crps_gap", "model", "CRPS less that of the best model"),
    **limited("crps_over_wen", "model", "CRPS less that of Wen's formula"),
    **limited("crest_bias", "crest_model", "mean of the predicted mean less the measured crest/Hs"),
}

_FOLDS = 10
_FEWEST_TO_FIT = 20
_INTERVAL = np.array([[0.05], [0.95]])
_BUOYS = {"datawell", "spotter", "cdip"}

Forecast = Callable[[slice], Maximum]
"""The distributions of Hmax, in m, for a slice of the records."""


class _Scores(NamedTuple):
    """One model's scores, summed in each block of records, and the records expected by height."""

    error: Floats
    squared_error: Floats
    covered: Floats
    crps: Floats
    expected: Floats
    expected_std: Floats


def hmax_contest(
    records: xr.Dataset,
    *,
    spectra: xr.Dataset | None = None,
    depth: float | None = None,
    bed_slope: float = BED_SLOPE,
    settings: HmaxFit = HmaxFit(),
) -> xr.Dataset:
    """Compare the models of Hmax with the measured Hmax of each usable record.

    Parameters
    ----------
    records
        The result of :func:`~crestline.records.analyse`.
    spectra
        The campaign's `spectra.nc`. Without it, the models that need a spectrum are left out.
    depth
        The water depth in m. Without it, deep water is assumed.
    bed_slope
        Rise over run, for the model "battjes_groenendijk".
    settings
        The level of the intervals, and the limits for refitting Wen's formula.

    Returns
    -------
    xarray.Dataset
        As `contest.nc`, along `model`: `bias`, `rmse` and `crps` in Hmax/Hs, the `coverage` of each
        model's 90% interval, and counts of high waves. The limits `_low` and `_high` cover the
        sampling of records.

    Notes
    -----
    The CRPS is the continuous ranked probability score, for which lower is better. The models are
    those of :func:`sea_state_extremes`, and the formula of Wen et al. (2017).

    Examples
    --------
    >>> from crestline.extremes import hmax_contest
    >>> from crestline.records import analyse
    >>> scores = hmax_contest(analyse("data/buoy.csv"), depth=50)
    >>> scores.crps.dims
    ('model',)
    """
    check_bed_slope(bed_slope)
    sample = scored_records(records, settings)
    seas = seas_of(sample, spectra, depth=depth, bed_slope=bed_slope)
    if seas.psi is not None and np.isnan(seas.psi).any():
        # All are scored on the same records.
        sample, seas = sample.isel(time=np.isfinite(seas.psi)), seas[np.isfinite(seas.psi)]
    count, observed, confidence = (
        sample["n_waves"].values,
        sample["hmax"].values,
        settings.confidence,
    )
    forecasts = {
        name: _forecast(model, seas, count)
        for name, model in available(HEIGHT_MODELS, seas).items()
    }
    if "qp" in sample and observed.size >= _FEWEST_TO_FIT:
        forecasts |= _wen_forecasts(sample)
    heights = _round_heights(observed)
    scores = {name: _scores(f, observed, seas.hs, heights) for name, f in forecasts.items()}
    gaps, best = _gaps({name: s.crps for name, s in scores.items()}, observed.size, confidence)
    found = {
        "model": list(scores),
        "wave_height": heights,
        "n_records": observed.size,
        **_summaries(list(scores.values()), observed, heights, confidence),
        "mean_ratio": mean_of(observed / seas.hs).value,
        **gaps,
    }
    if "crest_max" in sample and observed.size:
        found |= with_limits("crest_bias", _crest_biases(sample, seas, confidence))
    result = labelled(
        VARIABLES,
        found,
        title="Contest between the models of Hmax",
        hs_definition=seas.hs_definition,
        confidence=confidence,
        winner=best[0] if len(best) == 1 else "none",
        best_models=" ".join(best),
    )
    inherit(result, records, local=False, notes=False)
    _add_notes(result, records, sample, seas)
    return result


def _forecast(model: Model, seas: Seas, count: Floats) -> Forecast:
    return lambda rows: LargestOf(model(seas[rows]), count[rows])


def _wen_forecasts(sample: xr.Dataset) -> dict[str, Forecast]:
    """Wen's formula gives a mean alone. Its scatter, and the refit, come from the other blocks."""
    size = sample.sizes["time"]
    log_n, qp, ratio, hs = (
        np.log(sample["n_waves"].values),
        *(sample[n].values for n in ("qp", "ratio", "hm0")),
    )
    design, fold = np.column_stack([np.sqrt(log_n), -1 / qp]), np.arange(size) * _FOLDS // size
    forecasts = {}
    for name in ("wen", FITTED):
        centre, scatter = np.empty(size), np.empty(size)
        for held_out in (fold == i for i in range(_FOLDS)):
            slope, b = 1 / WEN_A, WEN_B
            if name == FITTED:
                slope, b = np.linalg.lstsq(design[~held_out], ratio[~held_out])[0]
            predicted = wen(log_n, qp, 1 / slope, b)
            centre[held_out] = predicted[held_out]
            scatter[held_out] = max((ratio - predicted)[~held_out].std(ddof=1), 1e-6)
        forecasts[name] = _gumbel_forecast(centre * hs, scatter * hs)
    return forecasts


def _gumbel_forecast(centre: Floats, scatter: Floats) -> Forecast:
    return lambda rows: Gumbel(centre[rows], scatter[rows])


def _round_heights(observed: Floats) -> Floats:
    """About a dozen round heights, up to the largest wave."""
    top = observed.max() if observed.size else 1.0
    step = min(s for k in range(-4, 3) for s in np.array([1, 2, 5]) * 10.0**k if top / s <= 16)
    return np.round(step * np.arange(1, top // step + 1), 6)


def _scores(forecast: Forecast, observed: Floats, hs: Floats, heights: Floats) -> _Scores:
    edges = block_edges(observed.size)
    sums, (count, variance) = np.zeros((4, edges.size - 1)), np.zeros((2, heights.size))
    for rows in slices_of(observed.size):
        largest, seen = forecast(rows), observed[rows]
        low, high = quantile(largest, _INTERVAL)
        error = (mean(largest) - seen) / hs[rows]
        crps = ranked_probability_score(largest, seen) / hs[rows]
        block = np.searchsorted(edges, rows.start + np.arange(seen.size), side="right") - 1
        np.add.at(sums.T, block, np.c_[error, error**2, (low <= seen) & (seen <= high), crps])
        # Given each record's sea, its largest wave is independent of its neighbours'.
        chance = largest.exceedance(heights[:, None])
        count += chance.sum(axis=1)
        variance += (chance * (1 - chance)).sum(axis=1)
    return _Scores(*sums, count, np.sqrt(variance))  # type: ignore[call-arg]


def _mean(
    sums: Floats, count: int, confidence: float, of: Callable[[Floats], Floats] = np.positive
) -> Estimate:
    return jackknife_of_sums(sums[None], block_edges(count), of, confidence)


def _summaries(
    scores: list[_Scores], observed: Floats, heights: Floats, confidence: float
) -> dict[str, Any]:
    def means(score: str, of: Callable[[Floats], Floats] = np.positive) -> list[Estimate]:
        return [_mean(getattr(s, score), observed.size, confidence, of) for s in scores]

    return {
        **with_limits("bias", means("error")),
        **with_limits("rmse", means("squared_error", np.sqrt), lowest=0),
        **with_limits("coverage", means("covered"), lowest=0, highest=1),
        **with_limits("crps", means("crps"), lowest=0),
        "observed_count": [np.count_nonzero(observed > height) for height in heights],
        "predicted_count": np.array([s.expected for s in scores]),
        "predicted_count_std": np.array([s.expected_std for s in scores]),
    }


def _gaps(
    crps: dict[str, Floats], count: int, confidence: float
) -> tuple[dict[str, Any], list[str]]:
    """The differences in CRPS, and the best models.

    The lowest score is the only best if it beats every other, record for record, beyond doubt.
    """
    best = min(crps, key=lambda name: crps[name].sum())
    # Any of the pairs could have come out ahead, so they share the chance of a false verdict.
    pairs = len(crps) * (len(crps) - 1) / 2
    gaps = {
        name: _mean(crps[name] - crps[best], count, 1 - (1 - confidence) / pairs) for name in crps
    }
    found = with_limits("crps_gap", list(gaps.values()))
    if "wen" in crps:
        over_wen = [_mean(crps[name] - crps["wen"], count, confidence) for name in crps]
        found |= with_limits("crps_over_wen", over_wen)
    return found, [name for name, gap in gaps.items() if name == best or not gap.low > 0]


def _crest_biases(sample: xr.Dataset, seas: Seas, confidence: float) -> list[Estimate]:
    count, seen = sample["n_waves"].values, sample["crest_max"].values

    def error(forecast: Forecast) -> Floats:
        means = [mean(forecast(rows)) for rows in slices_of(seen.size)]
        return (np.concatenate(means) - seen) / seas.hs

    return [mean_of(error(_forecast(m, seas, count)), confidence) for m in CREST_MODELS.values()]


def _add_notes(result: xr.Dataset, records: xr.Dataset, sample: xr.Dataset, seas: Seas) -> None:
    if "hmax" in records and (unscored := is_usable(records).sum() - sample.sizes["time"]):
        add_note(
            result,
            "records_unscored",
            f"{unscored:,} usable records are not scored: they lack Hmax or a period, "
            "or lie outside fit.inverse_qp_range.",
        )
    note_left_out(result, HEIGHT_MODELS, seas)
    if "wen" in result["model"]:
        add_note(
            result,
            "held_out_refit",
            f"Wen's refit, and the Gumbel scatter about both of his formulas, come from the other "
            f"{_FOLDS - 1} of {_FOLDS} blocks of time. The other models have nothing fitted.",
        )
    else:
        need = f"{_FEWEST_TO_FIT} records to learn its scatter" if "qp" in sample else "a spectrum"
        add_note(result, "model_left_out", f"Wen's formula is left out: it needs {need}.")
    if "crest_bias" in result:
        add_note(result, "crest_basis", f"The comparison of crests is based on {_gauge(sample)}.")


def _gauge(sample: xr.Dataset) -> str:
    if is_simulated(sample):
        return "simulated linear seas, which have no second-order crests"
    if sample.attrs.get("quantity") == "pressure":
        return "a pressure sensor and linear theory, which lose the second-order crest"
    if _BUOYS & set(sample.attrs.get("formats", "").split()):
        return "a buoy, which rides the waves and loses most of their second-order crest"
    return "an instrument of unknown kind; a buoy would lose most of the second-order crest"
