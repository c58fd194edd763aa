"""Running the real workflow in a scratch folder, and checking what it writes."""

import os
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import yaml

ROOT = Path(__file__).parent.parent
BIN = Path(sys.executable).parent


class Printed(str):
    """A program's output, with the logs that Snakemake wrote meanwhile."""

    logs = ()


def command(*arguments, cwd, succeeds=True, env=None):
    """What a program printed. It must end as expected, and never with a traceback."""
    logs = Path(cwd, ".snakemake/log")
    earlier = set(logs.glob("*.log"))
    done = subprocess.run(
        list(map(str, arguments)),
        cwd=cwd,
        env=os.environ | (env or {}),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=900,
    )
    assert (done.returncode == 0) == succeeds, done.stdout[-6000:]
    assert "Traceback" not in done.stdout, done.stdout[-6000:]
    printed = Printed(done.stdout)
    printed.logs = sorted(set(logs.glob("*.log")) - earlier)
    return printed


def run(folder, config, *flags, succeeds=True):
    """`crestline run` in `folder`, on a config that is a mapping or YAML text."""
    text = config if isinstance(config, str) else yaml.safe_dump(config, sort_keys=False)
    (folder / "config.yaml").write_text(text, encoding="utf-8")
    return command(BIN / "crestline", "run", *flags, cwd=folder, succeeds=succeeds)


def jobs_run(output):
    """How many jobs of each rule a run finished, by Snakemake's log of it."""
    assert output.logs, "the run left no log"
    log = output.logs[-1].read_text()
    assert "Finished jobid" in log or "Nothing to be done" in log, log
    return Counter(re.findall(r"Finished jobid: \d+ \(Rule: (\w+)\)", log)) - Counter(["all"])


def check_cf(*paths):
    """The IOOS compliance checker, at its strictest, has nothing to say about these files."""
    assert paths
    checker = BIN / "compliance-checker"
    command(checker, "--test=cf:1.8", "--criteria=strict", *paths, cwd=ROOT)
