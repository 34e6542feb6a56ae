"""The machines by name: the built-in ones, their variants, and those that a user registers."""

from functools import lru_cache
from typing import Any

from fanfold.emulation import characters, habits
from fanfold.emulation.arithmetic.cdc6400 import Cdc6400Format
from fanfold.emulation.arithmetic.ibm370 import Ibm370Format
from fanfold.emulation.arithmetic.ibm7094 import Ibm7094Format
from fanfold.emulation.arithmetic.ieee import IeeeFormat
from fanfold.emulation.arithmetic.integers import (
    Cdc6400Integer,
    SignMagnitude,
    TwosComplement,
    Univac1108Integer,
)
from fanfold.emulation.arithmetic.rules import Rules
from fanfold.emulation.arithmetic.univac1108 import Univac1108Format
from fanfold.emulation.errors import InputError
from fanfold.emulation.formats import spelling
from fanfold.emulation.machine import RULE_CHOICES, Machine

MP_BITS = range(8, 10_001)
MP_EXPONENT_BITS = 20

_PLAIN = Rules()
_CHOPPED_LITERALS = Rules(literals="chopped")
_BINARY64 = IeeeFormat(53, 11, _PLAIN)


def _modern(name: str, single: IeeeFormat, double: IeeeFormat) -> Machine:
    return Machine(
        name, name, single, double, TwosComplement(32), characters.ASCII, spelling.MODERN, habits.MODERN
    )


_BUILT_IN = (
    Machine(
        name="univac1108",
        base_name="univac1108",
        single_format=Univac1108Format(36, _PLAIN),
        double_format=Univac1108Format(72, _PLAIN),
        integer_format=Univac1108Integer(36),
        characters=characters.FIELDATA,
        spelling=spelling.UNIVAC1108,
        habits=habits.UNIVAC1108,
    ),
    Machine(
        name="ibm7094",
        base_name="ibm7094",
        single_format=Ibm7094Format(36, _PLAIN),
        double_format=Ibm7094Format(72, _PLAIN),
        integer_format=SignMagnitude(36),
        characters=characters.BCD,
        spelling=spelling.IBM7094,
        habits=habits.IBM7094,
    ),
    Machine(
        name="ibm370",
        base_name="ibm370",
        single_format=Ibm370Format(32, _CHOPPED_LITERALS),
        double_format=Ibm370Format(64, _CHOPPED_LITERALS),
        integer_format=TwosComplement(32),
        characters=characters.EBCDIC,
        spelling=spelling.IBM370,
        habits=habits.IBM370,
    ),
    Machine(
        name="cdc6400",
        base_name="cdc6400",
        single_format=Cdc6400Format(60, _PLAIN),
        double_format=Cdc6400Format(120, _PLAIN),
        integer_format=Cdc6400Integer(60),
        characters=characters.DISPLAY_CODE,
        spelling=spelling.CDC6400,
        habits=habits.CDC6400,
    ),
    _modern("ieee32", IeeeFormat(24, 8, _PLAIN), _BINARY64),
    _modern("ieee64", _BINARY64, _BINARY64),
)

_SWITCHES: dict[str, dict[str, dict[str, Any]]] = {
    "univac1108": {"guard": {"add": "chopped"}},
    "ibm7094": {"e38": {"spelling": spelling.IBM7094_E38}},
    "cdc6400": {"rx": {"add": "rx", "multiply": "rx", "divide": "rx"}},
}

_registry = {built_in.name: built_in for built_in in _BUILT_IN}


def machine_names() -> list[str]:
    return [*_registry, "mp:N"]


def register_machine(new: Machine) -> Machine:
    """Make a machine known by its name, in this process. A name cannot be given a second meaning."""
    if not new.name.isidentifier() or not new.name.islower():
        raise InputError(f"a machine to register needs a name of small letters and digits, not {new.name!r}")
    if _registry.setdefault(new.name, new) != new:
        raise InputError(f"another machine is already called {new.name}")
    return new


def machine(name: str | Machine) -> Machine:
    """The machine called, say, "ibm370", "mp:200", "univac1108+guard" or "ibm7094+add=rounded"."""
    if isinstance(name, Machine):
        return name
    if not isinstance(name, str):
        raise TypeError(f"a machine is a name or a Machine, not {type(name).__name__}")
    return _named(name.strip().lower())


@lru_cache(maxsize=1024)
def _named(name: str) -> Machine:
    base, *modifiers = name.split("+")
    result = _base(base)
    for modifier in modifiers:
        result = result.derive(f"{result.name}+{modifier}", **_changes(result, modifier))
    return result


def _base(name: str) -> Machine:
    if name in _registry:
        return _registry[name]
    if not name.startswith("mp:"):
        raise InputError(f"unknown machine {name!r}; choose from {', '.join(machine_names())}")
    digits = name.removeprefix("mp:")
    if not (digits.isdecimal() and len(digits) < 9 and int(digits) in MP_BITS):
        raise InputError(
            f"in {name!r}, N must be a number of bits from {MP_BITS[0]} to {MP_BITS[-1]}, as in mp:200"
        )
    real = IeeeFormat(int(digits), MP_EXPONENT_BITS, _PLAIN)
    return _modern(f"mp:{int(digits)}", real, real)


def _changes(base: Machine, modifier: str) -> dict[str, Any]:
    switches = _SWITCHES.get(base.base_name, {})
    if modifier in switches:
        return switches[modifier]
    rule, equals, choice = modifier.partition("=")
    if not equals or rule not in RULE_CHOICES:
        valid = [*switches, *(f"{known}=..." for known in RULE_CHOICES)]
        raise InputError(f"{base.base_name} has no variant {modifier!r}; choose from {', '.join(valid)}")
    return {rule: choice}
