"""What the document promises of IV, V and the return codes, where the recorded runs do not reach."""

import pytest
from pytest import approx

from fanfold.emulation.errors import InputError
from fanfold.emulation.formats import Printer
from fanfold.emulation.machines import machine
from fanfold.golden.dmng.jobs import rosenbrock, rosenbrock_gradient
from fanfold.port.dmng import DIVSET, DMNG, DRMNG, V_CONTROLS, Host, Minimization
from fanfold.port.dmng import subscripts as at
from fanfold.port.support import Array

IEEE = machine("ieee64")
REAL = IEEE.double
LEAST_LV = 71 + 2 * (2 + 15) // 2


def problem(**options):
    return Minimization(IEEE, rosenbrock, rosenbrock_gradient, [-1.2, 1], **options)


class Caller:
    """The arguments of a FORTRAN caller, for Rosenbrock's function."""

    def __init__(self, liv=60, lv=LEAST_LV):
        self.liv, self.lv = liv, lv
        self.IV, self.V = Array.filled(0, liv), Array.filled(REAL.zero, lv)
        self.D, self.X = Array.filled(REAL.one, 2), Array.of([REAL(-1.2), REAL.one])
        self.host = Host(IEEE, Printer(IEEE))
        self.passed = set()

    def divset(self, algorithm=2):
        DIVSET(algorithm, self.IV, self.liv, self.lv, self.V, self.host)
        return self.IV[1]

    def dmng(self, n=2):
        arrays = self.IV, self.liv, self.lv, self.V
        DMNG(n, self.D, self.X, self.calcf, self.calcg, *arrays, "UI", "UR", "UF", self.host)
        return self.IV[1]

    def calcf(self, N, X, NF, F, *user):
        self.passed.add(user)
        return NF, rosenbrock(X.tolist(), NF)

    def calcg(self, N, X, NF, G, *user):
        self.passed.add(user)
        G[1], G[2] = rosenbrock_gradient(X.tolist(), NF)
        for beyond in range(N + 1, G.shape[0] + 1):
            G[beyond] = REAL.huge
        return NF


def test_entry_with_zero_takes_the_defaults_and_passes_the_user_arguments():
    caller = Caller()
    assert caller.dmng() == 3
    assert tuple(caller.X.tolist()) == problem().run().x
    assert caller.passed == {("UI", "UR", "UF")}
    assert (caller.IV[at.LASTIV], caller.IV[at.LASTV]) == (59, LEAST_LV)


def test_the_gradient_lies_at_the_end_of_v_with_scratch_beyond_it():
    caller = Caller(lv=LEAST_LV + 5)
    caller.dmng()
    assert caller.IV[at.G] == LEAST_LV - 1
    assert tuple(caller.X.tolist()) == problem().run().x


def test_a_storage_only_call_evaluates_nothing_and_the_next_one_starts():
    caller = Caller()
    caller.divset()
    caller.IV[1] = 13
    assert caller.dmng() == 14
    assert (caller.passed, caller.host.printer.text()) == (set(), "")
    assert 71 < caller.IV[at.LMAT] < caller.IV[at.G]
    assert caller.dmng() == 3


@pytest.mark.parametrize(("liv", "lastiv"), [(58, 59), (44, 59), (43, None), (1, None)])
def test_code_15(liv, lastiv):
    caller = Caller(liv=liv)
    assert caller.dmng() == 15
    assert caller.IV.tolist()[at.LASTIV - 1 : at.LASTIV] == ([lastiv] if lastiv else [])


@pytest.mark.parametrize("lv", [LEAST_LV - 1, 71, 70, 1])
def test_code_16_says_how_much_is_needed(lv):
    caller = Caller(lv=lv)
    assert (caller.dmng(), caller.IV[at.LASTV]) == (16, LEAST_LV)


def test_code_17():
    caller = Caller()
    caller.dmng()
    assert caller.dmng(n=1) == 17


@pytest.mark.parametrize("scale", [-1, 0])
def test_code_18_for_a_zero_scale_too_and_ahead_of_a_bad_control(scale):
    outcome = problem(d=[1, scale]).run(v={"BIAS": 2})
    assert outcome.code == 18
    assert outcome.printout.endswith(
        f"\n ///  D(  2) = {'-0.100D+01' if scale else ' 0.000D+00'} SHOULD BE POSITIVE\n"
    )


@pytest.mark.parametrize("settings", [{"v": {"DINIT": 1}}, {"iv": {"DTYPE": 1}}])
def test_the_scale_is_not_checked_when_it_is_to_be_set(settings):
    assert problem(d=[1, -1]).run(**settings).niter > 0


