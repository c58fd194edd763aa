"""`crestline init`: a commented config that runs as it is, if the files tell enough."""

import re
import shlex
import sys
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from crestline._workflow.sources import is_url, resolve_files
from crestline.cli._assignments import assigned
from crestline.cli._survey import Survey, survey
from crestline.config.build import build
from crestline.config.campaign import Campaign
from crestline.config.config import Report
from crestline.core.files import write_text
from crestline.errors import CrestlineError, FileError, SettingError

_HEAD = """\
# The work for `crestline run`. Only what is named here runs.
# Paths are relative to the working directory, and units are SI.

report:
  title: {title}
  # client: Harbour Authority
  # project: North breakwater
  # revision: A
  # author: Your name
  # time_zone: Asia/Shanghai      # of the times in the report; by default UTC

# studies: [wen2017, yang, ni, wang, wei2025]   # reproduce these papers too

"""
_LOADS = """\
sea_states:
  storm: {spectrum: jonswap, hs: 8, tp: 12, gamma: 3.3, depth: 70}

loads:
  brace: {sea_state: storm, diameter: 1.0, cd: 1.0, cm: 2.0, z: [-5, -10, -20]}
"""
_SERIES, _TABLES = ("elevation", "pressure"), ("statistics",)
# Each key with an example, its comment, and the kinds of file that it is for, if not for all.
_KEYS = {
    "hs_definition": ("hm0", "what a table's Hs is: hm0 (spectral), h13 or h110", _TABLES),
    "sensor_height": (0.5, "of a pressure sensor, in m above the bed", ("pressure",)),
    "return_periods": ([1, 10, 100], "in years; they need several years of data", ()),
    "depth": (50, "in m; for crests, breaking, and loads in a measured sea", ()),
    "record_minutes": (30, "the length of a record, or what a table's row covers", ()),
    "band_hz": ([0.04, 0.5], "for Hm0 and Tp; a laboratory needs more", (*_SERIES, "spectra")),
    "column": ("elevation", "where a file has several gauges", _SERIES),
    "unit": ("cm", "where a file does not say, and is not in metres", ()),
    "sample_rate_hz": (2.5, "where a file has no column of times", _SERIES),
    "start": ("2024-01-31T12:00", "where a file has no dates", _SERIES),
}
_QUESTIONS = {
    "hs_definition": "Is Hs from the spectrum (hm0), or the mean of the highest third (h13)?",
    "sensor_height": "How high is the pressure sensor above the bed, in m?",
    "depth": "How deep is the water, in m?",
    "record_minutes": "How many minutes of waves does each row cover, if not 30?",
}


def init(files: list[str], output: str, title: str | None, assignments: list[str]) -> None:
    """Write a config with a campaign for the files, or with an example load if there are none."""
    if Path(output).exists():
        raise FileError(output, "exists, and is left as it is; name another file with --output")
    if assignments and not files:
        raise SettingError("--set", "is for a campaign; name its files too")
    Report(title=title)
    if files:
        usual_title, body, open_points = _for_files(files, assigned(assignments))
    else:
        example = _campaign("buoy", ["data/*.csv"], {}, Survey(), [])
        usual_title, body, open_points = "Wave loads", _commented(example) + _LOADS, []
    if title is None:
        title = _ask(f"The report's title? [{usual_title}]") or usual_title
    write_text(output, _HEAD.format(title=_quoted(title)) + body)
    run = shlex.join(["crestline", "run", *[output] * (output != "config.yaml")])
    if open_points:
        print(f"Wrote {output}. It cannot run yet; settle what it marks TO DO:")
        print(*(f"  {point}" for point in open_points), f"Then: {run}", sep="\n")
    else:
        print(f"Wrote {output}. Next: {run}")


