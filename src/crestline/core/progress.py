"""Telling how far long work has come. This logger's messages reach the user's terminal."""

import logging
import time
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")

PROGRESS = logging.getLogger("crestline.progress")
_SECONDS_BETWEEN = 10.0


def with_progress(
    items: Iterable[T], total: int, what: str, size: Callable[[T], int] = lambda item: 1
) -> Iterator[T]:
    """The items, with a line such as "400 of 9,000 files" every ten seconds."""
    done, told = 0, time.monotonic()
    for item in items:
        yield item
        done += size(item)
        if time.monotonic() - told >= _SECONDS_BETWEEN:
            PROGRESS.info("%s of %s %s", f"{done:,}", f"{total:,}", what)
            told = time.monotonic()
