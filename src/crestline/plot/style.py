"""What all figures share: their style, their caption, and the label on simulated data."""

import logging
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec, Self

import matplotlib.style
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter, LogFormatterSciNotation

from crestline.core.arrays import Ints
from crestline.core.messages import is_simulated
from crestline.errors import CrestlineError
from crestline.plot.fonts import add_fonts, missing_font

P = ParamSpec("P")

_log = logging.getLogger("crestline")

GREY = "0.55"
MOST_DOTS = 2000
_WIDTH_INCHES = 8.0
_STYLE = Path(__file__).with_name("crestline.mplstyle")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def styled() -> AbstractContextManager[None]:
    return matplotlib.style.context(["default", _STYLE])


class Plot(Figure):
    """A figure that keeps the style wherever it is shown or saved."""

    caption = ""
    """What to see in it."""
    missing_letters = ""
    """Those of its labels that no font on this machine has."""

    def led_by(self, words: str) -> Self:
        """Put these words in front of the caption."""
        self.caption = f"{words} {self.caption}"
        return self

    def legend_below(self, columns: int, axes: Axes | None = None) -> Self:
        """One legend for the whole figure: of these axes, or else of all."""
        entries = axes.get_legend_handles_labels() if axes else ()
        self.legend(*entries, loc="outside lower center", ncols=columns)
        return self

    def mark_simulated(self) -> None:
        # In the picture itself, so that the label survives being pasted elsewhere.
        with styled():
            self.suptitle("SIMULATED DATA", x=0.99, ha="right", color="#B34700", size=9)

    def draw(self, renderer: Any) -> None:
        with styled():  # Ticks are made only now.
            super().draw(renderer)


def blank(caption: str, height: float = 3.4) -> Plot:
    """`height` is in inches."""
    figure = Plot(figsize=(_WIDTH_INCHES, height))
    figure.caption = caption
    return figure


def panels(caption: str, *grid: int, height: float = 3.4, **options: Any) -> tuple[Plot, Any]:
    """A figure and its axes. `grid` and `options` are those of matplotlib's `subplots`."""
    figure = blank(caption, height)
    return figure, figure.subplots(*grid, **options)


def plotted(draw: Callable[P, Plot]) -> Callable[P, Plot]:
    """Draw in the style, and label the figure if any dataset that it is given is simulated."""

    @wraps(draw)
    def drawn(*args: P.args, **kwargs: P.kwargs) -> Plot:
        try:
            with styled():
                figure = draw(*args, **kwargs)
        except CrestlineError:
            raise
        except (KeyError, ValueError) as error:
            raise CrestlineError(
                f"{draw.__name__} cannot draw what it was given ({error}). "
                f"help(crestline.plot.{draw.__name__}) says which result it draws"
            ) from error
        if any(isinstance(x, xr.Dataset) and is_simulated(x) for x in (*args, *kwargs.values())):
            figure.mark_simulated()
        for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
            if isinstance(axis.get_major_formatter(), LogFormatterSciNotation):
                axis.set_major_formatter(_PlainLogFormatter())
            if isinstance(axis.get_minor_formatter(), LogFormatterSciNotation):
                axis.set_minor_formatter(_PlainLogFormatter())
        figure.missing_letters = add_fonts(figure)
        if figure.missing_letters:
            _log.warning(missing_font(figure.missing_letters))
        return figure

    return drawn


def spread(count: int, most: int) -> Ints:
    """At most so many positions, from the first to the last."""
    return np.unique(np.linspace(0, count - 1, most).round().astype(int))


class _PlainLogFormatter(LogFormatter):
    """Powers of ten without mathtext, which the style turns off so that names stay text."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        if not super().__call__(x, pos):
            return ""
        if 0.00999 < x < 9999:
            return f"{x:g}"
        factor, exponent = f"{x:.0e}".split("e")
        return f"{factor}×10{str(int(exponent)).translate(_RAISED)}".removeprefix("1×")
