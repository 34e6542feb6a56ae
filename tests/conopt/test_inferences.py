"""The evidence for the inferred inputs and guessed cards: how each other reading fits the report."""

import pytest

from fanfold.emulation.machines import machine
from fanfold.golden.conopt.examples import EXAMPLES, LeastSquares
from fanfold.port.conopt import Controls, solve
from support.equivalence import Mutation
from support.equivalence.mutants import mutated

REPORTED = {1: (0.11112108, 0.44443959, 0.44443959, 5), 2: (0.50000019, 0, 0.50000004, 14), 3: (0, 0, 1, 11)}
STARTING_X = 'run.widened_quotient("1.", N)'


def figures_matched(halved=True, **controls):
    m, matched = machine("ibm370"), 0
    for number, example in EXAMPLES.items():
        copies = 1 if halved else 2  # Every row twice makes the plain squared norm.
        problem = LeastSquares(m, example.matrix * copies, example.vector * copies)
        last = solve(m, 3, problem.DELF, problem.FUNCT, Controls(IOUT=0, **controls)).last
        figures = [float(f"{float(x):.8g}") for x in last.X] + [last.NITER]
        matched += sum(ours == theirs for ours, theirs in zip(figures, REPORTED[number], strict=True))
    return matched


@pytest.mark.parametrize(("IDN", "counts"), [(-1, [11, 9, 6, 5]), (0, [1, 3, 0, 3])])
def test_one_set_of_inputs_fits_best(IDN, counts):
    readings = [(halved, DSNT) for halved in (True, False) for DSNT in (True, False)]
    assert [figures_matched(halved, DSNT=DSNT, IDN=IDN) for halved, DSNT in readings] == counts


@pytest.mark.parametrize(
    ("mark", "old", "new", "count"),
    [
        ("L637", STARTING_X, "X[I]", 2),
        ("L637", STARTING_X, "run.double.one / N", 11),
        ("L637", STARTING_X, "SN * SN / 2", 11),
        ("L1046", "CRC / SN", "run.double(CRC)", 6),
        ("L1207", '".1"', '"1."', 8),
    ],
)
def test_other_readings_of_a_card(mark, old, new, count):
    with mutated("conopt", Mutation("CONOPT", mark, old, new)):
        assert figures_matched() == count
