"""One clear message where a full disk or a closed folder stops Snakemake itself."""

import errno
import logging
import os
import re
from pathlib import Path

from crestline._workflow.job_log import ERROR_MARK
from crestline.core.files import NO_ROOM, PARTIAL, obstacle, unwritable

_CLOSED = (errno.EACCES, errno.EPERM, errno.ENOTDIR, errno.EEXIST)
_OS_ERROR = re.compile(r"\[Errno (\d+)\] [^:\n]*(?:: '([^\n]*?)')?")


class WriteErrors:
    """A filter for Snakemake's logger, which takes such errors' tracebacks off the terminal."""

    def __init__(self, directory: Path) -> None:
        self._directory = directory
        self._messages: list[str] = []

    def __call__(self, record: logging.LogRecord) -> bool:
        if record.levelno < logging.ERROR or not (found := _OS_ERROR.search(str(record.msg))):
            return True
        number, path = int(found[1]), self._directory / (found[2] or "")
        # A file that cannot be read is refused with the same numbers, and is another matter.
        own = (self._directory / "results", self._directory / ".snakemake")
        if number not in NO_ROOM and not (number in _CLOSED and any(map(path.is_relative_to, own))):
            return True
        self._note(path, OSError(number, os.strerror(number)))
        return False

    def messages(self) -> list[str]:
        """After a failure. A job that had no room for its log has said nothing there."""
        for folder in (self._directory / "results", self._directory / ".snakemake"):
            if self._messages or not folder.is_dir():
                continue
            if error := obstacle(folder / f"{PARTIAL}probe"):
                self._note(folder, error)
        return self._messages[:1]

    def _note(self, path: Path, error: OSError) -> None:
        self._messages.append(f"{ERROR_MARK}{unwritable(path, error)}")
