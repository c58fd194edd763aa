import numpy as np
import pytest
import scipy.signal
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from wavespectra import SpecArray

from crestline.core.welch import welch
from crestline.records import Spectral, Surface, analyse
from crestline.records.analysis.spectra import _regridded
from crestline.records.common.parameters import spectral_parameters
from seas import clock, sea, write_netcdf


def estimate(x, step, seconds=150):
    x = np.atleast_2d(x)
    return welch(np.nan_to_num(x), np.isfinite(x), np.full(len(x), x.shape[1]), step, seconds)


@pytest.mark.parametrize(("step", "segment"), [(0.5, 300), (0.4, 375), (1 / 1.28, 192)])
def test_welch_matches_scipy(step, segment):
    x = sea(3051, 1 / step)
    f, density = scipy.signal.welch(x, 1 / step, nperseg=segment, detrend=False)
    ours = estimate(x, step)
    assert ours.frequency_hz == pytest.approx(f)
    assert ours.density[0] == pytest.approx(density, rel=1e-9)


@pytest.mark.parametrize("segment", [17, 34, 68, 253, 254, 255, 257, 268, 1021])
def test_a_segment_with_a_large_prime_factor_matches_scipy_to_single_precision(segment):
    x = sea(3051) + np.random.default_rng(0).normal(0, 1e-3, 3051)
    density = scipy.signal.welch(x, 2, nperseg=segment, detrend=False)[1]
    amplitude = np.sqrt(estimate(x, 0.5, segment / 2).density[0])
    assert amplitude == pytest.approx(np.sqrt(density), abs=1e-6 * amplitude.max())
    broken = np.where(np.arange(3051) >= 2000, np.nan, x)
    density = scipy.signal.welch(x[:2000], 2, nperseg=segment, detrend=False)[1]
    assert estimate(broken, 0.5, segment / 2).density[0] == pytest.approx(density, rel=1e-3)


def test_a_records_spectrum_sums_alike_among_any_number_of_others():
    x = np.random.default_rng(0).normal(size=(9, 3600))
    together, alone = (
        welch(rows, np.isfinite(rows), np.full(len(rows), 3600), 0.5, 150).density.sum(axis=1)[0]
        for rows in (x, x[:1])
    )
    assert together == alone


def test_no_segment_spans_a_gap():
    x = sea(3600)
    broken = np.where((np.arange(3600) // 600) == 2, np.nan, x)
    before, after = (
        scipy.signal.welch(p, 2, nperseg=300, detrend=False)[1] for p in (x[:1200], x[1800:])
    )
    assert estimate(broken, 0.5).density[0] == pytest.approx((7 * before + 11 * after) / 18)


def test_degrees_of_freedom_give_the_scatter_of_white_noise():
    ours = estimate(np.random.default_rng(1).normal(size=(400, 1200)), 0.5)
    inner = ours.density[:, 3:-3]
    assert 2 * inner.mean() ** 2 / inner.var() == pytest.approx(ours.dof[0], rel=0.03)


def test_uneven_bins_carry_their_widths():
    f = 0.04 * 1.1 ** np.arange(30)
    density = 5 / 16 * 4 * 0.1**4 / f**5 * np.exp(-1.25 * (0.1 / f) ** 4)
    found = spectral_parameters(f, np.gradient(f), density[None], (0.01, 1))
    assert found["hm0"] == pytest.approx(2.00, abs=0.005)


def test_parameters_match_the_closed_forms_of_pierson_moskowitz():
    f = np.arange(1, 40001) / 2000
    density = 5 / 16 * 4 * 0.1**4 / f**5 * np.exp(-1.25 * (0.1 / f) ** 4)
    found = spectral_parameters(f, np.full(f.size, f[0]), density[None], (0, 20))
    expected = {"qp": 2, "tp": 10, "tm01": 7.7177, "tm02": 7.1037, "nu": 0.42467, "hm0": 2}
    expected["hou_width"] = np.exp(1.25) / 5
    assert {name: found[name][0] for name in expected} == pytest.approx(expected, rel=3e-4)


def test_widths_match_wavespectra():
    f = np.arange(6, 76) / 150
    density = estimate(sea(3600), 0.5).density[:, 6:76]
    peer = SpecArray(xr.DataArray(density[0], {"freq": f}, name="efth"))
    found = spectral_parameters(f, np.full(70, 1 / 150), density, (0.04, 0.5))
    for name, value in {"qp": peer.goda(), "epsilon": peer.swe(), "nu": peer.sw()}.items():
        assert found[name][0] == pytest.approx(float(value), rel=1e-5)


def test_corrected_qp_loses_the_bias_of_long_segments(tmp_path):
    file = write_netcdf(tmp_path / "a.nc", clock(360_000), sea(360_000))
    records = analyse(file, spectral=Spectral(segment_seconds=450, band_hz=(0.02, 1)))
    assert records.qp.mean() > 2.2
    assert records.qp_corrected.mean() == pytest.approx(2, rel=0.025)


def test_a_short_record_still_has_its_variance(tmp_path):
    t = clock(1200, 20)
    records = analyse(
        write_netcdf(tmp_path / "a.nc", t, 0.1 * np.sin(2 * np.pi * (t - t[0]) + 1)),
        spectral=Spectral(band_hz=(0.2, 5)),
    )
    assert records.hm0.item() == pytest.approx(0.4 / np.sqrt(2), rel=1e-3)
    assert records.tp.item() == pytest.approx(1)


def test_the_high_pass_removes_drift_and_shifts_no_wave(tmp_path):
    t, waves = clock(3600), sea(3600)
    clean = analyse(write_netcdf(tmp_path / "a.nc", t, waves))
    file = write_netcdf(tmp_path / "b.nc", t, waves + np.sin(2 * np.pi * (t - t[0]) / 210))
    raw, filtered = analyse(file), analyse(file, surface=Surface(high_pass_hz=0.03))
    assert raw.qc_drift == 4
    assert "high_pass_hz" in raw.warnings
    assert filtered.qc_flag == 1
    for name in ("hmax", "h13", "crest_max", "hm0"):
        assert filtered[name].item() == pytest.approx(clean[name].item(), rel=0.01)


@given(st.integers(5, 60), st.integers(5, 60))
def test_moving_to_another_axis_keeps_the_variance(bins, other):
    def grid(count):
        edges = np.geomspace(0.04, 0.5, count + 1)
        return tuple((edges[1:] + edges[:-1]) / 2), tuple(np.diff(edges))

    density = np.random.default_rng(bins).random((2, bins))
    moved = _regridded(density, grid(bins), grid(other))
    assert moved @ grid(other)[1] == pytest.approx(density @ grid(bins)[1])
