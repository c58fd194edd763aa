"""Annual maxima and heights by share: a table's whole section, and a part of a campaign's."""

from collections.abc import Mapping
from typing import Any

import xarray as xr

from crestline.core.cells import number
from crestline.extremes.long_term.shares import PERCENTS, SHARE_MODELS
from crestline.extremes.long_term.variables import ANNUAL_FITS
from crestline.plot.return_values import annual_maxima
from crestline.records.common.ratios import HS_NAMES
from crestline.report.answers import Basis, quantity
from crestline.report.section import Section, each

_BASIS = Basis(
    theory="distributions of annual maxima",
    maximum="has a chance of 1/N of being exceeded in a year",
    uncertainty="no interval is given, and the doubt is larger than the spread of the three fits",
)


def section(name: str, results: Mapping[str, xr.Dataset], settings: Mapping[str, Any]) -> Section:
    values = results["return_values"].load()
    section = Section("Annual maxima", name, values)
    section.part("Return values", values)
    show_annual_maxima(section, values, leads=True)
    show_shares(section, values)
    return section


def show_annual_maxima(section: Section, values: xr.Dataset, *, leads: bool) -> None:
    definition, used = values.attrs["hs_definition"], values["annual_used"].values > 0
    hs, storms = HS_NAMES[definition], [name for name in ["hs_ensemble"] if name in values]
    rows = each(values[["annual_value", *storms]], "return_period")
    rows = {years: row for years, row in rows.items() if row["annual_value"].notnull().any()}
    if not rows:
        section.answer("Annual maxima", "no values", "the messages say why", leads=leads)
        return
    for years, row in rows.items():
        fits = dict(zip(ANNUAL_FITS, row["annual_value"].values, strict=True))
        section.answer(
            f"{years:g}-year {hs} from annual maxima",
            ", ".join(f"{ANNUAL_FITS[fit]} {number(x, '.2f')} m" for fit, x in fits.items()),
            f"from {used.sum()} years",
            about=row[["annual_value"]],
            numbers=[
                quantity(f"{definition}_{fit}", x, "m", return_period=years)
                for fit, x in fits.items()
            ],
            basis=_BASIS,
            leads=leads,
        )
    section.table(
        f"{hs} with a chance of 1/N of being exceeded in a year, from {used.sum()} annual maxima.",
        [
            "Years",
            *(f"{label} (m)" for label in ANNUAL_FITS.values()),
            *["By storms (m)"] * len(storms),
        ],
        (
            [
                f"{years:g}",
                *(number(x, ".2f") for x in (*row["annual_value"], *row[storms].values())),
            ]
            for years, row in rows.items()
        ),
        name="annual_values",
        about=rows.values(),
    )
    coverage = [values[name].values for name in ["annual_coverage"] if name in values]
    section.table(
        "The annual maxima.",
        ["Year", f"{hs} (m)", "Used", *["Storm season observed"] * len(coverage)],
        (
            [
                str(year),
                number(x, ".2f"),
                "yes" if kept else "no",
                *(number(c, ".0%") for c in share),
            ]
            for year, x, kept, *share in zip(
                values["year"].values, values["annual_maximum"].values, used, *coverage, strict=True
            )
        ),
        name="annual_maxima",
        most_rows=10,
    )
    section.figure("annual_maxima", annual_maxima(values), leads=leads)


def show_shares(section: Section, values: xr.Dataset) -> None:
    """Glukhovskiy's rows come first, so the page shows those that the codes ask for."""
    seas = {"Storms": ("hs_ensemble", "share_height", values)} if "share_height" in values else {}
    for fit, label in ANNUAL_FITS.items():
        seas[label] = "annual_value", "annual_share_height", values.sel(annual_fit=fit)
    rows, about, first = [], [], 0
    for model in SHARE_MODELS:
        for label, (hs, name, table) in seas.items():
            for years, row in each(
                table[[hs, name]].sel(share_model=model), "return_period"
            ).items():
                if row[name].notnull().any():
                    heights = (number(x, ".2f") for x in (row[hs], *row[name].values))
                    rows.append([SHARE_MODELS[model].label, label, f"{years:g}", *heights])
                    about.append(row)
        first = first or len(rows)
    if rows:
        hs = HS_NAMES[values.attrs["hs_definition"]]
        section.table(
            "The heights that a share of the waves exceed, in each N-year sea. The file has the "
            "other models of heights too.",
            ["Model", "Sea from", "Years", f"{hs} (m)", *(f"H{x:g}% (m)" for x in PERCENTS)],
            rows,
            name="heights_by_share",
            most_rows=first,
            about=about,
        )
        section.cite("glukhovskiy")
