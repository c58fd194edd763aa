"""Fitting Wen's formula to a campaign, and scoring every formula against its records."""

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.messages import add_note, add_warning, inherit
from crestline.core.variables import coordinate, labelled, variable
from crestline.extremes.comparison.intervals import (
    Estimate,
    jackknife,
    limited,
    mean_of,
    with_limits,
)
from crestline.extremes.formulas import FORMULAS, WEN_INVERSE_QP, hmax_ratio, wen
from crestline.extremes.settings import HmaxFit
from crestline.records.common.flags import is_usable
from crestline.records.common.ratios import H110_OVER_H13

FITTED = "wen_fitted"
LABELS = {name: formula.label for name, formula in FORMULAS.items()} | {FITTED: "Wen, refitted"}
VARIABLES = {
    "model": coordinate("model", "formula for Hmax/Hm0"),
    "estimates": coordinate("model", "what the formula gives: mode or mean"),
    **limited("bias", "model", "mean of predicted less measured Hmax/Hs"),
    **limited("rmse", "model", "root-mean-square error in Hmax/Hs"),
    **limited("a", "", "a in Hmax/Hm0 = sqrt(ln N)/a - b/Qp"),
    **limited("b", "", "b in Hmax/Hm0 = sqrt(ln N)/a - b/Qp"),
    **limited("mean_ratio", "", "mean measured Hmax/Hs"),
    "n_records": variable("model", "records scored", "1"),
}

# The columns that fits, contests and their figures need. The others need not even be read.
_SCORED = (
    *("qc_flag", "hm0", "h13", "h110", "hmax", "crest_max"),
    *("n_waves", "tz", "tm01", "tm02", "water_depth"),
    *("qp", "share_below_band", "share_above_band"),
    *sorted({need for formula in FORMULAS.values() for need in formula.needs} - {"qp"}),
)
_UNKNOWN = Estimate(np.nan, np.nan)
# Hm0 goes as the root of the variance, so this much outside the band moves the ratio by 2.5%.
_NOTABLE_OUTSIDE_SHARE = 0.05


def fit_hmax(records: xr.Dataset, *, settings: HmaxFit = HmaxFit()) -> xr.Dataset:
    """Fit Wen's formula for Hmax to a campaign, and score the published formulas on it.

    Parameters
    ----------
    records
        The result of :func:`~crestline.records.analyse`. Only usable records count.
    settings
        When the fit is made, and the level of its intervals.

    Returns
    -------
    xarray.Dataset
        As `hmax.nc`: Wen's `a` and `b`, and each formula's `bias` and `rmse` in Hmax/Hs, along
        `model`. Bias is predicted minus measured. The limits `_low` and `_high` cover the sampling
        of records. If the records cannot support the fit, `a` and `b` are NaN, with a warning.

    Notes
    -----
    The formula is Hmax/Hm0 = √(ln N)/a − b/Qp, from Wen et al. (2017).

    Examples
    --------
    >>> from crestline.extremes import fit_hmax
    >>> from crestline.records import analyse
    >>> fit = fit_hmax(analyse("data/buoy.csv"))
    >>> fit.bias.dims, fit.a.item()  # Two records are too few for a fit.
    (('model',), nan)
    """
    sample = scored_records(records, settings)
    objection = _objection_to_fit(records, sample, settings)
    a, b = (_UNKNOWN, _UNKNOWN) if objection else _fit_wen(sample, settings.confidence)

    predicted = predictions(sample, a.value, b.value)
    bias, rmse, counts = [], [], []
    for values in predicted.values():
        error = (values - sample["ratio"].values)[np.isfinite(values)]
        bias.append(mean_of(error, settings.confidence))
        rmse.append(jackknife(error[None] ** 2, np.sqrt, settings.confidence))
        counts.append(error.size)
    ratio = mean_of(sample["ratio"].values, settings.confidence)

    found = {
        "model": list(predicted),
        "estimates": [FORMULAS.get(name, FORMULAS["wen"]).estimates for name in predicted],
        **with_limits("bias", bias),
        **with_limits("rmse", rmse, lowest=0),
        **with_limits("a", a),
        **with_limits("b", b),
        **with_limits("mean_ratio", ratio),
        "n_records": counts,
    }
    result = labelled(
        VARIABLES,
        found,
        title="Fit and scores of formulas for Hmax",
        confidence=settings.confidence,
        **{key: x for key, x in records.attrs.items() if key in ("band_hz", "segment_seconds")},
        hs_definition=hs_definition_of(records),
    )
    inherit(result, records, local=False, notes=False)
    if objection:
        # That a provider's files lack something is no cause for alarm.
        say = add_warning if "hmax" in records and "qp" in records else add_note
        text = f"Wen's a and b are not fitted, and are NaN: {objection}"
        say(result, "not_fitted", text, variables=["[ab]", "[ab]_*"])
    _qualify(result, sample, b)
    return result


def hs_definition_of(records: xr.Dataset) -> str:
    """Which Hs was measured: a provider's table may have only H1/3."""
    return records.attrs.get("hs_definition", "hm0")


def scored_records(records: xr.Dataset, settings: HmaxFit) -> xr.Dataset:
    """The usable records that have a measured `ratio`, Hmax/Hs."""
    sample = records[[name for name in _SCORED if name in records]]
    if settings.corrected_qp and "qp_corrected" in records:
        sample = sample.assign(qp=records["qp_corrected"])
    sample = sample.assign(
        {n: sample["hm0"] * np.nan for n in ("hmax", "n_waves") if n not in sample}
    )
    sample = sample.assign(ratio=sample["hmax"] / sample[hs_definition_of(records)])
    keep = is_usable(records) & (sample["ratio"].notnull() & (sample["n_waves"] >= 2)).values
    if settings.inverse_qp_range and "qp" in sample:
        low, high = settings.inverse_qp_range
        keep &= (1 / sample["qp"].values >= low) & (1 / sample["qp"].values <= high)
    # A column at a time: a file on disk is slow to give scattered rows, and large to hold twice.
    columns = {name: x.variable.compute()[keep] for name, x in sample.data_vars.items()}
    return xr.Dataset(columns, {"time": sample["time"][keep]}, sample.attrs)


