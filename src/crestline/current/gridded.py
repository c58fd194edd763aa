"""A regular wave as a `FlowGrid`."""

import math

import numpy as np

from crestline.core.arrays import Floats
from crestline.current.wave import RegularWave
from crestline.fields.grid import SLOPE, SURFACE, FlowGrid, even_levels

_ALONG, _DOWN = 480, 48
_EVEN = np.array([1, -1, -1, 1])[:, None]  # u and ∂w/∂t are the same on both sides of a crest.


class GriddedWave:
    """One wavelength, on levels that follow the surface, less the current at the same share of
    the depth. So the load may have another current than the wave was solved on."""

    def __init__(self, wave: RegularWave, *, convective: bool = False) -> None:
        self.wavelength, self.depth = wave.wavelength, wave._case.depth
        self._layer = wave.wavelength / 20
        still = even_levels(self.depth, self._layer, _DOWN)
        phases = -np.linspace(0, 180, _ALONG // 2 + 1)[:, None]
        surface = wave.elevation(phases)
        flow = wave.kinematics(phases, still + surface * (1 + still / self.depth))
        du = flow.du_dt + convective * flow.u_convective
        dw = flow.dw_dt + convective * flow.w_convective
        half = np.zeros((len(phases), 4, _DOWN + 2))
        half[..., :SLOPE] = np.stack([flow.u - wave.current_speed(still), flow.w, du, dw], axis=1)
        half[:, 0, SURFACE] = surface[:, 0]
        self._sheet = np.concatenate([half, _EVEN * half[-2:0:-1]])

    def grid(self, low: float, high: float, phases: Floats) -> FlowGrid:
        """It covers this range of x, with the crest passing x = 0 at the phase 0."""
        length, spacing = self.wavelength, self.wavelength / _ALONG
        crests = length * phases / 360
        start = crests + length * np.floor((low - spacing - crests) / length)
        count = math.ceil((high - start.min()) / spacing) + 3
        table = self._sheet[np.arange(count) % _ALONG][None]
        sheet = np.zeros(phases.size, int)
        return FlowGrid(table, sheet, start, spacing, self.depth, self._layer, True)
