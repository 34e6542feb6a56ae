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
        self._problem, self._start, self._x, self._reach = problem, start, x, reach
        self._values, self._point, self._f, self._size = f, floats(x), floats(f), norm(f)
        self._epsilon = max(problem.epsilon, FLOAT_EPSILON)
        self._step = max(self._epsilon ** (1 / 3), 4 * reach)
        self.survey: Survey | None = None

    def verdict(self, wants_root: bool) -> Verdict:
        what = "root" if wants_root else "minimum"
        try:
            self.survey = near = survey(self._problem, self._x, self._values, self._step)
        except Undefined as error:
            if not self._size:
                return Verdict(True, "Every residual is zero", 0.0)
            return Verdict(False, f"x cannot be confirmed as a {what}: {error}")
        with np.errstate(all="ignore"):
            if not np.isfinite(near.jacobian).all():
                return Verdict(False, f"x cannot be confirmed as a {what}: the derivatives are too large")
            as_root = self._as_root(near, wants_root)
            return as_root if wants_root or as_root.success else self._as_minimum(near)

    def _as_root(self, near: Survey, wants_root: bool) -> Verdict:
        """Each residual must be no more than a small change in x would make of it."""
        sizes, changes = np.abs(self._f), near.least_change.sum(axis=1)
        distance = float(np.where(sizes == 0, 0, self._step * sizes / changes).max())
        largest = sizes.max()
        refusal = Verdict(False, f"x is not a root: the largest residual is {largest:.3g}")
        # Far enough out, rounding x explains any residual; that does not make it small.
        if not (distance <= self._reach and largest <= self._reach * self._start.terms):
            return refusal
        if ((sizes == 0) & (changes == 0)).any():
            self._problem.evaluate(self._x)
            if self._problem.fun.underflowed:
                return Verdict(False, "x is not a root: a residual is zero only because it underflows")

        # A good fit has small residuals too. A root's are mere rounding, or one short step removes them.
        rounding = 10 * self._epsilon
        terms = max(self._start.norm, (np.abs(near.jacobian) @ np.abs(self._point)).max())
        if not (distance <= rounding and (wants_root or largest <= rounding * terms)):
            model = self._model(near, self._problem.scale(self._x))
            if model is None or model.fall_within(2 * self._reach) < 0.75:
                return refusal
        return Verdict(True, f"x is a root: the largest residual is {largest:.3g}", distance)

    def _as_minimum(self, near: Survey) -> Verdict:
        problem, size, slopes = self._problem, self._size, np.abs(near.jacobian)
        is_flat = near.most_change.max(axis=0) <= problem.epsilon * size
        if is_flat.all() or not size:
            return Verdict(False, "x is on a plateau: the residuals do not change with it")
        for i in np.flatnonzero(is_flat & (self._start.slopes > 0)):
            return Verdict(False, f"x is on a plateau: the residuals no longer change with x[{i}]")
        terms = np.abs(self._f) + slopes @ np.abs(self._point)
        rounding = problem.epsilon * (len(terms) + 4 * math.hypot(*(self._f / size * terms / size)))
        if size > self._start.norm * (1 + min(rounding, 0.01) + _NEGLIGIBLE_FALL):
            return Verdict(False, "x is not a minimum: the sum of squares is higher than at x0")

        # A variable that has shrunk by many powers of ten since x0 may still matter in its every digit.
        typical = typical_sizes(self._point, self._f, slopes.max(axis=0), problem.epsilon)
        model = self._model(near, np.maximum(np.abs(self._point), np.minimum(problem.typical, typical)))
        if model is None:
            return Verdict(False, "x cannot be confirmed as a minimum: the derivatives are too large")
        least_fall = max(_NEGLIGIBLE_FALL, rounding, self._reach**2)
        witness = model.find_descent(
            lambda moved: 1 - min(norm(problem.values(moved)) / size, 2) ** 2, self._reach, least_fall
        )
        if witness is not None:
            change = f"a relative change of {witness.length:.1e} in it"
            return Verdict(
                False, f"x is not a minimum: {change} lowers the sum of squares by {100 * witness.fall:.2g}%"
            )
        # No straight step stays in a valley that is narrow and bends.
        if model.fall_within(0.1) - model.fall_within(self._reach) > max(0.01, 2 * least_fall):
            return Verdict(False, "x cannot be confirmed as a minimum: it lies in a valley that still slopes")
        distance = float(np.abs(model.step(model.least_damping)[0]).max())
        doubt = (
            f", as far as its rounding errors of some {100 * rounding:.2g}% allow" if rounding > 1e-3 else ""
        )
        return Verdict(True, f"x is a minimum: the sum of squares is {size * size:.6g}{doubt}", distance)

    def _model(self, near: Survey, scale: Floats) -> Model | None:
        """Gauss and Newton's, of the sum of squares as a fraction of its value at x."""
        residuals, jacobian = self._f / self._size, near.jacobian * scale / self._size
        if not np.isfinite((jacobian**2).sum()) or not np.isfinite(residuals).all():
            return None
        left, singular_values, axes = np.linalg.svd(jacobian, full_matrices=False)
        return Model(self._x, scale, axes, 2 * singular_values * (residuals @ left), 2 * singular_values**2)
