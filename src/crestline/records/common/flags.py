"""QARTOD's flags (U.S. IOOS 2020, doi:10.25923/w8y6-d298), and providers' words for them."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np

from crestline.core.arrays import Bools, Ints
from crestline.errors import SettingError

if TYPE_CHECKING:
    import xarray as xr

GOOD, NOT_EVALUATED, SUSPECT, FAILED, MISSING = QARTOD = 1, 2, 3, 4, 9
# The first match decides, so "bad data that are potentially correctable" is not taken as good.
_VERDICTS = (
    (NOT_EVALUATED, r"not.?(evaluated|checked|used|applied)|no.?q[ac]|unknown|unspecified"),
    (MISSING, r"missing|fill.?value|no.?data"),
    (SUSPECT, r"suspect|question|doubt|interest|uncertain|indeterminate|warn"),
    (GOOD, r"(^|[\W_])no[\W_](error|spike|problem|issue)"),
    (FAILED, r"bad|fail|invalid|not.?(good|valid)|reject|range|valid.?m|stuck|flat|gap"),
    (SUSPECT, r"interpolat|replac|chang|estimat|fixed|mended|corrected|spike"),
    (FAILED, r"error"),
    (GOOD, r"good|pass|(^|[\W_])ok|valid|nominal|accept"),
)


def verdict_of(meaning: str) -> int | None:
    return next((flag for flag, words in _VERDICTS if re.search(words, meaning.lower())), None)


def flagged(
    *, failed: Bools | bool = False, suspect: Bools | bool = False, unknown: Bools | bool = False
) -> Ints:
    """One test's flag for each record."""
    passed = np.where(suspect, SUSPECT, np.where(unknown, NOT_EVALUATED, GOOD))
    return np.where(failed, FAILED, passed).astype(np.int8)


def given_flags(flag: Ints | None, size: int) -> Ints:
    """A provider's flags, which say "not evaluated" where it gives none."""
    return np.full(size, NOT_EVALUATED, np.int8) if flag is None else flag


def is_usable(records: xr.Dataset) -> Bools:
    """Which records statistics may use: flags up to 3."""
    return records["qc_flag"].values <= SUSPECT


def used(records: xr.Dataset) -> xr.Dataset:
    return records.isel(time=is_usable(records))


def require_good(records: xr.Dataset, min_good_fraction: float) -> None:
    usable = is_usable(records)
    if usable.mean() < min_good_fraction:
        causes = ", ".join(f"{test} ({count:,})" for test, count in failures(records).items())
        raise SettingError(
            "min_good_fraction",
            f"is {min_good_fraction:g}, but only {usable.sum():,} of {usable.size:,} records are "
            f"usable. The others failed on: {causes}. To see them in the report, run without this "
            "key",
        )


def failures(records: xr.Dataset, flag: int = FAILED) -> dict[str, int]:
    """How many records each test gave this flag, by the test's description, most first."""
    counts = {
        str(test.long_name): int((test == flag).sum())
        for name, test in records.data_vars.items()
        if str(name).startswith("qc_") and name != "qc_flag"
    }
    return dict(sorted(((k, n) for k, n in counts.items() if n), key=lambda item: -item[1]))