def predictions(sample: xr.Dataset, a: float = np.nan, b: float = np.nan) -> dict[str, Floats]:
    """Hmax/Hs for each record, by each formula that it can feed, and by the refit if any."""
    count, predicted = sample["n_waves"].values, {}
    for name, formula in FORMULAS.items():
        if all(need in sample for need in formula.needs):
            ratio = hmax_ratio(name, count, **{need: sample[need] for need in formula.needs})
            over_hm0 = {"hm0": 1, "h13": formula.h13, "h110": H110_OVER_H13 * formula.h13}
            predicted[name] = ratio / over_hm0[hs_definition_of(sample)]
    if np.isfinite(a):
        predicted[FITTED] = wen(np.log(count), sample["qp"].values, a, b)
    return predicted


def binned_means(sample: xr.Dataset, bins: int = 15) -> tuple[Floats, list[Estimate], list[int]]:
    """The centres, mean ratios and counts of equal bins of 1/Qp over Wen's range."""
    edges = np.linspace(*WEN_INVERSE_QP, bins + 1)
    which = np.digitize(1 / sample["qp"].values, edges) - 1
    members = [sample["ratio"].values[which == i] for i in range(bins)]
    return (edges[1:] + edges[:-1]) / 2, [mean_of(m) for m in members], [m.size for m in members]


def by_wave_count(sample: xr.Dataset) -> dict[str, xr.Dataset]:
    """The records in Wen's classes of N."""
    count = sample["n_waves"].values
    classes = {
        "N < 200": count < 200,
        "N 200–300": (count >= 200) & (count <= 300),
        "N > 300": count > 300,
    }
    return {label: sample.isel(time=members) for label, members in classes.items()}


def _fit_wen(sample: xr.Dataset, confidence: float) -> tuple[Estimate, Estimate]:
    """Least squares of r = x/a − b w, with x = √(ln N) and w = 1/Qp, by the normal equations."""
    x, w = np.sqrt(np.log(sample["n_waves"].values)), 1 / sample["qp"].values
    r = sample["ratio"].values
    terms = np.array([x * x, x * w, w * w, x * r, w * r])

    def a(xx: Floats, xw: Floats, ww: Floats, xr: Floats, wr: Floats) -> Floats:
        return (xx * ww - xw**2) / (xr * ww - wr * xw)

    def b(xx: Floats, xw: Floats, ww: Floats, xr: Floats, wr: Floats) -> Floats:
        return (xr * xw - wr * xx) / (xx * ww - xw**2)

    return jackknife(terms, a, confidence), jackknife(terms, b, confidence)


def _objection_to_fit(records: xr.Dataset, sample: xr.Dataset, settings: HmaxFit) -> str:
    count = sample.sizes["time"]
    if "hmax" not in records:
        return "the files hold no measured Hmax, so no formula is scored either."
    if not count:
        return "there is no usable record, so no formula is scored either."
    scored = "The published formulas are still scored."
    if "qp" not in sample:
        return "there is no spectrum, and so no Qp. The formulas that need none are still scored."
    if count < settings.min_records:
        return (
            f"too few usable records ({count}, where fit.min_records is "
            f"{settings.min_records}). {scored}"
        )
    low, high = np.quantile(1 / sample["qp"].values, [0.05, 0.95])
    if high - low < settings.min_inverse_qp_span:
        return (
            f"the records span too little Qp (1/Qp from {low:.2f} to {high:.2f}, where "
            f"fit.min_inverse_qp_span is {settings.min_inverse_qp_span:g}). {scored}"
        )
    return ""


def _qualify(result: xr.Dataset, sample: xr.Dataset, b: Estimate) -> None:
    count = sample.sizes["time"]
    if not count:
        return
    if b.low <= 0 <= b.high:
        add_warning(
            result,
            "no_effect_of_qp",
            "The interval of b includes zero: these records show no effect of Qp.",
            variables=["b", "b_*"],
        )
    if np.isfinite(b.value):
        add_note(
            result,
            "scored_in_sample",
            "The refitted formula is scored on the records that it was fitted to.",
        )
    if np.isnan(result["mean_ratio_low"]):
        add_note(result, "no_intervals", "The records are too few for intervals, which are NaN.")
    if "qp" not in sample:
        return
    low, high = WEN_INVERSE_QP
    if beyond := int(((1 / sample["qp"] < low) | (1 / sample["qp"] > high)).sum()):
        add_note(
            result,
            "outside_wens_range",
            f"{beyond} of {count} records lie outside Wen's range of 1/Qp, {low}–{high}, "
            "where that formula is extrapolated.",
        )
    if broad := count - int(result["n_records"].sel(model="ochi")):
        add_note(
            result,
            "broad_for_ochi",
            f"Ochi's formula has no value for {broad} records, with ε of 0.9 or more.",
        )
    outside = (sample["share_below_band"] + sample["share_above_band"]).values
    if outside.mean() > _NOTABLE_OUTSIDE_SHARE or outside.max() > 0.5:
        add_warning(
            result,
            "variance_outside_band",
            f"{outside.mean():.0%} of the variance lies outside the band (at most "
            f"{outside.max():.0%}). It counts in Hmax but not in Hm0, so every formula seems "
            "lower than it is; widen band_hz.",
        )
