"""The `crestline` command."""

import argparse
import logging
import os
import sys
from collections.abc import Sequence

from crestline.cli._interrupts import interrupted, leaving_at_once
from crestline.core.version import __version__
from crestline.errors import CrestlineError

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    try:
        # Each command imports its own needs, so that none waits for the others'.
        if arguments[:1] == ["run"] and arguments[1:2] not in (["-h"], ["--help"]):
            with leaving_at_once():
                from crestline.cli._run import run

            return run(arguments[1:])
        options = _parser().parse_args(arguments)
        logging.getLogger("crestline").addHandler(logging.NullHandler())
        if options.command == "init":
            with leaving_at_once():
                from crestline.cli._init import init

            init(options.files, options.output, options.title, options.set)
        elif options.command == "study":
            with leaving_at_once():
                from crestline.cli._study import write_study

            write_study(options.name, options.output)
        else:
            with leaving_at_once():
                from crestline.cli._inspect import inspect

                try:
                    inspect(options.files, options.set, options.records)
                    sys.stdout.flush()
                except BrokenPipeError:
                    # Its reader has had enough, as `head` does. Python flushes again at exit.
                    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
                    return 1
    except CrestlineError as error:
        print(f"crestline: error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return interrupted()
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="crestline",
        description="From raw wave records to design wave heights, and from spectra to loads.",
    )
    parser.add_argument("--version", action="version", version=f"crestline {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    run = commands.add_parser(
        "run",
        help="run the workflow, and write results/report.html",
        description="Run the workflow on all cores. Flags are passed on to Snakemake: "
        "-n for a dry run, --verbose for its own output, --cores 2, --directory DIR and so on.",
    )
    run.add_argument(
        "config", nargs="?", help="the config; by default config.yaml, or else the papers' studies"
    )

    init = commands.add_parser("init", help="write a config for your files")
    init.add_argument("files", nargs="*", metavar="FILE", help="wave records, for a campaign")
    init.add_argument("-o", "--output", default="config.yaml", help="default: %(default)s")
    init.add_argument("--title", help="the title of the report")

    study = commands.add_parser("study", help="write a paper's case as a config to edit")
    study.add_argument("name", metavar="NAME", help="wen2017, yang, ni, wang or wei2025")
    study.add_argument("-o", "--output", help="default: NAME.yaml")

    inspect = commands.add_parser("inspect", help="show what the reader finds in a file")
    inspect.add_argument("files", nargs="+", metavar="FILE")
    for command in (init, inspect):
        command.add_argument(
            "--set",
            action="append",
            default=[],
            metavar="KEY=VALUE",
            help="a campaign's key, as in the config: --set unit=cm --set 'band_hz=[0.2, 5]'",
        )
    inspect.add_argument(
        "--records", type=int, default=10, metavar="N", help="records to list; default: %(default)s"
    )
    return parser
