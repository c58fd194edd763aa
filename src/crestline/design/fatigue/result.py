"""A design's fatigue: damage-equivalent loads, a pile's life, and the seas that do the damage."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from crestline.climate.classes import class_of, counted, sector_of
from crestline.core.arrays import Floats
from crestline.core.messages import add_messages, add_note, add_warning, inherit, messages_of
from crestline.core.variables import LEVEL, coordinate, labelled, variable
from crestline.design.brief import Brief
from crestline.design.fatigue.lifetime import Lifetime
from crestline.design.fatigue.rates import Measures
from crestline.design.fatigue.responses import FrameResponse, PileResponse, in_small_waves
from crestline.design.fatigue.settings import Fatigue
from crestline.design.grids import Compass
from crestline.design.messages import check_spectrum, note_given_heading
from crestline.design.site import SiteSeas
from crestline.extremes.long_term.storms import YEAR
from crestline.fatigue.curves import EDITION, SNCurve
from crestline.fatigue.spectral import METHODS
from crestline.loads.frame.members import UNIT
from crestline.loads.frame.sampling import is_nil
from crestline.loads.frame.standing import QUANTITIES, StandingFrame
from crestline.loads.frame.validity import check_in_sea
from crestline.loads.settings import Storm

_COMPONENTS = dict(list(QUANTITIES.items())[:6])
_BEARINGS, _PILE_BEARINGS, _SECTORS = 12, 24, 8
_PERIODS, _PILE_PERIODS, _STEP = 8, 20, 0.03
_HS_STEP, _TP_STEP = 0.5, 1.0
_UNFILTERED = 0.9
_NEAR_THE_BED = 0.05  # Of the depth.
_OF_THE_SIZE = ("diffraction_neglected", "not_slender")
_DEL, _AT = "quantity exponent", "z point"
VARIABLES = {
    "estimate": coordinate(
        "estimate", "counted is the recommended one", values=["counted", *METHODS]
    ),
    "quantity": coordinate("quantity", "load about the bed at x = y = 0", values=list(_COMPONENTS)),
    "quantity_unit": coordinate("quantity", "its unit", values=list(_COMPONENTS.values())),
    "exponent": coordinate("exponent", "slope m of the S-N curve", "1"),
    "equivalent_load": variable(
        f"estimate {_DEL}", "damage-equivalent range, of a rigid structure", **UNIT
    ),
    "equivalent_load_error": variable(
        _DEL, "standard error of the counted one, from sampling", **UNIT
    ),
    "drag_ratio": variable(_DEL, "counted damage of the true load, over the linearised one's", "1"),
    "equivalent_cycles": variable(
        "", "how often an equivalent range acts in the service life", "1"
    ),
    "service_years": variable("", "service life", "Julian_year"),
    "z": LEVEL,
    "point": coordinate(
        "point", "bearing round the pile; the opposite point has the same", "degree"
    ),
    "equivalent_stress": variable(
        f"estimate {_AT} exponent", "damage-equivalent nominal range", "MPa"
    ),
    "damage": variable(f"estimate {_AT}", "Miner's sum a year", "Julian_year-1"),
    "damage_error": variable(
        _AT, "standard error of the counted one, from sampling", "Julian_year-1"
    ),
    "damage_drag_ratio": variable(_AT, "counted damage of the true load, over the linearised", "1"),
    "life": variable(
        "estimate z", "life at the worst point, over the design fatigue factor", "Julian_year"
    ),
    "natural_period": variable("", "the pile's first; NaN if it is taken as rigid", "s"),
    "hs_bin": coordinate("hs_bin", "lower edge of a class of Hm0", "m"),
    "tp_bin": coordinate("tp_bin", "lower edge of a class of Tp", "s"),
    "sector": coordinate("sector", "centre of a sector that waves come from", "degree"),
    "damage_share": variable("hs_bin tp_bin", "share of the damage that `shares_of` names", "1"),
    "time_share": variable("hs_bin tp_bin", "share of the time", "1"),
    "sector_damage_share": variable("sector", "share of that damage, by direction", "1"),
    "sector_time_share": variable("sector", "share of the time, by direction", "1"),
}


def design_fatigue(brief: Brief, site: xr.Dataset, fatigue: Fatigue) -> xr.Dataset:
    standing, seas = in_small_waves(brief, fatigue), SiteSeas.of(site)
    slopes = [SNCurve(log_a=0, m=m) for m in fatigue.slopes]
    life = Lifetime(
        brief,
        seas,
        fatigue.band_rad_s,
        Compass.of(brief, _BEARINGS),
        Measures(slopes, np.ones((len(slopes), 6))),
    )
    found: dict[str, Any] = {"exponent": fatigue.slopes, "service_years": fatigue.service_years}
    found["equivalent_cycles"] = fatigue.equivalent_cycles
    loads, by_record, subject = _of_the_frame(life, standing, fatigue)
    pile = None if fatigue.wall_thickness is None else PileResponse(standing, fatigue)
    if pile:
        stresses, by_record, subject = _of_the_pile(life, pile, fatigue)
        found |= stresses
    found |= loads | _shares(seas, by_record)
    result = labelled(VARIABLES, found, title="Fatigue", shares_of=subject)
    inherit(result, site)
    _warn_of_filter(result, site)
    note_given_heading(result, brief)
    check_spectrum(result, brief)
    _describe(result, fatigue, pile)
    if brief.model.spreading:
        add_note(
            result,
            "fatigue_spreading",
            "In fatigue, the spreading shares the variance of long-crested loads among the "
            "directions. That is exact for inertia, and overstates the drag.",
        )
    if pile and fatigue.natural_period:
        warn_of_oscillator(result, brief.depth)

    worst = np.average([seas.hm0, seas.tp], axis=1, weights=by_record + 1e-300)
    sea, checked = life.sea(*worst), xr.Dataset()
    check_in_sea(checked, standing, standing.pieces(2, 8), sea, Storm(), linear=True)
    own = (m for m in messages_of(checked) if m.code in _OF_THE_SIZE)
    add_messages(
        result, (replace(m, text=f"For the seas that do the damage: {m.text}") for m in own)
    )
    add_messages(result, (m for m in messages_of(checked) if m.code == "above_bed"))
    return result


def _of_the_frame(
    life: Lifetime, standing: StandingFrame, fatigue: Fatigue
) -> tuple[dict[str, Any], Floats, str]:
    responses, grid = FrameResponse.all_round(standing, life.compass.bearings), life.grid(_PERIODS)
    moments = life.moments(responses, grid, _STEP)
    # Each load's ratios are counted in one direction that excites it well.
    sizes = np.sqrt(moments[0].sum(axis=0))
    shares, chosen = sizes / np.maximum(sizes.max(axis=0), 1e-300), list[int]()
    nil = is_nil(np.pad(sizes.max(axis=0), (0, 2)), standing.depth)[:6]
    for row in (row for row in (4, 3, 0, 1, 2, 5) if not nil[row]):
        if shares[chosen, row].max(initial=0) < 0.6:
            chosen.append(int(shares[:, row].argmax()))
    drag, gaussian = life.ratios([responses[i] for i in chosen], math.inf)
    best, rows = shares[chosen].argmax(axis=0), np.arange(6)
    drag, gaussian = np.moveaxis(drag[:, best, :, rows], 0, 2), gaussian[:, best, rows]
    yearly = life.yearly(grid, moments, drag, gaussian, np.zeros(1))

    ranges = _equivalent(yearly.damage[:, 0], fatigue) * ~nil[:, None]
    nil |= ranges[0, :, 0] < 1e-4 * ranges[0, [0, 0, 0, 3, 3, 3], 0].clip(
        ranges[0, [1, 1, 1, 4, 4, 4], 0]
    )
    error = ranges[0] * yearly.error[0] / np.maximum(yearly.damage[0, 0], 1e-300) / fatigue.slopes
    found = {
        "equivalent_load": ranges * ~nil[:, None],
        "equivalent_load_error": error * ~nil[:, None],
    }
    found["drag_ratio"] = np.where(nil[:, None], np.nan, yearly.drag_ratio[0])
    row = 3 + int(ranges[0, 4, 0] >= ranges[0, 3, 0] * (1 - 1e-6))
    return (
        found,
        yearly.by_record[:, 0, row],
        f"{list(_COMPONENTS)[row]}, with m = {fatigue.slopes[0]:g}",
    )


def _of_the_pile(
    life: Lifetime, pile: PileResponse, fatigue: Fatigue
) -> tuple[dict[str, Any], Floats, str]:
    curve, nominal = fatigue.sn_curve, np.ones((len(fatigue.slopes), pile.z.size))
    factors = np.vstack([[curve._factor(fatigue.scf or 1, t) for t in pile.thickness], nominal])
    compass = Compass.of(life.brief, _PILE_BEARINGS)
    life = replace(
        life, compass=compass, measures=Measures([curve, *life.measures.curves], factors)
    )
    grid, points = life.grid(_PILE_PERIODS), np.arange(0.0, 180, 360 / _PILE_BEARINGS)
    step = min(_STEP, pile.natural_omega * pile.damping_ratio / 2)
    moments = life.moments([pile], grid, step) * np.cos(np.radians(compass.bearings))[:, None] ** 2
    drag, gaussian = life.ratios([pile], pile.natural_omega)
    yearly = life.yearly(grid, moments, drag[:, 0], gaussian[:, 0], points)

    damage = yearly.damage.swapaxes(1, 2)
    with np.errstate(divide="ignore"):
        years = 1 / (damage[..., 0].max(axis=-1) * fatigue.design_fatigue_factor)
    found = {"z": pile.z, "point": points, "damage": damage[..., 0], "life": years}
    found |= {
        "damage_error": yearly.error[..., 0].T,
        "damage_drag_ratio": yearly.drag_ratio[..., 0].T,
    }
    found["equivalent_stress"] = _equivalent(damage[..., 1:], fatigue)
    found["natural_period"] = np.array(math.tau / pile.natural_omega or np.nan)
    level, point = np.unravel_index(damage[0, ..., 0].argmax(), damage.shape[1:3])
    return (
        found,
        yearly.by_record[:, point, level],
        f"the pile at z = {pile.z[level]:g} m, at the bearing {points[point]:g}°",
    )


def _equivalent(yearly: Floats, fatigue: Fatigue) -> Floats:
    return (yearly * fatigue.service_years / fatigue.equivalent_cycles) ** (
        1 / np.array(fatigue.slopes)
    )


def _shares(seas: SiteSeas, damage: Floats) -> dict[str, Any]:
    cells = [class_of(seas.hm0, _HS_STEP), class_of(seas.tp, _TP_STEP)]
    shape, sector = [int(x.max()) + 1 for x in cells], sector_of(seas.direction, _SECTORS)
    found = {"hs_bin": _HS_STEP * np.arange(shape[0]), "tp_bin": _TP_STEP * np.arange(shape[1])}
    for name, weights in (("damage", damage.astype(float)), ("time", seas.interval)):
        total = max(weights.sum(), 1e-300)
        found[f"{name}_share"] = counted(cells, shape, weights) / total
        if (sector >= 0).any():
            found["sector"] = 360 / _SECTORS * np.arange(_SECTORS)
            found[f"sector_{name}_share"] = counted([sector], [_SECTORS], weights) / total
    return found


def _warn_of_filter(result: xr.Dataset, site: xr.Dataset) -> None:
    kept = float(site["interval"].sum() / YEAR / site.get("years_of_data", np.nan))
    if kept < _UNFILTERED:
        add_warning(
            result,
            "fatigue_of_filtered_seas",
            f"The records fill only {kept:.0%} of the campaign's `storms.exposure_years`, and the "
            "rest of the time is taken to be like them. If rows were filtered out, the damage is "
            "wrong; use the whole archive for fatigue.",
        )


def warn_of_oscillator(result: xr.Dataset, depth: float) -> None:
    """Up the pile the waves' own moment dies away, but that of the swaying mass does not."""
    z = result["z"].values
    if (high := z[z > (_NEAR_THE_BED - 1) * depth]).size:
        add_warning(
            result,
            "oscillator_above_bed",
            f"At z = {', '.join(f'{x:g}' for x in high)} m the life may be far too long: "
            "`natural_period` amplifies only the waves' load above a level, and leaves out the "
            "sway of the mass above it. Give `cantilever` instead.",
            z=high,
            variables=["damage", "damage_error", "life", "equivalent_stress"],
        )


