"""A campaign's wave climate and its contours."""

from itertools import product

import numpy as np
import xarray as xr

from crestline.climate.classes import STATISTICS
from crestline.climate.contours import method_of
from crestline.climate.windows import WAITS
from crestline.core.cells import Cell, number, with_interval
from crestline.plot import climate as plot
from crestline.plot.contours import contours_over_records
from crestline.records.common.ratios import HS_NAMES
from crestline.report.answers import Basis, quantity
from crestline.report.section import Section, each

_WIDEST = 30


def show_climate(section: Section, climate: xr.Dataset) -> None:
    if "statistics" not in climate:
        return
    hs = HS_NAMES[climate.attrs["hs_definition"]]
    mean, rare = climate["statistics"].sel(statistic=["mean", "p99"]).values
    section.answer(
        "Usual sea",
        f"mean {hs} {number(mean)} m",
        f"above {number(rare)} m for 1% of the time, in {number(climate['years_of_data'])} years",
        about=climate[["statistics"]],
        numbers=[quantity(f"{climate.attrs['hs_definition']}_mean", mean, "m")],
        leads=False,
    )
    kinds = [by for by in ("month", "sector") if by in climate.dims]
    if "scatter" in climate:
        _scatter(section, climate, hs)
        section.figure("scatter", plot.scatter_diagram(climate))
        for by in kinds:
            section.figure(f"scatter_by_{by}", plot.scatter_diagram(climate, by=by))
    for by in kinds:
        _statistics(section, climate, by, hs)
    section.figure("months", plot.monthly_climate(climate))
    if "rose" in climate:
        section.table(
            f"The rose: percent of all the time that has a direction, by class of {hs}.",
            [f"{hs} from (m)", *plot.class_labels(climate, "sector")],
            _by_height(climate, climate["rose"].values.T),
            name="rose",
        )
        section.figure("rose", plot.wave_rose(climate))


def _by_height(climate: xr.Dataset, shares: np.ndarray) -> list[list[str]]:
    rows = zip(climate["hs_bin"].values, 100 * shares, strict=True)
    return [[f"{edge:g}", *(number(x, ".2f") for x in row)] for edge, row in rows]


def _scatter(section: Section, climate: xr.Dataset, hs: str) -> None:
    name, period = plot.measured_scatter(climate)
    counts, edges = climate[name].values, climate[climate[name].dims[1]].values
    first = int(counts.any(axis=0).argmax())
    if edges.size - first <= _WIDEST:
        section.table(
            f"Records by {hs} and {period}. Each class is named by its lower edge, which it "
            "includes. The campaign's scatter.csv has each sector and month too.",
            [f"{hs} (m)", *(f"{edge:g} s" for edge in edges[first:])],
            (
                [f"{edge:g}", *(Cell(str(count or ""), count) for count in row[first:])]
                for edge, row in zip(climate["hs_bin"].values, counts, strict=True)
            ),
            name="scatter",
        )


def _statistics(section: Section, climate: xr.Dataset, by: str, hs: str) -> None:
    labels, counts = [*plot.class_labels(climate, by), "All"], climate[f"{by}_count"].values
    rows = np.vstack([climate[f"{by}_statistics"], climate["statistics"]])
    section.table(
        f"{hs} by {by}. Each record counts for the time until the next.",
        [by.title(), "Records", *(f"{label} (m)" for label in STATISTICS.values())],
        (
            [label, f"{count:,}", *(number(x, ".2f") for x in row)]
            for label, count, row in zip(
                labels, [*counts, int(climate["n_records"])], rows, strict=True
            )
        ),
        name=f"statistics_by_{by}",
    )
    section.table(
        f"Percent of each {by}'s own time with {hs} at or above a height.",
        [f"{hs} (m)", *labels],
        _by_height(climate, np.vstack([climate[f"{by}_exceedance"], climate["exceedance"]]).T),
        name=f"exceedance_by_{by}",
    )


def show_windows(section: Section, climate: xr.Dataset) -> None:
    hs, rows, about = HS_NAMES[climate.attrs["hs_definition"]], [], []
    limits, durations = climate["window_hs"].values, climate["window_hours"].values
    starts, good, share, waiting = (
        np.concatenate([climate[name].values[None], climate[f"month_{name}"].values])
        for name in ("window_starts", "window_good", "window_share", "waiting")
    )
    for (m, month), i, j in product(
        enumerate(["All", *plot.MONTHS]), range(limits.size), range(durations.size)
    ):
        counts = f"{starts[m, j]:,}", f"{good[m, i, j]:,}", number(100 * share[m, i, j], ".1f")
        waits = (number(x, ".0f") for x in waiting[m, i, j])
        rows.append([month, f"{limits[i]:g}", f"{durations[j]}", *counts, *waits])
        if not m:
            about.append(climate[["window_share", "waiting"]].isel(window_hs=i, window_hours=j))
    section.table(
        f"Weather windows: the hours from which {hs} stays below a limit for a duration, and the "
        "wait for the next such hour. The file has each month too.",
        [
            "Month",
            "Limit (m)",
            "Hours",
            "Starts",
            "Good",
            "Good (%)",
            *(f"Wait, {x} (h)" for x in WAITS.values()),
        ],
        rows,
        name="weather_windows",
        most_rows=len(about),
        about=about,
    )
    section.figure("weather_windows", plot.weather_windows(climate))


