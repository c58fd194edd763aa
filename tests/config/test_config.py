import codecs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crestline import CrestlineError
from crestline._workflow.sources import resolve_files
from crestline._workflow.work import FullConfig, plan_work
from crestline.config.build import build
from crestline.config.file import read_config_file
from crestline.config.keys import as_config
from crestline.loads import Member

GOOD = """
campaigns:
  buoy: {files: a.csv, depth: 40, band_hz: [0.04, 0.5],
         start: 2021-01-01T06:00, quality: {min_waves: 30}}
sea_states:
  storm: {spectrum: jonswap, hs: 8, tp: 12, depth: 70}
  worst: {campaign: buoy, record: highest}
loads:
  brace: {sea_state: storm, diameter: 1.0, z: [-5, -10]}
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text("1\n")
    (tmp_path / "empty.csv").touch()
    return tmp_path


def read(folder, data):
    (folder / "c.yaml").write_bytes(data if isinstance(data, bytes) else data.encode())
    return plan_work(read_config_file(folder / "c.yaml"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("campaigns:", "campaings:", "campaings: unknown key. Did you mean 'campaigns'?"),
        (
            "depth: 40",
            "dept: 40",
            "campaigns.buoy.dept: unknown key (set to 40). Did you mean 'depth'?",
        ),
        ("min_waves", "min_wave", "campaigns.buoy.quality.min_wave: unknown key"),
        ("tp: 12", "Tp: 12", "sea_states.storm.Tp: unknown key (set to 12). Did you mean 'tp'?"),
        ("spectrum:", "spectrun:", "Did you mean 'spectrum'?"),
        (
            "jonswap",
            "jonswop",
            "sea_states.storm.spectrum: 'jonswop' is unknown. Did you mean 'jonswap'?",
        ),
        ("sea_state: storm", "sea_state: strom", "loads.brace.sea_state: 'strom' is unknown"),
        ("campaign: buoy", "campaign: bouy", "sea_states.worst.campaign: 'bouy' is unknown"),
        ("-10]", "-71]", "loads.brace.z: -71 m is below the bed"),
        ("-10]", "2]", "loads.brace.z: 2 m is above still water"),
        ("hs: 8", "hs: -8", "sea_states.storm.hs: -8.0 is impossible"),
        ("hs: 8", "hs: .nan", "sea_states.storm.hs: nan is impossible"),
        ("hs: 8", "hs: yes", "sea_states.storm.hs: is true"),
        ("hs: 8", "hs: 8 m", "sea_states.storm.hs: '8 m' should be a valid number"),
        ("hs: 8", "hs: '8,5'", "with a decimal point"),
        ("hs: 8, ", "", "sea_states.storm.hs: is missing"),
        (", depth: 70", "", "sea_states.storm.depth: is missing"),
        (" depth: 40,", "", "sea_states.worst.depth: is missing"),
        ("[0.04, 0.5]", "[0.5, 0.04]", "campaigns.buoy.band_hz: [0.5, 0.04] is impossible"),
        ("[0.04, 0.5]", "0.5", "campaigns.buoy.band_hz: 0.5 should be a list of 2"),
        ("2021-01-01T06:00", "2021", "campaigns.buoy.start: 2021 is no date"),
        ("2021-01-01T06:00", "2021-13-01", "campaigns.buoy.start: '2021-13-01' should be"),
        ("a.csv", "data/*.csv", "campaigns.buoy.files: 'data/*.csv' matches no file"),
        ("a.csv", "[a.csv, b.csv]", "'b.csv' matches no file"),
        ("a.csv", "empty.csv", "campaigns.buoy.files: empty.csv is empty"),
        ("brace:", "../brace:", "loads.../brace: cannot name a folder"),
        ("  worst:", "  storm:", "line 7: the key 'storm' is given twice"),
        ("  worst:", "\tworst:", "line 7"),
        (
            "loads:",
            "studies: [wen2071]\nloads:",
            "studies: 'wen2071' is unknown. Did you mean 'wen2017'?",
        ),
        (
            "loads:\n  brace",
            "studies: yang\nloads:\n  yang",
            "loads.yang.sea_state: differs from the case of the study yang",
        ),
    ],
)
def test_a_mistake_is_named_with_its_key_and_mend(folder, old, new, message):
    assert old in GOOD
    with pytest.raises(CrestlineError) as error:
        read(folder, GOOD.replace(old, new, 1))
    assert message in str(error.value)


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace(" ", "\u00a0"),
        lambda text: text.replace("hs: 8", "hs: '8'").replace("70", "7e1").replace("40", "040"),
        lambda text: text.replace("T06:00", " 06:00:00"),
    ],
)
def test_a_resaved_config_means_the_same(folder, resave):
    assert read(folder, resave(GOOD)) == read(folder, GOOD)


def test_a_config_replaces_the_default_work(folder):
    assert read(folder, GOOD).config.studies == ()
    assert {"wen2017", "yang"} <= set(plan_work({"shard_samples": 1e6}).config.studies)


def test_a_campaign_named_wen2017_replaces_the_simulated_one():
    own = plan_work({"studies": ["wen2017"], "campaigns": {"wen2017": {"files": "a.csv"}}})
    assert own.config.campaigns["wen2017"].simulate is None
    assert plan_work({"studies": ["wen2017"]}).config.campaigns["wen2017"].simulate


def test_a_config_with_its_defaults_spelled_out_is_the_same_config(folder):
    config = read(folder, GOOD).config
    assert build(FullConfig, as_config(config)) == config


_ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
    max_leaves=4,
)


@pytest.mark.parametrize("section", ["campaigns.buoy", "sea_states.storm", "loads.brace"])
@given(st.data())
@pytest.mark.slow
def test_any_value_for_any_key_is_taken_or_gets_our_own_error(folder, section, data):
    config = as_config(read(folder, GOOD).config)
    kind, name = section.split(".")
    for key in list(config[kind][name]):
        changed = config | {
            kind: config[kind] | {name: config[kind][name] | {key: data.draw(_ANYTHING)}}
        }
        try:
            assert plan_work(changed).config.campaigns
        except CrestlineError as error:
            assert str(error).startswith(tuple(config))


def test_files_may_be_a_folder_or_hold_brackets_and_results_are_never_inputs(folder):
    for name in ("in [1]/deep/b[2].csv", "in [1]/.hidden", "results/campaigns/x/records.csv"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("1\n")
    assert resolve_files(["in [1]", "in [1]/deep/b[2].csv"]) == ["in [1]/deep/b[2].csv"]
    assert resolve_files(["**/*.csv"]) == ["a.csv", "empty.csv", "in [1]/deep/b[2].csv"]


def test_a_load_lasts_as_long_as_its_sea_state_unless_it_says_otherwise(folder):
    longer = GOOD.replace("tp: 12", "tp: 12, storm_hours: 6")
    assert read(folder, longer).config.loads["brace"].storm.storm_hours == 6
    own = longer.replace("diameter", "storm_hours: 1, diameter")
    assert read(folder, own).config.loads["brace"].storm.storm_hours == 1


def test_a_load_has_a_member_only_with_a_diameter_and_keeps_its_other_keys(folder):
    assert read(folder, GOOD).config.loads["brace"].member == Member(diameter=1)
    roll = "{metacentric_height: 1, radius_of_gyration: 4, damping_ratio: 0.05}"
    ship = GOOD.replace("diameter: 1.0, z: [-5, -10]", f"cd: 0.7, response: {{roll: {roll}}}")
    load = read(folder, ship).config.loads["brace"]
    assert load.member is None
    assert (as_config(load)["cd"], as_config(load)["cm"]) == (0.7, 2)
    with pytest.raises(CrestlineError, match=r"loads\.brace\.cd: -0\.7 is out of range"):
        read(folder, ship.replace("0.7", "-0.7"))
