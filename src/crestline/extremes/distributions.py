"""Each model's distribution of the largest wave and crest: for records, and for a sea state."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Bools, Floats
from crestline.core.checks import require_between
from crestline.core.messages import add_messages, add_note, add_warning, inherit, messages_of
from crestline.core.stream import Sink, collected
from crestline.core.variables import coordinate, labelled, variable
from crestline.extremes.heights import EMPIRICAL
from crestline.extremes.models import CREST_MODELS, HEIGHT_MODELS, MOST_URSELL, Model, ursell
from crestline.extremes.seas import (
    BED_SLOPE,
    Seas,
    autocorrelation_minimum,
    seas_of,
    zero_crossing_period,
)
from crestline.extremes.settings import QUANTILES, check_bed_slope, checked_quantiles
from crestline.extremes.weibull import LargestOf, mean, mode, quantile
from crestline.linear.breaking import BREAKING_HEIGHT_PER_DEPTH
from crestline.linear.description import VARIABLES as SPECTRUM
from crestline.linear.description import describe_sea_state
from crestline.linear.quadrature import spectral_rule
from crestline.linear.sea_state import SeaState
from crestline.linear.set_description import VARIABLES as SET
from crestline.linear.sets import SeaStateSet
from crestline.records.common.flags import SUSPECT
from crestline.records.measured import warn_of_depth

_RECORDS_AT_ONCE = 1024
_FEWEST_WAVES = 3
# Beyond this many peak frequencies an f⁻⁵ tail holds 0.1% of the variance, and no gauge sees it.
_COUNTED_PEAKS = 6
_SIZES = {
    "hmax": ("model", "largest wave height", HEIGHT_MODELS),
    "crest": ("crest_model", "highest crest", CREST_MODELS),
}

_MAXIMA = {"probability": coordinate("probability", "non-exceedance probability", "1")}
for name, (dim, text, _) in _SIZES.items():
    _MAXIMA[dim] = coordinate(dim, f"model of the {text}")
    for kind, dims in (("mode", dim), ("mean", dim), ("quantile", f"{dim} probability")):
        _MAXIMA[f"{name}_{kind}"] = variable(dims, f"{kind} of the {text}", "m")
SEA_STATE = _MAXIMA | {
    "label": SET["label"],
    "n_waves": variable("", "number of waves, by Tm02", "1"),
    "storm_hours": variable("", "duration of the sea state", "h"),
    "hm0": SPECTRUM["hm0_band"],
}
"""Of extremes.nc. A set has the labels, and `sea_state` before each variable's dimensions."""
RECORDS = {
    "time": coordinate("time", "start of the record, UTC", None, "time"),
    **{n: x if x.is_coordinate else x.on(" ".join([*x.dims, "time"])) for n, x in _MAXIMA.items()},
    **EMPIRICAL,
}
"""Of distributions.nc."""


def slices_of(size: int) -> list[slice]:
    """Blocks of records, and one even if there are none."""
    return [slice(i, i + _RECORDS_AT_ONCE) for i in range(0, max(size, 1), _RECORDS_AT_ONCE)]


def available(models: dict[str, Model], seas: Seas) -> dict[str, Model]:
    """The models that these seas can feed."""
    return {name: model for name, model in models.items() if not model.lacks(seas)}


def note_left_out(result: xr.Dataset, models: dict[str, Model], seas: Seas) -> None:
    for model in models.values():
        if lacking := model.lacks(seas):
            add_note(result, "model_left_out", f"{model.label} is left out: it needs {lacking}.")


def record_extremes(
    records: xr.Dataset,
    *,
    spectra: xr.Dataset | None = None,
    depth: float | None = None,
    bed_slope: float = BED_SLOPE,
    quantiles: Sequence[float] = QUANTILES,
    record_minutes: float = 30.0,
) -> xr.Dataset:
    """The distribution of the largest wave and the highest crest in each usable record.

    Parameters
    ----------
    records
        The result of :func:`~crestline.records.analyse`.
    spectra
        The campaign's `spectra.nc`. Without it, the models that need a spectrum are left out.
    depth
        The water depth in m. Without it, deep water is assumed.
    bed_slope
        Rise over run, for the model "battjes_groenendijk".
    quantiles
        Probabilities of not being exceeded, between 0 and 1.
    record_minutes
        The length of a record, in minutes. It is used only if the records have no count of waves.

    Returns
    -------
    xarray.Dataset
        As `distributions.nc`, in m: `hmax_mode`, `hmax_mean` and `hmax_quantile` by `model` and
        `time`, and the same for `crest` by `crest_model`.

    Notes
    -----
    The models and their sources are those of :func:`sea_state_extremes`.

    Examples
    --------
    >>> from crestline.extremes import record_extremes
    >>> from crestline.records import analyse
    >>> largest = record_extremes(analyse("data/buoy.csv"), depth=50)
    >>> largest.hmax_quantile.sel(model="forristall", probability=0.9).dims
    ('time',)
    """
    return collected(
        lambda sink: pour_record_extremes(
            sink,
            records,
            spectra=spectra,
            depth=depth,
            bed_slope=bed_slope,
            quantiles=quantiles,
            record_minutes=record_minutes,
        )
    )


