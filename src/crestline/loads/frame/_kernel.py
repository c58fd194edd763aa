"""Morison's equation, summed over the wet part of each piece of a frame, as one compiled loop.

tests/loads/test_frame.py holds it against `loads.morison.integrate`, which takes any field.
The loop makes no views of arrays and its indices are unsigned, which makes it five times faster.
"""

import math
from typing import Any

import numpy as np

from crestline.core.arrays import Floats, Ints
from crestline.core.compiled import fused


@fused
def add_loads(
    total: Floats,
    groups: Ints,
    pieces: Floats,
    rule: Floats,
    table: Floats,
    sheets: Ints,
    starts: Floats,
    bounds: Floats,
    column: Floats,
    scalars: tuple[float, ...],
) -> None:
    """Add each piece's load to `total`, on (time, group, 8).

    The eight are the force, the moment about the bed, and the wet length with its first moment
    about the piece's start. A row of `pieces` is the start, the axis, the length, and for the
    diameter, ρ CD/2 and ρ CM π/4 their value at the start and their change per metre. `rule` has
    Gauss's places and weights on (0, 1), and `bounds` the lowest and highest surface of each sheet.
    `column` has, at even steps up from the bed, the place among the table's levels and the current.
    The table is a `FlowGrid`'s. With a spacing of zero it is a `NodeFlow`'s.
    """
    spacing, depth, stretched, factor, along, across = scalars
    flat, last_x, last_z = table.ravel(), table.shape[1] - 4, table.shape[3] - 6
    one, two, three = np.uint64(1), np.uint64(2), np.uint64(3)
    row = np.uint64(table.shape[3])
    vertical, slope, top = np.uint64(4) * row, row - two, row - one
    at_nodes, terms = spacing == 0, np.uint64(table.shape[3] // 4)
    per_metre, per_step = 0 if at_nodes else 1 / spacing, (len(column) - 1.000001) / depth
    rates, per_gap = np.uint64(table.shape[2]) * row, 1 / (rule[0, -1] - rule[0, 0])

    def cubic(place: float, last: int) -> tuple[Any, float, float, float, float]:
        first = min(max(int(place) - 1, 0), last)
        a = place - first
        b, c, d = a - 1, a - 2, a - 3
        ab, cd = a * b, c * d
        return np.uint64(first), b * cd * (-1 / 6), a * cd * 0.5, ab * d * -0.5, ab * c * (1 / 6)

    def mixed(at: Any, step: Any, a: float, b: float, c: float, d: float) -> float:
        near = a * flat[at] + b * flat[at + step]
        return near + (c * flat[at + two * step] + d * flat[at + three * step])

    def between(at: Any, share: float) -> float:
        """On the straight line through a piece's two nodes, at a share of its length."""
        return flat[at] + (share - rule[0, 0]) * per_gap * (flat[at + row] - flat[at])

    def surface(sheet: Any, x: float, piece: Any, share: float) -> float:
        if at_nodes:
            return between(piece + three * terms, share)
        i, a, b, c, d = cubic(x * per_metre, last_x)
        return mixed(sheet + i * vertical + top, vertical, a, b, c, d)

    def flow(at: Any, x: tuple[float, ...], p: float, q: float, r: float, s: float) -> float:
        near = x[0] * mixed(at, one, p, q, r, s) + x[1] * mixed(at + vertical, one, p, q, r, s)
        far = x[2] * mixed(at + two * vertical, one, p, q, r, s)
        return near + (far + x[3] * mixed(at + three * vertical, one, p, q, r, s))

    for time in range(sheets.size):
        sheet = np.uint64(sheets[time] * table.shape[1] * table.shape[2]) * row
        origin = starts[time]
        lowest, highest = bounds[sheets[time], 0], bounds[sheets[time], 1]
        for n in range(len(pieces)):
            x0, y0, z0, length = pieces[n, 0], pieces[n, 1], pieces[n, 2], pieces[n, 6]
            ex, ey, ez = pieces[n, 3], pieces[n, 4], pieces[n, 5]
            near, far, x, z1 = 0.0, length, x0 - origin, z0 + ez * length
            if min(z0, z1) >= highest:
                continue
            piece = sheet + np.uint64(2 * n) * row
            if max(z0, z1) > lowest:
                under0 = surface(sheet, x, piece, 0.0) - z0
                under1 = surface(sheet, x + ex * length, piece, 1.0) - z1
                if under0 <= 0 and under1 <= 0:
                    continue
                if under0 < 0 or under1 < 0:
                    starts_wet, a, b, edge = under0 > 0, 0.0, length, 0.0
                    for _ in range(3):  # The rule of false position finds the waterline.
                        edge = a + (b - a) * under0 / (under0 - under1)
                        under = surface(sheet, x + ex * edge, piece, edge / length) - z0 - ez * edge
                        if (under > 0) == starts_wet:
                            a, under0 = edge, under
                        else:
                            b, under1 = edge, under
                    near, far = (0.0, edge) if starts_wet else (edge, length)

            fx = fy = fz = qx = qy = qz = 0.0
            for node in range(rule.shape[1]):
                s = near + (far - near) * rule[0, node]
                z, share = z0 + ez * s, s / length
                i, a, b, c, d = cubic((x + ex * s) * per_metre, last_x)
                at, weights = sheet + i * vertical, (a, b, c, d)
                if stretched:
                    eta = (
                        between(piece + three * terms, share)
                        if at_nodes
                        else mixed(at + top, vertical, a, b, c, d)
                    )
                    z = min((z - eta) * depth / max(depth + eta, 1e-9 * depth), 0.0)
                place = min(max(z + depth, 0.0), depth) * per_step
                k = np.uint64(place)
                rest = place - k
                level = column[k, 0] + rest * (column[k + one, 0] - column[k, 0])
                speed = column[k, 1] + rest * (column[k + one, 1] - column[k, 1])
                u = v = w = du = dv = dw = 0.0
                if at_nodes:
                    term, before = 1.0, 1 - level  # Chebyshev's polynomials, by their recurrence.
                    for of_u in range(piece, piece + terms):
                        of_v, of_w = of_u + terms, of_u + two * terms
                        u += term * between(of_u, share)
                        v += term * between(of_v, share)
                        w += term * between(of_w, share)
                        du += term * between(of_u + rates, share)
                        dv += term * between(of_v + rates, share)
                        dw += term * between(of_w + rates, share)
                        term, before = 2 * (1 - level) * term - before, term
                else:
                    j, p0, p1, p2, p3 = cubic(level, last_z)
                    u = flow(at + j, weights, p0, p1, p2, p3)
                    w = flow(at + j + row, weights, p0, p1, p2, p3)
                    du = flow(at + j + two * row, weights, p0, p1, p2, p3)
                    dw = flow(at + j + three * row, weights, p0, p1, p2, p3)
                    if z > 0:
                        u += z * mixed(at + slope, vertical, a, b, c, d)
                        w += z * mixed(at + slope + row, vertical, a, b, c, d)
                        du += z * mixed(at + slope + two * row, vertical, a, b, c, d)
                        dw += z * mixed(at + slope + three * row, vertical, a, b, c, d)
                u, v = factor * u + along * speed, factor * v + across * speed
                du, dv = factor * du, factor * dv

                axial, axial_rate = u * ex + v * ey + w * ez, du * ex + dv * ey + dw * ez
                u, v, w = u - axial * ex, v - axial * ey, w - axial * ez
                diameter = pieces[n, 7] + s * pieces[n, 8]
                area = (far - near) * rule[1, node] * diameter
                drag = area * (pieces[n, 9] + s * pieces[n, 10]) * math.sqrt(u * u + v * v + w * w)
                inertia = area * (pieces[n, 11] + s * pieces[n, 12]) * diameter
                gx = drag * u + inertia * (du - axial_rate * ex)
                gy = drag * v + inertia * (dv - axial_rate * ey)
                gz = drag * w + inertia * (dw - axial_rate * ez)
                fx, fy, fz = fx + gx, fy + gy, fz + gz
                qx, qy, qz = qx + s * gx, qy + s * gy, qz + s * gz

            group, arm = np.uint64(groups[n]), z0 + depth
            total[time, group, 0] += fx
            total[time, group, 1] += fy
            total[time, group, 2] += fz
            total[time, group, 3] += y0 * fz - arm * fy + ey * qz - ez * qy
            total[time, group, 4] += arm * fx - x0 * fz + ez * qx - ex * qz
            total[time, group, 5] += x0 * fy - y0 * fx + ex * qy - ey * qx
            total[time, group, 6] += far - near
            total[time, group, 7] += (far * far - near * near) / 2
