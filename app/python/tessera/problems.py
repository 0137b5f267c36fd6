"""Mistakes and warnings, with their places."""


class Problem(Exception):
    """A problem, printed as on the command line. `file` is empty and `line` 0 where the cause lies in no file."""

    def __init__(self, text: str, file: str = "", line: int = 0, column: int = 0, cause: str = "") -> None:
        super().__init__(text.rstrip())
        self.file = file
        self.line = line
        self.column = column
        self.cause = cause or text


class Error(Problem):
    """A mistake in a model, its files or its settings, or a run that fails. Of several, it locates the first."""


class ModelWarning(Problem, UserWarning):
    """Something doubtful in a model or a run."""
