"""The figures of docs/reports/square.md."""

from dataclasses import replace

import pytest

from fanfold.emulation.machines import machine
from fanfold.golden.catalog import find_jobs
from fanfold.golden.scoring import Counts, score, total
from fanfold.golden.square.examples import EXAMPLE_1, EXAMPLE_2
from fanfold.golden.square.jobs import printout
from fanfold.golden.square.tables import lambda_table


def test_the_6400_reprints_111_of_123_and_the_rest_are_explained():
    assert total(score(job) for job in find_jobs(["square"])) == Counts(exact=111, misprint=3, known_miss=9)


def test_figure_4_needs_the_6400s_printer_to_round_a_tie_up():
    (job,) = find_jobs(["square/fig4"])
    ieee = machine("ieee64")
    with_cdc_printer = ieee.derive(name="ieee64 on a CDC printer", spelling=machine("cdc6400").spelling)
    assert [score(job, m).counts.same_digits for m in (ieee, with_cdc_printer)] == [4, 5]


def test_a_run_that_would_not_end_says_so():
    endless = replace(EXAMPLE_1, EPS=1e-14)
    assert "No result: SQUARE finds no step" in printout(machine("cdc6400"), endless).splitlines()[-1]
    assert "1.0  no result: SQUARE finds no step" in lambda_table(machine("cdc6400"), [endless])


@pytest.mark.parametrize("name", ["univac1108", "ibm7094", "ibm370", "ieee32", "mp:80"])
def test_tables_are_read_from_any_printer(name):
    row = lambda_table(machine(name), [replace(EXAMPLE_2, EPS=1e-3)]).splitlines()[1].split()
    assert row[:2] == ["1.0", ".3125E-1"]
    assert [float(cell) for cell in row[2:4]] == pytest.approx([5, 6], abs=1e-4)
