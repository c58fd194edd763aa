"""A known sea comes back through every reader's convention."""

import zipfile
from functools import partial

import numpy as np
import pytest
import xarray as xr

import buoys
from crestline import CrestlineError
from crestline.core.messages import messages_of
from crestline.core.stream import collected
from crestline.records import Cutting, HorizontalColumns, ReadOptions, Spectral, analyse
from crestline.records.analysis.spectra import gather_spectra
from crestline.records.campaign import read_provided
from crestline.records.planning.index import index_files
from crestline.records.readers import open_source

QUADRANTS = (28, 117, 204, 341)
EVERY = buoys.SERIES | buoys.SPECTRA
by_name = {"ids": lambda write: write.__name__}


def apart(first, second):
    return np.abs((first - second + 180) % 360 - 180)


def read(path, **keys):
    return analyse(path, reading=ReadOptions(**keys))


def codes(records):
    return {message.code for message in messages_of(records)}


@pytest.mark.parametrize("write", buoys.SERIES, **by_name)
def test_a_buoy_returns_its_direction_and_spread_from_every_quadrant(tmp_path, write):
    for mean in QUADRANTS:
        records = read(write(tmp_path, mean))
        assert apart(records.mean_direction.item(), mean) < 3
        assert apart(records.direction.item(), mean) < 12
        assert records.directional_spread.item() == pytest.approx(buoys.SPREAD, abs=2)
        assert records.check_ratio.item() == pytest.approx(1, abs=0.05)
        assert (records.north, records.direction_flag.item()) == (buoys.SERIES[write][0], 1)


@pytest.mark.parametrize("write", buoys.SPECTRA, **by_name)
def test_spectra_return_both_moments_from_every_quadrant(tmp_path, write):
    north, keys = buoys.SPECTRA[write]
    for mean in QUADRANTS:
        source = open_source(write(tmp_path, mean), ReadOptions(**keys))
        peak, way = source.density[0].argmax(), np.exp(1j * np.radians(mean))
        expected = [buoys.R1 * way, buoys.R2 * way**2]
        assert source.moments[:, 0, peak] == pytest.approx(expected, abs=0.004)
        hm0 = 4 * np.sqrt(source.density[0] @ source.bandwidth_hz)
        assert hm0 == pytest.approx(buoys.HS, rel=0.005)
        assert (source.north, source.warnings) == (north, ())
        assert source.time.tolist() == [buoys.START.timestamp()]


@pytest.mark.parametrize("write", EVERY, **by_name)
def test_declination_turns_all_but_true_directions(tmp_path, write):
    (north, keys), path = EVERY[write], write(tmp_path, 355)
    plain, turned = read(path, **keys), read(path, declination=12, **keys)
    turn = 0 if north == "true" else 12
    assert apart(turned.mean_direction.item(), plain.mean_direction.item() + turn) < 1e-3
    assert turned.directional_spread.item() == pytest.approx(plain.directional_spread.item())
    assert turned.north == "true"


@pytest.mark.parametrize(
    "write", [buoys.datawell_raw, buoys.ndbc_historical, buoys.triaxys], **by_name
)
def test_a_zip_gives_what_its_files_give(tmp_path, write):
    (folder := tmp_path / "files").mkdir()
    loose = read(write(folder, 117), declination=5)
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for path in folder.iterdir():
            archive.write(path, path.name)
    packed = read(tmp_path / "all.zip", declination=5)
    assert packed.mean_direction.item() == pytest.approx(loose.mean_direction.item())


def test_x_and_y_give_no_direction_until_they_are_named(tmp_path):
    names = {"north (m)": "x (m)", "east (m)": "y (m)"}
    path = buoys.table(tmp_path, 117, lambda frame: frame.rename(columns=names))
    assert "direction" not in (records := read(path))
    assert "horizontal_columns" in records.notes
    east = read(path, horizontal_columns=HorizontalColumns(north="x", east="y (m)"))
    west = read(path, horizontal_columns=HorizontalColumns(north="x", west="y"))
    assert apart(east.mean_direction.item(), 117) < 3
    assert west.mean_direction.item() == pytest.approx(360 - east.mean_direction.item())


def test_velocities_are_never_taken_for_displacements(tmp_path):
    names = {"north (m)": "north (m/s)", "east (m)": "east (m/s)"}
    path = buoys.table(tmp_path, 117, lambda frame: frame.rename(columns=names))
    assert "direction" not in read(path)
    with pytest.raises(CrestlineError, match="must name a displacement"):
        read(path, horizontal_columns=HorizontalColumns(north="north", east="east"))


@pytest.mark.parametrize(
    "keys", [{"north": "x"}, {"east": "x", "west": "y"}, {"north": 2, "east": 2}]
)
def test_two_different_axes_are_needed(keys):
    with pytest.raises(CrestlineError, match="two different columns"):
        HorizontalColumns(**keys)


