"""What a directional sea adds to a load's section: the spreading factors, and the cross force."""

from collections.abc import Mapping

import xarray as xr

from crestline.core.cells import number
from crestline.report.section import Section
from crestline.report.sections._maxima import sampled

_HEADER = ["First order", "Implied by the expected largest load"]


def factor_table(
    section: Section, heading: str, loads: Mapping[str, xr.Dataset], name: str
) -> None:
    if not all("spreading_factor" in load for load in loads.values()):
        return
    section.table(
        "The spreading factor. At first order it is the ratio of the in-line velocity's σ to that "
        "in long crests. Long-crested waves need the implied one to give this sea's largest load.",
        [heading, *_HEADER],
        (
            [label, number(x["linear_spreading_factor"], ".3f"), sampled(x, "spreading_factor", 1)]
            for label, x in loads.items()
        ),
        name=name,
    )


def cross_table(
    section: Section, levels: Mapping[str, xr.Dataset], scale: float, unit: str
) -> None:
    columns = {
        "cross_std": "Cross force, σ",
        "cross_maximum_mean": "Cross force, expected largest",
        "resultant_maximum_mean": "Resultant, expected largest",
        "resultant_maximum_q90": "Resultant, 90% quantile",
    }
    section.table(
        f"The force across the axis, and the horizontal resultant, in {unit}.",
        ["z (m)", *columns.values()],
        ([z, *(sampled(level, name, scale) for name in columns)] for z, level in levels.items()),
        name="cross_forces",
    )
