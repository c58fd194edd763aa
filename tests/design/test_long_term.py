"""The N-year load, in a climate whose answer is known by quadrature."""

import math

import numpy as np
import pandas as pd
import pytest
from numpy.polynomial.hermite_e import hermegauss
from scipy.special import ndtri

from crestline.design.groups import CRESTS
from crestline.design.long_term import StormLoads, worst_on_contour
from crestline.extremes.long_term.storms import Clusters, find_storms
from crestline.extremes.weibull import quantile

PROFILE = 1 - np.abs(np.arange(-24, 25)) / 36
KNOWN = {
    ("gaussian", 1): (7.146, 7.448, 0.32),
    ("gaussian", 100): (10.657, 9.554, 0.855),
    ("drag", 1): (26.22, 23.67, 0.71),
    ("drag", 100): (45.07, 33.55, 0.925),
}


def sizes(kind, hs, tz):
    """The load that is passed as often as each of `CRESTS`."""
    if kind == "gaussian":
        return np.outer(hs, CRESTS)
    return np.outer((math.pi * hs / tz) ** 2 / 2, 8 * CRESTS**2)


def peak_at(share):
    return 4 + 12 * (1 - share**0.1)


def storms_of(kind, peaks, scatter, years):
    hs = np.outer(peaks, PROFILE)
    hs, tz = hs.ravel(), (3.6 * np.sqrt(hs) * np.exp(0.08 * scatter[:, None])).ravel()
    begin = PROFILE.size * np.arange(peaks.size)
    storms = Clusters(peak=begin + 24, begin=begin, end=begin + PROFILE.size)
    return StormLoads(sizes(kind, hs, tz), hs, 3600 / tz, storms, 4.0, years)


@pytest.mark.parametrize(("kind", "period"), KNOWN)
def test_the_storms_and_the_contour_give_the_known_loads(kind, period):
    by_storms, median, matching = KNOWN[kind, period]
    depth, (normal, chance) = np.arange(0.025, 22, 0.05), hermegauss(12)
    peaks, scatter = (x.ravel() for x in np.meshgrid(peak_at(np.exp(-depth)), normal))
    weights = 20 * np.outer(chance / chance.sum(), 0.05 * np.exp(-depth)).ravel()
    assert storms_of(kind, peaks, scatter, 1).counted(period, weights) == pytest.approx(
        by_storms, rel=1e-3
    )

    levels = np.linspace(3, 15.9, 3000)
    hours = 20 * ((1 - (levels[:, None] / PROFILE - 4).clip(0, 12) / 12) ** 10).sum(axis=1)
    radius, angle = -ndtri(1 / (8766 * period)), np.radians(np.linspace(-55, 55, 800))
    hs = np.interp(radius * np.cos(angle), -ndtri(hours / 8766), levels)
    tz = 3.6 * np.sqrt(hs) * np.exp(0.08 * radius * np.sin(angle))
    _, largest = worst_on_contour(sizes(kind, hs, tz), 3600 / tz)
    assert quantile(largest, 0.5) == pytest.approx(median, rel=1e-3)
    assert 1 - largest.exceedance(by_storms) == pytest.approx(matching, abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["gaussian", "drag"])
def test_25_years_of_it_give_the_100_year_load_within_its_interval(kind):
    random, found = np.random.default_rng(0), []
    for _ in range(25):
        count = random.poisson(500)
        storms = storms_of(kind, peak_at(random.random(count)), random.standard_normal(count), 25)
        found.append(np.quantile(storms.drawn(np.array([100.0]), 200, 0), [0.5, 0.05, 0.95]))
    middle, low, high = np.transpose(found) / KNOWN[kind, 100][0]
    assert middle.mean() == pytest.approx(1, abs=0.04)
    assert np.mean((low < 1) & (high > 1)) >= 0.85


@pytest.mark.parametrize(("kind", "expected"), [("gaussian", 5.608), ("drag", 20.99)])
def test_a_benchmark_buoys_yearly_load(kind, expected, field_data):
    table = pd.read_csv(field_data / "long-term/ec-benchmark/A.txt.gz", sep=";")
    time = (
        pd.to_datetime(table.iloc[:, 0], format="%Y-%m-%d-%H").values.astype("M8[s]").astype(float)
    )
    hs, tz = table.values[:, 1:].astype(float).T
    storms = find_storms(time, hs, 2, 48 * 3600)
    loads = StormLoads(sizes(kind, hs, tz), hs, 3600 / tz, storms, 2.0, hs.size / 8766)
    assert loads.counted(1) == pytest.approx(expected, rel=2e-3)
