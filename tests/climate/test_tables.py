"""Scatter diagrams, sectors, months, weather windows, and extremes by class."""

import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from archives import records_of, weather
from crestline import CrestlineError
from crestline.climate import Climate, WeatherWindows, environmental_contours, wave_climate
from crestline.climate.class_extremes import SharedTail
from crestline.climate.classes import class_of, sector_of
from crestline.climate.windows import hourly, wait_statistics, waits, weather_windows
from crestline.core.messages import messages_of
from crestline.extremes import Storms, fit_hmax, hmax_contest, record_extremes, return_values
from crestline.extremes.long_term.ensemble import TailEnsemble
from crestline.records import ReadOptions, analyse
from crestline.report.sections.campaigns import section
from seas import codes

HOURS, HS = 3 * np.arange(30_000), weather(30_000, hours=3)
TP = 5 * np.sqrt(HS) * np.random.default_rng(1).lognormal(0, 0.1, HS.size)


def windows_of(hs, limit, hours, bridge=6):
    known = np.flatnonzero(np.isfinite(hs))
    _, grid = hourly(3600.0 * known, hs[known], bridge)
    found = weather_windows(grid, np.zeros(grid.size, int), np.array([limit]), np.array([hours]))
    return [x[0, 0, -1] for x in found]


def test_a_class_includes_its_lower_edge_in_any_precision():
    for kind in (float, np.float32):
        assert class_of(np.array([0.3, 0.7, 0.699, np.nan], kind), 0.1).tolist() == [3, 7, 6, -1]
    directions = np.array([0, 22.4, 22.5, 337.4, 337.5, 360, -10, np.nan])
    assert sector_of(directions, 8).tolist() == [0, 0, 1, 7, 0, 0, 0, -1]


@given(
    st.lists(st.sampled_from([1.0, 1.0, 2.0, 3.0, np.nan]), max_size=60),
    st.integers(1, 5),
    st.integers(0, 3),
)
def test_windows_are_those_that_a_loop_finds(values, hours, bridge):
    series = pd.Series([1.0, *values, 3.0])
    gap = series.isna().groupby(series.notna().cumsum()).transform("sum")
    filled = series.interpolate().where(series.notna() | (gap <= bridge)).round(9).to_numpy()
    spans = [filled[i : i + hours] for i in range(filled.size - hours + 1)]
    starts, good, _ = windows_of(series.to_numpy(), 2, hours, bridge)
    assert starts == sum(np.isfinite(span).all() for span in spans)
    assert good == sum((span < 2).all() for span in spans)


def test_a_regular_sea_has_the_waits_of_its_cycle():
    # Of each 20 hours, 3 are good starts, and the others wait from 17 hours down to 1.
    *_, (mean, median, p90) = windows_of(np.tile([3.0] * 15 + [1.0] * 5, 50)[3:], 2, 3)
    assert mean == pytest.approx(17 * 18 / 2 / 20, rel=0.01)
    assert (median, p90) == (7, 15)


def test_gaps_do_not_shorten_the_waits():
    hs, random = weather(400_000), np.random.default_rng(0)
    broken = hs.copy()
    for start in random.integers(hs.size, size=1500):
        broken[start : start + 30] = np.nan
    (*_, whole), (*_, cut) = (windows_of(x, 1.5, 24) for x in (hs, broken))
    assert cut == pytest.approx(whole, rel=0.08)
    # The waits that were seen to end are far shorter, so this test can tell.
    known = pd.Series(broken).rolling(24).max().shift(-23).to_numpy()
    _, wait, ended = waits(np.isfinite(known), known < 1.5)
    assert wait[ended].mean() < 0.7 * whole[0]


def test_a_wait_that_outlasts_the_data_is_unknown_and_not_short():
    hs = np.r_[np.tile([1.0, 1.0, 3.0], 100), np.full(500, 3.0)]
    assert np.isnan(windows_of(hs, 2, 1)[2]).all()
    none = np.zeros(0, int)
    assert np.isnan(wait_statistics(none, none > 0, none, 12)).all()


