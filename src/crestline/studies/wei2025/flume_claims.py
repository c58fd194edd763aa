"""The claims of Wei et al. that only a flume can test. Each is judged if the run has its cases."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np
import xarray as xr

from crestline.flume.diagnostics import smoothed
from crestline.studies.claim import (
    NOT_REPRODUCED,
    NOT_TESTABLE,
    Claim,
    Topic,
    at_most,
    equals,
    has_sign,
    our_question,
    stated,
    untestable,
)
from crestline.studies.wei2025 import flume_runs as cases
from crestline.studies.wei2025.bands import Z_95, Band, difference
from crestline.studies.wei2025.flume_runs import LEVELS, NEAR_THE_PEAK, Run, matching, on_one_mesh

PAPERS_ERROR = 0.1
_SPECTRUM_TOLERANCE = 0.2  # Of the variance, and so a tenth of the height.
_MEAN_WIND_TOLERANCE = 0.2
# Over ωp. Beyond these the target is so low that leakage rules eq. 17.
_BANDS = list(pairwise((0.7, *NEAR_THE_PEAK, 1.6, 2.0)))
_EQ_17 = "Eq. 17 from 0.875 to 1.25 ωp"
_INTERVALS = "Intervals are 95%, and cover the sampling error alone."
_ERRORS_FOR_A_VERDICT = 2.8  # Standard errors. Four runs in five then give one.


def flume_claims(flumes: Mapping[str, xr.Dataset]) -> list[Claim]:
    runs, claims = cases.runs_of(flumes), []
    for topic, judge, needs in _CLAIMS:
        lack = f"It needs a flume's results for {needs}, and this run lacks them."
        claims.append(judge(topic, runs) or untestable(topic, lack))
    return claims


def _source(*runs: Run) -> str:
    return f"From {'; '.join(run.words() for run in runs)}. The paper's cells are 0.2 × 0.1 m."


def _length(size: float, *measured: tuple[Run, float]) -> str:
    """What would resolve this much, from each run's standard error, which falls as 1/√duration."""
    seconds = sum(run.duration * error**2 for run, error in measured)
    seconds *= (_ERRORS_FOR_A_VERDICT / size) ** 2
    return (
        f"Resolving {size:.2g} takes about {100 * math.ceil(seconds / 100):,} s of each case, in "
        "one run or over several seeds."
    )


def _holds_wind(band: Band) -> bool:
    return abs(band.mean_wind - 1) <= _MEAN_WIND_TOLERANCE


def _if_wind_held(claim: Claim, *bands: Band) -> Claim:
    """Coarse cells slow the low wind. A probe in that layer does not measure the paper's case."""
    for band in (band for band in bands if not _holds_wind(band)):
        reason = f"The mean wind at a probe is {band.mean_wind:.0%} of its target; use finer cells."
        return _withheld(claim, reason)
    return claim


def _unless_our_loss(claim: Claim, run: Run) -> Claim:
    """What coarser cells than the paper's lose is no evidence against it."""
    is_coarser = run.value("cell_length") > 0.2001 or run.value("cell_height") > 0.1001
    if is_coarser and claim.verdict == NOT_REPRODUCED:
        return _withheld(claim, "Cells as coarse as these lose waves and gusts; use the paper's.")
    return claim


def _withheld(claim: Claim, reason: str) -> Claim:
    return replace(claim, verdict=NOT_TESTABLE, reason=f"{reason} {claim.basis}")


def _waves(topic: Topic, runs: list[Run]) -> Claim | None:
    for run in matching(runs, [cases.WAVES_ALONE]):
        omega, target = run.series["omega"].values, run.series["target_elevation_density"].values
        at = np.arange(0.02, 5, 0.02)
        excess = smoothed(omega, run.mean("elevation_density").values - target, at)
        misfit = float(np.abs(excess).sum() / smoothed(omega, target, at).sum())
        basis = "The area between the smoothed spectra, over the target's; the tolerance is ours."
        basis = f"{basis} {_source(run)}"
        claim = equals(topic, misfit, _SPECTRUM_TOLERANCE, expected=0, basis=basis)
        if not run.is_plain:
            return _withheld(claim, "The wavemaker was calibrated to this very target.")
        return _unless_our_loss(claim, run)
    return None


def _wind(topic: Topic, runs: list[Run]) -> Claim | None:
    for run in matching(runs, [cases.WIND_ALONE], 6):
        # Unlike the waves', each of the wind's lines is of random size, so only a mean is steady.
        lines = run.mean("wind_density") / run.series["target_wind_density"]
        ratio = float(lines.sel(height=6, method="nearest").sel(omega=slice(0.2, 3)).mean())
        basis = "The mean ratio of spectrum to target on 0.2–3 rad/s; the tolerance is ours."
        basis = f"{basis} {_source(run)}"
        claim = equals(topic, ratio, _SPECTRUM_TOLERANCE, expected=1, basis=basis)
        return _unless_our_loss(claim, run)
    return None


