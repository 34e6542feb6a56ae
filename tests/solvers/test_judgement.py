"""`success` comes from checking the answer, and every fault of an original ends with its cause named."""

import numpy as np
import pytest
from pytest import approx

import fanfold
from fanfold.solvers import RefusePoint
from support.solver_problems import FIT_METHODS, ROOT_METHODS, circle, line, rosenbrock

pytestmark = pytest.mark.filterwarnings("ignore:.*encountered in:RuntimeWarning")
narrow_and_wide = pytest.mark.parametrize("machine", ["ibm370", "ieee64"])
ONCE = {"restarts": 0}

ROOTLESS = {
    "parabola": (lambda x: x**2 + 1, 1),
    "small parabola": (lambda x: 1e-12 * (x**2 + 1), 1),
    "constant": (lambda x: [1, 1], [1, 2]),
    "asymptote": (np.exp, 1),
    "inconsistent": (lambda x: [x[0] - x[1], x[0] - x[1] - 1], [1.3, 2.1]),
    "jump": (lambda x: x + np.where(x < 0, -1, 1), 1),
    "root of the fix-up": (lambda x: np.sqrt(x) + x / 2 + 0.1, 1),
}
SOLUBLE = {
    "small residuals": (lambda x: 1e-9 * (x**2 - 2), 1, [2**0.5]),
    "large residuals": (lambda x: 1e9 * (x**2 - 2), 1, [2**0.5]),
    "small variable": (lambda x: (1e9 * x) ** 2 - 2, 1e-9, [2**0.5 * 1e-9]),
    "large variable": (lambda x: (x / 1e9) ** 2 - 2, 1e9, [2**0.5 * 1e9]),
    "zero start": (lambda x: [2 * x[0] - x[1] - 3, x[0] + x[1]], [0, 0], [1, -1]),
    "zero component": (lambda x: [x[0] + x[1] - 1, x[0] - x[1] + 1], [1, 2], [0, 1]),
    "start at the root": (lambda x: x - 2, 2, [2]),
}


@narrow_and_wide
@pytest.mark.parametrize("method", ROOT_METHODS)
@pytest.mark.parametrize("name", ROOTLESS)
def test_no_root_is_failure(name, method, machine):
    result = fanfold.root(*ROOTLESS[name], method, machine, {"maxiter": 30})
    assert not result.success
    assert "not a root" in result.message or "cannot be confirmed" in result.message


@narrow_and_wide
@pytest.mark.parametrize("method", ROOT_METHODS)
@pytest.mark.parametrize("name", SOLUBLE)
def test_a_root_is_success_at_any_scale(name, method, machine):
    fun, x0, root = SOLUBLE[name]
    result = fanfold.root(fun, x0, method, machine)
    assert result.success
    assert np.abs(result.x - root).max() < 1e-3 * np.abs(root).max()


@narrow_and_wide
@pytest.mark.parametrize("method", FIT_METHODS)
@pytest.mark.parametrize("size", [1e-6, 1, 1e6])
def test_a_minimum_above_zero_is_success_at_any_scale(size, method, machine):
    result = fanfold.least_squares(lambda x: size * np.array(line(x)), [0, 0], None, method, machine)
    assert result.success and result.x == approx([1.1, 1.1], rel=1e-3)


@pytest.mark.parametrize("method", FIT_METHODS)
def test_a_minimum_where_the_jacobian_vanishes_is_success(method):
    result = fanfold.least_squares(lambda x: x**2 + 1, 1, method=method)
    assert result.success and result.x == approx([0], abs=1e-6)


@pytest.mark.parametrize("method", ["square", "dd"])
def test_a_close_fit_is_not_taken_for_a_root_in_short_arithmetic(method):
    times = np.arange(1.0, 7)
    data = 1000 * np.exp(-times / 5) + 0.25 * (-1) ** times
    result = fanfold.least_squares(
        lambda x: x[0] * np.exp(-x[1] * times) - data, [900, 0.3], None, method, "ibm370"
    )
    assert result.success and result.message.startswith("x is a minimum")


