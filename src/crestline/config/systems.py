"""The directions of a sea state: its spreading, and its wave systems."""

from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field
from functools import partial
from typing import Annotated, Any, Literal

from pydantic import SkipValidation

from crestline.config.build import Validator, as_mapping, mapping_of, one_of, validator_of
from crestline.config.keys import Key, instance, keys_of
from crestline.core.checks import require_choice
from crestline.errors import SettingError
from crestline.linear.spectra import SPECTRA, Spectrum
from crestline.linear.spreading import Spreading, require_bearing

MEASURED = "measured"


def _spreading_form(value: object) -> str:
    if not isinstance(value, Mapping) and value != MEASURED:
        raise SettingError(
            "", f"{value!r} is no spreading; give {{cos2s: 10}}, {{cosn: 4}} or measured"
        )
    return "formula" if isinstance(value, Mapping) else MEASURED


AnySpreading = Annotated[
    Spreading | Literal["measured"],
    one_of({"formula": validator_of(Spreading), MEASURED: Literal["measured"]}, _spreading_form),
]


@dataclass(frozen=True, kw_only=True)
class SystemEntry:
    """A wind sea or a swell."""

    spectrum: str
    """The name of a formula. Its own keys stand beside these."""
    direction: float | None = None
    """The bearing that it comes from. By default, the sea state's."""
    spreading: Spreading | None = None
    """By default, the sea state's. Either all systems have one, or none has."""
    formula: Spectrum = field(init=False, metadata={"flat": {}})

    def __post_init__(self) -> None:
        require_bearing(direction=self.direction)

    @classmethod
    def forms(cls) -> Validator:
        def form(name: str) -> Validator:
            keys = {**keys_of(cls), **keys_of(SPECTRA[name]), "spectrum": named(name, cls)}
            return mapping_of(f"System_{name}", keys, partial(_system, name))

        return one_of({name: form(name) for name in SPECTRA}, _formula_of)


def named(spectrum: str, owner: type, is_default: bool = False) -> Key:
    """The key `spectrum` in one form, whose choice has checked it."""
    hint = SkipValidation[Literal[spectrum]]  # type: ignore[valid-type]
    return Key(hint, spectrum if is_default else MISSING, owner)


def _formula_of(value: object) -> str:
    if (name := as_mapping(value).get("spectrum")) is None:
        raise SettingError("spectrum", f"is missing; give one of {', '.join(SPECTRA)}")
    require_choice("spectrum", str(name), SPECTRA)
    return str(name)


def _system(name: str, values: dict[str, Any]) -> SystemEntry:
    entry = instance(SystemEntry, values)
    object.__setattr__(entry, "formula", instance(SPECTRA[name], values))
    return entry
