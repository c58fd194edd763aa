"""The HTML page: every section, with its figures inside, so that it works offline."""

import base64
import json
from collections.abc import Iterable, Mapping
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

import jinja2
import yaml

from crestline._files import PathLike, write_text
from crestline._version import __version__

_SOURCES_LISTED = 200
_LIBRARIES = ("numpy", "scipy", "xarray", "netCDF4", "matplotlib", "snakemake")


def write_page(folders: Iterable[PathLike], config: Mapping[str, Any], path: PathLike) -> None:
    """Assemble the saved sections. All text is escaped, since some of it is the user's."""
    sections = [_read_section(Path(folder)) for folder in folders]
    sources = sorted({item for section in sections for item in section["sources"].items()})
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = templates.get_template("page.html").render(
        sections=sections,
        config=yaml.safe_dump(config, sort_keys=False, default_flow_style=None, allow_unicode=True),
        sources=sources[:_SOURCES_LISTED],
        more_sources=max(len(sources) - _SOURCES_LISTED, 0),
        versions={"crestline": __version__} | {name: _version(name) for name in _LIBRARIES},
    )
    write_text(path, page)


def _read_section(folder: Path) -> dict[str, Any]:
    section = json.loads((folder / "section.json").read_text(encoding="utf-8"))
    section["anchor"] = f"{folder.parent.parent.name}-{section['name']}"
    for figure in section["figures"]:
        figure["image"] = base64.b64encode((folder / figure["file"]).read_bytes()).decode()
    return section


def _version(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "unknown"