def test_a_zero_that_is_only_underflow_is_no_root():
    result = fanfold.root(np.exp, -85, "brown", "ibm7094")
    assert not result.success and result.fun == [0] and "underflows" in result.message


def test_a_plateau_is_no_minimum():
    assert "plateau" in fanfold.least_squares(lambda x: [1, 2], 1).message
    faded = fanfold.minimize(lambda x: 1 + 1e3 * np.exp(-100 * x[0]), 0)
    assert not faded.success and "plateau" in faded.message


def test_dd_on_constant_residuals_would_loop_in_diag():
    result = fanfold.root(lambda x: [1, 1], [1, 2])
    assert result.status == 98 and "DIAG looks for a pivot without end" in result.message


def test_dd_restarts_a_bounded_number_of_times():
    result = fanfold.root(lambda x: 1 / x, 1, options={"restarts": 1, "IPRNT": 0})
    assert (result.success, result.restarts) == (False, 1)


def test_dd_converges_at_once_on_small_residuals():
    result = fanfold.root(*SOLUBLE["small residuals"][:2], options=ONCE)
    assert (result.success, result.status, result.nit) == (False, 0, 0) and "FIT" in result.message


def test_square_would_loop_when_every_step_is_uphill():
    result = fanfold.least_squares(
        line, [0, 0], lambda x: [[-1, -t] for t in range(4)], options={"check_gradient": False}
    )
    assert (result.success, result.status) == (False, 98)
    assert "SQUARE finds no step" in result.message and result.printout
    assert result.x.tolist() == [0, 0]


def test_square_is_held_back_by_its_determinant_test():
    result = fanfold.least_squares(lambda x: 1e-7 * np.array(line(x)), [1, 2], options=ONCE)
    assert (result.success, result.status) == (False, 2) and "determinant" in result.message


def test_squares_gradient_check_stands_only_when_it_is_right():
    def jac(x):
        return [[1, t] for t in range(4)]

    wrong = fanfold.least_squares(line, [1, 2], lambda x: [[1, 2 * t] for t in range(4)])
    assert (wrong.success, wrong.status) == (False, 0) and "GRDCHK" in wrong.message
    # At zero, GRDCHK's step is lost in a 24-bit fraction.
    assert fanfold.least_squares(line, [0, 0], jac, machine="ibm370").success
    assert fanfold.least_squares(line, [0, 0], jac, "square", "ibm370", {"check_gradient": True}).status == 0


def test_taylor_stops_short_of_a_minimum_above_zero():
    result = fanfold.least_squares(line, [1, 1.2], method="taylor")
    assert (result.success, result.status) == (False, -1)
    assert "lowers the sum of squares by 2.2%" in result.message and "20%" in result.message


def test_taylors_untested_last_step_is_not_returned_when_it_is_uphill():
    result = fanfold.root(rosenbrock, [-1.2, 1], "taylor", options={"itmax": 3})
    assert result.original["S"] == approx(1397.85, abs=0.01)
    assert result.fun @ result.fun < 24.2


def test_ndinv_stops_on_a_small_step_far_from_a_root():
    def almost_linear(x):
        return [*(x[:-1] + x.sum() - 6), x.prod() - 1]

    options = {"initstep": 1e-6, "error": 1e-8, "correct_transposition": True}
    result = fanfold.root(almost_linear, [0.5] * 5, "ndinv", options=options)
    assert (result.success, result.status) == (False, 0) and "not a root" in result.message


def test_standing_on_a_root_is_success_whatever_the_original_says():
    ndinv = fanfold.root(circle, [2, 0.5], "ndinv", options={"error": -1e-8})
    brown = fanfold.root(*SOLUBLE["zero component"][:2], "brown")
    assert ndinv.success and "singular" in ndinv.message
    assert brown.success and brown.original["singular"] == 0


@pytest.mark.parametrize("machine", ["ibm7094", "cdc6400", "ieee64"])
def test_browns_division_by_zero_partials_does_not_end_the_run(machine):
    result = fanfold.root(lambda x: [x[0] ** 2 - 4, x[1] - x[0]], [1, 1], "brown", machine)
    assert result.success and result.traps["DIVIDE"]


