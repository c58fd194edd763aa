"""The whole config, and what its entries share. The workflow says which sections it has."""

import math
from collections.abc import Mapping, Sized
from dataclasses import dataclass, field, make_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar

from crestline.config.build import under
from crestline.config.keys import keys_of
from crestline.config.upstream import is_awaited
from crestline.core.checks import require_between, require_choice
from crestline.core.limits import require_at_most
from crestline.errors import SettingError
from crestline.records.planning.paths import backslash_hint, with_home
from crestline.tables.zones import clock_of

E = TypeVar("E", bound="ConfigEntry")

COVER = ("title", "client", "project", "revision", "author")
"""The keys of `report` that head the page and the workbook."""
_LONGEST = 1000
_MOST_IN_A_LIST = 100


@dataclass(frozen=True, kw_only=True)
class ConfigEntry:
    """One named piece of work, in a section such as `loads`."""

    given: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)
    """The valid values of the keys that the user gave."""

    @property
    def unused_keys(self) -> list[str]:
        """Those that mean nothing beside its others. Their defaults are not spelled out."""
        return []

    def with_defaults_from(self, config: "Config") -> Self:
        """The entry with any defaults that it takes from other entries."""
        return self

    def check_against(self, config: "Config") -> None:
        """Refuse what is wrong beside the other entries, or in the files that it names."""

    def changed(self, *names: str) -> list[str]:
        """Those of these keys that were given another value than their default."""
        keys = keys_of(type(self)).items()
        return [
            n for n, key in keys if n in names and self.given.get(n, key.default) != key.default
        ]


def require_short(**lists: Sized) -> None:
    for key, values in lists.items():
        require_at_most(key, len(values), _MOST_IN_A_LIST, "values", "give fewer")


def require_file(key: str, path: str) -> None:
    if not Path(path).is_file() and not is_awaited(path):
        raise SettingError(key, f"{path!r} is no file in {Path.cwd()}{backslash_hint(path)}")


def expand_home(settings: Any, key: str) -> None:
    """Put the home folder for `~` in the path or paths of a frozen dataclass."""
    if paths := getattr(settings, key):
        expanded = with_home(paths) if isinstance(paths, str) else tuple(map(with_home, paths))
        object.__setattr__(settings, key, expanded)


@dataclass(frozen=True, kw_only=True)
class Report:
    title: str | None = None
    """The heading of the report."""
    client: str | None = None
    """Whom it is for."""
    project: str | None = None
    """The project's name or number."""
    revision: str | None = None
    """Its revision, such as `B` or `1.2`."""
    author: str | None = None
    """Who prepared it."""
    time_zone: str = "UTC"
    """The zone of its times, such as `Asia/Shanghai` or `+08:00`. Results stay in UTC."""
    pdf: bool = False
    """Also write each figure as a PDF, beside its PNG and SVG."""

    def __post_init__(self) -> None:
        clock_of(self.time_zone)
        for key in COVER:
            require_at_most(key, len(getattr(self, key) or ""), _LONGEST, "letters", "shorten it")


@dataclass(frozen=True, kw_only=True)
class Config:
    """The work to do. Nothing runs that it does not name. `config_class` adds the sections."""

    sections: ClassVar[Mapping[type, str]] = {}
    """The name of the section for each class of entry."""

    studies: tuple[str, ...] = ()
    """The papers to reproduce."""
    study_campaign: str | None = None
    """A campaign of yours for the figures of `wen2017`. The study then gives no verdicts."""
    report: Report = Report()
    """The report's title, its time zone and its files."""
    shard_samples: float = 1e8
    """A year of a campaign is halved until no part, and so no job, holds more samples."""

    def __post_init__(self) -> None:
        require_between(1, math.inf, shard_samples=self.shard_samples)
        for section in self.sections.values():
            for name, entry in (entries := getattr(self, section)).items():
                with under(f"{section}.{name}"):
                    entries[name] = entry.with_defaults_from(self)
                    entries[name].check_against(self)

    def entry(self, kind: type[E], key: str, name: str) -> E:
        """The entry of this class that another one names by `key`."""
        entries = getattr(self, self.sections[kind])
        require_choice(key, name, entries)
        return entries[name]

    @classmethod
    def names_work(cls, given: Mapping[str, Any]) -> bool:
        """Whether it has any section. One whose sections are all empty is refused."""
        named = [key for key in ("studies", *cls.sections.values()) if key in given]
        if named and not any(given[key] for key in named):
            raise SettingError(
                named[0],
                "is empty, and the config names no other work; add an indented entry under it. "
                "To reproduce the papers, name them under `studies`",
            )
        return bool(named)

    if TYPE_CHECKING:

        def __getattr__(self, section: str) -> dict[str, Any]: ...


def config_class(
    sections: Mapping[str, tuple[type[ConfigEntry], str]], *, module: str, name: str
) -> type[Config]:
    """A `Config` with a key for each section, from its class of entry and a line that describes it.

    The class can be pickled if the caller keeps it as `name` in `module`.
    """
    keys: list[Any] = [
        (section, dict[str, kind], field(default_factory=dict, metadata={"meaning": meaning}))  # type: ignore[valid-type]
        for section, (kind, meaning) in sections.items()
    ]
    # As a later base, this puts the sections between `studies` and the other keys.
    work = make_dataclass("Sections", [("studies", tuple), *keys], frozen=True, kw_only=True)
    namespace = {"sections": {kind: section for section, (kind, _) in sections.items()}}
    made = make_dataclass(name, [], bases=(Config, work), namespace=namespace, frozen=True)
    made.__module__ = module
    return made
