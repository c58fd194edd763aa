"""A frame's loads in linear waves up to still water, with the drag linearised.

At a point, the flow is Gaussian, and w is independent of u and v. The drag on the flow across a
tube is replaced by the linear function that fits it best. In long crests on a vertical tube, that
is Borgman's (1967) line.
"""

import numpy as np

from crestline.core.arrays import Complexes, Floats
from crestline.linear.dispersion import cosh_ratio, wavenumber
from crestline.linear.kinematics import surface_velocity, upward_share
from crestline.loads.frame.sea import drifting
from crestline.loads.frame.standing import Facing
from crestline.loads.linearised import Frequencies, fitted_drag

_POINTS_AT_ONCE, _VALUES_AT_ONCE = 256, 2**20
_PLACES = 0.5 + np.array([-0.5, 0.5]) / 3**0.5


def linear_loads(facing: Facing, sea: Frequencies, origin: float = 0) -> tuple[Floats, Complexes]:
    """The six mean loads, and their transfer functions on (omega, 6), from the surface at `origin`.

    They are in the waves' axes.
    """
    standing, pieces = facing.standing, facing.pieces
    sigma, passes = drifting(facing, sea.omega)
    k, depth = wavenumber(sigma, standing.depth), standing.depth
    wet = np.flatnonzero(facing.start[:, 2] + facing.axis[:, 2] * pieces.length / 2 < 0)
    total = np.zeros((1 + k.size, 6), complex)
    parts, most = sea.parts, min(_POINTS_AT_ONCE, 1 + _VALUES_AT_ONCE // k.size)
    columns = [*range(len(parts)), 2]
    for some in np.array_split(wet, 1 + wet.size // most):
        axis, length = facing.axis[some], pieces.length[some, None]
        across = np.eye(3) - axis[:, :, None] * axis[:, None]
        for place in _PLACES:
            point, mix = facing.start[some] + place * length * axis, [1 - place, place]
            z, diameter = point[:, 2:].clip(-depth, 0), (pieces.diameter[some] @ mix)[:, None]
            u = passes * surface_velocity(sigma, k) * cosh_ratio(k, z, depth)
            u = u * np.exp(-1j * k * ((point[:, :2] - [origin, 0])[:, : len(parts)] @ parts))
            u, w = standing.exposure.kinematics_factor * u, 1j * u * upward_share(k, z, depth)
            current = standing.current_speed(z) * (across[..., :2] @ facing.current_shares)
            covariance = np.pad(sea.covariance(u), [(0, 0), (0, 1), (0, 1)])
            covariance[:, -1, -1] = sea.std(w.T) ** 2
            mean, slopes = fitted_drag(current, across[..., columns], covariance)
            drag = (facing.drag[some] @ mix)[:, None] * diameter * length / 2
            inertia = (facing.inertia[some] @ mix)[:, None] * diameter**2 * length / 2
            arm = point + np.array([0, 0, depth])
            total[0] += _with_moment(drag * mean, arm).sum(axis=0)
            for n, flow in enumerate([*(u * part for part in parts), w]):
                total[1:] += flow.T @ _with_moment(drag * slopes[..., n], arm)
                of_inertia = _with_moment(inertia * across[..., columns[n]], arm)
                total[1:] += (1j * sigma * flow).T @ of_inertia
    return total[0].real, total[1:]


def _with_moment(force: Floats, arm: Floats) -> Floats:
    return np.hstack([force, np.cross(arm, force)])
