"""From an entry under `sea_states`, and the files that it names, to its description."""

from typing import Any

import numpy as np
import xarray as xr

from crestline._workflow.job import Job
from crestline.config.build import build
from crestline.config.keys import keys_of
from crestline.config.sea_state import SeaStateEntry
from crestline.config.systems import MEASURED
from crestline.core.arrays import Ints
from crestline.core.files import sha256
from crestline.core.messages import add_note, add_warning, inherit
from crestline.errors import SettingError
from crestline.extremes.distributions import sea_state_extremes, set_extremes
from crestline.extremes.long_term.design import credit_return_value, design_row, periods_of
from crestline.linear.description import describe_sea_state, restore_sea_state
from crestline.linear.parameter_table import unused_columns
from crestline.linear.set_description import describe_set, restore_set
from crestline.linear.spectra import SPECTRA
from crestline.linear.spreading import MeasuredSpreading
from crestline.records import measured
from crestline.records.summary import iso_times
from crestline.tables.names import split_unit


def one_sea_state(job: Job, inputs: Any) -> xr.Dataset:
    entry = _entry(job)
    if entry.is_set:
        raise SettingError("", "is a set of sea states, where a single one is needed")
    if not entry.is_measured:
        return describe_sea_state(entry.sea_state(entry.one_spectrum(), job.given["depth"]))
    origin, records, spectra = _measurements(job, entry, inputs)
    position = measured.choose_record(records, entry.record)
    spectrum = measured.measured_spectrum(spectra, position)
    spreadings = _spreadings(entry, spectra, chosen := np.array([position]))
    described = describe_sea_state(entry.sea_state(spectrum, job.given["depth"], *spreadings))
    if spreadings:
        measured.credit_directions(
            described, records, spectra, chosen, turned=entry.direction is not None
        )
    measured.credit_record(described, origin, records.isel(time=[position]))
    if entry.record in (None, "highest"):
        measured.warn_of_higher(described, origin, records)
    _pass_on(described, records, entry.campaign)
    return described


def many_sea_states(job: Job, inputs: Any) -> xr.Dataset:
    """Each source of a set gives its spectra and labels, and then says where they are from."""
    entry = _entry(job)
    with entry.naming_band():
        if entry.return_period is not None:
            row = design_row(job.read(inputs.return_values[0]), entry.return_period)
            formulas = entry.formulas(hs=float(row["hm0"]), tp=periods_of(row, "tp"))
            described = describe_set(entry.sea_states(*formulas, job.given["depth"]))
            credit_return_value(described, str(entry.campaign), row, "hs")
            return described
        if not entry.is_measured:
            described = describe_set(entry.sea_states(*entry.formulas(), job.given["depth"]))
            lists = [
                key for key, x in (entry.set_keys or {}).items() if isinstance(x, list | tuple)
            ]
            if len(lists) > 1:
                add_note(
                    described,
                    "every_combination",
                    f"Every combination of {' and '.join(lists)} is taken.",
                )
            if entry.file:
                _name_unused(described, entry, entry.file)
            return described
        origin, records, spectra = _measurements(job, entry, inputs)
        usable = measured.usable_records(records)
        tables, labels = measured.measured_spectra(spectra, usable), iso_times(records.time[usable])
        spreadings = _spreadings(entry, spectra, usable)
        described = describe_set(entry.sea_states(tables, labels, job.given["depth"], spreadings))
    if spreadings:
        measured.credit_directions(
            described, records, spectra, usable, turned=entry.direction is not None
        )
    measured.credit_records(described, origin, records)
    _pass_on(described, records, entry.campaign)
    return described


def extremes_of(job: Job, described: xr.Dataset) -> xr.Dataset:
    """The largest wave of a described sea state, or of each in a set."""
    if "sea_state" in described.dims:
        extremes = set_extremes(restore_set(described), **job.given)
    else:
        extremes = sea_state_extremes(restore_sea_state(described), **job.given)
    inherit(extremes, described, local=False)
    return extremes


def _spreadings(entry: SeaStateEntry, spectra: xr.Dataset, chosen: Ints) -> list[MeasuredSpreading]:
    return measured.measured_spreadings(spectra, chosen) if entry.spreading == MEASURED else []


def _name_unused(described: xr.Dataset, entry: SeaStateEntry, file: str) -> None:
    """A column of depths, say, looks as if it were used."""
    if unused := unused_columns(file, keys_of(SPECTRA[str(entry.spectrum)]), entry.encoding):
        is_key = any(split_unit(name)[0].lower() in keys_of(SeaStateEntry) for name in unused)
        (add_warning if is_key else add_note)(
            described,
            "unused_columns",
            f"These columns of {file} are not used: {', '.join(map(repr, unused))}. A row gives "
            "only a label and the formula's own parameters.",
        )


def _pass_on(described: xr.Dataset, records: xr.Dataset, campaign: str | None) -> None:
    """A campaign keeps its notes in its own results, but a file of spectra has none."""
    if campaign is None:
        inherit(described, records)
        return
    doubted = records.copy()
    measured.warn_of_depth(doubted, records, float(described["depth"]))
    inherit(described, doubted, notes=False, campaign=campaign)


def _entry(job: Job) -> SeaStateEntry:
    entry = build(SeaStateEntry, job.given)
    if entry.file:
        job.sources[entry.file] = sha256(entry.file)
    return entry


def _measurements(
    job: Job, entry: SeaStateEntry, inputs: Any
) -> tuple[str, xr.Dataset, xr.Dataset]:
    if entry.file:
        origin = f"the file {entry.file}"
        records = spectra = measured.read_spectral_file(entry.file)
    elif inputs.spectra:
        origin = f"the campaign {entry.campaign}"
        records, spectra = job.read(inputs.records[0]), job.open(inputs.spectra[0])
    else:
        raise SettingError(
            "campaign",
            f"{entry.campaign} holds statistics, and no spectra; give a formula with hs and tp",
        )
    if entry.spreading == MEASURED:
        records = measured.with_directions(records, spectra, entry.record)
    return origin, records, spectra
