"""A campaign's section: its answers, what it recorded, and the models of its largest waves."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from crestline.config.build import build
from crestline.config.keys import keys_of
from crestline.core.cells import number
from crestline.core.messages import Message, is_simulated
from crestline.extremes.comparison.validation import hs_definition_of
from crestline.extremes.settings import HmaxFit
from crestline.plot import hmax
from crestline.plot import records as plot
from crestline.plot.timeline import is_undated, when, zone_for
from crestline.records.common.flags import SUSPECT, is_usable
from crestline.records.common.ratios import HS_NAMES
from crestline.records.common.schedule import data_return
from crestline.records.common.settings import Surface
from crestline.records.measured import highest_record
from crestline.report.answers import Basis, quantity, quantity_in
from crestline.report.section import Section, among, zone_of
from crestline.report.sections._climate import (
    show_climate,
    show_contours,
    show_extremes,
    show_windows,
)
from crestline.report.sections._direction import show_direction, show_vendor
from crestline.report.sections._hmax import show_formulas, show_models, show_return_values
from crestline.report.sections._load_basis import crest_level
from crestline.report.sections._quality import (
    percent,
    show_data_return,
    show_extreme_waves,
    show_quality,
)
from crestline.report.sections.annual_maxima import show_annual_maxima, show_shares

_SHOWN = ("records", "hmax", "contest", "distributions", "spectra", "waves", "return_values")
_OF_THE_SITE = ("climate", "contours")
_METHOD_BEHIND = {"dof": "welch", "qp": "peakedness", "cutoff_hz": "pressure"}


def section(name: str, results: Mapping[str, xr.Dataset], settings: Mapping[str, Any]) -> Section:
    """`results` also has each shard's samples, as `samples_SHARD`."""
    records, spectra, waves = results["records"], results.get("spectra"), results.get("waves")
    records["qc_flag"].load()
    section = Section("Campaign", name, *among(results, *_SHOWN, *_OF_THE_SITE))
    highest, zone = highest_record(records), zone_for(records, zone_of(settings))

    # Whatever is wrong with the records is wrong with all that is fitted to them.
    if "return_values" in results:
        section.part("Return values", records, results["return_values"])
        level = crest_level(settings.get("depth"), records)
        show_return_values(section, values := results["return_values"].load(), level)
        if "annual_value" in values:
            section.part("Annual maxima, and heights by share", records, values)
            show_annual_maxima(section, values, leads=False)
            show_shares(section, values)
    _show_site(section, results)

    section.part("Records", *among(results, "records", "spectra"))
    _answers(section, records, zone)
    section.cite(*(m for v, m in _METHOD_BEHIND.items() if v in records))
    if highest is not None and records.sizes["time"] > 1:
        section.figure("history", plot.record_history(records, time_zone=zone))
    if highest is not None and spectra is not None:
        if is_usable(records).sum() > 1:
            section.figure(
                "spectra_over_time", plot.spectra_over_time(records, spectra, time_zone=zone)
            )
        section.figure("spectra", plot.highest_spectrum(records, spectra, time_zone=zone))
    show_direction(section, results, zone)
    if "vendor" in results:
        show_vendor(section, results["vendor"].load())
    show_quality(section, records, zone)
    show_data_return(section, records)
    # The shards' names sort by time. One is opened only if the figure gets to it.
    shards = sorted(stem for stem in results if stem.startswith("samples_"))
    surface = build(Surface, {key: settings.get(key) for key in keys_of(Surface)})
    show_extreme_waves(
        section, records, map(results.__getitem__, shards) if shards else None, surface, zone
    )

    section.part("Models of Hmax", *among(results, "records", "contest", "distributions", "hmax"))
    show_models(section, results["contest"].load(), results["distributions"])
    if waves is not None and highest is not None:
        section.figure("heights", hmax.wave_heights(records, waves))
        section.figure("heights_and_periods", hmax.heights_and_periods(results["distributions"]))
    section.part("Closed formulas for Hmax", records, results["hmax"].load())
    if results["hmax"]["n_records"].any():
        fit = build(HmaxFit, settings["fit"])
        show_formulas(section, results["hmax"], None if waves is None else records, fit)
    return section


