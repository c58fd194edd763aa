"""Our statistics beside the vendor's own."""

from functools import partial

import numpy as np
import pytest

import buoys
from crestline import open_result
from crestline.core.messages import messages_of
from crestline.core.netcdf import write_result
from crestline.core.stream import collected
from crestline.records import Cutting, ReadOptions, Spectral, Surface, analyse
from crestline.records.analysis.spectra import estimate_spectra, gather_spectra
from crestline.records.campaign import cut_shard, read_provided
from crestline.records.directional.vendor import write_vendor_csv
from crestline.records.planning.index import index_files
from crestline.records.planning.paths import matching_files
from crestline.records.revisits import beside_vendor


def compare(files, spectral=Spectral(), **keys):
    reading = ReadOptions(**keys)
    records = analyse(files, reading=reading, spectral=spectral)
    index = index_files(sorted(matching_files(str(files))), reading, Cutting())
    if index.kind == "spectra":
        shard = read_provided(index, reading, Cutting(), spectral)
    else:
        (windows,) = index.shards.values()
        samples = collected(partial(cut_shard, index, windows, reading, Cutting()))
        shard = estimate_spectra(samples, Surface(), spectral)
    spectra = collected(partial(gather_spectra, lambda: [shard], records))
    return beside_vendor(index, records, spectra, reading, Cutting(), Surface(), spectral)


def figures(comparison, source, quantity):
    own = comparison.sel(source=source, quantity=quantity)
    return own["count"].item(), own.bias.item(), float(np.hypot(own.bias, own.scatter))


def warnings(comparison):
    return [m for m in messages_of(comparison, "warning") if m.code.startswith("vendor")]


def test_datawells_own_values_are_met(field_data):
    comparison = compare(field_data / "datawell-raw")
    count, bias, rms = figures(comparison, "Datawell .his", "direction")
    assert (count, abs(bias) < 1, rms < 5.7) == (33, True, True)
    assert figures(comparison, "Datawell .his", "peak_spread")[1] == pytest.approx(3, abs=0.5)
    assert figures(comparison, "Datawell .hiw", "hmax") == pytest.approx((34, 0, 0), abs=1e-4)
    assert not warnings(comparison)


def test_sofars_own_values_are_met_with_its_segments(field_data):
    comparison = compare(field_data / "spotter-clallam/*.CSV", Spectral(segment_seconds=102.4))
    count, _, rms = figures(comparison, "Sofar SPC", "mean_direction")
    assert (count, rms < 0.7) == (43, True)


def test_cdips_own_values_are_met_only_with_the_declination(field_data):
    magnetic, true = (compare(field_data / "cdip/067*", declination=x) for x in (None, 11.93))
    assert figures(magnetic, "CDIP", "mean_direction")[:2] == pytest.approx((7, -12.6), abs=0.5)
    assert "set `declination`" in warnings(magnetic)[0].text
    assert abs(figures(true, "CDIP", "mean_direction")[1]) < 0.7
    assert not warnings(true)


@pytest.mark.parametrize(
    ("files", "source", "quantity", "count", "most"),
    [
        ("spotter-dashboard/*", "Sofar dashboard", "mean_direction", 21, 0.002),
        ("nortek-nmea/*", "Nortek $PNORW", "mean_direction", 10, 0.5),
        ("ndbc-directional/41010.*", "NDBC", "direction", 149, 3),
        ("datawell-spt/*", "Datawell .spt", "hm0", 2, 0.005),
    ],
)
def test_providers_own_values_are_met(field_data, files, source, quantity, count, most):
    comparison = compare(field_data / "directional" / files, Spectral(band_hz=(0.01, 1)))
    found = figures(comparison, source, quantity)
    assert (found[0], found[2] < most) == (count, True)


def with_history(folder, line):
    buoys.datawell_raw(folder, 358)
    (folder / "buoy}2024-03.his").write_text(line + ",0" * 13 + "\n")
    return compare(folder)


def test_directions_are_compared_across_north(tmp_path):
    comparison = with_history(tmp_path, "2024-03-25T12:31:00.000Z,9.00,359.9,24.4,6.5,200.0")
    assert figures(comparison, "Datawell .his", "direction")[:2] == pytest.approx((1, -2), abs=9)
    assert figures(comparison, "Datawell .his", "hm0")[1] == pytest.approx(0, abs=0.15)


def test_an_opposite_direction_or_another_unit_is_warned_of(tmp_path):
    comparison = with_history(tmp_path, "2024-03-25T12:31:00.000Z,9.00,178.0,24.4,6.5,20.0")
    assert [m.coordinates["quantity"] for m in warnings(comparison)] == [["hm0"], ["direction"]]


@pytest.mark.parametrize(
    ("line", "words"),
    [("2024-04-25T12:31:00Z,9,10,24,6,200", "nothing is compared"), ("?", "is not compared with")],
)
def test_a_file_with_nothing_to_compare_stops_nothing(tmp_path, line, words):
    comparison = with_history(tmp_path, line)
    write_result(comparison, tmp_path / "vendor.nc")
    write_vendor_csv(comparison, tmp_path / "vendor.csv")
    assert words in open_result(tmp_path / "vendor.nc").messages
