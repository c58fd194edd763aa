"""Messages to the user, which stay with the numbers that they concern.

A warning says that a number may mislead; a note states an assumption. A dataset keeps them as JSON
in its attribute `messages`, and as text, one to a line, in `warnings` and `notes`.
"""

from __future__ import annotations

import json
import logging
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

if TYPE_CHECKING:
    import xarray as xr

Level = Literal["warning", "note"]

_log = logging.getLogger("crestline")


@dataclass(frozen=True)
class Message:
    code: str
    """What kind of message it is. Code asks for this, and never reads the text."""
    text: str
    level: Level = "warning"
    variables: tuple[str, ...] = ()
    """The variables that it concerns. With none, it concerns all."""
    coordinates: Mapping[str, list[Any]] = field(default_factory=dict, hash=False)
    """The values of some coordinates, if it concerns only those."""
    local: bool = False
    """Whether it holds only for the dataset's own band, or for a set as a whole. It then does not
    follow a sea state that is taken out of the set, or given another band."""
    campaign: str = ""
    """The campaign that raised it, in a result that is taken from one."""

    def __str__(self) -> str:
        text = " ".join(self.text.splitlines())
        return f"Of the campaign {self.campaign}: {text}" if self.campaign else text

    def concerns(self, data: xr.Dataset) -> bool:
        """Whether it touches any number of `data`, which may be a selection from a result."""
        return (not self.variables or any(name in data for name in self.variables)) and all(
            np.isin(data[name], values).any()
            for name, values in self.coordinates.items()
            if name in data.coords
        )


def add_warning(dataset: xr.Dataset, code: str, text: str, **scope: Any) -> None:
    """Store a warning with the dataset, and log it.

    `scope` may give `local`; `variables`, which may hold *; and values of any coordinates.
    """
    if add_messages(dataset, [_scoped(dataset, Message(code, text), **scope)]):
        _log.warning(text)


def add_note(dataset: xr.Dataset, code: str, text: str, **scope: Any) -> None:
    """Store an assumption with the dataset. `scope` is that of `add_warning`."""
    add_messages(dataset, [_scoped(dataset, Message(code, text, "note"), **scope)])


def add_messages(dataset: xr.Dataset, messages: Iterable[Message]) -> bool:
    """Store messages, each once, and say if any is new."""
    held = {(m.level, str(m)): m for m in _stored(dataset)}
    count = len(held)
    for message in messages:
        first = held.setdefault(key := (message.level, str(message)), message)
        if (first.variables, first.coordinates) != (message.variables, message.coordinates):
            held[key] = replace(first, variables=(), coordinates={})
    if held:
        dataset.attrs["messages"] = json.dumps([vars(m) for m in held.values()], ensure_ascii=False)
    for level in ("warning", "note"):
        own = [m for m in held.values() if m.level == level]
        for name, some in ((f"{level}s", own), (f"local_{level}s", [m for m in own if m.local])):
            if some:
                dataset.attrs[name] = "\n".join(map(str, some))
    return len(held) > count


def messages_of(data: xr.Dataset, level: Level | None = None) -> list[Message]:
    """Those that concern `data`, which may be a selection from a result."""
    return [m for m in _stored(data) if level in (None, m.level) and m.concerns(data)]


def warnings_of(data: xr.Dataset) -> list[str]:
    return [str(message) for message in messages_of(data, "warning")]


def notes_of(data: xr.Dataset) -> list[str]:
    return [str(message) for message in messages_of(data, "note")]


def mark_simulated(dataset: xr.Dataset) -> None:
    dataset.attrs["simulated"] = "true"


def is_simulated(dataset: xr.Dataset) -> bool:
    return dataset.attrs.get("simulated") == "true"


def inherit(
    dataset: xr.Dataset,
    *parents: xr.Dataset,
    local: bool = True,
    notes: bool = True,
    campaign: str = "",
    variables: Iterable[str] = (),
) -> None:
    """Pass on the messages of `parents`, and "simulated", to a dataset that is derived from them.

    A message stays limited to its coordinates' values where the dataset has these too.
    `variables`, which may hold *, are those that rest on the parents, if not all do.
    """
    names = _matching(dataset, variables)
    for parent in parents:
        passed = []
        for message in messages_of(parent, None if notes else "warning"):
            shared = {
                name: values
                for name, values in message.coordinates.items()
                if name in dataset.coords and np.isin(values, dataset[name]).all()
            }
            if local or not message.local:
                origin = message.campaign or campaign
                passed.append(
                    replace(message, variables=names, coordinates=shared, campaign=origin)
                )
        add_messages(dataset, passed)
        if is_simulated(parent):
            mark_simulated(dataset)


def _scoped(
    dataset: xr.Dataset,
    message: Message,
    *,
    local: bool = False,
    variables: Iterable[str] = (),
    **coordinates: Any,
) -> Message:
    values = {name: np.ravel(x).tolist() for name, x in coordinates.items() if np.size(x)}
    return replace(
        message, local=local, variables=_matching(dataset, variables), coordinates=values
    )


def _matching(dataset: xr.Dataset, patterns: Iterable[str]) -> tuple[str, ...]:
    patterns = list(patterns)
    return tuple(n for n in map(str, dataset.data_vars) if any(fnmatchcase(n, p) for p in patterns))


def _stored(dataset: xr.Dataset) -> list[Message]:
    attrs = dataset.attrs
    found = [
        Message(**keys | {"variables": tuple(keys["variables"])})
        for keys in json.loads(attrs.get("messages", "[]"))
    ]
    # The first release stored only the text.
    known = set(map(str, found))
    levels: tuple[Level, ...] = ("warning", "note")
    for level in levels:
        local = attrs.get(f"local_{level}s", "").splitlines()
        lines = [x for x in attrs.get(f"{level}s", "").splitlines() if x not in known]
        found += [Message("unclassified", x, level, local=x in local) for x in lines]
    return found
