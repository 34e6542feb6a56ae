"""How each library turned a binary value into decimal digits, and back."""

from fanfold.emulation.arithmetic.ibm370 import Ibm370Format
from fanfold.emulation.arithmetic.ibm7094 import Ibm7094Format
from fanfold.emulation.arithmetic.real import RealFormat
from fanfold.emulation.formats.conversion.exact import Conversion, ExactConversion, decade
from fanfold.emulation.formats.conversion.ibm360 import Ibm360Conversion, ibm360_value
from fanfold.emulation.formats.conversion.ibm7094 import Ibm7094Double, Ibm7094Single
from fanfold.emulation.formats.spelling import Spelling

__all__ = ["Conversion", "conversion_for", "decade", "input_word"]


def conversion_for(spelling: Spelling, real_format: RealFormat, d_field: bool) -> Conversion:
    """IBM's routines work in their own machine's arithmetic; any other format is rounded exactly."""
    if spelling.conversion == "ibm360" and isinstance(real_format, Ibm370Format):
        return Ibm360Conversion(real_format.precision)
    if spelling.conversion == "ibm7094" and isinstance(real_format, Ibm7094Format):
        return (Ibm7094Double if d_field else Ibm7094Single)(real_format.precision)
    return ExactConversion(ties_to_even=spelling.conversion == "half even")


def input_word(spelling: Spelling, real_format: RealFormat, negative: bool, digits: int, power: int) -> int:
    """The word for an input field's digits * 10**power; by default, the word of that literal."""
    if spelling.conversion == "ibm360" and isinstance(real_format, Ibm370Format):
        value = ibm360_value(digits, power) if real_format.rules.literals == "chopped" else None
        if value:
            return real_format.encode(negative, *value, "chopped")
    elif spelling.conversion == "ibm7094" and isinstance(real_format, Ibm7094Format):
        # The digits are gathered in one word or two, and those that do not fit are dropped.
        while digits >> 35 * (real_format.bits // 36):
            digits, power = digits // 10, power + 1
    if negative and not digits and not real_format.has_signed_zero:
        return real_format.negate(0)
    return real_format.from_decimal(negative, digits, power)
