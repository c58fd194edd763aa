"""Our statistics beside the vendor's own, record by record."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import xarray as xr

from crestline.core.arrays import Bools, Complexes, Floats, Ints
from crestline.core.csv import write_csv
from crestline.core.files import PathLike
from crestline.core.messages import add_note, add_warning, inherit
from crestline.core.netcdf import iso_times, to_datetime, to_seconds
from crestline.core.variables import coordinate, labelled, variable
from crestline.records.common.blocks import ratio
from crestline.records.common.flags import is_usable
from crestline.records.common.parameters import in_band, spectral_parameters
from crestline.records.common.variables import Columns, stacked
from crestline.records.directional.moments import direction_of, directional_parameters, spread_of
from crestline.records.sources.vendor import VendorTable

QUANTITIES = {
    "hm0": ("Hm0", "m"),
    "h13": ("H1/3", "m"),
    "hmax": ("Hmax", "m"),
    "tp": ("Tp", "s"),
    "tm01": ("Tm01", "s"),
    "tm02": ("Tm02", "s"),
    "tz": ("Tz", "s"),
    "direction": ("Peak direction", "°"),
    "mean_direction": ("Mean direction", "°"),
    "peak_spread": ("Peak spread", "°"),
    "directional_spread": ("Mean spread", "°"),
}
"""With their labels and units."""
ANGLES = ("direction", "mean_direction")
_IN_UNITS = ", in the unit that the quantity has in records.nc"
VARIABLES = {
    "quantity": coordinate("quantity", "name of the statistic, as in records.nc"),
    "source": coordinate("source", "the vendor, and where its statistics stand"),
    "time": coordinate("row", "the vendor's time for the row, UTC", None, "time"),
    "row_source": coordinate("row", "the source of the row"),
    "ours": variable("quantity row", "our value" + _IN_UNITS),
    "vendor": variable("quantity row", "the vendor's value" + _IN_UNITS),
    "count": variable("source quantity", "number of rows that have both values", "1"),
    "bias": variable("source quantity", "mean of ours less the vendor's" + _IN_UNITS),
    "scatter": variable("source quantity", "standard deviation of that difference" + _IN_UNITS),
    "vendor_mean": variable("source quantity", "mean of the vendor's values, but for directions"),
}
MOST_ANALYSED = 5000
_LEAST_COVERED = 0.99
_FURTHEST_SECONDS = 900.0
_WIDEST = {"hm0": 0.1, "direction": 10.0, "mean_direction": 10.0}
"""The bias beyond which there is a warning: a share of the height, or degrees."""

Analyse = Callable[[Floats, Floats], Iterable[xr.Dataset]]
"""From starts and ends to shards of the spectra of those stretches, with the starts as times."""


@dataclass(frozen=True)
class _Rows:
    """One source's tables as one, in order of time."""

    table: VendorTable
    """The first, for what they share."""
    columns: Columns
    """With `time`, `start` and `end`."""

    def at(self, rows: Bools | Ints) -> Columns:
        return {name: values[rows] for name, values in self.columns.items()}


def compare_with_vendor(
    tables: Iterable[VendorTable], records: xr.Dataset, spectra: xr.Dataset, analyse: Analyse | None
) -> xr.Dataset:
    """With `analyse`, our values are of the very samples that the vendor took for its spectra."""
    sources = _by_source(tables, tuple(records.attrs["band_hz"]))
    pairs, notes = {}, []
    for name, rows in sources.items():
        if analyse is None or rows.table.seconds is None:
            pairs[name] = _by_record(rows, records, spectra)
            how = "Each row is compared with the usable record that is nearest in time."
        else:
            pairs[name] = _by_samples(rows, records, analyse)
            how = "Its own stretches of usable samples are analysed again, with our settings."
            if pairs[name][0]["time"].size == MOST_ANALYSED:
                how += f" They are limited to {MOST_ANALYSED:,}, evenly spread."
        notes.append(f"{name}: {how} {rows.table.reasons}")
    result = _labelled(pairs)
    inherit(result, records, notes=False)
    for text in notes:
        add_note(result, "vendor_reasons", text)
    for name, rows in sources.items():
        _warn(result, name, rows.table.north, records.attrs.get("north", ""))
    return result


def difference(quantity: str, ours: Floats, theirs: Floats) -> Floats:
    return (ours - theirs + 180) % 360 - 180 if quantity in ANGLES else ours - theirs


