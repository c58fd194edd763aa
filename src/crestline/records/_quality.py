"""Quality control: a flag per test and record. Records are rejected, never repaired.

The tests of samples follow FOWD's (Häfner, Gemmrich and Jochum), which were made to keep rogue
waves: a spike is told by its rate of change, and height alone only marks a record as of interest.
"""

from collections.abc import Sequence
from datetime import datetime

import numpy as np
import xarray as xr

from crestline._arrays import Bools, Floats, Ints
from crestline._cf import inherit
from crestline._netcdf import to_seconds
from crestline.records._blocks import Block, blocks_of, ratio, row_dot
from crestline.records._crossings import Waves, find_crossings
from crestline.records._flags import FAILED, GOOD, MISSING, NOT_EVALUATED, flagged
from crestline.records._settings import Crossing, QualityLimits, Surface, utc_seconds
from crestline.records._statistics import statistics_flags
from crestline.records._surface import surface_of
from crestline.records._variables import Columns, record_table, stacked

_MAD_TO_SIGMA, _UPPER_QUARTILE_TO_SIGMA = 1.4826, 0.8693
_NEARLY_COMPLETE = 0.99
_CUTOFF_OVER_PEAK = 1.1


def check_samples(samples: xr.Dataset, surface: Surface, limits: QualityLimits) -> xr.Dataset:
    """The table of the records that `cut_records` stored, with the tests of their samples."""
    cut = {str(name): v.values for name, v in samples.data_vars.items() if v.dims == ("time",)}
    tested = stacked(_test_block(block, surface, limits) for block in blocks_of(samples))
    missing, coverage = cut["n_missing"], cut["coverage"]
    tested |= {
        "qc_gap": flagged(
            failed=missing > limits.max_missing_share * cut["n_samples"], suspect=missing > 0
        ),
        "qc_coverage": flagged(
            failed=coverage < limits.min_coverage, suspect=coverage < _NEARLY_COMPLETE
        ),
        "qc_timing": flagged(
            failed=(cut["timing_error"] > limits.max_timing_error) | (cut["n_conflicts"] > 0)
        ),
    }
    table = record_table(to_seconds(samples.time), cut | tested, title="Quality of the samples")
    inherit(table, samples)
    return table


def final_flags(
    seconds: Floats,
    columns: Columns,
    limits: QualityLimits,
    exclude: Sequence[tuple[datetime, datetime]],
) -> Columns:
    """The tests that need the spectrum, the user's exclusions, and `qc_flag`, the worst of all."""
    flags = {"qc_excluded": flagged(failed=_overlaps(seconds, columns, exclude))}
    no_height = ~(columns["hm0"] > 0)
    has_spectra = "m0" in columns
    flags |= _spectral_flags(columns, limits) if has_spectra else statistics_flags(columns, limits)
    if "n_samples" in columns:
        empty = columns["n_samples"] == 0
    else:
        empty = np.isnan(columns["hm0"]) & (flags.get("qc_band") != FAILED)
        flags["qc_timing"] = flagged(failed=columns["n_conflicts"] > 0)
        flags["qc_flat_line"] = flagged(failed=columns["hm0"] == 0)

    tests = np.array([v for name, v in (columns | flags).items() if name.startswith("qc_")])
    # A test that could not be made, or a provider that made none, says nothing against a record.
    worst = np.where(tests == NOT_EVALUATED, GOOD, tests).max(axis=0)
    worst = np.maximum(worst, flagged(failed=no_height))
    return flags | {"qc_flag": np.where(empty, MISSING, worst)}


def _spectral_flags(columns: Columns, limits: QualityLimits) -> Columns:
    outside = columns["share_below_band"] + columns["share_above_band"]
    no_spectrum = ~(columns["hm0"] > 0)
    flags = {
        "qc_band": flagged(
            failed=no_spectrum & (outside > 0),
            suspect=(outside > limits.max_outside_share) | (columns["peak_at_edge"] > 0),
            unknown=no_spectrum,
        ),
        "qc_drift": flagged(
            failed=columns["share_drift"] > limits.max_drift_share, unknown=no_spectrum
        ),
    }
    if "tz" in columns:
        split = columns["tz"] < limits.min_period_ratio * columns["tm02"]
        # Real waves above the band shorten Tz too, and have a flag of their own.
        flags["qc_noise"] = flagged(suspect=split & (flags["qc_band"] == GOOD), unknown=no_spectrum)
    if "cutoff_hz" in columns:
        flags["qc_pressure"] = flagged(
            failed=~(columns["cutoff_hz"] * columns["tp"] > _CUTOFF_OVER_PEAK),
            suspect=columns["tail_share"] > limits.max_tail_share,
        )
    return flags


