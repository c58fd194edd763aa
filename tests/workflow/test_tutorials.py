"""The tutorials, run from their own text. That of the cluster is in tests/cluster."""

import pytest
import yaml

from crestline import open_result
from crestline.climate import Climate, WeatherWindows, wave_climate
from harness import ROOT, check_cf
from manual import TUTORIALS, blocks, follow

pytestmark = pytest.mark.slow


def config_of(folder):
    return yaml.safe_load((folder / "config.yaml").read_text())


def example(name, files, as_in_tutorial):
    text = (ROOT / "examples" / name).read_text()
    return yaml.safe_load(text.replace(f"../shared/data/{files}", as_in_tutorial))


def test_no_tutorial_is_left_out():
    names = {page.stem for page in TUTORIALS.glob("*.md")}
    assert names == {
        *[
            "design",
            "buoy",
            "direction",
            "archive",
            "metocean",
            "pile",
            "jacket",
            "paper",
            "cluster",
        ]
    }


def test_a_buoys_files_give_a_titled_report_with_the_readmes_commands(tmp_path):
    follow("buoy.md", tmp_path)
    assert "<title>Simulated buoy" in (tmp_path / "results/report.html").read_text()
    tutorial = "".join(blocks(TUTORIALS / "buoy.md", "sh"))
    for line in blocks(ROOT / "README.md", "sh")[0].splitlines():
        assert line.partition("#")[0].partition('"')[0].strip() in tutorial


def test_a_spotters_card_gives_a_polar_spectrum(tmp_path, field_data):
    (tmp_path / "card").mkdir()
    for name in ("0026_FLT.CSV", "0026_SPC.CSV"):
        (tmp_path / "card" / name).symlink_to(field_data / "spotter-clallam" / name)
    follow("direction.md", tmp_path)
    page = (tmp_path / "results/report.html").read_text()
    assert all(words in page for words in ("Beside the vendor", "estimated by MEM2", "true north"))


def test_an_archive_gives_the_examples_return_values_and_then_a_metocean_report(
    tmp_path, field_data
):
    (tmp_path / "archive").symlink_to(field_data / "nsw-hmax")
    follow("archive.md", tmp_path)
    assert config_of(tmp_path) == example("design_heights.yaml", "nsw-hmax", "archive")
    answers = (tmp_path / "results/report/answers.csv").read_text()
    assert all(name in answers for name in config_of(tmp_path)["campaigns"])

    # In the same folder, Sydney's records and return values are not made again.
    follow("metocean.md", tmp_path)
    folder = tmp_path / "results/campaigns/sydney"
    check_cf(*(folder / f"{name}.nc" for name in ("climate", "contours", "return_values")))
    assert "8.44 m, is little or no higher" in (tmp_path / "results/report.html").read_text()
    # These counts were made by separate code.
    climate = open_result(folder / "climate.nc")
    cells = [climate.scatter.sel(hs_bin=hs, tp_bin=tp) for hs, tp in ((1, 9), (3, 11), (6, 12))]
    assert cells == [7443, 947, 21]
    assert climate.sector_count[1:5].values.tolist() == [12_764, 34_470, 58_924, 58_309]
    assert climate.window_starts.values.tolist() == [175_251, 167_391]
    assert climate.window_good.values.diagonal().tolist() == [52_248, 56_007]
    assert "all,all,Tp,1,9,7443\n" in (folder / "scatter.csv").read_text()
    unbridged = Climate(windows=WeatherWindows(hs=(1.5,), hours=(24,), bridge_hours=0))
    climate = wave_climate(open_result(folder / "records.nc"), settings=unbridged)
    assert (climate.window_good.item(), climate.window_starts.item()) == (30_446, 109_906)


def test_a_buoys_files_give_the_examples_design_shear_and_moment(tmp_path, field_data):
    (tmp_path / "waverider").symlink_to(field_data / "datawell-raw")
    follow("pile.md", tmp_path)
    fuller = example("pile_design.yaml", "datawell-raw", "waverider")
    del fuller["loads"]["brace"], fuller["loads"]["leg"]["time_series"]
    assert config_of(tmp_path) == fuller

    results = tmp_path / "results"
    records = open_result(results / "campaigns/waverider/records.nc")
    history, pile = (open_result(results / f"loads/leg/{x}.nc") for x in ("history", "pile"))
    assert history.hm0.values == pytest.approx(records.hm0.values, rel=1e-5)
    assert (history.time.values == records.time.values).all()
    assert history.governing_label in pile.notes
    shear, moment = pile.maximum_mean.sel(model="nonlinear", tail="absolute").values
    assert 31.5 / 2 < moment / shear < 31.5
    check_cf(results / "sea_states/records/set.nc", results / "loads/leg/history.nc")


def test_a_table_of_members_gives_a_jackets_loads(tmp_path):
    follow("jacket.md", tmp_path)
    results = tmp_path / "results"
    check_cf(*results.glob("*/*/frame.nc"), results / "structures/jacket/structure.nc")
    assert "worst of 3 directions" in (results / "report/answers.csv").read_text()


def test_a_papers_case_gives_its_figures_and_verdicts(tmp_path):
    follow("paper.md", tmp_path)
    assert "not reproduced" in (tmp_path / "results/report.html").read_text()
