"""SQRT and DSQRT as IBM's libraries computed them: a first guess, then Newton steps in machine arithmetic.

They are not always correctly rounded, and printouts show it. Each agrees with every recorded result.
"""

from fanfold.emulation.arithmetic.ibm370 import Ibm370Format
from fanfold.emulation.arithmetic.ibm7094 import HALF, Ibm7094Format
from fanfold.emulation.arithmetic.real import RealFormat
from fanfold.emulation.arithmetic.rules import Rules
from fanfold.emulation.traps import watching

SINGLE, DOUBLE = Ibm7094Format(36, Rules()), Ibm7094Format(72, Rules())
SHORT, LONG = Ibm370Format(32, Rules()), Ibm370Format(64, Rules())
TWICE = 1 << HALF  # added to a 7094 word, it doubles the value


def period_root(real: RealFormat, x: int) -> int | None:
    """The root of a positive word; None where no period routine is known to apply."""
    _, fraction, exponent = real.decode(x)
    if fraction >> real.precision - real.digit_bits == 0 or exponent + real.precision < real.min_exponent:
        return None
    with watching(lambda trap: None):
        if isinstance(real, Ibm7094Format):
            return _double_7094(x) if real.is_double else _single_7094(x)
        if isinstance(real, Ibm370Format):
            return _long_370(x) if real.bits == 64 else _short_370(x)
    return None


def _guess_7094(x: int) -> int:
    """Halving the whole word halves the exponent, and leaves a linear guess in the fraction."""
    return ((x & TWICE) // 2 + x) // 2 + 0o100400000000


def _sum_with_mq(a: int, b: int) -> tuple[int, int]:
    return divmod(DOUBLE.add(a << 36, b << 36), 1 << 36)


def _single_7094(x: int) -> int:
    root = _guess_7094(x)
    for _ in range(3):
        total, low = _sum_with_mq(SINGLE.divide(x, root), root)
        root = total - TWICE
    _, fraction, exponent = SINGLE.decode(root)
    return SINGLE.encode(False, fraction + (low >> HALF - 1 & 1), exponent, "chopped")  # FRN


def _double_7094(x: int) -> int:
    high, low = divmod(x, 1 << 36)
    root = _guess_7094(high)
    for _ in range(3):
        root = SINGLE.add(SINGLE.divide(high, root), root) - TWICE
    # The last step is in double length, with the remainder that FDP leaves in the AC.
    halved = high % TWICE >= root % TWICE
    remainder = (high // TWICE + halved - HALF) * TWICE + (high % TWICE << HALF - halved) % (root % TWICE)
    first, second = _sum_with_mq(root, SINGLE.divide(high, root))
    second = SINGLE.add(second, SINGLE.divide(SINGLE.add(remainder, low), root))
    second = second - TWICE if second >= TWICE else SINGLE.negate(TWICE - second)  # a fixed-point subtraction
    return DOUBLE.add(second << 36, first - TWICE << 36)


def _unnormalised_sum(real: Ibm370Format, a: int, b: int) -> int:
    """AU and AW."""
    total, _ = real.guarded_sum(a, b)
    characteristic = max(real.absolute(a), real.absolute(b)) >> real.precision
    carry = abs(total) >> real.precision + 4 != 0
    fraction = abs(total) >> 4 + 4 * carry
    return ((total < 0) << 7 | characteristic + carry) << real.precision | fraction if fraction else 0


def _halved(real: Ibm370Format, a: int) -> int:
    return real.divide(a, real.from_int(2))


def _newton_370(real: Ibm370Format, x: int, root: int) -> int:
    return _halved(real, _unnormalised_sum(real, real.divide(x, root), root))


def _short_370(x: int) -> int:
    # The first guess is a - b / (c + fraction), in fixed point.
    odd = x >> 24 & 1
    a, b = (0x216B9F40, 0x527E8) if odd else (0x21AE7D00, 0x149FA2)
    divisor = 0x0D73F185 + ((x & 0xFFFFFF) << 4)
    guess = a - ((b << 32) - divisor) // divisor + (x >> 25 << 24)
    root = _newton_370(SHORT, x, guess)
    quotient = SHORT.divide(x, root)
    nudged = _unnormalised_sum(SHORT, root, guess & 0xFF000000 | 1)  # so that the last chop rounds
    return SHORT.add(_halved(SHORT, SHORT.subtract(nudged, quotient)), quotient)


def _long_370(x: int) -> int:
    # Short instructions leave the low half of a register alone, so old digits return in the long steps.
    high, biased = x >> 32, (x >> 56) + 0x31
    scale = biased >> 1 << 24
    offset = scale | 0x423A2A
    linear = LONG.multiply(SHORT.add(scale | high & 0xFFFFFF, offset) << 32, 0x48385F07 << 32)
    root, leftover = divmod(linear, 1 << 32)
    for _ in range(2 * (biased & 1)):
        root = SHORT.add(root, root)
    root = _newton_370(SHORT, high, _newton_370(SHORT, high, root))
    root = _newton_370(LONG, x, root << 32 | leftover)
    step, leftover = divmod(LONG.subtract(LONG.divide(x, root), root), 1 << 32)
    step = _unnormalised_sum(SHORT, _halved(SHORT, step), SHORT.negate(offset))
    return LONG.add(_unnormalised_sum(SHORT, step, offset) << 32 | leftover, root)
