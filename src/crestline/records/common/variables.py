"""The variables of records.nc, which hold what is known of each record."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.netcdf import to_datetime
from crestline.core.variables import Variable, coordinate, labelled, variable
from crestline.records.common.flags import QARTOD

_WAVE = "sea_surface_wave_"
_FROM_MOMENT = _WAVE + "mean_period_from_variance_spectral_density_{}_frequency_moment"


_each = partial(variable, "time")


def _flag(long_name: str, standard_name: str = "quality_flag") -> Variable:
    meanings = "good not_evaluated suspect_or_of_high_interest failed missing"
    values = np.array(QARTOD, dtype=np.int8)
    return _each(long_name, None, standard_name, flag_values=values, flag_meanings=meanings)


RECORDS = {
    "time": coordinate("time", "start of the record, UTC", None, "time"),
    "hm0": _each(
        "significant wave height Hm0, 4 sqrt(m0) over the band", "m", _WAVE + "significant_height"
    ),
    "h13": _each(
        "mean of the highest third of the up-crossing heights", "m", _WAVE + "significant_height"
    ),
    "hmax": _each("largest up-crossing height", "m", _WAVE + "maximum_height"),
    "crest_max": _each(
        "highest crest of the up-crossing waves", "m", _WAVE + "maximum_crest_height"
    ),
    "n_waves": _each("number of complete up-crossing waves", "1"),
    "tz": _each("mean up-crossing period", "s", _WAVE + "mean_period"),
    "tp": _each(
        "period of the highest spectral bin in the band",
        "s",
        _WAVE + "period_at_variance_spectral_density_maximum",
    ),
    "tm01": _each("mean period m0/m1", "s", _FROM_MOMENT.format("first")),
    "tm02": _each("mean period sqrt(m0/m2)", "s", _FROM_MOMENT.format("second")),
    "te": _each(
        "energy period m-1/m0, where a provider gives it", "s", _FROM_MOMENT.format("inverse")
    ),
    "qp": _each("Goda's peakedness Qp", "1"),
    "qc_flag": _flag("worst flag of all tests", "aggregate_quality_flag"),
    "qp_corrected": _each("Qp less the bias from the estimate's own variance", "1"),
    "epsilon": _each("spectral width sqrt(1 - m2^2/(m0 m4))", "1"),
    "nu": _each("spectral width sqrt(m0 m2/m1^2 - 1)", "1"),
    "hou_width": _each("spectral width m0/(fp S(fp))", "1"),
    "m0": _each("zeroth spectral moment over the band", "m2"),
    "m1": _each("first spectral moment over the band", "m2 s-1"),
    "m2": _each("second spectral moment over the band", "m2 s-2"),
    "m4": _each("fourth spectral moment over the band", "m2 s-4"),
    "dof": _each("equivalent degrees of freedom of the spectral estimate", "1"),
    "share_below_band": _each("share of the variance below the band", "1"),
    "share_above_band": _each("share of the variance above the band", "1"),
    "share_drift": _each("share of the variance below half the band's lower edge", "1"),
    "peak_at_edge": _each("1 if the spectrum peaks in the band's first or last bin", "1"),
    "h110": _each(
        "mean of the highest tenth of the up-crossing heights",
        "m",
        _WAVE + "mean_height_of_highest_tenth",
    ),
    "hmean": _each("mean up-crossing height", "m", _WAVE + "mean_height"),
    "t13": _each(
        "mean period of the highest third of the up-crossing waves",
        "s",
        _WAVE + "significant_period",
    ),
    "thmax": _each("period of the highest up-crossing wave", "s", _WAVE + "period_of_highest_wave"),
    "hmax_down": _each("largest down-crossing height", "m", _WAVE + "maximum_height"),
    "h13_down": _each(
        "mean of the highest third of the down-crossing heights", "m", _WAVE + "significant_height"
    ),
    "n_waves_down": _each("number of complete down-crossing waves", "1"),
    "elevation_std": _each("standard deviation of the surface, over all frequencies", "m"),
    "skewness": _each("skewness of the surface", "1"),
    "excess_kurtosis": _each("kurtosis of the surface, less 3", "1"),
    "calm_seconds": _each("time for which the surface is far calmer than the record's sea", "s"),
    "mean_level": _each("mean of the record, on the source's own datum", "m"),
    "water_depth": _each(
        "depth from the record's mean pressure", "m", "sea_floor_depth_below_sea_surface"
    ),
    "cutoff_hz": _each("highest frequency that is corrected from pressure", "s-1"),
    "tail_share": _each("share of m0 from the f^-4 tail above the cut-off", "1"),
    "time_step": _each("time between samples", "s"),
    "first_sample_offset": _each("time from the record's start to its first sample", "s"),
    "n_samples": _each("length of the record in samples, gaps included", "1"),
    "n_missing": _each("samples missing between the first and the last", "1"),
    "n_read": _each("rows of the sources that fall in the record", "1"),
    "n_duplicates": _each("rows dropped because their time was already taken", "1"),
    "n_conflicts": _each("times for which the sources give different values", "1"),
    "coverage": _each("share of the record's samples that are present", "1"),
    "timing_error": _each("largest distance of a stamp from an even clock, in steps", "1"),
    "qc_gap": _flag("gaps", "gap_test_quality_flag"),
    "qc_coverage": _flag("incomplete record"),
    "qc_timing": _flag("uneven clock or conflicting samples"),
    "qc_flat_line": _flag("flat line", "flat_line_test_quality_flag"),
    "qc_spike": _flag("spike", "rate_of_change_test_quality_flag"),
    "qc_amplitude": _flag("sample out of range", "gross_range_test_quality_flag"),
    "qc_level_jump": _flag("jump in the level"),
    "qc_calm": _flag("calm within the record"),
    "qc_impossible": _flag("impossible sea", "gross_range_test_quality_flag"),
    "qc_extreme_wave": _flag("extreme wave"),
    "qc_wave_count": _flag("too few waves"),
    "qc_band": _flag("band misses the waves"),
    "qc_noise": _flag("noise splits the waves"),
    "qc_drift": _flag("slow drift"),
    "qc_pressure": _flag("pressure cut-off near the peak"),
    "qc_stuck": _flag("Hs stuck at one value", "flat_line_test_quality_flag"),
    "qc_provider": _flag("provider's flag"),
    "qc_excluded": _flag("excluded in the config"),
    "direction": _each(
        "direction that the waves come from at the spectral peak, clockwise from north",
        "degree",
        _WAVE + "from_direction_at_variance_spectral_density_maximum",
    ),
    "mean_direction": _each(
        "mean direction that the waves come from, clockwise from north",
        "degree",
        _WAVE + "from_direction",
    ),
    "directional_spread": _each(
        "directional spread sqrt(2 (1 - |c1|)) over the band",
        "degree",
        _WAVE + "directional_spread",
    ),
    "peak_spread": _each("directional spread at the spectral peak", "degree"),
    "direction_flag": _flag("quality of the directions, which is no part of qc_flag"),
    "hm0_sea": _each("Hm0 of the wind sea", "m", "sea_surface_wind_wave_significant_height"),
    "hm0_swell": _each("Hm0 of all swell", "m", "sea_surface_swell_wave_significant_height"),
    "tm01_sea": _each("mean period m0/m1 of the wind sea", "s"),
    "tm01_swell": _each("mean period m0/m1 of all swell", "s"),
    "direction_sea": _each(
        "mean direction that the wind sea comes from",
        "degree",
        "sea_surface_wind_wave_from_direction",
    ),
    "direction_swell": _each(
        "mean direction that the swell comes from",
        "degree",
        "sea_surface_swell_wave_from_direction",
    ),
    "wind_speed": _each("wind speed that the spectra's files give", "m s-1", "wind_speed"),
    "wind_direction": _each("direction that this wind comes from", "degree", "wind_from_direction"),
    "model_depth": _each("depth of the water that they give with it", "m"),
    "declination": _each("angle that is added to the buoy's own directions", "degree"),
    "check_ratio": _each("horizontal over vertical amplitude; coth(kd) in linear waves", "1"),
    "direction_coherence": _each("mean of |c1| over the band, weighted by variance", "1"),
    "horizontal_missing": _each("share of the heave's samples with no horizontal one", "1"),
    "horizontal_step": _each("largest horizontal step between samples, over their rms", "1"),
    "horizontal_still": _each("longest time for which a horizontal channel keeps one value", "s"),
    "horizontal_share": _each("share of the horizontal waves that is in the weaker channel", "1"),
    "share_no_direction": _each("share of m0 whose moments are missing or impossible", "1"),
    "file": _each("file that holds most of the record's samples"),
}

Columns = dict[str, Any]
"""Arrays with one value per record, by their names in `RECORDS`."""


def record_table(seconds: Floats, columns: Mapping[str, Any], *, title: str) -> xr.Dataset:
    """A dataset along `time`, with its variables described, typed and in the table's order."""
    typed = {name: _typed(name, columns[name]) for name in sorted(columns, key=list(RECORDS).index)}
    return labelled(RECORDS, typed | {"time": to_datetime(seconds)}, title=title)


def stacked(blocks: Iterable[Columns]) -> Columns:
    """The columns of consecutive blocks, end to end."""
    blocks = list(blocks)
    return {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}


def _typed(name: str, values: Any) -> Any:
    if name == "file":
        return np.asarray(values, object)
    if name.startswith("qc_") or name in ("peak_at_edge", "direction_flag"):
        return np.asarray(values, np.int8)
    # A count of waves that comes from a provider's Tz is no whole number, and may be missing.
    is_count = name.startswith("n_") and (np.asarray(values) % 1 == 0).all()
    return np.asarray(values, np.int32 if is_count else np.float64)
