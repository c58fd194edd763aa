"""The band's coherence and its interval, on synthesised series whose coherence is known."""

import numpy as np
import pytest

from crestline.studies.wei2025.bands import Band, pooled_estimate
from crestline.wind import Synthesis, Wind, estimate_coherence, simulate_wind_waves
from flumes import sea_of


def series(seed, coherence="wei2025"):
    synthesis = Synthesis(duration=500, time_step=0.5, seed=seed, coherence=coherence)
    return simulate_wind_waves(sea_of(6), Wind(wind_speed=12.8), [8.0], synthesis=synthesis)


def test_seeds_are_pooled_as_the_mean_of_their_spectra():
    runs = [series(seed) for seed in range(3)]
    pooled = pooled_estimate(runs)
    single = [estimate_coherence(run, segments=8) for run in runs]
    assert pooled.segments == 24
    for name in ("wind_density", "elevation_density"):
        assert pooled[name].values == pytest.approx(np.mean([x[name] for x in single], axis=0))


@pytest.mark.slow
@pytest.mark.parametrize("coherence", ["wei2025", "none"])
def test_the_interval_covers_the_coherence_that_was_synthesised(coherence):
    estimates = (pooled_estimate([series(seed, coherence)]) for seed in range(60))
    bands = [Band.of(each.isel(height=0).sel(omega=slice(0.7, 1))) for each in estimates]
    true = bands[0].equation_18 if coherence == "wei2025" else 0
    assert np.mean([band.low <= true <= band.high for band in bands]) >= 0.87
    # The plain estimate's square is 0.13 too high.
    assert np.mean([band.value**2 for band in bands]) == pytest.approx(true**2, abs=0.045)
    in_phase, errors = np.array([(band.in_phase, band.error) for band in bands]).T
    assert in_phase.std() == pytest.approx(errors.mean(), rel=0.25)
