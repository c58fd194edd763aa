"""What a run prints, from made-up records of Snakemake's; test_failures.py has real ones."""

import json
import logging
import re
from argparse import Namespace

import pytest
from snakemake_interface_logger_plugins.common import LogEvent

from crestline.cli._answers import show_answers
from crestline.cli._events import Events
from crestline.cli._run import _end
from crestline.cli._terminal import Terminal


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("FORCE_COLOR", "TTY_COMPATIBLE", "TTY_INTERACTIVE"):
        monkeypatch.delenv(name, raising=False)


def record(event=None, msg="", level=logging.INFO, **fields):
    return logging.makeLogRecord({"msg": msg, "levelno": level, "event": event, **fields})


def started():
    events = Events(Terminal(), quiet=False)
    events(record(LogEvent.WORKFLOW_STARTED))
    return events


def job(event, number=1, **fields):
    about = {"rule_name": "compute_pile", "wildcards": {"load": "leg"}, "rule_msg": None}
    return record(event, jobid=number, log=[f"{number}.log"], **about, **fields)


def test_a_failures_cause_is_shown_before_the_run_ends_and_only_once(tmp_path, capsys):
    (tmp_path / "1.log").write_text("Traceback\ncrestline: error: loads.leg.z: too deep\n")
    events = started()
    events(job(LogEvent.JOB_INFO))
    events(record(LogEvent.ERROR, "CalledProcessError in Snakefile", logging.ERROR))
    events(job(LogEvent.JOB_ERROR))
    at_once = capsys.readouterr().err
    assert at_once.endswith("crestline: error: loads.leg.z: too deep\n")
    assert "CalledProcessError" not in at_once
    events(job(LogEvent.JOB_ERROR))
    events(record(LogEvent.ERROR, "At least one job did not complete", logging.ERROR))
    events.finish(1)
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("raised", "said"),
    [
        ("died with <Signals.SIGKILL: 9>.", "compute pile leg was ended by SIGKILL. If memory"),
        ("Missing output files", "compute pile leg failed. Its log is 1.log.\nMissing output"),
    ],
)
def test_a_job_that_could_not_say_why_it_ended_gets_snakemakes_reason(capsys, raised, said):
    events = started()
    events(job(LogEvent.JOB_INFO))
    events(record(LogEvent.ERROR, raised, logging.ERROR))
    events(job(LogEvent.JOB_ERROR))
    assert said in capsys.readouterr().err


def test_a_thousand_failures_and_notices_stay_under_fifty_lines(tmp_path, capsys):
    events = started()
    for i in range(1000):
        (tmp_path / f"{i}.log").write_text(f"\ncrestline: error: cause {i}\n")
        events(record(msg=f"The queue is slow, {i}", level=logging.WARNING))
        events(job(LogEvent.JOB_INFO, i))
        events(job(LogEvent.JOB_ERROR, i))
    lines = capsys.readouterr().err.splitlines()
    assert len(lines) <= 40
    assert "further errors are in the logs" in lines[-1]


def test_a_terminal_gets_a_bar_with_the_stage_and_the_time_left(tmp_path, monkeypatch, capsys):
    for name, value in {"FORCE_COLOR": "1", "TERM": "xterm", "COLUMNS": "120"}.items():
        monkeypatch.setenv(name, value)
    (tmp_path / "1.log").write_text("crestline: so far: 10 of 90 [red]files\n")
    events = started()
    with events.showing():
        events(record(LogEvent.PROGRESS, done=3, total=12))
        events(job(LogEvent.JOB_INFO))
    shown = capsys.readouterr().err
    assert re.search(r"━.*3 of 12 jobs, about 0:00:\d\d left", shown)
    assert "compute pile leg (10 of 90 [red]files)" in shown


def ending(tmp_path, capsys, entries, kinds, **more):
    answer = {"kind": "Load", "warnings": ["W1"], "simulated": False, "headline": True}
    answer |= {"detail": "", "basis": {}} | more
    warning = {"code": "a", "rank": 1, "action": "Look.", "entries": ["loads.leg"]}
    stored = {
        "answers": [
            answer | {"name": f"leg{i}", "answer": name, "text": f"{i} kN"}
            for i in range(entries)
            for name in ("Shear", "Lift", "Drag")
        ],
        "warnings": [
            warning | {"mark": f"W{i}", "text": f"Doubt {i}{letter} in \x1b[2J[b].csv."}
            for i in range(kinds)
            for letter in "ab"
        ],
    }
    (tmp_path / "answers.json").write_text(json.dumps(stored))
    show_answers(tmp_path / "answers.json", Terminal())
    return capsys.readouterr().err


@pytest.mark.parametrize(("entries", "kinds"), [(1, 1), (6, 20), (20, 25)])
def test_every_answer_and_warning_is_said_once_in_fifty_lines(tmp_path, capsys, entries, kinds):
    said = ending(tmp_path, capsys, entries, kinds)
    assert len(said.splitlines()) < 50
    assert said.count("kN [W1]") == 3 * entries
    texts = re.findall(r"Doubt \w+ in \\x1b\[2J\[b\]\.csv", said)
    assert len(texts) == len(set(texts)) == 2 * kinds
    assert said.count("Look.") == kinds


def test_what_finds_no_room_is_said_to_be_in_the_report(tmp_path, capsys):
    said = ending(tmp_path, capsys, 500, 90)
    assert len(said.splitlines()) < 50
    assert "other answers are in the report" in said
    assert "other warnings are in the report" in said


def test_a_design_value_is_said_with_its_kind_of_maximum(tmp_path, capsys):
    said = ending(tmp_path, capsys, 1, 1, detail="expected largest", basis={"duration": "3 h"})
    assert "Shear: 0 kN (expected largest) [W1]" in said


@pytest.mark.parametrize("flag", ["until", "omit_from", "targets"])
def test_a_part_of_the_work_does_not_end_with_an_earlier_runs_answers(tmp_path, capsys, flag):
    (folder := tmp_path / "results/report").mkdir(parents=True)
    ending(folder, capsys, 1, 1)
    folder.with_suffix(".html").touch()
    whole = {"until": None, "omit_from": None, "targets": []}
    _end(tmp_path, Terminal(), Namespace(**whole))
    assert "kN" in capsys.readouterr().err
    _end(tmp_path, Terminal(), Namespace(**whole | {flag: ["compute_pile"]}))
    (line,) = capsys.readouterr().err.splitlines()
    assert "may be out of date" in line
