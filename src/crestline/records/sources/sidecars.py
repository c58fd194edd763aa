"""The files that a reader looks for beside a record, and that so count among its sources."""

import os
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

FORMATS_WITH_SIDECARS = ("spotter", "nortek", "ndbc")
_LOGS_SEARCHED = 40
_ANY = re.compile(r"(?i)_sys\.|\.whd$|^\w{5}[dijk]\d{4}|\.sw(dir|r)")


def spotter_logs(name: str) -> list[str]:
    """The SYS files that may name the firmware of a card's file, the likeliest first."""
    if not (number := re.match(r"(\d+)_", name)):
        return []
    own, digits = int(number[1]), len(number[1])
    numbers = dict.fromkeys([*range(own, max(own - _LOGS_SEARCHED, -1), -1), min(own, 1), 0])
    return [f"{n:0{digits}}_SYS.{suffix}" for n in numbers for suffix in ("log", "csv")]


def nortek_header(name: str) -> str:
    return f"{name.rpartition('.')[0]}.whd"


def ndbc_directions(name: str) -> list[str]:
    """The files of alpha1, alpha2, r1 and r2 that go with a file of spectral density."""
    if re.match(r"(?i)\w{5}w\d{4}", name):
        return [name[:5] + letter + name[6:] for letter in ("DIJK" if name[5] == "W" else "dijk")]
    live = re.fullmatch(r"(?i)(.*)\.data_spec(.*)", name)
    return [f"{live[1]}.{x}{live[2]}" for x in ("swdir", "swdir2", "swr1", "swr2")] if live else []


def sidecars(paths: Iterable[str]) -> dict[str, list[str]]:
    """For each of these files, those that lie beside it now."""

    @cache
    def listed(folder: str) -> dict[str, str]:
        try:
            with os.scandir(folder or ".") as entries:
                found = [e for e in entries if _ANY.search(e.name)]
        except OSError:
            return {}
        paths = sorted(Path(folder, e.name) for e in found if e.is_file() and os.access(e, os.R_OK))
        return {path.name.lower(): str(path) for path in paths}

    def beside(path: str) -> list[str]:
        folder, name = os.path.split(re.sub(r"(?i)\.gz$", "", path))
        if not (present := listed(folder)):
            return []
        directions = [own + end for own in ndbc_directions(name) for end in ("", ".gz")]
        wanted = (x.lower() for x in [*spotter_logs(name), nortek_header(name), *directions])
        return [present[other] for other in wanted if other in present and other != name.lower()]

    return {path: beside(path) for path in paths}
