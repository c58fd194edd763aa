"""Inputs for the drivers of OpenFAST 5, which conda-forge's package `openfast` has."""

import math
import os
import re
import shutil

import numpy as np
import pytest

from crestline.structures.growth import thickness_at

needs_openfast = pytest.mark.skipif(
    not (shutil.which("seastate_driver") or os.environ.get("CRESTLINE_REQUIRE_OPENFAST")),
    reason="OpenFAST's drivers are not on the PATH",
)

# OpenFAST reads its inputs line by line: a value and its name, or a heading, which is `-` here.
SEA = """- - Echo=F - WtrDens=1025 WtrDpth=30 MSL2SWL=0 -
X_HalfWidth=5 Y_HalfWidth=5 Z_Depth=30 NX=2 NY=2 NZ=4 -
WaveMod=5 WaveStMod=0 WvCrntMod=0 WaveTMax=300 WaveDT=0.25 WaveHs=1 WaveTp=10 WavePkShp=1
WvLowCOff=0 WvHiCOff=10 WaveDir=0 WaveDirMod=0 WaveDirSpread=1 WaveNDir=1 WaveDirRange=0
WaveSeed(1)=1 WaveSeed(2)=2 WaveNDAmp=F WvKinFile="waves" -
WvDiffQTF=F WvSumQTF=F WvLowCOffD=0 WvHiCOffD=1 WvLowCOffS=1 WvHiCOffS=3 -
ConstWaveMod=0 CrestHmax=1 CrestTime=1 CrestXi=0 CrestYi=0 -
CurrMod=0 CurrSSV0=0 CurrSSDir=0 CurrNSRef=20 CurrNSV0=0 CurrNSDir=0 CurrDIV=0 CurrDIDir=0 -
MCFD=0 - SeaStSum=F OutSwtch=3 OutFmt="E15.7e2" OutSFmt="A15" NWaveElev=1 WaveElevxi=0
WaveElevyi=0 NWaveKin=1 WaveKinxi=0 WaveKinyi=0 WaveKinzi=-15 - "Wave1Elev,FVel1xi,FVel1zi" END"""
_DRIVER = """- - Echo=F - Gravity=9.81 WtrDens=1025 WtrDpth={depth} MSL2SWL=0 -
HDInputFile="frame.dat" SeaStateInputFile="sea.dat" OutRootName="frame" Linearize=F NSteps={steps}
TimeInterval={step} - PRPInputsMod=0 NAddDOF=0 PtfmRefzt=0 PRPInputsFile="x" -
0,0,0,0,0,0 0,0,0,0,0,0 0,0,0,0,0,0 END"""
_NO_PLATFORM = (
    """- - Echo=F - PotMod=0 ExctnMod=0 ExctnDisp=0 ExctnCutOff=10 PtfmYMod=0 PtfmRefY=0
PtfmYCutOff=0.01 NExctnHdg=36 RdtnMod=0 RdtnTMax=60 RdtnDT=0.1 NBody=1 NBodyMod=1 PotFile="x"
WAMITULEN=1 PtfmRefxt=0 PtfmRefyt=0 PtfmRefzt=0 PtfmRefztRot=0 PtfmVol0=0 PtfmCOBxt=0 PtfmCOByt=0
NAddDOF=0 - MnDrift=0 NewmanApp=0 DiffQTF=0 SumQTF=0 - 0 0 0 0 0 0"""
    + " 0,0,0,0,0,0" * 18
)
_OUTPUT = """- NJOutputs=0 JOutLst=0 - HDSum=F OutAll=F OutSwtch=2 OutFmt="E16.8e2" OutSFmt="A16" -
HydroFxi HydroFyi HydroFzi HydroMxi HydroMyi HydroMzi END"""


def lines_of(keys):
    return "".join("  ".join(key.split("=")[::-1]) + "\n" for key in keys.split())


def numbers(path):
    rows = [line.split() for line in path.read_text().splitlines()]
    return np.array([row for row in rows if row and row[0][-1].isdigit()], dtype=float)


