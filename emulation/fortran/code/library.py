"""The library routines that are not instructions. Arguments and results are words."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from fanfold.emulation.arithmetic.rules import rounding_of
from fanfold.emulation.fortran.code.words import PART, Words
from fanfold.emulation.fortran.symbols.model import Type
from fanfold.emulation.traps import Trap, signal

if TYPE_CHECKING:
    from fanfold.emulation.arithmetic.integers import IntegerFormat
    from fanfold.emulation.arithmetic.real import RealFormat

Pair: TypeAlias = tuple[int, int]  # the real and imaginary words
_Factor = TypeVar("_Factor")

_LARGEST_EXPONENT = 2**20  # e to this power is past every format's range


def call_library(words: Words, name: str, type: Type, first: int, second: int) -> int:
    """`second` is a word like `first`, but a plain int for "power_int" and "rotate"."""
    if name == "rotate":
        return _rotated(words.integer, first, second)
    real = words.format(type)
    if type not in PART:
        return real.function(name, first)
    library, base = ComplexLibrary(words, real), 1 << real.bits
    if name == "power_int":
        result = library.power_int(divmod(first, base), second)
    else:
        result = library.function(name, divmod(first, base), divmod(second, base))
    return result[0] * base + result[1]


def integer_power(integer: IntegerFormat, base: int, exponent: int) -> int:
    value = integer.to_int(base)
    if value == 0 and exponent < 0:
        signal(Trap.DOMAIN)
    if exponent < 0 and abs(value) != 1:
        return 0
    return _by_squaring(integer.multiply, integer.from_int(1), base, abs(exponent))


def _by_squaring(
    multiply: Callable[[_Factor, _Factor], _Factor], result: _Factor, base: _Factor, exponent: int
) -> _Factor:
    while exponent:
        if exponent & 1:
            result = multiply(result, base)
        if exponent := exponent >> 1:
            base = multiply(base, base)
    return result


def _rotated(integer: IntegerFormat, word: int, places: int) -> int:
    """CDC's SHIFT: left and circular, or right with the sign extended."""
    if places >= 0:
        places %= integer.bits
        return (word << places | word >> integer.bits - places) & integer.mask
    signed = word - (1 << integer.bits) if integer.is_negative(word) else word
    return signed >> min(-places, integer.bits) & integer.mask


