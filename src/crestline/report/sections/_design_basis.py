"""The page that opens the report of a design."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from crestline.config.build import build
from crestline.config.design import Design
from crestline.core.cells import number, with_interval
from crestline.core.messages import messages_of
from crestline.plot.designs import METHODS
from crestline.plot.loads import LOADS
from crestline.plot.units import scaled_unit
from crestline.records.common.ratios import HS_NAMES
from crestline.report.answers import Basis
from crestline.report.section import Section, among, each
from crestline.report.sections._fatigue import fatigue_words
from crestline.report.sections._load_basis import current_words, profile_words, wave_words
from crestline.structures.description import growth_words

_SIZES = ("load", "load_low", "load_high", "wind_load", "factored_load")
_MOST_PERIODS = 4


def basis_of(results: Mapping[str, xr.Dataset], settings: Mapping[str, Any]) -> Basis:
    design, entry = results["design"], _entry(settings)
    levels = " and ".join(f"{x.water_level:+g}" for x in entry.conditions.exposures)
    factor = settings["kinematics_factor"]
    return Basis(
        theory=f"Morison's equation in {wave_words(design, design.attrs['waves'])}"
        + f", with a kinematics factor of {factor:g}" * (factor != 1),
        water_level=f"{float(design['depth']):g} m of water, with still water at {levels} m",
        current=current_words(profile_words(entry.current), settings),
        growth=growth_words(results["structure"]),
        maximum="the largest horizontal resultant, exceeded once in that time on average",
        uncertainty=f"the {design.confidence:.0%} interval covers the storms, their threshold and "
        "tail, and the sampling of the waves",
    )


def show_basis(
    section: Section, results: Mapping[str, xr.Dataset], settings: Mapping[str, Any], basis: Basis
) -> None:
    design, site, waves = results["design"], results["site"], results["return_values"]
    section.part("Design basis", design, *among(results, "fatigue"), opens=True)
    members = results["structure"].sizes["member"]
    years, times = float(site["years_of_data"]), site["storm_time"].dt.year.values
    section.fact("Site", f"The campaign {settings['campaign']}, in {basis.water_level}")
    section.fact(
        "Data",
        f"{years:.1f} years, with a data return of {float(site['data_return']):.0%}. "
        f"{times.size:,} storms from {times[0]} to {times[-1]}",
    )
    section.fact(
        "Structure",
        f"{settings['structure']}: {members:,} members, with {basis.growth}",
    )
    section.fact("Why the loads differ", _reasons(design, settings))
    if "air_gap" in design:
        gaps = (
            f"{with_interval(design.sel(crest_period=n), 'air_gap', '.1f')} m at {n:,} years"
            for n in (100, 10_000)
        )
        section.fact(
            "Air gap",
            f"{', and '.join(gaps)}, under a deck at z = {float(design['deck_level']):g} m",
        )
    if "fatigue" in results:
        section.fact("Fatigue", fatigue_words(results["fatigue"]))
    section.fact("Assumed", _assumptions(results, settings, basis))
    section.fact(
        "Not covered",
        "The structure's dynamics in a storm, slamming, waves in the deck, weight and buoyancy",
    )

    shown = design["return_period"].values[-_MOST_PERIODS:]
    heights = ("hs_ensemble", "hmax_ensemble", "crest_ensemble")
    rows = []
    for period, row in each(waves.sel(return_period=shown), "return_period").items():
        periods = (
            f"{number(row[f'{x}_ensemble_low'])} to {number(row[f'{x}_ensemble_high'])}"
            for x in ("tp", "wave_period")
        )
        rows.append(
            [f"{period:g}", *(with_interval(row, name, ".2f") for name in heights), *periods]
        )
    section.table(
        f"Extreme waves, with {design.confidence:.0%} intervals.",
        [
            "Years",
            f"{HS_NAMES[waves.attrs['hs_definition']]} (m)",
            "Hmax (m)",
            "Crest (m)",
            "Tp (s)",
            "Period of Hmax (s)",
        ],
        rows,
        name="extreme_waves",
    )
    load_table(section, design.sel(return_period=shown), list(LOADS), "design_loads")


def load_table(section: Section, design: xr.Dataset, quantities: Sequence[str], name: str) -> None:
    apart = {"wind_load": "Wind", "factored_load": "Storms, factored"}
    apart, rows, about = {key: words for key, words in apart.items() if key in design}, [], []
    for key in quantities:
        for period, load in each(design.sel(quantity=key), "return_period").items():
            scaled, unit = in_unit(design, load)
            storms, *others = each(scaled, "method").values()
            cells = [
                with_interval(storms, "load", ".3g"),
                *(number(x["load"], ".3g") for x in others),
            ]
            rows.append(
                [
                    f"{LOADS.get(key, key.title())} ({unit})",
                    f"{period:g}",
                    *cells,
                    *(number(storms[x], ".3g") for x in apart),
                ]
            )
            about.append(load[["load"]])
    section.table(
        "The largest loads of waves and current, unfactored. Design with the storms' value."
        + " The factored load includes the wind." * (len(apart) == 2),
        ["Load", "Years", *METHODS.values(), *apart.values()],
        rows,
        name=name,
        about=about,
    )


def in_unit(design: xr.Dataset, load: xr.Dataset) -> tuple[xr.Dataset, str]:
    """A selection of one quantity, in a unit that all forces, or all moments, share."""
    base = str(load["quantity_unit"].item())
    scale, unit = scaled_unit(
        float(design["load"].where(design["quantity_unit"] == base).max()), base
    )
    return load[[name for name in _SIZES if name in load]] / scale, unit


def _entry(settings: Mapping[str, Any]) -> Design:
    return build(Design, {key: value for key, value in settings.items() if key != "report"})


def _reasons(design: xr.Dataset, settings: Mapping[str, Any]) -> str:
    known = design["load"].sel({"method": "storms", "quantity": "moment"}).dropna("return_period")
    row = design.sel(quantity="moment", return_period=known["return_period"].values[-1])
    _, contour, regular = row["load"].values / known.values[-1] - 1
    text = "The storms' value counts the chance of a large wave in every hour of every storm."
    if np.isfinite(contour):
        text += (
            f" The contour takes one sea, so its {float(row['return_period']):g}-year moment is "
            f"{_than(contour)} at the quantile {settings['contour_quantile']:g}; "
            f"{float(row['matching_quantile']):.3f} would match."
        )
    if any(message.code == "design_wave_unsolved" for message in messages_of(row)):
        text += (
            f" The regular wave is {_than(regular)}, without the cases in which it cannot exist."
            if np.isfinite(regular)
            else " The regular wave cannot exist, and so has no load."
        )
    elif np.isfinite(regular):
        text += (
            f" The regular wave is {_than(regular)}: it has the flow of a steady wave, at its "
            "worst period and direction together."
        )
    return text


def _than(change: float) -> str:
    return f"{abs(change):.0%} {'higher' if change > 0 else 'lower'}"


def _assumptions(
    results: Mapping[str, xr.Dataset], settings: Mapping[str, Any], basis: Basis
) -> str:
    entry, structure = _entry(settings), results["structure"]
    model, direction = entry.model, "each sea from its own direction"
    if entry.conditions.direction is not None:
        first, *others = entry.conditions.exposures[0].directions
        worst = f"the worst of {1 + len(others)} given directions"
        direction = worst if others else f"all seas from {first:g}°"
    elif results["site"]["direction"].isnull().all():
        direction = "the worst heading, as the archive has no directions"
    cd, cm = (
        " to ".join(
            dict.fromkeys(
                f"{f(structure['station_' + x].values):.3g}" for f in (np.nanmin, np.nanmax)
            )
        )
        for x in ("cd", "cm")
    )
    parts = [
        basis.theory,
        f"bare CD {cd} and CM {cm}",
        f"{model.spectrum} spectra"
        + f" with γ = {model.gamma}" * bool(model.gamma)
        + f", spread as {model.spreading}" * bool(model.spreading),
        direction,
        f"{basis.current}, and the same water levels, in every storm",
        "the campaign's waves, unchanged by the site's depth",
        f"a {entry.methods.theory} regular wave",
    ]
    if any(message.code == "tp_from_tz" for message in messages_of(results["site"])):
        parts.append("Tp from the archive's Tz")
    if fatigue := entry.fatigue:
        parts.append(f"CD {fatigue.cd:g} and CM {fatigue.cm:g} in fatigue, with no current or tide")
    if fatigue and fatigue.wall_thickness:
        parts.append(
            f"a stress concentration factor of {fatigue.scf or 1:g}, and a life divided by "
            f"{fatigue.design_fatigue_factor:g}"
        )
    if entry.wind:
        parts.append(f"a steady wind of {', '.join(f'{x:g}' for x in entry.wind.speeds)} m/s")
    factors = entry.load_factors
    parts.append(
        f"a load factor of {factors.waves:g}"
        + f", and of {factors.wind} on the wind," * bool(factors.wind)
        + " where it says factored"
        if factors
        else "no load factors"
    )
    return "; ".join(parts)
