"""`return_values` on a user's table gives what it gives on a file of the same numbers."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from archives import weather
from crestline import CrestlineError
from crestline.extremes import Storms, return_values
from crestline.records import ReadOptions, analyse
from seas import codes

HS = weather(3 * 2922, hours=3).round(3)
TABLE = pd.DataFrame(
    {"Hs": HS, "Tp": (5 * HS**0.5 + 2).round(2)},
    pd.date_range("2001", periods=HS.size, freq="3h", name="time"),
)
TABLE.iloc[500, 0] = 99.0  # A provider's stand-in for no value.
TABLE.iloc[900:930, 0] = 9.5  # A stuck gauge, which would be the highest storm.
FEW = {"return_periods": [1, 10], "storms": Storms(draws=200)}


@pytest.fixture(scope="module")
def from_file(tmp_path_factory):
    TABLE.to_csv(path := tmp_path_factory.mktemp("file") / "site.csv")
    records = analyse(path, reading=ReadOptions(hs_definition="hm0"))
    assert (records.qc_flag > 3).sum() == 31
    result = return_values(records, **FEW)
    assert np.isfinite(result.hmax).all()
    return result


def in_cm():
    dataset = TABLE.to_xarray()
    return dataset.assign(Hs=(100 * dataset.Hs.where(dataset.Hs < 99)).assign_attrs(units="cm"))


@pytest.mark.parametrize(
    ("table", "definition"),
    [
        (TABLE, "hm0"),
        (TABLE.reset_index(), "hm0"),
        (TABLE.reset_index().astype({"time": str}), "hm0"),
        (TABLE.rename_axis(None).sample(frac=1, random_state=0), "hm0"),
        (TABLE.tz_localize("UTC").tz_convert("Australia/Sydney"), "hm0"),
        (TABLE.rename(columns={"Hs": "Hm0 (m)"}).assign(remark="ok"), None),
        (
            TABLE.assign(day=TABLE.index.normalize(), hour=TABLE.index.hour).reset_index(drop=True),
            "hm0",
        ),
        (
            TABLE.assign(
                **{part: getattr(TABLE.index, part) for part in ("year", "month", "day", "hour")}
            ).reset_index(drop=True),
            "hm0",
        ),
        (TABLE.to_xarray(), "hm0"),
        (TABLE.to_xarray().rename(Hs="hm0", Tp="tp"), None),
        (TABLE.to_xarray().rename(Hs="swh", Tp="pp1d", time="valid_time"), None),
        (in_cm(), "hm0"),
    ],
)
def test_the_numbers_and_warnings_are_those_of_the_file(table, definition, from_file):
    before = table.copy(deep=True)
    found = return_values(table, hs_definition=definition, **FEW)
    xr.testing.assert_allclose(found, from_file)
    assert codes(found) == codes(from_file)
    assert table.equals(before)


def test_the_tables_own_flags_are_obeyed():
    flagged = TABLE.assign(qc_flag=np.where(TABLE.index.year == 2002, 4, 1))
    found = return_values(flagged, hs_definition="hm0", **FEW)
    assert found.years_of_data == pytest.approx(2, abs=0.02)


def test_a_dataset_that_only_looks_checked_is_read_as_a_file_is(from_file):
    good = xr.ones_like(in_cm().Tp)
    found = return_values(in_cm().rename(Hs="hm0").assign(qc_flag=good), **FEW)
    xr.testing.assert_allclose(found, from_file)

    bad = (good.time.dt.year == 2002).astype("i1")
    flag = bad.assign_attrs(flag_values=[0, 1], flag_meanings="good bad")
    found = return_values(TABLE.to_xarray().rename(Hs="hm0").assign(qc_flag=flag), **FEW)
    assert found.years_of_data == pytest.approx(2, abs=0.02)


@pytest.mark.parametrize("units", ["ft", {"Hs": "ft", "Tp": "s"}])
def test_units_in_a_dataframes_attrs_are_used(units, from_file):
    table = TABLE.assign(Hs=TABLE.Hs.where(TABLE.Hs < 99) / 0.3048)
    table.attrs["units"] = units
    xr.testing.assert_allclose(return_values(table, hs_definition="hm0", **FEW), from_file)


def test_a_name_that_says_h13_settles_the_definition():
    for table in (TABLE, TABLE.to_xarray()):
        named = table.rename({"Hs": "H1/3"}, **({"axis": 1} if table is TABLE else {}))
        assert return_values(named, **FEW).hs_definition == "h13"


def test_hs_alone_gives_no_hmax(from_file):
    found = return_values(TABLE["Hs"], hs_definition="hm0", **FEW)
    assert found.hs.values == pytest.approx(from_file.hs.values)
    assert found.hmax.isnull().all()
    assert "no_period" in codes(found)


@pytest.mark.parametrize(
    ("table", "definition", "message"),
    [
        (TABLE, None, "hs_definition: is missing"),
        (TABLE.assign(hm0=1.0, h13=1.0), None, "hs_definition: is missing"),
        (TABLE, "Hs", "hs_definition"),
        (TABLE.reset_index(drop=True), "hm0", "the DataFrame: has statistics but no dates"),
        (TABLE.to_xarray().drop_vars("time"), "hm0", "the Dataset: has no time"),
        (TABLE.rename(columns={"Hs": "x"}), "hm0", r"statistics_columns.*analyse\(table"),
        (TABLE.to_xarray().rename(Hs="x"), "hm0", "statistics_columns"),
        (TABLE * 100, "hm0", "set `unit` to cm"),
        (pd.concat([TABLE.assign(station="A"), TABLE.assign(station="B")]), "hm0", "station"),
        (TABLE[:0], "hm0", "is empty"),
        ("site.csv", "hm0", "For files"),
        ({"hs": HS}, "hm0", "is a dict"),
    ],
)
def test_what_is_unclear_is_refused_with_the_fix(table, definition, message):
    with pytest.raises(CrestlineError, match=message):
        return_values(table, hs_definition=definition)
