"""The study's verdicts on made-up flumes, in which the truth is known."""

import re

import numpy as np

from crestline.flume.inlet import harmonics
from crestline.studies.wei2025.flume_claims import flume_claims
from crestline.studies.wei2025.flume_runs import runs_of
from crestline.wind.coupling import wei_coherence
from flumes import experiment, made_up, sea_of

HOLDS, FAILS, UNTESTED = "reproduced", "not reproduced", "not testable here"


def flume(hs=6, peak=0.8, speed=12.8, *, factor=1.0, calibration=None, **keys):
    """A wind that is all waves, so that its eq. 17 is `factor` times eq. 18, with no noise."""
    wind = {"wind_speed": speed, "heights": [hs + z for z in (2, 4, 6, 8, 10)]} if speed else {}
    run = experiment(sea_of(hs, peak), cell_height=1, **wind, **keys)
    omega = harmonics(run)
    phases = np.exp(2j * np.pi * np.random.default_rng(0).random(omega.size))
    waves = np.sqrt(2 * omega[0] * run.waves.density(omega)) * phases
    w, unit = omega[waves != 0, None], phases[waves != 0, None]

    def speeds(time, z):
        size = wei_coherence(w, z - hs, hs, peak) * np.sqrt(2 * omega[0] * run.wind.density(w, z))
        return speed + factor * (np.exp(1j * time * w.T) @ (size * unit)).real

    if speed:
        return made_up(run, waves, wind=speeds)
    return made_up(run, factor * waves, calibration=calibration)


def claims(**flumes):
    found = flume_claims({f"flume_{name}": series for name, series in flumes.items()})
    return {claim.claim.removeprefix("flume_"): claim for claim in found}


def verdicts(**flumes):
    return {name: c.verdict for name, c in claims(**flumes).items() if c.verdict != UNTESTED}


def test_other_flumes_than_the_papers_test_nothing():
    assert verdicts() == {}
    assert verdicts(short=flume(duration=200), near=flume(gauge_distance=100), other=flume(7)) == {}


def test_flumes_that_follow_eq_18_bear_the_paper_out():
    seas = {"base": flume(), "low": flume(1), "calm": flume(speed=5)}
    found = verdicts(**seas, usual=flume(4), short=flume(4, 1.2))
    assert found == dict.fromkeys(["height", "band", "hs", "peak", "wind_speed", "fit"], HOLDS)


def test_flumes_that_do_not_follow_it_do_not():
    found = verdicts(base=flume(factor=0.3), low=flume(1, factor=2), calm=flume(speed=5, factor=4))
    assert [found[claim] for claim in ("hs", "wind_speed", "fit")] == [FAILS] * 3


def test_the_sign_of_the_coupling_is_told_at_both_ends_of_the_sweep():
    calm, storm = flume(speed=5, factor=-1), flume(speed=20)
    assert verdicts(calm=calm, storm=storm)["sign"] == HOLDS
    assert verdicts(calm=flume(speed=5), storm=storm)["sign"] == FAILS


def test_noise_is_no_evidence_and_the_reason_says_how_long_a_run_must_be():
    series = flume()
    series["wind_speed"] += 10 * np.random.default_rng(0).uniform(-1, 1, series.wind_speed.shape)
    assert not {"band", "height"} & set(verdicts(base=series))
    assert re.search(r"takes about [\d,]+ s of each case", claims(base=series)["height"].reason)


def test_a_probe_whose_mean_wind_is_lost_gives_no_verdict():
    series = flume()
    series["wind_mean_ratio"][0] = 0.7
    claim = claims(base=series)["height"]
    assert claim.verdict == UNTESTED
    assert "The mean wind at a probe is 70% of its target" in claim.reason


def test_only_other_seeds_of_the_same_case_are_pooled():
    first = flume()
    flumes = {"a": first, "copy": first, "b": flume(seed=1), "other": flume(seed=2, speed=12.9)}
    runs = runs_of({f"flume_{name}": series for name, series in flumes.items()})
    assert {run.name: run.duration for run in runs} == {"a + b": 1000, "copy": 500, "other": 500}


def on_the_papers_cells(series):
    return series.assign(cell_length=0.2, cell_height=0.1)


def test_neither_calibration_nor_our_own_coarse_cells_decide_the_waves_claim():
    low, true = flume(3, speed=0, factor=0.8), flume(3, speed=0)
    assert verdicts(waves=true) == {"waves": HOLDS}
    assert verdicts(waves=on_the_papers_cells(low)) == {"waves": FAILS}
    assert verdicts(waves=low) == verdicts(waves=true.assign(gain=1.1 * true.gain)) == {}


def test_a_sweep_over_two_meshes_is_no_trend():
    assert "wind_speed" not in verdicts(base=on_the_papers_cells(flume()), calm=flume(speed=5))


def test_the_wind_alone_is_judged_by_its_spectrum():
    run = experiment(wind_speed=12.8, heights=[6])
    omega = harmonics(run)
    size = np.sqrt(2 * omega[0] * run.wind.density(omega, 6))
    for factor, verdict in {1: HOLDS, 0.7: FAILS}.items():

        def speeds(time, z, factor=factor):
            return 12 + factor * (np.cos(time * omega + omega**2) @ size)[:, None] + 0 * z

        series = made_up(run, 0, wind=speeds)
        assert verdicts(wind=on_the_papers_cells(series)) == {"wind": verdict}
    assert verdicts(wind=series) == {}


def test_the_mesh_is_judged_only_without_calibration():
    run = experiment(size="paper", height=2, period=4.4, depth=40, duration=22, start_up=15)
    assert verdicts(mesh=made_up(run, 0.99)) == {"mesh": HOLDS}
    assert verdicts(mesh=made_up(run, 0.9)) == {"mesh": FAILS}
    assert verdicts(mesh=made_up(run, 0.99, gain=1.1)) == {}
