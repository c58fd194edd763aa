"""A directional sea's statistics, on nodes that are refined until they settle."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.linear.dispersion import wavenumber
from crestline.linear.kinematics import velocity_transfer
from crestline.linear.sea_state import SeaState
from crestline.second_order.forms import STATISTICS, Form, error_sizes, statistics
from crestline.second_order.nodes import gauss_nodes
from crestline.second_order.spread.cumulants import directional_statistics
from crestline.second_order.spread.nodes import DirectionalNodes, directional_nodes, modes_for
from crestline.second_order.spread.terms import directional_forms
from crestline.second_order.transfer import transfer_functions

# The frequencies of the double sums, those of the traces, and the polynomials at each of those.
_LADDER = (
    *((16, 16, 5), (24, 16, 7), (32, 24, 7), (48, 24, 9), (64, 32, 9)),
    *((96, 32, 11), (128, 48, 13), (192, 64, 15), (256, 96, 17)),
)
_MOST_VALUES = 6e6  # Of a kernel's modes.
_MOST_KEPT, _POLYNOMIALS = 64, 11


def refine_directional(
    sea_state: SeaState, z: Floats, tolerance: float
) -> tuple[dict[str, Any], Floats, Floats]:
    """The values for `kinematics.nc`; the errors of the first three statistics; their scaled size.

    The error falls as 1/N², so each result is extrapolated from the one with half the frequencies.
    """
    assert sea_state._headings is not None
    modes, plain, better = modes_for(sea_state._headings), [], []
    for step, (count, few, size) in enumerate(_LADDER):
        rule, rough = (gauss_nodes(sea_state, z, n) for n in (count, few))
        fine = directional_nodes(sea_state, *rule, modes + step, signed=True)
        coarse = directional_nodes(sea_state, *rough, modes + step)
        plain.append(directional_statistics([fine], [coarse], sea_state.depth, z, size)[:, :, 0])
        if count <= _MOST_KEPT:
            kept = directional_nodes(sea_state, *rule, modes + step)
        if step >= 2:
            better.append(plain[-1] + (plain[-1] - plain[-3]) / 3)
        if step >= 4:
            last, before, first = (values[:3] for values in better[:-4:-1])
            errors = np.maximum(
                2 * np.abs(last - before), np.abs(last - first) / 2
            ) + 1e-9 * error_sizes(last)
            scaled = np.nan_to_num(errors / np.where(last[0] > 0, error_sizes(last), np.nan)).max(
                axis=0
            )
            if scaled.max() <= tolerance or 2 * count**2 * modes > _MOST_VALUES:
                break
    found: dict[str, Any] = dict(zip(STATISTICS, better[-1], strict=True))
    found |= {"z": z, "nodes": fine.omega.size, "omega": kept.omega, "weight": kept.variance}
    found |= {"wavenumber": wavenumber(kept.omega, sea_state.depth)}
    found |= {"heading": np.degrees(kept.heading), "heading_share": kept.shares}
    return found | _factors(sea_state, rule, z, found["std"][1]), errors, scaled


def restore_forms(kinematics: xr.Dataset, z: Floats) -> Iterator[Form]:
    """`directional_forms` from what `refine_directional` gave."""
    nodes = DirectionalNodes(
        kinematics["omega"].values,
        kinematics["weight"].values,
        np.radians(kinematics["heading"].values),
        kinematics["heading_share"].values,
        kinematics.attrs["crests"] == "short",
    )
    return directional_forms(nodes, float(kinematics["depth"]), z, _POLYNOMIALS)


def _factors(
    sea_state: SeaState, rule: tuple[Floats, Floats], z: Floats, std: Floats
) -> dict[str, Any]:
    nodes = directional_nodes(sea_state, *rule, 2, signed=True)
    linear = nodes.variance[:, None] * velocity_transfer(nodes.omega, z, sea_state.depth) ** 2
    in_line = (nodes.shares @ np.cos(nodes.heading).round(15) ** 2 @ linear).clip(0)
    long = statistics(transfer_functions(rule[0], sea_state.depth), rule[1], z)[0, 1]
    with np.errstate(invalid="ignore", divide="ignore"):  # Far down, there may be no motion.
        return {
            "linear_spreading_factor": np.sqrt(in_line / linear.sum(axis=0)),
            "velocity_spreading_factor": std / long,
        }
