"""The formulas and models of single and largest waves, against a campaign's records."""

from collections.abc import Mapping, Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm

from crestline.core.arrays import Floats, Ints
from crestline.extremes.comparison.contest import LABELS as MODEL_LABELS
from crestline.extremes.comparison.validation import (
    LABELS,
    binned_means,
    by_wave_count,
    scored_records,
)
from crestline.extremes.formulas import WEN_INVERSE_QP, hmax_ratio, wen
from crestline.extremes.heights import rayleigh_density, rayleigh_exceedance, relative_heights
from crestline.extremes.settings import HmaxFit
from crestline.plot.style import GREY, MOST_DOTS, Plot, panels, plotted
from crestline.records.common.flags import is_usable
from crestline.records.common.ratios import HS_NAMES
from crestline.records.measured import choose_record

_FEWEST_IN_BIN = 5
_RUNS_POOLED, _RUN_LENGTH = 20, 100
_STEP, _STEPS = 0.025, 800
_PAPERS_FOUR = ("longuet_higgins_mode", "ochi", "forristall_mode", "wen")
_MARKERS = "osv^D<>"


def pooled_exceedances(waves: xr.Dataset) -> tuple[Ints, int]:
    """How many waves have H/H̄ of at least 0, 1, 2… steps, and how many records they are from.

    A long campaign gives a fixed number of runs of usable records, spread evenly through it.
    """
    usable, count = is_usable(waves), waves["n_waves"].values
    ends, positions = np.concatenate([[0], count.cumsum(dtype=np.int64)]), np.flatnonzero(usable)
    runs = np.array_split(positions, max(min(_RUNS_POOLED, positions.size // _RUN_LENGTH), 1))
    tally, records = np.zeros(_STEPS, dtype=np.int64), 0
    for run in runs:
        first, last = run[0], min(run[-1] + 1, run[0] + 2 * _RUN_LENGTH)
        height = waves.variables["up_height"][ends[first] : ends[last]].values
        record = np.repeat(np.arange(last - first), count[first:last])
        relative = height * count[first:last][record] / np.bincount(record, height)[record]
        steps = np.minimum(relative[usable[first:last][record]] / _STEP, _STEPS - 1)
        tally += np.bincount(steps.astype(int), minlength=_STEPS)
        records += int(usable[first:last].sum())
    return tally[::-1].cumsum()[::-1], records


@plotted
def wave_heights(records: xr.Dataset, waves: xr.Dataset) -> Plot:
    """Draw the distribution of single wave heights, beside Rayleigh's.

    Parameters
    ----------
    records
        A campaign's `records.nc`, or the records that `analyse` returns.
    waves
        The campaign's `waves.nc`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        records = crestline.open_result("results/campaigns/buoy/records.nc")
        waves = crestline.open_result("results/campaigns/buoy/waves.nc")
        figure = crestline.plot.wave_heights(records, waves)
    """
    highest, (above, pooled) = choose_record(records, None), pooled_exceedances(waves)
    which = "the usable records"
    if pooled < is_usable(waves).sum():
        which = f"{pooled:,} usable records, spread through the campaign"
    caption = (
        "Up-crossing heights over their record's mean, beside Rayleigh's distribution. "
        f"Left: the highest record. Right: {above[0]:,} waves from {which}; "
        "where they fall below the line, Rayleigh overstates the big waves."
    )
    seen, one = _STEP * np.flatnonzero(above), relative_heights(waves, highest)
    x = np.linspace(0, max(3.2, 1.03 * seen.max(initial=0)), 200)
    figure, (left, right) = panels(caption, 1, 2, height=3)
    bins = np.arange(0, x[-1] + 0.2, 0.2)
    left.hist(one, bins, density=True, color="C5", ec="white", label=f"{one.size} waves")
    left.plot(x, rayleigh_density(x), "k", label="Rayleigh")
    right.semilogy(seen, above[above > 0] / above[0], ".", ms=3, label="records")
    right.semilogy(x, rayleigh_exceedance(x), "k", label="Rayleigh")
    right.set_ylim(0.2 / max(above[0], 1), 1.5)
    for axes, label in ((left, "Probability density"), (right, "Share of waves above")):
        axes.set(xlabel="H / mean H", ylabel=label, xlim=(0, x[-1]))
        axes.legend(loc="upper right")
    return figure


@plotted
def heights_and_periods(distributions: xr.Dataset) -> Plot:
    """Draw the distributions of single waves' heights and periods, and their joint density.

    Parameters
    ----------
    distributions
        The `distributions.nc` of a campaign that has single waves.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        distributions = crestline.open_result("results/campaigns/buoy/distributions.nc")
        figure = crestline.plot.heights_and_periods(distributions)
    """
    caption = (
        "The distributions of height and period over their record's means, and their joint "
        "density, for up- and down-crossing waves. In a clean record, the highest waves have "
        "periods near the mean or a little above it."
    )
    height, period = (distributions[f"relative_{name}"].values for name in ("height", "period"))
    figure, ((of_height, of_period), joints) = panels(caption, 2, 2, height=4.8)
    for way, style, axes in zip(("up", "down"), ("-", "--"), joints, strict=True):
        one = distributions.sel(crossing=way)
        of_height.plot(height, one["height_density"], style, label=f"{way}-crossing")
        of_period.plot(period, one["period_density"], style, label=f"{way}-crossing")
        density = one["joint_density"].where(one["joint_density"] > 0)
        mesh = axes.pcolormesh(period, height, density, norm=LogNorm(1e-3, 3), rasterized=True)
        axes.set(xlabel="T / mean T", ylabel="H / mean H", xlim=(0, 3), ylim=(0, 3.6))
        axes.set_title(f"{way.title()}-crossing")
    figure.colorbar(mesh, ax=joints, label="Joint density")
    of_height.plot(height, rayleigh_density(height), "k", lw=0.8, label="Rayleigh")
    for axes, label, top in ((of_height, "H / mean H", 3.6), (of_period, "T / mean T", 3)):
        axes.set(xlabel=label, ylabel="Probability density", xlim=(0, top), ylim=(0, None))
        axes.legend()
    return figure


@plotted
def exceedance_counts(contest: xr.Dataset) -> Plot:
    """Draw how many records have a wave above each height (m): observed, and by each model.

    Parameters
    ----------
    contest
        A campaign's `contest.nc`, the comparison of models.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        contest = crestline.open_result("results/campaigns/buoy/contest.nc")
        figure = crestline.plot.exceedance_counts(contest)
    """
    caption = (
        "How many records hold a wave above each height: observed, and as each model predicts. "
        "On the right, a model that is right stays within about two standard deviations."
    )
    height, seen = contest["wave_height"].values, contest["observed_count"].values
    figure, (left, right) = panels(caption, 1, 2, height=3.8)
    right.axhspan(-2, 2, color="0.92", zorder=0)
    for model, marker in zip(contest["model"].values, _MARKERS, strict=False):
        row, style = contest.sel(model=model), {"lw": 1, "marker": marker, "ms": 3}
        left.semilogy(height, row["predicted_count"], label=MODEL_LABELS[model], **style)
        misfit = (row["predicted_count"] - seen) / np.maximum(row["predicted_count_std"], 0.5)
        right.plot(height, misfit, **style)
    left.semilogy(height[seen > 0], seen[seen > 0], "k+", ms=9, label="observed")
    left.set(xlabel="Height (m)", ylabel="Records with a higher wave")
    right.set(xlabel="Height (m)", ylabel="Predicted less observed (std. deviations)")
    return figure.legend_below(4)


@plotted
def ratio_against_qp(
    records: xr.Dataset, *, fit: HmaxFit = HmaxFit(), published: Sequence[float] = ()
) -> Plot:
    """Draw Hmax/Hm0 against 1/Qp, beside the formula of Wen et al. (2017).

    Parameters
    ----------
    records
        A campaign's `records.nc`, or the records that `analyse` returns.
    fit
        Which records are used, as under a campaign's key `fit`.
    published
        The published means of the first and the last bin, to mark.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        records = crestline.open_result("results/campaigns/buoy/records.nc")
        figure = crestline.plot.ratio_against_qp(records)
    """
    sample = scored_records(records, fit)
    caption = (
        "Hmax/Hm0 against 1/Qp: each record, and the means of 15 bins with 95% intervals "
        f"(bins of under {_FEWEST_IN_BIN} records are left out). The line is Wen's published "
        "formula at the campaign's typical N. Note the two scales."
    )
    width = np.linspace(*WEN_INVERSE_QP, 2)
    formula = wen(np.log(sample["n_waves"].values).mean(), 1 / width)
    figure, (left, right) = panels(caption, 1, 2)
    _cloud(left, 1 / sample["qp"].values, sample["ratio"].values)
    for axes in (left, right):
        centres = _binned(axes, sample, "bin means", "C0")
        axes.plot(width, formula, "k", lw=1, label="Wen's formula")
        axes.set(xlabel="1/Qp", ylabel="Hmax/Hm0")
    if published:
        right.plot(centres[[0, -1]], published, "D", color="C1", zorder=3, label="published")
    return figure.legend_below(3, right)


@plotted
def ratio_by_wave_count(
    records: xr.Dataset, *, fit: HmaxFit = HmaxFit(), published: Mapping[str, float] | None = None
) -> Plot:
    """Draw Hmax/Hm0 against 1/Qp for the classes of wave count of Wen et al. (2017).

    Parameters
    ----------
    records
        A campaign's `records.nc`, or the records that `analyse` returns.
    fit
        Which records are used, as under a campaign's key `fit`.
    published
        The published level of each class, by its label, to mark.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        records = crestline.open_result("results/campaigns/buoy/records.nc")
        figure = crestline.plot.ratio_by_wave_count(records)
    """
    sample = scored_records(records, fit)
    figure, axes = panels(
        "The binned means of Hmax/Hm0 for each class of N, the waves in a record, with 95% "
        "intervals." + " Dashed lines are the published levels." * bool(published)
    )
    for i, (label, members) in enumerate(by_wave_count(sample).items()):
        _binned(axes, members, f"{label} ({members.sizes['time']:,})", f"C{i}", "osv"[i])
        if published and label in published:
            axes.axhline(published[label], color=f"C{i}", ls="--", lw=1)
    axes.set(xlabel="1/Qp", ylabel="Hmax/Hm0", xlim=WEN_INVERSE_QP)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), title="Class (records)")
    return figure


@plotted
def predicted_over_measured(records: xr.Dataset, *, fit: HmaxFit = HmaxFit()) -> Plot:
    """Draw predicted over measured Hmax, for the four formulas in Wen et al. (2017).

    Parameters
    ----------
    records
        A campaign's `records.nc`, or the records that `analyse` returns.
    fit
        Which records are used, as under a campaign's key `fit`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        records = crestline.open_result("results/campaigns/buoy/records.nc")
        figure = crestline.plot.predicted_over_measured(records)
    """
    sample = scored_records(records, fit)
    caption = (
        "Predicted over measured Hmax against Hm0, for four formulas. The coloured line is "
        "the sum of predictions over the sum of measurements; above 1, the formula is high."
    )
    measured = sample["ratio"].values
    needs = {name: sample[name].values for name in ("qp", "epsilon")}
    figure, grid = panels(caption, 2, 2, height=4.2, sharex=True, sharey=True)
    for axes, model in zip(grid.flat, _PAPERS_FOUR, strict=True):
        predicted = hmax_ratio(model, sample["n_waves"].values, **needs)
        _cloud(axes, sample["hm0"].values, predicted / measured)
        axes.axhline(1, color="k", lw=0.8)
        axes.set_title(LABELS[model])
        if (known := np.isfinite(predicted)).any():
            overall = predicted[known].sum() / measured[known].sum()
            axes.axhline(overall, color="C1", label=f"{overall:.3f}")
            axes.legend(loc="lower right")
    figure.supxlabel("Hm0 (m)", size="medium")
    figure.supylabel("Predicted / measured Hmax", size="medium")
    return figure


@plotted
def formula_bias(hmax: xr.Dataset) -> Plot:
    """Draw each closed formula's bias in Hmax/Hs, with its interval.

    Parameters
    ----------
    hmax
        A campaign's `hmax.nc`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        hmax = crestline.open_result("results/campaigns/buoy/hmax.nc")
        figure = crestline.plot.formula_bias(hmax)
    """
    ratio = f"Hmax/{HS_NAMES[hmax.attrs['hs_definition']]}"
    caption = (
        f"Each formula's bias in {ratio}, with its {hmax.attrs['confidence']:.0%} interval. "
        "Only the means (filled) should be at zero; a mode lies about 0.08 below its mean."
    )
    figure, axes = panels(caption, height=2.3)
    for place, model in enumerate(hmax["model"].values):
        row = hmax.sel(model=model)
        axes.plot([row["bias_low"], row["bias_high"]], [place, place], "C0")
        face = "C0" if row["estimates"] == "mean" else "white"
        axes.plot(row["bias"], place, "oC0", mfc=face, ms=6)
    axes.axvline(0, color="k", lw=0.8)
    axes.set_yticks(range(hmax.sizes["model"]), [LABELS[m] for m in hmax["model"].values])
    axes.set(xlabel=f"Predicted less measured {ratio}")
    axes.invert_yaxis()
    return figure


def _cloud(axes: Axes, x: Floats, y: Floats) -> None:
    """Dots, or for many records a picture of their density in which a lone one still shows."""
    known = np.isfinite(x + y)
    if known.sum() <= MOST_DOTS:
        axes.plot(x, y, ".", color=GREY, ms=6 if x.size < 300 else 3, mew=0)
        return
    counts, across, up = np.histogram2d(x[known], y[known], bins=(110, 70))
    shade = np.log(np.where(counts, counts, np.nan)).T
    axes.use_sticky_edges = False
    top = max(np.nanmax(shade), 1)
    axes.pcolormesh(across, up, shade, cmap="Greys", clim=(-0.7 * top, 1.6 * top), rasterized=True)


def _binned(axes: Axes, sample: xr.Dataset, label: str, colour: str, marker: str = "o") -> Floats:
    centres, means, counts = binned_means(sample)
    value, half_width = np.array(means).T
    full = np.array(counts) >= _FEWEST_IN_BIN
    axes.errorbar(
        centres[full], value[full], half_width[full], fmt=marker, color=colour, lw=1, label=label
    )
    return centres
