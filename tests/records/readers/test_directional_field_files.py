"""Real files of directional spectra, against an independent reading of each."""

import numpy as np
import pytest

from crestline.records import ReadOptions, Spectral, analyse

# The files, keys and band; then the first record's Hm0, mean direction, spread and peak direction.
SAMPLES = {
    "ndbc": ("ndbc-directional/41010?2019part*", {}, 1, (1.902, 27.3, 33.2, 29.0)),
    "spt": ("datawell-spt/*.spt", {}, 1, (0.849, 219.7, 41.8, 220.8)),
    "spt, second": ("datawell-spt/*44Z.spt", {}, 1, (0.909, 220.0, 36.6, 218.0)),
    "nortek": ("nortek-nmea/*", {}, 0.4, (2.295, 158.1, 20.4, 156.6)),
    "triaxys": ("triaxys/*", {}, 1, (3.413, 230.8, 38.9, 211.9)),
    "swan": ("swan/*", {"station": 1}, 2, (1.602, 298.8, 19.7, 298.8)),
    "ww3 netcdf": ("ww3/*.nc", {"station": 1}, 1, (0.743, 209.6, 39.9, 209.2)),
    "ww3 text": ("ww3/*.spec", {}, 1, (1.157, 113.5, 25.9, 116.4)),
    "era5": ("era5/*.nc", {"station": 17}, 1, (8.373, 330.4, 29.2, 326.2)),
}
ANGLES = ("mean_direction", "directional_spread", "direction")


@pytest.fixture
def read(field_data):
    def read(files, top=1, **keys):
        spectral = Spectral(band_hz=(0.005, top))
        return analyse(
            field_data / "directional" / files, reading=ReadOptions(**keys), spectral=spectral
        )

    return read


@pytest.mark.parametrize("name", SAMPLES)
def test_the_first_record_is_that_of_an_independent_reading(read, name):
    files, keys, top, (hm0, *angles) = SAMPLES[name]
    first = read(files, top, **keys).isel(time=0)
    # That reading takes NDBC's bands to reach half way to the next, where we centre them.
    assert float(first.hm0) == pytest.approx(hm0, abs=0.004 if name == "ndbc" else 0.002)
    assert [float(first[angle]) for angle in ANGLES] == pytest.approx(angles, abs=0.1)
    assert first.direction_flag == 1
    assert first.hm0_sea**2 + first.hm0_swell**2 == pytest.approx(first.hm0**2)


def test_sofars_dashboard_gives_its_own_first_row(read):
    newest = read("spotter-dashboard/*").isel(time=-1)
    assert float(newest.hm0) == pytest.approx(0.878, abs=0.002)
    assert [float(newest[x]) for x in ANGLES] == pytest.approx(
        [287.326, 35.666, 288.026], abs=0.002
    )


def test_sofars_dashboard_is_still_a_table_of_statistics_if_asked(read):
    assert read("spotter-dashboard/*", hs_definition="hm0").quantity == "statistics"


def test_ndbcs_real_time_files_give_the_direction_of_its_summary(read):
    ours, theirs = read("ndbc-directional/41010.*"), read("*/41010.spec", hs_definition="hm0")
    assert np.abs((ours.direction.values - theirs.direction.values + 180) % 360 - 180).max() <= 3


def test_norteks_missing_moments_are_left_out_and_their_variance_is_kept(read):
    cut, whole = (read("nortek-nmea/*", top).isel(time=0) for top in (0.4, 1))
    assert whole.mean_direction == pytest.approx(cut.mean_direction)
    assert whole.hm0 > cut.hm0


def test_ww3s_wind_sea_is_that_of_wavespectra(read):
    second = read("ww3/*.nc", station=1).isel(time=1)
    assert float(second.hm0_sea) == pytest.approx(0.448, abs=0.002)
    assert float(second.direction_sea) == pytest.approx(326.3, abs=0.1)


def test_cdips_own_moments_are_read_as_they_are(field_data):
    spectral, reading = Spectral(band_hz=(0.04, 0.5)), ReadOptions(column="EnergyDensity")
    row = analyse(field_data / "cdip/067*", reading=reading, spectral=spectral).isel(time=1)
    found = [float(row[name]) for name in (*ANGLES, "peak_spread")]
    assert found == pytest.approx([252.4, 53.5, 224.3, 37.5], abs=0.2)
