"""What a design takes from a campaign: its sea states, its storms, and its extreme waves."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import xarray as xr

from crestline.climate.contours import environmental_contours
from crestline.climate.settings import Contours
from crestline.core.arrays import Floats
from crestline.core.messages import add_messages, add_note, add_warning, inherit, messages_of
from crestline.core.variables import coordinate, labelled, variable
from crestline.errors import SettingError
from crestline.extremes.long_term.cautions import objection_to
from crestline.extremes.long_term.ensemble import ENDS, estimate_of
from crestline.extremes.long_term.return_values import return_values
from crestline.extremes.long_term.series import Exceedances, in_order, series_of
from crestline.extremes.long_term.storms import Clusters
from crestline.extremes.seas import BED_SLOPE
from crestline.extremes.settings import Storms
from crestline.linear.dispersion import GRAVITY, group_velocity
from crestline.records.common.ratios import OVER_HM0, TZ_OVER_TP
from crestline.records.common.schedule import data_return
from crestline.records.sources.north import NORTH_WORDS

CREST_PERIODS = (100.0, 1000.0, 10_000.0)
_MOST_SHOALING, _MOST_OF_THE_DEPTH = 0.03, 0.4
_FEW_UNDIRECTED = 0.1
_OF_THE_WHOLE_CLIMATE = ("thin_months", "exposure_doubted")
_YEARS = "Julian_year"
CRESTS = {
    "crest_period": coordinate("crest_period", "return period", _YEARS),
    "crest": variable("crest_period", "crest above the highest still water", "m"),
    "crest_low": variable("crest_period", "its lower limit, over tails and thresholds", "m"),
    "crest_high": variable("crest_period", "its upper limit", "m"),
}
VARIABLES = {
    "hm0": variable("record", "significant wave height Hm0", "m"),
    "tp": variable("record", "peak period", "s"),
    "direction": variable("record", "bearing that the waves come from; NaN if unknown", "degree"),
    "interval": variable("record", "time that the record stands for", "s"),
    "storm_time": coordinate("storm", "time of the storm's peak, UTC", None, "time"),
    "storm_begin": variable("storm", "position of its first record", "1"),
    "storm_peak": variable("storm", "position of its highest record", "1"),
    "storm_end": variable("storm", "position after its last record", "1"),
    "storm_threshold": variable("", "Hm0 that a storm exceeds", "m"),
    "years_of_data": variable("", "time with usable records", _YEARS),
    "data_return": variable("", "share of the campaign's span that has usable records", "1"),
    **CRESTS,
}


@dataclass(frozen=True)
class SiteSeas:
    """Sea states. One with no direction is taken to come from the worst."""

    hm0: Floats
    tp: Floats
    direction: Floats
    interval: Floats

    @classmethod
    def of(cls, site: xr.Dataset) -> Self:
        return cls(*(site[name].values for name in ("hm0", "tp", "direction", "interval")))

    @classmethod
    def lasting(cls, hours: float, hm0: Any, tp: Any, direction: Any = np.nan) -> Self:
        return cls(
            *np.array(np.broadcast_arrays(np.ravel(hm0), tp, direction, 3600 * hours), float)
        )

    def __getitem__(self, some: Any) -> Self:
        return type(self)(*(x[some] for x in vars(self).values()))

    @property
    def waves(self) -> Floats:
        """A count to scale probabilities by. The sampled tails correct it for other spectra."""
        return self.interval / (TZ_OVER_TP * self.tp)


def storms_of(site: xr.Dataset) -> tuple[SiteSeas, Clusters]:
    """The sea states of the storms alone, and their positions among those."""
    begin, peak, end = (site[f"storm_{x}"].values.astype(int) for x in ("begin", "peak", "end"))
    ends = np.cumsum(end - begin)
    seas = SiteSeas.of(site)[np.concatenate(list(map(np.arange, begin, end)))]
    return seas, Clusters(peak=ends - (end - peak), begin=ends - (end - begin), end=ends)


def survey_site(
    records: xr.Dataset,
    periods: tuple[float, ...],
    *,
    depth: float,
    buoy_depth: float | None = None,
    uses_directions: bool = True,
    storms: Storms = Storms(),
    contours: Contours = Contours(),
    hs_definition: str | None = None,
    spectra: xr.Dataset | None = None,
    bed_slope: float = BED_SLOPE,
) -> tuple[xr.Dataset, xr.Dataset, xr.Dataset]:
    """The site's seas, return values and contours. `depth` is at the highest water level."""
    # The depth that a pressure gauge measured is not the structure's.
    records = in_order(records.drop_vars("water_depth", errors="ignore"))
    series = series_of(records, storms, hs_definition, spectra, depth, bed_slope)
    chosen = Exceedances.of(series)
    if objection := objection_to(chosen):
        raise SettingError("campaign", f"cannot give a design: {objection}")
    if not series.has_periods:
        raise SettingError(
            "campaign",
            "has no wave periods, which loads need; name their column in `statistics_columns`",
        )
    options: dict[str, Any] = {"hs_definition": hs_definition, "spectra": spectra, "depth": depth}
    waves = return_values(
        records, return_periods=periods, storms=storms, bed_slope=bed_slope, **options
    )
    if waves["hs_ensemble"].isnull().all():
        raise SettingError(
            "return_periods", f"{series.years:.1f} years of data support none of them; give others"
        )
    lines = environmental_contours(
        records, settings=replace(contours, return_periods=periods), return_values=waves
    )

    kept, to_hm0 = series.records, 1 / OVER_HM0[series.seas.hs_definition]
    tp = kept["tz"].values / TZ_OVER_TP
    direction = kept["direction"].values if uses_directions and "direction" in kept else np.nan * tp
    crest_periods = np.union1d(periods, CREST_PERIODS)
    crests = estimate_of(chosen.drawn_from_ensemble("crest", crest_periods), storms.confidence)
    found = {
        "hm0": series.seas.hs * to_hm0,
        "tp": np.where(kept["tp"] > 0, kept["tp"], tp) if "tp" in kept else tp,
        "direction": direction.astype(float),
        "interval": series.interval,
        "storm_time": kept["time"].values[chosen.storms.peak],
        "storm_threshold": chosen.threshold * to_hm0,
        "years_of_data": series.years,
        "data_return": data_return(records),
        "crest_period": crest_periods,
    }
    found |= {f"storm_{name}": x.astype(np.int32) for name, x in vars(chosen.storms).items()}
    found |= {f"crest{end}": row for end, row in zip(ENDS, crests, strict=True)}
    site = labelled(
        VARIABLES,
        found,
        title="Sea states of a design",
        confidence=storms.confidence,
        draws=np.int32(storms.draws),
    )
    inherit(site, records, local=False, notes=False)
    add_messages(site, (m for m in messages_of(waves) if m.code in _OF_THE_WHOLE_CLIMATE))
    measured = (kept["tp"] > 0).values[chosen.storms.peak] if "tp" in kept else [False]
    if np.mean(measured) < 0.5:
        text = f"Where the archive has no Tp, it is Tz/{TZ_OVER_TP}, as in JONSWAP with γ = 3.3."
        add_note(site, "tp_from_tz", text)
    if uses_directions:
        _describe_directions(site, records.attrs.get("north", "true"))
    _compare_depths(site, waves, buoy_depth, depth)
    return site, waves, lines