def _overlaps(
    seconds: Floats, columns: Columns, periods: Sequence[tuple[datetime, datetime]]
) -> Bools:
    last = seconds
    if "n_samples" in columns:
        span = np.nan_to_num(np.maximum(columns["n_samples"] - 1, 0) * columns["time_step"])
        last = seconds + columns["first_sample_offset"] + span
    hit = np.zeros(seconds.size, dtype=bool)
    for begin, end in periods:
        hit |= (last >= utc_seconds(begin)) & (seconds < utc_seconds(end))
    return hit


def _test_block(block: Block, settings: Surface, limits: QualityLimits) -> Columns:
    surface = surface_of(block, settings)
    squares = surface * surface
    variance = ratio(squares.sum(axis=1), block.count)
    kurtosis = ratio(row_dot(squares, squares), block.count * variance**2)
    hs = 4 * np.sqrt(variance)
    waves = find_crossings(surface, block.valid, block.time_step, Crossing())
    count, tz = _count_and_period(waves["up"], hs.size)
    height = np.zeros(hs.size)
    for direction in waves.values():
        np.maximum.at(height, direction.record, direction.height)

    # The correction of pressure and the low-pass smooth a spike, so look for spikes before them.
    measured, measured_count, measured_tz = surface, count, tz
    if block.is_pressure or settings.low_pass_hz:
        measured = surface_of(block, settings, as_measured=True)
        head_waves = find_crossings(measured, block.valid, block.time_step, Crossing())["up"]
        measured_count, measured_tz = _count_and_period(head_waves, hs.size)
    rate = _rate_factor(measured, block, measured_count, measured_tz)
    amplitude = _robust_amplitude(measured, block)
    flat = _longest_flat(block.values)

    return {
        "elevation_std": np.sqrt(variance),
        "skewness": ratio(row_dot(squares, surface), block.count * variance**1.5),
        "excess_kurtosis": kurtosis - 3,
        # At a high rate, a few equal samples are only the gauge's resolution at a crest.
        "qc_flat_line": flagged(
            failed=(flat > limits.max_flat_samples) & ~(flat * block.time_step <= measured_tz / 4)
        ),
        "qc_spike": flagged(failed=rate > limits.max_rate_factor, unknown=np.isnan(rate)),
        "qc_amplitude": flagged(
            failed=amplitude > limits.max_amplitude_madn, unknown=np.isnan(amplitude)
        ),
        "qc_extreme_wave": flagged(
            failed=(height > limits.artefact_height * hs) & (kurtosis > limits.artefact_kurtosis),
            suspect=(height > limits.rogue_height * hs)
            | (surface.max(axis=1) > limits.rogue_crest * hs),
            unknown=count == 0,
        ),
        "qc_wave_count": flagged(failed=count < limits.min_waves),
    }


def _count_and_period(waves: Waves, records: int) -> tuple[Ints, Floats]:
    count = np.bincount(waves.record, minlength=records)
    return count, ratio(np.bincount(waves.record, waves.period, minlength=records), count)


def _rate_factor(x: Floats, block: Block, count: Ints, tz: Floats) -> Floats:
    """The fastest rise or fall, over the most probable largest in a Gaussian sea like this one."""
    rise = np.abs(x[:, 2:] - x[:, :-2])
    rise *= block.valid[:, 2:] & block.valid[:, :-2]
    sigma = np.sqrt(ratio(row_dot(x, x), block.count))
    expected = 2 * np.pi * sigma / tz * np.sqrt(2 * np.log(np.maximum(count, 1)))
    return ratio(rise.max(axis=1) / (2 * block.time_step), expected)


def _robust_amplitude(x: Floats, block: Block) -> Floats:
    """The largest distance from the median, in units of a σ that outliers cannot inflate."""
    rows, last = np.arange(len(x)), np.maximum(block.count - 1, 0)
    # Sorting puts NaN last, and in float32 it is faster than selecting the median.
    ordered = np.sort(np.where(block.valid, x, np.nan).astype(np.float32), axis=1)
    distance = np.sort(np.abs(ordered - ordered[rows, last // 2, None]), axis=1)
    # Coarse samples can put half a record on the median. For a Gaussian sea these two are equal.
    sigma = np.maximum(
        _MAD_TO_SIGMA * distance[rows, last // 2],
        _UPPER_QUARTILE_TO_SIGMA * distance[rows, 3 * last // 4],
    )
    return ratio(distance[rows, last], sigma)


def _longest_flat(values: Floats) -> Ints:
    """The most samples in a row that are equal. The padding keeps the rows apart."""
    flat = values.ravel()
    repeats = np.flatnonzero(flat[1:] == flat[:-1])
    starts = np.flatnonzero(np.diff(repeats, prepend=-2) > 1)
    longest = np.ones(len(values), dtype=np.int64)
    lengths = np.diff(starts, append=repeats.size) + 1
    np.maximum.at(longest, repeats[starts] // values.shape[1], lengths)
    return longest
