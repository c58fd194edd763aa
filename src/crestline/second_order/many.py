"""Cumulants for many spectra, with the transfer functions computed once.

The spectra share their nodes. Each is integrated against the nodes' piecewise cubics, which takes
up its own peaks and its own band exactly. Such weights may be negative, but the cumulants are
polynomials in them, and so become matrix products over all the spectra at once.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import xarray as xr
from numpy.polynomial.legendre import leggauss
from numpy.polynomial.polynomial import polyvander
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats, Ints
from crestline.core.checks import require_between
from crestline.core.variables import labelled, variable
from crestline.linear.integration import gauss_rule
from crestline.linear.sea_state import SeaState
from crestline.linear.set_description import LABEL, warn_of_some
from crestline.linear.sets import SeaStateSet
from crestline.second_order.forms import Form, by_quantity, error_sizes, forms
from crestline.second_order.nodes import gauss_nodes, panels
from crestline.second_order.scheme import check_levels
from crestline.second_order.solution import describe_theory
from crestline.second_order.spread.cumulants import directional_statistics
from crestline.second_order.spread.nodes import directional_nodes, modes_for
from crestline.second_order.transfer import transfer_functions
from crestline.second_order.variables import CUMULANTS, WITH_CROSS

_STATISTICS = ("std", "skewness", "excess_kurtosis")
VARIABLES = {
    **{name: CUMULANTS[name] for name in ("quantity", "quantity_unit", "z")},
    **{name: CUMULANTS[name].on("quantity sea_state z") for name in _STATISTICS},
    "label": LABEL,
    "estimated_error": variable("sea_state", "estimated largest numerical error", "1"),
}

# The panels of the double sums, and of the triple and quadruple ones, which are small and dear.
_LADDER = ((24, 4), (48, 8), (96, 16), (192, 32))
_DIRECTIONAL_LADDER = ((6, 3), (12, 4), (24, 6), (48, 12))
_PROBES = 40
_SPECTRA_AT_ONCE = 256
_NODES = (1 + leggauss(4)[0]) / 2
_CUBICS = np.linalg.inv(polyvander(_NODES, 3))


@dataclass(frozen=True, eq=False)
class SharedNodes:
    """Panels of four nodes, and each spectrum's variance on (spectrum, node)."""

    edges: Floats
    variance: Floats

    @classmethod
    def of(cls, sea_states: SeaStateSet, z: Floats) -> Self:
        edges = _shared_edges(sea_states, z)
        variance = np.empty((len(sea_states), 4 * (edges.size - 1)))
        for row, sea in zip(variance, sea_states, strict=True):
            omega, width = gauss_rule(np.union1d(sea.edges(), np.clip(edges, *sea.band)))
            node, share = _shares(edges, omega)
            mass = share * (sea.density(omega) * width)[:, None]
            row[:] = np.bincount(node.ravel(), mass.ravel(), row.size)
        return cls(edges, variance)

    @property
    def omega(self) -> Floats:
        return (self.edges[:-1, None] + np.diff(self.edges)[:, None] * _NODES).ravel()

    def coarser(self, count: int) -> "SharedNodes":
        """With panels joined until there are `count`."""
        edges = self.edges[:: (self.edges.size - 1) // count]
        node, share = _shares(edges, self.omega)
        projection = np.zeros((len(node), 4 * count))
        np.put_along_axis(projection, node, share, axis=1)
        return SharedNodes(edges, self.variance @ projection)


def set_cumulants(sea_states: SeaStateSet, z: ArrayLike, *, tolerance: float = 1e-3) -> xr.Dataset:
    """The moments of the kinematics in many sea states at once.

    Parameters
    ----------
    sea_states
        Sea states that share a depth.
    z
        Levels in m, up from still water, from −depth to 0.
    tolerance
        The error of the integration to reach, as for :class:`Scheme`.

    Returns
    -------
    xarray.Dataset
        `std`, `skewness` and `excess_kurtosis` on `quantity`, `sea_state` and `z`. The units and
        the theory are those of :func:`cumulants`.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaStateSet
    >>> from crestline.second_order import set_cumulants
    >>> spectra = [Jonswap(hs=8, tp=11), Jonswap(hs=8, tp=14)]
    >>> seas = SeaStateSet(spectra=spectra, labels=["short", "long"], depth=70)
    >>> set_cumulants(seas, [-5]).skewness.dims
    ('quantity', 'sea_state', 'z')
    """
    levels = check_levels(z, sea_states.depth)
    return shared_cumulants(sea_states, SharedNodes.of(sea_states, levels), levels, tolerance)


def shared_cumulants(
    sea_states: SeaStateSet, nodes: SharedNodes, z: Floats, tolerance: float
) -> xr.Dataset:
    """`set_cumulants` on nodes that the caller also uses. Only the unsettled get finer ones."""
    require_between(1e-7, 0.1, tolerance=tolerance)
    error, unsettled = np.full(len(sea_states), np.inf), np.arange(len(sea_states))
    is_directional = sea_states[0]._headings is not None

    def solved(counts: tuple[int, int]) -> Floats:
        some = SharedNodes(nodes.edges, nodes.variance[unsettled])
        if is_directional:
            return _directional([sea_states[i] for i in unsettled.tolist()], some, counts, z)
        return _statistics(some, counts, sea_states.depth, z)

    ladder = _DIRECTIONAL_LADDER if is_directional else _LADDER
    values = solved(ladder[0])
    for counts in ladder[1:]:
        sizes = error_sizes(better := solved(counts))
        change = np.abs(better - values[:, :, unsettled]) / np.where(sizes > 0, sizes, np.nan)
        # Doubling the nodes quarters the error, so what is left is a third of the change.
        error[unsettled] = np.nan_to_num(change.max(axis=(0, 1, 3)) / 2, nan=np.inf)
        values[:, :, unsettled] = better
        if not (unsettled := unsettled[error[unsettled] > tolerance]).size:
            break

    found = dict(zip(_STATISTICS, values, strict=True)) | (WITH_CROSS if is_directional else {})
    dataset = labelled(
        VARIABLES,
        found | {"z": z, "label": list(sea_states.labels), "estimated_error": error},
        title="Cumulants of second-order wave kinematics in a set of sea states",
    )
    describe_theory(dataset, sea_states[0])
    warn_of_some(
        dataset,
        "not_converged",
        error > tolerance,
        f"the cumulants have not converged to {tolerance:g}",
    )
    warn_of_some(
        dataset,
        "too_still",
        np.asarray(np.isnan(values).any(axis=(0, 1, 3))),
        "a level is too still to compute, and is NaN",
    )
    return dataset


def _shared_edges(sea_states: SeaStateSet, z: Floats) -> Floats:
    """Crowded where the spectra want nodes, and nowhere sparse, as a rare one may peak anywhere."""
    count = _LADDER[-1][0]
    bands = np.array([sea.band for sea in sea_states])
    picks = np.unique(np.linspace(0, len(sea_states) - 1, _PROBES).astype(int))
    wanted = np.concatenate([panels(sea_states[i], z, count) for i in picks])
    low, high = bands.min(), bands.max()
    even = np.geomspace(max(low, high / 100), high, wanted.size)
    return np.quantile(np.concatenate([[low], wanted, even]), np.linspace(0, 1, count + 1))


def _shares(edges: Floats, omega: Floats) -> tuple[Ints, Floats]:
    """The four nodes of each frequency's panel, and their cubics' values there."""
    panel = np.searchsorted(edges[1:-1], omega)
    x = (omega - edges[panel]) / np.maximum(np.diff(edges)[panel], 1e-300)
    return 4 * panel[:, None] + np.arange(4), polyvander(x, 3) @ _CUBICS


def _statistics(nodes: SharedNodes, counts: tuple[int, int], depth: float, z: Floats) -> Floats:
    """On (statistic, quantity, spectrum, z)."""
    parts = []
    for count, terms in zip(counts, (_double_sums, _traces), strict=True):
        own = nodes.coarser(count)
        unit_forms = forms(transfer_functions(own.omega, depth), np.ones(4 * count), z)
        powers = np.array([[2], [3], [4]])
        parts.append([terms(form, own.variance) * form.scale**powers for form in unit_forms])
    k2, k3, k4 = np.sum(parts, axis=0).transpose(1, 0, 2)
    k2 = np.where(k2 > 1e-150, k2, np.nan)
    rows = np.array([k2**0.5, k3 / k2**1.5, k4 / k2**2])
    return by_quantity(rows.swapaxes(0, 1), z.size).transpose(2, 0, 3, 1)


def _directional(
    seas: list[SeaState], nodes: SharedNodes, counts: tuple[int, int], z: Floats
) -> Floats:
    """As `_statistics`. The seas share the kernels' modes, whatever their spreadings."""
    own, few, parts = nodes.coarser(counts[0]), nodes.coarser(counts[1]).omega, []
    for start in range(0, len(seas), _SPECTRA_AT_ONCE):
        some = list(enumerate(seas[start : start + _SPECTRA_AT_ONCE], start))
        if modes := max(modes_for(sea._headings) for _, sea in some if sea._headings):
            fine = [
                directional_nodes(sea, own.omega, own.variance[i], modes, signed=True)
                for i, sea in some
            ]
        else:
            fine = [directional_nodes(x, *gauss_nodes(x, z, own.omega.size), 0) for _, x in some]
        coarse = [directional_nodes(sea, few, None, modes) for _, sea in some]
        parts.append(directional_statistics(fine, coarse, seas[0].depth, z, counts[1] // 2 * 2 + 3))
    return np.concatenate(parts, axis=2)[:3]


def _double_sums(form: Form, w: Floats) -> Floats:
    """κ2, and the terms of κ3 and κ4 that have the first-order part in them."""
    wh = w * form.h
    pushed = wh @ form.a.T
    k2 = wh @ form.h + 2 * np.vecdot(w @ (form.a**2 + form.b**2), w)
    return np.array([k2, 6 * np.vecdot(pushed, wh) * (not form.odd), 48 * np.vecdot(pushed**2, w)])


def _traces(form: Form, w: Floats) -> Floats:
    """8 tr F³ and 48 tr F⁴, from the upper triangle of A diag(w) Aᵀ for every spectrum."""
    i, j = np.triu_indices(w.shape[1])
    twice, k = np.where(i == j, 1.0, 2.0), np.zeros((3, len(w)))
    blocks = [(a[i] * a[j], a[i, j] * twice) for a in ([form.a] if form.odd else [form.a, form.b])]
    for start in range(0, len(w), _SPECTRA_AT_ONCE):
        part = slice(start, start + _SPECTRA_AT_ONCE)
        own = np.ascontiguousarray(w[part].T)
        pairs = own[i] * own[j]
        for products, third in blocks:
            square = products @ own
            weighted = square * pairs
            k[1, part] += 0 if form.odd else 8 * third @ weighted
            k[2, part] += (96 if form.odd else 48) * twice @ (weighted * square)
    return k
