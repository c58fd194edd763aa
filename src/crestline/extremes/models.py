"""Distributions of single wave heights and crests. To add one, write it here and list it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from crestline.core.arrays import Floats
from crestline.extremes.seas import Seas
from crestline.extremes.weibull import Weibull
from crestline.linear.dispersion import GRAVITY, wavenumber
from crestline.records.common.ratios import H13_OVER_HM0, H110_OVER_H13

_NEEDS = {"psi": "a spectrum", "depth": "a finite `depth`"}
_UPPER_SHAPE = 3.6
MOST_URSELL = 1.0
"""Forristall's crest fits are held at this Ursell number: past it, his shape turns round."""


@dataclass(frozen=True)
class Model:
    label: str
    build: Callable[[Seas], Weibull]
    """Takes seas whose Hs is Hm0."""
    needs: str | None = None
    is_crest: bool = False

    def lacks(self, seas: Seas) -> str | None:
        """What these seas would need for this model, if anything."""
        return _NEEDS[self.needs] if self.needs and getattr(seas, self.needs) is None else None

    def __call__(self, seas: Seas) -> Weibull:
        """The distribution. Given H1/3, a model of heights is scaled to have that H1/3 itself."""
        if seas.hs_definition == "hm0":
            return self.build(seas)
        if seas.hs_definition == "h110":
            seas = replace(seas, hs=seas.hs / H110_OVER_H13)
        guess = replace(seas, hs=seas.hs / H13_OVER_HM0, hs_definition="hm0")
        for _ in range(0 if self.is_crest else 4 if self.needs == "depth" else 1):
            guess = replace(guess, hs=guess.hs * seas.hs / self.build(guess).highest_third())
        return self.build(guess)


def rayleigh(seas: Seas) -> Weibull:
    """exp(−2x²), with x = H/Hm0 (Longuet-Higgins 1952)."""
    return Weibull(seas.hs / np.sqrt(2), 2)


def forristall(seas: Seas) -> Weibull:
    """exp(−(4x)^2.126 / 8.42) (Forristall 1978)."""
    return Weibull(seas.hs / 4 * 8.42 ** (1 / 2.126), 2.126)


def naess(seas: Seas) -> Weibull:
    """exp(−4x²/(1 + ψ)) (Naess 1985)."""
    return Weibull(seas.hs * np.sqrt(1 + np.asarray(seas.psi)) / 2, 2)


def boccotti(seas: Seas) -> Weibull:
    """Naess's times c = (1 + ψ″)/√(2ψ″(1 + ψ)), for the tail (Boccotti 1989)."""
    psi, curvature = np.asarray(seas.psi), np.maximum(np.asarray(seas.psi_curvature), 1e-3)
    return replace(naess(seas), factor=(1 + curvature) / np.sqrt(2 * curvature * (1 + psi)))


def battjes_groenendijk(seas: Seas) -> Weibull:
    """Rayleigh up to Htr = (0.35 + 5.8 tan α) d, and a Weibull of shape 3.6 above (2000)."""
    sigma, depth = seas.hs / 4, np.asarray(seas.depth)
    rms, transition = (2.69 + 3.24 * sigma / depth) * sigma, (0.35 + 5.8 * seas.bed_slope) * depth
    lower = rms * np.exp(np.interp(np.log(transition / rms), *_composite_scales()))
    upper = transition * (lower / transition) ** (2 / _UPPER_SHAPE)
    return Weibull(lower, 2, upper=Weibull(upper, _UPPER_SHAPE))


@cache
def _composite_scales() -> tuple[Floats, Floats]:
    """ln Htr/Hrms, and the ln H1/Hrms for which the joined branches have that Hrms."""
    from scipy.special import gamma, gammainc, gammaincc  # The config imports this module.

    # With H1 = 1, the hazard at the joint is y = Htr², and H2 follows from continuity.
    y, order = np.geomspace(1e-6, 60, 2000), 1 + 2 / _UPPER_SHAPE
    upper_squared = y ** (1 - 2 / _UPPER_SHAPE)
    rms = np.sqrt(gammainc(2, y) + upper_squared * gamma(order) * gammaincc(order, y))
    return np.log(np.sqrt(y) / rms), -np.log(rms)


def rayleigh_crest(seas: Seas) -> Weibull:
    """exp(−8 (c/Hm0)²), for linear waves."""
    return Weibull(seas.hs / np.sqrt(8), 2)


def forristall_2d(seas: Seas) -> Weibull:
    """Forristall's (2000) fit to long-crested second-order seas."""
    s1, ur = _steepness(seas), np.minimum(ursell(seas), MOST_URSELL)
    alpha, beta = 0.3536 + 0.2892 * s1 + 0.1060 * ur, 2 - 2.1597 * s1 + 0.0968 * ur**2
    return Weibull(alpha * seas.hs, beta)


def forristall_3d(seas: Seas) -> Weibull:
    """Forristall's (2000) fit to short-crested second-order seas.

    Sources give the last coefficient as 0.284 or as 0.2824, which moves a crest by about 0.1%.
    """
    s1, ur = _steepness(seas), np.minimum(ursell(seas), MOST_URSELL)
    alpha = 0.3536 + 0.2568 * s1 + 0.0800 * ur
    return Weibull(alpha * seas.hs, 2 - 1.7912 * s1 - 0.5302 * ur + 0.284 * ur**2)


def ursell(seas: Seas) -> Floats:
    """Hm0 / (k1² d³), at the wavenumber of Tm01. Zero where the depth is not known."""
    if seas.depth is None:
        return np.zeros_like(seas.hs)
    return seas.hs / (wavenumber(2 * np.pi / seas.tm01, seas.depth) ** 2 * seas.depth**3)


def _steepness(seas: Seas) -> Floats:
    # No sea is steeper than 0.15; a provider's stray period must not give an absurd crest.
    return np.minimum(2 * np.pi * seas.hs / (GRAVITY * seas.tm01**2), 0.15)


HEIGHT_MODELS = {
    "rayleigh": Model("Rayleigh", rayleigh),
    "forristall": Model("Forristall", forristall),
    "naess": Model("Naess", naess, needs="psi"),
    "boccotti": Model("Boccotti", boccotti, needs="psi"),
    "battjes_groenendijk": Model("Battjes–Groenendijk", battjes_groenendijk, needs="depth"),
}
CREST_MODELS = {
    "rayleigh": Model("Rayleigh", rayleigh_crest, is_crest=True),
    "forristall_2d": Model("Forristall, long-crested", forristall_2d, is_crest=True),
    "forristall_3d": Model("Forristall, short-crested", forristall_3d, is_crest=True),
}
