"""A file in hand, on disk or unpacked from an archive."""

import io
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import BinaryIO, Self

from crestline.errors import CrestlineError, FileError
from crestline.tables.characters import to_utf8

MOST_BYTES_HELD = 2_000_000_000
_HEAD_BYTES = 1 << 17
_CONTROLS = bytes([*range(0x01, 0x09), *range(0x0E, 0x1A)])
_FAILED_DOWNLOAD = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*(?:<(?:!doctype|html|head|body|h1|title|\?xml|!--|error)"
    rb"|\[?\s*\{\s*\"|error \{"
    rb"|(?:(?:error:? |http\S* )?[45]\d\d:? )?(?:not found|forbidden|access denied|unauthori[sz]ed"
    rb"|service (?:temporarily )?unavailable|bad gateway|internal server error|too many requests))",
    re.I,
)


class NotWaveData(FileError):
    """A file that is known to hold no wave record, such as a card's positions or a licence.

    Examples
    --------
    >>> from crestline.records.readers import NotWaveData, open_source
    >>> try:
    ...     open_source("data")
    ... except NotWaveData as error:
    ...     print(error)
    data: is a folder; name the files in it, as in folder/*
    """


@dataclass
class RawFile:
    """The bytes of one file."""

    label: str
    """How messages name it."""
    name: str
    """Its own name, without folders or `.gz`."""
    content: Path | bytes
    neighbour: Callable[[str], bytes | None] = lambda name: None
    """The content of the file of this name, in any case, that lies beside it."""
    encoding: str | None = None

    @classmethod
    def at(cls, path: Path) -> Self:
        return cls(str(path), path.name, path, partial(_beside, path))

    @cached_property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()

    @cached_property
    def size(self) -> int:
        return len(self.content) if isinstance(self.content, bytes) else self.content.stat().st_size

    def stream(self) -> BinaryIO:
        return (
            io.BytesIO(self.content) if isinstance(self.content, bytes) else self.content.open("rb")
        )

    @cached_property
    def head(self) -> bytes:
        with self.stream() as stream:
            return stream.read(_HEAD_BYTES)

    @property
    def is_short(self) -> bool:
        """Whether its `head` is all of it."""
        return len(self.head) < _HEAD_BYTES

    @property
    def is_a_servers_page(self) -> bool:
        """Whether it starts as a web page does, or an error in XML, JSON or plain words."""
        return bool(_FAILED_DOWNLOAD.match(self.head))

    @cached_property
    def _head_text(self) -> bytes:
        return to_utf8(self.head, self.encoding)

    @cached_property
    def head_lines(self) -> list[str]:
        """The first lines that are not blank, to recognise a format by. Empty if binary."""
        data = self._head_text
        text = data.decode()
        if len(data) - len(data.translate(None, _CONTROLS)) > 2 + len(text) // 50:
            return []
        return [line.strip() for line in text.split("\n", 400)[:400] if line.strip()]

    def data(self) -> bytes:
        require_holdable(self.label, self.size)
        return self.content if isinstance(self.content, bytes) else self.content.read_bytes()

    def text(self) -> bytes:
        """The content as UTF-8, with no byte-order mark and with line feeds."""
        return self._head_text if self.is_short else to_utf8(self.data(), self.encoding)


def require_holdable(label: str, size: int) -> None:
    if size > MOST_BYTES_HELD:
        raise FileError(
            label,
            f"would have to be held in memory whole, and is over the limit of {MOST_BYTES_HELD:,} "
            "bytes for that. Unpack it if it is packed, or split it, or convert it to NetCDF",
        )


def _beside(path: Path, name: str) -> bytes | None:
    stem, suffix = Path(name).stem, Path(name).suffix
    for spelling in (name, stem + suffix.lower(), stem + suffix.upper(), name.lower()):
        if (other := path.with_name(spelling)).is_file():
            return other.read_bytes()
    return None


@contextmanager
def only_our_errors(label: str) -> Iterator[None]:
    """The libraries that unpack and parse raise errors of every kind on a damaged file."""
    try:
        # Statistics of empty or missing columns are NaN, and are dealt with as such.
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            yield
    except CrestlineError:
        raise
    except (FileNotFoundError, PermissionError) as error:
        raise FileError(label, f"cannot be opened ({error.strerror}); check the path") from error
    except MemoryError as error:
        raise FileError(
            label,
            "does not fit in the memory that is free. Give the job more, or unpack the file if it "
            "is packed, or split it",
        ) from error
    except BaseException as error:
        # A panic in polars is no Exception.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        cause = str(error).partition("\n")[0][:200] or type(error).__name__
        raise FileError(
            label, f"cannot be read ({cause}); it may be damaged or cut short, so copy it again"
        ) from error
