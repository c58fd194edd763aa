"""The flume's mesh, inlet and gauges against closed forms. None of this needs OpenFOAM."""

import numpy as np
import pytest

from crestline._workflow.work import plan_work
from crestline.core.messages import warnings_of
from crestline.errors import SettingError
from crestline.flume.calibration import calibrated_gain
from crestline.flume.case import write_case
from crestline.flume.description import describe_experiment
from crestline.flume.folder import digest_of
from crestline.flume.inlet import harmonics, inlet_of
from crestline.flume.mesh import Mesh
from crestline.wind import Synthesis, Wind, estimate_coherence, simulate_wind_waves
from flumes import experiment, made_up, sea_of

REGULAR = {"height": 3, "period": 2 * np.pi / 0.8, "duration": 40}
WIND = {"wind_speed": 12.8, "heights": [10]}
K = 0.065428  # At 0.8 rad/s in 50 m.


def random_amplitudes(run):
    omega = harmonics(run)
    phases = np.exp(2j * np.pi * np.random.default_rng(0).random(omega.size))
    return np.sqrt(2 * omega[0] * run.waves.density(omega)) * phases


@pytest.mark.parametrize("size", ["smoke", "reduced", "paper"])
def test_the_gauge_and_still_water_lie_in_the_middle_of_even_cells(size):
    run = experiment(sea_of(6), size=size, **WIND)
    mesh = Mesh(run)
    assert mesh.x[mesh.gauge_columns[-1]] == pytest.approx(run.distance)
    assert np.abs(mesh.z).min() == pytest.approx(0, abs=1e-9)
    assert mesh.z_edges[[0, -1]] == pytest.approx([-50, 26])
    assert mesh.x_edges[-1] - mesh.beach_start == pytest.approx(4 * np.pi / K, rel=1e-4)
    assert mesh.dz[np.abs(mesh.z) < 6] == pytest.approx(run.tank.cell_height)
    assert np.abs(np.diff(np.log(mesh.dz))).max() < 0.2


def test_the_inlet_has_the_surface_and_the_flux_of_a_progressive_wave():
    run = experiment(**REGULAR)
    mesh = Mesh(run)
    inlet = inlet_of(run, mesh, np.array([1.1]))
    eta = 1.1 * 1.5 * np.cos(0.8 * 0.1 * np.arange(len(inlet.u)))
    assert (inlet.wet @ mesh.dz - 50)[150:] == pytest.approx(eta[150:])
    # Mass is conserved under a wave of permanent form if its flux is c η, here to second order.
    stokes = eta + K * (eta**2 - 1.65**2 / 2)
    flux = ((inlet.u * inlet.wet) @ mesh.dz)[150:]
    assert flux == pytest.approx(0.8 / K * stokes[150:], abs=0.025 * flux.max())
    assert flux[:1178].mean() == pytest.approx(0, abs=0.03)  # 15 periods. The waves' own is 1.09.
    # And the surface rises with the water, which in a trough has the flow of its own level.
    decay = np.exp(K * np.minimum(eta, 0))
    w = inlet.w[np.arange(eta.size), np.searchsorted(mesh.z_edges, eta) - 1]
    assert w[150:-1] == pytest.approx((np.gradient(eta, 0.1) * decay)[150:-1], abs=0.03)


