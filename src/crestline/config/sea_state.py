"""An entry under `sea_states`."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import MISSING, dataclass, field
from datetime import datetime
from functools import partial
from itertools import islice
from typing import Any, Literal

from pydantic import SkipValidation

from crestline.config._formula_set import formula_set
from crestline.config.build import (
    Validator,
    as_mapping,
    build,
    mapping_of,
    one_of,
    refuse_unknown,
)
from crestline.config.campaign import campaign_for, site_depth
from crestline.config.config import Config, ConfigEntry, expand_home, require_file, require_short
from crestline.config.keys import Key, instance, keys_of
from crestline.config.systems import MEASURED, AnySpreading, SystemEntry, named
from crestline.config.upstream import is_awaited
from crestline.core.checks import require_band, require_choice
from crestline.core.text import require_encoding
from crestline.errors import SettingError
from crestline.extremes.seas import BED_SLOPE
from crestline.extremes.settings import QUANTILES, check_bed_slope, checked_quantiles
from crestline.linear.sea_state import SeaState, long_crests_needed
from crestline.linear.sets import SeaStateSet
from crestline.linear.spectra import BY_HM0_AND_TP, SPECTRA, Spectrum
from crestline.linear.spreading import (
    USUAL_DIRECTION,
    MeasuredSpreading,
    Spreading,
    require_bearing,
)
from crestline.linear.systems import WaveSystem, WaveSystems
from crestline.linear.tabulated import read_spectrum_table
from crestline.loads.settings import Storm

_SITE_KEYS = ["depth", "band_rad_s", "band_hz", "storm_hours", "quantiles", "bed_slope"]
_SITE_KEYS += ["direction", "spreading"]
_CHECKED_AT_START = 200


@dataclass(frozen=True, kw_only=True)
class SeaStateEntry(ConfigEntry):
    """A formula with its own keys beside these, wave systems, a table, or a measured record.

    It is a set of sea states if `record` is `all`, if a formula's keys are lists (every
    combination is taken), if a formula has a `file` of their values, or if it is a return value.
    """

    spectrum: str | None = None
    """The name of a formula, or `table`."""
    file: str | None = None
    """For a table, two columns: frequency and density. For a formula, a row for each sea state
    under a heading of its keys. With no `spectrum`, a file of measured spectra, such as NDBC's."""
    encoding: str | None = None
    """That of a table's or a formula's `file`, such as `gbk`, if its letters come out wrong."""
    frequency_unit: Literal["hz", "rad_s"] | None = None
    """For a table: whether it holds Hz and m²/Hz, or rad/s and m² s/rad."""
    campaign: str | None = None
    """Take a measured spectrum, or a return value, from this campaign."""
    return_period: float | None = None
    """Take that campaign's Hm0 of this many years, over its range of Tp unless `tp` is given.
    The `spectrum` is then jonswap by default."""
    record: Literal["highest", "all"] | datetime | None = None
    """Which record: the one at a time, `all` usable ones, or the `highest` in Hm0 (the default)."""
    systems: tuple[SystemEntry, ...] | None = None
    """In place of one `spectrum`: a list of wind seas and swells, each with its own."""
    direction: float | None = None
    """The bearing that the waves come from, on average. By default it is 270, or the measured one
    with `spreading: measured`."""
    spreading: AnySpreading | None = None
    """Makes the sea short-crested: `{cos2s: 10}`, `{cosn: 4}`, or `measured` for a record's own."""
    depth: float | None = None
    """The water depth in m, or .inf. A measured spectrum may take its campaign's."""
    band_rad_s: tuple[float, float] | None = None
    """The band. By default it ends at √(2g/Hs)."""
    band_hz: tuple[float, float] | None = None
    """The same, in Hz."""
    storm_hours: float = Storm.storm_hours
    """How long it lasts, for its largest wave, and for the loads that don't say otherwise."""
    quantiles: tuple[float, ...] = QUANTILES
    """The quantiles of its largest wave and highest crest to give."""
    bed_slope: float = BED_SLOPE
    """The slope of the foreshore, for the depth-limited model of heights."""
    formula: Spectrum | None = field(default=None, init=False, metadata={"flat": {}})
    set_keys: dict[str, Any] | None = field(default=None, init=False, metadata={"flat": {}})

    def __post_init__(self) -> None:
        expand_home(self, "file")
        require_band(band_rad_s=self.band_rad_s, band_hz=self.band_hz)
        Storm(storm_hours=self.storm_hours)
        require_encoding(self.encoding)
        checked_quantiles(self.quantiles)
        check_bed_slope(self.bed_slope)
        require_bearing(direction=self.direction)
        if self.spreading == MEASURED and not self.is_measured:
            raise SettingError(
                "spreading",
                "can be `measured` only for a record of a campaign or of a file of spectra; "
                "give {cos2s: 10} or {cosn: 4}",
            )
        if self.band_rad_s and self.band_hz:
            raise SettingError("band_hz", "is given beside band_rad_s; keep one")
        if self.depth is not None and not self.depth > 0:
            raise SettingError("depth", f"{self.depth:g} is impossible; give a depth above zero")
        if self.spectrum == "table" and not self.file:
            raise SettingError("file", "is missing; give the table's path")
        if self.spectrum == "table" and not self.frequency_unit:
            raise SettingError("frequency_unit", "is missing; say if the table is in hz or rad_s")

    @classmethod
    def forms(cls) -> Validator:
        """Each origin of a spectrum has keys of its own."""
        forms = {
            "table": _form(
                "table", spectrum=named("table", cls), **_own("file", "frequency_unit", "encoding")
            ),
            "campaign": _form("campaign", **_own("campaign", "record", "return_period")),
            "file": _form("file", **_own("file", "record")),
            "systems": _form("systems", _from_systems, **_own("systems")),
        }
        for name in SPECTRA:
            keys = {"spectrum": named(name, cls), **_own("file", "encoding"), **_listed(name)}
            forms[name] = _form(name, partial(_from_formula, name), **keys)
        for name in BY_HM0_AND_TP:
            title, spectrum = f"return_value_{name}", named(name, cls, name == BY_HM0_AND_TP[0])
            keys = {**_own("campaign", "return_period"), "spectrum": spectrum, **_listed(name)}
            del keys["hs"]
            forms[title] = _form(title, partial(_from_return_value, name), **keys)
        return one_of(forms, _form_of)

    @property
    def is_set(self) -> bool:
        """Whether the entry stands for a set of sea states."""
        return self.record == "all" or self.set_keys is not None

    @property
    def is_measured(self) -> bool:
        """Whether its spectra are a campaign's, or those of a provider's file."""
        return self.spectrum is None and self.systems is None

    def check_against(self, config: Config) -> None:
        require_short(quantiles=self.quantiles)
        if self.campaign is not None:
            campaign_for(config, self.campaign, self.return_period)
        depth = self.depth_in(config)
        if self.file is not None:
            require_file("file", self.file)
            if is_awaited(self.file):
                return
        if self.spectrum == "table" or self.systems:
            self.sea_state(self.one_spectrum(), depth)
        elif self.set_keys is not None and self.return_period is None:
            with self.naming_band():
                # A long table is left to its job, so that every run starts quickly.
                list(islice(self.sea_states(*self.formulas(), depth), _CHECKED_AT_START))

    def depth_in(self, config: Config) -> float:
        return site_depth(config, self.depth, self.campaign)

    def one_spectrum(self) -> Spectrum:
        """The formula, the sum of the systems, or the table in `file`."""
        if self.systems is not None:
            usual = USUAL_DIRECTION if self.direction is None else self.direction
            return WaveSystems(
                tuple(
                    WaveSystem(
                        spectrum=x.formula,
                        direction=usual if x.direction is None else x.direction,
                        spreading=x.spreading or self._formula_spreading,
                    )
                    for x in self.systems
                )
            )
        if self.formula:
            return self.formula
        return read_spectrum_table(
            str(self.file), frequency_unit=str(self.frequency_unit), encoding=self.encoding
        )

    def formulas(self, **defaults: Any) -> tuple[list[Spectrum], list[str]]:
        """The spectra and labels of a formula's set."""
        return formula_set(
            SPECTRA[str(self.spectrum)], defaults | (self.set_keys or {}), self.file, self.encoding
        )

    def sea_state(
        self, spectrum: Spectrum, depth: float, measured: MeasuredSpreading | None = None
    ) -> SeaState:
        """The spectrum at this depth, cut to the entry's band."""
        with self.naming_band():
            return SeaState(spectrum=spectrum, depth=depth, **self._site(measured))

    def sea_states(
        self,
        spectra: Sequence[Spectrum],
        labels: list[str],
        depth: float,
        measured: Sequence[MeasuredSpreading] | None = None,
    ) -> SeaStateSet:
        """As `sea_state`, for a set."""
        return SeaStateSet(spectra=spectra, labels=labels, depth=depth, **self._site(measured))

    @contextmanager
    def naming_band(self) -> Iterator[None]:
        """Make an error about the band name the key that the user gave."""
        try:
            yield
        except SettingError as error:
            if self.band_hz and error.key == "band_rad_s":
                raise SettingError("band_hz", error.problem) from None
            raise

    @property
    def _formula_spreading(self) -> Spreading | None:
        return self.spreading if isinstance(self.spreading, Spreading) else None

    def _site(self, measured: object) -> dict[str, Any]:
        """Systems have taken the entry's direction and spreading already."""
        own = {"direction": self.direction, "spreading": measured or self._formula_spreading}
        return {"band_rad_s": self._band()} | ({} if self.systems else own)

    def _band(self) -> tuple[float, float] | None:
        if self.band_hz:
            return math.tau * self.band_hz[0], math.tau * self.band_hz[1]
        return self.band_rad_s


