"""The default executor: a fresh Python process for each core.

ProcessPoolExecutor would either fork, which is unsafe beside threads, or import the caller's script again in
each worker, which needs a `__main__` guard. These workers import fanfold and nothing else.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import ParamSpec, TypeVar

from fanfold.emulation.errors import RunError

_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")

_START = (
    f"import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); from {__name__} import serve; serve()"
)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers(ThreadPoolExecutor):
    """Each thread hands its calls to a process of its own."""

    def __init__(self) -> None:
        super().__init__(_cores())
        self._processes: dict[int, subprocess.Popen[bytes]] = {}
        self._lock = threading.Lock()
        self._is_closed = False

    def submit(
        self, fn: Callable[_Parameters, _Result], /, *args: _Parameters.args, **kwargs: _Parameters.kwargs
    ) -> Future[_Result]:
        return super().submit(self._call, partial(fn, *args, **kwargs))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Calls in progress are abandoned, so that Ctrl-C takes effect at once."""
        super().shutdown(wait=False, cancel_futures=True)
        with self._lock:
            self._is_closed = True
        for process in self._processes.values():
            process.kill()
        super().shutdown()
        for process in self._processes.values():
            with suppress(OSError), process:
                pass

    def _call(self, call: Callable[[], _Result]) -> _Result:
        """A call that cannot travel, or that raises, is made here: a machine's class may be the caller's."""
        try:
            request = pickle.dumps(call)
            process = self._process()
        except (pickle.PicklingError, AttributeError, TypeError, OSError):
            return call()
        assert process.stdin and process.stdout
        try:
            pickle.dump(request, process.stdin)
            process.stdin.flush()
            answers: list[_Result] = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise RunError("a worker process ended unexpectedly; memory may be short") from None
        return answers[0] if answers else call()

    def _process(self) -> subprocess.Popen[bytes]:
        thread = threading.get_ident()
        with self._lock:
            if self._is_closed:
                raise RunError("the search was abandoned")
            if thread not in self._processes:
                # In a session of its own a worker does not hear the terminal's Ctrl-C.
                self._processes[thread] = process = subprocess.Popen(
                    [sys.executable, "-P", "-c", _START],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    start_new_session=True,
                )
                assert process.stdin
                pickle.dump(sys.path, process.stdin)
            return self._processes[thread]


def serve() -> None:
    """A worker's life: answer each call with a list of its result, or an empty one, until the pipe closes."""
    requests, answers = sys.stdin.buffer, open(sys.stdout.fileno(), "wb", closefd=False)  # noqa: SIM115
    sys.stdout = sys.stderr
    with suppress(EOFError, BrokenPipeError), answers:
        while True:
            request = pickle.load(requests)
            try:
                answer = pickle.dumps([pickle.loads(request)()])
            except Exception:
                answer = pickle.dumps([])
            answers.write(answer)
            answers.flush()
