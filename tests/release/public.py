"""Every name that users may rely on, a line each. To add today's new ones to public.txt:

crestline run docs/every_output.yaml --directory /tmp/every
python tests/release/public.py /tmp/every
"""

import importlib
import inspect
import re
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

import crestline
from crestline._workflow.kinds import CAMPAIGNS, KINDS, resolve
from crestline.cli import _parser
from crestline.core.netcdf import open_lazily

ROOT = Path(__file__).parents[2]
PINNED = Path(__file__).with_name("public.txt")
PACKAGES = sorted(
    ".".join(stub.parent.relative_to(ROOT / "src").parts)
    for stub in ROOT.glob("src/**/__init__.pyi")
)


def public_objects(package):
    module = importlib.import_module(package)
    found = {name: getattr(module, name) for name in module.__all__}
    return {name: value for name, value in found.items() if not inspect.ismodule(value)}


def python_names():
    for package in [*PACKAGES, "crestline.errors"]:
        for name, value in public_objects(package).items():
            yield f"python {package}.{name}"
            yield from _arguments(f"{package}.{name}", value)
            for member in dir(value) if inspect.isclass(value) else ():
                if not member.startswith("_") and not hasattr(Exception, member):
                    yield f"python {package}.{name}.{member}"
                    yield from _arguments(f"{package}.{name}.{member}", getattr(value, member))


def _arguments(name, value):
    if not (inspect.isfunction(value) or inspect.ismethod(value) or inspect.isclass(value)):
        return
    try:
        parameters = inspect.signature(value).parameters.values()
    except ValueError:
        return
    for place, p in enumerate(parameters, 1):
        where = "" if p.kind is p.KEYWORD_ONLY else f" at {place}"
        yield f"python {name}({p.name}{'' if p.default is p.empty else '='}){where}"


def config_keys():
    page = runpy.run_path(str(ROOT / "docs/write_config_page.py"))["page"]()
    for title, body in re.findall(r"(?ms)^## (.*?)\n(.*?)(?=^## |\Z)", page):
        yield f"config {title}".replace("`", "")
        for key, default in re.findall(r"(?m)^\| `(\w+)` \| (.*?) ?\|", body):
            yield f"config {title}: {key} {default}".replace("`", "").strip()


def commands_and_rules():
    (commands,) = (a.choices for a in _parser()._actions if a.dest == "command")
    for name, parser in commands.items():
        yield from (f"command {name} {flag}" for a in parser._actions for flag in a.option_strings)
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "snakemake", "-s", crestline.SNAKEFILE, "--list-rules"]
        listed = subprocess.check_output(command, cwd=folder, text=True)
    yield from (f"rule {rule}" for rule in re.findall(r"(?m)^(\w+)(?: \(|$)", listed))


def outputs(folder):
    files = {}
    # Where two entries write one kind of file, the single sea state stands for both.
    for path in sorted(folder.glob("results/*/*/*.nc"), key=lambda path: path.parent.name == "set"):
        files.setdefault((f"{path.parts[-3]}/NAME/{path.name}", path.parent.name == "frame"), path)
    for (file, _), path in files.items():
        with open_lazily(path) as result:
            variables = dict(result.variables)
        if path.name == "records.nc":  # Pressure has some of its own.
            variables = dict(resolve(CAMPAIGNS.files[0].variables)) | variables
        for name, own in variables.items():
            units = own.attrs.get("units", "")
            yield f"output {file}: {name}({' '.join(own.dims)}) {units}".strip()
    results = folder / "results"
    for path in [
        *results.glob("*.html"),
        *results.glob("report/*"),
        *results.glob("*/*/*.csv"),
        *results.glob("*/*/openfast/*"),
    ]:
        file = re.sub(r"^(\w+)/\w+/", r"\1/NAME/", path.relative_to(results).as_posix())
        columns = path.read_text().partition("\n")[0].split(",") if path.suffix == ".csv" else []
        yield f"output {file}"
        yield from (f"output {file}: {column}" for column in columns)


def assert_declared(folder):
    """Every NetCDF result of a run is as its kind and its table of variables say."""
    tables = {(kind.section, file.name): file.variables for kind in KINDS for file in kind.files}
    paths = list(folder.glob("results/*/*/*.nc"))
    assert paths
    for path in paths:
        table = resolve(tables[path.parts[-3], path.name])
        with open_lazily(path) as result:
            for name, own in result.variables.items():
                added = {"sea_state", "wave_height", "period", "current", "direction"}
                added -= {*table[name].dims}
                assert [dim for dim in own.dims if dim not in added] == [*table[name].dims], name
                assert own.attrs.get("units") == table[name].attrs.get("units"), name


if __name__ == "__main__":
    names = {*python_names(), *config_keys(), *commands_and_rules(), *outputs(Path(sys.argv[1]))}
    names |= set(PINNED.read_text().splitlines())
    PINNED.write_text("".join(f"{name}\n" for name in sorted(names)))
