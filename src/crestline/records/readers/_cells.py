"""What one cell of a text table looks like."""

import re
from typing import Literal

Kind = Literal["number", "stamp", "missing", "text", "junk"]

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
STAMP = re.compile(
    rf"""(?P<weekday>(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?
    (?P<date>\d{{1,4}}(?P<mark>[-/.])\d\d?(?P=mark)\d{{1,4}} | \d{{4}}年\d\d?月\d\d?日
      | \d\d?[-/ ]?{_MONTH}[-/, ]*\d\d(?:\d\d)? | {_MONTH}\.?[- ]+\d\d?,?[- ]\d{{4}}
      | \d{{4}}[-/ ]{_MONTH}[-/ ]\d\d? | (?:19|20)\d{{6}}(?=[T _]) | \d{{4}}-\d{{3}}(?=[T ]))?
    (?P<between>(?(date)(?:[T_:-]|,?\s+)))?
    (?P<clock>\d\d?:\d\d?(?::\d\d?)?(?:[.,:]\d+)?
      | (?(between)(?(date)(?:\d{{6}}|\d\d\.\d\d\.\d\d)(?:[.,]\d+)?|(?!))|(?!)))?
    (?(clock)(?P<half>\s*[ap]m)?
      (?P<zone>\s*(?:Z|(?:UTC|GMT)?\s?[+-]\d\d:?\d\d|(?:UTC|GMT)[+-]\d\d?|(?<!\s)[+-]\d\d
        |(?-i:[A-Z]{{2,3}}T|UTC|MES?Z)))?)""",
    re.I | re.X,
)
NUMBER = re.compile(
    r"[+-]?(?:\d+[.,]?\d*|[.,]\d+|\d{1,3}(?:[.,'’]\d{3})+(?:[.,]\d*)?)(?:[edED][+-]?\d+)?"
)
MISSING = r"(?i)^(?:|[+-]?(?:nan|inf|infinity)|n/?a|n\.a\.|null|none|nat|nd|missing|mm|#.*[!?A]|[-–—.*?/]+)$"  # noqa: E501
_MISSING = re.compile(MISSING)


def kind_of(cell: str) -> Kind:
    cell = cell.strip()
    if NUMBER.fullmatch(cell):
        return "number"
    if _MISSING.match(cell):
        return "missing"
    if is_stamp(cell):
        return "stamp"
    return "text" if re.search(r"[^\W\deE]", cell) or cell.isalpha() else "junk"


def is_stamp(cell: str) -> bool:
    match = STAMP.fullmatch(cell.strip())
    return bool(match and (match["date"] or match["clock"]))
