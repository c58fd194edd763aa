"""The whole distribution of a quadratic form, by inverting its characteristic function.

Σ α w + λ (w² − 1) has the characteristic function

    Π (1 − 2iθλ)^(−1/2) exp(−iθλ − θ²α² / (2 (1 − 2iθλ)))

The trapezoidal rule inverts it to rounding error, about 1e-15, so that a probability of 1e-7
keeps its digits.
"""

from dataclasses import dataclass

import numpy as np
import xarray as xr

from crestline.core.arrays import Complexes, Floats
from crestline.core.messages import inherit
from crestline.core.variables import labelled
from crestline.second_order.exceedance import PROBABILITIES, three_tails
from crestline.second_order.forms import Form, by_quantity, forms
from crestline.second_order.solution import restore_transfer
from crestline.second_order.spread.solution import restore_forms
from crestline.second_order.variables import CUMULANTS, WITH_CROSS

_SPAN = 128.0  # In standard deviations. The heaviest tail, χ² of one degree, is 1e-21 at half.
_POINTS = 2**15
_TERMS = (256, 512, 1024, 2048, 4096)
_NOISE = 1e-13


@dataclass(frozen=True, eq=False)
class Distribution:
    """A zero-mean quantity on an even grid, which is in units of its standard deviation."""

    std: float
    x: Floats
    mass: Floats
    """The density times the grid's step."""
    above: Floats
    below: Floats
    rate_mass: Floats | None = None
    """`mass` times the mean square of the time derivative there, in units of its variance."""

    def exceeded(self, values: Floats) -> Floats:
        """On (tail, probability), for a rising function that has these `values` at `x`."""
        tails = three_tails(values, self.above, self.below)
        return np.array([tail.threshold(PROBABILITIES) for tail in tails])


def distribution(form: Form, rate: Form | None = None) -> Distribution:
    """The distribution of a form, without its mean. `rate` is an even form's time derivative."""
    if form.scale == 0:
        one = np.array([1.0])
        return Distribution(0.0, 0 * one, one, one / 2, one / 2, one)
    if rate is None:
        alpha, lam = form.diagonalised()
    else:
        (of_x, x_axes), (of_y, y_axes) = np.linalg.eigh(form.a), np.linalg.eigh(form.b)
        alpha, lam = np.append(form.h @ x_axes, 0 * of_y), np.append(of_x, of_y)
    size = np.sqrt(np.sum(alpha**2 + 2 * lam**2))
    alpha, lam = alpha / size, lam / size
    theta, phi = _characteristic(alpha, lam)

    x = (np.arange(_POINTS) - _POINTS // 2) * _SPAN / _POINTS
    # Gil-Pelaez's formula; its term at θ = 0 is the ramp.
    waves = np.append(0, 1j * phi[1:] / np.arange(1, phi.size))
    below = 0.5 + x / _SPAN + _inverse(waves) * _POINTS / (2 * np.pi)
    inside = np.flatnonzero(np.abs(np.minimum(below, 1 - below)) > _NOISE)
    kept = slice(inside[0], inside[-1] + 1)

    rate_mass = None
    if rate is not None:
        h, a = rate.h @ y_axes, x_axes.T @ rate.a @ y_axes
        square = _tilted_square(theta, alpha[: h.size], lam, h, a)
        rate_mass = _inverse(phi * square / (square[0] or 1.0))[kept]
    above = np.minimum.accumulate(np.clip(1 - below[kept], 0, 1))
    below = np.minimum.accumulate(np.clip(below[kept], 0, 1)[::-1])[::-1]
    return Distribution(form.scale * size, x[kept], _inverse(phi)[kept], above, below, rate_mass)


def distributions(kinematics: xr.Dataset) -> xr.Dataset:
    """The elevation, velocity and acceleration that are exceeded for each share of the time.

    Parameters
    ----------
    kinematics
        The result of :func:`kinematics`.

    Returns
    -------
    xarray.Dataset
        `exceeded` on `quantity`, `tail`, `probability` and `z`, in m, m/s or m/s².

    Notes
    -----
    The characteristic function of the second-order sea, after Kac and Siegert, is inverted by FFT.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState
    >>> from crestline.second_order import distributions, kinematics
    >>> sea = SeaState(spectrum=Jonswap(hs=8, tp=12), depth=70)
    >>> distributions(kinematics(sea, [-5])).exceeded.dims
    ('quantity', 'tail', 'probability', 'z')
    """
    z = kinematics["z"].values
    if is_directional := "heading" in kinematics.coords:
        each = restore_forms(kinematics, z)
    else:
        each = forms(restore_transfer(kinematics), kinematics["weight"].values, z)
    shapes = [(one.std, one.exceeded(one.x)) for one in map(distribution, each)]
    std, shape = (np.moveaxis(by_quantity(x, z.size), 1, -1) for x in zip(*shapes, strict=True))
    # A directional sea's forms give the shape, but they leave out a little of the variance.
    values = (kinematics["std"].values if is_directional else std)[:, None, None] * shape
    title = "Distributions of second-order wave kinematics"
    dataset = labelled(
        CUMULANTS,
        {"z": z, "exceeded": values} | (WITH_CROSS if is_directional else {}),
        title=title,
    )
    inherit(dataset, kinematics)
    return dataset


def _characteristic(alpha: Floats, lam: Floats) -> tuple[Floats, Complexes]:
    def at(theta: Floats) -> Complexes:
        t = 2 * theta[:, None] * lam
        pull = theta[:, None] ** 2 * alpha**2 / (2 * (1 + t * t))
        size, angle = -np.log1p(t * t) / 4 - pull, (np.arctan(t) - t) / 2 - pull * t
        return np.exp(size.sum(axis=1) + 1j * angle.sum(axis=1))

    step = 2 * np.pi / _SPAN
    count = next((n for n in _TERMS if abs(at(np.array([n * step]))[0]) < 1e-15), None)
    theta = step * np.arange(count or _TERMS[-1])
    phi = np.concatenate([at(part) for part in np.split(theta, theta.size // _TERMS[0])])
    if count is None:
        # A few squares alone give a density with a corner. The filter keeps its ringing local.
        phi *= np.exp(-36 * (theta / theta[-1]) ** 8)
    return theta, phi


def _tilted_square(theta: Floats, alpha: Floats, lam: Floats, h: Floats, a: Floats) -> Complexes:
    """E[Ẋ² exp(iθX)] / E[exp(iθX)], for Ẋ = y·(h + 2Aᵀx) in the axes that diagonalise X.

    The factor exp(iθX) leaves x and y normal and independent, with complex means and variances.
    """
    of_x, of_y = np.split(1 / (1 - 2j * theta[:, None] * lam), 2, axis=1)
    mean = 1j * theta[:, None] * alpha * of_x
    return (of_y * ((h + 2 * mean @ a) ** 2 + 4 * of_x @ a**2)).sum(axis=1)


def _inverse(terms: Complexes) -> Floats:
    return np.fft.fftshift(np.fft.irfft(terms.conj(), _POINTS))
