"""The keys of the config, which are the fields of settings dataclasses."""

from collections.abc import Callable, Mapping
from dataclasses import MISSING, Field, dataclass, field, fields, is_dataclass, replace
from datetime import datetime
from functools import cache
from inspect import get_annotations
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

T = TypeVar("T")

GIVEN = "given"
"""The field in which an entry keeps the values that the user gave. It is no key."""


def remembered(function: Callable[[Any], T]) -> Callable[[Any], T]:
    """`cache` for a function of a class, which mypy does not always know to be hashable."""
    return cache(function)


@dataclass(frozen=True, eq=False)
class Key:
    hint: Any
    default: Any
    """`MISSING` if the key is required."""
    owner: type
    """The dataclass that has it as a field. The docstring under that field says what it means."""
    meaning: str = ""
    """In place of that docstring."""


def flat(**optional: str) -> Any:
    """A field for a part, such as a load's member, whose keys stand beside those of its owner.

    `optional` names required keys of the part that the owner can do without, and says what they
    then mean. The part is None if they are left out.
    """
    return field(metadata={"flat": optional})


@remembered
def keys_of(kind: type) -> Mapping[str, Key]:
    """The keys of a settings class, with those of its flat parts."""
    keys: dict[str, Key] = {}
    hints = get_type_hints(kind, include_extras=True)
    for item in fields(kind):
        if part := parts_of(kind).get(item.name):
            keys |= keys_of(part)
            for name, meaning in item.metadata["flat"].items():
                keys[name] = replace(keys[name], default=None, meaning=meaning)
        elif item.init and item.name != GIVEN:
            owner = next(base for base in kind.__mro__ if item.name in get_annotations(base))
            meaning = item.metadata.get("meaning", "")
            keys[item.name] = Key(hints[item.name], _default(item), owner, meaning)
    return keys


@remembered
def parts_of(kind: type) -> Mapping[str, type]:
    """The class of each flat part, by the name of its field."""
    names = [item.name for item in fields(kind) if item.init and "flat" in item.metadata]
    return {name: options_of(get_type_hints(kind)[name])[0] for name in names}


def options_of(hint: Any) -> list[Any]:
    """The types that a hint allows, without None."""
    options = get_args(hint) if get_origin(hint) in (Union, UnionType) else [hint]
    return [option for option in options if option is not NoneType]


def instance(kind: type, values: Mapping[str, Any]) -> Any:
    """The settings class with these valid values, each of which goes to the part that it is of."""
    arguments: dict[str, Any] = {}
    for item in fields(kind):
        if part := parts_of(kind).get(item.name):
            own = {name: values[name] for name in keys_of(part) if name in values}
            is_there = all(name in own for name in item.metadata["flat"])
            arguments[item.name] = instance(part, own) if is_there else None
        elif item.name == GIVEN:
            arguments[GIVEN] = values
        elif item.init and item.name in values:
            arguments[item.name] = values[item.name]
    return kind(**arguments)


def as_config(value: Any) -> Any:
    """The inverse of `build`: plain mappings, lists and scalars, with the defaults spelled out."""
    if is_dataclass(value):
        plain: dict[str, Any] = {}
        for item in fields(value):
            held = getattr(value, item.name)
            if held is None and (part := parts_of(type(value)).get(item.name)):
                given = getattr(value, GIVEN)
                held = {name: given.get(name, key.default) for name, key in keys_of(part).items()}
            if "flat" in item.metadata:
                plain |= as_config(held or {})
            elif item.name != GIVEN:
                plain[item.name] = as_config(held)
        plain |= dict.fromkeys(getattr(value, "unused_keys", ()))
        return {name: x for name, x in plain.items() if x is not None and x is not MISSING}
    if isinstance(value, Mapping):
        return {key: as_config(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_config(item) for item in value]
    return value.isoformat() if isinstance(value, datetime) else value


def _default(item: Field[Any]) -> Any:
    return item.default if item.default_factory is MISSING else item.default_factory()
