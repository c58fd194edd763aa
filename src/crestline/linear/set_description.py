"""A set of sea states as a dataset, and back."""

import json
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Bools
from crestline.core.messages import add_note, add_warning, inherit
from crestline.core.variables import coordinate, labelled, variable
from crestline.linear.definition import definition, directions_from, formula_from
from crestline.linear.description import (
    DENSITY_UNITS,
    DIRECTIONS,
    LONGEST_PERIOD,
    PARAMETERS,
    QUIET_SHARE,
    describe_sea_state,
    direction_parameters,
    has_directions,
    sea_parameters,
)
from crestline.linear.sets import SeaStateSet
from crestline.linear.spectra import Spectrum
from crestline.linear.tabulated import TabulatedSpectrum

_MOST_NAMED = 5000
LABEL = coordinate("sea_state", "name of the sea state")
VARIABLES = {
    "label": LABEL,
    "time": coordinate("sea_state", "start", None, "time"),
    **{name: row if name == "depth" else row.on("sea_state") for name, row in PARAMETERS.items()},
    **{name: row.on("sea_state") for name, row in DIRECTIONS.items()},
    "definition": variable("sea_state", "the spectrum, as JSON"),
    "omega": variable(
        "sea_state row", "frequency", "rad s-1", comment="NaN beyond the end of a table"
    ),
    "density": variable("sea_state row", "variance density", DENSITY_UNITS),
    "suspect": variable("sea_state", "1 if the record is suspect", "1"),
}


def describe_set(sea_states: SeaStateSet) -> xr.Dataset:
    """The numbers of `describe_sea_state` along `sea_state`, and what defines each spectrum."""
    is_directed = any(map(has_directions, sea_states))
    each = [
        sea_parameters(sea)
        | (direction_parameters(sea) if is_directed else {})
        | {"definition": json.dumps(definition(sea))}
        for sea in sea_states
    ]
    found: dict[str, Any] = {name: [row[name] for row in each] for name in each[0]}
    found |= {"label": list(sea_states.labels), "depth": float(sea_states.depth)}
    tables = {i: s for i, s in enumerate(sea_states.spectra) if isinstance(s, TabulatedSpectrum)}
    if tables:
        rows = max(len(table.omega_rad_s) for table in tables.values())
        omega, density = np.full((2, len(sea_states), rows), np.nan)
        for i, table in tables.items():
            omega[i, : len(table.omega_rad_s)] = table.omega_rad_s
            density[i, : len(table.omega_rad_s)] = table.density_per_rad_s
        found |= {"omega": omega, "density": density}
    band = "given" if sea_states.band_rad_s else "default"
    dataset = labelled(VARIABLES, found, title="Set of sea states", band=band)
    for text in dict.fromkeys(text for s in sea_states.spectra for text in s.notes()):
        add_note(dataset, "spectrum_convention", text)
    add_note(dataset, "band", "Each spectrum is cut to its band, and is not rescaled.", local=True)
    lossy, slow = dataset["variance_share"].values < QUIET_SHARE, dataset["tp"].values
    warn_of_some(
        dataset,
        "band_loses_variance",
        lossy,
        f"the band keeps under {QUIET_SHARE:.0%} of the variance",
    )
    warn_of_some(
        dataset,
        "long_peak_period",
        slow > LONGEST_PERIOD,
        "the peak period is longer than any swell's",
    )
    doubtful = np.array([bool(spectrum.warnings()) for spectrum in sea_states.spectra])
    warn_of_some(
        dataset,
        "spectrum_extrapolated",
        doubtful,
        "the formula is used beyond the range that it was fitted to",
    )
    return dataset


def restore_set(dataset: xr.Dataset) -> SeaStateSet:
    """The very set that `describe_set` described."""
    spectra: list[Spectrum] = []
    directions = []
    tables = [dataset[name].values for name in ("omega", "density") if name in dataset]
    for i, text in enumerate(dataset["definition"].values):
        directions.append(directions_from(given := json.loads(text)))
        if given["spectrum"] == "table":
            rows = np.isfinite(tables[0][i])
            spectra.append(TabulatedSpectrum.from_rad_s(tables[0][i, rows], tables[1][i, rows]))
        else:
            spectra.append(formula_from(given))
    band = (float(dataset["band_low"][0]), float(dataset["band_high"][0]))
    return SeaStateSet(
        spectra=spectra,
        labels=dataset["label"].values.tolist(),
        depth=float(dataset["depth"]),
        band_rad_s=band if dataset.attrs["band"] == "given" else None,
        direction=directions[0]["direction"],
        spreading=[x["spreading"] for x in directions] if directions[0]["spreading"] else None,
    )


def describe_one(dataset: xr.Dataset, index: int) -> xr.Dataset:
    """One sea state of a described set, as `describe_sea_state` gives it, with its origin."""
    chosen = dataset.isel(sea_state=[index])
    one, label = describe_sea_state(restore_set(chosen)[0]), str(chosen["label"].values[0])
    one.attrs["label"] = label
    if "time" in chosen.coords:
        one.attrs["record_time"] = label
    inherit(one, dataset, local=False)
    if "suspect" in chosen and chosen["suspect"].any():
        add_warning(
            one,
            "suspect_record",
            f"The record of {label} is flagged as suspect by quality control.",
        )
    return one


def warn_of_some(dataset: xr.Dataset, code: str, which: Bools, problem: str) -> None:
    """One warning for all the sea states that have a problem."""
    if which.any():
        first = dataset["label"].values[which.argmax()]
        text = f"In {which.sum():,} of {which.size:,} sea states, {problem} (first: {first})."
        # Naming thousands of them would outweigh the file's numbers.
        labels = dataset["label"].values[which] if which.sum() <= _MOST_NAMED else ()
        add_warning(dataset, code, text, local=True, label=labels)