def single_sea_state(config: Config, name: str) -> SeaStateEntry:
    if (sea := config.entry(SeaStateEntry, "sea_state", name)).is_set:
        raise SettingError(
            "sea_state",
            f"{name!r} is a set of sea states, and wind needs a single one; name an entry with "
            "one value for each key, or with one record",
        )
    if sea.spreading or (
        sea.systems and sea.sea_state(sea.one_spectrum(), sea.depth_in(config))._headings
    ):
        raise SettingError("sea_state", f"{name!r} {long_crests_needed('wind')}")
    return sea


def _form_of(value: object) -> str:
    given = as_mapping(value)
    name = given.get("spectrum")
    if given.get("systems") is not None:
        if name is not None:
            raise SettingError("spectrum", "is given beside `systems`; make it one of that list")
        return "systems"
    if given.get("return_period") is not None:
        require_choice("spectrum", name := str(name or BY_HM0_AND_TP[0]), BY_HM0_AND_TP)
        return f"return_value_{name}"
    if name is not None:
        require_choice("spectrum", str(name), [*SPECTRA, "table"])
        return name
    if given.get("campaign") is not None:
        return "campaign"
    if given.get("file") is not None and {*given} <= {"file", "record", *_SITE_KEYS}:
        return "file"
    refuse_unknown(
        given, (key for kind in (SeaStateEntry, *SPECTRA.values()) for key in keys_of(kind))
    )
    raise SettingError(
        "spectrum", f"is missing; give `campaign`, or one of {', '.join(SPECTRA)}, table"
    )


