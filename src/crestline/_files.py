"""Writing files whole or not at all, and telling files apart."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from crestline.errors import FileError

PathLike = str | os.PathLike[str]


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield a temporary name, and rename it to `path` once the block has ended well.

    A reader that holds the old file open is not disturbed, and no half-written file ever has the
    final name. The temporary name is fixed, so a rerun overwrites what a killed job left.
    """
    final = Path(path)
    partial = final.with_name(f".partial.{final.name}")
    try:
        final.parent.mkdir(parents=True, exist_ok=True)
        partial.unlink(missing_ok=True)
        yield partial
        partial.replace(final)
    except OSError as error:
        raise FileError(
            final,
            f"cannot be written ({error.strerror or error}). Check the free space and your "
            "permissions; on a file system without locks, set HDF5_USE_FILE_LOCKING=FALSE",
        ) from error
    finally:
        with suppress(OSError):
            partial.unlink()


def write_text(path: PathLike, text: str) -> None:
    """Write UTF-8 text, whole or not at all."""
    with replacing(path) as partial:
        partial.write_text(text, encoding="utf-8", errors="backslashreplace")


def sha256(path: PathLike) -> str:
    """The checksum of a file's bytes, in hex."""
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