def show_extremes(section: Section, climate: xr.Dataset) -> None:
    hs = HS_NAMES[climate.attrs["hs_definition"]]
    kinds = [by for by in ("sector", "month") if plot.has_extremes(climate, by)]
    for by in kinds:
        names = [name for name, x in climate.data_vars.items() if {by, "convention"} <= set(x.dims)]
        table, rows, about = climate[[*names, f"{by}_storms"]], [], []
        longest = table.dropna("return_period", how="all", subset=[f"{by}_hs"])
        for years, convention in product(
            longest["return_period"].values[::-1], table["convention"].values
        ):
            classes = each(table.sel(return_period=years, convention=convention), by).values()
            for label, row in zip(plot.class_labels(climate, by), classes, strict=True):
                periods = (with_interval(row, f"{by}_{x}", ".1f") for x in ("tp", "wave_period"))
                heights = with_interval(row, f"{by}_hs", ".1f"), number(row[f"{by}_hmax"], ".1f")
                rows.append(
                    [
                        f"{years:g}",
                        convention,
                        label,
                        f"{int(row[f'{by}_storms'])}",
                        *heights,
                        *periods,
                    ]
                )
                about.append(row)
        count = climate.sizes[by]
        section.table(
            f"Return values by {by}, with {climate.attrs['confidence']:.0%} intervals over tails "
            "and thresholds, and the 5–95% range of the periods. Each: exceeded once in N years in "
            f"that {by}, and so {count} times in all. Combined: once in {count / 2:g} N years, but "
            "no higher than the all-round value. The file has every return period.",
            [
                "Years",
                "Convention",
                by.title(),
                "Storms",
                f"{hs} (m)",
                "Hmax (m)",
                "Tp (s)",
                "Wave period (s)",
            ],
            rows,
            name=f"return_values_by_{by}",
            most_rows=2 * count,
            about=about,
        )
    if kinds:
        section.figure("extremes_by_class", plot.extremes_by_class(climate))
    else:
        section.fact("By sector and month", "none has storms enough for return values")


def show_contours(section: Section, contours: xr.Dataset, records: xr.Dataset) -> None:
    rows = each(contours.dropna("return_period", subset=["top_hs"]), "return_period")
    if not rows:
        section.answer("Contours", "none", "the warning says why")
        return
    definition, period = contours.attrs["hs_definition"], contours.attrs["period_name"].title()
    hs, (years, last) = HS_NAMES[definition], list(rows.items())[-1]
    section.cite(contours.attrs["method"], contours.attrs.get("model"))
    at = last["period"][last["hs"].argmax("point")]
    section.answer(
        f"Top of the {years:g}-year contour",
        f"{hs} {number(last['top_hs'], '.1f')} m at {period} {number(at, '.1f')} s",
        about=last,
        numbers=[quantity(f"{definition}_contour_top", last["top_hs"], "m", return_period=years)],
        basis=Basis(theory=method_of(contours), uncertainty="a contour has no interval"),
        leads=False,
    )
    counts = ("records_outside", "events_outside", "high_events_outside")
    section.table(
        f"Each contour's top, beside the return value of {hs} alone by the same fit, and what lies "
        f"outside it in {number(contours['years_of_data'])} years. Events are over 48 h apart.",
        ["Years", "Top (m)", f"{hs} alone (m)", "Records outside", "Events", "Events above 1 m"],
        (
            [
                f"{x:g}",
                *(number(row[name], ".2f") for name in ("top_hs", "marginal_hs")),
                *(f"{int(row[name]):,}" for name in counts),
            ]
            for x, row in rows.items()
        ),
        name="contours",
        about=rows.values(),
    )
    headings = {f"{hs} (m)": "hs", f"{period} (s)": "period", "Hm0 (m)": "hm0", "Tp (s)": "tp"}
    seas = [(x, sea) for x in reversed(rows) for sea in each(rows[x], "design_sea").values()]
    section.table(
        "Design sea states along the contours. The file has every return period.",
        ["Years", *headings],
        (
            [f"{x:g}", *(number(sea[f"design_{n}"], ".2f") for n in headings.values())]
            for x, sea in seas
        ),
        name="design_seas",
        most_rows=contours.sizes["design_sea"],
        about=(sea for _, sea in seas),
    )
    section.figure("contours", contours_over_records(contours, records))
