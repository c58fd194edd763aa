"""The saved sections as the page lists them: in groups, the user's own work first."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from crestline.report._warnings import Entry
from crestline.studies.catalogue import study

_PAPERS, _CASES = "Papers", "The papers' cases"


def read_entries(
    folders: Iterable[Path], config: Mapping[str, Any], headings: Mapping[str, str], root: Path
) -> list[Entry]:
    """The user's own work first, then the papers, and then the entries that the papers added."""
    studies = config.get("studies", ())
    cases = {(key, name) for s in studies for key, names in study(s).CASE.items() for name in names}
    entries, listed = [], set[tuple[str, str]]()
    for folder in folders:
        entry = json.loads((folder / "section.json").read_text(encoding="utf-8"))
        key = entry["section"] = folder.parent.parent.name
        is_case = entry["is_case"] = (key, entry["name"]) in cases
        entry["group"] = _PAPERS if key == "studies" else _CASES if is_case else headings[key]
        entry["anchor"] = f"{key}-{entry['name']}"
        entry["folder"] = folder.relative_to(root).as_posix()
        # Every load from a campaign repeats all of its files.
        entry["sources"] = sorted(set(entry["sources"].items()) - listed)
        listed.update(entry["sources"])
        entry["score"] = Counter(claim["verdict"] for claim in entry["claims"])
        entries.append(entry)
    groups = [*headings.values(), _PAPERS, _CASES]
    return sorted(entries, key=lambda entry: groups.index(entry["group"]))


def answers_of(entry: Entry) -> list[tuple[dict[str, Any], dict[str, Any]]]:
    """Each answer with its part. Design values come first, and what does not lead comes last."""
    answers = [(part, x) for part in entry["parts"] for x in part["facts"] if x["is_answer"]]
    return sorted(answers, key=lambda pair: (not pair[1]["leads"], not pair[1]["basis"]))


def by_basis(entry: Entry) -> list[tuple[dict[str, str], list[Any]]]:
    """The answers that lead, in runs that share a basis, so that the page states it once."""
    leading = (pair for pair in answers_of(entry) if pair[1]["leads"])
    return [(basis, list(run)) for basis, run in groupby(leading, lambda pair: pair[1]["basis"])]


def in_runs(marks: list[str]) -> list[tuple[str, bool]]:
    """The marks to show, and whether each ends a run: W1 to W9 stands for nine of them."""
    shown = []
    for _, group in groupby(enumerate(marks), lambda item: int(item[1][1:]) - item[0]):
        run = [(mark, False) for _, mark in group]
        shown += run if len(run) <= 3 else [run[0], (run[-1][0], True)]
    return shown


def figures_of(entry: Entry) -> list[dict[str, Any]]:
    return [figure for part in entry["parts"] for figure in part["figures"]]


def leading_figure(entries: Sequence[Entry]) -> tuple[Entry, dict[str, Any]] | None:
    """The one that opens the page: of the user's own work if any, and of a design value if any."""
    return min(
        ((entry, figure) for entry in entries for figure in figures_of(entry)),
        key=lambda pair: (
            (pair[0]["is_case"], pair[0]["group"] == _PAPERS),
            (not pair[1]["leads"], pair[1]["simulated"]),
        ),
        default=None,
    )
