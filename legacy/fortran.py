"""As much of FORTRAN's form as a restorer needs: literals, statement kinds and card columns."""

import re
from collections.abc import Iterable, Iterator, Sequence

from fanfold.legacy.cards import Card, Role, Statement, group_statements

__all__ = ["literals", "punch", "statements"]

_WIDTH = 66  # columns 7 to 72
_HOLLERITH = re.compile(r"(\d+)H")
_FORMAT = re.compile(r"\s*FORMAT\s*\(")
_TYPES = "INTEGER|REAL|DOUBLEPRECISION|COMPLEX|LOGICAL"
_NOT_EXECUTABLE = re.compile(
    rf"(?:{_TYPES}|DIMENSION|COMMON|EQUIVALENCE|EXTERNAL|INTRINSIC|IMPLICIT|DATA|NAMELIST|PARAMETER|SAVE"
    r"|SUBROUTINE|FUNCTION|ENTRY|PROGRAM|BLOCKDATA|FORMAT\(|END$)"
)


def literals(text: str) -> Iterator[tuple[int, int]]:
    """Where each Hollerith, quoted or starred literal starts and ends. An open one ends past the text."""
    is_format = _FORMAT.match(text) is not None
    # Outside a FORMAT, a count must follow punctuation: REAL*8H(N) and X2H are no literals.
    openers = "(,/=" + ("*" if text.lstrip().startswith("DATA") else "")
    position = 0
    while position < len(text):
        character = text[position]
        count = _HOLLERITH.match(text, position)
        if count and (is_format or text[:position].rstrip()[-1:] in openers):
            end = count.end() + int(count[1])
        elif character == "'" or (character == "*" and is_format):
            end = text.find(character, position + 1) + 1 or len(text) + 1
        else:
            position += 1
            continue
        yield position, end
        position = end


def statements(cards: Iterable[Card]) -> Iterator[Statement]:
    for group in group_statements(cards):
        if group[0].role is not Role.COMMENT:
            text = "".join(card.text for card in group)
            lines = tuple(dict.fromkeys(card.line for card in group))
            yield Statement(lines, group[0].label, text, _is_executable(text))


def punch(cards: Iterable[Card]) -> Iterator[tuple[int, str]]:
    """The card images, each with its scan line."""
    for group in group_statements(cards):
        if group[0].role is Role.COMMENT:
            yield group[0].line, _comment_image(group[0].text)
        else:
            yield from _statement_images(group)


def _is_executable(text: str) -> bool:
    """A statement function counts as executable, since a port must have it too."""
    for start, end in reversed(list(literals(text))):
        text = text[:start] + text[end:]
    text = outer = "".join(text.split())
    while (shorter := re.sub(r"\([^()]*\)", "", outer)) != outer:
        outer = shorter
    return "=" in outer or not _NOT_EXECUTABLE.match(text)


def _comment_image(text: str) -> str:
    text = text.strip()
    return ("C" + " " * max(1, min(5, 71 - len(text))) + text).rstrip()


def _statement_images(group: Sequence[Card]) -> Iterator[tuple[int, str]]:
    # The scans lose columns, so a literal that ran on to the next card is joined and cut again at column 72.
    spans = list(literals("".join(card.text for card in group)))
    pieces: list[list[tuple[str, Card]]] = []
    position = 0
    for card in group:
        if not any(start < position < end for start, end in spans):
            pieces.append([])
        pieces[-1] += [(character, card) for character in card.text]
        position += len(card.text)
    rows = [piece[start : start + _WIDTH] for piece in pieces for start in range(0, len(piece), _WIDTH)]
    for number, row in enumerate(rows):
        card = row[-1][1] if number else group[0]
        if number == 0:
            margin = f"{card.label:>5} "
        elif card.role is Role.CONTINUATION and card.label:
            margin = f"{card.label:>6}"
        else:
            margin = f"{(number - 1) % 9 + 1:>6}"
        yield card.line, (margin + "".join(character for character, _ in row)).rstrip()
