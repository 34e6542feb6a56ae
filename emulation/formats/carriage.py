"""The line printer: turns records, whose first character moves the paper, into text."""

from collections.abc import Callable

__all__ = ["Carriage"]

_ADVANCE = {"0": "\n", "-": "\n\n", "1": "\f"}


class Carriage:
    """Passes each line on once the next has shown that it will not be overprinted."""

    def __init__(self, write: Callable[[str], object]) -> None:
        self._write = write
        self._advance = ""
        self._line: str | None = None

    def print(self, record: str) -> None:
        control, line = record[:1], record[1:].rstrip(" ")
        if control == "+" and self._line is not None and (both := _overprinted(self._line, line)) is not None:
            self._line = both
            return
        self.flush()
        self._advance, self._line = _ADVANCE.get(control, ""), line

    def pending(self) -> str:
        """The text not yet passed on."""
        return "" if self._line is None else f"{self._advance}{self._line}\n"

    def flush(self) -> None:
        if text := self.pending():
            self._line = None
            self._write(text)


def _overprinted(under: str, over: str) -> str | None:
    """Both lines in one, or None where two characters would share a column, as in underlining."""
    width = max(len(under), len(over))
    columns = list(zip(under.ljust(width), over.ljust(width), strict=True))
    if any(old != new and " " not in (old, new) for old, new in columns):
        return None
    return "".join(old if new == " " else new for old, new in columns)
