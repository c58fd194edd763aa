"""The verdicts on Ni's paper, and on the tail that Yang's linearised drag hides."""

import pytest

from crestline._workflow.work import plan_work
from crestline.linear import describe_sea_state
from crestline.loads import morison_statistics, pile_statistics
from crestline.studies.ni import TONNE_FORCE
from crestline.studies.ni.claims import examine
from crestline.studies.yang.claims import _tail


def case(name):
    config = plan_work({"studies": [name]}).config
    entry = config.sea_states[name]
    return entry.sea_state(entry.formula, entry.depth), config.loads[name]


def test_nis_closed_form_is_reproduced_and_its_slips_are_found():
    sea, load = case("ni")
    claims, evidence = examine(
        describe_sea_state(sea), pile_statistics(sea, load.member, pile=load.pile)
    )
    closed_form = [1.664, 1.421, 1.235, 1.099, 1.006, 0.955, 0.941]
    assert evidence.fs_closed_form.values / TONNE_FORCE == pytest.approx(closed_form, abs=6e-4)
    integrated = [18.60, 14.47, 11.71, 9.90, 8.78, 8.18, 8.03]
    assert evidence.fs_integrated.values / 1e3 == pytest.approx(integrated, abs=0.006)
    by_name = {claim.claim: claim for claim in claims}
    failed = {claim.claim for claim in claims if claim.verdict == "not reproduced"}
    assert failed == {"fs_integrated", "total_force", "finite_moments", "drag_coefficient"}
    assert by_name["total_force"].expected == pytest.approx(19.6, abs=0.05)
    assert by_name["total_force"].computed == pytest.approx(45.38, abs=0.005)
    assert by_name["damped_frequencies"].computed == pytest.approx((1 - 2 * 0.2**2) ** 0.5, 1e-4)


def test_yangs_linearised_drag_halves_the_rare_force():
    sea, load = case("yang")
    claim = _tail(morison_statistics(sea, load.member, load.z))
    assert (round(claim.expected), claim.verdict) == (299, "not reproduced")
    assert claim.computed == pytest.approx(580, rel=0.04)