def _describe(result: xr.Dataset, fatigue: Fatigue, pile: PileResponse | None) -> None:
    low, high = fatigue.band_hz
    add_note(
        result,
        "fatigue_seas",
        f"Fatigue takes CD {fatigue.cd:g} and CM {fatigue.cm:g} on every member, in linear waves "
        f"of {low:g} to {high:g} Hz with Wheeler's stretching. It has no current, tide or wind. "
        "The time with no records is taken to be like the rest.",
    )
    if pile is None:
        add_note(
            result,
            "fatigue_of_a_frame",
            "The damage-equivalent loads are those at the bed of a rigid structure. The stresses "
            "at a frame's joints, and so its life, need a structural model. For a pile's life, "
            "give `wall_thickness`.",
        )
        return
    named = (
        f"{str(fatigue.curve or 'D').upper()} of {EDITION}, in {fatigue.environment or 'seawater'}"
    )
    curve = "your own" if isinstance(fatigue.curve, SNCurve) else named.replace("_", " ")
    result.attrs["curve"] = curve
    add_note(
        result,
        "fatigue_curve",
        f"The S-N curve is {curve}, with a stress concentration factor of {fatigue.scf or 1:g} and "
        f"a design fatigue factor of {fatigue.design_fatigue_factor:g}. The stress is that of "
        "bending alone.",
    )
    scope = {"variables": ["damage*", "life", "equivalent_stress"]}
    if math.isinf(pile.natural_omega):
        text = "The pile is taken as rigid, so its life may be far too long"
        add_warning(
            result,
            "fatigue_without_dynamics",
            f"{text}; give `natural_period` and `damping_ratio`.",
            **scope,
        )
    elif pile.natural_omega > 0.95 * fatigue.band_rad_s[1]:
        add_warning(
            result,
            "resonance_outside_band",
            f"The pile resonates at {pile.natural_omega / math.tau:.3g} Hz, and the band of its "
            f"fatigue ends at {high:g} Hz; raise `band_hz` if waves there matter.",
            **scope,
        )
