"""The examples on real records, run as they stand."""

import pytest

from crestline import open_result
from crestline._workflow.work import plan_work
from crestline.config.file import read_config_file
from harness import BIN, ROOT, check_cf, command

pytestmark = pytest.mark.slow


def beside_the_data(tmp_path, field_data):
    """A working directory from which the examples' relative paths reach the records."""
    (tmp_path / "shared").mkdir()
    (tmp_path / "shared/data").symlink_to(field_data)
    (tmp_path / "work").mkdir()
    return tmp_path / "work"


@pytest.mark.parametrize("example", sorted(ROOT.glob("examples/*.yaml")), ids=lambda p: p.stem)
def test_every_example_is_a_valid_config(example, tmp_path, field_data, monkeypatch):
    monkeypatch.chdir(beside_the_data(tmp_path, field_data))
    (tmp_path / "work/examples").symlink_to(ROOT / "examples")
    given = read_config_file(example)
    assert set(given.get("campaigns", [])) <= set(plan_work(given).files)


# Other tests run the first five and look at their numbers; the rest need a network or hours.
NOT_RUN_HERE = {"field_records", "pile_design", "design_heights", "flume_smoke", "flume_paper"}
NOT_RUN_HERE |= {"cdip_archive", "flume_reduced", "flume_sweep"}


@pytest.mark.parametrize(
    "example",
    [path for path in sorted(ROOT.glob("examples/*.yaml")) if path.stem not in NOT_RUN_HERE],
    ids=lambda path: path.stem,
)
def test_every_other_example_runs_to_a_report_of_all_its_entries(example, tmp_path, field_data):
    work = beside_the_data(tmp_path, field_data)
    (work / "examples").symlink_to(ROOT / "examples")
    command(BIN / "crestline", "run", example, cwd=work)
    answers = (work / "results/report/answers.csv").read_text()
    for section, entries in read_config_file(example).items():
        assert section == "sea_states" or all(name in answers for name in entries)


def test_real_records_go_through_both_chains(tmp_path, field_data):
    work = beside_the_data(tmp_path, field_data)
    command(BIN / "crestline", "run", ROOT / "examples/field_records.yaml", cwd=work)
    results = work / "results"
    for name, expected in {"jsce": (211, 4.330, 2.586), "wafo": (535, 2.930, 1.771)}.items():
        records = open_result(results / "campaigns" / name / "records.nc")
        found = [records[key].item() for key in ("n_waves", "hmax", "h13")]
        assert found == pytest.approx(expected, abs=6e-4)
    sea = open_result(results / "sea_states/jsce/spectrum.nc")
    assert sea.hm0 == pytest.approx(open_result(results / "campaigns/jsce/records.nc").hm0.item())

    clallam = open_result(results / "campaigns/clallam/records.nc")
    assert clallam.sizes["time"] == 50
    assert clallam.hmax.where(clallam.qc_flag <= 3).max() < 1.1
    assert "too few usable records" in (results / "report.html").read_text()
    check_cf(*results.glob("campaigns/clallam/*.nc"), *results.glob("[ls]*/*/*.nc"))


def test_provided_spectra_go_through_the_rules(tmp_path, field_data):
    (tmp_path / "config.yaml").write_text(f"campaigns: {{ndbc: {{files: '{field_data}/ndbc'}}}}")
    command(BIN / "crestline", "run", cwd=tmp_path)
    folder = tmp_path / "results/campaigns/ndbc"
    records, spectra = open_result(folder / "records.nc"), open_result(folder / "spectra.nc")
    # The two buoys have different frequencies, so one's spectra have been moved to the other's.
    hm0 = 4 * (spectra.efth * spectra.bandwidth).sum("freq", min_count=1) ** 0.5
    assert hm0.values == pytest.approx(records.hm0.values, rel=1e-5, nan_ok=True)
    assert "no measured Hmax" in open_result(folder / "hmax.nc").notes
    check_cf(*folder.glob("*.nc"), *folder.glob("shards/2019/*.nc"))
