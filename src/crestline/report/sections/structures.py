"""A structure's section: its drawing, its sizes and its sections."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.cells import number
from crestline.plot import frames as plot
from crestline.report.answers import quantity
from crestline.report.section import Section
from crestline.structures.description import growth_words, restore_structure


def section(name: str, results: Mapping[str, xr.Dataset], settings: Mapping[str, Any]) -> Section:
    structure = results["structure"].load()
    section, frame = Section("Structure", name, structure), restore_structure(structure)
    length, z = sum(tube.length for tube in frame.tubes), structure["joint_position"].values[:, 2]
    section.answer(
        "Members",
        f"{len(frame.tubes):,}",
        f"{number(length, '.4g')} m in all, from z = {z.min():g} to {z.max():g} m",
        numbers=[quantity("members", len(frame.tubes), "1"), quantity("length", length, "m")],
    )
    section.fact("Growth", growth_words(structure))
    section.fact("Attachments", f"{len(frame.attachments):,}" if frame.attachments else "none")
    section.figure("structure", plot.structure_views(structure))

    alike: dict[tuple[str, ...], list[float]] = defaultdict(list)
    for tube in sorted(frame.tubes, key=lambda tube: -tube.section.diameter):
        columns = np.array(tube.sections)[:, 1:4].T
        ranges = (dict.fromkeys(f"{x:g}" for x in (own.min(), own.max())) for own in columns)
        alike[*(" to ".join(both) for both in ranges), f"{tube.factor:g}"].append(tube.length)
    section.table(
        "The bare members, by their sections. members.csv lists each one.",
        ["Diameter (m)", "CD", "CM", "Factor", "Members", "Length (m)"],
        ([*sizes, f"{len(own):,}", number(sum(own), ".1f")] for sizes, own in alike.items()),
        name="sections",
        most_rows=30,
    )
    return section
