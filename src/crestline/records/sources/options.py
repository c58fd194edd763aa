"""What a user can tell the readers. Each field is also a key of a campaign in the config."""

from dataclasses import dataclass
from typing import Literal

from crestline.core.checks import require_between, require_choice, suggestion
from crestline.errors import SettingError
from crestline.tables.options import TableOptions
from crestline.tables.units import METRES, PASCALS, known_unit

FORMATS = (
    "cdip",
    "netcdf",
    "matlab",
    "excel",
    "datawell",
    "labview",
    "spotter",
    "nortek",
    "ndbc",
    "triaxys",
    "swan",
    "ww3",
    "text",
)
"""The formats, in the order in which they are tried.

The module `readers/_NAME.py` of each has `recognises(file) -> bool` and `read(file, options)`,
which gives a `Source`. It is imported just to ask the first, so heavy imports wait for the second.
"""


@dataclass(frozen=True, kw_only=True)
class StatisticsColumns:
    """The columns of a table of statistics, by name or position, where usual names don't tell.

    Examples
    --------
    >>> from crestline.records import ReadOptions, StatisticsColumns
    >>> columns = StatisticsColumns(hs="VCAR", te=7)
    >>> reading = ReadOptions(hs_definition="hm0", statistics_columns=columns)
    """

    hs: str | int | None = None
    """The significant wave height."""
    hmax: str | int | None = None
    """The largest wave height of the record."""
    tz: str | int | None = None
    """The mean zero-crossing period, or Tm02."""
    tp: str | int | None = None
    """The peak period."""
    tm01: str | int | None = None
    """The mean period m0/m1."""
    te: str | int | None = None
    """The energy period m-1/m0, also written Tm-10."""
    direction: str | int | None = None
    """The direction of the waves."""


@dataclass(frozen=True, kw_only=True)
class HorizontalColumns:
    """The columns of a buoy's horizontal displacements: `north`, and either `east` or `west`.

    Examples
    --------
    >>> from crestline.records import HorizontalColumns, ReadOptions
    >>> reading = ReadOptions(column="z", horizontal_columns=HorizontalColumns(east="x", north="y"))
    """

    north: str | int | None = None
    """The column that grows as the buoy moves north. Give its position only if it has no name."""
    east: str | int | None = None
    """The column that grows as it moves east."""
    west: str | int | None = None
    """The column that grows as it moves west."""

    def __post_init__(self) -> None:
        given = [name for name in vars(self).values() if name is not None]
        if given and (self.north is None or len(given) != 2 or given[0] == given[1]):
            raise SettingError("", "give two different columns: `north`, and `east` or `west`")


@dataclass(frozen=True, kw_only=True)
class FlagCodes:
    """What a provider's quality codes or words mean, where the usual meanings are wrong.

    Examples
    --------
    >>> from crestline.records import FlagCodes, ReadOptions
    >>> reading = ReadOptions(flag_codes=FlagCodes(good=(1, 6), failed=(7,)))
    """

    good: tuple[int | str, ...] = ()
    """Those of sound values."""
    suspect: tuple[int | str, ...] = ()
    """Those of values that are doubted, but used."""
    failed: tuple[int | str, ...] = ()
    """Those of values that must not be used."""

    def __post_init__(self) -> None:
        codes = [str(code).lower() for code in (*self.good, *self.suspect, *self.failed)]
        if twice := [code for code in codes if codes.count(code) > 1]:
            raise SettingError("", f"the code {twice[0]} is given twice; give it one meaning")


@dataclass(frozen=True, kw_only=True)
class ReadOptions(TableOptions):
    """What a file cannot tell by itself. None leaves the choice to the file.

    Examples
    --------
    >>> from crestline.records import ReadOptions, analyse
    >>> records = analyse("flume.dat", reading=ReadOptions(column=2, unit="cm"))
    """

    format: str = "auto"
    """The file format. `auto` recognises it from the content."""
    unit: str | None = None
    """The unit of that column: m, cm, mm, ft, or for a pressure Pa, kPa, dbar and so on."""
    sign: int | None = None
    """1 if the column grows as the surface rises; -1 if it falls, as a distance from above does."""
    quantity: str | None = None
    """`pressure` for a pressure head in a unit of length, or `elevation`."""
    missing_value: float | None = None
    """A number that stands for no measurement, besides the usual ones such as -9999."""
    provider_flags: bool = True
    """Whether to use the quality flags that the file holds."""
    flag_codes: FlagCodes = FlagCodes()
    """The meanings of those flags, as in `{good: [1, 6], failed: 7}`."""
    resample_hz: float | None = None
    """Put a series whose time step varies, as a flow solver's does, on an even clock."""
    member: str | None = None
    """The file to read inside a zip: its name, or a pattern such as `*_FLT.CSV`."""
    water_density: float = 1025.0
    """In kg/m³, to turn a pressure into a head."""
    air_pressure_pa: float | None = None
    """What to subtract from a pressure: 0 for a gauge pressure, about 101325 for an absolute."""
    spotter_phase_correction: bool | None = None
    """Whether to undo the phase shift of a Spotter's filter. None does as Sofar's parser does."""
    hs_definition: Literal["hm0", "h13", "h110"] | None = None
    """Which Hs a table of statistics holds, and return values give. Needed to read such tables."""
    statistics_columns: StatisticsColumns = StatisticsColumns()
    """Which columns of such a table to read."""
    horizontal_columns: HorizontalColumns = HorizontalColumns()
    """A buoy's other two displacements, as in `{east: x, north: y}`, if their names do not tell."""
    direction_convention: Literal["from", "towards", "cartesian"] | None = None
    """What a file's directions mean, if it does not say. `cartesian` is towards, anticlockwise
    from east."""
    declination: float | None = None
    """Degrees by which magnetic north lies east of true north, to correct a compass."""

    def __post_init__(self) -> None:
        TableOptions.__post_init__(self)
        if self.hs_definition is not None:
            require_choice("hs_definition", self.hs_definition, ("hm0", "h13", "h110"))
        elif self.statistics_columns != StatisticsColumns():
            raise SettingError("hs_definition", "is missing; say whether Hs is hm0 or h13")
        require_choice("format", self.format, ("auto", *FORMATS))
        require_between(0.1, 10_000, resample_hz=self.resample_hz)
        require_between(-180, 180, declination=self.declination)
        if (convention := self.direction_convention) is not None:
            require_choice("direction_convention", convention, ("from", "towards", "cartesian"))
        require_between(900, 1300, water_density=self.water_density)
        if self.unit is not None and known_unit(self.unit) is None:
            hint = suggestion(self.unit, [*METRES, *PASCALS])
            raise SettingError("unit", f"{self.unit!r} is unknown. {hint}")
        if self.sign not in (None, 1, -1):
            raise SettingError("sign", f"{self.sign!r} is impossible; give 1 or -1")
        if self.quantity is not None:
            require_choice("quantity", self.quantity, ("elevation", "pressure"))
        if self.quantity == "elevation" and known_unit(self.unit or "") in PASCALS:
            raise SettingError("quantity", f"{self.unit} is a unit of pressure; leave this key out")
        if self.air_pressure_pa and not 50_000 <= self.air_pressure_pa <= 110_000:
            raise SettingError(
                "air_pressure_pa",
                f"{self.air_pressure_pa!r} is impossible; give 0 for a gauge pressure, "
                "or about 101325 for an absolute one",
            )
