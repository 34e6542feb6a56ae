"""The switches that govern printing. The recorded runs fix the layout itself."""

import re

import pytest

from fanfold.emulation.machines import machine
from fanfold.golden.dmng.jobs import rosenbrock, rosenbrock_gradient
from fanfold.port.dmng import Minimization

PARTS = ("NONDEFAULT", "INITIAL X(I)", "RELDF    PRELDF", "*****", "FUNC. EVALS", "FINAL X(I)")


def problem(gradient=rosenbrock_gradient, **options):
    return Minimization(machine("ieee64"), rosenbrock, gradient, [-1.2, 1], **options)


def rows(outcome):
    return [int(number) for number in re.findall(r"^ +(\d+) +\d+  0\.", outcome.printout, re.MULTILINE)]


@pytest.mark.parametrize(
    ("iv", "absent"),
    [
        ({}, []),
        ({"PARPRT": 0}, ["NONDEFAULT"]),
        ({"X0PRT": 0}, ["INITIAL X(I)"]),
        ({"OUTLEV": 0}, ["RELDF    PRELDF"]),
        ({"STATPR": 0}, ["FUNC. EVALS"]),
        ({"STATPR": -1}, ["*****", "FUNC. EVALS"]),
        ({"SOLPRT": 0}, ["FINAL X(I)"]),
    ],
)
def test_each_switch_removes_its_part(iv, absent):
    printout = problem().run({"MXITER": 2} | iv, {"BIAS": 0.5}).printout
    assert [part for part in PARTS if part not in printout] == absent


@pytest.mark.parametrize("bias", [0.5, 2])
def test_unit_zero_prints_nothing_not_even_a_complaint(bias):
    assert problem().run({"MXITER": 2, "PRUNIT": 0}, {"BIAS": bias}).printout == ""


@pytest.mark.parametrize(("limit", "expected"), [(6, [0, 3, 6]), (7, [0, 3, 6, 7]), (0, [0])])
def test_the_iteration_limit_prints_a_row_only_if_one_is_owed(limit, expected):
    assert rows(problem().run({"MXITER": limit, "OUTLEV": 3})) == expected


def test_short_rows_have_seven_columns_where_the_document_says_six():
    printout = problem().run({"MXITER": 1, "OUTLEV": -1, "STATPR": -1, "SOLPRT": 0}).printout
    assert len(printout.splitlines()[-1].split()) == 7


def test_the_heading_comes_again_only_after_an_ending_was_printed():
    run = problem()
    run.run({"MXITER": 1, "STATPR": -1, "SOLPRT": 0})
    assert "RELDF" not in run.run({"MXITER": 2, "SOLPRT": 1}).printout
    assert "RELDF" in run.run({"MXITER": 3}).printout


def test_a_restart_lists_what_has_changed_since_the_last_list():
    run = problem()
    run.run({"MXITER": 0}, {"BIAS": 0.5})
    run.run({"PARPRT": 0}, {"DECFAC": 0.25})
    listed = run.run({"PARPRT": 1}, {"LMAXS": 2}).printout
    assert re.findall(r"(\w+)\.+ V", listed) == ["DECFAC", "LMAXS"]


def test_a_given_factor_heads_the_list_of_controls():
    printout = problem(factor=[1, 0, 1]).run({"MXITER": 0}, {"BIAS": 0.5}).printout
    assert printout.startswith("\n NONDEFAULT VALUES....\n INITH..... IV(25) =  0\n BIAS...... V(43) =")


def test_a_refused_first_gradient_prints_the_start_and_no_more():
    outcome = problem(gradient=lambda x, nf: None).run()
    assert outcome.code == 65
    assert [part for part in PARTS if part in outcome.printout] == ["INITIAL X(I)", "*****"]
