"""Moments of real buoys' records, against an independent analysis of the same samples."""

import math
from functools import partial

import numpy as np
import pytest

from crestline import CrestlineError
from crestline.core.stream import collected
from crestline.records import Cutting, ReadOptions, Spectral, Surface, analyse
from crestline.records.analysis.spectra import estimate_spectra
from crestline.records.campaign import cut_shard
from crestline.records.directional.spectra import require_directions
from crestline.records.planning.index import index_files
from crestline.records.planning.plan import BURST, WHOLE, WINDOW
from crestline.records.readers import open_source

FIRST_RAW = "datawell-raw/buoy}2005-07-01T00h00Z.raw"
CDIP = "cdip/067.20201225_1200.20201225_1600.nc"
CARD = "spotter-clallam/0026_FLT.CSV"


def stretch(path, first, last, rate, **keys):
    """The spectra of these samples, from segments of 256."""
    options = ReadOptions(**keys)
    index = index_files([str(path)], options, Cutting())
    time = np.concatenate([p.time for p in open_source(path, options).chunks(-math.inf, math.inf)])
    kind = WHOLE if index.used[0].whole else BURST
    window = np.array([(time[first], time[first] - 1e-4, time[last] + 1e-4, 0, kind)], WINDOW)
    samples = collected(partial(cut_shard, index, window, options, Cutting()))
    return estimate_spectra(samples, Surface(), Spectral(segment_seconds=256 / rate)).isel(time=0)


@pytest.mark.parametrize(
    ("file", "span", "keys", "moments", "angles"),
    [
        (
            FIRST_RAW,
            (0, 2302, 1.28),
            {},
            [0.279, -0.621, -0.435, -0.118],
            [294.2, 45.8, 277.8, 24.7],
        ),
        (
            CDIP,
            (2475, 4522, 1.28),
            {"declination": 11.93},
            [-0.188, -0.546, -0.217, 0.023],
            [251.1, 52.7, 230.8, 40.6],
        ),
        (
            CARD,
            (4636, 8859, 2.5),
            {"spotter_phase_correction": False},
            [0.329, -0.765, -0.510, -0.454],
            [293.3, 33.1, 289.4, 22.5],
        ),
    ],
)
def test_moments_are_those_of_an_independent_analysis(
    field_data, file, span, keys, moments, angles
):
    ours = stretch(field_data / file, *span, **keys)
    bulk = [float((ours[n] * ours.efth).sum() / ours.efth.sum()) for n in ("a1", "b1", "a2", "b2")]
    assert bulk == pytest.approx(moments, abs=0.002)
    names = ("mean_direction", "directional_spread", "direction", "peak_spread")
    assert [float(ours[name]) for name in names] == pytest.approx(angles, abs=0.2)


@pytest.mark.parametrize(
    ("files", "north"),
    [
        ("datawell-raw/*.raw", "magnetic"),
        (CARD, "true"),
        ("spotter-ireland/*.csv", "true"),
        (CDIP, "magnetic"),
    ],
)
def test_sound_records_keep_their_directions(field_data, files, north):
    records = analyse(field_data / files)
    sound = records.isel(time=records.qc_flag.values <= 3)
    assert records.north == north
    assert (sound.direction_flag <= 3).all()
    assert 0.85 < sound.check_ratio.median() < 1.3


@pytest.mark.parametrize(
    ("file", "reason"),
    [("nortek-awac/test_data.wad", "has no heading"), ("wafo/sea.dat", "horizontal_columns")],
)
def test_a_source_with_no_heading_is_refused_for_direction_with_the_reason(
    field_data, file, reason
):
    with pytest.raises(CrestlineError, match=reason):
        require_directions(analyse(field_data / file), "directional")
