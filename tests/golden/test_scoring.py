"""Pages, notes and categories, on small made-up jobs."""

import pytest

from fanfold.emulation.errors import InputError, RunError
from fanfold.emulation.machines import machine
from fanfold.golden.catalog import find_jobs, machine_for, printer_notice
from fanfold.golden.job import Job
from fanfold.golden.page import read_page
from fanfold.golden.scoring import Counts, score

PAGE = """
source = "Figure 1"
page = '''
10 | START = 9.0
11 | X(1)= {.125E+01} G(1)= {.500E-03}
12 | ROW {?} {7@13}
'''
"""
NOTE = """
[[note]]
line = 11
field = ".500E-03"
kind = "misprint"
regenerated = ".500E-02"
evidence = "Half of the row above."
"""
PRINTOUT = "HEADING\nSTART = 9.0\nX( 1)=  .125E+01   G( 1)=  .500E-03\nROW  3.5  7\n"


@pytest.fixture
def page(tmp_path):
    def read(text):
        (tmp_path / "page.toml").write_text(text)
        return read_page(tmp_path / "page.toml", "cdc6400")

    return read


def printing(text, own="cdc6400"):
    return Job("made/up", "A made-up job", own, lambda m: text)


def test_only_fields_in_braces_count(page):
    result = score(printing(PRINTOUT.replace("9.0", "8.0")), page=page(PAGE))
    assert (result.counts, result.page.lost, result.passed) == (Counts(exact=3), 1, True)
    assert [outcome.field.scan_line for outcome in result.outcomes] == [11, 11, 13]


@pytest.mark.parametrize(
    ("printed", "on", "expected"),
    [
        (".500E-02", None, Counts(exact=2, misprint=1)),
        (".501E-02", None, Counts(exact=2, unexplained=1)),
        ("", None, Counts(exact=2, unexplained=1)),
        (".500E-02", "cdc6400+rx", Counts(exact=2, unexplained=1)),
        (".500E-02", machine("cdc6400").derive("cdc6400", add="rx"), Counts(exact=2, unexplained=1)),
        (".500E-03", None, Counts(exact=3)),
    ],
)
def test_a_note_excuses_one_value_on_one_machine(page, printed, on, expected):
    result = score(printing(PRINTOUT.replace(".500E-03", printed)), on, page(PAGE + NOTE))
    assert (result.counts, result.passed) == (expected, not expected.unexplained)


def test_a_known_miss_is_counted_apart(page):
    noted = page(PAGE + NOTE.replace("misprint", "known miss"))
    assert score(printing(PRINTOUT.replace("E-03", "E-02")), page=noted).counts == Counts(
        exact=2, known_miss=1
    )


def test_another_spelling_is_unexplained_on_the_jobs_own_printer(page):
    job = printing(PRINTOUT.replace(".125E+01", "0.125E 01"))
    assert score(job, page=page(PAGE)).counts == Counts(exact=2, unexplained=1)
    assert score(job, "ibm370", page(PAGE)).counts == Counts(exact=2, spelling=1)
    assert score(job, page=page("typed = true" + PAGE)).counts == Counts(exact=3)


def test_a_typed_page_still_needs_every_digit(page):
    job = printing(PRINTOUT.replace(".125E+01", "1.2501"))
    assert score(job, page=page("typed = true" + PAGE)).counts == Counts(exact=2, unexplained=1)


def test_a_failed_run_matches_nothing(page):
    def run(m):
        raise RunError("no progress")

    result = score(Job("made/up", "", "cdc6400", run), page=page(PAGE))
    assert (result.counts, result.failure, result.passed) == (Counts(unexplained=3), "no progress", False)


@pytest.mark.parametrize(
    ("printed", "passed"),
    [(PRINTOUT, True), (PRINTOUT + "8\n", False), (PRINTOUT.replace("ROW", "END"), False)],
)
def test_words_and_extra_lines_count_in_a_whole_printout(page, tmp_path, printed, passed):
    (tmp_path / "run.txt").write_text(PRINTOUT)
    result = score(printing(printed), page=page('source = "a run"\nfile = "run.txt"'))
    assert (result.counts, result.passed) == (Counts(exact=7), passed)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PAGE.replace("source", "sauce"), "unknown key 'sauce'"),
        (PAGE.replace("10 | ", ""), "expected 'scan line | text'"),
        (PAGE.replace("11 |", "|"), "has no scan line"),
        (PAGE.replace("{?}", "{?"), "unmatched brace"),
        (PAGE.replace("{.125E+01}", "{.125}E+01"), "does not read as one field"),
        (PAGE + NOTE.replace("line = 11", "line = 10"), "fits no counted field"),
        (PAGE + NOTE.replace("misprint", "whim"), "the kinds are"),
        (PAGE + NOTE.replace("Half of the row above.", ""), "a note needs"),
        (PAGE + NOTE + NOTE, "second on that field"),
    ],
)
def test_a_faulty_page_is_refused(page, text, message):
    with pytest.raises(InputError, match=r"page\.toml") as raised:
        page(text)
    assert message in str(raised.value)


def test_a_plain_machine_name_keeps_a_printer_option_and_says_so():
    job = printing("", "ibm7094+e38")
    assert machine_for(job, "ibm7094").name == "ibm7094+e38"
    assert "ibm7094+e38" in printer_notice(job, "ibm7094")
    assert machine_for(job, machine("ibm7094")).name == "ibm7094"
    assert printer_notice(job, "ibm7094+e38") is printer_notice(job, "ibm370") is None


def test_a_plain_machine_name_never_gains_a_rule_of_arithmetic():
    assert machine_for(printing("", "cdc6400+rx"), "cdc6400").name == "cdc6400"


def test_names_select_each_job_once():
    names = [job.name for job in find_jobs(["square/fig5", "SQUARE", "dd"])]
    assert names[:2] == ["square/fig5", "square/fig4"]
    assert names[-1] == "dd/sample"
    assert len(set(names)) == len(names)
