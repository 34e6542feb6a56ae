"""As much of ALGOL 60's form as a restorer needs: where its statements are, and their indentation."""

import re
from collections.abc import Iterable, Iterator, Sequence

from fanfold.legacy.cards import Card, Role, Statement

__all__ = ["statements", "typeset"]

_COMMENT = re.compile(r"\bcomment\b[^;]*")
_END_COMMENT = re.compile(r"(?<=\bend\b)(?:(?!\b(?:end|else)\b)[^;])*")
_PIECE = re.compile(r"(?<!\w)(?!(?:begin|end)\b)[^\s;](?:(?!\b(?:begin|end)\b)[^;])*")
_LABELS = re.compile(r"(?:\w+\s*:(?!=)\s*)*")
# Algorithm 314 has a variable named "switch", so a declarator must be followed by a name.
_DECLARATION = re.compile(r"(?:real|integer|Boolean|array|procedure|value|label|switch|string|own)\s+\w")


def statements(cards: Iterable[Card]) -> Iterator[Statement]:
    """The text between semicolons, `begin` and `end`, so a `for` or `if` that heads a block counts alone."""
    cards = list(cards)
    code = _code(cards)
    line_at = [card.line for card, text in zip(cards, code, strict=True) for _ in range(len(text) + 1)]
    source = "\n".join(code)
    for piece in _PIECE.finditer(source):
        labels = _LABELS.match(piece[0])
        assert labels is not None
        text = " ".join(piece[0][labels.end() :].split())
        places = range(piece.start(), piece.end())
        lines = tuple(dict.fromkeys(line_at[place] for place in places if not source[place].isspace()))
        executable = text not in ("", "else") and not _DECLARATION.match(text)
        yield Statement(lines, labels[0].strip(": \n"), text, executable)


def typeset(cards: Iterable[Card]) -> Iterator[tuple[int, str]]:
    """The lines, indented by their depth of `begin`, each with its scan line."""
    cards = list(cards)
    depth = 0
    for card, code in zip(cards, _code(cards), strict=True):
        indent = depth - bool(re.match(r"\s*end\b", code))
        yield card.line, "  " * indent + card.text.strip()
        depth += len(re.findall(r"\bbegin\b", code)) - len(re.findall(r"\bend\b", code))


def _code(cards: Sequence[Card]) -> list[str]:
    """Each card's text with the comments blanked. A line of prose may hold any word, so it is cut whole."""
    source = "\n".join(";" if card.role is Role.COMMENT else card.text for card in cards)
    for comment in (_COMMENT, _END_COMMENT):
        source = comment.sub(lambda match: re.sub(r"[^\n]", " ", match[0]), source)
    return source.split("\n")
