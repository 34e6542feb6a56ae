"""`identify` on the restored DD and SQUARE decks, against the reports' own pages."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import fanfold
from fanfold.golden.catalog import find_jobs
from fanfold.golden.page import page_of
from fanfold.legacy import restore
from fanfold.studies.identification.variants import Variant

FIGURES = Path(__file__).parents[1] / "data/studies/square_figures.f"


def identify(jobs, decks, machines):
    page = "\n".join(page_of(job).text for job in find_jobs(jobs))
    with ThreadPoolExecutor(1) as thread:
        result = fanfold.identify(page, decks, machines=machines, executor=thread)
    return result, {each.machine: each for each in result.ranking}


def dd_decks(reports):
    files = restore(reports, "dd").files()
    return [files["dd-sample.f"], files["dd.f"]]


def test_dd_needs_27_bits_a_guard_bit_chopped_operations_and_rounded_literals(reports):
    result, runs = identify(["dd"], dd_decks(reports), ["univac1108", "ibm7094"])
    assert [each.machine for each in result.best[:2]] == ["ibm7094", "ibm7094+e38"]
    expected = {
        "ibm7094": 82,
        "ibm7094+order=source": 82,
        "univac1108+guard": 82,
        "ibm7094+literals=chopped": 81,
        "ibm7094+multiply=rounded": 80,
        "univac1108": 73,
        "ibm7094+add=unguarded": 73,
        "ibm7094+functions=chopped": 73,
        "ibm7094+divide=rounded": 72,
        "ibm7094+add=rounded": 63,
    }
    assert {name: runs[name].matched for name in expected} == expected
    assert (runs["ibm7094"].fields, runs["univac1108+guard"].rank) == (82, 1)
    assert runs["ibm7094+literals=chopped"].loses_on.page == result.deciding[0].page == "-0.1997E-07"
    assert [each.machine for each in result.best if each.spelled_alike == 82] == ["ibm7094+e38"]
    assert runs["ibm7094"].spelled_otherwise.page == "0.0000E-38"


def test_dd_was_not_printed_in_ieee_arithmetic(reports, monkeypatch):
    monkeypatch.setattr(Variant, "neighbours", lambda self: [])
    _, runs = identify(["dd"], dd_decks(reports), ["ieee32", "ieee64", "ibm7094"])
    assert [runs[name].matched for name in ("ibm7094", "ieee64", "ieee32")] == [82, 73, 58]


def test_square_needs_the_unrounded_cdc_instructions_and_cannot_settle_the_literals(reports):
    decks = [FIGURES, restore(reports, "square").files()["square.f"]]
    result, runs = identify(["square/fig4", "square/fig5", "square/fig9"], decks, ["ieee64", "cdc6400"])
    first = result.ranking[0]
    assert (first.machine, first.matched, first.spelled_alike) == ("cdc6400", first.fields, first.fields)
    assert runs["cdc6400+literals=chopped"].rank == 1
    lost = {
        "ieee64": 8,
        "cdc6400+add=rx": 8,
        "cdc6400+add=unguarded": 3,
        "cdc6400+functions=chopped": 3,
        "cdc6400+multiply=rx": 2,
        "cdc6400+divide=rx": 1,
        "cdc6400+add=chopped": 1,
    }
    assert {name: first.matched - runs[name].matched for name in lost} == lost
    assert runs["cdc6400+rx"].matched <= runs["cdc6400+add=rx"].matched


def test_dd_on_ieee64_differs_in_nine_numbers_and_takes_the_same_branches(reports):
    result = fanfold.diverge(dd_decks(reports), "ibm7094,ieee64")
    assert (sum(item.differs for item in result.printed), result.first_branch) == (9, None)
    assert result.first_beyond_round_off.statement.routine == "FPRNDM"
