"""A series with an uneven time step, put on an even clock."""

import math
from dataclasses import replace

import numpy as np

from crestline.core.messages import Message
from crestline.errors import FileError
from crestline.records.sources.channels import Channel
from crestline.records.sources.source import Samples, SeriesSource, chunks_of, end_to_end

_MOST_SAMPLES = 20_000_000
_GAP_STEPS = 3


def resampled(source: SeriesSource, rate_hz: float, label: str) -> SeriesSource:
    """By a cubic spline, which is not carried across a gap or a missing sample."""
    from scipy.interpolate import CubicSpline

    pieces = [replace(piece, channels={}) for piece in source.chunks(-math.inf, math.inf)]
    given = end_to_end(pieces)
    known = np.isfinite(given.value)
    if known.sum() < 2:
        return source
    first, last = math.ceil(given.time[0] * rate_hz), math.floor(given.time[-1] * rate_hz)
    if (count := max(last + 1 - first, given.time.size)) > _MOST_SAMPLES:
        raise FileError(
            label,
            f"has {count:,} samples to resample, over the limit of {_MOST_SAMPLES:,}; "
            "lower `resample_hz`, or split the file",
        )
    time, steps = np.arange(first, last + 1) / rate_hz, np.diff(given.time)
    before = np.clip(np.searchsorted(given.time, time, side="right") - 1, 0, steps.size - 1)
    unbroken = (steps <= _GAP_STEPS * np.quantile(steps, 0.95)) & known[:-1] & known[1:]
    kept = unbroken[before]
    value = CubicSpline(given.time[known], given.value[known])(time[kept])
    flag = None if given.flag is None else np.maximum(given.flag[:-1], given.flag[1:])[before[kept]]
    horizontal = None
    if given.horizontal:
        moves = given.horizontal.values
        sound, even = np.isfinite(moves[:, 0] + moves[:, 1]), np.full((kept.sum(), 2), np.nan)
        if sound.sum() > 1:
            between = (sound[:-1] & sound[1:])[before[kept]]
            even[between] = CubicSpline(given.time[sound], moves[sound])(time[kept][between])
        horizontal = Channel("m", even.copy)
    note = Message("resampled", f"The series is interpolated to {rate_hz:g} Hz.", "note")
    messages = (*(m for m in source.messages if m.code != "uneven_step"), note)
    samples = Samples(time[kept], value, flag, horizontal=horizontal)
    return replace(source, chunks=chunks_of(samples), messages=messages)
