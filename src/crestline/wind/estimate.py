"""The coherence of simultaneous wind and elevation, always with its noise floor."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr

from crestline.core.arrays import Floats
from crestline.core.messages import add_note, add_warning, inherit
from crestline.core.variables import OMEGA, coordinate, labelled, variable
from crestline.linear.description import DENSITY_UNITS
from crestline.wind._segments import Segments, noise_floor, segments_of
from crestline.wind.coupling import wei_coherence
from crestline.wind.record import HEIGHT, Record, at_probes, place_of, record_of
from crestline.wind.targets import TARGETS, WIND_DENSITY_UNITS

_LONGEST_PEAK_PERIOD = 30.0
_BOTH = "omega height"
_ONE_RUN = {
    "omega": OMEGA,
    "height": HEIGHT,
    "coherence": variable(_BOTH, "ordinary coherence of wind and elevation, not squared", "1"),
    "phase": variable(_BOTH, "phase by which the wind leads the elevation", "degree"),
    "elevation_density": variable("omega", "spectrum of the elevation", DENSITY_UNITS),
    "wind_density": variable(_BOTH, "spectrum of the wind speed", WIND_DENSITY_UNITS),
    "energetic": variable("omega", "1 where the waves have 1% of their peak density", "1"),
    "wei2025_coherence": variable(_BOTH, "eq. 18 of Wei et al.; none at or below Hs", "1"),
    "noise_mean": variable("", "mean coherence of unrelated series", "1"),
    "noise_level": variable("", "coherence that unrelated series exceed 5% of the time", "1"),
    "segments": variable("", "number of segments averaged", "1"),
    "hs": variable("", "Hs: the target, or else 4 standard deviations", "m"),
    "peak_omega": variable("", "peak frequency: the target, or else measured", "rad s-1"),
    **{name: TARGETS[name] for name in ("target_elevation_density", "target_wind_density")},
    "target_coherence": variable(
        _BOTH, "coherence that was synthesised, negative in antiphase", "1"
    ),
    "coherence_eq17": variable(
        _BOTH, "cross-spectrum over the target spectra; none outside their band", "1"
    ),
    "noise_level_eq17": variable(_BOTH, "the 95% noise level, scaled as eq. 17 is", "1"),
    "potential_flow_coherence": variable(
        _BOTH, "ordinary coherence by theory, negative in antiphase", "1"
    ),
}
VARIABLES = {
    **{n: x.on("probe bin" if "omega" in x.dims else "probe") for n, x in _ONE_RUN.items()},
    "omega": OMEGA._replace(dims=("probe", "bin"), is_coordinate=False),
    "bin": coordinate("bin", "harmonic", "1"),
    "run": coordinate("probe", "the series that the probe belongs to"),
}
"""Of coherence.nc, in which the probes of all runs stand along one dimension."""


def estimate_coherence(series: xr.Dataset, *, segments: int | None = None) -> xr.Dataset:
    """Estimate the coherence of wind and waves from simultaneous series.

    Parameters
    ----------
    series
        `elevation(time)` in m and `wind_speed(time, height)` in m/s, with `height` in m.
    segments
        The number of half-overlapping segments. More of them lower the noise, and blur the peak.

    Returns
    -------
    xarray.Dataset
        By `probe` and `bin`: `omega` in rad/s, the spectra, `coherence` (not squared), and `phase`
        in degrees. Unrelated series exceed `noise_level` 5% of the time.

    Notes
    -----
    The spectra are Welch's. Series with target spectra, from :func:`with_targets`, also get eq. 17
    of Wei et al. (2025).

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState
    >>> from crestline.wind import Wind, estimate_coherence, simulate_wind_waves
    >>> sea = SeaState(spectrum=Jonswap(hs=5, tp=9), depth=30)
    >>> series = simulate_wind_waves(sea, Wind(wind_speed=12.8), [10])
    >>> print(f"{estimate_coherence(series, segments=8).noise_level.item():.2f}")
    0.62
    """
    record = record_of(series)
    parts = segments_of(record, segments)
    omega, place = parts.omega, place_of(series)
    s_eta, s_u, cross = parts.spectra()
    measured = np.sqrt(s_eta[:, None] * s_u)
    hs, peak = sea_of(series, record, parts)
    mean, level = noise_floor(parts.independent())
    values: dict[str, Any] = {
        "omega": omega,
        "height": record.heights,
        "coherence": np.abs(cross) / measured,
        "phase": np.angle(cross, deg=True),
        "elevation_density": s_eta,
        "wind_density": s_u,
        "energetic": parts.energetic().astype("int8"),
        "wei2025_coherence": wei_coherence(omega[:, None], record.heights - hs, hs, peak),
        "noise_mean": mean,
        "noise_level": level,
        "segments": np.int32(parts.whole.sum()),
        "hs": hs,
        "peak_omega": peak,
    }
    targets = [name for name in _ONE_RUN if name.startswith("target_") and name in series]
    values |= {name: _at(series[name], omega) for name in targets}
    if "potential_flow_ratio" in series:  # A flume may have one target without the other.
        product = values["target_elevation_density"][:, None] * values["target_wind_density"]
        target = np.sqrt(np.where(product > 0, product, np.nan))
        ratio = _at(series["potential_flow_ratio"], omega)
        values["coherence_eq17"] = np.abs(cross) / target
        values["noise_level_eq17"] = level * measured / target
        values["potential_flow_coherence"] = ratio / np.sqrt(1 + ratio**2)
    estimate = labelled(at_probes(_ONE_RUN, place), values, title="Coherence of wind and waves")
    inherit(estimate, series)
    _add_messages(estimate, parts)
    return estimate


def sea_of(series: xr.Dataset, record: Record, parts: Segments) -> tuple[float, float]:
    """Hs and the peak frequency: the targets', as in the paper, or else the record's own."""
    if "target_elevation_density" in series:
        return float(series["hs"]), float(series["peak_omega"])
    return 4 * float(np.nanstd(record.elevation)), parts.peak()


def stack_estimates(estimates: Sequence[xr.Dataset], names: Sequence[str]) -> xr.Dataset:
    """The probes of several runs along one dimension. Each keeps its own frequencies."""
    runs = []
    for estimate, name in zip(estimates, names, strict=True):
        place, count = place_of(estimate), estimate["height"].size
        harmonics = np.arange(1, estimate.sizes["omega"] + 1)
        run = estimate.assign_coords(bin=("omega", harmonics, VARIABLES["bin"].attrs))
        run = run.swap_dims({"omega": "bin", place: "probe"}).reset_coords(["omega", "height"])
        run["run"] = ("probe", [name] * count, VARIABLES["run"].attrs)
        runs.append(run)
    stacked = xr.concat(runs, "probe", data_vars="all", join="outer").transpose("probe", "bin")
    stacked.attrs = {"title": "Coherence of wind and waves"}
    inherit(stacked := stacked.set_coords(["height", "run"]), *estimates)
    return stacked


def _at(target: xr.DataArray, omega: Floats) -> Floats:
    values = target.transpose("omega", ...).values
    return np.apply_along_axis(lambda x: np.interp(omega, target["omega"].values, x), 0, values)


def _add_messages(estimate: xr.Dataset, parts: Segments) -> None:
    if lost := int((~parts.whole).sum()):
        add_warning(
            estimate,
            "segments_with_gaps",
            f"{lost} of {parts.whole.size} segments have gaps, and are left out.",
        )
    if parts.peak() < max(2 * np.pi / _LONGEST_PEAK_PERIOD, 3 * parts.omega[0]):
        add_warning(
            estimate,
            "long_peak_period",
            f"The elevation peaks at a period of {2 * np.pi / parts.peak():.3g} s, too long for "
            "waves or for the segments. Check that time is in seconds, remove tide and drift, "
            "or give fewer segments.",
        )
    if "coherence_eq17" not in estimate:
        add_note(
            estimate,
            "no_targets",
            "Eq. 17 and the theory need target spectra, and none were given.",
        )
        return
    add_note(
        estimate,
        "eq17_definition",
        "Eq. 17 divides by the target spectra, so it is no true coherence: it passes 1 where "
        "waves leak past their band, and falls with any energy that the series lack.",
    )
    target = float(estimate["target_elevation_density"].sum())
    share = (float(estimate["elevation_density"].sum()) / target) ** 0.5 if target else np.inf
    if not 0.8 < share < 1.25:
        add_warning(estimate, "off_target", f"The waves have {share:.0%} of their target's height.")