def test_a_users_loose_tolerance_excuses_some_error_but_not_any():
    assert fanfold.root(circle, [2, 0.5], options={"FIT": 1e-7}).success
    assert fanfold.root(circle, [2, 0.5], options=ONCE).success
    assert not fanfold.root(circle, [2, 0.5], options={"FIT": 10}).success


@pytest.mark.parametrize("machine", ["ibm7094", "ieee64"])
def test_a_search_draws_back_from_where_fun_has_no_value(machine):
    def refusing(x):
        if x[0] <= 0:
            raise RefusePoint
        return np.log(x)

    for fun in (np.log, refusing):
        for method in FIT_METHODS:
            assert fanfold.least_squares(
                lambda x, fun=fun: 10 * fun(x), 5, None, method, machine
            ).x == approx([1], rel=1e-3)
        without_search = fanfold.root(fun, 5, "brown", machine)
        assert (without_search.success, without_search.status) == (False, 96)


def test_an_overflow_inside_the_method_is_named():
    result = fanfold.least_squares(lambda x: 1e25 * (x**2 - 2), 1, None, "dd", "ibm7094")
    assert not result.success and "overflowed the range of ibm7094" in result.message


def valley(x):
    return sum(r * r for r in rosenbrock(x))


def valley_slope(x):
    return [-400 * x[0] * (x[1] - x[0] ** 2) - 2 * (1 - x[0]), 200 * (x[1] - x[0] ** 2)]


@pytest.mark.parametrize("given", [True, False], ids=["jac", "differences"])
@pytest.mark.parametrize(
    ("fun", "jac", "x0"),
    [
        (lambda x: x[0], lambda x: [1], 1),
        (lambda x: -np.exp(x), lambda x: -np.exp(x), 1),
        (lambda x: 1e9 + valley(x), valley_slope, [-1.2, 1]),
        (lambda x: 1e-12 * valley(x), lambda x: 1e-12 * np.array(valley_slope(x)), [-1.2, 1]),
        (lambda x: 1e-30 * valley(x), lambda x: 1e-30 * np.array(valley_slope(x)), [-1.2, 1]),
    ],
    ids=["passes through zero", "unbounded", "large constant", "small", "below AFCTOL"],
)
def test_dmngs_convergence_away_from_a_stationary_point_is_failure(fun, jac, x0, given):
    result = fanfold.minimize(fun, x0, jac if given else None)
    assert result.status in (3, 4, 5, 6) and not result.success
    assert "stationary point" in result.message and "depend on the size of f" in result.message


@pytest.mark.parametrize("given", [True, False], ids=["jac", "differences"])
@pytest.mark.parametrize(
    ("fun", "jac", "x0", "least"),
    [
        (lambda x: (x - 1) ** 4 + 1, lambda x: 4 * (x - 1) ** 3, 3, [1]),
        (lambda x: x**4, lambda x: 4 * x**3, 3, [0]),
        (lambda x: (x - 0.3) ** 2, lambda x: 2 * (x - 0.3), 0.1 * 3, [0.3]),
        (lambda x: (x - 0.3) ** 2 + 1, lambda x: 2 * (x - 0.3), 0.1 * 3, [0.3]),
        (lambda x: (x.sum() - 2) ** 2 + 1, lambda x: [2 * (x.sum() - 2)] * 2, [3, 3], [1, 1]),
        (lambda x: x[0] ** 2 + 1, lambda x: [2 * x[0], 0], [3, 3], [0, 3]),
        (lambda x: x - np.log(x), lambda x: 1 - 1 / x, 8, [1]),
        (lambda x: 1e12 * valley(x), lambda x: 1e12 * np.array(valley_slope(x)), [-1.2, 1], [1, 1]),
    ],
    ids=["flat", "flat zero", "start at zero", "start at one", "singular", "unused", "domain", "large"],
)
def test_awkward_minima_are_success(fun, jac, x0, least, given):
    result = fanfold.minimize(fun, x0, jac if given else None, machine="univac1108")
    assert result.success and result.x == approx(least, abs=0.01)
