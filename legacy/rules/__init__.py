"""Rules that undo mechanical damage.

A recipe names a rule of `common` as "remove", and one of another module here as "module.function".
"""

import importlib
from collections.abc import Callable
from typing import cast

from fanfold.legacy.cards import Card
from fanfold.legacy.recipe import RecipeError, Rule

__all__ = ["RuleFunction", "Splitter", "find_rule", "find_splitter"]

RuleFunction = Callable[[list[Card], Rule], list[Card]]
Splitter = Callable[[str], list[str]]


def find_rule(name: str) -> RuleFunction:
    return cast(RuleFunction, _find(name))


def find_splitter(name: str) -> Splitter:
    return cast(Splitter, _find(name))


def _find(name: str) -> object:
    module, _, function = name.rpartition(".")
    try:
        return getattr(importlib.import_module(f"{__name__}.{module or 'common'}"), function)
    except (ModuleNotFoundError, AttributeError):
        raise RecipeError(f"there is no rule {name!r}") from None
