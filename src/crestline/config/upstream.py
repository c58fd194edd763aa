"""Files that are not there yet, because a workflow that imports ours may make them."""

import glob
import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_MAY_COME = ContextVar("files_may_come", default=False)


@contextmanager
def files_may_come(is_module: bool) -> Iterator[None]:
    """Round the reading of a config. Snakemake then refuses a file that no rule makes."""
    token = _MAY_COME.set(is_module)
    try:
        yield
    finally:
        _MAY_COME.reset(token)


def is_awaited(path: str) -> bool:
    """Whether the checks of this file are left to the job that reads it."""
    return _MAY_COME.get() and not os.path.lexists(path) and not glob.has_magic(path)
