"""DD as a solver: endings, print levels, observation and bad input."""

import pytest

from fanfold.emulation.errors import InputError, RunError
from fanfold.emulation.machines import machine
from fanfold.port.dd.ddrg import DDRG
from fanfold.port.dd.driver import Driver, Ending
from fanfold.port.dd.sample import sample
from fanfold.port.dd.search.srchs import SRCHS
from fanfold.port.dd.search.state import Search
from fanfold.port.support import Array, BudgetExceeded

MACHINES = ["univac1108", "ibm7094", "ibm370", "cdc6400", "ieee32", "ieee64", "mp:100"]
IEEE = machine("ieee64")


def linear(x):
    return [2.0 * x[0] - x[1] - 1.0, x[0] + x[1] - 1.0]


def rosenbrock(x):
    return [10.0 * (x[1] - x[0] ** 2), 1.0 - x[0]]


def line_fit(x):
    return [x[0] + x[1] * t - y for t, y in enumerate([1.1, 2.9, 5.2, 6.8, 9.0])]


def driver(residuals, start, controls=None, m=IEEE, **options):
    start = [m.single(x) for x in start]
    return Driver(m, residuals, start, len(residuals(start)), controls, **options)


def answer(d):
    return [float(x) for x in d.last.XX]


@pytest.mark.parametrize("name", MACHINES)
def test_rosenbrock_is_solved_on_every_machine(name):
    m = machine(name)
    d = driver(rosenbrock, [-1.2, 1], {"MAXCT": 50}, m, scale=[m.single.one] * 2)
    assert d.solve() is Ending.CONVERGED
    assert answer(d) == pytest.approx([1, 1], abs=1e-4)


@pytest.mark.parametrize("name", MACHINES)
def test_the_driver_prints_what_the_samples_main_program_prints(name):
    m = machine(name)
    d = driver(linear, [0.5, 0.5], {"IPRNT": 2}, m, restarts=5)
    assert d.solve() is Ending.CONVERGED
    assert d.run.printer.text() == sample(m)


def test_one_variable():
    d = driver(lambda x: [x[0] ** 2 - 2.0], [1])
    assert d.solve() is Ending.CONVERGED
    assert answer(d) == pytest.approx([2**0.5], abs=1e-4)


def test_a_fit_ends_on_a_small_step_unless_the_statistical_test_is_chosen():
    plain, statistical = driver(line_fit, [2, 1]), driver(line_fit, [2, 1], {"FDSCD": 1, "FIT": 0.1})
    assert (plain.solve(), statistical.solve()) == (Ending.SMALL_STEP, Ending.CONVERGED)
    assert answer(plain) == pytest.approx([1.06, 1.97], abs=1e-3)
    assert answer(statistical) == pytest.approx([1.06, 1.97], abs=1e-2)


@pytest.mark.parametrize(
    ("IPRNT", "tables", "searches", "endings"), [(0, 0, 0, 0), (1, 1, 0, 1), (2, 3, 2, 1)]
)
def test_print_levels(IPRNT, tables, searches, endings):
    d = driver(rosenbrock, [-1.2, 1], {"IPRNT": IPRNT, "MAXCT": 3})
    assert d.solve() is Ending.ITERATION_LIMIT
    text = d.run.printer.text()
    assert [text.count(words) for words in ("ITER NO", "SRCHS", "MAX NUMBER")] == [tables, searches, endings]


def test_each_iteration_is_seen_once_with_its_own_residuals():
    calls = []
    d = driver(lambda x: calls.append(x) or rosenbrock(x), [-1.2, 1], {"MAXCT": 6})
    calls.clear()
    steps = list(d.iterations())
    assert [step.ITER for step in steps] == [1, 2, 3, 4, 5, 6]
    assert all(list(step.YBASE) == rosenbrock(step.XX) for step in steps)
    assert [step.SIGMA for step in steps] == sorted((step.SIGMA for step in steps), reverse=True)
    assert steps[-1].evaluations == d.evaluations == len(calls)


def test_runs_can_be_interleaved():
    alone = [list(driver(f, [0.5, 0.5]).iterations()) for f in (linear, rosenbrock)]
    together = zip(*(driver(f, [0.5, 0.5]).iterations() for f in (linear, rosenbrock)), strict=False)
    assert list(together) == list(zip(*alone, strict=False))


def test_every_ending_has_its_own_message():
    assert len({ending.message for ending in Ending}) == len(Ending)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ({"start": []}, "needs a variable"),
        ({"NCASE": 3}, "residuals must have 3 elements, not 2"),
        ({"controls": {"TOL": 1}}, "no control TOL; it has FIT"),
        ({"controls": {"MAXCT": 2.5}}, "MAXCT must be an integer"),
        ({"scale": [IEEE.single.one]}, "scale must have 2 elements"),
        ({"restarts": -1}, "restarts must not be negative"),
    ],
)
def test_bad_input_is_named(arguments, complaint):
    with pytest.raises(InputError, match=complaint):
        Driver(IEEE, linear, **{"start": [IEEE.single.one] * 2, "NCASE": 2} | arguments).solve()


def test_a_run_that_failed_cannot_go_on():
    d = driver(linear, [0, 0], m=machine("ibm7094"))
    with pytest.raises(BudgetExceeded):
        d.solve()
    with pytest.raises(RunError, match="cannot go on"):
        d.solve()


def test_ddrg_before_const_is_an_error():
    d = driver(linear, [1, 1])
    with pytest.raises(RunError, match="call CONST"):
        DDRG(d.run, *d.arrays)


def test_srchs_refuses_a_trial_that_it_never_asked_for():
    one = IEEE.single.one
    with pytest.raises(RunError, match="ICON = 11"):
        SRCHS(11, one, one, one, 1, one, one, 0, Array.filled(one, 7), Search(IEEE.single))
