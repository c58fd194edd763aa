"""Archives laid out as their providers publish them. Each needs no key but `hs_definition`."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from crestline.errors import FileError
from crestline.records import FlagCodes, ReadOptions, StatisticsColumns, analyse
from crestline.records.readers import open_source

COUNT = 400
TIME = pd.date_range("1999-03-10", periods=COUNT, freq="h")
SECONDS = (TIME - pd.Timestamp(0)).total_seconds().to_numpy()
HS = (2 + np.sin(np.arange(COUNT) / 9)).round(2)
TP = (6 + HS).round(2)
TZ = (0.75 * TP).round(2)
HMAX = (1.7 * HS).round(2)
ROWS = list(zip(TIME, HS, TP, TZ, HMAX, strict=True))
RIGHT = {"hs": HS, "tp": TP, "tz": TZ, "hmax": HMAX}


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "archive.dat"
        if isinstance(content, xr.Dataset):
            content.to_netcdf(path)
        else:
            path.write_text(content, "utf-8")
        return open_source(path, ReadOptions(**{"hs_definition": "hm0"} | options))

    return read


def text(head, row, rows=ROWS):
    lines = (row.format(t=t, hs=hs, tp=tp, tz=tz, hmax=hmax) for t, hs, tp, tz, hmax in rows)
    return "\n".join([head, *lines, ""])


def codes(source):
    return {message.code for message in source.messages if message.level == "warning"}


NDBC = "{hs:05.2f} {tp:05.2f} {tz:05.2f} 999 1011.0"
PROVIDERS = {
    "NDBC to 1998": (
        "YY MM DD hh WD WSPD WVHT DPD APD MWD BAR",
        "{t:%y %m %d %H} 200 5.1 " + NDBC,
        "tp tz",
    ),
    "NDBC to 2004": (
        "YYYY MM DD hh WD WSPD WVHT DPD APD MWD BAR TIDE",
        "{t:%Y %m %d %H} 200 5.1 " + NDBC,
        "tp tz",
    ),
    "NDBC now": (
        "#YY MM DD hh mm WDIR WVHT DPD APD MWD PRES\n#yr mo dy hr mn degT m sec sec degT hPa",
        "{t:%Y %m %d %H %M} MM " + NDBC,
        "tp tz",
    ),
    "NDBC's summary of spectra": (
        "#YY MM DD hh mm WVHT SwH SwP SwD STEEPNESS APD MWD\n#yr mo dy hr mn m m sec - - sec degT",
        "{t:%Y %m %d %H %M} {hs} 0.5 9.1 SSW STEEP {tz} 196",
        "tz",
    ),
    "NDBC, saved as CSV": (
        "#YY,MM,DD,hh,mm,WDIR,WVHT,DPD,APD\n#yr,mo,dy,hr,mn,degT,m,sec,sec",
        "{t:%Y,%m,%d,%H,%M},MM,{hs},{tp},{tz}",
        "tp tz",
    ),
    "ERDDAP": ("station,time,wvht,dpd\n,UTC,m,s", "44007,{t:%Y-%m-%dT%H:%M:%SZ},{hs},{tp}", "tp"),
    "MEDS": (
        "STN_ID,DATE,Q_FLAG,LATITUDE,LONGITUDE,DEPTH,VCAR,VTPK,VWH$,VCMX,VTP$,WDIR,WDIR,",
        "C44137,{t:%m/%d/%Y %H:%M},1,42.2,62.0,4000.0,{hs},{tp},9.0,{hmax},9.0,270,271,",
        "tp hmax",
    ),
    "MEDS since 2020": (
        "STN_ID,DATE,Q_FLAG,VCAR,VTPK,VWH$,VCMX,VTP$,",
        "C44137,{t:%m/%d/%Y %H:%M},0,,,{hs},{hmax},{tp},",
        "tp hmax",
    ),
    "NORA3": ("#NORA3\ntime,hs,hs_sea,tm2,tp,tp_swell", "{t},{hs},0.5,{tz},{tp},12.0", "tp tz"),
    "NORA10": (
        " NORA10 DATA\n LATITUDE: 60.1, LONGITUDE: 2.3\n"
        "      WIND SPEED   TOTAL SEA   WIND SEA   SWELL\n"
        "YEAR  M  D  H  MSLP  T2m  RR  W10  D10  HS  TP  TM DIRP DIRM  HS  TP DIRP  HS  TP DIRP",
        "{t.year} {t.month:2} {t.day:2} {t.hour:2} 1001.5 4.0 0.0 6.1 349. {hs} {tp} 7.1 300. 310. "
        "0.5 3.6 2. 1.1 11.2 290.",
        "tp",
    ),
    "Puertos' listing": (
        "LISTA DE PARAMETROS\n Hm0 : Altura significante (m)\n Hm0_V : Mar de viento (m)\n\n"
        "AA MM DD HH Hm0 Tm02 Tp DirM Hm0_V Tm02_F1",
        "{t:%Y %m %d %H} {hs} {tz} {tp} 270 0.4 -99.9",
        "tp tz",
    ),
    "Puertos' portal": (
        "Valor nulo: -9999.9\nFecha (GMT)\tAltura Signif. del Oleaje(m)\tPeriodo Medio Tm02(s)\t"
        "Periodo de Pico(s)\tDirecc. Media de Proced.(0=N,90=E)",
        "{t:%Y %m %d %H}\t{hs}\t{tz}\t{tp}\t-9999.9",
        "tp tz",
    ),
    "Queensland": (
        "Date/Time,Hs,Hmax,Tz,Tp,Peak Direction,SST",
        "{t:%d/%m/%Y %H:%M},{hs},{hmax},{tz},{tp},-99.9,25.3",
        "tp tz hmax",
    ),
    "New South Wales": (
        "SYDNEY WAVE DATA\n\n  Date/Time,  Hsig (m),  Hmax (m),  Tz (s),  T P1 (s)",
        "{t:%d-%b-%Y %H:%M},  {hs},  {hmax},  {tz},  {tp}",
        "tp tz hmax",
    ),
    "SWAN": (
        "%\n% Run:1  Table:P1  SWAN version:41.31\n%\n"
        "%  Time  Hsig  TPsmoo  Tm02\n%  [ ]  [m]  [sec]  [sec]\n%",
        "{t:%Y%m%d.%H%M%S}  {hs}  {tp}  {tz}",
        "tp tz",
    ),
    "MIKE": (
        "Title\nTime\tP 1: Sign. Wave Height\tP 1: Peak Wave Period\tP 1: Wave Period, T02\t"
        "P 1: Sign. Wave Height, S\nUnit"
        + "\t100078\t1000\t0"
        + "\t100079\t1400\t0" * 2
        + "\t100078\t1000\t0",
        "{t}\t{hs}\t{tp}\t{tz}\t0.4",
        "tp tz",
    ),
    "ERA5 by its long names": (
        "valid_time,significant_height_of_combined_wind_waves_and_swell,peak_wave_period",
        "{t},{hs},{tp}",
        "tp",
    ),
    "IMOS": ("TIME,WSSH,WPPE", "{t},{hs},{tp}", "tp"),
    "a model's headings in words": (
        "Time\tSign. Wave Height [m]\tPeak Wave Period [s]\tWave Period, T02 [s]",
        "{t}\t{hs}\t{tp}\t{tz}",
        "tp tz",
    ),
    "Chinese, in parts": ("年,月,日,时,有效波高(m),平均周期(s)", "{t:%Y,%m,%d,%H},{hs},{tz}", "tz"),
    "a column named like a unit": ("time\tdm\ths\ttp", "{t}\t201.5\t{hs}\t{tp}", "tp"),
}
DIRECTIONS = {
    "NDBC's summary of spectra": {"direction": 196},
    "NORA10": {"direction": 300, "mean_direction": 310},
    "Puertos' listing": {"direction": 270, "mean_direction": 270},
    "a column named like a unit": {"direction": 201.5, "mean_direction": 201.5},
}


@pytest.mark.parametrize("provider", PROVIDERS)
def test_a_providers_table_is_read_whole(read, provider):
    head, row, others = PROVIDERS[provider]
    source = read(text(head, row))
    assert source.time.tolist() == SECONDS.tolist()
    directions = DIRECTIONS.get(provider, {})
    assert source.columns.keys() == {"hs", *others.split(), *directions}
    for name, values in source.columns.items():
        assert values == pytest.approx((RIGHT | directions)[name])
    assert not source.warnings
    assert source.flag is None or (source.flag <= 2).all()


def test_ndbcs_files_of_several_eras_may_be_joined_and_rows_may_lack_their_tide(read):
    old, new = PROVIDERS["NDBC to 2004"], PROVIDERS["NDBC now"]
    with_tide = text(old[0], old[1] + " 99.00", ROWS[:200])
    source = read(with_tide + text("", old[1], ROWS[200:300])[1:] + text(*new[:2], ROWS[300:]))
    assert source.time.tolist() == SECONDS.tolist()
    assert source.columns["hs"] == pytest.approx(HS)
    assert "end of a record" in " ".join(source.notes)


def test_ndbcs_real_time_spectra_have_the_widths_of_its_bands(read):
    centres = np.r_[
        0.0325 + 0.005 * np.arange(13), 0.1 + 0.01 * np.arange(26), 0.365 + 0.02 * np.arange(7)
    ]
    row = " ".join(f"1.000 ({f + 1e-6:.3f})" for f in centres)
    head = "#YY  MM DD hh mm Sep_Freq  < spec_1 (freq_1) ... >"
    source = read(text(head, "{t:%Y %m %d %H %M} 0.2 " + row, ROWS[:3]), hs_definition=None)
    assert source.density[0] @ source.bandwidth_hz == pytest.approx(0.495 - 0.03)


def flagged(heading, flags, row="{t},{flag},{hs},{tp}"):
    lines = (
        row.format(t=t, flag=f, hs=hs, tp=tp)
        for (t, hs, tp, *_), f in zip(ROWS, flags, strict=True)
    )
    return "\n".join([heading, *lines, ""])


def test_one_unknown_code_is_suspect_and_does_not_switch_off_the_others(read):
    table = flagged("time,Q_FLAG,Hs,Tp", [4, 6, 7, *[1] * (COUNT - 3)])
    source = read(table)
    assert source.flag[:4].tolist() == [4, 3, 3, 1]
    assert "(6, 7)" in source.warnings[0] and "`flag_codes`" in source.warnings[0]
    mapped = read(table, flag_codes=FlagCodes(good=(6,), failed=(7,)))
    assert mapped.flag[:4].tolist() == [4, 1, 4, 1] and not mapped.warnings


def test_meds_codes_have_their_own_meanings_even_where_most_are_zero(read):
    source = read(flagged("DATE,Q_FLAG,VCAR,VTPK", [1, 3, 4, 5, 6, 7, 9, *[0] * (COUNT - 7)]))
    assert source.flag[:8].tolist() == [1, 3, 4, 3, 3, 4, 9, 2]


def test_copernicus_codes_mean_in_a_table_what_they_mean_in_netcdf(read):
    source = read(flagged("time,VHM0_QC,VHM0,VTPK", [1, 2, 3, 4, 8, 9, *[0] * (COUNT - 6)]))
    assert source.flag[:7].tolist() == [1, 1, 4, 4, 3, 9, 2] and not source.warnings


def test_many_ones_among_zeros_do_not_fail_in_silence(read):
    table = flagged("time,QC_Flag,Hs,Tp", [1] * 100 + [0] * (COUNT - 100))
    assert codes(read(table)) == {"ambiguous_flags"}
    mapped = read(table, flag_codes=FlagCodes(good=(1,)))
    assert (mapped.flag == 1).all() and not mapped.warnings


def test_a_thermometers_flag_fails_no_waves(read):
    assert read(flagged("time,temp_qc,Hs,Tp", [4, *[1] * (COUNT - 1)])).flag is None


def test_a_code_may_be_given_with_its_leading_zero(read):
    table = flagged("time,flag,Hs,Tp", ["08", *["01"] * (COUNT - 1)])
    assert read(table, flag_codes=FlagCodes(failed=("08",))).flag[:2].tolist() == [4, 1]


def test_unknown_words_are_suspect(read):
    source = read(flagged("time,quality,Hs,Tp", ["bad", "iffy", *["good"] * (COUNT - 2)]))
    assert source.flag[:3].tolist() == [4, 3, 1] and codes(source) == {"unknown_flag_codes"}


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("time,Hs,Tp,Tp_qc", "{t},{hs},{tp},{flag}"),
        ("time,Hs,flag,Tp,flag", "{t},{hs},1,{tp},{flag}"),
    ],
)
def test_a_periods_flag_takes_the_period_and_leaves_the_height(read, heading, row):
    source = read(flagged(heading, [4, 3, *[1] * (COUNT - 2)], row))
    assert source.columns["tp"][:2] == pytest.approx([np.nan, TP[1]], nan_ok=True)
    assert source.flag[0] <= 2 and source.flag[1] == 3


def in_situ(**variables):
    """Copernicus's layout: values at one of three depths, each with its flags."""
    meanings = {
        "flag_values": [0, 1, 4, 9],
        "flag_meanings": "no_qc_performed good_data bad_data missing_value",
    }
    data = {"TIME_QC": ("TIME", np.where(np.arange(COUNT) == 9, 4, 1), meanings)}
    for name, (values, bad) in variables.items():
        levels, flags = np.full((COUNT, 3), np.nan), np.full((COUNT, 3), 9)
        levels[:, 1], flags[:, 1] = values, np.where(np.arange(COUNT) == bad, 4, 1)
        data[name] = (("TIME", "DEPTH"), levels, {"ancillary_variables": f"{name}_QC"})
        data[f"{name}_QC"] = (("TIME", "DEPTH"), flags, meanings)
    return xr.Dataset(data, {"TIME": TIME})


