"""What makes the report fit to send on: its cover, paths, times, workbook and numbers."""

import ast
import json
import re

import openpyxl
import pytest
import xarray as xr

from crestline.config.build import build
from crestline.config.config import Report
from crestline.config.file import parse_config
from crestline.core.cells import number, with_error, with_interval
from crestline.core.messages import add_note, add_warning
from crestline.errors import SettingError
from crestline.report._advice import ADVICE
from crestline.report.answers import Basis, quantity
from crestline.report.section import Section
from crestline.report.sections._load_basis import crest_level, of_response
from harness import ROOT
from reports import page_of, saved, words

TEXT = '=HYPERLINK("x")</style><script>alert(1)</script>'


def test_users_text_is_text_in_the_page_and_in_the_workbook(tmp_path):
    section = Section("Load", "leg")
    section.table("Levels.", [TEXT, "Force"], [[TEXT, number(1234.5678)]], name="levels")
    cover = dict.fromkeys(["title", "client", "project", "revision", "author"], TEXT)
    page = page_of(tmp_path, saved(tmp_path, section), config={"report": cover})
    assert "<script" not in page
    assert page.count("</style>") == 1
    book = openpyxl.load_workbook(tmp_path / "report/tables.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert [cell.data_type for cell in cells if cell.value == TEXT] == ["s"] * 7
    assert not any(cell.data_type == "f" for cell in cells)
    assert list(book["leg levels"].values) == [(TEXT, "Force"), (TEXT, 1234.5678)]


def test_long_and_like_names_each_get_a_sheet(tmp_path):
    folders = []
    for end in "ab":
        section = Section("Load", "x" * 40 + end)
        section.table("", ["n"], [[end]], name="levels")
        folders.append(saved(tmp_path, section))
    page_of(tmp_path, *folders)
    sheets = [s for s in openpyxl.load_workbook(tmp_path / "report/tables.xlsx") if "xx" in s.title]
    assert [(len(sheet.title), sheet["A2"].value) for sheet in sheets] == [(31, "a"), (31, "b")]


@pytest.mark.parametrize("typed", ["1.10", "01", "2026-03-01", "No"])
def test_a_revision_stays_as_it_was_typed(typed):
    keys = parse_config(f"report: {{revision: {typed}}}", "config.yaml")["report"]
    assert build(Report, keys).revision == typed


def test_an_unknown_zone_is_refused_by_its_key():
    with pytest.raises(SettingError, match="time_zone: 'Asia/Peking' is no known zone"):
        Report(time_zone="Asia/Peking")


def test_paths_are_from_the_project_and_times_are_in_its_zone(tmp_path, monkeypatch):
    (project := tmp_path / "pier").mkdir()
    monkeypatch.chdir(project)
    file, result = f"{tmp_path}/archive/a b.csv", xr.Dataset()
    add_warning(result, "drift", f"{file} drifts at 2021-07-01T20:00:00Z, by 3 m/s.")
    add_note(result, "test", f"Read {project}/data/2021-07-01T20:00:00Z.csv.")
    section = Section("Campaign", "buoy", result)
    folder = saved(project, section, "campaigns", {file: "0" * 64}, time_zone="Europe/London")
    config = {"campaigns": {"buoy": {"files": [file]}}, "report": {"time_zone": "Europe/London"}}
    text = words(page_of(project, folder, config=config))
    assert "../archive/a b.csv drifts at 2021-07-01T21:00:00+01:00, by 3 m/s." in text
    assert "Read data/2021-07-01T20:00:00Z.csv." in text
    for path in (project / "report.html", *project.glob("report/*.[cjy]*")):
        assert str(tmp_path) not in path.read_text()


def test_an_answer_has_its_basis_and_its_numbers_with_units(tmp_path):
    section, basis = Section("Load", "leg"), Basis(theory="linear waves", duration="3 h")
    numbers = [quantity("shear", 7012.5, "N", standard_error=float("nan"), z=-5)]
    section.answer("Model", "not fitted", leads=False)
    section.answer("Shear", "7.01 kN", numbers=numbers, basis=basis)
    page = page_of(tmp_path, saved(tmp_path, section))
    opening = words(page[: page.index('class="entry"')])
    assert "Shear 7.01 kN Basis: linear waves; 3 h." in opening
    assert "not fitted" not in opening
    first, second = json.loads((tmp_path / "report/answers.json").read_text())["answers"]
    assert first["numbers"] == [{"quantity": "shear", "value": 7012.5, "unit": "N", "z": -5}]
    assert (first["headline"], second["headline"]) == (True, False)


def test_a_design_value_says_which_return_value_it_rests_on():
    add_note(wave := xr.Dataset(), "from_return_value", "The height is the 100-year value.")
    section = Section("Wave", "design", wave)
    section.answer("Crest", "9 m", basis=Basis(theory="linear waves"))
    basis = section.content["parts"][0]["facts"][0]["basis"]
    assert basis["origin"] == "the height is the 100-year value"


def test_a_value_has_no_more_digits_than_its_uncertainty_supports():
    wide = xr.Dataset({"hs": 8.437, "hs_low": 7.612, "hs_high": 10.288})
    assert with_interval(wide, "hs", ".2f") == "8.4 (7.6 to 10.3)"
    assert with_error(1048.3, 62) == "1,050 ± 60"


def test_every_warning_in_the_source_has_a_rank():
    codes = set()
    for path in ROOT.glob("src/crestline/**/*.py"):
        for call in (n for n in ast.walk(ast.parse(path.read_text())) if isinstance(n, ast.Call)):
            if re.search(r"(^add_warning|found\.warn)$", name := ast.unparse(call.func)):
                code = call.args[name == "add_warning"]
                codes |= {code.value} if isinstance(code, ast.Constant) else set()
    assert len(codes) > 50
    assert codes - set(ADVICE) == set()


@pytest.mark.parametrize("ship", [False, True])
def test_a_responses_basis_has_the_raised_water_level(ship):
    result = xr.Dataset({"current_speed": 0.0, "storm_hours": 3.0})
    basis = of_response(result, 30, {"tide": 2, "surge": 1, "diffraction": True}, ship=ship)
    assert basis.water_level == "33 m of water, including +3 m of tide and surge"
    assert ("diffraction" in basis.theory) != ship


def test_a_crests_basis_has_its_depth_or_says_that_none_is_given():
    assert "in 30 m of water" in crest_level(30)
    assert "deep water, as no depth is given" in crest_level(None)
    assert "each record measured" in crest_level(30, xr.Dataset({"water_depth": 12.0}))


def test_the_workbook_says_which_quantile_and_which_interval_a_number_is(tmp_path):
    section = Section("Load", "leg")
    numbers = [quantity("hmax", 9, "m", probability=0.9, confidence=0.95)]
    section.answer("Wave", "9 m", numbers=numbers)
    page_of(tmp_path, saved(tmp_path, section))
    header, row = openpyxl.load_workbook(tmp_path / "report/tables.xlsx")["Numbers"].values
    assert numbers[0].items() <= dict(zip(header, row, strict=True)).items()
