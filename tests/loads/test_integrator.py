"""Morison's equation on tubes in any direction, against closed forms and an independent solver."""

import math

import numpy as np
import pytest

from crestline.current import solve_wave
from crestline.current.field import RegularField
from crestline.fields.field import Flow
from crestline.fields.wrappers import Extrapolated, Wheeler, WithCurrent
from crestline.linear import wavenumber
from crestline.linear.field import LinearField
from crestline.linear.synthesis import Instants
from crestline.loads import Member
from crestline.loads.morison import force_on, integrate, morison, resultant
from crestline.second_order.field import RandomSea
from crestline.second_order.harmonics import Harmonics
from crestline.structures.frame import Frame, Tube
from frames import JACKET, ROD

MEMBER, OMEGA, DEPTH = Member(diameter=1.0), math.tau / 10, 30.0
K = float(wavenumber(OMEGA, DEPTH))
TIMES = np.linspace(0, 10, 72, endpoint=False)
CUTS = np.arange(-27.0, 10, 3)


def airy(amplitude=4.0):
    return LinearField(np.array([OMEGA]), np.array([amplitude + 0j]), DEPTH, Instants(TIMES))


def frame_of(*tubes, turned=0.0):
    """Tubes as (start, end, diameter), seen from waves that travel `turned` degrees from +x."""
    c, s = math.cos(math.radians(turned)), math.sin(math.radians(turned))

    def seen(x, y, z):
        return c * x + s * y, c * y - s * x, z

    made = (Tube(start=seen(*a), end=seen(*b), section=Member(diameter=d)) for a, b, d in tubes)
    return Frame(tubes=tuple(made), bed=-DEPTH)


def peaks(loads):
    """The largest shear and moment, and the range of the vertical force, in kN and kN m."""
    shear, moment = np.hypot(loads.fx, loads.fy), np.hypot(loads.mx, loads.my)
    return np.array([shear.max(), moment.max(), loads.fz.max(), loads.fz.min()]) / 1e3


def test_drag_follows_the_flow_and_inertia_its_acceleration():
    member = Member(diameter=2, cd=1, cm=2, water_density=1000)
    flow = Flow((np.array([3, -3, 0]), 0.0, 0.0), (np.array([0, 0, 1]), 0.0, 0.0))
    assert morison(flow, member).total[0] == pytest.approx([9e3, -9e3, 2e3 * np.pi])


def test_uniform_load_up_to_a_moving_surface_acts_at_half_the_wetted_length():
    strips = Frame.pile(MEMBER, -10).strips(lambda x, y: np.array([2.0, -1.0]), [-4, 0], 2)
    loads = resultant(((s, (5.0 + 0 * s.z, 0.0, 0.0)) for s in strips), -10)
    assert loads.fx == pytest.approx([60, 45])
    assert loads.my == pytest.approx([360, 202.5])


def test_triangular_load_acts_at_two_thirds_of_the_height():
    strips = Frame.pile(MEMBER, -6).strips(lambda x, y: 0.0, [], 2)
    loads = resultant(((s, (s.z + 6, 0.0, 0.0)) for s in strips), -6)
    assert (loads.fx, loads.my) == pytest.approx((18, 72))


def test_a_tilted_tube_in_a_current_takes_only_the_flow_across_it():
    tilt, length = math.radians(35), 20
    end = (length * math.sin(tilt), 0, length * math.cos(tilt) - 25)
    field = WithCurrent(airy(0), lambda z: 2.0)
    loads = integrate(field, frame_of(((0, 0, -25), end, 1.0)), CUTS, 3)
    size = MEMBER.k_drag * length * 4 * math.cos(tilt) ** 2
    assert loads.fx == pytest.approx(size * math.cos(tilt))
    assert loads.fz == pytest.approx(-size * math.sin(tilt))


def test_a_level_tube_along_the_waves_is_lifted_by_their_mean_upward_acceleration():
    tube = Tube(start=(-20, 0, -8), end=(20, 0, -8), section=Member(diameter=1, cd=0))
    loads = integrate(airy(), Frame(tubes=(tube,), bed=-DEPTH), [], 3)
    dw_dt = -4 * OMEGA**2 * math.sinh(22 * K) / math.sinh(30 * K) * np.cos(OMEGA * TIMES)
    assert loads.fz == pytest.approx(MEMBER.k_inertia * dw_dt * 2 * math.sin(20 * K) / K, abs=1e-2)
    assert loads.fx == 0


def test_two_piles_half_a_wavelength_apart_have_no_net_shear_below_still_water():
    frame = frame_of(*(((x, 0, -30), (x, 0, 9), 1.0) for x in (0, math.pi / K)))
    strips = list(frame.strips(lambda x, y: np.zeros(1), CUTS, 3))
    one, both = (
        resultant(((s, force_on(airy(), s).total) for s in some), -DEPTH).fx
        for some in (strips[:1], strips)
    )
    assert abs(both).max() < 1e-12 * abs(one).max()


@pytest.mark.parametrize(
    ("tubes", "heading", "current", "expected"),
    [
        (ROD, 60, 0, [68.93, 1510.8, 19.59, -24.05]),
        (JACKET, 0, 0, [700.1, 13698, 93.3, -91.5]),
        (JACKET, 30, 1, [1103.3, 21038, 95.7, -115.2]),
    ],
)
def test_frames_in_stretched_waves_match_an_independent_solver(tubes, heading, current, expected):
    field = Wheeler(WithCurrent(airy(), lambda z: current, 90 - heading))
    loads = integrate(field, frame_of(*tubes, turned=heading), CUTS, 4)
    assert peaks(loads) == pytest.approx(expected, rel=2e-3)


def test_a_rod_in_stokess_second_order_wave_matches_an_independent_solver():
    grid = Harmonics(step=OMEGA, lowest=1, variance=np.array([8.0]), depth=DEPTH)
    field = Extrapolated(RandomSea(grid).field(np.ones((1, 1), complex), 144))
    loads = integrate(field, frame_of(*ROD, turned=60), CUTS, 4)
    assert peaks(loads) == pytest.approx([91.09, 2239.4, 17.58, -32.17], rel=2e-3)


def test_a_low_nonlinear_wave_loads_a_rod_as_a_linear_one_does():
    wave = solve_wave(height=0.002, period=10, depth=DEPTH)
    fields = RegularField(wave, 36 * TIMES), Wheeler(airy(0.001))
    nonlinear, linear = (np.array(integrate(f, frame_of(*ROD), CUTS, 4)) for f in fields)
    assert (abs(nonlinear - linear).max(axis=1) < 1e-3 * abs(linear).max(axis=1)).all()


def test_splitting_or_reversing_a_tube_changes_nothing():
    (start, end, _), middle = ROD[0], (-1, 1, -10)
    frames = frame_of(*ROD), frame_of((middle, start, 1.0), (middle, end, 1.0))
    whole, parts = (np.array(integrate(Wheeler(airy()), frame, CUTS, 4)) for frame in frames)
    assert abs(parts - whole).max() < 1e-4 * abs(whole).max()
