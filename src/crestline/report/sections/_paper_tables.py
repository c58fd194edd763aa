"""The tables that some papers have beside their claims.

Each imports its own chain's code when it is called, so that the other papers' jobs start quickly.
"""

from collections.abc import Mapping

import xarray as xr

from crestline.core.cells import Cell, number
from crestline.report.section import Section, each
from crestline.studies.claim import is_changed
from crestline.studies.ni import TONNE_FORCE
from crestline.studies.wang import DIRECTIONS, SOLUTIONS
from crestline.studies.yang import PUBLISHED

_NI_COLUMNS = {
    "fs_published": "fs, published",
    "fs_closed_form": "fs, closed form",
    "fs_integrated": "fs, integrated",
    "rare_published": "1%, published",
    "rare_closed_form": "1%, closed form",
    "rare_integrated": "1%, integrated",
    "rare_measured": "1%, measured",
}
_YANG_COLUMNS = {
    "published": "Published",
    "midpoint": "The paper's scheme, N = 300",
    "converged": "Converged",
    "reversed_sweep": "Sign reversed",
}


def _for_the_case(columns: dict[str, str], evidence: xr.Dataset) -> dict[str, str]:
    """Without the paper's values, if the case is another."""
    left_out = ("published", "measured") if is_changed(evidence) else ()
    return {name: words for name, words in columns.items() if not name.endswith(left_out)}


def _ni(section: Section, results: Mapping[str, xr.Dataset]) -> None:
    evidence = results["evidence"]
    z, tonnes = evidence["z"].values, evidence / TONNE_FORCE
    columns = _for_the_case(_NI_COLUMNS, evidence)
    section.table(
        "The force on the pile in tonnes-force per metre: fs = √2 σ, and the force that is "
        "exceeded 1% of the time.",
        ["z (m)", *columns.values()],
        ([f"{at:.3g}", *(number(tonnes[name].sel(z=at), ".3f") for name in columns)] for at in z),
        name="forces",
    )
    section.table(
        "The force that is exceeded, either way, for each share of the time, over fs.",
        ["Share (%)", *(f"{100 * share:g}" for share in evidence["share"].values)],
        (
            [name.capitalize(), *(number(x, ".3f") for x in evidence[f"ratio_{name}"].values)]
            for name in ("published", "computed")
        ),
        name="exceedances",
    )


def _wang(section: Section, results: Mapping[str, xr.Dataset]) -> None:
    from crestline.report.sections.wave_currents import shortcut_table

    crests = results["evidence"][["skyner_wavelength", "skyner_z", "skyner_u"]].isel(column=-1)
    section.table(
        "Skyner's four cases.",
        ["Case", "Method", "Wavelength (m)", "Crest (m)", "u in the crest (m/s)"],
        (
            [case, words, *(number(x, ".4f") for x in row.sel(solution=method).values())]
            for case, row in each(crests, "skyner").items()
            for method, words in SOLUTIONS.items()
        ),
        name="skyner",
    )
    for place, direction in enumerate(DIRECTIONS):
        caption = f"Errors in %, against the nonlinear solution, in the {direction} current."
        shortcuts = results["shortcuts"].isel(current=place)
        shortcut_table(section, shortcuts, caption, f"shortcuts_{direction}")


def _wei2025(section: Section, results: Mapping[str, xr.Dataset]) -> None:
    from crestline.report.sections.coherences import fit_table
    from crestline.studies.wei2025.flume_runs import runs_of, trends

    fit_table(section, results["evidence"])
    if swept := trends(runs_of(results)):
        section.table(
            "The flume from 0.875 to 1.25 ωp, at z = 4 m unless z varies. The intervals are 95%, "
            "and cover the sampling error alone. Potential flow is given as eq. 17.",
            [
                "Varied",
                "Value",
                "Eq. 17",
                "Eq. 18",
                "Potential flow",
                "Ordinary coherence",
                "Wind's lead (°)",
            ],
            (
                [
                    label,
                    f"{x:g}",
                    Cell(band.words(), band.value, low=band.low, high=band.high),
                    *(number(y, ".2f") for y in (band.equation_18, band.theory, band.ordinary)),
                    number(band.lead, ".0f"),
                ]
                for label, bands in swept.items()
                for x, band in bands.items()
            ),
            name="flume_trends",
        )


def _yang(section: Section, results: Mapping[str, xr.Dataset]) -> None:
    from crestline.plot.loads import FORCES

    last, forces = results["evidence"].isel(components=-1), results["converged"].isel(z=0)
    columns = _for_the_case(_YANG_COLUMNS, last)
    section.table(
        "Side by side. The last column reverses the sign of the difference-frequency terms, on "
        "a band from 0 rad/s: it is wrong on purpose, to show a possible cause.",
        ["Statistic", *columns.values()],
        (
            [
                f"{FORCES[force]}, {moment.replace('_', ' ')}",
                *(number(last[f"{moment}_{column}"].sel(force=force), ".4f") for column in columns),
            ]
            for force in last["force"].values
            for moment in PUBLISHED
        ),
        name="moments",
    )
    rare = forces["exceeded"].sel(tail="absolute", probability=1e-4)
    section.table(
        "Beyond the paper: the true drag u|u|, and its total with inertia. Converged, in N/m.",
        ["Force", "σ", "Skewness", "Excess kurtosis", "Exceeded 10⁻⁴ of the time"],
        (
            [
                FORCES[force],
                number(forces["std"].sel(force=force), ".1f"),
                *(number(forces[moment].sel(force=force), ".3f") for moment in PUBLISHED),
                number(rare.sel(force=force), ".0f"),
            ]
            for force in (*last["force"].values, "drag", "total")
        ),
        name="true_drag",
    )


TABLES = {"ni": _ni, "wang": _wang, "wei2025": _wei2025, "yang": _yang}
