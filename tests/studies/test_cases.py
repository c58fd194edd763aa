"""A study's case as a config of the user's: as it was written, and edited."""

import pytest

from crestline._workflow.work import plan_work
from crestline.cli import main
from crestline.config.file import read_config_file
from crestline.errors import SettingError
from crestline.studies.catalogue import NAMES, changes_to, inputs_of


def exported(folder, name, old="", new=""):
    file = folder / "case.yaml"
    assert main(["study", name, "--output", str(file)]) == 0
    text = file.read_text()
    assert old in text
    file.write_text(text.replace(old, new))
    return plan_work(read_config_file(file)).config


@pytest.mark.parametrize("name", NAMES)
def test_an_exported_case_gives_every_job_the_studys_own_settings(tmp_path, name):
    config = exported(tmp_path, name)
    assert config == plan_work({"studies": [name]}).config
    assert changes_to(name, config) == []


@pytest.mark.parametrize(
    ("name", "old", "new", "changes"),
    [
        ("ni", "depth: 5.86", "depth: 9", ["sea_states.ni.depth"]),
        ("ni", "    cd: 0.0\n", "    cd: 0\n", []),
        ("yang", "cm: 2.0", "cm: 1.8", ["loads.yang.cm", "loads.yang_midpoint.cm"]),
        ("wang", "height: 13", "height: 9", ["wave_currents.wang.height"]),
        ("wei2025", "wind_speed: 12.8", "wind_speed: 20", ["wind_waves.wei2025.wind_speed"]),
        ("wen2017", "seed: 2017", "seed: 1", ["campaigns.wen2017.simulate"]),
    ],
)
def test_a_change_is_found_by_its_key(tmp_path, name, old, new, changes):
    assert changes_to(name, exported(tmp_path, name, old, new)) == changes


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("ni", "cd: 0.0", "cd: 1.0", "loads.ni.cd: differs from the case of the study ni"),
        ("yang", "hs: 3.2", "hs: [3, 4]", "sea_states.yang: is a set"),
        ("yang", "[-10.0]", "[-5, -10]", "loads.yang.z: the study yang draws one level"),
        ("wang", "surface: -1.5", "surface: 0.5", "wave_currents.wang.current: the study wang"),
        ("wen2017", "# study_campaign", "study_campaign", "study_campaign: 'buoy' is unknown"),
        ("ni", "[ni]", "[ni]\nstudy_campaign: buoy", "study_campaign: serves only wen2017"),
    ],
)
def test_a_change_that_the_figures_cannot_follow_is_refused(tmp_path, name, old, new, message):
    with pytest.raises(SettingError, match=message):
        exported(tmp_path, name, old, new)


def test_wens_study_asks_for_single_waves_only_where_the_campaign_has_them():
    given = {"studies": ["wen2017"], "study_campaign": "a", "campaigns": {"a": {"files": __file__}}}
    config = plan_work(given).config
    assert list(config.campaigns) == ["a"]
    assert inputs_of("wen2017", config, lambda _: True)["waves"] == "campaigns/a/waves.nc"
    assert list(inputs_of("wen2017", config, lambda _: False)) == ["records", "contest"]


def test_a_file_that_exists_is_left_as_it_is(tmp_path, capsys):
    (file := tmp_path / "mine.yaml").write_text("mine")
    assert main(["study", "ni", "--output", str(file)]) != 0
    assert file.read_text() == "mine"
    assert "name another file with --output" in capsys.readouterr().err