def test_the_inlet_has_the_waves_of_the_synthesis_and_kaimals_wind():
    run = experiment(sea_of(), duration=300, seed=4, **WIND)
    mesh, wind = Mesh(run), Wind(wind_speed=12.8)
    inlet = inlet_of(run, mesh, np.ones(1500))
    made = simulate_wind_waves(sea_of(), wind, [10], synthesis=Synthesis(duration=300, seed=4))
    assert inlet.elevation[150:3000] == pytest.approx(made.elevation.values[150:])
    row = np.searchsorted(mesh.z, 10)
    u, h = inlet.u[150:3150, row], mesh.z[row]
    mean = 12.8 * (h / 10) ** 0.12
    left = (1 + 50 * np.array([0.5 / 300, 5]) * h / mean) ** (-2 / 3)
    assert u.mean() == pytest.approx(mean)
    assert u.var() == pytest.approx(
        6 * (0.4 * mean / np.log(100 * h)) ** 2 * -np.diff(left)[0], 0.3
    )
    plan = describe_experiment(
        experiment(sea_of(), duration=300, seed=4, **WIND | {"heights": [h]}), np.ones(1500), None
    )
    target = plan.target_wind_density.sum().item() * 2 * np.pi / 300
    assert plan.inlet_std_ratio.item() == pytest.approx((u.var() / target) ** 0.5)
    assert inlet.u[inlet.wet > 0].max() < 4  # No water is blown in.


def test_the_gusts_at_the_inlet_conserve_mass_as_they_ride_on_the_mean_wind():
    run = experiment(duration=100, **WIND)
    mesh = Mesh(run)
    inlet = inlet_of(run, mesh, np.ones(500))
    air = mesh.z > 2
    u, w = (np.fft.rfft(part[150:1150, air], axis=0)[1:50] for part in (inlet.u, inlet.w))
    # ∂u/∂x = −(∂u/∂t)/U, so ∂w/∂z = iω u/U.
    slope = 1j * harmonics(run)[:49, None] * u / (12.8 * (mesh.z[air] / 10) ** 0.12)
    layers = slope * mesh.dz[air] / 2
    assert np.diff(w) == pytest.approx(layers[:, 1:] + layers[:, :-1])


@pytest.mark.parametrize("stretch", [1, 0.9])
def test_the_gauges_find_a_known_height_and_reflection(stretch):
    series = made_up(experiment(**REGULAR), 1.2, reflection=0.08, stretch=stretch)
    assert series.wave_height[-1] == pytest.approx(2.4 * 1.08, rel=1e-3)
    assert series.height_ratio == pytest.approx(0.8 * 1.08, rel=1e-3)
    assert series.reflection == pytest.approx(0.08, abs=1e-3)
    assert series.wavenumber_ratio == pytest.approx(stretch)
    assert series.surface_drift.values == pytest.approx(0.3, abs=0.01)
    assert "the waves' height is 86% of its target" in series.warnings


def test_the_gauges_find_what_a_random_sea_and_the_wind_have_lost():
    run = experiment(sea_of(), duration=200, **WIND)
    series = made_up(
        run, 0.7 * random_amplitudes(run), wind=lambda t, z: 1.28 * z + np.sin(np.pi * t / 10)
    )
    assert series.target_height == pytest.approx(3 * 1.0313, rel=0.01)
    assert series.height_ratio == pytest.approx(0.7)
    assert series.reflection == pytest.approx(0, abs=1e-6)
    assert series.elevation_density.values == pytest.approx(
        0.49 * series.target_elevation_density.values, abs=1e-9
    )
    assert series.wind_mean_ratio.item() == pytest.approx(1)
    variance = series.target_wind_density.sum().item() * 2 * np.pi / 200
    assert series.wind_std_ratio.item() == pytest.approx((0.5 / variance) ** 0.5)


def test_a_regular_wave_under_wind_has_a_coherence_but_no_eq_17():
    run = experiment(**REGULAR | WIND | {"duration": 200})
    series = made_up(run, 1.5, wind=lambda t, z: 1.28 * z - np.cos(0.8 * t))
    estimate = estimate_coherence(series).sel(omega=0.8, method="nearest")
    assert [estimate.coherence.item(), abs(estimate.phase.item())] == pytest.approx([1, 180], 1e-3)
    assert "coherence_eq17" not in estimate