def test_copernicus_is_read_at_the_depth_that_has_data_and_each_variable_obeys_its_flag(read):
    source = read(
        in_situ(VHM0=(HS, 1), VAVH=(0.9 * HS, -1), VZMX=(HMAX, 2), VTZA=(TZ, 3), VTM02=(TP, -1))
    )
    assert source.columns["hs"] == pytest.approx(HS)
    assert np.flatnonzero(source.flag == 4).tolist() == [1, 9]
    assert np.flatnonzero(np.isnan(source.columns["hmax"])).tolist() == [2]
    assert source.columns["tz"][2:5] == pytest.approx([TZ[2], TP[3], TZ[4]])


def test_era5s_two_versions_are_joined(read):
    def versions(values):
        late = np.arange(COUNT) >= 300
        both = np.column_stack([np.where(late, np.nan, values), np.where(late, values, np.nan)])
        return ("time", "expver", "latitude"), both[..., None]

    source = read(xr.Dataset({"swh": versions(HS), "mwp": versions(TP)}, {"time": TIME}))
    assert source.columns.keys() == {"hs", "te"}
    assert source.columns["hs"] == pytest.approx(HS) and source.columns["te"] == pytest.approx(TP)


def test_one_of_several_places_is_never_guessed(read):
    heights = (("time", "station"), np.column_stack([HS, 2 * HS]))
    both = xr.Dataset({"hs": heights, "name": ("station", ["north", "south"])}, {"time": TIME})
    with pytest.raises(FileError, match=r"2 places.*`station`.*2 \(station south\)"):
        read(both)
    for station in (2, "South"):
        assert read(both, station=station).columns["hs"] == pytest.approx(2 * HS)


