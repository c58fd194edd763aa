"""Where Morison's equation in our waves stops holding. Every path to a load is checked here."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.messages import add_messages, add_warning, messages_of
from crestline.current.sweep import cases_where
from crestline.linear.breaking import BREAKING_HEIGHT_PER_DEPTH, blocking_frequency
from crestline.linear.description import describe_sea_state
from crestline.linear.dispersion import GRAVITY
from crestline.linear.sea_state import SeaState
from crestline.linear.set_description import warn_of_some
from crestline.linear.sets import SeaStateSet
from crestline.loads.linearised import Frequencies
from crestline.loads.pile import StandingPile
from crestline.loads.settings import Storm
from crestline.second_order.statistics import MOST_STEEPNESS, MOST_URSELL, warn_of_sea

MOST_DIAMETER_PER_WAVELENGTH = 0.2
MOST_DIFFRACTION = 0.05
_MOST_UNDIFFRACTED = 0.02
_MOST_BAND_EXCESS = 1.1
_MOST_BLOCKED = 0.05
_FEWEST_WAVES = 50
_FEWEST_STEPS_PER_WAVE = 10
_TAKE_DIFFRACTION = "use an entry under `loads` with pile: {diffraction: true}"
_OF_A_PILE = {
    "diffraction_neglected": f"diffraction would lower the pile's load; {_TAKE_DIFFRACTION}",
    "second_order_undiffracted": "the pile is too wide for its second-order terms, which "
    "`diffraction` does not correct",
    "band_too_wide": "the band ends too high for the second-order flow in the crests",
}


def check_member(dataset: xr.Dataset, sea_state: SeaState, diameter: float, storm: Storm) -> None:
    """For the force on a member at fixed levels."""
    _check_size(dataset, diameter, check_sea(dataset, sea_state, storm))


def check_pile(dataset: xr.Dataset, pile: StandingPile, storm: Storm, **scope: Any) -> None:
    """For the loads on a whole pile. `scope` has the coordinates' values that are such loads."""
    _check_pile(checked := xr.Dataset(), pile, storm)
    add_messages(dataset, [replace(m, coordinates=scope) for m in messages_of(checked)])


def check_piles(history: xr.Dataset, piles: Mapping[int, xr.Dataset]) -> None:
    """The pile's own warnings, in those sea states of a set that were analysed in full."""
    for code, problem in _OF_A_PILE.items():
        which = np.zeros(history.sizes["sea_state"], bool)
        which[[i for i, x in piles.items() if any(m.code == code for m in messages_of(x))]] = True
        warn_of_some(history, code, which, problem)


def _check_pile(dataset: xr.Dataset, pile: StandingPile, storm: Storm) -> None:
    sea, options = check_sea(dataset, pile.sea_state, storm), pile.options
    growth = max((layer.thickness for layer in options.marine_growth), default=0)
    diameter = pile.member.diameter + 2 * growth
    # Short waves can diffract round a pile that is slender at the peak period.
    kept = _diffracted_share(pile)
    if not options.diffraction:
        _check_size(dataset, diameter, sea)
        if kept < 1 - MOST_DIFFRACTION:
            add_warning(
                dataset,
                "diffraction_neglected",
                f"Diffraction would lower the linear load by {1 - kept:.0%}, so Morison's "
                f"equation is beyond its range; {_TAKE_DIFFRACTION}.",
            )
    if pile.in_linear_waves:
        return
    is_wide = diameter > MOST_DIAMETER_PER_WAVELENGTH * float(sea["peak_wavelength"])
    matters = options.diffraction and (is_wide or kept < 1 - MOST_DIFFRACTION)
    if matters and _bound_share(sea) > _MOST_UNDIFFRACTED * kept:
        add_warning(
            dataset,
            "second_order_undiffracted",
            "The pile is too wide for Morison's equation, and `diffraction` corrects only the "
            "first-order inertia. The second-order terms still grow as the square of the "
            "diameter, so they overstate the load. Compare with `waves: linear`, or use a "
            "second-order diffraction analysis.",
        )
    check_band(dataset, sea)


def check_band(dataset: xr.Dataset, sea: xr.Dataset) -> None:
    """For second-order waves that load a structure up to their crests."""
    usual, high = (2 * GRAVITY / float(sea["hm0"])) ** 0.5, float(sea["band_high"])
    if high > _MOST_BAND_EXCESS * usual:
        add_warning(
            dataset,
            "band_too_wide",
            f"The band ends at {high:.3g} rad/s, above √(2g/Hs) = {usual:.3g} rad/s. The "
            "second-order flow in the crests, and so the load, grows with it without limit.",
        )


def check_set(
    history: xr.Dataset, sea_states: SeaStateSet, seas: xr.Dataset, diameter: float, storm: Storm
) -> None:
    """The checks of the sea and of the size, for a set that `seas` describes. Each is said once."""
    blocked = np.zeros(len(sea_states))
    if storm.current_speed < 0:
        blocked[:] = [_blocked_share(sea, storm.current_speed) for sea in sea_states]
    beyond = "for second-order theory"
    breaks = largest_wave(seas, storm) > BREAKING_HEIGHT_PER_DEPTH * sea_states.depth
    is_wide = diameter > MOST_DIAMETER_PER_WAVELENGTH * seas["peak_wavelength"]
    for code, which, problem in (
        ("too_steep", seas["steepness"] > MOST_STEEPNESS, f"it is too steep {beyond}"),
        ("too_shallow", seas["ursell"] > MOST_URSELL, f"it is too shallow {beyond}"),
        ("breaking", breaks, "the largest wave would break"),
        ("blocked", blocked > _MOST_BLOCKED, "the current blocks part of the waves"),
        ("not_slender", is_wide, "the member is not slender"),
    ):
        warn_of_some(history, code, np.asarray(which), problem)