@pytest.mark.parametrize(("name", "subscript"), V_CONTROLS.items())
def test_codes_19_to_43(name, subscript):
    outcome = problem().run(v={name: -11})
    assert (outcome.code, outcome.nfcall) == (subscript, 0)
    assert name in outcome.message
    assert f"{name:.<10} V({subscript}) = -0.110D+02 SHOULD BE BETWEEN" in outcome.printout


def test_a_restart_checks_the_controls_again():
    run = problem()
    run.run(iv={"MXITER": 1})
    assert run.run(v={"XCTOL": "nan"}).code == 33


def test_codes_64_67_80_and_81():
    assert Caller().divset(algorithm=3) == 67
    assert Caller().dmng(n=0) == 81
    for entry in (-1, 15, 63):
        caller = Caller()
        caller.divset()
        caller.IV[1] = entry
        assert caller.dmng() == 80

    caller = Caller()
    caller.divset()
    caller.IV[1] = 13
    caller.dmng()
    caller.IV[1] = 1  # an answer to a request that was never made
    assert caller.dmng() == 64


def test_reverse_communication_needs_no_room_for_the_gradient_and_keeps_all_in_iv_and_v():
    caller = Caller(lv=LEAST_LV - 2)
    IV, V, X = caller.IV, caller.V, caller.X
    f, G = REAL.zero, Array.filled(REAL.zero, 2)
    while IV[1] <= 2:
        IV, V = Array.of(IV.tolist()), Array.of(V.tolist())
        DRMNG(caller.D, f, G, IV, caller.liv, caller.lv, 2, V, X, Host(IEEE, Printer(IEEE)))
        if IV[1] == 1:
            f = rosenbrock(X.tolist(), IV[at.NFCALL])
        elif IV[1] == 2:
            G = Array.of(rosenbrock_gradient(X.tolist(), IV[at.NFGCAL]))
    expected = problem().run()
    assert (IV[1], tuple(X.tolist()), V[at.F]) == (expected.code, expected.x, expected.f)


def test_the_documented_results_in_v():
    seen = []
    run = problem(d=[2, 4], observe=seen.append)
    outcome = run.run(iv={"MXITER": 5})
    before, after = seen[-2:]
    step = [float(d * (new - old)) for d, new, old in zip(outcome.d, after.x, before.x, strict=True)]
    assert float(run.V[at.DSTNRM]) == approx(abs(complex(*step)))
    assert float(run.V[at.DGNORM]) == approx(abs(complex(outcome.g[0] / 2, outcome.g[1] / 4)))
    assert (run.V[at.F0], run.V[at.F]) == (before.f, after.f)
    assert list(outcome.g) == rosenbrock_gradient(outcome.x, 0)


def test_stopx_interrupts_and_the_run_can_go_on():
    polls = iter(range(1000))
    run = problem(stopx=lambda: next(polls) == 4)
    stopped = run.run()
    assert (stopped.code, stopped.nfcall) == (11, 5)
    assert " ***** STOPX *****\n" in stopped.printout
    assert [float(value) for value in run.run().x] == approx([1, 1])


@pytest.mark.parametrize("iv", [{}, {"MXITER": 4}, {"MXFCAL": 6}])
def test_the_observer_sees_the_start_and_each_iteration(iv):
    seen = []
    outcome = problem(observe=seen.append).run(iv)
    assert [each.niter for each in seen] == list(range(outcome.niter + 1))
    assert (seen[-1].x, seen[-1].f, seen[-1].g) == (outcome.x, outcome.f, outcome.g)


def test_a_restart_with_nothing_changed_stops_again_without_a_request():
    run = problem()
    first, second = run.run(), run.run()
    assert (second.code, second.nfcall, second.ngcall) == (first.code, first.nfcall, first.ngcall)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: problem().run(iv={1: 0}), r"1 is not a control in IV.*MXITER \(18\)"),
        (lambda: problem().run(v={"tol": 0}), r"'tol' is not a control in V.*RFCTOL \(32\)"),
        (lambda: problem().run(iv={"MXITER": 2.5}), r"IV\(18\) must be an integer"),
        (lambda: problem(d=[1]), "d should have 2 entries, not 1"),
        (lambda: problem(factor=[1, 0]), "factor should have 3 entries"),
        (lambda: Minimization(IEEE, rosenbrock, rosenbrock_gradient, []), "empty"),
        (lambda: Minimization(IEEE, rosenbrock, lambda x, nf: [1], [0, 0]).run(), "gradient should have 2"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_run_broken_off_by_an_exception_is_not_restarted():
    run = Minimization(IEEE, lambda x, nf: 1 / 0, rosenbrock_gradient, [0, 0])
    with pytest.raises(ZeroDivisionError):
        run.run()
    with pytest.raises(InputError, match="broken off"):
        run.run()
