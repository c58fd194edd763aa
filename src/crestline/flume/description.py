"""What a flume is meant to do, and what its wavemaker is told."""

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.messages import add_note, mark_simulated
from crestline.core.variables import labelled, variable
from crestline.flume.inlet import gusts, harmonics
from crestline.flume.mesh import Mesh
from crestline.flume.settings import MOST_GAIN, Experiment, InletWave
from crestline.linear.sea_state import SeaState
from crestline.wind.record import HEIGHT
from crestline.wind.targets import TARGETS, target_values

INLET = {
    **TARGETS,
    "height": HEIGHT,
    "gain": variable("omega", "factor on the waves at the inlet", "1"),
    "inlet_std_ratio": variable(
        "height", "standard deviation of the wind at the inlet over its target", "1"
    ),
    "depth": variable("", "depth of still water", "m"),
    "gauge_distance": variable("", "distance from the inlet to the gauge", "m"),
    "cell_length": variable("", "length of a cell before the beach", "m"),
    "cell_height": variable("", "height of a cell at the surface", "m"),
    "cells": variable("", "number of cells", "1"),
    "start_up": variable("", "time solved before the series starts", "s"),
    "target_height": variable("", "target Hm0 in the band", "m"),
    "period": variable("", "period of the regular wave", "s"),
    "reference_wind_speed": variable("", "target mean at 10 m", "m s-1"),
}
_IF_REGULAR = {
    "gain": INLET["gain"].on(""),
    "target_height": variable("", "target height of the regular wave", "m"),
}


def describe_experiment(run: Experiment, gain: Floats, calibration: str | None) -> xr.Dataset:
    """`calibration` names the run that `gain` comes from."""
    sea = run.waves if isinstance(run.waves, SeaState) else None
    omega, heights = harmonics(run), np.array(run.heights)
    mesh = Mesh(run)
    found = target_values(sea, run.wind, omega, heights)
    found |= {
        "depth": run.depth,
        "gauge_distance": run.distance,
        "cell_length": run.tank.cell_length,
        "cell_height": run.tank.cell_height,
        "cells": np.int32(mesh.cells),
        "start_up": float(run.start_up),
    }
    if sea:
        found |= {"gain": gain, "target_height": 4 * np.sqrt(sea.density(omega).sum() * omega[0])}
    elif isinstance(run.waves, InletWave):
        found |= {
            "gain": gain.item(),
            "target_height": run.waves.height,
            "period": run.waves.period,
        }
    if run.wind:
        made = np.interp(heights, mesh.z, gusts(run, mesh.z).std(axis=0))
        wanted = np.sqrt(found["target_wind_density"].sum(axis=0) * omega[0])
        found |= {"height": heights, "inlet_std_ratio": made / wanted}
        found["reference_wind_speed"] = run.wind.wind_speed
    table = INLET if sea else INLET | _IF_REGULAR
    plan = labelled(table, found, title="Inlet of a numerical flume", seed=np.int32(run.tank.seed))
    mark_simulated(plan)
    if run.waves:
        plan.attrs["calibration"] = calibration or ""
        add_note(plan, "calibration", _calibration_note(run, plan, calibration))
    return plan


def _calibration_note(run: Experiment, plan: xr.Dataset, calibration: str | None) -> str:
    gain = plan["gain"]
    at_peak = float(gain.sel(omega=run.peak, method="nearest") if gain.ndim else gain)
    if calibration:
        return (
            f"The wavemaker is calibrated on the flume {calibration}, to give the target at the "
            f"gauge. Its gain is {at_peak:.3f} at the peak, and is nowhere let past {MOST_GAIN}."
        )
    if at_peak == 1:
        return "The wavemaker is not calibrated."
    return f"The wavemaker has the config's gain of {at_peak:.3f}."
