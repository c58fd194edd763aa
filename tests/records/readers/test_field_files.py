"""Real files, against values worked out from them independently and their providers' own."""

import re
import zipfile
from datetime import UTC, datetime
from itertools import pairwise

import numpy as np
import pytest
from scipy import signal

from crestline.errors import FileError
from crestline.records import ReadOptions
from crestline.records.readers import NotWaveData, open_source

UNCORRECTED = {"spotter_phase_correction": False}
PRESSURE = {"sample_rate_hz": 10, "unit": "Pa", "water_density": 1000}


def statistics(value):
    """Hm0, the number of up-crossing waves, Hmax and H1/3."""
    eta = signal.detrend(value)
    ups = np.flatnonzero((eta[:-1] < 0) & (eta[1:] >= 0)) + 1
    heights = np.sort([np.ptp(eta[a:b]) for a, b in pairwise(ups)])[::-1]
    return 4 * eta.std(), heights.size, heights[0], heights[: heights.size // 3].mean()


def one(folder, pattern):
    (path,) = folder.glob(pattern)
    return path


@pytest.mark.parametrize(
    ("pattern", "options", "first", "count", "rate", "scale", "expected"),
    [
        ("datawell-raw/*T00h00Z.raw", {}, 0, 2303, 1.28, 1, (3.251, 230, 5.110, 3.093)),
        ("spotter-clallam/*FLT.CSV", UNCORRECTED, 3290, 4500, 2.5, 1, (0.411, 509, 0.685, 0.380)),
        ("spotter-ireland/*.csv", {}, 0, 4500, 2.5, 1, (3.118, 280, 4.977, 2.981)),
        ("spotter-sequim/0014_FLT*", UNCORRECTED, 0, 4500, 2.5, 1, (0.212, 216, 0.879, 0.166)),
        ("spotter-sofar/*FLT.csv", UNCORRECTED, 0, 4500, 2.5, 1, (0.445, 157, 1.457, 0.379)),
        ("cdip/067*", {}, 0, 2304, 1.28, 1, (1.345, 193, 1.690, 1.197)),
        ("nortek-awac/*.wad", {}, 0, 1998, 2, 1, (1.566, 143, 2.537, 1.475)),
        ("jsce/901.txt", {}, 0, 2400, 2, 1, (2.772, 211, 4.330, 2.586)),
        ("wafo/sea.dat", {}, 0, 9524, 4, 1, (1.890, 535, 2.930, 1.771)),
        ("pressure/*.csv", PRESSURE, 0, 10240, 10, 1, (0.226, 380, 0.324, 0.215)),
        (
            "lab-columns/*.dat",
            {"column": 2, "unit": "cm"},
            0,
            10800,
            40,
            100,
            (9.622, 253, 15.775, 9.277),
        ),
        (
            "lab-lvm/*.lvm",
            {"column": "S4", "unit": "cm"},
            0,
            30010,
            100,
            100,
            (4.889, 452, 4.845, 3.763),
        ),
    ],
)
def test_first_record_has_the_reference_statistics(
    field_data, read, pattern, options, first, count, rate, scale, expected
):
    _, samples = read(one(field_data, pattern), **options)
    record = slice(first, first + count)
    assert samples.value[record].size == count
    assert np.median(np.diff(samples.time[record])) == pytest.approx(1 / rate, rel=1e-4)
    assert statistics(scale * samples.value[record]) == pytest.approx(expected, abs=6e-4)


def test_datawell_files_match_the_makers_own_waves(field_data, read):
    folder = field_data / "datawell-raw"
    rows = [line.split(",") for line in one(folder, "*.hiw").read_text().splitlines()]
    for path, row in zip(sorted(folder.glob("*.raw")), rows, strict=True):
        source, samples = read(path)
        _, _, hmax, h13 = statistics(samples.value)
        assert source.whole
        assert samples.time[0] == pytest.approx(datetime.fromisoformat(row[0]).timestamp(), abs=30)
        assert hmax == pytest.approx(float(row[2]) / 100, abs=2e-4)
        assert h13 == pytest.approx(float(row[6]) / 100, rel=0.01)
        mended = [960] if "T16h00Z" in path.name else []
        assert np.flatnonzero(samples.flag != 1).tolist() == mended
        assert samples.flag.max() <= 3


def test_cdip_displacements_give_cdips_hs_once_the_filter_delay_is_off(field_data, read):
    path = one(field_data, "cdip/067*")
    _, samples = read(path)
    assert np.flatnonzero(np.isnan(samples.value)).tolist() == list(range(9386, 11690))
    noon = datetime(2020, 12, 25, 12, tzinfo=UTC).timestamp()
    published = [1.30, 1.17, 1.20, 1.06, 1.06, 1.07, 1.16, 1.11, 1.13]
    for i in (0, 1, 2, 3, 6, 7, 8):
        record = samples.value[np.abs(samples.time - noon - 1800 * i - 800) < 800]
        assert 4 * record.std() == pytest.approx(published[i], rel=0.04)
    spectra = open_source(path, ReadOptions(column="EnergyDensity"))
    assert 4 * np.sqrt(spectra.density @ spectra.bandwidth_hz) == pytest.approx(
        published, abs=0.011
    )


def test_cdip_spectra_keep_their_flags(field_data):
    source = open_source(one(field_data, "cdip/028*"))
    assert source.flag.tolist() == [4] * 7
    assert 4 * np.sqrt(source.density[0] @ source.bandwidth_hz) == pytest.approx(0.86, rel=0.04)


def test_ndbc_years_old_and_new(field_data):
    old, new = (open_source(one(field_data, f"ndbc/{name}*")) for name in ("46042", "41010"))
    assert old.time[0] == datetime(1996, 1, 1, tzinfo=UTC).timestamp()
    assert new.time[0] == datetime(2019, 2, 6, 0, 40, tzinfo=UTC).timestamp()
    assert (old.time.size, np.isnan(old.density).any(axis=1).sum()) == (8712, 112)
    assert 4 * np.sqrt(old.density[0] @ old.bandwidth_hz) == pytest.approx(3.732, abs=5e-4)
    assert new.bandwidth_hz == pytest.approx([0.02] + [0.005] * 13 + [0.01] * 26 + [0.02] * 7)
    # The reference takes bands to the midpoints, which differ where the width changes.
    midpoints = np.gradient(new.frequency_hz)
    assert 4 * np.sqrt(new.density[0] @ midpoints) == pytest.approx(1.902, abs=5e-4)


def test_clallam_netcdf_marks_exactly_the_samples_that_its_publisher_changed(field_data, read):
    _, card = read(one(field_data, "spotter-clallam/*FLT.CSV"), **UNCORRECTED)
    _, edited = read(one(field_data, "spotter-clallam/*.nc"))
    assert edited.time == pytest.approx(card.time, abs=1e-3)
    same, missing = np.abs(edited.value - card.value) < 1e-5, np.isnan(edited.value)
    assert missing.sum() == 306
    assert (edited.flag[same] == 1).all()
    assert (edited.flag[~same & ~missing] == 3).all()
    assert (edited.flag[missing] >= 4).all()


def test_spotter_correction_is_sofars_filter_run_backwards(field_data, read):
    path = one(field_data, "spotter-clallam/*FLT.CSV")
    (_, raw), (_, corrected) = read(path, **UNCORRECTED), read(path)
    sections = [
        [0.8972684452, -1.7945369122, 0.8972684291, 1, -1.8514229621, 0.8578089736],
        [1, -1.9999999768, 1.0000000180, 1, -1.9318795385, 0.9385430645],
    ]
    sofar = signal.sosfilt(sections, raw.value[::-1])[::-1]
    assert np.abs(corrected.value - sofar)[1000:177_000].max() < 1e-9
    assert (corrected.flag == 4).sum() == path.read_text().count(",I\n")


@pytest.mark.parametrize("name", ["sequim/0007", "sequim/0012", "sofar/0002"])
def test_a_last_line_that_was_cut_is_dropped(field_data, read, name):
    path = field_data / f"spotter-{name}_FLT.csv"
    source, samples = read(path)
    lines = len(path.read_text().splitlines())
    assert (source.damaged_lines, samples.time.size) == (1, lines - 2)
    assert f"Line {lines}:" in source.warnings[0]


@pytest.mark.parametrize("options", [{}, {"column": 2}, {"format": "text", "sample_rate_hz": 2}])
def test_every_other_file_in_the_folders_is_known_to_hold_no_waves(field_data, options):
    waves = re.compile(r".*(\.(raw|wad|nc|dat|lvm|gz)|_FLT.csv|901.txt|ment.csv|burst.csv)", re.I)
    others = [
        path
        for path in field_data.glob("*/*")
        if not waves.fullmatch(path.name) and (not options or path.suffix != ".zip")
    ]
    assert len(others) > 50
    for path in [*others, field_data / "spotter-sequim/0002_FLT.csv"]:
        with pytest.raises(NotWaveData):
            open_source(path, ReadOptions(**options))


@pytest.mark.parametrize(
    ("pattern", "options", "key"),
    [
        ("lab-columns/*.dat", {}, "`column` to one of 2, 3, 4"),
        ("lab-columns/*.dat", {"column": 2}, "`unit`"),
        ("lab-lvm/*.lvm", {}, "`column` to one of 'S4_.*S8_"),
        ("lab-lvm/*.lvm", {"column": "S8"}, "`unit`"),
        ("pressure/*.csv", {}, "`sample_rate_hz`"),
        ("pressure/*.csv", {"sample_rate_hz": 10}, "`unit`"),
    ],
)
def test_what_a_file_cannot_tell_is_asked_for(field_data, pattern, options, key):
    with pytest.raises(FileError, match=key):
        open_source(one(field_data, pattern), ReadOptions(**options))


def test_nortek_pressure_follows_the_tracked_surface(field_data, read):
    path = one(field_data, "nortek-awac/*.wad")
    (_, surface), (source, head) = read(path), read(path, column="pressure")
    assert source.quantity == "pressure"
    assert head.value.mean() == pytest.approx(surface.value.mean(), abs=1)
    assert np.corrcoef(head.value, surface.value[::2])[0, 1] > 0.7


def test_a_zipped_card_is_the_sum_of_its_files(field_data, read, tmp_path):
    folder = field_data / "spotter-sequim"
    with zipfile.ZipFile(tmp_path / "card.zip", "w") as archive:
        for path in folder.iterdir():
            archive.write(path, f"card/{path.name}")
    source, samples = read(tmp_path / "card.zip")
    rows = sum(len(path.read_text().splitlines()) - 1 for path in folder.glob("*_FLT.csv"))
    assert (samples.time.size, source.damaged_lines) == (rows - 2, 2)
