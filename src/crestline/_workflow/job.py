"""What every script shares: its settings, its provenance, its log and its way of failing."""

from __future__ import annotations

import gc
import json
import logging
import os
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, TextIO, TypeVar

from crestline._workflow.code import checksum_of, imported_code, whole_packages
from crestline._workflow.job_log import ERROR_MARK, PROGRESS_MARK, WARNING_MARK
from crestline._workflow.kinds import KINDS
from crestline._workflow.receipts import digest, sources_before, write_receipts
from crestline._workflow.resources import usage
from crestline.config.build import build
from crestline.config.keys import keys_of
from crestline.core.files import RUN_TOKEN, PathLike, is_abandoned, unwritable
from crestline.core.progress import PROGRESS
from crestline.errors import CrestlineError, SettingError

if TYPE_CHECKING:
    import xarray as xr

    from crestline.core.stream import Sink
    from crestline.linear.sea_state import SeaState

T = TypeVar("T")


class Job:
    """One run of a rule. What it writes carries the parameters and sources of all that it read."""

    def __init__(self, snakemake: Any, open_files: ExitStack) -> None:
        self.given: dict[str, Any] = snakemake.params.get("settings", {})
        # The script has its rule's own name, which a workflow that imports ours may have changed.
        self._script = Path(sys.modules["__main__"].__file__ or snakemake.rule).stem
        self.parameters: dict[str, Any] = {self._script: self.given} if self.given else {}
        self.sources: dict[str, str] = {}
        self._open_files, self._snakemake = open_files, snakemake
        self._own_files = sources_before(snakemake.output[0], snakemake.params.get("sources", ()))
        self._code: set[str] = set()

    def code_version(self) -> str:
        """For a cache that outlives the job. Code that the cache spares is then behind it too."""
        self._code = whole_packages(imported_code(self._script))
        return digest({name: checksum_of(name) for name in self._code})

    def finish(self, began: float) -> None:
        given, code = self._snakemake, self._code | imported_code(self._script)
        params = dict(given.params.items())
        write_receipts(given.output, params, given.input, self._own_files, code, began)

    def settings(self, kind: type[T], key: str | None = None) -> T:
        """A settings class, from its own keys among the rule's, or from those under `key`."""
        if key:
            return build(kind, self.given[key])
        return build(kind, self.keys(*keys_of(kind)))

    def keys(self, *names: str) -> dict[str, Any]:
        """Those of these keys that have a value, as keyword arguments for the library."""
        return {name: self.given[name] for name in names if name in self.given}

    def open(self, path: PathLike) -> xr.Dataset:
        """A result, whose variables are read only when they are used."""
        return self._open_files.enter_context(self._opened(path))

    def each(self, paths: Iterable[PathLike]) -> Iterator[xr.Dataset]:
        """Results in turn, each open only until the next is taken."""
        for path in paths:
            with self._opened(path) as dataset:
                yield dataset

    def _opened(self, path: PathLike) -> xr.Dataset:
        import netCDF4

        from crestline.core.netcdf import checksums_of, open_lazily

        # Results are read straight through, so a cache would only grow with the file.
        usual = netCDF4.get_chunk_cache()
        netCDF4.set_chunk_cache(0)
        try:
            dataset = open_lazily(path)
        finally:
            netCDF4.set_chunk_cache(*usual)
        self.parameters |= json.loads(dataset.attrs["parameters"]) | self.parameters
        self.sources |= checksums_of(dataset)
        return dataset

    def open_if_any(self, paths: Sequence[PathLike]) -> xr.Dataset | None:
        """An input that only some kinds of entry have, which a rule gives as a list."""
        return self.open(paths[0]) if paths else None

    def read(self, path: PathLike) -> xr.Dataset:
        return self.open(path).load()

    def sea_state(self, described: xr.Dataset) -> SeaState:
        """The sea in a `spectrum.nc`, along the rule's `axis`."""
        from crestline.linear.description import restore_sea_state

        return replace(restore_sea_state(described), axis=self.given.get("axis"))

    def write(self, dataset: xr.Dataset, path: PathLike) -> None:
        from crestline.core.netcdf import write_result

        write_result(dataset, path, parameters=self.parameters, sources=self.sources)

    def stream(self, produce: Callable[[Sink], xr.Dataset], path: PathLike) -> None:
        from crestline.core.stream import write_streamed

        write_streamed(produce, path, parameters=self.parameters, sources=self.sources)