def _show_site(section: Section, results: Mapping[str, xr.Dataset]) -> None:
    records = results["records"]
    if "contours" in results:
        section.part("Contours", records, results["contours"].load())
        show_contours(section, results["contours"], records)
    if "climate" in results:
        for title, show, needed in (
            ("Extremes by sector and month", show_extremes, "month_hs"),
            ("Wave climate", show_climate, "n_records"),
            ("Weather windows", show_windows, "waiting"),
        ):
            if needed in results["climate"]:
                section.part(title, records, results["climate"].load())
                show(section, results["climate"])


def _answers(section: Section, records: xr.Dataset, zone: str) -> None:
    usable, (first, last) = is_usable(records), records.time[[0, -1]]
    kept, total = int(usable.sum()), usable.size
    span = " to ".join(dict.fromkeys([when(first, zone), when(last, zone)]))
    undated = is_undated(records)
    detail = "no real dates; `start` gives them" if undated else "by the records' starts"
    section.answer("Span", span, detail)
    suspect = int((records["qc_flag"] == SUSPECT).sum())
    section.answer(
        "Good records",
        percent(kept / total) + "%",
        f"{kept:,} of {total:,} records usable"
        + (f", {suspect:,} of them suspect" * (suspect > 0)),
        numbers=[
            quantity("good_fraction", kept / total, "1"),
            quantity("good_records", kept, "1"),
            quantity("records", total, "1"),
        ],
    )
    section.answer(
        "Data return",
        percent(data_return(records)) + "%",
        "of the span has usable records, by their own interval" + ", but it has no dates" * undated,
        numbers=[quantity("data_return", data_return(records), "1")],
    )
    if kept:
        _highest_sea(section, records, usable, zone)
        _largest_wave(section, records, usable, zone)
    if "band_hz" in records.attrs:
        section.fact("Band", "{:g}–{:g} Hz".format(*records.attrs["band_hz"]))


def _observed(records: xr.Dataset) -> Basis:
    return Basis(
        theory="simulated records" if is_simulated(records) else "from the records, with no model",
        maximum="the largest in any usable record, which is not a design value",
    )


def _highest(values: np.ndarray, usable: np.ndarray) -> tuple[int, int]:
    """The position of the highest usable value, and how many rejected ones are higher."""
    position = int(np.where(usable, np.nan_to_num(values), -1).argmax())
    return position, int((values > values[position]).sum())


def _highest_sea(section: Section, records: xr.Dataset, usable: np.ndarray, zone: str) -> None:
    hs = hs_definition_of(records)
    position, higher = _highest(records[hs].values, usable)
    sea = records.isel(time=position)
    periods = [name for name in ("tp", "te", "tz") if name in sea and sea[name].notnull()]
    period = "".join(f"{name.title()} {number(sea[name])} s, " for name in periods[:1])
    warning = (
        f"{higher:,} rejected record{'s have' if higher > 1 else ' has'} a larger {HS_NAMES[hs]} "
        "than the highest sea. Check in records.csv that no true storm was rejected."
    )
    section.answer(
        "Highest sea",
        f"{HS_NAMES[hs]} {number(sea[hs])} m",
        f"{period}at {when(sea.time, zone)}",
        about=sea[[hs, *periods[:1]]],
        warning=Message("higher_rejected", warning) if higher else None,
        numbers=[quantity_in(sea, name) for name in (hs, *periods[:1])],
        basis=_observed(records),
    )


def _largest_wave(section: Section, records: xr.Dataset, usable: np.ndarray, zone: str) -> None:
    if "hmax" not in records or not np.isfinite(hmax := records["hmax"].values)[usable].any():
        section.answer(
            "Largest wave", "not measured", "the files hold no single waves", leads=False
        )
        return
    wave, hs = records.isel(time=_highest(hmax, usable)[0]), hs_definition_of(records)
    lasting = f"period {number(wave['thmax'])} s, " if "thmax" in wave else ""
    warning = (
        "The largest wave is extreme for its sea. It is kept, as a real rogue wave must be; if it "
        "is an error of the instrument, list its record under `exclude`."
    )
    section.answer(
        "Largest wave",
        f"{number(wave['hmax'])} m",
        f"{lasting}in a sea of {HS_NAMES[hs]} {number(wave[hs])} m, at {when(wave.time, zone)}",
        about=wave[["hmax", hs]],
        warning=Message("extreme_wave", warning) if wave["qc_extreme_wave"] == SUSPECT else None,
        numbers=[quantity_in(wave, "hmax")],
        basis=_observed(records),
    )
