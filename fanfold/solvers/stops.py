"""The ways in which an evaluation or a run ends early."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, TypeVar

T = TypeVar("T")


class RefusePoint(Exception):
    """Raise this in `fun` or `jac` to say that it has no value at x. It is DMNG's NF = 0."""


class Undefined(Exception):
    """A callback has no value at a point. The text says why."""


class Status(IntEnum):
    """For runs that we end, and for which the original therefore has no code. 99 is SciPy's."""

    UNDEFINED = 96
    EVALUATION_LIMIT = 97
    ENDLESS_LOOP = 98
    CALLBACK = 99


class Stop(Exception):
    """Ends a run from inside one of the original's requests."""

    def __init__(self, status: Status, cause: str) -> None:
        super().__init__(cause)
        self.status = status


class Escape(Exception):
    """Carries a user's exception past the ports, which might catch it or, in a generator, change its type."""

    def __init__(self, error: Exception) -> None:
        self.error = error


def releasing(work: Callable[[], T]) -> T:
    """Do the work, and let a user's exception out as it was raised."""
    try:
        return work()
    except Escape as escape:
        error = escape.error
    raise error


@dataclass(frozen=True)
class Ending:
    """How one call of an original ended. It says nothing of whether the answer is right."""

    status: int
    cause: str
    final: bool = False  # calling the original again is not wanted, or would be of no use
    by_user_tolerance: bool = False
    coarse: bool = False  # the original's default tolerance takes no account of the machine
    original: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, stop: Stop) -> "Ending":
        return cls(stop.status.value, str(stop), final=stop.status is not Status.UNDEFINED)
