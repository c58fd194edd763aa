"""Ni's table of exceedance, and the forces on the pile beside the measured ones."""

import math

import numpy as np
import xarray as xr
from scipy.special import erfcinv

from crestline.core.arrays import Floats
from crestline.core.variables import LEVEL, described
from crestline.linear.description import restore_sea_state
from crestline.linear.dispersion import wavenumber
from crestline.linear.sea_state import SeaState
from crestline.structures.member import Member
from crestline.studies.claim import Claim, equals, our_question, stated
from crestline.studies.ni import TONNE_FORCE
from crestline.studies.ni._errata import errata

# The force over fs = √2 σ that is exceeded, either way, for each percentage of the time.
_PERCENT = (0.1, 1, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100)
_RATIO = (2.326, 1.822, 1.386, 1.163, 0.906, 0.733, 0.595, 0.477, 0.371, 0.272, 0.179, 0.089, 0)
# In tonnes-force per metre. The measurements are Ni's of 1980.
_Z = (0.0, -1.0, -2.0, -3.0, -4.0, -5.0, -5.86)
_PUBLISHED = {
    "fs_published": (1.66, 1.41, 1.23, 1.10, 1.00, 0.95, 0.93),
    "rare_published": (3.05, 2.57, 2.24, 2.00, 1.82, 1.73, 1.69),
    "rare_measured": (3.50, 2.80, 2.20, 1.90, 1.70, 1.60, math.nan),
}
_MEAN_WAVENUMBER = 0.2
_PERIOD, _DEPTH = 4.0, 5.86
_TWO_DECIMALS = 0.02
_FIELD_AGREEMENT = 0.15
_ABOUT = {
    "fs_published": "root of twice the force's variance, published",
    "fs_closed_form": "root of twice the force's variance, by the paper's closed form",
    "fs_integrated": "root of twice the force's variance, from its spectrum",
    "rare_published": "force exceeded 1% of the time, published",
    "rare_measured": "force exceeded 1% of the time, measured",
    "rare_closed_form": "force exceeded 1% of the time, by the paper's closed form",
    "rare_integrated": "force exceeded 1% of the time, from its spectrum",
}


def examine(spectrum: xr.Dataset, pile: xr.Dataset) -> tuple[list[Claim], xr.Dataset]:
    """The claims, and the forces against depth as published, measured and computed."""
    sea = restore_sea_state(spectrum)
    member = Member(**{key: float(pile[key]) for key in ("diameter", "cd", "cm", "water_density")})
    z = np.array(_Z) * (sea.depth / _DEPTH)
    log_std = np.log(pile["force_std"].values[::-1])
    forces = {name: TONNE_FORCE * np.array(row) for name, row in _PUBLISHED.items()} | {
        "fs_closed_form": _closed_form(sea, member, z),
        "fs_integrated": math.sqrt(2) * np.exp(np.interp(z, pile["z"].values[::-1], log_std)),
    }
    for way in ("closed_form", "integrated"):
        forces[f"rare_{way}"] = erfcinv(0.01) * forces[f"fs_{way}"]
    evidence = xr.Dataset(
        {name: ("z", forces[name], described(text, "N m-1")) for name, text in _ABOUT.items()},
        coords={
            "z": ("z", z, LEVEL.attrs),
            "share": ("share", np.array(_PERCENT) / 100, described("share of the time", "1")),
        },
        attrs={"title": "Evidence for the claims of Ni"},
    )
    for name, ratio in (("published", _RATIO), ("computed", erfcinv(evidence["share"].values))):
        about = described(f"force exceeded over fs, {name}", "1")
        evidence[f"ratio_{name}"] = ("share", np.abs(ratio), about)
    return [*_table(evidence), *_pile(forces, z), *errata(sea, member, pile, evidence)], evidence


def _closed_form(sea: SeaState, member: Member, z: Floats) -> Floats:
    """fs with the depth factor at one wavenumber, and m4 from the correlation's derivatives."""
    period = sea.spectrum.mean_period  # type: ignore[attr-defined]
    alpha, beta = 1 / period, 5.33 / period
    m4 = (sea.hm0 / 4) ** 2 * (beta**4 - 6 * alpha**2 * beta**2 + alpha**4)
    # The paper gives k for its own case alone. In another, it changes as the wavenumber at β does.
    d = sea.depth
    k = _MEAN_WAVENUMBER * float(wavenumber(beta, d) / wavenumber(5.33 / _PERIOD, _DEPTH))
    return member.k_inertia * math.sqrt(2 * m4) * np.cosh(k * (z + d)) / math.sinh(k * d)


def _table(evidence: xr.Dataset) -> list[Claim]:
    gap = abs(evidence["ratio_computed"] - evidence["ratio_published"])
    worst = evidence.isel(share=int(gap.values.argmax()))
    return [
        equals(
            stated(
                "exceedance_table",
                "The force exceeded for each share of the time, over fs",
                "the table of exceedance",
                float(worst["ratio_published"]),
            ),
            float(worst["ratio_computed"]),
            0.001,
            basis=f"The worst of its {gap.size} entries, at {float(worst['share']):.1%}, against "
            "P = 1 − erf(f/fs). It is for the instantaneous force; 1% of the peaks exceed "
            f"{math.sqrt(math.log(100)):.3f} fs.",
        )
    ]


def _pile(forces: dict[str, Floats], z: Floats) -> list[Claim]:
    def compare(
        claim: str, statement: str, names: tuple[str, str], share: float, basis: str
    ) -> Claim:
        given, computed = _PUBLISHED[names[0]], forces[names[1]] / TONNE_FORCE
        i = int(np.nanargmax(np.abs(computed / given - 1)))
        basis = f"In tf/m, at the level furthest from the paper's table, z = {z[i]:.3g} m. {basis}"
        # The paper evaluates its closed form, and never the integral.
        if names[1].endswith("closed_form"):
            topic = stated(claim, statement, "the table of forces", given[i])
        else:
            topic = our_question(claim, statement)
        return equals(topic, computed[i], share * given[i], expected=given[i], basis=basis)

    closed = "By the paper's closed form; the tolerance of 2% allows for its rounding."
    field = "The tolerance of 15% is ours, as the paper states none."
    return [
        compare(
            "fs_closed_form",
            "The force scale fs on the pile, at seven levels",
            ("fs_published", "fs_closed_form"),
            _TWO_DECIMALS,
            closed,
        ),
        compare(
            "rare_closed_form",
            "The force exceeded 1% of the time, at seven levels",
            ("rare_published", "rare_closed_form"),
            _TWO_DECIMALS,
            closed,
        ),
        compare(
            "fs_integrated",
            "The closed form stands for the integral of the force spectrum",
            ("fs_published", "fs_integrated"),
            _TWO_DECIMALS,
            "By quadrature on the band. The closed form takes one wavenumber for all "
            "frequencies, which flattens the profile.",
        ),
        compare(
            "measured_closed_form",
            "The closed form's 1% force agrees with the measured one",
            ("rare_measured", "rare_closed_form"),
            _FIELD_AGREEMENT,
            field,
        ),
        compare(
            "measured_integrated",
            "The force spectrum's 1% force agrees with the measured one",
            ("rare_measured", "rare_integrated"),
            _FIELD_AGREEMENT,
            f"By quadrature on the band. {field}",
        ),
    ]
