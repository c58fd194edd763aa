import csv
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr

from crestline.studies.claim import (
    at_most,
    claims_of,
    equals,
    has_sign,
    our_question,
    score,
    self_check,
    stated,
    store_claims,
)

FALLS = stated("x", "It falls", "Fig. 1", "falls")


@pytest.mark.parametrize(
    ("computed", "tolerance", "verdict"),
    [
        (1.05, 0.1, "reproduced"),
        (0.85, 0.1, "not reproduced"),
        (np.nan, 0.1, "not testable here"),
        (1.0, np.nan, "not testable here"),
    ],
)
def test_the_verdict_on_a_number_follows_from_the_tolerance(computed, tolerance, verdict):
    assert equals(stated("x", "", "Fig. 1", 1.0), computed, tolerance, basis="").verdict == verdict


@pytest.mark.parametrize(
    ("computed", "verdict"),
    [
        (-0.2, "reproduced"),
        (-0.05, "not reproduced"),
        (0.2, "not reproduced"),
        (np.nan, "not testable here"),
    ],
)
def test_a_direction_must_be_clear_of_its_margin(computed, verdict):
    assert has_sign(FALLS, -1, computed, 0.1, basis="").verdict == verdict


def test_text_in_the_table_is_never_a_formula_and_numbers_stay_numbers(tmp_path):
    claim, evidence = equals(stated("x", "=1+1", "Fig. 1", -1.0), -1.0, 0.1, basis=""), xr.Dataset()
    store_claims([claim], evidence, tmp_path / "claims.csv")
    (row,) = csv.DictReader((tmp_path / "claims.csv").read_text().splitlines())
    assert (row["statement"], row["published"]) == ("'=1+1 (Fig. 1)", "-1")
    assert claims_of(evidence) == [replace(claim, simulated=False)]


def test_too_small_a_sample_is_no_evidence_against_a_direction():
    claim = has_sign(FALLS, -1, 0.05, 0.1, basis="", if_unclear="Run it longer.")
    assert claim.verdict == "not testable here"
    assert "Run it longer." in claim.reason


@pytest.mark.parametrize(
    ("interval", "verdict"),
    [
        ((0.02, 0.09), "reproduced"),
        ((0.05, 0.15), "not testable here"),
        ((0.11, 0.2), "not reproduced"),
    ],
)
def test_an_error_is_judged_by_its_whole_interval(interval, verdict):
    claim = at_most(FALLS, np.mean(interval), *interval, 0.1, basis="", if_unclear="")
    assert claim.verdict == verdict


def test_only_the_papers_own_claims_are_scored():
    claims = [
        replace(has_sign(FALLS, -1, -1, 0.1, basis=""), simulated=True),
        has_sign(FALLS, -1, 1, 0.1, basis=""),
        equals(self_check("ours", ""), 1, 0.1, expected=1, basis=""),
        equals(our_question("asked", ""), 2, 0.1, expected=1, basis=""),
    ]
    assert score(claims) == (
        "2 claims: 1 reproduced, 1 not reproduced. Tested on simulated data: 1 of 2."
    )
