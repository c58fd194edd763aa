"""One seeded realisation of wind and waves together."""

import math
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from crestline.core.messages import add_note, add_warning, inherit, mark_simulated
from crestline.core.netcdf import elapsed
from crestline.core.variables import ELAPSED, LEVEL, coordinate, labelled, variable
from crestline.errors import SettingError
from crestline.fields.field import Probe
from crestline.linear.description import describe_sea_state
from crestline.linear.sea_state import SeaState
from crestline.second_order.scheme import check_levels
from crestline.wind.coupling import beyond_the_fit
from crestline.wind.field import Draw, Field
from crestline.wind.record import HEIGHT, at_probes
from crestline.wind.seastate import padding_problem
from crestline.wind.settings import Synthesis, Wind, positions
from crestline.wind.targets import TARGETS, target_values

VARIABLES = {
    **ELAPSED,
    "height": HEIGHT,
    "y": coordinate("height", "distance across the wind", "m"),
    "z": LEVEL,
    "elevation": variable("time", "elevation of the surface above still water", "m"),
    "wind_speed": variable("time height", "along-wind speed, with its mean", "m s-1"),
    "velocity": variable("time z", "horizontal water velocity", "m s-1"),
    "vertical_velocity": variable("time z", "upward water velocity", "m s-1"),
    **TARGETS,
    "target_coherence": variable(
        "omega height", "coherence of wind and elevation after repair, negative in antiphase", "1"
    ),
    "shear_exponent": variable("height", "local power law of the mean speed", "1"),
    "coherence_repair": variable(
        "", "largest share by which the wind-wave coherence was lowered", "1"
    ),
    "wind_coherence_repair": variable("", "largest change to the coherence between two winds", "1"),
}

_VARIANCE_TOLERANCE = 0.05
_MODELS = {
    "wei2025": "Wind and waves have the coherence of eq. 18 of Wei et al. (2025), in phase. That "
    "is a fit to a numerical flume, and gives no phase; theory has swell in antiphase.",
    "potential_flow": "The wind that potential flow induces over the waves is added to the "
    "turbulence. The theory has no shear and no critical layer, so take it as a guide.",
    "none": "Wind and waves are independent.",
}


def simulate_wind_waves(
    sea_state: SeaState,
    wind: Wind,
    heights: ArrayLike | None = None,
    *,
    points: ArrayLike | None = None,
    z: ArrayLike | None = None,
    synthesis: Synthesis = Synthesis(),
) -> xr.Dataset:
    """Simulate correlated time series of wind and linear waves.

    Parameters
    ----------
    sea_state
        The spectrum, depth and band.
    wind
        The mean speed and the turbulence.
    heights
        The heights of the wind, in m above still water.
    points
        In place of `heights`: pairs of y and height, in m, in a plane across the wind.
    z
        Levels for the water's velocity, in m, at or below still water.
    synthesis
        The duration, time step, seed and model of coherence.

    Returns
    -------
    xarray.Dataset
        As `series.nc`, along `time`: `elevation` in m; `wind_speed` in m/s, with its mean; and
        `velocity` and `vertical_velocity` in m/s. It also holds the target spectra.

    Notes
    -----
    The default coherence of wind and waves is eq. 18 of Wei et al. (2025). The coherence of the
    wind at two points is Davenport's.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState
    >>> from crestline.wind import Wind, simulate_wind_waves
    >>> sea = SeaState(spectrum=Jonswap(hs=5, tp=9), depth=30)
    >>> series = simulate_wind_waves(sea, Wind(wind_speed=12.8), [10, 14])
    >>> print(f"{series.wind_speed.sel(height=10).mean():.1f} m/s")
    12.8 m/s
    """
    field = Field(sea_state, wind, *positions(heights, points), synthesis)
    levels = None if z is None else np.unique(check_levels(z, sea_state.depth))
    if levels is not None and levels.size * synthesis.steps > 1e8:
        raise SettingError("z", "makes over 100 million velocities; give fewer levels")
    draw, place = field.draw(), "height" if points is None else "point"
    waves = field.waves(draw)
    found = elapsed(synthesis.time_step, synthesis.steps) | {"height": field.heights}
    found["elevation"] = waves.elevation()
    found["wind_speed"] = wind.mean(field.heights) + field.series(draw.wind)
    if levels is not None:
        u, _, w = waves.flow(Probe(0.0, 0.0, levels[:, None])).velocity
        found |= {"z": levels, "velocity": u.T, "vertical_velocity": w.T}
    if points is not None:
        found["y"] = field.y
    dataset = labelled(
        at_probes(VARIABLES, place),
        found | target_values(sea_state, wind, field.omega, field.heights) | _model(field, draw),
        title="Time series of wind and waves",
        seed=np.int32(synthesis.seed),
        coherence=synthesis.coherence,
        wind_spectrum=wind.wind_spectrum,
    )
    describe_field(dataset, field, draw)
    if problem := padding_problem(synthesis.steps, synthesis.time_step):
        add_warning(dataset, "openfast_pads", problem, variables=["elevation"], local=True)
    if levels is not None:
        add_note(
            dataset,
            "always_wet",
            "The water's velocities are unstretched, and taken as always wet.",
        )
    # CF puts any dimension that is not of space or time first.
    return dataset if points is None else dataset.transpose("point", ...)


