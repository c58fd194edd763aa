"""Return values over all tails and thresholds, and the warnings about storms."""

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from archives import records_of, weather
from crestline import CrestlineError
from crestline.core.messages import messages_of
from crestline.extremes import Storms, return_values
from crestline.extremes.long_term.ensemble import TailEnsemble, estimate_of
from crestline.extremes.long_term.faults import warn_of_coverage, warn_of_faults
from crestline.extremes.long_term.series import Exceedances, series_of
from seas import codes

HS = weather(20 * 8766)
HOURS = np.arange(HS.size)
PERIODS = np.array([0.5, 10, 100])


def checked(hs, hours=HOURS, **more):
    columns = {"hm0": hs, "qc_flag": np.ones(hs.size)} | more
    time = np.datetime64("1990", "ns") + hours * np.timedelta64(1, "h")
    table = xr.Dataset({name: ("time", x) for name, x in columns.items()}, {"time": time})
    return table.isel(time=np.isfinite(hs))


def faults_in(hs, **more):
    series = series_of(checked(hs, **more), Storms(draws=200), None, None, None, 0.01)
    warn_of_faults(result := xr.Dataset(), Exceedances.of(series), 50)
    return codes(result)


@pytest.mark.slow
@pytest.mark.parametrize("shape", [-0.25, 0, 0.2])
def test_the_interval_covers_the_truth_from_ten_years(shape):
    truth, random = stats.genpareto(shape, 4, 1), np.random.default_rng(0)
    draws = (
        TailEnsemble.fit(truth.rvs(random.poisson(60), random), 4, 10, 300).return_values(PERIODS)
        for _ in range(50)
    )
    _, low, high = estimate_of(np.array([x[-1] for x in draws]), 0.9) / truth.isf(1 / 600)
    assert np.mean((low < 1) & (high > 1)) >= 0.8
    assert np.median(high - low) < 1.3


@given(st.floats(1e-3, 1e8), st.integers(10, 40), st.sampled_from([1, 9]))
@pytest.mark.slow
def test_any_peaks_give_rising_values_that_invert_the_rate(unit, count, digits):
    peaks = unit * (4.1 + np.random.default_rng(count).exponential(size=count).round(digits))
    ensemble = TailEnsemble.fit(peaks, 4 * unit, 3, 100)
    values = ensemble.return_values(PERIODS)
    assert values.shape == (3, 100)
    assert (np.diff(values, axis=0) >= 0).all()
    assert ensemble.storms_a_year(values)[1:] * PERIODS[1:, None] == pytest.approx(1, rel=1e-6)


def test_many_storms_give_the_closed_form_with_and_without_scatter():
    peaks = 5e6 + 1e6 * stats.expon.ppf((np.arange(2000) + 0.5) / 2000)
    ensemble = TailEnsemble.fit(peaks, 5e6, 200, 200)
    assert len({member.threshold for member in ensemble.members}) == 5
    plain = 5e6 + 1e6 * np.log(10 * PERIODS)
    assert np.median(ensemble.return_values(PERIODS), axis=1) == pytest.approx(plain, rel=0.01)
    ratios, chances = np.array([0.9, 1.2]), np.array([0.7, 0.3])
    level = np.median(ensemble.scattered_values(PERIODS, ratios, chances), axis=1)
    rate = 10 * np.exp(5 - level[:, None] / ratios / 1e6) @ chances
    assert rate * PERIODS == pytest.approx(1, rel=0.1)


def with_peak(shape):
    hs = HS.copy()
    hs[5000 : 5000 + len(shape)] = np.maximum(1.7 * HS.max() * np.array(shape), 1)
    return hs


def failing():
    hs = HS.copy()
    for hour in np.flatnonzero(HS > 6.5):
        hs[hour : hour + 48] = np.nan
    return hs


def with_typhoons():
    hs = HS.copy()
    for year, peak in enumerate(np.linspace(7, 20, 14)):
        own = 8766 * year + 5500 + np.arange(49)
        hs[own] = np.maximum(hs[own], peak * np.bartlett(49))
    return hs


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (lambda: HS, set()),
        (lambda: HS.round(1), set()),
        (lambda: np.where(HOURS % 997 < 40, np.nan, HS), set()),
        (failing, {"gaps_in_storms"}),
        (lambda: np.minimum(HS, 6.8), {"ceiling"}),
        (lambda: np.minimum(HS, np.random.default_rng(0).normal(6.8, 0.03, HS.size)), {"ceiling"}),
        (lambda: with_peak([0.8, 1, 0.8]), {"sudden_peak", "one_storm_governs"}),
        (lambda: with_peak([1] * 12), {"sudden_peak", "one_storm_governs"}),
        (lambda: with_peak(np.bartlett(49)), {"one_storm_governs"}),
        (with_typhoons, {"two_populations"}),
    ],
)
def test_each_fault_has_its_own_warning_and_a_sound_archive_has_none(make, expected):
    found = faults_in(make())
    # Where every high storm is cut off, what is left does pile up.
    assert found - ({"ceiling"} if "gaps_in_storms" in expected else set()) == expected


