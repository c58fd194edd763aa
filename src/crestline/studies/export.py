"""A study's case as the text of an ordinary config."""

import math
import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

import yaml

from crestline.studies.catalogue import study


def case_as_config(name: str) -> str:
    """As it stands, it gives the study's own numbers and verdicts."""
    paper = study(name)
    lines = _comment(f"{paper.TITLE}.") + _comment(
        "This is the paper's case. If you change it, the study draws its figures for your case "
        "and gives no verdicts. Without the line `studies`, any key may be changed."
    )
    lines += ["", f"studies: [{name}]"]
    for section, entries in paper.CASE.items():
        lines += ["", f"{section}:", *_entries(section, entries, paper.EDITABLE)]
    return "\n".join([*lines, getattr(paper, "HINT", "")])


def _entries(
    section: str, entries: Mapping[str, Mapping[str, Any]], editable: Mapping[str, Any]
) -> Iterator[str]:
    """Later entries take their keys from the first, so that one edit changes them all."""
    (first, shared), *others = entries.items()
    if keys := editable.get(f"{section}.{first}"):
        yield from _comment(f"The figures follow a change of: {', '.join(keys)}.", "  ")
    yield f"  {first}:" + (f" &{first}" if others else "")
    yield from (f"    {key}: {_inline(value)}" for key, value in shared.items())
    for name, entry in others:
        yield from (f"  {name}:", f"    <<: *{first}")
        yield from (f"    {k}: {_inline(x)}" for k, x in entry.items() if x != shared.get(k))


def _inline(value: object) -> str:
    text = yaml.safe_dump([value], sort_keys=False, default_flow_style=True, width=math.inf)
    return text.strip()[1:-1]


def _comment(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(text, 100, initial_indent=f"{indent}# ", subsequent_indent=f"{indent}# ")
