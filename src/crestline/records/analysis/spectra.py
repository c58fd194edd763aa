"""The spectral stage: each record's spectrum and parameters, estimated or as the provider gives.

A shard keeps each spectrum on its own grid of frequencies, since rates can change within a
campaign. Only `gather_spectra` puts them on one axis, and no parameter depends on that.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
import xarray as xr

from crestline.core.arrays import Complexes, Floats
from crestline.core.messages import add_note, inherit
from crestline.core.netcdf import to_seconds
from crestline.core.stream import Sink
from crestline.core.variables import labelled, variable
from crestline.core.welch import welch
from crestline.records.analysis._pressure import correction_of, surface_spectrum
from crestline.records.analysis._provided import one_row_a_time
from crestline.records.analysis.surface import surface_of
from crestline.records.analysis.variables import SPECTRA
from crestline.records.common.blocks import Block, blocks_of, ratio
from crestline.records.common.coefficients import COEFFICIENTS, NO_MOMENT, as_coefficients
from crestline.records.common.flags import given_flags
from crestline.records.common.parameters import in_band, spectral_parameters
from crestline.records.common.settings import Spectral, Surface
from crestline.records.common.variables import Columns, record_table, stacked
from crestline.records.directional.buoy import estimate_moments
from crestline.records.directional.moments import directional_parameters
from crestline.records.directional.provided import checked_moments, split_by_wind
from crestline.records.directional.split import note_split, split_by_frequency
from crestline.records.sources.source import SpectraSource

_DENSITY = SPECTRA["efth"]
_OWN_GRIDS = {
    "efth": _DENSITY._replace(dims=("bin", "time")),
    **{name: SPECTRA[name]._replace(dims=("bin", "time")) for name in COEFFICIENTS},
    "grid_number": variable("time", "row of the record's frequencies", "1"),
    "source_number": variable("time", "position of the spectrum's file among those used", "1"),
    "source_row": variable("time", "position of the spectrum in that file", "1"),
    "frequency": variable("grid bin", "centre of the bin", "s-1"),
    "bandwidth": SPECTRA["bandwidth"]._replace(dims=("grid", "bin")),
}
"""The variables that a shard has beside its records'."""

_Grid = tuple[tuple[float, ...], tuple[float, ...]]
"""The centres and widths of the bins, in Hz."""


@dataclass(frozen=True)
class _Piece:
    """Spectra on one grid, cut to the band, and what was derived from them."""

    grid: _Grid
    density: Floats
    columns: Columns
    coefficients: dict[str, Floats]


def estimate_spectra(samples: xr.Dataset, surface: Surface, spectral: Spectral) -> xr.Dataset:
    """Welch spectra of the records that `cut_records` stored, with their parameters."""
    pieces = [_estimated(block, surface, spectral) for block in blocks_of(samples)]
    shard = _shard(to_seconds(samples.time), pieces, spectral)
    inherit(shard, samples)
    return shard


def provided_spectra(
    sources: Iterable[SpectraSource], spectral: Spectral, *, directional: bool = False
) -> xr.Dataset:
    """The providers' spectra, with their parameters. If `directional`, all get moments."""
    pieces, times = [], []
    for source in sources:
        pieces.append(_provided(source, spectral, directional))
        times.append(source.time)
    for name in {name for piece in pieces for name in piece.columns}:
        for piece in pieces:
            piece.columns.setdefault(name, np.full(len(piece.density), np.nan))
    shard = _shard(np.concatenate(times), pieces, spectral)
    origin = {
        "source_number": np.repeat(np.arange(len(times)), [time.size for time in times]),
        "source_row": np.concatenate([np.arange(time.size) for time in times]),
    }
    return one_row_a_time(shard.assign(labelled(_OWN_GRIDS, origin)))


