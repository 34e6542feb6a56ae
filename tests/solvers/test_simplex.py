"""CONOPT's simplex, the refusal of other limits, and both minimizers as methods of SciPy's."""

import subprocess
import sys

import numpy as np
import pytest
from pytest import approx
from scipy import optimize

import fanfold
from fanfold import InputError
from fanfold.solvers import conopt, dmng
from support.solver_problems import ANSWER, START, gradient, line, objective

TARGET = np.array([0.5, 0.3, 0.2, -0.2])
NEAREST = [0.5, 0.3, 0.2, 0]
CENTRE = [0.25] * 4


def slope(x):
    return 2 * (x - TARGET)


def project(x0=CENTRE, jac=slope, **keywords):
    return fanfold.minimize(None, x0, jac, "conopt", **keywords)


def test_conopt_needs_only_a_gradient():
    result = project()
    assert (result.success, result.fun, result.nfev) == (True, None, 0)
    assert result.x == approx(NEAREST, abs=1e-4)
    with pytest.raises(InputError, match="IOUT must be 0"):
        project(options={"IOUT": 1})


def test_conopt_takes_no_difference_outside_the_orthant():
    def fun(x):
        assert min(x) >= 0
        return np.sum((x - TARGET) ** 2)

    assert fanfold.minimize(fun, CENTRE, method="conopt").x == approx(NEAREST, abs=1e-4)


def test_a_vertex_is_a_false_stop_that_a_restart_gets_past():
    stuck = project([0, 0, 0, 1], options={"restarts": 0})
    assert (stuck.success, stuck.status, stuck.nit) == (False, 0, 0)
    assert "moving weight from x[3] to x[0] lowers f" in stuck.message and "exactly zero" in stuck.message
    freed = project([0, 0, 0, 1])
    assert freed.success and freed.x == approx(NEAREST, abs=1e-4)


@pytest.mark.parametrize("x0", [[0, 1, 0], [0.2, 0.3, 0.5]])
def test_a_minimum_at_a_vertex_is_success(x0):
    result = project(x0, lambda x: [3, 1, 2])
    assert result.success and result.x == approx([0, 1, 0], abs=1e-3)


@pytest.mark.parametrize("size", [1e-12, 1e8])
def test_the_size_of_f_does_not_matter(size):
    result = project(jac=lambda x: size * slope(x))
    assert result.success and result.x == approx(NEAREST, abs=1e-4)


def test_exploding_factors_are_named_and_a_restart_avoids_them():
    densities = np.random.default_rng(5).random((40, 20)) ** 3

    def likelihood_slope(x):
        return -densities.T @ (1 / (densities @ np.asarray(x, float))) / 40

    x0 = np.full(20, 1 / 20)
    once, again = project(x0, likelihood_slope, options={"restarts": 0}), project(x0, likelihood_slope)
    assert not once.success and "broke down" in once.message
    assert again.success and likelihood_slope(again.x).min() == approx(-1, abs=1e-3)


def test_a_negative_start_is_refused():
    with pytest.raises(InputError, match=r"simplex.*x0\[1\] is -0.5"):
        project([1.5, -0.5, 0, 0])


@pytest.mark.parametrize(
    "limits",
    [
        {"bounds": [(0, 1)] * 4},
        {"bounds": [(0, None)] * 4, "constraints": {"type": "eq", "fun": lambda x: np.sum(x) - 1}},
        {"bounds": optimize.Bounds(0, np.inf), "constraints": [optimize.LinearConstraint([2] * 4, 2, 2)]},
        {"constraints": optimize.NonlinearConstraint(np.sum, 1, 1)},
    ],
)
def test_the_simplex_may_be_spelled_out(limits):
    assert project(**limits).x_machine == project().x_machine


@pytest.mark.parametrize(
    "limits",
    [
        {"bounds": [(0, 0.4)] * 4},
        {"bounds": [(None, None)] * 4},
        {"bounds": optimize.Bounds(0.1, 1)},
        {"constraints": {"type": "eq", "fun": lambda x: np.sum(x) - 2}},
        {"constraints": {"type": "eq", "fun": lambda x: x @ x - 1}},
        {"constraints": {"type": "ineq", "fun": lambda x: 1 - np.sum(x)}},
        {"constraints": optimize.LinearConstraint([1] * 4, 0, 1)},
    ],
)
def test_conopt_refuses_any_other_limits(limits):
    with pytest.raises(InputError, match="always works on the simplex"):
        project(**limits)


def test_the_other_methods_refuse_all_limits_but_infinite_ones():
    assert fanfold.least_squares(line, [0, 0], bounds=(-np.inf, np.inf)).success
    assert fanfold.minimize(objective, START, bounds=[(None, None)] * 2).success
    with pytest.raises(InputError, match="square cannot honour bounds"):
        fanfold.least_squares(line, [0, 0], bounds=(0, np.inf))
    with pytest.raises(InputError, match="a lower and an upper limit for each of 2"):
        fanfold.minimize(objective, START, bounds=[(0, 1)] * 3)
    with pytest.raises(InputError, match="dmng cannot honour bounds"):
        optimize.minimize(objective, START, method=dmng, bounds=[(0, 1)] * 2)
    with pytest.raises(InputError, match="dmng cannot honour constraints"):
        optimize.minimize(objective, START, method=dmng, constraints={"type": "eq", "fun": sum})


@pytest.mark.parametrize("method", [dmng, conopt])
def test_scipy_runs_the_method_on_the_machine_named_in_options(method):
    seen = []
    result = optimize.minimize(
        lambda x, weight: (weight * objective(x), weight * np.array(gradient(x))),
        START,
        args=(2,),
        jac=True,
        method=method,
        tol=1e-7,
        callback=lambda intermediate_result: seen.append(intermediate_result.nit),
        options={"machine": "ibm370", "maxiter": 50},
    )
    assert isinstance(result, optimize.OptimizeResult) and "ibm370" in repr(result)
    assert result.success and result.x == approx(ANSWER, abs=1e-6)
    assert seen == list(range(1, result.nit + 1))


def test_a_hessian_is_not_silently_ignored():
    with pytest.warns(RuntimeWarning, match="does not use hess"):
        optimize.minimize(objective, START, method=dmng, hess=lambda x: np.eye(2))


def test_scipy_is_not_imported():
    program = (
        "import sys, fanfold.solvers as s; print(s.dmng(lambda x: x * x, 1).success, 'scipy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "True False\n"
