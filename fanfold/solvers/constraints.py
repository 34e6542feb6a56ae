"""SciPy's `bounds` and `constraints`. No method takes general ones, so they are checked and never ignored."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fanfold.emulation.errors import InputError
from fanfold.solvers.values import Floats

_SIMPLEX = "conopt always works on the simplex, x >= 0 with sum(x) = 1"


def require_unconstrained(method: str, n: int, bounds: Any, constraints: Any, by_side: bool = False) -> None:
    """`by_side` says that plain bounds are (lower, upper), as SciPy's least_squares has them."""
    if bounds is not None and np.isfinite(_limits(bounds, n, by_side)).any():
        raise InputError(f"{method} cannot honour bounds")
    if _listed(constraints):
        raise InputError(f"{method} cannot honour constraints; conopt keeps x >= 0 with sum(x) = 1")


def require_simplex(n: int, bounds: Any, constraints: Any) -> None:
    """They may be left out, or may spell out the simplex."""
    if bounds is not None:
        lower, upper = _limits(bounds, n, by_side=False)
        if (lower != 0).any() or (upper < 1).any():
            raise InputError(f"{_SIMPLEX}, and cannot honour other bounds than (0, 1) or (0, None)")
    for constraint in _listed(constraints):
        if not _is_unit_sum(constraint, n):
            raise InputError(f"{_SIMPLEX}, and cannot honour other constraints")


def _limits(bounds: Any, n: int, by_side: bool) -> Floats:
    try:
        if hasattr(bounds, "lb"):
            sides = bounds.lb, bounds.ub
        elif by_side:
            sides = bounds
        else:
            sides = (
                [-np.inf if lower is None else lower for lower, _ in bounds],
                [np.inf if upper is None else upper for _, upper in bounds],
            )
        lower, upper = (np.broadcast_to(np.asarray(side, float), n) for side in sides)
    except (TypeError, ValueError):
        raise InputError(f"bounds must give a lower and an upper limit for each of {n} variables") from None
    return np.array([lower, upper])


def _listed(constraints: Any) -> list[Any]:
    if constraints is None:
        return []
    return list(constraints) if isinstance(constraints, (list, tuple)) else [constraints]


def _is_unit_sum(constraint: Any, n: int) -> bool:
    """Whether an equality holds at the simplex's vertices and two points inside, and fails off its plane."""
    inside = np.arange(1.0, n + 1) / (n * (n + 1) / 2)
    points = [*np.eye(n), inside, np.full(n, 1 / n)]
    off_plane = _violation(constraint, 2 * inside)
    return 0 < off_plane < np.inf and all(_violation(constraint, x) <= 1e-12 * off_plane for x in points)


def _violation(constraint: Any, x: Floats) -> float:
    if isinstance(constraint, Mapping):
        if constraint.get("type") != "eq" or "fun" not in constraint:
            return np.inf
        gap = constraint["fun"](x, *constraint.get("args", ()))
    elif hasattr(constraint, "lb") and np.all(constraint.lb == constraint.ub):
        gap = (constraint.A @ x if hasattr(constraint, "A") else constraint.fun(x)) - np.asarray(
            constraint.lb
        )
    else:
        return np.inf
    return float(np.abs(np.asarray(gap, float)).max())
