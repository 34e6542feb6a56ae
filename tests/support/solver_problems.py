"""Small problems with known answers, and one way to run any method on a problem of its kind."""

import numpy as np

import fanfold

MACHINES = ("ibm370", "ieee32", "ibm7094", "univac1108", "cdc6400", "ieee64", "mp:200")
ROOT_METHODS = ("dd", "brown", "ndinv", "taylor")
FIT_METHODS = ("square", "dd", "taylor")
SOLVERS = (
    *(f"root-{method}" for method in ROOT_METHODS),
    *(f"least_squares-{method}" for method in FIT_METHODS),
    "minimize-dmng",
    "minimize-conopt",
)
START = (0.6, 0.4)
ANSWER = (0.25, 0.75)  # on the simplex, so that every method can find it


def residuals(x):
    return [x[0] * x[0] + 3 * x[0] + x[1] - 1.5625, x[0] * x[1] + 2 * x[1] - 1.6875]


def objective(x):
    return sum(r * r for r in residuals(x))


def gradient(x):
    a, b = residuals(x)
    return [2 * (a * (2 * x[0] + 3) + b * x[1]), 2 * (a + b * (x[0] + 2))]


def function_for(solver):
    return objective if solver.startswith("minimize") else residuals


def solve(solver, fun=None, x0=START, **keywords):
    """`solver` is one of SOLVERS."""
    function, method = solver.split("-")
    return getattr(fanfold, function)(fun or function_for(solver), x0, method=method, **keywords)


def rosenbrock(x):
    return [10 * (x[1] - x[0] ** 2), 1 - x[0]]


def circle(x):
    return [x[0] ** 2 + x[1] ** 2 - 4, x[0] * x[1] - 1]


def line(x):
    """Least at (1.1, 1.1), where the sum of squares is 2.7."""
    return [x[0] + x[1] * t - y for t, y in enumerate((1, 3, 2, 5))]


class Counted:
    def __init__(self, function):
        self.function, self.points = function, []

    def __call__(self, x, *args):
        self.points.append(np.array(x))
        return self.function(x, *args)
