"""The history of a run, and the user's `callback`."""

import inspect
from collections.abc import Callable
from typing import Any

from fanfold.emulation.errors import InputError
from fanfold.emulation.traps import watching
from fanfold.solvers.problem import Problem
from fanfold.solvers.result import Result
from fanfold.solvers.stops import Escape, Status, Stop
from fanfold.solvers.values import Vector, floats


class Monitor:
    def __init__(
        self, problem: Problem, callback: Callable[..., Any] | None, offers_values: bool = False
    ) -> None:
        """`offers_values` prefers callback(x, f), as SciPy's `root` calls it, to callback(x)."""
        if callback is not None and not callable(callback):
            raise InputError(f"callback must be a function, not {callback!r}")
        self.history: list[Result] = []
        self._problem = problem
        self._callback = callback and _adapted(callback, offers_values)

    @property
    def nit(self) -> int:
        return max(0, len(self.history) - 1)

    def record(self, x: Vector, **fields: Any) -> None:
        """Note the start or an iterate. Raises Stop if the callback asks for that."""
        self.history.append(
            Result(nit=len(self.history), x=floats(x), **fields, nfev=self._problem.fun.calls, x_machine=x)
        )
        if self._callback is None or len(self.history) == 1:
            return
        entry = Result({k: v.copy() if hasattr(v, "copy") else v for k, v in self.history[-1].items()})
        try:
            with watching(lambda trap: None):
                self._callback(entry)
        except StopIteration:
            raise Stop(Status.CALLBACK, "the callback raised StopIteration") from None
        except Exception as error:
            error.add_note(f"Raised by callback after iteration {self.nit}.")
            raise Escape(error) from None


def _adapted(callback: Callable[..., Any], offers_values: bool) -> Callable[[Result], Any]:
    """SciPy tells the conventions apart by the callback's signature, and so do we."""
    try:
        signature = inspect.signature(callback)
    except (TypeError, ValueError):
        return lambda entry: callback(entry.x)
    if set(signature.parameters) == {"intermediate_result"}:
        return lambda entry: callback(intermediate_result=entry)
    for count in (2, 1) if offers_values else (1, 2):
        try:
            signature.bind(*range(count))
        except TypeError:
            continue
        return (lambda entry: callback(entry.x, entry.fun)) if count == 2 else lambda entry: callback(entry.x)
    raise InputError("callback must take (x), (x, f) or (intermediate_result)")
