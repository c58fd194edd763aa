"""A campaign's table of records, with an account of its files and samples."""

import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.messages import add_note, add_warning, inherit, mark_simulated
from crestline.core.netcdf import iso_times as iso_times
from crestline.core.netcdf import to_seconds
from crestline.core.stream import Sink
from crestline.errors import CrestlineError
from crestline.records.common.flags import FAILED, MISSING, is_usable
from crestline.records.common.schedule import data_return, monthly_data_return
from crestline.records.common.settings import QualityLimits, Spectral
from crestline.records.common.variables import RECORDS, Columns, record_table
from crestline.records.directional.advice import warn_of_directions
from crestline.records.planning.cut import storable
from crestline.records.planning.index import PROVIDED, Index
from crestline.records.planning.scan import Entry
from crestline.records.quality.advice import warn_of_losses
from crestline.records.quality.checks import final_flags

_FILES_NAMED = 20
# With the flags, these are the columns that the account and its warnings need.
_ACCOUNTED = (
    *("n_read", "n_duplicates", "n_missing", "n_conflicts", "n_samples"),
    *("first_sample_offset", "coverage", "calm_seconds", "skewness", "n_waves", "file"),
    *("hm0", "h13", "hmax", "crest_max"),
    *("share_below_band", "share_above_band", "tz", "time_step", "cutoff_hz"),
    "direction_flag",
)
_HEADLINE = (
    "hm0",
    "h13",
    "h110",
    "hmax",
    "crest_max",
    "tz",
    "tp",
    "tm01",
    "tm02",
    "te",
    "direction",
)
_WHY_NAN = (
    "A NaN has its cause in the record's flags: heights need complete waves, spectra a segment "
    "with no gap, and periods a surface that moves; in a provider's table, it is a missing value. "
    "Statistics use only records with qc_flag <= 3."
)


def summarise(
    index: Index,
    shards: Iterable[Iterable[xr.Dataset]],
    spectral: Spectral,
    limits: QualityLimits,
    exclude: Sequence[tuple[datetime, datetime]],
    sink: Sink,
) -> xr.Dataset:
    """Pour each shard's records into `sink` with their final flags, and return the account."""
    kept = []
    for stages in shards:
        table = _joined(stages, limits, exclude)
        # Text cannot be poured, as its width is known only at the end.
        for name in table.drop_vars("file", errors="ignore").data_vars:
            sink(str(name), table[name].variable)
        kept.append(table[[n for n in table if str(n).startswith("qc_") or n in _ACCOUNTED]])
    records = xr.concat(kept, "time")
    inherit(records, *kept)
    kept.clear()
    formats = " ".join(sorted({entry.format for entry in index.used}))
    records.attrs |= {"comment": _WHY_NAN, "quantity": index.kind, "formats": formats}
    if index.north:
        records.attrs["north"] = index.north
        warn_of_directions(records)
    if index.kind != "statistics":
        records.attrs["band_hz"] = spectral.band_hz
    if index.kind not in PROVIDED:
        records.attrs["segment_seconds"] = spectral.segment_seconds
        if spectral.spectrum_seconds:
            first = f"the first {spectral.spectrum_seconds:g} s of each record"
            add_note(
                records,
                "part_of_record",
                f"Spectra and Hm0 are of {first}; single waves are of all of it.",
            )
    if index.simulated:
        mark_simulated(records)
    if "file" in records:
        _shorten_files(records, index)
    _account_for_samples(records, index)
    _account_for_files(records, index)
    months = monthly_data_return(records)
    records.attrs["data_return"] = data_return(records)
    records.attrs["data_return_by_month"] = (months["usable"] / months["spanned"]).round(7).values
    warn_of_losses(records, limits)
    return records.drop_vars([name for name in records.data_vars if name != "file"])


def sample_account(records: xr.Dataset) -> str:
    """What became of every sample (or provided spectrum) that was read, in a line."""
    read, *parts = (
        f"{records.attrs[f'samples_{fate}']:,.0f} {fate.replace('_', ' ')}"
        for fate in ("read", "used", "rejected", "left_over", "duplicated", "missing")
        if fate != "missing" or records.attrs.get("samples_missing")
    )
    damaged = records.attrs["damaged_lines"]
    return f"{read}: {', '.join(parts)}" + (f"; {damaged:,.0f} damaged lines" if damaged else "")


