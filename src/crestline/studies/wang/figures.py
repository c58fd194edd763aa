"""Wang and Li's figures 2, 3, 4 and 6."""

import xarray as xr

from crestline.loads.regular.loads import TOTALS
from crestline.plot.regular_waves import SHORTCUT_WORDS, over_a_period, under_crest_and_trough
from crestline.plot.style import Plot, panels, plotted
from crestline.plot.units import load_unit
from crestline.studies.wang import DIRECTIONS, RECOMMENDED, SOLUTIONS

_STYLES = {"nonlinear": "C0-", "fifth_order": "C2:", "superposition": "k--"}


def figures(
    evidence: xr.Dataset, loads: xr.Dataset, shortcuts: xr.Dataset, **_: xr.Dataset
) -> dict[str, Plot]:
    results = evidence.load(), loads.load(), shortcuts.load()
    return {
        "skyner": skyner(evidence),
        **{name: history(name, *results) for name in TOTALS},
        "pile": pile(loads, shortcuts),
    }


@plotted
def skyner(evidence: xr.Dataset) -> Plot:
    caption = (
        "Fig. 2. The velocity under the crest of Skyner's waves. We do not have his measurements. "
        "The expansion stays close to the nonlinear solution; superposition is high at the crest."
    )
    figure, grid = panels(caption, 2, 2, height=5.4, sharex=True, sharey=True)
    for axes, case in zip(grid.flat, evidence["skyner"].values, strict=True):
        for method, words in SOLUTIONS.items():
            row = evidence.sel(skyner=case, solution=method)
            axes.plot(row["skyner_u"], row["skyner_z"], _STYLES[method], label=words)
        axes.set(title=case, xlabel="u (m/s)", ylabel="Level z (m)", ylim=(-0.4, 0.1))
        axes.label_outer()
    return figure.legend_below(4, axes)


@plotted
def history(name: str, evidence: xr.Dataset, loads: xr.Dataset, shortcuts: xr.Dataset) -> Plot:
    title = {"shear": "Fig. 3. Force", "moment": "Fig. 4. Moment"}[name]
    caption = f"{title} on the pile over a period of the design wave, with and against the current."
    scale, unit = load_unit(loads[name])
    curves = (
        loads[name].sel(force="total"),
        evidence.get(f"fifth_order_{name}"),
        *(shortcuts[name].sel(shortcut=way) for way in ("superposition", RECOMMENDED)),
    )
    labels, styles = [*SOLUTIONS.values(), SHORTCUT_WORDS[RECOMMENDED]], [*_STYLES.values(), "C1-."]
    figure, row = panels(caption, 1, 2)
    for place, (axes, direction) in enumerate(zip(row, DIRECTIONS, strict=True)):
        for curve, words, style in zip(curves, labels, styles, strict=True):
            if curve is not None:
                axes.plot(
                    loads["phase"], curve.isel(current=place) / scale, style, lw=1.2, label=words
                )
        over_a_period(axes, f"{TOTALS[name][0].capitalize()} ({unit})")
        axes.set_title(f"{direction.capitalize()} current")
    return figure.legend_below(4, axes)


@plotted
def pile(loads: xr.Dataset, shortcuts: xr.Dataset) -> Plot:
    caption = "Fig. 6. The load along the pile. Compare the shortcuts near the surface."
    figure, grid = panels(caption, 2, 2, height=5.8, sharey=True)
    for place, (row, direction) in enumerate(zip(grid, DIRECTIONS, strict=True)):
        case = loads.isel(current=place), shortcuts.isel(current=place)
        under_crest_and_trough(row, *case, ["superposition", RECOMMENDED])
        row[0].set_title(f"{direction.capitalize()} current", loc="left")
    return figure.legend_below(4, grid[0, 0])
