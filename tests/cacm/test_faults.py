"""Each fault of the printed algorithms, kept in the ports."""

import pytest
from pytest import approx

from fanfold.emulation.errors import RunError
from fanfold.emulation.traps import Trap, watching
from fanfold.port.cacm import Ending, algorithm314
from fanfold.port.cacm.algorithm317 import permute
from fanfold.port.cacm.common import SingularMatrix
from fanfold.port.support import Array
from support import cacm_systems as systems
from support.cacm_systems import brown, floats, ndinv, taylor


def recording(system, points):
    def recorded(x):
        points.append(floats(x))
        return system(x)

    return recorded


def almost_linear(x):
    product = x[0]
    for value in x[1:]:
        product = product * value
    return [value + sum(x) - (len(x) + 1) for value in x[:-1]] + [product - 1]


def line(x):
    return [x[0] + x[1] * t - y for t, y in enumerate((1, 3, 2, 5))]


def test_314_takes_its_first_step_with_the_transposed_jacobian():
    def first_step(**settings):
        return floats(ndinv(lambda x: [x[0] + 2 * x[1] - 5, 3 * x[0] + 4 * x[1] - 11], (0, 0), **settings).x)

    assert first_step(cycles=0) == approx([6.5, -0.5])
    assert first_step(cycles=0, correct_transposition=True) == approx([1, 2])


def test_314_takes_one_more_step_than_its_limit():
    outcome = ndinv(systems.circle, (2, 0.5), cycles=2)
    assert (outcome.iterations, outcome.ending) == (3, Ending.ITERATION_LIMIT)


def test_314_reads_an_unset_column_when_its_first_matrix_is_singular():
    real, last_columns = systems.IEEE.single, []

    def functions(f, x):
        f[1] = f[2] = x[1] + x[2]

    def eqnsolve(A, b, n):
        last_columns.append(floats([A[1, n], A[2, n]]))
        raise SingularMatrix("singular")

    x, f, accest = (Array.filled(real.one, 2) for _ in range(3))
    with pytest.raises(SingularMatrix):
        algorithm314.ndinv(functions, real(0.5), real(1e-8), 9, x, f, accest, 2, eqnsolve=eqnsolve)
    assert last_columns == [[0.5, 0.5], [0, 0]]


def test_314_with_a_negative_error_fails_while_standing_on_the_root():
    outcome = ndinv(systems.circle, (2, 0.5), error=-1e-8)
    assert outcome.ending is Ending.SINGULAR
    assert floats(outcome.f) == approx([0, 0], abs=1e-14)


def test_314_can_exit_normally_far_from_a_root():
    outcome = ndinv(almost_linear, (0.5,) * 5, correct_transposition=True)
    assert outcome.ending is Ending.SMALL_STEP
    assert max(map(abs, floats(outcome.f))) > 0.01


def test_314_does_not_restore_x_after_differencing():
    points = []
    ndinv(recording(systems.circle, points), (0.1, 0.5), initstep=1, cycles=0)
    assert 0 < abs(points[2][0] - 0.1) < 1e-15


def test_315_goes_nowhere_when_s_is_left_over_from_an_earlier_call():
    earlier = taylor(systems.rosenbrock, (-1.2, 1))
    outcome = taylor(systems.circle, (2, 0.5), S=earlier.S)
    assert (outcome.KENN, floats(outcome.x)) == (-1, [2, 0.5])


def test_315_discards_the_exact_answer_when_the_least_sum_is_not_zero():
    points = []
    outcome = taylor(recording(line, points), (1, 1.2))
    assert any(point == approx([1.1, 1.1]) for point in points)
    assert (outcome.KENN, float(outcome.S)) == (-1, approx(2.759998, abs=5e-7))  # the least is 2.7


def test_315_tries_no_step_shorter_than_two_to_the_minus_15():
    points = []
    taylor(recording(line, points), (1, 1.2))
    *_, shortest_tried, returned = [(point[0] - 1) / 0.1 for point in points]
    assert (shortest_tried, returned) == approx((2**-15, 2**-16), rel=1e-6)


def test_315_at_its_limit_returns_an_untested_step_and_too_high_a_count():
    outcome = taylor(systems.rosenbrock, (-1.2, 1), itmax=3)
    assert (outcome.KENN, outcome.itmax, outcome.iterations) == (1, 4, 3)
    assert float(outcome.S) == approx(1397.85, abs=0.005)  # it began at 24.2


def test_315_returns_an_untested_step_when_the_step_counts_as_small():
    outcome = taylor(systems.rosenbrock, (-1.2, 1), eps2=2)
    assert (outcome.KENN, outcome.ending) == (0, Ending.SMALL_STEP)
    assert float(outcome.S) > 24.2


def test_315_does_not_restore_x_after_differencing():
    points = []
    taylor(recording(systems.circle, points), (0.1, 0.5), h=[1, 1], itmax=1)
    assert 0 < abs(points[4][0] - 0.1) < 1e-15


def test_316_divides_by_a_zero_partial_derivative():
    traps = []
    with watching(traps.append):
        outcome = brown(systems.tridiagonal, (-1,) * 5)
    assert traps.count(Trap.DIVIDE) + traps.count(Trap.DOMAIN) == 42  # 0/0 is the second kind
    assert outcome.ending is Ending.SMALL_STEP


def test_316_calls_a_root_with_a_zero_component_singular():
    outcome = brown(lambda x: [x[0] + x[1] - 1, x[0] - x[1] + 1], (1, 2))
    assert (outcome.singular, outcome.maxit) == (0, 50)
    assert floats(outcome.x) == approx([0, 1], abs=1e-14)


def test_316_returns_the_same_for_running_out_as_for_converging_at_the_last():
    converged = brown(systems.circle, (2, 0.5), maxit=5)
    ran_out = brown(systems.freudenstein_roth, (0.5, -2), maxit=5)
    assert (converged.maxit, converged.singular) == (ran_out.maxit, ran_out.singular) == (5, 1)
    assert (converged.ending, ran_out.ending) == (Ending.SMALL_STEP, Ending.ITERATION_LIMIT)


def test_316_leaves_x_half_updated_when_singular():
    outcome = brown(lambda x: [x[0] - 5, 1], (1, 2))
    assert (outcome.singular, outcome.iterations, floats(outcome.x)) == (0, 0, approx([5, 2]))


def test_316_takes_three_iterations_even_from_the_root_and_with_one_unknown():
    assert brown(lambda x: [x[0] - 2], (2,)).maxit == 3


def test_316_does_not_lengthen_its_difference_at_zero():
    points = []
    brown(recording(lambda x: [1], points), (0,))
    assert points == [[0], [0.001], [0.001], [0.001]]


def test_317_runs_off_its_array_for_a_negative_k():
    with pytest.raises(RunError, match="k is negative"):
        permute(4, -1, Array.filled(0, 4))
