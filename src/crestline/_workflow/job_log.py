"""The lines of a job's log that are meant for the user. `crestline run` reads and shows them."""

from pathlib import Path

ERROR_MARK = "crestline: error: "
WARNING_MARK = "crestline: warning: "
PROGRESS_MARK = "crestline: so far: "


def failure_in(log: Path) -> str:
    """The message with which the job ended, if it failed and could say why."""
    _, mark, message = _text(log).rpartition(f"\n{ERROR_MARK}")
    # A full disk may have cut the message short.
    return (mark + message).strip() if mark and message.endswith("\n") else ""


def marked_in(log: Path, mark: str) -> list[str]:
    return [line.removeprefix(mark) for line in _text(log).split("\n") if line.startswith(mark)]


def _text(log: Path) -> str:
    try:
        return log.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""
