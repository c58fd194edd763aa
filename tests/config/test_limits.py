"""Each row of docs/limits.md is the code's own limit: one more is refused, in little memory."""

import gzip
import math
import re
import tracemalloc
import zipfile
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pytest

from archives import records_of
from crestline._workflow.work import plan_work
from crestline.cli import main
from crestline.climate import Climate, wave_climate
from crestline.config.build import build
from crestline.config.file import read_config_file
from crestline.config.flume import Flume
from crestline.current import describe_waves
from crestline.errors import CrestlineError
from crestline.flume.mesh import Mesh
from crestline.linear import Jonswap, SeaState, SeaStateSet
from crestline.linear.set_description import describe_set
from crestline.loads import Member, Storm, TimeSeries, morison_statistics, simulate_loads
from crestline.loads.frame.governing import governing_sea
from crestline.loads.frame.series import simulate_frame_loads
from crestline.loads.statistics.history import history_from
from crestline.records import ReadOptions
from crestline.records.readers import open_source
from crestline.records.sources import archives
from crestline.records.sources import file as _file
from crestline.records.sources.sheets import sheet_text
from crestline.second_order import kinematics
from crestline.tables.findings import Findings
from frames import ROD, frame_of, standing
from harness import ROOT

ROWS = re.findall(r"^\| (.+?) \| ([\d,]+) \|", (ROOT / "docs/limits.md").read_text(), re.MULTILINE)
LIMITS = {what: int(most.replace(",", "")) for what, most in ROWS}
SEA = {"spectrum": "jonswap", "hs": 4, "tp": 9, "depth": 30}
CANTILEVER = {
    "length": 50,
    "bending_stiffness": 1e11,
    "mass_per_length": 2000,
    "damping_ratio": 0.02,
}
TOWER = {"diameter": 5}
# Its band is 0.25 Hz wide, so a series has one frequency for every 4 s.
NARROW = SeaState(spectrum=Jonswap(hs=4, tp=9), depth=30, band_rad_s=(0.3, 0.3 + math.pi / 2))


def spaced(low, high, count):
    return np.linspace(low, high, count).tolist()


def levels(count):
    return spaced(-30, 0, count)


