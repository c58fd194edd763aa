"""What can be checked of Wei et al. without a flume."""

from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.messages import mark_simulated
from crestline.core.variables import described
from crestline.linear.description import restore_sea_state
from crestline.linear.sea_state import SeaState
from crestline.linear.spectra import JonswapGoda
from crestline.studies.claim import Claim, equals, has_sign, our_question, self_check
from crestline.studies.wei2025 import WIND_SPEED
from crestline.studies.wei2025.bands import PAPERS_SEGMENTS
from crestline.studies.wei2025.flume_claims import PAPERS_ERROR, flume_claims
from crestline.studies.wei2025.flume_runs import LEVELS
from crestline.wind.coupling import PUBLISHED, potential_flow_ratio, wei_coherence
from crestline.wind.estimate import estimate_coherence
from crestline.wind.field import Field
from crestline.wind.fit import fit_coherence
from crestline.wind.series import simulate_wind_waves
from crestline.wind.settings import Synthesis, Wind

_WIND = Wind(wind_speed=WIND_SPEED)
_SPEEDS = np.array([5.0, 10.0, WIND_SPEED, 15.0, 20.0])
_PAPERS_RUN = Synthesis(duration=500, time_step=0.5, coherence="none")
_JOINT = replace(_PAPERS_RUN, coherence="wei2025")
_NOISE_RUNS = 40
_OURS = "A check of crestline on simulated series, and no evidence for the paper."


def examine(
    spectrum: xr.Dataset, series: xr.Dataset, **flumes: xr.Dataset
) -> tuple[list[Claim], xr.Dataset]:
    """The claims, and the fit, the noise and the theory behind them."""
    sea, series = restore_sea_state(spectrum), series.load()
    # The checks of the fit, the noise and the matrix are on the paper's seas, whatever the case.
    fit = fit_coherence([series, *(_run(hs) for hs in (1, 2, 3, 4, 5))])
    evidence = fit.assign(_noise() | _theory(sea, float(series["hs"]), float(series["peak_omega"])))
    evidence.attrs = {"title": "Evidence for the claims of Wei et al."}
    mark_simulated(evidence)
    return [
        *_synthesis(estimate_coherence(series)),
        *(_recovered(fit, name) for name in PUBLISHED),
        _validity(),
        *_doubts(evidence),
        *flume_claims(flumes),
    ], evidence


def _sea(hs: float, peak: float = 0.8) -> SeaState:
    spectrum = JonswapGoda(hs=hs, tp=2 * np.pi / peak)
    return SeaState(spectrum=spectrum, depth=50, band_rad_s=(0.3, 3.0))


def _run(hs: int) -> xr.Dataset:
    synthesis = Synthesis(duration=18000, time_step=1.0, seed=hs)
    return simulate_wind_waves(_sea(hs), _WIND, hs + LEVELS, synthesis=synthesis)


def _synthesis(estimate: xr.Dataset) -> list[Claim]:
    omega = estimate["omega"]
    bands = {"elevation": estimate["energetic"] == 1, "wind": omega > 0.2}
    claims = []
    for name, band in bands.items():
        found, target = (estimate[f"{kind}{name}_density"][band] for kind in ("", "target_"))
        claims.append(
            equals(
                self_check(f"{name}_spectrum", f"The synthesised {name} has its target spectrum"),
                float((found / target).mean()),
                0.05,
                expected=1,
                basis=f"The mean ratio of estimate to target on {float(omega[band][0]):.2g}–"
                f"{float(omega[band][-1]):.2g} rad/s. {_OURS}",
            )
        )
    return claims


def _recovered(fit: xr.Dataset, name: str) -> Claim:
    value = float(fit[name])
    limit = float(fit[f"{name}_high" if PUBLISHED[name] > value else f"{name}_low"])
    statement = f"The fit recovers eq. 18's {name.replace('_', ' ')} from series that were given it"
    return equals(
        self_check(f"recovered_{name}", statement),
        value,
        abs(limit - value),
        expected=PUBLISHED[name],
        basis="The case's series, and five of 5 hours with Hs from 1 to 5 m; the tolerance is the "
        f"95% interval. {_OURS}",
    )


