"""Piles, time series, responses and sets of sea states through the real rules."""

import json
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from crestline import linear, open_result
from crestline._workflow.sea_states import many_sea_states, one_sea_state
from crestline._workflow.work import plan_work
from crestline.errors import CrestlineError
from crestline.loads import Member, Pile, Storm, pile_statistics
from crestline.loads.statistics.history import governing_sea_state, history_from, write_history_csv
from harness import check_cf, jobs_run, run

pytestmark = pytest.mark.slow

BEAM = {"length": 50, "bending_stiffness": 1e11, "mass_per_length": 3000, "damping_ratio": 0.02}
ROLL = {"metacentric_height": 1, "radius_of_gyration": 7, "damping_ratio": 0.1}
CONFIG = {
    "sea_states": {
        "states": {"spectrum": "jonswap", "file": "states.csv", "tp": [8, 11], "depth": 30}
    },
    "loads": {
        "leg": {
            "sea_state": "states",
            "diameter": 2,
            "z": [-5, -20],
            "sample_blocks": 512,
            "pile": {"tide": 1},
            "time_series": {"duration": 300},
            "response": {"cantilever": BEAM, "roll": ROLL},
        }
    },
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("loads")
    (folder / "states.csv").write_text("name,hs\n=<b>calm</b>,2\nwinter $1,5\n")
    run(folder, CONFIG)
    return folder


def test_the_governing_sea_state_goes_on_through_every_rule(folder):
    leg = folder / "results/loads/leg"
    history, pile = open_result(leg / "history.nc"), open_result(leg / "pile.nc")
    # Inertia governs a pile this thick, and so the shorter period.
    assert history.governing_label == "winter $1, tp 8"
    sea = linear.SeaState(spectrum=linear.Jonswap(hs=5, tp=8), depth=30)
    direct = pile_statistics(
        sea, Member(diameter=2), pile=Pile(tide=1), storm=Storm(sample_blocks=512)
    )
    assert pile.maximum_mean.values == pytest.approx(direct.maximum_mean.values)
    assert history.moment_maximum_mean.max().item() == pytest.approx(
        pile.maximum_mean[0, 2, 1].item()
    )
    assert "without the pile's tide" in open_result(leg / "morison.nc").warnings
    assert "nearer to resonance" in open_result(leg / "response.nc").warnings
    assert "states.csv" in json.loads(pile.source_checksums)


def test_the_tables_hold_what_the_netcdf_files_hold(folder):
    leg = folder / "results/loads/leg"
    table, series = pd.read_csv(leg / "series.csv"), open_result(leg / "series.nc")
    assert table["time (s)"].values == pytest.approx(0.25 * np.arange(1200))
    assert table["moment (N m)"].values == pytest.approx(series.moment.values)
    at_level = series.inline_force.sel(z=-20).values
    assert table["inline_force at z = -20 m (N m-1)"].values == pytest.approx(at_level)
    assert table.simulated.all()
    assert "simulated" in series.title
    history = pd.read_csv(leg / "history.csv")
    assert history.label[history.governing].item() == "winter $1, tp 8"
    assert history.label[0].startswith("'=")


def test_the_report_shows_labels_as_text_and_brands_only_the_series(folder):
    page = (folder / "results/report.html").read_text()
    assert "<b>calm" not in page
    assert page.count("<img ") == 10 + 1  # One of them opens the page too.
    assert 'class="simulated"' not in page
    assert "Simulated series" in page


def test_the_files_follow_cf(folder):
    stages = ("cumulants", "pile", "series", "response")
    check_cf(*(folder / f"results/loads/leg/{stage}.nc" for stage in stages))


def test_a_new_damping_ratio_reruns_only_the_response(folder):
    leg = CONFIG["loads"]["leg"] | {"response": {"roll": ROLL | {"damping_ratio": 0.2}}}
    target = "results/loads/leg"
    output = run(
        folder,
        CONFIG | {"loads": {"leg": leg}},
        *(f"{target}/{x}.nc" for x in ("response", "pile", "morison", "series")),
    )
    assert jobs_run(output) == {"compute_response": 1}


def job(given, records=None):
    return SimpleNamespace(given=given, sources={}, read=lambda _: records, open=lambda _: records)


def test_a_row_of_an_ndbc_file_is_a_sea_state_and_a_missing_one_is_refused(field_data):
    def row(hour):
        file = str(field_data / "ndbc/46042w1996.txt.gz")
        return one_sea_state(
            job({"file": file, "record": f"1996-01-01T{hour}:00", "depth": 90}), None
        )

    assert row("00").hm0.item() == pytest.approx(3.732, abs=1e-3)
    with pytest.raises(CrestlineError, match="record: the record of 1996-01-01T11:00:00Z was rej"):
        row("11")


def test_a_campaign_of_statistics_is_refused_as_a_source_of_spectra():
    inputs = SimpleNamespace(records=[""], spectra=[])
    with pytest.raises(CrestlineError, match="campaign: site holds statistics, and no spectra"):
        one_sea_state(job({"campaign": "site", "depth": 60}), inputs)


def test_the_label_simulated_and_doubts_pass_from_a_campaign_to_its_governing_record(tmp_path):
    f, heights = np.arange(5, 40) / 100, np.array([1.0, 3.0, 9.0])
    efth = np.outer(heights**2, linear.Jonswap(hs=1, tp=9).density(2 * np.pi * f) * 2 * np.pi)
    records = xr.Dataset(
        {
            "efth": (("time", "freq"), efth),
            "bandwidth": ("freq", np.full(f.size, 0.01)),
            "hm0": ("time", heights),
            "qc_flag": ("time", [1, 3, 4]),
        },
        coords={"freq": f, "time": pd.date_range("2020-01-01", periods=3, freq="h")},
        attrs={"simulated": "true"},
    )
    given = job({"campaign": "made", "record": "all", "depth": 60}, records)
    seas = many_sea_states(given, SimpleNamespace(records=[""], spectra=[""]))
    history = history_from(seas, Member(diameter=1), -9, None, Storm(sample_blocks=512))
    governing = governing_sea_state(seas, history)
    assert seas.simulated == history.simulated == governing.simulated == "true"
    assert "1 rejected record has a larger Hm0" in history.warnings
    assert "2020-01-01T01:00:00Z is flagged as suspect" in governing.warnings
    write_history_csv(history, tmp_path / "history.csv")
    assert pd.read_csv(tmp_path / "history.csv").simulated.all()


@pytest.mark.parametrize(
    ("sea", "load", "message"),
    [
        ({}, {"z": None}, "loads.a.z: is missing"),
        ({}, {"diameter": None}, "loads.a.diameter: is missing"),
        ({}, {"pile": {"growth": 0.1}}, "loads.a.pile.growth: unknown key"),
        ({}, {"pile": {"tide": -30}}, "loads.a.pile.tide: "),
        ({"depth": np.inf}, {"pile": {}}, "loads.a.pile: needs a bed"),
        ({}, {"time_series": {"time_step": 5000}}, "loads.a.time_series.time_step: "),
        ({}, {"response": {}}, "loads.a.response: names no structure"),
        ({}, {"response": {"cantilever": BEAM | {"length": 9}}}, "response.cantilever.length: "),
        ({"tp": [8, 9]}, {"z": None, "response": {"roll": ROLL}}, "loads.a.sea_state: is a set"),
        ({"tp": [8, -9]}, {}, "sea_states.s.tp: -9.0 is impossible"),
        ({"tp": []}, {}, "sea_states.s.tp: "),
        ({"tp": [8, 1], "band_hz": [0.05, 0.3]}, {}, "s.band_hz: in the sea state 'tp 1'"),
    ],
)
def test_a_mistake_stops_the_run_before_any_job(sea, load, message):
    config = {
        "sea_states": {"s": {"spectrum": "jonswap", "hs": 3, "tp": 8, "depth": 30} | sea},
        "loads": {"a": {"sea_state": "s", "diameter": 1, "z": -5} | load},
    }
    with pytest.raises(CrestlineError, match=message):
        plan_work(config)