def share(total, parts):
    return -(-total // parts)


def file(text):
    Path("file").write_text(text)
    return "file"


def sparse(size):
    with Path("file").open("wb") as stream:
        stream.truncate(size)
    return "file"


def sea(**keys):
    plan_work({"sea_states": {"a": SEA | keys}})


def design(**keys):
    pile = {"monopile": {"diameter": 2, "bottom": -30}}
    site = {"simulate": {"records": 10}, "depth": 30}
    entry = {"campaign": "site", "structure": "pile"} | keys
    plan_work({"campaigns": {"site": site}, "structures": {"pile": pile}, "designs": {"a": entry}})


def entry(section, **usual):
    return lambda **keys: plan_work({"sea_states": {"sea": SEA}, section: {"a": usual | keys}})


campaign = entry("campaigns", simulate={})
load = entry("loads", sea_state="sea", diameter=1, z=[-5])
wave = entry("wave_currents", height=2, period=8, depth=30)
wind = entry("wind_waves", sea_state="sea", wind_speed=10, heights=[20], time_step=0.25)
flume = entry("flumes", wind_speed=10, heights=[20])


def aliases(count):
    """A config of so many values, of which few are written."""
    rows, rest = divmod(count, 1000)
    return f"a: &a {[0] * 1000}\nb: [{'*a,' * (rows - 1)}{'0,' * rest}]"


def series(seconds, count):
    time_series = TimeSeries(duration=seconds, time_step=4)
    simulate_loads(NARROW, Member(diameter=1), levels(count), time_series=time_series)


def history(count):
    def of(size):
        return SeaStateSet(spectra=[NARROW.spectrum] * size, labels=["a"] * size, depth=30)

    member, states = Member(diameter=1), of(share(count, 500))
    history_from(describe_set(of(1)), member, levels(500), None, Storm(), None, states)


def members(count):
    leg = {"start": [0, 0, -30], "end": [0, 0, 9], "diameter": 1}
    points = [{"at": [0, 0, 0], "area": 1}] * count
    plan_work({"structures": {"s": {"members": leg, "attachments": points}}})


def on_a_pile(**keys):
    pile = {"s": {"monopile": {"diameter": 1, "bottom": -30}}}
    own = {"height": 2, "period": 8, "depth": 30, "structure": "s"} | keys
    plan_work({"structures": pile, "wave_currents": {"a": own}})


def set_on_a_frame(count):
    seas = SeaStateSet(spectra=[NARROW.spectrum] * 60, labels=["a"] * 60, depth=30)
    stood = standing(frame_of(ROD), direction=tuple(spaced(0, 359, share(count, 60))))
    governing_sea(describe_set(seas), stood, Storm(), linear=True)


def frame_series(width, seconds):
    stood = standing(frame_of([((0, 0, -30), (width, 0, 9), 1)]))
    length = TimeSeries(duration=seconds, time_step=4)
    simulate_frame_loads(stood, NARROW, 270, Storm(), length, linear=False)


def flume_of(cells):
    """Cells come in whole columns: as many as fit an even count, and one more for an odd."""
    keys = {"cell_length": 0.02, "cell_height": 0.02}
    usual = Mesh(
        build(
            Flume, {"wind_speed": 10, "heights": [20]} | keys | {"gauge_distance": 10}
        ).experiment(None)
    )
    flume(**keys, gauge_distance=10 + 0.02 * ((cells - usual.cells) // usual.z.size + cells % 2))


def table_of(path):
    keys = {"spectrum": "table", "file": path, "frequency_unit": "hz", "depth": 30}
    plan_work({"sea_states": {"a": keys}})


def long_log(size):
    """Rows with no times, which only the general reader takes."""
    with Path(file("0.5\n-0.5\n" * 40_000)).open("ab") as stream:
        stream.truncate(size)
    open_source("file", ReadOptions(sample_rate_hz=2))


def gappy_sheet(count):
    """Two columns that stand far apart, with at least so many empty cells between them."""
    cells = {row: {1: "1", 10_002: "1"} for row in range(1, 1 + share(count, 10_000))}
    sheet_text(cells, Findings("file"))


def scatter_of(cells):
    """One class of period, and so many of height."""
    records = records_of([0, 1], hs=np.array([0.5, (cells - 0.5) / 1000]), tp=np.full(2, 9.0))
    wave_climate(records, settings=Climate(sectors=2, hs_step=0.001, period_step=10))


WITH_SIZE = {
    "Limits of Hs": lambda n: campaign(climate={"windows": {"hs": spaced(1, 3, n)}}),
    "Return periods under": lambda n: campaign(contours={"return_periods": spaced(1, 9, n)}),
    "`sectors`": lambda n: campaign(climate={"sectors": n}),
    "Cells in a scatter": scatter_of,
    "Members of a structure": members,
    "Values of `direction`": lambda n: on_a_pile(direction=spaced(0, 359, n)),
    "Regular waves on a": lambda n: on_a_pile(
        height=spaced(1, 2, 50), direction=spaced(0, 359, share(n, 50))
    ),
    "Sea states of a set on a": set_on_a_frame,
    "Verticals on which": lambda n: frame_series(2 * n, 100),
    "Values on them": lambda n: frame_series(300, n / 500),
    "Bytes in a config": lambda n: read_config_file(sparse(n)),
    "Values in a config": lambda n: read_config_file(file(aliases(n))),
    "Depth of nesting": lambda n: read_config_file(file("{a: " * n + "1" + "}" * n)),
    "Entries in one": lambda n: plan_work({"sea_states": {f"s{i}": SEA for i in range(n)}}),
    "Bytes in a table": lambda n: table_of(sparse(n)),
    "Bytes in a campaign's": long_log,
    "Empty cells": gappy_sheet,
    "Lines in such": lambda n: table_of(file("0 0\n" * n)),
    "Characters in a line": lambda n: table_of(file("#" * n + "\n0.1 0\n0.2 1\n0.3 0\n")),
    "Combinations": lambda n: sea(hs=spaced(1, 4, 1000), tp=spaced(8, 9, share(n, 1000))),
    "Sea states from": lambda n: sea(
        file=file("hs\n" + "4\n" * 1000), hs=None, tp=spaced(8, 9, share(n, 1000))
    ),
    "`quantiles`": lambda n: sea(quantiles=spaced(0.1, 0.9, n)),
    "`return_periods`": lambda n: campaign(return_periods=spaced(1, 100, n)),
    "Bootstrap": lambda n: campaign(return_periods=[10], storms={"draws": n}),
    "`directions` of": lambda n: campaign(directional={"directions": n}),
    "Minutes in": lambda n: campaign(record_minutes=n),
    "Simulated records": lambda n: campaign(simulate={"records": n}, record_minutes=1),
    "Samples in a simulated record": lambda n: campaign(
        simulate={"records": 1, "sample_rate_hz": n / 60_000}, record_minutes=1000
    ),
    "Samples in a simulated campaign": lambda n: campaign(
        simulate={"records": share(n, 100_000), "sample_rate_hz": 100_000 / 600}, record_minutes=10
    ),
    "Frequency `components`": lambda n: load(scheme={"method": "midpoint", "components": n}),
    "Levels `z` of a load": lambda n: load(z=levels(n)),
    "`sample_blocks` ×": lambda n: load(z=levels(100), sample_blocks=share(n, 100)),
    "`sample_blocks`": lambda n: load(sample_blocks=n),
    "Sea states of a set": history,
    "Wave `systems`": lambda n: plan_work(
        {
            "sea_states": {
                "s": {"depth": 30, "systems": [{"spectrum": "chinese_port_code", "hs": 1}] * n}
            }
        }
    ),
    "Layers": lambda n: load(
        pile={"marine_growth": [{"thickness": 0.1, "top": -i, "bottom": -i - 1} for i in range(n)]}
    ),
    "A design's `return": lambda n: design(return_periods=spaced(1, 100, n)),
    "Its water levels": lambda n: design(water_level=spaced(0, 2, n)),
    "Its `areas`": lambda n: design(wind={"wind_speed": 30, "areas": [{"area": 1, "z": 20}] * n}),
    "Its fatigue's `exponents`": lambda n: design(fatigue={"exponents": spaced(3, 6, n)}),
    "Its fatigue's levels": lambda n: design(fatigue={"wall_thickness": 0.05, "z": levels(n)}),
    "`nodes`": lambda n: load(response={"cantilever": CANTILEVER | {"nodes": n}}),
    "Samples in a load's": lambda n: load(time_series={"duration": n / 4}),
    "Values in it": lambda n: load(z=levels(3), time_series={"duration": share(n, 10) / 4}),
    "Frequencies in it ×": lambda n: series(4 * share(n, 500), 500),
    "Frequencies in it": lambda n: series(4 * n, 1),
    "Cases in a sweep": lambda n: wave(
        height=spaced(1, 2, 100), period=spaced(8, 9, share(n, 100))
    ),
    "Levels `z` of a wave": lambda n: wave(z=levels(n)),
    "Cases × levels": lambda n: wave(z=levels(500), period=spaced(8, 9, share(n, 500))),
    "Rows in a table": lambda n: wave(
        current={"profile": "table", "z": levels(n), "speed": [1] * n}
    ),
    "Wind points": lambda n: wind(heights=spaced(20, 200, n)),
    "Samples in a series of wind": lambda n: wind(duration=n / 4),
    "Wind speeds": lambda n: wind(heights=spaced(20, 200, 100), duration=share(n, 100) / 4),
    "`realisations`": lambda n: wind(
        realisations=n, pile={"diameter": 5}, tower=TOWER, heights=[20, 50]
    ),
    "Cells in a flume": flume_of,
    "Seconds in a flume": lambda n: flume(duration=n),
    "Probes of the wind": lambda n: flume(heights=spaced(5, 20, n)),
    "MPI": lambda n: flume(processes=n),
}
# At the limit itself, these would do the work, or lack the content that they stand in for.
ONLY_PAST = (
    "Members of",
    "Sea states of a set on",
    "Verticals",
    "Values on them",
    "Bytes",
    "Empty",
    "Lines",
    "Entries",
    "Combinations",
    "Sea states",
    "Frequencies",
)


@pytest.mark.parametrize("what", LIMITS)
@pytest.mark.slow
def test_the_limit_is_allowed_and_one_more_is_refused_in_little_memory(what, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    attempt = next(make for start, make in WITH_SIZE.items() if what.startswith(start))
    most = LIMITS[what]
    if not what.startswith(ONLY_PAST):
        attempt(most)
    tracemalloc.start()
    try:
        with pytest.raises(CrestlineError) as refusal:
            attempt(most + 1)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 50e6
    spellings = "|".join(re.escape(format(most, style)) for style in (",", "d", "g"))
    assert re.search(rf" ({spellings})(?![\d,]*\d)", str(refusal.value))


def test_every_limit_that_is_tried_here_is_in_the_table():
    assert len(LIMITS) == len(WITH_SIZE)


@pytest.mark.parametrize(
    "call",
    [
        lambda: kinematics(NARROW, levels(501)),
        lambda: describe_waves(height=2, period=8, depth=30, z=levels(501)),
        lambda: morison_statistics(
            NARROW, Member(diameter=1), levels(100), storm=Storm(sample_blocks=2**20)
        ),
        lambda: simulate_loads(
            NARROW, Member(diameter=1), levels(100), time_series=TimeSeries(time_step=0.01)
        ),
    ],
)
def test_the_library_has_the_configs_limits(call):
    with pytest.raises(CrestlineError, match="over the limit"):
        call()


@pytest.mark.parametrize(
    "text", ["a: &a [*a]", "a: " + "[" * 5000 + "]" * 5000], ids=["self", "deep"]
)
def test_a_config_without_a_bottom_is_refused(tmp_path, text):
    (tmp_path / "config.yaml").write_text(text)
    with pytest.raises(CrestlineError, match="nested"):
        read_config_file(tmp_path / "config.yaml")


def test_a_file_of_records_with_an_endless_first_line_is_refused(tmp_path, capsys):
    (path := tmp_path / "row.csv").write_text("1.5," * 100_000)
    assert main(["inspect", str(path), "--set", "sample_rate_hz=2"]) == 1
    assert str(path) in capsys.readouterr().err


@pytest.mark.parametrize("packing", ["gz", "zip"])
def test_a_packed_file_is_judged_by_its_unpacked_size(tmp_path, monkeypatch, packing):
    text = "".join(f"{i / 2},{math.sin(i / 3):.4f}\n" for i in range(2000)).encode()
    (tmp_path / "a.gz").write_bytes(gzip.compress(text))
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", text)
    for most, outcome in (
        (len(text), nullcontext()),
        (len(text) - 1, pytest.raises(CrestlineError, match="over the limit")),
    ):
        for module in (_file, archives):
            monkeypatch.setattr(module, "MOST_BYTES_HELD", most)
        with outcome:
            assert open_source(tmp_path / f"a.{packing}").format == "text"
