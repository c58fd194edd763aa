"""A regular wave on a current, as a fixed point sees it."""

import math
from dataclasses import dataclass, field, fields, replace

import numpy as np
from numpy.typing import ArrayLike

from crestline.core.arrays import Floats
from crestline.core.checks import require_between, require_choice
from crestline.current._airy import Airy
from crestline.current._fifth_order import FifthOrder
from crestline.current._flow import (
    SteadyFlow,
    difference,
    pressure_residual,
    streamline_through,
    surface_of,
)
from crestline.current.case import BLOCKED, Case, NoWaveError
from crestline.current.doppler import intrinsic_frequency
from crestline.current.profiles import NO_CURRENT, Current, WangLiCurrent, kinks_of
from crestline.current.solver import height_limit, solve
from crestline.errors import SettingError
from crestline.linear.dispersion import wavenumber

LINEAR, SHIFTED = "linear", "linear_doppler"
THEORIES = ("nonlinear", "fifth_order", LINEAR, SHIFTED)
TOLERANCE = 1e-5


@dataclass(frozen=True, kw_only=True, eq=False)
class Kinematics:
    """The motion of wave and current together, in m/s and m/s². It is NaN where there is air.

    Examples
    --------
    >>> from crestline.current import solve_wave
    >>> flow = solve_wave(height=6, period=10, depth=30).kinematics(phase_deg=0, z=[0, 10])
    >>> flow.u.round(1)  # The second level is above the crest.
    array([2.2, nan])
    """

    u: Floats
    """The horizontal velocity, positive with the wave."""
    w: Floats
    """The upward velocity."""
    du_dt: Floats
    """The local acceleration ∂u/∂t."""
    dw_dt: Floats
    """The local acceleration ∂w/∂t."""
    u_convective: Floats
    """u ∂u/∂x + w ∂u/∂z. With `du_dt`, it makes the water's own acceleration."""
    w_convective: Floats
    """u ∂w/∂x + w ∂w/∂z."""


