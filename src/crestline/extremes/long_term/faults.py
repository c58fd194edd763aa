"""Signs that an archive's highest storms are not what the sea did, or not of one kind.

benchmarks/storm_warnings.py measures how often each is found, rightly and wrongly.
"""

from itertools import product

import numpy as np
import xarray as xr
from scipy.special import bdtrc, chdtrc, comb, fdtr, fdtrc

from crestline.core.arrays import Floats
from crestline.core.messages import add_warning
from crestline.extremes.long_term.ensemble import TailEnsemble
from crestline.extremes.long_term.series import Exceedances, Series
from crestline.extremes.long_term.storms import FEWEST_STORMS, YEAR, threshold_at
from crestline.records.summary import iso_times

FAULTS = (
    *("gaps_in_storms", "ceiling", "lone_peak", "sudden_peak", "one_storm_governs"),
    *("two_populations", "exposure_doubted", "thin_months"),
)
"""The warnings that are of the storms themselves, and so concern any fit to them."""

_QUANTILES = (0.99, 0.95, 0.8)
_TOP_COUNTS = (5, 10, 20, 40)
_FEW_TOP_COUNTS = (3, 4, 7)
_NEAR_PEAK, _TIMES_THE_CHANCE = (0.85, 0.95), 3
# Gaps of at least so many seconds, and the share of the storms that they must cut. A short gap
# hides little, unless it is the rule.
_GAPS = ((6 * 3600, 0.25), (2 * 3600, 0.5), (1, 0.5))
_MOST_BOUNDED = -0.4
# Widths of a top band, over the highest Hs, and the most that it should hold of three such bands.
_BANDS, _IN_TOP_BAND, _FEWEST_PILED = (0.02, 0.03, 0.04, 0.06, 0.08, 0.12), 0.25, 5
_LONE_PEAK = 1.6
_SUDDEN_SHARE, _SUDDEN_SECONDS = 0.5, 8 * 3600
_JUMP, _JUMP_SECONDS, _EPISODE_SECONDS = 1.7, 3 * 3600, 24 * 3600
_SPIKE, _SPIKE_SECONDS = 1.35, 1.5 * 3600
_MOVED, _STANDS_OUT, _WIDE_STEP = 1.05, 1.4, 4
_THIN_MONTH = 0.5
_SPELL_SECONDS, _FILTERED_SHARE = (6 * 3600, 21 * 86400), 0.2
_FILTERED_SHARE_IF_CUT = 0.02
_EXCLUDE = "If it is a fault, list it under `exclude`."


def warn_of_faults(result: xr.Dataset, chosen: Exceedances, period: float) -> None:
    """`period` is the return period by which one storm's influence is judged."""
    usual = _usual_storms(chosen)
    if usual.peaks.size < FEWEST_STORMS:
        return
    _of_gaps(result, usual)
    _of_ceiling(result, usual)
    _of_sudden_peaks(result, usual)
    _of_one_storm(result, chosen, np.array([period]))
    # A higher threshold is the cure for two populations.
    _of_populations(result, max(usual, chosen, key=lambda storms: storms.threshold))


def _usual_storms(chosen: Exceedances) -> Exceedances:
    """Those to judge the archive by. Too high a threshold hides faults, and too low feigns them."""
    for quantile in _QUANTILES:
        usual = Exceedances(chosen.series, threshold_at(chosen.series.seas.hs, quantile))
        if usual.peaks.size >= FEWEST_STORMS:
            return usual
    return chosen


