"""From a column's numbers to metres, positive up: fill values, unit, sign and air pressure."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from crestline.core.arrays import Bools, Floats, Ints
from crestline.linear.dispersion import GRAVITY
from crestline.records.common.ratios import HIGHEST_SEA, STEEPEST_SEA
from crestline.records.sources.channels import Channel, KeepingChannels
from crestline.records.sources.horizontal import Axes, axes_among
from crestline.records.sources.north import North, to_true_north
from crestline.records.sources.options import ReadOptions
from crestline.records.sources.source import Samples
from crestline.tables.findings import Findings
from crestline.tables.names import words_of
from crestline.tables.times.steps import typical_step
from crestline.tables.units import METRES, PASCALS, known_unit

_STANDARD_AIR_PA = 101_325.0
_LOWEST_AIR_PA = 85_000.0
_GAUGE_WORDS = {"gauge", "gage", "psig", "relative"}
_ABSOLUTE_WORDS = {"abs", "absolute", "psia", "total"}
_LEAST_FILL = 98
_STRETCH = 512
_NINES = (99.0, 99.9, 99.99, 99.999, 999.0, 999.9, 999.99, 999.999, 9999.0, 9999.9, 9999.99)
_OTHERS = (99999.0, 999999.0, 6999.0, 7999.0, 8888.0, 32767.0, 32768.0, 65535.0)
_FILLS = np.sort(np.array([*_NINES, *_OTHERS], np.float32))


@dataclass(frozen=True)
class Gauge:
    """How one column's numbers become metres."""

    factor: float
    offset: float
    quantity: Literal["elevation", "pressure"]
    options: ReadOptions
    judged: tuple[Floats, Floats]
    """The numbers that it was chosen by, as read and without their fill values."""
    axes: Axes | None = None
    compass: tuple[float, North] = (0.0, "")
    """The degrees to add to directions, and the north that they then count from."""

    def metres(self, raw: Floats) -> Floats:
        seen, sound = self.judged
        value = sound.copy() if raw is seen else without_fills(raw, self.options.missing_value)
        value *= self.factor
        value += self.offset
        return value

    def convert(self, raw: Samples) -> Samples:
        channels = {name: self._handed_on(channel) for name, channel in raw.channels.items()}
        return Samples(raw.time, self.metres(raw.value), raw.flag, channels, self._moves(raw))

    def _moves(self, raw: Samples) -> Channel | None:
        if (axes := self.axes) is None:
            return None
        pair = raw.channels[axes.northward], raw.channels[axes.across]
        factors, missing = axes.metres(raw.channels, abs(self.factor)), self.options.missing_value
        return Channel(
            "m", lambda: np.column_stack([without_fills(x.values, missing) for x in pair]) * factors
        )

    def _handed_on(self, raw: Channel) -> Channel:
        if not isinstance(self.options, KeepingChannels):
            return Channel(raw.unit)
        return Channel(raw.unit, lambda: without_fills(raw.values, self.options.missing_value))


def without_fills(raw: Floats, missing_value: float | None) -> Floats:
    """NaN for the usual stand-ins, unless they lie among the data, as -999 does in millimetres."""
    value = np.array(raw, dtype=np.float64)
    if (
        missing_value is None
        and -_LEAST_FILL < value.min(initial=0) <= value.max(initial=0) < _LEAST_FILL
    ):
        return value
    size = np.abs(value)
    missing = ~(size < 1e15)
    if missing_value is not None:
        missing |= np.abs(value - missing_value) <= 1e-7 * abs(missing_value)
    large = np.flatnonzero(size > _LEAST_FILL)
    sizes = size[large].astype(np.float32)
    suspects = large[_FILLS.take(_FILLS.searchsorted(sizes), mode="clip") == sizes]
    if suspects.size:
        low, high = _range_around(value, suspects, missing)
        beyond = np.maximum(low - value[suspects], value[suspects] - high) > 0.75 * (high - low)
        # No sea stays at one such number for three samples, however near the data it lies.
        stuck = np.zeros(suspects.size, bool)
        third = (suspects[2:] - suspects[:-2] == 2) & (value[suspects[2:]] == value[suspects[:-2]])
        for shift in range(3):
            stuck[shift : shift + third.size] |= third
        stuck &= high - low > 500
        missing[suspects[beyond | stuck]] = True
    value[missing] = np.nan
    return value


