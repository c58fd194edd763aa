"""The slips in Ni's paper, each as a claim that is put to the numbers."""

import math
from dataclasses import replace

import numpy as np
import xarray as xr

from crestline.core.variables import described
from crestline.linear.dispersion import wavenumber
from crestline.linear.kinematics import maccamy_fuchs, velocity_transfer
from crestline.linear.sea_state import SeaState
from crestline.loads.dynamics.beam import amplification
from crestline.loads.linearised import Frequencies
from crestline.structures.member import Member
from crestline.studies.claim import Claim, equals, our_question, stated, untestable

_CUT_OFFS = np.array([1.5, 1.75, 2.0, 2.3, 3, 4, 5, 6, 7, 8, 9, 10.0])
_PAPERS_CUT_OFF = 2.3
_WAVELENGTH = 19.8
_DAMPING_RATIO = 0.2
_CLOSE = 0.05


def errata(sea: SeaState, member: Member, pile: xr.Dataset, evidence: xr.Dataset) -> list[Claim]:
    """The claims. The surface force against the cut-off is added to the `evidence`."""
    return [
        _total_force(pile),
        _cut_off(sea, member, evidence),
        _frequencies(),
        _drag_coefficient(member),
        _diffraction(sea, member, pile),
    ]


def _total_force(pile: xr.Dataset) -> Claim:
    slip = math.sqrt(-np.trapezoid(pile["force_std"].values ** 2, pile["z"].values)) / 1e3
    shear, moment = pile["linear_std"].values / 1e3
    return equals(
        stated(
            "total_force",
            "The total force's spectrum is the depth integral of the force spectrum",
            "eq. 1-15, 1-16",
            "that integral",
        ),
        shear,
        _CLOSE * slip,
        expected=slip,
        basis=f"The standard deviation in kN. The paper gives no number; by our calculation its "
        f"equations give {slip:.3g}.",
        if_not="They treat the levels as uncorrelated, and have the wrong dimension. The transfer "
        f"function must be integrated, and then squared; the moment then has {moment:.2f} kN m.",
    )


def _cut_off(sea: SeaState, member: Member, evidence: xr.Dataset) -> Claim:
    sizes, cut_offs = [], _CUT_OFFS * (sea.band[1] / _PAPERS_CUT_OFF)
    cut_offs = cut_offs[cut_offs > sea.band[0]]
    for high in cut_offs:
        band = Frequencies.of(replace(sea, band_rad_s=(sea.band[0], high)))
        acceleration = band.std(band.omega * velocity_transfer(band.omega, 0.0, sea.depth))
        sizes.append(math.sqrt(2) * member.k_inertia * acceleration)
    evidence.coords["cut_off"] = ("cut_off", cut_offs, described("end of the band", "rad s-1"))
    evidence["fs_surface"] = ("cut_off", sizes, described("fs at still water", "N m-1"))
    low, high = (
        evidence["fs_surface"]
        .sel(cut_off=cut_offs[-1] * np.array([0.5, 1]), method="nearest")
        .values
    )
    return equals(
        stated(
            "finite_moments",
            "The spectrum has finite moments m2 and m4",
            "the equations for them",
            "finite",
        ),
        high / low,
        _CLOSE,
        expected=1,
        basis=f"fs at the surface, which goes as √m4, with a cut-off of {cut_offs[-1]:.3g} rad/s "
        f"over that with {cut_offs[-1] / 2:.3g} rad/s.",
        if_not="The spectrum falls as ω⁻², so both moments diverge: always state the band.",
    )


def _frequencies() -> Claim:
    ratio = np.linspace(0.5, 1.5, 10001)
    peak = ratio[np.abs(amplification(ratio, 1.0, _DAMPING_RATIO)).argmax()]
    free = np.roots([1, 2 * _DAMPING_RATIO, 1]).imag.max()
    return untestable(
        stated(
            "damped_frequencies",
            "The damped frequencies of the pile and the ship",
            "eq. 2-17, 2-23, 2-24",
            "those equations",
        ),
        "They are misprinted, and the paper gives no number to check. "
        "Free vibration is at √(K² − a²), the response peaks "
        f"at √(K² − 2a²), and undamped roll is at b/(2π√I). With a = {_DAMPING_RATIO} K, the "
        f"equation's roots give {free:.4f} K, and the computed response peaks at {peak:.4f} K.",
        peak,
    )


def _drag_coefficient(member: Member) -> Claim:
    return equals(
        stated(
            "drag_coefficient", "The factor on u|u| is CD D/2", "the drag term's equation", "CD D/2"
        ),
        replace(member, cd=1.0).k_drag,
        _CLOSE * member.diameter / 2,
        expected=member.diameter / 2,
        basis="For this pile with CD = 1, in SI units.",
        if_not="It lacks the water's density. The paper's own case has no drag, and is not harmed.",
    )


def _diffraction(sea: SeaState, member: Member, pile: xr.Dataset) -> Claim:
    omega, spectrum = pile["omega"].values, pile["shear_spectrum"].values
    gain = np.abs(maccamy_fuchs(wavenumber(omega, sea.depth) * member.diameter / 2)) ** 2
    at_mean = abs(maccamy_fuchs(math.pi * member.diameter / _WAVELENGTH))
    return equals(
        our_question("no_diffraction", "Morison's equation suits this pile"),
        math.sqrt(np.trapezoid(gain * spectrum, omega) / np.trapezoid(spectrum, omega)),
        _CLOSE,
        expected=1,
        basis="The standard deviation of the shear with MacCamy and Fuchs's correction, over that "
        f"without. The ratio is {at_mean:.3f} at the paper's wavelength of {_WAVELENGTH} m, and "
        f"{math.sqrt(gain[-1]):.2f} at the end of the band.",
    )