def test_a_high_half_hour_spoils_its_hour():
    assert hourly(1800.0 * np.arange(4), np.array([1.0, 3.0, 1.0, 1.0]), 6)[1].tolist() == [3, 1]


def test_shares_are_of_time_where_the_interval_changes():
    hours = np.r_[3 * np.arange(1000), 3000 + np.arange(3000)]
    hs = np.where(hours < 3000, 1.1, 2.1) + hours % 7 / 100
    found = wave_climate(records_of(hours, hs=hs, tp=np.full(hs.size, 8.0)))
    assert found.scatter.sel(hs_bin=[1, 2], tp_bin=8).values.tolist() == [1000, 3000]
    assert found.exceedance.sel(hs_bin=2) == pytest.approx(0.5, abs=0.01)
    assert found.statistics.sel(statistic="mean") == pytest.approx(1.63, abs=0.01)
    assert {"short_climate", "uneven_seasons"} <= codes(found)


def test_months_and_their_statistics_are_those_of_pandas():
    records = records_of(HOURS, hs=HS, tp=TP)
    found, by_month = wave_climate(records), records.hm0.to_pandas().groupby(lambda t: t.month)
    assert found.month_count.values.tolist() == by_month.size().tolist()
    for name, expected in (("mean", by_month.mean()), ("p90", by_month.quantile(0.9))):
        assert found.month_statistics.sel(statistic=name).values == pytest.approx(expected, 0.003)
    assert (found.month_scatter.sum("month") == found.scatter).all()
    assert codes(found) == set()


@pytest.mark.parametrize(
    ("periods", "diagrams"),
    [({}, []), ({"tp": TP}, ["scatter"]), ({"tz": TP}, ["scatter", "scatter_tz"])],
)
def test_a_period_that_was_not_measured_is_not_passed_off_as_measured(periods, diagrams):
    found = wave_climate(records_of(HOURS, hs=HS, **periods))
    assert [name for name in ("scatter", "scatter_tz") if name in found] == diagrams
    assert ("tp_derived" in codes(found, "note")) == ("tz" in periods)
    assert "sector" not in found


def test_records_that_are_too_far_apart_have_no_windows():
    found = wave_climate(records_of(4 * HOURS[:999], hs=HS[:999]))
    assert found.window_share.isnull().all()
    assert "windows_cut" in codes(found)


def test_the_classes_rates_add_up_and_each_finds_its_own_truth():
    random, scales, years = np.random.default_rng(0), np.array([0.5, 1.0, 1.3]), 400
    classes = np.repeat([0, 1, 2], 3 * years)
    excess = random.exponential(scales[classes])
    ensemble = TailEnsemble.fit(4 + excess, 4, years, 200)
    shared = SharedTail.fit(ensemble, excess, classes, np.ones(3), 0)
    periods = np.geomspace(1, 1e9, 400)
    curves = [shared.return_values(own, periods) for own in range(3)]
    found = [np.median(shared.return_values(own, np.array([30.0]))) for own in range(3)]
    assert found == pytest.approx(4 + scales * np.log(3 * 30), rel=0.05)
    for draw, level in enumerate(ensemble.return_values(np.array([20.0]))[0, :20]):
        rates = [np.exp(-np.interp(level, x[:, draw], np.log(periods))) for x in curves]
        assert sum(rates) == pytest.approx(1 / 20, rel=0.01)


@pytest.fixture(scope="module")
def site():
    """All the storms come from the east or the south, and those from the south are higher."""
    south = HOURS // 240 % 2 == 1
    direction = np.where(south, 180.0, 90.0)
    records = records_of(HOURS, hs=HS * np.where(south, 1.15, 1), tp=TP, direction=direction)
    return records, return_values(records, return_periods=(1, 10), storms=Storms(draws=200))


