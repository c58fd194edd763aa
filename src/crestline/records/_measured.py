"""One record's spectrum, as a table that a sea state can take."""

from datetime import datetime

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from crestline._cf import add_note, add_warning, is_simulated, mark_simulated
from crestline._netcdf import to_seconds
from crestline.errors import SettingError
from crestline.linear._table import TabulatedSpectrum
from crestline.records._flags import SUSPECT, failures
from crestline.records._settings import utc_seconds
from crestline.records._summary import iso_times


def highest_record(records: xr.Dataset) -> int | None:
    """The position of the usable record with the largest Hm0, if any is usable."""
    usable = records["qc_flag"].values <= SUSPECT
    return int(np.where(usable, records["hm0"].values, -1).argmax()) if usable.any() else None


def choose_record(records: xr.Dataset, record: datetime | str | None) -> int:
    """The position of the highest record, or of the usable one that covers a time."""
    if not isinstance(record, datetime):
        if (highest := highest_record(records)) is None:
            raise SettingError("record", "the campaign has no usable record; see its records.csv")
        return highest
    since = utc_seconds(record) - to_seconds(records.time)
    length: ArrayLike = 1.0
    if "n_samples" in records:
        length = records["first_sample_offset"] + records["n_samples"] * records["time_step"]
    covering = (since > -1) & (since < np.asarray(length))
    i = int(np.lexsort((np.abs(since), ~covering))[0])
    chosen = records.isel(time=[i])
    start = iso_times(chosen.time)[0]
    if not covering[i]:
        raise SettingError("record", f"no record covers {record}; the nearest starts at {start}")
    if chosen["qc_flag"] > SUSPECT:
        causes = ", ".join(failures(chosen)) or "no data"
        raise SettingError("record", f"the record of {start} was rejected ({causes}); pick another")
    return i


def measured_spectrum(spectra: xr.Dataset, position: int) -> TabulatedSpectrum:
    density = spectra["efth"][position].values.astype(float)
    known = np.isfinite(density)
    f, width, density = (
        spectra["freq"].values[known],
        spectra["bandwidth"].values[known],
        density[known],
    )
    # A table is a line through its points: add the outer halves of the end bins, to keep Hm0.
    frequency = np.concatenate([[max(f[0] - width[0] / 2, 0)], f, [f[-1] + width[-1] / 2]])
    return TabulatedSpectrum.from_hz(frequency, np.pad(density, 1, mode="edge"))


def credit_record(sea_state: xr.Dataset, campaign: str, record: xr.Dataset) -> None:
    """Say which record a sea state comes from, and pass on any doubt about it."""
    start = sea_state.attrs["record_time"] = iso_times(record.time)[0]
    kind = "simulated" if is_simulated(record) else "measured"
    add_note(sea_state, f"The spectrum is the {kind} one of {start}, in the campaign {campaign}.")
    if is_simulated(record):
        mark_simulated(sea_state)
    if doubts := failures(record, SUSPECT):
        add_warning(sea_state, f"The record of {start} is flagged as suspect: {', '.join(doubts)}.")
