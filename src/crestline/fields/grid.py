"""A field as a table, from which a compiled loop reads."""

from typing import NamedTuple

import numpy as np

from crestline.core.arrays import Floats, Ints

SLOPE, SURFACE = -2, -1
"""The last two places along a table's levels."""


class FlowGrid(NamedTuple):
    """Long-crested waves, without the current. Cubics through its points give the flow between.

    x runs with the waves, and z up from still water.
    """

    table: Floats
    """On (sheet, x, 4, level + 2), for u, w, ∂u/∂t and ∂w/∂t. The levels are `even_levels`. After
    them comes the first-order ∂/∂z at still water, and last, in the place of u, the surface."""
    sheet: Ints
    """Which sheet holds each instant."""
    start: Floats
    """The x of its first point, at each instant. A regular wave is one sheet that moves."""
    spacing: float
    depth: float
    layer: float
    stretched: bool
    """Whether the levels rise and fall with the surface. If not, the slope leads into the crest."""


class NodeFlow(NamedTuple):
    """Waves of any headings, at the two nodes of each piece of a frame. A grid would be larger."""

    table: Floats
    """On (time, value or rate, node, 4 × term), for u, v, w and the surface. With one term, that is
    the flow at the node. With more, they are Chebyshev's terms of its `WaterColumn`."""
    layer: float
    stretched: bool


def even_levels(depth: float, layer: float, count: int) -> Floats:
    """From still water down to the bed, evenly in log(1 − z/`layer`)."""
    return np.maximum(-layer * np.expm1(np.linspace(0, np.log1p(depth / layer), count)), -depth)
