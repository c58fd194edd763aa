"""What defines a sea state, as text that a result can store."""

import json
from collections.abc import Mapping
from dataclasses import asdict, is_dataclass
from typing import Any

from crestline.errors import CrestlineError
from crestline.linear.sea_state import SeaState
from crestline.linear.spectra import SPECTRA, Spectrum
from crestline.linear.spreading import MeasuredSpreading, Spreading
from crestline.linear.systems import WaveSystem, WaveSystems
from crestline.linear.tabulated import TabulatedSpectrum


def definition(sea_state: SeaState) -> dict[str, str]:
    """All but a table's rows, the depth and the band."""
    directions = _directions(sea_state)
    return _of_spectrum(sea_state.spectrum) | (
        {"directions": _text(directions)} if directions else {}
    )


def formula_from(defined: Mapping[Any, Any]) -> Spectrum:
    """The formula that has this `definition`."""
    if (name := defined.get("spectrum")) not in [*SPECTRA, "systems"]:
        raise CrestlineError(
            "The dataset defines no spectrum that crestline knows; give a sea state's spectrum.nc"
        )
    given = json.loads(defined["spectrum_parameters"])
    if name != "systems":
        return SPECTRA[name](**given)
    return WaveSystems(tuple(WaveSystem(spectrum=formula_from(x), **_restored(x)) for x in given))


def directions_from(defined: Mapping[Any, Any]) -> dict[str, Any]:
    """The `direction` and `spreading` of the sea state that has this `definition`."""
    return _restored(json.loads(defined.get("directions", "{}")))


def spread_words(sea_state: SeaState) -> str:
    text = f"The waves come from {sea_state.mean_direction % 360:.4g}°"
    if not isinstance(spectrum := sea_state.spectrum, WaveSystems):
        spreading = sea_state.spreading
        return f"{text} on average, with {spreading}." if spreading else f"{text}."
    turn = sea_state.mean_direction - sea_state._own_direction
    each = (
        f"from {(x.direction + turn) % 360:.4g}°, {x.spreading or 'long-crested'}"
        for x in spectrum.systems
    )
    return f"{text} on average. Their systems are: {'; '.join(each)}."


def _of_spectrum(spectrum: Spectrum) -> dict[str, str]:
    if isinstance(spectrum, TabulatedSpectrum):
        return {"spectrum": "table"}
    if isinstance(spectrum, WaveSystems):
        systems = [_of_spectrum(x.spectrum) | _directions(x) for x in spectrum.systems]
        return {"spectrum": "systems", "spectrum_parameters": _text(systems)}
    for name, kind in SPECTRA.items():
        if type(spectrum) is kind and is_dataclass(spectrum):
            return {"spectrum": name, "spectrum_parameters": _text(_given(asdict(spectrum)))}
    return {"spectrum": "custom"}


def _directions(waves: SeaState | WaveSystem) -> dict[str, Any]:
    spreading = waves.spreading and _given(asdict(waves.spreading))
    return _given({"direction": waves.direction, "spreading": spreading})


def _restored(given: Mapping[str, Any]) -> dict[str, Any]:
    spreading = given.get("spreading")
    if spreading:
        spreading = (MeasuredSpreading if "a1" in spreading else Spreading)(**spreading)
    return {"direction": given.get("direction"), "spreading": spreading}


def _given(values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _text(values: object) -> str:
    return json.dumps(values, default=float)
