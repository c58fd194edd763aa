"""A current, in any of the forms that a key may give it."""

from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field
from functools import partial
from typing import Annotated, Any, Literal

from pydantic import WrapValidator

from crestline.config.build import (
    Validator,
    as_mapping,
    build,
    mapping_of,
    one_of,
    refuse_unknown,
)
from crestline.config.config import expand_home, require_file
from crestline.config.keys import Key, instance, keys_of
from crestline.core.checks import require_choice
from crestline.core.text import require_encoding
from crestline.current.profiles import PROFILES, Current, UniformCurrent
from crestline.current.table import read_current_table
from crestline.errors import SettingError


@dataclass(frozen=True, kw_only=True)
class CurrentFile:
    """A measured current, with its table in a file."""

    profile: str = field(default="table", init=False)
    file: str
    """A table of text: the level z in m, zero or negative, and the speed in m/s."""
    encoding: str | None = None
    """That of the file, such as `gbk`, if its letters come out wrong."""

    def __post_init__(self) -> None:
        require_encoding(self.encoding)
        expand_home(self, "file")

    def read(self) -> Current:
        require_file("current.file", self.file)
        return read_current_table(self.file, encoding=self.encoding)


def _form_of(value: object) -> str:
    if not isinstance(value, Mapping):
        return "speed"
    if (name := value.get("profile")) is None:
        raise SettingError("profile", f"is missing; give one of {', '.join(PROFILES)}")
    require_choice("profile", str(name), PROFILES)
    if name == "table" and "file" not in value:
        refuse_unknown(as_mapping(value), [*keys_of(PROFILES[name]), "profile", "file"])
    return "file" if name == "table" and "file" in value else name


def _profile(kind: Any) -> Validator:
    name = Key(Literal[kind.profile], MISSING, kind, "The shape of the current over depth.")
    return mapping_of(kind.__name__, {**keys_of(kind), "profile": name}, partial(instance, kind))


def _uniform(speed: object, _: object) -> Current:
    try:
        return build(UniformCurrent, {"speed": speed})
    except SettingError as error:
        fix = "A current is a speed in m/s, or keys as in {profile: linear, surface: 1.5}"
        raise SettingError("", f"{error.problem}. {fix}") from None


_FORMS = {name: _profile(kind) for name, kind in (PROFILES | {"file": CurrentFile}).items()}
_SPEED = Annotated[float, WrapValidator(_uniform)]
AnyCurrent = Annotated[Current | CurrentFile, one_of({"speed": _SPEED, **_FORMS}, _form_of)]
"""For a key that takes a current in any of its forms."""


def profile_of(current: Current | CurrentFile) -> Current:
    return current.read() if isinstance(current, CurrentFile) else current
