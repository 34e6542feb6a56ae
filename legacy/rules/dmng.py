"""The scan of DMNG is one long line. This finds where its cards began."""

import re

__all__ = ["cards"]

# A C on its own, or heading a rule or a C/ switch. The notes on portability also speak of such cards.
_COMMENT = re.compile(r"(?<!HAVING) (?!C IN COLUMN 1 |C/7 C LINE )(?=C(?:[-+]{3,}|/[67]?|\.)? )")
_STATEMENT = re.compile(
    r"(?<=^C) (?=\d+ )"  # every labelled statement follows an empty comment
    r"|(?<=,) (?=[1-9] [A-Z])"  # a continuation mark
    r"| (?=(?:INTEGER|DOUBLE|EXTERNAL|PARAMETER|IF|CALL|GO TO|RETURN|END) |[A-Z]\w*(?:\(\w+\))? = )"
)
# A bare label, or the test of a logical IF, belongs to the statement that follows.
_UNFINISHED = re.compile(r"\d+|(?:\d+ )?IF \((?:[^()]|\([^()]*\))*\)")
_PROSE_BEGINS, _PROSE_ENDS = "*** PURPOSE ***", "- DECLARATIONS -"


def cards(text: str) -> list[str]:
    """Cut before each comment's C, and outside the long description also before each statement."""
    found: list[str] = []
    in_prose = False
    for piece in _COMMENT.split(" ".join(text.split())):
        in_prose = (in_prose or _PROSE_BEGINS in piece) and _PROSE_ENDS not in piece
        for part in [piece] if in_prose else _STATEMENT.split(piece):
            if found and _UNFINISHED.fullmatch(found[-1]):
                found[-1] += f" {part}"
            else:
                found.append(part)
    return found
