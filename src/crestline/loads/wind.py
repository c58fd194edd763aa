"""Shear and moment from waves on a pile and wind on its tower, with and without coherence."""

import math
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from crestline.core.arrays import Complexes, Floats
from crestline.core.checks import require_whole
from crestline.core.csv import write_simulated
from crestline.core.files import PathLike
from crestline.core.messages import add_note
from crestline.core.netcdf import elapsed
from crestline.core.variables import ELAPSED, coordinate, labelled, variable
from crestline.errors import SettingError
from crestline.linear.description import describe_sea_state
from crestline.linear.sea_state import SeaState
from crestline.loads.messages import describe_waves
from crestline.loads.morison import RESULTANTS
from crestline.loads.pile import StandingPile
from crestline.loads.settings import Pile
from crestline.loads.validity import at_least, check_pile, check_time_step
from crestline.structures.member import Member
from crestline.structures.tower import Tower as Tower
from crestline.structures.tower import check_site, drag_areas, tower_points
from crestline.wind.field import Draw, Field
from crestline.wind.series import describe_field
from crestline.wind.settings import Synthesis, Wind, positions

PARTS = ("waves", "wind", "wind_independent", "total", "total_independent")
_STATISTICS = {"mean": "mean", "std": "standard deviation", "maximum_mean": "mean largest value"}
VARIABLES = {**ELAPSED, "part": coordinate("part", "source of the load", values=list(PARTS))}
for load, unit in RESULTANTS.items():
    VARIABLES[load] = variable("part time", f"{load} at the bed", unit)
    for statistic, meaning in _STATISTICS.items():
        name, what = f"{load}_{statistic}", f"{meaning} of {load}"
        VARIABLES[name] = variable("part", what, unit)
        if statistic != "mean":
            change = f"relative change that coherence makes to the total's {what}"
            VARIABLES[f"{name}_error"] = variable("part", f"error of the {what}", unit)
            VARIABLES[f"{name}_change"] = variable("", change, "1")
            VARIABLES[f"{name}_change_error"] = variable("", f"standard error of the {change}", "1")


def wind_wave_loads(
    sea_state: SeaState,
    wind: Wind,
    heights: ArrayLike | None = None,
    *,
    points: ArrayLike | None = None,
    pile: Member,
    tower: Tower,
    synthesis: Synthesis = Synthesis(),
    realisations: int = 20,
) -> xr.Dataset:
    """The loads of simulated wind and waves on a pile with a tower, with and without coherence.

    Parameters
    ----------
    sea_state
        The spectrum, depth and band.
    wind
        The mean speed and the turbulence.
    heights
        The heights of the wind, in m above still water. The tower spans them.
    points
        In place of `heights`: pairs of y and height, in m, in a plane across the wind.
    pile
        The pile's cross-section and coefficients.
    tower
        The tower, and what it carries.
    synthesis
        The duration, time step, seed and model of coherence.
    realisations
        The number of series from which the statistics are taken.

    Returns
    -------
    xarray.Dataset
        As `loads.nc`, by `part`: `shear` in N and `moment` in N m at the bed, and their statistics.
        Each `_change` is the relative effect of coherence, and each `_error` a standard error of
        sampling.

    Notes
    -----
    The waves are linear, with the stretching of Wheeler (1970). Each realisation is repeated with
    the same waves and turbulence but no coherence, so most sampling error cancels in the change.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState
    >>> from crestline.loads import Member, Tower, wind_wave_loads
    >>> from crestline.wind import Wind
    >>> sea, wind = SeaState(spectrum=Jonswap(hs=5, tp=9), depth=30), Wind(wind_speed=12.8)
    >>> pile, tower = Member(diameter=6), Tower(diameter=6)
    >>> loads = wind_wave_loads(sea, wind, [10, 14], pile=pile, tower=tower, realisations=2)
    >>> loads.moment.dims
    ('part', 'time')
    """
    require_whole(realisations=realisations)
    check_site(sea_state.depth, realisations)
    field = Field(sea_state, wind, *positions(heights, points), synthesis)
    on_tower = tower_points(field.y, field.heights)
    levels = field.heights[on_tower]
    standing = StandingPile(sea_state, pile, Pile(waves="linear"), 0.0)
    areas, statistics = drag_areas(tower, levels, -sea_state.depth), []

    def on_the_tower(gusts: Complexes) -> Floats:
        speed = wind.mean(levels) + field.series(gusts[:, on_tower])
        return areas @ (tower.air_density / 2 * speed * np.abs(speed)).T

    def realise(draw: Draw) -> Floats:
        """On (load, part, time)."""
        if (sea := field.waves(draw)).elevation().min() <= -sea_state.depth:
            raise SettingError("sea_state", "its troughs reach the bed; check its height and depth")
        waves = np.array(standing.stretched_loads(sea))
        joint, alone = map(on_the_tower, (draw.wind, draw.independent_wind))
        loads = np.stack([waves, joint, alone, waves + joint, waves + alone], axis=1)
        statistics.append([loads.mean(axis=-1), [x.std(-1) for x in loads], loads.max(axis=-1)])
        return loads

    # The first is the one that is kept, so it comes last: only one is in memory at a time.
    for i in range(realisations - 1, 0, -1):
        realise(field.draw(i))
    series = dict(zip(RESULTANTS, realise(first := field.draw(0)), strict=True))
    statistics.reverse()

    found = elapsed(synthesis.time_step, synthesis.steps) | series | _summary(np.array(statistics))
    title = "Loads of wind and waves"
    dataset = labelled(VARIABLES, found, title=title, coherence=synthesis.coherence)
    describe_field(dataset, field, first)
    _add_messages(dataset, standing, synthesis, levels, realisations)
    return dataset


def write_loads_csv(loads: xr.Dataset, path: PathLike) -> None:
    columns = [
        (f"{name} {part} ({unit})", loads[name].sel(part=part).values)
        for name, unit in RESULTANTS.items()
        for part in PARTS
    ]
    write_simulated(path, loads["elapsed"].values, columns)


def _summary(statistics: Floats) -> dict[str, Any]:
    """From values by realisation, statistic, load and part."""
    root, found = math.sqrt(len(statistics)), {}
    for i, statistic in enumerate(_STATISTICS):
        for j, load in enumerate(RESULTANTS):
            each, name = statistics[:, i, j], f"{load}_{statistic}"
            found[name] = each.mean(axis=0)
            if statistic != "mean":
                joint, alone = each[:, -2:].T
                change = (joint - alone) / alone.mean()
                found[f"{name}_error"] = each.std(axis=0, ddof=1) / root
                found[f"{name}_change"] = change.mean()
                found[f"{name}_change_error"] = change.std(ddof=1) / root
    return found


def _add_messages(
    dataset: xr.Dataset, pile: StandingPile, synthesis: Synthesis, levels: Floats, realisations: int
) -> None:
    describe_waves(dataset, pile)
    add_note(
        dataset,
        "rigid_structure",
        f"The structure is rigid. Waves load the pile by Morison's equation, with Wheeler's "
        f"stretching; wind loads the tower from {levels[0]:g} to {levels[-1]:g} m, and nothing "
        f"below. Statistics are means of {realisations} realisations, and the largest value is "
        f"that in {synthesis.duration:g} s, with the wind.",
    )
    with_waves = [part for part in PARTS if not part.startswith("wind")]
    check_pile(dataset, pile, at_least(synthesis.duration), part=with_waves)
    check_time_step(dataset, synthesis.time_step, describe_sea_state(pile.sea_state))