def values_of(hs, periods=(1, 50), **storms):
    records = checked(hs[::3], HOURS[::3])
    return return_values(records, return_periods=periods, storms=Storms(draws=100, **storms))


def test_too_low_a_threshold_is_to_be_raised_and_too_high_a_one_lowered():
    low, high = (values_of(HS, threshold=threshold) for threshold in (0.3, 30))
    assert codes(low) == {"threshold_too_low", "no_return_values"}
    assert "raise it" in low.warnings and "lower it" not in low.warnings
    assert codes(high) == {"no_return_values"}
    assert "lower it" in high.warnings


@pytest.mark.parametrize("ceiling", [4, 7.3])
def test_a_noisy_ceiling_is_found_if_few_storms_reach_it_and_if_all_do(ceiling):
    noisy = ceiling * np.random.default_rng(0).normal(1, 0.012, HS.size)
    assert "ceiling" in faults_in(np.where(ceiling < HS, noisy, HS))


def test_a_spike_on_top_of_a_storm_is_sudden():
    assert "sudden_peak" in faults_in(np.where(HS.argmax() == HOURS, 1.35 * HS + 0.2, HS))


def test_three_typhoons_out_of_season_are_a_population():
    hs = HS.copy()
    for year, times in enumerate((1.05, 1.2, 1.35)):
        hs[8766 * year + 4400 + np.arange(49)] += times * HS.max() * np.bartlett(49)
    assert "two_populations" in faults_in(hs)


def test_the_threshold_neither_feigns_a_fault_nor_hides_one():
    def faults(hs, threshold):
        series = series_of(checked(hs), Storms(threshold=threshold, draws=100), None, None, None, 0)
        warn_of_faults(result := xr.Dataset(), Exceedances.of(series), 50)
        return codes(result)

    assert not any(faults(HS, threshold) for threshold in (0.5, 0.6, 0.7))
    assert "gaps_in_storms" in faults(failing(), 6.45)
    assert codes(values_of(np.minimum(HS, 4))) == {"ceiling", "no_return_values"}


def test_a_value_that_hardly_exceeds_the_largest_storm_is_warned_of():
    found = values_of(with_peak(np.bartlett(49)), (1, 100))
    assert "near_largest_observed" in codes(found)
    assert "near_largest_observed" not in [m.code for m in messages_of(found.isel(return_period=0))]


def test_an_estimate_that_is_below_a_heavy_single_tail_is_warned_of():
    heavy = values_of(np.where(HS > 5, 5 * (HS / 5) ** 4, HS), (1, 400))
    assert "single_tail_higher" in codes(heavy) - codes(values_of(HS, (1, 400)))


def test_a_filter_that_leaves_most_directions_is_doubted_too():
    direction = (0.7 * HOURS % 360)[::3]
    records = checked(HS[::3], HOURS[::3], direction=direction)
    outages = records.isel(time=HOURS[::3] % 700 > 70)
    for kept, is_doubted in ((records.isel(time=direction > 36), True), (outages, False)):
        warn_of_coverage(result := xr.Dataset(), series_of(kept, Storms(), None, None, None, 0))
        assert ("exposure_doubted" in codes(result)) == is_doubted


def test_a_filtered_archive_is_doubted_until_its_exposure_is_stated():
    filtered = np.where(HOURS // 120 % 3, np.nan, HS)
    guessed, stated = (values_of(filtered, threshold=4.5, exposure_years=x) for x in (None, 20))
    assert "exposure_doubted" in codes(guessed) - codes(stated)
    # Where the other storms are merely calm, the time observed is plain.
    calm = values_of(np.where(np.isnan(filtered), 0.5, HS), threshold=4.5)
    assert "exposure_doubted" not in codes(calm)
    for name in ("hs", "hs_ensemble"):
        assert stated[name].values == pytest.approx(calm[name].values, rel=1e-3)
        assert guessed[name][0] > 1.05 * stated[name][0]
    with pytest.raises(CrestlineError, match=r"exposure_years: is 200, but .* only 20"):
        values_of(filtered, exposure_years=200)


@pytest.mark.slow
def test_the_doubt_about_the_single_tail_is_none_about_the_ensemble():
    hs = HS[:12_000:3]
    found = return_values(
        records_of(HOURS[:12_000:3], hs=hs, tp=5 * hs**0.5),
        return_periods=[30],
        storms=Storms(draws=200, threshold_quantile=0.97),
    )
    single, ensemble = ([m.code for m in messages_of(found[[x]])] for x in ("hs", "hs_ensemble"))
    assert "sensitive_to_choice" in set(single) - set(ensemble)
    assert 1.6 < found.hmax_ensemble / found.hs_ensemble < 2.1
    assert found.tp_ensemble.item() == pytest.approx(5 * found.hs_ensemble.item() ** 0.5, rel=0.01)


def test_a_period_beyond_reach_has_no_value_with_a_single_threshold():
    ensemble = TailEnsemble.fit(4 + np.arange(1, 11) / 5, 4, 1, 100)
    within, beyond = ensemble.return_values(np.array([10, np.nan]))
    assert np.isfinite(within).all() and np.isnan(beyond).all()
