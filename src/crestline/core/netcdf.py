"""Results on disk: CF-1.8 NetCDF, stamped with the format version and what made them."""

import json
from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
import xarray as xr

from crestline.core.files import PathLike, replacing
from crestline.core.messages import is_simulated
from crestline.core.version import __version__
from crestline.errors import FileError

FORMAT_VERSION = 1
TIME_UNITS = "seconds since 1970-01-01 00:00:00"
_TEXTS_IN_A_CHUNK = 2048


def write_result(
    dataset: xr.Dataset,
    path: PathLike,
    *,
    parameters: Mapping[str, Any] | None = None,
    sources: Mapping[str, str] | None = None,
) -> None:
    """Write a dataset with the `parameters` that made it and its `sources`' SHA-256 checksums."""
    with replacing(path) as partial:
        write_stamped(dataset, partial, parameters=parameters, sources=sources)


def write_stamped(
    dataset: xr.Dataset,
    path: PathLike,
    *,
    parameters: Mapping[str, Any] | None = None,
    sources: Mapping[str, str] | None = None,
    mode: Literal["w", "a"] = "w",
) -> None:
    """As `write_result`, but in place, for a caller that adds to a file of large variables."""
    stored = dataset.drop_encoding()
    for name, variable in dataset.variables.items():
        if variable.dtype.kind == "M":
            seconds = to_seconds(variable.values)
            attrs = variable.attrs | {"units": TIME_UNITS, "calendar": "standard"}
            stored[name] = (variable.dims, seconds, attrs)
    stored.attrs = _stamp(dataset, parameters or {}, sources or {})
    encoding = {name: _encoding(stored, str(name)) for name in stored.variables}
    try:
        stored.to_netcdf(path, mode=mode, engine="netcdf4", encoding=encoding)
    except RuntimeError as error:
        if "HDF error" in str(error):  # All that netCDF4 says of a write that fails.
            raise OSError(str(error)) from error
        raise


def open_result(path: PathLike) -> xr.Dataset:
    """Read a NetCDF result of the workflow into memory, and close the file.

    Parameters
    ----------
    path
        A `.nc` file under `results/`.

    Returns
    -------
    xarray.Dataset
        The result. Read its attributes `warnings` and `notes` before you use its numbers.

    Raises
    ------
    FileError
        If the file cannot be opened, is not a crestline result, or is from a newer release.

    Examples
    --------
    >>> from crestline import open_result
    >>> sea = open_result("results/sea_states/storm/spectrum.nc")
    >>> sea.hm0.units
    'm'
    """
    with open_lazily(path) as dataset:
        return dataset.load()


def open_lazily(path: PathLike) -> xr.Dataset:
    """Open a result without reading its variables. The caller closes it."""
    try:
        dataset = xr.open_dataset(path, engine="netcdf4", decode_timedelta=False, cache=False)
    except OSError as error:
        raise FileError(
            path,
            f"cannot be opened ({error.strerror or error}). Run the workflow to make it; "
            "if the file is locked, set HDF5_USE_FILE_LOCKING=FALSE",
        ) from error
    version = dataset.attrs.get("crestline_format_version")
    if version is None or version > FORMAT_VERSION:
        dataset.close()
        raise FileError(
            path,
            "is not a crestline result; open it with xarray"
            if version is None
            else f"has format {version}, and this crestline reads up to {FORMAT_VERSION}; upgrade",
        )
    return dataset


def checksums_of(dataset: xr.Dataset) -> dict[str, str]:
    """The SHA-256 of each of the user's files that a stored result comes from."""
    return json.loads(dataset.attrs.get("source_checksums", "{}"))


def to_seconds(time: Any) -> Any:
    """Seconds since 1970 from datetime64."""
    return (np.asarray(time).astype("M8[us]") - np.datetime64(0, "us")) / np.timedelta64(1, "s")


def to_datetime(seconds: Any) -> Any:
    """datetime64 from seconds since 1970, to the microsecond, which is all a double holds."""
    return np.rint(np.asarray(seconds) * 1e6).astype("int64").astype("M8[us]").astype("M8[ns]")


def iso_times(time: xr.DataArray) -> list[str]:
    """UTC times in ISO 8601, with milliseconds only if some time needs them."""
    rounded = (np.atleast_1d(time.values) + np.timedelta64(500, "us")).astype("M8[ms]")
    whole = (rounded == rounded.astype("M8[s]")).all()
    return np.datetime_as_string(rounded, "s" if whole else "ms", "UTC").tolist()


def elapsed(step: float, count: int) -> dict[str, Any]:
    """The values of `ELAPSED`, for a series with so many even steps."""
    seconds = step * np.arange(count)
    return {"time": to_datetime(seconds), "elapsed": seconds}


def _stamp(
    dataset: xr.Dataset, parameters: Mapping[str, Any], sources: Mapping[str, str]
) -> dict[Any, Any]:
    title = dataset.attrs.get("title", "crestline result")
    if is_simulated(dataset) and "simulated" not in title.lower():
        title = f"{title} (simulated)"
    return dataset.attrs | {
        "Conventions": "CF-1.8",
        "title": title,
        # No clock time here: the same work gives the same attributes.
        "history": f"Written by crestline {__version__}",
        "crestline_version": __version__,
        "crestline_format_version": np.int32(FORMAT_VERSION),
        "parameters": json.dumps(parameters, default=str, sort_keys=True),
        "source_checksums": json.dumps(sources, sort_keys=True),
    }


def _encoding(dataset: xr.Dataset, name: str) -> dict[str, Any]:
    kind = dataset[name].dtype.kind
    if kind in "UOT":
        # CF coordinate variables are numeric, so labels are stored as arrays of characters.
        text: dict[str, Any] = {"dtype": "S1", "char_dim_name": f"{name}_length"}
        if dataset[name].dims == ("time",) and dataset[name].size > _TEXTS_IN_A_CHUNK:
            # Where time is unlimited, each text would be a chunk, at 6 kB of memory apiece.
            text["chunksizes"] = (_TEXTS_IN_A_CHUNK, 1)
        return text
    if kind == "u" or dataset[name].dtype == np.int64:
        return {"dtype": "int32"}  # CF-1.8 has neither unsigned nor 64-bit integers.
    return {"_FillValue": None} if name in dataset.coords else {}
