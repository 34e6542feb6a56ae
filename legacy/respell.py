"""Respells the vendor forms that gfortran refuses. No value and no printed character changes."""

import re
from dataclasses import replace

from fanfold.legacy.cards import Card, Role, group_statements
from fanfold.legacy.fortran import literals

__all__ = ["respell"]

_SIZED_FUNCTION = re.compile(r"^(REAL|INTEGER|LOGICAL|COMPLEX)\s*FUNCTION\s*(\w+)\s*(\*\s*\d+)")


def respell(cards: list[Card]) -> list[Card]:
    respelled: list[Card] = []
    for group in group_statements(cards):
        respelled += group if group[0].role is Role.COMMENT else _statement(group)
    return respelled


def _statement(group: list[Card]) -> list[Card]:
    text = "".join(card.text for card in group)
    # IBM's alternate return, &200, is *200. One entry per character keeps the cards' boundaries.
    characters = ["*" if character == "&" else character for character in text]
    for start, end in literals(text):
        characters[start:end] = text[start:end]
        if text[start] == "*" and end <= len(text):  # CDC's *TEXT*
            inside = [character.replace("'", "''") for character in text[start + 1 : end - 1]]
            characters[start:end] = ["'", *inside, "'"]
    cards = []
    for card in group:
        cards.append(replace(card, text="".join(characters[: len(card.text)])))
        del characters[: len(card.text)]
    cards[0] = replace(cards[0], text=_SIZED_FUNCTION.sub(r"\1\3 FUNCTION \2", cards[0].text))
    return cards
