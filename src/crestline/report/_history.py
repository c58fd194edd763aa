"""Figures of what a campaign recorded: its heights, its spectra, and its most extreme waves."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from crestline.extremes._validation import hs_definition_of
from crestline.records._blocks import record_block
from crestline.records._crossings import find_crossings
from crestline.records._flags import FAILED, SUSPECT, failures, is_usable
from crestline.records._ratios import HS_NAMES
from crestline.records._settings import Crossing, Surface
from crestline.records._summary import iso_times
from crestline.records._surface import surface_of
from crestline.report._section import GREY, Section

_SPECTRA_PER_READ = 8192
_EXTREMES_SHOWN = 12
_PERIODS_SHOWN = 6


def history(section: Section, records: xr.Dataset) -> None:
    caption = (
        "Heights and periods of the usable records. "
        "Ticks along the foot mark rejected records, whose values are left out."
    )
    usable, time = is_usable(records), records.time.values
    hs, period = hs_definition_of(records), "tm02" if "tm02" in records else "tz"
    size = 4 if time.size < 500 else 1.2
    with section.figure("history", caption, height=4.4) as figure:
        heights, periods = figure.subplots(2, sharex=True, height_ratios=[3, 2])
        for axes, name, label, style in (
            (heights, "hmax", "Hmax", "^C1"),
            (heights, hs, HS_NAMES[hs], "oC0"),
            (periods, "tp", "Tp", "^C2"),
            (periods, period, period.title(), "oC3"),
        ):
            if name in records:
                axes.plot(time[usable], records[name][usable], style, ms=size, mew=0, label=label)
        if not usable.all():
            foot, where = np.full((~usable).sum(), 0.03), heights.get_xaxis_transform()
            heights.plot(time[~usable], foot, "|k", ms=3 * size, transform=where, label="rejected")
        if time.size == 1:
            periods.set_xlim(time[0] - np.timedelta64(1, "h"), time[0] + np.timedelta64(1, "h"))
        for axes, label in ((heights, "Height (m)"), (periods, "Period (s)")):
            axes.set(ylabel=label, ylim=(0, 1.08 * axes.get_ylim()[1]))
            axes.legend(loc="upper left", bbox_to_anchor=(1, 1), markerscale=4 / size)
        periods.set_xlabel("Time (UTC)")


def spectra(section: Section, records: xr.Dataset, stored: xr.Dataset, highest: int) -> None:
    usable = is_usable(records)
    total = count = np.zeros(stored.sizes["freq"])
    for begin in range(0, usable.size, _SPECTRA_PER_READ):
        part = slice(begin, begin + _SPECTRA_PER_READ)
        density = stored["efth"][part].values[usable[part]]
        total, count = total + np.nansum(density, axis=0), count + np.isfinite(density).sum(axis=0)

    caption = (
        "The spectrum of the highest sea, and the mean of all usable records, over the band. "
        "Energy that is still high at either end means that the band cuts off waves."
    )
    with section.figure("spectra", caption, height=3) as figure:
        left, right = figure.subplots(1, 2)
        left.plot(stored["freq"], stored["efth"][highest])
        right.plot(stored["freq"], total / np.where(count, count, np.nan))
        left.set_title(f"Highest sea, {iso_times(records.time[highest])[0]}")
        right.set_title("Mean")
        for axes in (left, right):
            axes.set(xlabel="Frequency (Hz)", ylabel="Density (m²/Hz)", ylim=(0, None))


def extreme_waves(
    section: Section, records: xr.Dataset, shards: Sequence[xr.Dataset], surface: Surface
) -> None:
    """The largest usable wave, and those that are highest for their sea, kept or rejected."""
    height = np.nan_to_num(np.fmax(records["hmax"].values, records["hmax_down"].values))
    relative = height / np.maximum(4 * np.nan_to_num(records["elevation_std"].values), 1e-12)
    extreme = np.flatnonzero(records["qc_extreme_wave"].values >= SUSPECT)
    usable_hmax = np.where(records["qc_flag"] <= SUSPECT, records["hmax"].fillna(0), 0)
    largest = [int(usable_hmax.argmax())] if usable_hmax.any() else []
    chosen = list(dict.fromkeys([*largest, *extreme[np.argsort(-relative[extreme])]]))
    shown = chosen[: _EXTREMES_SHOWN // 2 if section.simulated else _EXTREMES_SHOWN]
    if not shown:
        return

    caption = (
        f"{'The largest usable wave first; then the' if largest else 'The'} records with a wave "
        f"that is extreme for its sea, kept or rejected ({extreme.size} in all, marked by "
        "qc_extreme_wave). Dots are the samples; a real wave rises and falls over several of them."
    )
    columns = min(len(shown), 3)
    rows = -(-len(shown) // columns)
    ends = np.cumsum([shard.sizes["time"] for shard in shards])
    with section.figure("extreme_waves", caption, height=0.9 + 1.8 * rows) as figure:
        for place, position in enumerate(shown, 1):
            number = int(np.searchsorted(ends, position, side="right"))
            row = position - ends[number] + shards[number].sizes["time"]
            axes = figure.add_subplot(rows, columns, place)
            _extreme_wave(
                axes,
                records.isel(time=[position]),
                shards[number],
                row,
                surface,
                position in largest,
            )
        figure.supxlabel("Time in the record (s)", size="medium")
        figure.supylabel("Elevation (m)", size="medium")


def _extreme_wave(
    axes: Axes, record: xr.Dataset, shard: xr.Dataset, row: int, surface: Surface, is_largest: bool
) -> None:
    block = record_block(shard, row)
    series = surface_of(block, surface)
    elevation = np.where(block.valid, series, np.nan)[0, : block.length[0]]
    time = record["first_sample_offset"].item() + block.time_step * np.arange(elevation.size)
    up = find_crossings(series, block.valid, block.time_step, Crossing())["up"]
    middle = time[np.nanargmax(np.abs(elevation))]
    if is_largest:
        middle = time[0] + (up.start + up.period / 2)[up.height.argmax()]
    near = ~(np.abs(time - middle) > _PERIODS_SHOWN / 2 * record["tz"].item())
    causes = list(failures(record, FAILED))
    axes.axhline(0, color=GREY, lw=0.6)
    axes.plot(time[near], elevation[near], ".-", color="C1" if causes else "C0", lw=0.8, ms=2.5)
    verdict = f"rejected: {causes[0]}" if causes else "kept"
    axes.set_title(f"{iso_times(record.time)[0][:16]}\n{verdict}", size=8)
    axes.tick_params(labelsize=8)