def test_a_long_file_gives_the_directions_of_the_general_reader(tmp_path, monkeypatch):
    def with_a_hole(frame):
        frame.loc[5000, "east (m)"] = np.nan
        return frame.astype({"heave (m)": object}).replace({frame["heave (m)"][9000]: "n/a"})

    path = buoys.table(tmp_path, 204, with_a_hole, seconds=7200)
    general = read(path)
    monkeypatch.setattr("crestline.records.readers._text._LONG_BYTES", 0)
    monkeypatch.setattr("crestline.records.readers._text.read_text", None)
    xr.testing.assert_allclose(read(path), general)
    assert general.direction_flag.values.tolist() == [1, 3, 1, 1]


def test_resampling_keeps_the_direction(tmp_path):
    path = buoys.table(tmp_path, 204)
    assert apart(read(path, resample_hz=3).mean_direction, read(path).mean_direction) < 0.2


def test_a_sector_is_zero_outside_it(tmp_path):
    records = read(buoys.swan(tmp_path, 180, sector=slice(18)), station=2)
    assert records.mean_direction.item() == pytest.approx(180, abs=0.01)
    assert records.hm0.item() == pytest.approx(buoys.HS, rel=0.005)


@pytest.mark.parametrize("write", [buoys.swan, buoys.ww3_text, buoys.ww3_netcdf], **by_name)
def test_several_places_are_refused_until_one_is_named(tmp_path, write):
    with pytest.raises(CrestlineError, match=r"2 places; .*set `station`"):
        read(write(tmp_path, 28))


def test_an_axis_of_no_known_sense_needs_a_key(tmp_path):
    data = xr.load_dataset(path := buoys.ww3_netcdf(tmp_path, 28))
    data.direction.attrs.clear()
    data.to_netcdf(path)
    with pytest.raises(CrestlineError, match="set `direction_convention`"):
        read(path, station=2)
    records = read(path, station=2, direction_convention="towards")
    assert records.mean_direction.item() == pytest.approx(28)


def test_the_label_that_wavespectra_leaves_on_a_turned_axis_is_not_believed(tmp_path):
    data = xr.load_dataset(path := buoys.ww3_netcdf(tmp_path, 28)).rename(direction="dir")
    stale = data.dir.attrs | {"globwave_name": "direction"}
    data.assign_coords(dir=("dir", (data.dir.values + 180) % 360, stale)).to_netcdf(path)
    with pytest.raises(CrestlineError, match="set `direction_convention`"):
        read(path, station=2)
    records = read(path, station=2, direction_convention="from")
    assert records.mean_direction.item() == pytest.approx(28)


@pytest.mark.parametrize(
    "write", [buoys.swan, buoys.ww3_text, buoys.triaxys, buoys.datawell_spt], **by_name
)
def test_a_spectrum_that_is_cut_short_is_refused(tmp_path, write):
    path = write(tmp_path, 28)
    whole = path.read_bytes()
    for lost in (3, 200, len(whole) // 4):
        path.write_bytes(whole[:-lost])
        with pytest.raises(CrestlineError, match="copy it again"):
            read(path, **buoys.SPECTRA[write][1])


def test_ndbc_keeps_its_heights_if_a_file_of_directions_is_missing(tmp_path):
    path = buoys.ndbc_historical(tmp_path, 28)
    (tmp_path / "41010j2024.txt.gz").unlink()
    records = read(path)
    assert "direction" not in records
    assert "41010j2024.txt" in records.warnings


def test_norteks_own_height_tells_the_unit_and_its_checksum_finds_damage(tmp_path):
    path = buoys.nortek_nmea(tmp_path, 28, per_square_metre=1e4)
    assert read(path).hm0.item() == pytest.approx(buoys.HS, rel=0.005)
    path.write_text(
        path.read_text().replace(
            "A1,032524,120000,3,0.03,0.01,64,0.8", "A1,032524,120000,3,0.03,0.01,64,0.1"
        )
    )
    assert "checksum" in read(path).warnings


def test_a_models_table_is_still_read_from_a_folder_with_its_spectra(tmp_path):
    buoys.era5(tmp_path, 28)
    (tmp_path / "table.csv").write_text("time,Hm0,Tp\n2024-03-25 12:00,2,9\n2024-03-25 13:00,3,9\n")
    assert read(tmp_path, hs_definition="hm0").quantity == "statistics"


def test_files_of_two_norths_are_told_and_share_one_axis(tmp_path):
    buoys.ndbc_live(tmp_path, 117)
    buoys.datawell_spt(tmp_path, 204).rename(tmp_path / "buoy}2024-03-25T13h00Z.spt")
    data = xr.load_dataset(path := buoys.era5(tmp_path, 341))
    data.assign_coords(time=data.time + np.timedelta64(2, "h")).to_netcdf(path)
    records = read(tmp_path)
    assert "mixed_north" in codes(records)
    index = index_files(sorted(map(str, tmp_path.iterdir())), ReadOptions(), Cutting())
    shard = read_provided(index, ReadOptions(), Cutting(), Spectral())
    at_peak = collected(partial(gather_spectra, lambda: [shard], records)).sel(
        freq=0.11, method="nearest"
    )
    expected = buoys.R1 * np.exp(1j * np.radians([117, 204, 341]))
    assert (at_peak.a1 + 1j * at_peak.b1).values == pytest.approx(expected, abs=0.002)
