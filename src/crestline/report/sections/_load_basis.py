"""What each kind of load rests on, in words."""

from collections.abc import Container, Mapping
from dataclasses import replace
from typing import Any

import xarray as xr

from crestline.config.current import CurrentFile
from crestline.current.profiles import Current
from crestline.report.answers import Basis

SAMPLED = "± is one standard error of the sampling alone"
NO_GROWTH = "no marine growth"


def wave_words(result: xr.Dataset, waves: str) -> str:
    crests = f"{result.attrs.get('crests', 'long')}-crested waves"
    return (
        f"linear {crests} with Wheeler's stretching"
        if waves == "linear"
        else f"second-order {crests}"
    )


def still_water(depth: float, raised: float = 0) -> str:
    """`depth` includes `raised`."""
    if depth == float("inf"):
        return "infinitely deep water"
    if raised:
        return f"{depth:g} m of water, including {raised:+g} m of tide and surge"
    return f"{depth:g} m of water, with no tide or surge added"


def profile_words(current: Current | CurrentFile) -> str:
    return f"the table {current.file}" if isinstance(current, CurrentFile) else str(current)


def current_words(profile: str, settings: Mapping[str, Any]) -> str:
    """For a structure, whose entry has these settings."""
    if profile == "no current":
        return profile
    towards, blockage = settings.get("current_towards"), settings["blockage"]
    way = "with the waves" if towards is None else f"to {towards:g}°"
    return f"current: {profile}, {way}" + f", with a blockage of {blockage:g}" * (blockage != 1)


def crest_level(depth: float | None, records: Container[Any] = ()) -> str:
    """A depth that the records measured takes the place of the config's."""
    if "water_depth" in records:
        return "crests above the mean surface, in the depth that each record measured"
    water = "deep water, as no depth is given" if depth is None else still_water(depth)
    return f"crests above the mean surface in {water}"


def at_levels(result: xr.Dataset, depth: float) -> Basis:
    speed = float(result["current_speed"])
    return Basis(
        theory=f"Morison's equation in {wave_words(result, 'second_order')}",
        water_level=still_water(depth),
        current=f"a uniform current of {speed:g} m/s" if speed else "no current",
        growth=NO_GROWTH,
        duration=f"{float(result['storm_hours']):g} h",
        maximum="the expected largest, in either direction"
        + (
            f" along the axis of waves from {float(result['axis']):.4g}°"
            if "axis" in result
            else ""
        ),
        uncertainty=SAMPLED,
    )


def of_pile(result: xr.Dataset, depth: float, pile: Mapping[str, Any]) -> Basis:
    """`depth` includes the tide and the surge of `pile`, which has the config's keys."""
    theory = f"Morison's equation in {wave_words(result, pile.get('waves', 'second_order'))}"
    layers = " and ".join(map(_layer, pile.get("marine_growth", ())))
    return replace(
        at_levels(result, depth),
        theory=theory + _corrections(pile),
        water_level=still_water(depth, pile.get("tide", 0) + pile.get("surge", 0)),
        growth=f"marine growth {layers}" if layers else NO_GROWTH,
    )


def of_response(result: xr.Dataset, depth: float, pile: Mapping[str, Any], *, ship: bool) -> Basis:
    """`depth` is the sea state's. A ship takes only the tide and the surge from `pile`."""
    basis = replace(
        of_pile(result, depth + pile.get("tide", 0) + pile.get("surge", 0), pile),
        theory=f"a linear response to linear {result.attrs.get('crests', 'long')}-crested waves",
        maximum="the expected largest, to one side",
        uncertainty="",
    )
    if ship:
        return replace(basis, current="", growth="")
    return replace(basis, theory=basis.theory + _corrections(pile))


def _corrections(pile: Mapping[str, Any]) -> str:
    factor = pile.get("spreading_factor", 1)
    words = ", with diffraction" * pile.get("diffraction", False)
    return words + f", with a spreading factor of {factor:g}" * (factor != 1)


def _layer(layer: Mapping[str, float]) -> str:
    ends = (("from", layer.get("bottom")), ("up to", layer.get("top")))
    span = "".join(f" {word} z = {z:g} m" for word, z in ends if z is not None)
    return f"{layer['thickness']:g} m thick{span}"
