"""What is public stays so, nothing becomes public by chance, and the manual shows all of it."""

import runpy

import pytest

from harness import BIN, ROOT, command
from release import public


@pytest.fixture(scope="module")
def every_output(tmp_path_factory):
    folder = tmp_path_factory.mktemp("every")
    command(BIN / "crestline", "run", ROOT / "docs/every_output.yaml", cwd=folder)
    return folder


def assert_pinned(kinds, names):
    pinned = {line for line in public.PINNED.read_text().splitlines() if line.startswith(kinds)}
    names = set(names)
    assert sorted(pinned - names) == [], "users rely on these, so they must keep working"
    assert sorted(names - pinned) == [], "make these private, or pin them: see public.py"


def test_python_names_and_arguments():
    assert_pinned("python", public.python_names())


def test_config_keys_and_their_defaults():
    assert_pinned("config", public.config_keys())


@pytest.mark.slow
def test_commands_and_rules():
    assert_pinned(("command", "rule"), public.commands_and_rules())


@pytest.mark.slow
def test_outputs_with_their_dimensions_and_units(every_output):
    assert_pinned("output", public.outputs(every_output))


@pytest.mark.slow
def test_each_result_is_declared_and_holds_only_its_declared_variables(every_output):
    public.assert_declared(every_output)


@pytest.mark.slow
def test_the_pages_of_variables_and_rules_are_todays(every_output):
    pages = runpy.run_path(str(ROOT / "docs/write_results_pages.py"))["pages"](every_output)
    for page, text in pages.items():
        assert page.read_text() == text, "run docs/write_results_pages.py"


@pytest.mark.parametrize("package", public.PACKAGES)
def test_the_api_reference_has_each_public_package(package):
    """`make docs` then fails if one of its names is not on the site."""
    pages = "".join(page.read_text() for page in ROOT.glob("docs/api/*.md"))
    assert f".. automodule:: {package}\n" in pages
