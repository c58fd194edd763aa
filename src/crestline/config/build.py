"""Turning YAML's values into settings dataclasses, with errors that name the key.

pydantic validates, by types that are derived from the dataclasses' own. The same types give the
JSON Schema. They are derived, and not put on the dataclasses, as the science does without pydantic.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import MISSING, is_dataclass
from datetime import datetime
from functools import cache, cached_property, partial, reduce
from operator import or_
from typing import Annotated, Any, Literal, TypeVar, get_args, get_origin

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    GetJsonSchemaHandler,
    PlainValidator,
    Tag,
    TypeAdapter,
    ValidationError,
    WrapValidator,
    create_model,
)

from crestline.config.keys import Key, instance, keys_of, options_of, remembered
from crestline.config.typed import text_of
from crestline.core.checks import suggestion
from crestline.core.limits import require_at_most
from crestline.errors import SettingError

T = TypeVar("T")

# Names become folders and Snakemake wildcards.
NAME = r"\w[\w.-]*"
_MOST_ENTRIES = 2000
_IS_MISSING = "is missing, and has no default; add it"
# Other spellings of a key's choices, in lower case and with only their letters and digits.
_SPELLINGS = {"hz": "hz|hertz", "rad_s": "rad(ians?)?(per)?(s|secs?|seconds?)1?"}
# mypy takes no variables in the brackets of the builtins.
_dict: Any = dict
_tuple: Any = tuple


def build(kind: type[T], given: object) -> T:
    """An instance of a dataclass from a mapping of its keys. A null is the same as no key."""
    return validator_of(kind)(given)


@contextmanager
def under(key: str) -> Iterator[None]:
    """Put `key` in front of the key of any SettingError from the block."""
    try:
        yield
    except SettingError as error:
        raise error.under(key) from None


def refuse_unknown(given: Mapping[str, Any], valid: Iterable[str]) -> None:
    valid = list(valid)
    for key, value in given.items():
        if key not in valid:
            if value is None and ":" in key:
                raise SettingError(key, "is read as one word; put a space after the colon")
            shown = "" if isinstance(value, Mapping) else f" (set to {value!r})"
            raise SettingError(key, f"unknown key{shown}. {suggestion(key, valid)}")


def as_mapping(given: object) -> dict[str, Any]:
    if not isinstance(given, Mapping):
        raise SettingError("", f"{given!r} should be keys with values, as in {{key: value}}")
    return {str(key): value for key, value in given.items()}


class Validator:
    """Validates a value by a type, and raises its first problem as a SettingError.

    The type is made on first use, so that a job pays only for the settings that it has.
    As `Annotated[hint, validator]`, it takes over a field.
    """

    def __init__(self, make_type: Callable[[], Any], *, has_keys: bool = True) -> None:
        self._make_type, self._has_keys = make_type, has_keys

    @cached_property
    def adapter(self) -> TypeAdapter[Any]:
        return TypeAdapter(self._make_type())

    def __call__(self, given: object) -> Any:
        try:
            return self.adapter.validate_python(given)
        except ValidationError as failure:
            first = failure.errors()[0]
        # Every other problem has been put into words by one of the validators below.
        is_missing = first["type"] == "missing"
        error = SettingError("", _IS_MISSING) if is_missing else first["ctx"]["error"]
        if not isinstance(error, SettingError):
            raise error
        raise error.under(str(first["loc"][0])) if self._has_keys and first["loc"] else error

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return handler.generate_schema(Annotated[Any, PlainValidator(self.__call__)])

    def __get_pydantic_json_schema__(self, _: Any, handler: GetJsonSchemaHandler) -> Any:
        return handler(self.adapter.core_schema)


@remembered
def validator_of(kind: type) -> Validator:
    """A class that has several forms, with other keys, gives its own by a classmethod `forms`."""
    if hasattr(kind, "forms"):
        return kind.forms()
    return mapping_of(kind.__name__, keys_of(kind), partial(instance, kind))


def mapping_of(
    title: str, keys: Mapping[str, Key], make: Callable[[dict[str, Any]], Any]
) -> Validator:
    """For a mapping of these keys. `make` takes the valid values of those that are given."""

    def present(given: object) -> dict[str, Any]:
        refuse_unknown(mapping := as_mapping(given), keys)
        meant = {n: _meant(keys[n].hint, x, text_of(given, n)) for n, x in mapping.items()}
        return {name: value for name, value in meant.items() if value is not None}

    def field(key: Key) -> tuple[Any, Any]:
        if key.default is MISSING:
            return Annotated[_type_for(key.hint), key], ...
        return Annotated[_type_for(key.hint) | None, key], None

    def make_type() -> Any:
        fields: dict[str, Any] = {name: field(key) for name, key in keys.items()}
        model = create_model(title, __config__=ConfigDict(extra="forbid"), **fields)
        made = AfterValidator(lambda valid: make({k: x for k, x in valid if x is not None}))
        return Annotated[model, BeforeValidator(present), made]

    return Validator(make_type)


def _meant(hint: Any, value: object, text: str | None) -> object:
    """A bare `pile:` asks for a pile, unlike `pile: null`. And 2020 or 1.10 may be a name."""
    options = options_of(hint)
    if value is None:
        return {} if text == "" and is_dataclass(options[-1]) else None
    is_text = options in ([str], [tuple[str, ...]], [str, tuple[float, float, float]])
    if text and isinstance(value, int | float) and is_text:
        return text
    return value


def one_of(forms: Mapping[str, Any], choose: Callable[[Any], str]) -> Validator:
    """For a value that has several forms, each a type or a `Validator`.

    `choose` names the form of a given value, or refuses it. Only that form's problems are told.
    """

    def make_type() -> Any:
        tagged = (
            Annotated[Any, form, Tag(name)]
            if isinstance(form, Validator)
            else Annotated[form, Tag(name)]
            for name, form in forms.items()
        )
        return Annotated[reduce(or_, tagged), Discriminator(choose)]

    return Validator(make_type, has_keys=False)


@cache
def _type_for(hint: Any) -> Any:
    """What pydantic is to validate by, where a dataclass has this hint."""
    options = options_of(hint)
    last, inner = options[-1], get_args(options[-1])
    if get_origin(last) is Annotated:
        return last
    if is_dataclass(last) and options[0] is str:  # A name may stand for the keys.
        kinds = {"name": _type_for(str), "keys": validator_of(last)}
        return Annotated[Any, one_of(kinds, lambda x: "keys" if isinstance(x, Mapping) else "name")]
    if is_dataclass(last):
        return Annotated[Any, validator_of(last)]
    if get_origin(last) is dict:
        entry: Any = Annotated[_type_for(inner[1]) | None, BeforeValidator(_null_as_empty)]
        named = Annotated[_dict[str, entry], BeforeValidator(_named)]
        return Annotated[Any, Validator(lambda: named)]
    if get_origin(last) is tuple and inner[-1] is Ellipsis:
        # One value may stand for a list of one. It stays a single value if the hint allows that.
        item = _type_for(inner[0])
        one = item if len(options) > 1 else Annotated[item, AfterValidator(lambda x: (x,))]
        forms = {"one": one, "list": Annotated[_tuple[item, ...], Field(fail_fast=True)]}
        return Annotated[Any, one_of(forms, lambda x: "list" if _is_list(x) else "one")]
    if get_origin(last) is tuple:
        items: Any = _tuple[tuple(map(_type_for, inner))]
        fixed: Any = Annotated[items, BeforeValidator(partial(_list_of, len(inner)))]
        if options[0] is str:  # A name may stand for the list.
            forms = {"name": _type_for(str), "list": fixed}
            return Annotated[
                Any,
                one_of(forms, lambda x: "name" if isinstance(x, str) or type(x) is int else "list"),
            ]
        return fixed
    return Annotated[reduce(or_, options), WrapValidator(partial(_scalar, options))]


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple)


def _null_as_empty(value: object) -> object:
    return {} if value is None else value


def _list_of(count: int, value: Any) -> Any:
    if not _is_list(value) or len(value) != count:
        raise SettingError("", f"{value!r} should be a list of {count} values")
    return value


def _scalar(options: list[Any], value: Any, validate: Callable[[Any], Any]) -> Any:
    # pydantic would take `yes` for the number 1, and the year 2020 for 2020 s after 1970.
    if isinstance(value, bool) and bool not in options:
        raise SettingError("", f"is {str(value).lower()}, which is no number or text; quote text")
    if datetime in options and re.fullmatch(r"[-+\d.]+", str(value)) and "-" not in str(value)[1:]:
        raise SettingError("", f"{value!r} is no date; write it as 2021-09-03T16:30")
    try:
        return validate(_respelled(options, value) if isinstance(value, str) else value)
    except ValidationError as error:
        expected = error.errors()[-1]["msg"].removeprefix("Input ").split(", unable")[0]
        if datetime in options:
            expected = "should be a time, as in 2021-09-03T16:30"
            expected += "".join(f", or {word}" for option in options for word in get_args(option))
        elif str in options and isinstance(value, int | float):
            expected = "is read as a number; put it in quotes if it is a name"
        elif re.fullmatch(r"-?\d+,\d+", str(value)):
            expected += ", with no comma" if options == [int] else ", with a decimal point"
        elif re.fullmatch(r"\d+(:[\d.]+)+", str(value)):
            expected += ", with no colon: an hour and a half is 1.5 hours, or 90 minutes"
        raise SettingError("", f"{value!r} {expected}") from None


def _respelled(options: list[Any], text: str) -> object:
    """A count such as 1e4, which YAML takes for text; or the choice that `Hz` or `rad/s` means."""
    if options == [int] and re.fullmatch(r"[-+]?\d+\.?\d*[eE][-+]?\d+", text):
        return float(text)
    letters = re.sub(r"[^a-z0-9]", "", text.lower())
    choices = (x for option in options if get_origin(option) is Literal for x in get_args(option))
    return next((x for x in choices if re.fullmatch(_SPELLINGS.get(x, x), letters)), text)


def _named(given: object) -> dict[str, Any]:
    entries, seen = as_mapping(given), set()
    require_at_most(
        "", len(entries), _MOST_ENTRIES, "entries", "use sets and sweeps, or more configs"
    )
    for name in entries:
        if not re.fullmatch(NAME, name) or len(name) > 100:
            raise SettingError(
                name, "cannot name a folder; use up to 100 letters, digits, '_', '-' and '.'"
            )
        if name.casefold() in seen:
            raise SettingError(name, "differs from another name only in case; rename one")
        seen.add(name.casefold())
    return entries
