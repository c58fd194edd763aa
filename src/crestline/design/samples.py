"""Which seas are sampled to correct the wave groups, and their sampling."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.messages import inherit
from crestline.core.variables import coordinate, labelled, variable
from crestline.design.brief import Brief
from crestline.design.governing import GoverningSea, LongTerm, contour_seas, possible
from crestline.design.groups import VARIABLES as OF_GROUPS
from crestline.design.groups import GroupTable
from crestline.design.site import SiteSeas, storms_of
from crestline.extremes.settings import LONGEST_REACH
from crestline.loads.frame.members import CASES, QUANTITY, UNIT
from crestline.loads.frame.sampling import FrameBlocks, Sample
from crestline.loads.frame.standing import QUANTITIES
from crestline.loads.statistics.sampling import structure_grid, warn_of_grid
from crestline.loads.statistics.tails import RISKS

SHEAR, MOMENT = (list(QUANTITIES).index(name) for name in CASES)
_ROUGH_DRAWS = 200
_MOST_CHECKED = 3
# How near in log Hm0 a sampled sea must be to serve for a resultant, and for a component.
_NEAR, _NEAR_ENOUGH, _NEAR_IN_PERIOD, _SHARE_OF_THE_LOAD = 0.15, 0.5, 0.2, 0.85
SEAS = {
    "sampled_water_level": variable("sampled_sea", "water level of a sea that is sampled", "m"),
    "sampled_hm0": variable("sampled_sea", "its Hm0", "m"),
    "sampled_tp": variable("sampled_sea", "its Tp", "s"),
    "sampled_direction": variable("sampled_sea", "bearing that its waves come from", "degree"),
    "held_out": variable("sampled_sea", "1 if it checks the correction, and is no part of it", "1"),
}
GROUPS = OF_GROUPS | SEAS
VARIABLES = {
    **QUANTITY,
    "sampled_sea": coordinate("sampled_sea", "position among the seas of groups.nc", "1"),
    "risk": coordinate("risk", "probability of exceedance in 3 h", "1", values=RISKS),
    "largest": variable("sampled_sea quantity risk", "size that the load exceeds", **UNIT),
    "largest_error": variable("sampled_sea quantity risk", "its standard error", **UNIT),
    "block_peaks": variable(
        "sampled_sea resultant part block",
        "each block's largest resultant, and where it is found",
        "1",
    ),
}


def seas_to_sample(
    brief: Brief, table: GroupTable, site: xr.Dataset, contours: xr.Dataset
) -> xr.Dataset:
    """Those that govern by the uncorrected groups, and some more to check the correction on."""
    term, chosen = LongTerm(brief, site, table.loads), list[GoverningSea]()
    years = float(site["years_of_data"])
    asked = contours["return_period"].values
    # The tail rests on all storms, so the correction must hold down to their level too.
    periods = np.union1d(asked[asked <= LONGEST_REACH * years], [min(1, years)])[::-1]
    for quantity in (q for q in [MOMENT, SHEAR, *range(6)] if not table.is_nil[q]):
        for sea in _governing(term, quantity, periods):
            if not any(_serves(table, other, sea, quantity) for other in chosen):
                chosen.append(sea)

    seas, storms = storms_of(site)
    peaks = seas[storms.peak[np.argsort(-seas.hm0[storms.peak])[:40]]]
    usual = min(chosen, key=lambda sea: abs(sea.hm0 - peaks.hm0[:5].mean()))
    for length in np.quantile(peaks.tp / np.sqrt(peaks.hm0), [0.1, 0.9]):
        chosen.append(possible(usual._replace(tp=float(length * usual.hm0**0.5))))

    direction = table.loads(peaks[:1], usual.level).direction[0, MOMENT]
    checks = [possible(GoverningSea(usual.level, peaks.hm0[0], peaks.tp[0], direction))]
    for period in asked[::-1]:
        own = contour_seas(contours, period, brief.methods.storm_hours)
        if own.hm0.size and len(checks) <= _MOST_CHECKED:
            checks.append(term.on_contour(own, MOMENT)[0])
    held_out = np.repeat(np.array([0, 1], np.int8), [len(chosen), len(checks)])
    return labelled(SEAS, dict(zip(SEAS, [*np.array(chosen + checks).T, held_out], strict=True)))


def listed_seas(groups: xr.Dataset) -> list[GoverningSea]:
    rows = np.array([groups[name].values for name in list(SEAS)[:4]]).T
    return [GoverningSea(*row) for row in rows.tolist()]


def sample_seas(brief: Brief, groups: xr.Dataset, part: int, parts: int) -> xr.Dataset:
    """One share of the seas. Each has its own random waves, however they are shared out."""
    numbers, rows, errors = [*range(part, groups.sizes["sampled_sea"], parts)], [], [0.0]
    for number in numbers:
        arguments, error = _waves_of(brief, listed_seas(groups)[number], number)
        sample = Sample(*arguments, linear=brief.is_linear)
        tails = np.zeros((2, len(QUANTITIES), RISKS.size))
        for i, tally in enumerate(sample.tallies):
            if tally:
                tails[:, i] = [x["maximum_exceeded"][-1] for x in tally.extremes(3 * 3600)]
        rows.append([*tails, sample.peaks[[SHEAR, MOMENT]]])
        errors.append(error)
    found: dict[str, Any] = dict(
        zip(list(VARIABLES)[-3:], map(np.array, zip(*rows, strict=True)), strict=False)
    )
    result = labelled(
        VARIABLES,
        found | {"sampled_sea": np.array(numbers, np.int32)},
        title="Sampled seas of a design",
    )
    warn_of_grid(result, max(errors), "of some seas")
    return result


def joined_samples(parts: Sequence[xr.Dataset]) -> xr.Dataset:
    joined = xr.concat(
        parts, "sampled_sea", data_vars="minimal", coords="minimal", compat="override"
    )
    inherit(joined, *parts)
    return joined


def blocks_of(brief: Brief, groups: xr.Dataset, number: int) -> FrameBlocks:
    """The very waves that one of the seas was sampled with."""
    return FrameBlocks(
        *_waves_of(brief, listed_seas(groups)[number], number)[0], linear=brief.is_linear
    )


def _waves_of(brief: Brief, where: GoverningSea, number: int) -> tuple[tuple[Any, ...], float]:
    sea = brief.sea(where.hm0, where.tp, where.level)
    grid, error = structure_grid(sea, linear=brief.is_linear)
    return (brief.facing(sea, where.level, where.direction), grid, brief.storm(number)), error


def _governing(term: LongTerm, quantity: int, periods: Floats) -> Iterator[GoverningSea]:
    levels = term.brief.levels
    each = [term.in_storms(quantity, level) for level in levels]
    loads = np.array(
        [np.median(np.nan_to_num(x.drawn(periods, _ROUGH_DRAWS, 0)), axis=1) for x in each]
    )
    for worst, load in zip(loads.argmax(axis=0), loads.max(axis=0), strict=True):
        own = each[worst]
        yield term.storm_sea(own, quantity, levels[worst], max(load, np.median(own.modes)))


def _serves(table: GroupTable, sampled: GoverningSea, wanted: GoverningSea, quantity: int) -> bool:
    """Whether a sampled sea is like the wanted one, and its direction excites the load as much."""
    higher = np.log(sampled.hm0 / wanted.hm0)
    both = SiteSeas.lasting(3, [wanted.hm0] * 2, wanted.tp, [sampled.direction, wanted.direction])
    there, here = table.loads(both, wanted.level).sizes[:, quantity, 0]
    return bool(
        abs(higher) < (_NEAR if quantity >= SHEAR else _NEAR_ENOUGH)
        and abs(np.log(sampled.tp / wanted.tp) - higher / 2) < _NEAR_IN_PERIOD
        and (sampled.level == wanted.level or quantity < SHEAR)
        and there > _SHARE_OF_THE_LOAD * here
    )
