"""Directional results as their first release stored them. The archive is never written again.

direction_1.zip is of two simulated spectra from 28° and 341°, with a declination of 5°.
"""

import zipfile
from pathlib import Path

import pytest

from crestline import CrestlineError, open_result, plot
from crestline.records import Directional, directional_spectra


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored")
    with zipfile.ZipFile(Path(__file__).with_name("direction_1.zip")) as archive:
        archive.extractall(folder)
    return {path.stem: open_result(path) for path in folder.iterdir()}


def test_stored_moments_give_the_stored_spectra(stored):
    assert stored["records"].direction.values == pytest.approx([33, 346])
    assert stored["systems"].direction[0].values == pytest.approx([33, 346], abs=0.5)
    now = directional_spectra(stored["spectra"], Directional(directions=12))
    assert now.efth.values == pytest.approx(stored["directional"].efth.values, abs=1e-6)


@pytest.mark.parametrize("name", ["spectra", "directional"])
def test_a_polar_spectrum_is_drawn_where_its_waves_come_from(stored, name):
    axes = plot.polar_spectrum(stored[name].isel(time=0)).axes[0]
    axes.figure.draw_without_rendering()
    (mesh,) = axes.collections
    row, column = divmod(mesh.get_array().argmax(), mesh.get_array().shape[1])
    right, up = axes.transData.transform(
        mesh.get_coordinates()[row, column]
    ) - axes.transData.transform((0, 0))
    assert 0 < right < up  # North-northeast.
    with pytest.raises(CrestlineError, match="one record"):
        plot.polar_spectrum(stored[name])


def test_the_other_figures_are_drawn(stored):
    assert "true north" in plot.direction_history(stored["records"]).caption
    assert plot.beside_vendor(stored["vendor"]).axes[0].get_title() == "Hm0 (m)"