def write_frame(path, frame, division=0.25):
    """Cross-flow loads only. Each member has its own coefficients, and may taper."""

    def table(name, rows=()):
        return f"-\n{len(rows)} {name}\n-\n-\n" + "".join(
            " ".join(map(str, r)) + "\n" for r in rows
        )

    def coefficients(tube):
        ends = tube.sections[0], tube.sections[-1]
        cd = [getattr(end, name) for name in ("cd", "rough_cd") for end in ends]
        ca = [getattr(end, name) - 1 for name in ("cm", "rough_cm") for end in ends]
        return [*cd, *ca, 1, 1, 1, 1, *[0] * 16]

    tubes = dict(enumerate(frame.tubes, 1))
    points = dict.fromkeys(end for tube in frame.tubes for end in (tube.start, tube.end))
    joints = {point: n for n, point in enumerate(points, 1)}
    sizes = [x.sections[end].diameter for x in frame.tubes for end in (0, -1)]
    members = [
        [n, joints[x.start], joints[x.end], 2 * n - 1, 2 * n, 1, 0, division, 3, 0, "F"]
        for n, x in tubes.items()
    ]
    growth = [[z, thickness_at(x, z), 0] for x in frame.marine_growth for z in (x.top, x.bottom)]
    path.write_text(
        lines_of(f"{_NO_PLATFORM} - WaveDisp=0 AMMod=0 HstMod=0")
        + table("NAxCoef", [[1, 0, 0, 0, 0, 0, 1]])
        + table("NJoints", [[n, *point, 1, 0] for point, n in joints.items()])
        + table("NPropSetsCyl", [[n, size, 0.02] for n, size in enumerate(sizes, 1)])
        + table("NPropSetsRec")
        + "".join("-\n-\n-\n" + "0 " * count + "\n" for count in (14, 18))
        + table("NCoefDpthCyl")
        + table("NCoefDpthRec")
        + table("NCoefMembersCyl", [[n, *coefficients(x)] for n, x in tubes.items()])
        + table("NCoefMembersRec")
        + table("NMembers", members)
        + table("NFillGroups")
        + table("NMGDepths", growth)
        + table("NMOutputs")
        + lines_of(_OUTPUT)
    )


def write_sea(folder, depth, period, harmonics, amplitudes, steps, *, linear, heading=0, **more):
    """For `hydrodyn_driver driver.inp`. `more` has keys of SeaState, such as its grid."""
    omega, step = math.tau / period * np.asarray(harmonics), period / steps
    rows = [omega, 2 * np.abs(amplitudes), heading + 0 * omega, np.angle(amplitudes, deg=True)]
    np.savetxt(folder / "waves.txt", np.transpose(rows))
    top, is_bound = 1.001 * omega.max(), "F" if linear else "T"
    keys = {"WtrDpth": depth, "Z_Depth": depth, "WaveMod": 7, "WaveStMod": 3 if linear else 2}
    keys |= {"WaveTMax": period, "WaveDT": step, "WaveDir": heading, "WvKinFile": '"waves.txt"'}
    keys |= {"WvDiffQTF": is_bound, "WvSumQTF": is_bound, "WvLowCOffS": 0, "OutSwtch": 2}
    keys |= {"WvHiCOff": top, "WvHiCOffD": top, "WvHiCOffS": 2 * top} | more
    sea = re.sub(r"(\w+)=(\S+)", lambda key: f"{key[1]}={keys.get(key[1], key[2])}", SEA)
    (folder / "sea.dat").write_text(lines_of(sea.replace('"Wave1Elev,FVel1xi,FVel1zi"', "")))
    (folder / "driver.inp").write_text(
        lines_of(_DRIVER.format(depth=depth, steps=steps, step=step))
    )


def hydrodyn_loads(folder, depth):
    """The six components about the bed, on (component, time)."""
    force, moment = np.split(numbers(folder / "frame.out")[:, 1:], 2, axis=1)
    return np.hstack([force, moment + np.cross([0, 0, depth], force)]).T
