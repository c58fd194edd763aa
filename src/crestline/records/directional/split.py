"""Wind sea and swell, as the columns of a table of records."""

import numpy as np
import xarray as xr

from crestline.core.arrays import Complexes, Floats
from crestline.core.messages import add_note
from crestline.records.common.blocks import ratio
from crestline.records.common.variables import Columns
from crestline.records.directional.moments import bulk_moment, direction_of


def split_by_frequency(
    frequency_hz: Floats, width_hz: Floats, density: Floats, c1: Complexes | None, swell_hz: float
) -> Columns:
    """Swell is all below `swell_hz`. The bin that holds that frequency is shared."""
    above = np.clip(ratio(frequency_hz - swell_hz, width_hz, otherwise=0) + 0.5, 0, 1)
    columns: Columns = {}
    for name, share in (("sea", above), ("swell", 1 - above)):
        columns |= part_columns(name, frequency_hz, density * (width_hz * share), c1)
    return columns


def part_columns(
    name: str, frequency_hz: Floats, variance: Floats, c1: Complexes | None
) -> Columns:
    """Of one part of the sea, from its variance and first moment by record and frequency."""
    m0 = variance.sum(axis=1)
    columns = {
        f"hm0_{name}": 4 * np.sqrt(m0),
        f"tm01_{name}": ratio(m0, (variance * frequency_hz).sum(axis=1)),
    }
    if c1 is not None:
        columns[f"direction_{name}"] = direction_of(bulk_moment(c1, variance))
    return columns


def note_split(records: xr.Dataset, swell_hz: float) -> None:
    """Say how `hm0_sea` and `hm0_swell` were told apart."""
    split = f"split at {swell_hz:g} Hz (swell_hz)"
    text = (
        f"With no wind beside the spectra, wind sea and swell are only {split}. The long waves of "
        "a storm then count as swell."
    )
    if has_wind := "wind_speed" in records:
        text = (
            "A wave system is wind sea if the files' wind drives over a third of it. The water is "
            f"deep unless they give its depth. A record with no wind or directions is {split}."
        )
    code = "split_by_wind" if has_wind else "split_by_frequency"
    add_note(records, code, text, variables=["*_sea", "*_swell"])
