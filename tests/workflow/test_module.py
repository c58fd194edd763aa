"""Another workflow imports ours, as docs/python.md shows."""

import json
import re

import pytest

from crestline import open_result
from crestline._workflow.work import plan_work
from crestline.config.upstream import files_may_come
from crestline.errors import SettingError
from harness import BIN, ROOT, command
from seas import clock, sea, write_csv

pytestmark = pytest.mark.slow

SNAKEFILE = re.search(r"```snakemake\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)[1]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "data").mkdir()
    write_csv(tmp_path / "data/buoy.csv", clock(7200), sea(7200))
    return tmp_path


def test_a_rule_of_the_users_takes_our_results_and_stays_the_default(folder):
    upstream = 'rule export:\n  output: "made/buoy.csv"\n  shell: "cp data/buoy.csv {output}"\n'
    (folder / "Snakefile").write_text(f"{SNAKEFILE.replace('data/*', 'made/buoy')}\n{upstream}")
    command(BIN / "snakemake", "--cores", "2", cwd=folder)
    assert (folder / "made/buoy.csv").exists()
    records = open_result(folder / "results/campaigns/buoy/records.nc")
    assert float((folder / "highest.txt").read_text()) == records.hm0.max()
    assert records.hm0.max() == pytest.approx(2, rel=0.1)
    assert "estimate_spectra" in json.loads(records.parameters)
    assert not (folder / "results/report.html").exists()

    command(BIN / "snakemake", "--cores", "2", "crestline_all", cwd=folder)
    assert "Welch" in (folder / "results/report.html").read_text()


def test_only_a_module_waits_for_a_file_and_never_for_a_pattern():
    config = {
        "campaigns": {"buoy": {"files": "made/buoy.csv"}},
        "sea_states": {"s": {"spectrum": "table", "file": "a", "frequency_unit": "hz", "depth": 9}},
        "wave_currents": {
            "w": {
                "height": 1,
                "period": 6,
                "depth": 9,
                "current": {"profile": "table", "file": "b"},
            }
        },
    }
    for section, entries in config.items():
        with pytest.raises(SettingError, match="no file"):
            plan_work({section: entries})
    with files_may_come(True):
        assert plan_work(config).files == {"buoy": ["made/buoy.csv"]}
        with pytest.raises(SettingError, match="matches no file"):
            plan_work({"campaigns": {"buoy": {"files": "made/*.csv"}}})


def test_a_prefix_is_refused(folder):
    (folder / "Snakefile").write_text(
        SNAKEFILE.replace("    config:", '    prefix: "x"\n    config:')
    )
    assert "takes no prefix" in command(BIN / "snakemake", "-n", cwd=folder, succeeds=False)
