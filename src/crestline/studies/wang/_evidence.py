"""What the study needs beside its ordinary results: Skyner's waves, and the expansion's loads."""

import math
from dataclasses import fields, replace
from functools import partial

import numpy as np
import xarray as xr

from crestline.core.messages import add_note
from crestline.core.variables import described
from crestline.current import WangLiCurrent, describe_waves, solve_wave
from crestline.current.description import column_levels
from crestline.current.shortcuts import added_current
from crestline.current.sweep import Sweep
from crestline.loads.regular.loads import TOTALS, regular_wave_loads
from crestline.structures.member import Member
from crestline.studies.wang import SOLUTIONS

# Height in m, period in s and surface current in m/s. The paper treats the flume as deep.
SKYNER = ((0.13, 0.98, 0.06), (0.12, 0.81, 0.06), (0.13, 0.98, 0.17), (0.12, 0.81, 0.17))
_FLUME_BED = -0.75


def gather_evidence(wave: xr.Dataset, loads: xr.Dataset) -> xr.Dataset:
    member = Member(**{item.name: float(loads[item.name]) for item in fields(Member)})
    foot = float(loads["pile_foot"])
    evidence = _fifth_order(Sweep.of(wave), member, foot)
    evidence.attrs = {"title": "Evidence for the claims of Wang and Li"}

    cases = [_under_the_crest(*case) for case in SKYNER]
    labels = ["H {:g} m, T {:g} s, Us {:g} m/s".format(*case) for case in SKYNER]
    evidence.coords["skyner"] = ("skyner", labels, described("Skyner's wave and current"))
    evidence.coords["solution"] = (
        "solution",
        list(SOLUTIONS),
        described("way of computing the flow"),
    )
    for name, dims, about in [
        ("z", ("column",), described("level under the crest", "m")),
        ("u", ("column",), described("horizontal velocity under the crest", "m s-1")),
        ("wavelength", (), described("wavelength", "m")),
    ]:
        values = np.array([[row[name] for row in case] for case in cases])
        evidence[f"skyner_{name}"] = (("skyner", "solution", *dims), values, about)
    add_note(
        evidence,
        "assumed_case",
        "The paper states no density, CD, CM, length of pile or axis for the moment. Here they "
        f"are {member.water_density:g} kg/m³, {member.cd:g} and {member.cm:g}, on a pile from "
        f"{-foot:g} m below still water to the moving surface, with moments about its foot.",
    )
    add_note(
        evidence,
        "current_sign",
        "Currents are positive with the wave; the paper's have the opposite sign.",
    )
    return evidence


def _fifth_order(sweep: Sweep, member: Member, foot: float) -> xr.Dataset:
    """The expansion's loads. A changed case may be outside its model, and then has none."""
    in_model = all(isinstance(current, WangLiCurrent) for current in sweep.values("current"))
    if not (in_model and math.isinf(sweep.depth)):
        return xr.Dataset()
    expansion = describe_waves(**vars(replace(sweep, theory="fifth_order")))
    fifth = regular_wave_loads(expansion, member, pile_foot=foot)
    names = [*TOTALS, *(f"{name}_peak" for name in TOTALS)]
    loads = fifth[names].sel(force="total", drop=True).drop_vars(["wave_height", "period"])
    return loads.rename({name: f"fifth_order_{name}" for name in names})


def _under_the_crest(height: float, period: float, surface: float) -> list[dict[str, object]]:
    solve = partial(solve_wave, height=height, period=period, depth=math.inf)
    current = WangLiCurrent(surface=surface)
    waves = [solve(current=current, theory=name) for name in list(SOLUTIONS)[:2]]
    rows: list[dict[str, object]] = []
    for wave in (*waves, still := solve()):
        phase, z = (values[0] for values in column_levels(wave, _FLUME_BED))
        u = wave.kinematics(phase, z).u
        if wave is still:
            u = u + added_current("none", waves[0], still, phase, z, _FLUME_BED)
        rows.append({"z": z, "u": u, "wavelength": wave.wavelength})
    return rows
