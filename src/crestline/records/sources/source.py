"""The one shape in which every reader, and the simulator, hands over its data."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from crestline.core.arrays import Bools, Floats, Ints
from crestline.core.messages import Message
from crestline.records.common.flags import given_flags
from crestline.records.sources.channels import Channel, joined_channels
from crestline.records.sources.north import North
from crestline.tables.findings import Findings, Site

PIECE_SAMPLES = 1 << 20


@dataclass(frozen=True)
class Samples:
    """A stretch of one gauge's series, at the samples' true times. Nothing is filled in."""

    time: Floats
    """Float64 seconds, never falling: since 1970 UTC, or on the file's own clock if undated."""
    value: Floats
    """Metres, positive up: elevation, or the head of gauge pressure. NaN where missing."""
    flag: Ints | None = None
    """The provider's verdict on each sample, as a QARTOD flag (int8), if it gives one."""
    channels: Mapping[str, Channel] = field(default_factory=dict)
    """Every series that the file has at these times, by name."""

    def __getitem__(self, rows: slice | Bools | Ints) -> "Samples":
        flag = None if self.flag is None else self.flag[rows]
        channels = {name: channel[rows] for name, channel in self.channels.items()}
        return Samples(self.time[rows], self.value[rows], flag, channels)

    def between(self, start: float, stop: float) -> "Samples":
        wanted = (self.time >= start) & (self.time <= stop)
        return self if wanted.all() else self[wanted]

    def by_time(self) -> "Samples":
        return self[np.argsort(self.time, kind="stable")]


def end_to_end(pieces: Sequence[Samples]) -> Samples:
    """A copy of the pieces as one."""
    flag = None
    if any(piece.flag is not None for piece in pieces):
        flag = np.concatenate([given_flags(piece.flag, piece.time.size) for piece in pieces])
    return Samples(
        np.concatenate([piece.time for piece in pieces]),
        np.concatenate([piece.value for piece in pieces]),
        flag,
        joined_channels([(piece.time.size, piece.channels) for piece in pieces]),
    )


Chunks = Callable[[float, float], Iterator[Samples]]


@dataclass(frozen=True, kw_only=True)
class _Opened:
    format: str
    messages: tuple[Message, ...] = ()
    """The notes and warnings, each with its code, in sentences without the file's name."""
    damaged_lines: int = 0
    site: Site = field(default_factory=dict)
    north: North = ""
    """What its directions count from. Empty if it has none."""

    @property
    def notes(self) -> tuple[str, ...]:
        """What was found or assumed: column, unit, time zone."""
        return tuple(message.text for message in self.messages if message.level == "note")

    @property
    def warnings(self) -> tuple[str, ...]:
        """What is wrong with the file though it can be read, such as damaged lines by number."""
        return tuple(message.text for message in self.messages if message.level == "warning")


@dataclass(frozen=True, kw_only=True)
class SeriesSource(_Opened):
    """A time series that is ready to be read. It holds no open file between calls."""

    chunks: Chunks
    """Yields, in order and in pieces of bounded size, at least the samples from start to stop."""
    dated: bool = True
    whole: bool = False
    """True where the format makes each file one record, which is never cut."""
    quantity: Literal["elevation", "pressure"] = "elevation"


@dataclass(frozen=True, kw_only=True)
class SpectraSource(_Opened):
    """A file that holds spectra and no samples."""

    time: Floats
    """Each record's start, in seconds since 1970 UTC."""
    frequency_hz: Floats
    bandwidth_hz: Floats
    density: Floats
    """m²/Hz by time and frequency, NaN where missing."""
    flag: Ints | None = None


@dataclass(frozen=True, kw_only=True)
class StatisticsSource(_Opened):
    """A table with a row of statistics per record."""

    time: Floats
    """Seconds since 1970 UTC, never falling."""
    columns: dict[str, Floats]
    """`hs`, and any of `hmax`, `tz`, `tp`, `tm01`, `te`, `direction` and `mean_direction`, in m, s
    and degrees. NaN where missing."""
    flag: Ints | None = None
    hs_is_named: bool = False
    """Whether the name of the column of Hs confirms `hs_definition`."""


Source = SeriesSource | SpectraSource | StatisticsSource


def chunks_of(samples: Samples) -> Chunks:
    """The `chunks` of sorted samples. They are copies, so a caller may change them."""

    def chunks(start: float, stop: float) -> Iterator[Samples]:
        end = int(np.searchsorted(samples.time, stop, side="right"))
        for first in range(int(np.searchsorted(samples.time, start)), end, PIECE_SAMPLES):
            yield end_to_end([samples[first : min(first + PIECE_SAMPLES, end)]])

    return chunks


def series_source(
    format: str,
    samples: Samples | Chunks,
    found: Findings,
    *,
    dated: bool = True,
    whole: bool = False,
    quantity: Literal["elevation", "pressure"] = "elevation",
) -> SeriesSource:
    """Hand over sorted samples, or a function that reads them, with what was found on the way."""
    return SeriesSource(
        format=format,
        chunks=chunks_of(samples) if isinstance(samples, Samples) else samples,
        dated=dated,
        whole=whole,
        quantity=quantity,
        messages=tuple(found.messages),
        damaged_lines=len(found.damaged),
        site=found.site,
    )
