"""Loads in directional seas."""

import math
from dataclasses import replace

import numpy as np
import pytest

from crestline.core.messages import messages_of
from crestline.errors import SettingError
from crestline.fields.field import Probe
from crestline.linear import Jonswap, SeaState, SeaStateSet, Spreading, WaveSystem, WaveSystems
from crestline.linear.headings import Headings
from crestline.linear.kinematics import velocity_transfer
from crestline.loads import (
    Member,
    Pile,
    Response,
    ShipMotion,
    Storm,
    TimeSeries,
    load_history,
    morison_statistics,
    pile_statistics,
    response_statistics,
    simulate_loads,
)
from crestline.loads.frame.directional import DirectionalSea
from crestline.loads.frame.sea import pieces_for
from crestline.loads.frame.series import simulate_frame_loads
from crestline.loads.frame.standing import Facing
from crestline.loads.frame.statistics import frame_statistics
from crestline.loads.statistics.sampling import block_grid
from crestline.second_order import cumulants, kinematics
from crestline.second_order.field import RandomSea
from crestline.second_order.harmonics import Harmonics, standard_normals
from frames import JACKET, frame_of, gap, in_harmonics, sea_s, standing

SEA = SeaState(
    spectrum=Jonswap(hs=6, tp=10), depth=30, band_rad_s=(0.35, 1.8), spreading=Spreading(cosn=2)
)
CROSSING = SeaState(
    spectrum=WaveSystems(
        [
            WaveSystem(spectrum=Jonswap(hs=4, tp=8), direction=300, spreading=Spreading(cos2s=8)),
            WaveSystem(spectrum=Jonswap(hs=3, tp=13), direction=220, spreading=Spreading(cos2s=40)),
        ]
    ),
    depth=30,
    band_rad_s=(0.3, 1.8),
)
TUBE = frame_of([((0, 0, -30), (0, 0, 25), 1.0)], cd=1, cm=2)
FEW = Storm(sample_blocks=1024, current_speed=0.5)


def largest(result, **where):
    row = result.sel(tail="absolute", **where)
    return row["maximum_mean"].sel(model="nonlinear").values, row["maximum_mean_error"].values


@pytest.mark.parametrize(
    "sea",
    [
        replace(CROSSING, axis=270),
        replace(
            CROSSING,
            spectrum=WaveSystems([replace(x, spreading=None) for x in CROSSING.spectrum.systems]),
        ),
        replace(SEA, spectrum=Jonswap(hs=1.5, tp=10), depth=10, spreading=Spreading(cos2s=25)),
    ],
)
def test_sampled_waves_have_the_seas_cumulants(sea):
    grid, random, rows = block_grid(sea, -5)[0], np.random.default_rng(0), []
    blocks = RandomSea(grid, [-5], anywhere=False)
    for _ in range(60):
        waves = blocks.drawn(random).field(standard_normals(random, 96, grid.variance.size), 64)
        u, v, _ = waves.flow(Probe(0.0, 0.0, np.full((1, 1, 1), -5.0), False)).velocity
        rows.append([waves.elevation().ravel(), u.ravel(), v.ravel()])
    series = np.hstack(rows)
    exact = cumulants(kinematics(sea, [-5])).isel(quantity=[0, 1, 3], z=0)
    std = series.std(axis=1)
    assert std == pytest.approx(exact["std"].values, rel=0.015)
    assert np.mean(series**3, axis=1) / std**3 == pytest.approx(exact["skewness"].values, abs=0.025)