def write_vendor_csv(result: xr.Dataset, path: PathLike) -> None:
    columns = {"source": result["row_source"].values, "time": iso_times(result["time"])}
    for name in result["quantity"].values:
        own = result.sel(quantity=name)
        columns |= {name: own["ours"].values, f"vendor_{name}": own["vendor"].values}
    write_csv(path, list(columns), zip(*columns.values(), strict=True))


def _by_source(tables: Iterable[VendorTable], band_hz: tuple[float, float]) -> dict[str, _Rows]:
    parts: dict[str, list[Columns]] = {}
    firsts: dict[str, VendorTable] = {}
    for table in tables:
        start = table.time - table.lead
        columns = {"time": table.time, "start": start}
        columns["end"] = start + (0.0 if table.seconds is None else table.seconds)
        columns |= {name: np.full(start.size, np.nan) for name in QUANTITIES}
        if table.spectra and start.size:
            frequency, width, density, moments = table.spectra
            own = spectral_parameters(frequency, width, density, band_hz)
            if (inside := in_band(frequency, width, band_hz)).any():
                own |= directional_parameters(
                    moments[0][:, inside], density[:, inside], width[inside]
                )
            columns |= {name: own[name] for name in QUANTITIES if name in own}
        firsts.setdefault(table.name, table)
        parts.setdefault(table.name, []).append(columns | table.columns)
    sources = {}
    for name, own_parts in parts.items():
        rows = _Rows(firsts[name], stacked(own_parts))
        has_height = (rows.columns["hm0"] > 0) | (rows.columns["hmax"] > 0)
        kept = np.flatnonzero(has_height & np.isfinite(rows.columns["end"]))
        kept = kept[np.unique(rows.columns["start"][kept].round(3), return_index=True)[1]]
        sources[name] = _Rows(rows.table, rows.at(kept))
    return sources


