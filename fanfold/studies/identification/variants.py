"""The rule variants that the search tries."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import NamedTuple

from fanfold.emulation.machine import Machine
from fanfold.emulation.machines import machine

_OPERATIONS = ("add", "multiply", "divide")

# What the hardware does already. A variant that chose one of these would only tie with its machine.
_IEEE = dict.fromkeys(_OPERATIONS, "rounded")
_OWN_RULES = {
    "univac1108": {"add": "unguarded", "multiply": "chopped", "divide": "chopped"},
    "ibm370": {"multiply": "chopped", "divide": "chopped"},
}
_HAS_OWN_FUNCTIONS = ("ibm7094", "ibm370")

# Changes that have a name of their own.
_SWITCHES = {
    "univac1108": ("guard", {"add": "chopped"}),
    "ibm7094": ("e38", {"spelling": "e38"}),
    "cdc6400": ("rx", dict.fromkeys(_OPERATIONS, "rx")),
}
_ORDER_IN_A_NAME = ("spelling", *_OPERATIONS, "literals", "functions", "order")


class Variant(NamedTuple):
    """A machine's name, and the rules that are changed in it."""

    base: str
    changes: tuple[tuple[str, str], ...] = ()

    @property
    def name(self) -> str:
        """As `fanfold.machine` takes it."""
        switch, meaning = _SWITCHES.get(self.base, ("", {}))
        has_switch = bool(meaning) and meaning.items() <= set(self.changes)
        others = [f"{rule}={choice}" for rule, choice in self.changes if not (has_switch and rule in meaning)]
        return "+".join([self.base, *[switch] * has_switch, *others])

    def changed(self, changes: Mapping[str, str | None]) -> "Variant":
        """None puts a rule back as the machine had it."""
        rules = {**dict(self.changes), **changes}
        kept = [(rule, choice) for rule in _ORDER_IN_A_NAME if (choice := rules.get(rule))]
        return Variant(self.base, tuple(kept))

    def neighbours(self) -> Iterator["Variant"]:
        """The variants one rule away, and those that treat all the operations alike."""
        choices = alternatives(machine(self.base))
        for rule, others in choices.items():
            for choice in (None, *others):
                yield self.changed({rule: choice})
        for choice in ("rx", "rounded", "chopped"):
            yield self.changed({rule: choice if choice in choices[rule] else None for rule in _OPERATIONS})

    def respellings(self) -> list["Variant"]:
        return [self.changed({"spelling": "e38"})] if self.base == "ibm7094" else []

    def combinations(self) -> Iterator["Variant"]:
        choices = alternatives(machine(self.base))
        for chosen in product(*([None, *others] for others in choices.values())):
            yield self.changed(dict(zip(choices, chosen, strict=True)))


def alternatives(original: Machine) -> dict[str, list[str]]:
    """For each rule, the choices that change the machine."""
    rules = original.single_format.rules
    rounding = ["rounded", "chopped"]
    instructions = ["rx"] * (original.base_name == "cdc6400") + rounding
    offered = {
        "add": [*instructions, "unguarded"],
        "multiply": instructions,
        "divide": instructions,
        "literals": rounding,
        "functions": rounding,
    }
    implied = {
        "hardware": _IEEE if original.single_format.is_ieee else _OWN_RULES.get(original.base_name, {})
    }
    if original.base_name not in _HAS_OWN_FUNCTIONS:
        implied["period"] = {"functions": "rounded"}
    result = {}
    for rule, choices in offered.items():
        own = getattr(rules, rule)
        result[rule] = [choice for choice in choices if choice != implied.get(own, {}).get(rule, own)]
    return {**result, "order": ["source"] * original.habits.reorders}
