"""The manual's Python, configs and commands, run as they stand."""

import re
import shlex

import pytest
import yaml

from crestline._workflow.work import plan_work
from crestline.config.file import read_config_file
from harness import BIN, ROOT, command
from manual import PAGES, TUTORIALS, blocks, write_example_files

pytestmark = pytest.mark.slow

# What a page's configs may refer to without defining it.
GIVEN = {
    "campaigns": {name: {"files": "data/*.csv", "depth": 50} for name in ("buoy", "north_sea")},
    "sea_states": {"storm": {"spectrum": "jonswap", "hs": 5, "tp": 9, "depth": 30}},
}
# These take minutes or need a cluster, and so have tests of their own.
TESTED_ELSEWHERE = {
    r"make (run|test|docs)\b": ".ci/run",
    r"(\.venv/bin/python -m )?pip install": "tests/workflow/test_installs.py",
    r".*--profile slurm": "tests/cluster/test_slurm.py",
    r"crestline (init 'data/\*.csv' --title |run +#)": "tests/workflow/test_tutorials.py",
    r".*--sdm conda": "tests/workflow/test_installs.py",
}


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language) and page.parent != TUTORIALS]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A working directory with the files that the manual speaks of."""
    write_example_files(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pages_with("python")
def test_the_python_runs(page, folder):
    names = {}
    for block in blocks(page, "python"):
        exec(block, names)
    assert len(names) > 1


@pages_with("yaml")
def test_the_configs_are_valid(page, folder):
    config = {}
    for block in blocks(page, "yaml"):
        if "cluster-generic" in block:
            assert "{resources.mem_mb}" in yaml.safe_load(block)["cluster-generic-submit-cmd"]
            continue
        (folder / "config.yaml").write_text(block)
        if block.startswith(" "):  # It goes on with the last entry of the block before.
            *_, last_entry = [*config.values()][-1].values()
            last_entry |= read_config_file(folder / "config.yaml")
        else:
            config = read_config_file(folder / "config.yaml")
        plan_work(config | {key: own | config.get(key, {}) for key, own in GIVEN.items()})


@pages_with("sh")
def test_the_commands_run(page, folder):
    path = {"PATH": f"{BIN}:/usr/bin:/bin"}
    for line in "".join(blocks(page, "sh")).splitlines():
        words = shlex.split(line, comments=True)
        if not words or any(re.match(pattern, line) for pattern in TESTED_ELSEWHERE):
            continue
        if words[0] == "make":
            command(*words, "--dry-run", cwd=ROOT)
        elif any(word.startswith("examples/") for word in words):
            # tests/workflow/test_examples.py runs them.
            command("sh", "-c", shlex.join([*words, "-n"]), cwd=folder, env=path)
        else:
            command("sh", "-c", line, cwd=folder, env=path)
            assert words[:2] != ["crestline", "run"] or (folder / "results/report.html").exists()