def _range_around(value: Floats, suspects: Ints, missing: Bools) -> Floats:
    """That of the other samples near each suspect, so that a file's length has no say."""
    others = ~missing
    others[suspects] = False
    sound = value[others]
    if not sound.size:
        return np.zeros((2, suspects.size))
    stretches = (suspects - np.flatnonzero(~others).searchsorted(suspects)) // _STRETCH
    length = min(3 * _STRETCH, sound.size)
    starts = np.maximum(np.minimum((stretches - 1) * _STRETCH, sound.size - length), 0)
    distinct = sorted(set(starts.tolist()))
    ends = _ends(np.array([sound[start : start + length] for start in distinct]), 0.001)
    return ends[:, np.searchsorted(distinct, starts)]


def _ends(rows: Floats, share: float) -> Floats:
    """Each row's quantiles at `share` from either end. On short rows `np.quantile` is slow."""
    ordered = np.sort(rows)
    below, part = divmod(share * (rows.shape[1] - 1), 1)
    outer, inner = int(below), min(int(below) + 1, rows.shape[1] - 1)
    return (ordered[:, [outer, ~outer]] * (1 - part) + ordered[:, [inner, ~inner]] * part).T


def has_fills(raw: Floats, missing_value: float | None) -> bool:
    return bool(np.isnan(without_fills(raw, missing_value)).sum() > np.isnan(raw).sum())


def gauge_for(
    raw: Samples,
    options: ReadOptions,
    found: Findings,
    *,
    name: str = "",
    unit: str | None = None,
    sign: int | None = None,
    fills_elsewhere: bool = False,
    axes: Axes | None = None,
) -> Gauge:
    """Decide from a column's `name`, its stated `unit` and `sign`, and some `raw` samples.

    A format that knows its horizontal channels gives their `axes`.
    """
    gauge = _vertical(raw, options, found, name, unit, sign, fills_elsewhere)
    if gauge.quantity == "elevation":
        axes = axes or axes_among(raw.channels, name, options, found)
        if axes is not None:
            return replace(gauge, axes=axes, compass=to_true_north(axes.north, options, found))
    return gauge


def _vertical(
    raw: Samples,
    options: ReadOptions,
    found: Findings,
    name: str,
    unit: str | None,
    sign: int | None,
    fills_elsewhere: bool,
) -> Gauge:
    value = without_fills(raw.value, options.missing_value)
    if fills_elsewhere or np.isnan(value).sum() > np.isnan(raw.value).sum():
        found.note(
            "fill_values", "Stand-in values, such as -9999 or -999.99, are taken as missing."
        )
    words, judged = words_of(name), (raw.value, value)
    symbol = _symbol(unit, words, options, found)
    sign = _sign(sign, words, options, found)
    if symbol in PASCALS:
        weight = options.water_density * GRAVITY
        stated = words | words_of(unit or "")
        air = _air_pressure(sign * value * PASCALS[symbol], stated, options, found)
        found.note(
            "pressure_to_head",
            f"Pressure becomes a head with a density of {options.water_density:g} kg/m³.",
        )
        factor = sign * PASCALS[symbol] / weight
        return Gauge(factor, -air / weight, "pressure", options, judged)

    factor = sign * METRES[symbol or "m"]
    if problem := _impossible(raw.time, value * factor):
        if symbol is None:
            raise found.refusal(
                f"states no unit, and in metres the sea would be impossible ({problem}); "
                "set `unit` to cm or mm, or for a pressure to Pa, kPa or dbar"
            )
        found.warn(
            "impossible_in_unit", f"In {symbol} the sea is impossible ({problem}); check `unit`."
        )
    if options.quantity is None and "depth" in words and "pressure" not in words:
        raise found.refusal(
            f"has a depth, {name!r}, which may come from a pressure sensor; "
            "set `quantity` to pressure or elevation"
        )
    if options.quantity == "pressure" or (options.quantity is None and "pressure" in words):
        found.note("pressure_head", "The values are a pressure head.")
        usual = _STANDARD_AIR_PA if words & _ABSOLUTE_WORDS else 0.0
        pascals = usual if options.air_pressure_pa is None else options.air_pressure_pa
        if pascals:
            found.note("air_pressure", f"An air pressure of {pascals:g} Pa is subtracted.")
        air = pascals / (options.water_density * GRAVITY)
        return Gauge(factor, -air, "pressure", options, judged)
    return Gauge(factor, 0.0, "elevation", options, judged)


