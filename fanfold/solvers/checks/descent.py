"""The search for a witness: a point that is clearly lower than a supposed minimum, and not right beside it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fanfold.solvers.problem import Problem
from fanfold.solvers.stops import Undefined
from fanfold.solvers.values import Floats, Vector


@dataclass(frozen=True)
class Model:
    """A quadratic in the scaled variables, along its own axes."""

    axes: Floats  # one to a row
    slopes: Floats
    curvatures: Floats  # none is negative

    def step(self, damping: float) -> tuple[Floats, float]:
        """A Levenberg-Marquardt step, and the fall that the model expects of it."""
        moves = -self.slopes / (self.curvatures + damping)
        return moves @ self.axes, float(-moves @ (self.slopes + self.curvatures * moves / 2))

    @property
    def least_damping(self) -> float:
        return max(1e-24 * self.curvatures.max(), 1e-24 * np.abs(self.slopes).max(), 1e-300)


def find_descent(
    problem: Problem,
    x: Vector,
    model: Model,
    fall_at: Callable[[Vector], float],
    least_length: float,
    least_fall: float,
) -> tuple[float, float] | None:
    """The relative length of a step that goes down by more than `least_fall`, and how far it goes down."""
    real, scale = problem.real, problem.scale(x)
    damping, tried = model.least_damping, np.inf
    while True:
        step, expected = model.step(damping)
        length = float(np.abs(step).max())
        if not (length > least_length and expected > least_fall):
            return None
        damping *= 2
        if length > tried / 2 or np.abs(step * scale).max() > float(real.huge) / 4:
            continue
        # A long step that promises only a little may leave the function's domain, and could prove nothing.
        if length > 0.5 and model.step(damping * 1e3)[1] > 100 * least_fall:
            continue
        tried = length
        moved = tuple(a + real.nearest(b) for a, b in zip(x, (step * scale).tolist(), strict=True))
        try:
            fall = fall_at(moved)
        except Undefined:
            continue
        if fall > max(least_fall, expected / 10):
            return length, fall
