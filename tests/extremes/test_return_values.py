import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.optimize import brentq

from crestline import CrestlineError
from crestline.extremes import Storms, return_values
from crestline.extremes.long_term.associated import associated_periods
from crestline.extremes.long_term.storms import (
    PeakTail,
    StormMaxima,
    find_storms,
    intervals_of,
    threshold_at,
)
from crestline.extremes.models import HEIGHT_MODELS
from crestline.extremes.seas import Seas
from crestline.extremes.tails import fit_tail

STEP, PER_YEAR, RATE = 10800, 2922, 8
PEAKS = stats.genpareto(-0.1, loc=3, scale=1.1)
PROFILE = np.arange(-15, 16)
QUICK = Storms(draws=200)


def tz_of(hs):
    return 3.6 * np.sqrt(hs) + 1


def storm(peak, width):
    return np.maximum(peak[..., None] * (1 - (PROFILE / width[..., None]) ** 2), 1)


def lifetime(years, seed):
    """Three-hourly Hs: a calm, and parabolic storms that come as a Poisson process."""
    random = np.random.default_rng(seed)
    hs, count = np.ones(int(years * PER_YEAR)), random.poisson(RATE * years)
    centres = 20 + 40 * random.choice(hs.size // 40 - 1, count, replace=False)
    hs[centres[:, None] + PROFILE] = storm(
        PEAKS.rvs(count, random_state=random), random.uniform(4, 12, count)
    )
    return hs


def true_hmax(period):
    """By integration over the storms' peaks and widths, with no fit and no sampling."""
    hazard = np.arange(0.025, 14, 0.05)
    hs = storm(PEAKS.isf(np.exp(-hazard))[:, None], np.arange(4.5, 12)[None])

    def storms_a_year(h):
        none = ((1 - np.exp(-((4 * h / hs) ** 2.126) / 8.42)) ** (STEP / tz_of(hs))).prod(axis=2)
        return RATE * 0.05 * np.exp(-hazard) @ (1 - none).mean(axis=1)

    return brentq(lambda h: storms_a_year(h) - 1 / period, 6, 40)


def records(hs, step=STEP, **more):
    time = np.datetime64("1990-01-01", "ns") + np.arange(hs.size) * np.timedelta64(step, "s")
    columns = {"hm0": hs, "tz": tz_of(hs), "qc_flag": np.ones(hs.size)} | more
    return xr.Dataset({name: ("time", values) for name, values in columns.items()}, {"time": time})


@pytest.mark.slow
def test_the_100_year_hmax_is_unbiased_and_its_interval_covers_the_truth():
    truth, values = true_hmax(100), []
    for seed in range(200):
        hs = lifetime(25, seed)
        threshold = np.quantile(hs, 0.99)
        storms = find_storms(STEP * np.arange(hs.size), hs, threshold, 48 * 3600)
        seas = Seas(hs=hs, tm01=tz_of(hs))
        maxima = StormMaxima.of(
            lambda some, seas=seas: HEIGHT_MODELS["forristall"](seas[some]),
            *(STEP / tz_of(hs), storms, hs[storms.peak], threshold),
        )
        fit = PeakTail.fit(maxima.mode, maxima.threshold, 25, "generalised_pareto", 200, 0)
        values.append(maxima.return_values(np.array([100.0]), 25, fit)[0])
    values = np.array(values)
    low, high = np.quantile(values[:, 1:], [0.05, 0.95], axis=1)
    assert abs(values[:, 0].mean() / truth - 1) < 0.02
    assert 0.8 <= np.mean((low < truth) & (truth < high)) <= 0.95


@pytest.mark.slow
def test_a_very_long_record_gives_the_true_values():
    found = return_values(records(lifetime(120, 1)), return_periods=[1, 10], storms=QUICK)
    assert found.hs.values == pytest.approx(PEAKS.isf(1 / (RATE * np.array([1, 10]))), rel=0.03)
    assert found.hmax.values == pytest.approx([true_hmax(1), true_hmax(10)], rel=0.03)
    assert (found.hmax_low < found.hmax).all()
    assert (found.hmax < found.hmax_high).all()
    # A linear crest is 0.54 of Forristall's height, and second order adds about a tenth.
    assert (found.crest / found.hmax).values == pytest.approx(0.594, abs=0.02)
    assert found.tp.values == pytest.approx(tz_of(found.hs.values) / 0.7775, rel=0.01)
    assert (found.wave_period_low < found.wave_period).all()
    assert (found.wave_period < found.tp).all()


def test_years_with_no_data_do_not_count_and_the_step_does_not_matter():
    hs = lifetime(20, 2)
    settings = Storms(threshold=4, draws=200)
    whole = return_values(records(hs), storms=settings)
    broken = records(hs)
    broken["time"] = broken.time + np.where(np.arange(hs.size) > 30_000, 3653, 0).astype("m8[D]")
    hourly = records(np.repeat(hs, 3), 3600)
    for other in (broken, hourly):
        found = return_values(other, storms=settings)
        assert found.years_of_data == pytest.approx(20, abs=0.001)
        assert found.hmax.values == pytest.approx(whole.hmax.values, rel=0.003)


def test_each_record_stands_for_the_local_step():
    seconds = np.r_[np.arange(100) * 3, 300 + np.arange(100), 900 + np.arange(50)] * 3600.0
    assert intervals_of(seconds).sum() / 3600 == pytest.approx(450, abs=15)


def test_h13_keeps_its_definition_and_gives_the_same_waves():
    hs = lifetime(20, 3)
    by_hm0 = return_values(records(hs), storms=QUICK)
    by_h13 = return_values(records(hs, h13=0.9434 * hs), storms=QUICK, hs_definition="h13")
    assert by_h13.hs.values == pytest.approx(0.9434 * by_hm0.hs.values, rel=1e-3)
    for name in ("hm0", "hmax", "crest"):
        assert by_h13[name].values == pytest.approx(by_hm0[name].values, rel=1e-3)


@pytest.mark.parametrize(
    ("years", "given", "message"),
    [
        (0.5, [False, False, False], "too short"),
        (3, [True, True, False], "over 25 times"),
        (10, [True, True, True], "100 years are extrapolated to over 4 times"),
    ],
)
@pytest.mark.slow
def test_a_short_campaign_is_never_extrapolated_in_silence(years, given, message):
    found = return_values(
        records(lifetime(years, 4)), return_periods=[1, 10, 100], storms=Storms(threshold=3)
    )
    assert found.hs.notnull().values.tolist() == found.hmax.notnull().values.tolist() == given
    assert message in found.warnings


def test_a_lone_false_peak_and_a_missing_season_are_warned_of():
    hs = lifetime(20, 5)
    hs[np.flatnonzero(hs == 1)[1]] = 14
    summer = records(hs).time.dt.month.isin([6, 7]).values
    found = return_values(records(hs, qc_flag=np.where(summer, 9, 1)), storms=QUICK)
    assert "single record far above" in found.warnings
    assert "Months 6, 7" in found.warnings


def test_a_model_that_the_records_cannot_feed_is_refused():
    with pytest.raises(CrestlineError, match="boccotti needs a spectrum"):
        return_values(records(lifetime(5, 0)), storms=Storms(height_model="boccotti"))


@given(st.floats(-0.3, 0.3), st.integers(60, 400), st.floats(0.01, 30))
@pytest.mark.slow
def test_the_tails_are_as_likely_as_scipys(shape, count, scale):
    excess = stats.genpareto.rvs(shape, scale=scale, size=count, random_state=count)
    for kind, family in (("generalised_pareto", stats.genpareto), ("weibull", stats.weibull_min)):
        tail = fit_tail(kind, excess, 0, np.random.default_rng())
        ours = family(tail.shape.item(), scale=tail.scale.item())
        assert (
            ours.logpdf(excess).sum()
            > family(*family.fit(excess, floc=0)).logpdf(excess).sum() - 1e-3
        )
        assert tail.exceeded_by(np.array([0.01])) == pytest.approx(ours.isf(0.01))
    mean = fit_tail("exponential", excess, 0, np.random.default_rng()).scale
    assert mean == pytest.approx(excess.mean(), rel=1e-4)


@pytest.mark.parametrize("layout", ["blank rows between", "uneven steps", "a second export"])
@pytest.mark.slow
def test_the_layout_of_the_rows_does_not_change_the_years(layout):
    hs = lifetime(10, 6)
    plain = other = records(hs)
    if layout == "blank rows between":
        other = records(np.c_[hs, np.nan * hs, np.nan * hs].ravel(), 3600)
    elif layout == "uneven steps":
        other = plain.assign_coords(
            time=plain.time + (90 * (np.arange(hs.size) % 2)).astype("m8[m]")
        )
    else:
        again = plain.assign_coords(time=plain.time + np.timedelta64(1, "m"))
        other = xr.concat([plain, again], "time").sortby("time")
    found, expected = (return_values(r, return_periods=[10], storms=QUICK) for r in (other, plain))
    assert found.years_of_data == pytest.approx(10, abs=0.01)
    assert found.hmax.item() == pytest.approx(expected.hmax.item(), rel=0.01)


def test_heights_printed_to_a_tenth_do_not_bias_the_tail():
    def hundred_year(hs):
        threshold = threshold_at(hs, 0.99)
        peaks = hs[find_storms(STEP * np.arange(hs.size), hs, threshold, 48 * 3600).peak]
        return PeakTail.fit(peaks, threshold, 25, "generalised_pareto", 0, 0).return_values([100])

    ratios = [
        hundred_year(hs.round(1)) / hundred_year(hs) for hs in map(lifetime, [25] * 20, range(20))
    ]
    assert np.mean(ratios) == pytest.approx(1, abs=0.005)


def test_an_empty_column_of_wave_periods_is_as_good_as_none():
    peaks = records(np.linspace(4, 7, 20), thmax=np.full(20, np.nan))
    heights = [np.array([8.0]), np.array([8.0]), np.array([15.0])]
    period = associated_periods(peaks, "hm0", *heights)["wave_period"][0]
    assert period == pytest.approx(0.9 * tz_of(8) / 0.7775, rel=0.01)


def test_the_associated_periods_are_no_steeper_than_a_sea_or_a_wave_can_be():
    peaks = records(np.linspace(4, 7, 20), tz=np.full(20, 3.0))
    found = associated_periods(peaks, "hm0", np.array([8.0]), np.array([8.0]), np.array([15.0]))
    lengths = [9.81 * found[name][0].item() ** 2 / (2 * np.pi) for name in ("tp", "wave_period")]
    assert lengths == pytest.approx([15 * 8, 7 * 15])
