"""Finding the studies, adding their cases to a config, and telling whether a case was changed."""

import pkgutil
from collections.abc import Callable, Iterator, Mapping
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from crestline.config.build import as_mapping, build, under
from crestline.config.config import Config
from crestline.config.keys import as_config
from crestline.core.checks import require_choice
from crestline.errors import SettingError

NAMES = [m.name for m in pkgutil.iter_modules([str(Path(__file__).parent)]) if m.ispkg]


def study(name: str, *module: str) -> ModuleType:
    """A study's package, or one of its modules."""
    require_choice("studies", name, NAMES)
    return import_module(".".join(["crestline.studies", name, *module]))


def inputs_of(name: str, config: Config, has_waves: Callable[[str], object]) -> dict[str, str]:
    """The results that a study's claims are checked against, by their path under `results/`.

    `has_waves` tells whether a campaign has single waves, which a provider's statistics do not.
    """
    paper, campaign = study(name), _campaign(name, config)
    own = {key: path.format(campaign=campaign) for key, path in paper.INPUTS.items()}
    if "waves" in own and not has_waves(campaign):
        del own["waves"]
    wanted = config.flumes if getattr(paper, "WITH_FLUMES", False) else ()
    return own | {f"flume_{flume}": f"flumes/{flume}/series.nc" for flume in wanted}


def with_cases(given: Mapping[str, Any]) -> dict[str, Any]:
    """The config, with those entries of its studies that it does not define itself."""
    merged, named = dict(given), given.get("studies") or []
    merged["studies"] = list(dict.fromkeys(map(str, named if isinstance(named, list) else [named])))
    for name in merged["studies"]:
        for section, entries in study(name).CASE.items():
            if section == "campaigns" and str(given.get("study_campaign") or name) != name:
                continue
            with under(section):
                own = as_mapping(merged.get(section) or {})
            merged[section] = own | {key: case for key, case in entries.items() if key not in own}
    return merged


def check_cases(config: Config) -> None:
    """Refuse a changed case for which a study's figures would be wrong."""
    if config.study_campaign is not None:
        if not any("campaigns" in study(name).CASE for name in config.studies):
            raise SettingError("study_campaign", "serves only wen2017; add that under `studies`")
        require_choice("study_campaign", config.study_campaign, config.campaigns)
    for name in config.studies:
        paper = study(name)
        for entry, key in _differences(name, config):
            if key not in (editable := paper.EDITABLE.get(entry, [key])):
                raise SettingError(
                    f"{entry}.{key}",
                    f"differs from the case of the study {name}, whose figures can follow only "
                    f"{', '.join(editable)}. Leave it as `crestline study {name}` writes it, give "
                    f"the entry another name, or take {name} out of `studies`",
                )
        if hasattr(paper, "check_case"):
            paper.check_case(config)


def changes_to(name: str, config: Config) -> list[str]:
    """The keys in which a study's case differs from the paper's."""
    if "campaigns" in study(name).CASE:
        if _campaign(name, config) != name:
            return ["study_campaign"]
        if config.campaigns[name].files:  # Under this name, they are the paper's own records.
            return []
    return [f"{entry}.{key}" for entry, key in _differences(name, config)]


def _campaign(name: str, config: Config) -> str:
    return config.study_campaign or name


def _differences(name: str, config: Config) -> Iterator[tuple[str, str]]:
    """By valid values, so that a default that is written out is no change."""
    case = study(name).CASE
    papers = build(type(config), case)
    for section, entries in case.items():
        for entry in (entry for entry in entries if entry in getattr(config, section)):
            old, new = (as_config(getattr(each, section)[entry]) for each in (papers, config))
            yield from ((f"{section}.{entry}", k) for k in old | new if old.get(k) != new.get(k))
