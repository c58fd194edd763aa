"""Sections and the page, without the workflow: where warnings stand, the files, and the size."""

import json
import re
import shutil

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from PIL import Image

from crestline.core.cells import number, with_error, with_interval
from crestline.core.messages import Message, add_warning, inherit, mark_simulated
from crestline.plot.style import blank, panels, plotted
from crestline.report._entries import in_runs
from crestline.report.section import Section
from reports import page_of, saved, words


def result(*warnings, simulated=False):
    dataset = xr.Dataset()
    for text in warnings:
        add_warning(dataset, text[:8], text)
    if simulated:
        mark_simulated(dataset)
    return dataset


def opening(page, part="answers"):
    return words(re.search(f'<section id="{part}">(.*?)</section>', page, re.S)[1])


def test_a_warning_stands_with_the_numbers_of_its_dataset_and_with_no_others(tmp_path):
    sea, pile, response = result("Steep."), result("Steep.", "Not slender."), result()
    section = Section("Load", "leg", sea, pile, response, result("Of no part."))
    section.part("Sea", sea)
    section.answer("Hm0", "5 m")
    section.part("Pile", pile)
    section.answer("Shear", "7 kN", warning=Message("few", "Few samples."))
    section.answer("Moment", "9 kN m")
    section.table("Loads.", ["x"], [["1"]])
    section.part("Response", response)
    section.answer("Roll", "2 degrees")
    section.part("Series", result("Short."))
    page = page_of(tmp_path, saved(tmp_path, section))
    answers = "Load leg W1 W5 Hm0 5 m W2 Shear 7 kN W2 W3 W4 Moment 9 kN m W2 W3 Roll 2 degrees"
    assert answers in opening(page)
    texts = ["Of no part.", "Steep.", "Not slender.", "Few samples.", "Short."]
    listed = " ".join(f"W{i} Load leg: {text}" for i, text in enumerate(texts, 1))
    assert listed in opening(page, "warnings")
    assert [page.count(text) for text in texts] == [1] * 5
    assert pd.read_csv(tmp_path / "report/answers.csv").warnings.fillna("").tolist() == [
        *("W2", "W2 W3 W4", "W2 W3", "")
    ]
    assert len(pd.read_csv(tmp_path / "report/messages.csv")) == 5


def test_a_campaigns_warning_is_worded_once_and_marks_the_loads_that_rest_on_it(tmp_path):
    campaign, leg = Section("Campaign", "buoy"), Section("Load", "leg")
    campaign.part("Records", result("Hm0 is too low."))
    campaign.answer("Highest sea", "3 m")
    inherit(pile := result(), result("Hm0 is too low.", "Not worded there."), campaign="buoy")
    leg.part("Pile", pile)
    leg.answer("Shear", "7 kN")
    folders = [saved(tmp_path, leg), saved(tmp_path, Section("Load", "other"))]
    page = page_of(tmp_path, *folders, saved(tmp_path, campaign, "campaigns"))
    assert "Load leg W1 W2 Shear 7 kN Load other These" in opening(page)
    assert (
        "W1 Campaign buoy, Load leg: Hm0 is too low. "
        "W2 Load leg: Of the campaign buoy: Not worded there."
    ) in opening(page, "warnings")
    assert page.count("too low") == 1
    assert pd.read_csv(tmp_path / "report/answers.csv").warnings.tolist() == ["W1", "W1 W2"]


def test_a_warning_of_some_rows_marks_only_their_answers_and_rows(tmp_path):
    values = result("Few storms.").assign(hs=("years", [5, 9])).assign_coords(years=[1, 100])
    add_warning(values, "extrapolated", "Far out.", years=[100])
    rows = [values.sel(years=years) for years in (1, 100)]
    section = Section("Campaign", "site", values)
    section.part("Return values", values)
    for row in rows:
        section.answer(f"{int(row.years)}-year", f"{int(row.hs)} m", about=row)
    section.table("Values.", ["Years", "Hs"], [["1", "5"], ["100", "9"]], about=rows)
    page = page_of(tmp_path, saved(tmp_path, section, "campaigns"))
    assert "Campaign site W2 1-year 5 m 100-year 9 m W1" in opening(page)
    assert "Values. Years Hs 1 5 100 W1 9" in words(page)


def test_warnings_are_ranked_and_each_kind_says_once_what_to_do(tmp_path):
    folders = []
    for name in ("a", "b"):
        add_warning(pile := result(), "repeated_rows", "Rows repeat.")
        add_warning(pile, "breaking", f"Wave {name} breaks.")
        folders.append(saved(tmp_path, Section("Load", name, pile)))
    assert re.search(
        "too low.* W1 Load a: Wave a breaks. Load b: Wave b breaks. What to do: Add the slam.*"
        "For information W2 Load a, Load b: Rows repeat. What to do",
        opening(page_of(tmp_path, *folders), "warnings"),
    )


def test_only_consecutive_marks_are_shortened():
    marks = [f"W{i}" for i in (1, 2, 3, 4, 5, 7, 8)]
    assert in_runs(marks) == [("W1", False), ("W5", True), ("W7", False), ("W8", False)]


