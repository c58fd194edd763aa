"""How a current changes the length of a small wave."""

import math

import numpy as np

from crestline.core.arrays import Floats
from crestline.current.case import Case
from crestline.current.grid import gauss
from crestline.current.profiles import Current, kinks_of
from crestline.linear.dispersion import GRAVITY, cosh_ratio, wavenumber


def intrinsic_frequency(omega: Floats, current: Current, depth: float) -> Floats:
    """σ, where ω = σ + κ Um and σ² = gκ tanh κd. It is NaN for a wave that the current blocks."""
    still = wavenumber(omega, depth)
    kappa = np.geomspace(still.min() / 100, still.max() * 100, 4000)
    sigma = np.sqrt(GRAVITY * kappa * np.tanh(kappa * depth))
    case = Case(height=1, period=math.tau / omega[0], depth=depth, current=current)
    seen = sigma + kappa * felt_current(case, float(still[0]), kappa)
    rising = np.logical_and.accumulate(np.diff(seen, prepend=0) > 0)
    if not rising.any():
        return np.full(omega.shape, np.nan)
    logs = np.log(omega), np.log(seen[rising]), np.log(sigma[rising])
    return np.exp(np.interp(*logs, right=np.nan))


def felt_current(case: Case, k: float, kappa: Floats) -> Floats:
    """Um: the current weighted by cosh 2κ(z + d), as a small wave feels it to first order."""
    reach = min(case.depth, 20 / kappa.min())
    towards_ends = np.geomspace(1e-7, 1, 40)
    edges = [[0], -reach * towards_ends, reach * (towards_ends - 1), kinks_of(case.current)]
    z = np.unique(np.concatenate(edges))
    nodes, weights = gauss(6)
    half = np.diff(z)[:, None] / 2
    z, lengths = (z[:-1, None] + half * (nodes + 1)).ravel(), (half * weights).ravel()
    speed, found = case.speed(z, k), []
    for some in np.array_split(kappa, math.ceil(kappa.size * z.size / 4e6)):
        felt = cosh_ratio(2 * some[:, None], z, case.depth) * lengths
        found.append(felt @ speed / felt.sum(axis=1))
    return np.concatenate(found)