def warn_of_coverage(result: xr.Dataset, series: Series) -> None:
    """Of records that do not stand for the whole time: in some months, or after a filter."""
    by_month = np.bincount(series.records.time.dt.month.values - 1, series.interval, minlength=12)
    thin = np.flatnonzero(by_month < _THIN_MONTH * by_month.mean()) + 1
    # A filter, too, leaves some months thin. The user has then said how long the sea was watched.
    if thin.size and series.settings.exposure_years is None:
        add_warning(
            result,
            "thin_months",
            f"Months {', '.join(map(str, thin))} have under half their share of the data. If they "
            "are the stormy ones, the return values are too low; if the calm ones, too high.",
        )
    lost = np.diff(series.seconds) - series.interval[:-1]
    if series.settings.exposure_years is None and _looks_filtered(series, lost):
        add_warning(
            result,
            "exposure_doubted",
            f"The records cover {series.years:.1f} of the {np.ptp(series.seconds) / YEAR:.1f} "
            "years that they span, in many short pieces. If rows were filtered out, as by "
            "direction, the return values are too high: set `storms.exposure_years` to the time "
            "for which the sea was observed.",
        )


def _looks_filtered(series: Series, lost: Floats) -> bool:
    """Outages are few and long, or a record or two. A filter cuts out spells of weather."""
    spells = lost[(lost >= _SPELL_SECONDS[0]) & (lost <= _SPELL_SECONDS[1])].sum()
    share = spells / (spells + series.interval.sum())
    return bool(share > (_FILTERED_SHARE_IF_CUT if _is_cut(series) else _FILTERED_SHARE))


def _is_cut(series: Series) -> bool:
    """Whether the directions stop short at an empty arc. The sea's own thin out towards one."""
    if "direction" not in series.records:
        return False
    direction = series.records["direction"].values
    direction = np.sort(direction[np.isfinite(direction)] % 360)
    # Compass points always stop short.
    if np.unique(direction).size <= 36:
        return False
    arcs = np.diff(direction, append=direction[0] + 360)
    along = (direction - direction[(arcs.argmax() + 1) % arcs.size]) % 360
    at_an_end = max((along < 5).mean(), (along > along.max() - 5).mean())
    return bool(arcs.max() > 15 and at_an_end > 0.005)


def _of_gaps(result: xr.Dataset, chosen: Exceedances) -> None:
    """Do gaps begin near the peaks of the highest storms more often than at other times?"""
    series, storms, hs = chosen.series, chosen.storms, chosen.series.seas.hs
    lost = np.append(np.diff(series.seconds), 0) - series.interval
    order = np.argsort(-chosen.peaks)[: max(_TOP_COUNTS)]
    for share, (shortest, fewest) in product(_NEAR_PEAK, _GAPS):
        begins = lost >= shortest
        near = [
            begin + np.flatnonzero(hs[begin:end] >= share * hs[peak])
            for begin, peak, end in np.c_[storms.begin, storms.peak, storms.end][order]
        ]
        cut = np.array([begins[rows].any() for rows in near])
        chance = 1 - (1 - begins.mean()) ** np.array([rows.size for rows in near])
        for top in (top for top in reversed(_TOP_COUNTS) if top <= order.size):
            count, usual = int(cut[:top].sum()), chance[:top].mean()
            is_many = count >= max(3, fewest * top, _TIMES_THE_CHANCE * usual * top)
            if is_many and bdtrc(count - 1, top, usual) < 2e-4:
                add_warning(
                    result,
                    "gaps_in_storms",
                    f"Gaps tend to begin in high seas: one begins near the peak of {count} of the "
                    f"{top} highest storms, where chance would give {usual * top:.1f}. Their true "
                    "peaks were probably lost, so all return values may be far too low.",
                )
                return


