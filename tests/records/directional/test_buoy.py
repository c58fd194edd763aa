"""Cross-spectra, the tests of the horizontal channels, and the simulated buoy."""

import numpy as np
import pytest
import xarray as xr
from scipy.signal import csd

import buoys
from crestline.core.welch import welch_matrix
from crestline.records import Crossing, Cutting, QualityLimits, Spectral, Surface, analyse
from crestline.records.campaign import analyse_index
from crestline.records.planning.index import index_simulation
from crestline.records.planning.simulation import Simulation

NORTH, EAST = "north (m)", "east (m)"


@pytest.mark.parametrize(("size", "length"), [(64, 640), (75, 700), (254, 2000), (300, 200)])
def test_cross_spectra_are_scipys(size, length):
    x = np.random.default_rng(size).normal(size=(3, 2, length))
    bins, used = np.arange(size // 2 + 1) > 0, min(size, length)
    ours = welch_matrix(x, np.ones((2, length), bool), np.full(2, length), 0.5, size / 2, bins)
    theirs = csd(x[:, None], x[None], 2, nperseg=used, nfft=size, detrend=False)[1]
    assert ours == pytest.approx(theirs[..., bins])


def spinning(frame):
    heading = np.exp(2j * np.pi * np.arange(len(frame)) / 500)
    moved = (frame[NORTH] + 1j * frame[EAST]).to_numpy() * heading
    return frame.assign(**{NORTH: moved.real, EAST: moved.imag})


def within(rows, value):
    def change(frame):
        frame.loc[rows, EAST] = value
        return frame

    return change


FAULTS = {
    "a dead channel": (within(slice(None), 0.0), 4),
    "a dead channel with noise": (
        lambda f: f.assign(**{NORTH: np.random.default_rng(0).normal(0, 0.01, len(f))}),
        4,
    ),
    "a stuck channel": (within(slice(900, 1100), 0.3), 4),
    "a spike": (within(slice(900, 900), 9.0), 4),
    "a long gap": (within(slice(900, 1500), np.nan), 4),
    "a stand-in": (within(slice(900, 900), -9999.0), 3),
    "a spinning compass": (spinning, 4),
    "noise": (
        lambda f: f.assign(
            **{x: f[x].sample(frac=1, random_state=1).values for x in (NORTH, EAST)}
        ),
        4,
    ),
    "another unit": (lambda f: f.assign(**{x: 100 * f[x] for x in (NORTH, EAST)}), 4),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_the_horizontal_channels_costs_only_the_direction(tmp_path, fault):
    change, flag = FAULTS[fault]
    heave = analyse(buoys.table(tmp_path, 117, lambda frame: frame.drop(columns=[NORTH, EAST])))
    records = analyse(buoys.table(tmp_path, 117, change))
    xr.testing.assert_equal(records[list(heave)], heave)
    assert (records.qc_flag.item(), records.direction_flag.item()) == (1, flag)
    if flag == 4:
        assert records[["direction", "mean_direction", "direction_sea"]].to_array().isnull().all()
        assert "have no direction" in records.warnings
    else:
        assert records.mean_direction.item() == pytest.approx(117, abs=3)


def simulated(shard_samples=np.inf, **keys):
    simulation = Simulation(records=24, interval_minutes=30_000, **keys)
    index = index_simulation(simulation, Cutting(), shard_samples=shard_samples)
    settings = Cutting(), Surface(), Crossing(), Spectral(), QualityLimits()
    return analyse_index(index, simulation, *settings)


def test_the_simulated_buoy_has_its_direction_and_the_same_heave_however_it_is_sharded():
    records, heave = simulated(direction=200), simulated()
    assert records.mean_direction.mean() == pytest.approx(200, abs=1)
    assert records.directional_spread.mean() == pytest.approx(buoys.SPREAD, abs=1)
    xr.testing.assert_equal(records[list(heave)], heave)
    xr.testing.assert_equal(simulated(10_000, direction=200), records)


def test_with_no_wind_the_split_is_by_frequency_and_says_so(tmp_path):
    records = analyse(buoys.cdip_spectra(tmp_path, 28), spectral=Spectral(swell_hz=0.123))
    below = np.exp(-1.25 * (0.123 * 9) ** -4.0)  # The integral of Pierson and Moskowitz's spectrum.
    assert records.hm0_swell.item() == pytest.approx(buoys.HS * np.sqrt(below), rel=0.003)
    assert records.hm0_sea**2 + records.hm0_swell**2 == pytest.approx(records.hm0.values**2)
    assert "only split at 0.123 Hz" in records.notes