def describe_field(dataset: xr.Dataset, field: Field, draw: Draw) -> None:
    """Add what a user must know of anything that is made from this field."""
    sea, model = describe_sea_state(field.sea_state), field.synthesis.coherence
    inherit(dataset, sea)
    mark_simulated(dataset)
    add_note(
        dataset,
        "simulated_series",
        "The series are simulated, with random phases. The waves are linear and long-crested. "
        f"The wind spans {field.omega[0] / math.tau:.3g} to {field.omega[-1] / math.tau:.3g} Hz: "
        "slower gusts are left out, so a longer duration has more variance.",
    )
    add_note(dataset, "coherence_model", _MODELS[model])
    if model == "wei2025" and (
        beyond := beyond_the_fit(field.heights, field.hs, field.peak, field.wind)
    ):
        add_warning(
            dataset,
            "coherence_extrapolated",
            f"The coherence of wei2025 is extrapolated: {'; '.join(beyond)}.",
        )
    if field.heights.min() <= field.hs:
        add_warning(
            dataset,
            "wind_in_crests",
            f"Crests may reach heights up to about Hs = {field.hs:.3g} m, but the wind there is "
            "given as if they were always dry.",
        )
    if (bad := draw.excess > 1).any():
        add_warning(
            dataset,
            "joint_coherence_repaired",
            f"No wind can have this coherence with the waves at all these points at once, on "
            f"{_span(field, bad)}. The spectral matrix is repaired by lowering that coherence, "
            f"by at most {1 - draw.excess.max() ** -0.5:.1%}; the wind's own is kept.",
        )
    if (bad := draw.wind_repair > 0).any():
        add_warning(
            dataset,
            "wind_coherence_repaired",
            f"The wind's own coherence matrix is not positive definite on {_span(field, bad)}. It "
            "is repaired by raising its eigenvalues, which changes a coherence by at most "
            f"{draw.wind_repair.max():.2g} and keeps the spectra.",
        )
    share = field.wave_density.sum() * field.spacing / float(sea["m0"])
    if abs(share - 1) > _VARIANCE_TOLERANCE:
        add_warning(
            dataset,
            "short_duration",
            f"The duration is too short to resolve the sea's spectrum: the waves have {share:.0%} "
            "of its variance. Give a longer one.",
        )


def _span(field: Field, chosen: Any) -> str:
    return f"{field.omega[chosen][0]:.2g}–{field.omega[chosen][-1]:.2g} rad/s"


def _model(field: Field, draw: Draw) -> dict[str, Any]:
    c, h = draw.coupling, field.heights
    if field.synthesis.coherence == "potential_flow":
        c = c / np.sqrt(1 + c**2)
    slope = np.log(field.wind.mean(h * 1.001) / field.wind.mean(h / 1.001)) / math.log(1.001**2)
    return {
        "target_coherence": c,
        "shear_exponent": slope,
        "coherence_repair": 1 - max(float(draw.excess.max()), 1) ** -0.5,
        "wind_coherence_repair": draw.wind_repair.max(),
    }
