import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.path import Path
from scipy import stats

from archives import records_of, weather
from crestline import CrestlineError
from crestline.climate import Contours, environmental_contours, wave_climate
from crestline.climate.direct import SEPARATION, direct_iform, local_peaks
from crestline.climate.joint import FITS, JointModel, radius
from crestline.climate.outline import cut_at_steepness, design_seas, is_outside
from crestline.core.messages import messages_of
from crestline.extremes.tails import likeliest_pareto
from crestline.records import ReadOptions, analyse
from seas import codes

# Vanem and Bitner-Gregersen (2012).
MODEL = JointModel(
    2.776,
    1.471,
    lambda h: 0.1 + 1.489 * h**0.1901,
    lambda h: 0.04 + 0.1748 * np.exp(-0.2243 * h),
    location=0.8888,
)
SHARE = 3 / (8766 * 25)
HOURS, HS = 3 * np.arange(15_000), weather(15_000, hours=3)
TZ = (2 + 3 * np.sqrt(HS)) * np.random.default_rng(1).lognormal(0, 0.03 + 0.15 / (1 + HS))


def test_a_published_model_has_its_contours():
    assert radius("iform", SHARE) == pytest.approx(4.19424, abs=1e-5)
    points = np.transpose(MODEL.contour(radius("iform", SHARE), 8))[:3]
    expected = [[15.2324, 13.4482], [10.7939, 13.5332], [3.0526, 11.9217]]
    assert points == pytest.approx(np.array(expected), abs=1e-4)
    assert MODEL.contour(radius("isorm", SHARE), 8)[0].max() == pytest.approx(17.3495, abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("name", FITS)
def test_the_fits_and_their_contours_are_virocons(name):
    with warnings.catch_warnings(action="ignore"):
        virocon = pytest.importorskip("virocon")
        described = {"dnv": virocon.get_DNVGL_Hs_Tz, "haselsteiner": virocon.get_OMAE2020_Hs_Tz}
        distributions, fits, _ = described[name]()
        (peer := virocon.GlobalHierarchicalModel(distributions)).fit(np.c_[HS, TZ], fits)
    for method, contour in (("iform", virocon.IFORMContour), ("isorm", virocon.ISORMContour)):
        ours = np.transpose(FITS[name](HS, TZ).contour(radius(method, SHARE), 36))
        theirs = contour(peer, SHARE, n_points=36).coordinates
        assert ours == pytest.approx(theirs, rel=0.002, abs=0.002)


@given(st.floats(-0.4, 0.3), st.integers(60, 300))
def test_the_quick_pareto_fit_is_as_likely_as_scipys(shape, count):
    excess = stats.genpareto.rvs(shape, scale=2, size=count, random_state=count)
    tail = likeliest_pareto(excess, (-1, 2))
    ours = stats.genpareto(tail.shape.item(), scale=tail.scale.item())
    theirs = stats.genpareto(*stats.genpareto.fit(excess, floc=0))
    assert ours.logpdf(excess).sum() > theirs.logpdf(excess).sum() - 1e-4


@given(st.integers(0, 1000))
def test_peaks_are_the_first_of_the_highest_within_two_days(seed):
    random = np.random.default_rng(seed)
    seconds = (
        3600.0 * random.choice([1, 3, 12, 48, 100], 80, p=[0.4, 0.3, 0.2, 0.05, 0.05]).cumsum()
    )
    values = random.integers(8, size=80).astype(float)
    near = np.abs(seconds - seconds[:, None]) <= SEPARATION
    expected = [i for i, own in enumerate(near) if np.where(own, values, -1).argmax() == i]
    blocks = np.flatnonzero(np.diff(seconds // SEPARATION, prepend=-1))
    assert local_peaks(seconds, values, blocks).tolist() == expected


def test_independent_normal_seas_have_a_circle_of_the_known_radius():
    count, years = 40_000, 40_000 * 3 / 365.25
    hs, period = 10 + np.random.default_rng(0).normal(size=(2, count))
    (corners,), top = direct_iform(
        3 * 86400.0 * np.arange(count), hs, period, years, np.array([5.0])
    )
    beta = stats.norm.isf(years / (5 * count))
    assert np.hypot(*(corners - 10).T) == pytest.approx(beta, rel=0.03)
    assert top == pytest.approx(10 + beta, rel=0.005)


def test_what_is_outside_is_so_for_matplotlib_too():
    outline = MODEL.contour(2.5, 90)
    hs, period = np.random.default_rng(0).uniform(0, 14, (2, 5000))
    inside = Path(np.transpose(outline)).contains_points(np.c_[hs, period])
    assert 500 < inside.sum() < 4500
    assert (is_outside(hs, period, *outline) == ~inside).all()


def test_the_cut_removes_the_steep_seas_and_no_others():
    outline = MODEL.contour(4, 720)
    hs, period = np.random.default_rng(0).uniform(0, 16, (2, 5000))
    outside, steep = is_outside(hs, period, *outline), hs > 0.08 * period**2
    assert (steep & ~outside).sum() > 100
    assert (
        is_outside(hs, period, *cut_at_steepness(*outline, 0.08)) != (outside | steep)
    ).sum() < 3


def test_design_seas_lie_on_the_upper_side_and_include_the_top():
    theta = np.linspace(0, 2 * np.pi, 720, endpoint=False)
    hs, period = design_seas(4 + 4 * np.cos(theta), 10 + 3 * np.sin(theta), 6)
    assert hs == pytest.approx(4 + 4 * np.sqrt(1 - ((period - 10) / 3) ** 2), abs=0.05)
    assert (hs.max(), period.min(), period.max()) == pytest.approx((8, 7, 13), abs=1e-3)


@pytest.mark.parametrize("method", ["direct_iform", "iform"])
def test_tp_and_tz_give_the_same_design_seas_where_one_follows_from_the_other(method):
    settings = Contours(method=method, return_periods=(1, 10, 200))
    by_tz, by_tp = (
        environmental_contours(records_of(HOURS, hs=HS, **period), settings=settings)
        for period in ({"tz": TZ}, {"tp": TZ / 0.7775})
    )
    assert (by_tz.period_name, by_tp.period_name) == ("tz", "tp")
    for name in ("design_hm0", "design_tp"):
        assert by_tz[name][:2].values == pytest.approx(by_tp[name][:2].values, rel=0.002)
    assert by_tz.hs[2].isnull().all()
    assert "beyond_reach" in codes(by_tz)
    assert (by_tz.design_hm0 <= 1.001 * 9.81 * by_tz.design_tp**2 / (2 * np.pi) / 15)[:2].all()


def test_a_sheltered_site_has_a_joint_model_too():
    big, small = (FITS["haselsteiner"](factor * HS, TZ).contour(3, 8) for factor in (1, 1 / 10))
    assert small[0] == pytest.approx(big[0] / 10, rel=1e-3)
    assert small[1][0] == pytest.approx(2 + 3 * np.sqrt(10 * small[0][0]), rel=0.02)


@pytest.mark.parametrize(
    ("size", "columns", "why"),
    [(HS.size, {}, "have a period"), (2000, {"tz": TZ[:2000]}, "too short")],
)
def test_records_that_cannot_give_a_contour_say_why(size, columns, why):
    found = environmental_contours(records_of(HOURS[:size], hs=HS[:size], **columns))
    assert found.hs.isnull().all()
    assert why in found.warnings


def test_a_contour_of_clipped_storms_is_warned_of_without_return_values():
    sound, clipped = (records_of(HOURS, hs=np.minimum(HS, top), tz=TZ) for top in (99, 5.5))
    assert "ceiling" in codes(environmental_contours(clipped)) - codes(
        environmental_contours(sound)
    )


def test_a_contour_that_loses_the_high_seas_with_their_periods_is_warned_of():
    for lost, is_warned in ((HS > 5, True), (np.arange(HS.size) % 50 == 0, False)):
        records = records_of(HOURS, hs=HS, tz=np.where(lost, np.nan, TZ))
        for found in (environmental_contours(records), wave_climate(records)):
            assert ("high_seas_omitted" in codes(found)) == is_warned


def test_seas_outside_a_contour_are_blamed_on_the_cut_only_if_they_are_too_steep():
    def warned(tz, **keys):
        settings = Contours(return_periods=(20,), **keys)
        found = environmental_contours(records_of(HOURS, hs=HS, tz=tz), settings=settings)
        return "".join(m.text for m in messages_of(found) if m.code == "contour_misses_data")

    odd = (np.arange(HS.size) % 100 == 0) & (HS > 1)
    assert not warned(TZ)
    assert f"In {odd.sum()} of them the sea is steeper" in warned(np.where(odd, 2.2 * HS**0.5, TZ))
    assert "try another method" in warned(np.where(odd, 3 * TZ, TZ), method="iform")


def test_a_contour_of_filtered_records_is_doubted_without_return_values():
    kept = HOURS // 120 % 3 == 0
    found = environmental_contours(records_of(HOURS[kept], hs=HS[kept], tz=TZ[kept]))
    assert "exposure_doubted" in codes(found)


def test_keys_that_would_be_ignored_are_refused():
    with pytest.raises(CrestlineError, match="not used by direct_iform"):
        Contours(model="dnv")
    with pytest.raises(CrestlineError, match="no measured tz"):
        environmental_contours(records_of(HOURS, hs=HS, tp=TZ), settings=Contours(period="tz"))


@pytest.mark.slow
def test_the_benchmark_buoy_has_the_tops_of_virocon_and_of_direct_iforms_authors(field_data):
    files = field_data.glob("long-term/ec-benchmark/A.txt*")
    records = analyse(files, reading=ReadOptions(hs_definition="hm0"))
    for keys, tops, tolerance in (
        ({"method": "iform", "model": "dnv"}, [6.939, 9.480], 0.002),
        ({"method": "iform"}, [6.996, 9.910], 0.002),
        ({}, [5.84, 7.13], 0.02),
    ):
        found = environmental_contours(records, settings=Contours(return_periods=(1, 20), **keys))
        assert found.top_hs.values == pytest.approx(tops, rel=tolerance)
