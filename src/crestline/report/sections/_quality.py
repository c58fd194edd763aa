"""What quality control removed from a campaign, and its most extreme waves, kept or rejected."""

import calendar
from collections.abc import Iterable

import numpy as np
import pandas as pd
import xarray as xr

from crestline.core.cells import Cell, number
from crestline.extremes.comparison.validation import hs_definition_of
from crestline.plot import quality as plot
from crestline.plot.timeline import Timeline
from crestline.records.common.flags import is_usable
from crestline.records.common.ratios import HS_NAMES
from crestline.records.common.schedule import monthly_data_return, percent_down
from crestline.records.common.settings import Surface
from crestline.records.summary import iso_times, sample_account
from crestline.report.section import Section

_FEWEST_FOR_CLASSES = 20


def show_quality(section: Section, records: xr.Dataset, zone: str) -> None:
    section.part("Quality control", records)
    section.cite("qartod")
    section.fact("Samples" if "n_samples" in records else "Rows", sample_account(records))
    rejected = int((~is_usable(records)).sum())
    section.fact("Rejected records", f"{rejected:,}" if rejected else "none")
    if not (tripped := plot.tripped_tests(records)):
        return
    section.table(
        "The records that each test caught. One may trip several; suspect ones are still used.",
        ["Test", "Rejected", "Suspect"],
        ([test, *(f"{count:,}" for count in counts)] for test, counts in tripped.items()),
        name="quality",
    )
    _losses(section, records)
    if rejected and Timeline.of(records).size > 1:
        section.figure("quality", plot.quality_flags(records, time_zone=zone))


def percent(share: float) -> str:
    return Cell(percent_down(share), round(100 * share, 5))


def show_data_return(section: Section, records: xr.Dataset) -> None:
    months = monthly_data_return(records)
    dates = pd.DatetimeIndex(months.index)
    shown = sorted(set(dates.month))

    def cell(chosen: np.ndarray) -> str:
        usable, spanned = months.to_numpy()[chosen].sum(axis=0)
        return percent(usable / spanned) if spanned else number(np.nan)

    years = {str(year): dates.year == year for year in sorted(set(dates.year))}
    if len(years) > 1:
        years = {"All": np.ones(dates.size, bool)} | years
    section.part("Data return", records)
    section.table(
        "Data return in %: the share of each month (UTC), within the campaign's span, that has "
        "usable records. Missing and rejected records both count against it.",
        ["Year", *(calendar.month_abbr[month] for month in shown), "All"],
        (
            [year, *(cell(own & (dates.month == month)) for month in shown), cell(own)]
            for year, own in years.items()
        ),
        name="data_return",
    )
    if dates.size > 1:
        section.figure("data_return", plot.data_return(records))


def _losses(section: Section, records: xr.Dataset) -> None:
    name = hs_definition_of(records)
    rejected, hs, words = ~is_usable(records), records[name].values, HS_NAMES[name]
    if not (rejected & (hs > 0)).any() or (hs > 0).sum() < _FEWEST_FOR_CLASSES:
        return
    edges = np.unique(np.quantile(hs[hs > 0], [0, 0.5, 0.9, 0.99, 1]))
    total, lost = np.histogram(hs, edges)[0], np.histogram(hs[rejected], edges)[0]
    section.table(
        "Losses by height. If storms lose more than calms, the extremes are biased low; "
        f"but a bad sample can also inflate its own record's {words}.",
        [f"{words} from (m)", "to (m)", "Records", "Rejected", "Share (%)"],
        (
            [*map(number, edges[i : i + 2]), f"{n:,}", f"{lost[i]:,}", number(100 * lost[i] / n)]
            for i, n in enumerate(total)
            if n
        ),
        name="losses",
    )


def show_extreme_waves(
    section: Section,
    records: xr.Dataset,
    shards: Iterable[xr.Dataset] | None,
    surface: Surface,
    zone: str,
) -> None:
    """`shards` are the samples, in order of time. A provider's table has none."""
    if "hmax" not in records or not (chosen := plot.most_extreme(records)):
        return
    height, hs = plot.wave_and_sea(records)
    ratio = height / np.where(hs > 0, hs, np.nan)
    section.part("The most extreme waves", records)
    listed = plot.records_at(records, chosen, "crest_max")
    of_hs = "4σ" if "elevation_std" in records else "Hs"
    columns = {"Highest wave (m)": height[chosen], f"{of_hs} (m)": hs[chosen]}
    columns[f"Wave / {of_hs}"] = ratio[chosen]
    if "crest_max" in listed:
        columns["Highest crest (m)"] = listed["crest_max"].values
    cells = (map(number, values.tolist()) for values in columns.values())
    section.table(
        "The record of the largest usable wave, any rejected one with the largest of all, and "
        "every record with a wave that is extreme for its sea: kept and rejected ones in turn, the "
        "most extreme first." + (" Heights are up- or down-crossing." if shards else ""),
        ["Record", *columns, "Outcome"],
        zip(iso_times(listed.time), *cells, plot.outcomes(listed), strict=True),
        name="extreme_waves",
        most_rows=plot.MOST_DRAWN,
    )
    if shards:
        figure = plot.extreme_waves(records, shards, surface=surface, time_zone=zone)
        section.figure("extreme_waves", figure)
