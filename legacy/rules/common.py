"""Rules for damage that several scans share. Each takes a run of cards and returns it mended."""

import dataclasses
import re

from fanfold.legacy.cards import Card, Role
from fanfold.legacy.recipe import Rule

__all__ = ["comments", "continuations", "drop", "labels", "remove", "replace"]


def replace(cards: list[Card], rule: Rule) -> list[Card]:
    """Replace each match of `pattern` with `by`."""
    return _substitute(cards, rule.options["pattern"], rule.options["by"])


def remove(cards: list[Card], rule: Rule) -> list[Card]:
    """Remove each match of `pattern`."""
    return _substitute(cards, rule.options["pattern"], "")


def drop(cards: list[Card], rule: Rule) -> list[Card]:
    """Drop the lines that are just `pattern`; by default, all."""
    pattern = re.compile(rule.options.get("pattern", ".*"))
    return [card for card in cards if not pattern.fullmatch(card.text)]


def comments(cards: list[Card], rule: Rule) -> list[Card]:
    """Make comments of the lines that begin with `pattern`; by default, a lone C."""
    return _peel(cards, rule.options.get("pattern", r"C(?:\s|$)"), Role.COMMENT)


def continuations(cards: list[Card], rule: Rule) -> list[Card]:
    """Make continuation cards of the lines that begin with `pattern`, whose group is the mark."""
    return _peel(cards, rule.options.get("pattern", r"([1-9])"), Role.CONTINUATION)


def labels(cards: list[Card], rule: Rule) -> list[Card]:
    """Take a leading number as the statement's label."""
    return _peel(cards, rule.options.get("pattern", r"(\d+)\s*"), Role.STATEMENT)


def _substitute(cards: list[Card], pattern: str, by: str) -> list[Card]:
    def mend(card: Card) -> Card:
        text, count = re.subn(pattern, by, card.text)
        return dataclasses.replace(card, text=text.strip()) if count else card

    return [mend(card) for card in cards]


def _peel(cards: list[Card], pattern: str, role: Role) -> list[Card]:
    def peel(card: Card) -> Card:
        match = re.match(pattern, card.text)
        if match is None or card.role is not Role.STATEMENT or card.label:
            return card
        label = (match[1] or "") if match.re.groups and role is not Role.COMMENT else ""
        return Card(card.line, card.text[match.end() :], label, role)

    return [peel(card) for card in cards]