def _joined(
    stages: Iterable[xr.Dataset],
    limits: QualityLimits,
    exclude: Sequence[tuple[datetime, datetime]],
) -> xr.Dataset:
    """One shard's table, from those of its stages."""
    columns: Columns = {}
    headline: dict[str, Any] = {}
    messages = xr.Dataset()
    for stage in stages:
        seconds = to_seconds(stage.time)
        columns |= {name: stage[name].values for name in RECORDS if name in stage.data_vars}
        headline |= {name: stage[name].attrs for name in _HEADLINE if name in stage}
        inherit(messages, stage)
        messages.attrs |= {k: v for k, v in stage.attrs.items() if k == "hs_definition"}
    columns |= final_flags(seconds, columns, limits, exclude)
    table = record_table(seconds, columns, title="Statistics of wave records")
    for name, attributes in headline.items():
        table[name].attrs = attributes | {"ancillary_variables": "qc_flag"}
    return table.assign_attrs(messages.attrs)


def _shorten_files(records: xr.Dataset, index: Index) -> None:
    """Name each file from the folder that holds them all, so that it matters not where that is."""
    # Links are not followed, since the user knows the files by the names that were given.
    folders = {Path(entry.path).parent for entry in index.used}
    folder = os.path.commonpath([os.path.normpath(own.absolute()) for own in folders])
    short = cache(lambda path: os.path.relpath(path, storable(folder)))
    records["file"] = records["file"].copy(
        data=np.array(list(map(short, records["file"].values)), object)
    )


def _account_for_samples(records: xr.Dataset, index: Index) -> None:
    indexed = round(sum(run[2] for entry in index.used for run in entry.runs))
    read, duplicates = (records[n].values.astype(np.int64) for n in ("n_read", "n_duplicates"))
    if read.sum() != indexed:
        raise CrestlineError(
            f"the files held {indexed} samples when they were indexed, but {read.sum()} reached "
            "the records. Did a file change during the run? Run again."
        )
    # Rows that hold no value, such as a provider's padding of an outage, are missing.
    own = np.where(records["qc_flag"].values == MISSING, 0, read - duplicates)
    if "n_samples" in records:
        own = (records["n_samples"] - records["n_missing"]).values.astype(np.int64)
    kept = is_usable(records)
    # The ends of a series rarely fill their slots; that is no problem of the samples.
    left_over = np.zeros_like(kept)
    if "qc_coverage" in records:
        left_over = (records["qc_coverage"].values == FAILED) & (records["n_missing"].values == 0)
    counts = {
        "samples_read": read,
        "samples_used": own[kept],
        "samples_rejected": own[~kept & ~left_over],
        "samples_left_over": own[left_over],
        "samples_duplicated": duplicates,
        "samples_missing": read - duplicates - own,
    }
    # Doubles, because CF-1.8 has no integer that is large enough.
    records.attrs |= {name: float(values.sum()) for name, values in counts.items()}
    records.attrs["damaged_lines"] = float(sum(entry.damaged_lines for entry in index.used))


def _account_for_files(records: xr.Dataset, index: Index) -> None:
    by_note: dict[tuple[str, str], list[Entry]] = defaultdict(list)
    for entry in index.used:
        if not index.simulated:
            by_note["file_format", f"Read as {entry.format}."].append(entry)
        for note in entry.said("note"):
            by_note[note.code, note.text].append(entry)
    for (code, text), entries in by_note.items():
        everywhere = len(entries) == len(index.used)
        add_note(records, code, text if everywhere else f"{_named(entries)}: {text}")
    if companions := [entry for entry in index.entries if entry.kind == "companion"]:
        add_note(
            records,
            "files_set_aside",
            f"Set aside, as no wave records of their own: {_named(companions)}.",
        )

    skipped = [e for e in index.entries if e.problem and e.kind != "companion"]
    troubles = [(e.problem_code, f"{e.path} was skipped: {e.problem}") for e in skipped]
    troubles += [(m.code, f"{e.path}: {m.text}") for e in index.used for m in e.said("warning")]
    for code, text in troubles[:_FILES_NAMED]:
        add_warning(records, code, text)
    if (more := len(troubles) - _FILES_NAMED) > 0:
        add_warning(records, "more_file_problems", f"files.csv lists {more} more such troubles.")


def _named(entries: list[Entry]) -> str:
    more = f" and {len(entries) - 3} more" if len(entries) > 3 else ""
    return ", ".join(entry.path for entry in entries[:3]) + more