def test_epics_days_and_milliseconds_are_joined(read):
    days, rest = np.divmod(SECONDS, 86400)
    data = {"time2": ("time", 1000 * rest, {"units": "msec since 0:00 GMT"}), "hs": ("time", HS)}
    time = ("time", days + 2440588, {"units": "True Julian Day"})
    assert read(xr.Dataset(data, {"time": time})).time.tolist() == SECONDS.tolist()


@pytest.mark.parametrize(("unit", "scale"), [("s-1", 1), ("Hz", 1), ("rad/s", 2 * np.pi)])
def test_a_frequency_that_is_named_as_a_period_is_inverted(read, unit, scale):
    data = {"hs": ("time", HS), "peak": ("time", scale / TP, {"units": unit})}
    source = read(xr.Dataset(data, {"time": TIME}), statistics_columns=StatisticsColumns(tp="peak"))
    assert source.columns["tp"] == pytest.approx(TP)


def test_a_direction_is_no_period(read):
    with pytest.raises(FileError, match="'deg', which is no period"):
        read(text("time,Hs,Tp (deg)", "{t},{hs},{tp}"))


@pytest.mark.parametrize(("definition", "right"), [("hm0", HS), ("h13", TZ)])
def test_hs_definition_picks_between_two_heights(read, definition, right):
    head = "time,Significant height (Hm0) (m),Mean 1/3 height (H3) (m),Tp (s)"
    source = read(text(head, "{t},{hs},{tz},{tp}"), hs_definition=definition)
    assert source.columns["hs"] == pytest.approx(right) and not source.warnings


