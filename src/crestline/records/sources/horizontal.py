"""Which of a file's channels are a buoy's horizontal displacements, and which way they point."""

from collections.abc import Mapping
from dataclasses import dataclass

from crestline.core.checks import suggestion
from crestline.records.sources.channels import Channel
from crestline.records.sources.north import North
from crestline.records.sources.options import HorizontalColumns, ReadOptions
from crestline.tables.findings import Findings
from crestline.tables.names import split_unit, words_of
from crestline.tables.units import METRES, known_unit

_WAYS = ("north", "east", "west")
_OF_A_BUOY = {"heave", "z", "dz", "up", "vertical", "vert", "displacement", "disp"}
_FILLERS = {"displacement", "disp", "buoy", "ward", "m", "cm", "mm"}


@dataclass(frozen=True)
class Axes:
    """The names of the channels that grow northward, and eastward or else westward."""

    northward: str
    across: str
    is_westward: bool = False
    north: North = "unstated"

    def metres(self, channels: Mapping[str, Channel], usual: float) -> tuple[float, float]:
        """What turns each into metres north and east. `usual` holds where no unit is stated."""
        units = (known_unit(channels[name].unit or "") for name in (self.northward, self.across))
        first, second = (METRES.get(unit or "", usual) for unit in units)
        return first, -second if self.is_westward else second


def axes_among(
    channels: Mapping[str, Channel], heave: str, options: ReadOptions, found: Findings
) -> Axes | None:
    """Those that `horizontal_columns` names, or else those whose own names say which way."""
    if options.horizontal_columns != HorizontalColumns():
        given = {way: x for way, x in vars(options.horizontal_columns).items() if x is not None}
        names = {way: _named(way, wanted, channels, found) for way, wanted in given.items()}
    else:
        names = _by_name(channels, heave)
    if not names:
        if {"x", "y"} <= {name.lower() for name in channels}:
            found.note(
                "no_direction",
                "The file does not say which way x and y point. For directions, set "
                "`horizontal_columns`, as in {east: x, north: y}.",
            )
        return None
    across = "west" if "west" in names else "east"
    found.note(
        "horizontal_columns",
        f"Displacements to the north and {across} are from {names['north']!r} and "
        f"{names[across]!r}.",
    )
    return Axes(names["north"], names[across], is_westward=across == "west")


def _by_name(channels: Mapping[str, Channel], heave: str) -> dict[str, str]:
    lengths = [name for name, own in channels.items() if _may_be_length(own)]
    matches = {
        way: [name for name in lengths if words_of(name) - _FILLERS in ({way}, {way + "ward"})]
        for way in _WAYS
    }
    counts = [len(names) for names in matches.values()]
    # Beside a gauge that is no buoy, North and East are likely to be other gauges.
    if counts not in ([1, 1, 0], [1, 0, 1]) or (heave and not words_of(heave) & _OF_A_BUOY):
        return {}
    names = {way: names[0] for way, names in matches.items() if names}
    return {} if split_unit(heave)[0] in names.values() else names


def _named(way: str, wanted: str | int, channels: Mapping[str, Channel], found: Findings) -> str:
    text, key = str(wanted), f"`horizontal_columns.{way}`"
    spellings = (text.casefold(), split_unit(text)[0].casefold())
    matches = [text] if text in channels else [n for n in channels if n.casefold() in spellings]
    if len(matches) != 1:
        raise found.refusal(
            f"has no single column {wanted!r}, which {key} names. {suggestion(text, channels)}"
        )
    if not _may_be_length(channel := channels[matches[0]]):
        raise found.refusal(
            f"gives {matches[0]!r} in {channel.unit!r}, but {key} must name a displacement. "
            "Directions are not found from velocities or slopes"
        )
    return matches[0]


def _may_be_length(channel: Channel) -> bool:
    return not channel.unit or known_unit(channel.unit) in METRES