@contextmanager
def running(snakemake: Any, began: float) -> Iterator[Job]:
    """Run a script's body. The terminal gets a failure's message, and the log its traceback.

    `began` is the time before any of crestline was imported.
    """
    os.environ.setdefault("POLARS_MAX_THREADS", str(snakemake.threads))
    if is_abandoned():
        sys.exit(1)
    threading.Thread(target=_end_with_the_run, daemon=True).start()
    log = Path(snakemake.log[0])
    try:
        log.unlink(missing_ok=True)  # A killed run's job may still hold it open.
        file = log.open("w", encoding="utf-8", errors="backslashreplace")
        print(f"{snakemake.rule} runs in {sys.prefix}", file=file, flush=True)
    except OSError as error:
        _fail(f"{ERROR_MARK}{unwritable(log, error)}", None)
    logging.raiseExceptions = False  # A full disk gets one message, from the result that fails.
    logging.basicConfig(stream=file, level=logging.WARNING, format="%(levelname)s: %(message)s")
    logging.getLogger("crestline").setLevel(logging.INFO)
    logging.captureWarnings(True)
    _tell_progress(file, " ".join([snakemake.rule, *snakemake.wildcards]))
    try:
        with ExitStack() as stack:
            yield (job := Job(snakemake, stack))
        job.finish(began)
    except Exception as error:
        _fail(ERROR_MARK + _message(error, snakemake.wildcards, log), file)
    with suppress(OSError):
        print(f"{snakemake.rule} took {usage()}", file=file, flush=True)
    gc.freeze()  # Or Python would search all objects for garbage once more, as it exits.


def _tell_progress(log: TextIO, whose: str) -> None:
    """`crestline run` reads it from the log. Under plain Snakemake, the job says it itself."""

    def write(record: logging.LogRecord) -> bool:
        mark = WARNING_MARK if record.levelno >= logging.WARNING else PROGRESS_MARK
        with suppress(OSError):
            print(mark + record.getMessage(), file=log, flush=True)
            if RUN_TOKEN not in os.environ:
                print(f"{whose}: {record.getMessage()}", file=sys.stderr, flush=True)
        return False

    PROGRESS.addFilter(write)


def _end_with_the_run() -> None:
    """Give up the cores and the memory once nobody will take this job's results."""
    while not is_abandoned():
        time.sleep(1)
    os._exit(1)


def _fail(message: str, log: TextIO | None) -> NoReturn:
    logged = False
    if log:
        with suppress(OSError):
            print(traceback.format_exc() + message, file=log, flush=True)
            logged = True
    # `crestline run` reads the message from the log.
    if not (logged and RUN_TOKEN in os.environ):
        print(message, file=sys.stderr, flush=True)
    os._exit(1)  # At a normal exit, HDF5 tries again to close a file that failed, and may crash.


def _message(error: Exception, wildcards: Mapping[str, str], log: Path) -> str:
    named = (kind for kind in KINDS if kind.config and kind.wildcard in dict(wildcards.items()))
    entry = next((f"{kind.section}.{wildcards[kind.wildcard]}" for kind in named), "")
    if isinstance(error, SettingError) and entry:
        return str(error.under(entry))
    where = f"{entry}: " if entry else ""
    if isinstance(error, CrestlineError):
        return f"{where}{error}"
    if isinstance(error, MemoryError):
        return f"{where}out of memory ({error}). Run fewer jobs at once (--cores 1), or less work"
    return f"{where}unexpected {type(error).__name__}: {error}. Please report it, with {log}"