@pytest.mark.parametrize("names", [("A1", "B2"), (41001, 41002)])
def test_two_stations_are_not_merged_unasked(read, names):
    table = text("station_id,time,Hs,Tp", f"{names[0]},{{t}},{{hs}},{{tp}}", ROWS[::2])
    table += text("", f"{names[1]},{{t}},{{hs}},{{tp}}", ROWS[1::2])[1:]
    with pytest.raises(FileError, match=f"2 stations.*`station`.*{names[1]}"):
        read(table)
    assert read(table, station=names[1]).columns["hs"] == pytest.approx(HS[1::2])
    assert read(table, station="all").time.size == COUNT


def test_a_row_for_each_variable_is_named_as_the_cause(read):
    rows = "VTPK,{t},0,{tp},1\nVHM0,{t},0,{hs},1"
    with pytest.raises(FileError, match="a row for each variable, such as 'VHM0'"):
        read(text("variable,time,depth,value,value_qc", rows))


@pytest.mark.parametrize("coordinate", ["latitude", "lng", "Xp"])
def test_a_grid_in_a_table_is_refused(read, coordinate):
    table = text(f"time,{coordinate},swh", "{t},50.0,{hs}") + text("", "{t},50.5,{tz}")[1:]
    with pytest.raises(FileError, match="several places"):
        read(table)


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("time,Hs,units,Tp", "{t},{hs},ft,{tp}"),
        ("time,Hs,Tp,Tp_unit,Hs_unit", "{t},{hs},{tp},s,feet"),
        ("Hs : significant height (ft)\ntime,Hs,Tp", "{t},{hs},{tp}"),
        ("# Hs in feet, Tp in seconds\ntime,Hs,Tp", "{t},{hs},{tp}"),
        ("# Depth in m; Hs and Hmax are in ft\ntime,Hs,Tp", "{t},{hs},{tp}"),
        ("# Columns: time, Hs (ft), Tp (s) and no more\ntime,Hs,Tp", "{t},{hs},{tp}"),
        ("# Lowest Hs in cm is 20\n# Hs (cm): 20\n# Hs [ft], Tp [s]\ntime,Hs,Tp", "{t},{hs},{tp}"),
    ],
)
def test_a_unit_that_is_stated_elsewhere_is_used(read, head, row):
    assert read(text(head, row)).columns["hs"] == pytest.approx(0.3048 * HS)


