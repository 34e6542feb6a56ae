"""Bad input gets an error that names the cause."""

import math

import numpy as np
import pytest

import fanfold
from fanfold import InputError
from fanfold.solvers import RefusePoint
from support.solver_problems import SOLVERS, START, function_for, objective, residuals, solve

each_solver = pytest.mark.parametrize("solver", SOLVERS)


def turning(solver, bad, after):
    """The solver's usual function, which from some call on is `bad`."""
    calls = iter(range(10**6))
    return lambda x: function_for(solver)(x) if next(calls) < after else bad(x)


@each_solver
@pytest.mark.parametrize("after", [0, 7])
@pytest.mark.parametrize("kind", [ZeroDivisionError, StopIteration, TypeError])
def test_a_callbacks_exception_comes_out_as_it_went_in(solver, after, kind):
    error = kind("mine")

    def fail(x):
        raise error

    with pytest.raises(kind) as caught:
        solve(solver, turning(solver, fail, after))
    assert caught.value is error
    assert error.__notes__[0].startswith("Raised by fun at x = [")


def test_an_exception_in_the_iteration_callback_names_the_iteration():
    with pytest.raises(KeyError) as caught:
        solve("minimize-dmng", callback=lambda x: {}["missing"])
    assert caught.value.__notes__ == ["Raised by callback after iteration 1."]


@each_solver
@pytest.mark.parametrize("after", [0, 7])
@pytest.mark.parametrize("machine", ["ieee64", "ibm370"])
def test_nan_is_an_error(solver, after, machine):
    nan = np.full(np.shape(function_for(solver)(START)), math.nan)
    with pytest.raises(InputError, match=r"fun returned NaN, at x = \["):
        solve(solver, turning(solver, lambda x: nan, after), machine=machine)


def test_nan_made_by_arithmetic_on_a_nan_is_an_error_too():
    with pytest.raises(InputError, match="jac returned NaN"), np.errstate(all="ignore"):
        fanfold.minimize(objective, START, lambda x: x * math.nan)


@each_solver
@pytest.mark.parametrize("after", [0, 7])
@pytest.mark.parametrize("value", [np.ones((2, 2)), [], [1, [2, 3]]], ids=["matrix", "empty", "ragged"])
def test_the_wrong_shape_is_an_error(solver, after, value):
    with pytest.raises(InputError, match="shape"):
        solve(solver, turning(solver, lambda x: value, after))


@pytest.mark.parametrize("value", [None, "1.5", 1j])
def test_what_is_no_real_number_is_an_error(value):
    with pytest.raises(InputError, match="must return real numbers"):
        fanfold.minimize(lambda x: value, 1)


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: solve("root-dd", turning("root-dd", lambda x: [1], 3)), r"shape \(2,\) at x0, but \(1,\)"),
        (lambda: fanfold.root(lambda x: [1, 2, 3], START), "as many equations as unknowns"),
        (lambda: fanfold.least_squares(sum, START, method="taylor"), "at least as many residuals"),
        (lambda: fanfold.least_squares(residuals, START, residuals), r"Jacobian must have shape \(2, 2\)"),
        (lambda: fanfold.minimize(objective, START, objective), r"gradient must have shape \(2,\)"),
        (lambda: fanfold.minimize(objective, START, True), "must return a pair"),
        (lambda: fanfold.minimize(objective, START, "cs"), "jac must be a function"),
        (lambda: fanfold.minimize(None, START, residuals), "dmng needs fun"),
        (lambda: fanfold.root(None, START), "fun must be a function"),
        (lambda: fanfold.root(residuals, START, "hybr"), "choose from dd, brown, ndinv, taylor"),
        (lambda: fanfold.root(residuals, START, machine="vax"), "unknown machine"),
        (lambda: fanfold.root(residuals, START, callback=3), "callback must be a function"),
        (lambda: fanfold.root(residuals, START, callback=lambda: 0), "callback must take"),
        (lambda: fanfold.root(residuals, START, options=[1]), "options must be a dict"),
        (lambda: fanfold.root(residuals, START, tol=1, options={"TOL": 2}), "given twice"),
    ],
)
def test_a_bad_argument_is_named(call, complaint):
    with pytest.raises(InputError, match=complaint):
        call()


