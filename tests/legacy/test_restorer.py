import pytest

from fanfold.legacy.recipe import RecipeError, parse_lines
from support.toy_report import RECIPE, restored, with_erratum

DECK = """\
      SUBROUTINE HALVE (X,N)
C     HALVES X, N TIMES
      DO 1 I=1,N
      X=X/2.
    1 CONTINUE
      WRITE (6,2) X
    2 FORMAT (1H ,*WHAT IS LEFT OF THE NUMBER, AFTER ALL THAT HALVING, I
     1S*,F8.3)
      RETURN
      END
"""


def test_a_recipe_makes_decks_with_samples_apart():
    assert restored().files() == {"toy.f": DECK, "toy-sample.f": "      CALL HALVE (8.,2)\n"}


def test_cards_remember_their_scan_lines():
    assert restored().scan_lines("toy.f") == [6, 7, 8, 9, 10, 13, 14, 15, 16, 16]


def test_each_change_has_its_reason():
    changes = restored().listing("halve").changes
    assert [(change.kind, change.reason) for change in changes[9]] == [
        ("rule", "sequence number"),
        ("scan damage", "the title"),
    ]
    assert [change.reason for change in changes[12]] == ["page heading"]
    assert restored().listing("toy-sample").changes == {}


@pytest.mark.parametrize(
    ("fields", "lines"),
    [
        ("line = 13, after = 7", [6, 7, 13, 8, 9, 10, 14, 15, 16, 16]),
        ('line = 9, role = "noise"', [6, 7, 8, 10, 13, 14, 15, 16, 16]),
        ('line = 11, insert = "X=-X"', [6, 7, 8, 9, 10, 11, 13, 14, 15, 16, 16]),
    ],
)
def test_errata_move_drop_and_insert_cards(fields, lines):
    assert restored(with_erratum(fields)).scan_lines("toy.f") == lines


def test_respellings_apply_only_for_gfortran():
    recipe = RECIPE + 'respellings = [{ line = 17, reads = "8.", becomes = "8.0", evidence = "a test" }]'
    assert restored(recipe).files() == restored().files()
    files = restored(recipe, gfortran=True).files()
    assert files == {"toy.f": DECK.replace("*", "'"), "toy-sample.f": "      CALL HALVE (8.0,2)\n"}


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        (with_erratum('line = 9, reads = "Q", becomes = "X"'), "line 9 holds 'Q' 0 times"),
        (with_erratum('line = 9, reads = "X", becomes = "Y"'), "line 9 holds 'X' 2 times"),
        (with_erratum('line = 9, reads = "X"'), "no complete correction"),
        (with_erratum("line = 9"), "no complete correction"),
        (with_erratum("line = 3, label = 1"), "line 3 has an erratum but is in no listing"),
        (with_erratum("line = 12, label = 1"), "line 12 has an erratum but no card"),
        (with_erratum("line = 9, after = 17"), "line 17 is not in HALVE"),
        (with_erratum("line = 9, lable = 1"), "unknown key 'lable'"),
        (with_erratum('line = 10, reads = "CONTINUE", becomes = "7"'), "label 1 and no statement"),
        (RECIPE.replace(', evidence = "the loop"', ""), "lacks 'evidence'"),
        (RECIPE.replace('"lost card"', '"hunch"'), "hunch"),
        (RECIPE.replace(', reason = "page heading"', ""), "changes line 12 and gives no reason"),
        (RECIPE.replace('"drop"', '"toy.drop"'), "no rule 'toy.drop'"),
        (RECIPE.replace("lines = 17", "lines = 99"), "no line 99"),
        (RECIPE.replace("6-16", "16-6"), "runs backwards"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_a_recipe_that_does_not_fit_is_refused(recipe, message):
    with pytest.raises(RecipeError, match=f"recipe toy: .*{message}"):
        restored(recipe)


def test_lines_keep_the_order_given():
    assert parse_lines("7-9, 3") == (7, 8, 9, 3)
