"""Each public name explains its parameters and its result, and has an example that runs."""

import doctest
import inspect
import re

import pytest

from manual import write_example_files
from release import public

OBJECTS = {
    f"{package}.{name}": value
    for package in [*public.PACKAGES, "crestline.errors"]
    for name, value in public.public_objects(package).items()
    if callable(value)
}
FUNCTIONS = [name for name, value in OBJECTS.items() if not inspect.isclass(value)]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return write_example_files(tmp_path_factory.mktemp("examples"))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_parameter_and_the_result_are_explained(name):
    text, signature = inspect.getdoc(OBJECTS[name]), inspect.signature(OBJECTS[name])
    sections = dict(re.findall(r"(?ms)^(\w+)\n-+\n(.*?)(?=^\w+\n-+$|\Z)", text))
    listed = re.findall(r"(?m)^(\w[\w, ]*?)(?: :.*)?\n +\S", sections.get("Parameters", ""))
    assert sorted(x for line in listed for x in line.split(", ")) == sorted(signature.parameters)
    assert "Returns" in sections or signature.return_annotation in (None, "None")


@pytest.mark.parametrize("name", OBJECTS)
def test_there_is_an_example(name):
    assert "\nExamples\n---" in inspect.getdoc(OBJECTS[name])


# The examples of figures need the results of whole runs, and are no doctests.
@pytest.mark.slow
@pytest.mark.parametrize("name", [x for x in OBJECTS if not x.startswith("crestline.plot.")])
def test_the_example_runs(name, files, monkeypatch):
    monkeypatch.chdir(files)
    example = doctest.DocTestParser().get_doctest(OBJECTS[name].__doc__, {}, name, None, None)
    failed, attempted = doctest.DocTestRunner(verbose=False).run(example)
    assert attempted
    assert not failed
