"""Distributions of direction from two moments."""

import numpy as np
import pytest
from scipy.special import ive

from crestline.linear.entropy import circular_moments, is_realisable, made_realisable, mem, mem2

C1, C2 = 0.6 + 0.5j, 0.1 + 0.45j
BOTH = pytest.mark.parametrize("method", [mem, mem2])


def grid(count):
    return 2 * np.pi * np.arange(count) / count


@pytest.mark.parametrize(
    ("method", "expected"),
    [(mem, [0.33319, 0.57487, 0.21593]), (mem2, [0.31515, 0.66693, 0.19989])],
)
def test_densities_are_those_of_an_independent_solution(method, expected):
    assert method(C1, C2, grid(3600))[[0, 400, 900]] == pytest.approx(expected, abs=1e-5)


def test_mem2_returns_a_von_mises_distribution_from_its_moments():
    theta, kappa, mean = grid(72), 9.0, 4.0
    c1, c2 = (ive(n, kappa) / ive(0, kappa) * np.exp(1j * n * mean) for n in (1, 2))
    expected = np.exp(kappa * (np.cos(theta - mean) - 1)) / (2 * np.pi * ive(0, kappa))
    assert mem2(c1, c2, theta) == pytest.approx(expected, abs=1e-4)


def test_mem_returns_a_wrapped_cauchy_distribution_from_its_moments():
    theta, c1 = grid(1440), 0.7 * np.exp(2j)
    expected = (1 - 0.49) / (2 * np.pi * np.abs(1 - c1 * np.exp(-1j * theta)) ** 2)
    assert mem(c1, c1**2, theta) == pytest.approx(expected, abs=1e-4)


@BOTH
def test_any_distribution_on_the_grid_gets_its_moments_back(method):
    rng, theta = np.random.default_rng(1), grid(36) + 0.3
    c1, c2 = circular_moments(rng.random((40, 50, 36)) ** rng.uniform(1, 60, (40, 50, 1)), theta)
    spreading = method(c1, c2, theta)
    assert spreading.shape == (40, 50, 36)
    assert spreading.min() >= 0
    assert spreading.sum(axis=-1) * 2 * np.pi / 36 == pytest.approx(1)
    assert np.abs(np.array(circular_moments(spreading, theta)) - [c1, c2]).max() < 1e-5


@BOTH
def test_a_peak_narrower_than_the_grid_keeps_its_direction(method):
    theta, mean = grid(36), np.radians(np.arange(0, 360, 7.3))
    c1, _ = circular_moments(method(np.exp(1j * mean), np.exp(2j * mean), theta), theta)
    assert np.abs(np.angle(c1 * np.exp(-1j * mean), deg=True)).max() < 1e-3
    assert np.sqrt(2 * (1 - np.abs(c1))).max() < np.radians(6.1)


@BOTH
@pytest.mark.parametrize("count", [8, 36, 360])
def test_any_numbers_give_a_distribution_with_their_mean_direction(method, count):
    rng, theta = np.random.default_rng(2), grid(count)
    c1, c2 = rng.uniform(0.05, 1.1, (2, 500)) * np.exp(2j * np.pi * rng.random((2, 500)))
    spreading = method(c1, c2, theta)
    assert spreading.min() >= 0
    assert np.abs(np.angle(circular_moments(spreading, theta)[0] / c1)).max() < 1e-4


@BOTH
def test_no_moments_give_an_even_spread_and_missing_ones_give_nan(method):
    even, missing = method([0, np.nan], [0, 0], grid(24))
    assert even == pytest.approx(1 / (2 * np.pi))
    assert np.isnan(missing).all()


def test_impossible_moments_are_told_and_keep_their_first():
    assert is_realisable([C1, 0.9, 1.0, np.nan], [C2, 0.0, 1.0, 0]).tolist() == [1, 0, 0, 0]
    c1, c2 = made_realisable([C1, 0.9], [C2, 0.0])
    assert is_realisable(c1, c2).all()
    assert c1 == pytest.approx([C1, 0.9])
    assert c2 == pytest.approx([C2, 2 * 0.81 - 1], abs=1e-5)
