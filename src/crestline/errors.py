"""The errors that a user can cause. Each message names the file or key, the cause and the mend."""

__all__ = ["CrestlineError", "FileError", "SettingError"]


class CrestlineError(Exception):
    """Something in the user's input stops the work."""


class SettingError(CrestlineError, ValueError):
    """An argument or config key has a value that cannot be used.

    Arguments of the library are named as the config's keys are, so the config only has to put
    its own path in front of `key`.
    """

    def __init__(self, key: str, problem: str) -> None:
        super().__init__(key, problem)
        self.key = key
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.key}: {self.problem}"

    def under(self, parent: str) -> "SettingError":
        """The same error, with its key placed below `parent`."""
        return SettingError(f"{parent}.{self.key}" if self.key else parent, self.problem)


class FileError(CrestlineError):
    """A file cannot be read or written, or can be read in more than one way."""

    def __init__(self, path: object, problem: str) -> None:
        super().__init__(str(path), problem)
        self.path = str(path)
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.path}: {self.problem}"