def _of_ceiling(result: xr.Dataset, chosen: Exceedances) -> None:
    """Are the highest peaks closer together than even a sharply bounded tail would put them?"""
    peaks = np.sort(chosen.peaks)[::-1]
    levels, counts = np.unique(chosen.series.seas.hs, return_counts=True)
    resolution = np.diff(levels[-200:]).min(initial=np.inf) if levels.size > 1 else 0
    # Clipping gives many records of exactly the highest value, and few of the next.
    tied = int((peaks == peaks[0]).sum())
    piled = tied if tied > 1 and counts[-1] >= 4 + 3 * counts[-6:-1].sum() / 5 else 0
    spacings = _spacings(peaks, _MOST_BOUNDED)
    for top in (top for top in _TOP_COUNTS if 2 * top < peaks.size and not piled):
        upper, lower = spacings[:top].mean(), spacings[top : 4 * top]
        # Peaks that are printed alike may truly be a step apart.
        upper += resolution * top**-_MOST_BOUNDED / top
        if lower.any() and fdtr(2 * top, 2 * lower.size, upper / lower.mean()) < 1e-3:
            piled = top
    if piled := piled or _storms_in_a_pile(chosen.series.seas.hs, peaks):
        add_warning(
            result,
            "ceiling",
            f"The highest values pile up at a ceiling: {piled} storms peak within "
            f"{peaks[0] - peaks[piled - 1]:.2g} m of {peaks[0]:.3g} m. Unless the depth limits the "
            "waves there, the sensor saturated or the values were clipped, and all return values "
            "may be far too low.",
        )


def _storms_in_a_pile(hs: Floats, peaks: Floats) -> int:
    """The storms in a top band of Hs that holds more records than those below it. Else zero.

    Noise spreads a saturated sensor's peaks, but each storm still spends hours at the ceiling.
    """
    for band in peaks[0] * np.array(_BANDS):
        storms, top, three = (
            int((x >= peaks[0] - bands * band).sum()) for x, bands in ((peaks, 1), (hs, 1), (hs, 3))
        )
        if storms >= _FEWEST_PILED and bdtrc(top - 1, three, _IN_TOP_BAND) < 1e-2:
            return storms
    return 0


def _of_sudden_peaks(result: xr.Dataset, chosen: Exceedances) -> None:
    seconds, hs = chosen.series.seconds, chosen.series.seas.hs
    for peak in chosen.storms.peak[np.argsort(-chosen.peaks)[:5]]:
        storm = f"One of the five highest storms, {hs[peak]:.3g} m at {_when(chosen, peak)},"
        beside = [i for i in (peak - 1, peak + 1) if 0 <= i < hs.size]
        first, last = np.searchsorted(seconds, seconds[peak] + _EPISODE_SECONDS * np.array([-1, 1]))
        if hs[peak] > _LONE_PEAK * hs[beside].max():
            text = f"{storm} is a single record far above both its neighbours. {_EXCLUDE}"
            add_warning(result, "lone_peak", text)
        elif _is_sudden(seconds[first:last] - seconds[peak], hs[first:last] / hs[peak]):
            text = f"{storm} rises and falls faster than a sea can. {_EXCLUDE}"
            add_warning(result, "sudden_peak", text)


def _is_sudden(seconds: Floats, share: Floats) -> bool:
    """Of a storm about its peak: is it high only briefly, or does it both jump up and jump down?"""
    low = seconds[share < _SUDDEN_SHARE]
    width = low[low > 0].min(initial=np.inf) - low[low < 0].max(initial=-np.inf)
    before, after = share[:-1], share[1:]
    quick = (np.diff(seconds) <= _JUMP_SECONDS) & (np.maximum(before, after) > 0.7)
    rises = quick & (seconds[1:] <= 0) & (after > _JUMP * before)
    falls = quick & (seconds[1:] > 0) & (before > _JUMP * after)
    beside = share[(seconds != 0) & (np.abs(seconds) <= _SPIKE_SECONDS)]
    is_spike = beside.size > 1 and _SPIKE * beside.max() < 1
    return bool(is_spike or width <= _SUDDEN_SECONDS or (rises.any() and falls.any()))


