"""A campaign's return values, and the models and formulas of Hmax against its records."""

from dataclasses import replace
from functools import partial

import xarray as xr

from crestline.core.cells import Cell, number, supported, with_interval
from crestline.extremes.comparison.contest import LABELS as MODEL_LABELS
from crestline.extremes.comparison.validation import LABELS
from crestline.extremes.long_term.ensemble import ENDS
from crestline.extremes.models import CREST_MODELS, HEIGHT_MODELS
from crestline.extremes.settings import HmaxFit
from crestline.plot import hmax as plot
from crestline.plot.return_values import return_curves, storm_quantiles, threshold_diagnostics
from crestline.records.common.ratios import HS_NAMES
from crestline.report.answers import Basis, quantity_in
from crestline.report.section import Section, each

_FEWEST_TO_DRAW = 10


def show_return_values(section: Section, values: xr.Dataset, water_level: str) -> None:
    if values["hs"].isnull().all():
        section.answer("Return values", "none", "the warning says why")
        return
    attrs, hs = values.attrs, HS_NAMES[values.attrs["hs_definition"]]
    section.cite("storms", attrs["tail"], attrs["height_model"], attrs["crest_model"])
    names, style = (
        ("hs", "hmax", "crest", "tp", "wave_period"),
        ".2f" if values["hs"].max() < 5 else ".1f",
    )
    tail = attrs["tail"].replace("_pareto", " Pareto").replace("weibull", "Weibull")
    basis = Basis(
        theory=_theory(values, f"{tail} tail"),
        water_level=water_level,
        duration="Hs is that of one record, and Hmax and the crest are of all waves in all storms",
        maximum="exceeded on average once in the return period",
        uncertainty="intervals cover the fit of the tail, and not the choice of threshold or model",
    )
    over_tails = replace(
        basis,
        theory=_theory(values, "three tails at several thresholds"),
        uncertainty="intervals cover the sampling of storms and the choice of tail and threshold, "
        "but not errors in the data, the model of single waves, or a change of climate",
    )
    for end, own, words in (
        ("_ensemble", over_tails, "over all tails and thresholds"),
        ("", basis, "by the single tail, which a sea state or a wave with a return period takes"),
    ):
        wanted = [name + end + limit for name in names for limit in ENDS]
        rows = each(values[wanted], "return_period")
        for row in rows.values():
            _answer(section, row, end, style, own)
        section.table(
            f"Return values {words}. They have {attrs['confidence']:.0%} intervals, and are by the "
            f"{attrs['height_model']} and {attrs['crest_model']} models. The periods have their "
            "5–95% range.",
            ["Years", f"{hs} (m)", "Hmax (m)", "Crest (m)", "Tp (s)", "Wave period (s)"],
            (
                [f"{x:g}", *(with_interval(row, name + end, style) for name in names)]
                for x, row in rows.items()
            ),
            name=f"return_values{end}",
            about=rows.values(),
        )
    tails = each(values[["tail_hs", "tail_hmax"]], "tail_name")
    section.table(
        f"The {float(values['trial_period']):.3g}-year values by each tail. "
        f"The single tail is {attrs['tail'].replace('_', ' ')}.",
        ["Tail", f"{hs} (m)", "Hmax (m)"],
        ([tail.replace("_", " "), *map(number, row.values())] for tail, row in tails.items()),
        name="tails",
        about=tails.values(),
    )
    section.figure("return_values", return_curves(values), leads=True)
    section.figure("thresholds", threshold_diagnostics(values))
    section.figure("storm_quantiles", storm_quantiles(values))


def _theory(values: xr.Dataset, tails: str) -> str:
    attrs = values.attrs
    words = f"{tails} of {int(values['n_storms']):,} storms"
    words += f" in {float(values['years_of_data']):.1f} years"
    if values["hmax"].notnull().any():
        words += f", heights by {HEIGHT_MODELS[attrs['height_model']].label}"
        words += f", crests by {CREST_MODELS[attrs['crest_model']].label}"
    return words


