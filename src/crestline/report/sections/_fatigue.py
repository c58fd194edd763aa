"""A design's fatigue, in its section."""

import xarray as xr

from crestline.core.cells import number, with_error
from crestline.plot import designs as plot
from crestline.plot.units import scaled_unit
from crestline.report.answers import Basis, quantity
from crestline.report.section import Section, each
from crestline.report.sections._maxima import sampled

_HEADER = ["Counted", "Dirlik", "Narrow band", "Damage over the linearised"]


def fatigue_words(fatigue: xr.Dataset) -> str:
    """For the design basis."""
    if "life" in fatigue:
        worst = _worst_level(fatigue)
        life = f"A life of {number(worst['life'])} years at z = {float(worst['z']):g} m"
        return f"{life}. The S-N curve is {fatigue.curve}"
    load = _larger_moment(fatigue)
    scale, unit = scaled_unit(float(load["equivalent_load"]), "N m")
    return (
        f"An equivalent range of {number(load['equivalent_load'] / scale)} {unit} in "
        f"{load['quantity'].item()}, for m = {float(load['exponent']):g} and {_cycles(fatigue)}. "
        "A frame's joint stresses, and so its life, need a structural model"
    )


def show_fatigue(section: Section, fatigue: xr.Dataset) -> None:
    section.part("Fatigue", fatigue)
    section.cite("rainflow", "dirlik")
    basis = Basis(
        theory="rainflow counts in linear waves, over every record",
        uncertainty="the S-N curve's own scatter is not shown",
    )
    if "life" in fatigue:
        _show_pile(section, fatigue, basis)
    load = _larger_moment(fatigue)
    scale, unit = scaled_unit(float(load["equivalent_load"]), "N m")
    section.answer(
        "Damage-equivalent moment",
        f"{sampled(load, 'equivalent_load', scale)} {unit}",
        f"a range of {load['quantity'].item()}, for m = {float(load['exponent']):g} "
        f"and {_cycles(fatigue)}",
        about=load[["equivalent_load"]],
        numbers=[
            quantity(
                "equivalent_moment",
                load["equivalent_load"],
                "N m",
                exponent=load["exponent"],
                standard_error=load["equivalent_load_error"],
            )
        ],
        basis=Basis(
            theory=basis.theory, uncertainty="± is one standard error of the sampling alone"
        ),
    )
    rows = []
    for name, loads in each(fatigue, "quantity").items():
        scale, unit = scaled_unit(
            float(loads["equivalent_load"].max()), str(loads["quantity_unit"].item())
        )
        for exponent, row in each(loads, "exponent").items():
            counted, *others = row["equivalent_load"].values / scale
            cells = with_error(counted, row["equivalent_load_error"] / scale), *map(number, others)
            rows.append(
                [
                    f"{name.title()} ({unit})",
                    f"{exponent:g}",
                    *cells,
                    number(row["drag_ratio"], ".2f"),
                ]
            )
    section.table(
        f"Damage-equivalent ranges at the bed, for {_cycles(fatigue)}. The spectral methods "
        "take the linearised drag.",
        ["Load", "m", *_HEADER],
        rows,
        name="equivalent_loads",
    )
    section.figure("damage_by_sea", plot.damage_by_sea(fatigue))
    cells = (
        fatigue[["damage_share", "time_share"]]
        .to_dataframe()
        .sort_values("damage_share", ascending=False)
    )
    section.table(
        f"The seas that do the most damage, for {fatigue.shares_of}.",
        ["Hm0 from (m)", "Tp from (s)", "Damage (%)", "Time (%)"],
        (
            [f"{hs:g}", f"{tp:g}", number(100 * damage), number(100 * time)]
            for (hs, tp), damage, time in cells[cells["time_share"] > 0].itertuples()
        ),
        name="damage_by_sea",
        most_rows=8,
    )


def _show_pile(section: Section, fatigue: xr.Dataset, basis: Basis) -> None:
    worst = _worst_level(fatigue)
    section.answer(
        "Fatigue life",
        f"{number(worst['life'])} years",
        f"at z = {float(worst['z']):g} m; curve {fatigue.curve}",
        about=worst[["life"]],
        numbers=[quantity("life", worst["life"], "Julian_year", z=worst["z"])],
        basis=basis,
    )
    period = float(fatigue["natural_period"])
    section.fact(
        "Natural period", f"{number(period)} s" if period > 0 else "none: the pile is rigid"
    )
    rows = []
    for z, level in each(fatigue, "z").items():
        point = level.isel(point=int(level["damage"].values[0].argmax()))
        counted, *others = point["damage"].values
        rows.append(
            [
                *(f"{z:g}", f"{float(point['point']):g}", number(point["equivalent_stress"][0, 0])),
                *(with_error(counted, point["damage_error"]), *map(number, others)),
                *(number(point["damage_drag_ratio"], ".2f"), number(level["life"][0])),
            ]
        )
    stress = f"Equivalent stress, m = {float(fatigue['exponent'][0]):g} (MPa)"
    caption = "The damage a year at each level's worst point, and the life by the counted damage."
    section.table(
        caption,
        ["z (m)", "Bearing (°)", stress, *_HEADER, "Life (years)"],
        rows,
        name="pile_damage",
    )
    section.figure("damage_round_pile", plot.damage_round_pile(fatigue))


def _worst_level(fatigue: xr.Dataset) -> xr.Dataset:
    counted = fatigue.sel(estimate="counted")
    return counted.isel(z=int(counted["life"].values.argmin()))


def _larger_moment(fatigue: xr.Dataset) -> xr.Dataset:
    moments = fatigue.sel(estimate="counted", quantity=["my", "mx"]).isel(exponent=0)
    return moments.isel(quantity=int(moments["equivalent_load"].values.argmax()))


def _cycles(fatigue: xr.Dataset) -> str:
    cycles, years = float(fatigue["equivalent_cycles"]), float(fatigue["service_years"])
    return f"{cycles:,.0f} cycles in {years:g} years"
