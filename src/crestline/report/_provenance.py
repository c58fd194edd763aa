"""The end of the page: the config, the versions, the source files and the citations."""

import math
import platform
from collections.abc import Container, Iterator, Mapping, Sequence
from importlib.metadata import PackageNotFoundError, version
from typing import Any

import yaml

from crestline.core.version import __version__
from crestline.report._citations import METHODS
from crestline.report._warnings import Entry

_SOURCES_PER_ENTRY = 12
_SOURCES_LISTED = 200
_CONFIG_CHARACTERS = 60_000
_LINE_CHARACTERS = 3000
_LIBRARIES = ("numpy", "scipy", "xarray", "pandas", "polars", "netCDF4", "matplotlib", "snakemake")


def config_text(config: Mapping[str, Any]) -> str:
    text = yaml.safe_dump(config, sort_keys=False, default_flow_style=None, allow_unicode=True)
    if config.get("studies"):
        return f"# The studies added their cases below. To run this, take those out.\n{text}"
    return text


def provenance(
    entries: Sequence[Entry], config: Mapping[str, Any], sections: Container[str]
) -> dict[str, Any]:
    """What the page shows of each, which is bounded; the files beside it hold the rest."""
    count = sum(len(entry["sources"]) for entry in entries)
    each = _SOURCES_PER_ENTRY if count > _SOURCES_LISTED else count
    sources = [source for entry in entries for source in entry["sources"][:each]]
    methods = {METHODS[name] for entry in entries for name in entry["methods"]}
    papers = list(dict.fromkeys(entry["citation"] for entry in entries if entry["citation"]))
    methods = {m for m in methods if m[1].rpartition("doi:")[2] not in " ".join(papers)}
    lines, room, is_cut = [], _CONFIG_CHARACTERS, False
    for key, text in _config_lines(config, sections):
        lines.append(
            (key, text if len(text) <= _LINE_CHARACTERS else f"{text[:_LINE_CHARACTERS]}…")
        )
        room -= len(lines[-1][1])
        is_cut |= room < 0 or len(text) > _LINE_CHARACTERS
        if room < 0:
            break
    return {
        "config": lines,
        "config_is_cut": is_cut,
        "versions": {"crestline": __version__, "Python": platform.python_version()}
        | {name: _version(name) for name in _LIBRARIES},
        "sources": sources[:_SOURCES_LISTED],
        "source_count": count,
        "papers": papers,
        "methods": sorted(methods, key=lambda method: method[1]),
    }


def _config_lines(config: Mapping[str, Any], sections: Container[str]) -> Iterator[tuple[str, str]]:
    """A line of YAML for each entry, and for each other key."""
    for key, value in config.items():
        has_entries = key in sections and isinstance(value, dict)
        named = {f"{key}.{name}": x for name, x in value.items()} if has_entries else {key: value}
        for path, item in named.items():
            if item != []:
                text = yaml.safe_dump(
                    [item],
                    sort_keys=False,
                    default_flow_style=True,
                    allow_unicode=True,
                    width=math.inf,
                )
                yield path, text.strip()[1:-1]


def _version(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "unknown"
