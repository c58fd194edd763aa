"""Wang and Li's claims on their expansion, on superposition, and on the best approximation."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np
import xarray as xr

from crestline.current.expansion import Series, expand
from crestline.errors import SettingError
from crestline.loads.regular.loads import TOTALS
from crestline.studies.claim import Claim, equals, has_sign, our_question, stated, untestable
from crestline.studies.wang import DIRECTIONS, RECOMMENDED
from crestline.studies.wang._evidence import gather_evidence

# By (i, j, m, n), for h^i ε^j e^(mψ) cos nx.
_PRINTED_CELERITY = {
    (4, 1, 0, 0): Fraction(19, 5),
    (2, 3, 0, 0): Fraction(603, 50),
    (0, 5, 0, 0): Fraction(874, 243),
}
_PRINTED_U = {
    (1, 1, 2, 1): Fraction(4, 3),
    (1, 3, 1, 1): Fraction(-7, 18),
    (1, 3, 2, 1): Fraction(-35, 9),
    (1, 3, 4, 1): Fraction(7, 2),
}
_SERIES = "the fifth-order equations"
_COMPARISON = "the comparison of approximations"
_FIGURES = {"shear": "Fig. 3", "moment": "Fig. 4"}
_EXACT = 1e-12
# The least difference that counts, in % and in degrees; well above the numerical error.
_MARGIN = 0.5
_WORDS = {"shear": "force", "moment": "moment"}
# Scaled by its own k and c at a fixed period, a velocity is divided by L, a drag force by L³.
_LENGTH_POWER = {"shear": 3, "moment": 4}


def examine(
    wave: xr.Dataset, loads: xr.Dataset, shortcuts: xr.Dataset
) -> tuple[list[Claim], xr.Dataset]:
    """The claims, and what the figures need beside the three results."""
    _require_waves(wave.load(), shortcuts.load())
    evidence = gather_evidence(wave, loads.load())
    total = loads.sel(force="total")
    claims = [
        *_coefficients(),
        _expansion_loads(evidence, total),
        *_superposition(wave, shortcuts.load().sel(shortcut="superposition")),
        *_skyner(evidence),
        *_phases(total),
        *_approximations(total, shortcuts),
    ]
    return claims, evidence


def _require_waves(wave: xr.Dataset, shortcuts: xr.Dataset) -> None:
    """A changed case may break or be blocked, on a current or in a shortcut's still water."""
    if any(wave["reason"].values) or shortcuts["shear_error"].isnull().any():
        why = next(filter(None, wave["reason"].values), "A shortcut's wave breaks in still water")
        raise SettingError(
            "wave_currents.wang.height",
            f"the study wang needs the wave on both currents; give a lower wave, or weaker "
            f"currents. {why}",
        )


def _gap(printed: Series, computed: Series) -> float:
    return float(max(abs(computed.get(key, 0) - value) for key, value in printed.items()))


def _coefficients() -> Iterator[Claim]:
    ours, literal, sixth = expand(), expand(harmonic_gain=Fraction(0)), expand(6)["CELERITY"]
    ours_gap, literal_gap = (
        max(_gap(_PRINTED_CELERITY, series["CELERITY"]), _gap(_PRINTED_U, series["U"]))
        for series in (ours, literal)
    )
    yield equals(
        stated(
            "coefficients", "The printed coefficients follow from the model", _SERIES, "as printed"
        ),
        ours_gap,
        _EXACT,
        expected=0,
        basis="The largest difference in seven coefficients of u/c and c/c0, derived in exact "
        "fractions with the surface's first harmonic held at h (1 + 5ε/3).",
    )
    yield equals(
        stated("h_is_first_harmonic", "h is the amplitude of the first harmonic", _SERIES, "h"),
        literal_gap,
        _EXACT,
        expected=0,
        basis="The same difference, with the first harmonic held at h.",
        if_not="The printed coefficients need it to be h (1 + 5ε/3). Only its meaning changes.",
    )
    yield equals(
        our_question("celerity_complete", "The series for c/c0 is complete to degree five"),
        _gap(_PRINTED_CELERITY, sixth),
        _EXACT,
        expected=0,
        basis="The largest change of its three terms of degree five on going to sixth order.",
        if_not=f"They become {', '.join(str(sixth[key]) for key in _PRINTED_CELERITY)}.",
    )


def _expansion_loads(evidence: xr.Dataset, total: xr.Dataset) -> Claim:
    topic = our_question("expansion_suffices", "Fifth order is enough for the design wave's loads")
    if "fifth_order_shear" not in evidence:
        return untestable(topic, "The expansion needs an infinite depth and the paper's profile.")
    ratios = [evidence[f"fifth_order_{name}_peak"] / total[f"{name}_peak"] for name in TOTALS]
    return equals(
        topic,
        100 * max(float(abs(ratio - 1).max()) for ratio in ratios),
        5.0,
        expected=0,
        basis="The largest error in % of the peak forces and moments, in either current, "
        "against the nonlinear solution. The tolerance is ours.",
    )


