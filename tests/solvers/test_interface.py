"""What someone who knows SciPy expects of every method."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx

import fanfold
from support.solver_problems import (
    ANSWER,
    SOLVERS,
    START,
    Counted,
    function_for,
    gradient,
    line,
    objective,
    residuals,
    solve,
)

each_solver = pytest.mark.parametrize("solver", SOLVERS)


@each_solver
def test_the_result_has_scipys_fields_and_the_machines_numbers(solver):
    fun = Counted(function_for(solver))
    result = solve(solver, fun, machine="ibm7094")
    machine = fanfold.machine("ibm7094")
    real = machine.double if solver.startswith("minimize") else machine.single

    assert result.success is True and type(result.status) is int
    assert result["x"] is result.x and result.x.dtype == np.float64
    assert result.x == approx(ANSWER, abs=1e-4)
    assert {value.type for point in [result.x_machine, *fun.points] for value in point} == {real}
    assert result.x.tolist() == [float(value) for value in result.x_machine]
    assert result.fun == approx(np.array(function_for(solver)(result.x_machine), float), abs=0)
    assert result.nfev == len(fun.points)
    assert [entry.nit for entry in result.history] == list(range(result.nit + 1))
    assert result.history[0].x == approx(START)
    assert bool(result.printout) == (result.method in ("square", "dd", "dmng", "conopt"))
    assert "success: True" in repr(result) and "history" in dir(result)


def test_a_result_survives_pickling_and_names_its_fields_when_one_is_missing():
    result = solve("minimize-dmng", machine="cdc6400")
    assert pickle.loads(pickle.dumps(result)).x_machine == copy.deepcopy(result).x_machine == result.x_machine
    with pytest.raises(AttributeError, match="no 'hess_inv'; it has message, success"):
        result.hess_inv  # noqa: B018


def test_least_squares_gives_cost_jacobian_and_gradient():
    result = fanfold.least_squares(line, [0, 0])
    assert result.cost == approx(1.35)
    assert result.jac == approx(np.array([[1, t] for t in range(4)]), abs=1e-8)
    assert result.optimality == np.abs(result.grad).max() < 1e-7


@each_solver
def test_args_reach_fun_whether_or_not_in_a_tuple(solver):
    fun = function_for(solver)

    def shifted(x, shift):
        return fun([x[0] - shift, x[1] + shift])

    assert solve(solver, shifted, args=(0.125,)).x == approx([0.375, 0.625], abs=1e-4)
    assert solve(solver, shifted, args=0.125).x == approx([0.375, 0.625], abs=1e-4)


def test_least_squares_takes_kwargs_and_options_as_keywords():
    result = fanfold.least_squares(
        lambda x, *, goal: x - goal, 1, lambda x, *, goal: 1, kwargs={"goal": 3}, xtol=1e-12, max_nfev=100
    )
    assert result.x == approx([3], abs=1e-12)


@each_solver
def test_the_callback_sees_each_iteration_in_any_of_scipys_conventions(solver):
    points, pairs, entries = [], [], []
    result = solve(solver, callback=lambda x: points.append(x))
    solve(solver, callback=lambda x, f: pairs.append((x, f)))
    solve(solver, callback=lambda intermediate_result: entries.append(intermediate_result))
    iterates = result.history[1:]
    assert len(iterates) > 1
    assert np.array_equal(points, [entry.x for entry in iterates])
    assert np.array_equal([f for _, f in pairs], [entry.fun for entry in iterates])
    assert np.array_equal([entry.x for entry in entries], points)


@each_solver
def test_stop_iteration_in_the_callback_ends_the_run(solver):
    def stop_at_second(intermediate_result):
        if intermediate_result.nit == 2:
            raise StopIteration

    result = solve(solver, callback=stop_at_second)
    assert (result.success, result.nit) == (False, 2)
    assert result.status == (11 if solver == "minimize-dmng" else 99)
    assert "StopIteration" in result.message
    assert any(np.array_equal(result.x, entry.x) for entry in result.history)


@each_solver
def test_maxiter_bounds_the_iterations_of_all_calls_together(solver):
    result = solve(solver, options={"maxiter": 2})
    assert (result.success, result.nit) == (False, 2)
    assert "limit" in result.message


@each_solver
@pytest.mark.parametrize("limit", [1, 6])
def test_maxfev_bounds_the_calls_of_fun(solver, limit):
    fun = Counted(function_for(solver))
    result = solve(solver, fun, options={"maxfev": limit})
    assert not result.success and len(fun.points) == result.nfev == limit
    assert "maxfev" in result.message


@each_solver
def test_tol_sets_the_accuracy(solver):
    loose, tight = (solve(solver, machine="mp:200", tol=tol) for tol in (1e-2, 1e-9))
    assert loose.success and tight.success
    assert loose.nit < tight.nit
    assert np.abs(tight.x - ANSWER).max() < 1e-8


def test_disp_prints_the_printout_and_the_message(capsys):
    solve("root-dd")
    assert capsys.readouterr().out == ""
    result = solve("root-dd", options={"disp": True})
    assert capsys.readouterr().out == f"{result.printout}{result.message}\n"


@pytest.mark.parametrize("method", ["dmng", "conopt"])
def test_jac_true_takes_the_gradient_from_fun(method):
    apart = fanfold.minimize(objective, START, gradient, method)
    together = fanfold.minimize(lambda x: (objective(x), gradient(x)), START, True, method)
    assert (together.x_machine, together.printout) == (apart.x_machine, apart.printout)


@pytest.mark.parametrize("solver", ["least_squares-square", "least_squares-taylor", "root-taylor"])
def test_a_jacobian_saves_evaluations(solver):
    jac = Counted(lambda x: [[2 * x[0] + 3, 1], [x[1], x[0] + 2]])
    given, forward, central = (solve(solver, jac=each) for each in (jac, "2-point", "3-point"))
    assert given.njev == len(jac.points)
    assert given.nfev < forward.nfev <= central.nfev
    assert given.x == approx(ANSWER) and forward.x == approx(ANSWER)
    assert solve(solver, lambda x: (residuals(x), jac(x)), jac=True).x_machine == given.x_machine


def test_a_method_that_cannot_use_jac_says_so():
    with pytest.warns(RuntimeWarning, match="does not use jac"):
        assert fanfold.root(lambda x: (x - 1, [[1]]), 0, jac=True).x == approx([1])


@each_solver
def test_inputs_are_not_modified_and_callbacks_may_write_into_theirs(solver):
    fun = function_for(solver)

    def vandal(x):
        value = fun(x)
        x[:] = 0
        return value

    x0, options = np.array(START), {"maxiter": 100}
    result = solve(solver, vandal, x0, options=options, callback=lambda x: x.fill(9))
    untouched = solve(solver, options={"maxiter": 100})
    assert (tuple(x0), options) == (START, {"maxiter": 100})
    assert np.array_equal([entry.x for entry in result.history], [entry.x for entry in untouched.history])


def test_a_callback_may_return_the_same_buffer_every_time():
    buffer = np.zeros(2)

    def into_buffer(x):
        buffer[:] = residuals(x)
        return buffer

    assert fanfold.root(into_buffer, START, machine="ibm370").x_machine == (
        fanfold.root(residuals, START, machine="ibm370").x_machine
    )


def test_calls_nest_and_keep_their_traps_to_themselves():
    def cube_root_less_two(x):
        inner = fanfold.root(lambda y: [y[0] ** 3 - x[0], y[1] - 1], [2, 2], "brown", "ibm7094")
        assert inner.traps["DIVIDE"]
        return inner.x_machine[0] - 2

    result = fanfold.root(cube_root_less_two, 5, "taylor", "ibm7094")
    assert result.success and result.x == approx([8], rel=1e-5)
    assert "DIVIDE" not in result.traps


def test_threads_get_what_single_calls_get():
    def run(case):
        result = solve(case[0], machine=case[1])
        return result.x_machine, result.printout, result.traps, result.nfev

    cases = [(solver, machine) for solver in SOLVERS for machine in ("ibm370", "univac1108")]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(run, cases)) == [run(case) for case in cases]
