"""What quality control found in a campaign: its flags, its data return and its extreme waves."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, zip_longest

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from crestline.core.arrays import Floats
from crestline.errors import SettingError
from crestline.extremes.comparison.validation import hs_definition_of
from crestline.plot.style import GREY, Plot, blank, panels, plotted
from crestline.plot.timeline import Timeline, when, zone_for
from crestline.records.analysis.crossings import find_crossings
from crestline.records.analysis.surface import surface_of
from crestline.records.common.blocks import Block, record_block
from crestline.records.common.flags import FAILED, MISSING, SUSPECT, is_usable
from crestline.records.common.schedule import monthly_data_return
from crestline.records.common.settings import Crossing, QualityLimits, Surface

MOST_DRAWN = 12
_PERIODS_EACH_SIDE = 3
_STATES = {"passed": "#e4e8eb", "suspect, and used": "#56B4E9", "rejected": "#D55E00"}


def _tests_of(records: xr.Dataset) -> dict[str, np.ndarray]:
    """Each test's flags, by its description."""
    names = [name for name in map(str, records) if name.startswith("qc_") and name != "qc_flag"]
    empty = np.where(records["qc_flag"].values == MISSING, np.int8(FAILED), np.int8(0))
    return {str(records[name].long_name): records[name].values for name in names} | {
        "no data": empty
    }


def tripped_tests(records: xr.Dataset) -> dict[str, list[int]]:
    """How many records each test rejected and found suspect, the most first, if it caught any."""
    counts = {
        test: [int((flags == flag).sum()) for flag in (FAILED, SUSPECT)]
        for test, flags in _tests_of(records).items()
    }
    return {x: counts[x] for x in sorted(counts, key=counts.__getitem__)[::-1] if any(counts[x])}


def outcomes(records: xr.Dataset) -> list[str]:
    """For each record, that it is kept, or the tests that rejected it."""
    tests = _tests_of(records)
    del tests["no data"]
    causes = ([x for x in tests if tests[x][i] == FAILED] for i in range(records.sizes["time"]))
    return [
        "kept" if kept else f"rejected: {', '.join(failed) or 'no data'}"
        for kept, failed in zip(is_usable(records), causes, strict=True)
    ]


@plotted
def quality_flags(records: xr.Dataset, *, time_zone: str = "UTC") -> Plot:
    """Draw when records were rejected, and by which test.

    Parameters
    ----------
    records
        A campaign's `records.nc`, or the records that `analyse` returns.
    time_zone
        The zone of the times that are shown, as in `Asia/Shanghai` or `+08:00`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        records = crestline.open_result("results/campaigns/buoy/records.nc")
        figure = crestline.plot.quality_flags(records)
    """
    timeline, flags, tests = Timeline.of(records), _tests_of(records), list(tripped_tests(records))
    caption = "Above: the share of the records that is rejected. Below: the tests that caught them."
    if timeline.is_binned:
        caption += f" A column is {timeline.width_words}, and shows its worst record."
    caption += " White is time with no record."
    count = timeline.reduce(np.add, np.ones(timeline.column.size, dtype=np.int32))
    share = 100 * timeline.reduce(np.add, (~is_usable(records)).astype(np.int32)) / count
    worst = [
        timeline.reduce(np.maximum, (flags[test] == SUSPECT) + np.int8(2) * (flags[test] == FAILED))
        for test in tests
    ]
    rows = 0.22 * len(tests) + 0.1
    figure = blank(caption, 1.9 + rows)
    above, below = figure.subplots(2, sharex=True, height_ratios=[0.9, rows])
    heights = np.nan_to_num(share).repeat(2)
    above.fill_between(timeline.sides, heights, color="C1", lw=0)
    above.set(ylabel="Rejected (%)", ylim=(0, min(max(1.1 * heights.max(), 1), 100)))
    below.grid(False)
    colours, rims = ListedColormap(list(_STATES.values())), np.arange(len(tests) + 1) - 0.5
    below.pcolormesh(timeline.edges, rims, worst, cmap=colours, vmin=0, vmax=2, rasterized=True)
    below.hlines(rims, *timeline.edges[[0, -1]], color="white", lw=2)
    below.set_yticks(range(len(tests)), tests)
    below.invert_yaxis()
    timeline.label(below, zone_for(records, time_zone))
    keys = [Patch(color=colour, label=words) for words, colour in _STATES.items()]
    figure.legend(handles=keys, loc="outside lower center", ncols=3)
    return figure


