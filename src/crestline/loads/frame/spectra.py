"""A frame's loads in linear waves up to still water, with the drag linearised.

At a point, u and w are independent and Gaussian. The drag on the flow across a tube is replaced by
the plane in u and w that fits it best. On a vertical tube that is Borgman's (1967) line.
"""

import numpy as np

from crestline.core.arrays import Complexes, Floats
from crestline.linear.dispersion import cosh_ratio, wavenumber
from crestline.linear.kinematics import surface_velocity, upward_share
from crestline.loads.frame.sea import drifting
from crestline.loads.frame.standing import Facing
from crestline.loads.linearised import Frequencies

_POINTS_AT_ONCE = 256
_PLACES = 0.5 + np.array([-0.5, 0.5]) / 3**0.5
# The drag has a kink, for which even steps do better than Gauss's.
_U, _W = (x.ravel() for x in np.meshgrid(*[np.arange(-4.75, 5, 0.5)] * 2))
_CHANCE = np.exp(-(_U**2 + _W**2) / 2) / np.exp(-(_U**2 + _W**2) / 2).sum()
_FITS = _CHANCE[:, None] * np.column_stack([_U**0, _U, _W])


def linear_loads(facing: Facing, sea: Frequencies, origin: float = 0) -> tuple[Floats, Complexes]:
    """The six mean loads, and their transfer functions on (omega, 6), from the surface at `origin`.

    They are in the waves' axes.
    """
    standing, pieces = facing.standing, facing.pieces
    sigma, passes = drifting(facing, sea.omega)
    k, depth = wavenumber(sigma, standing.depth), standing.depth
    wet = np.flatnonzero(facing.start[:, 2] + facing.axis[:, 2] * pieces.length / 2 < 0)
    total = np.zeros((1 + k.size, 6), complex)
    for some in np.array_split(wet, 1 + wet.size // _POINTS_AT_ONCE):
        axis, length = facing.axis[some], pieces.length[some, None]
        across = np.eye(3) - axis[:, :, None] * axis[:, None]
        for place in _PLACES:
            point, mix = facing.start[some] + place * length * axis, [1 - place, place]
            z, diameter = point[:, 2:].clip(-depth, 0), (pieces.diameter[some] @ mix)[:, None]
            u = passes * surface_velocity(sigma, k) * cosh_ratio(k, z, depth)
            u = u * np.exp(-1j * k * (point[:, :1] - origin))
            u, w = standing.exposure.kinematics_factor * u, 1j * u * upward_share(k, z, depth)
            current = standing.current_speed(z) * (across[..., :2] @ facing.current_shares)
            mean, by_u, by_w = _fitted(current, across, sea.std(u.T), sea.std(w.T))
            drag = (facing.drag[some] @ mix)[:, None] * diameter * length / 2
            inertia = (facing.inertia[some] @ mix)[:, None] * diameter**2 * length / 2
            arm = point + np.array([0, 0, depth])
            total[0] += _with_moment(drag * mean, arm).sum(axis=0)
            for flow, slope, column in ((u, by_u, 0), (w, by_w, 2)):
                total[1:] += flow.T @ _with_moment(drag * slope, arm)
                total[1:] += (1j * sigma * flow).T @ _with_moment(
                    inertia * across[..., column], arm
                )
    return total[0].real, total[1:]


def _fitted(current: Floats, across: Floats, u: Floats, w: Floats) -> tuple[Floats, Floats, Floats]:
    """The mean of |v|v, and its slopes in u and in w, whose standard deviations are given."""
    u, w = u[:, None], w[:, None]
    v = current[..., None] + (across[..., 0] * u)[..., None] * _U
    v += (across[..., 2] * w)[..., None] * _W
    fits = (np.sqrt((v * v).sum(axis=1, keepdims=True)) * v) @ _FITS
    least = 1e-9 * np.abs(current).max(initial=0) + 1e-150
    return fits[..., 0], fits[..., 1] / np.maximum(u, least), fits[..., 2] / np.maximum(w, least)


def _with_moment(force: Floats, arm: Floats) -> Floats:
    return np.hstack([force, np.cross(arm, force)])
