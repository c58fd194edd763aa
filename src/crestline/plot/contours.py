"""Environmental contours over the records that they come from."""

import numpy as np
import xarray as xr

from crestline.climate.contours import method_of, seas_behind
from crestline.errors import CrestlineError
from crestline.plot.style import GREY, Plot, panels, plotted, spread
from crestline.records.common.ratios import HS_NAMES

_CELLS = 160
_MOST_CONTOURS = 6


@plotted
def contours_over_records(contours: xr.Dataset, records: xr.Dataset) -> Plot:
    """Draw the contours of Hs (m) and period (s) and their design sea states, over the records.

    Parameters
    ----------
    contours
        A campaign's `contours.nc`, or the result of `environmental_contours`.
    records
        The same campaign's `records.nc`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. Its `caption` says what to see in it.

    Examples
    --------
    ::

        contours = crestline.open_result("results/campaigns/buoy/contours.nc")
        records = crestline.open_result("results/campaigns/buoy/records.nc")
        figure = crestline.plot.contours_over_records(contours, records)
    """
    known = contours.dropna("return_period", subset=["top_hs"])
    if not known.sizes["return_period"]:
        raise CrestlineError("There are no contours to draw; the dataset's warnings say why")
    caption = (
        f"Contours by {method_of(contours)}. Circles mark the design sea states. A few records "
        "should lie outside each contour; many on one side mean that it fits badly there."
    )
    figure, axes = panels(caption, height=4.6)
    hs, period = seas_behind(contours, records)
    # One record for each small cell shows every outlier, in a figure that stays small.
    row, column = (np.floor(_CELLS * x / x.max()) for x in (hs, period))
    shown = np.unique(row * (_CELLS + 1) + column, return_index=True)[1]
    axes.plot(period[shown], hs[shown], ".", color=GREY, ms=2.5, label="records", rasterized=True)
    for i in spread(known.sizes["return_period"], _MOST_CONTOURS):
        own = known.isel(return_period=i)
        years = float(own["return_period"])
        closed = (np.append(own[name], own[name][0]) for name in ("period", "hs"))
        (line,) = axes.plot(*closed, label=f"{years:g} year{'s' * (years != 1)}")
        axes.plot(own["design_period"], own["design_hs"], "o", color=line.get_color(), mfc="w")
    axes.set(
        xlabel=f"{contours.attrs['period_name'].title()} (s)",
        ylabel=f"{HS_NAMES[contours.attrs['hs_definition']]} (m)",
        xlim=(0, None),
        ylim=(0, None),
    )
    axes.legend(loc="upper left")
    return figure