def _answer(section: Section, row: xr.Dataset, end: str, style: str, basis: Basis) -> None:
    """`end` is that of the names of the variables. The ensemble's answer leads."""
    years, hs = float(row["return_period"]), HS_NAMES[row.attrs["hs_definition"]]
    label = f"{years:g}-year {'estimate' if end else 'values'}"
    answer = partial(section.answer, label, about=row, basis=basis, leads=bool(end))
    keys = {"hs": row.attrs["hs_definition"], "hmax": "hmax", "crest": "crest"}
    where = {"return_period": years, "confidence": row.attrs["confidence"]}
    numbers = [quantity_in(row, name + end, name=key + end, **where) for name, key in keys.items()]
    if row[f"hs{end}"].isnull():
        answer("none", numbers=numbers)
        return
    words = {f"hs{end}": hs, f"hmax{end}": "Hmax", f"crest{end}": "crest"}
    words = {name: word for name, word in words.items() if row[name].notnull()}
    own = {n: supported(style, float(row[f"{n}_high"] - row[f"{n}_low"]) / 2) for n in words}
    sizes = (f"{words[name]} {number(row[name], own[name])} m" for name in words)
    spans = ("–".join(number(row[n + limit], own[n]) for limit in ENDS[1:]) for n in words)
    which = "over all tails and thresholds" if end else "of the single tail"
    detail = f"{row.attrs['confidence']:.0%} intervals {which}: {', '.join(spans)} m"
    answer(", ".join(sizes), detail, numbers=numbers)


def show_models(section: Section, contest: xr.Dataset, distributions: xr.Dataset) -> None:
    hs, winner = HS_NAMES[contest.attrs["hs_definition"]], contest.attrs["winner"]
    count, best = (
        int(contest["n_records"]),
        partial(section.answer, "Best model of Hmax", about=contest),
    )
    if not count:
        best("none", "no usable record has a measured Hmax", leads=False)
        return
    tied = "; ".join(MODEL_LABELS[name] for name in contest.attrs["best_models"].split())
    records, rows = f"{count:,} record{'s' * (count > 1)}", each(contest, "model")
    if winner == "none":
        best("undecided", f"tied on {records}: {tied}", leads=False)
    else:
        best(MODEL_LABELS[winner], f"lowest CRPS on {records}")
    section.cite(*rows)
    section.table(
        f"The models of Hmax/{hs} on {records} that they were not "
        f"fitted to, with {contest.attrs['confidence']:.0%} intervals. Bias compares mean with "
        "mean; coverage should be 90%; the lowest CRPS is best.",
        ["Model", "Bias", "RMSE", "Coverage of 90%", "CRPS", "CRPS over the lowest"],
        (
            [
                MODEL_LABELS[model],
                with_interval(row, "bias", "+.3f"),
                number(row["rmse"], _as_bias(row)),
                with_interval(row, "coverage", ".1%"),
                number(row["crps"], _as_bias(row)),
                with_interval(row, "crps_gap", ".4f") if row["crps_gap"] else Cell("lowest", 0),
            ]
            for model, row in rows.items()
        ),
        name="models",
        about=rows.values(),
    )
    if "crest_bias" in contest:
        section.table(
            f"The models of the highest crest over {hs}. The notes say what instrument it was.",
            ["Model", "Bias"],
            (
                [CREST_MODELS[name].label, with_interval(row, "crest_bias", "+.3f")]
                for name, row in each(contest, "crest_model").items()
            ),
            name="crest_models",
            # The bias is that of these means.
            about=each(distributions[["crest_mean"]], "crest_model").values(),
        )
        section.cite(*CREST_MODELS)
    if count >= _FEWEST_TO_DRAW:
        section.figure("exceedance_counts", plot.exceedance_counts(contest))


def _as_bias(row: xr.Dataset) -> str:
    """The style for a score that has no interval of its own, and is as uncertain as the bias."""
    return supported(".4f", float(row["bias_high"] - row["bias_low"]) / 2)


def show_formulas(
    section: Section, hmax: xr.Dataset, records: xr.Dataset | None, fit: HmaxFit
) -> None:
    """`records` is None if they have no single waves."""
    ratio, rows = f"Hmax/{HS_NAMES[hmax.attrs['hs_definition']]}", each(hmax, "model")
    section.cite(*rows)
    section.fact(f"Mean {ratio}", with_interval(hmax, "mean_ratio"))
    if hmax["a"].notnull():
        fitted = f"a = {with_interval(hmax, 'a')}, b = {with_interval(hmax, 'b')}"
        section.fact("Wen's formula, refitted", fitted)
    section.table(
        f"Closed formulas for {ratio}, with {hmax.attrs['confidence']:.0%} intervals. "
        "Bias is predicted less measured; a mode should lie below the measured mean.",
        ["Formula", "Bias", "RMSE", "Records"],
        (
            [
                LABELS[model],
                with_interval(row, "bias", "+.3f"),
                with_interval(row, "rmse"),
                f"{int(row['n_records']):,}",
            ]
            for model, row in rows.items()
        ),
        name="formulas",
        about=(row[["bias", "rmse"]] for row in rows.values()),
    )
    if hmax["n_records"].max() < _FEWEST_TO_DRAW:
        return
    if records is not None:
        section.figure("ratio_against_qp", plot.ratio_against_qp(records, fit=fit))
        section.figure("predicted_over_measured", plot.predicted_over_measured(records, fit=fit))
    section.figure("bias", plot.formula_bias(hmax))
