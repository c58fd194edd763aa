"""Warnings about a campaign's directions as a whole."""

import xarray as xr

from crestline.core.messages import add_warning
from crestline.records.common.flags import FAILED, is_usable

_MANY = 0.1
_DIRECTIONAL = ["direction*", "mean_direction", "peak_spread"]


def warn_of_directions(records: xr.Dataset) -> None:
    if records.attrs["north"] == "mixed":
        add_warning(
            records,
            "mixed_north",
            "Some files count directions from magnetic north, and others do not. Set "
            "`declination`, so that all are from true north.",
            variables=_DIRECTIONAL,
        )
    if "direction_flag" not in records:
        return
    flag = records["direction_flag"].values[is_usable(records)]
    if (lost := int((flag >= FAILED).sum())) > _MANY * flag.size:
        add_warning(
            records,
            "no_sound_direction",
            f"{lost:,} of the {flag.size:,} usable records have no direction, as what should give "
            "it is missing or unsound. Their heights and periods are kept. The columns after "
            "direction_flag in records.csv give the cause.",
            variables=_DIRECTIONAL,
        )
