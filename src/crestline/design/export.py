"""A design's tables: its loads, and those on each member in the governing cases."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import xarray as xr

from crestline.core.csv import write_csv
from crestline.core.files import PathLike
from crestline.core.messages import inherit, is_simulated
from crestline.core.variables import labelled
from crestline.design.brief import Brief
from crestline.design.governing import GoverningSea
from crestline.design.loads import METHODS, governing_sea
from crestline.design.regular import in_regular_waves
from crestline.design.samples import blocks_of, listed_seas
from crestline.loads.frame import members

_COLUMNS = {
    **dict.fromkeys(["load", "load_low", "load_high", "wind_load", "factored_load"], ""),
    "governing_direction": " (deg)",
    "governing_water_level": " (m)",
    "governing_height": " (m)",
    "governing_period": " (s)",
}


def write_design_csv(design: xr.Dataset, path: PathLike) -> None:
    names = [name for name in _COLUMNS if name in design]
    table = design[names].to_dataframe(["return_period", "quantity", "method"]).reset_index()
    table = table[["return_period", "quantity", "quantity_unit", "method", *names]]
    header = [
        "return_period (years)",
        "quantity",
        "unit",
        "method",
        *(x + _COLUMNS[x] for x in names),
    ]
    last = ["true"] * is_simulated(design)
    write_csv(
        path, header + ["simulated"] * len(last), (row + last for row in table.values.tolist())
    )


def load_cases(
    brief: Brief, design: xr.Dataset, groups: xr.Dataset, samples: xr.Dataset
) -> Iterator[members.LabelledCase]:
    """For each return period and method, the instants of the largest shear and moment.

    In a random sea that is a sampled wave of the nearest sampled sea, scaled to the design load.
    """
    seas = listed_seas(groups)
    for period, method, name in product(design["return_period"].values, METHODS, members.CASES):
        row = design.sel({"return_period": period, "method": method, "quantity": name})
        if not (load := float(row["load"])) > 0:
            continue
        where = governing_sea(row)
        if method == "regular_wave":
            case = in_regular_waves(brief, where.level, where.hm0, [where.tp], [where.direction])
            case = case[list(members.VARIABLES.keys() & case.data_vars)].sel(load_case=name)
        else:
            number = int(np.argmin([_distance(where, sea) for sea in seas]))
            blocks, where = blocks_of(brief, groups, number), seas[number]
            peaks = samples["block_peaks"].sel(sampled_sea=number).values[members.CASES.index(name)]
            found = members.together(blocks.facing, [blocks.case_at(peaks, name, load)] * 2)
            case = labelled(members.VARIABLES | members.QUANTITY, found).sel(load_case=name)
        inherit(case, design[[]], notes=False)
        yield (
            {
                "return_period (years)": float(period),
                "method": method,
                "water_level (m)": where.level,
            },
            case,
        )


def _distance(one: GoverningSea, other: GoverningSea) -> float:
    sizes = np.log([one.hm0 / other.hm0, one.tp / other.tp])
    turn = 1 - np.cos(np.radians(one.direction - other.direction))
    return float(sizes @ sizes + 0.3 * turn + (one.level != other.level) * 0.1)
