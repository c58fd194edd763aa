"""A seeded campaign of linear Gaussian seas, as a source like any file."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from crestline.core.arrays import Complexes, Floats
from crestline.core.checks import require_between, require_positive
from crestline.core.messages import Message
from crestline.errors import SettingError
from crestline.linear.dispersion import GRAVITY
from crestline.linear.spectra import Jonswap
from crestline.linear.synthesis import series_of
from crestline.records.common.settings import Cutting, utc_seconds
from crestline.records.planning.plan import Runs, as_runs
from crestline.records.sources.channels import Channel
from crestline.records.sources.source import Samples, SeriesSource

_DEFAULT_START = 946684800.0  # 2000-01-01
_SPREADING_S = 10
_SWELL_TP = (12.0, 18.0)
_SWELL_GAMMA = (3.0, 7.0)
_SWELL_TO_SEA_HEIGHT = (0.2, 0.8)


@dataclass(frozen=True, kw_only=True)
class Simulation:
    """Independent JONSWAP seas, each with its parameters drawn evenly from the given ranges."""

    records: int = 1000
    """How many records."""
    seed: int = 0
    """A record depends only on this and on its own number."""
    sample_rate_hz: float = 2.0
    """The sampling rate. The spectrum's tail is kept up to half of it."""
    interval_minutes: float | None = None
    """The time from one record's start to the next. By default they follow without a pause."""
    tp: tuple[float, float] = (6.0, 14.0)
    """The range of the peak period, in s."""
    gamma: tuple[float, float] = (1.0, 5.0)
    """The range of the peak enhancement."""
    steepness: tuple[float, float] = (0.01, 0.035)
    """The range of 2π Hs / (g Tp²), which sets Hs."""
    swell_share: float = 0.5
    """The share of records that also hold a swell of 12–18 s, 0.2–0.8 times as high."""
    direction: float | None = None
    """Simulate a buoy in deep water, in waves that come from here with cos-2s spreading, s = 10."""

    def __post_init__(self) -> None:
        require_between(1, 2e6, records=self.records)
        require_between(0, math.inf, seed=self.seed)
        require_between(0.2, 1000, sample_rate_hz=self.sample_rate_hz)
        require_between(0, 360, direction=self.direction)
        require_between(0, 1, swell_share=self.swell_share)
        require_positive(interval_minutes=self.interval_minutes)
        allowed = {"tp": (2 / self.sample_rate_hz, 100), "gamma": (1, 10), "steepness": (1e-5, 0.1)}
        for key, limits in allowed.items():
            low, high = getattr(self, key)
            require_between(*limits, **{key: low})
            require_between(low, limits[1], **{key: high})


def simulated_runs(simulation: Simulation, cutting: Cutting) -> Runs:
    """When the records are, without simulating them."""
    starts, offsets = _schedule(simulation, cutting)
    return as_runs((start, start + offsets[-1], offsets.size) for start in starts)


def simulated_source(simulation: Simulation, cutting: Cutting) -> SeriesSource:
    starts, offsets = _schedule(simulation, cutting)
    # The synthesis is periodic: leave room, so that a record's end is not tied to its start.
    size = 256 * math.ceil(1.05 * offsets.size / 256)
    omega = 2 * np.pi * np.fft.rfftfreq(size, 1 / simulation.sample_rate_hz)[1:-1]

    def chunks(start: float, stop: float) -> Iterator[Samples]:
        for number in np.flatnonzero((starts + offsets[-1] >= start) & (starts <= stop)):
            random = np.random.default_rng([simulation.seed, int(number)])
            variance = _draw_spectrum(simulation, random, omega) * omega[0]
            # Gaussian cosine and sine parts, so Rayleigh amplitudes: fixed ones would hold each
            # record's variance at its target, and narrow the scatter that is being studied.
            amplitudes = random.standard_normal(2 * omega.size).view(complex) * np.sqrt(variance)
            elevation = series_of(amplitudes, size)
            moves = None
            if simulation.direction is not None:
                moves = Channel("m", _moves(amplitudes, simulation.direction, random, size).copy)
            moves = moves and moves[: offsets.size]
            yield Samples(starts[number] + offsets, elevation[: offsets.size], horizontal=moves)

    text = f"Simulated linear Gaussian seas, seed {simulation.seed}; not measurements."
    return SeriesSource(
        format="simulated",
        chunks=chunks,
        whole=True,
        north="" if simulation.direction is None else "true",
        messages=(Message("simulated_records", text, "note"),),
    )


def check_schedule(simulation: Simulation, cutting: Cutting) -> None:
    """Refuse records that would overlap, or run past the dates that can be stored."""
    interval = simulation.interval_minutes or cutting.record_minutes
    if interval < cutting.record_minutes:
        raise SettingError(
            "interval_minutes",
            f"{interval:g} is shorter than a record; give {cutting.record_minutes:g} or more",
        )
    if simulation.records * interval > 60 * 525_960:
        raise SettingError("records", f"{simulation.records} would span over 60 years; give fewer")


def _schedule(simulation: Simulation, cutting: Cutting) -> tuple[Floats, Floats]:
    check_schedule(simulation, cutting)
    first = utc_seconds(cutting.start) if cutting.start else _DEFAULT_START
    interval = 60 * (simulation.interval_minutes or cutting.record_minutes)
    samples = max(2, round(cutting.record_seconds * simulation.sample_rate_hz))
    return (
        first + interval * np.arange(simulation.records),
        np.arange(samples) / simulation.sample_rate_hz,
    )


def _moves(
    amplitudes: Complexes, direction: float, random: np.random.Generator, size: int
) -> Floats:
    """North and east. Each component has a direction of its own."""
    half_sine = 2 * random.beta(_SPREADING_S + 0.5, _SPREADING_S + 0.5, amplitudes.size) - 1
    theta = np.radians(direction) + 2 * np.arcsin(half_sine)
    return np.column_stack([series_of(1j * amplitudes * f(theta), size) for f in (np.cos, np.sin)])


def _draw_spectrum(simulation: Simulation, random: np.random.Generator, omega: Floats) -> Floats:
    tp, gamma = random.uniform(*simulation.tp), random.uniform(*simulation.gamma)
    hs = random.uniform(*simulation.steepness) * GRAVITY * tp**2 / (2 * np.pi)
    density = Jonswap(hs=hs, tp=tp, gamma=gamma).density(omega)
    if random.random() < simulation.swell_share:
        swell = Jonswap(
            hs=hs * random.uniform(*_SWELL_TO_SEA_HEIGHT),
            tp=random.uniform(*_SWELL_TP),
            gamma=random.uniform(*_SWELL_GAMMA),
        )
        density = density + swell.density(omega)
    return density
