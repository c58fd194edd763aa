"""The four figures of Wen et al. (2017)."""

import xarray as xr

from crestline.extremes.comparison.validation import scored_records
from crestline.plot import hmax
from crestline.plot.style import Plot
from crestline.records.measured import highest_record
from crestline.studies.wen2017.claims import CLASS_MEANS, END_BINS, SETTINGS


def figures(records: xr.Dataset, waves: xr.Dataset, **_: xr.Dataset) -> dict[str, Plot]:
    sample, highest = scored_records(records, SETTINGS), highest_record(records)
    if highest is None or not sample.sizes["time"]:
        return {}
    found = {
        "heights": hmax.wave_heights(records, waves),
        "ratio_against_qp": hmax.ratio_against_qp(records, fit=SETTINGS, published=END_BINS),
        "ratio_by_wave_count": hmax.ratio_by_wave_count(
            records, fit=SETTINGS, published=CLASS_MEANS
        ),
        "predicted_over_measured": hmax.predicted_over_measured(records, fit=SETTINGS),
    }
    return {name: found[name].led_by(f"Fig. {place}.") for place, name in enumerate(found, 1)}