def _describe_directions(site: xr.Dataset, north: str) -> None:
    lacking = np.isnan(site["direction"].values[site["storm_peak"].values]).mean()
    if np.isnan(site["direction"].values).all():
        text = (
            "The archive has no directions, so every sea is taken to come from the worst heading."
        )
        add_note(site, "worst_heading", text)
        return
    add_note(
        site,
        "own_heading",
        "Each sea comes from its own direction, or from the worst if it has none.",
    )
    if lacking > _FEW_UNDIRECTED:
        add_warning(
            site,
            "storms_undirected",
            f"{lacking:.0%} of the storms have no direction, and are taken to come from the worst.",
        )
    if north in ("magnetic", "mixed"):
        add_warning(
            site,
            "sea_not_from_true_north",
            f"The archive's directions are from {NORTH_WORDS[north]}, but the structure's are from "
            "true north. Set the campaign's `declination`.",
        )


def _compare_depths(site: xr.Dataset, waves: xr.Dataset, buoy: float | None, depth: float) -> None:
    largest = waves.dropna("return_period", subset=["hs_ensemble"]).isel(return_period=-1)
    hm0, omega = float(largest["hm0_ensemble"]), 2 * np.pi / float(largest["tp_ensemble"])
    if buoy is None:
        text = "The campaign has no `depth`, so its waves are taken to be those at the structure."
        add_note(site, "buoy_depth_unknown", text)
        return
    shoaling = float(np.sqrt(group_velocity(omega, buoy) / group_velocity(omega, depth)))
    lesser, greater = sorted([buoy, depth])
    # The shoaling coefficient has a minimum, so two depths that differ much may have the same.
    feels_the_bed = lesser < GRAVITY / omega**2 * np.pi / 2 and greater > 1.5 * lesser
    is_limited = hm0 > _MOST_OF_THE_DEPTH * lesser and greater > 1.2 * lesser
    if abs(shoaling - 1) > _MOST_SHOALING or feels_the_bed or is_limited:
        add_warning(
            site,
            "site_depth_differs",
            f"The waves were measured in {buoy:g} m of water, and are used unchanged in {depth:g} "
            f"m. Shoaling alone would change the largest sea's height by {shoaling - 1:+.0%}, and "
            "refraction and breaking may change it more.",
        )
