"""The claims of Wen et al. (2017), each checked against a campaign."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import xarray as xr

from crestline.core.messages import add_note, inherit, is_simulated
from crestline.extremes.comparison.contest import LABELS
from crestline.extremes.comparison.intervals import Estimate, mean_of, slope_of
from crestline.extremes.comparison.validation import (
    binned_means,
    by_wave_count,
    fit_hmax,
    predictions,
    scored_records,
)
from crestline.extremes.formulas import FORMULAS, WEN_A, WEN_B, WEN_INVERSE_QP
from crestline.extremes.heights import pooled_relative_heights, rayleigh_exceedance
from crestline.extremes.settings import HmaxFit
from crestline.studies.claim import Claim, Topic, equals, has_sign, our_question, stated, untestable

SETTINGS = HmaxFit(inverse_qp_range=WEN_INVERSE_QP)
END_BINS = (1.61, 1.54)
CLASS_MEANS = {"N < 200": 1.55, "N > 300": 1.65}

_PAPER_RECORDS = 89_000
# The paper gives its means to two decimals, or as "about". This is a quarter of the fall of 0.07
# that it reports, so that a mean cannot pass by being anywhere in the plot.
_READING = 0.02
_FEWEST_RECORDS = 30
_BIG_WAVE = 2.0
_MORE = "More records would settle it."
_LEVEL = (
    "The mean ratio depends on the waves per record, and so on the site's periods, "
    "which the paper does not give."
)


def examine(
    records: xr.Dataset, contest: xr.Dataset, waves: xr.Dataset | None = None
) -> tuple[list[Claim], xr.Dataset]:
    """The claims, and the fit over the paper's range of Qp."""
    records = records.load()
    sample = scored_records(records, SETTINGS)
    if "qp" not in sample:
        sample["qp"] = sample["ratio"] * np.nan
    fit = fit_hmax(records, settings=SETTINGS)
    claims = [
        _big_waves(waves),
        *_trend(sample),
        *_classes(sample),
        *_formulas(sample),
        *(_rival(contest, name) for name in ("forristall", "boccotti")),
        *_coefficients(fit, sample.sizes["time"]),
    ]
    if is_simulated(records):
        claims = [replace(c, reason=f"On simulated seas. {c.reason}") for c in claims]
        claims.append(
            untestable(
                stated("station_mike", "The formula fits Station Mike's seas", "Fig. 6", "fits"),
                "The campaign is simulated: it shows what linear waves give on the paper's "
                "sampling. Name your copy of the records as the campaign wen2017 to test them.",
            )
        )
    fit.attrs["title"] = "Evidence for the claims of Wen et al. (2017)"
    inherit(fit, records)
    if waves is None:
        add_note(
            fit,
            "no_single_waves",
            "The campaign has no single waves, so Fig. 2 is not drawn. Figs. 4 to 6 need Hmax, "
            "the number of waves and a spectrum for each record.",
        )
    return claims, fit


def _enough(estimate: Estimate, count: int) -> Estimate:
    return estimate if count >= _FEWEST_RECORDS else Estimate(estimate.value, np.nan)


def _big_waves(waves: xr.Dataset | None) -> Claim:
    heights = () if waves is None else pooled_relative_heights(waves)
    shares = np.array([np.mean(x > _BIG_WAVE) for x in heights])
    excess = _enough(mean_of(shares / rayleigh_exceedance(_BIG_WAVE) - 1), shares.size)
    return has_sign(
        stated("rayleigh_overstates", "Rayleigh overstates the big waves", "Fig. 2", "overstates"),
        -1,
        *excess,
        basis=f"The share of waves above 2 H̄ in {shares.size} records, over Rayleigh's, less one.",
        if_unclear=_MORE,
    )


def _fall(topic: Topic, sample: xr.Dataset) -> Claim:
    count = sample.sizes["time"]
    slope = _enough(slope_of(1 / sample["qp"].values, sample["ratio"].values), count)
    basis = f"The slope of Hmax/Hs on 1/Qp in {count} records, with its 95% interval."
    return has_sign(topic, -1, *slope, basis=basis, if_unclear=_MORE)


def _level(topic: Topic, mean: Estimate, count: int) -> Claim:
    value, half_width = _enough(mean, count)
    basis = f"The mean of {count} records; the tolerance is {_READING} plus its 95% interval."
    return equals(topic, value, _READING + half_width, basis=basis, if_not=_LEVEL)


def _trend(sample: xr.Dataset) -> Iterator[Claim]:
    yield _fall(stated("ratio_falls", "Hmax/Hs falls as 1/Qp grows", "Fig. 4", "falls"), sample)
    _, means, counts = binned_means(sample)
    for i, end, published in zip((0, -1), ("first", "last"), END_BINS, strict=True):
        statement = f"Mean Hmax/Hs in the {end} of 15 bins of 1/Qp"
        yield _level(
            stated(f"ratio_{end}_bin", statement, "Fig. 4", published), means[i], counts[i]
        )


