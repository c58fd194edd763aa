"""Which sea state of a set gives a frame its largest moment."""

from dataclasses import replace

import numpy as np
import xarray as xr

from crestline.core.limits import require_at_most
from crestline.core.messages import add_note, add_warning, inherit
from crestline.core.progress import with_progress
from crestline.linear.description import sea_parameters
from crestline.linear.set_description import describe_one, restore_set
from crestline.loads.frame.sampling import Sample, group_peaks
from crestline.loads.frame.sea import pieces_for
from crestline.loads.frame.standing import Facing, StandingFrame
from crestline.loads.settings import Storm
from crestline.loads.statistics.sampling import structure_grid
from crestline.loads.statistics.spreading import expected_largest, linear_factor
from crestline.loads.validity import largest_wave
from crestline.second_order.harmonics import harmonics

_MOST_CASES = 20_000
_WITHIN, _MOST_SAMPLED, _BLOCKS, _HARMONICS = 0.8, 8, 1024, 48


def governing_sea(
    seas: xr.Dataset, standing: StandingFrame, storm: Storm, *, linear: bool
) -> xr.Dataset:
    """Its description, from that of the set.

    One wave group ranks each sea and direction. Those near the top are then sampled.
    """
    sea_states, directions = restore_set(seas), standing.exposure.directions
    labels = sea_states.labels
    fix = "give a smaller set, such as the storms alone, or fewer directions"
    require_at_most("sea_state", len(labels) * len(directions), _MOST_CASES, "cases", fix)
    quick = np.empty((2, len(labels), len(directions)))
    for i, own in enumerate(with_progress(sea_states, len(labels), "sea states")):
        stood, sea = standing.in_sea(own)
        grid = replace(harmonics(sea, np.ptp(sea.band) / _HARMONICS), headings=None)
        pieces, factor = pieces_for(stood, sea), linear_factor(sea) if sea._headings else 1
        crest = float(largest_wave(sea_parameters(sea), storm)) / 2
        for j, direction in enumerate(stood.exposure.directions):
            peaks = group_peaks(Facing(stood, pieces, direction), grid, crest, linear=linear)
            quick[:, i, j] = factor * peaks[6:]

    shares = (quick / np.maximum(quick.max(axis=(1, 2), keepdims=True), 1e-300)).max(axis=2)
    near = [i for i in np.argsort(-shares.max(axis=0)) if shares[:, i].max() >= _WITHIN]
    chosen = list(dict.fromkeys([shares[1].argmax(), shares[0].argmax(), *near]))[:_MOST_SAMPLED]
    sizes, errors = np.ones((2, len(chosen), 2))
    for place, i in enumerate(chosen if len(chosen) > 1 else ()):
        stood, sea = standing.in_sea(sea_states[i])
        facing = Facing(
            stood, pieces_for(stood, sea), stood.exposure.directions[quick[1, i].argmax()]
        )
        grid, rough = structure_grid(sea, linear=linear)[0], replace(storm, sample_blocks=_BLOCKS)
        tallies = Sample(facing, grid, rough, linear=linear).tallies[6:]
        sizes[place], errors[place] = expected_largest(tallies, storm.seconds)

    of_shear, best = np.nan_to_num(sizes).argmax(axis=0)
    one = describe_one(seas, int(chosen[best]))
    inherit(one, seas, local=False, notes=False)
    add_note(
        one,
        "governing_sea_state",
        f"This sea state, {labels[chosen[best]]}, gives the largest moment of a set of "
        f"{len(labels):,}. One wave group ranked them."
        + f" The highest {len(chosen)} were then compared by sampling."
        * (len(chosen) > 1),
    )
    if (excess := sizes[of_shear, 0] - sizes[best, 0]) > errors[best, 0]:
        add_warning(
            one,
            "others_govern",
            f"The sea state {labels[chosen[best]]} governs the moment, but "
            f"{labels[chosen[of_shear]]} gives {excess / sizes[best, 0]:.0%} more shear.",
        )
    if len(near) > len(chosen):
        add_warning(
            one,
            "many_candidates",
            f"{len(near):,} sea states come within {1 - _WITHIN:.0%} of the largest load, and only "
            f"the highest {len(chosen)} were sampled.",
        )
    return one