@plotted
def data_return(records: xr.Dataset) -> Plot:
    """Draw the share of each month (%) that has usable records.

    Parameters
    ----------
    records
        A campaign's `records.nc`, or the records that `analyse` returns.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        records = crestline.open_result("results/campaigns/buoy/records.nc")
        figure = crestline.plot.data_return(records)
    """
    caption = (
        "The share of each month that has usable records. If the stormy months lack more than the "
        "calm ones, the extremes are biased low."
    )
    months = monthly_data_return(records)
    starts = months.index.to_numpy().astype("M8[M]")
    edges = np.append(starts, starts[-1] + 1).astype("M8[s]")
    share = (100 * months["usable"] / months["spanned"]).to_numpy().repeat(2)
    figure, axes = panels(caption, height=2.4)
    axes.fill_between(edges.repeat(2)[1:-1], share, color="C0", lw=0, label="usable")
    axes.fill_between(
        edges.repeat(2)[1:-1], share, 100, color="C1", lw=0, label="missing or rejected"
    )
    axes.set(xlabel="Time (UTC)", ylabel="Data return (%)", xlim=edges[[0, -1]], ylim=(0, 100))
    return figure.legend_below(2)


def wave_and_sea(records: xr.Dataset) -> tuple[Floats, Floats]:
    """Each record's highest wave, up- or down-crossing, and its 4σ, or else its Hs."""
    height = np.fmax(records["hmax"].values, records.get("hmax_down", records["hmax"]).values)
    if "elevation_std" in records:
        return height, 4 * records["elevation_std"].values
    return height, records[hs_definition_of(records)].values


def most_extreme(records: xr.Dataset) -> list[int]:
    """Kept and rejected take turns, so that many spikes cannot hide a wave that is in use."""
    height, hs = wave_and_sea(records)
    usable, ratio, height = (
        is_usable(records),
        height / np.where(hs > 0, hs, np.nan),
        np.nan_to_num(height),
    )
    in_use = np.where(usable, np.nan_to_num(records["hmax"].values), 0)
    largest = [int(in_use.argmax())] if in_use.any() else []
    if height.any() and not usable[height.argmax()]:
        largest.append(int(height.argmax()))
    flagged = np.flatnonzero(np.isin(records["qc_extreme_wave"].values, [SUSPECT, FAILED]))
    flagged = flagged[np.argsort(-ratio[flagged], kind="stable")]
    turns = zip_longest(flagged[usable[flagged]].tolist(), flagged[~usable[flagged]].tolist())
    return [i for i in dict.fromkeys(chain(largest, *turns)) if i is not None]


