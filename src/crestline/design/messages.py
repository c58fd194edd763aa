"""The assumptions that a design states, and its warnings."""

from dataclasses import replace

import numpy as np
import xarray as xr

from crestline.core.messages import add_messages, add_note, add_warning, inherit, messages_of
from crestline.design.brief import Brief
from crestline.design.regular import GOVERNING
from crestline.loads.frame.messages import describe_frame, describe_sea
from crestline.loads.frame.validity import check_in_sea
from crestline.loads.settings import Storm

AIM = 0.03
_OF_LOADS = ("load", "load_low", "load_high", "factored_load")


def describe_design(
    design: xr.Dataset,
    brief: Brief,
    site: xr.Dataset,
    waves: xr.Dataset,
    contours: xr.Dataset,
    samples: xr.Dataset,
    regular: xr.Dataset,
) -> None:
    inherit(design, site, samples)
    inherit(design, waves[["hs_ensemble", "hmax_ensemble", "crest_ensemble"]], notes=False)
    known = set(map(str, messages_of(design)))
    of_contours = (m for m in messages_of(contours) if str(m) not in known)
    add_messages(
        design,
        (
            replace(m, variables=_OF_LOADS, coordinates={**m.coordinates, "method": ["contour"]})
            for m in of_contours
        ),
    )
    add_messages(design, (replace(m, variables=_OF_LOADS) for m in messages_of(regular)))
    _describe_methods(design, brief, site.sizes["storm"])
    check_spectrum(design, brief)
    _check_seas(design, brief)
    _check_correction(design)


def note_given_heading(result: xr.Dataset, brief: Brief) -> None:
    if brief.conditions.direction is not None:
        listed = [f"{x:g}°" for x in brief.conditions.exposures[0].directions]
        which = "the worst of " * (len(listed) > 1) + ", ".join(listed)
        add_note(
            result, "given_heading", f"Every sea comes from {which}, whatever the archive has."
        )


def check_spectrum(result: xr.Dataset, brief: Brief) -> None:
    """Tp follows from Tz by one spectrum's ratio, so another's seas lack the measured Tz."""
    is_usual = brief.model.spectrum == "jonswap" and brief.model.gamma in (None, 3.3)
    if not is_usual and any(m.code == "tp_from_tz" for m in messages_of(result)):
        add_warning(
            result,
            "spectrum_changes_tz",
            "The archive has no Tp, which is taken from Tz as in JONSWAP with γ = 3.3. The seas of "
            "this `spectrum` or `gamma` then have another Tz than was measured: 9% shorter for "
            "Pierson-Moskowitz. Give the archive a column of Tp, or keep the default spectrum.",
        )


def _describe_methods(design: xr.Dataset, brief: Brief, storms: int) -> None:
    model, methods = brief.model, brief.methods
    shape = f" with γ = {model.gamma:g}" if model.gamma else ""
    spread = f", spread as {model.spreading}" if model.spreading else ""
    add_note(
        design,
        "design_seas",
        f"Each record is a {model.spectrum} sea{shape} of its Hm0 and Tp{spread}.",
    )
    add_note(
        design,
        "storms_method",
        "The storms' load is exceeded once in the return period on average. It is from "
        f"{storms:,} storms. Its interval covers the sampling of the storms, the choice of their "
        "threshold and tail, and the sampling of the waves. It does not cover Morison's equation, "
        "its coefficients, the wave theory or the archive's own errors.",
    )
    add_note(
        design,
        "other_methods",
        f"The contour's load is the {methods.contour_quantile:g} quantile in "
        f"{methods.storm_hours:g} h of its worst sea. It and the regular wave come from the "
        "worst direction. Their intervals are those of Hs and of Hmax, scaled as the loads grow "
        "with height.",
    )
    note_given_heading(design, brief)
    add_note(
        design,
        "steady_conditions",
        "The water level and the current are as given in every sea. Their joint probability with "
        "the waves is not counted.",
    )


def _check_seas(design: xr.Dataset, brief: Brief) -> None:
    """The validity of the theory, in the sea that governs each return period's moment."""
    loads = design.sel({"method": "storms", "quantity": "moment"}).dropna(
        "return_period", subset=["load"]
    )
    said = set[str]()
    for period in loads["return_period"].values[::-1]:
        level, hm0, tp, direction = (
            float(loads[x].sel(return_period=period)) for x in list(GOVERNING)[1:]
        )
        sea, checked = brief.sea(hm0, tp, level), xr.Dataset()
        facing = brief.facing(sea, level, direction)
        if not said:
            describe_frame(design, facing.standing)
            describe_sea(design, facing.standing, sea, linear=brief.is_linear)
        check_in_sea(checked, facing.standing, facing.pieces, sea, Storm(), linear=brief.is_linear)
        for message in (m for m in messages_of(checked) if m.code not in said):
            if message.level == "warning":
                text = f"For the sea that governs at {period:g} years: {message.text}"
                message = replace(message, text=text)
            add_messages(design, [message])
        said |= {"", *(m.code for m in messages_of(checked))}


def _check_correction(design: xr.Dataset) -> None:
    error, noise = (design[name].values for name in ("check_error", "check_error_noise"))
    if (poor := (np.abs(error) - 2 * noise > AIM).any(axis=0)).any():
        names = design["quantity"].values[poor]
        add_warning(
            design,
            "correction_misses",
            f"In seas that were kept out of the correction, the wave groups miss the sampled "
            f"{', '.join(names)} by up to {np.nanmax(np.abs(error[:, poor])):.0%}, where the aim "
            f"is {AIM:.0%}. Check the governing seas with an entry under `loads`.",
            quantity=names,
            method=["storms", "contour"],
            variables=_OF_LOADS,
        )
