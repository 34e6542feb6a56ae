"""Output editing of floating-point words: F, E, D, ES and G fields."""

from typing import TYPE_CHECKING

from fanfold.emulation.errors import RunError
from fanfold.emulation.formats.descriptors import Descriptor
from fanfold.emulation.formats.digits import decade, ratio, rounded
from fanfold.emulation.formats.parser import MAX_NUMBER_WIDTH
from fanfold.emulation.formats.spelling import Spelling

if TYPE_CHECKING:
    from fanfold.emulation.arithmetic.real import RealFormat

__all__ = ["RealEditor", "fitted"]


def fitted(text: str, width: int, spelling: Spelling) -> str:
    """The text at the right of its field, or what the system printed when it did not fit."""
    if len(text) <= width or not width:
        return text.rjust(width)
    return text[-width:] if spelling.too_wide == "cut left" else "*" * width


class RealEditor:
    """Spells the words of one format."""

    def __init__(self, spelling: Spelling, real_format: "RealFormat", double: bool) -> None:
        self.spelling = spelling
        self.format = real_format
        self.double = double
        self._ties_to_even = spelling.conversion == "half even"

    def edit(self, field: Descriptor, word: int, scale: int = 0, plus: str = "") -> str:
        if special := self.format.special(word):
            return self._special(special, self.format.is_negative(word), field.width, plus)
        negative, significand, exponent = self.format.decode(word)
        sign = "-" if negative and (significand or self.spelling.signed_zero) else plus
        if field.code == "F":
            return self._fixed(sign, significand, exponent, field.width, field.digits or 0, scale)
        if field.code == "G":
            return self._general(sign, significand, exponent, field, scale)
        return self._floating(sign, significand, exponent, field, 1 if field.code == "ES" else scale)

    def _special(self, special: str, negative: bool, width: int, plus: str) -> str:
        if special == "indefinite":
            return fitted(self.spelling.indefinite, width, self.spelling)
        name = self.spelling.infinite
        sign = "-" if negative else plus
        if self.spelling.standard_fields:
            name = name if width >= len(sign + name) else name[:3]
            sign = sign or ("+" if width > len(name) else "")
        return fitted(sign + name, width, self.spelling)

    def _fit(self, sign: str, whole: str, rest: str, width: int) -> str:
        """`rest` begins at the point. A lone zero before it is the first thing to go."""
        if not whole and (rest == "." or (self.spelling.leading_zero and len(sign + rest) < width)):
            whole = "0"
        return fitted(sign + whole + rest, width, self.spelling)

    def _short_zero(self, sign: str, width: int, after_point: int) -> str:
        """`0.` or `0.0`, its point in the usual column."""
        rest = self.spelling.zero[1:].ljust(after_point + 1)[: after_point + 1]
        return self._fit(sign, "0" if len(sign + rest) < width else "", rest, width)

    def _fixed(
        self, sign: str, significand: int, exponent: int, width: int, decimals: int, scale: int
    ) -> str:
        if not significand and self.spelling.zero in ("0.", "0.0"):
            return self._short_zero(sign, width, decimals)
        if exponent + significand.bit_length() > 3 * MAX_NUMBER_WIDTH - 3 * scale:
            return "*" * (width or 1)
        number = rounded(significand, exponent, decimals + scale, self._ties_to_even)
        whole, fraction = divmod(number, 10**decimals)
        rest = f".{fraction:0{decimals}}" if decimals else "."
        return self._fit(sign, str(whole) if whole else "", rest, width)

    def _floating(self, sign: str, significand: int, exponent: int, field: Descriptor, scale: int) -> str:
        decimals = field.digits or 0
        count = decimals + scale if scale <= 0 else max(decimals + 1, scale)
        if self.spelling.standard_fields and not (count > 0 and scale <= decimals + 1):
            raise RunError(f"the scale factor {scale}P is out of range for {field}")
        if significand:
            power = decade(significand, exponent)
            number = rounded(significand, exponent, count - power, self._ties_to_even)
            if count > 0 and number == 10**count:
                number, power = number // 10, power + 1
            digits = str(number) if count > 0 else ""
            tail = self._exponent(power - scale, field)
        else:
            digits = "0" * count
            tail = self._exponent(-38 if self.spelling.zero == "E-38" else 0, field)
        if tail is None:
            return "*" * field.width
        if scale > 0:
            whole, fraction = digits[:scale], digits[scale:]
        else:
            whole, fraction = "", digits.rjust(decimals, "0")
        if not significand:
            if self.spelling.zero in ("0.", "0.0"):
                return self._short_zero(sign, field.width, len(fraction + tail))
            if self.spelling.zero == "no exponent":
                tail = " " * len(tail)
        return self._fit(sign, whole, f".{fraction}{tail}", field.width)

    def _exponent(self, power: int, field: Descriptor) -> str | None:
        """None if the power has too many digits for the field."""
        spelling = self.spelling
        sign = "-" if power < 0 else spelling.exponent_plus
        double = field.code == "D" or (field.code == "G" and self.double and not spelling.standard_fields)
        room = field.exponent_digits or (spelling.double_exponent_digits if double else 2)
        digits = f"{abs(power):0{room}}"
        if len(digits) > room and field.exponent_digits:
            return None
        if len(digits) > room or not spelling.exponent_letter:
            return ("-" if power < 0 else "+") + digits
        return ("D" if double else "E") + sign + digits

    def _general(self, sign: str, significand: int, exponent: int, field: Descriptor, scale: int) -> str:
        if field.digits is None:
            raise RunError(f"{field} needs a count of digits for a real item, as in {field}.6")
        power = self._general_decade(significand, exponent, field.digits)
        if power is None:
            return self._floating(sign, significand, exponent, field, scale)
        blanks = (field.exponent_digits or 2) + 2
        if field.width <= blanks:
            return "*" * field.width
        text = self._fixed(sign, significand, exponent, field.width - blanks, field.digits - power, 0)
        return text.ljust(field.width, "*" if text.startswith("*") else " ")

    def _general_decade(self, significand: int, exponent: int, digits: int) -> int | None:
        """The number of digits before the point, if G is to print the value without an exponent."""
        standard = self.spelling.standard_fields
        if not significand:
            return 1 if standard and digits else None
        power = decade(significand, exponent)
        if standard and -1 <= power <= digits:
            numerator, denominator = ratio(significand, exponent, digits - power)
            power += 2 * numerator >= (2 * 10**digits - 1) * denominator
        return power if 0 <= power <= digits and digits else None
