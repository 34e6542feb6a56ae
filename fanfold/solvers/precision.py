"""How precise a problem's values are, which on a wide machine may be less than the machine allows."""

from collections.abc import Callable
from fractions import Fraction
from math import prod

from fanfold.solvers.problem import FLOAT_EPSILON, Problem
from fanfold.solvers.stops import Undefined
from fanfold.solvers.values import Vector

# Up to here a format is too near a float's precision for the difference to matter, or to be measured.
_NEARLY_FLOAT_BITS = 80
# Steps and tolerances are worked out in floats, and their squares must not underflow.
_LEAST_EPSILON = 1e-120
# Uneven, so that rounding errors do not cancel in a difference.
_STATIONS = (0, 1009, 2719, 4673)


def measure_precision(problem: Problem) -> None:
    """Set `problem.epsilon` to the machine's, unless a callback goes through floats, as math.exp does.

    Steps fit for 200 bits would vanish on the way through such a callback.
    """
    if problem.real.format.precision <= _NEARLY_FLOAT_BITS:
        return
    functions: list[Callable[[Vector], Vector]] = [problem.values] if problem.has_fun else []
    if problem.has_jac:
        functions.append(lambda x: sum(problem.given_jacobian(x), ()))
    points = _close_points(problem)
    try:
        is_rough = any(_is_rough([function(x) for x in points]) for function in functions)
    except Undefined:
        problem.undefined = None
        return
    if not is_rough:
        problem.epsilon = max(float(problem.real.epsilon), _LEAST_EPSILON)


def passes_through_floats(problem: Problem) -> bool:
    return problem.real.format.precision > _NEARLY_FLOAT_BITS and problem.epsilon == FLOAT_EPSILON


def _close_points(problem: Problem) -> list[Vector]:
    """Four points on a line, about 1e-12 apart, and a little way from a start that may be special."""
    base = [x * 1.0001 if x else problem.real("0.01") for x in problem.start]
    steps = [x * problem.real(1e-15) * (1 + problem.real(i) / 7).sqrt() for i, x in enumerate(base)]
    return [tuple(x + t * step for x, step in zip(base, steps, strict=True)) for t in _STATIONS]


def _is_rough(samples: list[Vector]) -> bool:
    """Over so short a line, a smooth function's third difference is nothing beside its first."""
    span = _STATIONS[-1]
    weights = [Fraction(span**3, prod(t - u for u in _STATIONS if u != t)) for t in _STATIONS]
    for series in zip(*samples, strict=True):
        exact = [value.exact() for value in series]
        third = sum(weight * value for weight, value in zip(weights, exact, strict=True))
        rounding = 1000 * series[0].type.epsilon.exact() * abs(exact[0])
        if abs(third) > abs(exact[-1] - exact[0]) / 10**9 + rounding:
            return True
    return False
