"""The way in to the formats: from a path to the source that its reader gives."""

import importlib
import os
import re
import zipfile
from collections.abc import Iterator
from dataclasses import fields, replace
from functools import cache, partial
from pathlib import Path
from types import ModuleType
from typing import cast

from crestline.core.arrays import Floats
from crestline.core.files import PathLike, file_state
from crestline.core.forks import fork_safe, has_lost_threads
from crestline.errors import FileError
from crestline.records.sources.archives import gunzipped, zip_source
from crestline.records.sources.channels import Channel, KeepingChannels
from crestline.records.sources.file import NotWaveData as NotWaveData
from crestline.records.sources.file import RawFile, only_our_errors, require_holdable
from crestline.records.sources.options import FORMATS, ReadOptions
from crestline.records.sources.resample import resampled
from crestline.records.sources.source import Samples, SeriesSource, Source, end_to_end

_DEFAULTS = ReadOptions()
_SAME_TIME = 2e-5
"""Seconds. The quick and the general reader of text round their times differently."""
_DEEPEST_ARCHIVE = 3
_DOCUMENT_NAME = re.compile(
    r"(readme|~\$).*|(licen[cs]e|notice|copying|changelog)(\.txt)?|thumbs\.db"
    r"|.*\.(md|rst|html?|ya?ml|toml|ini|py|m|ipynb|docx?|pptx?|kml|sha256|md5)",
    re.I,
)
_DOCUMENT_STARTS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"\0\5\x16\7", b"\0\0\0\1Bud1")


def open_source(path: PathLike, options: ReadOptions = _DEFAULTS) -> Source:
    """Open a file of wave samples, spectra or statistics. Its content tells its format.

    Parameters
    ----------
    path
        One file.
    options
        What the file does not state, such as the unit or the column.

    Returns
    -------
    Source
        It has `format`, `notes` and `warnings`. For a series, `chunks(start, stop)` gives pieces
        with `time` in s and `value` in m, positive up. Dated times count from 1970 UTC.

    Raises
    ------
    FileError
        If the file is unreadable, empty or ambiguous. The message names the key to set.
    NotWaveData
        If the file is known to hold something else.

    Examples
    --------
    >>> from math import inf
    >>> from crestline.records.readers import open_source
    >>> source = open_source("data/buoy.csv")
    >>> source.format, sum(piece.value.size for piece in source.chunks(-inf, inf))
    ('text', 7200)
    """
    path = Path(path)
    with only_our_errors(str(path)):
        if path.is_dir():
            raise NotWaveData(path, "is a folder; name the files in it, as in folder/*")
        state = file_state(str(path))
        source = _open_path(path, options)
    if not isinstance(source, SeriesSource):
        return source
    source = _outliving_forks(source, path, options, state)
    if options.resample_hz:
        with only_our_errors(str(path)):
            return resampled(source, options.resample_hz, str(path))

    @cache
    def with_channels() -> SeriesSource:
        """Reading the file again spares the memory of all who never ask for a channel."""
        keys = {key.name: getattr(options, key.name) for key in fields(ReadOptions)}
        return cast(SeriesSource, _open_path(path, KeepingChannels(**keys)))

    def channel(name: str, first: float, last: float, size: int) -> Floats:
        with only_our_errors(str(path)):
            if file_state(str(path)) == state:
                pieces = list(with_channels().chunks(first - _SAME_TIME, last + _SAME_TIME))
                if sum(piece.time.size for piece in pieces) == size:
                    return end_to_end(pieces).channels[name].values
        raise FileError(path, "has changed since it was opened; open it again")

    def chunks(start: float, stop: float) -> Iterator[Samples]:
        pieces = source.chunks(start, stop)
        while True:
            with only_our_errors(str(path)):
                piece = next(pieces, None)
            if piece is None:
                return
            span = piece.time[0], piece.time[-1], piece.time.size
            named = piece.channels.items()
            lazy = {name: Channel(own.unit, partial(channel, name, *span)) for name, own in named}
            yield replace(piece, channels=lazy)

    return replace(source, chunks=chunks)


@fork_safe
def _open_path(path: Path, options: ReadOptions) -> Source:
    with only_our_errors(str(path)):
        return _open(RawFile.at(path), options, 0)


def _outliving_forks(
    source: SeriesSource, path: Path, options: ReadOptions, state: str
) -> SeriesSource:
    """Long text is parsed as its chunks are asked for, so a forked process opens it again."""
    by_process = {os.getpid(): source}

    def chunks(start: float, stop: float) -> Iterator[Samples]:
        if has_lost_threads() and os.getpid() not in by_process:
            if file_state(str(path)) != state:
                raise FileError(path, "has changed since it was opened; open it again")
            by_process[os.getpid()] = cast(SeriesSource, _open_path(path, options))
        return by_process.get(os.getpid(), source).chunks(start, stop)

    return replace(source, chunks=chunks)


def _open(file: RawFile, options: ReadOptions, depth: int) -> Source:
    if _DOCUMENT_NAME.fullmatch(file.name) or file.head.startswith(_DOCUMENT_STARTS):
        raise NotWaveData(file.label, "is a document or a picture, not a wave record")
    if not file.head:
        raise FileError(file.label, "is empty; copy it again, or leave it out of `files`")
    if depth > _DEEPEST_ARCHIVE:
        raise FileError(file.label, "is an archive within archives; unpack it")
    if file.suffix not in (".json", ".xml", ".geojson") and file.is_a_servers_page:
        raise FileError(
            file.label, "holds a web page or a server's error, and no data; download it again"
        )
    file.encoding = options.encoding
    inner = partial(_open, options=options, depth=depth + 1)
    if file.head.startswith(b"\x1f\x8b"):
        return inner(gunzipped(file))
    if file.head.startswith(b"PK") and file.head[2:4] in (b"\3\4", b"\5\6"):
        with file.stream() as stream, zipfile.ZipFile(stream) as archive:
            if "[Content_Types].xml" not in archive.namelist():
                return zip_source(file, archive, options.member, inner)
            require_holdable(file.label, sum(part.file_size for part in archive.infolist()))
    if options.format != "auto":
        if not isinstance(options.column, str) or not _reader(options.format).recognises(file):
            _refuse_companion(file, options.format)
        return _reader(options.format).read(file, options)
    for reader in map(_reader, FORMATS):
        if reader.recognises(file):
            return reader.read(file, options)
    if not file.head.strip():
        raise FileError(file.label, "is empty; copy it again, or leave it out of `files`")
    raise FileError(
        file.label,
        f"is in no format that is known ({', '.join(FORMATS)}); export it as text or NetCDF",
    )


@cache
def _reader(format: str) -> ModuleType:
    return importlib.import_module(f"{__package__}._{format}")


def _refuse_companion(file: RawFile, format: str) -> None:
    """A format that is set for a whole folder does not make its other files into records."""
    try:
        with only_our_errors(file.label):
            known = next((name for name in FORMATS if _reader(name).recognises(file)), format)
            if known != format:
                _reader(known).read(file, _DEFAULTS)
    except NotWaveData:
        raise
    except FileError:
        return
