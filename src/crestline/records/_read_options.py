"""What a user can tell the readers. Each field is also a key of a campaign in the config."""

from dataclasses import dataclass

from crestline._checks import require_positive


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """What a file cannot tell by itself. None leaves the choice to the file."""

    format: str = "auto"
    """The file format. `auto` recognises it from the content."""
    column: str | int | None = None
    """The column or variable to read: its name, or its position counted from 1."""
    unit: str | None = None
    """The unit of that column: m, cm, mm and so on."""
    sample_rate_hz: float | None = None
    """The sampling rate, for files with no time column."""

    def __post_init__(self) -> None:
        require_positive(sample_rate_hz=self.sample_rate_hz)
