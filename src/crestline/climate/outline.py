"""A contour as a closed outline of (Hs, period): what lies outside it, and the seas along it."""

import numpy as np

from crestline.core.arrays import Bools, Floats

# Design seas are listed where the contour's Hs is at least this share of its top.
_LOWEST_DESIGN = 0.5


def with_points(corners: Floats, points: int) -> tuple[Floats, Floats]:
    """Hs and period at the corners and between them, from the top onwards."""
    corners = np.roll(corners, -corners[:, 0].argmax(), axis=0)
    closed = np.vstack([corners, corners[:1]])
    along = np.append(0, np.hypot(*(np.diff(closed, axis=0) / np.ptp(corners, axis=0)).T).cumsum())
    between = along[-1] * (np.arange(points - len(corners)) + 0.5) / (points - len(corners))
    at = np.sort(np.append(along[:-1], between))
    return np.interp(at, along, closed[:, 0]), np.interp(at, along, closed[:, 1])


def cut_at_steepness(hs: Floats, period: Floats, limit: float) -> tuple[Floats, Floats]:
    """With each stretch above Hs = limit × period² put on that curve. NaN if all of it is above."""
    over = hs - limit * period**2
    if (over > 0).all():
        return hs * np.nan, period * np.nan
    start = int(over.argmin())
    hs, period, over = (np.roll(x, -start) for x in (hs, period, over))
    hs, period, over = (np.append(x, x[0]) for x in (hs, period, over))
    for before, last in np.flatnonzero(np.diff(over > 0)).reshape(-1, 2):
        ends = [
            period[i] + (period[i + 1] - period[i]) * over[i] / (over[i] - over[i + 1])
            for i in (before, last)
        ]
        steep = slice(before + 1, last + 1)
        period[steep] = np.linspace(ends[0], ends[1], last - before)
        hs[steep] = limit * period[steep] ** 2
    return np.roll(hs[:-1], start), np.roll(period[:-1], start)


def is_outside(hs: Floats, period: Floats, outline_hs: Floats, outline_period: Floats) -> Bools:
    """For each sea, by how many edges lie at longer periods than it does."""
    order = np.argsort(hs)
    h, t, inside = hs[order], period[order], np.zeros(hs.size, bool)
    rows, size = np.searchsorted(h, outline_hs), outline_hs.size
    for i in range(size):
        j = (i + 1) % size
        if rows[i] != rows[j]:
            band = slice(*sorted((rows[i], rows[j])))
            slope = (outline_period[j] - outline_period[i]) / (outline_hs[j] - outline_hs[i])
            inside[band] ^= t[band] < outline_period[i] + slope * (h[band] - outline_hs[i])
    outside = np.empty(hs.size, bool)
    outside[order] = ~inside
    return outside


def design_seas(hs: Floats, period: Floats, count: int) -> tuple[Floats, Floats]:
    """Hs and period along the upper side of a contour, by rising period. Its top is among them."""
    top, high = int(hs.argmax()), hs >= _LOWEST_DESIGN * hs.max()
    shortest, longest = period[high].min(), period[high].max()
    at = np.linspace(shortest, longest, count)
    at[np.abs(at - period[top]).argmin()] = period[top]
    h0, h1, t0, t1 = hs, np.roll(hs, -1), period, np.roll(period, -1)
    spans = (np.minimum(t0, t1) <= at[:, None]) & (at[:, None] <= np.maximum(t0, t1))
    on_edge = h0 + (h1 - h0) * (at[:, None] - t0) / np.where(t1 == t0, np.inf, t1 - t0)
    return np.where(spans, on_edge, 0).max(axis=1), at
