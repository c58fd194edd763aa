"""Published formulas for Hmax/Hm0 in a record of N waves."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats
from crestline.core.checks import require_choice
from crestline.errors import SettingError
from crestline.records.common.ratios import H13_OVER_HM0

WEN_A, WEN_B = 1.4114, 0.1813
WEN_INVERSE_QP = (0.2, 0.7)


@dataclass(frozen=True)
class Formula:
    label: str
    estimates: str
    """Whether it gives the mode or the mean of Hmax/Hm0."""
    ratio: Callable[..., Floats]
    """Takes ln N, and then the record's variables that are named in `needs`."""
    needs: tuple[str, ...] = ()
    h13: float = 1.0011
    """H1/3 over Hm0 in the distribution behind it, by default Rayleigh's."""


def longuet_higgins_mode(log_n: Floats) -> Floats:
    """Longuet-Higgins (1952), from Rayleigh's distribution."""
    return np.sqrt(log_n / 2)


def longuet_higgins_mean(log_n: Floats) -> Floats:
    return longuet_higgins_mode(log_n) * (1 + np.euler_gamma / (2 * log_n))


def ochi(log_n: Floats, epsilon: Floats) -> Floats:
    """Ochi (1982) for ε < 0.9, as Wen et al. use it: with N the count of zero crossings.

    Ochi's own N counts positive maxima, which makes it Longuet-Higgins's mode again.
    """
    root = np.sqrt(1 - np.where(epsilon < 0.9, epsilon, np.nan) ** 2)
    log_maxima = log_n + np.log(2 * root / (1 + root))
    return np.sqrt(np.where(log_maxima > 0, log_maxima, np.nan) / 2)


def forristall_mode(log_n: Floats) -> Floats:
    """Forristall (1978), from a Weibull fit to storms in the Gulf of Mexico."""
    return (8.42 * log_n) ** (1 / 2.126) / 4


def forristall_mean(log_n: Floats) -> Floats:
    return forristall_mode(log_n) * (1 + np.euler_gamma / (2.126 * log_n))


def wen(log_n: Floats, qp: Floats, a: float = WEN_A, b: float = WEN_B) -> Floats:
    """Wen et al. (2017), a least-squares fit for 0.2 ≤ 1/Qp ≤ 0.7."""
    return np.sqrt(log_n) / a - b / qp


FORMULAS = {
    "longuet_higgins_mode": Formula("Longuet-Higgins, mode", "mode", longuet_higgins_mode),
    "longuet_higgins_mean": Formula("Longuet-Higgins, mean", "mean", longuet_higgins_mean),
    "ochi": Formula("Ochi, mode", "mode", ochi, ("epsilon",)),
    "forristall_mode": Formula("Forristall, mode", "mode", forristall_mode, h13=H13_OVER_HM0),
    "forristall_mean": Formula("Forristall, mean", "mean", forristall_mean, h13=H13_OVER_HM0),
    "wen": Formula("Wen, published", "mean", wen, ("qp",)),
}


def hmax_ratio(
    model: str, n_waves: ArrayLike, *, qp: ArrayLike | None = None, epsilon: ArrayLike | None = None
) -> Floats:
    """Hmax/Hm0 by a published formula.

    Parameters
    ----------
    model
        "longuet_higgins_mode", "longuet_higgins_mean", "ochi", "forristall_mode",
        "forristall_mean" or "wen".
    n_waves
        The number of zero-crossing waves.
    qp
        Goda's peakedness, which "wen" needs. It has no unit.
    epsilon
        The spectral width √(1 − m2²/(m0 m4)), which "ochi" needs.

    Returns
    -------
    numpy.ndarray
        The ratio. It is NaN for fewer than two waves, and where the formula has no value.

    Notes
    -----
    The formulas are those of Longuet-Higgins (1952), Ochi (1982), Forristall (1978) and Wen et al.
    (2017).

    Examples
    --------
    >>> from crestline.extremes import hmax_ratio
    >>> print(f"{hmax_ratio('longuet_higgins_mode', 1000):.3f}")  # √(ln 1000 / 2)
    1.858
    """
    require_choice("model", model, FORMULAS)
    formula, given = FORMULAS[model], {"qp": qp, "epsilon": epsilon}
    for name in formula.needs:
        if given[name] is None:
            raise SettingError(name, f"is needed by the model {model!r}; give it")
    count = np.asarray(n_waves, dtype=float)
    log_n = np.log(np.where(count >= 2, count, np.nan))
    return formula.ratio(log_n, *(np.asarray(given[name], dtype=float) for name in formula.needs))