def _provided(source: SpectraSource, spectral: Spectral, directional: bool) -> _Piece:
    f, width = source.frequency_hz, source.bandwidth_hz
    inside = in_band(f, width, spectral.band_hz)
    moments, tests = checked_moments(source, inside) if directional else (None, {})
    piece = _piece(f, width, source.density, spectral, moments)
    piece.columns.update(tests, qc_provider=given_flags(source.flag, source.time.size))
    if moments is not None and source.wind is not None and inside.any():
        piece.columns.update(split_by_wind(source, inside, moments, piece.columns))
    return piece


def gather_spectra(
    shards: Callable[[], Iterable[xr.Dataset]], records: xr.Dataset, sink: Sink
) -> xr.Dataset:
    """Pour all spectra into `sink` on one axis, as `efth(time, freq)`, and return the axes."""
    counts: Counter[_Grid] = Counter()
    for shard in shards():
        uses = np.bincount(shard["grid_number"].values)
        counts.update(dict(zip(_grids_of(shard), uses.tolist(), strict=False)))
    # The widest grid loses nothing; among grids that differ by a bin or so, take the commonest.
    widest = max(sum(widths) for _, widths in counts)
    axis = max((grid for grid in counts if sum(grid[1]) >= 0.97 * widest), key=counts.__getitem__)

    for shard in shards():
        stored, number = shard["efth"].values.T, shard["grid_number"].values
        density = np.full((len(stored), len(axis[0])), np.nan, dtype=np.float32)
        for i, grid in enumerate(_grids_of(shard)):
            rows = number == i
            density[rows] = _regridded(stored[rows, : len(grid[0])], grid, axis)
        sink("efth", xr.Variable(_DENSITY.dims, density, _DENSITY.attrs))
        for name in (name for name in COEFFICIENTS if name in shard):
            own, moved = shard[name].values.T, np.full_like(density, np.nan)
            for i, grid in enumerate(_grids_of(shard)):
                part = number == i, slice(len(grid[0]))
                moved[number == i] = _regridded_mean(own[part], stored[part], grid, axis)
            sink(name, xr.Variable(SPECTRA[name].dims, moved, SPECTRA[name].attrs))

    values = {name: records[name].values for name in ("qc_flag", "time")}
    values["freq"], values["bandwidth"] = np.array(axis)
    table = labelled(SPECTRA, values, title="Wave spectra over the band")
    inherit(table, records)
    if "north" in records.attrs:
        table.attrs["north"] = records.attrs["north"]
    if len(counts) > 1:
        add_note(
            table,
            "common_frequencies",
            "The records' own frequencies differ. Their spectra are moved to one axis with the "
            "variance kept, and are NaN beyond their own range.",
        )
    return table


def _estimated(block: Block, surface: Surface, spectral: Spectral) -> _Piece:
    series = surface_of(block, surface, as_measured=True)
    used = round((spectral.spectrum_seconds or 0) / block.time_step) or series.shape[1]
    part = series[:, :used], block.valid[:, :used], np.minimum(block.length, used)
    estimate = welch(*part, block.time_step, spectral.segment_seconds)
    correction = correction_of(block, surface) if block.is_pressure else None
    if correction:
        estimate = surface_spectrum(estimate, correction)
    f = estimate.frequency_hz
    width, moments = np.full(f.size, f[1]), None
    tests: Columns = {}
    if block.horizontal:
        inside = in_band(f, width, spectral.band_hz)
        moments, tests = estimate_moments(block, inside, estimate.dof, spectral)
    piece = _piece(f, width, estimate.density, spectral, moments)
    columns = piece.columns
    columns |= tests
    columns["dof"] = estimate.dof
    # E[Ŝ²] = S² (1 + 2/dof), and Qp is quadratic in S.
    columns["qp_corrected"] = columns["qp"] / (1 + 2 / estimate.dof)
    if correction:
        in_tail = np.array(piece.grid[0]) > correction.cutoff_hz[:, None]
        columns["tail_share"] = ratio((piece.density * in_tail).sum(axis=1) * f[1], columns["m0"])
        columns["water_depth"], columns["cutoff_hz"] = correction.depth, correction.cutoff_hz
    return piece


