"""What a campaign's figures are drawn from, against the same found record by record."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from crestline.plot.hmax import pooled_exceedances
from crestline.plot.records import summed_spectra
from crestline.plot.timeline import Timeline
from crestline.records import Surface
from crestline.records.common.variables import record_table
from crestline.report.section import Section
from crestline.report.sections._quality import show_extreme_waves
from seas import T0


def records_at(slots, **columns):
    columns = {"qc_flag": np.ones(len(slots))} | columns
    return record_table(T0 + 1800.0 * np.asarray(slots), columns, title="")


def test_a_short_campaign_has_a_column_per_record_and_a_gap_stays_empty():
    timeline = Timeline.of(records_at([0, 1.01, 1.99, 3, 6, 7]))
    assert not timeline.is_binned
    expected = [1, 2, 3, 4, np.nan, np.nan, 5, 6]
    assert timeline.reduce(np.fmax, np.arange(1, 7)) == pytest.approx(expected, nan_ok=True)


def test_binned_spectra_are_the_means_of_the_usable_records():
    random, slots = np.random.default_rng(0), np.r_[0:9000, 12_000:15_000]
    records = records_at(slots, qc_flag=random.choice([1, 3, 4], slots.size))
    density = random.random((slots.size, 100))
    density[::7, 50:] = np.nan
    timeline = Timeline.of(records)
    total, count = summed_spectra(records, xr.Dataset({"efth": (("t", "freq"), density)}), timeline)
    good = records.qc_flag.values < 4
    column = np.searchsorted(timeline.edges, records.time.values, side="right") - 1
    means = pd.DataFrame(density[good]).groupby(column[good]).mean()
    assert timeline.size <= 400
    assert np.flatnonzero(count.any(axis=1)).tolist() == means.index.tolist()
    assert total[means.index] / count[means.index] == pytest.approx(means.values)


def test_spectra_and_waves_need_no_more_memory_in_ten_times_the_records(tmp_path):
    def peak(size):
        records = records_at(np.arange(size), n_waves=np.full(size, 100))
        ones = np.ones((size, 100), np.float32)
        large = {"efth": (("time", "freq"), ones), "up_height": ("up_wave", ones.ravel())}
        records.assign(large).to_netcdf(tmp_path / f"{size}.nc")
        timeline = Timeline.of(records)
        with xr.open_dataset(tmp_path / f"{size}.nc", cache=False) as stored:
            tracemalloc.start()
            summed_spectra(records, stored, timeline)
            pooled_exceedances(stored)
            most = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        return most

    assert peak(110_000) < 1.3 * peak(11_000)


def test_pooled_heights_leave_out_rejected_records_and_take_each_records_own_mean():
    waves = records_at(range(4), qc_flag=[1, 4, 9, 3], n_waves=[2, 3, 0, 2])
    waves["up_height"] = ("up_wave", [0.51, 1.49, 1, 1, 90, 1.1, 18.9])
    above, records = pooled_exceedances(waves)
    assert records == 2
    assert [above[round(x / 0.025)] for x in (0, 0.3, 1, 1.6, 2)] == [4, 3, 2, 1, 0]


def test_every_extreme_wave_is_listed_and_spikes_do_not_crowd_out_a_kept_one(tmp_path):
    records = records_at(
        range(33),
        hm0=[5, 1, 1, *[1] * 30],
        hmax=[8, 2.1, 1.5, *range(10, 40)],
        qc_flag=[1, 3, 1, *[4] * 30],
        qc_extreme_wave=[1, 3, 1, *[4] * 30],
    )
    section = Section("Campaign", "buoy")
    show_extreme_waves(section, records, None, Surface(), "UTC")
    section.save(tmp_path, {})
    table = pd.read_csv(tmp_path / "extreme_waves.csv")
    assert table["Highest wave (m)"].tolist() == [8, 39, 2.1, *range(38, 9, -1)]
    assert table.Outcome[:3].tolist() == ["kept", "rejected: extreme wave", "kept"]
