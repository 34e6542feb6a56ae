"""The search for a witness: a point clearly lower than a supposed minimum, and not right beside it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fanfold.solvers.stops import Undefined
from fanfold.solvers.values import Floats, Vector


class Witness(NamedTuple):
    length: float  # of the step, relative to the variables' scales
    fall: float


@dataclass(frozen=True)
class Model:
    """A quadratic about x in the variables divided by `scale`, along its own axes."""

    x: Vector
    scale: Floats
    axes: Floats  # one to a row
    slopes: Floats
    curvatures: Floats  # none is negative

    @property
    def least_damping(self) -> float:
        return float(max(1e-24 * self.curvatures.max(), 1e-24 * np.abs(self.slopes).max(), 1e-300))

    def step(self, damping: float) -> tuple[Floats, float]:
        """A Levenberg-Marquardt step, and the fall that the model expects of it."""
        moves = -self.slopes / (self.curvatures + damping)
        return moves @ self.axes, float(-moves @ (self.slopes + self.curvatures * moves / 2))

    def fall_within(self, length: float) -> float:
        """What the model expects of a step no longer than this."""
        damping = self.least_damping
        while np.abs(self.step(damping)[0]).max() > length:
            damping *= 1.5
        return self.step(damping)[1]

    def find_descent(
        self, fall_at: Callable[[Vector], float], least_length: float, least_fall: float
    ) -> Witness | None:
        """Try ever shorter steps, for as long as they are long enough and promise enough to count."""
        real = self.x[0].type
        damping, tried = self.least_damping, np.inf
        while True:
            step, expected = self.step(damping)
            length, moves = float(np.abs(step).max()), step * self.scale
            if not (length > least_length and expected > least_fall):
                return None
            damping *= 2
            # A long step may leave the function's domain, so take none where a short one would show as much.
            is_needless = length > 0.5 and expected / length > 100 * least_fall
            if length > tried / 2 or is_needless or not np.abs(moves).max() < float(real.huge) / 4:
                continue
            tried = length
            try:
                fall = fall_at(
                    tuple(a + real.nearest(b) for a, b in zip(self.x, moves.tolist(), strict=True))
                )
            except Undefined:
                continue
            if fall > max(least_fall, expected / 10):
                return Witness(length, fall)
