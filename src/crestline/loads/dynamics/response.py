"""The linear response of a pile or a ship: spectra, standard deviations and storm maxima."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from crestline.core.arrays import Complexes, Floats
from crestline.core.messages import add_note, add_warning, inherit
from crestline.core.variables import LEVEL, OMEGA, coordinate, labelled, variable
from crestline.errors import SettingError
from crestline.linear.description import describe_sea_state
from crestline.linear.dispersion import wavenumber
from crestline.linear.kinematics import velocity_transfer
from crestline.linear.sea_state import SeaState
from crestline.loads.dynamics.beam import Beam, amplification
from crestline.loads.dynamics.settings import Response
from crestline.loads.linearised import Frequencies
from crestline.loads.messages import describe_current, describe_pile
from crestline.loads.pile import StandingPile, raised
from crestline.loads.settings import Pile, Storm
from crestline.loads.statistics.tails import gaussian_extremes
from crestline.loads.validity import check_duration, check_pile
from crestline.loads.variables import MEMBER, STORM, settings_of
from crestline.structures.member import Member

_STATISTICS = {
    "mean": "mean",
    "std": "standard deviation",
    "maximum_mode": "most probable largest value in the storm",
    "maximum_mean": "expected largest value in the storm",
    "maximum_q90": "90% quantile of the largest value in the storm",
}
_AT_NODES = {"displacement": "m", "restoring_force": "N", "damping_force": "N"}
_MOST_ANGLE = 20.0
_MIXED = "In the unit that quantity_unit gives."
_SQUARED = "In the square of the unit that quantity_unit gives, times s rad-1."
VARIABLES = {
    "quantity": coordinate("quantity", "response"),
    "quantity_unit": coordinate("quantity", "its unit"),
    "omega": OMEGA,
    "z": LEVEL,
    "mode": coordinate("mode", "number of the mode", "1"),
    **{name: variable("quantity", text, comment=_MIXED) for name, text in _STATISTICS.items()},
    "spectrum": variable("quantity omega", "spectrum of the response", comment=_SQUARED),
    "tz": variable("quantity", "mean period between up-crossings", "s"),
    "natural_period": variable("quantity", "undamped period", "s"),
    "node_mass": variable("z", "mass with the added mass", "kg"),
    "mode_period": variable("mode", "undamped period", "s"),
    **STORM,
    **MEMBER,
}
for name, unit in _AT_NODES.items():
    words = name.replace("_", " ")
    for end, text in _STATISTICS.items():
        VARIABLES[f"{name}_{end}"] = variable("z", f"{words}: {text}", unit)
    VARIABLES[f"{name}_spectrum"] = variable(
        "omega z", f"spectrum of the {words}", f"{unit}2 s rad-1"
    )


class _Quantity(NamedTuple):
    name: str
    unit: str
    natural_omega: float
    mean: float
    transfer: Complexes


def response_statistics(
    sea_state: SeaState,
    response: Response,
    member: Member | None = None,
    *,
    pile: Pile = Pile(),
    storm: Storm = Storm(),
) -> xr.Dataset:
    """The linear response of a pile or a ship to a random sea.

    Parameters
    ----------
    sea_state
        The spectrum, depth and band. The band must reach past the structure's resonance.
    response
        One or more structures.
    member
        The pile's cross-section and coefficients. A ship needs none.
    pile
        The water level, marine growth, spreading and diffraction.
    storm
        The duration and the current.

    Returns
    -------
    xarray.Dataset
        As `response.nc`, along `quantity`: `spectrum`, `std`, and the storm's `maximum_mode`,
        `maximum_mean` and `maximum_q90`. They are in m, N, N m or degrees, as `quantity_unit` says.

    Notes
    -----
    The waves are linear and the drag is linearised (Borgman 1967), so extremes are too low where
    drag dominates.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState
    >>> from crestline.loads import Response, ShipMotion, response_statistics
    >>> sea = SeaState(spectrum=Jonswap(hs=2, tp=9), depth=70)
    >>> ship = ShipMotion(metacentric_height=1.0, radius_of_gyration=7, damping_ratio=0.1)
    >>> motion = response_statistics(sea, Response(roll=ship))
    >>> print(f"{motion.natural_period.sel(quantity='roll'):.1f} s")  # 2π R / √(g h)
    14.0 s
    """
    if response.needs_pile or pile.tide or pile.surge:
        sea_state = raised(sea_state, pile)
    standing = beam = None
    if response.needs_pile:
        if member is None:
            raise SettingError("diameter", "is missing; the response of a pile needs its member")
        standing = StandingPile(
            sea_state, member, replace(pile, waves="linear"), storm.current_speed
        )
    resonances = [
        (part.natural_omega, part.damping_ratio)
        for part in (response.oscillator, response.roll, response.pitch)
        if part
    ]
    if standing and response.cantilever:
        response.cantilever.check_length(standing.depth)
        beam = Beam.of(response.cantilever, standing)
        resonances += [(omega, response.cantilever.damping_ratio) for omega in beam.natural_omega]
    # A resonance is as narrow as its damping ratio, so the panels close in on it.
    offsets = np.sinh(np.linspace(-9, 9, 25))
    sea = Frequencies.of(sea_state, np.ravel([w * (1 + zeta * offsets) for w, zeta in resonances]))

    found: dict[str, Any] = {"omega": sea.distinct} | settings_of(
        member if standing else None, storm
    )
    quantities = []
    if standing and (spring := response.oscillator):
        mean, load = standing.linear_loads(sea)
        natural = spring.natural_omega
        stiffness = spring.mass * natural**2
        moved = load[:, 0] / stiffness * amplification(sea.omega, natural, spring.damping_ratio)
        quantities.append(_Quantity("oscillator", "m", natural, mean[0] / stiffness, moved))
    if beam:
        at_nodes, base = beam.motion(sea)
        for name, unit, x in (
            ("cantilever_top", "m", at_nodes[:, 0, -1]),
            ("cantilever_shear", "N", base[:, 0]),
            ("cantilever_moment", "N m", base[:, 1]),
        ):
            quantities.append(_Quantity(name, unit, beam.natural_omega[0], x[0].real, x[1:]))
        found |= _at_nodes(beam, at_nodes, sea, storm)
    slope = -1j * np.degrees(wavenumber(sea.omega, sea_state.depth)) * sea.parts[0]
    for name, ship in (("roll", response.roll), ("pitch", response.pitch)):
        if ship:
            angle = slope * amplification(sea.omega, ship.natural_omega, ship.damping_ratio)
            quantities.append(_Quantity(name, "degree", ship.natural_omega, 0.0, angle))

    names, units, naturals, means, transfers = map(np.array, zip(*quantities, strict=True))
    found |= _statistics(sea, means, transfers.T, storm)
    found |= {"quantity": names, "quantity_unit": units, "natural_period": math.tau / naturals}
    found["spectrum"] = sea.spectrum(transfers.T).T
    found["tz"] = 1 / np.maximum(sea.crossing_rate(transfers.T), 1e-300)
    dataset = labelled(VARIABLES, found, title="Linear response to the waves")
    _add_messages(dataset, sea_state, sea, standing, storm)
    return dataset


def _statistics(
    sea: Frequencies, mean: Floats, transfer: Complexes, storm: Storm
) -> dict[str, Floats]:
    """The maxima are to one side: that of the mean, if there is one."""
    std = sea.std(transfer)
    unit = [gaussian_extremes(0, 1, rate, storm.seconds) for rate in sea.crossing_rate(transfer)]
    found = {"mean": mean, "std": std}
    for name in list(_STATISTICS)[2:]:
        found[name] = np.abs(mean) + std * np.array([each[name][0] for each in unit])
    return found


def _at_nodes(beam: Beam, motion: Complexes, sea: Frequencies, storm: Storm) -> dict[str, Any]:
    found: dict[str, Any] = {"z": beam.z[1:], "mode": np.arange(1, beam.mass.size + 1)}
    found |= {"node_mass": beam.mass, "mode_period": math.tau / beam.natural_omega}
    for i, name in enumerate(_AT_NODES):
        mean, transfer = motion[0, i].real, motion[1:, i]
        found |= {f"{name}_{end}": x for end, x in _statistics(sea, mean, transfer, storm).items()}
        found[f"{name}_spectrum"] = sea.spectrum(transfer)
    return found


def _add_messages(
    dataset: xr.Dataset,
    sea_state: SeaState,
    sea: Frequencies,
    standing: StandingPile | None,
    storm: Storm,
) -> None:
    description = describe_sea_state(sea_state)
    inherit(dataset, description)
    add_note(
        dataset,
        "linear_response",
        "The response is linear and Gaussian. Its maxima are to one side, with every peak taken "
        "as independent, which errs high when the damping is light.",
    )
    describe_current(dataset, storm)
    if sea_state._headings is not None:
        dataset.attrs["crests"] = sea_state._crests
        text = f"Each response is that along the axis of waves from {sea_state._in_line:.4g}°."
        add_note(dataset, "in_line_response", text)
    check_duration(dataset, storm, description)
    names = dataset["quantity"].values.tolist()
    low, high = sea_state.band
    for name, period in zip(names, dataset["natural_period"].values, strict=True):
        if math.tau / period > 0.95 * high:
            add_warning(
                dataset,
                "resonance_outside_band",
                f"The {name.split('_')[0]} resonates at {math.tau / period:.3g} rad/s, and the "
                f"band is {low:.3g}–{high:.3g} rad/s, so the resonance is missed in whole or in "
                "part. For the response, take a sea state whose band reaches past it.",
                quantity=[other for other in names if other.split("_")[0] == name.split("_")[0]],
            )
        if name in ("roll", "pitch"):
            add_note(
                dataset,
                "short_ship",
                "A ship follows the slope of the waves, as if it were short beside them. That "
                "overstates its roll in waves not far longer than its beam, and its pitch in waves "
                "not far longer than itself.",
            )
            if (angle := float(dataset["maximum_mean"].sel(quantity=name))) > _MOST_ANGLE:
                add_warning(
                    dataset,
                    "large_angle",
                    f"A {name} of {angle:.0f}° is beyond a linear restoring moment.",
                    quantity=name,
                )
    if standing:
        add_note(
            dataset,
            "linearised_drag",
            "The pile is loaded by linear waves up to still water, with the drag linearised. Its "
            "own motion does not enter the drag: put that into the damping ratio.",
        )
        describe_pile(dataset, standing)
        on_pile = {"quantity": [name for name in names if name not in ("roll", "pitch")]}
        check_pile(dataset, standing, storm, **on_pile)
        # In a regular wave, drag raises the largest force once it is over half the inertia force.
        u = velocity_transfer(sea.omega, 0.0, standing.depth)
        speed = abs(storm.current_speed) + 3.7 * float(sea.std(u))
        section = standing.frame.section_at(standing.member, 0.0)
        inertia = section.k_inertia * 3.7 * float(sea.std(u * sea.omega))
        if section.k_drag * speed**2 > inertia:
            add_warning(
                dataset,
                "drag_dominates",
                "Drag exceeds inertia in the largest waves, so this linear response understates "
                "the extremes. Compare the nonlinear and Gaussian models in pile.nc.",
                **on_pile,
            )