@pytest.mark.parametrize(
    "line", ["# Wave height in feet", "# Water level, ft", "# Units: height in ft, depth in m"]
)
def test_feet_that_may_be_the_waves_do_not_pass_as_metres(read, line):
    table = text(f"{line}\ntime,Hs,Tp", "{t},{hs},{tp}")
    with pytest.raises(FileError, match=r"names 'f(ee)?t' above its data.*`unit`"):
        read(table)
    assert read(table, unit="ft").columns["hs"] == pytest.approx(0.3048 * HS)
    assert read(table.replace(",Hs,", ",Hs (m),")).columns["hs"] == pytest.approx(HS)


def test_a_unit_that_changes_from_row_to_row_is_followed(read):
    table = text("time,Hs,unit", "{t},{hs},m", ROWS[:9]) + text("", "{t},{hs},ft", ROWS[9:])[1:]
    assert read(table).columns["hs"] == pytest.approx(np.r_[HS[:9], 0.3048 * HS[9:]])


@pytest.mark.parametrize("period", ["mean period", "Tz"])
def test_hs_alone_is_read_with_a_warning_that_names_the_key(read, period):
    source = read(text(f"time,Hs,{period}", "{t},{hs}," + ("-9" if period == "Tz" else "{tz}")))
    assert source.columns.keys() == {"hs"}
    assert f"{period!r} is a period, name it under `statistics_columns`" in source.warnings[0]


def test_unknown_names_are_listed_with_their_key(read):
    with pytest.raises(FileError, match=r"`statistics_columns`.*'golf', 'piek'") as refusal:
        read(text("time,golf,piek", "{t},{hs},{tp}"))
    assert "`hs_definition`" not in str(refusal.value)


def test_unused_columns_are_listed(read):
    assert "Not used: 'hs_sea', 'tp_swell'." in read(text(*PROVIDERS["NORA3"][:2])).notes


@pytest.mark.parametrize("count", [12, COUNT])
def test_a_stand_in_is_judged_alike_in_short_and_long_tables(read, count):
    centimetres = np.r_[np.full(12, 90.0), np.linspace(90, 1200, COUNT - 12).round()]
    centimetres[[3, 7]] = 99, 999
    rows = [(t, cm, 0, 0, 0) for t, cm in zip(TIME[:count], centimetres, strict=False)]
    found = read(text("time,Hs (cm)", "{t},{hs}", rows)).columns["hs"]
    assert found[[3, 7]] == pytest.approx([0.99, np.nan], nan_ok=True)


