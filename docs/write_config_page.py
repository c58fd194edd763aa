"""Write docs/config.md and config.schema.json from the settings classes."""

import json
from collections.abc import Iterator
from dataclasses import MISSING, is_dataclass
from pathlib import Path
from typing import Any, get_args, get_origin

from crestline._workflow.work import FullConfig
from crestline.config.keys import Key, keys_of, parts_of
from crestline.config.schema import default_of, json_schema, meaning_of
from crestline.current.profiles import PROFILES
from crestline.linear.spectra import SPECTRA

SCHEMA = Path(__file__).parents[1] / "config.schema.json"
PAGE = Path(__file__).with_name("config.md")
INTRODUCTION = """\
# The config

<!-- Written by docs/write_config_page.py. Edit the settings classes, and run it again. -->

A config is YAML. It replaces the default work: nothing runs that it does not name. Paths are
relative to the working directory. Units are SI, and a key says its unit wherever two are in use.
Times are UTC unless they carry a zone. An unknown key or an impossible value stops the run before
any job, with the key's path and the nearest valid name.

| If you type | It is read as |
|---|---|
| A bare `pile:` or `time_series:` | That block with its defaults. `pile: null` leaves it out |
| `height: [12,5]` | Two values, with a warning. Write `12.5` or `[12, 5]` |
| `{hs: 8,5}`, `storm_hours: 1:30`, or only empty sections | A mistake: the run stops and says why |
| `frequency_unit: Hz` or `rad/s` | `hz` or `rad_s` |
| `sample_blocks: 1e4` | 10000 |
| `sea_state: 2020` | The name `2020` |
| `~` at the start of a path | Your home folder. Write `/` between folders, on any system |
| `crestline run --config sea_states.storm.hs=4` | That one key, in place of the file's |

An editor can complete the keys, show what they mean and mark a misspelt one, with the JSON Schema
[config.schema.json](../config.schema.json). In VS Code with the YAML extension, and in any other
editor that uses the YAML language server, give its path in the config's first line:
`# yaml-language-server: $schema=path/to/config.schema.json`. An installed crestline has the file
beside its Snakefile, whose path is `crestline.SNAKEFILE`. The schema checks keys and types. Ranges
and the names of other entries are checked when the run starts.
"""


def page() -> str:
    spectra = (_table(f"With `spectrum: {name}`", kind) for name, kind in SPECTRA.items())
    currents = (_table(f"With `profile: {name}`", kind) for name, kind in PROFILES.items())
    return "\n".join([INTRODUCTION, *_tables("", FullConfig, {}), *spectra, *currents])


def schema() -> str:
    return json.dumps(json_schema(FullConfig), indent=1, ensure_ascii=False) + "\n"


def _tables(path: str, kind: type, seen: dict[type, str]) -> Iterator[str]:
    title = f"`{path}`" if path else "Top level"
    if kind in seen and len(keys_of(kind)) > 2:
        yield f"## {title}\n\nAs `{seen[kind]}`.\n"
        return
    seen[kind] = path
    yield _table(title, kind)
    # Designs come last, since they borrow blocks from the other sections.
    for name, key in sorted(keys_of(kind).items(), key=lambda item: item[0] == "designs"):
        named = ".NAME" if get_origin(key.hint) is dict else ""
        for inner in dict.fromkeys(_classes_in(key.hint)):
            yield from _tables(f"{path}.{name}{named}".lstrip("."), inner, seen)


def _classes_in(hint: Any) -> Iterator[type]:
    if isinstance(hint, type) and is_dataclass(hint):
        yield hint
    for argument in get_args(hint):
        yield from _classes_in(argument)


def _table(title: str, kind: type) -> str:
    """The class's own keys first, and then those of its parts."""
    of_parts = {key for part in parts_of(kind).values() for key in keys_of(part).values()}
    keys = sorted(keys_of(kind).items(), key=lambda item: item[1] in of_parts)
    rows = (f"| `{name}` | {_default(key)} | {meaning_of(name, key)} |\n" for name, key in keys)
    return f"## {title}\n\n| Key | Default | Meaning |\n|---|---|---|\n{''.join(rows)}"


def _default(key: Key) -> str:
    if (value := default_of(key)) is None:
        return "required" if key.default is MISSING else ""
    return f"`{json.dumps(value).strip(chr(34))}`"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
    SCHEMA.write_text(schema(), encoding="utf-8")
