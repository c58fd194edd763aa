"""The installed wheel on a real Slurm, which .ci/slurm starts and stops."""

import os
import re
import shlex
from pathlib import Path

import pytest
import yaml

from crestline import open_result
from faults import assert_same_results, kill_group, started, wait_for
from harness import ROOT, command, run
from manual import TUTORIALS, blocks
from seas import clock, sea, write_csv

pytestmark = pytest.mark.skipif(
    not os.environ.get("CRESTLINE_TEST_SLURM"), reason="needs Slurm and root; run .ci/slurm"
)

CRESTLINE = Path(os.environ.get("CRESTLINE_TEST_SLURM", ""), "crestline")
# This Slurm has no accounting, and nobody else to be polite to.
SLURM = (
    *("--profile", "slurm", "--slurm-no-account", "--slurm-status-command", "squeue"),
    *("--slurm-init-seconds-before-status-checks", 1, "--seconds-between-status-checks", 1),
)
PILE = "results/loads/a/pile.nc"
DOCS = ROOT / "docs/clusters.md"
TUTORIAL = TUTORIALS / "cluster.md"


def load(diameter=1, **keys):
    return {
        "sea_states": {"sea": {"spectrum": "jonswap", "hs": 3, "tp": 8, "depth": 30}},
        "loads": {"a": {"sea_state": "sea", "diameter": diameter, "sample_blocks": 512} | keys},
    }


def write_config(folder, config):
    folder.mkdir(exist_ok=True)
    (folder / "config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))


def slurm(*arguments):
    return command(*arguments, cwd=ROOT)


def queue(folder, states="all"):
    """The id, MB, minutes and comment of each job that was submitted from this folder."""
    listed = slurm("squeue", "-h", f"--states={states}", "--sort=i", "--format=%Z|%i|%m|%l|%k")
    rows = [line.split("|") for line in listed.splitlines()]
    return [row[1:] for row in rows if row[0] == str(folder)]


@pytest.fixture
def held_queue():
    """Jobs stay queued until the function that is yielded is called."""

    def release():
        slurm("scontrol", "update", "PartitionName=test", "State=UP")

    slurm("scontrol", "update", "PartitionName=test", "State=DOWN")
    yield release
    release()


def test_results_equal_the_local_ones_though_config_and_files_change_in_the_queue(
    tmp_path, held_queue
):
    (data := tmp_path / "data").mkdir()
    # An hour on either side of the new year, and so two shards.
    write_csv(data / "a.csv", clock(14400, start=-3600), sea(14400))
    # The tutorial's own config and command.
    config = yaml.safe_load(blocks(TUTORIAL, "yaml")[0].replace("data/", f"{data}/"))
    words = shlex.split(blocks(TUTORIAL, "sh")[-1])
    targets = words[2:-2]
    assert words == ["crestline", "run", *targets, *SLURM[:2]]
    (local := tmp_path / "local").mkdir()
    run(local, config, *targets)

    write_config(folder := tmp_path / "on the cluster", config)
    with started(CRESTLINE, "run", *targets, *SLURM, cwd=folder) as process:
        wait_for(lambda: len(queue(folder)) == 2, process, pause=0.2)
        config["loads"]["brace"] |= {"diameter": 2, "z": [-9]}
        write_config(folder, config)
        write_csv(data / "b.csv", clock(3600, start=7200), sea(3600, seed=1))
        held_queue()
        assert process.wait(600) == 0, (folder / "printed.txt").read_text()

    assert_same_results(folder, local)
    assert len(list(folder.glob("results/campaigns/buoy/shards/*"))) == 2
    comments = [comment for *_, comment in queue(folder)]
    assert not any("define_spectrum" in comment for comment in comments)
    assert sum("levels" in comment for comment in comments) == 1
    log = (folder / "results/logs/loads/brace/morison.log").read_text()
    assert str(CRESTLINE.parents[1]) in log


def test_a_retry_asks_for_twice_as_much_and_a_killed_runs_jobs_are_cancelled(tmp_path, held_queue):
    write_config(tmp_path, load(pile={}))
    stranger = slurm("sbatch", "--parsable", "--hold", "--output=/dev/null", "--wrap=true").strip()
    with started(CRESTLINE, "run", PILE, *SLURM, cwd=tmp_path) as process:
        ((number, *_),) = wait_for(lambda: queue(tmp_path), process, pause=0.2)
        held_queue()
        wait_for(lambda: queue(tmp_path, "running"), process, pause=0.05)
        slurm("scontrol", "update", "PartitionName=test", "State=DOWN")
        # As the kernel ends a job that takes too much memory.
        slurm("scancel", "--batch", "--signal=KILL", number)
        wait_for(lambda: len(queue(tmp_path)) == 2, process, pause=0.2)
        kill_group(process)

    first, second = queue(tmp_path)
    assert [megabytes(second[1]), minutes(second[2])] == [
        2 * megabytes(first[1]),
        2 * minutes(first[2]),
    ]
    assert queue(tmp_path, "pending") == [second]

    # The user's own copy of the profile comes before the packaged one.
    (copy := tmp_path / "profiles/slurm").mkdir(parents=True)
    (copy / "config.yaml").write_text("executor: local\n")
    write_config(tmp_path, load(diameter=2, pile={}))
    command(CRESTLINE, "run", PILE, "--profile", "slurm", cwd=tmp_path)
    assert second in queue(tmp_path, "cancelled")
    assert len(queue(tmp_path)) == 2
    assert slurm("squeue", "-h", "--format=%T", f"--jobs={stranger}").strip() == "PENDING"
    assert open_result(tmp_path / PILE)["diameter"] == 2


def test_the_generic_executor_runs_the_manuals_profile(tmp_path, held_queue):
    """The profile for PBS, with sbatch for qsub; and like qsub, it passes on no environment."""
    (text,) = re.findall(r"```yaml\n(# profiles/pbs.*?)```", DOCS.read_text(), re.DOTALL)
    profile = yaml.safe_load(text) | {
        "cluster-generic-submit-cmd": "sbatch --parsable --export=NONE --output=/dev/null "
        "--cpus-per-task={threads} --mem={resources.mem_mb} "
        "--time=0:$(({resources.runtime} * 60))",
        "cluster-generic-cancel-cmd": "scancel",
        "seconds-between-status-checks": 1,
    }
    write_config(tmp_path, load(pile={}))
    (tmp_path / "profiles").mkdir()
    write_config(tmp_path / "profiles/pbs", profile)
    with started(CRESTLINE, "run", PILE, "--profile", "pbs", cwd=tmp_path) as process:
        wait_for(lambda: queue(tmp_path), process, pause=0.2)
        write_config(tmp_path, load(diameter=2, pile={}))
        held_queue()
        assert process.wait(600) == 0, (tmp_path / "printed.txt").read_text()
    assert open_result(tmp_path / PILE)["diameter"] == 1


def megabytes(text):
    return float(text[:-1]) * {"M": 1, "G": 1024}[text[-1]]


def minutes(text):
    return sum(int(part) * 60**n for n, part in enumerate(reversed(text.split(":")))) / 60
