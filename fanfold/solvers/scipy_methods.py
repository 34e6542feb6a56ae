"""DMNG and CONOPT in the form that `scipy.optimize.minimize(method=...)` calls. SciPy is never imported."""

import sys
import warnings
from collections import UserDict
from collections.abc import Callable
from typing import Any

from fanfold.solvers.functions import minimize
from fanfold.solvers.result import Result


class _History(list[Result]):
    def __repr__(self) -> str:
        return f"<{len(self)} iterates>"


def dmng(fun: Callable[..., Any], x0: Any, args: Any = (), **keywords: Any) -> Any:
    """For `scipy.optimize.minimize(..., method=fanfold.dmng, options={"machine": "ibm370"})`."""
    return _minimize("dmng", fun, x0, args, keywords)


def conopt(fun: Callable[..., Any], x0: Any, args: Any = (), **keywords: Any) -> Any:
    """For `scipy.optimize.minimize(..., method=fanfold.conopt)`. It keeps x >= 0 with sum(x) = 1."""
    return _minimize("conopt", fun, x0, args, keywords)


def _minimize(method: str, fun: Callable[..., Any], x0: Any, args: Any, options: dict[str, Any]) -> Any:
    for name in ("hess", "hessp"):
        if options.pop(name, None) is not None:
            warnings.warn(f"{method} does not use {name}", RuntimeWarning, stacklevel=4)
    arguments = ("jac", "machine", "callback", "bounds", "constraints")
    keywords = {name: options.pop(name) for name in arguments if name in options}
    result = minimize(fun, x0, method=method, options=options, args=args, **keywords)
    scipy_optimize = sys.modules.get("scipy.optimize")
    if scipy_optimize is None:
        return result
    # OptimizeResult's repr fails on an empty dict, and would spell out the whole history.
    result.update(traps=UserDict(result.traps), original=UserDict(result.original))
    return scipy_optimize.OptimizeResult(result, history=_History(result.history))
