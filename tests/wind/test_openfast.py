"""OpenFAST 5's own drivers read the exports. conda-forge's package `openfast` has them."""

import re

import numpy as np
import pytest

from crestline.linear import Jonswap, SeaState
from crestline.wind import Synthesis, Wind, simulate_wind_waves, write_openfast
from harness import command
from openfast import SEA, lines_of, needs_openfast, numbers
from seas import codes

pytestmark = needs_openfast

DRIVER = """- - Echo=F - Gravity=9.81 WtrDens=1025 WtrDpth=30 MSL2SWL=0 -
SeaStateInputFile="sea.dat" OutRootName="sea" WrWvKinMod=0 NSteps=1200 TimeInterval=0.25 -
WaveElevVis=F END"""
INFLOW = """- - - Echo=F WindType=2 PropagationDir=0 VFlowAng=0 VelInterpCubic=F NWindVel=1
WindVxiList=0 WindVyiList=0 WindVziList=90 - HWindSpeed=0 RefHt=90 PLExp=0 -
FileName_Uni="wind.wnd" RefHt_Uni=90 RefLength=100 - FileName_BTS="x" - FileNameRoot="x"
TowerFile=F - FileName_u="x" FileName_v="x" FileName_w="x" nx=1 ny=1 nz=1 dx=1 dy=1 dz=1
RefHt_Hawc=90 - ScaleMethod=0 SFx=1 SFy=1 SFz=1 SigmaFx=1 SigmaFy=1 SigmaFz=1 - URef=1
WindProfile=0 PLExp_Hawc=0 Z0=0.01 XOffset=0 - SensorType=0 NumPulseGate=0 PulseSpacing=30 NumBeam=1
FocalDistanceX=0 FocalDistanceY=0 FocalDistanceZ=0 RotorApexOffsetPos=0,0,0 URefLid=1
MeasurementInterval=1 LidRadialVel=F ConsiderHubMotion=1 - SumPrint=F - "Wind1VelX" END"""


@pytest.fixture
def series(tmp_path):
    return exported(tmp_path, 300, 0.25)


def exported(tmp_path, duration, step):
    """The series, with the drivers' inputs set as the export's heading says."""
    sea, synthesis = (
        SeaState(spectrum=Jonswap(hs=5, tp=9), depth=30),
        Synthesis(duration=duration, time_step=step),
    )
    made = simulate_wind_waves(sea, Wind(wind_speed=18), [10, 90], z=[-15], synthesis=synthesis)
    write_openfast(made, tmp_path / "waves.Elev", tmp_path / "wind.wnd")
    (end,) = re.findall(r"WaveTMax = (\S+), WaveDT", (tmp_path / "waves.Elev").read_text())
    driver = DRIVER.replace("0.25", str(step)).replace("=1200", f"={synthesis.steps}")
    waves = SEA.replace("0.25", str(step)).replace("=300", f"={end}")
    for name, keys in {"driver.inp": driver, "sea.dat": waves, "inflow.dat": INFLOW}.items():
        (tmp_path / name).write_text(lines_of(keys))
    return made


def test_seastate_finds_the_same_waves_and_the_same_velocities_under_them(series, tmp_path):
    command("seastate_driver", "driver.inp", cwd=tmp_path)
    found = numbers(tmp_path / "sea.out")
    for column, name in enumerate(["elevation", "velocity", "vertical_velocity"], 1):
        assert found[:, column] == pytest.approx(series[name].values.ravel(), abs=1e-4)


def velocity_error(series, folder):
    command("seastate_driver", "driver.inp", cwd=folder)
    return np.abs(numbers(folder / "sea.out")[:, 2] - series.velocity.values.ravel()).max()


@pytest.mark.parametrize("duration", [610, 580, 303.75])
def test_a_length_that_seastate_pads_is_warned_of_with_two_that_fit(tmp_path, duration):
    padded = exported(tmp_path, duration, 0.25)
    assert velocity_error(padded, tmp_path) > 0.01
    for fitting in re.findall(r"duration of (\S+) or (\S+) s", padded.warnings)[0]:
        series = exported(tmp_path, float(fitting), 0.25)
        assert velocity_error(series, tmp_path) < 1e-4
        assert "openfast_pads" not in codes(series)


@pytest.mark.parametrize(
    ("duration", "step"), [(460, 0.25), (168, 0.35), (345.6, 0.3), (460.8, 0.15), (115.2, 0.1)]
)
def test_rounding_in_seastate_neither_pads_nor_refuses_a_series(tmp_path, duration, step):
    assert velocity_error(exported(tmp_path, duration, step), tmp_path) < 2e-4


def test_inflowwind_finds_the_hubs_wind_and_its_shear(series, tmp_path):
    (tmp_path / "points.txt").write_text("0 0 90\n0 0 45\n")
    options = ["-ifw", "-DT[0.25]", "-TStart[0]", "-TSteps[1199]", "-points[points.txt]"]
    command("inflowwind_driver", "inflow.dat", *options, cwd=tmp_path)
    speed = numbers(tmp_path / "points.Velocity.dat")[:, 4].reshape(-1, 2)
    expected = np.outer(series.wind_speed.sel(height=90), [1, 0.5**0.12])
    assert speed == pytest.approx(expected, abs=1e-4)