def pour_record_extremes(
    sink: Sink,
    records: xr.Dataset,
    *,
    spectra: xr.Dataset | None = None,
    depth: float | None = None,
    bed_slope: float = BED_SLOPE,
    quantiles: Sequence[float] = QUANTILES,
    record_minutes: float = 30.0,
) -> xr.Dataset:
    """Pour the variables of `record_extremes` into `sink`, and return the rest."""
    seas = seas_of(records, spectra, depth=depth, bed_slope=bed_slope)
    period = records["tm02"].values if "tm02" in records else zero_crossing_period(records)
    count = records["n_waves"] if "n_waves" in records else 60 * record_minutes / period
    usable = (records["qc_flag"] <= SUSPECT) & (count >= _FEWEST_WAVES) & (seas.hs > 0)
    waves, found = np.where(usable, count, np.nan), _coordinates(seas, quantiles)
    over_depth: dict[str, Floats] = {}
    for rows in slices_of(waves.size):
        for name, values in _maxima(seas[rows], waves[rows], found["probability"]).items():
            dims, about, *_ = RECORDS[name]
            sink(name, xr.Variable(dims, values.astype(np.float32), about))
            found[name] = values[..., :0]  # With no records, for the messages to refer to.
            if seas.depth is not None:
                greatest = np.fmax.reduce(values / seas.depth[rows], axis=-1, initial=0)
                over_depth[name] = np.maximum(over_depth.get(name, 0), greatest)
    result = labelled(
        RECORDS,
        found,
        title="Distributions of the largest wave of each record",
        comment="NaN where the record is rejected, or has no period to count its waves by.",
    )
    _add_messages(result, seas, np.isfinite(waves))
    _warn_of_breaking(result, over_depth, "In some records, the")
    result = result.drop_dims("time").assign_coords(time=records["time"])
    inherit(result, records, local=False, notes=False)
    warn_of_depth(result, records, depth)
    return result


def sea_state_extremes(
    sea_state: SeaState,
    *,
    storm_hours: float = 3.0,
    bed_slope: float = BED_SLOPE,
    quantiles: Sequence[float] = QUANTILES,
) -> xr.Dataset:
    """The distribution of the largest wave and the highest crest in one sea state.

    Parameters
    ----------
    sea_state
        The whole spectrum counts, unless you gave the sea state a band. The default band is a limit
        of second-order kinematics, and would lower Hm0 and the number of waves.
    storm_hours
        How long the sea lasts, in hours.
    bed_slope
        Rise over run, for the model "battjes_groenendijk".
    quantiles
        Probabilities of not being exceeded, between 0 and 1.

    Returns
    -------
    xarray.Dataset
        As `extremes.nc`, in m: `hmax_mode`, `hmax_mean` and `hmax_quantile` by `model`, and the
        same for `crest` by `crest_model`.

    Notes
    -----
    Waves are taken as independent. Heights follow Rayleigh, Forristall (1978), Naess (1985),
    Boccotti (1989), and Battjes and Groenendijk (2000). Crests follow Rayleigh and Forristall
    (2000).

    Examples
    --------
    >>> from crestline.extremes import sea_state_extremes
    >>> from crestline.linear import Jonswap, SeaState
    >>> largest = sea_state_extremes(SeaState(spectrum=Jonswap(hs=8, tp=12), depth=70))
    >>> print(f"{largest.hmax_mean.sel(model='forristall'):.1f} m")
    14.1 m
    """
    require_between(0.01, 1e5, storm_hours=storm_hours)
    extent = "the given band"
    if sea_state.band_rad_s is None:
        extent = f"the spectrum up to {_COUNTED_PEAKS} times its peak frequency, not of the band"
        band = (sea_state.band[0], _COUNTED_PEAKS * max(sea_state.spectrum.peaks()))
        band = (band[0], max(band[1], sea_state.band[1]))
        sea_state = SeaState(spectrum=sea_state.spectrum, depth=sea_state.depth, band_rad_s=band)
    sea = describe_sea_state(sea_state)
    omega, density, width = spectral_rule(sea_state)
    variance = (density * width)[None]
    psi, curvature = autocorrelation_minimum(omega / (2 * np.pi), variance)
    seas = Seas(
        hs=sea["hm0_band"].values[None],
        tm01=sea["tm01"].values[None],
        psi=psi,
        psi_curvature=curvature,
        depth=np.array([sea_state.depth]) if np.isfinite(sea_state.depth) else None,
        bed_slope=bed_slope,
    )
    count = np.maximum(3600 * storm_hours / sea["tm02"].values[None], _FEWEST_WAVES)
    found = _coordinates(seas, quantiles)
    found |= {name: x[..., 0] for name, x in _maxima(seas, count, found["probability"]).items()}
    found |= {"n_waves": count[0], "storm_hours": storm_hours, "hm0": seas.hs[0]}
    result = labelled(SEA_STATE, found, title="Distributions of the largest wave of a sea state")
    _add_messages(result, seas, np.isfinite(count))
    _warn_of_breaking(result, result / sea_state.depth, "The")
    add_messages(result, [replace(m, local=False) for m in messages_of(sea, "warning")])
    add_note(result, "counted_band", f"The largest waves are those of {extent}.")
    return result


