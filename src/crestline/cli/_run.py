"""`crestline run`: Snakemake on the packaged workflow, under a lock that cannot go stale."""

import argparse
import fcntl
import hashlib
import json
import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

from crestline._files import write_text
from crestline._workflow import FOLDER
from crestline._workflow._job import ERROR_MARK, REPORTED_AT_END
from crestline.config._file import read_config_file
from crestline.errors import FileError

_OWN_FOLDER = ".snakemake/crestline"


def run(arguments: list[str]) -> int:
    """Run the workflow. A first argument that is no flag and no target is the config."""
    config = None
    if arguments and arguments[0].lower().endswith((".yaml", ".yml", ".json")):
        config, *arguments = arguments
    flags = _known_flags(arguments)
    directory = Path(flags.directory).resolve()
    if config is None:
        config = _implied_config(arguments, flags, directory)

    command = [*arguments, "--snakefile", str(FOLDER / "Snakefile"), "--rerun-incomplete"]
    if not (flags.cores or flags.profile):
        command += ["--cores", "all"]
    if config is not None:
        if flags.configfile:
            raise FileError(config, "is given beside --configfile; name the config once")
        command += ["--configfile", _as_json(config, directory)]

    started = time.time()
    with nullcontext() if flags.dry_run else _locked(directory):
        status = _snakemake(command)
    if status:
        for message in _failures(directory, started):
            print(message, file=sys.stderr)
    elif (report := directory / "results/report.html").exists() and not flags.dry_run:
        print(f"The report is {os.path.relpath(report)}", file=sys.stderr)
    return status


def _known_flags(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="crestline run", add_help=False, allow_abbrev=False)
    parser.add_argument("-d", "--directory", default=".")
    parser.add_argument("-c", "--cores", "-j", "--jobs", nargs="?", const="all")
    parser.add_argument("--profile", "--workflow-profile")
    parser.add_argument("--configfile", "--configfiles", nargs="+")
    parser.add_argument("-C", "--config", nargs="*")
    parser.add_argument("-n", "--dry-run", "--dryrun", action="store_true")
    # Short flags combine (-np), which argparse refuses where it knows only one of them.
    split = [
        part
        for word in arguments
        for part in (["-n"] if word[:1] == "-" and word[1:].isalpha() and "n" in word else [word])
    ]
    return parser.parse_known_args(split)[0]


def _implied_config(arguments: list[str], flags: argparse.Namespace, directory: Path) -> str | None:
    if flags.configfile:
        return None
    for word in arguments:
        if word.lower().endswith((".yaml", ".yml")) and word not in (
            flags.profile,
            flags.directory,
        ):
            raise FileError(word, "must come first, as in: crestline run my.yaml --cores 2")
    local = directory / "config.yaml"
    # A checkout's own config.yaml is the default work, which other work must replace, not join.
    return os.path.relpath(local) if local.exists() and local != FOLDER / "config.yaml" else None


def _as_json(config: str, directory: Path) -> str:
    """A copy that Snakemake reads as we do, whatever encoding the user's file has."""
    text = json.dumps(read_config_file(config), default=str)
    copy = directory / _OWN_FOLDER / f"config-{hashlib.sha256(text.encode()).hexdigest()[:12]}.json"
    if not copy.exists():
        write_text(copy, text)
    return str(copy)


@contextmanager
def _locked(directory: Path) -> Iterator[None]:
    """Refuse a second live run, and clear the lock that Snakemake leaves when it is killed."""
    path = directory / _OWN_FOLDER / "lock"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        lock = path.open("a+")
    except OSError as error:
        raise FileError(
            directory, f"cannot be written ({error.strerror}); run elsewhere, with --directory"
        ) from None
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise FileError(
                directory, "another crestline run is at work here; wait for it, or stop it"
            ) from None
        except OSError:
            # This file system has no locks, so Snakemake's own must do.
            yield
            return
        # The file is emptied at the end of a run, so text in it means that the last was killed.
        if path.stat().st_size:
            shutil.rmtree(directory / ".snakemake/locks", ignore_errors=True)
        print(os.getpid(), file=lock, flush=True)
        try:
            yield
        finally:
            lock.truncate(0)


def _snakemake(command: list[str]) -> int:
    from snakemake.cli import main

    os.environ[REPORTED_AT_END] = "1"
    try:
        main(command)
    except SystemExit as end:
        if isinstance(end.code, str):
            print(end.code, file=sys.stderr)
        return end.code if isinstance(end.code, int) else int(end.code is not None)
    return 0


def _failures(directory: Path, since: float) -> list[str]:
    """The messages of the jobs that failed in this run, each once."""
    messages = []
    for log in sorted((directory / "results/logs").rglob("*.log")):
        if log.stat().st_mtime >= since:
            _, mark, message = log.read_text(encoding="utf-8").rpartition(f"\n{ERROR_MARK}")
            messages += [(mark + message).strip()] if mark else []
    return list(dict.fromkeys(messages))