def _classes(sample: xr.Dataset) -> Iterator[Claim]:
    for name, (label, members) in zip(
        ("few", "middling", "many"), by_wave_count(sample).items(), strict=True
    ):
        if label in CLASS_MEANS:
            mean, count = mean_of(members["ratio"].values), members.sizes["time"]
            statement = f"Mean Hmax/Hs for {label}"
            topic = stated(f"ratio_{name}_waves", statement, "Fig. 5", CLASS_MEANS[label])
            yield _level(topic, mean, count)
        statement = f"Hmax/Hs falls with 1/Qp for {label}"
        yield _fall(stated(f"ratio_falls_{name}_waves", statement, "Fig. 5", "falls"), members)


def _formulas(sample: xr.Dataset) -> Iterator[Claim]:
    predicted, ratio = predictions(sample), sample["ratio"].values
    errors = {name: predicted.get(name, np.nan) - ratio for name in FORMULAS}

    def mean(values: np.ndarray) -> Estimate:
        values = values[np.isfinite(values)]
        return _enough(mean_of(values), values.size)

    basis = "The bias in Hmax/Hs, with its 95% interval."
    mode = f"{basis} This formula gives a mode, which the paper compares with measured means."
    for claim, statement, sign, model in (
        ("longuet_higgins_high", "Longuet-Higgins is high", 1, "longuet_higgins_mode"),
        ("ochi_high", "Ochi is high", 1, "ochi"),
        ("forristall_low", "Forristall is low", -1, "forristall_mode"),
    ):
        topic = stated(claim, statement, "Fig. 6", "high" if sign > 0 else "low")
        yield has_sign(topic, sign, *mean(errors[model]), basis=mode, if_unclear=_MORE)

    bias = mean(errors["wen"])
    yield equals(
        stated("wen_fits", "The new formula has no bias", "Fig. 6", "fits"),
        bias.value,
        _READING + bias.half_width,
        expected=0,
        basis=f"The bias in Hmax/Hs; the tolerance is {_READING} plus its 95% interval.",
    )

    over_mode, over_mean = (
        mean(errors[rival] ** 2 - errors["wen"] ** 2)
        for rival in ("forristall_mode", "forristall_mean")
    )
    left = ""
    if over_mode.value > 0:
        left = (
            f" That is {over_mean.value / over_mode.value:.0%} of its advantage over Forristall's "
            f"mode, with which the paper compares it. Forristall's mean has a bias of "
            f"{mean(errors['forristall_mean']).value:+.3f}, and the scatter between records is "
            f"{errors['wen'].std():.3f}."
        )
    yield has_sign(
        our_question(
            "wen_beats_forristall_mean", "The new formula beats Forristall's, mean against mean"
        ),
        1,
        *over_mean,
        basis=f"The mean squared error of Forristall's mean, less that of the new formula.{left}",
        if_unclear=_MORE,
    )


def _rival(contest: xr.Dataset, rival: str) -> Claim:
    """What is left of the advantage when whole distributions meet, on records held out."""
    label = LABELS[rival]
    statement = f"The new formula beats {label}'s distribution, by a proper score"
    topic = our_question(f"wen_beats_{rival}", statement)
    if "wen" not in contest["model"]:
        return untestable(topic, "Too few records for the model comparison.")
    row, own = contest.sel(model=rival), contest.sel(model="wen")
    gain = float(row["crps_over_wen"])
    return has_sign(
        topic,
        1,
        gain,
        float(row["crps_over_wen_high"]) - gain,
        basis=f"{label}'s CRPS less Wen's, which is {gain / float(own['crps']):+.1%} of Wen's. "
        f"Its exact mean has a bias of {float(row['bias']):+.3f} and an RMSE of "
        f"{float(row['rmse']):.4f}, against {float(own['bias']):+.3f} and "
        f"{float(own['rmse']):.4f}. Wen's scatter is learned from these seas; "
        "the rival has nothing fitted.",
        if_unclear=_MORE,
    )


def _coefficients(fit: xr.Dataset, count: int) -> Iterator[Claim]:
    for name, published in (("a", WEN_A), ("b", WEN_B)):
        # The published value has a sampling error too, taken here from the paper's record count.
        tolerance = float(fit[f"{name}_high"] - fit[name]) * np.sqrt(1 + count / _PAPER_RECORDS)
        yield equals(
            stated(name, f"The fitted coefficient {name}", "the formula for Hmax/Hs", published),
            float(fit[name]),
            tolerance,
            basis=f"Least squares on {count} records; the tolerance is the 95% interval of the "
            "difference between two such fits.",
            if_not="Qp, and so both coefficients, depend on the spectral estimator, which the "
            f"paper does not state; ours has segments of {fit.attrs.get('segment_seconds')} s.",
        )
