"""A frame in a random sea, against our own pile and against an independent simulation."""

import numpy as np
import pytest

from crestline.core.messages import messages_of
from crestline.linear import Jonswap, SeaState, SeaStateSet
from crestline.linear.set_description import describe_set
from crestline.linear.synthesis import Cycle
from crestline.loads import Member, Pile, Storm, TimeSeries, pile_statistics, simulate_loads
from crestline.loads.frame import sampling, sea
from crestline.loads.frame.governing import governing_sea
from crestline.loads.frame.series import simulate_frame_loads
from crestline.loads.frame.statistics import frame_statistics
from frames import JACKET, ROD, frame_of, standing

SEA = SeaState(spectrum=Jonswap(hs=6, tp=10, gamma=3.3), depth=30, band_rad_s=(0.3456, 1.885))
PILE = frame_of([((0, 0, -30), (0, 0, 25), 1.5)])
FEW = Storm(sample_blocks=512, current_speed=0.8)


@pytest.mark.parametrize("size", [1200, 1201, 90])
def test_the_parts_of_a_cycle_are_the_whole(size):
    cycle, omega = Cycle(0.1, size), 0.1 * np.arange(7, 407)
    amplitudes = np.random.default_rng(0).standard_normal((2, 800)).view(complex)
    joined = np.full((2, size), np.nan)
    for part in cycle.parts(85):
        assert part.size <= 85
        joined[:, part.steps] = part.series(omega, amplitudes)
    assert joined == pytest.approx(cycle.series(omega, amplitudes), abs=1e-8)


@pytest.mark.parametrize("waves", ["linear", "second_order"])
def test_one_vertical_member_has_the_piles_series(waves, monkeypatch):
    monkeypatch.setattr(sea, "_COARSE_VALUES", 2**16)
    pile, length = Pile(waves=waves, tide=1, spreading_factor=0.9), TimeSeries(duration=300)
    theirs = simulate_loads(SEA, Member(diameter=1.5), pile=pile, storm=FEW, time_series=length)
    stood = standing(PILE, current=0.8, water_level=1, kinematics_factor=0.9)
    ours = simulate_frame_loads(stood, SEA, 270, FEW, length, linear=waves == "linear")
    for name, other in (("elevation", "elevation"), ("fx", "shear"), ("my", "moment")):
        assert abs(ours[name] - theirs[other]).max() < 1e-3 * theirs[other].max()


@pytest.mark.slow
@pytest.mark.parametrize("waves", ["linear", "second_order"])
def test_one_vertical_member_has_the_piles_statistics(waves):
    theirs = pile_statistics(SEA, Member(diameter=1.5), pile=Pile(waves=waves), storm=FEW)
    whole = frame_statistics(standing(PILE, current=0.8), SEA, FEW, linear=waves == "linear")
    ours = whole.sel(quantity=["fx", "my"])
    peak = theirs.maximum_mean.values[0, 0]
    for name in ("mean", "std", "linear_std"):
        assert ours[name].values / peak == pytest.approx(theirs[name].values / peak, abs=2e-3)
    for name in ("maximum_mode", "maximum_mean", "maximum_q90"):
        assert ours[name].values[:2] / peak == pytest.approx(
            theirs[name].values[:2] / peak, abs=3e-3
        )
    spectrum = theirs.shear_spectrum.values
    assert ours.spectrum.values[0] == pytest.approx(spectrum, abs=2e-3 * spectrum.max())
    assert whole.loaded_share < 0.3

    resultant, across = whole.sel(quantity="moment"), whole.sel(quantity="fy")
    assert resultant.maximum_mean.values[0, 0] == pytest.approx(ours.maximum_mean.values[0, 2, 1])
    assert np.isnan(resultant.maximum_mean.values).tolist() == [[0, 1, 0], [1] * 3, [1] * 3]
    assert resultant.spectrum.isnull().all()
    assert not across.maximum_mean.any() and not across["std"]
    assert whole.case_load.sel(load_case="moment", quantity="moment") == pytest.approx(
        resultant.envelope
    )


@pytest.mark.slow
def test_the_jackets_largest_load_is_that_of_600_independent_storms():
    found = frame_statistics(
        standing(frame_of(JACKET), current=1.0), SEA, Storm(sample_blocks=1024), linear=True
    )
    found = found.sel(model="nonlinear", tail="positive", quantity=["fx", "my"])
    error = np.abs(found.maximum_mode.values - [2033e3, 42.44e6])
    assert (error < 0.02 * found.maximum_mode + found.maximum_mode_error).all()


@pytest.mark.slow
def test_sparing_the_low_waves_misses_no_peak_of_any_component(monkeypatch):
    stood = standing(frame_of(ROD), current=1.0, heading=20, current_heading=150)
    spared = frame_statistics(stood, SEA, FEW, linear=True)
    monkeypatch.setattr(sampling, "_MOST_MISSED", -1)
    whole = frame_statistics(stood, SEA, FEW, linear=True)
    assert spared.loaded_share < 0.3 < 1 == whole.loaded_share
    assert spared.maximum_mean.values[0] == pytest.approx(
        whole.maximum_mean.values[0], 3e-3, nan_ok=True
    )
    assert (abs(spared["std"] - whole["std"]) < 3 * spared.std_error).all()
    assert spared.linear_std.values[:3] == pytest.approx(whole["std"].values[:3], 0.08)


@pytest.mark.slow
def test_the_sea_that_governs_a_set_need_not_be_the_highest():
    spectra = [Jonswap(hs=4.2, tp=16), Jonswap(hs=4, tp=7), Jonswap(hs=1, tp=8)]
    seas = describe_set(SeaStateSet(spectra=spectra, labels=["high", "short", "low"], depth=30))
    wide = standing(frame_of([((0, 0, -30), (0, 0, 25), 6)]))
    assert governing_sea(seas, wide, Storm(), linear=True).label == "short"


def test_a_wide_member_and_a_blocking_current_are_warned_of():
    short = SeaState(spectrum=Jonswap(hs=1.5, tp=5.5), depth=30)
    frame = frame_of([*ROD, ((0, 0, -30), (0, 0, 10), 8)])
    stood = standing(frame, current=1.8, current_heading=180, doppler=True)
    series = simulate_frame_loads(stood, short, 270, Storm(), TimeSeries(duration=60), linear=True)
    found = {message.code: message.text for message in messages_of(series, "warning")}
    assert "on member 2 by" in found["diffraction_neglected"]
    assert "leave them out" in found["blocked"]
    assert np.isfinite(series.fx).all()
