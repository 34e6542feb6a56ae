"""On random well-conditioned problems, every machine finds the answer that mp:200 finds.

The bounds are a few times what the method's tolerance and the machine's precision allow. The coefficients
are multiples of 1/64, so that every machine is set exactly the same problem.
"""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import fanfold
from support.solver_problems import FIT_METHODS, MACHINES, ROOT_METHODS

problems = given(seed=st.integers(0, 2**32), n=st.integers(1, 3))
few = settings(max_examples=6, phases=[Phase.generate])  # a seed does not shrink


def coefficients(random, *shape):
    return random.integers(-32, 33, shape) / 64


def dominant_matrix(random, n):
    return 3 * np.eye(n) + coefficients(random, n, n)


def assert_agreement(solve, bound):
    """`bound(epsilon)` is the error allowed on a machine. Two machines may differ by the sum of theirs."""
    results = {machine: solve(machine) for machine in MACHINES}
    for machine, result in results.items():
        assert result.success, f"{machine}: {result.message}"
    for one, other in combinations(results.values(), 2):
        gap = max(abs(a.exact() - b.exact()) for a, b in zip(one.x_machine, other.x_machine, strict=True))
        allowed = sum(bound(float(result.x_machine[0].type.epsilon)) for result in (one, other))
        assert gap <= allowed, f"{one.machine} and {other.machine}"


def system(seed, n):
    """A root between 1 and 2, give or take the bend, and a start near it."""
    random = np.random.default_rng(seed)
    matrix, near_root = dominant_matrix(random, n), 1.5 + coefficients(random, n)
    bends = coefficients(random, n)
    return lambda x: matrix @ (x - near_root) + bends * np.sin(x), near_root + coefficients(random, n) / 2


@pytest.mark.parametrize("method", ROOT_METHODS)
@few
@problems
def test_roots(method, seed, n):
    fun, x0 = system(seed, n)
    assert_agreement(lambda machine: fanfold.root(fun, x0, method, machine), lambda epsilon: 4 * epsilon**0.5)


@pytest.mark.parametrize("method", FIT_METHODS)
@few
@problems
def test_least_squares(method, seed, n):
    random = np.random.default_rng(seed)
    design = np.vstack([dominant_matrix(random, n), coefficients(random, 2, n)])
    true, noise = 1.5 + coefficients(random, n), coefficients(random, n + 2) / 4
    # TAYLOR can close on a minimum above zero only in one step, so its problem is linear.
    bend = 0 if method == "taylor" else 1 / 8

    def fun(x):
        straight = design @ (x - true)
        return straight + bend * straight**2 + noise

    # Rounding in the sum of squares hides changes in x below about the root of epsilon.
    assert_agreement(
        lambda machine: fanfold.least_squares(fun, true + 0.375, None, method, machine),
        lambda epsilon: 4 * epsilon**0.5,
    )


@pytest.mark.parametrize("has_jac", [True, False])
@few
@problems
def test_dmng(has_jac, seed, n):
    random = np.random.default_rng(seed)
    root, centre = dominant_matrix(random, n), 1.5 + coefficients(random, n)
    hessian = root.T @ root

    def fun(x):
        return (x - centre) @ hessian @ (x - centre) / 2 + np.sum(np.cos(x))

    def jac(x):
        return hessian @ (x - centre) - np.sin(x)

    assert_agreement(
        lambda machine: fanfold.minimize(
            fun, centre + 0.5, jac if has_jac else None, machine=machine, tol=1e-12
        ),
        lambda epsilon: 4 * (1e-12 + epsilon**0.5),
    )


@few
@problems
def test_conopt(seed, n):
    random = np.random.default_rng(seed)
    root, centre = dominant_matrix(random, n + 1) / 4, 0.5 + coefficients(random, n + 1) / 4
    hessian, x0 = root.T @ root, np.full(n + 1, 1 / (n + 1))
    assert_agreement(
        lambda machine: fanfold.minimize(
            None, x0, lambda x: hessian @ (x - centre), "conopt", machine, tol=1e-9
        ),
        lambda epsilon: 4 * (1e-9 + epsilon),
    )
