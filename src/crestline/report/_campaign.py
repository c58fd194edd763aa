"""A campaign's section: its answers, its quality, and the validation of the Hmax formulas."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import xarray as xr

from crestline.extremes._settings import HmaxFit
from crestline.extremes._validation import LABELS, hs_definition_of, scored_records
from crestline.records._flags import FAILED, MISSING, SUSPECT, failures, used
from crestline.records._measured import highest_record
from crestline.records._ratios import HS_NAMES
from crestline.records._settings import Surface
from crestline.records._summary import iso_times, sample_account
from crestline.report import _contest, _history, _return_values, _validation
from crestline.report._section import Section, number, with_interval


@dataclass(frozen=True, kw_only=True)
class CampaignResults:
    """A campaign's files. Those that its kind does not give are None or empty."""

    records: xr.Dataset
    hmax: xr.Dataset
    contest: xr.Dataset
    distributions: xr.Dataset
    spectra: xr.Dataset | None
    waves: xr.Dataset | None
    return_values: xr.Dataset | None
    samples: Sequence[xr.Dataset]


def campaign_section(
    name: str, results: CampaignResults, surface: Surface, fit: HmaxFit
) -> Section:
    records, spectra, waves = results.records, results.spectra, results.waves
    shown = [value for value in vars(results).values() if isinstance(value, xr.Dataset)]
    section = Section("Campaign", name, *shown)
    _facts(section, records)
    if results.return_values is not None:
        _return_values.add(section, results.return_values)
    _quality_table(section, records)
    _history.history(section, records)
    highest = highest_record(records)
    if highest is not None and spectra is not None:
        _history.spectra(section, records, spectra, highest)
    if results.samples:
        _history.extreme_waves(section, records, results.samples, surface)

    sample = scored_records(records, fit)
    if highest is not None and sample.sizes["time"]:
        if results.contest["n_records"]:
            _contest.add(section, results.contest)
        _scores(section, results.hmax)
        if waves is not None:
            _validation.heights(section, waves, highest)
            _contest.heights_and_periods(section, results.distributions)
            _validation.ratio_against_width(section, sample)
            _validation.predicted_over_measured(section, sample)
        _validation.bias(section, results.hmax)
    return section


def _facts(section: Section, records: xr.Dataset) -> None:
    good, times = used(records), iso_times(records.time[[0, -1]])
    kept, total = good.sizes["time"], records.sizes["time"]
    summary = f"{kept:,} of {total:,} records usable"
    section.fact("Records start", " to ".join(dict.fromkeys(times)))
    section.fact("Usable records", f"{kept:,} of {total:,} ({kept / total:.0%})")
    section.fact("Samples" if "n_samples" in records else "Rows", sample_account(records))
    if "band_hz" in records.attrs:
        section.fact("Band", "{:g}–{:g} Hz".format(*records.attrs["band_hz"]))
    hs = hs_definition_of(records)
    if kept:
        sea = good.isel(time=int(good[hs].argmax("time")))
        period = "tp" if "tp" in sea else "tz"
        section.fact(
            "Highest sea",
            f"{HS_NAMES[hs]} {number(sea[hs])} m, {period.title()} {number(sea[period])} s, "
            f"at {iso_times(sea.time)[0]}",
        )
        summary += f"; highest {HS_NAMES[hs]} {number(sea[hs])} m"
    if "hmax" in good and good["hmax"].notnull().any():
        wave = good.isel(time=int(np.nanargmax(good["hmax"].values)))
        lasting = f" and {number(wave['thmax'])} s" if "thmax" in wave else ""
        section.fact(
            "Largest wave",
            f"{number(wave['hmax'])} m{lasting}, in a sea of {HS_NAMES[hs]} {number(wave[hs])} m, "
            f"in the record of {iso_times(wave.time)[0]}",
        )
        if wave["qc_extreme_wave"] == SUSPECT:
            section.content["warnings"].append(
                "The largest wave is extreme for its sea. It is kept, as a real rogue wave must "
                "be; if it is a fault of the instrument, list its record under `exclude`."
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
    ratio = f"Hmax/{HS_NAMES[hmax.attrs['hs_definition']]}"
    section.fact(f"Mean {ratio}", with_interval(hmax, "mean_ratio"))
    fitted = f"a = {with_interval(hmax, 'a')}, b = {with_interval(hmax, 'b')}"
    if hmax["a"].notnull():
        section.fact("Wen's formula, refitted", fitted)
    section.table(
        f"Closed formulas for {ratio}, with {hmax.attrs['confidence']:.0%} intervals. "
        "Bias is predicted less measured; a mode should lie below the measured mean.",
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
