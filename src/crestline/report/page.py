"""The HTML page: every section, with its figures inside, so that it works offline.

The page has a size that it never passes. What does not fit is left to the files, and the page
says so: first figures, then the details of the later entries, and last their answers.
"""

import base64
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from crestline.config.config import COVER
from crestline.core.files import PathLike, write_text
from crestline.core.progress import PROGRESS
from crestline.report._advice import RANKS
from crestline.report._entries import by_basis, figures_of, in_runs, leading_figure, read_entries
from crestline.report._files import write_files
from crestline.report._provenance import provenance
from crestline.report._warnings import Entry, gather_warnings
from crestline.report._wording import Wording
from crestline.tables.zones import zone_words

_PAGE_BYTES = 14_500_000
# Text costs a browser far more than pictures do, so it has smaller shares.
_ANSWER_BYTES = 1_000_000
_DETAIL_BYTES = 1_500_000
_IMAGE_MARKUP_BYTES = 200
_MOST_TEXTS, _FEWEST_OF_A_KIND, _MOST_NAMES = 600, 12, 8
_FOOTER_LETTERS = 70
_BEYOND_USUAL_FONTS = "\u0590"  # Latin, Greek and Cyrillic come before it.


def write_page(
    folders: Iterable[PathLike],
    config: Mapping[str, Any],
    headings: Mapping[str, str],
    path: PathLike,
) -> None:
    """Assemble the saved sections. All text is escaped, since some of it is the user's.

    `headings` has the heading of each section of the config but `studies`, in the page's order.
    The folder of the same name, without `.html`, gets the page's own tables.
    """
    root, beside = Path(path).parent, Path(path).with_suffix("")
    entries = read_entries(map(Path, folders), config, headings, root)
    report = config.get("report", {})
    config = {**Wording(config)(config), **({"report": report} if report else {})}
    warnings = gather_warnings(entries)
    write_files(entries, warnings, config, beside)
    cover = {key: report[key] for key in COVER if report.get(key)}
    _check_fonts("".join([*cover.values(), *(entry["name"] for entry in entries)]))
    title = cover.pop("title", "crestline report")
    revision = f", revision {cover['revision']}" if "revision" in cover else ""
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"in_runs": in_runs, "by_basis": by_basis, "with_code": _with_code}
    macros: Any = templates.get_template("entry.html").module
    answered = _fitting(entries, lambda entry: macros.answers(entry, True), _ANSWER_BYTES)
    detailed = _fitting(answered, macros.details, _DETAIL_BYTES)
    figures = [figure for entry in detailed for figure in figures_of(entry)]
    context = provenance(entries, config, headings) | {
        "entries": entries,
        "answered": answered,
        "detailed": detailed,
        "anchors": {entry["anchor"] for entry in detailed},
        "title": title,
        "cover": cover,
        "footer": _css_text(title[:_FOOTER_LETTERS] + revision),
        "zone": zone_words(report.get("time_zone", "UTC")),
        "lead": (lead := leading_figure(detailed)),
        "warnings": warnings,
        "ranks": RANKS,
        "most_texts": max(_MOST_TEXTS // max(len(warnings), 1), _FEWEST_OF_A_KIND),
        "most_names": _MOST_NAMES,
        "figure_count": sum(len(figures_of(entry)) for entry in entries),
        "beside": beside.name,
    }
    page = templates.get_template("page.html")
    if lead:  # It stands twice.
        context["lead"] = lead[0], lead[1] | {"image": _image(root, lead[0], lead[1])}
    _embed(detailed, root, _PAGE_BYTES - _bytes(page.render(context, embedded=0)))
    write_text(path, page.render(context, embedded=sum("image" in f for f in figures)))


def _bytes(text: str) -> int:
    return len(text.encode(errors="backslashreplace"))


def _fitting(entries: Sequence[Entry], render: Callable[[Entry], str], room: int) -> list[Entry]:
    """The entries up to the first that there is no room for."""
    for place, entry in enumerate(entries):
        if (room := room - _bytes(render(entry))) < 0:
            return list(entries[:place])
    return list(entries)


def _embed(entries: Sequence[Entry], root: Path, room: int) -> None:
    """Give figures their `image` while there is room: each entry's first, then each second…"""
    ranked = [(i, e, figure) for e in entries for i, figure in enumerate(figures_of(e))]
    for _, entry, figure in sorted(ranked, key=lambda item: item[0]):
        image = _image(root, entry, figure)
        if (room := room - len(image) - _IMAGE_MARKUP_BYTES) < 0:
            return
        figure["image"] = image


def _image(root: Path, entry: Entry, figure: Mapping[str, Any]) -> str:
    return base64.b64encode((root / entry["folder"] / figure["file"]).read_bytes()).decode()


def _with_code(text: str) -> Markup:
    """A message puts the config's keys between backticks."""
    return Markup(re.sub(r"`([\w.:\[\], -]+)`", r"<code>\1</code>", str(escape(text))))


def _css_text(text: str) -> str:
    """Every character as its number, so that none can end the string or the style sheet."""
    return "".join(f"\\{ord(letter):06x} " for letter in text)


def _check_fonts(text: str) -> None:
    """The reader's browser may have the font, so the page itself does not speak of it."""
    if max(text, default="") >= _BEYOND_USUAL_FONTS:
        from crestline.plot.fonts import fonts_for, missing_font

        if letters := fonts_for(text)[1]:
            PROGRESS.warning(missing_font(letters))
