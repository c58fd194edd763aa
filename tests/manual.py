"""The manual's pages, their blocks of code, and the files that its examples speak of."""

import gzip
import re
import shutil

import numpy as np
import pandas as pd

from archives import weather
from crestline.core.netcdf import write_result
from crestline.linear import Jonswap, SeaState, describe_sea_state
from harness import ROOT
from seas import clock, sea, write_csv

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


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
    np.savetxt(folder / "flume.dat", np.c_[np.arange(4000) / 2, 100 * sea(4000)])
    (folder / "contour.csv").write_text("hs,tp\n8,12\n7,10\n")
    for name in ("run1.csv", "run2.csv", "46042w1996.txt.gz"):
        (folder / name).write_bytes(gzip.compress(b"only named, and never read"))
    shutil.copytree(ROOT / "examples", folder / "examples")
    return folder
