"""The end of a run: the report's leading answers, and each warning once."""

import json
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from crestline._workflow.work import MOST_DOUBTS_SAID
from crestline.cli._terminal import MOST_LINES, Terminal

Line = tuple[str, str]
"""Its text and its style."""

_ON_A_TERMINAL = 120
_MOST_OF_A_KIND, _MOST_NAMES = 12, 3
_SAID_AT_THE_START = "doubtful_config"


def show_answers(file: Path, terminal: Terminal) -> None:
    """It leaves a line for the report's path."""
    stored = json.loads(file.read_text(encoding="utf-8"))
    doubts = [one for one in stored["warnings"] if one["code"] == _SAID_AT_THE_START]
    others = [one for one in stored["warnings"] if one["code"] != _SAID_AT_THE_START]
    spent = terminal.lines + min(len(doubts), MOST_DOUBTS_SAID + 1)
    room = (_ON_A_TERMINAL if terminal.is_live else MOST_LINES - spent) - 3
    leading = [answer for answer in stored["answers"] if answer["headline"]]
    # Where there is no room for a line each, an entry or a kind of warning gets one line.
    for by_entry, by_kind in ((False, False), (False, True), (True, True)):
        answers, warnings = list(_answers(leading, by_entry)), list(_warnings(others, by_kind))
        if len(answers) + len(warnings) <= room:
            break
    answers = _cut(answers, max(room - len(warnings), room // 2), "answers")
    for part in (answers, _cut(warnings, room - len(answers), "warnings")):
        for text, style in part:
            terminal.say(text, style, indent=4)
        if part:
            terminal.say()


def _cut(lines: list[Line], room: int, what: str) -> list[Line]:
    if len(lines) <= room:
        return lines
    return [*lines[: max(room - 1, 0)], (f"The other {what} are in the report.", "")]


def _answers(answers: Sequence[dict[str, Any]], together: bool) -> Iterator[Line]:
    for (kind, name), group in groupby(answers, lambda answer: (answer["kind"], answer["name"])):
        own = list(group)
        is_simulated = all(answer["simulated"] for answer in own)
        title = f"{kind} {name}" + " (simulated)" * is_simulated
        texts = [_worded(answer, is_simulated) for answer in own]
        if together or len(texts) == 1:
            yield f"{title}: {'; '.join(texts).replace('.; ', '. ')}", ""
        else:
            yield title, "bold"
            yield from ((f"  {text}", "") for text in texts)


def _worded(answer: dict[str, Any], is_labelled: bool) -> str:
    label = "" if answer["answer"] == "Summary" else f"{answer['answer']}: "
    simulated = " (simulated)" * (answer["simulated"] and not is_labelled)
    marks = f" [{' '.join(answer['warnings'])}]" * bool(answer["warnings"])
    # A design value is easily misread without its interval, or without its kind of maximum.
    is_design = "duration" in answer["basis"] and answer["detail"]
    detail = f" ({answer['detail']})" if is_design else ""
    return label + answer["text"] + detail + simulated + marks


def _warnings(warnings: Sequence[dict[str, Any]], together: bool) -> Iterator[Line]:
    for mark, group in groupby(warnings, lambda warning: warning["mark"]):
        kind = list(group)
        texts = [f"{_whose(one['entries'])}: {one['text']}" for one in kind[:_MOST_OF_A_KIND]]
        if len(kind) > _MOST_OF_A_KIND:
            texts.append(f"{len(kind) - _MOST_OF_A_KIND:,} more of this kind are in the report.")
        if action := kind[0]["action"]:
            texts[-1] += f" What to do: {action}"
        for text in [" ".join(texts)] if together else texts:
            yield f"{mark} {text}", "yellow" * (kind[0]["rank"] == 1)


def _whose(entries: Sequence[str]) -> str:
    more = len(entries) - _MOST_NAMES
    return ", ".join(entries[:_MOST_NAMES]) + f" and {more:,} more" * (more > 0)
