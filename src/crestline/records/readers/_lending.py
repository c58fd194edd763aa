"""Lending a file to wavespectra, which takes seconds to import and reads only from the disk."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory


@contextmanager
def for_wavespectra(content: bytes) -> Iterator[Path]:
    """A temporary file. Import wavespectra only within this."""
    # A job hides dask from xarray to start sooner, but wavespectra cannot be imported without it.
    if sys.modules.get("dask", sys) is None:
        del sys.modules["dask"]
    with TemporaryDirectory() as folder:
        (path := Path(folder, "content")).write_bytes(content)
        yield path
