"""The originals' own controls, codes and printouts, as they come through the solver functions."""

import gzip
import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import fanfold
from fanfold.port.dd.sample import sample
from fanfold.solvers import RefusePoint
from support.solver_problems import ANSWER, START, circle, gradient, objective, solve

RECORDING = Path(__file__).parents[1] / "data" / "dmng" / "traces.json.gz"
TRACES = json.loads(gzip.decompress(RECORDING.read_bytes()))["traces"]


def read(value):
    return [read(each) for each in value] if isinstance(value, list) else float.fromhex(value)


@pytest.mark.parametrize("trace", TRACES, ids=lambda trace: trace["name"])
def test_a_recorded_run_of_dmng_comes_out_the_same(trace):
    waiting = []

    def answer(x, kind):
        request = waiting.pop(0)
        assert (kind, [float(value).hex() for value in x]) == (request["kind"], request["x"])
        if request.get("refused"):
            raise RefusePoint
        return read(request["value"])

    x0, options = read(trace["x0"]), {"d": read(trace["d"]), "factor": trace["l0"] and read(trace["l0"])}
    for call in trace["calls"]:
        waiting += call["requests"]
        options["iv"] = {int(place): value for place, value in call["iv"].items()}
        options["v"] = {int(place): read(value) for place, value in call["v"].items()}
        result = fanfold.minimize(lambda x: answer(x, "f"), x0, lambda x: answer(x, "g"), options=options)

        assert not waiting
        assert result.printout == call["printed"]
        final = call["final"]
        assert (result.status, result.x.tolist()) == (final["iv1"], read(final["x"]))
        if final["f"] is not None:
            assert (result.fun, result.nit) == (read(final["f"]), final["niter"])
            assert (result.nfev, result.njev) == (final["nfcall"], final["ngcall"])
        # One restart, with RFCTOL below SCTOL, ends with code 7 standing on the minimum.
        assert result.success == (3 <= result.status <= 6 or (result.status == 7 and "restart" in options))
        x0, options = result.x, {"restart": result}


def test_dmng_restarts_from_one_result_any_number_of_times():
    whole = fanfold.minimize(objective, START, gradient)
    part = fanfold.minimize(objective, START, gradient, options={"MXITER": 2})
    for _ in range(2):
        rest = fanfold.minimize(objective, part.x, gradient, options={"restart": part, "maxiter": 99})
        assert (rest.x_machine, rest.nit, len(rest.history)) == (whole.x_machine, whole.nit, whole.nit + 1)
    assert len(part.history) == 3
    for mistake, complaint in [({"x0": [1, 2, 3]}, "x0 must be"), ({"machine": "ibm370"}, "from ieee64")]:
        with pytest.raises(fanfold.InputError, match=complaint):
            fanfold.minimize(**{"fun": objective, "x0": part.x, "options": {"restart": part}} | mistake)


def test_dmng_with_the_true_factor_takes_the_newton_step_at_once():
    factor = np.array([[2.0, 0], [1, 3]])
    hessian = factor @ factor.T
    options = {"factor": factor, "LMAX0": 10}
    result = fanfold.minimize(lambda x: x @ hessian @ x / 2, [1, 1], lambda x: hessian @ x, options=options)
    assert result.history[1].x == approx([0, 0], abs=1e-15)


def test_dmng_takes_an_infinite_value_as_a_refusal():
    result = fanfold.minimize(lambda x: x - np.log(x) if x[0] > 0 else np.inf, 8, lambda x: 1 - 1 / x)
    assert result.success and result.x == approx([1])


def test_dds_sample_prints_what_the_reports_main_program_prints():
    result = fanfold.root(lambda x: [2 * x[0] - x[1] - 1, x[0] + x[1] - 1], [0.5, 0.5], machine="ibm7094")
    assert result.printout == sample(fanfold.machine("ibm7094"))


@pytest.mark.parametrize(
    ("method", "options", "steps"),
    [
        ("ndinv", {"initstep": 1e-6, "error": 1e-8, "cycles": 100}, 6),
        ("ndinv", {"initstep": 1e-6, "error": 1e-8, "cycles": 100, "correct_transposition": True}, 5),
        ("brown", {"numsig": 8, "maxit": 50}, 5),
    ],
)
def test_the_cacm_algorithms_take_their_reference_number_of_steps(method, options, steps):
    assert fanfold.root(circle, [2, 0.5], method, options=options).nit == steps


CHANGES = {
    "root-dd": {
        **{"FIT": 1e-3, "FDSCD": 1, "FDERV": 0.01, "FSD": 0.1, "DXMAX": 0.1, "SSCAL": 1, "DSCAL": 1},
        **{"DSTMN": 1, "MAXCT": 2, "NKICK": 0, "IPRNT": 1, "SCALE": [1, 2], "diff_step": 0.01},
    },
    "least_squares-square": {
        "EPS": [0.1, 0.1],
        "ALAMDA": 1,
        "MAX": 2,
        "IPRINT": 2,
        "INPUT": 0,
        "diff_step": 0.1,
    },
    "root-taylor": {"h": 0.1, "itmax": 1, "eps1": 0.1, "eps2": 0.1, "S": 0},
    "root-ndinv": {"initstep": 0.1, "error": 0.1, "cycles": 0, "correct_transposition": True},
    "root-brown": {"maxit": 1, "numsig": 1},
    "minimize-dmng": {"d": [1, 2], "OUTLEV": 0, "PRUNIT": 0, "BIAS": 0.5, "maxiter": 1, "ftol": 1e-3},
    "minimize-conopt": {
        **{"MITER": 1, "STC": 0.1, "CRC": 0.1, "IDN": 0, "DH": 0.1, "IOUT": 2, "DSNT": False, "A": (2, 0.5)},
        **{"RSTRT": False, "ICR": [1, 1], "USELAM": True, "XLAM": 3},
    },
}


@pytest.mark.parametrize(
    ("solver", "name"), [(solver, name) for solver in CHANGES for name in CHANGES[solver]]
)
def test_each_control_has_an_effect_in_any_case(solver, name):
    def run(options):
        result = solve(solver, options=options)
        return result.printout, [entry.x_machine for entry in result.history], result.nfev

    value = CHANGES[solver][name]
    assert run({name: value}) == run({name.swapcase(): value}) != run({})


def test_dd_draws_its_start_from_xmin_and_xmax():
    result = solve("root-dd", machine="ibm7094", options={"XMIN": 0, "XMAX": [1, 2]})
    assert result.history[1].x == approx([0.52123, 1.04246], rel=1e-4)
    assert result.x == approx(ANSWER, abs=1e-4)
