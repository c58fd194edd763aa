"""The first four cumulants of elevation, velocity and acceleration, and where they hold."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats
from crestline.core.messages import add_note, add_warning, inherit
from crestline.core.variables import coordinate, labelled, variable
from crestline.errors import SettingError
from crestline.linear.description import describe_sea_state
from crestline.linear.sea_state import SeaState
from crestline.second_order.forms import STATISTICS, statistics
from crestline.second_order.scheme import MOST_NODES, Scheme, check_levels
from crestline.second_order.solution import discretise, restore_transfer, warn_of_reversal
from crestline.second_order.variables import CUMULANTS, places

MOST_STEEPNESS = 1 / 15
MOST_URSELL = 26.0
_MOST_SHARE = 0.1
_COMPONENTS = coordinate("components", "number of frequencies", "1")
_NODES = variable("", "number of frequencies used", "1")


def cumulants(kinematics: xr.Dataset) -> xr.Dataset:
    """The first four moments of elevation, velocity and acceleration in a second-order sea.

    Parameters
    ----------
    kinematics
        The result of :func:`kinematics`.

    Returns
    -------
    xarray.Dataset
        `mean`, `std`, `skewness` and `excess_kurtosis` on `quantity` and `z`. The first two are in
        m, m/s or m/s², as `quantity_unit` says. Each `_error` is that of the integration, and not
        of the theory. If the waves do not all travel along the sea state's axis, `quantity` also
        has "cross_velocity" and "cross_acceleration".

    Notes
    -----
    The cumulants are those of a quadratic form in normal variables, after Kac and Siegert.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState
    >>> from crestline.second_order import cumulants, kinematics
    >>> sea = SeaState(spectrum=Jonswap(hs=8, tp=12), depth=70)
    >>> moments = cumulants(kinematics(sea, [-5]))
    >>> print(f"{moments.skewness.sel(quantity='elevation', z=-5):.2f}")
    0.16
    """
    if "heading" in kinematics.coords:
        values = np.array([kinematics[name].values for name in STATISTICS])
    else:
        transfer, z = restore_transfer(kinematics), kinematics["z"].values
        by_eigenvalues = kinematics.attrs["method"] == "midpoint"
        values = statistics(transfer, kinematics["weight"].values, z, eigenvalues=by_eigenvalues)
    found = _by_name(values) | {
        n: x.values for n, x in kinematics.variables.items() if n in CUMULANTS
    }
    settings = {name: kinematics.attrs[name] for name in ("method", "difference_sign")}
    dataset = labelled(
        CUMULANTS, found, title="Cumulants of second-order wave kinematics", **settings
    )
    inherit(dataset, kinematics)
    add_note(
        dataset,
        "zero_mean",
        "Elevation and velocity have zero mean: the set-down and return flow of second-order "
        "theory are reported apart, and are not in the forces.",
    )
    _warn_of_limits(dataset)
    return dataset


def convergence(
    sea_state: SeaState,
    z: ArrayLike,
    components: Sequence[int],
    *,
    scheme: Scheme = Scheme(),
) -> xr.Dataset:
    """The moments of the kinematics for several numbers of frequencies, to show how they converge.

    Parameters
    ----------
    sea_state
        The spectrum, depth and band.
    z
        Levels in m, up from still water, from −depth to 0.
    components
        The numbers of frequencies to try. The converged method works in groups of four, so it
        rounds each number down.
    scheme
        The method to test.

    Returns
    -------
    xarray.Dataset
        The statistics of :func:`cumulants` on `components`, `quantity` and `z`. `nodes` is the
        number of frequencies that was used.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState
    >>> from crestline.second_order import Scheme, convergence
    >>> sea = SeaState(spectrum=Jonswap(hs=8, tp=12), depth=70)
    >>> convergence(sea, [-5], [20, 40], scheme=Scheme(method="midpoint")).skewness.dims
    ('components', 'quantity', 'z')
    """
    levels = check_levels(z, sea_state.depth)
    if sea_state._headings is not None:
        raise SettingError(
            "sea_state", "must be long-crested and along its axis; remove its spreading and axis"
        )
    counts = sorted(set(components))
    by_midpoints = scheme.method == "midpoint"
    fewest = 2 if by_midpoints else 4
    if not counts or any(n not in range(fewest, MOST_NODES + 1) for n in counts):
        raise SettingError("components", f"give whole numbers from {fewest} to {MOST_NODES}")
    rows, nodes = [], []
    for count in counts:
        transfer, variance = discretise(sea_state, levels, scheme, int(count))
        rows.append(statistics(transfer, variance, levels, eigenvalues=by_midpoints))
        nodes.append(variance.size)
    dataset = labelled(
        CUMULANTS | {"components": _COMPONENTS, "nodes": _NODES},
        _by_name(np.stack(rows, axis=1)) | {"z": levels, "components": counts, "nodes": nodes},
        along=("components",),
        title="Cumulants against the number of frequencies",
        method=scheme.method,
        difference_sign=np.int32(scheme.difference_sign),
    )
    inherit(dataset, describe_sea_state(sea_state))
    warn_of_reversal(dataset, scheme)
    _warn_of_stillness(dataset)
    return dataset


def warn_of_sea(dataset: xr.Dataset, sea: xr.Dataset) -> None:
    """Warn if the sea that `sea` describes is beyond second-order theory."""
    if (steepness := float(sea["steepness"])) > MOST_STEEPNESS:
        add_warning(
            dataset,
            "too_steep",
            f"The sea is too steep for second-order theory: Hm0/Lp is {steepness:.3f}, above "
            f"1/{1 / MOST_STEEPNESS:.0f}. Expect breaking; check the height and the period.",
        )
    if (ursell := float(sea["ursell"])) > MOST_URSELL:
        add_warning(
            dataset,
            "too_shallow",
            f"The water is too shallow for second-order theory: the Ursell number Hm0 Lp²/d³ is "
            f"{ursell:.0f}, above {MOST_URSELL:.0f}. Use a fully nonlinear wave model.",
        )


def _by_name(values: Floats) -> dict[str, Any]:
    return {"mean": np.zeros_like(values[0])} | dict(zip(STATISTICS, values, strict=True))


def _warn_of_limits(dataset: xr.Dataset) -> None:
    warn_of_sea(dataset, dataset)
    share = dataset["second_order_share"].values
    if (large := share > _MOST_SHARE).any():
        add_warning(
            dataset,
            "large_second_order",
            f"Second-order terms carry more than {_MOST_SHARE:.0%} (up to {share[large].max():.0%})"
            f" of the variance of {places(large, dataset['z'].values)}, so they are no small "
            "correction. Near the surface, check the band; far below the waves, long bound waves "
            "drive what little motion there is.",
            z=dataset["z"].values[large.any(axis=0)],
        )
    _warn_of_stillness(dataset)


def _warn_of_stillness(dataset: xr.Dataset) -> None:
    still = (dataset["std"].values == 0).reshape(-1, *dataset["std"].shape[-2:]).any(axis=0)
    if still.any():
        add_warning(
            dataset,
            "too_still",
            f"Skewness and kurtosis are NaN for {places(still, dataset['z'].values)}: so far "
            "down, or at right angles to long crests, the motion is too small to compute.",
            z=dataset["z"].values[still.any(axis=0)],
        )