def _superposition(wave: xr.Dataset, plain: xr.Dataset) -> Iterator[Claim]:
    for place, (direction, speed) in enumerate(DIRECTIONS.items()):
        sign, case = int(np.sign(speed)), plain.isel(current=place)
        errs = "overestimates" if sign > 0 else "underestimates"
        statement = f"Superposition {errs} the loads in the {direction} current"
        yield has_sign(
            stated(f"superposition_{direction}", statement, "Figs. 3, 4", errs),
            sign,
            100 * sign * min(sign * float(case[f"{name}_error"]) for name in TOTALS),
            _MARGIN,
            basis="The lesser of the errors, in %, in the largest force and in the largest moment.",
        )
    stretch = wave["wavelength"] / plain["wavelength"]
    for name, words in _WORDS.items():
        errors = plain[f"{name}_peak_error"]
        scaled = 100 * ((1 + plain[f"{name}_error"]) * stretch ** _LENGTH_POWER[name] - 1).values
        statement = f"Superposition errs by about 40% in {words}"
        yield equals(
            stated(f"superposition_{words}_error", statement, _FIGURES[name], 40.0),
            100 * float(abs(errors).max()),
            10.0,
            basis="The largest error in % of any peak, in either current.",
            if_not="Scaling each result by its own k and c before comparing gives "
            + " and ".join(f"{value:+.0f}%" for value in scaled)
            + ": a possible cause, not a proven one.",
        )


def _skyner(evidence: xr.Dataset) -> Iterator[Claim]:
    crest = evidence.isel(column=-1)
    ratio = crest.sel(solution="superposition") / crest.sel(solution="nonlinear")
    errors = 100 * (ratio["skyner_u"].values - 1)
    scaled = 100 * ((ratio["skyner_u"] / ratio["skyner_wavelength"]).values - 1)
    yield equals(
        stated(
            "superposition_velocity_error",
            "Superposition errs by 10–30% in the velocities of Skyner's waves",
            "Fig. 2",
            "10 to 30",
        ),
        errors[np.abs(errors - 20).argmax()],
        10.0,
        expected=20,
        basis=f"The errors at the crest are {', '.join(f'{e:.1f}' for e in errors)}%; the one "
        "farthest from the published range is judged.",
        if_not=f"Scaling each velocity by its own c gives {scaled.min():.0f}–{scaled.max():.0f}%: "
        "a possible cause, not a proven one.",
    )
    yield untestable(
        stated(
            "skyner_measurements",
            "The expansion agrees with Skyner's measured velocities",
            "Fig. 2",
            "agreement",
        ),
        "We have neither the measurements nor the values that the paper plots.",
    )


def _phases(total: xr.Dataset) -> Iterator[Claim]:
    following, opposing = -total["shear_phase"].sel(extreme="max").values
    basis = (
        f"It leads by {following:.1f}° in the following current, {opposing:.1f}° in the opposing."
    )
    yield has_sign(
        stated("peak_leads_crest", "The peak force comes before the crest", "Fig. 3", "before"),
        1,
        min(following, opposing),
        _MARGIN,
        basis=basis,
    )
    yield has_sign(
        stated(
            "opposing_leads_more",
            "The peak force comes earlier still in the opposing current",
            "Fig. 3",
            "earlier",
        ),
        1,
        opposing - following,
        _MARGIN,
        basis=basis,
    )


def _approximations(total: xr.Dataset, shortcuts: xr.Dataset) -> Iterator[Claim]:
    governing, peaks = (
        100 * abs(shortcuts[[f"{name}{end}" for name in TOTALS]].to_dataarray())
        for end in ("_error", "_peak_error")
    )
    worst = peaks.max(["variable", "current", "extreme"])
    rivals = worst.drop_sel(shortcut=["superposition", RECOMMENDED])
    best, own = rivals.idxmin().item(), float(worst.sel(shortcut=RECOMMENDED))
    yield has_sign(
        stated(
            "wheeler_is_best",
            "The apparent period with Wheeler's stretching is the best approximation",
            _COMPARISON,
            "best",
        ),
        1,
        float(rivals.min()) - own,
        _MARGIN,
        basis=f"Its worst error in any peak force or moment is {own:.1f}%. The best of the other "
        f"five, {best.replace('_', ' ')}, has {float(rivals.min()):.1f}%.",
    )
    yield equals(
        stated(
            "wheeler_governing_peaks",
            "That approximation is within 10% in the governing force and moment",
            _COMPARISON,
            "within 10",
        ),
        float(governing.sel(shortcut=RECOMMENDED).max()),
        10.0,
        expected=0,
        basis="The largest error in % of the largest force and moment, in either current.",
    )
    recommended = shortcuts.sel(shortcut=RECOMMENDED)
    errors = [
        _error_at_the_crest(recommended.isel(current=place), total.isel(current=place))
        for place in range(len(DIRECTIONS))
    ]
    yield equals(
        stated(
            "wheeler_local_load",
            "That approximation is within 10% in the load along the pile",
            "Fig. 6",
            "within 10",
        ),
        float(np.abs(errors).max()),
        10.0,
        expected=0,
        basis=f"Its error in the drag at the crest is {errors[0]:+.1f}% in the following current "
        f"and {errors[1]:+.1f}% in the opposing.",
        if_not="Drag doubles the relative error of the velocity, which is small against a current.",
    )


def _error_at_the_crest(shortcut: xr.Dataset, exact: xr.Dataset) -> float:
    """In %, of the force at the highest level that both crests reach."""
    columns = [each.sel(under="crest") for each in (shortcut, exact)]
    top = min(float(column["column_z"][-1]) for column in columns)
    own, right = (np.interp(top, column["column_z"], column["column_force"]) for column in columns)
    return float(100 * (own / right - 1))
