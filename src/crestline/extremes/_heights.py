"""The measured distribution of single wave heights, beside Rayleigh's."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from crestline._arrays import Floats
from crestline.records._flags import SUSPECT
from crestline.records._waves import waves_of

_RECORDS_POOLED = 2000


def rayleigh_density(x: Floats) -> Floats:
    """The density of x = H/H̄."""
    return np.pi / 2 * x * np.exp(-np.pi * x**2 / 4)


def rayleigh_exceedance(x: Floats | float) -> Floats:
    return np.exp(-np.pi * np.square(x) / 4)


def relative_heights(waves: xr.Dataset, record: int) -> Floats:
    """H/H̄ of one record's up-crossing waves."""
    height = waves.variables["up_height"][waves_of(waves, record)].values.astype(float)
    return height / height.mean()


def pooled_relative_heights(waves: xr.Dataset) -> Iterator[Floats]:
    """H/H̄ of each usable record; in a long campaign, of 2000 spread evenly through it."""
    usable = np.flatnonzero(waves["qc_flag"].values <= SUSPECT)
    waves = waves.assign(n_waves=waves["n_waves"].load())
    for record in usable[:: -(-usable.size // _RECORDS_POOLED) or 1]:
        yield relative_heights(waves, record)
