"""Why a job could not be done. Each exception can be pickled, so it reaches the caller from another process."""

from pathlib import Path


class Error(Exception):
    """The base of the package's exceptions. Its message names the cause."""

    def __str__(self) -> str:
        return str(self.args[0]) if self.args else ""


class InputError(Error):
    """The file at `path` cannot be read, understood or written."""

    def __init__(self, message: str, path: Path) -> None:
        super().__init__(message, path)
        self.path = path


class OptionError(Error, ValueError):
    """An option has a value that cannot be used."""


class StoppedError(Error):
    """A limit on time or size was reached in `stage`. `solve` gives a report instead."""

    def __init__(self, message: str, stage: str) -> None:
        super().__init__(message, stage)
        self.stage = stage


class NoSolidError(Error):
    """A solid was asked for, and none was found."""


class DefectError(Error):
    """A fault of orthosat, and not of the input."""
