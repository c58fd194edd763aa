"""Records' spectra, as tables that a sea state can take."""

from datetime import datetime

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from crestline.core.arrays import Ints
from crestline.core.files import PathLike
from crestline.core.messages import add_note, add_warning, is_simulated, mark_simulated
from crestline.core.netcdf import to_datetime, to_seconds
from crestline.core.variables import labelled
from crestline.errors import FileError, SettingError
from crestline.linear.set_description import VARIABLES as OF_SET
from crestline.linear.spreading import MeasuredSpreading
from crestline.linear.tabulated import TabulatedSpectrum
from crestline.records.analysis.variables import SPECTRA
from crestline.records.common.flags import (
    FAILED,
    MISSING,
    SUSPECT,
    failures,
    given_flags,
    is_usable,
)
from crestline.records.common.settings import utc_seconds
from crestline.records.common.variables import RECORDS
from crestline.records.directional.provided import checked_moments
from crestline.records.directional.spectra import require_directions
from crestline.records.readers import open_source
from crestline.records.sources.north import NORTH_WORDS
from crestline.records.sources.source import SpectraSource
from crestline.records.summary import iso_times

_NONE_USABLE = "there is no usable record; a campaign's records.csv says why"
_DEPTHS_AGREE = 0.2
_MOST_UNDIRECTED = 0.05


def highest_record(records: xr.Dataset) -> int | None:
    """The position of the usable record with the largest Hm0, if any is usable."""
    usable = is_usable(records)
    return int(np.where(usable, records["hm0"].values, -1).argmax()) if usable.any() else None


def choose_record(records: xr.Dataset, record: datetime | str | None) -> int:
    """The position of the highest record, or of the usable one that covers a time."""
    if not isinstance(record, datetime):
        if (highest := highest_record(records)) is None:
            raise SettingError("record", _NONE_USABLE)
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


def usable_records(records: xr.Dataset) -> Ints:
    """The positions of all records that quality control lets through."""
    if not (usable := np.flatnonzero(is_usable(records))).size:
        raise SettingError("record", _NONE_USABLE)
    return usable


def measured_spectrum(spectra: xr.Dataset, position: int) -> TabulatedSpectrum:
    return measured_spectra(spectra.isel(time=[position]), np.array([0]))[0]


def measured_spectra(spectra: xr.Dataset, positions: Ints) -> list[TabulatedSpectrum]:
    axis, widths, tables = spectra["freq"].values, spectra["bandwidth"].values, []
    for row in spectra["efth"].values[positions]:
        known = np.isfinite(row)
        f, width, density = axis[known], widths[known], row[known].astype(float)
        # A table is a line through its points: add the outer halves of the end bins, to keep Hm0.
        frequency = np.concatenate([[max(f[0] - width[0] / 2, 0)], f, [f[-1] + width[-1] / 2]])
        density, start = np.concatenate([density[:1], density, density[-1:]]), int(f[0] == 0)
        tables.append(TabulatedSpectrum.from_hz(frequency[start:], density[start:]))
    return tables


def with_directions(
    records: xr.Dataset, spectra: xr.Dataset, record: datetime | str | None
) -> xr.Dataset:
    """The records. For `all`, those with no directions are now rejected, and are `undirected`."""
    require_directions(spectra, "spreading")
    has = np.isfinite(spectra["a1"].values + spectra["a2"].values).any(axis=1)
    if "direction_flag" in records:
        has &= records["direction_flag"].values <= SUSPECT
    fix = "give a formula such as {cos2s: 10}"
    if record != "all":
        chosen = choose_record(records, record)
        if not has[chosen]:
            raise SettingError(
                "spreading",
                f"the {'' if isinstance(record, datetime) else 'highest '}record, of "
                f"{iso_times(records.time[[chosen]])[0]}, lacks sound directions; name another "
                f"in `record`, or {fix}",
            )
        return records
    lacking = is_usable(records) & ~has
    if not has[usable_records(records)].any():
        raise SettingError("spreading", f"no usable record has sound directions; {fix}")
    return records.assign(
        qc_flag=records["qc_flag"].where(~lacking, FAILED), undirected=("time", lacking)
    )


def measured_spreadings(spectra: xr.Dataset, positions: Ints) -> list[MeasuredSpreading]:
    """Of records `with_directions`."""
    names, found = ("a1", "b1", "a2", "b2"), []
    for rows in np.stack([spectra[name][positions].values for name in names], 1).astype(float):
        known = np.isfinite(rows).all(axis=0)
        rows = rows[:, known] / np.hypot(*rows[:, known].reshape(2, 2, -1).swapaxes(0, 1)).clip(
            1
        ).repeat(2, axis=0)
        moments = dict(zip(names, map(tuple, rows.round(5)), strict=True))
        found.append(
            MeasuredSpreading(frequency_hz=tuple(spectra["freq"].values[known]), **moments)
        )
    return found


