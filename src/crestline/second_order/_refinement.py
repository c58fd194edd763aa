"""Adding nodes until the statistics settle, and estimating the error that is left."""

from typing import NamedTuple

import numpy as np

from crestline.core.arrays import Floats
from crestline.linear.sea_state import SeaState
from crestline.second_order.forms import error_sizes, statistics
from crestline.second_order.nodes import gauss_nodes
from crestline.second_order.scheme import MOST_NODES
from crestline.second_order.transfer import Transfer, transfer_functions

_COUNTS = (16, 24, 32, 48, 64, 96, 128, 180, 256, 360, 512, 724, 1024, 1448, MOST_NODES)
_ROUNDING = 1e-9


class Solution(NamedTuple):
    transfer: Transfer
    variance: Floats
    values: Floats
    """The result of `statistics`."""
    errors: Floats
    """The absolute errors of std, skewness and excess kurtosis, on the same axes."""

    def scaled_errors(self) -> Floats:
        """What the tolerance limits, on (quantity, z). Infinite where a statistic is undefined."""
        sizes = error_sizes(self.values)
        scaled = (self.errors / np.where(sizes > 0, sizes, np.nan)).max(axis=0)
        return np.where(np.isnan(scaled), np.inf, scaled)


def refine(sea_state: SeaState, z: Floats, tolerance: float, difference_sign: int) -> Solution:
    """The first solution within the tolerance, or else the finest."""
    history: list[Floats] = []
    for count in _COUNTS:
        omega, variance = gauss_nodes(sea_state, z, count)
        transfer = transfer_functions(omega, sea_state.depth, difference_sign=difference_sign)
        values = statistics(transfer, variance, z)
        history.append(values[:3])
        if len(history) >= 4:
            solution = Solution(transfer, variance, values, _errors(history))
            if solution.scaled_errors().max() <= tolerance:
                break
    return solution


def _errors(history: list[Floats]) -> Floats:
    """The error of the last values, from their distance to the three before.

    If the error falls as N⁻², each term is three to four times too large; if only as 1/N, it is
    about right. One term alone could vanish by chance where errors of opposite sign cross.
    """
    last = history[-1]
    terms = [weight * np.abs(last - history[-n]) for n, weight in ((2, 3), (3, 1.2), (4, 0.5))]
    return np.max(terms, axis=0) + _ROUNDING * error_sizes(last)
