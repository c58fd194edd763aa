"""The wave systems of each record, as a result."""

import numpy as np
import xarray as xr

from crestline.core.csv import write_csv
from crestline.core.files import PathLike
from crestline.core.messages import add_note, inherit, is_simulated
from crestline.core.netcdf import iso_times
from crestline.core.variables import coordinate, labelled, variable
from crestline.linear.entropy import circular_moments
from crestline.records.common.blocks import ratio
from crestline.records.common.variables import RECORDS, Columns, stacked
from crestline.records.directional.estimate import RECORDS_AT_ONCE, from_moments
from crestline.records.directional.moments import direction_of, spread_of
from crestline.records.directional.partition import SYSTEMS, WIND, partition
from crestline.records.directional.settings import Directional

VARIABLES = {name: RECORDS[name] for name in ("time", "qc_flag")} | {
    "system": coordinate(
        "system",
        "number of the system: the wind sea first if there is a wind, and then by height",
        "1",
        values=np.arange(1, SYSTEMS + 1, dtype=np.int32),
    ),
    "hm0": variable("system time", "Hm0 of the system; 0 if there is none", "m"),
    "tp": variable("system time", "period of the system's highest bin of frequency", "s"),
    "tm01": variable("system time", "mean period m0/m1 of the system", "s"),
    "direction": variable("system time", "mean direction that the system comes from", "degree"),
    "directional_spread": variable("system time", "directional spread of the system", "degree"),
    "is_wind_sea": variable("system time", "1 for wind sea, 0 for swell, NaN with no wind", "1"),
    "hm0_rest": variable("time", "Hm0 of all smaller systems together", "m"),
}
_COLUMNS = ("hm0", "tp", "tm01", "direction", "directional_spread", "is_wind_sea")


def find_systems(directional: xr.Dataset, records: xr.Dataset) -> xr.Dataset:
    """From a campaign's `directional.nc`, and the wind in its `records.nc` if there is any."""
    frequency, width, direction = (directional[n].values for n in ("freq", "bandwidth", "dir"))
    count = directional.sizes["time"]
    wind = np.column_stack([records.get(name, np.full(count, np.nan)) for name in WIND])
    smooth = directional.attrs["method"] != "provided" or records.attrs["formats"] == "triaxys"

    def block(part: slice) -> Columns:
        efth = directional.variables["efth"][part].values
        known = np.isfinite(efth).any(axis=(1, 2), keepdims=True)
        # A record's own frequencies may end before the campaign's do.
        efth = np.where(known, np.nan_to_num(efth), np.nan)
        if directional.attrs["method"] == "mem":  # It would split one system in two.
            moments = np.array(circular_moments(efth, np.radians(direction)))
            density = efth.sum(axis=2) * 360 / direction.size
            efth = from_moments(density, moments, Directional(directions=direction.size))
        parts = partition(efth, frequency, width, direction, wind[part], smooth=smooth)
        variance = parts.variance[:, :SYSTEMS]
        m0 = variance.sum(axis=2)
        c1 = parts.moment[:, :SYSTEMS].sum(axis=2) * ratio(np.ones(1), m0)
        peak = np.nan_to_num(ratio(variance, width)).argmax(axis=2)
        is_first = np.arange(SYSTEMS) == 0
        return {
            "hm0": 4 * np.sqrt(m0),
            "tp": np.where(m0 > 0, 1 / frequency[peak], np.nan),
            "tm01": ratio(m0, (variance * frequency).sum(axis=2)),
            "direction": direction_of(c1),
            "directional_spread": spread_of(c1),
            "is_wind_sea": np.where(parts.has_wind[:, None] & (m0 > 0), is_first, np.nan),
            "hm0_rest": 4 * np.sqrt(parts.variance[:, SYSTEMS].sum(axis=1)),
        }

    starts = range(0, count, RECORDS_AT_ONCE)
    columns = stacked(block(slice(first, first + RECORDS_AT_ONCE)) for first in starts)
    values = {name: own.T for name, own in columns.items()}
    values |= {name: directional[name].values for name in ("time", "qc_flag")}
    systems = labelled(VARIABLES, values, title="Wave systems", north=directional.attrs["north"])
    inherit(systems, directional)
    if not np.isfinite(wind[:, 0] + wind[:, 1]).all():
        text = "Where the files give no wind, systems are not labelled as wind sea or swell."
        add_note(systems, "systems_unlabelled", text)
    return systems


def write_systems_csv(systems: xr.Dataset, path: PathLike) -> None:
    """A row for each system that a record has."""
    record, system = np.nonzero(systems["hm0"].values.T > 0)
    columns = {
        "time": np.array(iso_times(systems["time"]))[record],
        "system": systems["system"].values[system],
        **{name: systems[name].values[system, record] for name in _COLUMNS},
        "qc_flag": systems["qc_flag"].values[record],
    }
    if is_simulated(systems):
        columns["simulated"] = np.full(record.size, "true")
    write_csv(path, list(columns), zip(*columns.values(), strict=True))
