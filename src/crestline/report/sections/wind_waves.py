"""The section for joint wind and waves: the series beside their targets, and the loads."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.cells import number, with_error
from crestline.errors import SettingError
from crestline.loads.regular.loads import TOTALS
from crestline.plot import wind as plot
from crestline.plot.style import spread
from crestline.report.answers import Basis, quantity, quantity_in
from crestline.report.section import Section, among
from crestline.report.sections._load_basis import NO_GROWTH, SAMPLED, still_water
from crestline.wind.estimate import estimate_coherence, stack_estimates
from crestline.wind.export import lateral
from crestline.wind.record import place_of
from crestline.wind.settings import hub_index

_ROWS_SHOWN = 24


def section(name: str, results: Mapping[str, xr.Dataset], settings: Mapping[str, Any]) -> Section:
    series, loads = results["series"].load(), results.get("loads")
    section = Section("Wind and waves", name, *among(results, "series", "loads"))
    place, heights = place_of(series), series["height"].values
    by_height = np.argsort(heights, kind="stable")
    section.summarise(
        f"Wind with the spectrum {series.wind_spectrum} and the coherence {series.coherence}, "
        f"from seed {series.seed}."
    )
    section.cite(series.wind_spectrum, series.coherence, "davenport")
    section.part("Series", series)
    mean = series["wind_speed"].isel({place: by_height[-1]}).mean()
    section.answer(
        "Sea and wind",
        f"Hm0 {number(4 * series['elevation'].std())} m, wind {number(mean)} m/s",
        f"of the series; the wind is the mean at {heights.max():g} m",
        numbers=[
            quantity("hm0", 4 * series["elevation"].std(), "m"),
            quantity("wind_speed", mean, "m s-1", z=heights.max()),
        ],
    )
    speed, y = series["wind_speed"], lateral(series)
    target = (series["target_wind_density"].sum("omega") * series["omega"][0]) ** 0.5
    at_peak = series["target_coherence"].sel(omega=series["peak_omega"], method="nearest")
    columns = [x.values.round(3) for x in (speed.mean("time"), speed.std("time"), target, at_peak)]
    aimed = "Target σ of turbulence (m/s)"
    section.table(
        "The wind, from the lowest point up. A negative coherence is in antiphase.",
        ["Height (m)", "y (m)", "Mean (m/s)", "σ (m/s)", aimed, "Coherence at ωp"],
        ([f"{heights[i]:g}", f"{y[i]:g}", *(number(x[i]) for x in columns)] for i in by_height),
        name="wind",
        most_rows=_ROWS_SHOWN,
        about=(series.isel({place: i}) for i in by_height),
    )
    levels = np.unique(heights)
    shown = series.isel({place: [hub_index(y, heights, h) for h in levels[spread(levels.size, 3)]]})
    section.figure("series", plot.joint_series(shown))
    try:
        estimate = estimate_coherence(shown)
    except SettingError as error:
        section.fact("Spectra", f"not drawn ({error})")
    else:
        section.figure("spectra", plot.joint_spectra(estimate))
        section.figure("coherence", plot.coherence(stack_estimates([estimate], [name])))
    if loads is not None:
        section.part("Loads", series, loads)
        section.cite("morison", "wheeler")
        _loads(section, loads.load(), float(results["sea_state"]["depth"]), settings)
    return section


def _loads(section: Section, loads: xr.Dataset, depth: float, settings: Mapping[str, Any]) -> None:
    statistics = {"mean": "mean", "std": "σ", "maximum_mean": "mean largest"}

    def change(name: str) -> str:
        if f"{name}_change" not in loads:
            return number(np.nan)
        return with_error(loads[f"{name}_change"], loads[f"{name}_change_error"], "+.2%")

    total = loads.sel(part="total")
    basis = Basis(
        theory="Morison's equation in linear long-crested waves with Wheeler's stretching, "
        "and the wind's drag on a rigid tower",
        water_level=still_water(depth),
        current="no current",
        growth=NO_GROWTH,
        duration=f"{settings['duration']:g} s",
        maximum=f"the largest with the wind, as a mean of {settings['realisations']} series",
        uncertainty=SAMPLED,
    )
    for load, (unit, size) in plot.LOAD_UNITS.items():
        name = f"{load}_maximum_mean"
        section.answer(
            TOTALS[load][0].capitalize(),
            f"{with_error(total[name] / size, total[f'{name}_error'] / size)} {unit}",
            f"mean largest of a series. Coherence changes the largest {load} by {change(name)}",
            about=total[[name]],
            numbers=[quantity_in(total, name)],
            basis=basis,
        )
    section.table(
        "Loads at the bed. Both totals have the same waves and turbulence; ± is a standard error.",
        ["Load", *(words.capitalize() for words in plot.PARTS.values()), "Change"],
        (
            [
                f"{load.capitalize()}, {words} ({unit})",
                *(
                    number(loads[f"{load}_{key}"].sel(part=part) / size, ".4g")
                    for part in plot.PARTS
                ),
                change(f"{load}_{key}"),
            ]
            for load, (unit, size) in plot.LOAD_UNITS.items()
            for key, words in statistics.items()
        ),
        name="loads",
        about=(loads[[f"{load}_{key}"]] for load in plot.LOAD_UNITS for key in statistics),
    )
    section.figure("loads", plot.joint_loads(loads))
