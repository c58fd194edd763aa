"""`analyse` on pandas and xarray objects gives what it gives on a file of the same numbers."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from crestline import CrestlineError
from crestline.records import Cutting, ReadOptions, analyse
from seas import clock, codes, minutes, sea, write_csv

ETA = sea(7200).round(4)
TIMES = pd.date_range("2021-01-01", periods=7200, freq="500ms")
SERIES = pd.Series(ETA, TIMES)


def as_array(series, **attrs):
    return xr.DataArray(series.rename_axis("time"), attrs=attrs)


either = pytest.mark.parametrize("made", [lambda series: series, as_array], ids=["pd", "xr"])


@pytest.fixture(scope="module")
def from_file(tmp_path_factory):
    path = write_csv(tmp_path_factory.mktemp("file") / "buoy.csv", clock(7200), ETA)
    return analyse(path).drop_vars("file")


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (SERIES, {}),
        (SERIES.astype("Float64"), {}),
        (SERIES.astype(object), {}),
        (SERIES.rename(3), {}),
        (SERIES.rename("probe 1/2"), {}),
        (SERIES[::-1], {}),
        (SERIES.set_axis(TIMES.as_unit("ms")), {}),
        (SERIES.set_axis(TIMES.astype(str)), {}),
        (SERIES.set_axis(TIMES.to_period("ms")), {}),
        (SERIES.tz_localize("UTC").tz_convert("Asia/Shanghai"), {}),
        (SERIES.tz_localize("UTC").tz_convert("Asia/Shanghai"), {"time_zone": "Europe/Oslo"}),
        (SERIES.shift(freq="8h"), {"time_zone": "+08:00"}),
        (SERIES.rename("eta (cm)") * 100, {}),
        (SERIES * 1000, {"unit": "mm"}),
        (pd.DataFrame({"battery": 12.0, "eta": ETA, "stamp": TIMES}), {}),
        (pd.DataFrame({"a": 2 * ETA, "b": ETA}, TIMES), {"column": 2}),
        (as_array(SERIES), {}),
        (as_array(SERIES * 100, units="cm", note=None, checked=True), {}),
        (as_array(-SERIES, positive="down"), {}),
        (as_array(SERIES.shift(freq="8h")), {"time_zone": "+08:00"}),
        (as_array(SERIES.tz_localize("UTC").tz_convert("Asia/Shanghai")), {}),
        (as_array(SERIES).rename("probe 1/2"), {}),
        (as_array(SERIES).to_dataset(name="heave"), {}),
    ],
)
def test_the_numbers_are_those_of_the_file(data, options, from_file):
    before = data.copy(deep=True)
    xr.testing.assert_allclose(analyse(data, reading=ReadOptions(**options)), from_file, atol=1e-6)
    assert data.equals(before)


@either
@pytest.mark.parametrize(
    ("index", "options"),
    [
        (TIMES - TIMES[0], {}),
        (np.arange(7200) * 500, {"time_unit": "ms"}),
    ],
)
def test_elapsed_times_start_at_the_given_start(made, index, options, from_file):
    cutting = Cutting(start=TIMES[0].to_pydatetime())
    found = analyse(made(SERIES.set_axis(index)), reading=ReadOptions(**options), cutting=cutting)
    xr.testing.assert_allclose(found, from_file, atol=1e-6)


def test_a_real_file_gives_the_same_once_xarray_has_opened_it(field_data):
    (path,) = field_data.glob("spotter-clallam/*.nc")
    with xr.open_dataset(path) as dataset:
        xr.testing.assert_allclose(analyse(dataset), analyse(path).drop_vars("file"), atol=1e-5)


def test_a_unit_in_a_series_attrs_is_used_unless_its_name_gives_another(from_file):
    series = SERIES * 100
    series.attrs["units"] = "cm"
    assert analyse(series).hm0.values == pytest.approx(from_file.hm0.values)
    with pytest.raises(CrestlineError, match="attrs give the unit 'cm'"):
        analyse(series.rename("eta (ft)"))


@either
def test_what_is_not_stated_is_noted_as_for_a_file(made):
    assumed = {"utc_assumed", "metres_assumed"}
    assert assumed <= codes(analyse(made(SERIES)), "note")
    stated = made(SERIES.tz_localize("UTC"))
    assert not assumed & codes(analyse(stated, reading=ReadOptions(unit="m")), "note")


@either
@pytest.mark.parametrize(
    "spoiled",
    [
        SERIES.drop(TIMES[100:110]),
        SERIES.mask(TIMES.isin(TIMES[100:110])),
        SERIES.mask(TIMES.isin(TIMES[100:110]), -9999),
        SERIES.set_axis(TIMES.where(TIMES[100] != TIMES)),
    ],
    ids=["dropped", "nan", "fill", "nat"],
)
def test_a_gap_fails_its_record_and_no_other(made, spoiled, from_file):
    records = analyse(made(spoiled))
    assert records.qc_gap.values.tolist() == [4, 1]
    assert records.hm0[1] == pytest.approx(from_file.hm0[1].item())


def test_rows_dropped_from_numbered_samples_are_a_gap():
    records = analyse(pd.Series(ETA).drop([100, 101]), reading=ReadOptions(sample_rate_hz=2))
    assert records.qc_gap.values.tolist() == [4, 1]


@either
def test_uneven_steps_fail_until_they_are_resampled(made):
    seconds = np.cumsum(0.1 + 0.05 * np.sin(np.arange(20000) / 300))
    series = pd.Series(np.sin(0.7 * seconds), TIMES[0] + pd.to_timedelta(seconds, "s"))
    records = analyse(made(series))
    assert records.qc_timing[0] == 4
    assert "uneven_step" in codes(records)
    even = analyse(made(series), reading=ReadOptions(resample_hz=5))
    assert even.hmax[0] == pytest.approx(2, rel=1e-3)


@either
def test_the_hour_that_summer_time_repeats_is_not_folded(made):
    times = pd.date_range("2021-10-31", periods=14400, freq="500ms", tz="UTC")
    local = pd.Series(sea(14400), times.tz_convert("Europe/Oslo"))
    assert np.diff(minutes(analyse(made(local)))).tolist() == [30, 30, 30]
    wall = made(local.tz_localize(None))
    with pytest.raises(CrestlineError, match="summer time"):
        analyse(wall)
    records = analyse(wall, reading=ReadOptions(time_zone="Europe/Oslo"))
    assert records.time.equals(analyse(made(local)).time)


def test_the_limits_of_a_packed_variable_are_unpacked_with_it(from_file):
    array = as_array(SERIES + 10, valid_range=np.array([5000, 15000], "i2"))
    array.encoding = {"scale_factor": 0.001, "dtype": "i2"}
    assert analyse(array).hm0.values == pytest.approx(from_file.hm0.values)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (pd.Series(ETA), "the Series: has an index of plain numbers.*sample_rate_hz"),
        (pd.Series(ETA, np.arange(7200) / 2), "time_unit"),
        (xr.DataArray(ETA), "the DataArray: gives no time.*sample_rate_hz"),
        (SERIES[:0], "is empty"),
        (xr.DataArray(1.0), "a single value"),
        (as_array(SERIES).rename("time"), "name of its coordinate"),
        (SERIES * np.nan, "only missing values"),
        (SERIES * 1j, "complex"),
        (SERIES * 100, "in metres the sea would be impossible"),
        (SERIES.rename("pressure"), "states no unit"),
        (as_array(SERIES, units="V"), "no known unit"),
        (as_array(SERIES).expand_dims(gauge=2), "2 gauges"),
        (pd.DataFrame({"eta1": ETA, "eta2": -ETA}, TIMES), "several likely columns"),
        (pd.DataFrame({"eta": ETA, "sent": TIMES.shift(9)}, TIMES), "several columns of times"),
        (pd.Series(ETA + 5, pd.date_range("2021", periods=7200, freq="h")), "hs_definition"),
        (ETA, "pandas.Series"),
        ([SERIES, SERIES], "holds a Series"),
        (None, "NoneType"),
    ],
)
def test_what_is_unclear_is_refused_with_the_fix(data, message):
    with pytest.raises(CrestlineError, match=message):
        analyse(data)
