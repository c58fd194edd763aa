"""`crestline init` settles what the files tell, and asks for or marks the rest."""

import sys

import numpy as np
import pandas as pd
import pytest

from crestline._workflow.work import plan_work
from crestline.cli import main
from crestline.config.file import read_config_file
from seas import clock, sea, write_csv


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def table(heading, years=3.0, name="site.csv", start="2001"):
    time = pd.date_range(start, periods=round(years * 730.5), freq="12h")
    hs = np.random.default_rng(0).weibull(1.5, time.size) + 0.3
    pd.DataFrame({"time": time, heading: hs, "Tz": 4 * hs**0.5}).to_csv(name, index=False)


def written():
    config = plan_work(read_config_file("config.yaml")).config
    return config.report, *config.campaigns.values()


def answering(monkeypatch, *answers):
    left = iter(answers)
    for stream in (sys.stdin, sys.stdout):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    monkeypatch.setattr("builtins.input", lambda question: next(left))


@pytest.mark.parametrize(
    "name", ["buoy.csv", "901.txt", "no.csv", "a: #b [1]'\"{x}.csv", "浪🌊.csv"]
)
def test_any_file_name_gives_a_valid_config(folder, name):
    write_csv(folder / name, clock(100), sea(100))
    assert main(["init", name]) == 0
    assert list(plan_work(read_config_file("config.yaml")).files.values()) == [[name]]
    assert written()[0].title == f"Wave analysis: {name[:-4]}"


def test_without_files_it_names_a_load_and_it_never_overwrites(folder, capsys):
    assert main(["init"]) == 0
    assert list(plan_work(read_config_file("config.yaml")).config.loads) == ["brace"]
    (folder / "config.yaml").write_text("mine")
    assert main(["init"]) == 1
    assert (folder / "config.yaml").read_text() == "mine"
    assert "--output" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("heading", "years", "definition", "periods"),
    [
        ("Hm0 (m)", 5, "hm0", (1, 10, 50, 100)),
        ("H1/3", 3, "h13", (1, 10, 50)),
        ("VHM0", 0.5, "hm0", ()),
    ],
)
def test_a_heading_settles_hs_and_years_get_return_periods(heading, years, definition, periods):
    table(heading, years)
    assert main(["init", "site.csv", "--title", title := 'No: 1 "pier" #2\n港']) == 0
    report, campaign = written()
    assert (campaign.reading.hs_definition, campaign.return_periods) == (definition, periods)
    assert report.title == title


def test_two_short_deployments_years_apart_get_no_return_periods():
    table("Hm0", 0.2, "a.csv"), table("Hm0", 0.2, "b.csv", "2015")
    assert main(["init", "*.csv"]) == 0
    assert written()[1].return_periods == ()


@pytest.mark.parametrize("headings", [["Hs"], ["Hm0", "H1/3"]])
def test_an_unclear_hs_is_marked_and_never_guessed(folder, capsys, headings):
    for i, heading in enumerate(headings):
        table(heading, name=f"{i}.csv", start=f"20{i}1")
    assert main(["init", "*.csv"]) == 0
    assert written()[1].reading.hs_definition is None
    assert "# TO DO: Set `hs_definition`" in (folder / "config.yaml").read_text()
    assert "cannot run yet" in capsys.readouterr().out


def test_set_gives_what_the_files_cannot(folder):
    table("Hs")
    assert main(["init", "site.csv", "--set", "hs_definition=h13", "--set", "depth=21.5"]) == 0
    assert (written()[1].reading.hs_definition, written()[1].depth) == ("h13", 21.5)
    assert "TO DO" not in (folder / "config.yaml").read_text()


def test_a_terminal_is_asked_until_the_answer_is_valid(monkeypatch):
    table("Hs")
    answering(monkeypatch, "maybe", "h13", "-3", "40", "", "Pier 4")
    assert main(["init", "site.csv"]) == 0
    report, campaign = written()
    assert (campaign.reading.hs_definition, campaign.depth, report.title) == ("h13", 40, "Pier 4")


def test_a_terminal_is_asked_for_the_key_that_a_reader_misses(folder, monkeypatch):
    np.savetxt("gauge.txt", sea(2000))
    answering(monkeypatch, "sample_rate_hz=2", "", "")
    assert main(["init", "gauge.txt"]) == 0
    assert written()[1].reading.sample_rate_hz == 2
