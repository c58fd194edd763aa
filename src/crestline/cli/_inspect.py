"""`crestline inspect`: what the reader found in a file, and its first records' statistics."""

import textwrap

import numpy as np
import xarray as xr

from crestline._workflow.sources import is_url, resolve_files
from crestline.cli._assignments import assigned
from crestline.config.build import build
from crestline.config.campaign import Campaign
from crestline.core.messages import messages_of, warnings_of
from crestline.core.netcdf import to_datetime
from crestline.errors import CrestlineError
from crestline.records.campaign import analyse_index
from crestline.records.common.flags import FAILED, NOT_EVALUATED, SUSPECT, failures, used
from crestline.records.common.schedule import monthly_data_return, percent_down
from crestline.records.planning.index import Index, index_files
from crestline.records.summary import iso_times, sample_account

_COLUMNS = ("hm0", "h13", "hmax", "n_waves", "tz", "tp", "qp", "direction", "qc_flag")
_LABELS = {
    **dict.fromkeys(("time_column", "value_column", "variable_chosen"), "column"),
    "statistics_columns": "column",
    "station": "station",
    "unused_columns": "unused",
    "provider_flags": "flags",
}


def inspect(files: list[str], assignments: list[str], count: int) -> None:
    if any(map(is_url, files)):
        raise CrestlineError("inspect reads local files; download it, or name the URL in a config")
    campaign = build(Campaign, assigned(assignments) | {"files": files})
    reading, cutting = campaign.reading, campaign.cutting
    index = index_files(resolve_files(files), reading, cutting, shard_samples=2e7)
    stages = reading, cutting, campaign.surface, campaign.crossing, campaign.spectral
    records = analyse_index(index, *stages, campaign.quality, campaign.exclude)
    for label, text in _findings(index, records):
        print(textwrap.fill(text, 100, initial_indent=f"{label:<9} ", subsequent_indent=" " * 10))

    names = [name for name in _COLUMNS if name in records]
    first = records.isel(time=slice(max(count, 0)))
    print(f"\n{'time':<24}" + "".join(f"{name.replace('direction', 'from'):>9}" for name in names))
    for i, time in enumerate(iso_times(first.time)):
        record = first.isel(time=[i])
        cells = [record[name].item() for name in names]
        causes = ", ".join(failures(record, FAILED) or failures(record, SUSPECT))
        row = "".join(f"{c:9.3f}" if isinstance(c, float) else f"{c:9d}" for c in cells)
        print(f"{time:<24}{row}  {causes}".rstrip())


def _findings(index: Index, records: xr.Dataset) -> list[tuple[str, str]]:
    spans = np.array([entry.span for entry in index.used])
    first, last = to_datetime([spans.min(), spans.max()]).astype("M8[s]")
    formats = ", ".join(dict.fromkeys(entry.format for entry in index.used))
    found = [
        ("format", f"{formats} ({len(index.used)} of {len(index.entries)} files)"),
        (
            "quantity",
            {"spectra": "spectra in m²/Hz", "statistics": "statistics"}.get(
                index.kind, f"{index.kind}, as m"
            ),
        ),
        ("span", f"{first}Z to {last}Z"),
    ]
    if "time_step" in records:
        rates = 1 / records["time_step"].dropna("time").values
        distinct = dict.fromkeys(f"{rate:.4g}" for rate in np.sort(rates))
        pauses = sum(len(entry.runs) - 1 for entry in index.used)
        missing = records["n_missing"].values
        found += [
            ("rate", f"{', '.join(distinct) or 'unknown'} Hz"),
            (
                "gaps",
                f"{pauses} long pauses; {missing.sum()} samples missing inside "
                f"{np.count_nonzero(missing)} records",
            ),
        ]
    found += [
        ("samples", sample_account(records)),
        ("records", f"{used(records).sizes['time']} usable of {records.sizes['time']}"),
        ("return", _data_return(records)),
    ]
    notes = [(_LABELS.get(m.code, "note"), str(m)) for m in messages_of(records, "note")]
    if (records["qc_provider"] == NOT_EVALUATED).all() and "flags" not in dict(notes):
        notes.append(("flags", "No flags of the provider's are used."))
    order = [*dict.fromkeys(_LABELS.values()), "note"]
    return (
        found
        + sorted(notes, key=lambda note: order.index(note[0]))
        + [("warning", text) for text in warnings_of(records)]
    )


def _data_return(records: xr.Dataset) -> str:
    share = percent_down(records.attrs["data_return"])
    text = f"{share}% of the span has usable records (data return)"
    months = monthly_data_return(records)
    shares = (months["usable"] / months["spanned"]).round(7)
    if len(shares) > 1 and shares.min() < 1:
        text += (
            f". The lowest month is {shares.idxmin():%Y-%m}, with {percent_down(shares.min())}%; "
            f"{(shares < 0.5).sum()} of the {len(shares)} months have under 50%"
        )
    return text
