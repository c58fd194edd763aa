"""A frame's loads against closed forms, an independent solver, HydroDyn, and our own pile."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from crestline.config.build import build
from crestline.config.structure import Structure
from crestline.core.messages import messages_of
from crestline.current import PowerLawCurrent, describe_waves, solve_wave
from crestline.current.description import PHASES
from crestline.current.field import RegularField
from crestline.current.sweep import Sweep
from crestline.linear import wavenumber
from crestline.loads import MarineGrowth, Member, regular_wave_loads
from crestline.loads.frame.members import cases_of, write_joint_loads, write_member_loads
from crestline.loads.frame.regular import regular_frame_loads
from crestline.loads.frame.settings import Exposure
from crestline.loads.morison import integrate
from crestline.structures.attachment import Attachment
from crestline.structures.growth import TaperedGrowth
from frames import JACKET, ROD, frame_of, gap, in_a_wave, in_harmonics, sea_s, standing
from harness import command
from openfast import hydrodyn_loads, needs_openfast, write_frame, write_sea

RHO, K, OMEGA = 1025, float(wavenumber(math.tau / 10, 30)), math.tau / 10
LOW = 1e-4  # So low a wave that the surface hardly moves.
ROUGH = (MarineGrowth(thickness=0.05, top=2, cd=1.05, cm=1.2),)


def structure(**keys):
    return build(Structure, keys).read()[0]


def peaks(result):
    """Shear, moment, the largest and least Fz, and Fx under the crest, in kN and kN m."""
    top = result.peak.sel(extreme="max")
    found = [top.sel(quantity=name) for name in ("shear", "moment", "fz")]
    found += [
        result.peak.sel(quantity="fz", extreme="min"),
        result["load"].sel(quantity="fx", phase=0),
    ]
    return np.array(found) / 1e3


def agree(found, expected):
    """To 0.1% of the peak force or moment."""
    scale = np.array([expected[0], expected[1], *[expected[0]] * 3])
    assert found / scale == pytest.approx(np.array(expected) / scale, abs=1e-3)


def codes(result):
    return {message.code: message.text for message in messages_of(result, "warning")}


def test_a_level_tube_along_the_crests_takes_the_flow_in_both_directions():
    load = in_a_wave(frame_of([((0, -5, -10), (0, 5, -10), 1.0)], cd=1, cm=0), height=LOW)["load"]
    phase, size = np.radians(PHASES), LOW / 2 * OMEGA / math.sinh(30 * K)
    u, w = size * math.cosh(20 * K) * np.cos(phase), -size * math.sinh(20 * K) * np.sin(phase)
    expected = 10 * RHO / 2 * np.hypot(u, w) * np.array([u, 0 * u, w])
    assert load.values[:3] == pytest.approx(expected, abs=1e-5 * expected.max())


def test_a_level_tube_along_the_waves_is_lifted_by_their_mean_upward_acceleration():
    load = in_a_wave(frame_of([((-30, 0, -10), (30, 0, -10), 1.0)], cd=0), height=LOW)["load"]
    rate = -LOW / 2 * OMEGA**2 * math.sinh(20 * K) / math.sinh(30 * K) * np.cos(np.radians(PHASES))
    expected = RHO * 2 * math.pi / 4 * rate * 2 * math.sin(30 * K) / K
    assert load.sel(quantity="fz").values == pytest.approx(expected, abs=1e-5 * expected.max())
    assert not load.sel(quantity="fx").any()


def test_a_tilted_tube_in_a_current_takes_only_the_flow_across_it():
    cos, sin = math.cos(0.5), math.sin(0.5)
    frame = frame_of([((0, 0, -25), (20 * sin, 0, -25 + 20 * cos), 1.0)], cm=0)
    force = in_a_wave(frame, current=1.5, height=1e-6)["load"].values[:3, 0]
    assert force == pytest.approx(RHO / 2 * 20 * 1.5**2 * cos**2 * np.array([cos, 0, -sin]), 1e-5)


def test_two_piles_half_a_wavelength_apart_have_no_net_shear():
    piles = [((x, 0, -30), (x, 0, 5), 1.0) for x in (0, math.pi / K)]
    both, one = (in_a_wave(frame_of(some), height=LOW).envelope[0] for some in (piles, piles[:1]))
    assert both < 1e-4 * one


def test_a_taper_a_factor_and_an_attachment_in_a_current_have_their_closed_forms():
    tube = {"start": [0, 0, -30], "end": [0, 0, -10], "diameter": [3, 1], "factor": 1.2}
    frame = structure(members=[tube], cd=0.5, attachments={"at": [0, 4, -6], "area": 3, "cd": 2})
    load = in_a_wave(frame, current=2.0, height=1e-6)["load"].values[:, 0]
    on_tube, on_point = 2 * RHO * 0.5 * 1.2 * 40, 2 * RHO * 2 * 3
    expected = [on_tube + on_point, on_tube * 20 * 5 / 12 + on_point * 24, -4 * on_point]
    assert load[[0, 4, 5]] == pytest.approx(expected, 1e-5)


def test_an_attachments_volume_takes_the_inertia_of_that_much_tube():
    tube = frame_of([((0, -0.5, -10), (0, 0.5, -10), 1.0)], cd=0)
    point = Attachment(at=(0, 0, -10), volume=math.pi / 4)
    both = in_a_wave(replace(tube, attachments=(point,)))["load"].values
    assert both == pytest.approx(2 * in_a_wave(tube)["load"].values, abs=1e-3)


@pytest.mark.parametrize(
    ("frame", "keys", "expected"),
    [
        (frame_of(ROD), {"heading": 60}, (68.93, 1510.8, 19.59, -24.05, 34.69)),
        (frame_of(JACKET), {}, (700.1, 13698, 93.3, -91.5, 558.1)),
        (
            frame_of(JACKET),
            {"heading": 30, "current": 1.0, "current_heading": 90},
            (1103.3, 21038, 95.7, -115.2, 637.8),
        ),
        (
            frame_of(JACKET, ROUGH, cd=0.65, cm=1.6),
            {"current": 1.0, "blockage": 0.8, "kinematics_factor": 0.9},
            (1174.0, 21802, 87.5, -126.4, 1126.4),
        ),
    ],
)
def test_linear_waves_match_an_independent_solver(frame, keys, expected):
    agree(peaks(in_a_wave(frame, **keys)), expected)


@pytest.mark.parametrize(
    ("members", "heading", "expected"),
    [
        (ROD, 60, (91.09, 2239.4, 17.58, -32.17, 47.99)),
        (JACKET, 0, (901.8, 19172, 74.5, -120.6, 766.3)),
    ],
)
def test_second_order_waves_match_an_independent_solver(members, heading, expected):
    stood = standing(frame_of(members), heading=heading)
    x = in_harmonics(stood, 10, [1], np.array([4.0]), 720, linear=False) / 1e3
    agree(np.array([x[6].max(), x[7].max(), x[2].max(), x[2].min(), x[0, 0]]), expected)


def test_the_doppler_shift_matches_an_independent_solver_in_both_kinds_of_wave():
    frame = frame_of(JACKET)
    for theory, doppler, expected in (("linear", False, 1408.6), ("linear_doppler", True, 1454.7)):
        assert peaks(in_a_wave(frame, current=1.0, theory=theory))[0] == pytest.approx(
            expected, 1e-3
        )
        stood = standing(frame, current=1.0, doppler=doppler)
        series = in_harmonics(stood, 10, [1], np.array([4.0]), 360, linear=True)
        assert series[6].max() / 1e3 == pytest.approx(expected, 3e-3)


@pytest.mark.parametrize("file", ["2017", "v4", "v5.0"])
def test_the_oc4_jacket_matches_an_independent_solver(field_data, file):
    frame = structure(file=str(field_data / f"frames/oc4-jacket/OC4Jacket_HydroDyn_{file}.dat"))
    for heading, current, expected in (
        (0, 0.0, (1017.4, 34425, 162.7, -178.6, 584.0)),
        (45, 0.0, (1013.4, 34319, 160.7, -176.6, 410.0)),
        (0, 1.0, (1975.7, 66237, 131.3, -232.5, 1741.5)),
        (45, 1.0, (1960.8, 65878, 130.7, -229.2, 1219.4)),
    ):
        agree(peaks(in_a_wave(frame, 50, current, heading=heading)), expected)


@pytest.mark.parametrize(
    ("linear", "run", "expected"),
    [(True, "S1", [356.9, 52.70, 11994]), (False, "S2", [357.4, 53.45, 12060])],
)
def test_the_oc4_jacket_in_a_random_sea_matches_that_solver_and_hydrodyn(
    field_data, linear, run, expected
):
    frame = structure(file=str(field_data / "frames/oc4-jacket/OC4Jacket_HydroDyn_v5.0.dat"))
    loads = in_harmonics(standing(frame, 50), 600, *sea_s(), 2400, linear=linear)
    assert loads[[0, 2, 4]].std(axis=1) / 1e3 == pytest.approx(expected, 2e-3)
    theirs = pd.read_csv(field_data / f"frames/hydrodyn-runs/{run}.csv").values[:, 1:].T
    assert gap(loads, theirs) < 5e-3


@pytest.mark.slow
@pytest.mark.parametrize(
    ("linear", "expected"), [(True, [364.2, 53.9, 12310]), (False, [365.6, 55.3, 12460])]
)
def test_the_oc4_jacket_has_that_solvers_statistics_in_random_phases(field_data, linear, expected):
    frame = structure(file=str(field_data / "frames/oc4-jacket/OC4Jacket_HydroDyn_v5.0.dat"))
    n, sizes = sea_s()
    phases = np.exp(2j * np.pi * np.random.default_rng(0).random((12, n.size)))
    each = [
        in_harmonics(standing(frame, 50), 600, n, sizes * x, 800, linear=linear) for x in phases
    ]
    assert np.hstack(each)[[0, 2, 4]].std(axis=1) / 1e3 == pytest.approx(expected, 0.01)


@needs_openfast
@pytest.mark.slow
@pytest.mark.parametrize("linear", [True, False])
def test_hydrodyn_gives_all_six_components(tmp_path, linear):
    members = [
        {"start": a, "end": b, "diameter": [d, 0.8 * d]} for a, b, d in [*ROD, *JACKET[:9:2]]
    ]
    growth = (TaperedGrowth(thickness=0, bottom_thickness=0.1, top=-1, bottom=-31),)
    write_frame(
        tmp_path / "frame.dat", replace(structure(members=members, cd=0.8), marine_growth=growth)
    )
    frame = structure(file=str(tmp_path / "frame.dat"))
    keys = {"X_HalfWidth": 11, "Y_HalfWidth": 11, "NX": 6, "NY": 5, "NZ": 22, "heading": 30}
    keys |= {"CurrMod": 1, "CurrDIV": 0.7, "CurrDIDir": 100, "linear": linear}
    ours = {"heading": 30, "current": 0.7, "current_heading": 100}

    def theirs(*waves):
        write_sea(tmp_path, 30, *waves, **keys)
        command("hydrodyn_driver", "driver.inp", cwd=tmp_path)
        return hydrodyn_loads(tmp_path, 30)

    if linear:
        assert (
            gap(in_a_wave(frame, **ours)["load"].values, np.roll(theirs(10, [1], [4], 180), 90, 1))
            < 1e-3
        )
    n, amplitudes = sea_s()
    waves = 60, n[1::10] // 10, amplitudes[1::10] * 10**0.5, 120
    assert gap(in_harmonics(standing(frame, **ours), *waves, linear=linear), theirs(*waves)) < 3e-3


@pytest.mark.parametrize("convective", [False, True])
def test_one_vertical_member_is_the_pile_in_a_nonlinear_wave(convective):
    waves = describe_waves(height=12, period=12, depth=25, current=PowerLawCurrent(surface=1.2))
    pile = regular_wave_loads(waves, Member(diameter=1.5), convective=convective).sel(force="total")
    frame = frame_of([((0, 0, -25), (0, 0, 20), 1.5)])
    load = regular_frame_loads(frame, Sweep.of(waves), Exposure(), convective=convective)["load"]
    for ours, theirs in (("fx", pile.shear), ("my", pile.moment)):
        assert abs(load.sel(quantity=ours) - theirs).max() < 3e-4 * theirs.max()


def test_the_compiled_loop_agrees_with_the_general_integrator_in_a_nonlinear_wave():
    frame = frame_of([*ROD, ((-20, 0, 3), (20, 1, 3), 0.5)])
    field = RegularField(solve_wave(height=8, period=10, depth=30), PHASES[::10])
    slow = np.array(integrate(field, replace(frame, bed=-30), np.arange(-28.0, 8, 2), 4))
    assert gap(in_a_wave(frame, theory="nonlinear")["load"].values[:, ::10], slow) < 1e-3


@pytest.mark.slow
@settings(max_examples=8, phases=[Phase.generate])
@given(st.floats(-180, 180), st.floats(0.05, 0.95))
def test_turning_everything_turns_the_loads_and_splitting_changes_nothing(angle, share):
    (a, b, d), keys = ROD[0], {"current": PowerLawCurrent(surface=1), "water_level": 1}
    middle = (np.array(a) + share * np.subtract(b, a)).tolist()
    halves = [{"start": end, "end": middle, "diameter": d} for end in (a, b)]
    plain = in_a_wave(frame_of(ROD), direction=100, current_towards=20, **keys)["load"].values
    turned = in_a_wave(
        structure(members=halves, rotation=angle),
        **keys | {"direction": 100 + angle, "current_towards": 20 + angle},
    )["load"].values
    for x in (0, 3):  # Clockwise.
        expected = (plain[x] + 1j * plain[x + 1]) * np.exp(-1j * math.radians(angle))
        plain[x], plain[x + 1] = expected.real, expected.imag
    assert gap(turned, plain) < 2e-4


def test_waves_from_the_north_push_south_and_a_current_goes_where_it_says():
    pile = frame_of([((0, 0, -30), (0, 0, 10), 1.0)], cm=0)
    under_crest = in_a_wave(pile, direction=0, current=1.0, current_towards=90)["load"].sel(phase=0)
    assert np.sign(under_crest.values[:2]).tolist() == [1, -1]


def test_raising_the_water_is_lowering_the_structure_with_its_growth():
    lowered = [((*a[:2], a[2] - 3), (*b[:2], b[2] - 3), d) for a, b, d in JACKET]
    one = in_a_wave(frame_of(JACKET, ROUGH), water_level=3, current=1.0)
    other = in_a_wave(frame_of(lowered, (replace(ROUGH[0], top=-1),)), 33, current=1.0)
    assert gap(one["load"].values, other["load"].values) < 1e-9


def test_the_envelope_names_what_governs_and_the_exports_add_up_to_it(tmp_path):
    members = [{"start": a, "end": b, "diameter": d} for a, b, d in [*ROD, *JACKET]]
    frame = structure(members=members, attachments={"at": [3, 9, 0], "area": 4, "volume": 1})
    keys = {"current": 1.0, "current_towards": 45, "water_level": 1, "period": [9, 12]}
    result = in_a_wave(frame, direction=(300, 45, 225), **keys)
    assert result["load"].dims == ("period", "direction", "quantity", "phase")
    assert result.envelope.values == pytest.approx(
        abs(result["load"]).max(["period", "direction", "phase"]).values, 1e-3
    )
    assert result.envelope_direction.values[6:].tolist() == [225, 225]
    write_member_loads(cases_of(result), tmp_path / "members.csv")
    write_joint_loads(cases_of(result), tmp_path / "joints.csv")
    strips, joints = (
        pd.read_csv(
            tmp_path / f"{x}.csv", dtype={"joint": str, "start_joint": str, "end_joint": str}
        )
        for x in ("members", "joints")
    )
    assert "no weight or buoyancy" in joints.includes[0]

    for name in ("shear", "moment"):
        total = result.case_load.sel(load_case=name)
        assert total.sel(quantity=name) == pytest.approx(float(result.envelope.loc[name]), 1e-9)
        at = joints[joints.load_case == f"largest {name}"].set_index("joint")
        arms, forces = (
            at.filter(regex=r"^[xyz] ") + np.array([0, 0, 30]),
            at.filter(regex="^f[xyz]"),
        )
        sums = np.append(forces.sum(), np.cross(arms, forces).sum(axis=0))
        assert gap(sums, total.values) < 1e-7

        own = strips[strips.load_case == f"largest {name}"]
        tubes, points = own[own["length (m)"] > 0], own[own["length (m)"] == 0]
        start, end = (arms.loc[tubes[x]].values for x in ("start_joint", "end_joint"))
        near, far, length = (tubes[[f"{x} (m)"]].values for x in ("from", "to", "length"))
        places = [arms.loc[points.start_joint].values]
        loads = [points.filter(regex="^f[xyz]").values]
        for share in (0.5 - 12**-0.5, 0.5 + 12**-0.5):
            q = (1 - share) * tubes.filter(like="_from").values + share * tubes.filter(
                like="_to"
            ).values
            places.append(start + (end - start) * (near + share * (far - near)) / length)
            loads.append(q * (far - near) / 2)
        places, loads = np.vstack(places), np.vstack(loads)
        assert (
            gap(np.append(loads.sum(axis=0), np.cross(places, loads).sum(axis=0)), total.values)
            < 1e-6
        )


def test_members_beyond_the_theory_are_named():
    assert codes(in_a_wave(frame_of(JACKET))) == {}
    wide = frame_of([*ROD, ((0, 0, -20), (0, 0, 10), 9), ((0, 9, 8), (0, 9, 20), 9)])
    assert "of member 2 is up to 0.23" in codes(in_a_wave(wide, height=2, period=5))["not_slender"]
    found = codes(in_a_wave(frame_of(ROD), 40, water_level=7))
    assert "z = 11 m, above the top of the structure at 10 m (member 1)" in found["above_structure"]
    assert "ends at z = -30 m, but the bed is at -40 m" in found["above_bed"]


@pytest.mark.slow
def test_a_direction_in_which_the_wave_breaks_is_left_out_with_a_warning():
    keys = {"current": 3.0, "current_towards": 90, "height": 6, "period": 7, "theory": "nonlinear"}
    result = in_a_wave(frame_of(ROD), direction=(90, 270), **keys)
    assert result.status.values[1] == "solved" != result.status.values[0]
    assert "1 of 2 cases have no wave" in codes(result)["cases_unsolved"]
