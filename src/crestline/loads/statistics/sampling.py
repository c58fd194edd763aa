"""Short periodic blocks of sea, sampled so that rare waves are common, with their weights.

A quarter of the blocks are plain random seas. Each of the others has one large wave group planted
in it: the envelope of a linear guide, such as the velocity at the member, is drawn from a far
wider distribution than its own. The sea is stationary, so a block's weight may average the
likelihood ratio over every instant, and over every guide. That keeps the weights below four, and
the estimates unbiased whatever the guides are. Poor guides show only as a larger sampling error.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import xarray as xr
from scipy import fft
from scipy.special import gammaincinv

from crestline.core.arrays import Complexes, Floats
from crestline.core.messages import add_note, add_warning
from crestline.fields.wrappers import Scaled, WithCurrent
from crestline.linear.field import LinearField
from crestline.linear.integration import gauss_rule
from crestline.linear.kinematics import velocity_transfer
from crestline.linear.sea_state import SeaState
from crestline.loads.morison import Force, force_on
from crestline.loads.settings import Storm
from crestline.second_order.field import RandomSea
from crestline.second_order.forms import statistics
from crestline.second_order.harmonics import Harmonics, harmonics, standard_normals
from crestline.second_order.transfer import transfer_functions
from crestline.structures.frame import Strips
from crestline.structures.member import Member

BATCHES = 32
"""Independent parts of a sample. Their scatter gives the sampling error."""

OF_A_STRUCTURE = 2**40
"""The item of a pile's or a frame's random stream. No level has this key."""

_PER_BANDWIDTH = 14
_FEWEST, _MOST = 48, 500
_GRID_TOLERANCE, _GRID_WARNING = 0.01, 0.03
_MOST_SAMPLING_ERROR = 0.03
_POINTS_PER_WAVE = 20
_BLOCKS_AT_ONCE = 128
# Half the squared envelope is exponential with mean 1. It is 7 for a storm's largest wave, and 16
# at a probability of 1e-7, so it is drawn from a gamma distribution of shape 2 and this scale.
_ENERGY_SCALE = 5.0


def block_grid(
    sea_state: SeaState, z: float, *, difference_sign: int = 1, linear: bool = False
) -> tuple[Harmonics, float]:
    """Harmonics close enough for the kinematics at a level, and the error that they leave.

    The error is the change in skewness or kurtosis, or three times the relative change in a
    standard deviation, when their spacing is halved.
    """
    omega, width = gauss_rule(sea_state.edges())
    of_sea = sea_state.density(omega)
    of_level = of_sea * velocity_transfer(omega, z, sea_state.depth) ** 2
    shapes = [s / s.max() for s in (of_sea, of_level) if s.max() > 0]
    bandwidth = min((s @ width) ** 2 / (s**2 @ width) for s in shapes)
    band = sea_state.band[1] - sea_state.band[0]
    most = _MOST * band / sea_state.band[1]  # The cost goes by the highest harmonic.
    count = min(max(_PER_BANDWIDTH * band / bandwidth, _FEWEST), most)

    def shape(count: float) -> tuple[Harmonics, Floats]:
        grid = harmonics(sea_state, band / count, difference_sign=difference_sign)
        transfer = transfer_functions(grid.waves.omega, grid.depth, difference_sign=difference_sign)
        variance = grid.variance * (1e-12 if linear else 1.0)
        return grid, statistics(transfer, variance, np.array([z]))[:3, :, 0]

    grid, values = shape(count)
    while True:
        finer, better = shape(2 * count)
        sizes = np.vstack([better[:1] / 3, np.maximum(np.abs(better[1:]), 1)])
        error = float(np.nan_to_num(np.abs(values - better) / np.maximum(sizes, 1e-300)).max())
        if error <= _GRID_TOLERANCE or 2 * count > most:
            # Blocks that are shorter than a few wave groups bias the maxima, whatever the shape.
            return grid, max(error, (grid.step / bandwidth) ** 2 / 2)
        grid, values, count = finer, better, 2 * count


def structure_grid(sea_state: SeaState, *, linear: bool) -> tuple[Harmonics, float]:
    """`block_grid` for what stands through the surface."""
    return block_grid(sea_state, -min(sea_state.hm0, sea_state.depth) / 2, linear=linear)


def describe_sampling(
    dataset: xr.Dataset, storm: Storm, dimension: str, modelled: Any = slice(None)
) -> None:
    """For a dataset with the `extreme_variables` of this dimension.

    `modelled` selects the loads that have every tail and model.
    """
    dataset.attrs |= {"seed": np.int32(storm.seed), "sample_blocks": np.int32(storm.sample_blocks)}
    add_note(
        dataset,
        "sampled_tails",
        f"The nonlinear model's tails and storm maxima are sampled (seed {storm.seed}), and carry "
        "their standard errors. The Gaussian and Hermite models are shortcuts, for comparison.",
    )
    largest = dataset["maximum_mean"].sel(model="nonlinear", tail="absolute").values
    error = dataset["maximum_mean_error"].sel(tail="absolute").values
    others = tuple(range(largest.ndim - 1))
    if (rough := (error > _MOST_SAMPLING_ERROR * largest).any(axis=others)).any():
        add_warning(
            dataset,
            "sampling_error",
            f"The sampling error of an expected maximum reaches "
            f"{np.nanmax(error / np.maximum(largest, 1e-300)):.1%}; raise sample_blocks.",
            **{dimension: dataset[dimension].values[rough]},
        )
    whole = dataset.sel({dimension: modelled})
    sampled = whole[["model_exceeded", "maximum_exceeded"]].sel(model="nonlinear")
    if any(values.isnull().any() for values in sampled.values()):
        say = add_warning if np.isnan(largest).any() else add_note
        text = "Sampled values are NaN where too few blocks reach; raise sample_blocks."
        say(
            dataset,
            "too_few_blocks",
            text,
            **{dimension: dataset[dimension].values[np.isnan(largest).any(axis=others)]},
        )
    if whole["maximum_mean"].sel(model="hermite").isnull().any():
        text = "The Hermite model is NaN where no cubic has the load's four moments."
        add_note(dataset, "no_hermite_model", text)


def warn_of_grid(dataset: xr.Dataset, error: float, where: str) -> None:
    if error > _GRID_WARNING:
        add_warning(
            dataset,
            "coarse_frequencies",
            f"The sampled tails {where} may be biased: their frequencies are too coarse for this "
            f"sea, with an error of {error:.2g} in its shape. Keep the band to the waves, above "
            "all at its lower end; a spectrum that is nearly one line is a regular wave.",
        )


def weighted_blocks(
    sea: RandomSea, guides: Sequence[Floats], storm: Storm, item: int
) -> Iterator[tuple[int, LinearField, Floats]]:
    """Each group of blocks with its batch and its weights. `guides` are three transfer functions.

    The random stream is keyed by the seed, the `item` and the batch. In a directional sea, each
    batch has its own headings. The first two guides are then in-line, and the first also across.
    """
    grid = sea.grid
    axes = _unit(guides, grid)
    quickest = math.sqrt((axes[0] ** 2) @ grid.waves.omega**2) / grid.step
    points = fft.next_fast_len(int(max(4 * grid.highest + 1, _POINTS_PER_WAVE * quickest)), True)

    for batch in range(BATCHES):
        random = np.random.default_rng([storm.seed, item, batch])
        if (heading := (sea := sea.drawn(random)).grid.heading) is not None:
            (first, second, surface), cos = guides, np.cos(heading)
            axes = _unit([first * cos, second * cos, surface, first * np.sin(heading)], grid)
        share = math.ceil(storm.sample_blocks / BATCHES / (len(axes) + 1))
        for part in np.array_split(np.arange(share), math.ceil(4 * share / _BLOCKS_AT_ONCE)):
            normals = _planted(random, axes, part.size)
            yield batch, sea.field(normals, points), _weights(normals, axes)


def force_blocks(
    grid: Harmonics, member: Member, z: float, storm: Storm, heading: float, factor: float = 1.0
) -> Iterator[tuple[int, Force, Floats]]:
    """As `weighted_blocks`, with the force at a level. `heading` is the current's, in degrees."""
    sea = RandomSea(grid, [z], anywhere=False)
    strips = Strips.upright(member, np.full((1, 1, 1), z))
    first = velocity_transfer(grid.waves.omega, z, grid.depth)
    # Far down, the load comes from long waves that are bound to the groups at the surface.
    guides = [first, first * grid.waves.omega, np.ones_like(first)]
    for batch, waves, weights in weighted_blocks(sea, guides, storm, round(-1e6 * z)):
        flow = WithCurrent(Scaled(waves, factor), lambda z: storm.current_speed, heading)
        yield batch, force_on(flow, strips), weights


