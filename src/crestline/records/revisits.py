"""The stages that go back to a campaign's files once its records are known."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.messages import add_warning
from crestline.core.stream import Sink, collected
from crestline.errors import FileError
from crestline.records.analysis.spectra import estimate_spectra
from crestline.records.campaign import cut_shard, spectra_in
from crestline.records.common.settings import Cutting, Spectral, Surface
from crestline.records.directional.settings import Directional
from crestline.records.directional.spectra import copy_directional, estimate_directional
from crestline.records.directional.vendor import compare_with_vendor
from crestline.records.planning.index import PROVIDED, Index
from crestline.records.planning.plan import BURST, WHOLE, WINDOW
from crestline.records.readers import open_source
from crestline.records.sources.file import only_our_errors
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.stations import two_stations
from crestline.records.sources.vendor import Vendor, VendorFile, VendorTable

_STRETCHES_AT_ONCE = 1000
_FILES_NAMED = 5


def directional_of(
    index: Index,
    reading: ReadOptions,
    spectra: xr.Dataset,
    provided: xr.Dataset | None,
    settings: Directional,
    sink: Sink,
) -> xr.Dataset:
    """The files' own directional spectra if they all have such, and else those of the moments."""
    result = None
    if provided is not None and all(entry.is_gridded for entry in index.used):
        result = copy_directional(
            spectra, provided, lambda number: spectra_in(index, index.used[number], reading), sink
        )
    return estimate_directional(spectra, settings, sink) if result is None else result


def beside_vendor(
    index: Index,
    records: xr.Dataset,
    spectra: xr.Dataset,
    reading: ReadOptions,
    cutting: Cutting,
    surface: Surface,
    spectral: Spectral,
) -> xr.Dataset:
    """A vendor's file that cannot be read gives a warning, since the records do not rest on it."""
    problems = []

    def tables() -> Iterator[VendorTable]:
        for entry in index.with_vendor:
            try:
                with only_our_errors(entry.path):
                    own = [read() for read in _vendor_in(entry.path, reading)]
            except FileError as error:
                problems.append(f"{entry.path} is not compared with: it {error.problem}.")
                continue
            ours = index.used[0]
            yield from (t for t in own if not two_stations({"ours": ours.site, "theirs": t.site}))

    def analyse(start: Floats, end: Floats) -> Iterator[xr.Dataset]:
        windows = np.zeros(start.size, WINDOW)
        windows["time"], windows["begin"], windows["end"] = start, start, end
        windows["kind"] = WHOLE if index.used[0].whole else BURST
        for first in range(0, start.size, _STRETCHES_AT_ONCE):
            part = windows[first : first + _STRETCHES_AT_ONCE]
            touched = [
                entry
                for entry in index.used
                if entry.whole == index.used[0].whole
                and ((part["begin"] <= entry.span[1]) & (part["end"] > entry.span[0])).any()
            ]
            if touched:
                cut = partial(cut_shard, replace(index, entries=touched), part, reading, cutting)
                yield estimate_spectra(collected(cut), surface, spectral)

    again = None if index.kind in PROVIDED else analyse
    result = compare_with_vendor(tables(), records, spectra, again)
    for text in problems[:_FILES_NAMED]:
        add_warning(result, "vendor_unread", text)
    return result


def _vendor_in(path: str, reading: ReadOptions) -> tuple[Vendor, ...]:
    try:
        return open_source(path, reading).vendor
    except VendorFile as companion:
        return companion.vendor
