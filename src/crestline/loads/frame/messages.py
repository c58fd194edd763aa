"""The assumptions that the files of a frame's loads state."""

import xarray as xr

from crestline.core.messages import add_note
from crestline.linear.sea_state import SeaState
from crestline.loads.frame.standing import StandingFrame
from crestline.loads.messages import describe_headings


def describe_frame(dataset: xr.Dataset, standing: StandingFrame) -> None:
    exposure = standing.exposure
    add_note(
        dataset,
        "frame_method",
        "Each member takes Morison's force from the flow across it, from joint centre to joint "
        "centre, wherever it is wet. The structure is rigid. The loads leave out weight and "
        "buoyancy, shielding, slam, and forces along members or on their ends.",
    )
    add_note(
        dataset,
        "frame_axes",
        "x is east, y north and z up. Moments are about the bed at x = y = 0. The shear and the "
        "moment are the horizontal resultants.",
    )
    if exposure.water_level:
        add_note(
            dataset,
            "water_level",
            f"Still water is at z = {exposure.water_level:+g} m, which makes the depth "
            f"{standing.depth:g} m. The members and their growth stay where they are. A current's "
            "levels count from that still water.",
        )
    if exposure.kinematics_factor != 1:
        add_note(
            dataset,
            "kinematics_factor",
            "The waves' horizontal velocity and acceleration are multiplied by "
            f"{exposure.kinematics_factor:g}. The surface and the upward flow are not.",
        )
    if exposure.blockage != 1:
        text = f"The current that loads the members is multiplied by {exposure.blockage:g}."
        add_note(dataset, "blockage", text)


def describe_sea(
    dataset: xr.Dataset, standing: StandingFrame, sea_state: SeaState, *, linear: bool
) -> None:
    describe_headings(dataset, sea_state, standing.exposure.kinematics_factor)
    waves = f"Waves are {sea_state._crests}-crested"
    add_note(
        dataset,
        "wave_theory",
        f"{waves} and linear. Wheeler's stretching carries their flow and the "
        "current up to the surface. In steep seas that gives markedly less than second-order waves."
        if linear
        else f"{waves} and of second order. Above still water the flow is that at "
        "still water, plus the height times its first-order slope.",
    )
    if standing.has_current:
        effect = "changes" if standing.exposure.doppler else "does not change"
        text = f"The current ({standing.current}) {effect} the waves' lengths."
        add_note(dataset, "frame_current", f"{text} The spectrum is that at the site.")
