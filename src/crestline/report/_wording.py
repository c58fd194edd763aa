"""The report's text as a client should see it: paths from the project, and times in its zone."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, datetime
from pathlib import PurePath
from typing import Any

from crestline.tables.zones import clock_of

_ROOTED = re.compile(r"(?<![\w.:/~)*-])/")
# A time in a file's name is part of that name.
_IN_UTC = re.compile(r"(?<![^\s(])\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z(?=[.,;:)]?(?:\s|$))")


class Wording:
    """`known` holds the paths that the text may name, such as the config and the source files."""

    def __init__(self, *known: object, time_zone: str = "UTC") -> None:
        paths = {text for text in _texts(known) if text.startswith("/")}
        parents = {os.getcwd(), *map(os.path.dirname, paths)}  # noqa: PTH109
        folders = {str(f) for path in parents for f in (PurePath(path), *PurePath(path).parents)}
        self._relative = {folder: os.path.relpath(folder) for folder in folders - {"/"}}
        self._clock = clock_of(time_zone)

    def __call__(self, value: Any) -> Any:
        """Text, or any nest of lists and mappings, reworded."""
        if isinstance(value, Mapping):
            return {self(key): self(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [self(item) for item in value]
        if not isinstance(value, str):
            return value
        text = self._from_project(value) if "/" in value else value
        return text if self._clock == UTC else _IN_UTC.sub(self._local, text)

    def _local(self, time: re.Match[str]) -> str:
        local = datetime.fromisoformat(time[0]).astimezone(self._clock)
        return local.isoformat(timespec="milliseconds" if time[1] else "seconds")

    def _from_project(self, text: str) -> str:
        if text in self._relative:
            return self._relative[text]
        for start in reversed([root.start() for root in _ROOTED.finditer(text)]):
            ends = (i for i in range(len(text) - 1, start, -1) if text[i] == "/")
            if end := next((i for i in ends if text[start:i] in self._relative), None):
                folder = self._relative[text[start:end]]
                text = text[:start] + ("" if folder == "." else f"{folder}/") + text[end + 1 :]
        return text


def _texts(values: Iterable[object]) -> Iterator[str]:
    for value in values:
        if isinstance(value, str):
            yield value
        elif isinstance(value, Mapping):
            yield from _texts([*value, *value.values()])
        elif isinstance(value, list | tuple):
            yield from _texts(value)
