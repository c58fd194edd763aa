"""Counting, curves and spectral methods, against values from other programs and closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crestline.errors import SettingError
from crestline.fatigue import SNCurve, equivalent_load, rainflow, spectral_damage
from crestline.linear import Jonswap
from crestline.linear.synthesis import series_of
from crestline.second_order.harmonics import standard_normals


def total(series, m):
    cycles = rainflow(series)
    return float((cycles["count"] * cycles["range"] ** m).sum())


def spectrum(frequency, resonant=False):
    density = Jonswap(hs=1, tp=10).density(math.tau * frequency)
    if resonant:
        density /= np.abs(1 - (frequency / 0.3) ** 2 + 0.04j * frequency / 0.3) ** 2
    return density / np.trapezoid(density, frequency)


def test_astms_example():
    cycles = rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2])
    by_range = cycles["count"].groupby(cycles["range"]).sum()
    assert by_range.to_series().to_dict() == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}
    assert cycles["mean"].values[cycles["count"] == 1].tolist() == [1]


def test_a_measured_sea_has_the_cycles_and_the_damage_that_other_programs_find(field_data):
    sea = np.loadtxt(field_data / "wafo/sea.dat")[:, 1]
    cycles = rainflow(sea)
    assert [(cycles["count"] == x).sum() for x in (1, 0.5)] == [1079, 13]
    assert [total(sea, 3), total(sea, 5)] == pytest.approx([1617.1572, 7458.1388], rel=1e-7)
    assert equivalent_load(cycles, exponent=4, equivalent_cycles=2381) == pytest.approx(
        1.085, abs=1e-5
    )
    stress = rainflow(50 * sea)
    assert SNCurve.dnv("D").damage(stress) == pytest.approx(1.3592e-4, rel=1e-3)
    assert SNCurve.dnv("F", "seawater").damage(stress, thickness=0.04) == pytest.approx(
        9.797e-4, rel=1e-3
    )


@settings(max_examples=200, deadline=None, derandomize=True)
@given(st.lists(st.integers(-4, 4), max_size=30), st.lists(st.integers(-4, 4), max_size=10))
def test_cycles_add_up_to_the_path_and_none_spans_a_gap(one, other):
    assert 2 * total(one, 1) == np.abs(np.diff(one)).sum()
    assert total(one[::-1], 3) == total(np.repeat(one, 2), 3) == total(one, 3)
    assert total([np.nan, *one, np.nan, np.nan, *other], 3) == total(one, 3) + total(other, 3)
    assert rainflow(one)["range"].values.max(initial=0) == np.ptp(one or [0])


def test_weibull_ranges_on_two_slopes_match_quadrature():
    assert 1e8 * SNCurve.dnv("D")._per_weibull_cycle(np.array(10.0), 1) == pytest.approx(
        0.22247, abs=1e-5
    )


@pytest.mark.parametrize("name", "DEFT")
def test_the_knees_are_where_the_standard_has_them(name):
    for environment, cycles in (("air", 1e7), ("seawater", 1.8e6 if name == "T" else 1e6)):
        curve = SNCurve.dnv(name, environment)
        assert 10 ** (2.5 * curve.log_a - 1.5 * curve.log_a2) == pytest.approx(cycles, rel=0.03)


@pytest.mark.parametrize(
    ("resonant", "m", "narrow", "dirlik"),
    [
        (False, 3, 3.794, 3.620),
        (False, 5, 75.89, 71.84),
        (True, 3, 6.967, 6.126),
        (True, 5, 139.3, 116.5),
    ],
)
def test_spectral_methods_match_flife(resonant, m, narrow, dirlik):
    frequency = np.linspace(0.04, 0.5, 4000)
    given = frequency, spectrum(frequency, resonant), SNCurve(log_a=0, m=m)
    found = [spectral_damage(*given, method=method) for method in ("narrow_band", "dirlik")]
    assert found == pytest.approx([narrow, dirlik], rel=1e-3)


def test_counted_gaussian_and_drag_loads_have_the_known_damage():
    frequency, random = np.arange(144, 1801) / 3600, np.random.default_rng(0)
    waves = standard_normals(random, 60, frequency.size) * np.sqrt(2 * spectrum(frequency) / 3600)
    assert total(series_of(waves, 36_000, 144).ravel(), 3) / 216_000 == pytest.approx(
        3.653, rel=0.03
    )
    u = series_of(waves * frequency, 36_000, 144).ravel()
    u /= u.std()
    assert total(u * abs(u), 3) / total((8 / math.pi) ** 0.5 * u, 3) == pytest.approx(
        3.07, rel=0.05
    )


@pytest.mark.parametrize("series", [[[1, 2], [3, 4]], [0, np.inf], ["a"]])
def test_what_is_no_series_is_refused(series):
    with pytest.raises(SettingError, match="series"):
        rainflow(series)