def _by_record(rows: _Rows, records: xr.Dataset, spectra: xr.Dataset) -> tuple[Columns, Columns]:
    ours, theirs = to_seconds(records["time"].values), rows.columns["time"]
    nearest = _nearest(ours, theirs)
    matched = np.abs(ours[nearest] - theirs) <= _FURTHEST_SECONDS
    if theirs.size:
        matched &= _nearest(theirs, ours[nearest]) == np.arange(theirs.size)
    matched &= is_usable(records)[nearest]
    own, vendor = nearest[matched], rows.at(matched)
    columns = {name: records[name].values[own] for name in QUANTITIES if name in records}
    if "a1" in spectra and np.isfinite(vendor["tp"]).any():
        blocks = []
        for part in np.array_split(np.arange(own.size), own.size // MOST_ANALYSED + 1):
            density, a1, b1 = (spectra[name][own[part]].values for name in ("efth", "a1", "b1"))
            frequency = np.broadcast_to(spectra["freq"].values, density.shape)
            blocks.append(_at_their_peak(frequency, density, a1 + 1j * b1, vendor["tp"][part]))
        columns |= stacked(blocks)
    return vendor, columns


def _nearest(among: Floats, times: Floats) -> Ints:
    return np.searchsorted((among[1:] + among[:-1]) / 2, times)


def _by_samples(rows: _Rows, records: xr.Dataset, analyse: Analyse) -> tuple[Columns, Columns]:
    usable = records.isel(time=is_usable(records))
    begins = to_seconds(usable["time"].values) + usable["first_sample_offset"].values
    ends = np.minimum(
        begins + (usable["n_samples"] * usable["time_step"]).values,
        [*begins[1:], np.inf][: begins.size],
    )
    so_far = np.r_[0, np.cumsum(ends - begins)].repeat(2)[1:-1]
    start, end = rows.columns["start"], rows.columns["end"]
    kept = np.zeros(0, int)
    if begins.size:
        before, after = np.interp([start, end], np.column_stack([begins, ends]).ravel(), so_far)
        kept = np.flatnonzero((after - before >= _LEAST_COVERED * (end - start)) & (end > start))
    if kept.size > MOST_ANALYSED:
        kept = kept[np.linspace(0, kept.size - 1, MOST_ANALYSED).round().astype(int)]
    vendor = rows.at(kept)
    columns = {name: np.full(kept.size, np.nan) for name in QUANTITIES}
    for shard in analyse(vendor["start"], vendor["end"]):
        places = _nearest(vendor["start"], to_seconds(shard["time"].values))
        own = {name: shard[name].values for name in QUANTITIES if name in shard}
        if "a1" in shard and np.isfinite(vendor["tp"]).any():
            frequency = shard["frequency"].values[shard["grid_number"].values]
            c1 = (shard["a1"] + 1j * shard["b1"]).values.T
            own |= _at_their_peak(frequency, shard["efth"].values.T, c1, vendor["tp"][places])
        for name, values in own.items():
            columns[name][places] = values
    return vendor, columns


def _at_their_peak(frequency: Floats, density: Floats, c1: Complexes, period: Floats) -> Columns:
    """In a sea of two systems, two estimates may peak at different ones, which says nothing."""
    moment = np.full(period.size, complex(np.nan, np.nan))
    for i in np.flatnonzero(period > 0):
        known = np.isfinite(frequency[i] + density[i] + c1[i])
        f, s, peak = frequency[i, known], density[i, known], 1 / period[i]
        if f.size and 0.99 * f[0] <= peak <= 1.01 * f[-1] and (weight := np.interp(peak, f, s)) > 0:
            moment[i] = np.interp(peak, f, s * c1[i, known]) / weight
    return {"direction": direction_of(moment), "peak_spread": spread_of(moment)}


def _labelled(pairs: dict[str, tuple[Columns, Columns]]) -> xr.Dataset:
    sizes = [vendor["time"].size for vendor, _ in pairs.values()]
    source = np.repeat(np.array(list(pairs), str), sizes)
    both = np.full((2, len(QUANTITIES), source.size), np.nan)
    time = np.zeros(source.size)
    for name, (vendor, ours) in pairs.items():
        time[source == name] = vendor["time"]
        for i, quantity in enumerate(QUANTITIES):
            if quantity in ours:
                theirs = vendor[quantity] % 360 if quantity in ANGLES else vendor[quantity]
                both[0, i, source == name], both[1, i, source == name] = ours[quantity], theirs
    both[:, np.isnan(both).any(axis=0)] = np.nan
    summary = np.full((4, len(pairs), len(QUANTITIES)), np.nan)
    for j, name in enumerate(pairs):
        for i, quantity in enumerate(QUANTITIES):
            summary[:, j, i] = _summary(
                quantity, *both[:, i, (source == name) & np.isfinite(both[0, i])]
            )
    values = {
        "quantity": list(QUANTITIES),
        "source": np.array(list(pairs), str),
        "time": to_datetime(time),
        "row_source": source,
        "ours": both[0],
        "vendor": both[1],
        "count": summary[0].astype(np.int32),
        **dict(zip(("bias", "scatter", "vendor_mean"), summary[1:], strict=True)),
    }
    return labelled(VARIABLES, values, title="Our statistics beside the vendor's")


def _summary(quantity: str, ours: Floats, theirs: Floats) -> Sequence[float]:
    if not ours.size:
        return 0, np.nan, np.nan, np.nan
    apart = ours - theirs
    bias, mean = apart.mean(), theirs.mean()
    if quantity in ANGLES:
        # Differences near ±180° must not cancel.
        bias, mean = np.angle(np.exp(1j * np.radians(apart)).mean(), deg=True), np.nan
    squares = (difference(quantity, apart, bias) ** 2).sum()
    return ours.size, bias, float(np.sqrt(ratio(squares, np.array(ours.size - 1)))), mean


def _warn(result: xr.Dataset, source: str, their_north: str, our_north: str) -> None:
    own = result.sel(source=source)
    if not own["count"].any():
        text = f"{source}: none of its rows is of a usable record, so nothing is compared."
        add_note(result, "vendor_unmatched", text)
    for quantity, widest in _WIDEST.items():
        row, (label, _) = own.sel(quantity=quantity), QUANTITIES[quantity]
        bias, count = float(row["bias"]), int(row["count"])
        size = 1.0 if quantity in ANGLES else float(row["vendor_mean"])
        if not abs(bias) > max(
            widest * size, 2 * np.nan_to_num(row["scatter"]) / np.sqrt(max(count, 1))
        ):
            continue
        amount, fix = f"{bias / size:+.0%}", "Check `band_hz`, `unit` and the times."
        if quantity in ANGLES:
            amount, fix = f"{bias:+.1f}°", "Check `declination`, `sign` and the buoy's axes."
            if their_north == "true" != our_north:
                fix = "Its directions are from true north, and ours are not: set `declination`."
        text = f"{label} differs from that of {source} by {amount} on average. {fix}"
        add_warning(result, "vendor_disagrees", text, source=source, quantity=quantity)
