"""A sea state as a dataset, and back."""

import math

import numpy as np
import xarray as xr

from crestline.core.messages import add_note, add_warning
from crestline.core.variables import OMEGA, coordinate, labelled, variable
from crestline.linear.definition import definition, directions_from, formula_from, spread_words
from crestline.linear.dispersion import wavenumber
from crestline.linear.integration import gauss_rule
from crestline.linear.quadrature import spectral_rule
from crestline.linear.sea_state import SeaState
from crestline.linear.spectra import Spectrum
from crestline.linear.systems import WaveSystems
from crestline.linear.tabulated import TabulatedSpectrum

QUIET_SHARE = 0.95
LONGEST_PERIOD = 30.0
DENSITY_UNITS = "m2 s rad-1"
PARAMETERS = {
    "hm0": variable("", "significant wave height Hm0 before the cut to the band", "m"),
    "hm0_band": variable("", "significant wave height Hm0 in the band", "m"),
    "tp": variable("", "period of the highest density in the band", "s"),
    "tm01": variable("", "mean period Tm01 in the band", "s"),
    "tm02": variable("", "mean period Tm02 in the band", "s"),
    "peak_wavelength": variable("", "linear wavelength Lp at the peak period", "m"),
    "steepness": variable("", "steepness Hm0 / Lp", "1"),
    "ursell": variable("", "Ursell number Hm0 Lp^2 / depth^3", "1"),
    "depth": variable("", "still-water depth", "m"),
    "band_low": variable("", "lower end of the band", "rad s-1"),
    "band_high": variable("", "upper end of the band", "rad s-1"),
    "variance_share": variable("", "share of the variance that lies in the band", "1"),
    **{
        f"m{n}": variable("", f"spectral moment of order {n} in the band", units)
        for n, units in ((0, "m2"), (1, "m2 rad1 s-1"), (2, "m2 rad2 s-2"), (4, "m2 rad4 s-4"))
    },
}
DIRECTIONS = {
    "direction": variable("", "mean bearing that the waves in the band come from", "degree"),
    "directional_spread": variable("", "their spread about it, from the first moment", "degree"),
}
"""A sea has these only if it was given a direction, a spreading or wave systems."""
VARIABLES = {
    "omega": OMEGA,
    "density": variable(
        "omega", "variance density of the elevation, before the cut", DENSITY_UNITS
    ),
    **PARAMETERS,
    **DIRECTIONS,
    "bearing": coordinate("bearing", "bearing that waves come from", "degree"),
    "directional_density": variable(
        "omega bearing", "density by direction", f"{DENSITY_UNITS} degree-1"
    ),
}
_BEARINGS = 72


def sea_parameters(sea_state: SeaState) -> dict[str, float]:
    """The values of `PARAMETERS`."""
    depth, (low, high) = sea_state.depth, sea_state.band
    nodes, width = gauss_rule(sea_state.edges())
    mass = sea_state.density(nodes) * width
    m = {n: float(mass @ nodes**n) for n in (0, 1, 2, 4)}
    peak = _peak(sea_state)
    length = math.tau / float(wavenumber(peak, depth))
    return {
        "hm0": (hm0 := sea_state.hm0),
        "hm0_band": 4 * math.sqrt(m[0]),
        "tp": math.tau / peak,
        "tm01": math.tau * m[0] / m[1],
        "tm02": math.tau * math.sqrt(m[0] / m[2]),
        "peak_wavelength": length,
        "steepness": hm0 / length,
        "ursell": hm0 / depth * (length / depth) ** 2,
        "depth": float(depth),
        "band_low": float(low),
        "band_high": float(high),
        "variance_share": sea_state.variance_share,
    } | {f"m{n}": moment for n, moment in m.items()}


def direction_parameters(sea_state: SeaState) -> dict[str, float]:
    """The values of `DIRECTIONS`."""
    omega, density, width = spectral_rule(sea_state)
    headings = sea_state._from_north
    first = np.average(headings.mixture(omega) @ headings.moments(1)[:, 1], weights=density * width)
    spread = math.degrees(math.sqrt(2 * max(round(1 - abs(first), 12), 0)))
    return {"direction": sea_state.mean_direction % 360, "directional_spread": spread}


def has_directions(sea_state: SeaState) -> bool:
    given = sea_state.direction is not None or sea_state.spreading
    return bool(given or isinstance(sea_state.spectrum, WaveSystems))


