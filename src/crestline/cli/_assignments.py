"""A campaign's keys, as `--set` gives them."""

from collections.abc import Iterable
from typing import Any

from crestline.config.file import parse_value
from crestline.errors import SettingError


def assigned(assignments: Iterable[str]) -> dict[str, Any]:
    keys = {}
    for assignment in assignments:
        key, equals, text = assignment.partition("=")
        if not equals:
            raise SettingError("--set", f"{assignment!r} should be KEY=VALUE")
        keys[key.strip()] = parse_value(text)
    return keys
