"""A study's section: each claim with its verdict, and the paper's figures from our results."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import xarray as xr

from crestline.core.cells import number
from crestline.report.section import Section
from crestline.report.sections._paper_tables import TABLES
from crestline.studies.catalogue import study
from crestline.studies.claim import (
    NOT_REPRODUCED,
    NOT_TESTABLE,
    OUR_QUESTION,
    PAPER,
    REPRODUCED,
    SELF_CHECK,
    Claim,
    claims_of,
    is_changed,
    score,
)

_OUR_ROWS = {
    OUR_QUESTION: ("Our own questions, which the paper does not ask.", ("true", "false", "open")),
    SELF_CHECK: ("Checks that crestline recovers what it was given.", ("passes", "fails", "open")),
}


def section(name: str, results: Mapping[str, xr.Dataset], settings: Mapping[str, Any]) -> Section:
    """`results` has the study's `evidence`, and its inputs by their names."""
    paper, claims = study(name), claims_of(evidence := results["evidence"].load())
    inputs = [results[stem] for stem in results if stem != "evidence"]
    section = Section("Study", name, *inputs, evidence, title=paper.TITLE)
    section.content["citation"] = paper.CITATION
    section.summarise(score(claims))
    if is_changed(evidence):
        _values_alone(section, claims)
    else:
        _papers_claims(section, [claim for claim in claims if claim.kind == PAPER])
        for kind in _OUR_ROWS:
            _our_rows(section, kind, [claim for claim in claims if claim.kind == kind])
    if name in TABLES:
        TABLES[name](section, results)
    for stem, figure in study(name, "figures").figures(**results).items():
        section.figure(stem, figure)
    return section


def _papers_claims(section: Section, claims: Sequence[Claim]) -> None:
    for claim in claims:
        section.claim(claim.statement, claim.verdict)
    section.table(
        "The paper's claims. Each verdict comes from this run's numbers, and has its reason below.",
        ["Claim", "Published", "Computed", "Tolerance", "Verdict", "Reason"],
        (_row(claim, claim.published, claim.verdict) for claim in claims),
        name="claims",
        remarks=True,
    )


def _our_rows(section: Section, kind: str, claims: Sequence[Claim]) -> None:
    caption, words = _OUR_ROWS[kind]
    outcomes = dict(zip((REPRODUCED, NOT_REPRODUCED, NOT_TESTABLE), words, strict=True))
    if claims:
        section.table(
            f"{caption} They do not count for or against the paper.",
            ["Statement", "Expected", "Computed", "Tolerance", "Outcome", "Reason"],
            (_row(claim, claim.expected, outcomes[claim.verdict]) for claim in claims),
            name=f"{kind}s",
            remarks=True,
        )


def _values_alone(section: Section, claims: Sequence[Claim]) -> None:
    section.table(
        "What the study computes for your case. No row has a verdict.",
        ["The paper's claim, or ours", "Computed", "Tolerance", "What is computed"],
        (
            [claim.statement, _computed(claim), number(claim.tolerance, ".2g"), claim.basis]
            for claim in claims
            if claim.basis and math.isfinite(claim.computed)
        ),
        name="claims",
        remarks=True,
    )


def _row(claim: Claim, wanted: float | str, outcome: str) -> list[str]:
    shown = wanted if isinstance(wanted, str) else number(wanted, "g")
    tolerance = number(claim.tolerance, ".2g")
    return [claim.statement, shown, _computed(claim), tolerance, outcome, claim.reason]


def _computed(claim: Claim) -> str:
    return number(round(claim.computed, 12), ".4g")
