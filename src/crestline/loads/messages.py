"""The assumptions that the files of loads state, and the warnings about how they were asked for."""

import xarray as xr

from crestline.core.messages import add_note, add_warning
from crestline.linear.sea_state import SeaState
from crestline.loads.pile import StandingPile
from crestline.loads.settings import Storm


def describe_current(dataset: xr.Dataset, storm: Storm) -> None:
    if storm.current_speed:
        add_note(
            dataset,
            "uniform_current",
            f"A current of {storm.current_speed:g} m/s is added to the velocity in the drag, at "
            "every level. It does not change the waves' lengths or their spectrum.",
        )


def describe_headings(dataset: xr.Dataset, sea_state: SeaState, factor: float = 1.0) -> None:
    """`factor` is the one on the kinematics that the user gave."""
    if sea_state._headings is None:
        return
    dataset.attrs["crests"] = sea_state._crests
    add_note(
        dataset,
        "vector_drag",
        "The drag acts on the whole velocity vector. Each frequency of a sample has one direction, "
        "drawn from the sea's own. A current goes with the mean direction, unless it has its own.",
    )
    if factor != 1 and sea_state._crests == "short":
        add_warning(
            dataset,
            "spread_twice",
            f"The sea is short-crested, and its kinematics are also multiplied by {factor:g}. That "
            "counts the spreading twice, and understates the load; remove the factor.",
        )


def describe_waves(dataset: xr.Dataset, pile: StandingPile) -> None:
    describe_headings(dataset, pile.sea_state, pile.options.spreading_factor)
    waves = f"Waves are {pile.sea_state._crests}-crested"
    add_note(
        dataset,
        "wave_theory",
        f"{waves} and linear. The pile is loaded up to the moving surface, with "
        "Wheeler's stretching. In steep seas that gives markedly less than second-order waves."
        if pile.in_linear_waves
        else f"{waves} and of second order. The pile is loaded up to the moving "
        "surface; above still water the flow is that at z = 0, plus z times its first-order slope.",
    )


def describe_pile(dataset: xr.Dataset, standing: StandingPile) -> None:
    pile, depth = standing.options, standing.depth
    if pile.tide or pile.surge:
        add_note(
            dataset,
            "water_level",
            f"A tide of {pile.tide:g} m and a surge of {pile.surge:g} m make the depth "
            f"{depth:g} m. Levels count from that still water. The spectrum is unchanged, "
            "unless it is TMA, whose shape follows the depth.",
        )
    for layer in pile.marine_growth:
        bottom, top = layer.span
        lower = "the bed" if bottom <= -depth else f"z = {bottom:g} m"
        upper = "the crests" if layer.top is None else f"z = {top:g} m"
        add_note(
            dataset,
            "marine_growth",
            f"Marine growth is {layer.thickness:g} m thick from {lower} to {upper}.",
        )
        if top <= -depth:
            add_warning(
                dataset,
                "growth_below_bed",
                f"The marine growth that ends at {upper} lies below the bed.",
            )
    if pile.spreading_factor != 1:
        add_note(
            dataset,
            "spreading_factor",
            f"The waves' velocity and acceleration are multiplied by {pile.spreading_factor:g} "
            "for spreading; the elevation and the current are not.",
        )
    if pile.diffraction:
        add_note(
            dataset,
            "diffraction",
            "The first-order inertia force has MacCamy and Fuchs's size and phase, times CM/2. "
            "Drag and second-order terms have no diffraction.",
        )


def warn_of_bare_member(dataset: xr.Dataset, pile_options: list[str]) -> None:
    """For the forces at the levels of a load that also has a pile with these options."""
    if pile_options:
        add_warning(
            dataset,
            "bare_member",
            "The forces at the levels z (morison.nc) are those on the bare member, without the "
            f"pile's {', '.join(pile_options)}.",
        )


def warn_of_other_sea_states(response: xr.Dataset, sea: xr.Dataset) -> None:
    if "label" in sea.attrs:
        add_warning(
            response,
            "other_sea_states",
            f"The response is that in {sea.attrs['label']}, which governs the static load. A sea "
            "state nearer to resonance may give more.",
        )
