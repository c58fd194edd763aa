"""Yang's four published moments and two figures, beside the theory that they should follow."""

from dataclasses import replace

import numpy as np
import xarray as xr

from crestline.core.variables import described
from crestline.linear.description import restore_sea_state
from crestline.second_order.scheme import Scheme
from crestline.second_order.statistics import convergence
from crestline.studies.claim import Claim, equals, has_sign, our_question, stated
from crestline.studies.yang import PUBLISHED

# Linearised drag has the shape of the velocity, and inertia that of the acceleration.
FORCES = {"drag_linearised": "velocity", "inertia": "acceleration"}

_WORDS = {"drag_linearised": "linearised drag", "inertia": "inertia"}
_FIGURES = {"drag_linearised": "the figure for drag", "inertia": "the figure for inertia"}
_COMPONENTS = (10, 15, 20, 25, 30, 45, 60, 75, 100, 125, 150, 175, 200, 225, 250, 275, 300)
# The paper's band is unknown, so its four decimals cannot be asked for.
_RELATIVE_TOLERANCE = 0.1
_LAST_DIGIT = 1e-4
_RARE = 1e-4
_PAIRS = "The acceleration's eigenvalues come in ± pairs, so theory gives exactly zero."


def examine(
    spectrum: xr.Dataset, converged: xr.Dataset, midpoint: xr.Dataset
) -> tuple[list[Claim], xr.Dataset]:
    """The claims, and the moments as published, as computed, and against N."""
    sea, z = restore_sea_state(spectrum), converged["z"].values
    scheme = Scheme(method="midpoint")
    sweeps = {
        "midpoint": convergence(sea, z, _COMPONENTS, scheme=scheme),
        "reversed": convergence(
            replace(sea, band_rad_s=(0.0, sea.band[1])),
            z,
            _COMPONENTS,
            scheme=replace(scheme, difference_sign=-1),
        ),
    }
    evidence = xr.Dataset(
        coords={
            "force": ("force", list(FORCES), described("term of Morison's equation")),
            "components": sweeps["midpoint"]["components"].variable,
        },
        attrs={"title": "Evidence for the claims of Yang"},
    )
    for moment, published in PUBLISHED.items():
        words = moment.replace("_", " ")
        evidence[f"{moment}_published"] = ("force", list(published), described(words, "1"))
        for name, loads in (("converged", converged), ("midpoint", midpoint)):
            values = loads[moment].sel(force=list(FORCES)).values[:, 0]
            evidence[f"{moment}_{name}"] = ("force", values, described(f"{words}, {name}", "1"))
        for name, sweep in sweeps.items():
            values = sweep[moment].sel(quantity=list(FORCES.values())).values[..., 0]
            about = described(f"{words} against N, {name}", "1")
            evidence[f"{moment}_{name}_sweep"] = (("components", "force"), values, about)

    claims = [_moment(evidence, force, moment) for force in FORCES for moment in PUBLISHED]
    return [*claims, _oscillation(evidence), _settling(evidence), _tail(converged)], evidence


def _moment(evidence: xr.Dataset, force: str, moment: str) -> Claim:
    row = evidence.sel(force=force)
    published = float(row[f"{moment}_published"])
    reversed_value = float(row[f"{moment}_reversed_sweep"][-1])
    closer = abs(reversed_value - published) < abs(row[f"{moment}_midpoint"] - published) / 2
    cause = f"Reversing the sign of the difference-frequency terms gives {reversed_value:.3f}" + (
        ": a possible cause, not a proven one." if closer else ", which does not explain it."
    )
    statement = f"The {moment} of {_WORDS[force]} at N = 300".replace("_", " ")
    return equals(
        stated(f"{force}_{moment}", statement, _FIGURES[force], published),
        float(row[f"{moment}_midpoint"]),
        _RELATIVE_TOLERANCE * published,
        basis="Computed by the paper's own scheme; the tolerance of 10% allows for its unstated "
        f"band. Converged, it is {float(row[f'{moment}_converged']):.5f}.",
        if_not=_PAIRS if (force, moment) == ("inertia", "skewness") else cause,
    )


def _oscillation(evidence: xr.Dataset) -> Claim:
    sweep = evidence["skewness_midpoint_sweep"].sel(force="inertia").values
    return has_sign(
        stated(
            "inertia_skewness_oscillates",
            "The skewness of inertia oscillates with N",
            _FIGURES["inertia"],
            "oscillates",
        ),
        1,
        float(np.ptp(sweep)),
        _LAST_DIGIT,
        basis=f"Its range over N from {_COMPONENTS[0]} to {_COMPONENTS[-1]}. {_PAIRS}",
    )


def _settling(evidence: xr.Dataset) -> Claim:
    errors = [
        abs(evidence[f"{moment}_midpoint"] / evidence[f"{moment}_converged"] - 1).sel(force=force)
        for force, moment in (
            ("drag_linearised", "skewness"),
            ("drag_linearised", "excess_kurtosis"),
            ("inertia", "excess_kurtosis"),
        )
    ]
    return equals(
        our_question("enough_components", "N = 300 is enough"),
        float(max(errors)),
        _RELATIVE_TOLERANCE,
        expected=0,
        basis="The largest relative error of the three non-zero moments against the converged "
        "ones. The zero diagonal makes it fall only as 1/N.",
    )


def _tail(forces: xr.Dataset) -> Claim:
    level = forces.isel(z=0).sel(tail="absolute", probability=_RARE)
    gaussian, true = level["model_exceeded"].sel(model=["gaussian", "nonlinear"]).values
    drag, total = (
        "σ = {:.1f} N/m, skewness {:.3f} and excess kurtosis {:.2f}".format(
            *(float(level[name].sel(force=force)) for name in ("std", *PUBLISHED))
        )
        for force in ("drag", "total")
    )
    return equals(
        our_question("linearised_tail", "Linearised drag gives the rare forces too"),
        true,
        _RELATIVE_TOLERANCE * gaussian,
        expected=gaussian,
        basis="The total force in N/m that is exceeded, either way, 10⁻⁴ of the time. The "
        f"linearised Gaussian model gives {gaussian:.0f}. Ours is sampled, with a "
        f"standard error of {float(level['model_exceeded_error']):.1f}.",
        if_not=f"Linearised drag hides the tail: the true drag has {drag}, and the total {total}.",
    )