@pytest.mark.slow
def test_drag_on_the_vector_agrees_with_storms_of_independent_velocities():
    """The waves are so low that they are linear. In a cos² sea, u has 3/4 of the variance."""
    sea, member = replace(SEA, spectrum=Jonswap(hs=0.06, tp=10)), Member(diameter=0.001, cm=0)
    storm = Storm(storm_hours=0.5, current_speed=0.003)
    omega = math.tau / 1800 * np.arange(1, 600)
    size = velocity_transfer(omega, -8, 30) * np.sqrt(2 * sea.density(omega) * omega[0])
    random = np.random.default_rng(0)
    u, v = (
        np.fft.irfft(
            np.pad(standard_normals(random, 800, omega.size) * size, [(0, 0), (1, 0)]), 6000
        )
        * 3000
        * share**0.5
        for share in (0.75, 0.25)
    )
    speed = np.hypot(u + 0.003, v)
    forces = member.k_drag * speed * [u + 0.003, v, speed]
    peaks = np.abs(forces).max(axis=2).mean(axis=1)

    found = morison_statistics(sea, member, [-8], storm=storm).isel(z=0)
    ours = [largest(found)[0], found["cross_maximum_mean"], found["resultant_maximum_mean"]]
    assert np.array(ours) == pytest.approx(peaks, rel=0.02)
    stds = [found["std"].sel(force="drag"), found["cross_std"], found["resultant_std"]]
    assert np.array(stds) == pytest.approx(forces.std(axis=(1, 2)), rel=0.015)
    assert float(found["mean"].sel(force="drag_linearised")) == pytest.approx(
        forces[0].mean(), rel=0.01
    )
    slope = np.mean(forces[0] * u) / u.var()
    assert float(found["std"].sel(force="drag_linearised")) == pytest.approx(
        slope * u.std(), rel=0.01
    )

    # Long crests with the implied factor are the same waves, scaled.
    lower = Jonswap(hs=0.06 * float(found["spreading_factor"]), tp=10)
    long = morison_statistics(
        replace(sea, spectrum=lower, spreading=None), member, [-8], storm=storm
    )
    assert largest(long, z=-8)[0] == pytest.approx(ours[0], rel=0.015)


def test_inertia_in_linear_waves_falls_by_the_first_order_factor():
    pile, member = Pile(waves="linear"), Member(diameter=3, cd=0)
    short, long = (
        pile_statistics(sea, member, pile=pile, storm=FEW)
        for sea in (SEA, replace(SEA, spreading=None))
    )
    shares = np.repeat([0.75**0.5, 0.5], 2)
    assert short["linear_std"].values[:4] == pytest.approx(
        np.tile(long["linear_std"], 2) * shares, rel=1e-5
    )
    assert short["std"].values[:4] == pytest.approx(np.tile(long["std"], 2) * shares, rel=0.025)
    assert float(short["linear_spreading_factor"]) == pytest.approx(0.75**0.5, abs=1e-5)
    assert short["spreading_factor"].values[:2] == pytest.approx(0.75**0.5, abs=0.025)


def test_oblique_long_crests_push_to_the_side_that_they_travel():
    """Waves from the south-west, with their current, go to the left of waves from the west."""
    along, short = replace(SEA, spreading=None), TimeSeries(duration=300)
    options = {"pile": Pile(), "storm": FEW, "time_series": short}
    plain = simulate_loads(along, Member(diameter=1), [-5], **options)
    oblique = simulate_loads(
        replace(along, direction=240, axis=270), Member(diameter=1), [-5], **options
    )
    for name, cross in (
        ("velocity", "cross_velocity"),
        ("inline_force", "cross_force"),
        ("moment", "cross_moment"),
    ):
        tolerance = 1e-5 * float(abs(plain[name]).max())
        assert oblique[name].values == pytest.approx(0.75**0.5 * plain[name].values, abs=tolerance)
        assert oblique[cross].values == pytest.approx(0.5 * plain[name].values, abs=tolerance)


def test_a_ship_rolls_by_the_slope_along_the_axis():
    roll = Response(roll=ShipMotion(metacentric_height=1, radius_of_gyration=7, damping_ratio=0.1))
    seas = replace(SEA, spreading=None), SEA, replace(SEA, axis=0)
    long, beam, head = (float(response_statistics(sea, roll)["std"][0]) for sea in seas)
    assert [beam, head] == pytest.approx([0.75**0.5 * long, 0.5 * long], rel=1e-5)


@pytest.mark.parametrize("linear", [True, False])
def test_waves_that_all_have_one_heading_load_a_jacket_as_long_crests_do(linear):
    (n, amplitudes), jacket = sea_s(), frame_of(JACKET, cd=1, cm=2)
    turned = standing(jacket, current=1.0, heading=35, current_heading=70)
    expected = in_harmonics(turned, 600, n, amplitudes, 1200, linear=linear)
    heading = np.full(n.size, math.radians(35))
    grid = Harmonics(
        step=math.tau / 600,
        lowest=int(n[0]),
        variance=np.abs(amplitudes) ** 2 / 2,
        depth=30,
        headings=Headings(heading[:1, None], np.ones((1, 1)), None),
        heading=heading,
    )
    stood = standing(jacket, current=1.0, current_heading=70)
    sea = DirectionalSea(Facing(stood, pieces_for(stood, SEA), 270), grid, linear=linear)
    assert gap(sea.series(amplitudes, 1200)[1], expected) < 2e-3
    assert gap(sea.at_steps(amplitudes[None], 1200, [np.arange(1200)])[0], expected) < 2e-3