def describe_sea_state(sea_state: SeaState) -> xr.Dataset:
    """A sea state's spectrum and moments, and the numbers that say which theory suits it.

    Parameters
    ----------
    sea_state
        The spectrum, depth and band.

    Returns
    -------
    xarray.Dataset
        As `spectrum.nc`: `density` in m² s/rad along `omega`; `hm0` and `hm0_band` in m; `tp`,
        `tm01` and `tm02` in s; `steepness`, Hm0/Lp; and `ursell`, Hm0 Lp²/d³.

    Examples
    --------
    >>> from crestline.linear import Jonswap, SeaState, describe_sea_state
    >>> sea = describe_sea_state(SeaState(spectrum=Jonswap(hs=8, tp=12), depth=70))
    >>> print(f"{sea.hm0:.2f} m, of which the band keeps {sea.hm0_band:.2f} m")
    8.00 m, of which the band keeps 7.96 m
    """
    spectrum, depth, (low, high) = sea_state.spectrum, sea_state.depth, sea_state.band
    omega, scalars = _shown_frequencies(sea_state), sea_parameters(sea_state)
    hm0, hm0_band, tp, share = (scalars[x] for x in ("hm0", "hm0_band", "tp", "variance_share"))
    dataset = labelled(
        VARIABLES,
        {"omega": omega, "density": spectrum.density(omega, depth)} | scalars,
        title="Sea state",
        band="given" if sea_state.band_rad_s else "default",
    )
    dataset.attrs |= definition(sea_state)
    if has_directions(sea_state):
        found = direction_parameters(sea_state) | _by_bearing(sea_state, omega)
        dataset.update(labelled(VARIABLES, found))
        add_note(dataset, "sea_direction", spread_words(sea_state))
    for text in spectrum.notes():
        add_note(dataset, "spectrum_convention", text)
    for text in spectrum.warnings():
        add_warning(dataset, "spectrum_extrapolated", text)
    add_note(
        dataset,
        "band",
        f"The spectrum is cut to {low:.3g}–{high:.3g} rad/s"
        f"{'' if sea_state.band_rad_s else ' (the default, up to √(2g/Hs) at most)'}, which "
        f"keeps {share:.1%} of its variance, and is not rescaled.",
        local=True,
    )
    if share < QUIET_SHARE:
        add_warning(
            dataset,
            "band_loses_variance",
            f"The band {low:.3g}–{high:.3g} rad/s keeps only {share:.1%} of the variance: Hm0 "
            f"falls from {hm0:.3g} to {hm0_band:.3g} m. Check the band and its unit.",
            local=True,
        )
    if tp > LONGEST_PERIOD:
        add_warning(
            dataset,
            "long_peak_period",
            f"The peak period, {tp:.3g} s, is longer than any swell's. Check Hz "
            "against rad/s, and that the band leaves out drift and infragravity waves.",
        )
    return dataset


def restore_sea_state(dataset: xr.Dataset) -> SeaState:
    """Turn a stored spectrum back into exactly the sea state that it describes.

    Parameters
    ----------
    dataset
        A `spectrum.nc`, or the result of :func:`describe_sea_state`.

    Returns
    -------
    SeaState

    Examples
    --------
    >>> from crestline import open_result
    >>> from crestline.linear import restore_sea_state
    >>> sea = restore_sea_state(open_result("results/sea_states/storm/spectrum.nc"))
    >>> print(f"{sea.hm0:.1f} m")
    8.0 m
    """
    spectrum: Spectrum
    if dataset.attrs.get("spectrum") == "table" and "density" in dataset:
        spectrum = TabulatedSpectrum.from_rad_s(dataset["omega"].values, dataset["density"].values)
    else:
        spectrum = formula_from(dataset.attrs)
    band = (float(dataset["band_low"]), float(dataset["band_high"]))
    return SeaState(
        spectrum=spectrum,
        depth=float(dataset["depth"]),
        band_rad_s=band if dataset.attrs["band"] == "given" else None,
        **directions_from(dataset.attrs),
    )


def _by_bearing(sea_state: SeaState, omega: np.ndarray) -> dict[str, np.ndarray]:
    """The mean over each bin, for the figure of a spread sea."""
    if not (headings := sea_state._from_north).is_spread:
        return {}
    turn, step = sea_state.mean_direction - sea_state._own_direction, 360 / _BEARINGS
    place = (turn - np.degrees(headings.angles)) / step
    bins = np.zeros((len(place), _BEARINGS))
    for side in (-1e-6, 1e-6):  # An angle on the edge of two bins goes half to each.
        index = np.round(place + side).astype(int) % _BEARINGS
        np.add.at(bins, (np.arange(len(place))[:, None], index), headings.shares / (2 * step))
    density = sea_state.spectrum.density(omega, sea_state.depth)[:, None] * headings.mixture(omega)
    return {"bearing": step * np.arange(_BEARINGS), "directional_density": density @ bins}


def _shown_frequencies(sea_state: SeaState) -> np.ndarray:
    if isinstance(sea_state.spectrum, TabulatedSpectrum):
        return np.array(sea_state.spectrum.omega_rad_s)
    peak = sea_state.spectrum.peaks()[0]
    top = max(1.25 * sea_state.band[1], 4 * peak)
    # Even steps through the peak and geometric ones beyond, so that a wide band hides no peak.
    return np.union1d(np.linspace(0, 2 * peak, 401), np.geomspace(2 * peak, top, 200))


def _peak(sea_state: SeaState) -> float:
    """The frequency of the highest density in the band."""
    omega = sea_state.edges()
    omega = omega[omega > 0]
    for _ in range(4):
        i = int(sea_state.density(omega).argmax())
        best = float(omega[i])
        around = np.linspace(omega[max(i - 1, 0)], omega[min(i + 1, omega.size - 1)], 40)
        omega = np.union1d(around, [best])
    return best
