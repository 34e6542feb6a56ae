import pytest

from fanfold.legacy import algol, fortran
from fanfold.legacy.cards import Card, Role
from fanfold.legacy.respell import respell


def cards(*texts):
    """A statement's cards."""
    return [Card(n, text, role=Role.CONTINUATION if n else Role.STATEMENT) for n, text in enumerate(texts)]


def images(*texts):
    return [image for _, image in fortran.punch(cards(*texts))]


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("FORMAT (1H ,3X4HA*B',*C*,'D')", ["1H ", "4HA*B'", "*C*", "'D'"]),
        ("DATA A,B/2*3HX,Y/", ["3HX,Y"]),
        ("CALL P(2HAB, X2H, A*B*C)", ["2HAB"]),
        ("REAL*8H(N)", []),
        ("DO 10H=1,2", []),
    ],
)
def test_literals_are_found(text, found):
    assert [text[start:end] for start, end in fortran.literals(text)] == found


@pytest.mark.parametrize(
    "text", ["DATA=1", "REALX(I)=2", "DO 1 I=1,2", "IF (X) 1,2,3", "END FILE 2", "CONTINUE", "F(I)=I+1"]
)
def test_executable_statements(text):
    assert next(fortran.statements(cards(text))).executable


@pytest.mark.parametrize(
    "text", ["DATA A/1H=/", "REAL X(2)", "FORMAT (3H)=(,I2)", "END", "PARAMETER (N=2)", "ENTRY G(X)"]
)
def test_other_statements(text):
    assert not next(fortran.statements(cards(text))).executable


def test_a_literal_gains_no_blanks_at_the_end_of_a_short_card():
    assert images("FORMAT (6HABC", "DEF,", "I2)") == ["      FORMAT (6HABCDEF,", "     1I2)"]


def test_a_long_card_spills_at_column_72():
    assert images("X=" + "1+" * 33 + "2") == ["      X=" + "1+" * 32, "     11+2"]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (["FORMAT (*IT'S*,2(*", "-*),1H*)"], ["FORMAT ('IT''S',2('", "-'),1H*)"]),
        (["CALL S(1H&,'&',", "&20)"], ["CALL S(1H&,'&',", "*20)"]),
        (["REAL FUNCTION F*8 (X)"], ["REAL*8 FUNCTION F (X)"]),
        (["X=A*B*C"], ["X=A*B*C"]),
    ],
)
def test_respelling(before, after):
    assert respell(cards(*before)) == cards(*after)


ALGOL = [
    Card(1, "procedure flip (n); integer n;"),
    Card(2, "comment prose may say begin; or x := 1", role=Role.COMMENT),
    Card(3, "begin Boolean switch; comment set it := true;"),
    Card(4, "again: switch := true; if n > 0 then"),
    Card(5, "begin n := n"),
    Card(6, "- 1; go to again"),
    Card(7, "end of if it := so else"),
    Card(8, "begin stop"),
    Card(9, "end; done:"),
    Card(10, "end flip"),
]


def test_algol_statements():
    assert [(each.lines, each.text) for each in algol.statements(ALGOL) if each.executable] == [
        ((4,), "switch := true"),
        ((4,), "if n > 0 then"),
        ((5, 6), "n := n - 1"),
        ((6,), "go to again"),
        ((8,), "stop"),
    ]


def test_algol_is_indented_by_block():
    indents = [len(text) - len(text.lstrip()) for _, text in algol.typeset(ALGOL)]
    assert indents == [0, 0, 0, 2, 2, 4, 2, 2, 2, 0]
