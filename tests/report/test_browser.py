"""The page of a real run, opened from its file in Chromium."""

import os
import re
import shutil
from urllib.parse import unquote

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

from crestline import open_result
from harness import run
from seas import clock, sea, write_csv

pytestmark = pytest.mark.slow

MARKUP = '="><img src=x onerror=alert(1)><script>alert(2)<br>$\\x$' + "w" * 90 + ".csv"
CONFIG = {
    "campaigns": {"buoy": {"files": "data", "record_minutes": 20}},
    "report": {"title": MARKUP, "client": "港务局", "time_zone": "Asia/Shanghai", "pdf": True},
}
RECORD, RECORDS = 2400, 14


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A spike in every record but the first, and a file that cannot be read."""
    folder = tmp_path_factory.mktemp("report")
    (folder / "data").mkdir()
    x = sea(RECORD * RECORDS)
    x[RECORD + 1000 :: RECORD] += np.arange(9, 8 + RECORDS)
    write_csv(folder / "data" / MARKUP, clock(x.size), x)
    (folder / "data" / f"{MARKUP}.nc").write_bytes(b"CDF\x01")
    (folder / "printed.txt").write_text(run(folder, CONFIG))
    return folder


@pytest.fixture(scope="module")
def browser():
    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        reason = "no chromium on the PATH; .ci/browser installs it"
        if os.environ.get("CRESTLINE_REQUIRE_BROWSER"):
            pytest.fail(reason)
        pytest.skip(reason)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@pytest.fixture
def page(browser, folder):
    """The open page. It must ask for nothing, and raise no dialog or complaint."""
    context, address = browser.new_context(offline=True), (folder / "results/report.html").as_uri()
    page, requests, events = context.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("dialog", lambda dialog: (events.append(dialog.message), dialog.dismiss()))
    page.on("console", lambda message: events.append(message.text))
    page.goto(address)
    yield page
    context.close()
    assert [url for url in requests if not url.startswith("data:")] == [address]
    assert events == []


@pytest.mark.parametrize(
    ("width", "media"), [(1280, "screen"), (700, "screen"), (320, "screen"), (688, "print")]
)
def test_nothing_is_wider_than_the_window_or_the_paper(page, width, media):
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(media=media)
    assert page.evaluate("document.documentElement.scrollWidth") <= width


@pytest.mark.parametrize(("width", "height"), [(1280, 720), (375, 700)])
def test_the_contents_stay_in_view_and_lead_to_each_part(page, width, height):
    page.set_viewport_size({"width": width, "height": height})
    for first in (".lead img", "#answers .value >> nth=0"):
        assert page.locator(first).bounding_box()["y"] < height
    links = page.locator("nav a").all()
    assert [link.inner_text() for link in links] == ["Answers", "Warnings", "buoy", "Provenance"]
    for link in links:
        link.click()
        assert 0 <= page.locator(link.get_attribute("href")).bounding_box()["y"] < height
        assert 0 <= link.bounding_box()["y"] < height


def test_the_run_ends_with_the_answers_and_the_path_and_none_of_snakemakes_lines(folder):
    lines = (folder / "printed.txt").read_text().splitlines()
    assert len(lines) <= 50
    assert lines[-1] == "The report is results/report.html"
    assert any(line.startswith("  Highest sea: Hm0 ") for line in lines)
    assert not any("jobid" in line for line in lines)


def test_too_few_good_records_fail_the_run_if_a_key_says_so(folder, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "copy")
    strict = {"campaigns": {"buoy": CONFIG["campaigns"]["buoy"] | {"min_good_fraction": 0.5}}}
    last = run(copy, strict, succeeds=False).splitlines()[-1]
    assert "campaigns.buoy.min_good_fraction: is 0.5, but only 1 of 14 records are usable" in last
    assert "(13)" in last
    assert not (copy / "results/campaigns/buoy/records.nc").exists()


def test_a_file_name_is_text_in_the_opening_and_in_the_provenance(page):
    assert MARKUP == page.inner_text("h1") == page.title()
    assert MARKUP in page.inner_text("#warnings")
    assert MARKUP in page.inner_text(".sources")
    assert page.locator("script, br, [onerror]").count() == 0


def test_every_figure_decodes_and_has_a_caption(page):
    widths = page.evaluate(
        "Promise.all([...document.images].map(i => i.decode().then(() => i.naturalWidth)))"
    )
    assert len(widths) == page.locator("figure figcaption").count() >= 5
    assert min(widths) > 1000


def test_every_link_leads_somewhere_and_every_file_is_named(page, folder):
    links = page.eval_on_selector_all("a", "all => all.map(a => a.getAttribute('href'))")
    places = page.eval_on_selector_all("[id]", "all => all.map(element => '#' + element.id)")
    assert len(places) == len(set(places))
    assert {link for link in links if link.startswith("#")} <= set(places)
    results = folder / "results"
    written = {*results.glob("*/*/figures/*.[cps]??"), *results.glob("report/*")}
    assert {results / unquote(link) for link in links if not link.startswith("#")} == written
    assert {path.suffix for path in written} == {
        *[".png", ".svg", ".pdf", ".csv", ".yaml", ".json", ".xlsx"]
    }


def test_the_opening_has_the_answers_and_every_warning_of_every_result(page, folder):
    text = " ".join(page.inner_text("#answers").split() + page.inner_text("#warnings").split())
    records = pd.read_csv(folder / "results/campaigns/buoy/records.csv")
    assert "2021-01-01 08:00+08:00 to 2021-01-01 12:20+08:00" in text
    assert "1 of 14 records usable" in text
    assert f"Highest sea Hm0 {records.hm0[0]:#.3g} m" in text
    assert f"Largest wave {records.hmax[0]:#.3g} m" in text
    stored = [open_result(path).attrs for path in folder.glob("results/campaigns/buoy/*.nc")]
    warnings = {line for attrs in stored for line in attrs.get("warnings", "").splitlines()}
    assert len(warnings) >= 3
    printed = " ".join((folder / "printed.txt").read_text().split())
    for line in warnings:
        for piece in re.split(r"\S+:\d\dZ", " ".join(line.split())):
            assert piece.replace("`", "") in text  # The page sets a key as code.
            assert piece in printed
    assert "Only 12 of 14 are drawn" in page.inner_text("#campaigns-buoy")


def test_pdf_redraws_the_figures_and_nothing_else(folder):
    planned = run(folder, CONFIG | {"report": CONFIG["report"] | {"pdf": False}}, "--dry-run")
    rules = set(re.findall(r"^(?:local)?rule (\w+):", planned, re.M))
    assert rules == {"plot_campaign", "build_report", "all"}