SPELLINGS = {
    "a dash before the hour": ("time", "{t:%Y-%m-%d-%H}"),
    "ISO with no minutes": ("time", "{t:%Y-%m-%dT%H}"),
    "ten digits": ("time", "{t:%Y%m%d%H}"),
    "twelve digits": ("time", "{t:%Y%m%d%H%M}"),
    "Chinese": ("时间", "{t.year}年{t.month}月{t.day}日 {t:%H}时"),
    "Chinese with minutes": ("时间", "{t.year}年{t.month}月{t.day}日{t:%H}时00分"),
    "parts with no minute": ("year,month,day,hour", "{t:%Y,%m,%d,%H}"),
    "parts and HHMM": ("year,month,day,hour", "{t:%Y,%m,%d,%H%M}"),
    "parts and a clock": ("year,month,day,time", "{t:%Y,%m,%d,%H:%M}"),
    "a date and an hour": ("date,hour", "{t:%Y-%m-%d},{t.hour}"),
    "a date, an hour and a minute": ("date,hour,minute", "{t:%Y-%m-%d},{t.hour},0"),
    "a date in digits and an hour": ("date,hour", "{t:%Y%m%d},{t.hour}"),
    "a date in digits, an hour and a minute": ("date,hour,min", "{t:%Y%m%d},{t.hour},0"),
    "a date and HHMM": ("date,time", "{t:%Y-%m-%d},{t:%H%M}"),
    "parts with AM and PM": ("year,month,day,hour,half", "{t:%Y,%m,%d,%I,%p}"),
    "a date, an hour, and AM and PM": ("date,hour,half", "{t:%Y-%m-%d,%I,%p}"),
    "AM and PM apart": ("Date,Time,AM/PM", "{t:%m/%d/%Y,%I:%M:%S,%p}"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_time_is_read_however_it_is_spelled(read, spelling):
    head, row = SPELLINGS[spelling]
    assert read(text(f"{head},Hs,Tz", row + ",{hs},{tz}")).time.tolist() == SECONDS.tolist()


@pytest.mark.parametrize("format", ["%y%m%d%H%M", "%d%m%Y%H", "%d%m%Y%H%M", "%y%m%d%H%M%S"])
def test_dates_in_digits_do_not_pass_as_unix_times(read, format):
    table = text("date,Hs,Tz", "{t:" + format + "},{hs},{tz}")
    with pytest.raises(FileError, match=f"set `time_format`, as in '{format}'"):
        read(table)
    assert read(table, time_format=format).time.tolist() == SECONDS.tolist()


def test_every_order_that_fits_the_digits_is_offered(read):
    rows = [(t.replace(year=2019), *others) for t, *others in ROWS]
    with pytest.raises(FileError, match="as in '%y%m%d%H%M' or '%d%m%Y%H'"):
        read(text("date,Hs,Tz", "{t:%d%m%Y%H},{hs},{tz}", rows))


def test_a_time_format_needs_no_minutes(read):
    source = read(
        text("time,Hs,Tz", "{t:%d|%m|%Y h%H}".replace("|", "_") + ",{hs},{tz}"),
        time_format="%d_%m_%Y h%H",
    )
    assert source.time.tolist() == SECONDS.tolist()


def test_a_spreadsheets_serial_days_give_whole_hours(read):
    rows = [(f"{t / 86400 + 25569:.5f}", *row[1:]) for t, row in zip(SECONDS, ROWS, strict=True)]
    assert read(text("time,Hs,Tz", "{t},{hs},{tz}", rows)).time.tolist() == SECONDS.tolist()


@pytest.mark.parametrize(
    "line",
    [
        *("# Time zone: +08:00", "UTC+8", "时区：北京时间", "UTC offset,8", "Dates are in AWST"),
        "latitude,longitude,utc_offset_seconds,timezone\n22.2,114.3,28800,Asia/Hong_Kong\n",
        "site,depth,timezone,owner\nA1,30,Asia/Shanghai,port",
    ],
)
def test_a_zone_above_the_table_is_used(read, line):
    assert read(text(f"{line}\ntime,Hs,Tz", "{t},{hs},{tz}")).time[0] == SECONDS[0] - 8 * 3600


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("Date/Time (AEST)", "{t}"),
        ("time_aest", "{t}"),
        ("Time (+10:00)", "{t}"),
        ("Time,utc_offset_h", "{t},10"),
        ("Time,UTC offset (min)", "{t},600"),
        ("Times are Australian Eastern Standard Time\nDate/Time", "{t}"),
        ("Site, Seconds, DateTime", "Caloundra,{unix:.0f},{t:%Y-%m-%dT%H:%M:%S}"),
    ],
)
def test_queenslands_zone_is_used_however_it_is_shown(read, head, row):
    right = SECONDS - 10 * 3600
    rows = (f"{row.format(t=t, unix=unix)},1.5,8" for t, unix in zip(TIME, right, strict=True))
    assert read("\n".join([f"{head},Hs,Tp", *rows, ""])).time.tolist() == right.tolist()


def test_an_unknown_zone_is_refused(read):
    for table in (
        text("Time (BRT),Hs,Tz", "{t},{hs},{tz}"),
        text("Time (Pacific Standard Time),Hs,Tz", "{t},{hs},{tz}"),
        text("Time zone: Eastern Standard\ntime,Hs,Tz", "{t},{hs},{tz}"),
        text("time,tz_cd,Hs,Tz", "{t},CST,{hs},{tz}"),
    ):
        with pytest.raises(FileError, match="`time_zone`"):
            read(table)
        assert read(table, time_zone="-06:00").time[0] == SECONDS[0] + 6 * 3600


@pytest.mark.parametrize("minutes", [30, 60])
@pytest.mark.parametrize(
    ("head", "row", "zone"), [("time", "", "Europe/Vienna"), ("time,zone", ",{t:%Z}", None)]
)
def test_the_end_of_summer_time_loses_no_row(read, minutes, head, row, zone):
    time = pd.date_range("2021-10-29", periods=COUNT, freq=f"{minutes}min", tz="UTC")
    rows = [
        (t, *rest) for t, (_, *rest) in zip(time.tz_convert("Europe/Vienna"), ROWS, strict=True)
    ]
    source = read(
        text(f"{head},Hs,Tp", "{t:%Y-%m-%d %H:%M}" + row + ",{hs},{tp}", rows), time_zone=zone
    )
    assert source.time.tolist() == [t.timestamp() for t in time]


@pytest.mark.parametrize(
    "is_month_first",
    [lambda t: t.month < 4, lambda t: t.day <= 12],
    ids=["midway", "by a spreadsheet"],
)
@pytest.mark.parametrize("day_first", [None, True])
def test_day_and_month_that_change_places_are_refused_by_line(read, is_month_first, day_first):
    time = pd.date_range("2021-03-01", periods=COUNT, freq="6h")
    spelled = (f"{t:%m/%d/%Y %H:%M}" if is_month_first(t) else f"{t:%d/%m/%Y %H:%M}" for t in time)
    rows = [(t, *rest) for t, (_, *rest) in zip(spelled, ROWS, strict=True)]
    with pytest.raises(FileError, match=r"day and month change places: line \d+ has"):
        read(text("time,Hs,Tp", "{t},{hs},{tp}", rows), day_first=day_first)


