import re
import runpy

import pytest

from harness import ROOT
from manual import PAGES


def test_the_config_page_lists_todays_keys():
    writer = runpy.run_path(str(ROOT / "docs/write_config_page.py"))
    assert writer["PAGE"].read_text() == writer["page"](), "run docs/write_config_page.py"


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CONTRIBUTING.md"], ids=lambda page: page.name)
def test_links_lead_to_files(page):
    assert [target for target in linked_from(page) if not target.exists()] == []


def test_links_lead_from_the_readme_to_every_page_without_the_site():
    reached, waiting = set(), [ROOT / "README.md"]
    while waiting:
        reached.add(page := waiting.pop())
        waiting += [x for x in linked_from(page) if x in PAGES and x not in reached]
    assert set(PAGES) - reached == set()


def linked_from(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    return [(page.parent / target).resolve() for target in targets]
