"""A campaign's table of records, with an account of its files and samples."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime

import numpy as np
import xarray as xr

from crestline._cf import add_note, add_warning, is_simulated, mark_simulated
from crestline._files import PathLike
from crestline._netcdf import to_seconds
from crestline._tables import write_csv
from crestline.errors import CrestlineError
from crestline.records._flags import FAILED, SUSPECT
from crestline.records._index import Index
from crestline.records._quality import final_flags
from crestline.records._scan import Entry
from crestline.records._settings import QualityLimits, Spectral
from crestline.records._variables import VARIABLES, Columns, record_table, stacked

_FILES_NAMED = 20
_WHY_NAN = (
    "A NaN has its cause in the record's flags: heights need complete waves, spectra a segment "
    "with no gap, and periods a surface that moves. Statistics use only records with qc_flag <= 3."
)


def summarise(
    index: Index,
    shards: Iterable[Iterable[xr.Dataset]],
    spectral: Spectral,
    limits: QualityLimits,
    exclude: Sequence[tuple[datetime, datetime]] = (),
) -> xr.Dataset:
    """Join the stages' tables, shard after shard, and give each record its final flag."""
    columns = stacked(map(_columns_of, shards))
    seconds = columns.pop("time")
    columns |= final_flags(seconds, columns, limits, exclude)
    records = record_table(seconds, columns, title="Statistics of wave records")
    for name in ("hm0", "h13", "hmax", "crest_max", "tz", "tp", "tm01", "tm02", "qp"):
        if name in records:
            records[name].attrs = records[name].attrs | {"ancillary_variables": "qc_flag"}
    records.attrs |= {"comment": _WHY_NAN, "quantity": index.kind, "band_hz": spectral.band_hz}
    if index.kind != "spectra":
        records.attrs["segment_seconds"] = spectral.segment_seconds
    if index.simulated:
        mark_simulated(records)
    _account_for_samples(records, index)
    _account_for_files(records, index)
    _warn_of_losses(records, limits)
    return records


def used(records: xr.Dataset) -> xr.Dataset:
    """The records that statistics may use: flags up to 3."""
    return records.isel(time=records["qc_flag"].values <= SUSPECT)


def failures(records: xr.Dataset, flag: int = FAILED) -> dict[str, int]:
    """How many records each test gave this flag, by the test's description, most first."""
    counts = {
        str(test.long_name): int((test == flag).sum())
        for name, test in records.data_vars.items()
        if str(name).startswith("qc_") and name != "qc_flag"
    }
    return dict(sorted(((k, n) for k, n in counts.items() if n), key=lambda item: -item[1]))


def sample_account(records: xr.Dataset) -> str:
    """What became of every sample (or provided spectrum) that was read, in a line."""
    read, *parts = (
        f"{records.attrs[f'samples_{fate}']:,.0f} {fate.replace('_', ' ')}"
        for fate in ("read", "used", "rejected", "left_over", "duplicated")
    )
    damaged = records.attrs["damaged_lines"]
    return f"{read}: {', '.join(parts)}" + (f"; {damaged:,.0f} damaged lines" if damaged else "")


def iso_times(time: xr.DataArray) -> list[str]:
    """UTC times in ISO 8601, with milliseconds only if some time needs them."""
    rounded = (np.atleast_1d(time.values) + np.timedelta64(500, "us")).astype("M8[ms]")
    whole = (rounded == rounded.astype("M8[s]")).all()
    return np.datetime_as_string(rounded, "s" if whole else "ms", "UTC").tolist()


def write_records_csv(records: xr.Dataset, path: PathLike) -> None:
    names = [str(name) for name in records.data_vars]
    label = ["true"] if is_simulated(records) else []

    def rows() -> Iterable[list[object]]:
        times = iso_times(records.time)
        for begin in range(0, len(times), 4096):
            part = slice(begin, begin + 4096)
            columns = [records[name].values[part].tolist() for name in names]
            yield from ([*row, *label] for row in zip(times[part], *columns, strict=True))

    write_csv(path, ["time", *names, *["simulated" for _ in label]], rows())


def _columns_of(stages: Iterable[xr.Dataset]) -> Columns:
    columns: Columns = {}
    for stage in stages:
        columns["time"] = to_seconds(stage.time)
        columns |= {name: stage[name].values for name in VARIABLES if name in stage}
    return columns


def _account_for_samples(records: xr.Dataset, index: Index) -> None:
    indexed = round(sum(run[2] for entry in index.used for run in entry.runs))
    read, duplicates = (records[n].values.astype(np.int64) for n in ("n_read", "n_duplicates"))
    if read.sum() != indexed:
        raise CrestlineError(
            f"the files held {indexed} samples when they were indexed, but {read.sum()} reached "
            "the records. Did a file change during the run? Run again."
        )
    own = read - duplicates
    kept = records["qc_flag"].values <= SUSPECT
    # The ends of a series rarely fill their slots; that is no fault of the samples.
    left_over = np.zeros_like(kept)
    if "qc_coverage" in records:
        left_over = (records["qc_coverage"].values == FAILED) & (records["n_missing"].values == 0)
    counts = {
        "samples_read": read,
        "samples_used": own[kept],
        "samples_rejected": own[~kept & ~left_over],
        "samples_left_over": own[left_over],
        "samples_duplicated": duplicates,
    }
    # Doubles, because CF-1.8 has no integer that is large enough.
    records.attrs |= {name: float(values.sum()) for name, values in counts.items()}
    records.attrs["damaged_lines"] = float(sum(entry.damaged_lines for entry in index.used))


