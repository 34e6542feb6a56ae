"""Reading fields in every machine's spelling, and judging one against another."""

import decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fanfold.emulation.errors import InputError
from fanfold.emulation.formats import Printer
from fanfold.emulation.machines import machine
from fanfold.golden.comparison import Tolerance, Verdict, compare_texts


def only_pair(original, new, tolerance=None):
    (pair,) = compare_texts(original, new, tolerance).pairs()
    return pair


def fields_of(line):
    return [pair.original.text for pair in compare_texts(line, line).pairs()]


@pytest.mark.parametrize(
    ("line", "fields"),
    [
        ("0.25E 00 12", ["0.25E 00", "12"]),
        ("0.1E-050.2E-05-0.3D 01", ["0.1E-05", "0.2E-05", "-0.3D 01"]),
        (".1234+00 -.5678-101", [".1234+00", "-.5678-101"]),
        ("1.5-10.25", ["1.5", "-10.25"]),
        ("X(1)=-.5E+01,G=0.", ["X", "(", "1", ")", "=", "-.5E+01", ",", "G", "=", "0."]),
        ("LAMDA.....= 15", ["LAMDA", "=", "15"]),
        ("2.5 OHMS 1.5OHMS", ["2.5", "OHMS", "1.5", "OHMS"]),
        ("103625****  NaN -Infinity", ["103625", "****", "NaN", "-Infinity"]),
        ("1e-05 2.5e+300", ["1e-05", "2.5e+300"]),
    ],
)
def test_a_line_is_cut_into_its_fields(line, fields):
    assert fields_of(line) == fields


@pytest.mark.parametrize(
    "spelling",
    ["0.2500E 00", ".2500E+00", "0.2500D+00", ".2500+00", ".2500+000", "2.500E-01", "0.25", "+.25", "2.5e-1"],
)
def test_spellings_of_one_number_have_the_same_digits(spelling):
    pair = only_pair("0.2500E+00", spelling)
    assert (pair.verdict, pair.digits) == (Verdict.SPELLING, 4)


@pytest.mark.parametrize(
    ("original", "new", "verdict", "digits"),
    [
        ("0.123456", "0.123456", Verdict.EXACT, 6),
        ("0.123451", "0.123459", Verdict.DIFFERENT, 5),
        ("1.00000", "0.99999", Verdict.DIFFERENT, 5),
        (".213E-11", ".306E-11", Verdict.DIFFERENT, 0),
        (".1250E-3", ".1250E-2", Verdict.DIFFERENT, 0),
        ("0.5", "-0.5", Verdict.DIFFERENT, 0),
        ("\u22120.5", "-0.5", Verdict.SPELLING, 1),
        ("0.0000E-38", "0.", Verdict.SPELLING, 1),
        ("-0", "0", Verdict.SPELLING, 1),
        ("-0.00000", "0.00000", Verdict.DIFFERENT, 0),
        ("0.", "0.1E-30", Verdict.DIFFERENT, 0),
        ("0.12346", "0.123456789", Verdict.ROUNDED, 5),
        ("1", "1.0000001", Verdict.DIFFERENT, 1),
        ("0.1E+9999", "0.2E+9999", Verdict.DIFFERENT, 0),
        ("1.00000000000000000001", "1.00000000000000000002", Verdict.DIFFERENT, 20),
        ("*****", "1.5", Verdict.DIFFERENT, 0),
        ("O.1O5E-O3", "0.105E-03", Verdict.CONFUSION, 0),
        ("l.25", ".125E+01", Verdict.CONFUSION, 0),
        ("0.1S8", "0.158", Verdict.CONFUSION, 0),
        ("1O", "10", Verdict.CONFUSION, 0),
        ("l", "1", Verdict.CONFUSION, 0),
        ("0,125", "0.125", Verdict.CONFUSION, 0),
        ("0.1O6", "0.105", Verdict.DIFFERENT, 0),
        ("N0RMAL", "NORMAL", Verdict.CONFUSION, 0),
        ("normal", "NORMAL", Verdict.SPELLING, 0),
        ("CONVERGED", "FAILED", Verdict.DIFFERENT, 0),
    ],
)
def test_verdict_and_agreeing_digits(original, new, verdict, digits):
    pair = only_pair(original, new)
    assert (pair.verdict, pair.digits) == (verdict, digits)


def test_a_scan_confusion_is_no_match_under_any_tolerance():
    comparison = compare_texts("X = 1.O5", "X = 1.05", Tolerance(1, 1))
    assert (comparison.matched, comparison.fields, comparison.agrees) == (0, 1, False)


def test_hexadecimal_words_are_not_read_as_exponents():
    assert not compare_texts("12E3", "12D3").agrees


@pytest.mark.parametrize(
    ("original", "new", "tolerance", "agrees"),
    [
        ("100.0", "99.9", Tolerance(1e-3), True),
        ("100.0", "99.8", Tolerance(1e-3), False),
        ("0.", "1.E-9", Tolerance(1e-3), False),
        ("0.", "1.E-9", Tolerance(absolute=1e-9), True),
    ],
)
def test_tolerance(original, new, tolerance, agrees):
    comparison = compare_texts(original, new, tolerance)
    assert (comparison.agrees, comparison.matched) == (agrees, 0)


@pytest.mark.parametrize("bound", [-1.0, float("nan"), float("inf")])
def test_a_senseless_tolerance_is_refused(bound):
    with pytest.raises(InputError, match="tolerance"):
        Tolerance(bound)


def test_the_callers_decimal_context_changes_nothing():
    with decimal.localcontext(prec=2, traps=[decimal.Inexact]):
        assert only_pair("1.234567", "1.239999").digits == 3


@pytest.mark.parametrize(
    ("original", "new", "marked"),
    [
        ("5.99987", "5.99887", ("9", "8")),
        (".1250E-3", ".1250E-2", ("3", "2")),
        ("-0.177206E-02", "-.177202-02", ("6", "2")),
        ("1.25", "-0.125E+01", ("", "-")),
        ("1", "1.0000001", ("", "1")),
    ],
)
def test_only_the_differing_digits_are_marked(original, new, marked):
    in_original, in_new = only_pair(original, new).marks()
    assert ("".join(original[i] for i in in_original), "".join(new[i] for i in in_new)) == marked


MACHINES = st.sampled_from(["ibm7094", "ibm7094+e38", "ibm370", "cdc6400", "univac1108", "ieee32"])


@given(st.lists(st.integers(-999, 999), min_size=3, max_size=9), MACHINES, MACHINES)
def test_every_printer_spells_the_same_digits(quarters, first, second):
    def printed(name):
        m = machine(name)
        printer = Printer(m)
        printer.write("(1X,E14.6,F10.3,1PE14.5)", *(m.single(q / 4) for q in quarters))
        return printer.text()

    comparison = compare_texts(printed(first), printed(second))
    assert comparison.agrees
    assert comparison.matched == len(quarters)