def _exceeds(topic: Topic, first: tuple[Run, Band], second: tuple[Run, Band], what: str) -> Claim:
    """That one coherence is above another."""
    (one, upper), (other, lower) = first, second
    gap, low, high = difference(upper, lower)
    predicted = upper.equation_18 - lower.equation_18
    basis = (
        f"{what}: {upper.words()} less {lower.words()} is {gap:.2f} ({low:.2f} to {high:.2f}), "
        f"where eq. 18 gives {predicted:.2f}. {_INTERVALS} "
        f"{_source(*([one] if one is other else [one, other]))}"
    )
    needed = _length(min(predicted, PAPERS_ERROR), (one, upper.error), (other, lower.error))
    margin = gap - low if gap > 0 else high - gap
    claim = has_sign(topic, 1, gap, margin, basis=basis, if_unclear=needed)
    return _if_wind_held(claim, upper, lower)


def _height(topic: Topic, runs: list[Run]) -> Claim | None:
    for run in matching(runs, [cases.BASE], 2, 10):
        what = f"{_EQ_17} at z = 2 m, less that at 10 m"
        return _exceeds(topic, (run, run.band(2)), (run, run.band(10)), what)
    return None


def _hs(topic: Topic, runs: list[Run]) -> Claim | None:
    found = on_one_mesh(runs, cases.HS_SWEEP, 4)
    if not found or found[-1].value("hs") - found[0].value("hs") < 2.9:
        return None
    high, low = ((run, run.band(4)) for run in (found[-1], found[0]))
    return _exceeds(topic, high, low, f"{_EQ_17} at z = 4 m in the highest sea, less the lowest")


def _highest_near_the_peak(topic: Topic, run: Run) -> Claim:
    others = {ends: run.band(4, ends) for ends in _BANDS if ends != NEAR_THE_PEAK}
    low, high = rival = max(others, key=lambda ends: others[ends].value)
    what = f"{_EQ_17} at z = 4 m, less that in the highest other band, {low:g} to {high:g} ωp"
    return _exceeds(topic, (run, run.band(4)), (run, others[rival]), what)


def _band(topic: Topic, runs: list[Run]) -> Claim | None:
    for run in matching(runs, [cases.BASE], 4):
        return _highest_near_the_peak(topic, run)
    return None


def _peak(topic: Topic, runs: list[Run]) -> Claim | None:
    """Judged by the run that supports it least."""
    if len(found := matching(runs, cases.PEAK_SWEEP, 4)) < 2:
        return None
    claims = (_highest_near_the_peak(topic, run) for run in found)
    return min(claims, key=lambda claim: claim.computed / claim.tolerance)


def _speed_sweep(runs: list[Run]) -> list[tuple[Run, Band]]:
    found = on_one_mesh(runs, cases.SPEED_SWEEP, 4)
    speeds = [run.value("reference_wind_speed") for run in found]
    return [(run, run.band(4)) for run in found] if found and speeds[-1] - speeds[0] >= 7 else []


def _at_speed(run: Run) -> str:
    return f"at {run.value('reference_wind_speed'):g} m/s"


def _wind_speed(topic: Topic, runs: list[Run]) -> Claim | None:
    if not (sweep := _speed_sweep(runs)):
        return None
    (weak, least), *_, (strong, most) = sorted(sweep, key=lambda pair: pair[1].value)
    listed = ", ".join(f"{band.words()} {_at_speed(run)}" for run, band in sweep)
    basis = (
        f"{_EQ_17} at z = 4 m is {listed}. Its range is judged, and the tolerance is the paper's "
        f"mean error. {_INTERVALS} {_source(*(run for run, _ in sweep))}"
    )
    needed = _length(PAPERS_ERROR, (weak, least.error), (strong, most.error))
    claim = at_most(topic, *difference(most, least), PAPERS_ERROR, basis=basis, if_unclear=needed)
    return _if_wind_held(claim, least, most)


