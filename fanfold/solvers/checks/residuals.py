"""Whether a point is a root, or a minimum of the sum of squares."""

import math
from dataclasses import dataclass

import numpy as np

from fanfold.solvers.checks.descent import Model
from fanfold.solvers.differences import Survey, survey
from fanfold.solvers.problem import FLOAT_EPSILON, Problem
from fanfold.solvers.run import Verdict
from fanfold.solvers.scales import typical_sizes
from fanfold.solvers.stops import Undefined
from fanfold.solvers.values import Floats, Vector, floats

_NEGLIGIBLE_FALL = 1e-8  # of the sum of squares; it is SciPy's default ftol


def norm(values: Vector) -> float:
    return math.hypot(*map(float, values))


@dataclass(frozen=True)
class Start:
    """What the residuals were like at x0."""

    norm: float
    terms: float  # the size of the largest residual's terms, roughly
    slopes: Floats


class ResidualCheck:
    """Judges one point. `reach` is the relative distance from a solution that still counts as on it."""

    def __init__(self, problem: Problem, start: Start, x: Vector, f: Vector, reach: float) -> None:
        self._problem, self._start, self._x, self._f, self._reach = problem, start, x, f, reach
        self._step = max(max(problem.epsilon, FLOAT_EPSILON) ** (1 / 3), 4 * reach)
        self.survey: Survey | None = None

    def verdict(self, wants_root: bool) -> Verdict:
        what = "root" if wants_root else "minimum"
        try:
            self.survey = near = survey(self._problem, self._x, self._f, self._step)
        except Undefined as error:
            if not any(self._f):
                return Verdict(True, "Every residual is zero", 0.0)
            return Verdict(False, f"x cannot be confirmed as a {what}: {error}")
        with np.errstate(all="ignore"):
            as_root = self._as_root(near)
            return as_root if wants_root or as_root.success else self._as_minimum(near)

    def _as_root(self, near: Survey) -> Verdict:
        """Each residual must be no more than a small change in x would make of it."""
        sizes, changes = np.abs(floats(self._f)), near.least_change.sum(axis=1)
        distance = float(np.where(sizes == 0, 0, self._step * sizes / changes).max())
        largest = sizes.max()
        # Far enough out, rounding x explains any residual; that does not make it small.
        if not (distance <= self._reach and largest <= self._reach * self._start.terms):
            return Verdict(False, f"x is not a root: the largest residual is {largest:.3g}")
        if ((sizes == 0) & (changes == 0)).any():
            self._problem.evaluate(self._x)
            if self._problem.fun.underflowed:
                return Verdict(False, "x is not a root: a residual is zero only because it underflows")
        return Verdict(True, f"x is a root: the largest residual is {largest:.3g}", distance)

    def _as_minimum(self, near: Survey) -> Verdict:
        problem, size = self._problem, norm(self._f)
        is_flat = near.most_change.max(axis=0) == 0
        if is_flat.all():
            return Verdict(False, "x is on a plateau: the residuals do not change with it")
        for i in np.flatnonzero(is_flat & (self._start.slopes > 0)):
            return Verdict(False, f"x is on a plateau: the residuals no longer change with x[{i}]")
        # A variable that has shrunk by many powers of ten since x0 may still matter in its every digit.
        point, f, slopes = floats(self._x), floats(self._f), np.abs(near.jacobian)
        typical = np.minimum(problem.typical, typical_sizes(point, f, slopes.max(axis=0), problem.epsilon))
        scale = np.maximum(np.abs(point), typical)

        # Everything from here on is relative to the sum of squares.
        r, scaled = f / size, near.jacobian * scale / size
        if not np.isfinite(scaled**2).all() or not np.isfinite(r).all():
            return Verdict(False, "x cannot be confirmed as a minimum: the derivatives there are too large")
        terms = np.abs(r) + slopes @ np.abs(point) / size
        rounding = problem.epsilon * (len(r) + 4 * float(np.abs(r) @ terms))
        if size > self._start.norm * (1 + min(rounding, 0.01) + _NEGLIGIBLE_FALL):
            return Verdict(False, "x is not a minimum: the sum of squares is higher than at x0")

        left, singular_values, axes = np.linalg.svd(scaled, full_matrices=False)
        model = Model(self._x, scale, axes, 2 * singular_values * (r @ left), 2 * singular_values**2)
        witness = model.find_descent(
            lambda moved: 1 - min(norm(problem.values(moved)) / size, 2) ** 2,
            least_length=self._reach,
            least_fall=max(_NEGLIGIBLE_FALL, rounding, self._reach**2),
        )
        if witness is not None:
            length, fall = witness
            return Verdict(
                False,
                f"x is not a minimum: a relative change of {length:.1e} in it lowers the sum of squares "
                f"by {100 * fall:.2g}%",
            )
        distance = float(np.abs(model.step(model.least_damping)[0]).max())
        return Verdict(True, f"x is a minimum: the sum of squares is {size * size:.6g}", distance)
