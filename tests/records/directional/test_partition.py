"""Wave systems."""

import numpy as np
import pytest
from wavespectra.partition.partition import np_ptm1

import buoys
from crestline.core.welch import welch_matrix
from crestline.records import Directional
from crestline.records.directional.estimate import from_moments
from crestline.records.directional.moments import buoy_moments
from crestline.records.directional.partition import partition

F, DIRECTION = buoys.F, np.arange(36) * 10.0
WIDTH = np.full(F.size, 0.01)


def system(hs, tp, mean):
    return buoys.density(F, hs, tp)[:, None] * buoys.spreading(DIRECTION, mean)


def heights_and_directions(parts):
    variance, moment = parts.variance.sum(axis=2), parts.moment.sum(axis=2)
    return 4 * np.sqrt(variance), np.angle(moment, deg=True) % 360


def test_the_wind_sea_comes_first_and_a_swell_across_north_stays_whole():
    efth = system(1.0, 5, 120) + system(2.0, 14, 355) + system(1.5, 11, 230)
    wind = np.array([[12.0, 130, np.nan], [np.nan, np.nan, np.nan]])
    parts = partition(np.array([efth, efth]), F, WIDTH, DIRECTION, wind, smooth=False)
    hm0, direction = heights_and_directions(parts)
    assert hm0[:, :3] == pytest.approx(np.array([[1, 2, 1.5], [2, 1.5, 1]]), abs=0.03)
    assert direction[0, :3] == pytest.approx([120, 355, 230], abs=1.5)
    theirs = np_ptm1(efth, efth, F, DIRECTION, 12.0, 130.0, 1000.0)
    assert hm0[0, :3] == pytest.approx(4 * np.sqrt(theirs.sum(axis=(1, 2)) * 0.1)[:3], abs=0.03)


def test_shallow_water_lets_the_wind_drive_longer_waves():
    efth, wind = np.array([system(1.0, 14, 90)] * 2), np.array([[6.0, 90, np.nan], [6.0, 90, 3]])
    hm0, _ = heights_and_directions(partition(efth, F, WIDTH, DIRECTION, wind, smooth=False))
    assert hm0[:, 0] == pytest.approx([0, 1], abs=0.01)


@pytest.mark.parametrize("smooth", [False, True])
def test_any_spectrum_keeps_its_variance_at_each_frequency(smooth):
    rng = np.random.default_rng(3)
    efth = (rng.random((30, F.size, 36)) ** 8 * 4).round()  # With ties, and flat stretches.
    efth[0], efth[1] = 0, 1
    parts = partition(efth, F, WIDTH, DIRECTION, rng.uniform(1, 40, (30, 3)), smooth=smooth)
    assert parts.variance.sum(axis=1) == pytest.approx(efth.sum(axis=2) * 0.1)
    assert (np.diff(parts.variance.sum(axis=2)[:, 1:-1]) <= 1e-9).all()


@pytest.mark.parametrize("seas", [[(30, 2.0, 7)], [(30, 2.0, 14), (140, 1.5, 7)]])
def test_a_buoys_noise_makes_no_systems(seas):
    def motion(seed):
        parts = (buoys.motion(way, seed=[seed, way], hs=hs, tp=tp)[1:] for way, hs, tp in seas)
        return sum(map(np.array, parts))

    series, f = np.stack([motion(seed) for seed in range(100, 110)], 1), np.fft.rfftfreq(300, 0.5)
    inside = (f >= 0.04) & (f <= 0.5)
    cross = welch_matrix(series, np.ones((10, 3600), bool), np.full(10, 3600), 0.5, 150, inside)
    efth = from_moments(cross[0, 0].real, buoy_moments(cross)[0], Directional())
    parts = partition(efth, f[inside], 0 * f[inside] + f[1], DIRECTION, smooth=True)
    hm0, direction = (np.median(x, axis=0)[: len(seas)] for x in heights_and_directions(parts))
    assert hm0 == pytest.approx([hs for _, hs, _ in seas], rel=0.06)
    assert direction == pytest.approx([way for way, _, _ in seas], abs=5)
