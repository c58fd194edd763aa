"""The one module that imports Snakemake, with the few calls that have no documented form.

tests/workflow holds each of them against the installed version.
"""

import logging
import shutil
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from snakemake import cli
from snakemake.exceptions import print_exception
from snakemake.io import ancient as ancient
from snakemake.logging import logger
from snakemake.utils import available_cpu_count as available_cpu_count
from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry


@dataclass(frozen=True)
class Reading:
    """Why the Snakefile is being read, from its `workflow`."""

    workflow: Any

    @property
    def is_module(self) -> bool:
        """Whether another workflow has imported ours."""
        return not self.workflow.modifier.is_main_snakefile()

    @property
    def has_prefix(self) -> bool:
        return self.workflow.modifier.path_modifier.replace_prefix("results/x") != "results/x"

    @property
    def is_for_a_job(self) -> bool:
        """Whether this process runs one job on a cluster, for a run that lives elsewhere."""
        return not self.workflow.is_main_process

    @property
    def shared_folder(self) -> Path | None:
        """The run's own, which its jobs on a cluster see too, if they were told of it."""
        if self.is_for_a_job and not self.workflow.workflow_settings.runtime_source_cache_path:
            return None
        return Path(self.workflow.sourcecache.runtime_cache_path)

    @property
    def config_files(self) -> list[Path]:
        return [] if self.is_module else self.workflow.configfiles

    @property
    def overrides(self) -> dict[str, Any]:
        """What `--config` sets."""
        return dict(self.workflow.config_settings.config)

    def planned_outputs(self) -> set[str]:
        """Those of every job that the targets need, once the run has started."""
        return {str(path) for job in self.workflow.dag.jobs for path in job.output}


def parse_flags(arguments: list[str]) -> tuple[ArgumentParser, Namespace]:
    """Snakemake's own command line, with its profiles."""
    return cli.parse_args(arguments)


def check_overrides(assignments: list[str]) -> None:
    """Raise what Snakemake would, later and with a traceback, for these words of `--config`."""
    cli.parse_config(assignments)


def execute(parser: ArgumentParser, flags: Namespace) -> int | str:
    """Do what the flags ask. Returns the exit status, or else the message that ended the run."""
    try:
        return 0 if cli.args_to_api(flags, parser) else 1
    except SystemExit as end:
        return end.code or 0
    except Exception as error:
        print_exception(error)
        return 1


def profile_file(name: str) -> Path | None:
    found = cli.get_profile_dir(name)
    return found[1] if found else None


@contextmanager
def watching(watcher: Callable[[logging.LogRecord], bool]) -> Iterator[None]:
    """Show `watcher` each of Snakemake's log records as it is made, even under --quiet."""
    logger.addFilter(watcher)
    try:
        yield
    finally:
        logger.removeFilter(watcher)


def log_through(flags: Namespace, take: Callable[[logging.LogRecord], None]) -> None:
    """Give Snakemake's records to `take` and not to the terminal, by a logger plugin."""

    class LogHandler(LogHandlerBase):
        writes_to_stream = has_filter = has_formatter = True
        writes_to_file = needs_rulegraph = False

        def emit(self, record: logging.LogRecord) -> None:
            take(record)

    registry = LoggerPluginRegistry()
    plugin = ModuleType(name := f"crestline{len(registry.get_registered_plugins())}")
    vars(plugin)["LogHandler"] = LogHandler
    registry.register_plugin(name, plugin)
    flags.logger = [name]


def remove_script_copies(directory: Path) -> None:
    """Snakemake runs temporary copies of our scripts, and has no flag to clear a killed run's."""
    for folder in (directory / ".snakemake/scripts", *directory.glob(".snakemake/tmp.*")):
        shutil.rmtree(folder, ignore_errors=True)