@plotted
def extreme_waves(
    records: xr.Dataset,
    samples: xr.Dataset | Iterable[xr.Dataset],
    *,
    surface: Surface = Surface(),
    time_zone: str = "UTC",
) -> Plot:
    """Draw the samples (m) around the largest wave, and around waves flagged as extreme.

    It draws at most 12, one for each record. Kept and rejected waves take turns.

    Parameters
    ----------
    records
        A campaign's `records.nc`, or the records that `analyse` returns.
    samples
        The `samples.nc` of each of the campaign's shards, in order of time.
    surface
        How the surface was filtered, as in the campaign's keys.
    time_zone
        The zone of the times that are shown, as in `Asia/Shanghai` or `+08:00`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        records = crestline.open_result("results/campaigns/buoy/records.nc")
        samples = crestline.open_result("results/campaigns/buoy/shards/2000/samples.nc")
        figure = crestline.plot.extreme_waves(records, samples)
    """
    caption = (
        "The most extreme waves, shaded, as they were recorded: blue if kept, orange if rejected. "
        "Dots are the samples; a real wave rises and falls over several of them."
    )
    if not (chosen := most_extreme(records)):
        raise SettingError("records", "have no wave to draw")
    if (positions := chosen[:MOST_DRAWN]) != chosen:
        caption += f" Only {len(positions)} of {len(chosen):,} are drawn."
    shards = [samples] if isinstance(samples, xr.Dataset) else samples
    listed = records_at(records, positions, "first_sample_offset")
    verdicts, columns = outcomes(listed), 2 if len(positions) == 4 else min(len(positions), 3)
    rows = -(-len(positions) // columns)
    figure = blank(caption, 0.8 + 1.7 * rows)
    for place, block in _blocks(shards, positions):
        axes, record = figure.add_subplot(rows, columns, place + 1), listed.isel(time=place)
        colour = "C0" if verdicts[place] == "kept" else "C1"
        _wave(axes, block, surface, float(record["first_sample_offset"]), colour, not place)
        first, *others = verdicts[place].split(", ")
        start = when(record.time, zone_for(records, time_zone))
        axes.set_title(f"{start}\n{first}{', …' if others else ''}", size=8, y=1)
    figure.supxlabel("Time in the record (s)", size="medium")
    figure.supylabel("Elevation (m)", size="medium")
    return figure


def records_at(records: xr.Dataset, positions: Sequence[int], *wanted: str) -> xr.Dataset:
    """Some records' flags, and those of the wanted variables that they have."""
    # NetCDF reads scattered rows one at a time, so take whole columns, and pick from those.
    names = [name for name in map(str, records) if name.startswith("qc_") or name in wanted]
    return xr.Dataset({name: records[name].compute()[list(positions)] for name in names})


def _blocks(shards: Iterable[xr.Dataset], positions: Sequence[int]) -> Iterator[tuple[int, Block]]:
    """Each record's samples, with its place among `positions`."""
    first = 0
    for shard in shards:
        for place, position in enumerate(positions):
            if 0 <= position - first < shard.sizes["time"]:
                yield place, record_block(shard, position - first)
        if (first := first + shard.sizes["time"]) > max(positions):
            return
    raise SettingError("samples", "end before the records do; give every shard's, in time order")


def _wave(
    axes: Axes, block: Block, surface: Surface, offset: float, colour: str, is_largest: bool
) -> None:
    series = surface_of(block, surface)
    elevation = np.where(block.valid, series, np.nan)[0, : block.length[0]]
    time = block.time_step * np.arange(elevation.size)
    ways = find_crossings(series, block.valid, block.time_step, Crossing())
    waves = max(ways.values(), key=lambda way: way.height.max(initial=0))
    if is_largest and colour == "C0":
        waves = ways["up"]  # As in the campaign's Hmax.
    highest = waves.height.argmax()
    start, end = waves.start[highest], waves.start[highest] + waves.period[highest]
    crest = int(np.nanargmax(elevation))
    crest_is_worse = (
        elevation[crest] / QualityLimits.rogue_crest
        > waves.height[highest] / QualityLimits.rogue_height
    )
    if crest_is_worse and not is_largest and not start <= time[crest] <= end:
        start, end = time[crest] + np.array([-0.5, 0.5]) * waves.period.mean()
    reach = _PERIODS_EACH_SIDE * max(waves.period.mean(), (end - start) / 2)
    near = np.abs(time - (start + end) / 2) <= reach
    axes.axvspan(offset + start, offset + end, color="0.93", lw=0, zorder=0)
    axes.axhline(0, color=GREY, lw=0.6)
    axes.plot(offset + time[near], elevation[near], ".-", color=colour, lw=0.8, ms=2.5)
    axes.locator_params(nbins=4)
    axes.tick_params(labelsize=8)
    axes.grid(False)
