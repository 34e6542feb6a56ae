import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from fanfold.emulation.errors import InputError
from fanfold.emulation.machines import machine
from fanfold.port.cacm import Ending, permutation, run_taylor
from fanfold.port.cacm.common import SingularMatrix
from fanfold.port.cacm.linear import GAUSS
from fanfold.port.support import Array
from support import cacm_systems as systems
from support.cacm_systems import IEEE, brown, floats, ndinv, taylor


def gauss(rows, right):
    n = len(rows)
    matrix = Array.of([IEEE.single(row[j]) for j in range(n) for row in rows]).shaped(n, n)
    b, x = Array.of(map(IEEE.single, right)), Array.filled(IEEE.single.zero, n)
    GAUSS(n, matrix, b, x)
    assert floats(b.tolist()) == right
    return floats(x.tolist())


@settings(max_examples=25)
@given(st.lists(st.integers(-9, 9), min_size=12, max_size=12), st.permutations(range(3)))
def test_gauss_solves_a_dominant_system_in_any_order_of_rows(entries, order):
    rows = [[entries[3 * i + j] + 40 * (i == j) for j in range(3)] for i in order]
    x = entries[9:]
    right = [sum(a * b for a, b in zip(row, x, strict=True)) for row in rows]
    assert gauss(rows, right) == approx(x, abs=1e-13)


def test_gauss_pivots_and_refuses_only_a_zero_pivot():
    assert gauss([[1e-30, 1], [1, 1]], [1, 2]) == [1, 1]
    assert gauss([[1e-300]], [1e-300]) == [1]
    with pytest.raises(SingularMatrix, match="column 2"):
        gauss([[1, 2], [2, 4]], [1, 1])


@pytest.mark.parametrize(
    ("method", "settings"),
    [(ndinv, {}), (brown, {}), (taylor, {}), (taylor, {"itmax": 2}), (taylor, {"eps1": 0, "eps2": 1e-3})],
)
def test_the_observer_sees_the_start_and_each_step(method, settings):
    seen = []
    outcome = method(systems.circle, (2, 0.5), observe=seen.append, **settings)
    assert [iterate.count for iterate in seen] == list(range(outcome.iterations + 1))
    assert (floats(seen[0].x), seen[-1].x) == ([2, 0.5], outcome.x)


def test_taylor_leaves_by_exit_on_a_singular_matrix():
    outcome = taylor(lambda x: [x[0] - 1, x[0] - 2], (0, 0))
    assert (outcome.ending, outcome.S, outcome.itmax) == (Ending.SINGULAR, None, None)
    assert floats(outcome.f) == [-1, -2]


def test_taylor_does_not_take_a_nan_for_a_small_step():
    assert taylor(lambda x: [x[0].sqrt()], (-1,)).ending is Ending.NOT_A_NUMBER


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ndinv(systems.circle, ()), "empty"),
        (lambda: ndinv(systems.circle, (1, 2, 3)), "expected 3 residuals, got 2"),
        (lambda: taylor(systems.circle, (1, 2, 3)), "at least as many residuals"),
        (lambda: run_taylor(IEEE, systems.circle, (1, 2), 2, itmax=1, eps1=0, eps2=0), "2 steps in h"),
        (lambda: taylor(systems.circle, (1, 2), jacobian=lambda x: [[1, 2]]), "2 rows"),
        (lambda: taylor(systems.circle, (1, 2), jacobian=lambda x: [[1], [2]]), "2 columns"),
        (lambda: permutation(IEEE, 0, 0), "at least 1"),
        (lambda: permutation(IEEE, 3, -1), "between 0 and"),
        (lambda: permutation(machine("ibm7094"), 14, 2**35), "34359738367 on ibm7094"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
