"""Arithmetic traps, and the watcher that a run installs to hear of them.

An operation never raises. It returns what the system's fix-up left, and tells the innermost watcher.
The watcher lives in a context variable, so runs can nest and run in threads.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import IntEnum


class Trap(IntEnum):
    OVERFLOW = 1
    UNDERFLOW = 2
    DIVIDE = 3
    INTEGER_DIVIDE = 4
    DOMAIN = 5  # a library function's argument, or an IEEE invalid operation
    BAD_OPERAND = 6  # CDC: an infinite or indefinite word was used
    # The 7094 reports each register. There OVERFLOW is the AC alone, and UNDERFLOW both AC and MQ.
    OVERFLOW_AC_AND_MQ = 7
    UNDERFLOW_MQ = 8  # only the low half is lost
    QUOTIENT_OVERFLOW = 9
    QUOTIENT_UNDERFLOW = 10
    REMAINDER_UNDERFLOW = 11  # the quotient is good

    @property
    def is_overflow(self) -> bool:
        return self in (Trap.OVERFLOW, Trap.OVERFLOW_AC_AND_MQ, Trap.QUOTIENT_OVERFLOW)

    @property
    def is_underflow(self) -> bool:
        return self in (Trap.UNDERFLOW, Trap.UNDERFLOW_MQ, Trap.QUOTIENT_UNDERFLOW, Trap.REMAINDER_UNDERFLOW)


_watcher: ContextVar[Callable[[Trap], object] | None] = ContextVar("fanfold trap watcher", default=None)


@contextmanager
def watching(watcher: Callable[[Trap], object]) -> Iterator[None]:
    """Send the block's traps to `watcher`, which may raise to end the run."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def signal(trap: Trap) -> None:
    watcher = _watcher.get()
    if watcher is not None:
        watcher(trap)
