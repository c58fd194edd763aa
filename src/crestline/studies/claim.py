"""A claim beside what we compute, and the verdict that follows from the two.

A claim starts as a `Topic`, which says whose it is. Only `stated` takes a published value, and
only such claims count in a paper's score.
"""

import json
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import NamedTuple

import xarray as xr

from crestline.core.csv import write_csv
from crestline.core.files import PathLike
from crestline.core.messages import add_warning, is_simulated

REPRODUCED, NOT_REPRODUCED, NOT_TESTABLE = "reproduced", "not reproduced", "not testable here"
PAPER, SELF_CHECK, OUR_QUESTION = "paper", "self_check", "our_question"
_COLUMNS = (
    *("claim", "statement", "published", "computed", "tolerance", "verdict", "reason"),
    *("simulated", "kind", "expected"),
)


class Topic(NamedTuple):
    claim: str
    statement: str
    kind: str
    published: float | str = ""


def stated(claim: str, statement: str, where: str, published: float | str) -> Topic:
    """What the paper says in the equation, table or figure `where`, with its number or words."""
    return Topic(claim, f"{statement} ({where})", PAPER, published)


def self_check(claim: str, statement: str) -> Topic:
    """That crestline recovers what it was given."""
    return Topic(claim, statement, SELF_CHECK)


def our_question(claim: str, statement: str) -> Topic:
    """Worth knowing, but the paper does not claim it."""
    return Topic(claim, statement, OUR_QUESTION)


@dataclass(frozen=True)
class Claim:
    claim: str
    statement: str
    kind: str
    published: float | str
    expected: float | str
    """What `computed` is compared with. We may have derived it."""
    computed: float
    tolerance: float
    verdict: str
    """Empty for a case that is not the paper's."""
    reason: str
    basis: str = ""
    """The part of the reason that says what was computed, and so holds for any case."""
    simulated: bool | None = None
    """None means as the study's evidence is."""


def equals(
    topic: Topic,
    computed: float,
    tolerance: float,
    *,
    expected: float | None = None,
    basis: str,
    if_not: str = "",
) -> Claim:
    """A number, by default the published one. `if_not` says why the two might differ."""
    expected = float(topic.published if expected is None else expected)
    gap = abs(computed - expected)
    if math.isnan(gap + tolerance):
        return replace(_too_few(topic, computed, basis), expected=expected)
    holds = gap <= tolerance
    reason = f"Differs by {gap:.2g}, {'within' if holds else 'beyond'} the tolerance. {basis}"
    if not holds:
        reason = f"{reason} {if_not}".strip()
    verdict = REPRODUCED if holds else NOT_REPRODUCED
    return Claim(*topic, expected, float(computed), float(tolerance), verdict, reason, basis)


def has_sign(
    topic: Topic, sign: int, computed: float, margin: float, *, basis: str, if_unclear: str = ""
) -> Claim:
    """A direction, which holds if `computed` is on that side of zero by `margin`.

    A margin that is a sampling error needs `if_unclear`, which says what would settle the claim.
    Too small a sample is then no evidence against it.
    """
    expected = "above 0" if sign > 0 else "below 0"
    if math.isnan(computed + margin):
        return replace(_too_few(topic, computed, basis), expected=expected)
    if sign * computed > margin:
        verdict, finding = REPRODUCED, "On the claimed side of zero, by more than the tolerance."
    elif sign * computed < -margin:
        verdict, finding = NOT_REPRODUCED, "On the other side of zero."
    else:
        verdict = NOT_TESTABLE if if_unclear else NOT_REPRODUCED
        finding = f"Cannot be told from zero. {if_unclear}".strip()
    reason = f"{finding} {basis}"
    return Claim(*topic, expected, float(computed), float(margin), verdict, reason, basis)


def at_most(
    topic: Topic,
    computed: float,
    low: float,
    high: float,
    limit: float,
    *,
    basis: str,
    if_unclear: str,
) -> Claim:
    """An error with its interval, which must lie wholly on one side of `limit` for a verdict."""
    if math.isnan(computed + low + high):
        return _too_few(topic, computed, basis)
    if high <= limit:
        verdict, finding = REPRODUCED, "is within the tolerance."
    elif low > limit:
        verdict, finding = NOT_REPRODUCED, "is beyond the tolerance."
    else:
        verdict, finding = NOT_TESTABLE, f"spans the tolerance. {if_unclear}"
    reason = f"Its interval, {low:.2f} to {high:.2f}, {finding} {basis}"
    return Claim(*topic, 0.0, float(computed), float(limit), verdict, reason, basis)


def untestable(topic: Topic, reason: str, computed: float = math.nan) -> Claim:
    return Claim(*topic, math.nan, float(computed), math.nan, NOT_TESTABLE, reason)


def _too_few(topic: Topic, computed: float, basis: str) -> Claim:
    return replace(untestable(topic, f"Too few data. {basis}", computed), basis=basis)


def without_verdicts(
    claims: Sequence[Claim], evidence: xr.Dataset, changes: Sequence[str]
) -> list[Claim]:
    """For a case in which the keys `changes` differ from the paper's. It marks the evidence too."""
    evidence.attrs["changed_keys"] = keys = ", ".join(changes)
    add_warning(
        evidence,
        "changed_case",
        f"This is not the paper's case: it differs in {keys}. So no claim has a verdict, and the "
        "published values do not apply.",
    )
    none = "No verdict: this is not the paper's case."
    return [replace(c, expected=math.nan, verdict="", reason=f"{none} {c.basis}") for c in claims]


def is_changed(evidence: xr.Dataset) -> bool:
    return "changed_keys" in evidence.attrs


def store_claims(claims: Sequence[Claim], evidence: xr.Dataset, path: PathLike) -> None:
    """Write the table of claims, and keep them with the evidence too."""
    rows = [asdict(claim) for claim in claims]
    for row in rows:
        if row["simulated"] is None:
            row["simulated"] = is_simulated(evidence)
    evidence.attrs["claims"] = json.dumps(rows)
    labelled = (row | {"simulated": str(row["simulated"]).lower()} for row in rows)
    write_csv(path, _COLUMNS, ([row[name] for name in _COLUMNS] for row in labelled))


def claims_of(evidence: xr.Dataset) -> list[Claim]:
    return [Claim(**row) for row in json.loads(evidence.attrs["claims"])]


def score(claims: Sequence[Claim]) -> str:
    """A sentence that counts the paper's own claims, and no other rows."""
    own = [claim for claim in claims if claim.kind == PAPER]
    if not all(claim.verdict for claim in own):
        return "This is not the paper's case, so its claims have no verdicts."
    count = Counter(claim.verdict for claim in own)
    verdicts = [f"{count[v]} {v}" for v in (REPRODUCED, NOT_REPRODUCED, NOT_TESTABLE) if count[v]]
    line = f"{len(own)} claims: {', '.join(verdicts)}."
    tested = [claim for claim in own if claim.verdict != NOT_TESTABLE]
    if simulated := sum(bool(claim.simulated) for claim in tested):
        line += f" Tested on simulated data: {simulated} of {len(tested)}."
    return line
