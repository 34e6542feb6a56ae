"""The papers print no results. These are from separate prototypes of the printed text, in IEEE double."""

import itertools
import math

import pytest
from pytest import approx

from fanfold.emulation.machines import machine
from fanfold.port.cacm import Ending, permutation
from support import cacm_systems as systems
from support.cacm_systems import IEEE, brown, floats, ndinv, taylor

# System, start, root, iterations of 314 as printed and corrected, then iterations and calls of 315 and 316.
CASES = [
    (systems.appendix, (0.6, 3), (0.5, 3.14159265), (11, 7), (5, 22), (7, 35)),
    (systems.appendix, (0.4, 3), (0.2994486932, 2.8369277684), (11, 12), (5, 25), (7, 35)),
    (systems.rosenbrock, (-1.2, 1), (1, 1), (6, 4), (12, 83), (4, 20)),
    (systems.circle, (2, 0.5), (1.9318516526, 0.5176380902), (6, 5), (4, 17), (5, 25)),
    (systems.tridiagonal, (-1,) * 5, (-0.5648283986, -0.4162011077), (10, 10), (6, 57), (7, 140)),
]


@pytest.mark.parametrize(("system", "start", "root", "of_314", "of_315", "of_316"), CASES)
def test_roots_and_counts(system, start, root, of_314, of_315, of_316):
    printed, corrected = ndinv(system, start), ndinv(system, start, correct_transposition=True)
    damped, eliminated = taylor(system, start), brown(system, start)
    assert (printed.iterations, corrected.iterations) == of_314
    assert (damped.itmax, damped.evaluations, damped.KENN) == (*of_315, 0)
    assert (eliminated.maxit, eliminated.evaluations, eliminated.singular) == (*of_316, 1)
    for outcome in (printed, corrected, damped, eliminated):
        assert floats([outcome.x[0], outcome.x[-1]]) == approx(root, abs=2e-9)


def test_taylor_with_derivatives():
    outcome = taylor(systems.rosenbrock, (-1.2, 1), jacobian=lambda x: [[-20 * x[0], 10], [-1, 0]])
    assert (outcome.itmax, outcome.evaluations, outcome.ending) == (12, 39, Ending.SMALL_SUM)


def test_only_316_solves_freudenstein_and_roth():
    system, start = systems.freudenstein_roth, (0.5, -2)
    for corrected in (False, True):
        assert ndinv(system, start, correct_transposition=corrected).ending is Ending.ITERATION_LIMIT
    damped, eliminated = taylor(system, start), brown(system, start)
    assert (damped.KENN, float(damped.S)) == (-1, approx(58.113, abs=5e-4))
    assert (eliminated.maxit, eliminated.evaluations) == (11, 55)
    assert floats(eliminated.x) == approx([5, 4])


def test_taylor_on_bard():
    outcome = taylor(systems.bard, (1, 1, 1))
    assert (outcome.KENN, float(outcome.S)) == (-1, approx(0.00824386, abs=5e-9))


def test_first_iterates_on_the_appendix_system():
    def iterates(method, count, **settings):
        seen = []
        method(systems.appendix, (0.6, 3), observe=seen.append, **settings)
        return floats(value for iterate in seen[1 : count + 1] for value in iterate.x)

    expected = [0.5137971519, 3.1973439179, 0.5007456120, 3.1430060506, 0.5000041070, 3.1416000376]
    assert iterates(brown, 3) == approx(expected, abs=5e-11)
    assert iterates(ndinv, 1) == approx([0.64297992, 2.90104141], abs=5e-9)
    assert iterates(ndinv, 1, correct_transposition=True) == approx([0.50217755, 3.20604722], abs=5e-9)


def test_the_order_of_permutations():
    expected = (
        "1234 1243 1423 4123 1324 1342 1432 4132 3124 3142 3412 4312 "
        "2134 2143 2413 4213 2314 2341 2431 4231 3214 3241 3421 4321"
    )
    assert ["".join(map(str, permutation(IEEE, 4, k))) for k in range(24)] == expected.split()
    assert permutation(IEEE, 10, 1_000_000) == (8, 1, 5, 4, 3, 7, 2, 9, 6, 10)


@pytest.mark.parametrize("n", range(1, 7))
def test_every_permutation_comes_once_and_then_k_wraps(n):
    count = math.factorial(n)
    found = [permutation(IEEE, n, k) for k in range(2 * count)]
    assert sorted(found[:count]) == list(itertools.permutations(range(1, n + 1)))
    assert found[count:] == found[:count]


@pytest.mark.parametrize("name", ["univac1108", "ibm7094", "ibm370", "cdc6400", "ieee32", "mp:100"])
def test_every_method_finds_a_root_on_every_machine(name):
    on, system, start = machine(name), systems.circle, (2, 0.5)
    for outcome in (
        ndinv(system, start, on, initstep=1e-3, error=1e-4),
        taylor(system, start, on, eps1=1e-10, h=[1e-2, 1e-2]),
        brown(system, start, on, numsig=4),
    ):
        assert outcome.ending in (Ending.SMALL_STEP, Ending.SMALL_SUM)
        assert all(value.type is on.single for value in outcome.x)
        assert floats(outcome.x) == approx([1.9318516526, 0.5176380902], abs=1e-5)
