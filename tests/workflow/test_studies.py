"""The studies through the real rules."""

import html
import re

import numpy as np
import pandas as pd
import pytest

from crestline import open_result
from crestline.core.netcdf import open_lazily
from harness import BIN, ROOT, check_cf, command, run
from seas import clock, sea, write_netcdf

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("default")
    command(BIN / "snakemake", "--cores", "all", "--directory", folder, cwd=ROOT)
    return folder / "results"


def claims(results, study):
    return pd.read_csv(results / "studies" / study / "claims.csv", index_col="claim")


def test_linear_seas_on_the_papers_sampling_score_as_in_an_independent_simulation(results):
    fit = open_result(results / "campaigns/wen2017/hmax.nc")
    # 20,000 other records, with another choice of swell, gave these.
    models = ["longuet_higgins_mode", "forristall_mode", "wen"]
    assert fit.bias.sel(model=models).values == pytest.approx([0.060, -0.077, -0.006], abs=0.008)
    assert fit.rmse.sel(model="wen") == pytest.approx(0.154, abs=0.005)
    assert fit.a_low < 1.407 < fit.a_high
    assert fit.b_low < 0.181 < fit.b_high


def test_wens_ranking_of_the_formulas_is_reproduced(results):
    verdicts = claims(results, "wen2017").verdict
    ranking = ["longuet_higgins_high", "ochi_high", "forristall_low", "wen_fits", "ratio_falls"]
    assert (verdicts[[*ranking, "rayleigh_overstates"]] == "reproduced").all()
    assert verdicts["station_mike"] == "not testable here"


def test_yangs_published_moments_do_not_follow_from_the_theory(results):
    table = claims(results, "yang")
    names = [
        f"{f}_{m}" for f in ("drag_linearised", "inertia") for m in ("skewness", "excess_kurtosis")
    ]
    assert table.computed[names].values == pytest.approx([-0.20327, 0.06115, 0, 0.07871], abs=1e-5)
    assert (table.verdict[names] == "not reproduced").all()


# Every number that the papers print and that a row may quote, typed here from the papers.
PRINTED = {
    "wen2017": {1.61, 1.54, 1.55, 1.65, 1.4114, 0.1813},
    "yang": {0.4509, 0.3275, 0.0546, 0.1891},
    "ni": {
        *(2.326, 1.822, 1.386, 1.163, 0.906, 0.733, 0.595, 0.477, 0.371, 0.272, 0.179, 0.089),
        *(1.66, 1.41, 1.23, 1.10, 1.00, 0.95, 0.93, 3.05, 2.57, 2.24, 2.00, 1.82, 1.73, 1.69),
        *(3.50, 2.80, 2.20, 1.90, 1.70, 1.60),
    },
    "wang": {40, 10, 30},
    "wei2025": {0.05, 0.1, 2.3},
}


@pytest.mark.parametrize("study", PRINTED)
def test_published_is_only_ever_what_the_paper_prints(results, study):
    table = claims(results, study)
    papers, ours = table[table.kind == "paper"], table[table.kind != "paper"]
    assert set(ours.kind) <= {"self_check", "our_question"}
    assert ours.published.isna().all()
    assert papers.published.notna().all()
    assert papers.statement.str.endswith(")").all()  # Where the paper says it.
    quoted = re.findall(r"\d+\.?\d*", " ".join(map(str, papers.published)))
    assert set(map(float, quoted)) <= PRINTED[study]


def test_the_report_scores_only_what_the_papers_claim(results):
    page = html.unescape((results / "report.html").read_text())
    scored = " ".join(re.findall(r'<ul class="claims">.*?</ul>', page, re.DOTALL))
    for study in PRINTED:
        table = claims(results, study)
        assert f"{(table.kind == 'paper').sum()} claims: " in page
        for row in table.itertuples():
            assert (f">{row.statement}<" in scored) == (row.kind == "paper")
            assert row.statement in page
    wei = claims(results, "wei2025")
    assert (wei.verdict[wei.kind == "paper"] == "not testable here").all()
    assert wei.kind["recovered_scale"] == wei.kind["noise_floor"] == "self_check"


def test_simulated_data_says_so_wherever_it_shows(results):
    for file in [
        *results.glob("campaigns/wen2017/**/*.nc"),
        results / "studies/wen2017/evidence.nc",
    ]:
        with open_lazily(file) as dataset:
            assert "simulated" in dataset.title
    for file in ("campaigns/wen2017/records.csv", "studies/wen2017/claims.csv"):
        assert pd.read_csv(results / file).simulated.all()
    assert 'Campaign wen2017 <span class="simulated">' in (results / "report.html").read_text()


def test_the_report_needs_nothing_from_outside(results):
    page = (results / "report.html").read_text()
    assert page.count("<img ") == page.count('src="data:image/png') >= 12
    assert "://" not in page


def test_the_studies_files_follow_cf(results):
    check_cf(*results.glob("studies/*/*.nc"), *results.glob("campaigns/*/hmax.nc"))


def test_a_second_run_does_nothing(results):
    again = command(BIN / "snakemake", "--cores", "all", "--directory", results.parent, cwd=ROOT)
    assert "Nothing to be done" in again


def test_the_users_own_records_replace_the_simulation_and_change_the_verdicts(tmp_path):
    # Clipped crests and troughs lower Hmax, until even Forristall's mode is too high.
    time = clock(40 * 3600)
    write_netcdf(tmp_path / "mike.nc", time, np.tanh(sea(time.size)))
    run(tmp_path, {"studies": ["wen2017"], "campaigns": {"wen2017": {"files": "mike.nc"}}})
    table = claims(tmp_path / "results", "wen2017")
    assert not table.simulated.any()
    assert (table.verdict[["forristall_low", "wen_fits"]] == "not reproduced").all()
    assert table.verdict["b"] == "not testable here"


def test_edited_cases_keep_their_figures_and_get_no_verdicts(tmp_path):
    time = clock(6 * 3600)
    write_netcdf(tmp_path / "buoy.nc", time, sea(time.size))
    command(BIN / "crestline", "study", "ni", cwd=tmp_path)
    text = (tmp_path / "ni.yaml").read_text().replace("depth: 5.86", "depth: 12")
    text = text.replace("[ni]", "[ni, wen2017]")
    shown = run(tmp_path, text + "study_campaign: buoy\ncampaigns: {buoy: {files: buoy.nc}}")
    results = tmp_path / "results"
    assert shown.count("its claims have no verdicts") == 2
    assert not (results / "campaigns/wen2017").exists()
    for study, figures in {"ni": 1, "wen2017": 4}.items():
        assert claims(results, study).verdict.isna().all()
        assert len(list(results.glob(f"studies/{study}/figures/*.png"))) == figures
    assert open_result(results / "studies/ni/evidence.nc").z.min() == pytest.approx(-12)
    assert "published" not in (results / "studies/ni/figures/forces.csv").read_text()
