"""A user's own table of Hs and period, checked as a campaign's files are."""

import pandas as pd
import xarray as xr

from crestline.errors import FileError, SettingError
from crestline.records.common.ratios import HS_NAMES
from crestline.records.readers.memory import Data, label_of
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.statistics.candidates import definitions_named
from crestline.tables.names import names_in


def as_records(table: Data, hs_definition: str | None) -> xr.Dataset:
    """The table itself if it has been through quality control, and else what `analyse` gives."""
    if not isinstance(table, Data):
        raise SettingError(
            "records",
            f"is a {type(table).__name__}; give a pandas DataFrame or an xarray Dataset with "
            "times, Hs and a period. For files, give the result of crestline.records.analyse",
        )
    if isinstance(table, xr.Dataset) and _is_checked(table):
        return table
    from crestline.records.campaign import analyse

    reading = ReadOptions(hs_definition=hs_definition or _definition_of(table))  # type: ignore[arg-type]
    try:
        return analyse(table, reading=reading)
    except FileError as error:
        problem = error.problem
        if "`" in problem:
            problem += (
                ". To set a key, call "
                "return_values(analyse(table, reading=ReadOptions(hs_definition=..., KEY=...)))"
            )
        raise FileError(error.path, problem) from None


def _is_checked(table: xr.Dataset) -> bool:
    """Whether it is laid out as `analyse` gives it, with its own verdict on each record."""
    if not ("qc_flag" in table and "time" in table.dims and any(x in table for x in HS_NAMES)):
        return False
    in_metres = all(table[x].attrs.get("units", "m") == "m" for x in HS_NAMES if x in table)
    # QARTOD has no 0. Beside a 0, a 1 may well mean bad.
    other_codes = bool((table["qc_flag"] == 0).any() and (table["qc_flag"] > 0).any())
    return table["time"].dtype.kind == "M" and in_metres and not other_codes


def _definition_of(table: Data) -> str:
    if (stated := table.attrs.get("hs_definition")) is not None:
        return str(stated)
    names = [table.name] if isinstance(table, pd.Series | xr.DataArray) else list(table)
    named = definitions_named(name for heading in names for name in names_in(str(heading)))
    if len(named) != 1:
        raise SettingError(
            "hs_definition",
            f"is missing, and the names in {label_of(table)} do not settle it. Give 'hm0' if Hs is "
            "from the spectrum, or 'h13' if it is the mean of the highest third of the waves "
            "('h110' for the highest tenth)",
        )
    return named[0]
