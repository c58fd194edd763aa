"""Annual maxima, heights by share, and archives of H1/10."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from archives import weather
from crestline import CrestlineError
from crestline._workflow.work import plan_work
from crestline.config.annual_maxima import AnnualMaxima
from crestline.extremes import AnnualFit, Storms, annual_return_values, return_values
from crestline.extremes.long_term.annual.fits import gev, gumbel, pearson3
from crestline.extremes.long_term.annual.years import yearly_maxima
from crestline.extremes.long_term.shares import glukhovskiy
from crestline.records import ReadOptions, analyse
from seas import codes

CHANCES = np.array([0.5, 0.02])
SHARES = np.array([0.01, 0.04, 0.05, 0.13])
MAXIMA = dict(enumerate([4.1, 5.3, 3.8, 4.6, 6.2, 4.4, 5.0, 3.9, 4.8, 5.6], 2001))
ROWS = "".join(f"{year},{height}\n" for year, height in MAXIMA.items())


@given(st.integers(8, 60), st.floats(0.05, 2))
def test_gumbel_and_pearson_are_scipys(count, scale):
    x = stats.gumbel_r.rvs(10, scale, count, random_state=count)
    assert gumbel(x, CHANCES) == pytest.approx(stats.gumbel_r(*stats.gumbel_r.fit(x)).isf(CHANCES))
    for y in (x, 40 - x):
        for ratio, skewness in (
            (None, stats.skew(y, bias=False)),
            (3, 3 * stats.variation(y, ddof=1)),
        ):
            expected = stats.pearson3(skewness, y.mean(), y.std(ddof=1)).ppf(1 - CHANCES)
            assert pearson3(y, CHANCES, ratio) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("shape", [-0.2, 0, 0.3])
def test_the_gev_of_many_years_is_the_true_one(shape):
    truth = stats.genextreme(shape, 6, 0.8)
    x = truth.ppf((np.arange(20_000) + 0.5) / 20_000)
    assert gev(x, CHANCES) == pytest.approx(truth.isf(CHANCES), rel=0.002)


def test_a_year_is_judged_by_its_storm_season():
    time = pd.date_range("2001", "2005", freq="6h", inclusive="left")
    winter = time.month.isin([1, 2])
    kept = ~((time.year == 2002) & winter) & ~((time.year == 2003) & (time.month > 4))
    seconds, hs = (time - pd.Timestamp(0)).total_seconds().to_numpy(), np.where(winter, 5.0, 1.0)
    arrays = seconds[kept], hs[kept], np.full(kept.sum(), 21600.0)
    years, maxima, coverage = yearly_maxima(*arrays)
    assert (years.tolist(), maxima.tolist()) == ([2001, 2002, 2003, 2004], [5, 1, 5, 5])
    assert coverage == pytest.approx([1, 0, 1, 1])
    assert yearly_maxima(*arrays, first_month=7)[2] == pytest.approx([1, 0, 1, 1, 0])


@pytest.mark.parametrize(
    ("r", "heights"), [(0, [2.421, 2.024, 1.953, 1.612]), (0.3, [1.932, 1.705, 1.662, 1.453])]
)
def test_glukhovskiys_heights_have_the_mean_that_they_are_given(r, heights):
    model = glukhovskiy(np.ones(1), np.array([r]))
    assert model.exceeded_by(SHARES) == pytest.approx(heights, abs=6e-4)
    assert model.exceeded_by(np.arange(0.5, 1e4) / 1e4).mean() == pytest.approx(1, abs=0.01)


def test_heights_by_share_keep_the_seas_h13_and_fall_in_shallow_water():
    deep, shallow, dry = (
        annual_return_values(MAXIMA, hs_definition="h13", depth=x) for x in (None, 14, 5)
    )
    over_hs = [
        (x.annual_share_height / x.annual_value).sel(share_model="glukhovskiy")
        for x in (deep, shallow)
    ]
    # Rayleigh's H1/3 is 1.5975 times the mean height.
    expected = np.sqrt(-4 / np.pi * np.log(SHARES)) / 1.5975
    assert over_hs[0][:, 0, 0].values == pytest.approx(expected, rel=1e-3)
    assert (over_hs[1].sel(share=1) < 0.93 * expected[0]).all()
    assert over_hs[1].sel(share=13).values == pytest.approx(1.01, abs=0.01)
    assert "depth_limited" in codes(dry) - codes(shallow)


@pytest.mark.parametrize(
    ("text", "factor"),
    [
        ("year,Hs (m)\n" + ROWS, 1),
        (ROWS, 1),
        ("年份,有效波高\n" + ROWS, 1),
        ("Year,H1/3 (ft)\n" + ROWS, 0.3048),
        ("Port A\nYear;Height\n" + ROWS.replace(",", ";").replace(".", ","), 1),
        ("Year,Annual max wave height\n" + ROWS, 1),
        ("Year,H1/10,H1/3\n" + "".join(f"{year},9,{h}\n" for year, h in MAXIMA.items()), 1),
        ("Hs,Tp,Year\n" + "".join(f"{h},9,{year}\n" for year, h in MAXIMA.items()), 1),
    ],
)
def test_a_table_of_years_is_read_as_people_save_it(tmp_path, text, factor):
    (path := tmp_path / "a.csv").write_text(text, encoding="utf-8")
    found = AnnualMaxima(file=str(path), hs_definition="h13").read()
    assert found == pytest.approx({year: factor * x for year, x in MAXIMA.items()})


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("year,Hs\n" + ROWS + "2003,4\n", "line 12: 2003 is there twice"),
        ("year,Hs\n" + ROWS + "2020,-999\n", "2020, -999 m, is impossible"),
        ("year,Hs\n" + ROWS + "2020,\n", "line 12"),
        ("year,H1/10\n" + ROWS, "`hs_definition` is h13"),
        ("year,Hmax\n" + ROWS, "largest significant height"),
        *(
            (f"year,{heading}\n" + ROWS, "largest significant height")
            for heading in ("Annual Hmax (m)", "H4%", "最大波高", "Max H1/10", "Water level (m)")
        ),
        ("year,Tp (s)\n" + ROWS, "largest significant height"),
        ("year,Hs (s)\n" + ROWS, "give it in m"),
        ("year,Hs\n2001,4\n2002,5\n", "a fit needs 8"),
    ],
)
def test_a_doubtful_table_is_refused(tmp_path, text, problem):
    (path := tmp_path / "a.csv").write_text(text)
    with pytest.raises(CrestlineError, match=problem):
        AnnualMaxima(file=str(path), hs_definition="h13").read()


def test_a_table_of_years_is_no_campaign_and_has_no_one_year_value(tmp_path):
    (path := tmp_path / "a.csv").write_text("year,Hs\n" + ROWS)
    with pytest.raises(CrestlineError, match="under `annual_maxima`"):
        analyse(path, reading=ReadOptions(hs_definition="h13"))
    entry = {"file": str(path), "hs_definition": "h13", "return_periods": [1, 50]}
    with pytest.raises(CrestlineError, match=r"annual_maxima\.a\.return_periods: .* start at 2"):
        plan_work({"annual_maxima": {"a": entry}})


@pytest.mark.slow
def test_an_archive_of_h110_keeps_its_definition_and_gives_the_same_waves():
    hs = weather(9000, hours=3)
    table = pd.DataFrame({"Tp": 5 * hs**0.5}, pd.date_range("2001", periods=hs.size, freq="3h"))
    by_h13, by_h110 = (
        return_values(table.assign(**column), return_periods=[10], storms=Storms(draws=100))
        for column in ({"H1/3": hs, "H1/10": 9 * hs}, {"H1/10": 1.27 * hs})
    )
    assert by_h110.hs_definition == "h110"
    assert by_h110.hs_ensemble.item() == pytest.approx(1.27 * by_h13.hs_ensemble.item())
    for name in ("hm0", "hmax", "crest_ensemble", "share_height"):
        np.testing.assert_allclose(by_h110[name], by_h13[name], rtol=1e-4)
    doubted = analyse(table.assign(Hm0=hs), reading=ReadOptions(hs_definition="h110"))
    assert "hs_definition_doubted" in codes(doubted)


@pytest.mark.slow
def test_the_benchmark_buoys_annual_maxima_have_scipys_values(field_data):
    files = field_data.glob("long-term/ec-benchmark/A.txt*")
    records = analyse(files, reading=ReadOptions(hs_definition="hm0")).drop_vars("tz")
    found, strict = (
        return_values(records, return_periods=[10, 50, 100], storms=Storms(draws=100), annual=x)
        for x in (AnnualFit(), AnnualFit(min_coverage=0.98))
    )
    expected = np.array([[7.230, 8.342, 8.812], [7.134, 7.776, 8.004]])
    assert found.annual_value[:2].values == pytest.approx(expected, rel=1e-3)
    assert not strict.annual_used.all()
    assert not codes(found) & {"gaps_in_storms", "ceiling", "sudden_peak", "one_storm_governs"}