def _piece(
    frequency: Floats, width: Floats, density: Floats, spectral: Spectral, moments: Complexes | None
) -> _Piece:
    """`moments` are of the bins in the band alone."""
    columns = spectral_parameters(frequency, width, density, spectral.band_hz)
    inside = in_band(frequency, width, spectral.band_hz)
    frequency, width, density = frequency[inside], width[inside], density[:, inside]
    if not inside.any():
        # One empty bin stands for a band that the record does not reach.
        frequency, width = np.array([sum(spectral.band_hz) / 2]), np.zeros(1)
        density = np.full((len(density), 1), np.nan)
        moments = None if moments is None else np.full((2, *density.shape), NO_MOMENT)
    # Row by row in memory, so that a record's sums round alike however many rows there are.
    density = np.ascontiguousarray(density)
    c1 = None if moments is None else np.ascontiguousarray(moments[0])
    columns |= split_by_frequency(frequency, width, density, c1, spectral.swell_hz)
    if c1 is not None:
        columns |= directional_parameters(c1, density, width)
    grid = tuple(frequency.tolist()), tuple(width.tolist())
    coefficients = {} if moments is None else as_coefficients(moments)
    return _Piece(grid, density.astype(np.float32), columns, coefficients)


def _shard(seconds: Floats, pieces: list[_Piece], spectral: Spectral) -> xr.Dataset:
    grids = {grid: i for i, grid in enumerate(dict.fromkeys(piece.grid for piece in pieces))}
    bins = max(len(centres) for centres, _ in grids)

    def padded(rows: Floats) -> Floats:
        return np.pad(rows, ((0, 0), (0, bins - rows.shape[1])), constant_values=np.nan)

    shard = record_table(seconds, stacked(p.columns for p in pieces), title="Wave spectra")
    note_split(shard, spectral.swell_hz)
    density = np.concatenate([padded(piece.density) for piece in pieces], dtype=np.float32)
    number = np.concatenate([np.full(len(p.density), grids[p.grid]) for p in pieces])
    centres, widths = np.stack([padded(np.array(grid)) for grid in grids], axis=1)
    values = {"efth": density.T, "grid_number": number, "frequency": centres, "bandwidth": widths}
    for name in pieces[0].coefficients:
        values[name] = np.concatenate([padded(p.coefficients[name]) for p in pieces]).T
    return shard.assign(labelled(_OWN_GRIDS, values))


def _grids_of(shard: xr.Dataset) -> list[_Grid]:
    return [
        (tuple(f[np.isfinite(f)].tolist()), tuple(df[np.isfinite(f)].tolist()))
        for f, df in zip(shard["frequency"].values, shard["bandwidth"].values, strict=True)
    ]


def _regridded(density: Floats, source: _Grid, target: _Grid) -> Floats:
    """Share each bin's variance among the target's bins that it overlaps."""
    if source == target:
        return density
    (f, df), (g, dg) = np.array(source), np.array(target)
    overlap = np.minimum.outer(f + df / 2, g + dg / 2) - np.maximum.outer(f - df / 2, g - dg / 2)
    overlap = np.where(overlap > 1e-9, overlap, 0)
    weights = ratio(ratio(overlap, overlap.sum(axis=1)[:, None], otherwise=0) * df[:, None], dg)
    return np.where(overlap.any(axis=0), density @ weights, np.nan)


def _regridded_mean(values: Floats, density: Floats, source: _Grid, target: _Grid) -> Floats:
    """The mean of the values in each of the target's bins, weighted by the variance that moves."""
    if source == target:
        return values
    weight = np.where(np.isfinite(values + density), density, 0)
    moved = _regridded(np.nan_to_num(values) * weight, source, target)
    return ratio(moved, _regridded(weight, source, target))
