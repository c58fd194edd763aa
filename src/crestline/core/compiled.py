"""Loops that Numba compiles once for each machine, and keeps on disk."""

from collections.abc import Callable
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")


def fused(loop: Callable[P, R]) -> Callable[P, R]:
    """`compiled`, for a loop that meets no NaN. It may multiply and add in one step."""
    return compiled(loop, ("reassoc", "contract", "nnan", "nsz"))


def compiled(loop: Callable[P, R], liberties: tuple[str, ...] = ("reassoc",)) -> Callable[P, R]:
    """Compile a function when it is first called, so that only the jobs that call it load Numba.

    It cannot call another such function. Give it C-ordered arrays of the same types each time:
    every new combination is compiled anew. Its indices are not checked.
    """

    @cache
    def machine_code() -> Callable[P, R]:
        from numba import njit

        # Sums may be reordered, so that they use vector instructions. NaN keeps its meaning.
        options: dict[str, Any] = {"fastmath": {*liberties}, "error_model": "numpy", "nogil": True}
        try:
            return njit(cache=True, **options)(loop)
        except RuntimeError:  # Neither the package's folder nor the user's cache can be written.
            return njit(**options)(loop)

    @wraps(loop)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        try:
            return machine_code()(*args, **kwargs)
        except OSError:  # The disk had no room for the compiled code, which is still in memory.
            return machine_code()(*args, **kwargs)

    return call
