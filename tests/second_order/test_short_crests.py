"""Cumulants of directional seas."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.polynomial.legendre import leggauss

from crestline.errors import SettingError
from crestline.linear import (
    Jonswap,
    MeasuredSpreading,
    SeaState,
    SeaStateSet,
    Spreading,
    TabulatedSpectrum,
    WaveSystem,
    WaveSystems,
    describe_sea_state,
    restore_sea_state,
    wavenumber,
)
from crestline.linear.dispersion import cosh_ratio
from crestline.linear.set_description import describe_set, restore_set
from crestline.second_order import Scheme, cumulants, distributions, kinematics, set_cumulants
from crestline.second_order.transfer import free_waves, pair_terms

STATISTICS = ("std", "skewness", "excess_kurtosis")


def sea_of(hs, tp, gamma, depth, band, **spreading):
    spectrum = Jonswap(hs=hs, tp=tp, gamma=gamma)
    return SeaState(
        spectrum=spectrum, depth=depth, band_rad_s=band, spreading=Spreading(**spreading)
    )


DEEP = sea_of(10, 13, 3.3, 300, (0.2, 1.4), cos2s=10)
MIDDLE = sea_of(6, 10, 3.3, 30, (0.25, 1.8), cosn=2)
SHALLOW = sea_of(1.5, 10, 2, 10, (0.3, 2), cos2s=25)


def moments(sea, z=-5):
    """On (quantity, statistic)."""
    found = cumulants(kinematics(sea, [z]))
    assert "Not converged" not in found.attrs.get("warnings", "")
    return np.array([found[name].values[:, 0] for name in STATISTICS]).T


def crossing(one, other, spreadings=(None, None), **site):
    spectra = Jonswap(hs=3, tp=7), Jonswap(hs=2, tp=15, gamma=6)
    systems = [
        WaveSystem(spectrum=spectrum, direction=direction, spreading=spreading)
        for spectrum, direction, spreading in zip(spectra, (one, other), spreadings, strict=True)
    ]
    return SeaState(spectrum=WaveSystems(systems), depth=25, band_rad_s=(0.2, 2), **site)


@pytest.mark.parametrize(
    ("degrees", "expected"),
    [(30, [0.05134, -0.01719, 0.00570, -0.01045]), (180, [-0.00666, 0.03678, 0.01447, -0.00155])],
)
def test_pair_coefficients_are_sharma_and_deans(degrees, expected):
    one, other = (free_waves(np.array(omega), 20) for omega in (0.6, 0.9))
    headings = np.radians([0, degrees])
    pairs = [pair_terms(one, other, *headings, sign, 20, is_spread=True) for sign in (1, -1)]
    found = [x.elevation for x in pairs] + [x.velocity[0] * cosh_ratio(x.k, -10, 20) for x in pairs]
    assert found == pytest.approx(expected, abs=1e-5)


def test_a_waves_difference_with_itself_takes_the_limit_of_its_sea():
    wave, ahead = free_waves(np.array(0.6), 20), np.array(0.0)
    spread, long = (
        pair_terms(wave, wave, ahead, ahead, -1, 20, is_spread=x) for x in (True, False)
    )
    assert spread.elevation == pytest.approx(-wave.k / (2 * np.sinh(2 * wave.k * 20)))
    assert not spread.velocity.any()
    assert long.elevation == pytest.approx(-0.05040, abs=1e-5)


@pytest.mark.parametrize(
    ("sea", "z", "factor", "expected"),
    [
        (DEEP, -5, 0.91701, [2.4950, 0.1655, 0.0392, 1.0699, -0.2458, 0.1138, 0.6797, 0.0843]),
        (MIDDLE, -8, 0.86603, [1.5003, 0.2129, 0.0637, 0.6543, -0.1049, 0.0332, 0.4654, 0.0234]),
        (SHALLOW, -5, 0.96299, [0.37702, 0.2187, 0.0749, 0.31122, 0.0771, 0.0203, 0.23067, 0.2090]),
    ],
)
def test_cumulants_match_a_plain_grid_of_frequencies_and_angles(sea, z, factor, expected):
    found = cumulants(kinematics(sea, [z])).sel(z=z)
    values = np.array([found[name].values for name in STATISTICS]).T
    assert [*values[0], *values[1], *values[2, ::2]] == pytest.approx(expected, abs=1e-4)
    assert float(found["linear_spreading_factor"]) == pytest.approx(factor, abs=1e-5)
    long = moments(replace(sea, spreading=None), z)[1, 0]
    assert float(found["velocity_spreading_factor"]) == pytest.approx(values[1, 0] / long, abs=2e-4)


@pytest.mark.slow
def test_cumulants_and_tails_agree_with_a_simulation_that_shares_no_code():
    (x, dx), (y, dy) = leggauss(6), leggauss(20)
    edges, depth, z, g = np.array([0.4, 0.58, 0.72, 1.05, 1.8]), 30, -8, 9.81
    half = np.diff(edges)[:, None] / 2
    omega, theta = np.meshgrid((edges[:-1, None] + half * (1 + x)).ravel(), y * math.pi / 2)
    shares = np.outer(dy * np.cos(y * math.pi / 2) ** 2, (half * dx).ravel())
    omega, theta = omega.ravel(), theta.ravel()
    size = np.sqrt(MIDDLE.density(omega) * shares.ravel())
    k, r = wavenumber(omega, depth), omega / g**0.5
    cos, q, i = np.cos(theta[:, None] - theta), k**2 - r**4, np.s_[:, None]
    kernels = []
    for sign in (1, -1):
        length = np.sqrt(np.abs(k[i] ** 2 + k**2 + sign * 2 * k[i] * k * cos))
        m, both = k[i] * k * cos - sign * (r[i] * r) ** 2, r[i] + sign * r
        t = r * q[i] + sign * r[i] * q + 2 * both * m
        t /= both**2 - length * np.tanh(length * depth) + 1e-30
        p = g**1.5 * t * np.cosh(length * (z + depth)) / np.cosh(length * depth)
        along = (k * np.cos(theta))[i] + sign * k * np.cos(theta)
        kernels.append(p / (4 * omega[i] * omega) * along * size[i] * size)
    first = g * k / omega * np.cosh(k * (z + depth)) / np.cosh(k * depth) * np.cos(theta) * size
    a, b = np.float32([kernels[1] + kernels[0], kernels[1] - kernels[0]])
    random, samples = np.random.default_rng(1), []
    for _ in range(30):
        real, imaginary = random.standard_normal((2, 10_000, omega.size), np.float32)
        samples.append(real @ first + (real @ a * real + imaginary @ b * imaginary).sum(axis=1))
    u = np.concatenate(samples)
    u -= u.mean()

    std, skewness, _ = moments(MIDDLE, z)[1]
    assert u.std() == pytest.approx(std, rel=0.005)
    assert np.mean(u**3) / u.std() ** 3 == pytest.approx(skewness, abs=0.015)  # Long crests: −0.25.
    tails = distributions(kinematics(MIDDLE, [z]))["exceeded"]
    tails = tails.sel(quantity="velocity", probability=1e-3, z=z).values[:2]
    assert [np.quantile(x, 0.999) for x in (u, -u)] == pytest.approx(tails, rel=0.02)


def test_the_cross_flow_is_the_in_line_flow_of_an_axis_to_the_left():
    sea = crossing(300, 220, [Spreading(cos2s=8)] * 2, axis=270)
    here, turned = moments(sea), moments(replace(sea, axis=180))
    assert here[3:] == pytest.approx(turned[1:3], abs=1e-4)
    assert here[0] == pytest.approx(turned[0], abs=1e-4)


def test_oblique_long_crests_give_each_axis_its_share():
    sea = replace(SHALLOW, spreading=None)
    along, oblique = moments(sea), moments(replace(sea, direction=250, axis=280))
    assert oblique[:, 0] == pytest.approx(
        along[[0, 1, 2, 1, 2], 0] * [1, *[0.75**0.5] * 2, 0.5, 0.5], rel=1e-4
    )
    assert oblique[:, 1:] == pytest.approx(along[[0, 1, 2, 1, 2], 1:], abs=1e-4)


def test_systems_from_one_direction_are_a_long_crested_sea():
    sea = crossing(40, 40)
    assert sea.mean_direction == pytest.approx(40)
    assert "elevation_sum" in kinematics(sea, [-5])


def test_a_buoys_four_moments_give_nearly_the_sea_that_has_them():
    s, bearing = 25, math.radians(75)
    c1 = s / (s + 1) * np.exp(1j * bearing)
    c2 = s * (s - 1) / ((s + 1) * (s + 2)) * np.exp(2j * bearing)
    parts = {"a1": c1.real, "b1": c1.imag, "a2": c2.real, "b2": c2.imag}
    measured = MeasuredSpreading(frequency_hz=[0.05, 0.3], **{n: [x] * 2 for n, x in parts.items()})
    sea = replace(SHALLOW, spreading=measured)
    assert sea.mean_direction == pytest.approx(75)
    assert moments(sea) == pytest.approx(moments(SHALLOW), abs=2e-3)


def test_a_measured_spreading_keeps_the_side_of_each_frequency():
    """Its swell comes from the north-west, and so travels to the right of waves from the west."""
    frequency = np.linspace(0.03, 0.32, 30)
    sea = crossing(270, 315, [Spreading(cos2s=20)] * 2, axis=270)
    density = np.array([x.spectrum.density(math.tau * frequency) for x in sea.spectrum.systems])
    turns = np.exp(1j * np.radians([[270, 315], [540, 630]])) * [[20 / 21], [380 / 462]]
    c1, c2 = turns @ (density + 1e-99) / (density + 1e-99).sum(axis=0)
    measured = MeasuredSpreading(
        frequency_hz=frequency, a1=c1.real, b1=c1.imag, a2=c2.real, b2=c2.imag
    )
    omega = np.linspace(0.2, 2, 600)
    table = TabulatedSpectrum.from_rad_s(omega, sea.density(omega))
    found = moments(replace(sea, spectrum=table, spreading=measured))
    assert found == pytest.approx(moments(sea), abs=3e-3)
    assert abs(found[3, 1]) > 0.01


def test_a_set_gives_each_sea_its_own_cumulants():
    spreadings = [Spreading(cos2s=25), Spreading(cosn=3)]
    spectra = [SHALLOW.spectrum, Jonswap(hs=1, tp=6)]
    seas = SeaStateSet(spectra=spectra, labels="ab", depth=10, spreading=spreadings, axis=300)
    together = set_cumulants(seas, [-5])
    for i, sea in enumerate(seas):
        found = np.array([together[name].values[:, i, 0] for name in STATISTICS]).T
        assert found == pytest.approx(moments(sea), abs=1e-3)
    assert list(restore_set(describe_set(seas))) == [replace(sea, axis=None) for sea in seas]


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.floats(0, 359), st.floats(1, 300))
def test_a_stored_sea_is_the_same_sea_with_its_direction_and_spread(direction, s):
    sea = replace(DEEP, direction=direction, spreading=Spreading(cos2s=s))
    stored = describe_sea_state(sea)
    assert restore_sea_state(stored) == sea
    assert float(stored["directional_spread"]) == pytest.approx(math.degrees((2 / (s + 1)) ** 0.5))
    by_bearing = stored["directional_density"]
    assert by_bearing.sum("bearing").values * 5 == pytest.approx(stored["density"].values)
    mean = by_bearing.sum("omega").values @ np.exp(1j * np.radians(stored["bearing"].values))
    assert abs(np.angle(mean * np.exp(-1j * math.radians(direction)))) < 0.003


def test_stored_systems_are_the_same_systems():
    sea = crossing(300, 220, [Spreading(cos2s=8), Spreading(cosn=9)])
    assert restore_sea_state(describe_sea_state(sea)) == sea


@pytest.mark.parametrize(
    ("work", "words"),
    [
        (lambda: crossing(300, 220, [Spreading(cos2s=8), None]), "system 2 has no `spreading`"),
        (lambda: crossing(300, 220, spreading=Spreading(cosn=2)), "give each its own"),
        (lambda: Spreading(cos2s=5, cosn=2), "exactly one"),
        (lambda: kinematics(DEEP, [-5], scheme=Scheme(method="midpoint")), "for long crests"),
        (
            lambda: MeasuredSpreading(frequency_hz=[0.1], a1=[80], b1=[0], a2=[0], b2=[0]),
            "fractions",
        ),
    ],
)
def test_what_has_no_meaning_is_refused(work, words):
    with pytest.raises(SettingError, match=words):
        work()
