"""The files inside a `.gz` or a `.zip`."""

import fnmatch
import gzip
import zipfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath

from crestline.core.messages import Message
from crestline.errors import FileError
from crestline.records.sources.file import (
    MOST_BYTES_HELD,
    NotWaveData,
    RawFile,
    only_our_errors,
    require_holdable,
)
from crestline.records.sources.join import join
from crestline.records.sources.source import SeriesSource, Source, SpectraSource
from crestline.records.sources.vendor import VendorFile

_BEST_DEFLATION = 1032
"""No data pack better than this."""
_PIECE_BYTES = 1 << 17
_SAFE_BYTES = 1 << 27
"""So much may be held before the whole size is known."""


def gunzipped(file: RawFile) -> RawFile:
    name = file.name[:-3] if file.name.lower().endswith(".gz") else file.name
    with file.stream() as stream, gzip.open(stream) as packed:
        # Its trailer gives the size only modulo 4 GiB, so one that may be too large is measured.
        if file.size <= MOST_BYTES_HELD / _BEST_DEFLATION:
            return RawFile(file.label, name, packed.read(), file.neighbour)
        size, pieces = 0, []
        while piece := packed.read(_PIECE_BYTES):
            require_holdable(file.label, size := size + len(piece))
            if size <= _SAFE_BYTES:
                pieces.append(piece)
        if size > _SAFE_BYTES:
            packed.seek(0)
            pieces = [packed.read(size)]
        return RawFile(file.label, name, b"".join(pieces), file.neighbour)


def zip_source(
    file: RawFile, archive: zipfile.ZipFile, pattern: str | None, read: Callable[[RawFile], Source]
) -> Source:
    """The members that match the pattern, as one source."""
    names = sorted(
        name
        for name in archive.namelist()
        if not name.endswith("/") and not PurePosixPath(name).name.startswith(".")
    )
    wanted = [name for name in names if _matches(name, pattern)]
    if names and not wanted:
        raise FileError(
            file.label, f"has no member {pattern!r}; set `member` to one of {_some(names)}"
        )

    require_holdable(file.label, sum(archive.getinfo(name).file_size for name in wanted))

    def unpacked(name: str) -> bytes:
        require_holdable(f"{file.label} ({name})", size := archive.getinfo(name).file_size)
        with archive.open(name) as member:
            return member.read(size + 1)  # With no size, all is unpacked, whatever is stated.

    def beside(member: str, name: str) -> bytes | None:
        sought = str(PurePosixPath(member).with_name(name)).lower()
        found = next((other for other in names if other.lower() == sought), None)
        return unpacked(found) if found else None

    sources: dict[str, Source] = {}
    failures: dict[str, FileError] = {}
    companions: list[NotWaveData] = []
    for name in wanted:
        label = f"{file.label} ({name})"
        try:
            with only_our_errors(label):
                content = unpacked(name)
                member = RawFile(label, PurePosixPath(name).name, content, partial(beside, name))
                sources[name] = read(member)
        except NotWaveData as error:
            companions.append(error)
        except FileError as error:
            failures[name] = error
    vendor = [
        table for error in companions if isinstance(error, VendorFile) for table in error.vendor
    ]
    if any(isinstance(source, SeriesSource) for source in sources.values()):
        # A buoy's own spectra of these samples are there to be compared with.
        for name in [
            n for n, own in sources.items() if isinstance(own, SpectraSource) and own.vendor
        ]:
            vendor += sources.pop(name).vendor
    if not sources:
        nothing = NotWaveData(file.label, "holds no wave records")
        raise next(iter(failures.values()), companions[0] if len(companions) == 1 else nothing)
    joined = join(sources)
    if joined is None:
        raise FileError(
            file.label,
            f"holds several wave files that cannot be read as one ({_some(list(sources))}): they "
            "are undated, of different kinds, or disagree at the same times. Set `member`, or "
            "unpack it",
        )
    skipped = (
        Message("member_skipped", f"{name} is skipped: it {error.problem}.")
        for name, error in failures.items()
    )
    return replace(joined, messages=(*joined.messages, *skipped), vendor=(*joined.vendor, *vendor))


def _matches(name: str, pattern: str | None) -> bool:
    spellings = (name.lower(), PurePosixPath(name).name.lower())
    return pattern is None or any(
        pattern.lower() == s or fnmatch.fnmatchcase(s, pattern.lower()) for s in spellings
    )


def _some(names: list[str]) -> str:
    return ", ".join(names[:8]) + (", ..." if len(names) > 8 else "")
