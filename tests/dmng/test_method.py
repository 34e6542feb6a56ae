"""The method's parts against their definitions, its runs on every machine, and its faults."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from fanfold.emulation.machines import machine
from fanfold.emulation.traps import Trap, watching
from fanfold.golden.dmng.jobs import rosenbrock, rosenbrock_gradient
from fanfold.port.dmng import Minimization
from fanfold.port.dmng import subscripts as at
from fanfold.port.dmng.linear import Algebra
from fanfold.port.support import BudgetExceeded

IEEE = machine("ieee64")
MACHINES = ["univac1108", "ibm7094", "ibm370", "cdc6400", "ieee32", "mp:100"]
QUIET = {"PRUNIT": 0}


def problem(function=rosenbrock, gradient=rosenbrock_gradient, start=(-1.2, 1), **options):
    return Minimization(IEEE, function, gradient, start, **options)


@pytest.mark.parametrize("name", MACHINES)
def test_rosenbrock_on_every_machine(name):
    on, traps = machine(name), []
    with watching(traps.append):
        outcome = Minimization(on, rosenbrock, rosenbrock_gradient, ["-1.2", "1"]).run()
    assert outcome.converged
    assert [float(value) for value in outcome.x] == approx([1, 1], abs=1e-8)
    assert all(value.type is on.double for value in outcome.x)
    assert "CONVERGENCE *****" in outcome.printout
    assert traps == []


@pytest.mark.parametrize(
    ("name", "epsilon"), [("ibm370", 2**-52), ("ibm7094", 2**-53), ("cdc6400", 2**-95), ("mp:24", 2**-23)]
)
def test_the_tolerances_follow_the_machine(name, epsilon):
    V = Minimization(machine(name), rosenbrock, rosenbrock_gradient, [0, 0]).V
    found = [float(V[place]) for place in (at.AFCTOL, at.RFCTOL, at.XCTOL, at.XFTOL)]
    expected = [max(1e-20, epsilon**2), max(1e-10, epsilon ** (2 / 3)), epsilon**0.5, 100 * epsilon]
    assert found == approx(expected, rel=1e-5, abs=0)


@pytest.mark.parametrize("name", MACHINES)
def test_norms_and_products_stay_within_the_range(name):
    real, traps = machine(name).double, []
    algebra = Algebra.of(real)
    large, small = real.huge / 8, algebra.negligible / 2
    with watching(traps.append):
        assert float(algebra.norm([3 * (large / 4), real.zero, large]) / large) == approx(1.25)
        assert algebra.dot([small, real.one], [small, real.one]) == 1
    assert not [trap for trap in traps if trap.is_overflow or trap is Trap.UNDERFLOW]


@settings(max_examples=20)
@given(st.lists(st.integers(-3, 3), min_size=9, max_size=9))
def test_the_updated_factor_is_that_of_the_bfgs_formula(entries):
    root = np.reshape(entries, (3, 3))
    hessian, seen = root @ root.T + np.eye(3), []
    run = problem(
        lambda x, nf: np.array(x, float) @ hessian @ np.array(x, float) / 2,
        lambda x, nf: hessian @ np.array(x, float),
        (5, -4, 3),
        factor=[1, 0.5, 1, 0.25, -0.5, 1],
        observe=seen.append,
    )
    assert run.run(QUIET | {"MXITER": 1}).code == 10

    old, new = np.array([[1, 0, 0], [0.5, 1, 0], [0.25, -0.5, 1]]), np.zeros((3, 3))
    new[np.tril_indices(3)] = [float(run.V[run.IV[at.LMAT] + i]) for i in range(6)]
    step = np.array(seen[1].x, float) - np.array(seen[0].x, float)
    change, modelled = hessian @ step, old @ old.T @ step
    expected = old @ old.T + np.outer(change, change) / (change @ step)
    assert new @ new.T == approx(expected - np.outer(modelled, modelled) / (modelled @ step), abs=1e-10)


def test_restarts_after_the_iteration_limit_do_not_change_the_path():
    run = problem()
    for limit in range(0, 60, 7):
        outcome = run.run(QUIET | {"MXITER": limit})
    assert outcome.x == problem().run(QUIET).x


def test_false_convergence_at_the_start_of_an_iteration_stands_on_a_restart():
    def uphill(x, nf):
        return [-value for value in rosenbrock_gradient(x, nf)]

    run = problem(gradient=uphill)
    first = run.run(QUIET, {"XFTOL": 1e-3, "SCTOL": 0})
    again = run.run()
    assert (first.code, again.code, again.nfcall) == (8, 8, first.nfcall)


def test_fault_x_may_be_a_rejected_point_while_f_is_the_best_value():
    outcome = problem(lambda x, nf: rosenbrock(x, nf) + 1e13).run(QUIET)
    assert outcome.code == 7
    assert (float(rosenbrock(outcome.x, 0)), float(outcome.f - 1e13)) == approx((171.3, 24.2), abs=0.05)


def test_fault_singular_convergence_overrules_absolute_convergence():
    loose = {"AFCTOL": 1e30}
    assert problem().run(QUIET, loose).code == 6
    assert problem().run(QUIET, loose | {"SCTOL": 1, "LMAX0": 1e-3, "LMAXS": 1e-4}).code == 7


def test_fault_a_zero_dinit_passes_the_check_and_is_divided_by():
    traps = []
    with watching(traps.append):
        outcome = problem().run(QUIET, {"DINIT": 0})
    assert Trap.DIVIDE in traps
    assert (outcome.code, outcome.nfcall) == (3, 1)  # X-convergence, without a step


def test_fault_after_a_probe_a_step_can_predict_a_rise():
    def wrong(x, nf):
        first, second = rosenbrock_gradient(x, nf)
        return [-first, second]

    outcome = problem(gradient=wrong).run(QUIET)
    assert outcome.nreduc < 0
    assert outcome.preduc < 0


def test_fault_a_nan_is_accepted_as_a_function_value():
    outcome = problem(lambda x, nf: math.nan if nf > 1 else rosenbrock(x, nf)).run(QUIET | {"MXFCAL": 9})
    assert math.isnan(outcome.f)
    assert outcome.niter > 0


def test_a_radius_that_underflows_to_zero_does_not_loop_for_ever():
    on = machine("ibm370")
    tiny = on.double.tiny
    run = Minimization(on, lambda x, nf: 1.25 * tiny if nf == 1 else tiny, lambda x, nf: [1], [0])
    with pytest.raises(BudgetExceeded, match="never evaluates"):
        run.run(QUIET, {"LMAX0": tiny, "AFCTOL": 0, "SCTOL": 0})
