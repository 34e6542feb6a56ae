"""Cards and statements, each with the lines of the scan that it came from."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum

__all__ = ["Card", "Role", "Statement", "group_statements"]


class Role(StrEnum):
    STATEMENT = "statement"
    CONTINUATION = "continuation"
    COMMENT = "comment"
    NOISE = "noise"  # no part of the listing


@dataclass(frozen=True)
class Card:
    """One line of a listing. It starts as the scan's line, all in `text`; rules then take it apart."""

    line: int
    text: str
    label: str = ""  # a statement's number, or a continuation card's mark
    role: Role = Role.STATEMENT


@dataclass(frozen=True)
class Statement:
    lines: tuple[int, ...]
    label: str
    text: str
    executable: bool


def group_statements(cards: Iterable[Card]) -> Iterator[list[Card]]:
    """Each statement's cards, and each comment alone. A comment within a statement moves after it."""
    statement: list[Card] = []
    comments: list[list[Card]] = []
    for card in cards:
        if card.role is Role.COMMENT:
            comments.append([card])
        elif card.role is Role.CONTINUATION and statement:
            statement.append(card)
        else:
            if statement:
                yield statement
            yield from comments
            statement, comments = [card], []
    if statement:
        yield statement
    yield from comments
