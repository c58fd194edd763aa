"""What a run writes to: a terminal with a progress bar, or a file that gets few lines."""

import time
from datetime import timedelta

from rich.console import Console
from rich.progress import BarColumn, Progress, ProgressColumn, SpinnerColumn, Task, TextColumn
from rich.table import Column
from rich.text import Text

MOST_LINES = 50
"""Of a whole run, where there is no terminal."""
_PROGRESS_LINES, _SECONDS_BETWEEN = 3, 30.0


class Terminal:
    def __init__(self) -> None:
        self._console = Console(stderr=True, highlight=False)
        self.is_live = self._console.is_interactive
        self.lines = 0
        stage = Column(no_wrap=True, overflow="ellipsis", ratio=1)
        self._bar = Progress(
            SpinnerColumn("line"),
            BarColumn(20),
            _Standing(),
            TextColumn("{task.description}", markup=False, table_column=stage),
            console=self._console,
            transient=True,
            expand=True,
            refresh_per_second=4,
            redirect_stdout=False,
        )
        self._task = self._bar.add_task("planning", total=None)
        self._steps_told, self._told_at = 0, time.monotonic()

    def say(self, text: str = "", style: str = "", indent: int = 0) -> None:
        """A terminal gets the text wrapped, with its later lines indented."""
        for line in text.split("\n"):
            # A file's name may hold characters that would command the terminal.
            plain = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
            shown = Text(plain, style)
            if self.is_live:
                first, *later = shown.wrap(self._console, self._console.width - indent) or [shown]
                shown = Text("\n" + " " * indent).join([first, *later])
            self._console.print(shown, soft_wrap=True)
            self.lines += 1

    def begin(self) -> None:
        if self.is_live:
            self._bar.start()

    def end(self) -> None:
        if self.is_live:
            self._bar.stop()

    def stage(self, words: str) -> None:
        self._bar.update(self._task, description=words)

    def progress(self, done: int, total: int) -> None:
        self._bar.update(self._task, completed=done, total=total)
        step = (_PROGRESS_LINES + 1) * done // max(total, 1)
        is_due = time.monotonic() - self._told_at >= _SECONDS_BETWEEN
        if not self.is_live and is_due and self._steps_told < step <= _PROGRESS_LINES:
            self._steps_told, self._told_at = step, time.monotonic()
            task = self._bar.tasks[0]
            self.say(f"{_standing(task)}: {task.description}")


class _Standing(ProgressColumn):
    def __init__(self) -> None:
        super().__init__(Column(no_wrap=True))

    def render(self, task: Task) -> Text:
        return Text(_standing(task))


def _standing(task: Task) -> str:
    """The time left supposes that the jobs to come take as long as those so far."""
    if task.total is None:
        return ""
    count, spent = f"{task.completed:.0f} of {task.total:.0f} jobs", task.elapsed or 0
    if not task.completed:
        return count
    left = spent * (task.total - task.completed) / task.completed
    return f"{count}, about {timedelta(seconds=round(left))} left"