def test_a_tables_file_has_every_row_unrounded_and_no_formula(tmp_path):
    fit = xr.Dataset({"a": -1 / 3, "a_low": -0.5, "a_high": 0.25})
    row = ["=SUM(A1)", "-12", "1,200", number(-12345.678), with_interval(fit, "a")]
    section = Section("Load", "leg")
    header = ["Name", "z", "Count", "Force", "a", "Moment"]
    section.table("", header, [[*row, with_error(np.nan, 2)]] * 150, name="loads")
    folder = saved(tmp_path, section)
    lines = (folder / "loads.csv").read_text().splitlines()
    assert lines[0] == 'Name,z,Count,Force,a,"a, low","a, high",Moment,"Moment, error"'
    assert lines[1:] == ["'=SUM(A1),-12,1200,-12345.678,-0.333333333,-0.5,0.25,,2"] * 150
    shown = words(page_of(tmp_path, folder))
    assert "The first 100 of 150 rows. All are in loads/leg/figures/loads.csv" in shown


@pytest.mark.parametrize(
    ("value", "style", "text"),
    [
        (999.7, ".3g", "1,000"),
        (123, ".2g", "120"),
        (-1e-9, "+.2f", "0.00"),
        (np.nan, ".3g", "–"),
        (1.9, ".3g", "1.90"),
        (120, ".3g", "120"),
    ],
)
def test_numbers_read_plainly(value, style, text):
    assert number(value, style) == text


def test_a_value_and_its_error_end_on_the_same_digit():
    texts = [with_error(*pair) for pair in ((159.01, 1.31), (136.73, 0.61), (0.174, 0.00033))]
    assert texts == ["159.0 ± 1.3", "136.7 ± 0.6", "0.1740 ± 0.0003"]


@plotted
def dollars():
    figure, axes = panels("A caption.")
    axes.set(yscale="log", title=r"$\nothing{$.csv")
    return figure


def test_a_simulated_part_is_labelled_in_its_files_and_the_other_is_not(tmp_path):
    section = Section("Load", "leg")
    for name, basis in (("measured", result()), ("series", result(simulated=True))):
        section.part(name, basis)
        section.table("", ["x"], [["1"]], name=name)
        section.figure(name, dollars())
    folder = saved(tmp_path, section, pdf=True)
    for name, expected in (("measured", False), ("series", True)):
        with Image.open(folder / f"{name}.png") as image:
            assert image.text["Description"].startswith("Simulated") == expected
            red, _, blue = np.asarray(image.convert("RGB"), int).T
        assert (red - blue > 100).any() == expected
        assert (b"Simulated" in (folder / f"{name}.pdf").read_bytes()) == expected
        assert ("simulated" in pd.read_csv(folder / f"{name}.csv")) == expected


def test_ten_thousand_files_keep_the_page_small_and_hide_no_other_entrys(tmp_path):
    many = {f"buoy/{i}.raw": f"{i:064x}" for i in range(10_000)}
    folders = [
        saved(tmp_path, Section("Campaign", "buoy"), "campaigns", many),
        saved(tmp_path, Section("Load", "leg"), "loads", many | {"table.csv": "f" * 64}),
    ]
    page = page_of(tmp_path, *folders, config={"campaigns": {"buoy": {"files": list(many)}}})
    assert len(page) < 100_000
    assert "table.csv " + "f" * 64 in words(page)
    assert "13 of 10,001 files" in page
    listed = pd.read_csv(tmp_path / "report/sources.csv", dtype=str)
    assert dict(listed.values) == many | {"table.csv": "f" * 64}
    assert "buoy/9999.raw" in (tmp_path / "report/config.yaml").read_text()


@pytest.mark.slow
def test_very_many_entries_stay_under_15_mb_and_the_page_says_what_it_leaves_out(tmp_path):
    section = Section("Load", "first", result("Doubt."))
    section.answer("Shear", "7 kN", "Much to say. " * 60)
    section.table("", ["x"] * 5, [["1.234"] * 5] * 20)
    section.figure("noise", figure := plotted(blank)("", height=1))
    figure.figimage(np.random.default_rng(0).random((140, 400)))
    folders = [saved(tmp_path, section)]
    stored = json.loads((folders[0] / "section.json").read_text())
    for i in range(1999):
        folders.append(shutil.copytree(folders[0], tmp_path / f"loads/{i}/figures"))
        (folders[-1] / "section.json").write_text(json.dumps(stored | {"name": str(i)}))
    page = page_of(tmp_path, *folders)
    assert 14e6 < (tmp_path / "report.html").stat().st_size < 15e6
    figures, details, answers = (page.count(x) for x in ("<img ", 'class="entry"', "<article"))
    figures -= 1  # One of them opens the page too.
    assert 0 < figures < details < answers < 2000
    assert (
        f"It shows {figures} of 2,000 figures, the details of the first {details} of 2,000 "
        f"entries, and the answers of the first {answers}."
    ) in words(page)
    assert page.count("no room for this figure") == details - figures
    for file in ("answers.csv", "messages.csv"):
        assert len(pd.read_csv(tmp_path / "report" / file)) == 2000


def test_own_work_comes_before_the_papers_and_only_methods_in_use_are_cited(tmp_path):
    paper, own = Section("Study", "yang"), Section("Load", "leg")
    paper.claim("Inertia is skewed", "not reproduced")
    own.cite("morison", "tabulated")
    folders = [
        saved(tmp_path, paper, "studies"),
        saved(tmp_path, Section("Load", "yang")),
        saved(tmp_path, own),
    ]
    page = page_of(tmp_path, *folders, config={"studies": ["yang"]})
    assert re.search("Load leg.*Study yang ✗ Inertia is skewed.*cases Load yang", opening(page))
    assert "Morison, O&#39;Brien" in page
    assert "Wheeler" not in page
