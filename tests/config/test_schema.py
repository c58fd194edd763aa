"""The JSON Schema takes what the config takes, and marks what an editor should."""

import json
import pickle
import re
import runpy

import pytest
import yaml
from jsonschema import Draft202012Validator

from crestline._workflow.work import plan_work
from crestline.config.file import parse_value, read_config_file
from crestline.config.keys import as_config
from crestline.current.profiles import PROFILES
from crestline.linear.spectra import SPECTRA
from harness import ROOT

SCHEMA = json.loads((ROOT / "config.schema.json").read_text(encoding="utf-8"))
FILES = [ROOT / "config.yaml", *sorted(ROOT.glob("examples/*.yaml")), *ROOT.glob("docs/*.yaml")]


def problems(config):
    return [error.message for error in Draft202012Validator(SCHEMA).iter_errors(config)]


def test_the_schema_is_todays():
    writer = runpy.run_path(str(ROOT / "docs/write_config_page.py"))
    assert json.loads(writer["schema"]()) == SCHEMA, "run docs/write_config_page.py"
    Draft202012Validator.check_schema(SCHEMA)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_the_examples_are_valid(path):
    assert problems(read_config_file(path)) == []


def test_the_manuals_configs_are_valid():
    text = "".join(
        page.read_text() for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
    )
    blocks = [
        x for x in re.findall(r"(?ms)^```yaml\n(.*?)^```", text) if "cluster-generic" not in x
    ]
    assert len(blocks) > 10
    config = {}
    for block in blocks:
        if block.startswith(" "):  # It goes on with the last entry of the block before.
            *_, last_entry = [*config.values()][-1].values()
            last_entry |= parse_value(block)
        else:
            config = parse_value(block)
        assert problems(config) == []


def test_a_config_with_its_defaults_spelled_out_is_valid():
    config = plan_work(read_config_file(ROOT / "docs/every_output.yaml")).config
    assert problems(as_config(config)) == problems(as_config(plan_work({}).config)) == []
    assert pickle.loads(pickle.dumps(config)) == config


@pytest.mark.parametrize(
    "text",
    [
        "studies: yang",
        "campaigns: {a: {files: a.csv, depth: , start: '2021-01-01T06:00'}}",
        "sea_states: {a: {spectrum: jonswap, hs: [4, 5], tp: 9, depth: .inf}}",
        "sea_states: {a: {campaign: b, return_period: 100, gamma: 2}}",
        "loads: {a: {sea_state: b, z: -5, diameter: 1e0, pile: {marine_growth: {thickness: 0.1}}}}",
        "wave_currents: {a: {height: [1, 2], current: 1.5}}",
        "wave_currents: {a: {current: [0, {profile: table, file: a.csv}]}}",
    ],
)
def test_the_short_forms_are_valid(text):
    assert problems(yaml.safe_load(text)) == []


@pytest.mark.parametrize(
    "text",
    [
        "campaings: {}",
        "campaigns: {a: {files: a.csv, dept: 40}}",
        "campaigns: {a: {quality: {min_wave: 3}}}",
        "sea_states: {a: {spectrum: jonswap, hs: 4, Tp: 9}}",
        "sea_states: {a: {spectrum: jonswop, hs: 4, tp: 9}}",
        "sea_states: {a: {spectrum: pierson_moskowitz, hs: 4, tp: 9, gamma: 2}}",
        "sea_states: {a: {spectrum: jonswap, hs: 4 m, tp: 9}}",
        "loads: {a: {diameter: 1}}",
        "loads: {a: {sea_state: b, member: {diameter: 1}}}",
        "wave_currents: {a: {current: {profile: linear, surfce: 1}}}",
        "wave_currents: {a: {current: {profile: linear, surface: 1, exponent: 0.1}}}",
    ],
)
def test_a_misspelt_or_misplaced_key_is_marked(text):
    assert problems(yaml.safe_load(text))


def test_every_spectrum_and_profile_is_there_and_every_key_says_what_it_means():
    forms = [form["properties"] for form in [SCHEMA, *SCHEMA["$defs"].values()]]
    assert all(key["description"] for keys in forms for key in keys.values())
    for key, names in (("spectrum", SPECTRA), ("profile", PROFILES)):
        assert {keys[key].get("const") for keys in forms if key in keys} >= set(names)
