"""`crestline run`: Snakemake on the packaged workflow, safe to kill and to start again."""

import json
import logging
import os
import tempfile
import time
from argparse import ArgumentParser, Namespace
from pathlib import Path

from crestline._workflow import snakemake_api
from crestline._workflow.given import TEXTS
from crestline._workflow.job_log import WARNING_MARK, failure_in, marked_in
from crestline._workflow.results import ANSWERS, REPORT
from crestline.cli._answers import show_answers
from crestline.cli._cluster import name_jobs, with_profiles
from crestline.cli._disk import WriteErrors
from crestline.cli._events import Events
from crestline.cli._home import ensure_cache
from crestline.cli._interrupts import leaving_at_once
from crestline.cli._takeover import KILLED, sole_run
from crestline.cli._terminal import Terminal
from crestline.config.file import config_text, parse_config
from crestline.core.files import OWN_FOLDER, unwritable, write_text
from crestline.core.places import FOLDER, SNAKEFILE
from crestline.errors import CrestlineError, FileError, SettingError

_ASK_FOR_SNAKEMAKES_OUTPUT = (
    *("verbose", "dryrun", "printshellcmds", "debug_dag", "show_failed_logs", "logger"),
)


def run(arguments: list[str]) -> int:
    """Run the workflow. A first argument that is no flag and no target is the config."""
    config = None
    if arguments and arguments[0].lower().endswith((".yaml", ".yml", ".json")):
        config, *arguments = arguments
    with leaving_at_once():  # Snakemake loads its plugins here.
        parser, flags = _parse(with_profiles(arguments))
    directory = Path(flags.directory or ".").resolve()
    named = [(path, config_text(path)) for path in _config_files(config, flags, directory)]
    named += _dotted_overrides(flags)
    for path, text in named:
        parse_config(text, path)  # Here, a mistake can name its file.

    errors, terminal = WriteErrors(directory), Terminal()
    events = Events(terminal, quiet=bool(flags.quiet))
    if is_brief := not any(getattr(flags, flag) for flag in _ASK_FOR_SNAKEMAKES_OUTPUT):
        snakemake_api.log_through(flags, events)
        flags.quiet = None  # Or its log file would be empty.

    def execute(flags: Namespace) -> int:
        logging.raiseExceptions = False  # Or each line that finds no room gets a traceback.
        with events.showing():
            status = snakemake_api.execute(parser, flags)
        if isinstance(status, str):
            terminal.say(status)
            return 1
        return status

    def snakemake(own_folder: Path) -> int:
        ensure_cache((own_folder if flags.dryrun else directory / OWN_FOLDER) / "cache")
        if named:  # A copy, which stays as it is while jobs are queued.
            flags.configfile = [own_folder / "config.json"]
            write_text(flags.configfile[0], json.dumps({TEXTS: [text for _, text in named]}))
        with snakemake_api.watching(errors):
            if not flags.dryrun and (directory / KILLED).exists():
                if status := execute(Namespace(**vars(flags) | {"unlock": True})):
                    return status
                (directory / KILLED).unlink()
            return execute(flags)

    if flags.dryrun:
        with tempfile.TemporaryDirectory() as folder:
            status = snakemake(Path(folder))
        events.errors(errors.messages() if status else [])
        return status

    started = time.time()
    try:
        with sole_run(directory) as own_folder:
            flags.runtime_source_cache_path = str(own_folder / "sources")
            name_jobs(flags, own_folder)
            status = snakemake(own_folder)
            logs = _logs_since(started, directory)
            failures = [*filter(None, map(failure_in, logs))] if status else []
            failures = failures or (errors.messages() if status else [])
    except OSError as error:
        raise unwritable(error.filename or directory, error) from None
    events.finish(status)
    events.errors(failures)
    if not status and (events.has_started or not is_brief):
        for text in dict.fromkeys(text for log in logs for text in marked_in(log, WARNING_MARK)):
            terminal.say(WARNING_MARK + text)
        _end(directory, terminal, flags)
    return status


def _end(directory: Path, terminal: Terminal, flags: Namespace) -> None:
    """After a part of the work, the report and the answers may be those of an earlier config."""
    targets = {os.path.normpath(target) for target in flags.targets}
    if flags.until or flags.omit_from or (targets and not targets & {"all", str(REPORT)}):
        if (directory / REPORT).exists():
            terminal.say("Only a part of the work was asked for, so the report may be out of date.")
        return
    if not targets and (directory / ANSWERS).exists():
        show_answers(directory / ANSWERS, terminal)
    if (report := directory / REPORT).exists():
        is_below = report.is_relative_to(Path.cwd())
        terminal.say(f"The report is {os.path.relpath(report) if is_below else report}")


def _parse(arguments: list[str]) -> tuple[ArgumentParser, Namespace]:
    try:
        parser, flags = snakemake_api.parse_flags(
            ["--snakefile", SNAKEFILE, "--rerun-incomplete", *arguments]
        )
    except Exception as error:
        raise CrestlineError(f"Snakemake refuses the flags or the profile: {error}") from None
    if flags.executor in (None, "local") and not (flags.cores or flags.jobs):
        flags.cores = snakemake_api.available_cpu_count()
    return parser, flags


def _config_files(config: str | None, flags: Namespace, directory: Path) -> list[str]:
    if config and flags.configfile:
        raise FileError(config, "is given beside --configfile; name the config once")
    for target in flags.targets:
        if target.lower().endswith((".yaml", ".yml")):
            raise FileError(target, "must come first, as in: crestline run my.yaml --cores 2")
    if config or flags.configfile:
        return [config] if config else flags.configfile
    local = directory / "config.yaml"
    # A checkout's own config.yaml is the default work, which other work must replace, not join.
    return [os.path.relpath(local)] if local.exists() and local != FOLDER / "config.yaml" else []


def _dotted_overrides(flags: Namespace) -> list[tuple[str, str]]:
    """Take each `--config a.b=1`, which Snakemake refuses, out of the flags, as a config's text."""
    texts, others = [], []
    for word in flags.config or ():
        path, equals, value = word.partition("=")
        if equals and "." in path:
            keys = (f"{' ' * depth}{json.dumps(key)}:" for depth, key in enumerate(path.split(".")))
            texts.append((f"--config {word}", "\n".join(keys) + f" {value}"))
        else:
            others.append(word)
    try:
        snakemake_api.check_overrides(others)
    except Exception as error:
        raise SettingError(
            "--config", f"Snakemake refuses {' '.join(others)!r}; write sea_states.storm.hs=4, say"
        ) from error
    flags.config = others or None
    return texts


def _logs_since(start: float, directory: Path) -> list[Path]:
    logs = sorted((directory / "results/logs").rglob("*.log"))
    return [log for log in logs if log.stat().st_mtime >= start]
