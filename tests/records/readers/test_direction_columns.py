"""The direction in a table of statistics."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from crestline.core.messages import messages_of
from crestline.records import ReadOptions, StatisticsColumns, analyse

TIME = pd.date_range("2020-01-13", periods=60, freq="h")
HS, FROM = np.linspace(1, 4, 60).round(2), np.arange(60) * 5.0 + 9
AWAY = (FROM + 180) % 360


def read(folder, columns, **keys):
    table = pd.DataFrame({"time": TIME, "Hs": HS, "Tz": 7.0} | columns)
    table.to_csv(folder / "a.csv", index=False)
    return analyse(folder / "a.csv", reading=ReadOptions(hs_definition="hm0", **keys))


def codes(records):
    return {message.code for message in messages_of(records)}


@pytest.mark.parametrize(
    ("columns", "keys", "north"),
    [
        ({"WDIR": FROM + 20, "MWD": FROM}, {}, "true"),
        ({"Direction": FROM}, {}, "unstated"),
        ({"Mean direction": FROM + 9, "Peak Direction (deg)": FROM}, {}, "unstated"),
        ({"Dp (rad)": np.radians(FROM)}, {}, "unstated"),
        ({"Dp": (FROM + 180) % 360 - 180}, {}, "unstated"),
        ({"Dp (deg magnetic)": FROM}, {}, "magnetic"),
        ({"Dp (deg magnetic)": (FROM - 12) % 360}, {"declination": 12}, "true"),
        ({"Dir_Tp TRUE": FROM}, {"declination": 12}, "true"),
        ({"wave_to_direction": AWAY}, {}, "unstated"),
        ({"Dp [deg, to]": AWAY}, {}, "unstated"),
        ({"Dp (towards, from north)": AWAY}, {}, "unstated"),
        ({"Dp (0 to 360, relative to true north)": FROM}, {}, "true"),
        ({"Dp (°T)": FROM}, {"declination": 12}, "true"),
        ({"Dp (°M)": FROM}, {}, "magnetic"),
        ({"DirTot": FROM}, {"statistics_columns": StatisticsColumns(direction=4)}, "unstated"),
        ({"Dp (swell)": AWAY, "Mean direction": FROM}, {}, "unstated"),
        ({"Pdir": AWAY}, {"direction_convention": "towards"}, "unstated"),
        ({"PkDir": (270 - FROM) % 360}, {"direction_convention": "cartesian"}, "unstated"),
        ({"WDIR": FROM}, {"statistics_columns": StatisticsColumns(direction="WDIR")}, "unstated"),
    ],
)
def test_each_convention_gives_where_the_waves_come_from(tmp_path, columns, keys, north):
    records = read(tmp_path, columns, **keys)
    assert records.direction.values == pytest.approx(FROM)
    assert records.north == north


@pytest.mark.parametrize("name", ["WDIR", "WD", "wind_direction", "Current Dir", "SwD", "thq_sea"])
def test_the_direction_of_something_else_is_never_taken(tmp_path, name):
    assert "direction" not in read(tmp_path, {name: FROM})


@pytest.mark.parametrize(
    "columns",
    [
        {"Pdir": AWAY},
        {"Dp": AWAY, "wind_direction": FROM},
        {"Wind speed": 9.0, "Direction": FROM},
        {"Dp": FROM, "Peak direction": FROM + 5},
        {"Dp": np.radians(FROM)},
        {"Mean wave direction (propagation)": AWAY},
        {"Dp (deg CCW from east)": (270 - FROM) % 360},
    ],
)
def test_a_doubtful_direction_is_left_out_with_a_note_and_the_heights_stay(tmp_path, columns):
    records = read(tmp_path, columns)
    assert "direction" not in records
    assert "direction_unread" in codes(records)
    assert records.hm0.values == pytest.approx(HS)


def test_a_convention_that_puts_the_waves_against_the_wind_is_doubted(tmp_path):
    records = read(tmp_path, {"Pdir": AWAY, "wind_direction": FROM}, direction_convention="from")
    assert "direction_opposes_wind" in codes(records)


def test_stand_ins_are_missing_but_99_is_a_direction(tmp_path):
    records = read(tmp_path, {"MWD": np.r_[999, -9, -99.9, 99, 360, FROM[5:]]})
    assert records.direction.values[:5] == pytest.approx([np.nan] * 3 + [99, 0], nan_ok=True)
    assert (records.qc_flag == 1).all()


def test_a_standard_name_gives_the_convention(tmp_path):
    about = {"standard_name": "sea_surface_wave_to_direction", "units": "degree"}
    data = {"hs": ("time", HS, {"units": "m"}), "thq": ("time", AWAY, about)}
    xr.Dataset(data, {"time": TIME}).to_netcdf(tmp_path / "a.nc")
    records = analyse(tmp_path / "a.nc", reading=ReadOptions(hs_definition="hm0"))
    assert records.direction.values == pytest.approx(FROM)
    assert records.mean_direction.values == pytest.approx(FROM)


@pytest.mark.parametrize(
    ("text", "is_read"),
    [
        ("Peak direction (going to), from true north", False),
        ("Direction from which waves propagate, relative to north", True),
        ("Direction that belongs to the peak", True),
    ],
)
def test_a_long_name_can_only_raise_a_doubt(tmp_path, text, is_read):
    data = {"hs": ("time", HS, {"units": "m"}), "dp": ("time", FROM, {"long_name": text})}
    xr.Dataset(data, {"time": TIME}).to_netcdf(tmp_path / "a.nc")
    records = analyse(tmp_path / "a.nc", reading=ReadOptions(hs_definition="hm0"))
    assert ("direction" in records, "direction_unread" in codes(records)) == (is_read, not is_read)


def test_nora3s_highest_waves_come_with_its_wind(field_data):
    (path,) = (field_data / "long-term/nora3").glob("*.gz")
    assert "direction" not in analyse(path, reading=ReadOptions(hs_definition="hm0"))
    reading = ReadOptions(hs_definition="hm0", direction_convention="towards")
    records, table = analyse(path, reading=reading), pd.read_csv(path, comment="#")
    assert records.direction.values == pytest.approx((table.Pdir + 180) % 360)
    strong = table[table.wind_speed_10m > 12].wind_direction_10m
    assert np.cos(np.radians(records.mean_direction.values[strong.index] - strong)).mean() > 0.8


def test_sydneys_directions_are_true_and_mostly_from_the_south_east(field_data):
    (path,) = (field_data / "nsw-hmax").glob("SYD*")
    records = analyse(path, reading=ReadOptions(hs_definition="h13"))
    assert records.direction.values[:3].tolist() == [171, 81, 148]
    assert 130 < records.direction.median() < 160
    assert records.north == "true"
