"""Which sea state of a set gives a frame its largest moment."""

from dataclasses import replace

import numpy as np
import xarray as xr

from crestline.core.limits import require_at_most
from crestline.core.messages import add_note, add_warning, inherit
from crestline.core.progress import with_progress
from crestline.linear.set_description import describe_one, restore_set
from crestline.loads.frame.sampling import Sample, group_peaks
from crestline.loads.frame.sea import pieces_for
from crestline.loads.frame.standing import Facing, StandingFrame
from crestline.loads.settings import Storm
from crestline.loads.statistics.sampling import structure_grid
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
    raised, labels = replace(sea_states, depth=standing.depth), sea_states.labels
    fix = "give a smaller set, such as the storms alone, or fewer directions"
    require_at_most("sea_state", len(raised) * len(directions), _MOST_CASES, "cases", fix)
    quick = np.empty((2, len(raised), len(directions)))
    for i, sea in enumerate(with_progress(raised, len(raised), "sea states")):
        grid, pieces = harmonics(sea, np.ptp(sea.band) / _HARMONICS), pieces_for(standing, sea)
        for j, direction in enumerate(directions):
            facing = Facing(standing, pieces, direction)
            quick[:, i, j] = group_peaks(facing, grid, storm.seconds, linear=linear)[6:]

    shares = (quick / np.maximum(quick.max(axis=(1, 2), keepdims=True), 1e-300)).max(axis=2)
    near = [i for i in np.argsort(-shares.max(axis=0)) if shares[:, i].max() >= _WITHIN]
    chosen = list(dict.fromkeys([shares[1].argmax(), shares[0].argmax(), *near]))[:_MOST_SAMPLED]
    sizes, errors = np.ones((2, len(chosen), 2))
    for place, i in enumerate(chosen if len(chosen) > 1 else ()):
        sea = raised[i]
        facing = Facing(standing, pieces_for(standing, sea), directions[quick[1, i].argmax()])
        grid, rough = structure_grid(sea, linear=linear)[0], replace(storm, sample_blocks=_BLOCKS)
        for j, tally in enumerate(Sample(facing, grid, rough, linear=linear).tallies[6:]):
            if tally:
                found = tally.extremes(storm.seconds)
                sizes[place, j], errors[place, j] = (x["maximum_mean"][0] for x in found)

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
