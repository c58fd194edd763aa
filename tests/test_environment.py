import tomllib

import yaml
from packaging.requirements import Requirement

from harness import ROOT


def pins(name):
    lines = (ROOT / "envs" / name).read_text().splitlines()
    on_311 = [
        r
        for r in map(Requirement, lines)
        if not r.marker or r.marker.evaluate({"python_full_version": "3.11.9"})
    ]
    return {r.name: str(r.specifier) for r in on_311}


def test_the_conda_environment_pins_every_library_that_jobs_need_as_the_requirements_do():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needed = {Requirement(line).name for line in project["dependencies"]}
    needed -= {"snakemake", "snakemake-interface-logger-plugins", "rich"}
    conda = yaml.safe_load((ROOT / "envs/crestline.yaml").read_text())["dependencies"][-1]["pip"]
    assert sorted(conda) == sorted(name + pins("requirements.txt")[name] for name in needed)


def test_the_tests_run_on_the_versions_that_users_get():
    assert pins("requirements.txt").items() <= pins("requirements-dev.txt").items()
