"""A line of progress that shares a terminal with a running deck's own output."""

import sys
import time
from collections.abc import Callable
from typing import TextIO

QUIET_SECONDS = 2.0
_REDRAW_SECONDS = 0.2


class StatusLine:
    """Shown on standard error, if that is a terminal and nothing has appeared on it for a while."""

    def __init__(self) -> None:
        self._is_wanted = sys.stderr.isatty()
        self._due = time.monotonic() + QUIET_SECONDS
        self._width = 0

    def show(self, text: str) -> None:
        if self._is_wanted and time.monotonic() >= self._due:
            print(f"\r{text}", end="", file=sys.stderr, flush=True)
            self._width = len(text)
            self._due = time.monotonic() + _REDRAW_SECONDS

    def clear(self) -> None:
        if self._width:
            print(f"\r{' ' * self._width}\r", end="", file=sys.stderr, flush=True)
        self._width = 0
        self._due = time.monotonic() + QUIET_SECONDS

    def after_clearing(self, write: Callable[[str], object], stream: TextIO) -> Callable[[str], object]:
        """`write`, made to remove the line first if `stream` is a terminal too."""
        if not (self._is_wanted and stream.isatty()):
            return write

        def clear_and_write(text: str) -> object:
            self.clear()
            return write(text)

        return clear_and_write
