import pytest

from fanfold.legacy.marks import check_marks, read_marks
from fanfold.legacy.views import beside_port
from support.toy_report import restored

PORT = """\
def HALVE(X, N):  # L6
    for I in do(1, N):  # L8 L10
        X = X / 2  # L9  exact
    write(
        "# L99", X
    )  # L13-15
    return X  # L16
"""


def problems(source):
    return list(check_marks(restored(), list(read_marks("toy.py", source))).problems)


def test_a_fully_marked_port_passes():
    result = check_marks(restored(), list(read_marks("toy.py", PORT)))
    assert (result.statements, result.marks, result.problems) == (5, 6, ())


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("  # L9  exact", "", "HALVE, line 9: no mark for X=X/2."),
        ("L8 L10", "L8", "HALVE, line 10: no mark for CONTINUE"),
        ("# L6", "# L7", "toy.py:1: L7 points at no statement"),
        ("# L6", "# L6-12", "toy.py:1: L12 points at no statement"),
        ("# L6", "# L9-8", "toy.py:1: L9-8 runs backwards"),
        ("# L6", "# L6, L8", "toy.py:1: the mark is malformed"),
        ("  # L6", "\n    # L6", "toy.py:2: the mark stands by no code"),
    ],
)
def test_each_fault_is_reported(old, new, problem):
    (found,) = problems(PORT.replace(old, new))
    assert found.startswith(problem)


def test_a_mark_without_code_covers_nothing():
    assert "HALVE, line 9: no mark for X=X/2." in problems(PORT.replace("X = X / 2", ""))


def test_the_port_stands_beside_its_lines():
    restoration = restored()
    rows = list(beside_port(restoration, restoration.listing("HALVE"), list(read_marks("toy.py", PORT))))
    assert rows[0] == "toy: HALVE, scan lines 6-16, beside toy.py"
    assert [" ".join(row.split()) for row in rows[4:9]] == [
        "9 X=X/2. | 3 X = X / 2 # L9 exact",
        "10 1 CONTINUE | 2 (with 8)",
        "13 WRITE (6,2) X | 4 write(",
        '| 5 "# L99", X',
        "| 6 ) # L13-15",
    ]
