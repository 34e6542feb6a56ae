"""Follows a recipe: errata to the text, then the rules, then errata to the cards."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from fanfold.legacy.cards import Card, Role
from fanfold.legacy.listing import Change, Listing, Restoration
from fanfold.legacy.recipe import Erratum, RecipeError, Rule, Section, load_recipe
from fanfold.legacy.respell import respell
from fanfold.legacy.rules import find_rule
from fanfold.legacy.scans import Scan, find_scans

__all__ = ["restore", "restore_scan"]

_FENCE = "```"  # the scans are Markdown
_LAYOUT_RULES = ("comments", "continuations", "labels")  # these only read a line, so they need no reason


def restore(reports: str | Path, report: str, *, gfortran: bool = False) -> Restoration:
    """Restore one report from its scan, which is the file `reports` or lies in that folder."""
    (scan,) = find_scans(Path(reports), [load_recipe(report)])
    return restore_scan(scan, gfortran=gfortran)


def restore_scan(scan: Scan, *, gfortran: bool = False) -> Restoration:
    recipe = scan.recipe
    errata = recipe.errata + (recipe.respellings if gfortran else ())
    listed = {line for section in recipe.sections for line in section.lines}
    try:
        for erratum in errata:
            if erratum.line not in listed:
                raise RecipeError(f"line {erratum.line} has an erratum but is in no listing")
        listings = tuple(_listing(scan, section, errata, gfortran) for section in recipe.sections)
    except RecipeError as error:
        raise RecipeError(f"recipe {recipe.name}: {error}") from None
    return Restoration(scan, listings)


def _listing(scan: Scan, section: Section, errata: Sequence[Erratum], gfortran: bool) -> Listing:
    if outside := set(section.lines) - scan.lines.keys():
        raise RecipeError(f"{section.name}: the scan has no line {min(outside)}")
    errata = [erratum for erratum in errata if erratum.line in section.lines]
    changes: defaultdict[int, list[Change]] = defaultdict(list)
    texts = {line: scan.lines[line].strip() for line in section.lines}
    for erratum in errata:
        texts[erratum.line] = _correct_text(texts[erratum.line], erratum)
    cards = [Card(line, text) for line, text in texts.items() if text not in ("", _FENCE)]
    for rule in scan.recipe.rules:
        mended = _apply_rule(cards, rule)
        for line in _changed_lines(cards, mended):
            if rule.reason:
                changes[line].append(Change("rule", rule.reason))
            elif rule.use not in _LAYOUT_RULES:
                raise RecipeError(f"the rule {rule.use} changes line {line} and gives no reason")
        cards = mended
    for erratum in errata:
        cards = _correct_cards(cards, erratum, section)
        changes[erratum.line].append(Change(erratum.kind, erratum.evidence))
    cards = [card for card in cards if _has_content(card)]
    if gfortran and scan.recipe.language == "fortran":
        cards = respell(cards)
    return Listing(section, scan.recipe.language, tuple(cards), dict(changes))


def _has_content(card: Card) -> bool:
    if card.role is Role.STATEMENT and card.label and not card.text:
        raise RecipeError(f"line {card.line} has the label {card.label} and no statement")
    return card.role is Role.COMMENT or (card.role is not Role.NOISE and bool(card.text))


def _correct_text(text: str, erratum: Erratum) -> str:
    if erratum.reads is None or erratum.becomes is None:
        return text
    if (count := text.count(erratum.reads)) != 1:
        raise RecipeError(f"line {erratum.line} holds {erratum.reads!r} {count} times, not once")
    return text.replace(erratum.reads, erratum.becomes)


def _apply_rule(cards: list[Card], rule: Rule) -> list[Card]:
    function = find_rule(rule.use)
    mended: list[Card] = []
    for applies, run in groupby(cards, lambda card: rule.lines is None or card.line in rule.lines):
        stretch = list(run)
        mended += function(stretch, rule) if applies else stretch
    return mended


def _changed_lines(before: Iterable[Card], after: Iterable[Card]) -> set[int]:
    return {card.line for card in set(before) ^ set(after)}


def _correct_cards(cards: list[Card], erratum: Erratum, section: Section) -> list[Card]:
    if erratum.insert is not None:
        card = Card(erratum.line, erratum.insert)
        rest, after = cards, erratum.line if erratum.after is None else erratum.after
    elif (erratum.label, erratum.role, erratum.after) == (None, None, None):
        return cards
    else:
        index = next((index for index, card in enumerate(cards) if card.line == erratum.line), None)
        if index is None:
            raise RecipeError(f"line {erratum.line} has an erratum but no card")
        card = cards[index]
        if erratum.after is None:
            return [*cards[:index], _relabel(card, erratum), *cards[index + 1 :]]
        rest, after = cards[:index] + cards[index + 1 :], erratum.after
    place = _place_after(rest, after, section)
    return [*rest[:place], _relabel(card, erratum), *rest[place:]]


def _relabel(card: Card, erratum: Erratum) -> Card:
    label = card.label if erratum.label is None else erratum.label
    return replace(card, label=label, role=erratum.role or card.role)


def _place_after(cards: list[Card], line: int, section: Section) -> int:
    """Just after the last card of that line or, if it has none, of the nearest line before it."""
    if line not in section.lines:
        raise RecipeError(f"line {line} is not in {section.name}")
    places = {card.line: place for place, card in enumerate(cards, 1)}
    earlier = section.lines[: section.lines.index(line) + 1]
    return next((places[each] for each in reversed(earlier) if each in places), 0)