@dataclass(frozen=True, kw_only=True, eq=False)
class RegularWave:
    """A solved regular wave, as :func:`solve_wave` returns it.

    The phase is 360° t/T. The crest passes at 0, so a negative phase comes before the crest.
    At a distance x in the direction of the wave, subtract 360° x/L.

    Examples
    --------
    >>> from crestline.current import solve_wave
    >>> wave = solve_wave(height=6, period=10, depth=30)
    >>> print(f"{wave.elevation(0) - wave.elevation(180):.2f} m")
    6.00 m
    """

    wavelength: float
    """In m."""
    celerity: float
    """The speed of the crest over the ground, in m/s."""
    crest: float
    """Above still water, in m."""
    trough: float
    """In m, and negative."""
    residual: float
    """The range of the pressure head along the surface, as a share of the height."""
    estimated_error: float
    """The relative change of wavelength, surface and velocity in the last refinement. For the
    expansion, its difference from the nonlinear solution; for a linear wave, that of its crest."""
    _is_steep: bool = field(repr=False)
    _case: Case = field(repr=False)
    _flow: SteadyFlow = field(repr=False)

    def elevation(self, phase_deg: ArrayLike) -> Floats:
        """The surface above still water, in m."""
        x = _x_at(phase_deg)
        return surface_of(self._flow, x.ravel()).reshape(x.shape)

    def current_speed(self, z: ArrayLike) -> Floats:
        """The current without the wave, in m/s; NaN above still water."""
        levels = self._in_the_water(z)
        return np.where(levels > 0, np.nan, self._case.speed(np.minimum(levels, 0), self._flow.k))

    def kinematics(self, phase_deg: ArrayLike, z: ArrayLike) -> Kinematics:
        """The motion at levels z, in m up from still water. The arguments are broadcast."""
        x, levels = _x_at(phase_deg), self._in_the_water(z)
        shape = np.broadcast_shapes(x.shape, levels.shape)
        # Points down one vertical share most of the work, so they go in one row.
        row = max(shape[-1], 1) if shape and x.shape[-1:] in ((), (1,)) else 1
        x = np.broadcast_to(x, shape).reshape(-1, row)[:, 0]
        levels = np.broadcast_to(levels, shape).reshape(-1, row)
        motion = np.empty((len(fields(Kinematics)), *levels.shape))
        block = max(min(50_000 // row, 2000), 1)
        for start in range(0, x.size, block):
            rows = slice(start, start + block)
            motion[:, rows] = self._motion(x[rows], levels[rows])
        named = zip(fields(Kinematics), motion, strict=True)
        return Kinematics(**{item.name: values.reshape(shape) for item, values in named})

    def _motion(self, x: Floats, z: Floats) -> Floats:
        flow = self._flow
        m = flow.motion(x, streamline_through(flow, x, z, self._case.depth))
        u_z, w_z = m.u_s / m.z_s, m.w_s / m.z_s
        u_x, w_x = flow.k * (m.u_x - u_z * m.z_x), flow.k * (m.w_x - w_z * m.z_x)
        local = -flow.c * u_x, -flow.c * w_x
        convective = m.u * u_x + m.w * u_z, m.u * w_x + m.w * w_z
        wet = z <= surface_of(flow, x)[:, None] + 1e-9 * self._case.height
        return np.where(wet, [m.u, m.w, *local, *convective], np.nan)

    def _kinks(self, phase_deg: Floats) -> Floats:
        """Where the wave has carried the rows of a current's table, by (phase, row)."""
        labels = np.tile(kinks_of(self._case.current), (phase_deg.size, 1))
        return self._flow.level(_x_at(phase_deg), labels)[0]

    def _in_the_water(self, z: ArrayLike) -> Floats:
        levels, depth = np.asarray(z, dtype=float), self._case.depth
        check_levels(levels, depth * (1 + 1e-12))
        return np.maximum(levels, -depth)


class _LinearWave(RegularWave):
    _flow: Airy  # type: ignore[assignment]

    def elevation(self, phase_deg: ArrayLike) -> Floats:
        return self._flow.surface(_x_at(phase_deg))

    def _motion(self, x: Floats, z: Floats) -> Floats:
        return self._flow.motion(x[:, None], z)

    def _kinks(self, phase_deg: Floats) -> Floats:
        rows = kinks_of(self._case.current)
        return rows + self.elevation(phase_deg)[:, None] * (1 + rows / self._case.depth)


def linear_wave(case: Case, theory: str) -> RegularWave:
    """Airy's wave, with no check that a real one can be so high."""
    sigma = case.omega
    if theory == SHIFTED:
        sigma = float(intrinsic_frequency(np.array([sigma]), case.current, case.depth)[0])
        if math.isnan(sigma):
            raise NoWaveError("current", "blocks this wave; check its speed and direction", BLOCKED)
    flow = Airy(case, float(wavenumber(sigma, case.depth)))
    return _LinearWave(
        wavelength=math.tau / flow.k,
        celerity=flow.c,
        crest=case.height / 2,
        trough=-case.height / 2,
        residual=math.nan,
        estimated_error=math.nan,
        _is_steep=False,
        _case=case,
        _flow=flow,  # type: ignore[arg-type]
    )


def solve_wave(
    *,
    height: float,
    period: float,
    depth: float,
    current: Current = NO_CURRENT,
    theory: str = "nonlinear",
    tolerance: float = TOLERANCE,
) -> RegularWave:
    """Solve a steady regular wave together with a current.

    With no current, this is an ordinary stream-function design wave.

    Parameters
    ----------
    height
        From crest to trough, in m.
    period
        As seen at a fixed point, in s.
    depth
        The water depth in m, or `inf`.
    current
        The current without the wave. Positive speeds go with the wave.
    theory
        "nonlinear"; or "fifth_order", which needs infinite depth, and a :class:`WangLiCurrent` or
        no current; or "linear", which is Airy's wave with the stretching of Wheeler (1970). The
        current leaves a linear wave's length alone, unless the theory is "linear_doppler".
    tolerance
        The grid is refined until wavelength, surface and velocity change by less than this share.

    Returns
    -------
    RegularWave

    Raises
    ------
    NoWaveError
        If the wave breaks, is blocked, or cannot be resolved.

    Notes
    -----
    "nonlinear" solves the steady Euler equations in Dubreil-Jacotin's form. "fifth_order" is the
    expansion of Wang and Li (Science in China A 40, 1997).

    Examples
    --------
    >>> from crestline.current import LinearCurrent, solve_wave
    >>> wave = solve_wave(height=13, period=11, depth=200, current=LinearCurrent(surface=1.5))
    >>> print(f"{wave.wavelength:.1f} m long, with a crest of {wave.crest:.2f} m")
    224.4 m long, with a crest of 7.14 m
    """
    case = Case(height=height, period=period, depth=depth, current=current)
    check_method(case, theory, tolerance)
    # The expansion would give numbers past breaking too, so the solver always has the first word.
    exact, error = solve(case, tolerance)
    is_steep = math.isfinite(height_limit(exact, height))
    if theory in (LINEAR, SHIFTED):
        error = 1 - height / 2 / float(surface_of(exact, np.zeros(1))[0])
        return replace(linear_wave(case, theory), estimated_error=abs(error), _is_steep=is_steep)
    flow: SteadyFlow = exact
    if theory == "fifth_order":
        flow = FifthOrder.for_case(case, exact.k)
        error = difference(exact, flow, exact.wet_levels(), depth)
    crest, trough = surface_of(flow, np.array([0, np.pi])).tolist()
    return RegularWave(
        wavelength=math.tau / flow.k,
        celerity=flow.c,
        crest=crest,
        trough=trough,
        residual=pressure_residual(flow),
        estimated_error=error,
        _is_steep=is_steep,
        _case=case,
        _flow=flow,
    )


def check_method(case: Case, theory: str, tolerance: float) -> None:
    require_choice("theory", theory, THEORIES)
    require_between(1e-9, 1e-2, tolerance=tolerance)
    in_model = isinstance(case.current, WangLiCurrent) or case.current == NO_CURRENT
    if theory == "fifth_order" and not (in_model and math.isinf(case.depth)):
        raise SettingError(
            "theory",
            "fifth_order is Wang and Li's expansion, which needs an infinite depth, and their "
            "profile (wang_li) or no current. Take nonlinear for any other case",
        )


def check_levels(z: Floats, depth: float, *, may_be_empty: bool = True) -> None:
    if not (z.size or may_be_empty):
        raise SettingError("z", "is an empty list; give one level or more")
    if not np.isfinite(z).all():
        raise SettingError("z", "holds a value that is not finite; give levels in m")
    if z.size and z.min() < -depth:
        raise SettingError(
            "z", f"{z.min():g} m is below the bed; give a level of {-depth:g} m or higher"
        )


def _x_at(phase_deg: ArrayLike) -> Floats:
    phase = np.asarray(phase_deg, dtype=float)
    if not np.isfinite(phase).all():
        raise SettingError("phase_deg", "holds a value that is not finite; give degrees")
    return -np.radians(phase)