def _account_for_files(records: xr.Dataset, index: Index) -> None:
    by_note: dict[str, list[Entry]] = defaultdict(list)
    for entry in index.used:
        for note in [*([] if index.simulated else [f"Read as {entry.format}."]), *entry.notes]:
            by_note[note].append(entry)
    for note, entries in by_note.items():
        add_note(records, note if len(entries) == len(index.used) else f"{_named(entries)}: {note}")
    if companions := [entry for entry in index.entries if entry.kind == "companion"]:
        add_note(records, f"Set aside, as no wave records of their own: {_named(companions)}.")

    skipped = [e for e in index.entries if e.problem and e.kind != "companion"]
    troubles = [f"{entry.path} was skipped: {entry.problem}" for entry in skipped]
    troubles += [f"{entry.path}: {warning}" for entry in index.used for warning in entry.warnings]
    for trouble in troubles[:_FILES_NAMED]:
        add_warning(records, trouble)
    if len(troubles) > _FILES_NAMED:
        add_warning(records, f"files.csv lists {len(troubles) - _FILES_NAMED} more such troubles.")


def _named(entries: list[Entry]) -> str:
    more = f" and {len(entries) - 3} more" if len(entries) > 3 else ""
    return ", ".join(entry.path for entry in entries[:3]) + more


def _warn_of_losses(records: xr.Dataset, limits: QualityLimits) -> None:
    total, good = records.sizes["time"], used(records)
    kept = good.sizes["time"]
    lost = failures(records)
    if kept < total / 2:
        causes = ", ".join(f"{test} ({count})" for test, count in lost.items())
        add_warning(
            records,
            f"{f'Only {kept}' if kept else 'None'} of the {total} records passed quality control. "
            f"Failed tests: {causes or 'no data'}. If these are false alarms, check record_minutes "
            "and the limits under `quality`.",
        )
    if (share := records.attrs["samples_left_over"] / records.attrs["samples_read"]) > 0.1:
        add_warning(
            records,
            f"{share:.0%} of the samples are left over in incomplete records, and their waves are "
            "in no statistic. To keep a short series whole, set record_minutes to its length.",
        )
    if drifting := int((records["qc_drift"] == FAILED).sum()):
        add_warning(
            records,
            f"{drifting} of {total} records failed for slow drift. If there are real waves under "
            "it, set high_pass_hz; if the slow motion is the waves, lower band_hz.",
        )
    if conflicting := int((records["n_conflicts"] > 0).sum()):
        add_warning(
            records,
            f"{conflicting} of {total} records failed because they have different values for one "
            "time. If the files are from several gauges, give each its own campaign.",
        )
    if doubted := int((good["qc_provider"] == SUSPECT).sum()):
        add_warning(
            records,
            f"The provider doubts or has replaced samples in {doubted} of the {kept} usable "
            "records. If it removed real crests as spikes, Hmax and the crests are too low there.",
        )
    outside = records["share_below_band"] + records["share_above_band"]
    missed = (outside > limits.max_outside_share) & (
        (records["qc_flag"] <= SUSPECT) | (records["qc_band"] == FAILED)
    )
    if missed.any():
        _warn_of_band(records, records.isel(time=missed.values), float(outside[missed].median()))
    if "cutoff_hz" in records and kept:
        add_warning(
            records,
            f"The surface comes from pressure, up to {float(good['cutoff_hz'].median()):.3g} Hz "
            "(median). Hm0 includes a tail above that; single waves cannot, so H1/3, Hmax and "
            "crests are lower than the true ones.",
        )


def _warn_of_band(records: xr.Dataset, missed: xr.Dataset, share: float) -> None:
    low, high = records.attrs["band_hz"]
    advice = "Widen band_hz"
    if "tz" in missed and missed["tz"].notnull().any():
        tz, step = (float(missed[name].median()) for name in ("tz", "time_step"))
        lowest, highest = 0.25 / tz, min(max(3 / tz, high), 0.5 / step)
        laboratory = 1 / tz > high
        wider = [float(f"{f:.2g}") for f in (lowest if laboratory else min(lowest, low), highest)]
        if wider != [low, high]:
            advice = f"Their mean period is {tz:.3g} s: try band_hz: {wider}"
        if laboratory:
            advice += f" and segment_seconds: {max(round(30 * tz), 1)}"
    add_warning(
        records,
        f"The band {low:g}–{high:g} Hz misses {share:.0%} of the variance (median) in "
        f"{missed.sizes['time']} of {records.sizes['time']} records. Their Hm0 is too low, and "
        f"Hmax/Hm0 too high. {advice}.",
    )
