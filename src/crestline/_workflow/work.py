"""The work that a config names, in the terms that the rules need."""

import os
import pickle
import shlex
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from crestline._workflow.given import as_typed
from crestline._workflow.job_log import ERROR_MARK, WARNING_MARK
from crestline._workflow.kinds import KINDS, resolve
from crestline._workflow.outdated import renew_stamp
from crestline._workflow.snakemake_api import Reading
from crestline._workflow.sources import download_path, is_url, resolve_files
from crestline.config.build import as_mapping, build, refuse_unknown, under
from crestline.config.config import Config, config_class
from crestline.config.doubts import Doubt, doubts_about
from crestline.config.file import read_config_file
from crestline.config.keys import as_config, keys_of
from crestline.config.upstream import files_may_come
from crestline.core.files import RUN_TOKEN, replacing
from crestline.core.places import FOLDER
from crestline.errors import CrestlineError, FileError, SettingError
from crestline.studies.catalogue import check_cases, with_cases

FullConfig = config_class(
    {kind.section: (resolve(kind.config), kind.meaning) for kind in KINDS if kind.config},
    module=__name__,
    name="FullConfig",
)

MOST_DOUBTS_SAID = 8
_MADE_FROM = {
    "campaign": "campaigns",
    "sea_state": "sea_states",
    "structure": "structures",
    "wind_waves": "wind_waves",
    "flumes": "flumes",
}


@dataclass(frozen=True)
class Work:
    config: Config
    files: dict[str, list[str]]
    """Each campaign's files."""
    urls: dict[str, str]
    """The URL of each file that is downloaded, by its path."""
    doubts: tuple[Doubt, ...] = ()

    def warnings(self, section: str, name: str) -> list[str]:
        """Those about an entry's keys, and about the keys of the entries that it is made from."""
        own = [doubt.text for doubt in self.doubts if doubt[:2] == (section, name)]
        if not self.doubts or section not in self.config.sections.values():
            return own
        entry = getattr(self.config, section)[name]
        for key, origin in _MADE_FROM.items():
            names = (getattr(entry, key) if key in keys_of(type(entry)) else None) or ()
            for other in [names] if isinstance(names, str) else names:
                own += self.warnings(origin, other)
        return list(dict.fromkeys(own))

    def settings(self, section: str, name: str, *wanted: type | str) -> dict[str, Any]:
        """Just the keys of an entry that a rule uses: those named, and the fields of classes."""
        entry = as_config(getattr(self.config, section)[name])
        keys = [
            key for item in wanted for key in ([item] if isinstance(item, str) else keys_of(item))
        ]
        return {key: entry[key] for key in keys if key in entry} if wanted else entry


def plan_work(given: Mapping[str, Any]) -> Work:
    """Validate a config and find its files. One that names no work gets the default work."""
    refuse_unknown(as_mapping(given), keys_of(FullConfig))
    if not FullConfig.names_work(given):
        given = {**given, **read_config_file(FOLDER / "config.yaml")}
    doubts = tuple(doubts_about(given, FullConfig))
    try:
        config = build(FullConfig, with_cases(given))
        check_cases(config)
    except SettingError as error:
        # A decimal comma may be why a list is refused.
        for doubt in doubts:
            key, _, hint = doubt.text.partition(": ")
            if key == error.key:
                raise SettingError(key, f"{error.problem}. {hint}") from None
        raise
    files: dict[str, list[str]] = {}
    urls: dict[str, str] = {}
    for name, campaign in config.campaigns.items():
        with under(f"campaigns.{name}"):
            files[name] = resolve_files(campaign.files) if campaign.files else []
            urls |= {download_path(url): url for url in campaign.files if is_url(url)}
    return Work(config, files, urls, doubts)


def start(config: Mapping[str, Any], reading: Reading) -> Work:
    """`plan_work` for the Snakefile, where a mistake must end in its message alone.

    A job on a cluster reads the Snakefile again, perhaps days later. The config and the folders
    may have changed by then, yet its results are recorded under the settings with which it was
    submitted. So it takes the plan from the run, by the folder in which they share sources.
    """
    plan = reading.shared_folder and reading.shared_folder / "work.pickle"
    try:
        if reading.has_prefix:
            raise CrestlineError(
                "as a module, crestline takes no prefix or replace_prefix, which would move your "
                "input files too. Leave them out; its files are under results/"
            )
        if plan and reading.is_for_a_job:
            work = _submitted(plan)
        else:
            with files_may_come(reading.is_module):
                work = plan_work(as_typed(config, reading))
            texts = [doubt.text for doubt in work.doubts]
            if (more := len(texts) - MOST_DOUBTS_SAID) > 1:
                texts[MOST_DOUBTS_SAID:] = [f"{more} more about the config will be in the report"]
            for text in texts:
                print(WARNING_MARK + text, file=sys.stderr)
        if plan and not reading.is_for_a_job:
            with replacing(plan) as partial:
                partial.write_bytes(pickle.dumps((work, os.environ.get(RUN_TOKEN))))
            renew_stamp()
    except CrestlineError as error:
        # Snakemake would put the Snakefile's lines round any exception.
        sys.exit(f"{ERROR_MARK}{error}")
    if shlex.quote(sys.executable) != sys.executable:
        # Snakemake puts the interpreter into each job's command line unquoted.
        folder, sys.executable = os.path.split(sys.executable)
        os.environ["PATH"] = folder + os.pathsep + os.environ.get("PATH", "")
    return work


def _submitted(plan: Path) -> Work:
    try:
        work, token = pickle.loads(plan.read_bytes())
    except FileNotFoundError:
        raise FileError(
            plan, "is not there: this job's run has ended, or this node does not share its folder"
        ) from None
    if token:
        os.environ[RUN_TOKEN] = token  # PBS does not pass the environment on.
    return work
