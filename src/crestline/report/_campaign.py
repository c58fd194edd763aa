"""A campaign's section: its answers, its quality, and the validation of the Hmax formulas."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from crestline.extremes._settings import HmaxFit
from crestline.extremes._validation import LABELS, scored_records
from crestline.records._flags import FAILED, MISSING, SUSPECT
from crestline.records._measured import highest_record
from crestline.records._settings import Surface
from crestline.records._summary import failures, iso_times, sample_account, used
from crestline.report import _history, _validation
from crestline.report._section import Section, number, with_interval


def campaign_section(
    name: str,
    *,
    records: xr.Dataset,
    spectra: xr.Dataset,
    hmax: xr.Dataset,
    waves: xr.Dataset | None,
    samples: Sequence[xr.Dataset],
    surface: Surface,
    fit: HmaxFit,
) -> Section:
    section = Section("Campaign", name, records, spectra, hmax)
    _facts(section, records)
    _quality_table(section, records)
    _history.history(section, records)
    if (highest := highest_record(records)) is not None:
        _history.spectra(section, records, spectra, highest)
    if samples:
        _history.extreme_waves(section, records, samples, surface)

    sample = scored_records(records, fit)
    if waves is not None and highest is not None and sample.sizes["time"]:
        _scores(section, hmax)
        _validation.heights(section, waves, highest)
        _validation.ratio_against_width(section, sample)
        _validation.predicted_over_measured(section, sample)
        _validation.bias(section, hmax)
    return section


def _facts(section: Section, records: xr.Dataset) -> None:
    good, times = used(records), iso_times(records.time[[0, -1]])
    kept, total = good.sizes["time"], records.sizes["time"]
    summary = f"{kept:,} of {total:,} records usable"
    section.fact("Records start", " to ".join(dict.fromkeys(times)))
    section.fact("Usable records", f"{kept:,} of {total:,} ({kept / total:.0%})")
    section.fact("Samples" if "n_samples" in records else "Spectra", sample_account(records))
    section.fact("Band", "{:g}–{:g} Hz".format(*records.attrs["band_hz"]))
    if kept:
        sea = good.isel(time=int(good["hm0"].argmax("time")))
        section.fact(
            "Highest sea",
            f"Hm0 {number(sea['hm0'])} m, Tp {number(sea['tp'])} s, at {iso_times(sea.time)[0]}",
        )
        summary += f"; highest Hm0 {number(sea['hm0'])} m"
    if kept and "hmax" in good:
        wave = good.isel(time=int(np.nanargmax(good["hmax"].values)))
        section.fact(
            "Largest wave",
            f"{number(wave['hmax'])} m and {number(wave['thmax'])} s, in a sea of Hm0 "
            f"{number(wave['hm0'])} m, in the record of {iso_times(wave.time)[0]}",
        )
        summary += f"; largest wave {number(wave['hmax'])} m"
    section.summarise(f"{summary}.")


def _quality_table(section: Section, records: xr.Dataset) -> None:
    failed, suspect = failures(records, FAILED), failures(records, SUSPECT)
    rows = [
        [test, str(failed.get(test, 0)), str(suspect.get(test, 0))] for test in failed | suspect
    ]
    if empty := int((records["qc_flag"] == MISSING).sum()):
        rows.append(["no data", str(empty), "0"])
    if rows:
        section.table(
            "Quality control. A record may trip several tests; suspect ones are still used.",
            ["Test", "Rejected", "Suspect"],
            rows,
        )
    rejected, hm0 = records["qc_flag"].values > SUSPECT, records["hm0"].values
    if rejected.any() and (hm0 > 0).sum() >= 20:
        edges = np.unique(np.quantile(hm0[hm0 > 0], [0, 0.5, 0.9, 0.99, 1]))
        total, lost = np.histogram(hm0, edges)[0], np.histogram(hm0[rejected], edges)[0]
        section.table(
            "Losses by height. If storms lose more than calms, the extremes are biased low; "
            "but a fault can also inflate its own record's Hm0.",
            ["Hm0 (m)", "Records", "Rejected"],
            (
                [f"{number(edges[i])}–{number(edges[i + 1])}", str(total[i]), str(lost[i])]
                for i in range(total.size)
            ),
        )


def _scores(section: Section, hmax: xr.Dataset) -> None:
    section.fact("Mean Hmax/Hm0", with_interval(hmax, "mean_ratio"))
    fitted = f"a = {with_interval(hmax, 'a')}, b = {with_interval(hmax, 'b')}"
    section.fact("Wen's formula", fitted if hmax["a"].notnull() else "not fitted; see the warning")
    section.table(
        f"Formulas for Hmax/Hm0, with {hmax.attrs['confidence']:.0%} intervals. Bias is predicted "
        "less measured; a mode should lie below the measured mean.",
        ["Formula", "Bias", "RMSE", "Records"],
        (
            [
                LABELS[model],
                with_interval(row := hmax.sel(model=model), "bias", "+.3f"),
                with_interval(row, "rmse"),
                f"{int(row['n_records']):,}",
            ]
            for model in hmax["model"].values
        ),
    )
