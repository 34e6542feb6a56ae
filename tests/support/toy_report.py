"""An invented report with the real scans' kinds of damage, for testing the restorer without them."""

from fanfold.legacy.recipe import parse_recipe
from fanfold.legacy.restorer import restore_scan
from fanfold.legacy.scans import checksum, make_scan

SCAN = """

A NOTE ON HALVING, with λ → 0

```
SUBROUTINE HALVE (X,N) H 1
C HALVES X, N TIMES H 2
DO 1 I=1,N H 3
X=X/Z. H 4
CONTINUE H 5
```
PAGE 2
WRITE (6,2) X H 6
2 FORMAT (1H ,*WHAT IS LEFT OF THE NUMBER, AFTER ALL THAT HALVI H 7
1NG, IS*,F8.3) H 8
END H 10
CALL HALVE (8.,2)
"""

RECIPE = f"""
title = "A note on halving"
checksum = "{checksum(SCAN)}"
first_line = 3
phrase = "NOTE ON HALVING"
listings = [
  {{ name = "HALVE", lines = "6-16" }},
  {{ name = "toy-sample", lines = 17, sample = true, file = "toy-sample.f" }},
]
rules = [
  {{ use = "drop", pattern = 'PAGE \\d', reason = "page heading" }},
  {{ use = "remove", pattern = ' H \\d+$', reason = "sequence number" }},
  {{ use = "comments" }},
  {{ use = "continuations", lines = 15 }},
  {{ use = "labels" }},
]
bugs = [{{ lines = 8, text = "N = 0 halves once" }}]
errata = [
  {{ line = 9, reads = "Z", becomes = "2", kind = "scan damage", evidence = "the title" }},
  {{ labels = {{ 10 = 1 }}, kind = "scan damage", evidence = "the loop" }},
  {{ line = 16, after = 15, insert = "RETURN", kind = "lost card", evidence = "no card 9" }},
]
"""


def with_erratum(fields):
    return RECIPE.removesuffix("]\n") + f'{{ kind = "guess", evidence = "a test", {fields} }}]'


def restored(recipe=RECIPE, gfortran=False):
    return restore_scan(make_scan(parse_recipe("toy", recipe), SCAN), gfortran=gfortran)
