"""Whether a point is stationary on the simplex."""

import numpy as np

from fanfold.solvers.differences import jacobian
from fanfold.solvers.problem import Problem
from fanfold.solvers.run import Verdict
from fanfold.solvers.stops import Undefined
from fanfold.solvers.values import Vector, floats


def check_on_simplex(problem: Problem, x: Vector, reach: float) -> Verdict:
    """No weight of `reach` can be moved from one variable to another with f falling all the way."""
    point = floats(x)
    reach = min(reach, 0.25 / len(x))  # so that some variable has that much to give
    if not abs(point.sum() - 1) <= reach:
        return Verdict(False, f"x is not on the simplex: its sum is {point.sum():.6g}")
    share = problem.real.nearest(reach)
    try:
        gradient = floats(jacobian(problem, x)[0])
        noise = 100 * problem.epsilon * np.abs(gradient).max()
        if not problem.has_jac:
            noise += 1e3 * problem.epsilon ** (2 / 3) * abs(float(problem.values(x)[0]))
        donors = np.flatnonzero(point > reach)
        # The steepest variable may sit at zero behind a wall of curvature, so try the best donor too.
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
