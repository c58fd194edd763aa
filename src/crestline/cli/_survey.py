"""What a campaign's files tell of the keys that they need, from a few of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from crestline.config.build import build
from crestline.config.campaign import Campaign
from crestline.extremes.settings import LONGEST_REACH
from crestline.records.planning.plan import break_seconds
from crestline.records.planning.scan import Entry, scan_file
from crestline.records.sources.statistics.candidates import DEFINITE

_FILES_READ = 12
_YEAR = 365.25 * 86400
_FEWEST_YEARS, _FEWEST_ROWS_A_YEAR = 1.5, 300
_RETURN_PERIODS = (1, 10, 50, 100)


@dataclass(frozen=True)
class Survey:
    kind: str = ""
    """Elevation, pressure, spectra or statistics; empty if no file can be read yet."""
    found: dict[str, tuple[Any, str]] = field(default_factory=dict)
    """Keys that the files settle, each with its value and the reason."""
    needed: tuple[str, ...] = ()
    """Keys that the files cannot settle, and without which a run fails."""
    problem: str = ""
    """Why a file cannot be read, in the reader's words, which name the key to set."""


def survey(paths: Sequence[str], given: Mapping[str, Any]) -> Survey:
    campaign = build(Campaign, {**given, "files": list(paths)})
    pause = break_seconds(campaign.cutting.record_seconds)
    places = np.unique(np.linspace(0, len(paths) - 1, _FILES_READ).round().astype(int))

    def read(**keys: Any) -> list[Entry]:
        return [scan_file(paths[i], replace(campaign.reading, **keys), pause) for i in places]

    entries, found, needed = read(), dict[str, tuple[Any, str]](), list[str]()
    if not _readable(entries) and "hs_definition" not in given:
        for key in DEFINITE:
            tried = read(hs_definition=key)
            tables = [entry for entry in _readable(tried) if entry.kind == "statistics"]
            if tables and all(entry.hs_is_named for entry in tables):
                entries, found["hs_definition"], needed = tried, (key, "as its heading says"), []
                break
            if tables:
                entries, needed = tried, ["hs_definition"]
            elif any("hs_definition" in entry.problem for entry in entries):
                entries = tried  # It looks like statistics, and something else is in the way.
    if not (readable := _readable(entries)):
        first = next((entry for entry in entries if entry.kind == "unreadable"), entries[0])
        return Survey(problem=f"{first.path}: {first.problem}")
    kinds = {entry.kind for entry in readable}
    kind = next(k for k in ("elevation", "pressure", "spectra", "statistics") if k in kinds)
    if kind == "pressure" and "sensor_height" not in given:
        needed.append("sensor_height")
    years = _years([entry for entry in readable if entry.kind == kind], len(paths) / places.size)
    if years >= _FEWEST_YEARS and "return_periods" not in given:
        periods = [period for period in _RETURN_PERIODS if period <= LONGEST_REACH * years]
        found["return_periods"] = periods, f"in years; the files cover about {years:.0f}"
    return Survey(kind, found, tuple(needed))


def _readable(entries: Sequence[Entry]) -> list[Entry]:
    return [entry for entry in entries if not entry.problem]


def _years(entries: Sequence[Entry], files_for_each: float) -> float:
    """The time that the files cover, if those that were not read are like these."""
    runs = np.array([run for entry in entries if entry.dated for run in entry.runs]).reshape(-1, 3)
    if not runs.size:
        return 0
    first, last, rows = runs.T
    covered = min(np.sum(last - first) / _YEAR, rows.sum() / _FEWEST_ROWS_A_YEAR)
    return min(covered * files_for_each, (last.max() - first.min()) / _YEAR)
