"""Mistakes and warnings, with their places."""


class Problem(Exception):
    """Prints as the command line would print it. `file` is empty and `line` 0 where the cause lies in no file."""

    def __init__(self, text: str, file: str = "", line: int = 0, column: int = 0, cause: str = "") -> None:
        super().__init__(text.rstrip())
        self.file = file
        self.line = line
        self.column = column
        self.cause = cause or text


class Error(Problem):
    """A mistake in a model, its files or its settings, or a run that fails. Of several, the place is the first's."""


class ModelWarning(Problem, UserWarning):
    """Something doubtful in a model or a run."""
