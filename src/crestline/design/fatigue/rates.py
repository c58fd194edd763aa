"""Damage per second in one sea: from its spectrum, and by counting.

No spectral method holds where drag matters. So the true and the linearised load are counted on the
same waves, whose ratio scatters far less than either does. A long Gaussian series, which is cheap,
then carries that ratio over to Dirlik's value.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np
from scipy import fft

from crestline.core.arrays import Complexes, Floats
from crestline.fatigue.counting import cycles_of
from crestline.fatigue.curves import SNCurve
from crestline.fatigue.spectral import ORDERS, damage_rates
from crestline.linear.sea_state import SeaState
from crestline.linear.synthesis import series_of
from crestline.second_order.harmonics import Harmonics, harmonics, standard_normals

REALISATIONS = 6
_WAVES, _GAUSSIAN_REALISATIONS = 100, 120
_STEPS_PER_WAVE, _FINER = 14, 4


class Counted(Protocol):
    def transfer(self, grid: Harmonics) -> Complexes: ...

    def series(self, grid: Harmonics, amplitudes: Complexes, steps: int) -> Floats: ...


class Measures(NamedTuple):
    """The curves that a response's rows are judged by. Each has a factor for each row."""

    curves: Sequence[SNCurve]
    factors: Floats

    def spectral(self, moments: Floats) -> Floats:
        """From (order, …, row) to (…, row, curve, method)."""
        each = [
            damage_rates(moments * x**2, c) for c, x in zip(self.curves, self.factors, strict=True)
        ]
        return np.moveaxis(np.array(each), [0, 1], [-2, -1])

    def counted(self, series: Floats) -> Floats:
        """From periodic series on (row, time) to (row, curve)."""
        damage = np.empty((len(series), len(self.curves)))
        for row, values in enumerate(series):
            # Begun and ended at its highest point, a periodic series leaves no cycle open.
            top = int(values.argmax())
            size, _, count = cycles_of(np.concatenate([values[top:], values[: top + 1]]))
            damage[row] = [
                count @ c._per_cycle(x[row] * size)
                for c, x in zip(self.curves, self.factors, strict=True)
            ]
        return damage


def spectral_moments(transfer: Complexes, grid: Harmonics) -> Floats:
    """In Hz, on (order, row)."""
    return (grid.waves.omega / math.tau) ** ORDERS[:, None] @ (
        np.abs(transfer) ** 2 * grid.variance
    ).T


def by_counting(
    response: Counted,
    sea: SeaState,
    measures: Measures,
    shortest: float,
    random: np.random.Generator,
) -> tuple[Floats, Floats]:
    """The true over the linearised damage, on (realisation left out or none, row, curve); and the
    linearised over Dirlik's. `shortest` is the shortest period that holds much of the response."""
    period = math.tau / sea.spectrum.peaks()[0]
    grid = harmonics(sea, math.tau / (_WAVES * period))
    transfer, sizes = response.transfer(grid), np.sqrt(2 * grid.variance)
    steps = fft.next_fast_len(
        max(round(_STEPS_PER_WAVE * grid.period / shortest), 2 * grid.highest + 2), True
    )

    def linearised(amplitudes: Complexes) -> Floats:
        return measures.counted(series_of(transfer * amplitudes, _FINER * steps, grid.lowest))

    pairs = []
    for amplitudes in sizes * standard_normals(random, REALISATIONS, sizes.size):
        true = (
            fft.irfft(fft.rfft(response.series(grid, amplitudes, steps)), _FINER * steps) * _FINER
        )
        pairs.append([measures.counted(true), linearised(amplitudes)])
    total = np.sum(pairs, axis=0)
    true, linear = np.concatenate([total[None], total - np.array(pairs)]).swapaxes(0, 1)
    gaussian = np.mean(
        [
            linearised(x)
            for x in sizes * standard_normals(random, _GAUSSIAN_REALISATIONS, sizes.size)
        ],
        axis=0,
    )
    dirlik = measures.spectral(spectral_moments(transfer, grid))[..., 0]
    return _ratio(true, linear), _ratio(gaussian / grid.period, dirlik)


def _ratio(one: Floats, other: Floats) -> Floats:
    return np.divide(one, other, out=np.ones_like(one), where=(one > 0) & (other > 0))
