"""Figures outside the report: their style, their label, and who has to import them."""

import io
import os
import re
import subprocess
import sys
import warnings

import matplotlib
import pytest
from matplotlib.figure import Figure

from crestline import plot
from crestline.core.messages import mark_simulated
from crestline.errors import CrestlineError
from crestline.linear import Jonswap, SeaState, describe_sea_state
from crestline.plot import fonts, spectrum
from crestline.plot.style import panels, plotted
from crestline.plot.units import scaled_unit
from harness import ROOT


def sea():
    return describe_sea_state(SeaState(spectrum=Jonswap(hs=6, tp=10), depth=30))


def pixels(figure):
    figure.savefig(stream := io.BytesIO(), format="raw")
    return stream.getvalue()


def test_a_figure_keeps_its_style_under_the_users_own_and_leaves_that_alone():
    plain = pixels(spectrum(sea()))
    with matplotlib.rc_context({"xtick.labelsize": 30, "xtick.color": "red", "lines.linewidth": 9}):
        figure = spectrum(sea())
        assert isinstance(figure, Figure)
        assert pixels(figure) == plain
        assert matplotlib.rcParams["lines.linewidth"] == 9


def test_only_a_figure_of_simulated_data_says_so():
    mark_simulated(simulated := sea())
    assert spectrum(simulated).get_suptitle() == "SIMULATED DATA"
    assert spectrum(sea()).get_suptitle() == ""


@pytest.mark.parametrize(
    ("size", "unit", "expected"),
    [(1999, "N", (1, "N")), (2e6, "N m", (1e6, "MN m")), (5e3, "m", (1, "m"))],
)
def test_only_loads_get_a_prefix(size, unit, expected):
    assert scaled_unit(size, unit) == expected


@plotted
def titled(title):
    figure, axes = panels("")
    axes.set_title(title)
    return figure


def test_chinese_is_drawn_with_a_font_that_has_it():
    if fonts.fonts_for("波高")[1] and not os.environ.get("CRESTLINE_REQUIRE_BROWSER"):
        pytest.skip("no Chinese font; .ci/browser installs one")
    with warnings.catch_warnings(action="error"):  # matplotlib warns of each missing glyph.
        assert pixels(titled("波高")) != pixels(titled("周期"))


def test_without_such_a_font_a_message_names_one(monkeypatch, caplog):
    monkeypatch.setattr(matplotlib.font_manager, "findSystemFonts", list)
    assert titled("Hm0 ω 波高").missing_letters == "波高"
    assert "Noto Sans CJK" in caplog.text


def test_the_wrong_result_is_refused_in_words():
    with pytest.raises(CrestlineError, match=r"help\(crestline.plot.return_curves\)"):
        plot.return_curves(sea())


def test_the_report_draws_only_public_figures():
    source = "".join(path.read_text() for path in ROOT.glob("src/crestline/plot/*.py"))
    assert set(re.findall(r"@plotted\ndef ([a-z]\w+)", source)) == set(plot.__all__)


@pytest.mark.slow
def test_jobs_that_draw_nothing_and_the_snakefile_do_without_matplotlib():
    files = [ROOT / "Snakefile", *ROOT.glob("rules/*.smk"), *ROOT.glob("scripts/*.py")]
    text = "".join(file.read_text() for file in files)
    imports = re.findall(r"(?m)^from crestline\S* import (?:\([^)]*\)|.*)", text)
    assert len(imports) > 50
    code = [*imports, "from crestline._workflow.work import plan_work", "plan_work({})"]
    code += ["import sys", "assert 'matplotlib' not in sys.modules"]
    subprocess.run([sys.executable, "-c", "\n".join(code)], check=True)
