"""The files that a config asks for, as `KINDS` declares them."""

from collections.abc import Iterator
from pathlib import Path

from crestline._workflow.kinds import KINDS, LOADS, SEA_STATES, Kind
from crestline.config.config import Config

REPORT = "results/report.html"
ANSWERS = "results/report/answers.json"


def targets(config: Config) -> list[str]:
    return [
        kind.path(name, f.name)
        for kind, name in _entries(config)
        for f in kind.wanted(config, name)
    ]


def sections(config: Config) -> list[str]:
    """The folders of figures and tables that the report is put together from."""
    return [kind.path(name, "figures") for kind, name in _entries(config)]


def shown(config: Config, kind: Kind, name: str) -> dict[str, str]:
    """The results that an entry's section is made from, by their stems."""
    files = (f.name for f in kind.wanted(config, name) if f.shown and f.name.endswith(".nc"))
    return {Path(file).stem: kind.path(name, file) for file in files}


def sea_state_file(config: Config, name: str) -> str:
    return SEA_STATES.path(name, "set.nc" if config.sea_states[name].is_set else "spectrum.nc")


def spectrum_file(config: Config, load: str) -> str:
    """The one sea state that a load is computed in: for a set, the governing one."""
    if config.loads[load].structure is not None:
        return LOADS.path(load, "frame_sea.nc")
    name = config.loads[load].sea_state
    is_set = config.sea_states[name].is_set
    return LOADS.path(load, "governing.nc") if is_set else sea_state_file(config, name)


def remove_unwanted(config: Config, planned: set[str]) -> None:
    """Remove what an entry had under an earlier config, before a run with these `planned` outputs.

    Other entries' results, and files that are not declared, are the user's.
    """
    if REPORT in planned:  # A run for a few targets may be for files that the config leaves out.
        for kind, name in _entries(config):
            for file in kind.files:
                path = kind.path(name, file.name)
                if (
                    file.when is not None
                    and file not in kind.wanted(config, name)
                    and path not in planned
                ):
                    Path(path).unlink(missing_ok=True)


def _entries(config: Config) -> Iterator[tuple[Kind, str]]:
    return ((kind, name) for kind in KINDS for name in getattr(config, kind.section))
