"""A campaign's directions and wave systems, and its statistics beside the vendor's."""

from collections.abc import Mapping

import numpy as np
import xarray as xr

from crestline.core.cells import number
from crestline.plot import direction as plot
from crestline.plot.timeline import when
from crestline.records.common.flags import is_usable
from crestline.records.directional.vendor import QUANTITIES
from crestline.records.measured import highest_record
from crestline.records.sources.north import NORTH_WORDS
from crestline.report.answers import quantity_in
from crestline.report.section import Section, among

_SMALLEST_SHOWN = 0.1
"""Of the whole sea's Hm0, which is 1% of its variance."""


def show_direction(section: Section, results: Mapping[str, xr.Dataset], zone: str) -> None:
    records = results["records"]
    usable = is_usable(records)
    if "direction" not in records or not usable.any():
        if "hm0_sea" in records and (highest := highest_record(records)) is not None:
            _sea_and_swell(section, records.isel(time=highest))
        return
    section.part("Directions", *among(results, "records", "directional", "systems"))
    known = usable & np.isfinite(records["direction"].values)
    section.fact("Directions count from", NORTH_WORDS[records.attrs["north"]])
    section.fact("Usable records with a direction", f"{known.sum():,} of {usable.sum():,}")
    if not known.any():
        return
    if "a1" in results.get("spectra", ()):
        _highest_sea(section, results, zone)
    if known.sum() > 1:
        section.figure("direction", plot.direction_history(records, time_zone=zone))


def _highest_sea(section: Section, results: Mapping[str, xr.Dataset], zone: str) -> None:
    records = results["records"]
    position = plot.highest_with_direction(records)
    sea = records.isel(time=position)
    which = "highest sea" + " with a direction" * (position != highest_record(records))
    section.answer(
        f"Direction of the {which}",
        f"from {number(sea['direction'], '.0f')}°",
        f"at the peak; mean {number(sea['mean_direction'], '.0f')}°, spread "
        f"{number(sea['directional_spread'], '.0f')}°, from {NORTH_WORDS[records.attrs['north']]}",
        numbers=[
            quantity_in(sea, n) for n in ("direction", "mean_direction", "directional_spread")
        ],
        leads=False,
    )
    _sea_and_swell(section, sea)
    spectra = results.get("directional", results["spectra"])
    section.cite("directional_moments", spectra.attrs.get("method", "mem2"))
    figure = plot.polar_spectrum(spectra.isel(time=[position]), time_zone=zone)
    section.figure("polar_spectrum", figure.led_by(f"The {which}."))
    if "systems" in results:
        section.cite("partitions")
        systems = results["systems"].isel(time=position)
        rows = [systems.sel(system=n) for n in systems["system"].values]
        section.table(
            f"The wave systems at {when(sea['time'], zone)} that have over 1% of the variance. "
            "systems.csv has those of every record.",
            ["System", "Hm0 (m)", "Tp (s)", "From (°)", "Spread (°)"],
            (
                [
                    {1: "wind sea", 0: "swell"}.get(
                        row["is_wind_sea"].item(), f"{row.system.item()}"
                    ),
                    *(number(row[name]) for name in ("hm0", "tp")),
                    *(number(row[name], ".0f") for name in ("direction", "directional_spread")),
                ]
                for row in rows
                if row["hm0"] > _SMALLEST_SHOWN * sea["hm0"]
            ),
            name="highest_systems",
        )


def _sea_and_swell(section: Section, sea: xr.Dataset) -> None:
    by_wind = "wind_speed" in sea and (sea["wind_speed"] + sea["wind_direction"]).notnull()
    section.fact(
        "Its wind sea and swell" if "direction" in sea else "Wind sea and swell of the highest sea",
        f"Hm0 {number(sea['hm0_sea'])} m and {number(sea['hm0_swell'])} m, "
        + ("by the wind" if by_wind else "split by frequency only"),
    )


def show_vendor(section: Section, comparison: xr.Dataset) -> None:
    section.part("Beside the vendor", comparison)
    pairs = [
        comparison.isel(source=source, quantity=quantity)
        for source, quantity in np.argwhere(comparison["count"].values)
    ]
    if not pairs:
        section.fact("Records compared", "none")
        return

    def cells(pair: xr.Dataset) -> list[str]:
        label, unit = QUANTITIES[pair["quantity"].item()]
        style = ".1f" if unit == "°" else ".3f" if unit == "m" else ".2f"
        share = np.nan if unit == "°" else 100 * pair["bias"] / pair["vendor_mean"]
        return [
            pair["source"].item(),
            f"{label} ({unit})",
            f"{pair['count'].item():,}",
            number(pair["bias"], f"+{style}"),
            number(share, "+.1f"),
            number(pair["scatter"], style),
        ]

    section.table(
        "Our statistics less the vendor's own. The bias is the mean difference, and the scatter "
        "its standard deviation. Peak values are compared at the vendor's peak frequency, if it "
        "gives that. The notes give the known reasons for a difference, and vendor.csv each row.",
        ["Source", "Statistic", "Records", "Bias", "Bias (%)", "Scatter"],
        map(cells, pairs),
        name="vendor_summary",
        about=pairs,
    )
    section.figure("vendor", plot.beside_vendor(comparison))