class ComplexLibrary:
    """Powers by an integer, IBM's CABS and the 7094's CSQRT follow the period routines step by step.

    Each part of any other result is correctly rounded, but for a chance of about 2**-60.
    """

    def __init__(self, words: Words, real: RealFormat) -> None:
        self.real = real
        self.double = words.double
        self.compiler = words.machine.habits.compiler
        self.has_frn = self.compiler == "ibm7094" and (real.bits, self.double.precision) == (36, 54)
        self.one = real.from_int(1)

    def power_int(self, base: Pair, exponent: int) -> Pair:
        if exponent < 0 and self.compiler == "gfortran":
            base, exponent = self._reciprocal(base), -exponent
        result: Pair = _by_squaring(self._multiply, (self.one, 0), base, abs(exponent))
        return self._reciprocal(result) if exponent < 0 else result

    def _multiply(self, x: Pair, y: Pair) -> Pair:
        real, (a, b), (c, d) = self.real, x, y
        return (
            real.subtract(real.multiply(a, c), real.multiply(b, d)),
            real.add(real.multiply(a, d), real.multiply(b, c)),
        )

    def _reciprocal(self, x: Pair) -> Pair:
        real = self.real
        swapped = real.compare(real.absolute(x[0]), real.absolute(x[1])) < 0
        large, small = x[::-1] if swapped else x
        ratio = real.divide(small, large)
        if self.compiler == "gfortran":
            divisor = real.add(real.multiply(small, ratio), large)
            first, second = real.divide(self.one, divisor), real.divide(ratio, divisor)
        elif self.compiler == "ibm7094":
            first = real.divide(
                self.one, real.multiply(real.add(real.multiply(ratio, ratio), self.one), large)
            )
            second = real.multiply(first, ratio)
        else:
            inverse, divisor = real.divide(self.one, large), real.add(real.multiply(ratio, ratio), self.one)
            first, second = real.divide(inverse, divisor), real.divide(real.multiply(inverse, ratio), divisor)
        return (second, real.negate(first)) if swapped else (first, real.negate(second))

    def function(self, name: str, *arguments: Pair) -> Pair:
        """Only a power uses its second argument. A modulus comes back as the real part."""
        real = self.real
        if name == "abs" and self.compiler == "ibm360" and real.radix == 16:
            return self._halved_modulus(*arguments[0]), 0
        if self.has_frn and name in ("abs", "sqrt"):
            return (self._modulus(*arguments[0]), 0) if name == "abs" else self._root(*arguments[0])
        if any(real.special(word) for pair in arguments for word in pair):
            signal(Trap.DOMAIN if real.is_ieee else Trap.BAD_OPERAND)
            return real.indefinite_word(), real.indefinite_word()
        if name in ("log", "power") and all(map(real.is_zero, arguments[0])):
            if name == "log" or real.sign(arguments[1][0]) <= 0:
                signal(Trap.DOMAIN)
            return real.overflow_word(True) if name == "log" else 0, 0
        return self._nearly_exact(name, arguments)

    def _nearly_exact(self, name: str, arguments: tuple[Pair, ...]) -> Pair:
        from mpmath import libmp

        real, bits = self.real, self.real.precision + 64

        def exact(value: Fraction) -> Any:
            return libmp.from_man_exp(value.numerator, 1 - value.denominator.bit_length())

        def bounded(part: Any) -> Any:
            limit = libmp.from_int(_LARGEST_EXPONENT)
            if libmp.mpf_le(libmp.mpf_abs(part), limit):
                return part
            return libmp.mpf_neg(limit) if part[0] else limit

        z, *others = ((exact(real.value(x)), exact(real.value(y))) for x, y in arguments)
        if name == "power":
            name, z = "exp", libmp.mpc_mul(others[0], libmp.mpc_log(z, bits + 32), bits + 32)
        if name == "exp":
            z = bounded(z[0]), z[1]
        elif name in ("sin", "cos"):
            z = z[0], bounded(z[1])
        result = getattr(libmp, f"mpc_{name}")(z, bits)
        first, second = (
            real.encode(sign == 1, int(significand), exponent, rounding_of(real.rules.functions))
            for sign, significand, exponent, _ in ((result, libmp.fzero) if name == "abs" else result)
        )
        if real.is_ieee and name in ("sqrt", "log"):
            second = real.copy_sign(second, arguments[0][1])  # minus zero picks the side of the cut
        return first, second

    def _halved_modulus(self, a: int, b: int) -> int:
        """OS/360 works with half of the ratio, so that the sum has no leading zero bits."""
        real = self.real
        small, large = sorted((real.absolute(a), real.absolute(b)))
        if real.is_zero(small) or real.decode(large)[2] - real.decode(small)[2] > real.precision:
            return large
        half = real.divide(real.divide(small, large), real.from_int(2))
        over_a_quarter = real.from_fraction(Fraction(1, 4), "chopped") + 1
        result = real.multiply(
            real.function("sqrt", real.add(real.multiply(half, half), over_a_quarter)), large
        )
        return real.add(result, result)

    # The 7094's routines round with FRN, which looks at the top bit of the MQ.

    def _rounded(self, operation: Callable[[int, int], int], a: int, b: int) -> int:
        pair = operation(self.double.convert(a, self.real), self.double.convert(b, self.real))
        return self.real.encode(*self.double.decode(pair), "rounded")

    def _modulus(self, a: int, b: int) -> int:
        real = self.real
        small, large = sorted((real.absolute(a), real.absolute(b)))
        if real.is_zero(large):
            return 0
        ratio = real.divide(small, large)
        root = real.function("sqrt", self._rounded(self.double.add, real.multiply(ratio, ratio), self.one))
        return self._rounded(self.double.multiply, root, large)

    def _root(self, a: int, b: int) -> Pair:
        real, two = self.real, self.real.from_int(2)
        total = self._rounded(self.double.add, self._modulus(a, b), real.absolute(a))
        if real.is_zero(total):
            return 0, 0
        root = real.function("sqrt", real.divide(total, two))
        divisor = real.multiply(root, two)
        other = real.divide(b, divisor)
        # Here the MQ holds the remainder, so that FRN rounds by chance.
        top, bottom = real.decode(b)[1], real.decode(divisor)[1]
        if (top << real.precision - (top >= bottom)) % bottom >> real.precision - 1:
            negative, significand, exponent = real.decode(other)
            other = real.encode(negative, significand + 1, exponent, "chopped")
        return (real.absolute(other), real.copy_sign(root, other)) if real.is_negative(a) else (root, other)
