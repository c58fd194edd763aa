"""Airy's linear wave, carried up to the surface by Wheeler's stretching, with a current added."""

from dataclasses import dataclass

import numpy as np

from crestline.core.arrays import Floats
from crestline.current.case import Case
from crestline.fields.wrappers import wheeler_level
from crestline.linear.dispersion import GRAVITY, cosh_ratio
from crestline.linear.kinematics import upward_share


@dataclass(frozen=True)
class Airy:
    case: Case
    k: float

    @property
    def c(self) -> float:
        return self.case.omega / self.k

    def surface(self, x: Floats) -> Floats:
        """`x` is in radians from a crest."""
        return self.case.height / 2 * np.cos(x)

    def motion(self, x: Floats, z: Floats) -> Floats:
        """The fields of `Kinematics`, each as linear theory has it at the unstretched level."""
        case, k, depth, surface = self.case, self.k, self.case.depth, self.surface(x)
        sigma = np.sqrt(GRAVITY * k * np.tanh(k * depth))  # Not ω, if the current shifts it.
        level = wheeler_level(z, surface, depth) if np.isfinite(depth) else z - surface
        level = level.clip(-depth, 0)
        along = case.height / 2 * GRAVITY * k / sigma * cosh_ratio(k, level, depth)
        up = along * upward_share(k, level, depth)
        cos, sin = np.cos(x), np.sin(x)
        u, w = along * cos, up * sin
        convective = k * (w * up * cos - u * along * sin), k * (u * up * cos + w * along * sin)
        local = sigma * along * sin, -sigma * up * cos
        wet = z <= surface + 1e-9 * case.height
        return np.where(wet, [u + case.speed(level, k), w, *local, *convective], np.nan)