@pytest.mark.parametrize("waves", ["linear", "second_order"])
def test_one_vertical_member_is_the_pile_in_a_crossing_sea(waves):
    short, bearing = TimeSeries(duration=300), CROSSING.mean_direction
    sea = replace(CROSSING, axis=270)
    pile = simulate_loads(
        sea, Member(diameter=1), pile=Pile(waves=waves), storm=FEW, time_series=short
    )
    stood = standing(TUBE, current=0.5, direction=bearing)
    frame = simulate_frame_loads(
        stood, CROSSING, bearing, time_series=short, linear=waves == "linear"
    )
    assert frame["elevation"].values == pytest.approx(pile["elevation"].values, abs=1e-4)
    ours = np.array([frame[name] for name in ("fx", "fy", "fz", "mx", "my", "mz")])
    none = 0 * pile["shear"]
    assert (
        gap(
            ours,
            np.array(
                [
                    pile["shear"],
                    pile["cross_shear"],
                    none,
                    -pile["cross_moment"],
                    pile["moment"],
                    none,
                ]
            ),
        )
        < 3e-3
    )


@pytest.mark.slow
def test_a_frame_takes_the_seas_own_direction_and_has_the_piles_statistics():
    stood = standing(TUBE, current=0.5, direction=None)
    frame = frame_statistics(stood, CROSSING, replace(FEW, current_speed=0), linear=False)
    pile = pile_statistics(replace(CROSSING, axis=270), Member(diameter=1), storm=FEW)
    assert float(frame["direction"]) == pytest.approx(CROSSING.mean_direction)
    same = {"quantity": ["fx", "my", "fy", "mx", "shear", "moment"]}
    assert frame["linear_std"].sel(same).values[:4] == pytest.approx(
        pile["linear_std"].values[:4], rel=0.01
    )
    (ours, error), (theirs, their_error) = largest(frame, **same), largest(pile)
    assert (np.abs(ours - theirs) < 3 * np.hypot(error, their_error)).all()
    assert frame["member_force"].sel(load_case="shear").sum("member").values == pytest.approx(
        frame["case_load"].sel(load_case="shear").values[:3]
    )
    assert 0.6 < float(frame["spreading_factor"].sel(quantity="moment")) < 1


def test_a_factor_on_a_short_crested_sea_is_warned_of_and_a_doppler_shift_refused():
    short = TimeSeries(duration=100)
    series = simulate_loads(
        SEA, Member(diameter=1), pile=Pile(spreading_factor=0.9), time_series=short
    )
    assert "spread_twice" in [message.code for message in messages_of(series)]
    with pytest.raises(SettingError, match="one direction"):
        simulate_frame_loads(standing(TUBE, current=1.0, doppler=True), SEA, 270, linear=True)


def test_a_set_warns_that_an_askew_axis_decides_which_sea_governs():
    seas = SeaStateSet(spectra=[Jonswap(hs=3, tp=9)], labels=["a"], depth=30, axis=315)
    history = load_history(seas, Member(diameter=1), [-5], storm=FEW, tolerance=0.01)
    assert "chosen by the load along `axis`" in history.warnings


def test_long_crests_need_no_factor_when_the_axis_is_reversed_in_a_current():
    sea = SeaState(spectrum=Jonswap(hs=6, tp=10), depth=30, axis=90)
    member, storm = Member(diameter=1), replace(FEW, current_speed=1.0)
    level = morison_statistics(sea, member, [-5], storm=storm)
    pile = pile_statistics(sea, member, pile=Pile(waves="linear"), storm=storm)
    factors = [level.spreading_factor.item(), *pile.spreading_factor.values[:2]]
    assert factors == pytest.approx([1, 1, 1], abs=0.03)