def set_extremes(sea_states: SeaStateSet, **options: Any) -> xr.Dataset:
    """`sea_state_extremes` of each sea state of a set."""
    each = [sea_state_extremes(sea, **options) for sea in sea_states]
    result = xr.concat(each, "sea_state", data_vars="all")
    result.attrs = {"title": each[0].title}
    result.coords.update(labelled(SEA_STATE, {"label": list(sea_states.labels)}).coords)
    add_messages(result, (m for one in each for m in messages_of(one) if m.code != "depth_limited"))
    _warn_of_breaking(result, result.max("sea_state") / sea_states.depth, "In some sea states, the")
    return result


def _coordinates(seas: Seas, quantiles: Sequence[float]) -> dict[str, Any]:
    check_bed_slope(seas.bed_slope)
    models = {dim: list(available(models, seas)) for dim, _, models in _SIZES.values()}
    return {"probability": np.array(checked_quantiles(tuple(quantiles))), **models}


def _maxima(seas: Seas, count: Floats, probabilities: Floats) -> dict[str, Floats]:
    """By model, and last by sea state. NaN where the count of waves is."""
    found: dict[str, Floats] = {}
    known = np.isfinite(count)
    for name, (_, _, every) in _SIZES.items():
        models = available(every, seas).values()
        values = np.full((len(models), 2 + probabilities.size, known.size), np.nan)
        for row, model in zip(values, models, strict=True):
            largest = LargestOf(model(seas[known]), count[known])
            row[:, known] = [
                mode(largest),
                mean(largest),
                *quantile(largest, probabilities[:, None]),
            ]
        found |= {f"{name}_mode": values[:, 0], f"{name}_mean": values[:, 1]}
        found[f"{name}_quantile"] = values[:, 2:]
    return found


def _warn_of_breaking(result: xr.Dataset, over_depth: Mapping[Any, Any], subject: str) -> None:
    """`over_depth` has each variable over the depth: the greatest, if there are several seas.

    Models whose same statistics are too high share a warning.
    """
    for name, (dim, text, models) in _SIZES.items() if over_depth else ():
        modes, means, quantiles = (
            np.asarray(over_depth[f"{name}_{kind}"]) > BREAKING_HEIGHT_PER_DEPTH
            for kind in ("mode", "mean", "quantile")
        )
        groups: dict[tuple[tuple[str, ...], tuple[float, ...]], list[str]] = {}
        for model, *passes, high in zip(result[dim].values, modes, means, quantiles, strict=True):
            if kinds := tuple(compress(("mode", "mean", "quantile"), [*passes, high.any()])):
                levels = () if any(passes) else tuple(result["probability"].values[high])
                groups.setdefault((kinds, levels), []).append(model)
        for (kinds, levels), names in groups.items():
            which = _listed(kinds).replace("quantile", "upper quantiles")
            if levels:
                which = f"quantiles from {100 * levels[0]:g}%"
            add_warning(
                result,
                "depth_limited",
                f"{subject} {text} by {_listed([models[model].label for model in names])} "
                f"({which}) is over the breaking limit of {BREAKING_HEIGHT_PER_DEPTH} times the "
                "depth. Such a wave would break, and no model here stops at that limit.",
                variables=[f"{name}_{kind}" for kind in kinds],
                probability=levels,
                **{dim: names},
            )


def _listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _add_messages(result: xr.Dataset, seas: Seas, known: Bools) -> None:
    note_left_out(result, HEIGHT_MODELS, seas)
    if seas.depth is None:
        add_note(
            result,
            "deep_water_crests",
            "With no finite depth given, the crests are those of deep water.",
        )
    elif known.any():
        add_note(
            result,
            "bed_slope",
            f"Battjes–Groenendijk takes a bed slope of {seas.bed_slope:g} (bed_slope).",
        )
        if any((ursell(seas[r][known[r]]) > MOST_URSELL).any() for r in slices_of(known.size)):
            add_warning(
                result,
                "shallow_for_crests",
                "The water is too shallow for Forristall's crests (Ursell over 1).",
                variables=["crest_*"],
                crest_model=["forristall_2d", "forristall_3d"],
            )
