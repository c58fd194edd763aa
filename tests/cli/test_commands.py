import subprocess
import sys

import pytest

from crestline.cli import main
from seas import clock, sea, write_csv


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_inspect_shows_the_findings_the_assumptions_and_the_records(folder, capsys):
    x = sea(7200)
    x[4000:4010] = float("nan")
    write_csv(folder / "a.csv", clock(7200), x)
    assert main(["inspect", "a.csv", "--set", "sign=-1", "--set", "time_zone=+10:00"]) == 0
    shown = capsys.readouterr().out
    for fact in (
        "text",
        "2 Hz",
        "2021-01-01T00:59:59Z",
        "10 samples missing",
        "1 usable of 2",
        "positive down",
        "50% of the span",
        "No flags of the provider's",
    ):
        assert fact in shown
    assert shown.rstrip().endswith("4  gaps")


def test_inspect_shows_each_choice_of_column_the_flags_and_the_data_return(folder, capsys):
    days = [f"2021-04-{day:02}" for day in range(1, 31)] + ["2021-05-01", "2021-05-10"]
    rows = (f"{day}T00:00Z,A1,{2 + i / 50},1.5,9,{1 + 3 * (i == 5)}" for i, day in enumerate(days))
    (folder / "a.csv").write_text("\n".join(["time,station,Hm0,H1/3,period,qc", *rows, ""]))
    keys = ["--set", "hs_definition=hm0", "--set", "statistics_columns={tp: period}"]
    assert main(["inspect", "a.csv", *keys]) == 0
    shown = " ".join(capsys.readouterr().out.split())
    for fact in (
        "span 2021-04-01T00:00:00Z to 2021-05-10T00:00:00Z",
        "return 77.5% of the span",  # 31 of 40 days
        "lowest month is 2021-05, with 20%",
        "column hs is from 'Hm0', whose name says hm0",
        "column tp is from 'period', as `statistics_columns.tp` says",
        "station The station is 'A1'",
        "unused Not used: 'H1/3'",
        "flags The flags in column 'qc' are obeyed: 1 good; 4 failed",
    ):
        assert fact in shown


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["nothing.csv"], "matches no file"), (["a.csv", "--set", "unti=cm"], "Did you mean 'unit'")],
)
def test_inspect_names_a_mistake(folder, capsys, arguments, cause):
    assert main(["inspect", *arguments]) == 1
    assert cause in capsys.readouterr().err


def test_inspect_ends_quietly_when_its_output_is_no_longer_read(folder):
    write_csv(folder / "buoy.csv", clock(1800), sea(1800))
    words = [sys.executable, "-m", "crestline", "inspect", "buoy.csv"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
