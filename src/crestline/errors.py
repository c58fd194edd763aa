"""The errors that a user can cause. Each message names the file or key, the cause and the mend."""

__all__ = ["CrestlineError", "FileError", "SettingError"]


class CrestlineError(Exception):
    """The base of every error that your input can cause.

    The message names the file or key, the cause and the fix.

    Examples
    --------
    >>> from crestline import CrestlineError
    >>> from crestline.loads import Member
    >>> try:
    ...     Member(diameter=-1)
    ... except CrestlineError as error:
    ...     print(error)
    diameter: -1 is impossible; give a number above zero
    """


class SettingError(CrestlineError, ValueError):
    """An argument or config key has a value that cannot be used.

    Arguments of the library have the same names as the config's keys.

    Parameters
    ----------
    key
        The name of the argument or key.
    problem
        What is wrong with its value, and how to fix it.

    Examples
    --------
    >>> from crestline.errors import SettingError
    >>> print(SettingError("depth", "is missing").under("sea_states.storm"))
    sea_states.storm.depth: is missing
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
    """A file cannot be read or written, or can be read in more than one way.

    Parameters
    ----------
    path
        The file. For data in memory it is a label, such as "the DataFrame".
    problem
        What is wrong with it, and how to fix it.

    Examples
    --------
    >>> from crestline.errors import FileError
    >>> from crestline.records.readers import open_source
    >>> try:
    ...     open_source("lost.csv")
    ... except FileError as error:
    ...     print(error.path)
    lost.csv
    """

    def __init__(self, path: object, problem: str) -> None:
        super().__init__(str(path), problem)
        self.path = str(path)
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.path}: {self.problem}"
