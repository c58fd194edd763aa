"""Frames whose loads are known from other programs, and the steps from waves to those loads."""

import math
from itertools import pairwise

import numpy as np

from crestline.current import UniformCurrent
from crestline.current.sweep import Sweep
from crestline.loads import Member
from crestline.loads.frame.regular import regular_frame_loads
from crestline.loads.frame.sea import RADIANS_OF_PEAK, RADIANS_OF_SHORTEST, FrameSea
from crestline.loads.frame.settings import Exposure
from crestline.loads.frame.standing import Facing, StandingFrame
from crestline.second_order.harmonics import Harmonics
from crestline.structures.frame import Frame, Tube


def frame_of(members, growth=(), **coefficients):
    tubes = (
        Tube(start=a, end=b, section=Member(diameter=d, **coefficients), name=str(n))
        for n, (a, b, d) in enumerate(members, 1)
    )
    return Frame(tubes=tuple(tubes), bed=-math.inf, marine_growth=growth)


def corners(z):
    return [
        (x * (7 - z / 10), y * (7 - z / 10), z) for x, y in ((1, 1), (-1, 1), (-1, -1), (1, -1))
    ]


ROD = [((-8, -3, -30), (6, 5, 10), 1.0)]
JACKET = [(a, b, 1.2) for a, b in zip(corners(-30), corners(10), strict=True)]
JACKET += [(corners(-10)[i - 1], corners(-10)[i], 0.5) for i in range(4)]
JACKET += [
    (corners(one)[i - 1], corners(other)[i], 0.6)
    for bay in pairwise([-30, -10, 10])
    for one, other in (bay, bay[::-1])
    for i in range(4)
]


def standing(frame, depth=30, current=0.0, heading=0, current_heading=None, **exposure):
    """Headings are where things go, anticlockwise from x."""
    towards = None if current_heading is None else 90 - current_heading
    exposure = Exposure(**{"direction": 270 - heading, "current_towards": towards} | exposure)
    current = UniformCurrent(speed=current) if isinstance(current, int | float) else current
    return StandingFrame(structure=frame, bed_depth=depth, exposure=exposure, current=current)


def sea_s():
    """600 s of JONSWAP, Hs 6 m and Tp 10 s, with fixed phases: harmonics and complex amplitudes."""
    n = np.arange(29, 144)
    ratio = n / 60
    width = np.where(ratio <= 1, 0.07, 0.09)
    shape = ratio**-5.0 * np.exp(-1.25 * ratio**-4.0)
    shape *= 3.3 ** np.exp(-((ratio - 1) ** 2) / (2 * width**2))
    phase = math.tau * (n**2 * (5**0.5 - 1) / 2 % 1)
    return n, 1.5 * np.sqrt(2 * shape / shape.sum()) * np.exp(-1j * phase)


def in_harmonics(stood, period, harmonics, amplitudes, steps, *, linear):
    grid = Harmonics(
        step=math.tau / period,
        lowest=int(harmonics[0]),
        variance=np.abs(amplitudes) ** 2 / 2,
        depth=stood.depth,
    )
    k = grid.waves.k
    lengths = RADIANS_OF_SHORTEST / k[-1], RADIANS_OF_PEAK / k[grid.variance.argmax()]
    facing = Facing(stood, stood.pieces(*lengths), stood.exposure.direction)
    return FrameSea(facing, grid, linear=linear).series(np.asarray(amplitudes, complex), steps)[1]


def in_a_wave(frame, depth=30, current=0.0, theory="linear", height=8, period=10, **exposure):
    stood = standing(frame, depth, current, **exposure)
    sweep = Sweep(height=height, period=period, depth=depth, current=stood.current, theory=theory)
    return regular_frame_loads(frame, sweep, stood.exposure)


def gap(ours, theirs):
    """The largest difference in the six components, as a share of the peak force or moment."""
    parts = (slice(0, 3), slice(3, 6))
    return max(np.abs(ours[x] - theirs[x]).max() / np.abs(theirs[x]).max() for x in parts)
