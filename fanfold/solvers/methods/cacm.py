"""CACM Algorithms 314 (ndinv), 315 (TAYLOR) and 316 (Brown's method). None of them prints."""

import math

from fanfold.emulation.errors import InputError
from fanfold.port import cacm
from fanfold.solvers.checks.residuals import norm
from fanfold.solvers.fitting import Fit
from fanfold.solvers.stops import Ending
from fanfold.solvers.values import Vector

_ITERATIONS = 200


class _Algorithm(Fit):
    def observe(self, iterate: cacm.Iterate) -> None:
        if iterate.count > 0:
            self.accept(iterate.x, self.problem.values(iterate.x))

    def ending(self, status: int, exit_taken: cacm.Ending, tolerance: str, **original: object) -> Ending:
        """`tolerance` names the control that the exit depends on, if the user may have set one."""
        is_requested = (
            exit_taken in (cacm.Ending.SMALL_STEP, cacm.Ending.SMALL_SUM) and tolerance in self.options
        )
        cause = exit_taken.value
        if exit_taken is cacm.Ending.NO_DESCENT:
            cause += " (20% for a whole step, which cannot be had near a minimum above zero)"
        final = is_requested or exit_taken in (cacm.Ending.ITERATION_LIMIT, cacm.Ending.NO_DESCENT)
        return Ending(status, cause, final=final, by_user_tolerance=is_requested, original=original)


class Ndinv(_Algorithm):
    CONTROLS = ("initstep", "error", "cycles", "correct_transposition", "restarts")

    def iteration_limit(self) -> int | None:
        return self.options.iteration_limit("cycles", extra_steps=1)

    def call(self) -> tuple[Vector, Ending]:
        problem, options = self.problem, self.options
        scale = problem.scale(self.x)
        # The paper's 1e-6 suits a 39-bit fraction; the power 0.4 gives about that for 53 bits.
        initstep = options.number("initstep", (problem.diff_step or problem.epsilon**0.4) * scale.max())
        if not initstep:
            raise InputError("initstep must not be zero")
        outcome = cacm.run_ndinv(
            self.run.machine,
            problem.values,
            self.x,
            initstep=initstep,
            error=options.number("error", self.run.aim * scale.min() / 10),
            cycles=self.steps_allowed(_ITERATIONS) - 1,
            correct_transposition=options.flag("correct_transposition", False),
            observe=self.observe,
        )
        # The original has no code.
        status = {cacm.Ending.SMALL_STEP: 0, cacm.Ending.ITERATION_LIMIT: 1}.get(outcome.ending, 2)
        accest = [float(value) for value in outcome.accest]
        return outcome.x, self.ending(status, outcome.ending, "error", accest=accest)


class Taylor(_Algorithm):
    CONTROLS = ("h", "itmax", "eps1", "eps2", "der", "S", "restarts")
    USES_JACOBIAN = True

    def iteration_limit(self) -> int | None:
        return self.options.iteration_limit("itmax")

    def call(self) -> tuple[Vector, Ending]:
        problem, options = self.problem, self.options
        scale, epsilon = problem.scale(self.x), problem.epsilon
        steps = options.vector("h", (problem.diff_step or epsilon ** (1 / 3)) * scale, problem.n)
        if not all(steps):
            raise InputError("no step in h may be zero")
        uses_jac = options.flag("der", problem.has_jac)
        if uses_jac and not problem.has_jac:
            raise InputError("der=True needs jac")
        # eps2 is relative to x, so it cannot end a run that closes on x = 0. eps1 is there for that.
        negligible = self.real.nearest(min(epsilon**2 * norm(self.f), 1.0)) ** 2
        outcome = cacm.run_taylor(
            self.run.machine,
            self.trial_values,
            self.x,
            problem.m,
            itmax=self.steps_allowed(_ITERATIONS),
            eps1=options.number("eps1", max(negligible, self.real.tiny)),
            eps2=options.number("eps2", max(self.run.aim * scale.min() / scale.sum(), 4 * epsilon)),
            h=steps,
            jacobian=problem.given_jacobian if uses_jac else None,
            S=options.number("S", self.real.huge),
            observe=self.observe,
        )
        tolerance = "eps1" if outcome.ending is cacm.Ending.SMALL_SUM else "eps2"
        total = None if outcome.S is None else float(outcome.S)
        return outcome.x, self.ending(
            outcome.KENN, outcome.ending, tolerance, KENN=outcome.KENN, itmax=outcome.itmax, S=total
        )


class Brown(_Algorithm):
    CONTROLS = ("maxit", "numsig", "restarts")

    def iteration_limit(self) -> int | None:
        return self.options.iteration_limit("maxit")

    def call(self) -> tuple[Vector, Ending]:
        if self.problem.diff_step:
            raise InputError("brown has no diff_step: its step is always 0.001 of the variable")
        outcome = cacm.run_brown(
            self.run.machine,
            lambda x, k: self.problem.values(x)[k - 1],
            self.x,
            maxit=self.steps_allowed(_ITERATIONS),
            numsig=self.options.integer("numsig", round(-math.log10(self.run.aim)), least=0),
            observe=self.observe,
        )
        return outcome.x, self.ending(
            outcome.singular, outcome.ending, "numsig", singular=outcome.singular, maxit=outcome.maxit
        )
