import pytest

from fanfold import RunError
from fanfold.port.support import Array, Budget, BudgetExceeded, do


def test_arrays_are_one_based_column_major_views():
    a = Array.of(range(1, 13)).shaped(3, 4)
    assert (a[2, 3], a[4, 1], a.shaped(2, 3, 2)[1, 2, 2]) == (8, 4, 9)
    a.at(1, 2)[2] = 0
    assert a[2, 2] == 0


@pytest.mark.parametrize("subscript", [0, 4, (1, 2)])
def test_leaving_the_storage_is_an_error(subscript):
    with pytest.raises(RunError, match="outside the storage"):
        Array.filled(0, 3)[subscript]


def test_a_do_loop_runs_at_least_once():
    assert (list(do(3, 1)), list(do(1, 6, 2))) == ([3], [1, 3, 5])


def test_a_budget_names_the_cause():
    budget = Budget(1)
    budget.spend("stuck")
    with pytest.raises(BudgetExceeded, match="stuck"):
        budget.spend("stuck")
