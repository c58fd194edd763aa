"""A load's section: whichever of its history, pile, levels, response and time series it has."""

from collections.abc import Mapping

import xarray as xr

from crestline.report._load_history import show_history
from crestline.report._load_levels import show_levels
from crestline.report._load_pile import show_pile
from crestline.report._load_response import show_response
from crestline.report._load_series import show_series
from crestline.report._section import Section


def load_section(name: str, sea_state: str, results: Mapping[str, xr.Dataset]) -> Section:
    """`results` are the load's files, by their names."""
    # A time series is always simulated, which must not brand a measured sea's other results.
    statistics = [dataset for stage, dataset in results.items() if stage != "series"]
    section = Section("Load", name, *statistics)
    if members := [dataset for dataset in statistics if "diameter" in dataset]:
        diameter, cd, cm = (f"{float(members[0][key]):g}" for key in ("diameter", "cd", "cm"))
        section.fact("Member", f"diameter {diameter} m, CD {cd}, CM {cm}")
    storm = next(dataset for dataset in statistics if "storm_duration" in dataset)
    seconds, current = float(storm["storm_duration"]), float(storm["current_speed"])
    flow = f", with a current of {current:g} m/s" if current else ""
    section.fact("Storm", f"{seconds / 3600:g} h of the sea state {sea_state}{flow}")

    governing = show_history(section, results["history"]) if "history" in results else ""
    headlines = []
    if "pile" in results:
        headlines.append(show_pile(section, results["pile"]))
    if "morison" in results:
        headlines.append(show_levels(section, results["cumulants"], results["morison"]))
    if "response" in results:
        headlines.append(show_response(section, results["response"]))
    if "series" in results:
        show_series(section, results["series"])
    section.summarise(f"{headlines[0]} {governing}".strip())
    return section
