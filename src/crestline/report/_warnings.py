"""All entries' warnings in one ranked list. Each kind has one mark, and each text stands once."""

from collections.abc import Iterator, Sequence
from typing import Any

from crestline.report._advice import LEAST, advice_on

Entry = dict[str, Any]
Kind = dict[str, Any]


def gather_warnings(entries: Sequence[Entry]) -> list[Kind]:
    """The kinds of warning, the gravest first. Those of the papers' own cases come last.

    Each entry, part, answer and row gets the `marks` of the warnings that concern it.
    """
    found: dict[str, dict[str, list[Entry]]] = {}
    own = {
        (entry["name"], text)
        for entry in entries
        if entry["section"] == "campaigns"
        for _, _, text in _held_by(entry)
    }
    for entry in entries:
        entry["worded"] = []
        for code, campaign, text in _held_by(entry):
            is_inherited = (campaign, text) in own
            if campaign and not is_inherited:
                text = f"Of the campaign {campaign}: {text}"
            found.setdefault(code, {}).setdefault(text, []).append(entry)
            entry["worded"] += [] if is_inherited else [(code, text)]

    def place(code: str) -> tuple[bool, int]:
        concerned = (entry for some in found[code].values() for entry in some)
        return all(entry["is_case"] for entry in concerned), advice_on(code).rank

    kinds = {
        code: {
            "mark": f"W{number}",
            "code": code,
            **advice_on(code)._asdict(),
            "of_cases": place(code)[0],
            "texts": list(found[code].items()),
        }
        for number, code in enumerate(sorted(found, key=place), 1)
    }
    for entry in entries:
        _mark(entry, kinds)
    return list(kinds.values())


def _held_by(entry: Entry) -> Iterator[tuple[str, str, str]]:
    items = (item for part in entry["parts"] for item in (part, *part["facts"]))
    return iter(dict.fromkeys(tuple(warning) for item in items for warning in item["warnings"]))


def _mark(entry: Entry, kinds: dict[str, Kind]) -> None:
    def marks(warnings: Any) -> list[str]:
        return sorted({kinds[code]["mark"] for code, *_ in warnings}, key=lambda m: int(m[1:]))

    entry["marks"] = marks(_held_by(entry))
    entry["worded"] = [(kinds[code], text) for code, text in entry["worded"]]
    for part in entry["parts"]:
        for item in (part, *part["facts"]):
            item["marks"] = marks(item["warnings"])
        for table in part["tables"]:
            rows = [marks(row) for row in table["by_row"]]
            everywhere = [mark for mark in part["marks"] if all(mark in row for row in rows)]
            table["by_row"] = [[mark for mark in row if mark not in everywhere] for row in rows]
    # A mark that every answer has stands once, beside the entry's name.
    answers = [fact for part in entry["parts"] for fact in part["facts"] if fact["leads"]]
    shared = [m for m in entry["marks"] if answers and all(m in fact["marks"] for fact in answers)]
    for fact in answers:
        fact["own_marks"] = [mark for mark in fact["marks"] if mark not in shared]
    grave = {kind["mark"] for kind in kinds.values() if kind["rank"] < LEAST}
    beside = {mark for fact in answers for mark in fact["own_marks"]}
    entry["title_marks"] = [
        mark for mark in entry["marks"] if mark in shared or (mark in grave and mark not in beside)
    ]