def test_a_true_gap_of_a_month_is_no_change_of_order(read):
    time = pd.date_range("2021-02-15", "2021-06-01", freq="6h")
    time = time[(time < "2021-03-04") | (time >= "2021-04-03")]
    rows = [(t, *rest) for t, (_, *rest) in zip(time, ROWS, strict=False)]
    assert read(text("time,Hs,Tp", "{t:%d/%m/%Y %H:%M},{hs},{tp}", rows)).time.size == time.size


def test_units_in_the_cells_are_named_as_the_cause(read):
    with pytest.raises(FileError, match=r"text such as '2\.0 m' in column 'Hs'"):
        read(text("time,Hs,Tp", "{t},{hs} m,{tp}"))


def test_a_period_that_is_too_long_fails_its_record_but_a_stand_in_does_not(tmp_path):
    periods = [204.8, 102.4, 99, 99.99, 999, 9999, 327.67, -99.9, *TP[8:]]
    rows = [(t, hs, tp, *rest) for (t, hs, _, *rest), tp in zip(ROWS, periods, strict=True)]
    (path := tmp_path / "a.csv").write_text(text("time,Hs,Tp", "{t},{hs},{tp}", rows))
    records = analyse(path, reading=ReadOptions(hs_definition="hm0"))
    assert records.qc_flag.values[:9].tolist() == [4, 4, *[1] * 7]
    assert records.tp[2:8].isnull().all()


def test_rows_for_the_weather_alone_are_not_called_failures(tmp_path):
    rows = [(t, "MM" if t.hour % 6 else hs, *rest) for t, hs, *rest in ROWS]
    head = "#YY MM DD hh mm WSPD WVHT DPD"
    (path := tmp_path / "a.txt").write_text(text(head, "{t:%Y %m %d %H %M} 5.1 {hs} {tp}", rows))
    assert not analyse(path, reading=ReadOptions(hs_definition="hm0")).attrs.get("warnings")


def test_unix_times_keep_their_seconds(read):
    rows = [(int(t) + 1, *rest) for t, (_, *rest) in zip(SECONDS, ROWS, strict=True)]
    assert read(text("Epoch Time,Hs,Tp", "{t},{hs},{tp}", rows)).time.tolist() == [*(SECONDS + 1)]


def test_a_code_that_a_netcdf_flag_does_not_explain_is_suspect_and_warned_of(read):
    meanings = {"flag_values": [1, 4], "flag_meanings": "good_data bad_data"}
    flags = ("time", np.r_[4, 6, np.ones(COUNT - 2, int)], meanings)
    data = xr.Dataset({"hs": ("time", HS), "tp": ("time", TP), "hs_qc": flags}, {"time": TIME})
    source = read(data)
    assert source.flag[:3].tolist() == [4, 3, 1]
    assert "(6)" in source.warnings[0] and "`flag_codes`" in source.warnings[0]
    assert not read(data, flag_codes=FlagCodes(good=(6,))).warnings


@pytest.mark.parametrize(("name", "key"), [("Tm1", "tm01"), ("Tm-1", "te"), ("Tm-10", "te")])
def test_a_minus_sign_makes_a_mean_period_the_energy_period(read, name, key):
    assert read(text(f"time,Hs,{name} (s)", "{t},{hs},{tp}")).columns.keys() == {"hs", key}


def plain_netcdf(**others):
    variables = {"hs": (HS, {"units": "m"}), "tp": (TP, {"units": "s"}), **others}
    return xr.Dataset({name: ("time", *x) for name, x in variables.items()}, {"time": TIME})


@pytest.mark.parametrize("name", ["qc_flag", "WAVE_quality_control", "Hs_QC"])
def test_a_netcdf_flag_is_obeyed_though_no_attribute_points_to_it(read, name):
    flag = np.where(np.arange(COUNT) == 1, 4, 1), {"flag_values": [1, 4], "flag_meanings": "ok bad"}
    assert read(plain_netcdf(**{name: flag})).flag[:3].tolist() == [1, 4, 1]
    of_another = plain_netcdf(qc_flag=flag, sst=(TP, {"ancillary_variables": "qc_flag"}))
    assert read(of_another).flag is None


def test_wavewatchs_table_has_one_name_over_its_hour_minute_and_second(read):
    head = "  Date   Time    Hs    L     Tr    fp\n      h  m  s  (m)  (m)  (s)  (Hz)\n " + "-" * 40
    rows = [(t + pd.Timedelta("30min"), hs, 1 / tp, 0, 0) for t, hs, tp, _, _ in ROWS]
    source = read(text(head, " {t:%Y%m%d} {t.hour:2} {t:%M %S} {hs} 80.1 7.12 {tp:.8f}", rows))
    assert source.time.tolist() == (SECONDS + 1800).tolist() and not source.warnings
    assert source.columns["hs"] == pytest.approx(HS) and source.columns["tp"] == pytest.approx(TP)