def _validity() -> Claim:
    worst = max(
        Field(_sea(hs, peak), Wind(wind_speed=speed), 0 * LEVELS, hs + LEVELS, _JOINT)
        .draw()
        .excess.max()
        for hs in (1, 6)
        for peak in (0.4, 0.8, 1.6)
        for speed in (5, 20)
    )
    claim = has_sign(
        our_question("joint_matrix", "The joint matrix that the paper proposes can be factored"),
        1,
        1 - float(worst),
        0.0,
        basis="The least 1 − cᵀR⁻¹c at the corners of the paper's ranges, for its five probes. "
        "Probes within 1 m of Hs can make it negative.",
    )
    return replace(claim, simulated=False)


def _noise() -> dict[str, Any]:
    runs = [
        estimate_coherence(
            simulate_wind_waves(_sea(6), _WIND, [10.0], synthesis=replace(_PAPERS_RUN, seed=seed)),
            segments=PAPERS_SEGMENTS,
        )
        for seed in range(_NOISE_RUNS)
    ]
    band = (runs[0]["omega"].values > 0.6) & (runs[0]["omega"].values < 1.6)
    values = np.array([run["coherence"].values[band] for run in runs])
    found = {
        "noise_mean": (values.mean(), "mean coherence of independent series"),
        "noise_level": (np.quantile(values, 0.95), "its 95% level"),
        "noise_mean_theory": (runs[0]["noise_mean"].item(), "that mean, by theory"),
        "noise_level_theory": (runs[0]["noise_level"].item(), "that level, by theory"),
    }
    return {name: ((), x, described(words, "1")) for name, (x, words) in found.items()}


def _theory(sea: SeaState, hs: float, peak: float) -> dict[str, Any]:
    ratios = [
        potential_flow_ratio(np.array([peak]), np.array([hs + 4]), sea, Wind(wind_speed=u)).item()
        for u in _SPEEDS
    ]
    return {
        "speed": ("speed", _SPEEDS, described("mean wind speed at 10 m", "m s-1")),
        "theory": ("speed", ratios, described("eq. 17 by potential flow, with its sign", "1")),
    }


def _doubts(evidence: xr.Dataset) -> list[Claim]:
    largest = float(wei_coherence(0.8, LEVELS[0], 6, 0.8))
    level = float(evidence["noise_level"])
    floor, above, theory = [
        equals(
            self_check(
                "noise_floor",
                "Independent wind and waves show the coherence that the noise floor predicts",
            ),
            float(evidence["noise_mean"]),
            0.02,
            expected=float(evidence["noise_mean_theory"]),
            basis=f"The mean of {_NOISE_RUNS} runs of 500 s in 8 segments, against the Beta "
            f"distribution's. {_OURS}",
        ),
        has_sign(
            our_question("above_noise", "Eq. 18 stands above the noise of one 500 s run"),
            1,
            largest - level,
            0.02,
            basis=f"Its largest value in the paper's ranges, {largest:.2f}, less the level that "
            f"independent series exceed 5% of the time, {level:.2f}. This takes the default 8 "
            "segments of MATLAB's cpsd; the paper does not state its own, and may have used more.",
        ),
        equals(
            our_question(
                "theory_wind_speed", "By potential flow too, wind speed has no clear effect"
            ),
            float(np.ptp(np.abs(evidence["theory"].values))),
            PAPERS_ERROR,
            expected=0,
            basis="The range of eq. 17 at ωp and z = 4 m over 5–20 m/s; the tolerance is the "
            "paper's own mean error.",
            if_not="The induced wind goes as V − c, and the base case is near its null. The theory "
            "has no shear, so this is a doubt and no disproof.",
        ),
    ]
    return [floor, above, replace(theory, simulated=False)]