def credit_directions(
    described: xr.Dataset,
    records: xr.Dataset,
    spectra: xr.Dataset,
    positions: Ints,
    *,
    turned: bool,
) -> None:
    """Pass on any doubt about these records' directions. A sea that is `turned` needs no north."""
    if (north := spectra.attrs["north"]) != "true" and not turned:
        add_warning(
            described,
            "sea_not_from_true_north",
            f"The sea's directions are from {NORTH_WORDS[north]}, but a structure's and an `axis` "
            "are from true north. Take it from a campaign that has a `declination`.",
        )
    if "undirected" in records and (left_out := records["hm0"][records["undirected"]]).size:
        add_warning(
            described,
            "undirected_left_out",
            f"{left_out.size:,} of {left_out.size + positions.size:,} usable records lack sound "
            f"directions, and are left out. Their highest Hm0 is {left_out.max():.3g} m, and that "
            f"of the others {records['hm0'][positions].max():.3g} m.",
        )
    variance = np.nan_to_num(spectra["efth"][positions].values) * spectra["bandwidth"].values
    lacking = (variance * np.isnan(spectra["a1"][positions].values)).sum(axis=1) / variance.sum(
        axis=1
    )
    doubted = lacking > _MOST_UNDIRECTED
    if "direction_flag" in records:
        doubted |= records["direction_flag"].values[positions] == SUSPECT
    if doubted.any():
        add_warning(
            described,
            "suspect_spreading",
            f"The directions of {doubted.sum():,} of {doubted.size:,} records are suspect, or are "
            f"missing for over {_MOST_UNDIRECTED:.0%} of the variance. A frequency with none takes "
            "those of its neighbours.",
        )


def read_spectral_file(path: PathLike) -> xr.Dataset:
    """A provider's file of spectra, laid out as a campaign's records and spectra together.

    Only the provider's own flags and missing values count against a record here.
    """
    try:
        source = open_source(path)
    except FileError as error:
        if "`" not in error.problem:
            raise
        fix = "Only a campaign takes keys for reading; to set one, name the file under `campaigns`"
        raise FileError(path, f"{error.problem}. {fix}") from None
    if not isinstance(source, SpectraSource):
        raise FileError(path, "holds no spectra; name it under `campaigns`")
    hm0 = 4 * np.sqrt(source.density @ source.bandwidth_hz)
    flag = given_flags(source.flag, hm0.size)
    flag = np.where(hm0 > 0, flag, MISSING).astype(np.int8)
    columns = {"hm0": hm0, "qc_flag": flag, "qc_provider": np.where(hm0 > 0, flag, np.nan)}
    axes = {"time": to_datetime(source.time), "freq": source.frequency_hz}
    spectra = {"efth": source.density, "bandwidth": source.bandwidth_hz}
    north = {}
    if source.moments is not None:
        (c1, c2), checks = checked_moments(source, np.ones(source.frequency_hz.size, bool))
        columns, north = columns | checks, {"north": source.north}
        spectra |= {"a1": c1.real, "b1": c1.imag, "a2": c2.real, "b2": c2.imag}
    table = labelled(RECORDS | SPECTRA, axes | spectra | columns).assign_attrs(north)
    for message in source.messages:
        (add_note if message.level == "note" else add_warning)(table, message.code, message.text)
    add_note(
        table, "unchecked_spectra", "The file is read with no quality control but its provider's."
    )
    return table


def credit_record(sea_state: xr.Dataset, origin: str, record: xr.Dataset) -> None:
    """Say which record a sea state comes from, and pass on any doubt about it."""
    start = sea_state.attrs["record_time"] = iso_times(record.time)[0]
    kind = "simulated" if is_simulated(record) else "measured"
    add_note(
        sea_state, "measured_spectrum", f"The spectrum is the {kind} one of {start}, in {origin}."
    )
    if is_simulated(record):
        mark_simulated(sea_state)
    if doubts := failures(record, SUSPECT):
        add_warning(
            sea_state,
            "suspect_record",
            f"The record of {start} is flagged as suspect: {', '.join(doubts)}.",
        )


def credit_records(sea_states: xr.Dataset, origin: str, records: xr.Dataset) -> None:
    """As `credit_record`, for the set of all usable records."""
    usable = usable_records(records)
    chosen, kind = records.isel(time=usable), "simulated" if is_simulated(records) else "measured"
    suspect = (chosen["qc_flag"].values == SUSPECT).astype(np.int8)
    sea_states.update(labelled(OF_SET, {"time": chosen.time.values, "suspect": suspect}))
    add_note(
        sea_states,
        "measured_spectrum",
        f"The spectra are the {kind} ones of all usable records in {origin}: "
        f"{usable.size:,} of {records.sizes['time']:,}.",
    )
    if is_simulated(records):
        mark_simulated(sea_states)
    warn_of_higher(sea_states, origin, records)


def warn_of_higher(sea_states: xr.Dataset, origin: str, records: xr.Dataset) -> None:
    """Gauges fail in storms, so the highest usable record may not be the highest sea."""
    hm0 = np.where(records.get("undirected", False), np.nan, records["hm0"].values)
    if higher := int((hm0 > hm0[usable_records(records)].max()).sum()):
        add_warning(
            sea_states,
            "higher_rejected",
            f"{higher} rejected record{'s have' if higher > 1 else ' has'} a larger Hm0 than any "
            f"that is used. Check in {origin} that no true storm was rejected.",
        )


def warn_of_depth(result: xr.Dataset, records: xr.Dataset, depth: float | None) -> None:
    """Warn if the records come from a pressure that gives another depth than this."""
    if depth is None or "water_depth" not in records or not (usable := is_usable(records)).any():
        return
    sensed = float(records["water_depth"][usable].median())
    if abs(sensed - depth) > max(_DEPTHS_AGREE * depth, 1):
        add_warning(
            result,
            "depths_disagree",
            f"The pressure gives a depth of {sensed:.3g} m, but `depth` is {depth:g} m. All "
            "heights rest on the former: check air_pressure_pa, unit and sensor_height.",
        )
