"""`crestline study`: a paper's case as a config to edit."""

import shlex
from pathlib import Path

from crestline.core.files import write_text
from crestline.errors import FileError, SettingError
from crestline.studies.export import case_as_config


def write_study(name: str, output: str | None) -> None:
    try:
        text = case_as_config(name)
    except SettingError as error:
        raise SettingError("NAME", error.problem) from None
    if Path(output := output or f"{name}.yaml").exists():
        raise FileError(output, "exists, and is left as it is; name another file with --output")
    write_text(output, text)
    print(f"Wrote {output}. Edit it if you wish. Next: crestline run {shlex.quote(output)}")
