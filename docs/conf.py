"""Sphinx's settings for the manual's site. `make docs` builds it, and any warning fails."""

import importlib
import inspect
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

from pygments.lexers.python import PythonLexer
from pygments.lexers.special import TextLexer
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.logging import getLogger

import crestline

project = "crestline"
release = crestline.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme = "furo"
html_title = "crestline"
html_show_copyright = False

myst_heading_anchors = 3
default_role = "literal"
autodoc_default_options = {
    "members": True,
    "undoc-members": True,
    "inherited-members": "BaseException",
}
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented_params"
napoleon_google_docstring = False
toc_object_entries_show_parents = "hide"
maximum_signature_line_length = 88

nitpicky = True
# Types from other libraries have no target, since the build uses no network.
nitpick_ignore_regex = [("py:(class|data|obj)", ".*")]


def check_reference(app: Sphinx, environment: BuildEnvironment) -> None:
    """Warn of each public name that the API reference lacks."""
    source = Path(crestline.__file__).parents[1]
    stubs = source.glob("crestline/**/__init__.pyi")
    packages = [".".join(stub.parent.relative_to(source).parts) for stub in stubs]
    described = environment.domains.python_domain.objects
    for package in [*packages, "crestline.errors"]:
        module = importlib.import_module(package)
        for name in _public_names(module):
            if f"{package}.{name}" not in described:
                getLogger(__name__).warning(f"{package}.{name} is public; add it to docs/api")


def _public_names(package: ModuleType) -> Iterator[str]:
    """What it exports, with the members of its classes."""
    for name in package.__all__:
        if not inspect.ismodule(value := getattr(package, name)):
            yield name
        for member in dir(value) if inspect.isclass(value) else ():
            if not member.startswith("_") and not hasattr(Exception, member):
                yield f"{name}.{member}"


def keep_colons(
    app: Sphinx, what: str, name: str, value: object, _: object, lines: list[str]
) -> None:
    """Napoleon takes the words before a field's first colon for its type, so give it no words."""
    if what in ("attribute", "property") and lines:
        lines[0] = f": {lines[0]}"


def setup(app: Sphinx) -> None:
    app.add_lexer("snakemake", PythonLexer)
    app.add_lexer("mermaid", TextLexer)
    app.connect("autodoc-process-docstring", keep_colons, priority=100)
    app.connect("env-check-consistency", check_reference)