def test_no_sector_exceeds_the_all_round_value_and_the_combined_one_is_for_longer(site):
    records, values = site
    found = wave_climate(records, return_values=values, settings=Climate(sectors=4))
    assert found.sector_storms.sum() == found.month_storms.sum() == values.n_storms
    assert found.sector_hs.sel(sector=[0, 270]).isnull().all()
    own = found.sel(sector=[90, 180], return_period=10)
    each, combined = own.sector_hs.transpose("convention", "sector").values
    assert each[0] < each[1] < combined[1] <= values.hs_ensemble[1]
    assert (own.sector_hmax / own.sector_hs).values == pytest.approx(
        float(values.hmax_ensemble[1] / values.hs_ensemble[1]), rel=0.05
    )
    assert (own.sector_tp_low < 5 * own.sector_hs**0.5).all()
    assert (own.sector_tp_high > 5 * own.sector_hs**0.5).all()
    # A doubt about the extremes is none about the counts.
    assert not any(m.code == "extrapolated" for m in messages_of(found[["scatter"]]))


def test_one_sector_with_all_the_storms_has_the_all_round_values(site):
    records, values = site
    found = wave_climate(records.assign(direction=0 * records.direction), return_values=values)
    own = found.sel(sector=0, convention="each")
    for name in ("hs", "hmax", "tp"):
        assert own[f"sector_{name}"].values == pytest.approx(values[f"{name}_ensemble"], rel=0.002)


def test_return_values_of_other_records_are_refused(site):
    with pytest.raises(CrestlineError, match="of other records"):
        wave_climate(records_of(HOURS, hs=HS[::-1]), return_values=site[1])


@pytest.mark.parametrize("keys", [{"hs": ()}, {"hs": (0,)}, {"hours": (1.5,)}])
def test_an_impossible_window_is_refused(keys):
    with pytest.raises(CrestlineError, match=f"^{next(iter(keys))}: "):
        WeatherWindows(**keys)


@pytest.mark.slow
@pytest.mark.parametrize("usable", [0, 1, 40])
def test_the_report_stands_on_next_to_no_data(usable):
    records = records_of(HOURS[:40], hs=HS[:40], tp=TP[:40])
    records["qc_flag"][usable:] = 4
    values = return_values(records)
    results = {
        "records": records,
        "hmax": fit_hmax(records),
        "contest": hmax_contest(records),
        "distributions": record_extremes(records),
        "return_values": values,
        "climate": wave_climate(records, return_values=values),
        "contours": environmental_contours(records, return_values=values),
    }
    assert "no_contour" in json.dumps(section("site", results, {"fit": {}}).content)


@pytest.mark.slow
def test_a_hindcasts_waits_are_those_of_metocean_stats(field_data):
    records = analyse(
        field_data.glob("long-term/nora3/*.gz"), reading=ReadOptions(hs_definition="hm0")
    )
    found = wave_climate(records).waiting.sel(window_hs=1.5, window_hours=24)
    assert found.sel(wait=["mean", "p90"]).values == pytest.approx([29.014, 95], abs=5e-4)


@pytest.mark.parametrize(
    ("step", "sectors", "fits"),
    [(22.5, 8, 0), (22.5, 12, 0), (22.5, 16, 1), (10, 12, 1), (1, 8, 1)],
)
def test_compass_points_that_do_not_fit_the_sectors_are_warned_of(step, sectors, fits):
    columns = {"Hm0": HS[:500], "Wave direction": step * np.arange(500) % 360}
    table = pd.DataFrame(columns, pd.date_range("2001", periods=500, freq="3h"))
    found = wave_climate(table, settings=Climate(sectors=sectors))
    assert ("coarse_directions" in codes(found)) != fits


def test_calms_that_are_written_as_zero_are_not_lost_in_silence():
    zero, small = (
        wave_climate(records_of(HOURS[:2000], hs=np.where(HS < 1.1, calm, HS)[:2000]))
        for calm in (0, 0.01)
    )
    assert "calms_omitted" in codes(zero) - codes(small)
