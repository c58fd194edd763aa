"""The wavemaker and the fan: what enters each of the inlet's faces at each time.

Waves and gusts are independent, and repeat after the duration. So the series that is kept holds
each harmonic once, and its waves differ from their target by what the flume did, not by chance.
"""

import math
from dataclasses import dataclass

import numpy as np

from crestline.core.arrays import Floats
from crestline.fields.field import Probe
from crestline.flume.mesh import Mesh
from crestline.flume.settings import RAMP, SAMPLE_INTERVAL, Experiment, InletWave
from crestline.linear.field import LinearField
from crestline.linear.synthesis import Cycle, Instants, Timing
from crestline.wind.factor import correlate
from crestline.wind.field import gusts_of, phasors
from crestline.wind.settings import Wind

_BLEND = 1.0  # In m above the surface, from the water's velocity to the wind's.
_LOWEST_WIND = 0.5  # In m. The air in a trough has the wind of this height.
_FASTEST_RISING = 4.0  # In rad/s. Faster gusts span few cells, and their w′ would cut the step.


@dataclass(frozen=True)
class Inlet:
    """By time from zero, and then by row."""

    elevation: Floats
    wet: Floats
    u: Floats
    w: Floats


def harmonics(run: Experiment) -> Floats:
    """The frequencies of the duration, in rad/s."""
    return math.tau / (run.samples * SAMPLE_INTERVAL) * np.arange(1, run.samples // 2 + 1)


def wave_frequencies(run: Experiment) -> Floats:
    """Those at which the wavemaker has a gain."""
    return np.array([run.peak]) if isinstance(run.waves, InletWave) else harmonics(run)


def mean_wind(wind: Wind | None, z: Floats) -> Floats:
    return wind.mean(_wind_heights(wind, z)) if wind else np.zeros_like(z)


def inlet_of(run: Experiment, mesh: Mesh, gain: Floats) -> Inlet:
    """Linear waves with no mean flux, under the wind. A crest has the flow of still water level.

    Wheeler's stretching would take flux from the short waves and from the crests, and the flume's
    waves would come out lower.
    """
    time = SAMPLE_INTERVAL * np.arange(round(run.end / SAMPLE_INTERVAL) + 2)
    ramp = np.sin(math.pi / 2 * np.minimum(time / RAMP, 1))[:, None] ** 2
    levels = np.concatenate([[-run.depth], mesh.z[mesh.z < -1e-6], [0.0]])
    eta, *linear = (ramp * part for part in _linear_waves(run, gain, time, levels))
    wet = np.clip((eta - mesh.z_edges[:-1]) / mesh.dz, 0, 1)
    in_water = np.minimum(mesh.z, eta)
    u, w = (
        np.array([np.interp(z, levels, now) for z, now in zip(in_water, part, strict=True)])
        for part in linear
    )
    # The waves' own mean flux would fill the flume, so it goes back evenly over the depth.
    flux = (u * wet) @ mesh.dz
    steady = flux[round(RAMP / SAMPLE_INTERVAL) :][: _whole_periods(run)]
    u -= ramp**2 * steady.mean() / run.depth
    # A face with any water keeps the water's velocity, or the wind would throw that water in.
    air = np.clip((mesh.z_edges[:-1] - eta) / _BLEND, 0, 1)
    along = gusts(run, mesh.z)
    wind = mean_wind(run.wind, mesh.z) + ramp * _repeated(along, time.size)
    rising = ramp * _repeated(_rising_gusts(run, mesh, along), time.size)
    return Inlet(eta[:, 0], wet, u * (1 - air) + wind * air, w * (1 - air) + rising * air)


def _rising_gusts(run: Experiment, mesh: Mesh, along: Floats) -> Floats:
    """w′ = ∫ (∂u′/∂t)/U dz from still water, with which gusts that ride on U conserve mass.

    Without it, the pressure removes a part of u′ just behind the inlet.
    """
    if run.wind is None:
        return along
    omega = np.append(0, harmonics(run))[:, None]
    lines = 1j * omega * (omega < _FASTEST_RISING) * np.fft.rfft(along, axis=0)
    layers = np.fft.irfft(lines, run.samples, axis=0) / mean_wind(run.wind, mesh.z)
    layers *= np.clip(mesh.z_edges[1:], 0, mesh.dz)
    return np.cumsum(layers, axis=1) - layers / 2


def _whole_periods(run: Experiment) -> int:
    """How many samples fill the duration with whole periods of the waves."""
    if not isinstance(run.waves, InletWave):
        return run.samples
    period = run.waves.period / SAMPLE_INTERVAL
    return round(run.samples // period * period)


def _linear_waves(run: Experiment, gain: Floats, time: Floats, z: Floats) -> list[Floats]:
    """η, and u and w at these levels, by time."""
    omega = wave_frequencies(run)
    times: Timing
    if isinstance(run.waves, InletWave):
        amplitudes, times = gain * run.waves.height / 2 + 0j, Instants(time)
    else:
        density = run.waves.density(omega) if run.waves else 0 * omega
        amplitudes = gain * np.sqrt(2 * omega[0] * density)
        amplitudes = amplitudes * phasors([run.tank.seed, 0, 0], (omega.size,))
        times = Cycle(omega[0], run.samples)
    waves = LinearField(omega, amplitudes, run.depth, times)
    u, _, w = waves.flow(Probe(0.0, 0.0, z[:, None])).velocity
    return [_repeated(series.T, time.size) for series in (waves.elevation()[None], u, w)]


def gusts(run: Experiment, z: Floats) -> Floats:
    """The wind less its mean, over the duration, by time and level."""
    if run.wind is None:
        return np.zeros((run.samples, z.size))
    omega = harmonics(run)
    heights, back = np.unique(_wind_heights(run.wind, z), return_inverse=True)
    xi = phasors([run.tank.seed, 0, 1], (omega.size, heights.size))
    decay = run.wind.decay_times(np.zeros_like(heights), heights)
    unit = correlate(omega, decay, np.zeros(xi.shape), xi, xi[:, 0])[0]
    size = np.sqrt(2 * omega[0] * run.wind.density(omega[:, None], heights))
    return gusts_of(unit * size, run.samples)[:, back]


def _wind_heights(wind: Wind, z: Floats) -> Floats:
    return np.maximum(z, max(_LOWEST_WIND, 10 * wind.roughness_length))


def _repeated(series: Floats, count: int) -> Floats:
    return series[np.arange(count) % len(series)]
