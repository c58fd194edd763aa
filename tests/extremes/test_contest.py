import numpy as np
import pytest
import xarray as xr

from crestline.extremes import hmax_contest, record_extremes


def campaign(count, *, shape=2.126, factor=8.42, seed=0, qp=False):
    """Records whose largest waves are drawn from Forristall's distribution, or another Weibull."""
    random = np.random.default_rng(seed)
    hs, waves = random.uniform(1, 6, count), random.integers(150, 400, count)
    share = 1 - random.random(count) ** (1 / waves)
    columns = {
        "hm0": hs,
        "hmax": hs / 4 * (-factor * np.log(share)) ** (1 / shape),
        "n_waves": waves,
        "tz": 1800 / waves,
        "qc_flag": np.ones(count),
    } | ({"qp": random.uniform(1.5, 4, count)} if qp else {})
    time = np.datetime64("2020-01-01", "ns") + np.arange(count) * np.timedelta64(1, "h")
    return xr.Dataset({name: ("time", values) for name, values in columns.items()}, {"time": time})


@pytest.mark.parametrize(
    ("truth", "form"), [("forristall", {}), ("rayleigh", {"shape": 2, "factor": 8})]
)
def test_the_true_model_wins_and_is_calibrated(truth, form):
    contest = hmax_contest(campaign(5000, **form))
    row = contest.sel(model=truth)
    assert contest.winner == truth
    assert row.bias_low < 0 < row.bias_high
    assert row.coverage_low < 0.9 < row.coverage_high
    assert (
        abs(row.predicted_count - contest.observed_count) <= 3 * row.predicted_count_std + 1
    ).all()


def test_a_few_records_name_no_winner():
    contest = hmax_contest(campaign(6))
    assert contest.winner == "none"
    assert set(contest.best_models.split()) == {"rayleigh", "forristall"}


def test_a_wrong_model_is_seldom_named_the_winner():
    winners = [hmax_contest(campaign(40, seed=seed, qp=True)).winner for seed in range(40)]
    assert sum(winner not in ("none", "forristall") for winner in winners) <= 2


def test_the_refit_is_scored_only_on_records_that_it_never_saw():
    # One block of ten is 0.5 higher. A fit that saw it would move a tenth of the way to it.
    records = campaign(2000, qp=True)
    records["hmax"][:200] += 0.5 * records["hm0"][:200]
    held_out = hmax_contest(records).rmse.sel(model="wen_fitted") ** 2
    clean = hmax_contest(campaign(2000, qp=True)).rmse.sel(model="wen_fitted") ** 2
    # The block is missed by all of 0.5, and each of the other nine by a ninth of that.
    assert held_out - clean == pytest.approx(0.1 * 0.5**2 + 0.9 * (0.5 / 9) ** 2, rel=0.08)
    assert held_out - clean > 1.1 * 0.1 * 0.9 * 0.5**2


def test_models_that_need_a_spectrum_are_left_out_with_the_reason():
    contest = hmax_contest(campaign(100), depth=30)
    assert contest.model.values.tolist() == ["rayleigh", "forristall", "battjes_groenendijk"]
    assert "Boccotti is left out: it needs a spectrum" in contest.notes
    assert "Wen's formula is left out: it needs a spectrum" in contest.notes


def test_each_records_quantile_is_exceeded_as_often_as_it_says():
    records = campaign(5000)
    records["qc_flag"][0] = 4
    found = record_extremes(records, quantiles=[0.9, 0.5]).sel(model="forristall")
    assert found.hmax_quantile[:, 0].isnull().all()
    assert (records.hmax > found.hmax_quantile).mean("time").values == pytest.approx(
        [0.5, 0.1], abs=0.02
    )
