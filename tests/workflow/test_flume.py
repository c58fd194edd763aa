"""The flume through the real rules, with and without OpenFOAM."""

import os
import re
import shutil
import zipfile

import numpy as np
import pytest
import yaml
from scipy import signal

from crestline import open_result
from crestline._workflow.work import plan_work
from crestline.config.file import read_config_file
from flumes import needs_openfoam
from harness import BIN, ROOT, check_cf, command, jobs_run, run

pytestmark = pytest.mark.slow

SMOKE = yaml.safe_load((ROOT / "examples/flume_smoke.yaml").read_text())


@pytest.fixture
def no_openfoam(monkeypatch):
    folders = os.environ["PATH"].split(os.pathsep)
    kept = [folder for folder in folders if not shutil.which("interFoam", path=folder)]
    if not shutil.which("bash", path=os.pathsep.join(kept)):
        pytest.skip("OpenFOAM is among the system's own programs")
    monkeypatch.setenv("PATH", os.pathsep.join(kept))


@needs_openfoam
def test_the_smoke_case_goes_from_its_config_to_a_plot_of_coherence(tmp_path):
    (folder := tmp_path / "my flume").mkdir()
    run(folder, SMOKE, "--cores", "1")
    results = folder / "results"
    series = open_result(results / "flumes/smoke/series.nc")
    assert series.wind_speed.shape == (640, 3)
    assert "simulated" in series.title
    assert 0.8 < series.height_ratio < 1.05
    assert series.wind_mean_ratio.values == pytest.approx(1, abs=0.05)
    lowest = open_result(results / "coherences/smoke/coherence.nc").isel(probe=0)
    peak = lowest.isel(bin=int(lowest.elevation_density.argmax("bin")))
    assert peak.omega == pytest.approx(0.8, abs=0.15)
    pair = series.elevation.values, series.wind_speed.values[:, 0]
    square = signal.coherence(*pair, window=np.hamming(256))[1]
    assert lowest.coherence.values[:10] ** 2 == pytest.approx(square[1:11])
    assert peak.coherence_eq17 > 0
    assert (results / "coherences/smoke/figures/coherence_1.png").stat().st_size > 10_000
    assert "Hm0 at the gauge is" in (results / "report.html").read_text()
    check_cf(*results.glob("flumes/*/*.nc"), *results.glob("coherences/*/*.nc"))

    # tests/release cannot pin these names without OpenFOAM, so the stored result stands for them.
    with zipfile.ZipFile(ROOT / "tests/release/format_1.zip") as archive:
        stored = archive.extract("results/flumes/smoke/series.nc", results.parent / "stored")
    for name, variable in open_result(stored).variables.items():
        assert series[name].dims == variable.dims
        assert series[name].attrs.get("units") == variable.attrs.get("units")

    # As after a change to the library: every rule runs again, but the solver does not.
    target = "results/flumes/smoke/probes.npz"
    again = run(folder, SMOKE, target, "--cores", "1", "--forcerun", "build_flume")
    assert jobs_run(again)["solve_flume"] == 1
    assert len(list(results.glob("flumes/smoke/solver/*/attempt-*"))) == 1


def test_without_openfoam_the_message_says_how_to_get_it(tmp_path, no_openfoam):
    config = {"flumes": {"a": {"size": "smoke", "height": 1, "period": 8}}}
    last = run(tmp_path, config, succeeds=False).splitlines()[-1]
    assert "flumes.a: a flume needs OpenFOAM" in last
    assert "--sdm conda" in last


def test_the_papers_flumes_pass_a_dry_run_without_openfoam(tmp_path, no_openfoam):
    example = ROOT / "examples/flume_paper.yaml"
    output = command(BIN / "crestline", "run", example, "-n", "--cores", "16", cwd=tmp_path)
    # Three meshes, the waves and the wind alone, and 13 of both.
    assert re.search(r"^solve_flume +18$", output, re.MULTILINE)
    assert re.search(r"rule check_claims:\n +input: .*flumes/base/series.nc", output)
    assert not list(tmp_path.glob("results/flumes"))


def test_the_solvers_environment_has_the_pinned_versions():
    wanted = yaml.safe_load((ROOT / "envs/openfoam.yaml").read_text())["dependencies"][-1]["pip"]
    assert set(wanted) <= set((ROOT / "envs/requirements.txt").read_text().split())


def test_the_runs_that_explain_the_losses_are_a_valid_config():
    assert len(plan_work(read_config_file(ROOT / "docs/flume_losses.yaml")).config.flumes) == 2
