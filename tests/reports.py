"""A report from sections, without the workflow."""

import re

from crestline.report.page import write_page

HEADINGS = {"campaigns": "Campaigns", "sea_states": "Sea states", "loads": "Loads in a random sea"}


def saved(root, section, key="loads", sources=None, **options):
    folder = root / key / section.content["name"] / "figures"
    section.save(folder, sources or {}, **options)
    return folder


def page_of(root, *folders, config=None):
    write_page(folders, config or {}, HEADINGS, root / "report.html")
    return (root / "report.html").read_text()


def words(html):
    return " ".join(re.sub("<[^>]*>", " ", html).split())