def check_waves(dataset: xr.Dataset, ratios: xr.DataArray) -> None:
    """For regular waves, with the diameter over the wavelength in each case."""
    scope = cases_where(ratios > MOST_DIAMETER_PER_WAVELENGTH)
    _check_slender(dataset, float(ratios.max()), "a", **scope)


def _check_slender(
    dataset: xr.Dataset, ratio: float, which: str, fix: str = "", **scope: Any
) -> None:
    """`ratio` is the diameter over `which` wavelength."""
    if ratio > MOST_DIAMETER_PER_WAVELENGTH:
        add_warning(
            dataset,
            "not_slender",
            f"The member is not slender: its diameter is {ratio:.2f} of {which} wavelength, above "
            f"{MOST_DIAMETER_PER_WAVELENGTH}. Morison's equation leaves out diffraction{fix}.",
            **scope,
        )


def check_duration(dataset: xr.Dataset, storm: Storm, sea: xr.Dataset) -> None:
    """For the statistics of a storm's largest load."""
    if (waves := storm.seconds / float(sea["tp"])) < _FEWEST_WAVES:
        add_warning(
            dataset,
            "short_storm",
            f"The storm lasts only {waves:.0f} peak periods, too few for the statistics of its "
            "largest load. storm_hours is in hours.",
            variables=["*maximum_*"],
        )


def check_time_step(dataset: xr.Dataset, step: float, sea: xr.Dataset) -> None:
    if step > (longest := float(sea["tm02"]) / _FEWEST_STEPS_PER_WAVE):
        add_warning(
            dataset,
            "coarse_time_step",
            f"The time step, {step:g} s, misses peaks. Each sample is right, but for extremes "
            f"or spectra give a time_step under {longest:.2g}.",
        )


def at_least(seconds: float, storm: Storm = Storm()) -> Storm:
    """The storm to check a series by. A short one is a sample of a storm, whose waves may break."""
    return replace(storm, storm_hours=min(max(storm.storm_hours, seconds / 3600), 1000))


def check_sea(
    dataset: xr.Dataset, sea_state: SeaState, storm: Storm, *, counts_blocked: bool = True
) -> xr.Dataset:
    """Returns the sea's description."""
    sea, current = describe_sea_state(sea_state), storm.current_speed
    warn_of_sea(dataset, sea)
    if (height := float(largest_wave(sea, storm))) > BREAKING_HEIGHT_PER_DEPTH * sea_state.depth:
        add_warning(
            dataset,
            "breaking",
            f"The storm's largest wave, about {height:.3g} m, is over "
            f"{BREAKING_HEIGHT_PER_DEPTH} of the depth and would break. Morison's equation "
            "leaves out the slam of a breaking wave.",
        )
    if current < 0 and (share := _blocked_share(sea_state, current)) > _MOST_BLOCKED:
        add_warning(
            dataset,
            "blocked",
            f"The opposing current of {-current:g} m/s blocks the waves that hold {share:.0%} of "
            "this sea's variance: they cannot travel against it. The loads "
            f"{'still count them' if counts_blocked else 'leave them out'}. Check the current's "
            "sign, and that the sea was measured on this current.",
        )
    return sea


def _check_size(dataset: xr.Dataset, diameter: float, sea: xr.Dataset) -> None:
    fix = f"; for a vertical cylinder, {_TAKE_DIFFRACTION}"
    _check_slender(dataset, diameter / float(sea["peak_wavelength"]), "the peak", fix)


def largest_wave(sea: Mapping[Any, Any], storm: Storm) -> Any:
    """Rayleigh's most probable."""
    return sea["hm0_band"] * np.sqrt(np.log(np.maximum(storm.seconds / sea["tm02"], 2)) / 2)


def _blocked_share(sea_state: SeaState, current: float) -> float:
    highest = blocking_frequency(current, sea_state.depth)
    sea = Frequencies.of(sea_state, [highest])
    return float(np.average(sea.omega > highest, weights=sea.density * sea.width))


def _diffracted_share(pile: StandingPile) -> float:
    """The least of the linear shear and moment with diffraction, over those without."""
    sea = Frequencies.of(pile.sea_state)
    both = (replace(pile, options=replace(pile.options, diffraction=x)) for x in (True, False))
    corrected, plain = (sea.std(each.linear_loads(sea)[1]) for each in both)
    return float((corrected / plain).min()) if plain.all() else 1.0


def _bound_share(sea: xr.Dataset) -> float:
    """Stokes's second harmonic over the first, in a wave of the peak period that is 2 Hm0 high."""
    k = math.tau / float(sea["peak_wavelength"])
    t = math.tanh(k * float(sea["depth"]))
    return k * float(sea["hm0"]) * (3 - t * t) / (4 * t**3)