def _form(
    name: str, make: Callable[..., Any] = partial(instance, SeaStateEntry), /, **keys: Key
) -> Validator:
    return mapping_of(f"SeaState_{name}", keys | _own(*_SITE_KEYS), make)


def _own(*names: str) -> dict[str, Key]:
    return {name: keys_of(SeaStateEntry)[name] for name in names}


def _listed(spectrum: str) -> dict[str, Key]:
    """A formula's keys. Each may be a list, or be left to a file, so its class validates them."""
    hint = SkipValidation[float | list[float]]
    keys = keys_of(SPECTRA[spectrum]).items()
    return {n: Key(hint, None if k.default is MISSING else k.default, k.owner) for n, k in keys}


def _from_formula(name: str, values: dict[str, Any]) -> SeaStateEntry:
    entry = instance(SeaStateEntry, values)
    keys = {key: values[key] for key in keys_of(SPECTRA[name]) if key in values}
    if entry.file or any(isinstance(value, list | tuple) for value in keys.values()):
        object.__setattr__(entry, "set_keys", keys)
    else:
        object.__setattr__(entry, "formula", build(SPECTRA[name], keys))
        if entry.depth is not None:
            entry.sea_state(entry.formula, entry.depth)
    return entry


def _from_systems(values: dict[str, Any]) -> SeaStateEntry:
    entry = instance(SeaStateEntry, values)
    entry.one_spectrum()
    for key in ("direction", "spreading"):
        if key in values and all(getattr(x, key) is not None for x in entry.systems):
            raise SettingError(key, "has no effect, as every system has its own; remove it")
    return entry


def _from_return_value(name: str, values: dict[str, Any]) -> SeaStateEntry:
    if "campaign" not in values:
        raise SettingError("campaign", "is missing beside return_period; name one")
    entry = instance(SeaStateEntry, values | {"spectrum": name})
    keys = {key: values[key] for key in keys_of(SPECTRA[name]) if key in values}
    object.__setattr__(entry, "set_keys", keys)
    entry.formulas(hs=1.0, tp=10.0)  # The height is not known yet; the rest is checked now.
    return entry
