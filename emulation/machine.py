"""The description of a machine, and variants of one."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from fanfold.emulation.arithmetic.cdc6400 import Cdc6400Format
from fanfold.emulation.arithmetic.rules import CHOICES
from fanfold.emulation.errors import InputError

if TYPE_CHECKING:
    from fanfold.emulation.arithmetic.integers import IntegerFormat
    from fanfold.emulation.arithmetic.real import RealFormat
    from fanfold.emulation.characters import CharacterCode
    from fanfold.emulation.formats.spelling import Spelling
    from fanfold.emulation.habits import Habits
    from fanfold.emulation.integer import IntegerType
    from fanfold.emulation.real_type import RealType

RULE_CHOICES = {**CHOICES, "order": ("source", "compiler")}


@dataclass(frozen=True, repr=False)
class Machine:
    """A computer with its FORTRAN system. Get one from `fanfold.machine`, and change it with `derive`."""

    name: str
    base_name: str  # of the machine that this one is derived from
    single_format: RealFormat
    double_format: RealFormat
    integer_format: IntegerFormat
    characters: CharacterCode
    spelling: Spelling
    habits: Habits

    @cached_property
    def single(self) -> RealType:
        from fanfold.emulation.real_type import RealType

        return RealType(self, is_double=False)

    @cached_property
    def double(self) -> RealType:
        from fanfold.emulation.real_type import RealType

        return RealType(self, is_double=True)

    @cached_property
    def integer(self) -> IntegerType:
        from fanfold.emulation.integer import IntegerType

        return IntegerType(self)

    def derive(self, name: str | None = None, **changes: Any) -> Machine:
        """A variant with other rules (add, multiply, divide, literals, functions, order) or other fields."""
        rules = {key: changes.pop(key) for key in list(changes) if key in RULE_CHOICES}
        parts = [field.name for field in fields(self)[1:]]
        for key in changes.keys() - parts:
            raise InputError(f"a machine has no {key!r}; choose from {', '.join([*RULE_CHOICES, *parts])}")
        labels = [*(f"{rule}={choice}" for rule, choice in rules.items()), *changes]
        variant = replace(self, name=name or "+".join([self.name, *labels]), **changes)
        for rule, choice in rules.items():
            variant = variant._with_rule(rule, choice)
        return variant

    def _with_rule(self, rule: str, choice: Any) -> Machine:
        choices = [
            c for c in RULE_CHOICES[rule] if c != "rx" or isinstance(self.single_format, Cdc6400Format)
        ]
        if choice not in choices:
            raise InputError(
                f"{rule} cannot be {choice!r} on {self.base_name}; choose from {', '.join(choices)}"
            )
        if rule == "order":
            if choice == "compiler":
                return self
            return replace(self, habits=replace(self.habits, reorders=False))
        single, double = (
            real.with_rules(real.rules._replace(**{rule: choice}))
            for real in (self.single_format, self.double_format)
        )
        return replace(self, single_format=single, double_format=double)

    def __reduce__(self) -> tuple[Any, ...]:
        return Machine, tuple(getattr(self, field.name) for field in fields(self))

    def __repr__(self) -> str:
        return f"<Machine {self.name}>"
