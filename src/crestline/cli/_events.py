"""From Snakemake's log records to the little that a user needs while a run goes on."""

import logging
import os
import re
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.common import LogEvent

from crestline._workflow.job_log import ERROR_MARK, PROGRESS_MARK, failure_in, marked_in
from crestline.cli._terminal import Terminal

_MOST_NOTICES, _MOST_ERROR_LINES, _LINES_OF_A_CAUSE = 5, 25, 12
_WORTH_SAYING = ("Nothing to be done", "Terminating", "Trying to restart", "Creating conda")
_NEVER_SAID = re.compile(
    "^(Assuming unrestricted|Building DAG|Exiting because a job|Removing output files)"
    "|At least one job did not complete"
)
_KILLED = re.compile(r"Signals\.(SIG\w+)|exit status (137)\b")


class Events:
    """Takes each record. Snakemake's own log file has them all."""

    def __init__(self, terminal: Terminal, *, quiet: bool) -> None:
        self.has_started = False
        """False after flags such as --summary, which run nothing."""
        self._terminal, self._quiet = terminal, quiet
        self._running: dict[int, tuple[str, list[str]]] = {}
        self._names: dict[int, str] = {}
        self._held: list[str] = []
        self._said: set[str] = set()
        self._notices = self._error_lines = 0

    def __call__(self, record: Any) -> None:
        text = record.getMessage().strip()
        match getattr(record, "event", None):
            case LogEvent.WORKFLOW_STARTED:
                self.has_started, self._held = True, []
                if not self._quiet:
                    self._terminal.begin()
            case LogEvent.RUN_INFO:
                self._terminal.progress(0, record.stats["total"])
            case LogEvent.PROGRESS if not self._quiet:
                self._terminal.progress(record.done, record.total)
            case LogEvent.JOB_INFO:
                name = " ".join([record.rule_name.replace("_", " "), *record.wildcards.values()])
                self._names[record.jobid] = name
                self._running[record.jobid] = name, record.log
                self._show_stage()
            case LogEvent.JOB_FINISHED:
                self._running.pop(record.job_id, None)
                self._show_stage()
            case LogEvent.JOB_ERROR:
                self._failed([vars(record)], record.rule_msg, record.log)
            case LogEvent.GROUP_ERROR:
                logs = [log for job in record.job_error_info for log in job["log"]]
                self._failed(record.job_error_info, text, [*logs, *record.aux_logs])
            case _ if _NEVER_SAID.search(text):
                pass
            case _ if record.levelno >= logging.ERROR or not self.has_started:
                self._held.append(text)
            case _ if record.levelno >= logging.WARNING or text.startswith(_WORTH_SAYING):
                self._notice(text)

    @contextmanager
    def showing(self) -> Iterator[None]:
        """Round Snakemake's work. A long job's own progress is read from its log."""
        ended = threading.Event()

        def follow() -> None:
            while not ended.wait(2):
                self._show_stage()

        if self._terminal.is_live:
            threading.Thread(target=follow, daemon=True).start()
        try:
            yield
        finally:
            ended.set()
            self._terminal.end()

    def finish(self, status: int) -> None:
        """Say what ended the run, if no job has; or what a flag such as --unlock had to say."""
        if status or not self.has_started:
            self.errors(map(_shortened, self._held))
        self._held = []

    def errors(self, messages: Iterable[str]) -> None:
        """Each is said once."""
        for message in messages:
            if message not in self._said and self._error_lines < _MOST_ERROR_LINES:
                if not self._error_lines and self.has_started:
                    self._name_the_log()
                self._said.add(message)
                self._error_lines += message.count("\n") + 1
                self._terminal.say(message, "red" * self.has_started)
                if self._error_lines >= _MOST_ERROR_LINES:
                    self._terminal.say("Any further errors are in the logs, under results/logs.")

    def _name_the_log(self) -> None:
        others = " The jobs that are running may finish." * bool(self._running)
        self._terminal.say(f"Something failed.{others} Snakemake's log is in .snakemake/log.")

    def _failed(self, jobs: list[dict[str, Any]], reason: str | None, logs: list[str]) -> None:
        were_running = [self._running.pop(job["jobid"], None) for job in jobs]
        raised, self._held = "\n".join(self._held), []
        if causes := [cause for log in logs if (cause := failure_in(Path(log)))]:
            self.errors(causes)
        elif any(were_running):  # At the end, Snakemake tells of each failure again.
            what = self._names.get(jobs[0]["jobid"], jobs[0]["rule_name"])
            where = f" Its log is {', '.join(map(os.path.normpath, logs))}." * bool(logs)
            if killed := _KILLED.search(raised):
                cause = f"was ended by {killed[1] or 'SIGKILL'}."
                if "SIGKILL" in cause:
                    cause += " If memory ran out, run fewer jobs at once (--cores 1)."
                self.errors([f"{ERROR_MARK}{what} {cause}{where}"])
            else:
                cause = _shortened(f"{reason or ''}\n{raised}".strip())
                self.errors([f"{ERROR_MARK}{what} failed.{where}\n{cause}".strip()])

    def _notice(self, text: str) -> None:
        has_room = self._terminal.is_live or self._notices < _MOST_NOTICES
        if has_room and not self._quiet and text not in self._said:
            self._said.add(text)
            self._notices += 1
            self._terminal.say(" ".join(text.split()))

    def _show_stage(self) -> None:
        """That of the job which has run longest."""
        if running := list(self._running.values()):
            name, logs = running[0]
            told = marked_in(Path(logs[0]), PROGRESS_MARK) if logs else []
            others = f", and {len(running) - 1} more" * (len(running) > 1)
            self._terminal.stage(name + (f" ({told[-1]})" if told else "") + others)


def _shortened(text: str) -> str:
    lines = text.split("\n")
    if len(lines) <= _LINES_OF_A_CAUSE:
        return text
    return "\n".join([*lines[: _LINES_OF_A_CAUSE - 4], "…", *lines[-3:]])