def test_mikes_codes_of_units_and_its_stand_in_are_used(read):
    head = "Title\nTime\tSign. Wave Height\nUnit\t100078\t{}\t0"
    rows = [(TIME[0], 1e-35, 0, 0, 0), *ROWS[1:]]
    feet = read(text(head.format(1003), "{t}\t{hs}", rows)).columns["hs"]
    assert feet == pytest.approx(np.r_[np.nan, 0.3048 * HS[1:]], nan_ok=True)
    with pytest.raises(FileError, match=r"code-1006.*`unit`"):
        read(text(head.format(1006), "{t}\t{hs}"))


def test_years_of_hs_under_another_name_are_not_lost_in_silence(read):
    is_late = np.arange(COUNT) >= 300
    early, late = ((np.where(rows, HS, np.nan),) for rows in (~is_late, is_late))
    source = read(plain_netcdf(VGHS=early, VHM0=late).drop_vars("hs"))
    assert "no value in 300 rows where 'VGHS' has one" in source.warnings[0]
    assert "`statistics_columns.hs`" in source.warnings[0]


@pytest.mark.parametrize("unit", ["0.1 s", "1/10 s", "cs"])
def test_a_period_in_parts_of_a_second_is_refused_by_its_unit(read, unit):
    with pytest.raises(FileError, match=f"'tp' in '{unit}'"):
        read(plain_netcdf(tp=(10 * TP, {"units": unit})))


def test_a_forecast_is_dated_by_its_valid_time(read):
    forecast = plain_netcdf().assign_coords(valid_time=("time", TIME + pd.Timedelta("6h")))
    assert read(forecast).time.tolist() == (SECONDS + 6 * 3600).tolist()


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("year,doy,hhmm,sec", "{:%Y,%j,%H%M,%S}"),
        ("date,hour,sec", "{:%Y-%m-%d,%H%M,%S}"),
        ("date,half,time", "{:%Y-%m-%d,%p,%I:%M:%S}"),
    ],
)
def test_no_part_of_a_clock_is_lost(read, head, row):
    rows = (row.format(t + pd.Timedelta("1810s")) + ",1.5,8" for t in TIME)
    table = "\n".join([f"{head},Hs,Tp", *rows, ""]).replace("AM", "上午").replace("PM", "下午")
    assert read(table).time.tolist() == (SECONDS + 1810).tolist()


@pytest.mark.parametrize("name", ["SITE NO.", "Point ID", "node", "name"])
def test_a_models_points_are_stations(read, name):
    head = f"{name},time,Hs,Tp"
    table = text(head, "1,{t},{hs},{tp}", ROWS[::2]) + text("", "2,{t},0.5,9", ROWS[1::2])[1:]
    with pytest.raises(FileError, match="holds 2 stations"):
        read(table)
    assert read(table, station=1).columns["hs"] == pytest.approx(HS[::2])


def test_two_places_in_one_table_are_refused_though_their_times_differ(read):
    def table(latitudes):
        rows = [(t, hs, tp, y, 0) for (t, hs, tp, *_), y in zip(ROWS, latitudes, strict=True)]
        return text("time,lat,lon,Hs,Tp", "{t},{tz:.3f},3.0,{hs},{tp}", rows)

    with pytest.raises(FileError, match=r"111 km apart.*`station`"):
        read(table(np.repeat([50, 51], COUNT // 2)))
    assert read(table(np.repeat([50, 51], COUNT // 2)), station="all").time.size == COUNT
    for one_station in (np.repeat([50, 50.1], COUNT // 2), np.linspace(50, 52, COUNT)):
        assert read(table(one_station)).time.size == COUNT


def test_a_hulls_heave_is_no_likelier_than_its_wave_radar(read):
    rows = "\n".join(f"{i / 2},{np.sin(i / 3):.3f},{3 * np.sin(i / 3):.3f}" for i in range(240))
    with pytest.raises(FileError, match="several likely columns"):
        read(f"time,Heave,Radar\n{rows}\n", hs_definition=None)


@pytest.mark.parametrize(
    ("name", "good", "bad"), [("Q_Hs", 1, 4), ("valid", 1, 0), ("Hs_valid", "true", "false")]
)
def test_flags_under_other_names_are_obeyed(read, name, good, bad):
    is_bad = np.arange(COUNT) % 3 > 0
    rows = [(*row[:3], bad if x else good, 0) for row, x in zip(ROWS, is_bad, strict=True)]
    flag = read(text(f"time,Hs,Tp,{name}", "{t},{hs},{tp},{tz}", rows)).flag
    assert flag.tolist() == np.where(is_bad, 4, 1).tolist()


def test_a_time_that_is_headed_valid_is_no_flag(read):
    source = read(text("valid,Hs,Tp", "{t},{hs},{tp}"))
    assert source.time.tolist() == SECONDS.tolist()
    assert source.flag is None