def _symbol(unit: str | None, words: set[str], options: ReadOptions, found: Findings) -> str | None:
    stated = known_unit(unit or "")
    if options.unit is not None:
        symbol = known_unit(options.unit)
        overruled = f", though the file says {stated}" if stated not in (None, symbol) else ""
        found.note("unit_set", f"The unit is {symbol}, as set by `unit`{overruled}.")
        return symbol
    if stated:
        found.note("stated_unit", f"The unit is {stated}.")
    elif unit:
        raise found.refusal(
            f"gives its values in {unit!r}, which is no known unit of length or pressure; "
            "set `column` to another column, or `unit`"
        )
    elif "pressure" in words or options.quantity == "pressure":
        raise found.refusal("holds a pressure but states no unit; set `unit` to Pa, kPa, dbar or m")
    else:
        found.note(
            "metres_assumed",
            "No unit is stated, so metres are assumed; set `unit` if that is wrong.",
        )
    return stated


def _sign(stated: int | None, words: set[str], options: ReadOptions, found: Findings) -> int:
    sign = options.sign or stated
    if sign is None and words & {"distance", "range", "airgap", "gap", "down", "downward"}:
        raise found.refusal(
            "holds a distance, which may be measured from above or from below; set `sign` to -1 "
            "if it shrinks under a crest, or else to 1"
        )
    if sign is None:
        found.note("positive_up_assumed", "Values are taken as positive up.")
    elif sign < 0:
        found.note("positive_down", "Values are positive down, and are turned over.")
    return sign or 1


def _air_pressure(pascals: Floats, words: set[str], options: ReadOptions, found: Findings) -> float:
    finite = pascals[np.isfinite(pascals)]
    if options.air_pressure_pa is not None:
        air = options.air_pressure_pa
    elif words & _GAUGE_WORDS or not finite.size or np.median(finite) < _LOWEST_AIR_PA:
        air = 0.0
    elif words & _ABSOLUTE_WORDS:
        air = _STANDARD_AIR_PA
    else:
        raise found.refusal(
            "holds a pressure that may or may not include the air's, which is worth 10 m of "
            "water; set `air_pressure_pa` to 0 if it is a gauge pressure, or else to about 101325"
        )
    found.note(
        "air_pressure",
        f"An air pressure of {air:g} Pa is subtracted." if air else "It is a gauge pressure.",
    )
    return air


def _impossible(time: Floats, metres: Floats) -> str | None:
    """What is impossible about the typical stretch of this sea, if anything."""
    step = typical_step(time)
    value = metres[np.isfinite(metres)]
    if value.size < 16 or not step > 0:
        return None
    length = min(value.size, max(256, round(120 / step)))
    blocks = value[: value.size // length * length].reshape(-1, length)
    blocks = blocks[:: max(1, len(blocks) // 50)]
    # Clipping keeps a spike, which is for quality control to find, from passing as a wrong unit.
    low, high = _ends(blocks, 0.02)[:, :, None]
    blocks = np.clip(blocks, low, high)
    blocks = blocks - blocks.mean(axis=1, keepdims=True)
    hm0 = 4 * blocks.std(axis=1)
    energy = np.cumsum(np.abs(np.fft.rfft(blocks * np.hanning(length))) ** 2, axis=1)
    # The frequency that halves the variance is not raised by noise, as the crossing rate is.
    frequency = np.argmax(energy >= energy[:, -1:] / 2, axis=1) / (length * step)
    steepness = 2 * np.pi * hm0 * frequency**2 / GRAVITY
    # A tank's log is mostly still water, so judge by the livelier stretches.
    typical = np.argsort(hm0)[(3 * (len(hm0) - 1)) // 4]
    if hm0[typical] > HIGHEST_SEA:
        return f"Hm0 of {hm0[typical]:.0f} m"
    if steepness[typical] > STEEPEST_SEA:
        period = 1 / frequency[typical]
        return f"Hm0 of {hm0[typical]:.3g} m at a period of {period:.2g} s, far past breaking"
    return None