@each_solver
@pytest.mark.parametrize(
    ("x0", "complaint"),
    [
        ([], "x0 is empty"),
        ([[1, 2], [3, 4]], "one dimension"),
        ([1, math.nan], r"x0\[1\]"),
        ([1, None], r"x0\[1\]"),
        ([1e80, 1], r"x0\[0\].*beyond the range of ibm370"),
    ],
)
def test_a_bad_start_is_an_error(solver, x0, complaint):
    with pytest.raises(InputError, match=complaint):
        solve(solver, x0=x0, machine="ibm370")


@each_solver
@pytest.mark.parametrize(
    ("machine", "spoil", "complaint"),
    [
        ("ibm7094", lambda f: np.asarray(f, float) * 1e50, "beyond the range of ibm7094"),
        ("ibm7094", lambda f: np.asarray(f) * 1e30 * 1e30, "overflow"),
        ("ieee64", lambda f: np.asarray(f, float) * math.inf, "beyond the range of ieee64"),
        ("ibm370", lambda f: np.sqrt(-abs(np.asarray(f))), "domain"),
        ("cdc6400", lambda f: np.asarray(f) / 0, "beyond the range of cdc6400"),
    ],
)
def test_a_start_with_no_value_on_the_machine_is_an_error(solver, machine, spoil, complaint):
    with pytest.raises(InputError, match=f"no value at x0.*{complaint}"), np.errstate(all="ignore"):
        solve(solver, lambda x: spoil(function_for(solver)(x)), machine=machine)


def test_a_refused_start_is_an_error_where_the_original_has_no_code_for_it():
    def refuse(x):
        raise RefusePoint

    with pytest.raises(InputError, match="fun refused the point"):
        fanfold.root(refuse, 1)


def test_a_number_of_another_machine_is_a_type_error():
    with pytest.raises(TypeError, match="another machine"):
        fanfold.root(lambda x: fanfold.machine("ibm370").single(1), 1)


@each_solver
def test_an_unknown_option_is_refused_with_the_valid_ones(solver):
    with pytest.raises(InputError, match=r"no option 'maxitre'; the valid options are \w+, .*maxiter"):
        solve(solver, options={"maxitre": 3})


@pytest.mark.parametrize(
    ("solver", "options", "complaint"),
    [
        ("root-dd", {"maxiter": 2.5}, "maxiter must be an integer"),
        ("root-dd", {"maxiter": 0}, "at least 1"),
        ("root-dd", {"maxiter": 10**12}, "beyond the range"),
        ("root-dd", {"maxiter": 5, "MAXCT": 5}, "give only one"),
        ("root-dd", {"tol": -1}, "tol must be a positive number"),
        ("root-dd", {"FIT": "small"}, "FIT"),
        ("root-dd", {"FIT": math.nan}, "must be finite"),
        ("root-dd", {"SCALE": [1, 2, 3]}, "one number or 2"),
        ("root-dd", {"SCALE": 0}, "positive"),
        ("root-dd", {"XMIN": 0}, "together"),
        ("root-dd", {"disp": "yes"}, "True or False"),
        ("root-ndinv", {"initstep": 0}, "zero"),
        ("root-taylor", {"h": 0}, "zero"),
        ("root-taylor", {"der": True}, "needs jac"),
        ("root-brown", {"diff_step": 1e-6}, "always 0.001"),
        ("least_squares-square", {"IPRINT": 0}, "at least 1"),
        ("least_squares-square", {"EPS": -1}, "negative"),
        ("minimize-dmng", {"iv": {3: 1}}, r"valid ones are 16 \(DTYPE\)"),
        ("minimize-dmng", {"v": [1, 2]}, "must be a dict"),
        ("minimize-dmng", {"iv": {18: 5}, "maxiter": 5}, "MXITER is given twice"),
        ("minimize-dmng", {"MXFCAL": 5, "maxfev": 5}, "give only one"),
        ("minimize-dmng", {"INITH": 0}, "needs the option factor"),
        ("minimize-dmng", {"factor": [[1, 1], [0, 1]]}, "lower triangular"),
        ("minimize-dmng", {"restart": 1}, "result of a run of dmng"),
        ("minimize-conopt", {"ICR": [1, 3]}, "a 1 or a 2"),
    ],
)
def test_a_bad_option_is_named(solver, options, complaint):
    with pytest.raises(InputError, match=complaint):
        solve(solver, options=options)
