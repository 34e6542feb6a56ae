"""The C kernel: whether it is in use, and how a format is described to it.

The kernel does the common cases, and declines the rest to the reference (see format.h).
"""

import os
from typing import TypeAlias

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
from fanfold.emulation.arithmetic.real import RealFormat
from fanfold.emulation.arithmetic.univac1108 import Univac1108Format
from fanfold.emulation.machine import Machine

Description: TypeAlias = tuple[int, ...]

# Each of these is in the order of an enumeration in the C.
FAMILIES = (Ibm370Format, Ibm7094Format, Univac1108Format, Cdc6400Format, IeeeFormat)
RULES = ("hardware", "rounded", "chopped", "unguarded", "rx", "period")
OPERATIONS = ("add", "subtract", "multiply", "divide", "copy_sign")
FUNCTIONS = (
    *("sqrt", "exp", "log", "log10", "sin", "cos", "tan"),
    *("asin", "acos", "atan", "sinh", "cosh", "tanh", "atan2", "power"),
)

_SIZES = {(32, 24), (64, 56), (36, 27), (72, 54), (72, 60), (60, 48), (120, 96), (64, 53)}
_IEEE_SIZES = {(32, 24), (64, 53)}
_INTEGERS = (
    TwosComplement(32),
    SignMagnitude(36),
    Univac1108Integer(36),
    Cdc6400Integer(60),
    TwosComplement(32),
)


def _why_unused() -> str | None:
    if os.environ.get("FANFOLD_REFERENCE", "0") not in ("", "0"):
        return "FANFOLD_REFERENCE is set"
    try:
        import fanfold.emulation.kernel._kernel  # noqa: F401
    except ImportError:
        return "the C kernel was not built"
    return None


_WHY_UNUSED = _why_unused()


def implementation() -> str:
    return f"Python reference: {_WHY_UNUSED}" if _WHY_UNUSED else "C kernel"


def describe(real: RealFormat) -> Description | None:
    """None if the reference must do the work: for mp:N, a user's own format, or for want of a kernel."""
    sizes = _IEEE_SIZES if real.is_ieee else _SIZES
    if _WHY_UNUSED or type(real) not in FAMILIES or (real.bits, real.precision) not in sizes:
        return None
    rules = real.rules.add, real.rules.multiply, real.rules.divide, real.rules.functions
    return FAMILIES.index(type(real)), real.bits, real.precision, *map(RULES.index, rules)


def describe_machine(machine: Machine) -> tuple[Description, Description] | None:
    """The single and double formats, if they and the integers are all of one family that the kernel knows."""
    single, double = describe(machine.single_format), describe(machine.double_format)
    if single and double and single[0] == double[0] and machine.integer_format == _INTEGERS[single[0]]:
        return single, double
    return None
