"""A campaign's spectra by frequency and direction: the files' own, or else from the moments."""

from collections.abc import Callable, Iterator
from functools import lru_cache

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.messages import add_note, inherit, messages_of
from crestline.core.progress import with_progress
from crestline.core.stream import Sink, collected
from crestline.core.variables import coordinate, labelled, variable
from crestline.errors import SettingError
from crestline.linear.entropy import circular_moments, is_realisable
from crestline.records.common.coefficients import COEFFICIENTS, as_moments
from crestline.records.common.variables import RECORDS
from crestline.records.directional.estimate import RECORDS_AT_ONCE, directions_of, from_moments
from crestline.records.directional.settings import Directional
from crestline.records.sources.source import SpectraSource

VARIABLES = {name: RECORDS[name] for name in ("time", "qc_flag")} | {
    "freq": coordinate("freq", "frequency", "s-1", "wave_frequency"),
    "dir": coordinate(
        "dir",
        "direction that the waves come from, clockwise from north",
        "degree",
        "sea_surface_wave_from_direction",
    ),
    "bandwidth": variable("freq", "width of the bin", "s-1"),
    "efth": variable(
        "time freq dir",
        "variance density by frequency and direction",
        "m2 s degree-1",
        "sea_surface_wave_directional_variance_spectral_density",
    ),
    "moments_flag": variable(
        "time freq",
        "how the bin's spectrum stands to its moments",
        flag_values=np.arange(4, dtype=np.int8),
        flag_meanings="returned too_narrow_for_the_grid not_realisable missing",
    ),
}
_RETURNED_TO = 1e-4


def require_directions(data: xr.Dataset, key: str) -> None:
    """Refuse a campaign's records or spectra that have no directions, and say why."""
    if "north" in data.attrs and data.attrs.get("quantity") != "statistics":
        return
    codes = ("no_direction", "directions_unread")
    reasons = [message.text for message in messages_of(data) if message.code in codes]
    usual = (
        "They need a buoy's displacements to the north and east, which `horizontal_columns` can "
        "name, or a provider's moments or directional spectra."
    )
    if data.attrs.get("quantity") == "statistics":
        reasons = ["A table of statistics has no spectra; leave out `hs_definition` to read any."]
    elif data.attrs.get("simulated") == "true":
        reasons = ["To simulate a buoy, set `direction` under `simulate`."]
    raise SettingError(
        key, f"the records have no directional spectra. {(reasons or [usual])[0].rstrip('.')}"
    )


def directional_spectra(spectra: xr.Dataset, settings: Directional = Directional()) -> xr.Dataset:
    """Spectra by frequency and direction, from the moments of a campaign's spectra.

    Parameters
    ----------
    spectra
        A campaign's `spectra.nc`, or some of its times.
    settings
        The method, and the number of directions.

    Returns
    -------
    xarray.Dataset
        As `directional.nc`: `efth` in m²/Hz/degree, by `time`, `freq` and `dir`. Directions are
        where waves come from, clockwise from the north that the attribute `north` names.

    Notes
    -----
    MEM2 is the method of Kobune and Hashimoto (1986), and MEM that of Lygre and Krogstad (1986).
    The spectra are never negative. They return their moments wherever `moments_flag` is 0.

    Examples
    --------
    >>> from crestline import open_result
    >>> from crestline.records import directional_spectra
    >>> spectra = open_result("results/campaigns/buoy/spectra.nc")
    >>> directional_spectra(spectra.isel(time=[0])).efth.dims
    ('time', 'freq', 'dir')
    """
    return collected(lambda sink: estimate_directional(along_time(spectra), settings, sink))


def along_time(spectra: xr.Dataset) -> xr.Dataset:
    """With the dimension `time`, which the choice of one record drops."""
    if "time" in spectra.dims:
        return spectra
    return spectra.set_coords("bandwidth").expand_dims("time").reset_coords("bandwidth")


def estimate_directional(spectra: xr.Dataset, settings: Directional, sink: Sink) -> xr.Dataset:
    """Pour `efth` into `sink`, a block of records at a time, and return the axes."""
    require_directions(spectra, "directional")
    direction = directions_of(settings)
    for part in _parts(spectra):
        density = spectra.variables["efth"][part].values
        moments = as_moments(*(spectra.variables[name][part].values for name in COEFFICIENTS))
        efth = from_moments(density, moments, settings)
        error = np.abs(circular_moments(efth, np.radians(direction)) - moments).max(axis=0)
        causes = [np.isnan(moments).any(axis=0), ~is_realisable(*moments), error > _RETURNED_TO]
        _pour(sink, "efth", efth.astype(np.float32))
        _pour(sink, "moments_flag", np.select(causes, [3, 2, 1]).astype(np.int8))
    result = _axes(spectra, direction, settings.method)
    add_note(
        result,
        "directional_method",
        f"Spectra by direction are estimated from four moments, by {settings.method.upper()}. "
        "Other spectra have the same moments, so the shape in direction is uncertain.",
    )
    return result


def copy_directional(
    spectra: xr.Dataset, provided: xr.Dataset, opener: Callable[[int], SpectraSource], sink: Sink
) -> xr.Dataset | None:
    """As `estimate_directional`, with the files' own spectra. None unless they share one grid.

    `provided` is the campaign's shard, and `opener` opens its files by their numbers.
    """
    numbers, rows = provided["source_number"].values, provided["source_row"].values
    source_of = lru_cache(maxsize=4)(opener)
    grids = {
        own.gridded and tuple(own.gridded.direction)
        for own in map(source_of, np.unique(numbers).tolist())
    }
    if provided.sizes["grid"] > 1 or len(grids) > 1 or not (direction := grids.pop()):
        return None
    for part in _parts(spectra):
        efth = np.full((len(rows[part]), spectra.sizes["freq"], len(direction)), np.nan, np.float32)
        for number in np.unique(numbers[part]).tolist():
            source, own = source_of(number), numbers[part] == number
            assert source.gridded is not None
            if (inside := np.isin(source.frequency_hz, spectra["freq"].values)).any():
                efth[own] = source.gridded.read(rows[part][own])[:, inside]
        _pour(sink, "efth", efth)
    result = _axes(spectra, np.array(direction), "provided")
    add_note(
        result, "directional_method", "Spectra by direction are the files' own, on their grid."
    )
    return result


def _parts(spectra: xr.Dataset) -> Iterator[slice]:
    count = spectra.sizes["time"]
    parts = (slice(i, min(i + RECORDS_AT_ONCE, count)) for i in range(0, count, RECORDS_AT_ONCE))
    return with_progress(parts, count, "records", lambda part: part.stop - part.start)


def _pour(sink: Sink, name: str, values: np.ndarray) -> None:
    sink(name, xr.Variable(VARIABLES[name].dims, values, VARIABLES[name].attrs))


def _axes(spectra: xr.Dataset, direction: Floats, method: str) -> xr.Dataset:
    values = {name: spectra[name].values for name in ("time", "qc_flag", "freq", "bandwidth")}
    result = labelled(VARIABLES, values | {"dir": direction}, title="Directional wave spectra")
    result.attrs |= {"north": spectra.attrs["north"], "method": method}
    inherit(result, spectra)
    return result
