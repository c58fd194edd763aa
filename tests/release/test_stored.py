"""Results and a config as a release stored them. The archives are never written again.

format_1.zip holds the NetCDF results of the config inside it. All of it is simulated.
climate_1.zip holds those of a climate, contours and annual maxima, in the same way, and
design_1.zip those of a design, of structures and of short-crested seas.
"""

import zipfile
from pathlib import Path

import netCDF4
import numpy as np
import pytest
import xarray as xr

from crestline import open_result, plot
from crestline._workflow.work import plan_work
from crestline.climate import wave_climate
from crestline.config.file import read_config_file
from crestline.core.netcdf import FORMAT_VERSION
from crestline.extremes import fit_hmax
from crestline.linear import restore_sea_state
from crestline.second_order import cumulants, distributions


@pytest.fixture(scope="module", params=range(1, FORMAT_VERSION + 1))
def stored(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored")
    with zipfile.ZipFile(Path(__file__).with_name(f"format_{request.param}.zip")) as archive:
        archive.extractall(folder)
    return folder


def test_the_config_still_names_the_same_work(stored):
    config = plan_work(read_config_file(stored / "config.yaml")).config
    for entry in stored.glob("results/*/*"):
        assert entry.name in getattr(config, entry.parent.name)


def test_every_result_opens_whole(stored):
    paths = list(stored.glob("results/*/*/*.nc"))
    assert len(paths) > 25
    for path in paths:
        result = open_result(path)
        with netCDF4.Dataset(path) as raw:
            assert set(raw.variables) <= set(result.variables)
            assert set(raw.ncattrs()) - {"coordinates"} <= set(result.attrs)
            for name, variable in raw.variables.items():
                if result[name].dtype.kind == "f":
                    np.testing.assert_array_equal(result[name], np.ma.filled(variable[:], np.nan))


def test_stored_records_keep_their_times_and_can_be_scored(stored):
    folder = stored / "results/campaigns/campaign"
    records, then = open_result(folder / "records.nc"), open_result(folder / "hmax.nc")
    assert records.time[1] == np.datetime64("2000-01-01T06:00")
    xr.testing.assert_allclose(fit_hmax(records).bias.sel(model=then.model), then.bias)


def test_a_stored_climate_can_be_drawn_and_its_work_still_planned(tmp_path):
    with zipfile.ZipFile(Path(__file__).with_name("climate_1.zip")) as archive:
        archive.extractall(tmp_path)
    plan_work(read_config_file(tmp_path / "config.yaml"))
    then = {path.stem: open_result(path) for path in tmp_path.glob("results/campaigns/*/*.nc")}
    now = wave_climate(then["records"], return_values=then["return_values"])
    for name in ("scatter", "scatter_tz", "month_statistics", "window_good", "waiting"):
        xr.testing.assert_allclose(now[name], then["climate"][name])
    plot.scatter_diagram(then["climate"])
    plot.contours_over_records(then["contours"], then["records"])
    plot.storm_quantiles(then["return_values"])
    plot.annual_maxima(open_result(tmp_path / "results/annual_maxima/maxima/return_values.nc"))


def test_stored_designs_frames_and_short_crests_open_and_can_be_used(tmp_path):
    with zipfile.ZipFile(Path(__file__).with_name("design_1.zip")) as archive:
        archive.extractall(tmp_path)
    plan_work(read_config_file(tmp_path / "config.yaml"))
    paths = tmp_path.glob("results/*/*/*.nc")
    then = {f"{path.parent.name}/{path.stem}": open_result(path) for path in paths}
    assert then["design/design"]["load"].dims == ("method", "quantity", "return_period")
    plot.loads_by_return_period(then["design/design"])
    plot.crest_and_deck(then["design/design"])
    plot.damage_round_pile(then["design/fatigue"])
    plot.damage_by_sea(then["design/fatigue"])
    plot.structure_views(then["structure/structure"])
    plot.frame_load_by_member(then["spread_frame/frame"])
    plot.frame_load_by_phase(then["frame/frame"])
    sea = restore_sea_state(then["spread/spectrum"])
    assert (sea.mean_direction, sea.spreading.cos2s) == (240, 10)
    now = distributions(then["spread/kinematics"])["exceeded"]
    xr.testing.assert_allclose(now, then["spread/cumulants"]["exceeded"], atol=1e-3)


def test_a_stored_sea_state_is_the_sea_that_was_asked_for(stored):
    sea = restore_sea_state(open_result(stored / "results/sea_states/single/spectrum.nc"))
    assert (sea.spectrum.hs, sea.spectrum.tp, sea.depth) == (4, 9, 40)


def test_stored_kinematics_give_the_stored_cumulants(stored):
    folder = stored / "results/loads/load"
    now, then = (
        cumulants(open_result(folder / "kinematics.nc")),
        open_result(folder / "cumulants.nc"),
    )
    for name in ("std", "skewness", "excess_kurtosis"):
        xr.testing.assert_allclose(now[name], then[name], atol=1e-9)
