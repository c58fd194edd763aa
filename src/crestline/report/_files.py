"""The files beside the page: its answers, messages and sources, for people and for programs."""

import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from crestline.core.csv import plain_signs, write_csv
from crestline.core.files import write_text
from crestline.core.version import __version__
from crestline.report._entries import answers_of
from crestline.report._provenance import config_text
from crestline.report._warnings import Entry, Kind
from crestline.report._workbook import Sheet, write_workbook

_ANSWERS = ["kind", "name", "answer", "value", "detail", "warnings", "simulated", "basis"]
_MESSAGES = ["kind", "name", "level", "mark", "text", "code", "rank", "action"]
_OF_A_NUMBER = ["quantity", "value", "unit", "low", "high", "standard_error"]
_WHERE = ["return_period", "z", "direction", "phase", "confidence", "probability"]


def write_files(
    entries: Sequence[Entry], warnings: Sequence[Kind], config: Mapping[str, Any], folder: Path
) -> None:
    answers = [answer for entry in entries for answer in _answers(entry)]
    worded = [_in_words(answer) for answer in answers]
    messages = [row for entry in entries for row in _messages(entry)]
    sources = [[_encodable(file), sha] for entry in entries for file, sha in entry["sources"]]
    write_csv(folder / "answers.csv", _ANSWERS, map(_plain, worded))
    write_csv(folder / "messages.csv", _MESSAGES, map(_plain, messages))
    write_csv(folder / "sources.csv", ["file", "sha256"], sources)
    write_text(folder / "config.yaml", config_text(config))
    whole = {"crestline": __version__, "answers": answers, "warnings": list(_warnings(warnings))}
    write_text(folder / "answers.json", json.dumps(whole, indent=1, allow_nan=False) + "\n")

    numbers = [
        [x["kind"], x["name"], x["answer"], *map(one.get, _OF_A_NUMBER + _WHERE), x["simulated"]]
        for x in answers
        for one in x["numbers"]
    ]
    of_numbers = ["kind", "name", "answer", *_OF_A_NUMBER, *_WHERE, "simulated"]
    sheets = [
        Sheet("Answers", "The answers as the page words them.", _ANSWERS, worded),
        Sheet("Numbers", "The answers as numbers, in SI units.", of_numbers, numbers),
        Sheet("Messages", "Every warning and note.", _MESSAGES, messages),
        *(sheet for entry in entries for sheet in _tables(entry, folder.parent)),
        Sheet("Sources", "Every file that was read.", ["file", "sha256"], sources),
    ]
    write_workbook(folder / "tables.xlsx", config.get("report", {}), sheets)


def _answers(entry: Entry) -> Iterator[dict[str, Any]]:
    first, pairs = entry["parts"][0], answers_of(entry)
    if entry["summary"]:
        numbers = [
            {"quantity": verdict.replace(" ", "_"), "value": count, "unit": "1"}
            for verdict, count in entry["score"].items()
        ]
        summary = {"label": "Summary", "value": entry["summary"], "detail": "", "leads": True}
        pairs.insert(
            0, (first, summary | {"numbers": numbers, "basis": {}, "marks": first["marks"]})
        )
    for part, fact in pairs:
        yield {key: entry[key] for key in ("section", "kind", "name")} | {
            "answer": fact["label"],
            "text": fact["value"],
            "detail": fact["detail"],
            "numbers": fact["numbers"],
            "basis": fact["basis"],
            "warnings": fact["marks"],
            "simulated": part["simulated"],
            "headline": fact["leads"] and not entry["is_case"],
        }


def _in_words(answer: Mapping[str, Any]) -> list[object]:
    return [
        *(answer[key] for key in ("kind", "name", "answer", "text", "detail")),
        " ".join(answer["warnings"]),
        str(answer["simulated"]).lower(),
        "; ".join(answer["basis"].values()),
    ]


def _messages(entry: Entry) -> Iterator[list[object]]:
    whose = [entry["kind"], entry["name"]]
    for kind, text in entry["worded"]:
        yield [*whose, "warning", kind["mark"], text, kind["code"], kind["rank"], kind["action"]]
    yield from ([*whose, "note", "", note, "", "", ""] for note in entry["notes"])


def _warnings(kinds: Sequence[Kind]) -> Iterator[dict[str, Any]]:
    for kind in kinds:
        for text, entries in kind["texts"]:
            whose = [f"{entry['section']}.{entry['name']}" for entry in entries]
            about = {key: kind[key] for key in ("mark", "code", "rank")}
            yield about | {"text": text, "action": kind["action"], "entries": whose}


def _tables(entry: Entry, root: Path) -> Iterator[Sheet]:
    stored = json.loads((root / entry["folder"] / "tables.json").read_text(encoding="utf-8"))
    for part in entry["parts"]:
        for table in part["tables"]:
            name = f"{entry['name']} {table['file'].removesuffix('.csv')}"
            caption = f"{entry['title']}. {'Simulated. ' * part['simulated']}{table['caption']}"
            yield Sheet(name, caption, *stored[table["file"]])


def _plain(row: Sequence[object]) -> list[object]:
    return [*row[:2], *map(plain_signs, row[2:])]


def _encodable(name: str) -> str:
    """A file's name need not be UTF-8."""
    return name.encode(errors="backslashreplace").decode()
