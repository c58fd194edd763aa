"""Which column or variable holds each statistic."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from crestline.core.arrays import Floats, Ints
from crestline.core.checks import suggestion
from crestline.records.sources.file import NotWaveData
from crestline.records.sources.options import ReadOptions
from crestline.tables.findings import Findings

# Names are in lower case, with all but letters and digits left out.
DEFINITE = {
    "hm0": "(wave)?hm[0o]|vhm0|swh|wvht|htsgw|wssh|significantheightofcombinedwindwavesandswell",
    "h13": "h13|h3|vavh|whth|13大?波高|三分之一大?波高",
}
ANY_DEFINITE = DEFINITE | {"h110": "h110|h10|vh110|110大?波高|十分之一大?波高"}
"""H1/10 often stands beside the usual Hs, so it counts only where it is asked for."""
FREQUENCY = r"fp(eak)?|peakfreq(uency)?|f0?[12]|(wave)?freq(uency)?|seasurfacewave\w*frequency"
_STANDARD = "seasurfacewave"
_MOMENT = _STANDARD + "meanperiodfromvariancespectraldensity{}frequencymoment"
# The names of each statistic, best first. "Mean period" is not among them: providers use it for
# Tz, Tm01 and Tm-10 alike. In Chinese observations it is that of the zero-crossing waves.
_NAMES = {
    "hs": (
        r"(wave)?hs|hsign?|sig(n|nificant)?(wave)?(height|ht)|waveheight|有效波高"
        r"|alturasignif(icante|icativa)?(deloleaje)?",
        f"vghs|{_STANDARD}significantheight",
    ),
    "hmax": (
        r"(wave)?hmax|max(imum)?(wave)?height|vzmx|wmxh|最大波高|alturam[aá]xima(deloleaje)?",
        "vcmx",
        f"{_STANDARD}maximumheight",
    ),
    "tz": (
        "tz",
        r"wavetz|vtza|(mean)?zero(up|down)?crossing(wave)?period|平均(波)?周期",
        r"(wave(period)?)?(tm?02|tm2)|vtm02|apd|averagewpd|mp2|periodomediotm02",
        f"{_STANDARD}zeroupcrossingperiod",
        _MOMENT.format("second"),
        f"{_STANDARD}meanperiod",
    ),
    "tp": (
        r"(wave)?tp1?|tpeak|dpd|dominantwpd|vtpk|pp1d|peak(wave)?period|periododepico|(谱)?峰值?周期"
        "|wppe",
        "tpsmoo",
        "rtpeak",
        f"{_STANDARD}periodatvariancespectraldensitymaximum",
        f"fp|peakfreq(uency)?|{_STANDARD}peakfrequency",
    ),
    "tm01": (r"(wave(period)?)?(tm?01|tm1)|mp1", _MOMENT.format("first")),
    "te": (r"te|tmm?10|t0m1|vtm10|mwp|(wave)?energyperiod", _MOMENT.format("inverse")),
}
STATISTICS = tuple(_NAMES)


@dataclass(frozen=True, kw_only=True, eq=False)
class Candidate:
    """A column or variable that may hold a statistic."""

    names: tuple[str, ...]
    """Its own name first, then any others."""
    position: int
    unit: str | None
    numbers: Callable[[], Floats]
    flags: Callable[[bool], Ints | None]
    """Its own flags and, if asked, those of its rows too."""
    length_unit: Callable[[], Any] = lambda: None
    """The unit that the file gives elsewhere, should this be a height: one, or one for each row."""
    about: str = ""
    """Free text that the file has on it."""

    @property
    def title(self) -> str:
        return repr(self.names[0])

    def is_named(self, pattern: str) -> bool:
        return any(_fits(pattern, name) for name in self.names)


def _fits(pattern: str, name: str) -> bool:
    plain = re.sub(r"^tm-1$", "tm-10", name.lower())  # Without its sign, Tm01.
    # NDBC's SwH is the height of the swell, where ECMWF's swh is that of the whole sea.
    return name != "SwH" and bool(re.fullmatch(pattern, re.sub(r"[\W_]", "", plain)))


def is_hs(name: str) -> bool:
    return _fits("|".join([*DEFINITE.values(), *_NAMES["hs"], "buoyhs"]), name)


def definitions_named(names: Iterable[str]) -> list[str]:
    """Which of hm0 and h13 these names of columns state; or else h110, if they state that."""
    names = list(names)
    stated = [key for key, pattern in ANY_DEFINITE.items() if any(_fits(pattern, x) for x in names)]
    return [key for key in stated if key in DEFINITE] or stated


def other_definitions(own: str | None) -> str:
    """A pattern for the names that state another definition of Hs than this."""
    return "|".join(pattern for key, pattern in DEFINITE.items() if key != own)


def has_hs(candidates: Sequence[Candidate], options: ReadOptions) -> bool:
    """Whether the user has asked for statistics, and these columns can give them."""
    names = (name for candidate in candidates for name in candidate.names)
    named = options.statistics_columns.hs is not None
    named |= options.hs_definition == "h110" and any(
        candidate.is_named(ANY_DEFINITE["h110"]) for candidate in candidates
    )
    return bool(options.hs_definition) and (named or any(map(is_hs, names)))


def no_hs(found: Findings, titles: Iterable[str]) -> NotWaveData:
    return NotWaveData(
        found.label,
        "has no column of Hs that is known by name; set `statistics_columns`, as in "
        f"{{hs: NAME, tp: NAME}}, from {', '.join(list(titles)[:40])}",
    )


def choose(
    name: str, candidates: Sequence[Candidate], options: ReadOptions, found: Findings
) -> tuple[list[Candidate], str]:
    """The statistic's column, then any that stand in where that one has no value; and why."""
    if (wanted := getattr(options.statistics_columns, name)) is not None:
        return [named(name, wanted, candidates, found)], f"as `statistics_columns.{name}` says"
    taken = [x for x in vars(options.statistics_columns).values() if x is not None]
    left = [c for c in candidates if not any(x == c.position or x in c.names for x in taken)]
    tiers, why = [*_NAMES[name], f"buoy{name}"], "by its name"
    if name == "hs":
        definition = options.hs_definition or "hm0"
        own, other = ANY_DEFINITE[definition], other_definitions(definition)
        if any(c.is_named(own) for c in left):
            why = f"whose name says {definition}"
        doubted = [c for c in left if c.is_named(other) and not c.is_named(own)]
        left = [c for c in left if c not in doubted]
        if not any(c.is_named("|".join([own, *tiers])) and _has_data(c) for c in left):
            left, tiers = left + doubted, [other, *tiers]
        tiers.insert(0, own)
    chosen: list[Candidate] = []
    empty: list[Candidate] = []
    for tier in tiers:
        matches = [c for c in left if c.is_named(tier) and c not in chosen]
        # Heights of two definitions must not be mixed; a buoy's own copy is of the same one.
        if chosen and name in ("hs", "hmax") and tier != f"buoy{name}":
            continue
        empty += matches
        matches = [c for c in matches if _has_data(c)]
        if len(matches) > 1 and not chosen:
            raise found.refusal(
                f"has several columns for {name}; set `statistics_columns.{name}` to one of "
                + ", ".join(c.title if _is_unique(c, matches) else str(c.position) for c in matches)
            )
        chosen += matches * (len(matches) == 1)
    return chosen or empty[:1], why


def _has_data(candidate: Candidate) -> bool:
    values = candidate.numbers()
    return bool(((values > 0) & ~np.isin(np.floor(values), (99, 999, 9999))).any())


def _is_unique(candidate: Candidate, among: Sequence[Candidate]) -> bool:
    return sum(other.names[0] == candidate.names[0] for other in among) == 1


def named(
    name: str, wanted: str | int, candidates: Sequence[Candidate], found: Findings
) -> Candidate:
    matches = [c for c in candidates if wanted == c.position or wanted in c.names]
    matches = matches or [c for c in candidates if str(wanted).lower() in map(str.lower, c.names)]
    if len(matches) != 1:
        hint = suggestion(str(wanted), [c.names[0] for c in candidates])
        hint = "Give its position." if matches else hint
        raise found.refusal(
            f"has no single column {wanted!r}, which `statistics_columns.{name}` names. {hint}"
        )
    return matches[0]