def _unit(guides: Sequence[Floats], grid: Harmonics) -> Floats:
    axes = np.array(guides) * np.sqrt(grid.variance)
    axes[np.abs(axes).max(axis=1) < 1e-140] = np.sqrt(grid.variance)
    return axes / np.linalg.norm(axes, axis=1, keepdims=True)


def _planted(random: np.random.Generator, axes: Floats, count: int) -> Complexes:
    """`count` plain blocks, and as many for each guide, with the groups' sizes stratified."""
    blocks = [standard_normals(random, count, axes.shape[1]) for _ in range(len(axes) + 1)]
    for axis, normals in zip(axes, blocks, strict=False):
        energy = _ENERGY_SCALE * gammaincinv(2, (np.arange(count) + random.random(count)) / count)
        own = normals @ axis
        normals += np.outer(own / np.abs(own) * np.sqrt(energy) - own, axis)
    return np.concatenate(blocks)


def _weights(normals: Complexes, axes: Floats) -> Floats:
    envelope = fft.ifft(normals * axes[:, None], fft.next_fast_len(axes.shape[1]), norm="forward")
    energy = envelope.real**2 + envelope.imag**2
    ratio = energy / _ENERGY_SCALE**2 * np.exp(energy * (1 - 1 / _ENERGY_SCALE))
    return (len(axes) + 1) / (1 + ratio.mean(axis=2).sum(axis=0))