def _sign(topic: Topic, runs: list[Run]) -> Claim | None:
    """Judged by the end of the sweep that supports it least."""
    sweep = _speed_sweep(runs)
    if not sweep or sweep[-1][0].value("reference_wind_speed") < 15:  # The waves run at 12.2 m/s.
        return None
    ends = {-1: sweep[0], 1: sweep[-1]}
    listed = " and ".join(
        f"{band.in_phase:+.2f} ± {Z_95 * band.error:.2f} {_at_speed(run)}"
        for run, band in ends.values()
    )
    sign = min(ends, key=lambda sign: sign * ends[sign][1].in_phase / ends[sign][1].error)
    run, band = ends[sign]
    basis = (
        f"{_EQ_17} at z = 4 m: its part in phase with the waves is {listed}. {_INTERVALS} "
        f"{_source(*(run for run, _ in ends.values()))}"
    )
    needed = _length(PAPERS_ERROR, (run, band.error))
    claim = has_sign(topic, sign, band.in_phase, Z_95 * band.error, basis=basis, if_unclear=needed)
    return _if_wind_held(claim, *(band for _, band in ends.values()))


def _fit(topic: Topic, runs: list[Run]) -> Claim | None:
    if not (found := matching(runs, [cases.BASE], *LEVELS)):
        return None
    base, others = found[0], matching(runs, cases.HS_SWEEP[:-1], 4)
    others = [run for run in others if _holds_wind(run.band(4))]
    probes = [(base, z) for z in LEVELS] + [(run, 4) for run in others]
    bands = [[run.band(z, ends) for ends in _BANDS] for run, z in probes]
    gaps = np.array([[band.value - band.equation_18 for band in row] for row in bands])
    # Bands are independent. Probes share their gusts, and are taken to err together.
    errors = np.mean([[band.error for band in row] for row in bands], axis=0)
    error = math.hypot(*errors) / len(_BANDS)
    # Noise raises the size of a gap, on average by at most √(2/π) standard errors.
    bias = math.sqrt(2 / math.pi) * errors.mean()
    size = float(np.abs(gaps).mean())
    low, high = max(size - float(bias) - Z_95 * error, 0), size + Z_95 * error
    basis = (
        f"The mean of |eq. 17 − eq. 18| over the probes and {len(_BANDS)} bands from 0.7 to 2 ωp. "
        f"{_INTERVALS} {_source(base, *others)}"
    )
    needed = _length(PAPERS_ERROR / 4, (base, error))
    claim = at_most(topic, size, low, high, PAPERS_ERROR, basis=basis, if_unclear=needed)
    return _if_wind_held(claim, *(row[0] for row in bands))


def _mesh(topic: Topic, runs: list[Run]) -> Claim | None:
    wanted = {
        "target_height": 2,
        "period": 4.4,
        "depth": 40,
        "cell_length": 0.2,
        "cell_height": 0.1,
    }
    for run in runs:
        if all(math.isclose(run.value(key), x) for key, x in wanted.items()) and run.is_plain:
            basis = f"The error at {run.value('gauge_distance'):g} m from the inlet. {_source(run)}"
            return equals(topic, abs(run.value("height_ratio") - 1), 0.023, expected=0, basis=basis)
    return None


_CLAIMS: list[tuple[Topic, Callable[[Topic, list[Run]], Claim | None], str]] = [
    (
        stated("flume_waves", "The gauge's spectrum matches its target", "Figs. 4, 5", "matches"),
        _waves,
        "the paper's waves alone",
    ),
    (
        stated("flume_wind", "The probe's spectrum matches Kaimal's", "Figs. 6, 7", "matches"),
        _wind,
        "the paper's wind alone",
    ),
    (
        stated("flume_height", "Coherence falls with height", "Figs. 8, 9", "falls"),
        _height,
        "the base case",
    ),
    (
        stated("flume_band", "Coherence is highest at 0.7–1 rad/s", "Figs. 8, 9", "highest"),
        _band,
        "the base case",
    ),
    (
        stated("flume_hs", "Coherence grows with Hs", "Fig. 10", "grows"),
        _hs,
        "two of the paper's seas that are 3 m apart in Hs",
    ),
    (
        stated("flume_peak", "Coherence peaks near ωp", "Fig. 11", "near ωp"),
        _peak,
        "two of the paper's ωp",
    ),
    (
        stated("flume_wind_speed", "Wind speed has no clear effect", "Fig. 12", "no clear effect"),
        _wind_speed,
        "two of the paper's winds that are 7 m/s apart",
    ),
    (
        stated("flume_fit", "Eq. 18 fits with a small mean error", "Figs. 13, 14", "0.05 to 0.1"),
        _fit,
        "the base case",
    ),
    (
        stated(
            "flume_mesh",
            "The chosen mesh keeps a Stokes wave's height",
            "the mesh test",
            "within 2.3%",
        ),
        _mesh,
        "that wave, uncalibrated, on cells of 0.2 × 0.1 m",
    ),
    (
        our_question(
            "flume_sign", "The coupling turns from antiphase to in phase as the wind grows"
        ),
        _sign,
        "two of the paper's winds that are 7 m/s apart, one of them 15 m/s or more",
    ),
]
