"""The forms in which files hold moments of direction. We hold c1 and c2 along a first axis."""

import numpy as np

from crestline.core.arrays import Complexes, Floats

COEFFICIENTS = ("a1", "b1", "a2", "b2")
NO_MOMENT = complex(np.nan, np.nan)


def as_coefficients(moments: Complexes) -> dict[str, Floats]:
    parts = (part.astype(np.float32) for moment in moments for part in (moment.real, moment.imag))
    return dict(zip(COEFFICIENTS, parts, strict=True))


def as_moments(a1: Floats, b1: Floats, a2: Floats, b2: Floats) -> Complexes:
    return np.array([a1 + 1j * b1, a2 + 1j * b2], complex)


def polar_moments(alpha1: Floats, alpha2: Floats, r1: Floats, r2: Floats) -> Complexes:
    """From NDBC's directions in degrees and lengths as fractions. It writes 999 for none."""
    angles = np.radians(np.where(np.abs([alpha1, alpha2]) <= 360, [alpha1, alpha2], np.nan))
    return np.array([r1 * np.exp(1j * angles[0]), r2 * np.exp(2j * angles[1])])
