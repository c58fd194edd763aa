"""The manual's pages, their blocks of code, and the files that its examples speak of."""

import gzip
import io
import re
import shutil
import zipfile
from contextlib import chdir, redirect_stdout

import numpy as np
import pandas as pd

from archives import weather
from crestline.core.netcdf import write_result
from crestline.linear import Jonswap, SeaState, describe_sea_state
from harness import BIN, ROOT, command
from seas import clock, sea, write_csv

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
TUTORIALS = ROOT / "docs/tutorials"


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text())


def write_example_files(folder):
    """All of them are simulated."""
    for name in ("data", "archive", "results/sea_states/storm"):
        (folder / name).mkdir(parents=True)
    write_csv(folder / "data/buoy.csv", clock(7200), sea(7200))
    hs = weather(3 * 2922, hours=3)
    time = pd.date_range("2001", periods=hs.size, freq="3h", name="time")
    table = pd.DataFrame({"Hm0 (m)": hs, "Tp (s)": 2 + 5 * hs**0.5}, time)
    table.round(2).to_csv(folder / "archive/site.csv")
    storm = describe_sea_state(SeaState(spectrum=Jonswap(hs=8, tp=12), depth=70))
    write_result(storm, folder / "results/sea_states/storm/spectrum.nc")
    with zipfile.ZipFile(ROOT / "tests/release/direction_1.zip") as stored:
        stored.extract("spectra.nc", folder / "results/campaigns/buoy")
    np.savetxt(folder / "flume.dat", np.c_[np.arange(4000) / 2, 100 * sea(4000)])
    (folder / "contour.csv").write_text("hs,tp\n8,12\n7,10\n")
    for name in ("run1.csv", "run2.csv", "46042w1996.txt.gz"):
        (folder / name).write_bytes(gzip.compress(b"only named, and never read"))
    shutil.copytree(ROOT / "examples", folder / "examples")
    return folder


def follow(tutorial, folder):
    """Do in `folder` what a tutorial says, and find each output that it quotes."""
    printed, names, quoted = "", {}, 0
    text = (TUTORIALS / tutorial).read_text()
    for language, block in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", text):
        if language in ("yaml", "none"):
            (folder / block.splitlines()[0].removeprefix("# ")).write_text(block)
        elif language == "sh":
            # tests/workflow/test_installs.py installs it.
            lines = [line for line in block.splitlines() if not line.startswith("pip install")]
            path = {"PATH": f"{BIN}:/usr/bin:/bin"}
            printed = "".join(command("sh", "-c", line, cwd=folder, env=path) for line in lines)
        elif language == "python":
            with chdir(folder), redirect_stdout(io.StringIO()) as output:
                exec(block, names)
            printed = output.getvalue()
        else:
            for line in set(block.splitlines()) - {"..."}:
                assert " ".join(line.split()) in " ".join(printed.split()), printed
                quoted += 1
    assert quoted
