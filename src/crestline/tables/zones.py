"""Time zones as files and users spell them."""

import re
from collections.abc import Iterable
from datetime import timedelta, timezone, tzinfo
from itertools import pairwise

from crestline.errors import SettingError

# Abbreviations with two meanings in common use (CST, IST, BST, AST) are left to the user.
_HOURS_EAST = {
    "Z": 0, "UT": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "MEZ": 1,
    "MESZ": 2, "EET": 2, "EEST": 3, "AWST": 8, "HKT": 8, "SGT": 8, "JST": 9, "KST": 9,
    "ACST": 9.5, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13, "HST": -10, "AKST": -9,
    "AKDT": -8, "PST": -8, "PDT": -7, "MDT": -6, "CDT": -5, "EST": -5, "EDT": -4,
}  # fmt: skip
_OFFSET = re.compile(r"(?:UTC|GMT|Z)?\s*([+-]?)(\d{1,2})(?::?(\d\d))?", re.I)
_NAMED = re.compile(
    r"(?<![A-Za-z])(?:(?i:UTC|GMT)(?:\s*[+-]\s*\d{1,2}(?::?\d\d)?)?|[A-Z][a-z]+/[A-Z][A-Za-z_]+"
    rf"|{'|'.join(name for name in _HOURS_EAST if len(name) > 2)}|[CIBAML]ST|LT|(?i:local))"
    r"(?![A-Za-z])"
)
_IN_WORDS = re.compile(
    r"(?:[A-Z][a-z]+ ){1,3}(?:Standard|Daylight(?: Savings?)?|Summer|European) Time"
)
_IN_BRACKETS = re.compile(r"[(\[]([+-]\d\d:?\d\d|(?!INT|TEXT|GPST)[A-Z]{2,3}T|WIB|MSK)[)\]]")
_ALSO_WORDS = ("est", "wet", "west")
_STATEMENT = re.compile(
    r"\W*(?:time[ _]?zone|tz|zeitzone|zona horaria|时区|(?:utc|gmt|time)[ _]offset)\s*"
    r"(?:[(\[]\w+[)\]])?\s*[:=,;\t][\s\"]*([^,;\t\"]*[^\s,;\"])",
    re.I,
)


def fixed_offset(zone: str) -> float | None:
    """Seconds east of UTC, if the zone is an offset or an abbreviation with one meaning."""
    zone = zone.replace(" ", "").upper()
    if zone in _HOURS_EAST:
        return 3600.0 * _HOURS_EAST[zone]
    match = _OFFSET.fullmatch(zone)
    if not match or int(match[2]) > 14 or int(match[3] or 0) > 59:
        return None
    return (-1.0 if match[1] == "-" else 1.0) * (3600 * int(match[2]) + 60 * int(match[3] or 0))


def clock_of(zone: str) -> tzinfo:
    """The rules of an offset, or of a name in the IANA database."""
    if (offset := fixed_offset(zone)) is not None:
        return timezone(timedelta(seconds=offset))
    from zoneinfo import ZoneInfo

    try:
        return ZoneInfo(zone)
    except (KeyError, ValueError, OSError):
        raise SettingError(
            "time_zone", f"{zone!r} is no known zone; give one such as Asia/Shanghai, or '+08:00'"
        ) from None


def zone_words(zone: str) -> str:
    """A place by its name, and an abbreviation by the offset that it was taken for."""
    return zone if "/" in zone else str(clock_of(zone))


def is_zone(zone: str) -> bool:
    try:
        clock_of(zone)
    except SettingError:
        return False
    return True


def zone_named_in(text: str) -> str | None:
    """The zone that a heading speaks of, be it one that says too little, such as `local`."""
    text = re.sub("北京时间?|(?i:beijing time)", " UTC+8 ", text)
    text = re.sub("(?i)australian eastern standard time", " AEST ", text)
    found = [zone for zone in _NAMED.findall(text) if "/" not in zone or is_zone(zone)]
    found += _IN_WORDS.findall(text)
    return next((zone for zone in found if is_zone(zone)), found[0] if found else None)


def zone_in_heading(heading: str) -> str | None:
    """Over a column of times, `time_cet`, `(+10:00)` and an unknown `(BRT)` are zones too."""
    words = re.findall(r"(?<![A-Za-z])[a-z]{3,4}(?![a-z])", heading)
    raised = " ".join(word.upper() for word in words if word not in _ALSO_WORDS)
    bracketed = next(iter(_IN_BRACKETS.findall(heading)), None)
    return zone_named_in(heading) or bracketed or zone_named_in(raised)


def zone_stated_in(lines: Iterable[str]) -> str | None:
    """The zone that the lines above a table give to its times, be it one that is unknown."""
    lines = list(lines)
    for names, values in pairwise(line.strip().split(",") for line in lines):
        # A small table of its own, as Open-Meteo puts above its series. One offset holds for all.
        stated = dict(zip(names, values, strict=False))
        if re.fullmatch(r"-?\d+", seconds := stated.get("utc_offset_seconds", "")):
            hours, minutes = divmod(abs(int(seconds)) // 60, 60)
            return f"{'-' if int(seconds) < 0 else '+'}{hours:02}:{minutes:02}"
        if len(names) == len(values) > 2 and is_zone(zone := stated.get("timezone", "?")):
            return zone
    for line in lines:
        if match := _STATEMENT.match(line):
            return match[1] if is_zone(match[1]) else zone_named_in(match[1]) or match[1]
    about_time = "(?i)time|zone|tz|zeit|hora|heure|时间|时区|dates? (are|in)"
    alone = (line for line in lines if _NAMED.fullmatch(line.strip(' \t#%!*,;"()')))
    return zone_named_in(" ".join([*(x for x in lines if re.search(about_time, x)), *alone]))