def test_calibration_inverts_the_transfer_function_and_allows_for_an_earlier_gain():
    def transfer(omega):
        return np.exp(-0.2 * omega**2)

    trial, run = experiment(sea_of(), duration=200), experiment(sea_of())
    arrived = 1.1 * transfer(harmonics(trial)) * random_amplitudes(trial)
    gain, omega = calibrated_gain(run, made_up(trial, arrived, gain=1.1)), harmonics(run)
    near = (omega > 0.7) & (omega < 1.3)
    assert gain[near] == pytest.approx(1 / transfer(omega[near]), rel=0.035)
    assert gain[omega > 2] == pytest.approx(1.5)

    regular = experiment(**REGULAR)
    earlier = made_up(regular, 1.5 * 1.1 * 0.8, gain=1.1)
    assert calibrated_gain(regular, earlier) == pytest.approx([1.25], abs=2e-3)


def test_a_case_is_another_only_if_the_solver_would_do_something_else(tmp_path):
    def digest(name, gain=1.0, **keys):
        write_case(experiment(**REGULAR, size="smoke", **keys), np.array([gain]), tmp_path / name)
        return digest_of(tmp_path / name)

    first = digest("first")
    with (tmp_path / "first/system/fvSchemes").open("a") as file:
        file.write("// A comment.\n")
    (tmp_path / "first/.snakemake_timestamp").touch()
    assert first == digest_of(tmp_path / "first") == digest("same", 1 + 1e-14, processes=2)
    assert len({first, digest("gain", 1.01), digest("step", longest_step=0.04)}) == 3


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({}, "a.sea_state: is missing"),
        ({"height": 3}, "a.period: is missing"),
        (REGULAR | {"sea_state": "sea"}, "a.height: cannot stand beside"),
        ({"height": 9, "period": 5}, "a.height: such a wave breaks"),
        (REGULAR | {"size": "small"}, "a.size: 'small' is unknown"),
        (REGULAR | {"cell_length": 10}, "a.cell_length: cannot carry"),
        (REGULAR | {"gauge_distance": 30}, "a.gauge_distance: is under half"),
        (REGULAR | {"duration": 20}, "a.duration: holds too few"),
        (REGULAR | {"depth": 4}, "a.depth: a depth of 4 m"),
        (REGULAR | {"heights": [10]}, "a.heights: means nothing without wind_speed"),
        (REGULAR | {"calibration": "a"}, "a.calibration: leads back"),
        (REGULAR | {"calibration": "calm"}, "a.calibration: 'calm' has another sea_state"),
        (REGULAR | {"calibration": "calm", "gain": 1.1}, "a.gain: cannot stand beside"),
        ({"sea_state": "deep"}, "a.sea_state: a depth of inf m"),
        ({"sea_state": "sea", "wind_speed": 10}, "a.heights: is missing"),
        (WIND | {"sea_state": "sea", "heights": [2]}, "a.heights: 2 m is within reach"),
        (WIND | {"gain": 1.1}, "a.gain: means nothing without waves"),
        (WIND | {"wind_speed": 0}, "a.wind_speed: 0.0 is out of range"),
        (WIND, "c.flumes: 'a' needs a sea_state"),
    ],
)
def test_a_mistake_stops_the_run_before_any_job(entry, message):
    sea = {"spectrum": "jonswap", "hs": 3, "tp": 8, "depth": 50}
    config = {
        "sea_states": {"sea": sea, "deep": sea | {"depth": np.inf}},
        "flumes": {"a": entry, "calm": {"sea_state": "sea"}},
        "coherences": {"c": {"flumes": ["a"]}},
    }
    with pytest.raises(SettingError, match=message):
        plan_work(config)


def test_a_loss_of_the_waves_does_not_mark_the_wind():
    run = experiment(**REGULAR, wind_speed=10, heights=[5, 9])
    series = made_up(run, 0.5, wind=lambda t, z: 1.28 * z - np.cos(0.8 * t))
    of_waves, of_wind = (warnings_of(series[[name]]) for name in ("wave_height", "wind_speed"))
    assert "waves' height" in " ".join(of_waves)
    assert of_wind
    assert not set(of_waves) & set(of_wind)