def _of_one_storm(result: xr.Dataset, chosen: Exceedances, period: Floats) -> None:
    peaks, settings = np.sort(chosen.peaks), chosen.series.settings
    if peaks.size <= FEWEST_STORMS or peaks[-1] < _STANDS_OUT * peaks[-2]:
        return
    # In a heavy tail the largest storm always counts for much, so it must also be unexpected.
    first, *others = _spacings(peaks[::-1], 0)[:16]
    if first < _WIDE_STEP * np.mean(others):
        return
    rest = TailEnsemble.fit(
        peaks[:-1], chosen.threshold, chosen.series.years, settings.draws, settings.seed
    )
    without, whole = (np.median(x.return_values(period)) for x in (rest, chosen.ensemble("hs")))
    if whole > _MOVED * without:
        when = _when(chosen, chosen.storms.peak[chosen.peaks.argmax()])
        add_warning(
            result,
            "one_storm_governs",
            f"One storm, {peaks[-1]:.3g} m at {when}, moves the {period[0]:.3g}-year Hs from "
            f"{without:.3g} to {whole:.3g} m. The next highest is {peaks[-2]:.3g} m. Check it "
            f"against the weather of that day, and keep it if it is real. {_EXCLUDE}",
        )


def _of_populations(result: xr.Dataset, chosen: Exceedances) -> None:
    if chosen.peaks.size < FEWEST_STORMS:
        return
    order = np.argsort(-chosen.peaks)
    at_peaks, spacings = chosen.storms.peak[order], _spacings(chosen.peaks[order], 0)
    # One outlier is no population.
    spacings[0] = min(spacings[0], spacings[1:5].max())
    season = chosen.series.seconds[at_peaks] / YEAR
    angles = {"come in another season": 2 * np.pi * season}
    if "direction" in chosen.series.records:
        direction = chosen.series.records["direction"].values[at_peaks]
        angles["come from another direction"] = np.radians(direction)
    for top in (top for top in (*_TOP_COUNTS, *_FEW_TOP_COUNTS) if 3 * top <= order.size):
        ratio, signs = spacings[:top].mean() / max(spacings[top:].mean(), 1e-12), []
        if top in _TOP_COUNTS:
            signs = [words for words, angle in angles.items() if _differ(angle[:top], angle[top:])]
            if ratio > 2 and fdtrc(2 * top, 2 * (spacings.size - top), ratio) < 1e-3:
                signs.insert(0, f"spread {ratio:.1f} times as widely in height")
        if not signs and top < max(_TOP_COUNTS) and ratio > 1.5 and _share_a_season(season, top):
            signs = ["crowd into one season", f"spread {ratio:.1f} times as widely in height"]
        # A second kind of storm that is milder in its tail does no harm.
        if signs and ratio > 1:
            add_warning(
                result,
                "two_populations",
                f"The storms look like two populations, as where typhoons occur: beside the "
                f"others, the {top} highest {' and '.join(signs)}. One tail for both may be too "
                "low. Raise `storms.threshold` until only the severe kind is left, and compare.",
            )
            return


def _share_a_season(years: Floats, top: int) -> bool:
    """Whether some three months hold more of the first storms than chance would put there."""
    inside = (years - np.arange(24)[:, None] / 24) % 1 < 0.25
    every, counts = inside.sum(axis=1)[:, None], np.arange(top + 1)
    chances = comb(every, counts) * comb(years.size - every, top - counts) / comb(years.size, top)
    as_many = counts >= inside[:, :top].sum(axis=1)[:, None]
    return bool((chances * as_many).sum(axis=1).min() < 3e-3)


def _spacings(falling: Floats, shape: float) -> Floats:
    """The steps between peaks, scaled to be alike and exponential under this Pareto shape."""
    return -np.diff(falling) * np.arange(1, falling.size) ** (1 + shape)


def _differ(some: Floats, others: Floats) -> bool:
    """Whether two sets of angles have mean vectors that are far apart, and surely so."""
    a, b = (np.exp(1j * x[np.isfinite(x)]) for x in (some, others))
    if min(a.size, b.size) < 5:
        return False
    apart, both = abs(a.mean() - b.mean()), np.append(a, b)
    along = (both * np.conj(a.mean() - b.mean())).real / max(apart, 1e-12)
    return bool(
        apart > 0.7 and chdtrc(2, apart**2 / along.var() / (1 / a.size + 1 / b.size)) < 1e-3
    )


def _when(chosen: Exceedances, record: int) -> str:
    return iso_times(chosen.series.records.time[record])[0]
