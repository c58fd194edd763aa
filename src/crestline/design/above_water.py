"""What a design adds to its wave loads: the air gap, a steady wind, and load factors."""

import numpy as np
import xarray as xr

from crestline.core.messages import add_note, add_warning
from crestline.core.variables import labelled, variable
from crestline.design.brief import Brief
from crestline.design.settings import LoadFactors, SteadyWind
from crestline.design.site import CRESTS
from crestline.extremes.settings import QUIET_REACH
from crestline.linear.breaking import BREAKING_HEIGHT_PER_DEPTH
from crestline.loads.frame.members import UNIT
from crestline.wind.settings import Wind

_OF_A_BREAKER = 0.78  # The share of its height that its crest has, in shallow water.
VARIABLES = {
    **CRESTS,
    "crest_level": variable("crest_period", "that crest above the structure's z = 0", "m"),
    "deck_level": variable("", "underside of the deck above the structure's z = 0", "m"),
    "air_gap": variable("crest_period", "deck above that crest; negative if it is hit", "m"),
    "air_gap_low": variable("crest_period", "its lower confidence limit", "m"),
    "air_gap_high": variable("crest_period", "its upper confidence limit", "m"),
    "wind_load": variable("quantity return_period", "steady wind's, from its worst side", **UNIT),
    "factored_load": variable(
        "method quantity return_period", "waves and wind, each times its factor", **UNIT
    ),
}


def add_air_gap(design: xr.Dataset, site: xr.Dataset, brief: Brief, deck: float | None) -> None:
    found, level = {name: site[name].values for name in CRESTS}, max(brief.levels)
    periods, years = found["crest_period"], float(site["years_of_data"])
    found["crest_level"] = found["crest"] + level
    if deck is not None:
        found["deck_level"] = np.array(deck, float)
        for end, other in (("", ""), ("_low", "_high"), ("_high", "_low")):
            found[f"air_gap{end}"] = deck - level - found[f"crest{other}"]
    design.update(labelled(VARIABLES, found))
    scope = {"variables": ["crest*", "air_gap*"]}
    add_note(
        design,
        "crest_at_a_point",
        f"Crests are those at one point, above still water at z = {level:g} m. The highest crest "
        "anywhere under a deck is higher, and the legs may raise it further.",
    )
    if (far := periods > QUIET_REACH * years).any():
        add_warning(
            design,
            "crest_extrapolated",
            f"Crests of {periods[far][0]:,g} years and more lie far beyond the "
            f"{years:.1f} years of data. Take their whole interval, and not the middle value.",
            crest_period=periods[far],
            **scope,
        )
    if (
        broken := found["crest"] > _OF_A_BREAKER * BREAKING_HEIGHT_PER_DEPTH * (brief.depth + level)
    ).any():
        text = f"The {periods[broken][0]:,g}-year crest is higher than this depth can carry."
        add_warning(design, "depth_limited", text, crest_period=periods[broken], **scope)
    if deck is not None and (hit := found["air_gap"] < 0).any():
        add_warning(
            design,
            "wave_in_deck",
            f"The {periods[hit][0]:,g}-year crest reaches the deck at z = {deck:g} m. No "
            "load here includes waves in the deck.",
            crest_period=periods[hit],
            **({} if periods[hit][0] <= design["return_period"].max() else scope),
        )


def add_wind(design: xr.Dataset, brief: Brief, wind: SteadyWind) -> None:
    """At the lowest water level, where it is strongest on the areas."""
    speeds = dict(
        zip(
            brief.methods.return_periods,
            np.resize(wind.speeds, len(brief.methods.return_periods)),
            strict=True,
        )
    )
    z, drag = np.array([[x.z, x.area * x.cd * wind.air_density / 2] for x in wind.areas]).T
    rows = []
    for period in design["return_period"].values:
        profile = Wind(wind_speed=float(speeds[period]), shear_exponent=wind.shear_exponent)
        force = drag * profile.mean(z - min(brief.levels)) ** 2
        shear, moment = force.sum(), force @ (z + brief.depth)
        rows.append([shear, shear, 0, moment, moment, 0, shear, moment])
    design.update(labelled(VARIABLES, {"wind_load": np.transpose(rows)}))
    add_note(
        design,
        "steady_wind",
        "The wind is steady, and acts at x = y = 0 in the worst direction for each load. It is no "
        "part of the waves' load, and is to be added to it.",
    )


def add_factors(design: xr.Dataset, factors: LoadFactors) -> None:
    on_wind = factors.waves if factors.wind is None else factors.wind
    wind = design["wind_load"].values if "wind_load" in design else 0
    design.update(
        labelled(
            VARIABLES, {"factored_load": factors.waves * design["load"].values + on_wind * wind}
        )
    )
    text = f"Only the factored load has the load factor of {factors.waves:g} on waves and current"
    add_note(
        design,
        "load_factors",
        text + f", and of {on_wind:g} on the wind" * ("wind_load" in design) + ".",
    )
