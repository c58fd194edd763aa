"""Where Morison's equation stops holding on a frame, member by member."""

import math
from dataclasses import replace

import numpy as np
import xarray as xr

from crestline.core.arrays import Bools, Floats
from crestline.core.messages import add_note, add_warning
from crestline.current.case import Case
from crestline.current.doppler import felt_current
from crestline.linear.dispersion import wavenumber
from crestline.linear.kinematics import maccamy_fuchs, velocity_transfer
from crestline.linear.sea_state import SeaState
from crestline.loads.frame.standing import StandingFrame
from crestline.loads.linearised import Frequencies
from crestline.loads.settings import Storm
from crestline.loads.validity import (
    MOST_DIAMETER_PER_WAVELENGTH,
    MOST_DIFFRACTION,
    check_band,
    check_sea,
    largest_wave,
)
from crestline.structures.pieces import Pieces

_MOST_NAMED = 6
_FIX = "For a vertical pile, use an entry under `loads` with pile: {diffraction: true}"


def check_in_waves(dataset: xr.Dataset, standing: StandingFrame, pieces: Pieces) -> None:
    crest = float(dataset["crest"].max())
    _check_members(dataset, standing, pieces, float(dataset["wavelength"].min()), crest)
    _check_reach(dataset, standing, crest, "The crest")


def check_in_sea(
    dataset: xr.Dataset,
    standing: StandingFrame,
    pieces: Pieces,
    sea_state: SeaState,
    storm: Storm,
    *,
    linear: bool,
) -> None:
    exposure, (peak,) = standing.exposure, sea_state.spectrum.peaks()[-1:]
    case = Case(height=1, period=math.tau / peak, depth=standing.depth, current=standing.current)
    short = wavenumber([sea_state.band[1]], standing.depth)
    felt = float(felt_current(case, float(short[0]), short)[0])
    against = min(felt * exposure.current_shares(d)[0] for d in exposure.directions)
    storm = replace(storm, current_speed=max(round(against, 2), -10) if against < 0 else 0)
    sea = check_sea(dataset, sea_state, storm, counts_blocked=not exposure.doppler)
    if not linear:
        check_band(dataset, sea)
    # The crest of the storm's largest wave, with Stokes's second order for deep water.
    length, crest = float(sea["peak_wavelength"]), float(largest_wave(sea, storm)) / 2
    crest *= 1 + math.pi * crest / length
    wide = _check_members(dataset, standing, pieces, length, crest)
    _check_reach(dataset, standing, crest, "The storm's highest crest")
    kept = _diffracted_shares(standing, pieces, sea_state)
    if (lowered := (kept < 1 - MOST_DIFFRACTION) & ~wide).any():
        add_warning(
            dataset,
            "diffraction_neglected",
            f"Diffraction would lower the inertia on {_named(standing, lowered)} by up to "
            f"{1 - kept[lowered].min():.0%}, so Morison's equation is beyond its range. {_FIX}.",
        )


def _check_members(
    dataset: xr.Dataset, standing: StandingFrame, pieces: Pieces, wavelength: float, crest: float
) -> Bools:
    """Returns which tubes are not slender."""
    count, reach = len(standing.frame.tubes), standing.exposure.water_level + crest
    lowest = pieces.start[:, 2] + np.minimum(pieces.axis[:, 2] * pieces.length, 0)
    wet, ratio = (lowest < reach) & (pieces.member < count), np.zeros(count)
    np.maximum.at(ratio, pieces.member[wet], pieces.diameter[wet].max(axis=1) / wavelength)
    if (wide := ratio > MOST_DIAMETER_PER_WAVELENGTH).any():
        add_warning(
            dataset,
            "not_slender",
            f"The diameter of {_named(standing, wide)} is up to {ratio.max():.2f} of the "
            f"wavelength, above {MOST_DIAMETER_PER_WAVELENGTH}. Morison's equation leaves out "
            "diffraction.",
        )
    return wide


def _check_reach(dataset: xr.Dataset, standing: StandingFrame, crest: float, what: str) -> None:
    frame, level = standing.frame, standing.exposure.water_level
    tops = np.array([max(tube.start[2], tube.end[2]) for tube in frame.tubes])
    bottom = min(min(tube.start[2], tube.end[2]) for tube in frame.tubes)
    if (top := tops.max()) < level - crest:
        text = f"The structure ends at z = {top:g} m, and so is always under water."
        add_note(dataset, "submerged_structure", text)
    elif top < level + crest:
        add_warning(
            dataset,
            "above_structure",
            f"{what} reaches z = {level + crest:.3g} m, above the top of the structure at "
            f"{top:g} m ({_named(standing, tops > top - 1e-3)}). Nothing above that is loaded.",
        )
    if bottom > frame.bed + 0.01 * standing.bed_depth:
        add_warning(
            dataset,
            "above_bed",
            f"The structure ends at z = {bottom:g} m, but the bed is at {frame.bed:g} m. Nothing "
            "between them is loaded, and moments are about the bed.",
        )
    elif bottom < frame.bed - 0.01 * standing.bed_depth:
        text = f"The structure goes down to z = {bottom:g} m. Its part below the bed has no load."
        add_note(dataset, "below_bed", text)
    if buried := [x.name for x in frame.attachments if x.at[2] < frame.bed]:
        text = f"These attachments lie below the bed, and have no load: {buried[:_MOST_NAMED]}."
        add_warning(dataset, "above_bed", text)


def _diffracted_shares(standing: StandingFrame, pieces: Pieces, sea_state: SeaState) -> Floats:
    """Each tube's linear inertia with MacCamy and Fuchs's correction, over that without."""
    sea, count = Frequencies.of(sea_state), len(standing.frame.tubes)
    k, kept = wavenumber(sea.omega, standing.depth), np.ones(count)
    z = pieces.start[:, 2] + pieces.axis[:, 2] * pieces.length / 2 - standing.exposure.water_level
    radius = pieces.diameter.mean(axis=1) / 2
    matters = (z < 0) & (radius * k.max() > 0.5) & (pieces.member < count)
    for member in np.unique(pieces.member[matters]):
        own = (pieces.member == member) & (z < 0)
        rate = sea.omega[:, None] * velocity_transfer(sea.omega, z[own], standing.depth)
        force = rate * pieces.length[own] * radius[own] ** 2
        corrected = force * maccamy_fuchs(np.outer(k, radius[own]))
        kept[member] = sea.std(corrected.sum(axis=1)) / (sea.std(force.sum(axis=1)) + 1e-300)
    return kept


def _named(standing: StandingFrame, which: Bools) -> str:
    names = [standing.frame.tubes[i].name for i in np.flatnonzero(which)]
    more = f" and {len(names) - _MOST_NAMED:,} more" * (len(names) > _MOST_NAMED)
    return f"member{'s' * (len(names) > 1)} {', '.join(names[:_MOST_NAMED])}{more}"
