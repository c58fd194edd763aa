"""The four figures of Wen et al. (2017), as far as the campaign has what they need."""

import xarray as xr

from crestline.extremes.comparison.validation import scored_records
from crestline.plot import hmax
from crestline.plot.style import Plot
from crestline.studies.claim import is_changed
from crestline.studies.wen2017.claims import CLASS_MEANS, END_BINS, SETTINGS


def figures(
    evidence: xr.Dataset, records: xr.Dataset, waves: xr.Dataset | None = None, **_: xr.Dataset
) -> dict[str, Plot]:
    sample = scored_records(records, SETTINGS)
    if not sample.sizes["time"]:
        return {}
    if "qp" not in sample:
        return {"bias": hmax.formula_bias(evidence).led_by("In place of Fig. 6.")}
    ends, classes = ((), None) if is_changed(evidence) else (END_BINS, CLASS_MEANS)
    found = {
        "heights": None if waves is None else hmax.wave_heights(records, waves),
        "ratio_against_qp": hmax.ratio_against_qp(records, fit=SETTINGS, published=ends),
        "ratio_by_wave_count": hmax.ratio_by_wave_count(records, fit=SETTINGS, published=classes),
        "predicted_over_measured": hmax.predicted_over_measured(records, fit=SETTINGS),
    }
    numbered = zip(found.items(), (2, 4, 5, 6), strict=True)
    return {name: plot.led_by(f"Fig. {n}.") for (name, plot), n in numbered if plot is not None}
