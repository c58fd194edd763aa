import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from crestline import linear, open_result
from crestline._cf import notes_of, warnings_of
from crestline._netcdf import write_result
from crestline.errors import SettingError
from crestline.loads import Member, morison_statistics
from crestline.second_order import convergence, cumulants, kinematics

YANG = linear.SeaState(spectrum=linear.ChinesePortCode(hs=3.2), depth=20, band_rad_s=(0.2, 3))


@pytest.fixture(scope="module")
def pipeline():
    return cumulants(kinematics(YANG, -10))


def test_bohai_pipeline_has_its_reference_forces(pipeline):
    result = morison_statistics(pipeline, Member(diameter=0.3556)).sel(z=-10)
    assert result.force.values.tolist() == ["inertia", "drag_linearised"]
    inertia = 1025 * 2 * np.pi * 0.3556**2 / 4 * 0.27664
    drag = 1025 * 0.3556 / 2 * (8 / np.pi) ** 0.5 * 0.42369**2
    assert result["std"].values == pytest.approx([inertia, drag], rel=1e-4)
    assert result.skewness.values == pytest.approx([0, -0.20897], abs=1e-4)
    assert result.excess_kurtosis.values == pytest.approx([0.07871, 0.06402], abs=1e-4)
    # The Gaussian force that is exceeded 1e-4 of the time.
    assert 3.8906 * np.hypot(*result["std"].values) == pytest.approx(299, abs=0.5)
    assert set(notes_of(pipeline)) < set(notes_of(result))
    assert not warnings_of(result)


@pytest.mark.parametrize(("key", "gone"), [("cd", "drag_linearised"), ("cm", "inertia")])
def test_a_zero_coefficient_removes_its_force_and_says_so(pipeline, key, gone):
    result = morison_statistics(pipeline, Member(diameter=1, **{key: 0}))
    whole = morison_statistics(pipeline, Member(diameter=1))
    assert result["std"].sel(force=gone) == 0
    assert result.skewness.sel(force=gone).isnull()
    assert result["std"].drop_sel(force=gone) == whole["std"].drop_sel(force=gone)
    assert f"{key} = 0" in notes_of(result)[-1]


def test_hertz_and_radians_give_the_same_forces():
    f = 0.04 * 1.1 ** np.arange(30)
    density = linear.PiersonMoskowitz(hs=2, tp=10).density(2 * np.pi * f)
    forces = [
        morison_statistics(
            cumulants(kinematics(linear.SeaState(spectrum=spectrum, depth=30), -5)),
            Member(diameter=1),
        )["std"].values
        for spectrum in (
            linear.PiersonMoskowitz(hs=2, tp=10),
            linear.TabulatedSpectrum.from_rad_s(2 * np.pi * f, density),
            linear.TabulatedSpectrum.from_hz(f, 2 * np.pi * density),
        )
    ]
    assert forces[1] == pytest.approx(forces[2], rel=1e-9)
    assert forces[1] == pytest.approx(forces[0], rel=0.015)


def test_a_member_that_diffracts_is_warned_of(pipeline):
    assert "not slender" in warnings_of(morison_statistics(pipeline, Member(diameter=40)))[0]


@pytest.mark.parametrize("keys", [{"diameter": 0}, {"cd": -1}, {"water_density": 1.025}])
def test_impossible_members_are_refused(keys):
    with pytest.raises(SettingError, match=f"^{next(iter(keys))}: "):
        Member(**{"diameter": 1} | keys)


def test_every_file_of_the_chain_passes_the_cf_checker(tmp_path):
    table = linear.TabulatedSpectrum.from_hz([0.05, 0.1, 0.3], [0, 4, 0])
    deep = linear.SeaState(spectrum=table, depth=np.inf)
    for name, dataset in [
        ("formula", linear.describe_sea_state(YANG)),
        ("table", linear.describe_sea_state(deep)),
        ("convergence", convergence(YANG, -10, [8, 16])),
        ("kinematics", kinematics(deep, [-5, 0, -9])),
    ]:
        write_result(dataset, tmp_path / f"{name}.nc")
    write_result(cumulants(open_result(tmp_path / "kinematics.nc")), tmp_path / "cumulants.nc")
    forces = morison_statistics(open_result(tmp_path / "cumulants.nc"), Member(diameter=1, cd=0))
    write_result(forces, tmp_path / "morison.nc")
    checker = Path(sys.executable).with_name("compliance-checker")
    command = [checker, "--test", "cf:1.8", "--criteria", "strict", *tmp_path.glob("*.nc")]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.stdout.count("All tests passed") == 6, done.stdout + done.stderr
