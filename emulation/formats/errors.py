"""What can go wrong in a FORMAT or in a transfer under one."""

from fanfold.emulation.errors import InputError, RunError

__all__ = ["DataError", "EndOfFile", "FormatError"]


class FormatError(InputError):
    """A FORMAT that cannot be understood. `column` counts from 1 in its text."""

    def __init__(self, reason: str, column: int, incomplete: bool = False) -> None:
        super().__init__(reason, column, incomplete)
        self.incomplete = incomplete  # more text might mend it
        self.reason = reason
        self.column = column

    def __str__(self) -> str:
        return f"FORMAT, column {self.column}: {self.reason}"


class DataError(RunError):
    """A record that does not suit its FORMAT or its list; ERR= catches it."""


class EndOfFile(RunError):
    """A READ past the last record; END= catches it."""
