"""Whether a point is stationary, for `minimize`."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fanfold.solvers.checks.descent import Model, find_descent
from fanfold.solvers.differences import jacobian
from fanfold.solvers.problem import Problem
from fanfold.solvers.result import Result
from fanfold.solvers.run import Verdict
from fanfold.solvers.stops import Undefined
from fanfold.solvers.values import Floats, Vector, floats

_NEARBY = 0.1  # the longest relative step whose change in the gradient tells of the curvature at its end
_SHALLOW = 0.03  # how far from a minimum x may be when f cannot tell the difference


@dataclass(frozen=True)
class Tolerances:
    x: float  # relative distance
    f: float  # relative fall
    is_users: bool = False


def _stationary(gradient: Floats) -> Verdict:
    return Verdict(True, f"x is a stationary point: the gradient is at most {np.abs(gradient).max():.3g}")


def check_history(
    problem: Problem, history: Sequence[Result], tolerances: Tolerances, is_zero: bool
) -> Verdict:
    """Judge the last iterate by the gradients already seen, since a recorded run can answer nothing else.

    `is_zero` says that f counts as zero.
    """
    last = history[-1]
    scale = problem.scale(last.x_machine)
    with np.errstate(all="ignore"):
        slopes, size = np.abs(last.jac) * scale, abs(last.fun)
        bends = _bends(history, scale)
        if bends is None:  # no lower point was ever found
            passes = slopes.sum() <= 1e-6 * size or (is_zero and size <= tolerances.x * slopes.sum())
        else:
            distances = np.where(slopes <= 100 * problem.epsilon * bends.max(), 0, slopes / bends)
            fallen = slopes / (np.abs(history[0].jac) * scale).max()
            is_level = slopes * np.minimum(distances, 1) / 2 <= tolerances.f * size
            is_close = (distances <= _SHALLOW) | (fallen <= 1e-3) | tolerances.is_users
            passes = (
                (distances <= tolerances.x) | (is_level & is_close) | (is_zero & (fallen <= 1e-6))
            ).all()
    if passes:
        return _stationary(last.jac)
    worst = int(np.argmax(slopes))
    return Verdict(False, f"x is not a stationary point: the slope in x[{worst}] is {last.jac[worst]:.3g}")


def _bends(history: Sequence[Result], scale: Floats) -> Floats | None:
    """The most that each scaled slope has lately changed, for a relative step of one."""
    last, rates = history[-1], []
    for earlier in reversed(history[:-1]):
        moves = [old - new for old, new in zip(earlier.x_machine, last.x_machine, strict=True)]
        length = (np.abs(floats(moves)) / scale).max()
        if length > _NEARBY and rates:
            break
        if length > 0:
            rates.append(np.abs(earlier.jac - last.jac) * scale / length)
    return np.max(rates, axis=0) if rates else None


def check_by_descent(problem: Problem, x: Vector, tolerances: Tolerances) -> Verdict:
    """Judge x by looking for a lower point, with a Hessian from differences of the gradient."""
    real, scale, step = problem.real, problem.scale(x), max(problem.epsilon, 1e-24) ** (1 / 4)
    try:
        f, (gradient,) = problem.values(x)[0], jacobian(problem, x)
        columns = []
        for i, move in enumerate(np.copysign(step * scale, floats(x)).tolist()):
            (moved,) = jacobian(problem, (*x[:i], x[i] + real.nearest(move), *x[i + 1 :]))
            columns.append(floats([new - old for new, old in zip(moved, gradient, strict=True)]) / move)
    except Undefined as error:
        return Verdict(False, f"x cannot be confirmed as a stationary point: {error}")
    with np.errstate(all="ignore"):
        hessian, slopes = np.array(columns) * scale * scale[:, np.newaxis], floats(gradient) * scale
        if not (np.isfinite(hessian).all() and np.isfinite(slopes).all()):
            return Verdict(
                False, "x cannot be confirmed as a stationary point: the derivatives are too large"
            )
        if not hessian.any() and not slopes.any():
            return Verdict(False, "x is on a plateau: f does not change with it")
        curvatures, axes = np.linalg.eigh(hessian / 2 + hessian.T / 2)
        model = Model(axes.T, slopes @ axes, np.abs(curvatures))
        terms = abs(float(f)) + np.abs(hessian).max() * problem.epsilon**0.5
        least_fall = max(tolerances.f * abs(float(f)), 100 * problem.epsilon * terms)
        witness = find_descent(
            problem, x, model, lambda moved: float(f - problem.values(moved)[0]), tolerances.x, least_fall
        )
    if witness is None:
        return _stationary(floats(gradient))
    length, fall = witness
    return Verdict(
        False, f"x is not a stationary point: a relative change of {length:.1e} in it lowers f by {fall:.2g}"
    )


def check_on_simplex(problem: Problem, x: Vector, reach: float) -> Verdict:
    """No weight of `reach` can be moved from one variable to another with f falling all the way."""
    point = floats(x)
    if not abs(point.sum() - 1) <= reach:
        return Verdict(False, f"x is not on the simplex: its sum is {point.sum():.6g}")
    reach = min(reach, 0.5 / len(x))
    share = problem.real.nearest(reach)
    try:
        gradient = floats(jacobian(problem, x)[0])
        noise = 100 * problem.epsilon * np.abs(gradient).max()
        if not problem.has_jac:
            noise += 1e3 * problem.epsilon ** (2 / 3) * abs(float(problem.values(x)[0]))
        donors = np.flatnonzero(point > reach)
        # The steepest variable may be at zero behind a wall of curvature, so try the steepest of the rest too.
        for to in {int(np.argmin(gradient)), int(donors[np.argmin(gradient[donors])])}:
            for source in donors[gradient[donors] > gradient[to] + noise]:
                moved = list(x)
                moved[source], moved[to] = x[source] - share, x[to] + share
                (after,) = jacobian(problem, tuple(moved))
                if float(after[source] - after[to]) > noise:
                    finding = f"moving weight from x[{source}] to x[{to}] lowers f"
                    return Verdict(False, f"x is not a stationary point on the simplex: {finding}")
    except Undefined as error:
        return Verdict(False, f"x cannot be confirmed as a stationary point: {error}")
    return Verdict(True, f"x is a stationary point on the simplex, to within {reach:.1g}")
