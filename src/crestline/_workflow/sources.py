"""From a campaign's `files` to paths: globs, folders and URLs."""

import hashlib
import os
import re
from collections.abc import Iterable
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, urlsplit

from crestline.config.upstream import is_awaited
from crestline.errors import SettingError
from crestline.records.planning.paths import matching_files, with_home
from crestline.records.sources.sidecars import sidecars

DOWNLOADS = "results/downloads"


def is_url(entry: str) -> bool:
    return entry.lower().startswith(("http://", "https://"))


def download_path(url: str) -> str:
    """Where a URL is kept. Its own file name stays, since some formats hold the date only there."""
    try:
        name = PurePosixPath(unquote(urlsplit(url).path)).name
    except ValueError as error:
        raise SettingError("files", f"{url!r} is no valid URL ({error})") from None
    name = re.sub(r"[^\w.-]", "_", name).lstrip(".")[-120:] or "file"
    return f"{DOWNLOADS}/{hashlib.sha256(url.encode()).hexdigest()[:16]}/{name}"


def resolve_files(entries: Iterable[str]) -> list[str]:
    """The files, each once and in order of name. An entry that matches nothing is an error."""
    found: dict[str, str] = {}
    for entry in entries:
        for path in _files_of(entry):
            found.setdefault(os.path.realpath(path), path)
    paths = sorted(found.values())
    if all(Path(path).is_file() and not Path(path).stat().st_size for path in paths):
        which = paths[0] if len(paths) == 1 else f"each of {paths[0]} and {len(paths) - 1} more"
        raise SettingError("files", f"{which} is empty (0 bytes); copy it from its source again")
    return paths


def _files_of(entry: str) -> list[str]:
    if is_url(entry):
        return [download_path(entry)]
    path = with_home(entry)
    return [os.path.normpath(path)] if is_awaited(path) else matching_files(entry)


def with_sidecars(paths: Iterable[str]) -> list[str]:
    """The files, and those that are read beside them."""
    beside = sidecars(paths)
    return list(dict.fromkeys(name for path, others in beside.items() for name in (path, *others)))


def declarable(paths: Iterable[str]) -> list[str]:
    """The paths that Snakemake can take as inputs.

    It reads braces, which Datawell's names have, as wildcards, and <name> as a variable. The
    rule's `sources` name such files too, so that a change to them is still noticed.
    """
    return [p for p in paths if p.isprintable() and not re.search(r"[{}<>]|\s$|^\s", p)]