def _for_files(files: list[str], given: dict[str, Any]) -> tuple[str, str, list[str]]:
    """A title, the config's work, and what is still to be settled."""
    try:
        paths = resolve_files(files)
    except SettingError as error:
        raise CrestlineError(error.problem) from None
    build(Campaign, {**given, "files": files})
    known = Survey() if any(map(is_url, files)) else _settled(paths, given)
    open_points = [f"Set `{key}`. {_QUESTIONS[key]}" for key in known.needed]
    open_points += [known.problem] if known.problem else []
    one_file = len(paths) == 1 and (is_url(files[0]) or Path(files[0]).expanduser().is_file())
    source = Path(paths[0]).name.split(".")[0] if one_file else Path(paths[0]).resolve().parent.name
    body = _campaign(_name_for(source), files, given, known, open_points) + _commented(_LOADS)
    return f"Wave analysis: {source}", body, open_points


def _settled(paths: list[str], given: dict[str, Any]) -> Survey:
    """Survey the files, and add to `given` what the user can say of the rest."""
    known = survey(paths, given)
    while known.problem or known.needed:
        key = next(iter(known.needed), "")
        question = _QUESTIONS[key] if key else f"{known.problem}\nGive a key, as KEY=VALUE:"
        if not _asked_for(key, question, paths, given):
            return known
        known = survey(paths, given)
    for key in ("depth", "record_minutes") if known.kind in _TABLES else ("depth",):
        if key not in given:
            _asked_for(key, f"{_QUESTIONS[key]} [Enter to skip]", paths, given)
    return known


def _asked_for(key: str, question: str, paths: list[str], given: dict[str, Any]) -> bool:
    """Ask until the answer is valid, or empty."""
    while answer := _ask(question):
        try:
            keys = assigned([f"{key}={answer}" if key else answer])
            build(Campaign, {**given, **keys, "files": paths})
        except CrestlineError as error:
            print(error)
        else:
            given |= keys
            return True
    return False


def _ask(question: str) -> str:
    """Empty where nobody is there to answer."""
    try:
        return input(f"{question} ").strip() if sys.stdin.isatty() and sys.stdout.isatty() else ""
    except EOFError:
        return ""


def _campaign(
    name: str, files: list[str], given: Mapping[str, Any], known: Survey, open_points: list[str]
) -> str:
    lines = ["files:", *(f"  - {_quoted(file)}" for file in files)]
    for point in open_points:
        plain = "".join(letter if letter.isprintable() else " " for letter in point)
        lines += textwrap.wrap(plain, 94, initial_indent="# TO DO: ", subsequent_indent="#   ")
    chosen = known.found | {key: (x, _KEYS.get(key, ("", ""))[1]) for key, x in given.items()}
    lines += [_line(f"{key}: {_in_yaml(value)}", why) for key, (value, why) in chosen.items()]
    for key, (example, why, kinds) in _KEYS.items():
        if key not in chosen and (known.kind in kinds or not kinds or not known.kind):
            lines.append(_line(f"# {key}: {_in_yaml(example)}", why))
    return f"campaigns:\n  {name}:\n" + "".join(f"    {line}\n" for line in lines) + "\n"


def _line(setting: str, comment: str) -> str:
    return f"{setting:<34} # {comment}" if comment else setting


def _in_yaml(value: Any, **style: Any) -> str:
    listed = yaml.safe_dump(
        [value], default_flow_style=True, allow_unicode=True, width=float("inf"), **style
    )
    return listed.strip()[1:-1]


def _quoted(text: str) -> str:
    return _in_yaml(text, default_style='"')


def _name_for(source: str) -> str:
    name = re.sub(r"[^a-z0-9]+", "_", source.lower()).strip("_")[:40]
    # Unquoted, YAML would read 901 as a number and `no` as false.
    plain = name[:1].isalpha() and name not in ("yes", "no", "on", "off", "true", "false", "null")
    return name if plain else f"campaign_{name}".rstrip("_")


def _commented(text: str) -> str:
    return "".join(f"# {line}" if line.strip() else line for line in text.splitlines(True))
