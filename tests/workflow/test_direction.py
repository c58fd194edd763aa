"""Every format of directional data through the workflow, in one run."""

import numpy as np
import pytest
import wavespectra

import buoys
from crestline import open_result
from crestline.linear.entropy import circular_moments
from harness import check_cf, run
from release import public

pytestmark = pytest.mark.slow

# A job costs seconds, so formats share campaigns. Their hours tell their records apart.
CAMPAIGNS = {
    "buoys": ([buoys.datawell_raw, buoys.spotter_card, buoys.cdip_displacements, buoys.table], {}),
    "providers": (
        [
            *(buoys.cdip_spectra, buoys.ndbc_historical, buoys.ndbc_live, buoys.datawell_spt),
            *(buoys.spotter_dashboard, buoys.nortek_nmea, buoys.triaxys, buoys.era5),
        ],
        {"directional": {"method": "mem", "directions": 72}},
    ),
    "models": ([buoys.ww3_text, buoys.swan, buoys.ww3_netcdf], {"station": 2}),
}
WAYS = 28 + 43 * np.arange(8)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder, config = tmp_path_factory.mktemp("direction"), {}
    for name, (writers, keys) in CAMPAIGNS.items():
        (folder / name).mkdir()
        for hour, write in enumerate(writers):
            with buoys.hours_later(hour):
                write(folder / name, WAYS[hour])
        config[name] = {"files": name, "declination": 0, "strict": True} | keys
    targets = [f"results/campaigns/{name}/directional.nc" for name in CAMPAIGNS]
    run(folder, {"campaigns": config}, *targets, "results/campaigns/providers/vendor.nc")
    return folder / "results/campaigns"


@pytest.mark.parametrize("name", CAMPAIGNS)
def test_wavespectra_finds_each_formats_sea_in_the_result(results, name):
    ways = WAYS[: len(CAMPAIGNS[name][0])]
    records = open_result(results / name / "records.nc")
    with wavespectra.read_wavespectra(str(results / name / "directional.nc")) as spectra:
        assert spectra.efth.min() >= 0
        assert spectra.spec.hs(tail=False).values == pytest.approx(records.hm0.values, rel=1e-3)
        assert spectra.spec.dm().values == pytest.approx(ways, abs=3 if name == "buoys" else 0.1)
        assert spectra.spec.dspr().values == pytest.approx(buoys.SPREAD, abs=2)
    assert records.hm0.values == pytest.approx(buoys.HS, rel=0.07)
    assert records.north == "true"

    systems = open_result(results / name / "systems.nc")
    whole = np.sqrt((systems.hm0**2).sum("system") + systems.hm0_rest**2)
    assert whole.values == pytest.approx(records.hm0.values, rel=1e-3)
    assert systems.direction[0].values == pytest.approx(ways, abs=4)


@pytest.mark.parametrize("name", ["buoys", "providers"])
def test_directional_spectra_return_their_moments(results, name):
    spectra, directional = (
        open_result(results / name / f"{x}.nc") for x in ("spectra", "directional")
    )
    c1, c2 = circular_moments(directional.efth.values, np.radians(directional.dir.values))
    sound = (directional.moments_flag == 0).values & (spectra.efth > 0).values
    assert sound.mean() > 0.9
    assert np.abs(c1 - (spectra.a1 + 1j * spectra.b1).values)[sound].max() < 1e-4
    assert np.abs(c2 - (spectra.a2 + 1j * spectra.b2).values)[sound].max() < 1e-4


def test_a_models_own_spectrum_and_wind_are_kept(results):
    directional = open_result(results / "models/directional.nc")
    given = buoys.density(directional.freq.values)[:, None] * buoys.spreading(
        directional.dir.values, 28
    )
    assert directional.method == "provided"
    assert directional.efth[0].values == pytest.approx(given, rel=0.006, abs=1e-12)
    labels = open_result(results / "models/systems.nc").is_wind_sea[0].values
    assert labels == pytest.approx([1, np.nan, np.nan], nan_ok=True)
    assert (open_result(results / "models/records.nc").hm0_swell > 0).values.tolist() == [0, 1, 1]


def test_the_results_are_declared_and_follow_cf(results):
    assert open_result(results / "providers/vendor.nc")["count"].sel(quantity="hm0").sum() == 3
    public.assert_declared(results.parent.parent)
    check_cf(*results.glob("providers/*.nc"))
