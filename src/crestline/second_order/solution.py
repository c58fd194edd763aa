"""A sea state's transfer functions, on nodes that resolve its statistics."""

from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats
from crestline.core.messages import add_note, add_warning, inherit
from crestline.core.variables import labelled
from crestline.errors import CrestlineError
from crestline.linear.description import describe_sea_state
from crestline.linear.kinematics import velocity_transfer
from crestline.linear.sea_state import SeaState
from crestline.second_order._refinement import Solution, refine
from crestline.second_order.forms import statistics
from crestline.second_order.nodes import gauss_nodes, midpoints
from crestline.second_order.scheme import Scheme, check_levels, require_usual
from crestline.second_order.spread.solution import refine_directional
from crestline.second_order.transfer import Coefficients, Transfer, transfer_functions
from crestline.second_order.variables import ERRORS, FROM_SEA_STATE, KINEMATICS, WITH_CROSS, places


def kinematics(sea_state: SeaState, z: ArrayLike, *, scheme: Scheme = Scheme()) -> xr.Dataset:
    """The second-order transfer functions of a sea state, on frequencies that resolve it.

    Parameters
    ----------
    sea_state
        The spectrum, depth and band.
    z
        Levels in m, up from still water, from −depth to 0.
    scheme
        How the spectrum is divided into frequencies.

    Returns
    -------
    xarray.Dataset
        As `kinematics.nc`: the frequencies `omega` in rad/s, their variances `weight` in m², the
        transfer functions, and the `estimated_error` of the integration. Second-order velocities
        are stored at still water, to keep the result small. For a level z, multiply them by
        cosh k(z+d) / cosh kd, with k = abs(ki ± kj). If the waves do not all travel along the
        sea state's axis, it holds their headings and their statistics in place of those functions.

    Notes
    -----
    The transfer functions are those of Sharma and Dean (1981).

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState
    >>> from crestline.second_order import kinematics
    >>> sea = SeaState(spectrum=Jonswap(hs=8, tp=12), depth=70)
    >>> kinematics(sea, [-5, -10]).elevation_sum.dims
    ('omega', 'omega_j')
    """
    levels = check_levels(z, sea_state.depth)
    sea = describe_sea_state(sea_state)
    is_deep = sea_state.depth > float(sea["peak_wavelength"]) / 2
    tolerance = scheme.tolerance or (1e-3 if is_deep else 1e-4)
    if sea_state._headings is not None:
        require_usual(scheme)
        return _directional(sea_state, sea, levels, tolerance)
    solution = refine(sea_state, levels, tolerance, scheme.difference_sign)
    if scheme.method == "midpoint":
        converged = solution
        transfer, variance = discretise(sea_state, levels, scheme, scheme.components)
        values = statistics(transfer, variance, levels)
        errors = np.abs(values - converged.values)[:3] + converged.errors
        solution = Solution(transfer, variance, values, errors)

    scaled = solution.scaled_errors()
    found = _values(solution, levels) | {name: float(sea[name]) for name in FROM_SEA_STATE}
    found |= {
        "tolerance": tolerance,
        "estimated_error": scaled.max(),
        "nodes": solution.variance.size,
    }
    dataset = labelled(
        KINEMATICS,
        found,
        title="Second-order wave kinematics",
        comment="At a level z, multiply a velocity coefficient at still water by "
        "cosh k(z+d) / cosh kd, with k = ki, ki + kj or |ki - kj| as its frequency is.",
        method=scheme.method,
        difference_sign=np.int32(scheme.difference_sign),
    )
    inherit(dataset, sea)
    _add_messages(dataset, sea_state, scaled)
    warn_of_reversal(dataset, scheme)
    return dataset


def _directional(sea_state: SeaState, sea: xr.Dataset, z: Floats, tolerance: float) -> xr.Dataset:
    found, errors, scaled = refine_directional(sea_state, z, tolerance)
    found |= dict(zip(ERRORS, errors, strict=True)) | WITH_CROSS
    found |= {name: float(sea[name]) for name in FROM_SEA_STATE} | {"axis": sea_state._in_line}
    dataset = labelled(
        KINEMATICS,
        found | {"tolerance": tolerance, "estimated_error": scaled.max()},
        title="Second-order wave kinematics",
        method="converged",
        difference_sign=np.int32(1),
        crests=sea_state._crests,
    )
    inherit(dataset, sea)
    _add_messages(dataset, sea_state, scaled)
    return dataset


def describe_theory(dataset: xr.Dataset, sea_state: SeaState) -> None:
    add_note(dataset, "wave_theory", f"Waves are {sea_state._crests}-crested and of second order.")


def _add_messages(dataset: xr.Dataset, sea_state: SeaState, scaled: Floats) -> None:
    describe_theory(dataset, sea_state)
    levels, tolerance = dataset["z"].values, float(dataset["tolerance"])
    if scaled.max() > tolerance:
        mend = (
            "The midpoint scheme's error falls only as 1/N; the default method converges."
            if dataset.attrs["method"] == "midpoint"
            else "Narrow the band, above all at its lower end, or leave out the deepest levels."
        )
        add_warning(
            dataset,
            "not_converged",
            f"Not converged with {int(dataset['nodes'])} frequencies: the estimated error of "
            f"{places(scaled > tolerance, levels)} reaches {scaled.max():.2g}, against a "
            f"tolerance of {tolerance:g}. {mend}",
            z=levels[(scaled > tolerance).any(axis=0)],
        )


def discretise(
    sea_state: SeaState, z: Floats, scheme: Scheme, count: int
) -> tuple[Transfer, Floats]:
    """The scheme's transfer functions and variances with a fixed number of nodes."""
    by_midpoints = scheme.method == "midpoint"
    omega, variance = (
        midpoints(sea_state, count) if by_midpoints else gauss_nodes(sea_state, z, count)
    )
    transfer = transfer_functions(
        omega, sea_state.depth, zero_diagonal=by_midpoints, difference_sign=scheme.difference_sign
    )
    return transfer, variance


def warn_of_reversal(dataset: xr.Dataset, scheme: Scheme) -> None:
    if scheme.difference_sign < 0:
        add_warning(
            dataset,
            "reversed_difference_terms",
            "The difference-frequency terms are reversed (difference_sign: -1). That breaks the "
            "free-surface conditions: do not design with these numbers.",
        )


def restore_transfer(dataset: xr.Dataset) -> Transfer:
    """The transfer functions that `kinematics` stored."""
    if "surface_velocity_sum" not in dataset:
        raise CrestlineError("The dataset holds no transfer functions; give a kinematics.nc")

    def terms(name: str) -> Coefficients:
        return Coefficients(*(dataset[f"{name}_{part}"].values for part in Coefficients._fields))

    return Transfer(
        omega=dataset["omega"].values,
        k=dataset["wavenumber"].values,
        depth=float(dataset["depth"]),
        elevation=terms("elevation"),
        surface_velocity=terms("surface_velocity"),
    )


def _values(solution: Solution, z: Floats) -> dict[str, Any]:
    transfer = solution.transfer
    found = {
        "z": z,
        "omega": transfer.omega,
        "omega_j": transfer.omega,
        "weight": solution.variance,
    }
    found |= {
        "wavenumber": transfer.k,
        "velocity_first": velocity_transfer(transfer.omega, z, transfer.depth),
    }
    for name in ("elevation", "surface_velocity"):
        found |= {f"{name}_{part}": x for part, x in getattr(transfer, name)._asdict().items()}
    return found | dict(zip(ERRORS, solution.errors, strict=True))
